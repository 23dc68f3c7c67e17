import pytest
from hypothesis import given
from hypothesis import strategies as st

from stories.assembly import told_story
from tests.stories.building import chapters, load, paragraphs

PROSE = ["Ann ran.", "Tom hid.", "Bo sat."]


def book(*headings):
    return "".join(f"{h}\n\n{text}\n\n" for h, text in zip(headings, PROSE, strict=True))


@pytest.mark.parametrize(
    ("headings", "expected"),
    [
        (
            ("Chapter 1", "Chapter Two: Rain", "CHAPTER III.\n\n“OH!”"),
            [(1, ""), (2, "Rain"), (3, "“OH!”")],
        ),
        (("Chapter 20", "Chapter Twenty-One", "Chapter XXII"), [(20, ""), (21, ""), (22, "")]),
        (("Prologue", "Chapter 1", "Epilogue"), [(0, "Prologue"), (1, ""), (2, "Epilogue")]),
        (("BOOK I\n\nChapter 1", "Chapter 2", "BOOK II\n\nChapter 1"), [(1, ""), (2, ""), (3, "")]),
        (("I", "II. The Rain", "III"), [(1, ""), (2, "The Rain"), (3, "")]),
        (("Part One", "Part Two", "Part Three"), [(1, ""), (2, ""), (3, "")]),
        (
            ("A TALE\n\nThe Mill", "The Rain", "Home"),
            [(1, "The Mill"), (2, "The Rain"), (3, "Home")],
        ),
        (
            ("# Tale\n## it begins", "## rain\n### noon", "## home"),
            [(1, "it begins"), (2, "rain"), (3, "home")],
        ),
    ],
)
def test_chapters_have_their_number_title_and_place(tmp_path, headings, expected):
    story = load(tmp_path, "a.txt", book(*headings))
    assert paragraphs(story) == PROSE
    assert chapters(story) == [(*c, t.split()[0]) for c, t in zip(expected, PROSE, strict=True)]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.txt", book("A Tale", "* * *", "~")),
        ("a.txt", "Ann ran.\n***\nTom hid.\n#\nBo sat."),
        ("a.md", book("# A Tale", "---", "***")),
        ("a.html", "<h1>A Tale</h1><p>Ann ran.<hr><p>Tom hid.<p>⁂<p>Bo sat."),
    ],
)
def test_scene_breaks_are_kept_and_a_title_is_no_chapter(tmp_path, name, text):
    story = load(tmp_path, name, text)
    assert (paragraphs(story), story.chapters) == (PROSE, ())
    assert [story.text[at:].split()[0] for at in story.scenes] == ["Tom", "Bo"]


@pytest.mark.parametrize(
    "contents",
    [
        "CONTENTS\n\nI. Ann runs away\nII. Tom hides\nIII. Bo sits",
        "Contents\n\nChapter 1\n\nChapter 2\n\nChapter 3",
        "Contents\nThe run . . . . 1\nThe hiding . . . 9",
        "Chapter 1\nChapter 2\nChapter 3",
    ],
)
def test_a_table_of_contents_is_neither_story_nor_chapters(tmp_path, contents):
    story = load(tmp_path, "a.txt", f"{contents}\n\n{book('Chapter 1', 'Chapter 2', 'Chapter 3')}")
    assert paragraphs(story) == PROSE
    assert chapters(story) == [(1, "", "Ann"), (2, "", "Tom"), (3, "", "Bo")]


def test_contents_before_a_preface_do_not_shift_the_numbers(tmp_path):
    listed = "Chapter 1\n\nChapter 2\n\nChapter 3"
    story = load(tmp_path, "a.txt", book(listed, "Chapter 1", "Chapter 2"))
    assert chapters(story) == [(1, "", "Tom"), (2, "", "Bo")]


def test_a_sentence_on_the_line_of_its_chapter_s_number_is_kept(tmp_path):
    story = load(tmp_path, "a.txt", "Chapter 1. Ann ran.\nChapter 2: Tom hid. He wept.")
    assert chapters(story) == [(1, "", "Ann"), (2, "", "Tom")]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_told_text_has_chapters_and_is_unchanged(end):
    text = book("CHAPTER I\n\nTHE MILL", "* * *", "CHAPTER II").replace("\n", end)
    story = told_story(text)
    assert story.text == text
    assert [(c.number, c.title, c.offset) for c in story.chapters] == [
        (1, "THE MILL", 0),
        (2, "", text.index("CHAPTER II")),
    ]
    assert story.scenes == (text.index("*"),)


PIECES = ["Chapter 1", "II", "Contents", "ANN", "* * *", "Ann ran.", "A", "ran-", "[1]", "."]


@given(st.lists(st.sampled_from([*PIECES, " ", "\n", "\n\n", "\r", "\u2028", "\u2029", "\x1c"])))
def test_the_chapters_of_any_text_are_in_order_and_inside_it(pieces):
    story = told_story("".join(pieces))
    places = [(chapter.offset, chapter.number) for chapter in story.chapters]
    assert places == sorted(places) == sorted(places, key=lambda place: place[1])
    assert all(offset < len(story.text) for offset, _ in places)
