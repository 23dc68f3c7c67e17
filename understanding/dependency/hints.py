"""Evidence of a word's class from outside the grammar. It makes the other readings dearer."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from understanding.dependency.nodes import Node
from understanding.lexicon.entries import Entry, dearer
from understanding.lexicon.lattice import Lattice

TAG_COST = 1.8
UNUSUAL_COST = 0.7
SURE_ARC = 0.9
# The universal tags that suit each category. A participle, a gerund, a particle and the auxiliary
# of a perfect have tags of their own here.
TAGGED = {
    "N": ("NOUN", "PROPN", "NUM", "GERUND"),
    "NAME": ("PROPN",),
    "V": ("VERB", "AUX", "PERFECT", "PARTICIPLE", "GERUND"),
    "A": ("ADJ", "PARTICIPLE"),
    "ADV": ("ADV", "NOUN", "PROPN", "ADP", "SCONJ", "INTJ", "PRON", "PARTICLE"),
    "P": ("ADP", "SCONJ", "PART", "PARTICLE", "PARTICIPLE"),
    "PRT": ("PARTICLE", "ADV"),
    "AUX": ("AUX", "VERB", "PERFECT"),
    "BE": ("AUX", "VERB"),
}
OPEN_CLASSES = ("N", "V", "A")

Usage = tuple[str, str]  # a lemma, and the CAT that it was read with


def prefer_tags(entries: Lattice, nodes: Sequence[Node], weight: float, firm: bool) -> Lattice:
    """The lattice, favouring the readings that the tagger chose.

    If it is `firm`, a content word whose arc is sure loses its other readings, which saves search.
    """
    rows = list(entries)
    perfect = {word for verb in nodes for word in _perfect(verb)}
    for node in nodes:
        row = entries[node.first_token]
        fits = [_fits(entry, "PERFECT" if node in perfect else _tag(node)) for entry in row]
        sure = firm and bool(node.heads) and node.probability >= SURE_ARC
        if " " not in node.key and any(fits):
            rows[node.first_token] = [
                dearer(entry, -entry.cost / 2 if fit else TAG_COST * weight)
                if entry.category in TAGGED and entry.length == 1
                else entry
                for entry, fit in zip(row, fits, strict=True)
                if fit or not (sure and entry.category in OPEN_CLASSES and entry.length == 1)
            ]
    return rows


def _perfect(verb: Node) -> list[Node]:
    """The auxiliary that makes a perfect of an active past participle: "Gwen's taken it"."""
    past = verb.morphology.get("VerbForm") == "Part" and verb.morphology.get("Tense") == "Past"
    active = verb.under("obj") or not verb.under("aux:pass")
    return [word for word in verb.under("aux")[-1:] if past and active and word.entry("AUX")]


def _tag(node: Node) -> str:
    if node.tag == "VERB" and node.morphology.get("VerbForm") in ("Part", "Ger"):
        return "PARTICIPLE"
    bare = node.tag == "NOUN" and all(child.kind == "case" for child in node.children)
    if bare and any(entry.features.get("VFORM") == "ing" for entry in node.entries):
        return "GERUND"
    return "PARTICLE" if node.relation == "compound:prt" else node.tag


def _fits(entry: Entry, tag: str) -> bool:
    """The tagger takes an unfamiliar name for a noun, so any tag of a noun suits a sure name."""
    sure_name = entry.category == "NAME" and entry.cost <= 0 and tag == "NOUN"
    return sure_name or tag in TAGGED.get(entry.category, ())


def prefer_usage(entries: Lattice, usage: Collection[Usage]) -> Lattice:
    """The lattice, favouring the class in which the story has used each word."""

    def is_usual(entry: Entry) -> bool:
        return (entry.features["PRED"], entry.features["CAT"]) in usage

    rows = []
    for row in entries:
        unusual = [e.category in OPEN_CLASSES and not is_usual(e) for e in row]
        settled = any(e.category in OPEN_CLASSES and is_usual(e) for e in row)
        rows.append(
            [dearer(e, UNUSUAL_COST) if odd else e for e, odd in zip(row, unusual, strict=True)]
            if settled
            else row
        )
    return rows
