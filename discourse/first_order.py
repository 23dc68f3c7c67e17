"""A DRS as a formula of first-order logic, for display and export.

Every predicate takes a situation as its first argument: `actual`, or the content or modal situation
that it holds in. Tense and aspect are relations between times, which hold in no one situation.
"Most" is weakened to "some"; "few" and "at most" are left out.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from discourse import drs
from discourse.drs import Box, Condition
from discourse.drs.tense import BEFORE, SAME, WITHIN, reference_time, timings

ACTUAL = "actual"
# The predicates that take no situation.
INFIX = (BEFORE, SAME, WITHIN)


@dataclass(frozen=True, slots=True)
class Atom:
    predicate: str
    arguments: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Compound:
    """`operator` is and, or, not, implies, forall or exists. Only the last two have `variables`."""

    operator: str
    parts: tuple[Atom | Compound, ...]
    variables: tuple[str, ...] = ()


class Tense(Compound):
    """That there is a reference time, with its relations."""


Formula = Atom | Compound


def conjunction(conditions: Sequence[Condition], situation: str = ACTUAL) -> Formula:
    parts = tuple(part for condition in conditions for part in _formulas(condition, situation))
    return parts[0] if len(parts) == 1 else Compound("and", parts)


def _box(box: Box, situation: str) -> Formula:
    body = conjunction(box.conditions, situation)
    return Compound("exists", (body,), tuple(dict.fromkeys(box.refs))) if box.refs else body


def _formulas(condition: Condition, situation: str) -> list[Formula]:
    def atom(predicate: str, *arguments: str) -> Atom:
        return Atom(predicate, (situation, *arguments))

    match condition:
        case drs.Sort(ref, noun):
            return [atom(noun, ref)]
        case drs.Name(ref, name):
            return [atom(f"named {name}", ref)]
        case drs.Date(ref, fields):
            return [atom(f"{name} {value}", ref) for name, value in fields.items()]
        case drs.Amount(ref, value, _, bound, compare, than):
            size = " ".join(
                str(part) for part in ("count", bound, value, compare) if part not in ("", None)
            )
            return [atom(size, ref, *filter(None, [than]))]
        case drs.Group(ref, members):
            return [atom("member", member, ref) for member in members]
        case drs.Equal(ref, other):
            return [Atom("=", (ref, other))]
        case drs.Relation(name, ref, other):
            return [atom(name, ref, other)]
        case drs.Event(ref, kind, word, links):
            roles = [
                atom(k.role, ref, k.filler) if k.filler else atom(f"{k.role} {k.word}", ref)
                for k in links
            ]
            head = atom(word if kind in ("verb", "adjective") else f"{kind} {word}", ref)
            times = tuple(Atom(t.relation, (t.one, t.other)) for t in timings(condition))
            timed = Tense("exists", (Compound("and", times),), (reference_time(condition),))
            return [head, *roles, *[timed] * bool(times)]
        case drs.Not(box):
            return [Compound("not", (_box(box, situation),))]
        case drs.Or(boxes, _, exclusive):
            options = tuple(_box(box, situation) for box in boxes)
            return [
                Compound("or", options),
                *[Compound("not", (Compound("and", options),))] * (exclusive and len(boxes) == 2),
            ]
        case drs.Implies(restrictor, scope):
            rule = Compound(
                "implies", (conjunction(restrictor.conditions, situation), _box(scope, situation))
            )
            return [
                Compound("forall", (rule,), tuple(restrictor.refs)) if restrictor.refs else rule
            ]
        case drs.Content(ref, box):
            return [_box(box, ref)]
        case drs.Modal(operator, box, origin):
            other = f"w{origin.start}"
            return [
                Compound(
                    "exists",
                    (Compound("and", (atom(operator, other), _box(box, other))),),
                    (other,),
                )
            ]
        case drs.Quantified("most", _, restrictor, scope):
            both = Compound(
                "and", (conjunction(restrictor.conditions, situation), _box(scope, situation))
            )
            return [Compound("exists", (both,), tuple(restrictor.refs))]
    return []


def untensed(formula: Formula) -> Formula:
    """The formula with no tense, so that a conjecture need not give the times of its events."""
    if isinstance(formula, Atom):
        return formula
    kept = tuple(untensed(part) for part in formula.parts if not isinstance(part, Tense))
    return kept[0] if formula.operator == "and" and len(kept) == 1 else replace(formula, parts=kept)


def atoms(formula: Formula) -> list[Atom]:
    return (
        [formula]
        if isinstance(formula, Atom)
        else [a for part in formula.parts for a in atoms(part)]
    )


def free_terms(formula: Formula) -> list[str]:
    if isinstance(formula, Atom):
        return list(formula.arguments)
    terms = (term for part in formula.parts for term in free_terms(part))
    return list(dict.fromkeys(term for term in terms if term not in formula.variables))
