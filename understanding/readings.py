"""A reading of some words: its f-structure, and how far it may be believed."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum

from understanding.dependency.vectors import Vectors
from understanding.fstructure import FStructure, Span
from understanding.lfg.parser import Edge


class Quality(StrEnum):
    """How a sentence was read, best first."""

    DEEP = "deep"
    ROBUST = "robust"
    PARTIAL = "partial"
    UNREAD = "unread"


def worst(*qualities: Quality) -> Quality:
    return max(qualities, key=list(Quality).index)


@dataclass(frozen=True, slots=True)
class Reading:
    """`problem` says why there is no f-structure. `edge` is the deep parser's c-structure."""

    fstructure: FStructure | None
    quality: Quality
    edge: Edge | None = None
    problem: str = ""
    antecedent: FStructure | None = None
    # Every third-person pronoun of the sentence, whether or not the parser could place it.
    pronouns: tuple[FStructure, ...] = ()
    # The phrases that a close second reading attaches elsewhere.
    doubts: tuple[Span, ...] = ()
    # The encoder's vectors for the words of its names, nouns and pronouns.
    vectors: Vectors = field(default_factory=dict, repr=False)


def vectors_of(*readings: Reading) -> Vectors:
    return {at: vector for reading in readings for at, vector in reading.vectors.items()}


def in_sequence(parts: list[FStructure]) -> FStructure:
    """Parts that are told one after another, with no grammar between them."""
    if len(parts) == 1:
        return parts[0]
    conjuncts = tuple(("CONJUNCT", part) for part in parts)
    span = min(part.start for part in parts), max(part.end for part in parts)
    return FStructure({"CAT": "sequence"}, conjuncts, *span, parts[0].head)
