"""Axioms, assumptions and steps of working, put into words from their kind and their terms."""

from __future__ import annotations

from string import Formatter
from typing import Any

from qa.generation.phrasing import Phrasing
from reasoning.logic.supports import Support
from understanding.lexicon.morphology import inflect


class Reasons(Formatter):
    """Fills the templates of `[reasons]`. A term is only ever a value, never a template."""

    def __init__(self, phrasing: Phrasing) -> None:
        self._language = phrasing.language
        self._phrasing = phrasing

    def word(self, support: Support) -> str:
        section = "steps" if support.kind == "step" else "reasons"
        return self.format(self._language.gathered(section)[support.name], *support.terms)

    def note(self, name: str, *terms: str) -> str:
        return self.format(self._language.table("replies")["notes"][name], *terms) if name else ""

    def format_field(self, value: Any, format_spec: str) -> str:
        if "/" in format_spec:
            return format_spec.split("/")[0]
        if format_spec in ("ref", "acc", "dat"):
            return self._phrasing.entity(value)
        if format_spec == "words":
            return self._phrasing.words(value)
        return inflect(self._language, value, "indefinite") if format_spec == "a" else str(value)
