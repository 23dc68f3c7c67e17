"""Questions that take for granted what the story denies."""

from __future__ import annotations

from discourse.context import Focus
from reasoning.goals.inquiry import Inquiry
from reasoning.kb.index import compatible
from reasoning.logic.supports import default
from reasoning.logic.verdicts import Status, Verdict, established
from reasoning.prover.solver import BudgetSpent
from reasoning.questions.constituent import no_one


def false_presupposition(inquiry: Inquiry, focus: Focus) -> Verdict | None:
    """ "Why did Tom leave?" when the story says that he did not."""
    if (
        inquiry.event is None
        or inquiry.is_negative()
        or focus.kind not in ("reason", "time", "place", "manner", "entity")
    ):
        return None
    goal, knowledge = inquiry.goal(finished=True), inquiry.knowledge
    tests = knowledge.consumers.entailed_by(goal.event) if goal.event else ()
    if not any(
        goal.event and compatible(inquiry.language, goal.event, tested, knowledge.members)
        for tested, _ in tests
    ):
        return None
    try:
        denial = inquiry.refute(goal.formula())
    except BudgetSpent:
        return None
    if denial is None:
        return None
    if focus.kind != "entity":
        return Verdict(
            Status.UNKNOWN,
            supports=denial.supports,
            note="denied-presupposition",
        )
    if narrated := [n for n in denial.sentences if knowledge.tenses.get(n) == "past"]:
        denial = denial.assuming(default("denial-lasts", narrated[-1]))
    return established(denial, values=(no_one(inquiry.language, focus.word),))
