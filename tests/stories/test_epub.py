import pytest

from stories.errors import UnreadableFile
from tests.stories.building import chapters, epub, load, paragraphs

BOOK = {"part a.xhtml": "<p>Ann\nran.</p>", "b.xhtml": "<p>Tom hid.</p>"}


def locking(name):
    reference = f'<CipherReference URI="book/{name}"/>'
    return {"META-INF/encryption.xml": f"<encryption>{reference}</encryption>"}


def test_drm_is_named(tmp_path):
    with pytest.raises(UnreadableFile, match="DRM"):
        load(tmp_path, "a.epub", epub(BOOK, **locking("part%20a.xhtml")))


def test_an_encrypted_font_is_not_drm(tmp_path):
    story = load(tmp_path, "a.epub", epub(BOOK, **locking("font.otf")))
    assert paragraphs(story) == ["Ann ran.", "Tom hid."]
    assert story.line(story.text.index("Tom")) == 2


def test_front_matter_and_what_the_style_sheet_hides_stay_out(tmp_path):
    documents = {
        "title.xhtml": "<p>All rights are reserved.</p>",
        "thanks.xhtml": '<body epub:type="dedication"><p>Jo helped me.</p></body>',
        "a.xhtml": '<p>Ann ran<span class="n">7</span>.</p>',
    }
    book = epub(
        documents,
        items='<item id="s" href="s.css" media-type="text/css"/>',
        guide='<reference type="title-page" href="title.xhtml"/>',
        **{"book/s.css": "span.n { display: none }"},
    )
    assert paragraphs(load(tmp_path, "a.epub", book)) == ["Ann ran."]


@pytest.mark.parametrize(
    ("item", "entry"),
    [
        ('properties="nav"', '<a href="{1}">{0}</a>'),
        (
            'media-type="application/x-dtbncx+xml"',
            '<navPoint><navLabel><text>{0}</text></navLabel><content src="{1}"/></navPoint>',
        ),
    ],
)
def test_a_book_with_no_headings_has_the_chapters_of_its_contents(tmp_path, item, entry):
    entries = entry.format("The run", "part%20a.xhtml") + entry.format("Hiding", "b.xhtml#top")
    book = epub(BOOK, f'<item id="t" href="toc" {item}/>', **{"book/toc": f"<nav>{entries}</nav>"})
    assert chapters(load(tmp_path, "a.epub", book)) == [(1, "The run", "Ann"), (2, "Hiding", "Tom")]
