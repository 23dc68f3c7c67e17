import pytest

from tests.stories.building import dropped, load, paragraphs


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("---\n\nAnn ran.\n\n---\n\nTom hid.", ["Ann ran.", "Tom hid."]),
        ("---\nAnn ran.\n---\nTom hid.", ["Ann ran.", "Tom hid."]),
        ("---\nAnn said: run.\n\n---\nTom hid.", ["Ann said: run.", "Tom hid."]),
        ("---\ntitle: Tom died.\ntags:\n- a\n---\nAnn ran.", ["Ann ran."]),
        ("The mill\n---\nAnn ran.", ["Ann ran."]),
        ("    Ann ran.\n\n\tTom hid.", ["Ann ran.", "Tom hid."]),
        ("> Ann **ran** to [the mill][m].\n\n[m]: mill.md", ["Ann ran to the mill."]),
        ("Ann met Tom[^1].\n\n[^1]: He died.\n\n    So did Bo.", ["Ann met Tom."]),
        ("M^r^ Lee paid 2 * 3 for a\\_b &amp; c.", ["Mr Lee paid 2 * 3 for a_b & c."]),
        ("![H](h.png)arold ran. ![A mill](m.png)", ["Harold ran."]),
        ("1. Ann ran.\n2. Tom hid.", ["Ann ran.", "Tom hid."]),
        ("- Ann ran.\n- Tom hid.", ["Ann ran.", "Tom hid."]),
        ("- Go, said Ann.\n- Tom hid.", ["- Go, said Ann.", "- Tom hid."]),
        ("1984. Ann ran.", ["1984. Ann ran."]),
        ("::: {.a}\n[Ann]{.smallcaps} ran.\n:::", ["Ann ran."]),
        ("<!-- Tom died. -->\n\nAnn ran.\n\n```\nTom died.\n```", ["Ann ran."]),
    ],
)
def test_prose(tmp_path, source, expected):
    assert paragraphs(load(tmp_path, "a.md", source)) == expected


def test_lines_are_those_of_the_file_and_what_is_dropped_is_listed(tmp_path):
    source = "# Tale {#top}\n\n```\nx\n```\n\n- Ann\n  ran.\n\n<div>\n\nTom *hid*.\n\n</div>\n"
    story = load(tmp_path, "a.md", source)
    assert [story.line(story.text.index(word)) for word in ("Ann", "ran", "Tom")] == [7, 8, 12]
    assert dropped(story) == [("heading", "Tale"), ("code", "x")]
