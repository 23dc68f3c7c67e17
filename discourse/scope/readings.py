"""Quantifier scope, after Hobbs and Shieber.

The operators of a clause are its quantified arguments and its negation. A reading is an order in
which to apply them. An operator that binds a pronoun in another's restriction must come before
it, so no reading has a free variable, and each operator has an argument to bind, so none is
vacuous. Relative clauses and the complements of attitudes are islands: they are scoped apart.

Readings are ranked by each operator's claim to wide scope: the strength of its quantifier, its
grammatical function, its place in the sentence, and whether it is fronted or passivised.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice, permutations, product

from discourse.drs import DE_RE
from discourse.scope.operators import Operator, force, operators
from understanding.fstructure import FStructure
from understanding.languages.language import Language

MOST_OPERATORS = 5
MOST_READINGS = 24
CLOSE_COST = 6.7
FUNCTION_CLAIM = {"SUBJ": 6.0, "NEG": 4.0, "OBJ": 1.0}
ORDER_CLAIM = 0.6
FRONTED_CLAIM = 6.0
PASSIVE_CLAIM = -1.0
DISTRIBUTIVE, MARK = "distributive", (1,)
# The classes of verb in whose complement a thing has a guise, and the determiners that give one.
ATTITUDES = ("believing", "wanting", "knowing", "realising", "planning")
TERMS = ("definite", "indefinite")


@dataclass(frozen=True, slots=True)
class ScopeReading:
    """`close` if it is nearly as likely as the preferred reading. `marked` has the clauses that it
    reads de re or distributively, and `unmarked` those that could be and are not."""

    orders: tuple[tuple[FStructure, tuple[int, ...]], ...]
    close: bool
    marked: tuple[FStructure, ...] = ()
    unmarked: tuple[FStructure, ...] = ()

    def scoping(self) -> dict[int, tuple[int, ...]]:
        """An order is kept under the offset at which its verb starts, and a mark where it ends."""
        marks = {c.head[1]: MARK * (c in self.marked) for c in (*self.marked, *self.unmarked)}
        return marks | {clause.head[0]: order for clause, order in self.orders}


def is_marked(scoping: Mapping[int, tuple[int, ...]], clause: FStructure) -> bool:
    return scoping.get(clause.head[1]) == MARK


def has_new_objects(clause: FStructure) -> bool:
    """Whether an object is counted or indefinite, so that each subject could have its own."""
    return any(thing["CARD"] or thing["DET"] == "indefinite" for thing in clause.all("OBJ"))


def other_reading(clause: FStructure) -> str:
    """The reading that a clause has besides de dicto or collective, if it has one."""
    inner = (part for content in clause.all("COMP", "XCOMP") for part in content.walk())
    own = clause.get("SUBJ")
    terms = (p for p in inner if p is not own and (p.cat == "name" or p["DET"] in TERMS))
    if clause["CLASS"] in ATTITUDES and any(True for _ in terms):
        return DE_RE
    several = own is not None and (
        own["CONJ"] == "and" or (own["NUM"] == "pl" and own["DET"] == "definite")
    )
    return DISTRIBUTIVE if several and has_new_objects(clause) and not clause["FLOAT"] else ""


def _claim(language: Language, operator: Operator, place: int, clause: FStructure) -> float:
    claim: float = language.table("words")["scope"]["strength"].get(force(operator), 0)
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


def _commute(language: Language, one: Operator, other: Operator) -> bool:
    likes = language.table("words")["scope"]["commuting"]
    return any({force(one), force(other)} <= set(group.split()) for group in likes)


def readings(language: Language, clause: FStructure) -> Iterator[tuple[int, ...]]:
    """Orders of `operators(clause)` that differ in meaning, the preferred one first."""
    return (order for order, _ in _ranked(language, clause))


def sentence_readings(language: Language, root: FStructure) -> Iterator[ScopeReading]:
    """The readings of a sentence: one order for each of its ambiguous clauses. Then come those
    that mark one clause as de re or distributive, in the preferred order."""
    clauses = {part.head[0]: part for part in root.walk() if part.cat == "verb"}
    ambiguous = [
        (c, ranked) for c in clauses.values() if len(ranked := list(_ranked(language, c))) > 1
    ]
    combinations = islice(product(*(ranked for _, ranked in ambiguous)), MOST_READINGS)
    markable = tuple(clause for clause in clauses.values() if other_reading(clause))
    for chosen in sorted(combinations, key=lambda orders: sum(cost for _, cost in orders)):
        orders = tuple(
            (clause, order) for (clause, _), (order, _) in zip(ambiguous, chosen, strict=True)
        )
        best = sum(ranked[0][1] for _, ranked in ambiguous)
        close = sum(cost for _, cost in chosen) - best <= CLOSE_COST
        yield ScopeReading(orders, close, (), markable)
    preferred = tuple((clause, ranked[0][0]) for clause, ranked in ambiguous)
    for clause in markable:
        yield ScopeReading(
            preferred, False, (clause,), tuple(c for c in markable if c is not clause)
        )


def _ranked(language: Language, clause: FStructure) -> Iterator[tuple[tuple[int, ...], float]]:
    every = operators(language, clause)
    scoped = [i for i, operator in enumerate(every) if force(operator)]
    if not 1 < len(scoped) <= MOST_OPERATORS:
        yield tuple(range(len(every))), 0
        return
    claims = {i: _claim(language, every[i], place, clause) for place, i in enumerate(scoped)}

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
            pair for pair in pairs(order) if not _commute(language, every[pair[0]], every[pair[1]])
        )
        if meaning not in seen:
            seen.add(meaning)
            moved = iter(order)
            yield tuple(next(moved) if i in claims else i for i in range(len(every))), cost(order)
