"""What `/drs`, `/lf` and `/readings` show of tense, attitudes and plurals."""

import pytest


@pytest.mark.parametrize(
    ("sentence", "tense", "aspect"),
    [
        ("Ola sang.", "te1 < n", "e1 ⊆ te1"),
        ("Ola had sung.", "te1 < n", "e1 < te1"),
        ("Ola is singing.", "te1 = n", "te1 ⊆ e1"),
        ("Ola will sing.", "n < te1", "e1 ⊆ te1"),
    ],
)
def test_tense_and_aspect_are_relations_of_a_reference_time(talk, sentence, tense, aspect):
    assert f"{tense}  {aspect}" in talk(sentence, "/drs")
    assert f"∃te1 ({tense} ∧ {aspect})" in talk(sentence, "/lf")


@pytest.mark.parametrize(
    ("story", "question", "readings"),
    [
        ("Ola wants to marry a pilot.", "Is there a pilot?", ("wants: de dicto", "wants: de re")),
        (
            "Zorro is Diego. Ola believes that Zorro sings.",
            "Does Ola believe that Diego sings?",
            ("believes: de dicto", "believes: de re"),
        ),
        (
            "Ola and Tom ate six figs.",
            "Did Tom eat six figs?",
            ("ate: collective", "ate: distributive"),
        ),
    ],
)
def test_a_reading_can_be_chosen_saved_and_taken_back(talk, tmp_path, story, question, readings):
    saved = tmp_path / "chosen.json"
    shown = talk(story, question, "/readings", "/choose 2", f"/save {saved}", question)
    assert f"* 1. {readings[0]}\n  2. {readings[1]}" in shown
    assert shown.index("[unknown]") < shown.index("Yes")
    assert "Yes" in talk(f"/open {saved}", question)
    assert "Yes" not in talk(f"/open {saved}", "/readings", "/choose 1", question)
