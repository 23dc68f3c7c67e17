from hypothesis import given, settings
from hypothesis import strategies as st

from qa import Session
from qa.session import workspace_of

WORDS = [
    "Ann",
    "he",
    "it",
    "they",
    "who",
    "what",
    "how",
    "many",
    "the",
    "a",
    "every",
    "no",
    "not",
    "and",
    "or",
    "if",
    "than",
    "that",
    "of",
    "to",
    "in",
    "is",
    "was",
    "did",
    "had",
    "gave",
    "said",
    "saw",
    "tried",
    "left",
    "only",
    "more",
    "two",
    "3",
    "3/4",
    "Monday",
    "dog",
    "dogs",
    "tall",
    "taller",
    "'s",
    ",",
    ".",
    "?",
    '"',
    "(",
    ")",
    "--",
    ";",
    "one",
    "each",
    "why",
]

NOISE = st.one_of(st.lists(st.sampled_from(WORDS), max_size=12).map(" ".join), st.text(max_size=30))


@settings(max_examples=250)
@given(NOISE, NOISE)
def test_no_text_causes_a_fault(story, question):
    session = Session()
    session.tell(f"Ann had two dogs. {story}")
    assert [s.reading.problem for s in workspace_of(session).narrative.sentences if s.fault] == []
    assert "internal fault" not in session.ask(question).reply
    assert "internal fault" not in session.ask("Who had two dogs?", [question, story]).reply
