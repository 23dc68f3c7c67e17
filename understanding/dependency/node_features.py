"""The features of a word in a dependency tree, from its lexical entries and its dependents."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache

from understanding.dependency.pipeline import Node
from understanding.languages.language import Language
from understanding.lexicon.entries import function_words

SUBJECTS = ("nsubj", "nsubjpass", "csubj", "csubjpass")
VERB_FORMS = {"VB": "base", "VBG": "ing", "VBN": "en", "VBD": "fin", "VBZ": "fin", "VBP": "fin"}


@cache
def bounds(language: Language) -> dict[str, Mapping[str, str]]:
    return {
        " ".join(keys): entry.features
        for entries in function_words(language).values()
        for keys, entry in entries
        if entry.category == "BOUND"
    }


def noun_features(node: Node) -> Mapping[str, str] | None:
    if node.tag == "REL":
        return {"CAT": "pronoun", "PRED": "who", "PRONTYPE": "relative"}
    name, noun = node.entry("NAME"), node.entry("N")
    if node.dep == "poss" and (owner := node.entry("POSSPRON")):
        return owner.features
    if entry := node.entry("DATE", "AMOUNT", "PRON", "INDEF"):
        return entry.features
    if (number := node.entry("NUMBER")) and not (noun and node.under("det", "amod")):
        return {"CAT": "noun", "PRED": "one", "ANAPHOR": "+", **number.features}
    determined = any(child.dep in ("det", "poss") for child in node.children)
    if name and (not noun or (not determined and name.cost <= noun.cost + 2 * (node.tag == "NNP"))):
        return name.features
    if noun:
        plural = [e for e in node.entries if e.category == "N" and e.features.get("NUM") == "pl"]
        return (plural[0] if plural and node.tag.endswith("S") else noun).features
    if entry := node.entry("BARE"):
        return entry.features
    if node.tag.startswith("NN") and node.is_word:
        return {"CAT": "noun", "PRED": node.key, "NUM": "sg"}
    return None


def verb_features(node: Node) -> dict[str, str]:
    """Tense, aspect, voice and modality, from a verb and its auxiliaries."""
    auxiliaries = node.under("aux", "auxpass")
    form = VERB_FORMS.get(node.tag, "base" if auxiliaries else "fin")
    if form == "base" and not auxiliaries and node.under(*SUBJECTS) and node.dep != "ccomp":
        form = "fin"
    if form == "en" and not auxiliaries and node.under("nsubj") and node.dep != "ccomp":
        form = "fin"
    entries = [e for e in node.entries if e.category == "V"] or node.entries
    entry = min(
        (e for e in entries if e.category in ("V", "BE", "AUX")),
        key=lambda e: (
            e.features["VFORM"] != form,
            form == "fin" and (e.features.get("TENSE") == "past") != (node.tag in ("VBD", "VBN")),
            e.category == "AUX",
            e.cost,
        ),
    )
    features = {"CAT": "verb", **entry.features}
    if entry.category == "AUX":
        features["ELLIPSIS"] = "verb-phrase"
    features |= {"PRED": "be"} if entry.category == "BE" else {}
    participle = node.tag == "VBN" or features["VFORM"] == "en"
    for auxiliary in reversed(auxiliaries):
        helper = auxiliary.entry("BE", "AUX") if auxiliary.key != "'d" else auxiliary.entry("AUX")
        if auxiliary.key == "'d" and not participle:
            features |= {"MODAL": "would", "TENSE": "past", "VFORM": "fin"}
        elif auxiliary.key == "to":
            features["VFORM"] = "inf"
        elif helper is None:
            features |= verb_features(auxiliary) if auxiliary.entry("V") else {}
            features |= {"PRED": entry.features.get("PRED", "be"), "PASSIVE": "+" * participle}
        elif helper.category == "BE":
            voice = "PROG" if features["VFORM"] == "ing" else "PASSIVE"
            features |= {voice: "+", **helper.features}
        else:
            features |= helper.features
    if participle and not auxiliaries and features["VFORM"] == "en" and node.dep != "conj":
        features |= {"VFORM": "passive", "PASSIVE": "+"}
    return {name: value for name, value in features.items() if value and name != "SELECTS"}


def repair_noun_root(root: Node) -> None:
    """ "The hose leaks" tagged as one noun phrase: the lexicon knows that the head is a verb."""
    finite = [e for e in root.entries if e.category == "V" and e.features["VFORM"] == "fin"]
    before = [child for child in root.children if child.end <= root.start and child.is_word]
    if (
        finite
        and before
        and before[-1].dep in ("compound", "nmod", "amod")
        and before[-1].entry("N", "NAME")
    ):
        subject = before.pop()
        subject.dep, root.tag = "nsubj", "VBZ"
        subject.children = [*before, *subject.children]
        root.children = [child for child in root.children if child not in before]


def coordinated(node: Node) -> list[Node]:
    return [node, *(member for child in node.under("conj") for member in coordinated(child))]


def is_verb(node: Node) -> bool:
    """By its tag, or, where the tagger slipped, by the lexicon and its dependents."""
    if node.entry("V", "BE", "AUX") is None:
        return False
    return node.tag.startswith(("VB", "MD")) or bool(node.under(*SUBJECTS, "dobj", "aux"))
