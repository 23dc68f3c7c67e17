import pytest

from stories.errors import UnreadableFile
from tests.stories.building import at, chapters, dropped, load, page, paragraphs, pdf

PAGES = [
    ["Nora woke early and went down to the quay.", "There she handed the parcel over to"],
    ["Ivan, who thanked her and took it away.", "At the market he stopped, and bought"],
    ["plums. He carried them up to the loft.", "The loft was dark, so he had to light a"],
    ["lamp. Then he slept until it was morning.", "Nobody came up to the loft that night."],
]
FURNITURE = {
    "alternating": lambda n: at(714, f"THE QUAY {n}" if n % 2 else f"{n} JO HART"),
    "two lines": lambda n: at(728, "The Quay") + at(714, n + 40),
    "head and foot": lambda n: at(760, "A tale of the quay") + at(40, f"- {n} -", x=290),
    "of a total": lambda n: at(40, f"Page {n} of 4"),
    "sentence": lambda n: at(40, "All rights are reserved.", size=8),
    "roman": lambda n: at(40, ["i", "ii", "iii", "iv"][n - 1]),
    "not on the first page": lambda n: at(760, f"Hart / Quay / {n}", x=400) * (n > 1),
    "in both corners": lambda n: at(760, "Jo Hart") + at(760, n, x=500),
    "tagged": lambda n: f"/Artifact BMC {at(714, 'abcd'[n - 1] + ' draft')} EMC ",
}


@pytest.mark.parametrize("count", [2, 4])
@pytest.mark.parametrize("style", FURNITURE)
def test_furniture_is_dropped_and_sentences_cross_pages(tmp_path, style, count):
    pages = [page(*lines) + FURNITURE[style](n) for n, lines in enumerate(PAGES[:count], 1)]
    story = load(tmp_path, "a.pdf", pdf(*pages))
    assert story.text.split() == " ".join(" ".join(lines) for lines in PAGES[:count]).split()
    assert all(text.endswith(".") for text in paragraphs(story)[:-1])
    assert [story.page(story.text.index(word)) for word in ("over", "Ivan")] == [1, 2]
    assert story.dropped[-1].page == count


@pytest.mark.parametrize(
    "pages",
    [
        [["Ann was born in the town of Leeds in", "1984."]],
        [["Ann went to the market and bought", "12"], ["apples. Then she went home again."]],
        [["Ann went to the market and bought"], ["2", "apples. Then she went home again."]],
        [["Ann found 1 shell."], ["Ann found 2 shells."], ["Ann found 3 shells."]],
        [["Ann knocked.", "Nobody came."], ["Tom knocked.", "Nobody came."]],
    ],
)
def test_the_story_s_own_words_at_an_edge_are_kept(tmp_path, pages):
    story = load(tmp_path, "a.pdf", pdf(*(page(*lines) for lines in pages)))
    assert story.text.split() == " ".join(line for lines in pages for line in lines).split()


def test_a_real_number_above_the_page_number_is_kept(tmp_path):
    first = page("Ann went to the market and bought", "12") + at(40, 1)
    story = load(tmp_path, "a.pdf", pdf(first, page("apples.") + at(40, 2)))
    assert paragraphs(story) == ["Ann went to the market and bought 12 apples."]


CAPITAL = at(686, "H", size=32)
BESIDE = at(700, "arold lost a glove on the", x=97) + at(686, "bridge by the old mill and", x=97)


@pytest.mark.parametrize(
    "drawn", [CAPITAL + BESIDE + "{}", BESIDE + CAPITAL + "{}", BESIDE + "{}" + CAPITAL]
)
def test_a_drop_cap_joins_its_word_whenever_it_is_drawn(tmp_path, drawn):
    story = load(tmp_path, "a.pdf", pdf(drawn.format(at(672, "went home."))))
    assert paragraphs(story) == ["Harold lost a glove on the bridge by the old mill and went home."]


def test_a_drop_cap_is_not_given_to_the_heading_above_it(tmp_path):
    file = pdf(at(712, "Rain", x=130, size=16) + BESIDE + at(686, "H", size=40) + at(672, "left."))
    assert load(tmp_path, "a.pdf", file).text.split()[0] == "Harold"


def test_a_page_with_a_picture_keeps_its_text_and_one_with_none_is_listed(tmp_path):
    picture = "q 99 0 0 99 72 400 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI Q\n"
    story = load(tmp_path, "a.pdf", pdf(picture + page("Ann ran."), picture, page("Tom hid.")))
    assert story.text.split() == ["Ann", "ran.", "Tom", "hid."]
    assert [(piece.kind, piece.page) for piece in story.dropped] == [("not read", 2)]
    assert story.page(story.text.index("Tom")) == 3


def test_notes_superscripts_and_broken_words(tmp_path):
    def raised(text):
        return f"/F 7 Tf 4 Ts ({text}) Tj /F 11 Tf 0 Ts "

    line = (
        f"BT /F 11 Tf 72 700 Td (Ann met Tom in 1984) Tj {raised(1)}( on the 3) Tj {raised('rd')}"
    )
    first = f"{line}( at the har-) Tj ET {at(686, 'bour and sold him twenty-')}"
    story = load(tmp_path, "a.pdf", pdf(first + at(60, "1 A miller.", size=8), page("five eggs.")))
    assert paragraphs(story) == [
        "Ann met Tom in 1984 on the 3rd at the harbour and sold him twenty-five eggs."
    ]
    assert sorted(dropped(story)) == [("note", "1 A miller."), ("note mark", "1")]


def test_a_sentence_crosses_columns_past_a_footnote(tmp_path):
    left = [
        "Ann went down to the old mill",
        "by the river and there she",
        "met a man who was called",
    ]
    right = [
        "Tom. He sold her some eggs",
        "and a loaf, and then she",
        "went home by the long road",
        "again.",
    ]
    second = "".join(at(700 - 14 * n, line, x=320) for n, line in enumerate(right))
    story = load(tmp_path, "a.pdf", pdf(page(*left) + at(660, "1 A miller.", size=8) + second))
    assert paragraphs(story) == [" ".join(left + right)]


@pytest.mark.parametrize(("heading", "size"), [("Chapter {}", 11), ("{}", 20), ("Day {}", 20)])
def test_a_heading_on_each_page_is_no_running_head(tmp_path, heading, size):
    pages = [
        at(740, heading.format(n), size=size) + page(f"{name} ran far away from home.")
        for n, name in enumerate(["Ann", "Tom", "Bo"], 1)
    ]
    found = chapters(load(tmp_path, "a.pdf", pdf(*pages)))
    assert [(number, word) for number, _, word in found] == [(1, "Ann"), (2, "Tom"), (3, "Bo")]


def test_an_indent_opens_a_paragraph_and_a_full_stop_at_a_line_end_does_not(tmp_path):
    lines = at(700, "“Tom stole the key last night.", x=90) + at(
        686, "He hid it well,” said Ann Lee now."
    )
    story = load(tmp_path, "a.pdf", pdf(lines + at(672, "Bo sat down on the wall.", x=90)))
    assert [text.split()[0] for text in paragraphs(story)] == ["“Tom", "Bo"]


@pytest.mark.parametrize("algorithm", ["RC4-128", "AES-128", "AES-256"])
def test_encryption(tmp_path, algorithm):
    def locked(password):
        return pdf(page("Ann ran."), password=password, algorithm=algorithm)

    assert load(tmp_path, "a.pdf", locked("")).text == "Ann ran."
    with pytest.raises(UnreadableFile, match="needs a password"):
        load(tmp_path, "a.pdf", locked("secret"))
