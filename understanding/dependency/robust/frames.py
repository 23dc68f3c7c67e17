"""Settles a clause's functions by its verb's frames, as TULE does (Lesmo 2008).

The tree proposes a function for each dependent. Where it could have meant another, each reading
is matched against the verb's frames and their transformations, and the best match is kept.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

from understanding.concepts import BE
from understanding.fstructure import FStructure, silent
from understanding.lexicon.lexicon import Lexicon
from understanding.valency.matching import best_match

# What it costs to overrule the tree.
OVERRULING = 1.0


def frame_cost(clause: FStructure, lexicon: Lexicon) -> float:
    match = best_match(clause, lexicon)
    return math.inf if match is None else match.cost


def takes_statement(verb: str, lexicon: Lexicon) -> bool:
    """Whether a verb has a frame with a clause, with or without an object."""
    probe = silent(0, PRED=verb).plus("COMP", silent(0, CAT="verb"))
    addressed = probe.holding((("OBJ", silent(0, CAT="gap")), *probe.functions))
    return bool(best_match(probe, lexicon) or best_match(addressed, lexicon))


def settled(clause: FStructure, lexicon: Lexicon) -> FStructure:
    """The clause with its objects in order, under the functions that suit its verb best."""
    objects = sorted(clause.all("OBJ", "OBJ2"), key=lambda part: part.start < clause.head[0])
    named = zip(("OBJ", "OBJ2"), objects, strict=False)
    clause = clause.holding(
        next(named) if name in ("OBJ", "OBJ2") else (name, value)
        for name, value in clause.functions
    )
    if clause.pred == BE:
        return _with_predicate(clause, lexicon)
    best, least = clause, frame_cost(clause, lexicon)
    for rival, price in _rivals(clause):
        if (cost := frame_cost(rival, lexicon) + price) < least:
            best, least = rival, cost
    return best


def _renamed(clause: FStructure, value: FStructure, function: str) -> FStructure:
    return clause.holding((function if v is value else n, v) for n, v in clause.functions)


def _rivals(clause: FStructure) -> Iterator[tuple[FStructure, float]]:
    for name, value in clause.functions:
        if name in ("OBJ", "OBJ2") and value["TIME"] and value is clause.all("OBJ", "OBJ2")[-1]:
            yield _renamed(clause, value, "ADJUNCT"), OVERRULING
        elif name == "ADJUNCT" and value["VFORM"] == "inf" and value.start > clause.head[0]:
            if not (clause.get("XCOMP") or value.get("SUBJ")):
                yield _renamed(clause, value, "XCOMP"), OVERRULING
        elif name == "OBJ2" and value.cat == "name":  # "brought her friend Bo"
            first = clause.all("OBJ")[0]
            if first.cat == "noun" and not first.get("APPOSITION"):
                whole = first.plus("APPOSITION", value).spanning(first.start, value.end)
                rest = clause.minus("OBJ2").functions
                yield clause.holding((n, whole if v is first else v) for n, v in rest), OVERRULING


def _with_predicate(clause: FStructure, lexicon: Lexicon) -> FStructure:
    """A copula with no predicate takes its object, or its first phrase of place."""
    if clause.get("PREDLINK"):
        return clause
    if pivot := clause.get("SUBJ" if clause["EXPLETIVE"] else "OBJ"):
        after = [a for a in clause.all("ADJUNCT") if a.cat == "preposition" and a.start > pivot.end]
        clause = _renamed(clause, pivot, "PREDLINK")
        if after and pivot.cat == "noun" and not any(o["TIME"] for o in after[0].all("OBJ")):
            placed = pivot.plus("MOD", after[0]).spanning(pivot.start, after[0].end)
            return clause.without(after[0]).without(pivot).plus("PREDLINK", placed)
        return clause
    for adjunct in clause.all("ADJUNCT"):
        if adjunct.first().cat == "preposition" or adjunct["KIND"] == "place":
            return _renamed(clause, adjunct, "PREDLINK")
    if clause["PRT"] in lexicon.language.words("verbs", "lists", "directions"):
        state = silent(clause.end, CAT="adjective", PRED=clause["PRT"])
        return clause.having(PRT="").plus("PREDLINK", state)
    return clause


def with_object_gap(clause: FStructure, lexicon: Lexicon) -> FStructure | None:
    """The clause with a gap for an object, if some verb in it has a frame with room for one."""
    if clause.cat == "coord":
        first = clause.all("CONJUNCT")[0]
        gapped = with_object_gap(first, lexicon)
        return gapped and clause.holding(
            (n, gapped if v is first else v) for n, v in clause.functions
        )
    for name in ("XCOMP", "COMP"):
        inner = clause.get(name)
        if inner is not None and (gapped := with_object_gap(inner, lexicon)):
            return clause.without(inner).plus(name, gapped)
    gap = silent(clause.end, CAT="gap", GAP="np")
    if clause.pred == BE:
        return None if clause.get("PREDLINK") else clause.plus("PREDLINK", gap)
    if clause.get("OBJ2"):
        return None
    gapped = clause.plus("OBJ2" if clause.get("OBJ") else "OBJ", gap)
    return (
        gapped if frame_cost(gapped, lexicon) <= frame_cost(clause, lexicon) + OVERRULING else None
    )
