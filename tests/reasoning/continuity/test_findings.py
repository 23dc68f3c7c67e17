"""What a finding says, and what must never be one."""

import pytest

from qa import Session
from qa.dialogue.continuity import check
from qa.session import workspace_of
from reasoning.prover.solver import Solver
from tests.reasoning.continuity.test_kinds import found_in

DRAFT = """CHAPTER I

Tom gave his knife to Ann.

CHAPTER II

Tom cut the rope with his knife. Tom used his knife again.
"""


def test_a_repeated_slip_is_one_finding_with_its_places_and_rules(tmp_path):
    (tmp_path / "draft.txt").write_text(DRAFT)
    session = Session(proposer="none")
    session.load(tmp_path / "draft.txt")
    [finding] = (found.as_json() for found in check(workspace_of(session).narrative).findings)
    assert finding["reason"].startswith("Tom's knife is sold or given away and then used")
    assert [(p["chapter"], p["line"]) for p in finding["passages"]] == [(1, 3), (2, 7)]
    assert set(finding["rules"]) == {
        "Tom's knife did not come back, and was not replaced",
        "events happen in the order told",
        "one uses only what one has",
    }


def test_nothing_is_reported_that_z3_does_not_refute(monkeypatch):
    text = "Ann had blue eyes. Ann was ten. Ann had brown eyes. Ann was six."
    assert len(found_in(text)) == 2
    monkeypatch.setattr(Solver, "refute", lambda self, assumed: None)
    assert found_in(text) == []


def test_a_finding_that_rests_on_speech_says_so():
    [finding] = found_in('Ann was ten. "I am twelve," said Ann.')
    assert "what is said in sentence 2 is true" in finding.rules


@pytest.mark.parametrize(
    "text",
    [
        "",
        "Tom had blue eyes. Tom met Sam. Sam rubbed his brown eyes.",
        "Tom had blue eyes. Tom looked at the dog with brown eyes.",
        "Mr. Lee had blue eyes. Mrs. Lee had brown eyes.",
        "Ann Lee had blue eyes. Ann Moss had brown eyes.",
        "Everyone thought that Tom was dead. Tom walked in.",
        '"Tom is dead?" asked Sam. Tom walked in.',
        "Tom had grey eyes. Tom shut his black-lashed eyes.",
        "Tom buried himself in his books. Tom waved.",
        "Tom nearly died. Tom ran home.",
        "The king died. His son became king. The king rode to war.",
        "Tom gave his coat to the maid. Tom put on his coat.",
        "Ann was six. She grew into a fine young woman. Ann was twenty.",
        "Tom had a dog called Rex. Tom had a dog called Pip.",
        "Tom had two sons. Tom's one son stayed.",
        "Tom sold his horse. He got a grey mare. Tom rode his horse.",
        "Tom had two legs. Tom had one leg in the water.",
        "Tom wrote @7 and #2 and {0}. Tom's #3 sisters met @9's 99999999999999999999 dogs.",
    ],
)
def test_no_false_alarm(text):
    assert found_in(text) == []
