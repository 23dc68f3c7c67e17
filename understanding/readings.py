"""A reading of some words: its f-structure, and how far it may be believed."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from enum import StrEnum

from understanding.dependency.vectors import Vectors
from understanding.fstructure import FStructure, Span
from understanding.lfg.parser import Edge
from understanding.lfg.schemata import NO_HEAD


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


@dataclass(frozen=True, slots=True)
class Parse:
    """A sentence's surface reading, made before its turn. It holds for as long as the story has
    taught these `names` among its words, and no others."""

    reading: Reading
    names: frozenset[tuple[str, str]]

    def shifted(self, by: int) -> Parse:
        """As it is when the sentence starts so many characters later."""
        old, made = self.reading, dict[FStructure, FStructure]()

        def moved(part: FStructure) -> FStructure:
            if part not in made:
                head = part.head if part.head == NO_HEAD else (part.head[0] + by, part.head[1] + by)
                functions = tuple((name, moved(value)) for name, value in part.functions)
                made[part] = FStructure(
                    part.features, functions, part.start + by, part.end + by, head
                )
            return made[part]

        if not by or old.fstructure is None:
            return self
        doubts = tuple((start + by, end + by) for start, end in old.doubts)
        vectors = {at + by: vector for at, vector in old.vectors.items()}
        new = replace(old, fstructure=moved(old.fstructure), doubts=doubts, vectors=vectors)
        return Parse(new, self.names)


def vectors_of(*readings: Reading) -> Vectors:
    return {at: vector for reading in readings for at, vector in reading.vectors.items()}


def in_sequence(parts: list[FStructure]) -> FStructure:
    """Parts that are told one after another, with no grammar between them."""
    if len(parts) == 1:
        return parts[0]
    conjuncts = tuple(("CONJUNCT", part) for part in parts)
    span = min(part.start for part in parts), max(part.end for part in parts)
    return FStructure({"CAT": "sequence"}, conjuncts, *span, parts[0].head)
