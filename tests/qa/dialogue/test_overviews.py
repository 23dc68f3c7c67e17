import pytest

from qa import Session
from qa.dialogue import overviews
from qa.session import workspace_of

FAMILY = (
    "Orla is a baker. She is tall. Her brother Finn is a sailor. Nuala is Finn's daughter. "
    "Orla has a dog named Biscuit. Orla baked a loaf. She sold it to Gus. Gus is Finn's friend."
)
BOOK = """Chapter 1

Petra lived beside the river. The day was grey. Petra built a raft from old barrels. It was late.
She painted the raft. "Look at it," she said. Petra launched the raft on the river.

Chapter 2

Ivo climbed the mountain. He found a cave. Ivo slept in the cave.
"""


def read(text):
    session = Session()
    session.tell(text)
    return workspace_of(session).narrative


def who(narrative, name):
    cast = narrative.discourse.cast
    return next(cast.current(e.ref) for e in cast.entities.values() if name in e.name.split())


@pytest.fixture(scope="module")
def family():
    return read(FAMILY)


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    path = tmp_path_factory.mktemp("book") / "book.txt"
    path.write_text(BOOK)
    session = Session()
    session.load(path)
    return workspace_of(session).narrative


def test_a_portrait_gathers_kind_ties_qualities_and_deeds(family):
    answer = overviews.about(family, who(family, "Orla"))
    assert answer.status == "guessed"
    assert answer.reply.startswith("Orla is a baker, Finn's sister and Nuala's aunt. Orla is tall.")
    assert {1, 2, 3, 4} <= {item.sentence for item in answer.evidence}


def test_a_portrait_leaves_out_what_is_denied_or_only_wished():
    story = read("Wim is not a pilot. He wants to be rich. Wim is a clerk.")
    assert overviews.about(story, who(story, "Wim")).reply.startswith("Wim is a clerk. Wim is not")


def test_the_characters_come_most_mentioned_first_and_places_are_none():
    answer = overviews.characters(read("Bo met Ann in Oslo. Ann sang. Ann fed a goat."))
    assert (answer.reply, answer.status) == ("The characters are Ann and Bo.", "guessed")


@pytest.mark.parametrize(
    ("one", "other", "reply", "status"),
    [
        ("Nuala", "Finn", "Nuala is Finn's daughter.", "proved"),
        ("Finn", "Nuala", "Finn is Nuala's father.", "proved"),
        ("Orla", "Nuala", "Orla is Nuala's aunt.", "proved"),
        ("Finn", "Gus", "Gus is Finn's friend.", "proved"),
        ("Orla", "Biscuit", "Biscuit is Orla's dog.", "proved"),
        ("Nuala", "Gus", "The story does not say how Nuala and Gus are related.", "unknown"),
    ],
)
def test_a_tie_is_derived_or_unknown(family, one, other, reply, status):
    answer = overviews.relation(family, who(family, one), who(family, other))
    assert (answer.reply, answer.status) == (reply, status)


def test_a_summary_selects_narrated_deeds_in_order(book):
    answer = overviews.summary(book, 1)
    numbers = [item.sentence for item in answer.evidence]
    assert (answer.status, len(numbers)) == ("guessed", 3)
    assert numbers == sorted(numbers)
    assert "Petra built a raft" in answer.reply
    assert "Ivo" not in answer.reply and "Look" not in answer.reply


def test_a_summary_names_whom_a_pronoun_means(book):
    assert "Ivo found a cave." in overviews.summary(book, 2).reply


def test_what_is_not_there_is_unknown(book):
    empty = workspace_of(Session()).narrative
    answers = [
        overviews.summary(book, 9),
        overviews.summary(empty),
        overviews.characters(empty),
        overviews.about(book, "x999"),
    ]
    assert [answer.status for answer in answers] == ["unknown"] * 4
    assert answers[0].reply == "The story has no chapter 9."
