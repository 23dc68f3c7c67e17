"""Under a limit, nothing of the later chapters can be seen."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qa import Session, StoryproofError
from qa.session import workspace_of
from reasoning.models.protocol import Proposal

BOOK = """Chapter 1: The Tower

Mara kept a lamp. A stranger watched her.

Chapter 2: What Elias Did

The stranger's name was Elias Crane. Elias stole the lamp. He was Mara's uncle.
"""
SENTENCES = [
    "Mara went to the cellar.",
    "Mara took the key.",
    "Mara gave the key to Tom.",
    "A stranger knocked.",
    "His name was Elias Crane.",
    "Tom was Mara's brother.",
    "She ran to the pier.",
    '"The well is dry," said Tom.',
    "The key was not rusty.",
    "Every keeper owned a lamp.",
    "Tom was a keeper.",
]
QUESTIONS = [
    "Where is the key?",
    "Who knocked?",
    "Who is Tom?",
    "Did Tom own a lamp?",
    "Is the well dry?",
    "Who are the characters?",
    "Tell me about Mara.",
    "Summarise the story.",
    "what did elais do",
    "Why?",
]


def book_of(chapters):
    return "\n\n".join(f"Chapter {n}\n\n{' '.join(text)}" for n, text in enumerate(chapters, 1))


@settings(max_examples=20)
@given(
    st.lists(st.lists(st.sampled_from(SENTENCES), min_size=1, max_size=4), min_size=2, max_size=4),
    st.lists(st.sampled_from(QUESTIONS), min_size=3, max_size=3),
    st.data(),
)
def test_an_answer_under_a_limit_is_that_of_the_book_cut_there(chapters, questions, data):
    until = data.draw(st.integers(1, len(chapters)))
    whole, cut = Session(), Session()
    whole.tell(book_of(chapters))
    cut.tell(book_of(chapters[:until]))
    for question in questions:
        limited, expected = whole.ask(question, until=until), cut.ask(question)
        assert limited == expected.model_copy(update={"seconds": limited.seconds})


@pytest.fixture
def book(tmp_path):
    path = tmp_path / "book.txt"
    path.write_text(BOOK)
    return path


def test_no_view_shows_a_later_chapter(talk, book):
    views = ["/chapters", "/entities", "/topics", "/timeline", "/dropped", "/drs", "/check"]
    out = talk(f"/load {book}", "/until 1", *views, "Who are the characters?", "Who watched Mara?")
    assert "1. The Tower\n1 more hidden by /until 1." in out
    assert "Elias" not in out


def test_the_limit_can_be_lifted_and_loses_nothing(run, book):
    lines = "Who stole the lamp?\nTom ran.\n/until off\nWho stole the lamp?\n"
    _, out, _ = run("--until", "1", book, stdin=lines)
    before, _, after = out.partition("I will use the whole story.")
    assert "Read 2 sentences" in before
    assert "/until off first" in before
    assert "Elias" not in before
    assert "Elias Crane stole the lamp." in after


def test_the_proposer_and_completion_know_no_later_chapter(book):
    class Watching:
        name, shown = "watching", ""

        def propose(self, passages, question, choices=(), history=()):
            self.shown += " ".join(passages)
            return [Proposal("Elias", 0.9)]

    session = Session(until=1)
    session.load(book)
    workspace = workspace_of(session)
    workspace.proposer = Watching()
    assert session.ask("Who was eyeing Mara's lamp?").answer != "Elias"
    assert "stranger" in workspace.proposer.shown
    assert "Elias" not in workspace.proposer.shown
    assert "elias" not in workspace.narrative.reader.names


def test_a_batch_limits_each_question_by_itself(run):
    asks = [{"ask": "Who stole the lamp?", **limit} for limit in ({"until": 1}, {}, {"until": 9})]
    _, out, _ = run("batch", stdin=json.dumps({"turns": [{"tell": BOOK}, *asks]}))
    answers = [result["answer"] for result in json.loads(out)["results"][1:]]
    assert answers == ["unknown", "Elias Crane", "Elias Crane"]


def test_a_recorded_limit_is_replayed(talk, run, book, tmp_path):
    script, question = tmp_path / "limit.dialogue", "Who stole the lamp?"
    talk(f"/load {book}", "/until 1", question, "/until off", question, f"/record {script}")
    assert "Until: 1" in script.read_text()
    assert run("test", script)[:2] == (0, "2 passed, 0 failed\n")


def test_a_story_with_no_chapters_is_not_spoilt_in_silence(run):
    code, out, err = run("ask", "-", "Who ran?", "--until", "1", stdin="Tom ran.")
    assert (code, out) == (2, "")
    assert err == "storyproof: cannot stop after chapter 1: the story has none\n"
    with pytest.raises(StoryproofError, match="no chapter 0"):
        Session(until=0)


def test_an_identification_holds_only_once_it_has_been_read():
    book = book_of([["Hugo kept bees.", "A masked man paid the bill."], ["The man was Hugo."]])
    answers = []
    for until in (1, 2):
        session = Session(proposer="none", until=until)
        session.tell(book)
        answers.append(session.ask("Did Hugo pay the bill?").answer)
    assert answers == ["unknown", "yes"]
