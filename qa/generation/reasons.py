"""Axioms, assumptions and steps of working, put into words from their kind and their terms."""

from __future__ import annotations

from typing import Any

from discourse.drs import Origin
from qa.generation.declension import with_article
from qa.generation.phrasing import Phrasing
from qa.generation.templates import Filler, say
from reasoning.guessing.gate import GROUNDS
from reasoning.logic.supports import Support
from understanding.concepts import BE, HAVE
from understanding.languages.language import Language, split
from understanding.lexicon.morphology import spelt

CASES = {"ref": "nom", "acc": "acc", "dat": "dat"}


def own_word(language: Language, word: str) -> str:
    """A word as it is, or the language's word for one of the shared verbs."""
    shared = language.table("words")["shared"]
    return split(shared[word])[0] if word in (BE, HAVE) and word in shared else word


class Reasons(Filler):
    """Fills the templates of `[reasons]`. The head of `en/replies.toml` has their notation."""

    def __init__(self, phrasing: Phrasing) -> None:
        super().__init__(phrasing.language)
        self._phrasing = phrasing

    def word(self, support: Support) -> str:
        if support.name in GROUNDS:
            signal = say(self.language, "signals", str(support.terms[0]))
            return say(self.language, "steps", support.name, signal)
        section = "steps" if support.kind == "step" else "reasons"
        templates = self.language.gathered(section)
        # A pronoun that is not spoken has no words to quote.
        silent = any(isinstance(t, Origin) and t.start == t.end for t in support.terms)
        name = "unspoken" if silent and support.name == "antecedent" else ""
        return self.fill(templates[name or support.name], *support.terms)

    def note(self, name: str, *terms: str) -> str:
        return self.fill(self.language.table("replies")["notes"][name], *terms) if name else ""

    def format_field(self, value: Any, format_spec: str) -> str:
        if "/" in format_spec:
            return format_spec.split("/")[self._phrasing.is_plural(value)]
        if format_spec in CASES:
            return self._phrasing.entity(value, case=CASES[format_spec])
        match format_spec:
            case "words":
                return self._phrasing.words(value)
            case "a":
                return with_article(self.language, value)
            case "noun":
                return spelt(self.language, value)
        return own_word(self.language, str(value))
