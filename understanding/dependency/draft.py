"""The f-structure that the robust parser builds for one node of a dependency tree."""

from __future__ import annotations

from collections.abc import Mapping

from understanding.dependency.pipeline import Node
from understanding.fstructure import SET_FUNCTIONS, FStructure, Function


class Draft:
    """An f-structure under construction, over the words of a node's subtree."""

    def __init__(self, node: Node, features: Mapping[str, str]) -> None:
        self.node = node
        self.features = dict(features)
        self.functions: list[Function] = []
        self.safe = True

    def has(self, function: str) -> bool:
        return any(name == function for name, _ in self.functions)

    def add(self, function: str, value: FStructure | None) -> bool:
        if value is None or (function not in SET_FUNCTIONS and self.has(function)):
            return False
        self.functions.append((function, value))
        return True

    def appose(self, name: FStructure) -> bool:
        """Give a name to the noun that ends just before it."""
        for at, (function, value) in enumerate(self.functions):
            if value.cat == "noun" and 0 < name.start - value.end <= 2:
                self.functions[at] = (function, value.plus("APPOSITION", name))
                return True
        return False

    def done(self) -> FStructure:
        node = self.node
        own = [child for child in node.children if child.dep not in ("cc", "conj", "preconj")]
        spoken = [node, *(n for child in own for n in child.subtree() if n.is_word)]
        ordered = tuple(sorted(self.functions, key=lambda pair: pair[1].start))
        span = min(n.start for n in spoken), max(n.end for n in spoken)
        return FStructure(self.features, ordered, *span, (node.start, node.end))
