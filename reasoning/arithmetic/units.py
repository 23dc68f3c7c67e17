"""Restates a story's amounts in the unit that a question asks for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from reasoning.arithmetic.amounts import Tally
from reasoning.logic.supports import Support, axiom
from reasoning.theories.amounts import factor
from understanding.languages.language import Language


def convert(language: Language, told: Sequence[Tally], asked: Tally) -> list[Support]:
    """Change each amount in another unit of the same scale, and give the axioms used."""
    unit = asked.kind.nouns[0] if asked.kind.nouns else ""
    rates = (noun for tally in (asked, *told) if tally.per for noun in tally.per.nouns)
    if any(factor(language, noun, unit) for noun in rates):
        return []  # the story relates the units itself: "ten minutes a day"
    used = []
    for tally in told:
        own = tally.kind.nouns[0] if tally.kind.nouns else ""
        if (
            own != unit
            and (size := factor(language, own, unit))
            and tally.value
            and not tally.compare
        ):
            tally.value *= size
            tally.kind = replace(tally.kind, nouns=(unit, *tally.kind.nouns[1:]))
            used.append(axiom("unit", own, str(size), unit))
    return used
