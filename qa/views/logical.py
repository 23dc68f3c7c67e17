"""Logical forms, and the scope readings of a sentence."""

from __future__ import annotations

from discourse.drs import DE_RE, Origin
from discourse.first_order import ACTUAL, INFIX, Atom, Formula
from discourse.scope.operators import force, operators
from discourse.scope.readings import (
    DISTRIBUTIVE,
    is_marked,
    other_reading,
    readings,
    sentence_readings,
)
from qa.narrative import Narrative, ToldSentence

SIGNS = {"and": " ∧ ", "or": " ∨ ", "implies": " → ", "forall": "∀", "exists": "∃"}
READINGS = {DE_RE: ("de dicto", "de re"), DISTRIBUTIVE: ("collective", "distributive")}


def formula(part: Formula) -> str:
    if isinstance(part, Atom):
        if part.predicate in INFIX:
            return f" {part.predicate} ".join(part.arguments)
        situation, *arguments = part.arguments
        return f"{part.predicate}({', '.join(arguments)})" + f"@{situation}" * (situation != ACTUAL)
    inner = [
        formula(p)
        if isinstance(p, Atom) or p.variables or p.operator == "not"
        else f"({formula(p)})"
        for p in part.parts
    ]
    if part.operator == "not":
        return f"¬{inner[0]}"
    if part.variables:
        return f"{SIGNS[part.operator]}{','.join(part.variables)} {inner[0]}"
    return SIGNS[part.operator].join(inner) or "⊤"


def scope_readings(
    narrative: Narrative, sentence: ToldSentence, chosen: dict[int, tuple[int, ...]]
) -> list[str]:
    """Each reading as its operators, widest first. The one in use is starred."""
    root = sentence.reading.fstructure
    lines = []
    for number, reading in enumerate(
        sentence_readings(narrative.language, root) if root else (), 1
    ):
        clauses = []
        for clause, order in reading.orders:
            ordered = [operators(narrative.language, clause)[at] for at in order]
            words = [
                "not"
                if o.function == "NEG"
                else narrative.quote(Origin(sentence.number, o.argument.start, o.argument.end))
                for o in ordered if force(o)
            ]  # fmt: skip
            clauses.append(" > ".join(words))
        used = all(
            chosen.get(c.head[0], next(readings(narrative.language, c))) == order
            for c, order in reading.orders
        )
        for clause in (*reading.marked, *reading.unmarked):
            names = READINGS[other_reading(clause)]
            verb = narrative.quote(Origin(sentence.number, *clause.head))
            clauses.append(f"{verb}: {names[clause in reading.marked]}")
            used = used and is_marked(chosen, clause) == (clause in reading.marked)
        orders = "; ".join(clauses) or "nothing in it is ambiguous in scope"
        lines.append(f"{'*' if used else ' '} {number}. {orders}")
    return lines
