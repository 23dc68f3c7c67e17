"""The word lists in `words.toml`, and the dictionary that a caller may lend."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Callable
from functools import cache, cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any

Dictionary = Callable[[str], bool]
"""Whether a form in lower case is a word."""

WORD = re.compile(r"[^\W\d_]+")


@cache
def table() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


@cache
def words(section: str, name: str) -> frozenset[str]:
    return frozenset(table()[section][name])


def either(section: str, name: str) -> str:
    """A list as the alternatives of a regular expression."""
    return f"(?:{'|'.join(sorted(words(section, name), key=lambda word: (-len(word), word)))})"


@cache
def number_words() -> dict[str, int]:
    """
    >>> number_words()["twenty-first"]
    21
    """
    lists = table()["numbers"]
    units = {w: n for name in ("units", "ordinals") for n, w in enumerate(lists[name], 1)}
    tens = {w: 10 * n for name in ("tens", "ordinal_tens") for n, w in enumerate(lists[name], 2)}
    both = {f"{t}-{w}": tens[t] + n for t in lists["tens"] for w, n in units.items() if n < 10}
    return units | tens | both


@cache
def foreign_numbers() -> dict[str, int]:
    """
    >>> [foreign_numbers()[word] for word in ("prima", "ventitreesimo", "einundzwanzigstes")]
    [1, 23, 21]
    """
    found: dict[str, int] = {}
    for series in table()["numbers"]["foreign"]:
        for number, stem in enumerate(series["stems"].split(), 1):
            found |= {stem + ending: number for ending in series["endings"]}
    return found


class Vocabulary:
    """The words that a text itself uses, and those of a dictionary."""

    def __init__(self, texts: list[str], dictionary: Dictionary | None) -> None:
        self._texts = texts
        self._dictionary = cache(dictionary) if dictionary else None

    @cached_property
    def _used(self) -> frozenset[str]:
        """Not the halves of a word broken at a line end, nor what follows a drop cap."""
        used: set[str] = set()
        for text in self._texts:
            whole = re.sub(r"(?<![^\W\d_])[^\W\d_]++[-\xad] *\n\s*\w+|\A\w+", " ", text)
            for compound in set(re.findall(r"[^\W\d_]+(?:-[^\W\d_]+)*", whole.lower())):
                parts = compound.split("-")
                used.update(parts, map("-".join, pairwise(parts)))
        return frozenset(used)

    def uses(self, form: str) -> bool:
        return form.lower() in self._used

    def knows(self, form: str) -> bool:
        form = form.lower()
        return (
            self.uses(form)
            or form in number_words()
            or form in words("languages", "en")
            or bool(self._dictionary and self._dictionary(form))
        )
