"""The features of a word in a dependency tree, from its entries, its tags and its dependents."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache

from understanding.concepts import BE, ONE, PRO
from understanding.dependency.nodes import Node
from understanding.dependency.robust.agreement import agreeing, pronoun_entry
from understanding.languages.language import Language
from understanding.lexicon.entries import Entry, function_words

SUBJECTS = ("nsubj", "csubj")
RELATIVE = {"CAT": "pronoun", "PRED": PRO, "PRONTYPE": "relative"}
# The tag of a word that has been found to be its clause's relative pronoun.
RELATIVE_TAG = "REL"


@cache
def bounds(language: Language) -> dict[str, Mapping[str, str]]:
    return {
        " ".join(keys): entry.features
        for entries in function_words(language).values()
        for keys, entry in entries
        if entry.category == "BOUND"
    }


def fixed_adverb(language: Language, node: Node) -> Mapping[str, str] | None:
    """The features of a subtree whose words are one adverb in the lexicon: "a little"."""
    words = tuple(word.key for word in sorted(node.subtree(), key=lambda word: word.start))
    listed = function_words(language).get(words[0], ()) if len(words) > 1 else ()
    return next((e.features for keys, e in listed if keys == words and e.category == "ADV"), None)


def coordinated(node: Node) -> list[Node]:
    return [node, *(member for child in node.under("conj") for member in coordinated(child))]


def is_verb(node: Node) -> bool:
    """By its tag, or, where the tagger slipped, by the lexicon and its dependents."""
    if node.tag in ("VERB", "AUX"):
        return node.is_word
    if node.tag == "ADP" or node.under("cop") or not node.entry("V", "BE", "AUX"):
        return False
    return bool(node.under(*SUBJECTS, "obj", "aux"))


def is_finite(node: Node) -> bool:
    verbs = (node, *node.under("aux", "cop"))
    return any(verb.morphology.get("VerbForm") == "Fin" for verb in verbs)


def noun_features(language: Language, node: Node) -> Mapping[str, str] | None:
    concord = language.has("concord")
    if node.tag == RELATIVE_TAG:
        word = node.entry("REL") if concord else None
        return agreeing(node, word) if word else RELATIVE
    name, noun = node.entry("NAME"), node.entry("N")
    if node.relation.endswith(":poss") and (owner := node.entry("POSSPRON")):
        return owner.features
    if concord and (pronoun := pronoun_entry(node)):
        return pronoun.features
    if entry := node.entry("DATE", "AMOUNT", "PRON", "INDEF"):
        if entry.features.get("WH") and node.under("acl:relcl"):  # "what she wanted"
            return {"CAT": "noun", "PRED": entry.features["PRED"], "LIGHT": "+", "DET": "definite"}
        return entry.features
    if (number := node.entry("NUMBER")) and not (noun and node.under("det", "amod")):
        return {"CAT": "noun", "PRED": ONE, "ANAPHOR": "+", **number.features}
    determined = bool(node.under("det", "nmod:poss"))
    proper = 2 * (node.tag == "PROPN")
    if name and (not noun or (not determined and name.cost <= noun.cost + proper)):
        return name.features
    bare = node.entry("BARE")
    if noun and not (bare and node.tag != "NOUN"):
        if concord:
            return agreeing(node, noun)
        plural = [e for e in node.entries if e.category == "N" and e.features.get("NUM") == "pl"]
        return (plural[0] if plural and node.morphology.get("Number") == "Plur" else noun).features
    if bare:
        return bare.features
    if node.tag in ("NOUN", "PROPN") and node.is_word:
        plural_form = node.morphology.get("Number") == "Plur"
        return {"CAT": "noun", "PRED": node.lemma.lower(), "NUM": "pl" if plural_form else "sg"}
    return None


def adjective_features(node: Node) -> Mapping[str, str] | None:
    if entry := node.entry("A"):
        return entry.features
    return {"CAT": "adjective", "PRED": node.key} if node.tag == "ADJ" and node.is_word else None


def adverb_features(node: Node) -> Mapping[str, str] | None:
    if entry := node.entry("ADV", "WHADV"):
        return entry.features
    kind = "degree" if node.entry("DEG") else "manner" if node.entry("A") else ""
    return {"CAT": "adverb", "PRED": node.key, "KIND": kind} if kind else None


def _tagged_form(node: Node) -> str:
    """The verb's form, in the grammar's terms, as the tagger saw it."""
    form, helped = node.morphology.get("VerbForm"), bool(node.under("aux"))
    if form == "Ger" or (form == "Part" and node.morphology.get("Tense") == "Pres"):
        return "ing"
    if form == "Fin" and not helped:
        return "base" if node.morphology.get("Mood") == "Imp" else "fin"
    past = form == "Part" or node.morphology.get("Tense") == "Past"
    spoken = node.under(*SUBJECTS) and not node.under("mark") and node.kind in ("root", "conj")
    return "fin" if spoken and not helped else "en" if past else "base"


def _verb_entry(node: Node, form: str) -> Entry:
    past = node.morphology.get("Tense") == "Past"
    known = [e for e in node.entries if e.category == "V"] or [
        e for e in node.entries if e.category in ("BE", "AUX")
    ]
    tense = {"TENSE": "past" if past else "pres"} if form == "fin" else {}
    guess = Entry("V", 1, {"PRED": node.lemma.lower(), "VFORM": form} | tense, 0)
    return min(
        known or [guess],
        key=lambda e: (
            e.features["VFORM"] != form,
            form == "fin" and (e.features.get("TENSE") == "past") != past,
            e.category == "AUX",
            e.cost,
        ),
    )


def _helper(auxiliary: Node, form: str, verb: Node) -> Entry | None:
    """The reading of an auxiliary that suits the form of the verb after it."""
    copula = auxiliary.entry("BE")
    helpers = [entry for entry in auxiliary.entries if entry.category == "AUX"]
    fitting = [entry for entry in helpers if entry.features["SELECTS"] == form]
    active = auxiliary.relation != "aux:pass" or verb.under("obj") or verb.under("aux")[1:]
    if copula and not (fitting and active):
        return copula
    finite = auxiliary.morphology.get("VerbForm") == "Fin"
    return min(
        fitting or helpers,
        key=lambda entry: (entry.features["VFORM"] == "fin") != finite,
        default=None,
    )


def verb_features(node: Node) -> dict[str, str]:
    """Tense, aspect, voice and modality, from a verb and its auxiliaries."""
    auxiliaries = node.under("aux")
    entry = _verb_entry(node, _tagged_form(node))
    features = {"CAT": "verb", **entry.features}
    if entry.category == "AUX":
        features["ELLIPSIS"] = "verb-phrase"
    features |= {"PRED": BE} if entry.category == "BE" else {}
    participle = features["VFORM"] == "en" or (
        bool(auxiliaries) and features.get("TENSE") == "past"
    )
    form = "en" if participle else features["VFORM"]
    for auxiliary in reversed(auxiliaries):
        helper = _helper(auxiliary, form, node)
        if helper is None:  # "got lost"
            outer = verb_features(auxiliary)
            features |= {name: outer.get(name, "") for name in ("VFORM", "TENSE", "AGR")}
            features |= {"PASSIVE": "+"} if participle else {}
        elif helper.category == "BE":
            voice = {"ing": "PROG", "en": "PASSIVE"}.get(form)
            features |= {**helper.features, **({voice: "+"} if voice else {})}
        else:
            features |= helper.features
        form = features["VFORM"]
    if form != "fin" and any("infinitive" in word.marks for word in node.under("mark")):
        features["VFORM"] = "inf"
    elif participle and not auxiliaries and node.kind != "conj" and entry.category == "V":
        features |= {"VFORM": "passive", "PASSIVE": "+"}
    return {name: value for name, value in features.items() if value and name != "SELECTS"}
