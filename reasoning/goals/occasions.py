"""Which of the story's times a question means."""

from __future__ import annotations

from dataclasses import dataclass, replace

from discourse import drs
from discourse.drs import Event, Link, Ref
from reasoning.goals.inquiry import Goal, Inquiry
from reasoning.goals.rewording import RewordedInquiry
from reasoning.logic.derivations import Derivation
from reasoning.logic.formulas import Lit, is_variable, literals, source_ref
from reasoning.logic.supports import Support
from reasoning.temporal.lines import PAST, PRESENT
from reasoning.temporal.phrases import Phrases
from reasoning.temporal.timeline import TIME_ROLES
from reasoning.temporal.times import NO_TIME_UNTOLD, Time


@dataclass(frozen=True, slots=True)
class Occasion:
    """A time, with the proof that the question's words are of it, and the event or thing `told`."""

    time: Time
    shown: Derivation | None = None
    told: Ref = ""
    defaults: tuple[Support, ...] = ()

    def grounding(self, derivation: Derivation) -> Derivation:
        """An event that is told in some other sentence is only taken to be on the same day."""
        own = self.shown.sentences if self.shown else []
        untold = [NO_TIME_UNTOLD] * bool(own and not set(own) & set(derivation.sentences))
        return (derivation + self.shown).assuming(*self.defaults, *untold)


class Occasions:
    def __init__(self, inquiry: Inquiry) -> None:
        self._inquiry, self._times = inquiry, inquiry.world.timeline.times
        self._conditions = list(drs.walk(inquiry.query.box.conditions))
        self.reader = Phrases(inquiry.knowledge, inquiry.query.cast, self._conditions)

    def links(self, event: Event) -> list[Link]:
        """The phrases and clauses of time that the question gives an event."""
        related = (
            c for c in self._conditions if isinstance(c, drs.Relation) and c.ref == event.ref
        )
        every = (*event.links, *(Link(c.name, c.other, c.origin) for c in related))
        return [link for link in every if link.role.startswith(TIME_ROLES)]

    def now(self) -> Occasion | None:
        """Where the story has got to: its present, if it has one."""
        lines = self._times.lines.ends
        time = lines.get(PRESENT) if self._inquiry.query.tense != PAST else lines.get(PAST)
        time = time or next(iter(lines.values()), None)
        return Occasion(time) if time else None

    def of(self, ref: Ref) -> Occasion | None:
        """The one time of an event or an occasion of the question."""
        if ref in self._times.of:
            return Occasion(self._times.of[ref], told=ref)
        inquiry = self._inquiry
        for way in (inquiry, RewordedInquiry(inquiry.world, inquiry.query)):
            goal = way.goal(kept=[ref], finished=True)
            term = goal.term(ref)
            witnesses = way.witnesses(_about(goal, term), [term]) if is_variable(term) else []
            told = [(source_ref(w.binding[term]), w.derivation) for w in witnesses]
            found = [Occasion(self._times.of[r], why, r) for r, why in told if r in self._times.of]
            if found:
                return found[0] if len({one.time for one in found}) == 1 else None
        return None


def _about(goal: Goal, term: str) -> Goal:
    """The parts that are about one event or thing, and no phrase of its time."""

    def untimed(part: Lit) -> Lit:
        return replace(part, args=tuple(a for a in part.args if not a[0].startswith(TIME_ROLES)))

    own = [untimed(p) for p in goal.parts if isinstance(p, Lit) and p.arg("event") == term]
    rest = [p for p in goal.parts if not (isinstance(p, Lit) and p.arg("event") == term)]
    reached, kept = {term, *(t for part in own for t in part.terms() if is_variable(t))}, []
    for _ in rest:
        for part in rest:
            told = [literal for literal, _ in literals(part)]
            terms = {t for literal in told for t in literal.terms() if is_variable(t)}
            describes = all(literal.loose or literal.kind in ("noun", "amount") for literal in told)
            if describes and part not in kept and terms & reached:
                kept.append(part)
                reached |= terms
    return replace(goal, parts=(*own, *kept), main=0 if own else None)
