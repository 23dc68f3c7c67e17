"""The discourse in formats that other programs read.

SMT-LIB and TPTP get the first-order form of `discourse.first_order`. Their symbols are made of
ASCII letters, digits and underscores, whatever the story's words are.
"""

from __future__ import annotations

import dataclasses
import json
import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from discourse.drs import Box
from discourse.first_order import Atom, Formula, atoms, conjunction, free_terms, untensed
from qa.escaping import printable
from qa.generation.phrasing import Phrasing
from qa.narrative import Narrative, ToldSentence
from qa.views import boxes
from qa.views.cast import mentions
from understanding.dependency.conllu import conllu
from understanding.dependency.parsers import load_parser
from understanding.tokenization.tokens import tokenize

DRS_WIDTH = 100
TPTP_SIGNS = {"and": " & ", "or": " | ", "implies": " => ", "forall": "!", "exists": "?"}


def as_drs(narrative: Narrative) -> str:
    box = narrative.discourse.drs
    return printable("\n".join(boxes.draw(box.refs, box.conditions, DRS_WIDTH))) + "\n"


def _data(value: Any) -> Any:
    if isinstance(value, Box):
        return {"referents": value.refs, "conditions": _data(value.conditions)}
    if dataclasses.is_dataclass(value):
        fields = {
            field.name: _data(getattr(value, field.name)) for field in dataclasses.fields(value)
        }
        return {"type": type(value).__name__.lower(), **fields}
    if isinstance(value, list | tuple):
        return [_data(item) for item in value]
    return str(value) if isinstance(value, Fraction) else value


def as_json(narrative: Narrative) -> str:
    phrasing, cast = Phrasing(narrative), narrative.discourse.cast
    sentences = [
        {
            "number": s.number,
            "text": s.text,
            "start": s.start,
            "line": s.line,
            "chapter": s.chapter,
            "page": s.page,
            "quality": s.quality.value,
        }
        for s in narrative.sentences
    ]
    found = mentions(narrative)
    entities = [
        {
            "id": ref,
            "description": phrasing.entity(ref),
            "name": cast[ref].full_name or None,
            "nouns": cast[ref].nouns,
        }
        for ref in dict.fromkeys(mention["entity"] for mention in found)
    ]
    whole = {
        "version": 1,
        "sentences": sentences,
        "entities": entities,
        "mentions": found,
        "drs": _data(narrative.discourse.drs),
    }
    return json.dumps(whole, indent=1) + "\n"


def _symbol(atom: Atom) -> str:
    """Letters and digits stay, a space or a dot is `_`, and anything else is spelt as its code."""
    name = re.sub(r"[^A-Za-z0-9 .]", lambda match: f"_u{ord(match[0]):x}_", atom.predicate)
    return f"p{len(atom.arguments)}_{re.sub('[ .]', '_', name)}"


def _formulas(narrative: Narrative) -> list[tuple[ToldSentence, Formula]]:
    return [
        (s, untensed(conjunction(s.update.conditions)))
        for s in narrative.sentences
        if s.update and s.update.conditions
    ]


def _comment(sentence: ToldSentence) -> str:
    return printable(sentence.shown).encode("ascii", "backslashreplace").decode()


def _smt(formula: Formula) -> str:
    if isinstance(formula, Atom):
        symbol = "=" if formula.predicate == "=" else _symbol(formula)
        return f"({symbol} {' '.join(formula.arguments)})"
    parts = " ".join(map(_smt, formula.parts))
    if formula.variables:
        return (
            f"({formula.operator} ({' '.join(f'({v} Entity)' for v in formula.variables)}) {parts})"
        )
    if formula.operator in ("forall", "exists"):
        return parts
    if formula.operator in ("and", "or") and len(formula.parts) < 2:
        # The standard gives these at least two arguments.
        return parts or ("true" if formula.operator == "and" else "false")
    return f"({'=>' if formula.operator == 'implies' else formula.operator} {parts})"


def as_smtlib(narrative: Narrative) -> str:
    formulas = _formulas(narrative)
    constants = dict.fromkeys(term for _, formula in formulas for term in free_terms(formula))
    arities = {
        _symbol(a): len(a.arguments)
        for _, formula in formulas
        for a in atoms(formula)
        if a.predicate != "="
    }
    lines = [
        "(set-logic UF)",
        "(declare-sort Entity 0)",
        *(f"(declare-const {constant} Entity)" for constant in constants),
        *(
            f"(declare-fun {name} ({' '.join(['Entity'] * arity)}) Bool)"
            for name, arity in arities.items()
        ),
        *(
            f"; {_comment(s)}\n(assert (! {_smt(formula)} :named sentence_{s.number}))"
            for s, formula in formulas
        ),
    ]
    return "\n".join(lines) + "\n"


def _tptp(formula: Formula, bound: frozenset[str] = frozenset()) -> str:
    if isinstance(formula, Atom):
        terms = [term.upper() if term in bound else term for term in formula.arguments]
        return (
            f"({' = '.join(terms)})"
            if formula.predicate == "="
            else f"{_symbol(formula)}({','.join(terms)})"
        )
    parts = [_tptp(part, bound | set(formula.variables)) for part in formula.parts]
    if formula.variables:
        variables = ",".join(variable.upper() for variable in formula.variables)
        return f"({TPTP_SIGNS[formula.operator]} [{variables}] : {parts[0]})"
    if formula.operator == "not":
        return f"(~ {parts[0]})"
    empty = "$true" if formula.operator == "and" else "$false"
    return f"({TPTP_SIGNS[formula.operator].join(parts)})" if parts else empty


def as_tptp(narrative: Narrative) -> str:
    return "".join(
        f"% {_comment(s)}\nfof(sentence_{s.number}, axiom, {_tptp(formula)}).\n"
        for s, formula in _formulas(narrative)
    )


def as_conllu(narrative: Narrative) -> str:
    language = narrative.language
    parser = load_parser(narrative.reader.model, language.code)
    return "".join(
        conllu(language, s.number, tokenize(language, s.text), parser) for s in narrative.sentences
    )


FORMATS: dict[str, Callable[[Narrative], str]] = {
    "drs": as_drs,
    "json": as_json,
    "smtlib": as_smtlib,
    "tptp": as_tptp,
    "conllu": as_conllu,
}
