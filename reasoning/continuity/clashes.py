"""A pair of facts that may clash, and z3's verdict on it."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from typing import TypeVar

from reasoning.continuity.facts import Fact
from reasoning.kb.knowledge import Knowledge
from reasoning.logic.formulas import All, Arith, Formula, Lit, Measure, Neg, lit
from reasoning.logic.premises import Premise
from reasoning.logic.supports import Support
from reasoning.prover.grounding import Slice
from reasoning.prover.proof import Proof
from reasoning.prover.solver import BudgetSpent
from reasoning.world import World

# How many different earlier claims about one matter a new one is compared with.
MOST_RIVALS = 8

Told = TypeVar("Told")


@dataclass(frozen=True, slots=True)
class Claim:
    """What a fact says, as a formula."""

    fact: Fact
    formula: Formula

    @property
    def sentence(self) -> int:
        return self.fact.sentence


@dataclass(frozen=True, slots=True)
class Clash:
    """Two claims and the rules that may set them at odds.

    `reason` says what would be wrong. Of the clashes over one `matter`, only the first is reported.
    """

    kind: str
    matter: Hashable
    first: Claim
    second: Claim
    rules: tuple[Premise, ...]
    reason: Support


@dataclass(frozen=True, slots=True)
class Contradiction:
    """Sentences that cannot all be true, the last of which z3 refuted from the rest.

    `supports` are the rules and the defaults in its unsat core.
    """

    kind: str
    sentences: tuple[int, ...]
    reason: Support
    supports: tuple[Support, ...]


def refuted(world: World, clash: Clash) -> Contradiction | None:
    """z3 is shown the two claims and the rules, and nothing else of the story."""
    nothing = Knowledge(world.concepts, lambda literal, cast: ())
    given = (Premise(clash.first.formula, clash.first.fact.supports), *clash.rules)
    proof = Proof(nothing, Slice(nothing, lambda literal: ()), world.solver, given)
    try:
        decision = proof.decide(clash.second.formula)
    except BudgetSpent:
        return None
    if decision is None or decision.truth or not decision.derivation.sentences:
        return None
    trust = (support for support in clash.second.fact.supports if support.kind == "default")
    sentences = tuple(sorted({clash.first.sentence, clash.second.sentence}))
    used = (s for s in decision.derivation.assuming(*trust).supports if s.kind != "sentence")
    return Contradiction(clash.kind, sentences, clash.reason, tuple(used))


def pairs(
    told: Iterable[tuple[Hashable, Told]], value: Callable[[Told], Hashable]
) -> Iterator[tuple[Told, Told]]:
    """Each claim after the latest one of each other value that is filed under the same key."""
    earlier: dict[Hashable, dict[Hashable, Told]] = {}
    for key, claim in told:
        known = earlier.setdefault(key, {})
        known.pop(value(claim), None)
        yield from ((other, claim) for other in list(known.values())[-MOST_RIVALS:])
        known[value(claim)] = claim


def atom(name: str, *terms: str) -> Lit:
    return lit("continuity", name, {str(at): f"'{term}" for at, term in enumerate(terms)})


def never_both(one: Formula, other: Formula) -> Formula:
    return Neg(All((one, other)))


def within(measure: Measure, least: int, most: int | None) -> Formula:
    above = Arith(f"(>= {{}} {least})", (measure,))
    return above if most is None else All((above, Arith(f"(<= {{}} {most})", (measure,))))
