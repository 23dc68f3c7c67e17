"""Questions that range over the chapters of a book."""

import pytest

from qa import Session
from qa.dialogue import overviews
from qa.session import workspace_of

BOOK = """Chapter 1

Ann Reed lived at Alder Farm. The roof leaked. The yard was muddy.
A porter knocked. He waited. He coughed. Ann opened the window and looked down into the yard.
The sky above the yard was heavy, and a long row of puddles lay between the door and the gate.

"What is your name?" asked Ann.

"Jo Platt," he said.

Ann found a coin. A cook lived in the town. Tom kept a goat.
The rain fell all day. The wind blew. The night was cold.

Chapter 2

Tom brought the goat to the barn. Pickle sniffed at the hay. Ann laughed. The goat ate the hay,
and Pickle slept. The sun rose. The clouds passed. The day was warm. Ann found a ribbon.

Chapter 3

Ann waited for her father. Mr. Reed opened the door. Her father was tired. Mr. Reed sat down.
"""


@pytest.fixture(scope="module")
def session(tmp_path_factory):
    path = tmp_path_factory.mktemp("book") / "book.txt"
    path.write_text(BOOK)
    session = Session()
    session.load(path)
    return session


@pytest.mark.parametrize(
    ("question", "answer", "status"),
    [
        ("What is Tom's goat called?", "Pickle", "guessed"),
        ("What is the name of the farm?", "Alder Farm", "presumed"),
        ("Who is Ann's father?", "Mr. Reed", "guessed"),
        ("What is the porter called?", "Jo Platt", "guessed"),
        ("What is the name of Tom's sister?", "unknown", "unknown"),
    ],
)
def test_a_name_told_only_beside_a_noun_is_not_proved(session, question, answer, status):
    given = session.ask(question)
    assert (given.answer, given.status) in {(answer, status), ("unknown", "unknown")}
    assert given.answer == answer or (status, bool(given.evidence)) == ("guessed", True)


def test_a_tie_that_has_no_proof_is_not_given(session):
    narrative = workspace_of(session).narrative
    refs = {e.full_name: e.ref for e in narrative.discourse.cast.entities.values()}
    answer = overviews.relation(narrative, refs["Ann Reed"], refs["Mr. Reed"])
    assert (answer.answer, answer.status) == ("unknown", "unknown")


@pytest.mark.parametrize(
    ("story", "question", "answer", "status"),
    [
        ('"Tom is my brother," said Ann.', "Is Ann Tom's sister?", "yes", "presumed"),
        ('"Tom is not my brother," said Ann.', "Is Ann Tom's sister?", "unknown", "unknown"),
        (
            'Bo met Ann. "Ann, our sister Meg is ill," said Bo. Ann has a mother.',
            "Is Meg Ann's sister?",
            "unknown",
            "unknown",
        ),
    ],
)
def test_a_tie_that_is_spoken_is_the_speakers_claim(story, question, answer, status):
    session = Session()
    session.tell(story)
    given = session.ask(question)
    assert (given.answer, given.status) == (answer, status)


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ("What did Ann find in chapter 2?", "a ribbon"),
        ("What did Ann find in the first chapter?", "a coin"),
    ],
)
def test_a_question_may_name_a_chapter(session, question, answer):
    given = session.ask(question)
    assert given.answer == answer and given.status in ("presumed", "guessed")


@pytest.mark.parametrize(
    ("question", "answer", "status"),
    [
        ("What is Orla's job?", "a baker", "proved"),
        ("What does Orla do for a living?", "a baker", "proved"),
        ("What is Finn's job?", "unknown", "unknown"),
    ],
)
def test_an_occupation_is_a_kind_that_is_a_calling(question, answer, status):
    session = Session()
    session.tell("Orla is a woman. She is a baker. Finn is a boy.")
    given = session.ask(question)
    assert (given.answer, given.status) == (answer, status)
