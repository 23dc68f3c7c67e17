"""Phrases of time that change what their clause says."""

from __future__ import annotations

from understanding.concepts import AFTER, BEFORE, DURING, IN, TO
from understanding.fstructure import FStructure, silent
from understanding.languages.language import Language


def retimed(language: Language, clause: FStructure) -> FStructure:
    """The clause in words that say outright what such a phrase implies."""
    if clause.pred in language.words("verbs", "lists", "lasting") and any(
        subject["DUMMY"] for subject in clause.all("SUBJ")
    ):
        return _time_taken(clause)
    for adjunct in clause.all("ADJUNCT"):
        word = adjunct["SUB"] or adjunct.pred
        if (
            language.classes("words", "time_roles").get(word) == "time.until"
            and word != TO
            and clause["NEG"]
        ):
            return _not_until(clause, adjunct)
        if adjunct["SUB"] == "before" and language.means(
            language.classes("verbs", "results").get(clause.pred, ""), "lifeless"
        ):
            # "Died before he had finished" does not say that he finished.
            return clause.without(adjunct).plus("ADJUNCT", adjunct.having(SUB="as-if"))
        if word in (BEFORE, AFTER) and adjunct.cat == "preposition":
            return _after_another(language, clause, adjunct)
    return clause


def _time_taken(clause: FStructure) -> FStructure:
    """ "It took Bo an hour to dress": Bo dressed in an hour."""
    deed = next((part for part in clause.all("ADJUNCT", "XCOMP") if part["VFORM"] == "inf"), None)
    doer, length = clause.get("OBJ"), clause.get("OBJ2")
    asked = any(adjunct["ASKS"] == "duration" for adjunct in clause.all("ADJUNCT"))
    if deed is None or doer is None or not (length or asked) or deed.cat != "verb":
        return clause
    if clause["TENSE"] != "past" or clause["NEG"] or clause["MODAL"]:
        return clause
    rest = [("SUBJ", doer), *clause.without(deed).minus("SUBJ", "OBJ", "OBJ2").functions]
    if length is not None:
        within = silent(length.start, CAT="preposition", PRED=IN, ROLE="duration.within")
        rest.append(("ADJUNCT", within.plus("OBJ", length).spanning(length.start, length.end)))
    finite = {name: clause[name] for name in ("VFORM", "TENSE", "PERF", "MOOD", "SUB", "POLAR")}
    told = deed.holding((*rest, *deed.functions)).having(**finite)
    return told.spanning(clause.start, clause.end)


def _not_until(clause: FStructure, adjunct: FStructure) -> FStructure:
    """ "Did not eat until noon" ate at noon."""
    if clause["TENSE"] != "past" or clause["MODAL"] or clause["PERF"] or clause["CEASED"]:
        return clause
    then = adjunct.having(SUB="when") if adjunct["SUB"] else adjunct.having(PRED=DURING)
    then = then.spanning(
        min((part.start for _, part in then.functions), default=then.start), then.end
    )
    return clause.without(adjunct).plus("ADJUNCT", then).having(NEG="", NEVER="")


def _after_another(language: Language, clause: FStructure, phrase: FStructure) -> FStructure:
    """ "Arrived after Bo" arrived after Bo arrived."""
    other = phrase.get("OBJ")
    verb = f"{clause.pred} {clause['PRT']}".strip()
    if (
        other is None
        or other.cat != "name"
        or verb not in language.words("verbs", "lists", "racing")
    ):
        return clause
    if clause["VFORM"] != "fin" or clause["NEG"] or clause["MODAL"] or clause.get("OBJ"):
        return clause
    same = FStructure(clause.features, (("SUBJ", other),), phrase.start, phrase.end, phrase.head)
    plain = same.having(SUB=phrase.pred, MOOD="", WH="", POLAR="", SELECTS="")
    return clause.without(phrase).plus("ADJUNCT", plain)
