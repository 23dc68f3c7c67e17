"""A dependency tree over our own tokens, with the lexical entries of each."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from understanding.dependency.trees import Tree
from understanding.languages.language import Language
from understanding.lexicon.entries import Entry
from understanding.lexicon.lattice import Lattice
from understanding.tokenization.tokens import Token

SURE_PHRASE = 0.5


@dataclass(eq=False, slots=True)
class Node:
    """A word, or a phrase that the lexicon reads as one. `marks` says what it can mark.

    The rest is the parser's: `governor` is the offset in the text of the head that it chose, and
    `heads` has the probability of each head by that offset.
    """

    key: str
    shown: str
    start: int
    end: int
    first_token: int
    entries: Sequence[Entry]
    marks: frozenset[str] = frozenset()
    tag: str = ""
    lemma: str = ""
    morphology: Mapping[str, str] = field(default_factory=dict)
    relation: str = ""
    probability: float = 1.0
    governor: int = -1
    heads: Mapping[int, float] = field(default_factory=dict)
    children: list[Node] = field(default_factory=list)

    def entry(self, *categories: str) -> Entry | None:
        """The cheapest entry of the first of these categories that has one."""
        for category in categories:
            found = [entry for entry in self.entries if entry.category == category]
            if found:
                return min(found, key=lambda entry: entry.cost)
        return None

    @property
    def denies(self) -> bool:
        """Whether it is a negation by itself, as Italian "più" is not."""
        return any(e.category == "NEG" and e.features.get("NEG") for e in self.entries)

    @property
    def kind(self) -> str:
        """The relation without its subtype."""
        return self.relation.partition(":")[0]

    def under(self, *relations: str) -> list[Node]:
        """The children with one of these relations, or with a subtype of one."""
        return [c for c in self.children if c.relation in relations or c.kind in relations]

    def subtree(self) -> Iterator[Node]:
        yield self
        for child in self.children:
            yield from child.subtree()

    def adopt(self, child: Node, parent: Node | None = None, relation: str = "") -> None:
        """Take a child, from its parent if it has one."""
        if parent is not None:
            parent.children.remove(child)
        child.relation = relation or child.relation
        self.children = sorted([*self.children, child], key=lambda node: node.start)

    @property
    def is_word(self) -> bool:
        return any(character.isalnum() for character in self.key)


@cache
def _marks(language: Language) -> dict[str, frozenset[str]]:
    found: dict[str, frozenset[str]] = {}
    for mark in language.table("trees")["markers"]:
        for word in language.words("trees", "markers", mark):
            found[word] = found.get(word, frozenset()) | {mark}
    return found


def chunks(language: Language, tokens: Sequence[Token], entries: Lattice) -> list[Node]:
    """The tokens, with names, numbers and fixed phrases joined."""
    stand_ins = language.table("trees")["stand_ins"]
    loose, marks = language.words("trees", "loose", "phrases"), _marks(language)
    nodes, at = [], 0
    while at < len(tokens):
        length, shown = 1, tokens[at].text
        for entry in entries[at]:
            if (
                entry.length > length
                and (entry.cost <= SURE_PHRASE or entry.category == "NAME")
                and entry.category in stand_ins
                and " ".join(token.key for token in tokens[at : at + entry.length]) not in loose
            ):
                length, shown = entry.length, stand_ins[entry.category]
        key = " ".join(token.key for token in tokens[at : at + length])
        fitting = [entry for entry in entries[at] if entry.length == length]
        span = tokens[at].start, tokens[at + length - 1].end
        nodes.append(Node(key, shown, *span, at, fitting, marks.get(key, frozenset())))
        at += length
    return nodes


@dataclass(frozen=True, slots=True)
class Showing:
    """The words that the parser is shown for some nodes, which begin at word `first`."""

    nodes: Sequence[Node]
    words: tuple[str, ...]
    first: int

    @classmethod
    def of(cls, language: Language, nodes: Sequence[Node], mark: str, quote: str = "") -> Showing:
        """`quote` says where a quotation stood: `before`, `after` or empty."""
        quotation = language.table("trees")["quotation"]
        before = quotation["before"] if quote == "before" else []
        after = quotation["after"] if quote == "after" else [mark or "."]
        return cls(nodes, (*before, *(node.shown for node in nodes), *after), len(before))

    def planted(self, tree: Tree) -> tuple[list[Node], list[Node]]:
        """Copies of the nodes, linked as in the tree of these words; and the roots among them."""
        own = tree[self.first : self.first + len(self.nodes)]
        starts = {at: node.start for at, node in enumerate(self.nodes, self.first + 1)}
        nodes = [
            Node(
                node.key,
                node.shown,
                node.start,
                node.end,
                node.first_token,
                node.entries,
                node.marks,
                word.tag,
                word.lemma if node.shown.lower() == node.key else node.key,
                word.features,
                word.relation,
                word.probability,
                starts.get(word.head, -1),
                {starts.get(head, -1): chance for head, chance in word.heads.items()},
            )
            for node, word in zip(self.nodes, own, strict=True)
        ]
        roots = []
        for node, word in zip(nodes, own, strict=True):
            if word.head in starts:
                nodes[word.head - 1 - self.first].children.append(node)
            elif any(inner.is_word for inner in (node, *node.children)):
                roots.append(node)
        return nodes, roots
