"""Sentences about other things, and other names for the characters, change no answer."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qa import Session
from reasoning.logic.supports import Support
from reasoning.logic.verdicts import Status, Verdict

CASES = [
    ("There are 6 ducks on a pond. 5 more ducks came.", "How many ducks are on the pond?", "11"),
    ("{0} had 9 marbles. {0} gave {1} 4 marbles.", "How many marbles does {0} have?", "5"),
    ("{0} peeled 5 onions. {1} peeled 4 onions.", "How many onions did {0} peel?", "5"),
    ("{0} took the lamp. {0} ran to the cellar.", "Where is the lamp?", "the cellar"),
    ("Every pilot is brave. {0} is a pilot.", "Is {0} brave?", "yes"),
    ("Every pilot sang. Everyone who sang wept. {0} is a pilot.", "Did {0} weep?", "yes"),
    ("{0} is {1}'s mother. {1} is {2}'s mother.", "Who is {2}'s grandmother?", "{0}"),
    ("{0} chased {1}.", "Who did {1} chase?", "unknown"),
    ("{0} did not whistle.", "Did {0} whistle?", "no"),
    ("{0} met {1}. She had a goat called Pip.", "What is the goat's name?", "Pip"),
    ("{0} is {1}'s aunt.", "Who is {1}'s aunt?", "{0}"),
    ("{0} went to the pantry. {0} ate a fig.", "Where did {0} eat a fig?", "the pantry"),
]
UNRELATED = [
    "The wind howled.",
    "A kettle boiled.",
    "The clock struck.",
    "Snow covered the hills.",
    "The bridge is old.",
    "A candle flickered.",
    "The wheat was golden.",
]
NAMES = ["Alice", "Nora", "Helen", "Martha", "Olga", "Zelda", "Priya"]


def answered(story, question, names):
    session = Session()
    session.tell(story.format(*names))
    answer = session.ask(question.format(*names))
    return answer.answer, answer.status


@pytest.mark.parametrize(("story", "question", "expected"), CASES)
@settings(max_examples=3)
@given(
    st.lists(st.sampled_from(UNRELATED), min_size=7, max_size=70),
    st.lists(st.sampled_from(UNRELATED), max_size=9),
    st.permutations(NAMES),
)
def test_other_sentences_and_other_names_change_no_answer(
    story, question, expected, before, after, names
):
    alone, status = answered(story, question, NAMES)
    assert alone == expected.format(*NAMES)
    padded = " ".join([*before, story, *after])
    assert answered(padded, question, names) == (expected.format(*names), status)


def test_no_proof_changes_when_a_story_grows_to_the_length_of_a_book():
    padding = " ".join(UNRELATED[:5] * 25)
    for story, question, _ in CASES:
        answers = []
        for text in (story, f"{padding} {story} {padding}"):
            session = Session(strict=True)
            told = session.tell(text.format(*NAMES))
            answer = session.ask(question.format(*NAMES))
            answers.append((answer.answer, answer.status, answer.confidence))
        assert told.sentences > 250
        assert answers[0] == answers[1], question


@pytest.mark.parametrize("status", [Status.PROVED, Status.PRESUMED])
def test_no_verdict_is_proved_without_the_prover(status):
    with pytest.raises(TypeError, match="derivation"):
        Verdict(status, True, supports=(Support("sentence", 1),))
