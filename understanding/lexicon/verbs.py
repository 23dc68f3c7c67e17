"""Verb entries on four levels: frames, functions, roles with aspect, and conceptual structure."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache

from understanding.languages.language import split, table

FUNCTION = re.compile(r"(GO|STAY|BE)\.(\w+)\(([\w.]+)((?:, \w+ [\w.]+)*)\)")


@dataclass(frozen=True, slots=True)
class Conceptual:
    """One GO, STAY or BE of a conceptual structure. Its other fields name thematic roles."""

    function: str
    field: str
    theme: str
    source: str
    goal: str


@dataclass(frozen=True, slots=True, eq=False)
class VerbClass:
    """What the verbs of one class share. See `languages/en/verbs.toml` for the fields."""

    name: str
    frames: tuple[str, ...]
    alternations: tuple[str, ...] = ()
    roles: Mapping[str, str] = field(default_factory=dict)
    selects: Mapping[str, str] = field(default_factory=dict)
    aspect: str = "achievement"
    control: str = ""
    attitude: str = "??"
    concept: str = ""

    def role(self, case: str) -> str:
        return str(self.roles.get(case) or table("frames")["roles"][case])

    def structure(self) -> str:
        return str(self.concept or table("frames")["concepts"][self.aspect])


@cache
def verb_classes() -> dict[str, VerbClass]:
    return {
        name: VerbClass(
            name,
            tuple(entry["frames"].split()),
            tuple(entry.get("alternations", "").split()),
            **{k: v for k, v in entry.items() if k not in ("frames", "alternations", "verbs")},
        )
        for name, entry in table("verbs")["classes"].items()
    }


@cache
def classified() -> dict[str, tuple[str, ...]]:
    """The classes of each verb that has any."""
    found: dict[str, tuple[str, ...]] = {}
    for name, entry in table("verbs")["classes"].items():
        for verb in split(entry["verbs"]):
            found[verb] = (*found.get(verb, ()), name)
    return found


@cache
def conceptual_structure(class_name: str) -> tuple[Conceptual, ...]:
    """The changes and states that a class's verbs entail.

    >>> conceptual_structure("going")[0]
    Conceptual(function='GO', field='place', theme='agent', source='source', goal='place.goal')
    """
    verb_class = verb_classes().get(class_name)
    found = []
    for function, domain, theme, rest in FUNCTION.findall(verb_class.concept if verb_class else ""):
        path = dict(part.split() for part in rest.split(", ") if part)
        goal = path.get("to") or path.get("at", "")
        found.append(Conceptual(function, domain, theme, path.get("from", ""), goal))
    return tuple(found)
