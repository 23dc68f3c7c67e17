from tests.english import ENGLISH
from understanding.lexicon.verbs import classified, verb_classes
from understanding.lfg.grammar import grammar_of
from understanding.valency.frames import base_frame, surface_frames
from understanding.valency.uses import verb_uses


def test_frames_inherit_and_merge_their_cases():
    goal = next(case for case in base_frame(ENGLISH, "arrival").cases if case.label == "goal")
    assert {"PP:to", "PP:in", "PP:at"} <= goal.forms


def test_transformations_keep_their_order_and_exclusions():
    applied = {frame.applied for frame in surface_frames(ENGLISH, "transfer", ("inchoative",))}
    assert ("dative", "passive", "agentless", "infinitive") in applied
    assert not any(
        {"inchoative", "passive"} <= set(names) or names[:1] == ("agentless",) for names in applied
    )


def test_the_data_files_are_complete():
    assert len(classified(ENGLISH)) >= 500
    assert all(verb_uses(ENGLISH, "x", (name,)) for name in verb_classes(ENGLISH))
    assert "WHQ" in grammar_of(ENGLISH).rules
