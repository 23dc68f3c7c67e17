"""What the network is shown: words as pieces, and distances as buckets.

Training and reading both go through this module, so they cannot drift apart.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from tokenizers import Tokenizer

START, PAD, END, UNKNOWN = range(4)
MAX_PIECES = 8
PLAIN = str.maketrans(
    {"’": "'", "‘": "'", "—": "--", "–": "-", "―": "--"} | dict.fromkeys("“”«»„", '"')
)
DISTANCES = np.array([1, 2, 3, 4, 5, 6, 8, 11, 15, 21, 31])
ROOT_BUCKET = 2 * len(DISTANCES) + 1
BUCKETS = ROOT_BUCKET + 1


class Pieces:
    """Cuts words into the numbered pieces of a `tokenizer.json`."""

    def __init__(self, path: Path) -> None:
        loaded: Any = Tokenizer.from_file(str(path))
        # Since tokenizers 1.0, only a compiled tokenizer encodes.
        self._tokenizer = loaded.compile() if hasattr(loaded, "compile") else loaded
        self._known: dict[str, tuple[int, ...]] = {}

    def of(self, word: str) -> tuple[int, ...]:
        """At least one piece and at most `MAX_PIECES`: a long word loses its middle."""
        if word not in self._known:
            text = word.translate(PLAIN).encode(errors="replace").decode()
            found = self._tokenizer.encode(text, add_special_tokens=False).ids
            ids = [int(piece) for piece in found if piece != PAD] or [UNKNOWN]
            self._known[word] = (*ids[:-1][: MAX_PIECES - 1], ids[-1])
        return self._known[word]

    def sentence(self, words: Sequence[str]) -> tuple[list[int], list[int], list[int]]:
        """The pieces, and where each word's first and last one is. Word 0 is the root."""
        ids, first, last = [START], [0], [0]
        for word in words:
            first.append(len(ids))
            ids += self.of(word)
            last.append(len(ids) - 1)
        return [*ids, END], first, last


@lru_cache(64)
def distance_buckets(size: int) -> NDArray[np.int64]:
    """For each dependent (row) and head (column), the class of their signed distance."""
    offset = np.arange(size)[None, :] - np.arange(size)[:, None]
    steps = np.searchsorted(DISTANCES, np.abs(offset), side="right")
    buckets: NDArray[np.int64] = (len(DISTANCES) + np.sign(offset) * steps).astype(np.int64)
    buckets[:, 0] = ROOT_BUCKET
    return buckets
