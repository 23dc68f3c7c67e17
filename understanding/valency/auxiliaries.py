"""Folds the verbs of a clause into one, with its tense, aspect, voice and mood.

Each rule of `auxiliaries` in `verbs.toml` names the verbs that govern a `form`, and the features
that this `gives`. It may ask that the governed verb be `listed` somewhere or already have some
feature (`with`), or that the clause be `reflexive`. A verb that no rule folds keeps its own clause.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from understanding.fstructure import FStructure
from understanding.languages.language import Language

INFLECTION = ("VFORM", "TENSE", "AGR", "IMPERFECT")
INFINITIVES = ("base", "inf")
OWN_CLAUSE = 0.3

# The verbs that are left, each governing the next, and what that reading costs.
Chain = tuple[tuple[FStructure, ...], float]


def chains(language: Language, verbs: Sequence[FStructure], reflexive: bool) -> Iterator[Chain]:
    """The ways to read the verbs of one clause, which are given in the order of the words."""
    ordered = list(verbs)
    if language.has("verb-second"):
        ordered.sort(key=lambda verb: (verb["VFORM"] != "fin", -verb.start))
    for chain, cost in _folded(language, ordered, reflexive):
        yield tuple(map(_tensed, chain)), cost


def _folded(language: Language, verbs: Sequence[FStructure], reflexive: bool) -> Iterator[Chain]:
    governor, *rest = verbs
    if not rest:
        yield (governor,), 0
        return
    for (verb, *inner), cost in _folded(language, rest, reflexive):
        rules = language.table("verbs")["auxiliaries"]
        fitting = [rule for rule in rules if _fits(language, rule, governor, verb, reflexive)]
        for rule in fitting:
            given = dict(pair.split("=") for pair in rule["gives"].split())
            carried = {name: governor[name] for name in INFLECTION}
            carried |= {name: governor[name] for name in ("MODAL", "MOOD") if governor[name]}
            if not any(verb[name] for name in given.keys() - set(INFLECTION)):
                yield (verb.having(**carried | given), *inner), cost + rule.get("cost", 0)
        if not fitting and verb["VFORM"] in INFINITIVES:
            yield (governor, verb, *inner), cost + OWN_CLAUSE


def _fits(
    language: Language,
    rule: Mapping[str, Any],
    governor: FStructure,
    verb: FStructure,
    reflexive: bool,
) -> bool:
    if governor.pred not in rule["verbs"].split() or verb["VFORM"] != rule["form"]:
        return False
    return (
        ("listed" not in rule or is_listed(language, verb.pred, rule["listed"]))
        and ("unlisted" not in rule or not is_listed(language, verb.pred, rule["unlisted"]))
        and ("with" not in rule or bool(verb[rule["with"]]))
        and (reflexive or not rule.get("reflexive"))
    )


def is_listed(language: Language, verb: str, name: str) -> bool:
    """Whether a verb is in a list. With a particle of direction, it is if its base is."""
    listed = language.words("verbs", "lists", name)
    particles = language.words("verbs", "lists", "directions")
    return verb in listed or any(verb.removeprefix(particle) in listed for particle in particles)


def _tensed(verb: FStructure) -> FStructure:
    """A compound past tells what the simple past does. With a past auxiliary, it tells what had
    happened before."""
    if not verb["PERFECT"]:
        return verb
    simple = verb["TENSE"] == "pres"
    return verb.having(
        TENSE="past" if simple else verb["TENSE"], PERF="" if simple else "+", IMPERFECT=""
    )
