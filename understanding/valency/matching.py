"""The best match between a verb's frames and the dependents that a parser found for it.

A match must be complete (every obligatory case is filled) and coherent (every governable function
fills a case). Of those, the best has the least cost, counting rare frames, transformations and
broken selectional preferences; then the fewest adjuncts; then the fewest transformations; then
the class listed first. Idioms and phrasal verbs are recognised before any of this.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, lru_cache

from understanding.concepts import BY
from understanding.fstructure import FStructure, Function
from understanding.languages.language import Language
from understanding.lexicon.entries import lone_entries
from understanding.lexicon.lexicon import Lexicon
from understanding.lexicon.morphology import noun_forms
from understanding.valency.uses import Use, verb_uses

SELECTION_COST = 0.5
DATIVE_COST = 3.0
SELECTED = frozenset({"place", "animate", "concrete", "time", "unknown"})

Dependent = tuple[str, frozenset[str]]

LANDING = ("place.on", "place.over")


@dataclass(frozen=True, slots=True)
class Match:
    """`cases` has the case that each dependent fills, or an empty string for an adjunct."""

    use: Use
    cases: tuple[str, ...]
    cost: float


def phrasal_verb(clause: FStructure, lexicon: Lexicon) -> str:
    """The verb with its particle, if the two have a meaning of their own; else the verb."""
    if not clause["PRT"]:
        return clause.pred
    spelling: str = lexicon.language.table("verbs")["lemmas"]["particle"]
    joined = spelling.format(verb=clause.pred, particle=clause["PRT"])
    if lexicon.classes(joined) or lexicon.language.has("separable-verbs"):
        return joined
    moves = {"going", "jumping"} & set(lexicon.classes(clause.pred)) and not clause.get("OBJ")
    carries = "carrying" in lexicon.classes(clause.pred) and clause.get("OBJ")
    literal = (moves or carries) and clause["PRT"] in lexicon.language.words(
        "verbs", "lists", "directions"
    )
    return joined if lexicon.language.wordnet.senses(joined, "v") and not literal else clause.pred


def idiom(language: Language, clause: FStructure) -> str:
    """The verb that this verb and its object mean together, if they are an idiom."""
    thing = clause.get("OBJ")
    if thing is None or thing.get("POSS") or clause.get("OBJ2") or clause["PASSIVE"]:
        return ""
    roles = language.classes("words", "roles")
    placed = any(roles.get(phrase.pred, "") in LANDING for phrase in clause.all("ADJUNCT"))
    if (placed or thing.get("MOD")) and thing["DET"] == "definite":
        return ""  # "spilled the beans on the floor", "kicked the red bucket"
    if any(modifier.cat != "adjective" for modifier in thing.all("MOD")):
        return ""
    return _idioms(language).get((clause.pred, thing["DET"], thing.pred, thing["NUM"] == "pl"), "")


@cache
def _idioms(language: Language) -> dict[tuple[str, str, str, bool], str]:
    """By their verb, their determiner, their noun, and whether that is plural."""
    found = {}
    for phrase, meaning in language.table("verbs")["idioms"].items():
        verb, *article, noun = phrase.split()
        entries = (entry for word in article for entry in lone_entries(language, word))
        determiner = next((e.features["DET"] for e in entries if e.category == "DET"), "")
        lemma, number = next(iter(noun_forms(language, noun)), (noun, ""))
        found[verb, determiner, lemma, number == "pl"] = meaning
    return found


def dependents(clause: FStructure) -> list[Function]:
    """What follows the verb and could fill a case."""
    return [
        (name, value)
        for name, value in clause.functions
        if name in ("OBJ", "OBJ2", "PREDLINK", "XCOMP", "COMP")
        or (name == "ADJUNCT" and value.cat == "preposition")
    ]


def _describe(name: str, value: FStructure, lexicon: Lexicon) -> Dependent:
    if name in ("OBJ", "OBJ2"):
        return "NP", lexicon.features(value) & SELECTED
    if name == "ADJUNCT":
        inner = value.get("OBJ")
        return f"PP:{value.pred}", lexicon.features(inner) & SELECTED if inner else frozenset()
    if name == "XCOMP":
        return f"VP:{value['VFORM']}", frozenset()
    if name == "COMP":
        return "S:wh" if value["MOOD"] == "wh" else "S", frozenset()
    return "AP", frozenset()


def best_match(clause: FStructure, lexicon: Lexicon, controlled: bool = False) -> Match | None:
    lemma = phrasal_verb(clause, lexicon)
    shape = tuple(_describe(name, value, lexicon) for name, value in dependents(clause))
    subject = clause.get("SUBJ")
    empty = subject is not None and bool(subject["DUMMY"])
    return _best(
        lexicon.language,
        lemma,
        lexicon.classes(lemma),
        shape,
        bool(clause["PASSIVE"]),
        controlled,
        empty,
    )


@lru_cache(50_000)
def _best(
    language: Language,
    lemma: str,
    classes: tuple[str, ...],
    shape: tuple[Dependent, ...],
    passive: bool,
    controlled: bool,
    empty_subject: bool,
) -> Match | None:
    ranked = []
    for order, use in enumerate(verb_uses(language, lemma, classes)):
        frame = use.frame
        if frame.passive != passive or frame.controlled != controlled:
            continue
        match = _match(use, shape) if frame.subject or empty_subject else None
        if match:
            derived = len(frame.applied) if frame.subject else -1
            ranked.append(((match.cost, match.cases.count(""), derived > 0, derived, order), match))
    return min(ranked, key=lambda pair: pair[0])[1] if ranked else None


def _match(use: Use, shape: tuple[Dependent, ...]) -> Match | None:
    waiting = list(use.frame.cases)
    labels, cost = [], use.cost
    for form, features in shape:
        forms = {form, "NP:pred"} if form == "NP" else {form}
        is_phrase = form.startswith("PP")
        doer = form == f"PP:{BY}" and "place" not in features and features & {"animate", "unknown"}
        case = next((c for c in (waiting[::-1] if doer else waiting) if c.forms & forms), None)
        if case is None or (is_phrase and "time" in features):
            if not is_phrase:
                return None
            labels.append("")
            continue
        waiting.remove(case)
        labels.append(case.label)
        wanted = use.verb_class.selects.get(case.label)
        if wanted and wanted[0] == "-":
            cost += SELECTION_COST / 5 * (wanted[1:] in features)
        elif (
            wanted and wanted not in features and not (wanted != "place" and "unknown" in features)
        ):
            cost += SELECTION_COST
        elif case.label == "object" and wanted == "concrete" and "place" in features:
            cost += SELECTION_COST / 2
        if (
            form == "NP"
            and case.label == "predicate"
            and len(labels) > 1
            and use.verb_class.name != "naming"
        ):
            unlike = ("animate" in features) != ("animate" in shape[0][1])
            cost += SELECTION_COST if "unknown" in features else DATIVE_COST * unlike
        if (
            form == "NP"
            and case.label in ("recipient", "beneficiary")
            and "dative" in use.frame.applied
        ):
            cost += 0 if features & {"animate", "unknown"} else DATIVE_COST
    if "open" in labels and labels[0] == "object" and shape[labels.index("open")][0] == "VP:inf":
        cost += 1.6 * (not shape[0][1] & {"animate", "unknown"})  # "used six bricks to build it"
    if any(not case.optional for case in waiting):
        return None
    unfilled = {case.label for case in waiting}
    cost += 0.1 * ("object" in unfilled) + 0.6 * (
        "recipient" in unfilled and use.verb_class.name == "giving"
    )
    return Match(use, tuple(labels), cost)
