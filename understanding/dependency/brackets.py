"""The phrases that the dependency parser is sure of, and that the deep parser may not cross."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate

from understanding.dependency.nodes import Node

# A head that is this likely is a rival to the best one.
PLAUSIBLE = 0.1


def sure_phrases(words: Sequence[Node]) -> Iterator[tuple[int, int]]:
    """Each run of words that is a whole subtree, and that no plausible arc but its own leaves.
    A tree has no way to show a conjunct that lacks its verb, so no coordination is sure, and
    no conjunct."""
    place = {word.start: at for at, word in enumerate(words)}
    arcs = [
        (at, place.get(head, -1))
        for at, word in enumerate(words)
        for head, chance in word.heads.items()
        if chance >= PLAUSIBLE
    ]
    subtrees: dict[int, list[int]] = {at: [] for at in range(len(words))}
    for at in subtrees:
        above = at
        while above in subtrees:
            subtrees[above].append(at)
            above = place.get(words[above].governor, -1)
    for root, inside in subtrees.items():
        first, end = min(inside), max(inside) + 1
        if any(words[at].kind == "conj" for at in inside):
            continue
        if (
            words[root].heads
            and 1 < len(inside) == end - first
            and all((first <= at < end) == (first <= head < end) for at, head in arcs if at != root)
        ):
            yield first, end


def bounds(nodes: Sequence[Node], length: int) -> list[tuple[int, int]]:
    """For each place between `length` tokens: how early a phrase that ends there may begin, and how
    late one that begins there may end. Punctuation may go with either side."""
    words = [node for node in nodes if node.is_word]
    spans = [(0, len(words))] * (len(words) + 1)
    for first, end in sure_phrases(words):
        for at in range(first + 1, end):
            spans[at] = max(spans[at][0], first), min(spans[at][1], end)
    starts = {word.first_token for word in words}
    before = [0, *accumulate(at in starts for at in range(length))]
    earliest = {count: at for at, count in reversed(list(enumerate(before)))}
    latest = {count: at for at, count in enumerate(before)}
    return [(earliest[spans[count][0]], latest[spans[count][1]]) for count in before]
