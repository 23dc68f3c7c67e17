"""Undoes what is only wording: "it is true that", "her name was", a fronted predicate."""

from __future__ import annotations

from functools import partial

from discourse.construction.ages import as_age
from discourse.construction.attitudes import is_imagined
from discourse.context import Context
from understanding.concepts import BE, OF, SOMEBODY, WITH
from understanding.fstructure import FStructure
from understanding.languages.language import Language
from understanding.lexicon.morphology import inflect
from understanding.rewriting.coordination import split_adjuncts


def normalise(language: Language, clause: FStructure, context: Context) -> FStructure:
    clause = _as_alias(language, _without_idle_phrase(language, split_adjuncts(clause)))
    clause = _as_age(language, _revealed(language, clause))
    if state := _as_state(language, clause, context):
        return state
    subject, predicate = clause.get("SUBJ"), clause.get("PREDLINK")
    if clause.pred != BE or subject is None or predicate is None:
        return clause
    asks_length = predicate["UNIT"] and predicate["TIME"] and predicate["ASKS"] == "count"
    if asks_length and clause.get("ADJUNCT"):
        return clause.without(predicate).plus("ADJUNCT", predicate.having(ROLE="duration"))
    if clause["CEASED"] and context.asserted and predicate.cat == "noun":
        return clause.having(NEG="", HABIT="+")  # who is no longer a nurse used to be one
    for rewrite in (
        _uncleft,
        partial(_unwrapped, language),
        partial(_as_phrase, language),
        partial(_as_naming, language),
        _question_turned,
    ):
        if plain := rewrite(clause, subject, predicate):
            return plain
    return clause


def _as_copula(clause: FStructure, predicate: FStructure) -> FStructure:
    plain = clause.plus("PREDLINK", predicate)
    return plain.having(PRED=BE, PASSIVE="", CLASS="", **{"ROLE.SUBJ": "theme"})


def _without_idle_phrase(language: Language, clause: FStructure) -> FStructure:
    """In "took the dog with him", "with him" adds nothing."""
    if clause.pred not in language.words("verbs", "lists", "accompanying") or not clause.get("OBJ"):
        return clause
    for phrase in (p for p in clause.all("ADJUNCT", "OBL") if p.pred == WITH):
        if any(o.cat == "pronoun" and o["GEND"] != "neuter" for o in phrase.all("OBJ")):
            return clause.without(phrase)
    return clause


def _revealed(language: Language, clause: FStructure) -> FStructure:
    """Whoever "turned out to be Ann" is Ann."""
    told, subject = clause.get("XCOMP"), clause.get("SUBJ")
    if clause.pred not in language.words("verbs", "lists", "revealing") or clause.get("OBJ"):
        return clause
    said = told.get("PREDLINK") if told and told.pred == BE and not told["NEG"] else None
    if said is None or subject is None:
        return clause
    return _as_copula(clause.minus("XCOMP"), said).having(ASPECT="state", PRT="")


def _as_alias(language: Language, clause: FStructure) -> FStructure:
    """Whoever "goes by the name of Twig" is called Twig."""
    subject = clause.get("SUBJ")
    for phrase in clause.all("ADJUNCT", "OBL") if subject else ():
        idiom = f"{clause.pred} {phrase.pred}" in language.words("names", "aliases", "idioms")
        for noun in (o for o in phrase.all("OBJ") if language.means(o.pred, "designation")):
            given = (o for mod in noun.all("MOD") if mod.pred == OF for o in mod.all("OBJ"))
            name = next((o for o in (*given, *noun.all("APPOSITION")) if o.cat == "name"), None)
            if idiom and subject and name:
                features = {"CLASS": "naming", "ASPECT": "state", "ROLE.SUBJ": "theme"}
                plain = _between(clause.without(phrase), subject, name)
                return plain.having(PRED=language.word_for("designating"), **features)
    return clause


def _as_age(language: Language, clause: FStructure) -> FStructure:
    """Whoever has "turned ten" is ten."""
    age = (
        clause.get("OBJ") or clause.get("PREDLINK")
        if clause.pred in language.words("verbs", "lists", "ageing") and not clause["PRT"]
        else None
    )
    if age is not None and age["CARD"] and age["TIME"] and age["NUM"] == "sg":
        # "turned ten last week" has no ten weeks in it
        when, bare = age.having(CARD=""), age.holding(()).having(ANAPHOR="+", TIME="", UNIT="")
        return _as_copula(clause.without(age).plus("ADJUNCT", when), bare).having(
            PRT="", TURNED="+"
        )
    if age is not None and (as_age(language, age) or (age.get("MEASURE") and not age["DEGREE"])):
        return _as_copula(clause.without(age), age).having(TURNED="+")
    return clause


def _as_state(language: Language, clause: FStructure, context: Context) -> FStructure | None:
    """ "The door is closed" tells a state, and no closing."""
    result = language.classes("verbs", "results").get(clause.pred)
    eventive = clause["PERF"] or clause["PROG"] or clause["MODAL"] or clause.get("OBL")
    if (
        not result
        or not clause["PASSIVE"]
        or eventive
        or result != inflect(language, clause.pred, "participle")
    ):
        return None
    timed = not context.asserted and any(adjunct["SUB"] for adjunct in clause.all("ADJUNCT"))
    if context.tense != "pres" and not timed:
        return None
    state = FStructure({"CAT": "adjective", "PRED": result}, (), *clause.head, clause.head)
    return _as_copula(clause, state).having(ASPECT="state")


def _unwrapped(
    language: Language, clause: FStructure, subject: FStructure, predicate: FStructure
) -> FStructure | None:
    """What "it is true that" or "it is false that" is said of."""
    inner = predicate.get("COMP") or clause.get("COMP")
    true = predicate.pred in language.words("nouns", "adjectives", "true") or language.means(
        predicate.pred, "truth"
    )
    judged = true or predicate.pred in language.words("nouns", "adjectives", "false")
    hedged = any(a["KIND"] == "doubt" for a in clause.all("ADJUNCT")) or clause["MODAL"]
    if (
        inner is None
        or not subject["DUMMY"]
        or not judged
        or hedged
        or is_imagined(language, clause)
    ):
        return None
    if true == bool(clause["NEG"]):
        features = {"CAT": "coord", "CONJ": "nor", "TENSE": inner["TENSE"]}
        return FStructure(features, (("CONJUNCT", inner),), inner.start, inner.end, inner.head)
    return inner.having(UNWRAPPED="+" if inner.cat == "verb" else "")


def _uncleft(clause: FStructure, subject: FStructure, focus: FStructure) -> FStructure | None:
    """ "It was not Ann who rang": Ann did not ring. `CLEFT` names the function of the focus."""
    particular = focus.cat == "name" or (focus["DET"] == "definite" and clause["NEG"])
    relatives = [mod for mod in focus.all("MOD") if mod.cat == "verb" and mod["VFORM"] == "fin"]
    if not (subject["DUMMY"] and particular and relatives) or clause.get("ADJUNCT"):
        return None
    told = relatives[-1]
    gaps = [(name, value) for name, value in told.functions if value["PRONTYPE"] == "relative"]
    if not gaps or told["NEG"] or told["MODAL"]:
        return None
    plain = told.replacing(gaps[0][1], focus.without(told)).spanning(clause.start, clause.end)
    return plain.having(CLEFT=gaps[0][0], NEG=clause["NEG"], MODAL=clause["MODAL"], ASIDE="")


def _as_phrase(
    language: Language, clause: FStructure, _: FStructure, predicate: FStructure
) -> FStructure | None:
    """A predicate of place is a phrase of the verb."""
    if predicate.cat == "preposition" and not (predicate["NEG"] or as_age(language, predicate)):
        return clause.without(predicate).plus("OBL", predicate)
    return (
        clause.without(predicate).plus("ADJUNCT", predicate) if predicate.cat == "adverb" else None
    )


def _as_naming(
    language: Language, clause: FStructure, subject: FStructure, predicate: FStructure
) -> FStructure | None:
    """ "Her name was Ida": she was named Ida."""
    for one, other in ((subject, predicate), (predicate, subject)):
        named = (mod.get("OBJ") for mod in one.all("MOD") if mod.pred == OF)
        bearer = one.get("POSS") or next(named, None)
        if one.cat == "noun" and language.means(one.pred, "designation") and bearer is not None:
            return _between(clause, bearer, other).having(
                PRED=language.word_for("designating"), CLASS="naming", ASPECT="state"
            )
    return None


def _question_turned(
    clause: FStructure, subject: FStructure, predicate: FStructure
) -> FStructure | None:
    """The thing asked about is the subject, with all that describes it."""
    places = (a for a in clause.all("ADJUNCT") if a["ROLE"].startswith("place"))
    settings = [place for place in places if place.start >= subject.end]
    if predicate["WH"] and subject.cat == "noun" and settings:  # "the spots on the cows"
        described = subject.holding((*subject.functions, *(("MOD", a) for a in settings)))
        kept = (pair for pair in clause.minus("SUBJ").functions if pair[1] not in settings)
        return clause.holding((("SUBJ", described), *kept))
    wh = subject["DET"] == "wh" and predicate.first().cat in ("noun", "name", "pronoun")
    who_is_a = predicate["WH"] and predicate.pred == SOMEBODY and subject["DET"] == "indefinite"
    if who_is_a or (wh and (predicate["DET"] not in ("indefinite", "") or predicate.cat != "noun")):
        return _between(clause, predicate, subject)
    return None


def _between(clause: FStructure, subject: FStructure, predicate: FStructure) -> FStructure:
    return clause.minus("SUBJ", "PREDLINK").plus("SUBJ", subject).plus("PREDLINK", predicate)


def marked(clause: FStructure, **marks: str) -> FStructure:
    """A clause with marks for its event, or for that of each of its conjuncts."""
    functions = ((n, marked(v, **marks) if n == "CONJUNCT" else v) for n, v in clause.functions)
    return clause.holding(functions).having(**marks)
