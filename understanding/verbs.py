"""Verb entries on four levels: frames, functions, roles with aspect, and conceptual structure."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, lru_cache

from understanding import wordnet
from understanding.data import split, table
from understanding.frames import Frame, surface_frames
from understanding.wordnet import CACHED_WORDS

FUNCTION = re.compile(r"(GO|STAY|BE)\.(\w+)\(([\w.]+)((?:, \w+ [\w.]+)*)\)")
COMMON_SHARE = 0.08
RARE_FRAME = 1.5
UNLISTED_FRAME = 0.7
STATIVE_FILES = {42, 37}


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
    """What the verbs of one class share. See `english/verbs.toml` for the fields."""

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


@dataclass(frozen=True, slots=True)
class Use:
    """One way to use a verb: a surface frame of one of its classes, and how unusual that is."""

    verb_class: VerbClass
    frame: Frame
    cost: float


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


def _wordnet_uses(lemma: str, extra_cost: float) -> list[Use]:
    senses = wordnet.senses(lemma, "v")
    weights = [sense.count + 1 / rank for rank, sense in enumerate(senses, 1)]
    stative = bool(senses) and wordnet.synset(senses[0].synset).file in STATIVE_FILES
    uses = []
    for name, numbers in table("frames")["wordnet"].items():
        share = sum(w for w, s in zip(weights, senses, strict=True) if set(s.frames) & set(numbers))
        if share or (not senses and name in ("transitive", "intransitive")):
            cost = extra_cost + (0 if share >= COMMON_SHARE * sum(weights) else RARE_FRAME)
            aspect = "state" if stative else "activity" if name == "intransitive" else "achievement"
            verb_class = VerbClass("", (name,), aspect=aspect)
            uses += [Use(verb_class, frame, cost + frame.cost) for frame in surface_frames(name)]
    return uses


@lru_cache(CACHED_WORDS)
def verb_uses(lemma: str, class_names: tuple[str, ...]) -> tuple[Use, ...]:
    """The frames of a verb's classes, then those that only WordNet gives it."""
    uses = [
        Use(verb_class, frame, frame.cost)
        for verb_class in (verb_classes()[name] for name in class_names)
        for name in verb_class.frames
        for frame in surface_frames(name, verb_class.alternations)
    ]
    return (*uses, *_wordnet_uses(lemma, UNLISTED_FRAME if class_names else 0))
