"""How many a thing is, where that follows from its number or from a comparison."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import product

from discourse.drs import Amount
from discourse.drs.entities import Cast, Entity
from reasoning.kb.knowledge import Knowledge
from reasoning.logic.formulas import (
    Arith,
    Lit,
    Measure,
    Term,
    eventless,
)
from reasoning.logic.premises import Premise
from reasoning.logic.supports import Support, axiom, default
from understanding.languages.language import Language

# The amounts that one thing has.
SINGLE = ("||1", "|at-least|1")

COUNT = Measure("count")


def closed_count(sizes: Mapping[Term, int]) -> Iterator[Premise]:
    """The size that the story gives each of some things, and the default that `COUNT` is their
    sum, as there are no others."""
    parts = tuple(Measure("size", ref) for ref in sizes)
    for part, size in zip(parts, sizes.values(), strict=True):
        yield Premise(Arith(f"(= {{}} {size})", (part,)))
    closure = Arith(f"(= {{}} (+ 0 0{' {}' * len(parts)}))", (COUNT, *parts))
    yield Premise(closure, (default("all-counted-told"),))


def conversion(language: Language, told: Fraction, unit: str, other: str) -> Iterator[Premise]:
    """The size that the story gives in one unit, and the axiom that gives `COUNT` in another."""
    size, ratio = Measure("size", unit), factor(language, unit, other)
    yield Premise(Arith(f"(= {{}} (/ {told.numerator} {told.denominator}))", (size,)))
    scaled = Arith(f"(= (* {ratio.denominator} {{}}) (* {ratio.numerator} {{}}))", (COUNT, size))
    yield Premise(scaled, (axiom("unit", unit, str(ratio), other),))


def numeral(value: Fraction) -> str:
    """
    >>> numeral(Fraction(5, 2)), numeral(Fraction(1, 3))
    ('2.5', '1/3')
    """
    if value.denominator == 1 or 10**6 % value.denominator:
        return str(value)
    whole, millionths = divmod(int(value * 10**6), 10**6)
    return f"{whole}.{millionths:06}".rstrip("0")


def factor(language: Language, unit: str, other: str) -> Fraction:
    """How many of the other unit make one of this. 0 if it is not fixed, as for days in a month."""
    minutes, uneven = (
        language.table("words")["time"]["minutes"],
        language.words("axioms", "stocks", "uneven"),
    )
    even = {name: size for name, size in minutes.items() if name not in uneven}
    scales = (
        s for s in (even, *language.table("axioms")["units"].values()) if {unit, other} <= s.keys()
    )
    return next((Fraction(scale[unit]) / Fraction(scale[other]) for scale in scales), Fraction(0))


def _relative_size(amount: Amount, other: Amount) -> str:
    """The word of an amount literal, for one that is compared with a known amount."""
    if other.value is None or other.compare or other.bound not in ("", "exactly") or amount.bound:
        return ""
    if amount.value is None:
        return f"|more-than|{other.value}" if amount.compare == "more" else ""
    sizes = {
        "more": other.value + amount.value,
        "less": other.value - amount.value,
        "times": other.value * amount.value,
    }
    return f"||{sizes[amount.compare]}" if sizes.get(amount.compare, 0) > 0 else ""


class Sizes:
    def __init__(self, knowledge: Knowledge, cast: Cast) -> None:
        self._knowledge, self._cast = knowledge, cast

    def __call__(self, literal: Lit) -> Iterator[Premise]:
        if literal.kind == "amount":
            yield from self._sized(literal)

    def _sized(self, literal: Lit) -> Iterator[Premise]:
        """A single thing is one, and "more than Ann did" is fixed by how many Ann did."""
        entity = self._cast.get(literal.arg("is"))
        if entity is None:
            return
        amount = self._knowledge.amounts.get(entity.ref)
        if amount is None and entity.number == "sg" and literal.word in SINGLE:
            yield Premise(literal)
        if amount is None or not amount.than:
            return
        standards = dict(self._standards(entity, amount.than))
        for other, supports in standards.items() if len(standards) == 1 else ():
            if word := _relative_size(amount, other):
                whole = default("whole-amount", other.origin.sentence)
                yield Premise(
                    Lit("amount", word, (("is", entity.ref),), loose=True), (*supports, whole)
                )

    def _standards(
        self, entity: Entity, rival: Term
    ) -> Iterator[tuple[Amount, tuple[Support, ...]]]:
        """The amounts of the same kind of thing, in the same event but for its subject."""
        facts = self._knowledge.facts
        pairs = product(facts.about("verb", entity.ref), facts.about("verb", rival))
        for (ours, told), (theirs, also) in pairs:
            other = self._cast.get(theirs.arg("theme"))
            amount = self._knowledge.amounts.get(theirs.arg("theme"))
            if (
                other is None
                or amount is None
                or (other.nouns, other.modifiers) != (entity.nouns, entity.modifiers)
            ):
                continue
            swapped = ours.bound({ours.arg("agent"): rival, entity.ref: other.ref})
            if eventless(swapped) == eventless(theirs) and not any(
                one.frame or one.mode or one.unfinished for one in (ours, theirs)
            ):
                yield amount, told.supports + also.supports
