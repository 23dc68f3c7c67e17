"""The likeliest well-formed tree over a table of arc scores (Chu, Liu and Edmonds)."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

Scores = NDArray[np.float64]


def best_tree(scores: Scores) -> list[int]:
    """The head of each word, with no cycle and exactly one word under the root.

    `scores[dependent, head]` is finite, and row and column 0 are the root.

    >>> best_tree(np.array([[0.0, 0, 0], [1, 0, 5], [2, 5, 0]]))
    [2, 0]
    """
    table = np.array(scores, dtype=np.float64)
    spread = float(np.ptp(table))
    np.fill_diagonal(table, -np.inf)
    heads = _arborescence(table)
    if heads[1:].count(0) > 1:
        # A toll on root arcs, dearer than any gain, leaves the one that a tree cannot do without.
        table[:, 0] -= 1 + len(table) * spread
        heads = _arborescence(table)
    return heads[1:]


def _cycle(heads: list[int]) -> list[int]:
    visitor = [0] * len(heads)
    for start in range(1, len(heads)):
        at = start
        while at and not visitor[at]:
            visitor[at], at = start, heads[at]
        if visitor[at] == start:
            cycle = [at]
            while heads[cycle[-1]] != at:
                cycle.append(heads[cycle[-1]])
            return cycle
    return []


def _arborescence(table: Scores) -> list[int]:
    """Contract each cycle of best heads into one last node, then open them in reverse."""
    contractions = []
    heads: list[int] = table.argmax(1).tolist()
    while cycle := _cycle(heads):
        rest = sorted(set(range(len(table))) - set(cycle))
        inner = [heads[word] for word in cycle]
        entering = table[np.ix_(cycle, rest)] - table[cycle, inner][:, None]
        leaving = table[np.ix_(rest, cycle)]
        contractions.append((heads, cycle, rest, entering.argmax(0), leaving.argmax(1)))
        smaller = np.full((len(rest) + 1, len(rest) + 1), -np.inf)
        smaller[:-1, :-1] = table[np.ix_(rest, rest)]
        smaller[-1, :-1], smaller[:-1, -1] = entering.max(0), leaving.max(1)
        table, heads = smaller, smaller.argmax(1).tolist()
    for outer, cycle, rest, entries, exits in reversed(contractions):
        for at, word in enumerate(rest):
            outer[word] = cycle[exits[at]] if heads[at] == len(rest) else rest[heads[at]]
        outer[cycle[entries[heads[-1]]]] = rest[heads[-1]]
        heads = outer
    return heads
