"""The functions that the noun and adjective phrases of a clause can have, and what each costs.

Case rules some out. Agreement, order and what the phrases refer to make others dear.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, product

from understanding.concepts import BE, THING
from understanding.fstructure import FStructure, agree, common
from understanding.languages.language import Language
from understanding.lexicon.lexicon import Lexicon

# CAUSEE is the object of a verb that governs an infinitive. A phrase is SILENT if it adds nothing,
# as a clitic that doubles a noun phrase.
CASES = {"SUBJ": "nom", "OBJ": "acc", "DATIVE": "dat", "PREDLINK": "nom|acc", "CAUSEE": "acc|dat"}
REPEATABLE = ("ADJUNCT", "SILENT")
MOST_TERMS = 5
DISAGREEMENT, MISMATCH = 4.0, 1.5
LATE_SUBJECT, EARLY_OBJECT, OBJECT_FIRST = 0.6, 2.5, 0.9
DUMMY_DOER = 0.5
# Against the tree of the dependency parser.
OVERRULING = 0.7

Assignment = Mapping[str, FStructure]


def is_reflexive(term: FStructure, verb: FStructure) -> bool:
    """A pronoun of the first or second person is, if it is the verb's own."""
    own = bool(term["PERS"]) and term["CASE"] != "nom" and verb["AGR"] == _persons(term)
    return term["PRONTYPE"] == "reflexive" or own


def is_fronted(term: FStructure) -> bool:
    """Whether a phrase comes first because of what it is, whatever its function."""
    return any(p["WH"] or p["PRONTYPE"] == "relative" for p in (term, *term.all("POSS", "OBJ")))


def assignments(
    language: Language, terms: Sequence[FStructure], verbs: Sequence[FStructure]
) -> Iterator[list[tuple[str, FStructure]]]:
    """Each way to give the terms functions, with no function given twice."""
    options = [_functions(language, term, verbs) for term in terms[: MOST_TERMS + 1]]
    for functions in product(*options) if len(terms) <= MOST_TERMS else ():
        single = [function for function in functions if function not in REPEATABLE]
        if len(set(single)) == len(single):
            yield list(zip(functions, terms, strict=True))


def _functions(language: Language, term: FStructure, verbs: Sequence[FStructure]) -> list[str]:
    first = term.first()
    if first.cat in ("adjective", "participle"):
        return ["PREDLINK", "ADJUNCT"]
    if is_reflexive(term, verbs[0]):
        return ["REFLEXIVE"]
    if term["PRONTYPE"] == "partitive":
        return ["SILENT"]
    case = first["CASE"] or ("nom|acc|dat" if language.has("case") else "nom|acc")
    found = [function for function, cases in CASES.items() if common(case, cases)]
    barred = {"CAUSEE"} if len(verbs) == 1 else set()
    barred |= {"SUBJ"} if verbs[0]["VFORM"] != "fin" else set()
    barred |= {"PREDLINK"} if term["CLITIC"] else set()
    found += ["SILENT"] if term["CLITIC"] or term["DUMMY"] else []
    found += ["ADJUNCT"] if first["TIME"] else []
    return [function for function in found if function not in barred]


def _persons(phrase: FStructure) -> str:
    """The values of a verb's `AGR` that suit this subject."""
    joined = phrase.cat == "coord"
    each = phrase.first()["DET"] in ("every", "each", "no")
    numbers = ("pl" if phrase["CONJ"] == "and" and not each else "") if joined else phrase["NUM"]
    persons = "123" if joined else phrase["PERS"] or "3"
    return "|".join(p + n[0] for p in persons for n in (numbers or "sg|pl").split("|"))


def agreeing(subject: FStructure, verb: FStructure) -> FStructure | None:
    """The subject in the number that its verb shows, or None if they do not agree."""
    shared = common(_persons(subject), verb["AGR"]) if verb["AGR"] else _persons(subject)
    if "|" in subject["NUM"] and shared:
        plural = shared.endswith("p")
        return subject.having(NUM="pl" if plural else "sg", GEN="" if plural else subject["GEN"])
    return subject if shared else None


def is_lifeless(phrase: FStructure, lexicon: Lexicon) -> bool:
    thing = phrase.pred == THING and bool(phrase["LIGHT"])
    return thing or not lexicon.features(phrase) & {"animate", "unknown", "group"}


def cost(
    given: Sequence[tuple[str, FStructure]],
    verbs: Sequence[FStructure],
    lexicon: Lexicon,
    has_clause: bool,
) -> float | None:
    """What it costs to give the terms these functions, apart from the verb's frames."""
    slots, verb = dict(given), verbs[0]
    silent = _silence(given, slots, has_clause)
    if silent is None:
        return None
    total = silent + _order(lexicon.language, slots, verb)
    for function, term in given:
        total += OVERRULING * bool(term["HINT"] and function not in term["HINT"].split("|"))
        if function == "ADJUNCT":
            total += _when(term) if term.first().cat == "noun" else 1.8 if term["NUM"] else 0.4
        elif function in ("SUBJ", "OBJ", "PREDLINK") and term["TIME"] and not term["WH"]:
            total += 0.3 if term["CARD"] or verbs[-1].pred == BE else MISMATCH
        elif function == "DATIVE" and term.first()["CASE"] != "dat":
            total += 0.3 + MISMATCH * is_lifeless(term, lexicon)
    total += MISMATCH * sum(_is_torn(one, other) for (_, one), (_, other) in pairwise(given))
    if "REFLEXIVE" in slots and (thing := slots.get("OBJ")) and "SUBJ" not in slots:
        total += MISMATCH * ("human" in lexicon.features(thing))
    if verbs[-1].pred == BE:
        total += _predication(slots)
    elif (said := slots.get("PREDLINK")) and said.cat == "name":
        total += MISMATCH * ("naming" not in lexicon.classes(verbs[-1].pred))
    if subject := slots.get("SUBJ"):
        equated = verb.pred == BE and (subject["WH"] or subject["PRONTYPE"] == "demonstrative")
        if not (agreeing(subject, verb) or equated or subject["DET"] == "most"):
            total += DISAGREEMENT
        described = slots.get("PREDLINK") if verbs[-1].pred == BE else None
        if (
            described
            and described.cat == "adjective"
            and not agree(subject, described, "GEN", "NUM")
        ):
            total += MISMATCH
    return total


def _predication(slots: Assignment) -> float:
    """What a copula seldom has: a date said of someone, "all" of a kind, a pronoun for what
    someone is, a dative with a noun."""
    subject, said = slots.get("SUBJ"), slots.get("PREDLINK")
    if said is None or said.cat == "adjective":
        return 0
    dated = said["YEAR"] and subject is not None and not (subject["DUMMY"] or subject["TIME"])
    sweeping = said["DET"] in ("all", "every") or bool(said["ALL"])
    personal = said.cat == "pronoun" and not (said["DUMMY"] or said["PRONTYPE"])
    return MISMATCH * (bool(dated) + sweeping + personal + ("DATIVE" in slots))


def _is_torn(first: FStructure, second: FStructure) -> bool:
    """Whether a determiner or a numeral is parted from the bare noun that follows it."""
    headless = first["ANAPHOR"] or (first["LIGHT"] and first["DET"] == "every")
    adverbial = second["TIME"] and not second["MONTH"]
    bare = second.cat == "noun" and not (second["DET"] or second["CARD"] or adverbial)
    return bool(headless) and bare and second.start <= first.end + 1


def _silence(
    given: Sequence[tuple[str, FStructure]], slots: Assignment, has_clause: bool
) -> float | None:
    """A clitic may double the phrase that is set apart. A dummy may open a clause, or stand in for
    the one that follows."""
    total = 0.0
    for term in (term for function, term in given if function == "SILENT"):
        thing = slots.get("OBJ") if common(term["CASE"], "acc") else None
        doubled = thing and not thing["CLITIC"] and agree(term, thing.first(), "GEN", "NUM")
        if term["DUMMY"]:
            opens = "SUBJ" in slots and all(term.start <= other.start for _, other in given)
            total += 0.2 if has_clause and "SUBJ" in slots else 0.8 if opens else 2.5
        elif term["CLITIC"] and doubled:
            total += 0.2 if thing and thing.start < term.start else 1.2
        elif term["PRONTYPE"] != "partitive":
            return None
    return total


def _when(phrase: FStructure) -> float:
    """A noun phrase that says when or how long, with no preposition."""
    return 2 if phrase["WH"] else 0.5 if phrase["CARD"] else 0.2


def _order(language: Language, slots: Assignment, verb: FStructure) -> float:
    subject, thing, said = slots.get("SUBJ"), slots.get("OBJ"), slots.get("PREDLINK")
    total = 0.0
    if subject and said and said.start < subject.start:
        total += 0.2 if is_fronted(said) or said.cat == "adjective" else 1
    if language.has("verb-second"):
        for other in filter(None, (thing, slots.get("DATIVE"), slots.get("CAUSEE"))):
            if subject and other.start < subject.start:
                total += 0.3 if is_fronted(other) or other.cat == "pronoun" else OBJECT_FIRST
        causee = slots.get("CAUSEE")
        if subject and thing and subject["DUMMY"] and thing.cat == "name":
            total += DUMMY_DOER
        return total + OBJECT_FIRST * bool(causee and thing and thing.start < causee.start)
    moved = thing is not None and (is_fronted(thing) or bool(thing["CLITIC"]))
    if subject and subject.start > verb.start:
        doubled = "SILENT" in slots and thing is not None and thing.start < verb.start
        total += 0.2 if moved or doubled else LATE_SUBJECT * (1 if thing is None else 2.5)
    for early in (thing, said, slots.get("CAUSEE")):
        if early and early.start < verb.start and not (is_fronted(early) or early["CLITIC"]):
            total += (
                0
                if early is thing and "SILENT" in slots
                else EARLY_OBJECT * (1 + (early is slots.get("CAUSEE")))
            )
    return total
