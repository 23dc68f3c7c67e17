from pathlib import Path

import pytest

from qa.scripting import junit, scripts
from stories.loader import EXAMPLES, bundled

PATHS = [
    *sorted((Path(__file__).parent / "dialogues").glob("*.dialogue")),
    *sorted(EXAMPLES.glob("*.dialogue")),
]
CASES = [(path, dialogue) for path in PATHS for dialogue in scripts.read_script(path)]


@pytest.mark.parametrize(
    ("path", "dialogue"), CASES, ids=[f"{p.stem}: {d.title}" for p, d in CASES]
)
def test_dialogue(path, dialogue):
    outcomes = list(scripts.run_script(path, [dialogue]))
    assert outcomes
    assert [junit.describe(outcome) for outcome in outcomes if not outcome.passed] == []


UNMET = Path(__file__).parent / "fixtures" / "unmet_traps.dialogue"


@pytest.mark.parametrize("dialogue", scripts.read_script(UNMET), ids=lambda one: one.title)
def test_a_trap_that_still_catches_us_is_not_proved_and_names_its_assumption(dialogue):
    (outcome,) = scripts.run_script(UNMET, [dialogue])
    assert not outcome.passed, "it is mended: move it to traps.dialogue"
    assert outcome.answer.status in ("presumed", "guessed")
    assert outcome.answer.assumptions


def test_each_bundled_story_is_long_enough_and_has_a_script():
    assert len(bundled()) == 5
    for path in bundled().values():
        assert len(path.read_text().split()) >= 300
        assert path.with_suffix(".dialogue").exists()


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_every_scripted_question_checks_its_status(path):
    steps = [step for dialogue in scripts.read_script(path) for step in dialogue.steps]
    assert [step.text for step in steps if step.kind == "ask" and not step.statuses] == []
