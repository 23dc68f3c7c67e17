"""The operators of a clause: its quantified arguments and its negation."""

from __future__ import annotations

from dataclasses import dataclass

from understanding.fstructure import FStructure
from understanding.languages.language import Language


@dataclass(frozen=True, slots=True)
class Operator:
    """An argument of a clause, or its negation. `phrase` is the whole PP for an oblique."""

    function: str
    role: str
    argument: FStructure
    phrase: FStructure


def operators(language: Language, clause: FStructure) -> list[Operator]:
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
            role = (
                "times" if language.means(value.pred, "occasion") and value["CARD"] else "time.at"
            )
            role = (
                "per"
                if value["DET"] == "indefinite"
                and value["UNIT"]
                and not value.get("MOD")
                and clause.get("OBJ")
                else role
            )
            role = "duration" if lasts and role != "times" else role
            found.append(Operator("OBL", value["ROLE"] or role, value, value))
    found.sort(key=lambda operator: operator.function != "SUBJ")
    if clause["NEG"]:
        found.insert(1 if clause.get("SUBJ") else 0, Operator("NEG", "", clause, clause))
    return found


def force(operator: Operator) -> str:
    """The kind of quantifier; empty for what has no scope, such as a name."""
    if operator.function == "NEG":
        return "not"
    phrase = operator.argument
    if phrase.cat != "noun" or phrase["DET"] == "definite" or phrase["TIME"]:
        return ""
    if not phrase["DET"]:
        return "number" if phrase["CARD"] else ""
    return phrase["DET"]
