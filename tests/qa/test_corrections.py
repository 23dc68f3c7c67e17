import pytest

from tests.qa.storage.test_saving import FIXTURES

TWO = "Mrs Ada Lund kept the mill. Ivo sang. Miss Wren sold a goat. Later Miss Wren left."


def test_same_joins_two_characters_from_the_start(talk):
    out = talk(TWO, "/same Mrs Lund = Miss Wren", "Did Miss Wren keep the mill?", "Who left?")
    assert "kept the mill. [proved]" in out
    assert "Mrs. Ada Lund left. [proved]" in out


def test_same_holds_for_what_is_told_later(talk):
    out = talk(TWO, "/same Ada = Wren", "Miss Wren laughed.", "Who laughed?")
    assert "Mrs. Ada Lund laughed. [proved]" in out


def test_same_can_be_undone(talk):
    out = talk(TWO, "/same Ada = Wren", "/undo", "Did Miss Wren keep the mill?")
    assert "[unknown]" in out


def test_same_is_saved(talk, tmp_path):
    talk(TWO, "/same Ada = Wren", f"/save {tmp_path / 'a.json'}")
    assert "Mrs. Ada Lund left. [proved]" in talk(f"/open {tmp_path / 'a.json'}", "Who left?")


def test_a_version_4_file_keeps_its_merge(talk):
    assert "Ada Lund danced." in talk(f"/open {FIXTURES / 'session-v4.json'}", "Who danced?")


def test_a_description_can_be_the_same_as_a_name(talk):
    story = "A beggar stole a loaf. Ada wept. Hugo bought a horse."
    assert "Hugo stole a loaf." in talk(story, "/same the beggar = Hugo", "Who stole a loaf?")


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("/same Ada", "usage: /same A = B"),
        ("/same Ada = Mrs Lund", "the same already"),
        ("/same Ada = Zed", "the story has no 'Zed'"),
    ],
)
def test_a_bad_same_is_refused(talk, command, cause):
    assert cause in talk(TWO, command)


@pytest.mark.parametrize("name", ["Mrs Lund", "Mrs. Lund", "Ada", "missus lund", "Mrs Ada Lund"])
def test_refer_takes_any_name_of_a_character(talk, name):
    story = "Mrs Lund sang. Edith met Mrs Ada Lund. She bought a hat."
    out = talk(story, f"/refer 3 she = {name}", "Who bought a hat?")
    assert "Mrs. Ada Lund bought a hat. [proved]" in out


def test_refer_carries_on_down_the_chain(talk):
    story = "Edith met Flora. She bought a hat. She paid the clerk. Then she went home."
    assert "Flora went home." in talk(story, "/refer 2 she = Flora", "Who went home?")


def test_a_corrected_name_keeps_its_bearer(talk):
    story = "Edith sang. Wren danced. Ivo slept. Wren bowed."
    assert "Edith bowed." in talk(story, "/refer 2 Wren = Edith", "Who bowed?")
