import pytest

from tests.stories.building import dropped, load, paragraphs


@pytest.mark.parametrize(
    "inside",
    [
        '<span epub:type="pagebreak">12</span>',
        '<span role="doc-pagebreak" aria-label="12"/>',
        '<span class="pagenum"><a id="p">[12]</a></span>',
        '<a epub:type="noteref" href="#n">1</a>',
        '<a href="notes.html#n">1</a>',
        '<a href="#n"><sup>1</sup></a>',
        ' <a href="#n">[1]</a>',
        "<sup>1, 2</sup>",
        "<sup>a</sup>",
        "<span hidden> and Bo</span>",
        '<span style="display: none"> and Bo</span>',
        '<span class="gone"> and Bo</span>',
        "<del> and Bo</del>",
        "<ruby><rp>(<rt>tomu<rp>)</ruby>",
        "<script>if (a<b) write('<p>Bo')</script>",
        "<![if !supportLists]><![endif]>",
    ],
)
def test_what_is_no_part_of_the_sentence_stays_out(tmp_path, inside):
    source = f"<style>.gone{{display:none}}</style><p>Ann met Tom{inside} at the mill.</p>"
    assert paragraphs(load(tmp_path, "a.html", source)) == ["Ann met Tom at the mill."]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ('<p><span class="dropcap">H</span>arold ran.', "Harold ran."),
        ('<p><img alt="H">arold ran.', "Harold ran."),
        ('<p><img alt="H">\n  arold ran.', "Harold ran."),
        ('<div><img alt="H"></div><p>Harold ran.', "Harold ran."),
        ('<p><img alt="“H">arold ran.”', "“Harold ran.”"),
        ("<div>H</div><p>arold ran.", "Harold ran."),
        ('<p><img alt="A"> man ran.', "A man ran."),
        ('<p><img alt="A">long time passed.', "A long time passed."),
        ('<p><img alt="A">long the road he ran.', "Along the road he ran."),
        ('<p><img alt="I">t ran.', "It ran."),
        ('<p><img alt="A mill">Ann ran.', "Ann ran."),
        ("<p>M<sup>r</sup> Lee came 3<sup>rd</sup>.", "Mr Lee came 3rd."),
        ("<p>It was 5 m<sup>2</sup> in 1984<sup>2</sup>.", "It was 5 m² in 1984."),
        ("<p>Ann ate 1<sup>1</sup>/<sub>2</sub> pies.", "Ann ate 1 1/2 pies."),
        ('<p>Ann bought <a href="#x">12</a> eggs.', "Ann bought 12 eggs."),
        ("<p><q>Run,</q> said Ann.", "“Run,” said Ann."),
        ("<!doctype html><html><head><title>Tom died.</title><p>Ann ran.", "Ann ran."),
        ("<head><title/><script src='a'/><meta charset=utf-8>Ann ran.", "Ann ran."),
        ("<p hidden>Tom died.<p>Ann ran.", "Ann ran."),
        ("<ul><li hidden>Tom died.<li>Ann ran.</ul>", "Ann ran."),
        ("<table><tr><td hidden>Tom died.<td>Ann ran.</table>", "Ann ran."),
        ("<h1>Tale<p>Ann ran.", "Ann ran."),
        ("<div><nav>Home</div>Ann ran.", "Ann ran."),
        ("<style>@media print{.a{display:none}}</style><p class=a>Ann ran.", "Ann ran."),
    ],
)
def test_prose(tmp_path, source, expected):
    assert paragraphs(load(tmp_path, "a.html", source)) == [expected]


def test_two_line_breaks_or_a_preformatted_blank_line_end_a_paragraph(tmp_path):
    source = "Ann<br>ran.<br>\n<br>Tom hid.<pre>Bo\nsat.\n\nCy ate.</pre>"
    story = load(tmp_path, "a.html", source)
    assert paragraphs(story) == ["Ann ran.", "Tom hid.", "Bo sat.", "Cy ate."]
    assert story.line(story.text.index("Cy")) == 5


@pytest.mark.parametrize(
    ("head", "encoding", "text"),
    [
        ('<meta charset="iso-8859-2">', "iso8859_2", "Łukasz ran."),
        (
            '<meta http-equiv=Content-Type content="text/html; charset=koi8-r">',
            "koi8_r",
            "Даша ran away.",
        ),
        ('<?xml version="1.0" encoding="windows-1254"?>', "cp1254", "Ayşe ran."),
        ('<meta charset="iso-8859-1">', "cp1252", "“Run,” said Zoé."),
        ('<meta charset="iso-8859-1">', "utf-8", "Zoé ran."),
        ('<meta charset="utf-8">', "cp1252", "Zoé ran."),
        ('<meta charset="utf-16">', "cp1252", "Zoé ran."),
        ('<meta charset="rot13">', "cp1252", "Zoé ran."),
    ],
)
def test_a_declared_character_set_is_used_if_it_can_be_right(tmp_path, head, encoding, text):
    assert load(tmp_path, "a.html", f"{head}<p>{text}".encode(encoding)).text == text


def test_what_is_dropped_is_listed(tmp_path):
    source = "<header><h1>Tale</h1></header><p>Ann ran.<sup>1</sup><aside><p>Far.</aside>"
    assert dropped(load(tmp_path, "a.html", source)) == [
        ("heading", "Tale"),
        ("note mark", "1"),
        ("note", "Far."),
    ]
