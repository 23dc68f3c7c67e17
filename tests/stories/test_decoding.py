import random

import pytest

from qa import Session, StoryproofError
from stories.decoding import decode
from stories.errors import UnreadableFile
from stories.loader import load_story
from tests.stories.building import load

TEXT = "Zoé said, “It is Mr. Hale’s.” "


def test_one_windows_letter_in_a_utf8_file_spoils_no_other(tmp_path):
    (tmp_path / "story.txt").write_bytes(TEXT.encode() + "Noël ran.".encode("cp1252"))
    assert load_story(tmp_path / "story.txt").text == TEXT + "Noël ran."


@pytest.mark.parametrize(
    ("name", "encoding"), [("Даша", "cp1251"), ("小明", "gbk"), ("サクラ", "cp932")]
)
def test_the_code_page_of_another_script_is_refused_with_its_line(tmp_path, name, encoding):
    (tmp_path / "story.txt").write_bytes(f"Ann sang.\nShe met {name}.".encode(encoding))
    with pytest.raises(StoryproofError, match=r"line 2.*save it as UTF-8"):
        Session().load(tmp_path / "story.txt")


def test_western_punctuation_is_not_taken_for_another_script(tmp_path):
    text = "«¿Él?» said Conceição, “née Müßig…” ···· ×××× It was créée."
    (tmp_path / "story.txt").write_bytes(text.encode("cp1252"))
    assert load_story(tmp_path / "story.txt").text == text


@pytest.mark.parametrize(
    ("text", "encoding", "named"),
    [
        ("René went to the café.", "mac_roman", "Mac Roman"),
        ("“It’s late,” said Ann.", "mac_roman", "Mac Roman"),
        ("Ann didn’t go.", "mac_roman", "Mac Roman"),
        ("Ann ran—and hid.", "mac_roman", "Mac Roman"),
        ("Zoë met Jürgen.", "mac_roman", "Mac Roman"),
        ("René went to the café.", "cp850", "DOS 850"),
        ("Jürgen met Chloé.", "cp437", "DOS 850"),
        ("Łukasz met Michał in Łódź.", "cp1250", "Windows-1250"),
        ("Paweł met Staś in Łódź.", "iso8859_2", "ISO 8859-2"),
        ("Émile paid £5, or €6, for ½ a pie at 20°C—naïve.", "cp1252", None),
        ("Šimon met Åsa and Søren in SÃO PAULO.", "cp1252", None),
        ("It was Ann´s.", "latin-1", None),
    ],
)
def test_a_code_page_is_told_by_the_sense_it_makes(tmp_path, text, encoding, named):
    story = load(tmp_path, "a.txt", text.encode(encoding))
    assert (story.text, story.code_page) == (text, named)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-le", "utf-32-be", "cp1252"])
@pytest.mark.parametrize("padding", [b"", b"\0", b"\0" * 5001, b"\x1a", b"\x1a" * 100])
def test_padding_is_not_text(encoding, padding):
    assert decode(TEXT.encode(encoding) + padding) == TEXT


def test_a_stray_nul_is_passed_over():
    assert decode(b"Ann r\0an.") == "Ann ran."
    assert decode(b"Ann ran to the mill by the river.\0Tom hid\0.").endswith("river. Tom hid.")


def test_noise_is_binary():
    with pytest.raises(UnreadableFile, match="binary"):
        decode(random.Random(1).randbytes(2000))
