"""How likely the dependency parser finds the attachments of an f-structure.

That ranks the deep parser's readings as they are built, and it gives the doubts of a reading.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from understanding.concepts import BE
from understanding.dependency.nodes import Node
from understanding.fstructure import FStructure

# The functions that are an arc of the tree, from one content word to another.
ARCS = frozenset({"SUBJ", "OBJ", "OBJ2", "ADJUNCT", "MOD", "XCOMP", "COMP", "APPOSITION"})
WEIGHT, LEAST_PROBABILITY = 0.4, 0.02


def _content(part: FStructure) -> FStructure:
    """The word that heads a phrase in Universal Dependencies."""
    part = part.first()
    inner = part.get("OBJ") if part.cat == "preposition" else None
    inner = part.get("PREDLINK") if part.pred == BE else inner
    return part if inner is None or inner.start == inner.end else _content(inner)


class Attachments:
    """`weight` is how far the tree is believed."""

    def __init__(self, nodes: Sequence[Node], weight: float = 1.0) -> None:
        self._weight = WEIGHT * weight
        # A word inside a fixed phrase has no arc of its own.
        self._at = {node.start: node for node in nodes}
        self._dependents: dict[FStructure, set[Node]] = {}

    def _words(self, *parts: FStructure) -> set[Node]:
        return {self._at[part.head[0]] for part in parts if part.head[0] in self._at}

    def _below(self, value: FStructure) -> set[Node]:
        """The words that may head a phrase. The grammar knows better that a time is a verb's."""
        if value not in self._dependents:
            content = _content(value)
            timed = value.cat == "preposition" and content["TIME"]
            self._dependents[value] = set() if timed else self._words(content, value.first())
        return self._dependents[value]

    def probability(self, head: FStructure, function: str, value: FStructure) -> float:
        """1 where the tree has nothing to say."""
        category = head.cat
        if function not in ARCS or value.start == value.end or category == "preposition":
            return 1.0
        if value.end <= head.head[0] and category in ("noun", "name"):
            return 1.0  # what stands before a noun can be nothing else's
        if category == "coord" or head.pred == BE or head.get("PREDLINK"):
            listed = (part for whole in head.all("PREDLINK") for part in whole.all("CONJUNCT"))
            above = self._words(_content(head), head.first(), *listed)
        else:
            above = {word} if (word := self._at.get(head.head[0])) else set()
        below, best = self._below(value), 0.0
        if not (above and below and below.isdisjoint(above)):
            return 1.0
        for node in below:
            chance = 0.0 if node.heads else 1.0
            for other in above:
                chance += node.heads.get(other.start, 0)
            best = max(best, chance)
        return best

    def cost(self, head: FStructure, function: str, value: FStructure) -> float:
        chance = min(1.0, self.probability(head, function, value))
        return -self._weight * math.log(max(chance, LEAST_PROBABILITY))

    def unlikely(self, root: FStructure, sure: float) -> Iterator[tuple[FStructure, FStructure]]:
        """Each head and phrase whose attachment is less likely than `sure`."""
        for part in root.walk():
            for function, value in part.functions:
                if self.probability(part, function, value) < sure:
                    yield part, value
