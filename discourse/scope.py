"""Quantifier scope, after Hobbs and Shieber.

The operators of a clause are its quantified arguments and its negation. A reading is an order in
which to apply them. An operator that binds a pronoun in another's restriction must come before
it, so no reading has a free variable, and each operator has an argument to bind, so none is
vacuous. Relative clauses and the complements of attitudes are islands: they are scoped apart.

Readings are ranked by each operator's claim to wide scope: the strength of its quantifier, its
grammatical function, its place in the sentence, and whether it is fronted or passivised.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, permutations, product

from understanding.data import table
from understanding.fstructure import FStructure

MOST_OPERATORS = 5
MOST_READINGS = 24
CLOSE_COST = 6.7
FUNCTION_CLAIM = {"SUBJ": 6.0, "NEG": 4.0, "OBJ": 1.0}
ORDER_CLAIM = 0.6
FRONTED_CLAIM = 6.0
PASSIVE_CLAIM = -1.0


@dataclass(frozen=True, slots=True)
class Operator:
    """An argument of a clause, or its negation. `phrase` is the whole PP for an oblique."""

    function: str
    role: str
    argument: FStructure
    phrase: FStructure


@dataclass(frozen=True, slots=True)
class ScopeReading:
    """`close` if it is nearly as likely as the preferred reading."""

    orders: tuple[tuple[FStructure, tuple[int, ...]], ...]
    close: bool

    def scoping(self) -> dict[int, tuple[int, ...]]:
        return {clause.head[0]: order for clause, order in self.orders}


def operators(clause: FStructure) -> list[Operator]:
    """Everything that a clause must interpret before its verb, in the order of the words."""
    found = []
    for function, value in clause.functions:
        if function in ("SUBJ", "OBJ", "OBJ2"):
            lasting = function == "OBJ" and value["TIME"] and value["UNIT"]
            idle = lasting and clause["CLASS"] in ("", "staying", "dwelling", "acting")
            found.append(
                Operator(function, "duration" if idle else clause[f"ROLE.{function}"], value, value)
            )
        elif function in ("OBL", "ADJUNCT") and value.first().cat == "preposition":
            for phrase in value.all("CONJUNCT") or [value]:
                inner = phrase.get("OBJ")
                if inner is not None and (
                    inner.first().cat in ("noun", "name", "pronoun") or phrase["ROLE"] == "than"
                ):
                    found.append(Operator("OBL", phrase["ROLE"], inner, phrase))
        elif function == "ADJUNCT" and value.cat == "noun":
            lasts = bool(value["UNIT"]) and value["CARD"] not in ("", "1")
            role = "times" if value.pred == "time" and value["CARD"] else "time.at"
            role = (
                "per"
                if value["DET"] == "a"
                and value["UNIT"]
                and not value.get("MOD")
                and clause.get("OBJ")
                else role
            )
            found.append(
                Operator("OBL", "duration" if lasts and role != "times" else role, value, value)
            )
    found.sort(key=lambda operator: operator.function != "SUBJ")
    if clause["NEG"]:
        found.insert(1 if clause.get("SUBJ") else 0, Operator("NEG", "", clause, clause))
    return found


def force(operator: Operator) -> str:
    """The kind of quantifier; empty for what has no scope, such as a name."""
    if operator.function == "NEG":
        return "not"
    phrase = operator.argument
    if phrase.cat != "noun" or phrase["DET"] == "the" or phrase["TIME"]:
        return ""
    if not phrase["DET"]:
        return "number" if phrase["CARD"] else ""
    return phrase["DET"]


def _claim(operator: Operator, place: int, clause: FStructure) -> float:
    claim: float = table("words")["scope"]["strength"].get(force(operator), 0)
    claim += FUNCTION_CLAIM.get(operator.function, 0) - ORDER_CLAIM * place
    claim += PASSIVE_CLAIM * bool(clause["PASSIVE"] and operator.function == "SUBJ")
    subject = clause.get("SUBJ")
    fronted = operator.function == "OBL" and subject and operator.phrase.end <= subject.start
    return claim + FRONTED_CLAIM * bool(fronted or operator.argument["FRONTED"])


def _binds_into(outer: Operator, inner: Operator) -> bool:
    """Whether `inner` has a pronoun that `outer` may bind."""
    if "NEG" in (outer.function, inner.function):
        return outer.function == "NEG" and inner.argument["DET"] == "any"
    pronouns = (part for part in inner.argument.walk() if part.cat == "pronoun")
    bindable = any(not p["PERS"] and p["PRONTYPE"] != "relative" for p in pronouns)
    return (
        bindable
        and (outer.function == "SUBJ" or outer.phrase.end <= inner.phrase.start)
        and (inner.function != "SUBJ")
    )


def _commute(one: Operator, other: Operator) -> bool:
    likes = table("words")["scope"]["commuting"]
    return any({force(one), force(other)} <= set(group.split()) for group in likes)


def readings(clause: FStructure) -> Iterator[tuple[int, ...]]:
    """Orders of `operators(clause)` that differ in meaning, the preferred one first."""
    return (order for order, _ in _ranked(clause))


def sentence_readings(root: FStructure) -> Iterator[ScopeReading]:
    """The readings of a sentence: one order for each of its ambiguous clauses."""
    clauses = {part.head[0]: part for part in root.walk() if part.cat == "verb"}
    ambiguous = [(c, ranked) for c in clauses.values() if len(ranked := list(_ranked(c))) > 1]
    combinations = islice(product(*(ranked for _, ranked in ambiguous)), MOST_READINGS)
    for chosen in sorted(combinations, key=lambda orders: sum(cost for _, cost in orders)):
        orders = tuple(
            (clause, order) for (clause, _), (order, _) in zip(ambiguous, chosen, strict=True)
        )
        best = sum(ranked[0][1] for _, ranked in ambiguous)
        yield ScopeReading(orders, sum(cost for _, cost in chosen) - best <= CLOSE_COST)


def _ranked(clause: FStructure) -> Iterator[tuple[tuple[int, ...], float]]:
    every = operators(clause)
    scoped = [i for i, operator in enumerate(every) if force(operator)]
    if not 1 < len(scoped) <= MOST_OPERATORS:
        yield tuple(range(len(every))), 0
        return
    claims = {i: _claim(every[i], place, clause) for place, i in enumerate(scoped)}

    def pairs(order: tuple[int, ...]) -> list[tuple[int, int]]:
        return [(a, b) for at, a in enumerate(order) for b in order[at + 1 :]]

    def allowed(order: tuple[int, ...]) -> bool:
        return not any(_binds_into(every[b], every[a]) for a, b in pairs(order))

    def cost(order: tuple[int, ...]) -> float:
        return sum(max(0, claims[b] - claims[a]) for a, b in pairs(order))

    seen = set()
    ranked = sorted(filter(allowed, permutations(scoped)), key=cost) or [tuple(scoped)]
    for order in islice(ranked, MOST_READINGS):
        meaning = frozenset(
            pair for pair in pairs(order) if not _commute(every[pair[0]], every[pair[1]])
        )
        if meaning not in seen:
            seen.add(meaning)
            moved = iter(order)
            yield tuple(next(moved) if i in claims else i for i in range(len(every))), cost(order)
