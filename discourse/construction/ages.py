"""The many ways to tell or ask an age, each put as "N years old" or "N years older than".

So the DRS has one form for an age, and one for a difference or a ratio of two.
"""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from discourse.drs.entities import Entity
from understanding.concepts import AS, AT, BE, BY, IN, OF, THAN
from understanding.fstructure import FStructure, silent
from understanding.languages.language import Language
from understanding.lexicon.numerals import number

OLDEST = 120


def has_age(entity: Entity) -> bool:
    """Whether a bare number that is said of it would be its age."""
    alive = entity.features & {"animate", "participant"} or not (entity.features or entity.nouns)
    return bool(alive) and entity.number != "pl" and not entity.counted


def _listed(language: Language, phrase: FStructure, name: str) -> bool:
    return phrase.pred in language.words("words", "ages", name)


def _bare(phrase: FStructure | None) -> FStructure | None:
    """The phrase, if it is a number and no more."""
    if phrase is None or not (phrase.cat == "noun" and phrase["ANAPHOR"] and phrase["CARD"]):
        return None
    others = (m for m in phrase.all("MOD") if m.cat != "verb" and m["ROLE"] != "time.at")
    plain = not (phrase["DET"] or any(others) or (phrase["CARD"] == "1" and phrase.get("MOD")))
    return phrase if plain and Fraction(phrase["CARD"]) <= OLDEST else None


def _years(language: Language, phrase: FStructure | None) -> FStructure | None:
    """The phrase, if it is a number of years."""
    counted = phrase is not None and phrase["CARD"] and not phrase["DET"]
    return phrase if phrase and counted and language.means(phrase.pred, "date-year") else None


def _object(phrase: FStructure, preposition: str) -> FStructure | None:
    """The object of a noun's or a clause's phrase with this preposition."""
    found = (p for p in phrase.all("MOD", "ADJUNCT", "OBL") if p.pred == preposition)
    return next((p.get("OBJ") for p in found), None)


def _adjective(said: FStructure, word: str, **features: str) -> FStructure:
    return replace(said, features={"CAT": "adjective", "PRED": word, **features}, functions=())


def _counted(said: FStructure, noun: str, count: str, bound: str = "") -> FStructure:
    plain = replace(said, features={"CAT": "noun", "PRED": noun, "NUM": "pl"}, functions=())
    return plain.having(CARD=count, BOUND=bound, UNIT="+", TIME="+")


def _old(language: Language, said: FStructure, count: str, bound: str = "") -> FStructure:
    years = _counted(said, language.word_for("date-year"), count, bound)
    return _adjective(said, language.word_for("age")).plus("MEASURE", years)


def _spelt(language: Language, phrase: FStructure) -> str:
    """The number of "thirty-four" where it was taken for an adjective, or of "ten-year-old"."""
    suffix = language.table("words")["ages"].get("suffix", "")
    compound = suffix and phrase.pred.endswith(suffix)
    if not (compound or (phrase.cat == "adjective" and not phrase.functions)):
        return ""
    found = number(language, [phrase.pred.removesuffix(suffix)])
    return str(found[0]) if found and found[0].denominator == 1 else ""


def as_age(language: Language, said: FStructure) -> FStructure | None:
    """What a phrase says, if it is said of someone and can only be their age."""
    if bare := _bare(said):
        when = (("MOD", mod) for mod in bare.all("MOD") if mod.cat == "preposition")
        age = _old(language, said, bare["CARD"], bare["BOUND"])
        return age.holding((*age.functions, *when))
    years = next((mod for mod in said.all("MOD") if mod["UNIT"] and mod["CARD"]), None)
    if years and said.cat == "noun" and language.means(said.pred, "age"):
        return _old(language, said, years["CARD"], years["BOUND"])
    if count := _spelt(language, said):
        return _old(language, said, count)
    inner = said.get("OBJ")
    bound = language.classes("words", "age_bounds").get(said.pred)
    if (bare := _bare(inner)) and (bound or _listed(language, said, "verbs")):
        return _old(language, said, bare["CARD"], bound or bare["BOUND"])
    measured = _object(said, OF) if language.means(said.pred, "date-year") else None
    if said["CARD"] and measured and _listed(language, measured, "nouns"):
        return _old(language, said, said["CARD"], said["BOUND"])
    return None


def modifier_as_age(language: Language, modifier: FStructure, human: bool) -> FStructure | None:
    """ "A ten-year-old cat", "Ann, aged nine", and of a person "a girl of nine"."""
    inner = modifier.get("OBJ") if human and modifier.pred == OF else None
    if bare := _bare(inner) or _years(language, inner):
        return _old(language, modifier, bare["CARD"], bare["BOUND"])
    hyphenated = modifier.pred.endswith(language.table("words")["ages"].get("suffix", " "))
    told = hyphenated or _listed(language, modifier, "verbs")
    return as_age(language, modifier) if told else None


def _than(compared: FStructure, other: FStructure) -> FStructure:
    phrase = silent(other.start, CAT="preposition", PRED=THAN, ROLE="than")
    return compared.plus("MOD", phrase.plus("OBJ", other).spanning(other.start, other.end))


def _compared(language: Language, clause: FStructure, said: FStructure) -> FStructure | None:
    """The clause, if it says "a year younger", "older by a year", "a year her senior", "twice her
    age" or "the same age as"."""
    old, owner, mods = language.word_for("age"), said.get("POSS"), said.all("MOD")
    more = next((m for m in mods if m.cat == "adjective" and m["DEGREE"] == "more"), None)
    if said["UNIT"] and more:
        count = said["CARD"] or "1" * (said["DET"] == "indefinite")
        than = (("MOD", mod) for mod in mods if mod.pred == THAN)
        measure = ("MEASURE", said.minus("MOD").having(CARD=count, DET=""))
        return clause.replacing(said, more.holding((*more.functions, *than, measure)))
    gap = _object(clause, BY) if said["DEGREE"] == "more" else None
    if gap and gap["UNIT"] and said.cat == "adjective":
        rest = clause.holding(p for p in clause.functions if p[1].get("OBJ") is not gap)
        return rest.replacing(said, said.plus("MEASURE", gap))
    ranked = language.table("words")["ages"]["ranks"].get(said.pred)
    if ranked and owner:
        lengths = (("MEASURE", mod) for mod in mods if mod["UNIT"])
        elder = _adjective(said, ranked, DEGREE="more").holding(lengths)
        return clause.replacing(said, _than(elder, owner))
    other = owner or _object(said, AS) or _object(clause, AS)
    if not (other and _listed(language, said, "nouns")) or said["WH"]:
        return None
    times = next((a for a in clause.all("ADJUNCT") if language.means(a.pred, "occasion")), None)
    factor = Fraction((times and times["CARD"]) or said["PART"] or said["FACTOR"] or 1)
    degree = "more" if factor > 1 else "less" if factor < 1 else "equal"
    ratio = _counted(said, language.word_for("occasion"), str(factor))
    rest = clause.holding(p for p in clause.functions if p[1] is not times and p[1].pred != AS)
    elder = _adjective(said, old, DEGREE=degree).plus("MEASURE", ratio)
    return rest.replacing(said, _than(elder, other))


def _being(clause: FStructure, subject: FStructure, said: FStructure, at: FStructure) -> FStructure:
    """A clause in the tense of another, with the place of one of its phrases."""
    features = {"CAT": "verb", "PRED": BE, "VFORM": "fin", "ASPECT": "state", "ROLE.SUBJ": "theme"}
    plain = replace(at, features=features, functions=(("SUBJ", subject), ("PREDLINK", said)))
    return plain.having(TENSE=clause["TENSE"] or clause.first()["TENSE"])


def _at_age(language: Language, clause: FStructure, subject: FStructure) -> FStructure:
    """ "At sixteen he left": he left when he was sixteen. "At what age": how old was he, when?"""
    for phrase in clause.all("ADJUNCT", "OBL"):
        inner = phrase.get("OBJ") if _listed(language, phrase, "prepositions") else None
        named = inner is not None and _listed(language, inner, "nouns")
        if inner and named and inner["WH"]:
            asked = _adjective(inner, language.word_for("age"), WH="+", ASKS="degree")
            when = clause.without(phrase).having(SUB="when", MOOD="", WH="")
            return _being(clause, subject, asked, clause).plus("ADJUNCT", when)
        told = _object(inner, OF) if inner and named else inner
        years = _years(language, told) if named or phrase.pred != IN else None
        plain = phrase.start < subject.start or (phrase.pred == AT and not clause.get("PREDLINK"))
        bare = years or (_bare(told) if named or (plain and phrase.pred != IN) else None)
        if bare:
            then = _being(clause, subject, _old(language, bare, bare["CARD"]), phrase)
            return clause.without(phrase).plus("ADJUNCT", then.having(SUB="when"))
    return clause


def _had(language: Language, clause: FStructure) -> FStructure | None:
    """Where one has years, and completes them on a birthday: "ha nove anni", "due anni più di"."""
    years, turns = clause.get("OBJ"), _listed(language, clause, "completing")
    if not (years and language.means(years.pred, "date-year") and not years.get("XCOMP")):
        return None
    if not (turns or _listed(language, clause, "possession")):
        return None
    count = years["CARD"] or "1" * (years["DET"] == "indefinite")
    phrases = (*years.all("MOD"), *clause.all("ADJUNCT", "OBL"))
    standard = next((p for p in phrases if p.pred == THAN or p["COMPARING"]), None)
    other = standard and standard.get("OBJ")
    if years["WH"]:
        said = _adjective(years, language.word_for("age"), WH="+", ASKS="degree")
    elif count and years["COMPARE"] and other:
        said = _than(_old(language, years, count).having(DEGREE=years["COMPARE"]), other)
    elif count and not (years["COMPARE"] or years.get("MOD")):
        said = _old(language, years, count, years["BOUND"])
    else:
        return None
    rest = clause.without(standard) if standard and years["COMPARE"] else clause
    plain = rest.minus("OBJ").plus("PREDLINK", said).having(PRED=BE, CLASS="", ASPECT="state")
    return plain.having(TURNED="+" * turns, **{"ROLE.SUBJ": "theme", "ROLE.OBJ": ""})


def with_ages(language: Language, clause: FStructure, personal: bool) -> FStructure:
    """The clause in the usual words for an age. Its subject is `personal` if it may have one."""
    subject, said = clause.get("SUBJ"), clause.get("PREDLINK")
    if subject is None or not language.table("words")["ages"]:
        return clause
    clause = _had(language, clause) or clause
    owner = subject.get("POSS") or _object(subject, OF)
    if clause.pred == BE and said and owner and _listed(language, subject, "nouns"):
        asked = _adjective(said, language.word_for("age"), WH="+", ASKS="degree")
        if age := asked if said["WH"] else as_age(language, said):
            return clause.replacing(subject, owner).replacing(said, age)
    if clause.pred == BE and said:
        clause = _compared(language, clause, said) or clause
    return _at_age(language, clause, subject) if personal else clause
