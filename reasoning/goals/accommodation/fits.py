"""How a question lies against what is told: the facts used, and the defaults for the rest."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from reasoning.goals.inquiry import Inquiry
from reasoning.kb.knowledge import Knowledge, Record
from reasoning.logic.derivations import Derivation
from reasoning.logic.formulas import All, Binding, Lit, implies
from reasoning.logic.supports import Detail, Premise, Support, default

# The doubt of what a reader supplies. It is above any other, so these defaults give way first.
SUPPLIED = 5


def supplied(name: str, *terms: Detail) -> Support:
    """A default that is worded in `narrative.toml`."""
    return default(name, *terms, doubt=SUPPLIED)


@dataclass(frozen=True, slots=True)
class Fit:
    """`told` are facts of the story, and `granted` the defaults that lead from them to the
    question. `strain` only ranks fits, and says when one is too far-fetched to try."""

    binding: Binding = field(default_factory=dict)
    told: tuple[Lit, ...] = ()
    granted: tuple[Support, ...] = ()
    strain: float = 0

    def binds(self, term: str, value: str) -> Fit:
        return Fit({**self.binding, term: value}, self.told, self.granted, self.strain)

    def using(self, *facts: Lit) -> Fit:
        return Fit(self.binding, (*self.told, *facts), self.granted, self.strain)

    def granting(self, strain: float, name: str = "", *terms: Detail) -> Fit:
        more = (supplied(name, *terms),) if name else ()
        return Fit(self.binding, self.told, (*self.granted, *more), self.strain + strain)


def easiest(fits: Iterable[Fit | None]) -> Fit | None:
    return min(filter(None, fits), key=lambda fit: fit.strain, default=None)


def conclude(inquiry: Inquiry, fit: Fit, claim: Lit) -> Derivation | None:
    """z3 proves the facts, and from them the claim by the defaults, unless the story denies it."""
    bridge = Premise(implies(All(fit.told), claim), tuple(dict.fromkeys(fit.granted)))
    contradiction = inquiry.contradiction
    shown = inquiry.derive(All((*fit.told, claim)), [bridge] if fit.granted else [])
    inquiry.contradiction = contradiction
    return shown.assuming(*fit.granted) if shown else None


def facts_of(knowledge: Knowledge, record: Record) -> list[Lit]:
    """The literals of an event in its own word, those that hold outright first."""
    event = record.event
    filed = (fact for fact, _ in knowledge.facts.about(event.kind, event.ref))
    own = [f for f in filed if f.arg("event") == event.ref and f.word == event.word]
    return sorted(own, key=lambda fact: bool(fact.frame))
