"""Where evidence says that a sentence is, and what a user is told about a file."""

from qa import Session
from qa.session import workspace_of
from tests.stories.building import at, page, pdf

BOOK = pdf(
    at(740, "Chapter 7", size=20) + page("Ann rowed to the island.") + at(40, 1),
    page("Tom bought a mule.") + at(40, 2),
    "",
)


def test_evidence_cites_the_chapter_and_the_page(run, tmp_path):
    (path := tmp_path / "book.pdf").write_bytes(BOOK)
    for _ in ("read", "cached"):
        code, out, err = run("ask", path, "Who bought a mule?")
        assert (code, err) == (0, "storyproof: I found no text to read in 1 page.\n")
        assert "[proved]\n  chapter 7, page 2: Tom bought a mule." in out


def test_the_same_text_under_another_heading_is_not_taken_from_the_cache(tmp_path):
    for number in (1, 2):
        (path := tmp_path / "a.txt").write_text(f"Chapter {number}\n\nAnn ran.")
        session = Session()
        session.load(path)
        (evidence,) = session.ask("Who ran?").evidence
        assert (evidence.chapter, evidence.line, evidence.page) == (number, 3, None)
        assert evidence.model_dump() == {"sentence": 1, "text": "Ann ran."}


def test_chapters_run_on_through_told_texts_and_files(tmp_path):
    (sequel := tmp_path / "a.txt").write_text("Chapter 1\n\nBo sat.\n\nChapter 2\n\nCy ate.")
    session = Session()
    for text in ("Di sang.", "Chapter 1\n\nAnn ran.", "Tom hid."):
        session.tell(text)
    session.load(sequel)
    session.tell("Eve slept.")
    narrative = workspace_of(session).narrative
    assert [sentence.chapter for sentence in narrative.sentences] == [None, 1, 1, 1, 2, 3, None]
    assert narrative.chapters[-1].offset == narrative.sentences[-2].start


def test_what_was_dropped_is_listed_also_after_saving(talk, tmp_path):
    (path := tmp_path / "book.pdf").write_bytes(BOOK)
    assert "Nothing was left out" in talk("Ann ran.", "/dropped")
    assert "/dropped lists" in talk(f"/load {path}", f"/save {tmp_path / 'work.json'}")
    out = talk(f"/open {tmp_path / 'work.json'}", "/dropped")
    assert "  page 1, heading: Chapter 7\n  page 1, page number: 1\n" in out


def test_a_guessed_code_page_is_named(talk, tmp_path):
    (path := tmp_path / "a.txt").write_bytes("René ran.".encode("mac_roman"))
    assert "Mac Roman" in talk(f"/load {path}")


def test_a_question_in_a_play_is_told_and_not_asked(talk):
    out = talk("ANN: Who stole the key?", "TOM: I stole the key.", "Who stole the key?")
    assert out.count("[") == 1 and "Tom stole the key. [presumed]" in out
