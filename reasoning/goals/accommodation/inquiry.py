"""The last attempt at a wh-question: what it takes for granted is accommodated."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from reasoning.goals.accommodation.alignment import MOST_STRAIN, UNTOLD, Aligner, is_event, rivals
from reasoning.goals.accommodation.fits import Fit, conclude
from reasoning.goals.inquiry import Goal, Inquiry
from reasoning.logic.formulas import ANY_WORD, Binding, Lit, Term, is_variable
from reasoning.prover.proof import Witness

# With no word to go by, as in "how did she feel?", the rest must fit more closely.
MOST_UNWORDED = 1.0
MOST_ANSWERS, MOST_SENTENCES = 4, 3


class AccommodatingInquiry(Inquiry):
    """Gives the witnesses that fit best, unless different sentences give different answers."""

    def witnesses(
        self, goal: Goal, keys: Sequence[Term], accept: Callable[[Binding], bool] | None = None
    ) -> list[Witness]:
        keys = [key for key in keys if key and is_variable(key)]
        pivot = _pivot(goal, keys[0]) if keys else None
        if pivot is None:
            return []
        sought = keys[0] if keys[0] != pivot.arg("event") else ""
        most = MOST_UNWORDED if pivot.word == ANY_WORD else MOST_STRAIN
        best = rivals(
            [
                (record, fit)
                for record, fit in Aligner(self, goal, sought).matches(pivot, most)
                if set(keys) <= fit.binding.keys() and (accept is None or accept(fit.binding))
            ]
        )
        best.sort(key=lambda match: match[0].event.phrase.start)
        answers = {
            fit.binding[sought] if sought else record.event.word: (record, fit)
            for record, fit in reversed(best)
        }
        sentences = {record.sentence for record, _ in answers.values()}
        order = self.event.mark("ORDER") if self.event else ""
        if len(sentences) > 1:
            meant, why = (
                (max(sentences), "last-told")
                if order == "last"
                else (min(sentences), "first-such-time")
            )
            answers = {
                k: (r, f.granting(0, why)) for k, (r, f) in answers.items() if r.sentence == meant
            }
        if len(sentences) > MOST_SENTENCES or len(answers) > MOST_ANSWERS:
            return []
        if order in ("first", "last") and len(answers) > 1:
            return []
        shown = ((fit, conclude(self, fit, instance(pivot, fit))) for _, fit in answers.values())
        return [Witness(fit.binding, why) for fit, why in shown if why][::-1]


def _pivot(goal: Goal, sought: Term) -> Lit | None:
    """The event of the question in which the answer has a role."""
    events = [p for p in goal.parts if isinstance(p, Lit) and is_event(p) and sought in p.terms()]
    if goal.event in events:
        return goal.event
    return events[-1] if events else None


def instance(asked: Lit, fit: Fit) -> Lit:
    """An event of the question, as it is of the story's own referents."""
    if not fit.granted or asked.word == ANY_WORD:
        return fit.told[0]
    bound = asked.bound(fit.binding)
    args = tuple(arg for arg in bound.args if not is_variable(arg[1]) and arg[1] != UNTOLD)
    return replace(bound, args=args, frame="" if is_variable(bound.frame) else bound.frame)
