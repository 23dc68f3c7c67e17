import json
from pathlib import Path

import pytest

from tests.qa.cli.test_repl import (
    TWO_WOMEN,
)

FIXTURES = Path(__file__).parents[2] / "fixtures"


def test_saved_work_opens_with_its_corrections(talk, tmp_path):
    saved = tmp_path / "work.json"
    talk(TWO_WOMEN, "/refer 2 she = Flora", f"/save {saved}")
    assert "Flora wore a cloak." in talk(f"/open {saved}", "Who wore a cloak?")


def test_a_version_1_file_still_opens(talk):
    out = talk(
        f"/open {FIXTURES / 'session-v1.json'}",
        "Who wore a cloak?",
        "Is there a dragon that every knight fought?",
    )
    assert "Flora wore a cloak." in out
    assert "Yes. [proved]" in out


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"format": "storyproof-session", "version": 1, "texts": [{"te', "damaged"),
        (json.dumps({"format": "storyproof-session", "version": 2}), "newer"),
        (
            json.dumps({"format": "storyproof-session", "version": 1, "texts": [3]}),
            "damaged: texts.0",
        ),
    ],
)
def test_a_bad_saved_file_is_refused_and_the_story_is_untouched(talk, tmp_path, content, cause):
    (tmp_path / "bad.json").write_text(content)
    out = talk(TWO_WOMEN, f"/open {tmp_path / 'bad.json'}", "Who met Flora?")
    assert cause in out
    assert "Edith met Flora. [proved]" in out


def test_saving_does_not_overwrite_a_story(talk, tmp_path):
    (tmp_path / "tale.txt").write_text("Mine.")
    assert "is not a saved session" in talk(TWO_WOMEN, f"/save {tmp_path / 'tale.txt'}")
    assert (tmp_path / "tale.txt").read_text() == "Mine."


def test_an_empty_story_does_not_replace_saved_work(talk, tmp_path):
    saved = tmp_path / "work.json"
    talk(TWO_WOMEN, f"/save {saved}")
    assert "no story yet" in talk(f"/save {saved}")
    assert "Edith" in saved.read_text()


def test_a_correction_that_an_edit_has_displaced_is_reported(talk, tmp_path):
    saved = tmp_path / "work.json"
    talk(TWO_WOMEN, "/refer 2 she = Flora", f"/save {saved}")
    assert "no longer fits" not in talk(f"/open {saved}")
    saved.write_text(saved.read_text().replace("met", "visited"))
    assert "no longer fits 1 of its corrections" in talk(f"/open {saved}")
