import pytest

import qa
from tests.discourse.reading import meant, speakers

TALK = '"Come in," cried Ada.\n\n"It is late," said Ivo, "and I am cold."\n\n"The soup is hot."'


@pytest.mark.parametrize(
    ("story", "expected"),
    [
        (TALK + '\n\n"I want none."', ["Ada", "Ivo", "Ada", "Ivo"]),
        (TALK + '\n\n"No," said Ivo. "I must go."', ["Ada", "Ivo", "Ada", "Ivo", "Ivo"]),
        (TALK + '\n\nHugo came in. "I want some."', ["Ada", "Ivo", "Ada", "Hugo"]),
        ('Ada met Ivo by the well. "You dropped this, Ada."', ["Ivo"]),
        ('The doctor met Ivo. "You are late, doctor."', ["Ivo"]),
        ('Ada met Ivo. "It is late," he went on.', ["Ivo"]),
    ],
)
def test_each_quotation_has_its_speaker(story, expected):
    assert speakers(story) == expected


def test_i_is_the_speaker_and_you_the_other_party():
    story = TALK + '\n\n"I thank you."'
    assert (meant(story, "I"), meant(story, "you")) == ("Ivo", "Ada")


def test_you_is_not_someone_who_is_spoken_of():
    assert meant('Ada saw Ivo. Hugo left. "Hugo likes you," said Ada.', "you") == "Ivo"


@pytest.mark.parametrize(
    ("question", "answer", "status"),
    [
        ('Who said "come in"?', "Ada", "proved"),
        ("Who said “It is late, and I am cold”?", "Ivo", "proved"),
        ('Who said, "The soup is hot."?', "Ada", "presumed"),
        ('Did Ada say "come in"?', "yes", "proved"),
        ('Did Ivo say "come in"?', "unknown", "unknown"),
    ],
)
def test_a_question_may_quote_the_story(question, answer, status):
    session = qa.Session(proposer="none")
    session.tell(TALK)
    given = session.ask(question)
    assert (given.answer, given.status) == (answer, status)
