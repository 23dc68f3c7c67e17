import pytest

from stories.errors import UnreadableFile
from tests.stories.building import chapters, dropped, load, odt, paragraphs

STYLES = (
    '<style:style style:name="Gone"><style:text-properties text:display="none"/></style:style>'
    '<style:style style:name="Up"><style:text-properties style:text-position="super 58%"/>'
    '</style:style><style:style style:name="P1" style:parent-style-name="Title"/>'
)


@pytest.mark.parametrize(
    ("inside", "listed"),
    [
        ('<text:span text:style-name="Gone"> and Bo</text:span>', ("hidden", "and Bo")),
        ('<text:span text:style-name="Up">1</text:span>', ("note mark", "1")),
        ("<office:annotation><text:p>Who?</text:p></office:annotation>", ("comment", "Who?")),
        (
            "<text:note><text:note-citation>1</text:note-citation>"
            "<text:note-body><text:p>A miller.</text:p></text:note-body></text:note>",
            ("note", "A miller."),
        ),
    ],
)
def test_what_is_no_part_of_the_sentence_is_listed(tmp_path, inside, listed):
    body = f"<text:p>Ann<text:s/>met\n Tom{inside} there.</text:p>"
    story = load(tmp_path, "a.odt", odt(body, STYLES))
    assert (story.text, dropped(story)) == ("Ann met Tom there.", [listed])


def test_changes_boxes_and_headings(tmp_path):
    body = """
    <text:tracked-changes><text:changed-region><text:deletion><text:p>Tom died.</text:p>
    </text:deletion></text:changed-region></text:tracked-changes>
    <text:p text:style-name="P1">A short tale.</text:p>
    <text:table-of-content><text:p>It begins.</text:p></text:table-of-content>
    <text:h text:outline-level="1">It begins.</text:h>
    <text:p>M<text:span text:style-name="Up">r</text:span> Lee <draw:frame><draw:text-box>
    <text:p>Bo sat.</text:p></draw:text-box></draw:frame>ran.</text:p>
    <text:section text:display="none"><text:p>Cy died.</text:p></text:section>
    <text:h text:outline-level="1">It ends.</text:h>
    <text:list><text:list-item><text:p>Tom hid.</text:p></text:list-item></text:list>"""
    story = load(tmp_path, "a.odt", odt(body, STYLES))
    assert paragraphs(story) == ["Mr Lee ran.", "Bo sat.", "Tom hid."]
    assert chapters(story) == [(1, "It begins.", "Mr"), (2, "It ends.", "Tom")]


def test_a_password_is_named(tmp_path):
    with pytest.raises(UnreadableFile, match="password"):
        load(tmp_path, "a.odt", odt("", manifest="<file-entry><encryption-data/></file-entry>"))
