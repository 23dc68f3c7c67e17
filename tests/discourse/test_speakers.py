from dataclasses import replace

import pytest

import qa
from qa.session import workspace_of
from qa.state import Telling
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


OPENING = ['"Is the gate shut?"', '"It is."', '"And the barn?"', '"That too," said Ivo.']
OPENING += ['"Then we can sleep," said Ada.']


def test_a_later_tag_names_the_turns_before_it():
    assert speakers("\n\n".join(OPENING)) == ["Ada", "Ivo", "Ada", "Ivo", "Ada"]


def test_a_later_line_mends_the_ones_told_before_and_a_saved_story_agrees():
    session = qa.Session(proposer="none")
    for line in OPENING:
        session.tell(line)
    workspace = workspace_of(session)
    told = workspace.narrative.discourse.cast.floor.turns
    assert session.ask('Who said "Is the gate shut"?').answer == "Ada"
    unparsed = tuple(Telling(telling.story) for telling in workspace.state.tellings)
    workspace.become(replace(workspace.state, tellings=unparsed))
    assert workspace.narrative.discourse.cast.floor.turns == told


def test_narration_that_leads_on_has_the_quotation():
    assert speakers('Ada frowned, but Ivo went on:\n\n"We leave at dawn."') == ["Ivo"]


def test_the_other_is_the_other_party():
    story = '"Come in," said Ada.\n\n"No," said Ivo.\n\n"You must," cried the other.'
    assert speakers(story) == ["Ada", "Ivo", "Ada"]


def test_a_toss_up_is_a_guess_and_strict_gives_none():
    story, question = 'Wanda and Xenia sat down. "The tea is cold."', 'Who said "the tea is cold"?'
    answers = []
    for strict in (False, True):
        session = qa.Session(proposer="none", strict=strict)
        session.tell(story)
        answers.append(session.ask(question))
    assert [answer.status for answer in answers] == ["guessed", "unknown"]
    assert answers[0].confidence < 0.6
