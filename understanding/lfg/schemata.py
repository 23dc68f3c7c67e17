"""Solves a daughter's functional schemata against the f-structure that its mother has so far."""

from __future__ import annotations

from collections.abc import Mapping

from understanding.fstructure import SET_FUNCTIONS, FStructure, Function, common
from understanding.lexicon.lexicon import Lexicon
from understanding.lfg.attachment import DAUGHTER_CHECKS
from understanding.lfg.grammar import Daughter, Schema

# Instantiated features: two of them never unify, even if they are equal.
UNIQUE = frozenset({"PRED", "NEG", "SUB", "PRT"})
NO_HEAD = (0, 0)


def solve(
    daughter: Daughter, mother: FStructure, below: FStructure, lexicon: Lexicon
) -> tuple[FStructure, float] | None:
    """The mother with this daughter added, and what that costs; None if they do not fit."""
    for schema in daughter.constraints:
        if not _satisfied(schema, mother, below):
            return None
    cost = daughter.cost
    for name in daughter.checks:
        extra = DAUGHTER_CHECKS[name](mother, below, lexicon)
        if extra is None:
            return None
        cost += extra
    features, functions, head = mother.features, mother.functions, mother.head
    end = below.end if below.end > below.start else mother.end
    for schema in daughter.definitions:
        kind = schema.kind
        if kind == "head":
            if features or schema.values:
                unified = _unify(features, below.features, schema.values)
                if unified is None:
                    return None
                features = unified
            else:
                features = below.features
            if functions and _clash(functions, below.functions):
                return None
            functions = functions + below.functions
            if "PRED" in below.features or (head is NO_HEAD and below.cat == "coord"):
                head = below.head
        elif kind == "member":
            functions = (*functions, (schema.name, below))
        elif kind == "function":
            if functions and _clash(functions, ((schema.name, below),)):
                return None
            functions = (*functions, (schema.name, below))
        elif kind == "give":
            below = below.having(**{schema.name: schema.value})
        elif value := schema.value if kind == "define" else below.features.get(schema.value):
            if (held := features.get(schema.name, value)) != value and not (
                value := common(held, value)
            ):
                return None
            features = {**features, schema.name: value}
            if schema.name == "PRED" and head is NO_HEAD:
                head = (below.start, below.end)
    if (
        features is below.features
        and mother.start == below.start
        and head is below.head
        and functions is below.functions
    ):
        return below, cost
    return FStructure(features, functions, mother.start, end, head), cost


def _satisfied(schema: Schema, mother: FStructure, below: FStructure) -> bool:
    kind = schema.kind
    if kind == "is":
        value = below.features.get(schema.name, "")
        return value in schema.values or (
            "|" in value and not schema.values.isdisjoint(value.split("|"))
        )
    if kind == "is not":
        value = below.features.get(schema.name, "")
        return value not in schema.values and not (
            "|" in value and schema.values.issuperset(value.split("|"))
        )
    if kind == "mother is":
        return mother.features.get(schema.name) in schema.values
    holder = mother if kind in ("mother has", "mother lacks") else below
    present = schema.name in holder.features or holder.get(schema.name) is not None
    return present == (kind in ("has", "mother has"))


def _unify(
    mother: Mapping[str, str], daughter: Mapping[str, str], left_behind: frozenset[str]
) -> Mapping[str, str] | None:
    if not daughter:
        return mother
    merged = dict(mother)
    for name, value in daughter.items():
        if name in left_behind:
            continue
        if name in merged and (
            name in UNIQUE or (merged[name] != value and not (value := common(merged[name], value)))
        ):
            return None
        merged[name] = value
    return merged


def _clash(ours: tuple[Function, ...], theirs: tuple[Function, ...]) -> bool:
    """Uniqueness: a function that is not a set has one value."""
    for name, _ in theirs:
        if name not in SET_FUNCTIONS:
            for other, _ in ours:
                if name == other:
                    return True
    return False
