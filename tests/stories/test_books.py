"""Downloads, scripts and folders: what is the story, and where its chapters begin."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from qa import Session
from stories.errors import UnreadableFile
from stories.loader import load_story
from tests.stories.building import chapters, docx, dropped, epub, load, p, page, paragraphs, pdf

NAV = '<item id="n" href="nav.xhtml" properties="nav"/>'


@pytest.mark.parametrize(
    ("name", "content"),
    [
        (
            "a.html",
            "<dl><dt>Fandom:</dt><dd>Bees</dd><dd>Wasps</dd><dt>Rating:</dt><dd>Teen</dd></dl>"
            "<p>Summary</p><blockquote><p>Ruth drowns.</p><p>Or not.</p></blockquote>"
            "<h2>Chapter 1</h2><p>Ruth swam.</p><p>Notes:</p><blockquote>My cat died.</blockquote>",
        ),
        (
            "a.txt",
            "Rating: Teen\nFandom: Bees\n\nSummary: Ruth drowns.\n\nChapter 1\n\n"
            "A/N: My cat died.\n\nRuth swam.\n\nAuthor's Note:\n\nThanks for reading.",
        ),
    ],
)
def test_the_tags_and_notes_of_fan_fiction_are_left_out(tmp_path, name, content):
    story = load(tmp_path, name, content)
    assert paragraphs(story) == ["Ruth swam."] and "drowns" in str(dropped(story))


def test_a_story_may_use_the_same_words(tmp_path):
    text = "Ruth opened the file.\n\nSummary: the patient slept.\n\nStatus: she was well."
    assert len(paragraphs(load(tmp_path, "a.txt", text))) == 3


@pytest.mark.parametrize(("inside", "kept"), [("never", 1), ("I", 1), ("[Pg 4]", 0), ("xii", 0)])
def test_a_page_break_gives_up_only_its_number(tmp_path, inside, kept):
    story = load(tmp_path, "a.html", f'<p>Ann <span role="doc-pagebreak">{inside}</span> ran.')
    assert paragraphs(story) == [f"Ann {f'{inside} ' * kept}ran."]


def test_a_drawing_in_the_spine_is_read_and_a_fallback_is_followed(tmp_path):
    drawing = "<svg><title>Plate</title><text>Ann ran</text><text>to the mill.</text></svg>"
    package = """<package><manifest><item id="a" href="a.svg" media-type="image/svg+xml"/>
      <item id="b" href="b.png" media-type="image/png" fallback="c"/>
      <item id="c" href="c.xhtml" media-type="application/xhtml+xml"/></manifest>
      <spine><itemref idref="a"/><itemref idref="b"/></spine></package>"""
    files = {"a.svg": drawing, "b.png": "", "c.xhtml": "<p>Tom hid.</p>"}
    story = load(tmp_path, "a.epub", epub(files, **{"book/package.opf": package}))
    assert paragraphs(story) == ["Ann ran to the mill.", "Tom hid."]


def test_the_contents_say_where_chapters_begin(tmp_path):
    body = (
        '<p id="t">A dedication.</p><a id="x"/><p>Ann ran.</p><h2>Noon</h2><p>Bo ate.</p>'
        '<h2>Night</h2><p>Cy slept.</p><div id="y"><p>The Hiding</p><p>Tom hid.</p></div>'
    )
    links = {"t": "Dedication", "x": "The Run", "y": "The Hiding"}
    toc = "".join(f'<li><a href="a.xhtml#{to}">{title}</a></li>' for to, title in links.items())
    nav = '<nav epub:type="landmarks"><a href="a.xhtml">Start</a></nav>'
    nav += f'<nav epub:type="toc"><ol>{toc}</ol></nav>'
    story = load(tmp_path, "a.epub", epub({"a.xhtml": body}, NAV, **{"book/nav.xhtml": nav}))
    assert chapters(story) == [(1, "The Run", "Ann"), (2, "The Hiding", "Tom")]


def test_word_s_own_numbers_open_chapters_and_not_lists(tmp_path):
    def numbered(key):
        return f'<w:numPr><w:numId w:val="{key}"/></w:numPr>'

    numbering = "".join(
        f'<w:abstractNum w:abstractNumId="{key}"><w:lvl w:ilvl="0"><w:start w:val="4"/>'
        f'<w:lvlText w:val="{form}"/></w:lvl></w:abstractNum>'
        f'<w:num w:numId="{key}"><w:abstractNumId w:val="{key}"/></w:num>'
        for key, form in ((1, "Chapter %1"), (2, "%1."))
    )
    body = [p("Flight", settings=numbered(1)), p("Ann ran.", settings=numbered(2))]
    body += [p(settings=numbered(1)), p("Tom hid.")]
    story = load(tmp_path, "a.docx", docx(*body, numbering=numbering))
    assert chapters(story) == [(4, "Flight", "Ann"), (5, "", "Tom")]


@pytest.mark.parametrize(
    "headings",
    [("Capitolo ventesimo", "CAPITOLO VENTUNESIMO"), ("Zwanzigstes Kapitel", "21. Kapitel")],
)
def test_chapters_are_numbered_in_italian_and_german(tmp_path, headings):
    story = load(tmp_path, "a.txt", "".join(f"{line}\n\nUgo rise.\n\n" for line in headings))
    assert [chapter.number for chapter in story.chapters] == [20, 21]


def test_a_folder_is_one_book_in_natural_order(tmp_path, talk):
    for name, text in {
        "part10": "Tom hid.",
        "part9": "Ann ran.\nBo sang.",
        ".draft": "No.",
    }.items():
        (tmp_path / f"{name}.txt").write_text(text)
    (tmp_path / "cover.png").write_bytes(b"\0")
    assert chapters(load_story(tmp_path)) == [(1, "part9", "Ann"), (2, "part10", "Tom")]
    saved = tmp_path / "s.json"
    out = talk(f"/load {tmp_path}", f"/save {saved}", f"/open {saved}", "Who hid?")
    assert "chapter 2, line 1: Tom hid." in out
    (tmp_path / "empty").mkdir()
    with pytest.raises(UnreadableFile, match="no story files"):
        load_story(tmp_path / "empty")


def test_files_out_of_order_get_a_warning(tmp_path, run):
    for name, number in (("a", 3), ("b", 2)):
        (tmp_path / f"{name}.txt").write_text(f"Chapter {number}\n\nAnn ran.")
    warning = "b.txt comes after a file with a later chapter"
    assert warning in run("ask", tmp_path, "Who ran?")[2]
    assert warning in run(tmp_path / "a.txt", tmp_path / "b.txt", stdin="")[1]
    assert "comes after" not in run(tmp_path / "b.txt", tmp_path / "a.txt", stdin="")[1]


@pytest.mark.parametrize(
    "text",
    [
        "EXT. YARD - DAY\n\n      RUTH (O.S.)\n   (tired)\n  I own a mule.\n\nCUT TO:\n\nTom sits.",
        "INT. BARN - DAY\n\nRUTH\n\n(tired)\n\nI own a mule.\n\nTom sits.",
        "Tom met Ann\nRuth owns a mule\nThe barn is red",
    ],
)
def test_a_script_or_a_list_of_lines_is_read_as_meant(tmp_path, text):
    (tmp_path / "a.txt").write_text(text)
    session = Session(strict=True)
    session.load(tmp_path / "a.txt")
    assert session.ask("Who owns a mule?").answer == "Ruth"


def test_threads_read_the_same_text_from_a_pdf(tmp_path):
    pages = (page(*(f"Ann saw {n} {w}." for w in ("owls", "bats", "elms") * 9)) for n in range(8))
    text = load(tmp_path, "a.pdf", pdf(*pages)).text
    with ThreadPoolExecutor(4) as threads:
        assert {story.text for story in threads.map(load_story, [tmp_path / "a.pdf"] * 16)} == {
            text
        }


def test_a_limit_in_pages_stops_before_a_sentence_that_runs_on(tmp_path):
    load(tmp_path, "a.pdf", pdf(page("Ann ran. The thief was"), page("the miller. Tom hid.")))
    session = Session(until="page 1")
    assert session.load(tmp_path / "a.pdf").sentences == 1
    assert session.ask("Who hid?", until="p2").answer == "Tom"
