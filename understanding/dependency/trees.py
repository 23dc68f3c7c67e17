"""A Universal Dependencies tree, as a parser gives it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol


@dataclass(frozen=True, slots=True)
class Word:
    """`head` counts words from 1, and is 0 for the root.

    `heads` has the probability of each head worth a thought, the chosen one among them, and
    `relation_probability` that of the relation, given the head. `vector` is the encoder's, if the
    parser has one.
    """

    form: str
    lemma: str
    tag: str
    features: Mapping[str, str]
    head: int
    relation: str
    heads: Mapping[int, float] = field(default_factory=dict)
    relation_probability: float = 1.0
    vector: bytes = field(default=b"", repr=False)

    @property
    def probability(self) -> float:
        """Of the labelled arc. A parser that gives no probabilities is taken at its word."""
        return self.heads.get(self.head, 1.0) * self.relation_probability


Tree = tuple[Word, ...]


class TreeParser(Protocol):
    def parse(self, sentences: Sequence[Sequence[str]]) -> list[Tree]:
        """One tree for each list of words."""


def joined(trees: Sequence[Tree]) -> Tree:
    """The trees of a sentence's parts as one. The later ones hang loosely from the first."""
    words = list(trees[0]) if trees else []
    for tree in trees[1:]:
        shift, top = len(words), 1 + [word.head for word in words].index(0)
        for word in tree:
            heads = {head + shift: chance for head, chance in word.heads.items() if head}
            words.append(
                replace(word, head=word.head + shift, heads=heads)
                if word.head
                else replace(word, head=top, relation="parataxis", heads=heads | {top: 0.0})
            )
    return tuple(words)
