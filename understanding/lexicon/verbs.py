"""Verb entries on four levels: frames, functions, roles with aspect, and conceptual structure."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, lru_cache

from understanding.languages.language import Language, split
from understanding.languages.wordnet import CACHED_WORDS

FUNCTION = re.compile(r"(GO|STAY|BE)\.(\w+)\(([\w.]+)((?:, \w+ [\w.]+)*)\)")
DIRECTED = frozenset({"going", "jumping", "carrying", "moving", "putting", "giving", "acquiring"})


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
    """What the verbs of one class share. See `languages/shared/verbs.toml` for the fields."""

    language: Language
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
        return str(self.roles.get(case) or self.language.table("frames")["roles"][case])

    def structure(self) -> str:
        return str(self.concept or self.language.table("frames")["concepts"][self.aspect])


@cache
def verb_classes(language: Language) -> dict[str, VerbClass]:
    return {
        name: VerbClass(
            language,
            name,
            tuple(entry["frames"].split()),
            tuple(entry.get("alternations", "").split()),
            **{k: v for k, v in entry.items() if k not in ("frames", "alternations", "verbs")},
        )
        for name, entry in language.table("verbs")["classes"].items()
    }


@cache
def classified(language: Language) -> dict[str, tuple[str, ...]]:
    """The classes of each verb that has any."""
    found: dict[str, tuple[str, ...]] = {}
    for name, entry in language.table("verbs")["classes"].items():
        for word in split(entry.get("verbs", "")):
            verb = language.classes("words", "shared").get(word, word)
            found[verb] = (*found.get(verb, ()), name)
    return found


@lru_cache(CACHED_WORDS)
def classes_of(language: Language, verb: str) -> tuple[str, ...]:
    """A verb of motion keeps its classes when a particle of direction is joined to it."""
    listed = classified(language)
    found = listed.get(verb) or language.wordnet.verb_classes(verb)
    if found or not language.has("separable-verbs"):
        return found
    particles = sorted(filter(verb.startswith, language.words("verbs", "lists", "directions")))
    bases = (listed.get(verb[len(particle) :], ()) for particle in particles)
    return tuple(name for base in bases for name in base if name in DIRECTED)


@cache
def conceptual_structure(language: Language, class_name: str) -> tuple[Conceptual, ...]:
    """The changes and states that a class's verbs entail.

    >>> conceptual_structure(english, "going")[0]
    Conceptual(function='GO', field='place', theme='agent', source='source', goal='place.goal')
    """
    verb_class = verb_classes(language).get(class_name)
    found = []
    for function, domain, theme, rest in FUNCTION.findall(verb_class.concept if verb_class else ""):
        path = dict(part.split() for part in rest.split(", ") if part)
        goal = path.get("to") or path.get("at", "")
        found.append(Conceptual(function, domain, theme, path.get("from", ""), goal))
    return tuple(found)
