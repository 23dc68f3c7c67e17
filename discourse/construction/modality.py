"""The modal operator of a clause, and its scope against the subject and the negation."""

from __future__ import annotations

from discourse.construction.attitudes import is_imagined
from discourse.context import Context
from discourse.drs import CERTAIN, IMAGINED, MUCH
from discourse.scope.operators import Operator
from understanding.fstructure import FStructure
from understanding.languages.language import Language

# The modals that take scope over an indefinite subject: "a wolf might come" tells of no wolf.
RAISING = ("may", "can", "must", "should")


def mood(language: Language, clause: FStructure, context: Context) -> str:
    """The modal operator of a clause, if it has one."""
    if is_imagined(language, clause):
        return IMAGINED
    modal = clause["MODAL"] or ("will" if clause["TENSE"] == "fut" else "")
    if modal in ("will", "would") and any(b.kind in ("if", "then") for b in context.box.chain()):
        modal = ""
    return _doubt(clause) or modal


def with_modal(
    language: Language, clause: FStructure, ordered: list[Operator], context: Context
) -> list[Operator]:
    """The operators of a clause, widest first, with its modal among them."""
    operator = mood(language, clause, context)
    if not operator:
        return ordered
    words = language.words
    at = 1 + max((i for i, o in enumerate(ordered) if o.function in ("SUBJ", "NEG")), default=-1)
    if operator in words("words", "relations", "scarcely") and not clause["NEG"]:
        added = [Operator("NEG", "", clause, clause), Operator("MODAL", MUCH, clause, clause)]
        return [*ordered[:at], *added, *ordered[at:]]
    averted = operator in words("words", "relations", "averted")
    possible = operator == "may" or (operator == _doubt(clause) and not averted)
    subject = clause.get("SUBJ")
    unspecific = subject is not None and subject["DET"] in ("indefinite", "some")
    present = operator in RAISING and context.tense != "past"
    if possible and clause["NEG"]:
        operator = CERTAIN
    elif operator == IMAGINED or (unspecific and (possible or present) and not clause["NEG"]):
        at = 0
    return [*ordered[:at], Operator("MODAL", operator, clause, clause), *ordered[at:]]


def _doubt(clause: FStructure) -> str:
    return next((a.pred for a in clause.all("ADJUNCT") if a["KIND"] == "doubt"), "")
