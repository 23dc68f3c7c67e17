"""Access to the data files of the language folder."""

from __future__ import annotations

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

LANGUAGE = Path(__file__).parent / "en"


@cache
def table(name: str) -> dict[str, Any]:
    """The contents of one TOML file of the language folder."""
    return tomllib.loads((LANGUAGE / f"{name}.toml").read_text(encoding="utf-8"))


def split(text: str) -> list[str]:
    """The words of a list in a data file, where `_` joins the parts of one entry.

    >>> split("go pick_up")
    ['go', 'pick up']
    """
    return [word.replace("_", " ") for word in text.split()]


@cache
def words(name: str, *path: str) -> frozenset[str]:
    """The word list at `path` in a data file."""
    entry: Any = table(name)
    for key in path:
        entry = entry[key]
    return frozenset(split(entry))


@cache
def classes(name: str, section: str) -> dict[str, str]:
    """For a section of `class = "word word"` lines, the first class of each word."""
    found: dict[str, str] = {}
    for label, members in table(name)[section].items():
        for word in split(members):
            found.setdefault(word, label)
    return found
