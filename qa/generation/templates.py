"""The fixed parts of a reply, which each language has in its `replies.toml`."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache, reduce
from string import Formatter

from understanding.languages.language import Language


def say(language: Language, section: str, key: str, *terms: object) -> str:
    """
    >>> say(italian, "answer", "guess", "Anna")
    'La mia ipotesi migliore: Anna.'
    """
    return Filler(language).fill(language.table("replies")[section][key], *terms)


class Filler(Formatter):
    """Fills a template. A term is only ever a value, never a template."""

    def __init__(self, language: Language) -> None:
        self.language = language

    def fill(self, template: str, *terms: object) -> str:
        text = ""
        for literal, field, spec, _ in self.parse(template):
            term = self.format_field(terms[int(field)], spec or "") if field else ""
            text = fused(self.language, text + literal, term)
        return text


def fused(language: Language, before: str, after: str) -> str:
    """Two stretches of text as one, with a preposition and an article joined where they meet.

    >>> fused(italian, "vicino a ", "l'orto"), fused(german, "in ", "dem Haus")
    ("vicino all'orto", 'im Haus')
    """
    last, first = re.search(r"\w+ $", before), re.match(r"\w+[ '’]", after)
    pair = (last[0] + first[0]).rstrip().replace("’", "'") if last and first else ""
    if not (last and first and (joined := _fusions(language).get(pair))):
        return before + after
    return before[: last.start()] + joined + " " * first[0].endswith(" ") + after[first.end() :]


@cache
def _fusions(language: Language) -> dict[str, str]:
    parts = language.table("morphology")["contractions"]
    return {parts[word]: word for word in language.words("replies", "lists", "fused")}


def rewritten(language: Language, name: str, text: str) -> str:
    """The text after each rule of a list in `[rewritings]`, in turn."""
    rules = language.table("replies")["rewritings"][name] or ()
    return reduce(lambda said, rule: re.sub(rule[0], rule[1], said), rules, text)


def listed(language: Language, items: Sequence[str]) -> str:
    """
    >>> listed(english, ["Ann", "Bo", "Cy"])
    'Ann, Bo and Cy'
    """
    word = language.table("replies")["joints"]["and"]
    return f" {word} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]
