"""The small networks that score a candidate from its features and the encoder's vectors.

`tools/fit_reference.py` fits them. Each is an ensemble, whose members are the first axis of every
array, and whose scores are averaged.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import chain, repeat
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from understanding.dependency.vectors import SCALE

KEPT_VECTORS = 256

Matrix = NDArray[np.float32]


class Scorer:
    """A linear term over the features, plus one hidden layer over the features and the vectors.

    A row's first vector is that of the words to be resolved. The layer sees each vector, projected,
    and the product of the first with each other one. A missing vector counts as the mean.
    """

    def __init__(self, weights: Mapping[str, NDArray[np.generic]]) -> None:
        """The members are laid side by side, so that all of them are one product."""
        own = {name: one.astype(np.float32) for name, one in weights.items() if name != "features"}
        self._columns = {str(name): at for at, name in enumerate(weights["features"], 1)}
        self._members, _, self._outputs = own["output"].shape
        both = np.hstack([own["linear"], *own["embedding"]])
        self._features = np.vstack([np.zeros_like(both[0]), both])  # row 0 is any unknown one
        self._bias, self._meaning = own["bias"].ravel(), own["meaning"]
        self._output = np.vstack(list(own["output"])) / self._members
        self._mean, self._projection = own["mean"], np.hstack(list(own["projection"]))
        self._projected = lru_cache(KEPT_VECTORS)(self._project)

    def scores(
        self, features: Sequence[Mapping[str, float]], vectors: Sequence[Sequence[bytes]]
    ) -> list[list[float]]:
        """For each row, the score of each output."""
        names, values = chain(*features), chain(*(row.values() for row in features))
        columns = np.fromiter(map(self._columns.get, names, repeat(0)), np.intp)
        own = np.eye(len(features), dtype=np.float32).repeat(list(map(len, features)), 1)
        summed = (own * np.fromiter(values, np.float32)) @ self._features.take(columns, 0)
        hidden = summed[:, self._outputs :] + self._bias
        if len(vectors[0]):
            hidden += self._meanings(vectors)
        found = summed[:, : self._outputs] + np.maximum(hidden, 0) @ self._output
        rounded: list[list[float]] = found.round(3).tolist()
        return rounded

    def _project(self, vector: bytes) -> Matrix:
        centred = np.frombuffer(vector, np.int8) / SCALE - self._mean if vector else self._mean * 0
        projected: Matrix = centred.astype(np.float32) @ self._projection
        return projected.reshape(self._members, -1)

    def _meanings(self, vectors: Sequence[Sequence[bytes]]) -> Matrix:
        seen = np.array([list(map(self._projected, row)) for row in vectors])
        both = np.concatenate([seen, seen[:, :1] * seen[:, 1:]], 1).transpose(2, 0, 1, 3)
        added: Matrix = both.reshape(self._members, len(vectors), -1) @ self._meaning
        return added.transpose(1, 0, 2).reshape(len(vectors), -1)


def load_scorers(path: Path) -> dict[str, Scorer]:
    """The arrays of the file are named `table.part`."""
    tables: dict[str, dict[str, NDArray[np.generic]]] = {}
    with np.load(path) as stored:
        for name in stored.files:
            table, _, part = name.partition(".")
            tables.setdefault(table, {})[part] = stored[name]
    return {table: Scorer(weights) for table, weights in tables.items()}
