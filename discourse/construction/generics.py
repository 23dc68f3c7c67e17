"""Whether a noun phrase speaks of particular things, of a whole kind, or of what may not exist."""

from __future__ import annotations

from discourse.context import Slot
from understanding.concepts import BE
from understanding.fstructure import FStructure
from understanding.languages.language import Language
from understanding.lexicon.morphology import noun_forms


def is_generic(phrase: FStructure, slot: Slot) -> bool:
    """ "Otters swim", "a dog never lies": the subject stands for its whole kind."""
    clause = slot.clause
    if slot.function != "SUBJ" or clause is None or phrase["CARD"] or phrase["OTHER"]:
        return False
    first = clause.first()
    if first["NEG"] and not phrase["DET"] and phrase["NUM"] == "pl" and phrase.get("MOD"):
        return True  # "wounded men did not march"
    if (
        first["TENSE"] not in ("pres", "fut")
        or first["PROG"]
        or first["EXPLETIVE"]
        or first["PERF"]
    ):
        return False
    if not phrase["DET"]:
        return phrase["NUM"] == "pl" or (not phrase["NUM"] and first["AGR"] == "other")
    predicate = first.get("PREDLINK")
    defining = predicate is not None and predicate.first().cat != "preposition" and first.pred == BE
    lawlike = (
        first["NEVER"]
        or clause["CONJ"] in ("or", "nor")
        or offers_either(clause)
        or any(mod.first()["TENSE"] == "pres" and not mod["ASIDE"] for mod in phrase.all("MOD"))
        or any(
            adjunct["SUB"] in ("if", "unless", "only-if", "iff") or adjunct["KIND"] == "frequency"
            for adjunct in clause.all("ADJUNCT")
        )
    )
    return phrase["DET"] == "indefinite" and bool(defining or lawlike)


def is_sought(language: Language, slot: Slot) -> bool:
    """ "Needs a pen", "looked for a well": there need be no such thing."""
    clause = slot.clause
    if clause is None or slot.function == "SUBJ" or slot.role not in ("theme", "stimulus"):
        return False
    return clause["CLASS"] == "searching" or clause.pred in language.words(
        "verbs", "lists", "intensional"
    )


def offers_either(clause: FStructure) -> bool:
    return any(part["EITHER"] for part in clause.walk())


def as_noun(language: Language, name: FStructure) -> FStructure:
    """A name that is used for a kind of thing: "all Nokia are", "a phone is Nokia or Sony"."""
    word = name.pred.lower()
    lemma = next((lemma for lemma, _ in noun_forms(language, word)), word)
    return name.having(CAT="noun", PRED=lemma, GEND="")
