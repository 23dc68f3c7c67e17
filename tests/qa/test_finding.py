import json
import sys

import pexpect
import pytest

from qa import Session, StoryproofError
from qa.narrative import Narrative

BOOK = """Chapter 1: The Ferry

Odile rowed the ferry. She sold two geese. Bram watched the river.

Chapter 2: Low Water

Bram was selling eels at the Green Heron. He hid the red lamp.

Chapter 3

Odile found a lamp. It was red.
"""


@pytest.fixture
def book(tmp_path):
    (tmp_path / "book.txt").write_text(BOOK)
    return str(tmp_path / "book.txt")


def found(run, *arguments):
    code, out, _ = run("find", *arguments, "--json")
    assert code == 0
    return [passage["sentence"] for passage in json.loads(out)["passages"]]


def test_find_matches_any_form_of_every_word_and_parses_nothing(run, book, monkeypatch):
    monkeypatch.setattr(Narrative, "read", None)
    assert found(run, book, "sell") == [2, 4]
    assert found(run, book, "sell", "goose") == [2]
    assert found(run, book, '"lamp red"') == [] and found(run, book, '"red lamp"') == [5]
    assert found(run, book, "lamp", "--until", "2") == [5]
    assert "4. (chapter 2, line 7) Bram was selling eels" in run("find", book, "eel")[1]
    assert run("find", book, "?!")[0] == 2


def test_once_read_a_name_finds_its_pronouns(talk, book):
    out = talk(f"/load {book}", "/find Odile geese", "/find walrus")
    assert "She sold two geese." in out and "Found nothing." in out


def test_a_name_of_open_gender_is_she_before_a_boat_is():
    session = Session(strict=True)
    session.tell("Odile rowed the ferry. She sold two geese.")
    assert session.ask("Did the ferry sell geese?").status == "unknown"


def test_show_keeps_to_the_chapter(talk, book):
    out = talk(f"/load {book}", "/show 4", "/show 99")
    assert "He hid the red lamp." in out and "watched" not in out
    assert "there is no sentence 99: the story has 7" in out


def test_who_gives_the_first_and_the_last_appearance_so_far(talk, book):
    whole, cut = talk(f"/load {book}", "/who Odile", "/until 2", "/who Odile").split("I will use")
    assert "first appears in chapter 1, line 3" in whole and "last appears in chapter 3" in whole
    assert "last appears in chapter 1" in cut and "lamp" not in cut


@pytest.mark.parametrize(
    ("question", "answer", "status"),
    [
        ("Which chapters is Odile in?", "1 and 3", "guessed"),
        ("Where does Bram last appear?", "chapter 2, sentence 7", "guessed"),
        ("What is chapter 2 called?", "Low Water", "guessed"),
        ("What is chapter 3 called?", "unknown", "unknown"),
        ("What is the title of chapter 9?", "unknown", "unknown"),
    ],
)
def test_told_text_has_chapters_to_ask_about(question, answer, status):
    session = Session()
    session.tell(BOOK)
    given = session.ask(question)
    assert (given.answer, given.status) == (answer, status)


@pytest.mark.parametrize(("until", "count"), [("sentence 4", 4), ("s2", 2), ("50%", 3), (2, 5)])
def test_nothing_past_a_limit_is_read(book, until, count):
    session = Session(until=until)
    assert session.load(book).sentences == count
    assert session.ask("Who found a lamp?").status == "unknown"
    assert session.ask("Who found a lamp?", until="100%").answer == "Odile"


@pytest.mark.parametrize("until", ["0%", "120%", "page 0", "verse 3", "", "1.5"])
def test_a_bad_limit_is_refused(until):
    with pytest.raises(StoryproofError):
        Session(until=until)


def test_a_page_limit_needs_pages(run, book):
    code, _, err = run("ask", book, "Who hid a lamp?", "--until", "page 2")
    assert code == 2 and "cannot stop after page 2: the story has none" in err


def test_the_prompt_comes_first_and_a_question_waits(tmp_path, monkeypatch):
    monkeypatch.setenv("PROMPT_TOOLKIT_NO_CPR", "1")
    (long := tmp_path / "long.txt").write_text("A dog barked in the yard. " * 400 + BOOK[20:])
    repl = pexpect.spawn(sys.executable, ["-m", "qa", str(long)], encoding="utf-8", timeout=90)
    repl.expect("/find works now")
    repl.sendline("/find heron")
    repl.expect("Found 1 sentence")
    repl.sendline("Who rowed the ferry?")
    repl.expect("Read 407 sentences")
    repl.expect("Odile rowed the ferry")
    repl.sendline("/quit")
    repl.expect(pexpect.EOF)
