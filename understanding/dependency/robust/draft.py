"""The f-structure that the robust parser builds for one node of a dependency tree."""

from __future__ import annotations

from collections.abc import Mapping

from understanding.dependency.nodes import Node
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
        own = [child for child in node.children if child.kind not in ("cc", "conj", "parataxis")]
        spoken = [node, *(n for child in own for n in child.subtree() if n.is_word)]
        ordered = tuple(sorted(self.functions, key=lambda pair: pair[1].start))
        span = min(n.start for n in spoken), max(n.end for n in spoken)
        features = {name: value for name, value in self.features.items() if value}
        return FStructure(features, ordered, *span, (node.start, node.end))


def coordination(parts: list[FStructure], members: list[Node], **features: str) -> FStructure:
    """The parts, joined by the conjunctions that stand before their words."""
    if len(parts) == 1:
        return parts[0]
    found = {"CAT": "coord", "CONJ": "and"}
    for at, member in enumerate(members):
        for word in member.under("cc"):
            paired = word.relation == "cc:preconj"
            entry = word.entry("PRECONJ" if paired else "CONJ")
            found |= entry.features if entry and (at or paired) else {}
    span = min(part.start for part in parts), max(part.end for part in parts)
    conjuncts = tuple(("CONJUNCT", part) for part in parts)
    return FStructure(found, conjuncts, *span, parts[0].head).having(**features)
