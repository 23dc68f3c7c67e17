import pytest

from tests.stories.building import dropped, load, paragraphs


@pytest.mark.parametrize(
    "text",
    [
        "Tom has a dog\n\nAnn has a boat.",
        "Ann had a cake.\n\nPart one of the plan failed.\n\nTom ran.",
        "Ann had a cake.\n\nPart two was lost\n\nTom ran.",
        "Chapter 3 was dull.\n\nTom ran.",
        "Tom met Mrs Brown\nAnd walked with her to the town.",
        "Old Mrs Brown\nWalked to the town.",
        "The sign said:\n\nKEEP OUT\n\nAnn went in.",
        "Ann counted the eggs.\n\n12\n\nTom ran.",
        "Who ran?\n\nI.\n\nTom hid.",
        "One.\n\nTwo.\n\nAnn jumped.",
        "Ann ran.\n\nANN: Help Me\n\nTom hid.",
        "Ann ran.\n\n“Help”\n\nTom hid.",
        "Ann Ran",
        "ANN\nTom hid.\n\nBO\nNo.\n\nANN\nYes.",
        "Ann: Who hid?\n\nBo: Tom\n\nAnn: I see.",
    ],
)
def test_a_short_line_of_the_story_is_no_heading(tmp_path, text):
    story = load(tmp_path, "a.txt", text)
    assert (story.text, story.dropped) == (text, ())


def test_headings_are_dropped_and_listed_with_their_lines(tmp_path):
    text = "THE MILL\n\nby Jo Hart\n\nPart One: The Plan\n\nChapter 1\nAnn ran.\n\nThe End"
    story = load(tmp_path, "a.txt", text)
    assert (paragraphs(story), story.line(story.text.index("Ann"))) == (["Ann ran."], 8)
    assert [(piece.line, piece.text) for piece in story.dropped] == [
        (1, "THE MILL"),
        (3, "by Jo Hart"),
        (5, "Part One: The Plan"),
        (7, "Chapter 1"),
        (10, "The End"),
    ]


@pytest.mark.parametrize(
    ("broken", "whole"),
    [
        ("twenty-\nfive", "twenty-five"),
        ("twenty\u2011five", "twenty-five"),
        ("twenty\u2010\nfirst", "twenty-first"),
        ("har\xad\nbour", "harbour"),
        ("har\xadbour", "harbour"),
        ("flower\xad\nbed", "flowerbed"),
        ("har-\nbour", "harbour"),
        ("ex-\ntra-\nordinary", "extraordinary"),
        ("some-\nthing", "something"),
        ("flower-\nbed", "flower-bed"),
        ("flower-\nbordered", "flower-bordered"),
        ("self-\nmade", "self-made"),
        ("Anglo-\nSaxon", "Anglo-Saxon"),
        ("mother-in-\nlaw", "mother-in-law"),
        ("10-\nyear", "10-year"),
        ("two-\nand three-day", "two- and three-day"),
        ("ice-cold ice-\ncold", "ice-cold ice-cold"),
        ("ﬁne", "fine"),
    ],
)
def test_hyphens(tmp_path, broken, whole):
    story = load(tmp_path, "a.txt", f"Ann saw {broken} ones.\nTom ran.")
    assert paragraphs(story) == [f"Ann saw {whole} ones. Tom ran."]
    assert story.line(story.text.index("Tom")) == 2 + broken.count("\n")


def test_a_word_broken_before_the_last_on_its_line_leaves_the_paragraph_whole(tmp_path):
    story = load(tmp_path, "a.txt", "Ann saw the har-\nbour\nat dawn.")
    assert paragraphs(story) == ["Ann saw the harbour at dawn."]


LONG = "Ann walked " + "on and " * 30 + "on."


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"{LONG}\n“Wait.\n“Stop.”", [LONG, "“Wait.", "“Stop.”"]),
        ("  Ann ran to\nthe mill.\n  Tom hid.", ["Ann ran to the mill.", "Tom hid."]),
        ("Ann ran.\nTom hid.", ["Ann ran. Tom hid."]),
        ("Tom met Mrs Brown\n\nAnd left the town.", ["Tom met Mrs Brown And left the town."]),
        ("tom has a dog\n\nann has a boat.", ["tom has a dog", "ann has a boat."]),
        ("ANN\n\nI sing.\n\nTOM\n\nNo.\n\nANN\n\nYes.", ["ANN: I sing.", "TOM: No.", "ANN: Yes."]),
    ],
)
def test_paragraphs(tmp_path, text, expected):
    assert paragraphs(load(tmp_path, "a.txt", text)) == expected


def test_a_transcriber_s_additions_stay_out(tmp_path):
    story = load(
        tmp_path,
        "a.txt",
        "Licence.\n*** START OF THE PROJECT GUTENBERG EBOOK THE\nMILL ***\n\nProduced by Jo.\n\n"
        "[Illustration: Tom\ndied.]\n\nAnn met Tom[1] [Pg 4]there [sic].\n\n"
        "[Footnote 1: A miller.]\n\nEnd of Project Gutenberg's The Mill\n\nDonate.",
    )
    assert paragraphs(story) == ["Ann met Tom there [sic]."]
    assert story.line(story.text.index("Ann")) == 10
    assert {("caption", "[Illustration: Tom died.]"), ("note mark", "[1]")} < set(dropped(story))
