"""Phrases of time that change what their clause says."""

from __future__ import annotations

from functools import partial

from understanding.concepts import AFTER, AT, BE, BEFORE, BY, DURING, HAVE, IN, TO
from understanding.fstructure import FStructure, silent
from understanding.languages.language import Language


def retimed(language: Language, clause: FStructure) -> FStructure:
    """The clause in words that say outright what such a phrase implies."""
    clause = _day_told(language, _at_the_end(language, clause))
    if clause.all("ADJUNCT", "OBJ"):
        clause = _throughout(language, _with_gap(language, _counted(language, _since(clause))))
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


def _at_the_end(language: Language, clause: FStructure) -> FStructure:
    """ "At the end", of nothing in particular, is where the story ends."""
    for phrase in clause.all("ADJUNCT"):
        end = phrase.get("OBJ") if phrase.pred in (AT, BY) else None
        if end and language.means(end.pred, "ending") and not end.functions:
            features = {"CAT": "adverb", "KIND": "order", "ORDER": "last"}
            last = FStructure(features, (), phrase.start, phrase.end, end.head)
            return clause.replacing(phrase, last)
    return clause


def _day_told(language: Language, clause: FStructure) -> FStructure:
    """ "The day after she came was a Monday": it was a Monday, the day after she came."""
    subject, said = clause.get("SUBJ"), clause.get("PREDLINK")
    if clause.pred != BE or subject is None or said is None:
        return clause
    said = said.minus("APPOSITION")
    anchors = [p for p in (*subject.all("MOD"), *clause.all("ADJUNCT")) if _is_ordering(p)]
    length = as_length(language, subject)
    if not (said["WEEKDAY"] or said["DAY"]) or not anchors or not _is_length(length):
        return clause
    phrases = (said, length.minus("MOD").having(ROLE="gap"), anchors[0])
    return clause.holding(("ADJUNCT", phrase) for phrase in phrases)


def _since(clause: FStructure) -> FStructure:
    """With a perfect or a length of time, a clause with "since" gives a time and no reason."""
    spans = (span for phrase in clause.all("ADJUNCT") for span in phrase.all("OBJ"))
    lasted = clause["PERF"] or any(s["UNIT"] for s in (*clause.all("PREDLINK"), *spans))
    for adjunct in clause.all("ADJUNCT") if lasted else ():
        if adjunct["SUB"] == "since" and adjunct.first()["TENSE"] == "past":
            clause = clause.replacing(adjunct, adjunct.having(SUB="ever-since"))
    return clause


def _counted(language: Language, clause: FStructure) -> FStructure:
    """ "Twice" is two times, and those are no object."""
    for times in clause.all("OBJ") if clause.pred != HAVE else ():
        if times["CARD"] and not times["UNIT"] and language.means(times.pred, "occasion"):
            clause = clause.without(times).plus("ADJUNCT", times)
    for adverb in (a for a in clause.all("ADJUNCT") if a["KIND"] == "times" and a["CARD"]):
        times = adverb.having(CAT="noun", PRED=language.word_for("occasion"), KIND="", TIME="+")
        clause = clause.replacing(adverb, times.having(NUM="pl"))
    return clause


def _is_length(phrase: FStructure) -> bool:
    return bool(phrase["TIME"] and phrase["UNIT"]) and bool(
        phrase["CARD"] or phrase["DET"] == "indefinite" or phrase["ASKS"] == "count"
    )


def as_length(language: Language, phrase: FStructure) -> FStructure:
    """ "The week" of "the week before" is one week, and "the morning" after is a day."""
    parts = language.table("words")["time"]["parts"]
    plain = not any(mod.cat == "adjective" for mod in phrase.all("MOD"))
    if phrase["DET"] != "definite" or phrase["NUM"] == "pl" or phrase["CARD"] or not plain:
        return phrase
    unit = language.word_for("date-day") if phrase.pred in parts else phrase.pred
    counts = unit in language.table("words")["time"]["minutes"] and not phrase["DEIXIS"]
    return phrase.having(PRED=unit, DET="", CARD="1", UNIT="+") if counts else phrase


def _is_ordering(phrase: FStructure) -> bool:
    return (phrase["SUB"] or (phrase.cat == "preposition" and phrase.pred)) in (BEFORE, AFTER)


def _with_gap(language: Language, clause: FStructure) -> FStructure:
    """In "two days after the storm", the days are the gap between the two."""
    words = partial(language.words, "axioms")
    spending = words("phases", "lasting") | words("lists", "spending") | {HAVE}
    for length in clause.all("ADJUNCT", "OBJ"):
        if not _is_length(gap := as_length(language, length)):
            continue
        gap = gap.minus("MOD").having(ROLE="gap")
        held = [("ADJUNCT", mod) for mod in length.all("MOD") if _is_ordering(mod)]
        beside = [a for a in clause.all("ADJUNCT") if 0 <= a.start - length.end <= 1]
        for onward in (a for a in beside if a["ORDER"] == "later" and not a.get("MEASURE")):
            if length in clause.all("ADJUNCT"):  # "the day after that"
                counted = onward.plus("MEASURE", gap.having(ROLE=""))
                return clause.without(length).replacing(onward, counted)
        spent = length in clause.all("OBJ") and clause.pred in spending
        if (held or any(map(_is_ordering, beside))) and not spent:
            rest = clause.without(length)
            return rest.holding((*rest.functions, ("ADJUNCT", gap), *held))
    return clause


def _throughout(language: Language, clause: FStructure) -> FStructure:
    """ "All day on Monday" covers Monday, and "all night" the night."""
    adjuncts = clause.all("ADJUNCT")
    whole = next((a for a in adjuncts if a["TIME"] and a["NUM"] == "sg" and _is_whole(a)), None)
    if whole is None:
        return clause
    named = whole.pred in language.table("words")["time"]["parts"] or not whole["UNIT"]
    role = "time.at.all" if named else "duration"
    dates = [*adjuncts, *(mod for mod in whole.all("MOD") if mod.cat == "preposition")]
    plain = whole.holding(pair for pair in whole.functions if pair[1] not in dates)
    rest = [("ADJUNCT", plain.having(DET="", ALL="", ROLE=role))]
    for phrase in (phrase for phrase in dates if phrase is not whole):
        at = language.classes("words", "time_roles").get(phrase.pred) == "time.at"
        dated = at and any(inner["TIME"] and not inner["CLOCK"] for inner in phrase.all("OBJ"))
        rest.append(
            ("ADJUNCT", phrase.having(ROLE="time.at.all") if dated and not named else phrase)
        )
    return clause.holding((*clause.minus("ADJUNCT").functions, *rest))


def _is_whole(phrase: FStructure) -> bool:
    return phrase["DET"] == "all" or bool(phrase["ALL"])


def _time_taken(clause: FStructure) -> FStructure:
    """ "It took Bo an hour to dress": Bo dressed in an hour."""
    deed = next((part for part in clause.all("ADJUNCT", "XCOMP") if part["VFORM"] == "inf"), None)
    doer, length = clause.get("OBJ"), next(filter(_is_length, clause.all("OBJ2", "ADJUNCT")), None)
    length = length or clause.get("OBJ2")
    asked = any(adjunct["ASKS"] == "duration" for adjunct in clause.all("ADJUNCT"))
    if deed is None or doer is None or not (length or asked) or deed.cat != "verb":
        return clause
    if clause["TENSE"] != "past" or clause["NEG"] or clause["MODAL"]:
        return clause
    others = clause.without(deed).minus("SUBJ", "OBJ").functions
    rest = [("SUBJ", doer), *(pair for pair in others if pair[1] is not length)]
    if length is not None:
        within = silent(length.start, CAT="preposition", PRED=IN, ROLE="duration.taken")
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
