"""The ways to use a verb: the surface frames of its classes, and those that WordNet gives it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

from understanding.languages.language import Language
from understanding.languages.wordnet import CACHED_WORDS
from understanding.lexicon.verbs import (
    VerbClass,
    verb_classes,
)
from understanding.valency.frames import Frame, surface_frames

COMMON_SHARE = 0.08
RARE_FRAME = 1.5
UNLISTED_FRAME = 0.7
STATIVE_FILES = {42, 37}


@dataclass(frozen=True, slots=True)
class Use:
    """One way to use a verb: a surface frame of one of its classes, and how unusual that is."""

    verb_class: VerbClass
    frame: Frame
    cost: float


def _wordnet_uses(language: Language, lemma: str, extra_cost: float) -> list[Use]:
    senses = language.wordnet.senses(lemma, "v")
    weights = [sense.count + 1 / rank for rank, sense in enumerate(senses, 1)]
    stative = bool(senses) and language.wordnet.synset(senses[0].synset).file in STATIVE_FILES
    uses = []
    for name, numbers in language.table("frames")["wordnet"].items():
        share = sum(w for w, s in zip(weights, senses, strict=True) if set(s.frames) & set(numbers))
        if share or (not senses and name in ("transitive", "intransitive")):
            cost = extra_cost + (0 if share >= COMMON_SHARE * sum(weights) else RARE_FRAME)
            aspect = "state" if stative else "activity" if name == "intransitive" else "achievement"
            verb_class = VerbClass(language, "", (name,), aspect=aspect)
            uses += [
                Use(verb_class, frame, cost + frame.cost)
                for frame in surface_frames(language, name)
            ]
    return uses


@lru_cache(CACHED_WORDS)
def verb_uses(language: Language, lemma: str, class_names: tuple[str, ...]) -> tuple[Use, ...]:
    """The frames of a verb's classes, then those that only WordNet gives it."""
    uses = [
        Use(verb_class, frame, frame.cost)
        for verb_class in (verb_classes(language)[name] for name in class_names)
        for name in verb_class.frames
        for frame in surface_frames(language, name, verb_class.alternations)
    ]
    return (*uses, *_wordnet_uses(language, lemma, UNLISTED_FRAME if class_names else 0))
