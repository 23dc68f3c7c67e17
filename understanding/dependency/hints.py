"""Evidence of a word's class from outside the grammar. It makes the other readings dearer."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from understanding.dependency.pipeline import Node
from understanding.lexicon.entries import Entry, dearer
from understanding.lexicon.lattice import Lattice

TAG_COST = 1.8
UNUSUAL_COST = 0.7
TAGGED = {
    "N": ("NN", "CD"),
    "NAME": ("NNP",),
    "V": ("VB",),
    "A": ("JJ", "VBN", "VBG", "RBR", "RBS"),
    "ADV": ("RB", "NN", "RP", "IN", "UH", "EX"),
    "P": ("IN", "TO", "RP", "VBG"),
    "PRT": ("RP", "RB"),
}
OPEN_CLASSES = ("N", "V", "A")

Usage = tuple[str, str]  # a lemma, and the CAT that it was read with


def prefer_tags(entries: Lattice, nodes: Sequence[Node], weight: float) -> Lattice:
    """The lattice, favouring the readings that the tagger chose."""
    rows = list(entries)
    for node in nodes:
        row = entries[node.first_token]
        fits = [_fits(entry, node.tag) for entry in row]
        if " " not in node.key and any(fits):
            rows[node.first_token] = [
                dearer(entry, -entry.cost / 2 if fit else TAG_COST * weight)
                if entry.category in TAGGED and entry.length == 1
                else entry
                for entry, fit in zip(row, fits, strict=True)
            ]
    return rows


def _fits(entry: Entry, tag: str) -> bool:
    """The tagger takes an unfamiliar name for a noun, so any tag of a noun suits a sure name."""
    sure_name = entry.category == "NAME" and entry.cost <= 0 and tag.startswith("NN")
    return sure_name or tag.startswith(TAGGED.get(entry.category, ""))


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
