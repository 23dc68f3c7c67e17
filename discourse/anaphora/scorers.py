"""The small networks that score a candidate from its features and the encoder's vectors.

`tools/fit_reference.py` fits them. Each is an ensemble, whose members are the first axis of every
array, and whose scores are averaged.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from understanding.dependency.vectors import SCALE

Matrix = NDArray[np.float32]


class Scorer:
    """A linear term over the features, plus one hidden layer over the features and the vectors.

    A row's first vector is that of the words to be resolved. The layer sees each vector, projected,
    and the product of the first with each other one. A missing vector counts as the mean.
    """

    def __init__(self, weights: Mapping[str, NDArray[np.generic]]) -> None:
        self._columns = {str(name): at for at, name in enumerate(weights["features"])}
        self._own = {n: a.astype(np.float32) for n, a in weights.items() if n != "features"}

    def scores(
        self, features: Sequence[Mapping[str, float]], vectors: Sequence[Sequence[bytes]]
    ) -> list[list[float]]:
        """For each row, the score of each output."""
        own, columns = self._own, self._columns
        used = {name: None for row in features for name in row if name in columns}
        places = {name: at for at, name in enumerate(used)}
        values = np.zeros((len(features), len(places)), np.float32)
        for at, row in enumerate(features):
            known = [name for name in row if name in places]
            values[at, [places[name] for name in known]] = [row[name] for name in known]
        chosen = [columns[name] for name in used]
        hidden = values @ own["embedding"][:, chosen] + own["bias"]
        if len(vectors[0]):
            hidden += self._meanings(vectors) @ own["meaning"]
        deep = (np.maximum(hidden, 0) @ own["output"]).mean(0)
        found: list[list[float]] = (values @ own["linear"][chosen] + deep).round(3).tolist()
        return found

    def _meanings(self, vectors: Sequence[Sequence[bytes]]) -> Matrix:
        mean, projection = self._own["mean"], self._own["projection"]
        distinct = {v: at for at, v in enumerate(dict.fromkeys(v for r in vectors for v in r if v))}
        rows = np.zeros((len(distinct) + 1, len(mean)), np.float32)
        rows[:-1] = np.frombuffer(b"".join(distinct), np.int8).reshape(-1, len(mean)) / SCALE - mean
        seen = (rows @ projection)[:, [[distinct.get(v, -1) for v in row] for row in vectors]]
        both = np.concatenate([seen, seen[:, :, :1] * seen[:, :, 1:]], 2)
        return both.reshape(len(projection), len(vectors), -1)


def load_scorers(path: Path) -> dict[str, Scorer]:
    """The arrays of the file are named `table.part`."""
    tables: dict[str, dict[str, NDArray[np.generic]]] = {}
    with np.load(path) as stored:
        for name in stored.files:
            table, _, part = name.partition(".")
            tables.setdefault(table, {})[part] = stored[name]
    return {table: Scorer(weights) for table, weights in tables.items()}
