"""Restates a story's amounts in the unit that a question asks for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from reasoning.arithmetic.amounts import Tally
from reasoning.logic.supports import Support, axiom
from understanding.languages.language import Language


def convert(language: Language, told: Sequence[Tally], asked: Tally) -> list[Support]:
    """Change each amount in another unit of the same scale, and give the axioms used."""
    unit = asked.kind.nouns[0] if asked.kind.nouns else ""
    scales = (
        language.table("words")["time"]["minutes"],
        *language.table("axioms")["units"].values(),
    )
    sizes: dict[str, int | str] = next((scale for scale in scales if unit in scale), {})
    if any(tally.per and set(tally.per.nouns) & set(sizes) for tally in (asked, *told)):
        return []  # the story relates the units itself: "ten minutes a day"
    used = []
    for tally in told:
        own = tally.kind.nouns[0] if tally.kind.nouns else ""
        exact = not {own, unit} & language.words("axioms", "stocks", "uneven")
        if own in sizes and own != unit and exact and tally.value and not tally.compare:
            factor = Fraction(sizes[own]) / Fraction(sizes[unit])
            tally.value *= factor
            tally.kind = replace(tally.kind, nouns=(unit, *tally.kind.nouns[1:]))
            used.append(axiom("unit", own, str(factor), unit))
    return used
