"""Mends a tree where the lexicon knows better than the tagger.

The network learned Italian and German from little text, none of it fiction. It takes a sentence's
last word for a verb, an order for a noun, and whoever is called to for a clause.
"""

from __future__ import annotations

from understanding.dependency.nodes import Node
from understanding.languages.language import Language

VERBS = ("VERB", "AUX")
# The tag of a word that the lexicon has in only these categories.
TAGS = {"V": "VERB", "N": "NOUN", "A": "ADJ", "ADV": "ADV", "PRT": "ADP"}
# What a guessed entry costs. A word whose entries all cost this much is not in the dictionary.
GUESSED = 1
# The relations of a word that the parser could not place.
LOOSE = ("dep", "parataxis", "ccomp", "dislocated", "advcl")


def mend(root: Node, language: Language) -> None:
    for node in root.subtree():
        small = language.has("capitalised-nouns") and node.shown.islower()
        if small and node.entry("A") and node.tag in ("NOUN", "ADJ"):  # "der jüngste"
            node.tag, node.entries = "ADJ", [e for e in node.entries if e.category != "N"]
        _retag(node)
    for node in root.subtree():
        for child in node.children:
            _relabel(child, node)


def _retag(node: Node) -> None:
    known = {entry.category for entry in node.entries if entry.cost < GUESSED}
    verbal = node.entry("V") is not None
    if node.tag in VERBS and known and not verbal:
        node.tag = next((tag for category, tag in TAGS.items() if category in known), node.tag)
    elif node.tag not in VERBS and verbal and not node.under("det"):
        forms = {entry.features.get("VFORM") for entry in node.entries}
        if node.under("compound:prt") or (known == {"V"} and forms == {"fin"}):
            node.tag, node.morphology = "VERB", {"VerbForm": "Fin"}
        elif node.tag == "ADJ" and "en" in forms and node.under("aux"):
            node.tag, node.morphology = "VERB", {"VerbForm": "Part"}


def _relabel(node: Node, head: Node) -> None:
    before = node.start < head.start
    if node.kind == "dep" and before and head.tag in ("NOUN", "ADJ"):
        node.relation = "det" if node.entry("DET") else "amod" if node.entry("A") else "dep"
    elif node.kind == "mark" and not (node.marks or node.entry("SUB", "P")):
        node.relation = "advmod" if node.entry("ADV", "WHADV") else "mark"
    elif node.kind in (*LOOSE, "advmod") and _is_exclaimed(node):
        node.relation = "discourse"
    elif node.kind in LOOSE and head.tag in VERBS and _is_called(node):
        node.relation = "vocative"
    elif node.kind == "amod" and node.tag == "NOUN" and node.entry("A"):
        node.tag = "ADJ"
    elif node.kind == "xcomp" and node.tag == "ADJ" and node.entry("N") and not node.entry("A"):
        node.relation, node.tag = "obj", "NOUN"  # "aveva fame"


def _is_exclaimed(node: Node) -> bool:
    alone = not any(child.is_word for child in node.children)
    return alone and node.entry("INTJ") is not None and not node.entry("ADV")


def _is_called(node: Node) -> bool:
    """A noun phrase with no article, set off by a comma."""
    bare = node.tag in ("NOUN", "PROPN") and not node.under("det", "case", "cop", "nsubj", "mark")
    return bare and not node.under("conj") and any(child.key == "," for child in node.children)
