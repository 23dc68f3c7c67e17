"""What the check finds, and z3's verdict on a pair of claims."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from reasoning.attributes.attribute import Attribute
from reasoning.logic.formulas import All, Formula, Lit, Neg, lit
from reasoning.logic.premises import Premise
from reasoning.logic.supports import Support
from reasoning.prover.proof import Decision
from reasoning.prover.solver import BudgetSpent
from reasoning.world import World

# How many tellings of one value a finding quotes.
MOST_QUOTED = 3


@dataclass(frozen=True, slots=True)
class Contradiction:
    """Sentences that cannot all be true, one of which z3 refuted from the rest.

    `reason` says what is wrong. `supports` are the rules, defaults and doubts in its unsat core.
    """

    kind: str
    sentences: tuple[int, ...]
    reason: Support
    supports: tuple[Support, ...]

    @property
    def is_query(self) -> bool:
        """Whether it rests on a doubt about who or what is meant, or on a model's word."""
        return any(s.kind == "default" and not s.doubt for s in self.supports)


def contradiction(
    kind: str,
    reason: Support,
    decision: Decision | None,
    claimed: Sequence[Support],
    also: Iterable[int] = (),
) -> Contradiction | None:
    """What a claim with these supports comes to, if z3 has refuted it from the story."""
    if decision is None or decision.truth or not decision.derivation.sentences:
        return None
    used = dict.fromkeys((*decision.derivation.supports, *claimed))
    sentences = {support.sentence for support in used if support.kind == "sentence"}.union(also)
    rules = tuple(support for support in used if support.kind != "sentence")
    return Contradiction(kind, tuple(sorted(sentences)), reason, rules)


def refutation(world: World, premises: Iterable[Premise], claim: Formula) -> Decision | None:
    try:
        return world.bare_proof(premises).decide(claim)
    except BudgetSpent:
        return None


def quoted(*tellings: Sequence[Attribute]) -> list[int]:
    """The sentences of the first and the last few times that each value is told."""
    return [one.sentence for told in tellings for one in (*told[:1], *told[1 - MOST_QUOTED :])]


def atom(name: str, *terms: str) -> Lit:
    return lit("continuity", name, {str(at): f"'{term}" for at, term in enumerate(terms)})


def never_both(one: Formula, other: Formula) -> Formula:
    return Neg(All((one, other)))
