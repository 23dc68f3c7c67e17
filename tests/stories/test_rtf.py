import pytest

from stories.errors import UnreadableFile
from tests.stories.building import chapters, load, paragraphs

HEAD = (
    r"{\rtf1\ansi\ansicpg1252\deff0{\fonttbl{\f0\fcharset0 Times;}{\f1\fcharset238 Arial;}}"
    r"{\colortbl;\red0;}{\stylesheet{\s0 Normal;}{\s1\b heading 1;}{\*\cs2 Mine;}}"
    r"{\info{\title Tom died.}}{\header\pard Draft\par}\pard "
)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"Zo\'e9 met {\f1 \'a3ukasz}.", "Zoé met Łukasz."),
        (r"\u321?ukasz met Zo\u233\'e9 and {\uc0\u197 sa}.", "Łukasz met Zoé and Åsa."),
        (r"Ann drew \u-10179?\u-8704? and \{\\\}.", "Ann drew 😀 and {\\}."),
        (
            r"\ldblquote Twenty\_five har\-bours,\rdblquote  he said.",
            "“Twenty-five harbours,” he said.",
        ),
        ("Ann r\r\nan\\line far.", "Ann ran far."),
        (r"Ann {\v never }ran\v  not\v0 .", "Ann ran."),
        (r"Ann {\deleted hid\par }{\revised ran}.", "Ann ran."),
        (r"Ann{\super\chftn{\*\footnote\pard\plain A girl.\par}} ran.", "Ann ran."),
        (r"Ann{\*\atnid J}{\*\annotation Who?} ran.", "Ann ran."),
        (r"M{\super r} Lee{\super 1} ran.", "Mr Lee ran."),
        (r'{\field{\*\fldinst{HYPERLINK "a"}}{\fldrslt Ann}} ran.', "Ann ran."),
        (r"Ann{\field{\*\fldinst PAGE}{\fldrslt 4}} ran.", "Ann ran."),
        (r"Ann {\pict 89ab\bin3 }{x}{\*\unknown Tom}ran.", "Ann ran."),
        (r"{\listtext 1.\tab}Ann ran.", "Ann ran."),
    ],
)
def test_prose(tmp_path, source, expected):
    assert paragraphs(load(tmp_path, "a.rtf", HEAD + source + "}")) == [expected]


def test_headings_and_a_text_box(tmp_path):
    box = r"{\shp{\*\shpinst{\sp{\sn a}{\sv 1}}{\shptxt Bo sat.\par}}{\shprslt Bo sat.}}"
    source = rf"\s1 It begins.\par\pard Ann {box}ran.\par\outlinelevel0 It ends.\par\pard Tom hid."
    story = load(tmp_path, "a.rtf", HEAD + source + "}")
    assert paragraphs(story) == ["Ann ran.", "Bo sat.", "Tom hid."]
    assert chapters(story) == [(1, "It begins.", "Ann"), (2, "It ends.", "Tom")]


def test_a_file_cut_short_is_refused(tmp_path):
    with pytest.raises(UnreadableFile, match="damaged RTF"):
        load(tmp_path, "a.rtf", HEAD + "Ann ran to")
