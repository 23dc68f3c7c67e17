"""What the encoder makes of a word in its sentence, kept for the scorers of reference.

A vector is stored as one signed byte for each dimension.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from understanding.dependency.nodes import Node, Showing
from understanding.tokenization.tokens import Token

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

SCALE, LARGEST = 32, 127

# By the offset at which each word starts.
Vectors = Mapping[int, bytes]


def packed(vectors: NDArray[np.float32]) -> list[bytes]:
    rows = (vectors * SCALE).round().clip(-LARGEST, LARGEST).astype("int8")
    return [row.tobytes() for row in rows]


def _words(node: Node, tokens: Sequence[Token]) -> list[tuple[int, str]]:
    if node.entry("NAME") is None:
        return [(node.start, node.shown)]
    own = (token for token in tokens[node.first_token :] if token.start < node.end)
    return [(token.start, token.text) for token in own] or [(node.start, node.shown)]


def spelt_out(showing: Showing, tokens: Sequence[Token]) -> Iterator[tuple[int | None, str]]:
    """The words that the parser is shown, with each name in place of its stand-in. Those of the
    text come with their offsets."""
    yield from ((None, word) for word in showing.words[: showing.first])
    for node in showing.nodes:
        yield from _words(node, tokens)
    yield from ((None, word) for word in showing.words[showing.first + len(showing.nodes) :])
