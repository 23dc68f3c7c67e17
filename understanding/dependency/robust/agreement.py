"""What the robust parser needs where case and agreement, and not order, show a phrase's function.

The tree's relations are only hints there. Its clause is handed to the linker as the deep parser's
is, so both parsers settle functions in one way.
"""

from __future__ import annotations

from collections.abc import Mapping
from itertools import islice, product

from understanding.concepts import OF
from understanding.dependency.nodes import Node
from understanding.fstructure import FStructure, common
from understanding.lexicon.entries import Entry
from understanding.lexicon.lexicon import Lexicon
from understanding.valency.linking import linked

HINTS = {
    "nsubj": "SUBJ",
    "obj": "OBJ|CAUSEE|REFLEXIVE|SILENT",
    "iobj": "DATIVE|REFLEXIVE",
    "obl": "DATIVE|ADJUNCT",
    "predicate": "PREDLINK",
    "xcomp": "PREDLINK",
    "advmod": "ADJUNCT|PREDLINK",
    "expl": "",
    "dislocated": "",
}
AGREEING = ("CASE", "GEN", "NUM")
ANY_CASE = "nom|acc|dat|gen"
# What a clause has from words other than its verbs.
KEPT = ("NEG", "NEVER", "CEASED", "PRT", "SUB", "MOOD", "FLOAT", "EXPLETIVE", "CONSEQUENCE")
MOST_READINGS = 24
AGAINST_TAG = 1.0
FORMS = {"Fin": "fin", "Inf": "base", "Part": "en", "Ger": "ing"}


def agreeing(node: Node, noun: Entry) -> Mapping[str, str]:
    """A noun's features, with the cases that it and its determiner can have together."""
    options = [entry for entry in node.entries if entry.category == noun.category]
    words = [word for word in node.under("det") if word.entry("DET", "POSSPRON")]
    endings = [
        _endings(e) for w in words[-1:] for e in w.entries if e.category in ("DET", "POSSPRON")
    ]
    fitting = [
        (entry, both)
        for entry in sorted(options, key=lambda entry: entry.cost)
        for ending in endings or [{}]
        if (both := _unified(entry.features, ending)) is not None
    ]
    if not fitting:
        return {**noun.features, "CASE": ANY_CASE}
    number = {"Sing": "sg", "Plur": "pl"}.get(node.morphology.get("Number", ""))
    entry, best = next((pair for pair in fitting if pair[1].get("NUM") == number), fitting[0])
    cases = {case for _, both in fitting for case in both.get("CASE", ANY_CASE).split("|")}
    named = "|".join(case for case in ANY_CASE.split("|") if case in cases)
    return {**entry.features, **best, "CASE": "" if named == ANY_CASE else named}


def _endings(entry: Entry) -> dict[str, str]:
    prefix = "OWN" * (entry.category == "POSSPRON")
    return {name: value for name in AGREEING if (value := entry.features.get(prefix + name))}


def _unified(noun: Mapping[str, str], ending: Mapping[str, str]) -> dict[str, str] | None:
    found = {}
    for name in AGREEING:
        values = [value for value in (noun.get(name), ending.get(name)) if value]
        if values:
            found[name] = common(values[0], values[-1])
    return found if all(found.values()) else None


def pronoun_entry(node: Node) -> Entry | None:
    """The reading of a pronoun or a clitic whose case suits its relation."""
    options = [entry for entry in node.entries if entry.category in ("PRON", "CL")]
    wanted = "dat" if node.kind in ("iobj", "obl") else "nom" if node.kind == "nsubj" else "acc"
    return min(
        options,
        key=lambda entry: (not common(entry.features.get("CASE", wanted), wanted), entry.cost),
        default=None,
    )


def preposition_entry(node: Node, inner: FStructure | None) -> Entry | None:
    """The reading of a preposition that governs the case of its object."""
    case = (inner.first()["CASE"] if inner else "") or ANY_CASE
    options = [entry for entry in node.entries if entry.category == "P"]
    return min(
        options,
        key=lambda entry: (not common(entry.features.get("CASE", case), case), entry.cost),
        default=None,
    )


def as_genitive(phrase: FStructure) -> FStructure:
    features = {"CAT": "preposition", "PRED": OF}
    return FStructure(features, (("OBJ", phrase),), phrase.start, phrase.end, phrase.head)


def link_clause(clause: FStructure, node: Node, lexicon: Lexicon) -> FStructure | None:
    """The clause of a node, whose phrases are terms, under the likeliest forms of its verbs."""
    verbs = sorted((node, *node.under("aux")), key=lambda verb: verb.start)
    kept = {name: clause[name] for name in KEPT if clause[name]}
    bare = FStructure(kept, clause.functions, clause.start, clause.end, clause.head)
    found = []
    for forms in islice(product(*map(_forms, verbs)), MOST_READINGS):
        whole, cost = linked(
            bare.holding((*bare.functions, *(("VERB", v) for v, _ in forms))), lexicon
        )
        if cost is not None:
            found.append((whole, cost + sum(price for _, price in forms)))
    if not found:
        return None
    best = min(found, key=lambda reading: reading[1])[0]
    marked = clause["VFORM"] == "inf" and best["VFORM"] == "base"
    reduced = best["VFORM"] == "en" and node.kind != "conj"
    return best.having(
        VFORM="inf" if marked else best["VFORM"], PASSIVE="+" if reduced else best["PASSIVE"]
    )


def _forms(verb: Node) -> list[tuple[FStructure, float]]:
    unmarked = "ing" if verb.relation == "acl" else "fin"
    tagged, span = FORMS.get(verb.morphology.get("VerbForm", ""), unmarked), (verb.start, verb.end)
    tense = "pres" if verb.morphology.get("Tense", "Pres") == "Pres" else "past"
    guess = {"CAT": "verb", "PRED": verb.lemma, "VFORM": tagged} | (
        {"TENSE": tense} if tagged == "fin" else {}
    )
    entries = [entry for entry in verb.entries if entry.category == "V"] or [
        Entry("V", 1, guess, 0)
    ]
    priced = [
        (
            FStructure(e.features, (), *span, span),
            e.cost + AGAINST_TAG * (e.features["VFORM"] != tagged),
        )
        for e in entries
    ]
    return sorted(priced, key=lambda form: form[1])[:3]
