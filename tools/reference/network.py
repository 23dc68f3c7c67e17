"""Fits one member of a scorer with torch. `discourse/anaphora/scorers.py` runs the same sums."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import torch
from torch.nn import functional

from understanding.dependency.vectors import SCALE

from .teacher import Example

Weights = dict[str, Any]
# The encoder's width, and how many of its principal components are kept.
WIDTH, COMPONENTS = 384, 96
LEAST_COUNT = 3


@dataclass(frozen=True)
class Settings:
    """`decay` is that of the features' weights, and `vector_decay` that of the projection."""

    hidden: int = 32
    projected: int = 16
    steps: int = 300
    batch: int = 64
    rate: float = 0.006
    decay: float = 2.0
    vector_decay: float = 10.0
    dropout: float = 0.2
    vector_dropout: float = 0.3


class Table:
    """The examples of one scorer, as tensors. Row 0 and vector 0 are padding."""

    def __init__(self, examples: Sequence[Example]) -> None:
        rows = [row for example in examples for row in example.rows]
        counts = Counter(name for row in rows for name in row.features)
        self.features = sorted(name for name, count in counts.items() if count >= LEAST_COUNT)
        columns = {name: at for at, name in enumerate(self.features)}
        known = [[(columns[n], v) for n, v in r.features.items() if n in columns] for r in rows]
        longest = max(map(len, known))
        pairs = np.zeros((len(rows) + 1, longest, 2), np.float32)
        for at, row in enumerate(known, 1):
            pairs[at, : len(row)] = row or np.zeros((0, 2))
        self.columns, self.values = torch.tensor(pairs[..., 0]).long(), torch.tensor(pairs[..., 1])
        distinct = dict.fromkeys(vector for row in rows for vector in row.vectors if vector)
        places = {vector: at for at, vector in enumerate(distinct, 1)}
        vectors = np.frombuffer(b"".join(distinct), np.int8).reshape(-1, WIDTH) / SCALE
        self.mean = vectors.mean(0) if distinct else np.zeros(WIDTH)
        centred = np.vstack([np.zeros(WIDTH), vectors - self.mean])
        self.axes = np.linalg.eigh(centred.T @ centred)[1][:, -COMPONENTS:]
        self.vectors = torch.tensor(centred @ self.axes).float()
        self.seen = len(rows[0].vectors)
        used = [[0] * self.seen, *([places.get(v, 0) for v in row.vectors] for row in rows)]
        self.used = torch.tensor(used).long()
        self.outputs = len(examples[0].right) // len(examples[0].rows)
        most, first = max(len(example.rows) for example in examples), 1
        self.rows = torch.zeros(len(examples), most, dtype=torch.long)
        self.right = torch.zeros(len(examples), most * self.outputs, dtype=torch.bool)
        for at, example in enumerate(examples):
            self.rows[at, : len(example.rows)] = torch.arange(first, first + len(example.rows))
            self.right[at, : len(example.right)] = torch.tensor(example.right)
            first += len(example.rows)


def scores(own: Weights, table: Table, chosen: Any, noise: Settings | None = None) -> Any:
    """For each chosen example, the score of each of its answers. `noise` gives the dropout."""
    padded = table.rows[chosen]
    rows = padded[padded > 0]
    columns, values = table.columns[rows], table.values[rows]
    values = functional.dropout(values, noise.dropout / 2) if noise else values
    both = torch.cat([own["linear"], own["embedding"]], 1)
    summed = torch.zeros(len(rows), len(both)).scatter_add_(1, columns, values) @ both
    linear, hidden = summed[:, : table.outputs], summed[:, table.outputs :] + own["bias"]
    if table.seen:
        distinct, places = table.used[rows].unique(return_inverse=True)
        vectors = table.vectors[distinct]
        vectors = functional.dropout(vectors, noise.vector_dropout) if noise else vectors
        seen = (vectors @ own["projection"])[places]
        both = torch.cat([seen, seen[:, :1] * seen[:, 1:]], 1)
        hidden = hidden + both.flatten(1) @ own["meaning"]
    hidden = functional.dropout(hidden.relu(), noise.dropout) if noise else hidden.relu()
    found = torch.full((*padded.shape, table.outputs), -1e4)
    found[padded > 0] = linear + hidden @ own["output"]
    return found.flatten(1)


def loss(found: Any, right: Any) -> Any:
    """The mean surprise at a right answer, of which there may be several."""
    return (found.logsumexp(1) - found.masked_fill(~right, -1e4).logsumexp(1)).mean()


def fit(table: Table, chosen: Sequence[int], settings: Settings, seed: int) -> Weights:
    """By AdamW on these examples of the table."""
    torch.manual_seed(seed)
    torch.set_flush_denormal(True)
    size, hidden, projected = len(table.features), settings.hidden, settings.projected
    own = {
        "linear": torch.zeros(size, table.outputs),
        "embedding": torch.randn(size, hidden) * 0.03,
        "bias": torch.zeros(hidden),
        "output": torch.randn(hidden, table.outputs) * 0.1,
        "meaning": torch.randn(max(2 * table.seen - 1, 0) * projected, hidden) * 0.05,
        "projection": torch.randn(COMPONENTS, projected) * 0.01,
    }
    groups = [
        {"params": [weights.requires_grad_()], "weight_decay": settings.decay}
        for weights in own.values()
    ]
    groups[-1] |= {"weight_decay": settings.vector_decay * 4, "lr": settings.rate / 4}
    optimiser = torch.optim.AdamW(groups, settings.rate, fused=True)
    schedule = torch.optim.lr_scheduler.LinearLR(optimiser, 1, 0, settings.steps)
    pool = torch.tensor(chosen)
    for _ in range(settings.steps):
        batch = pool[torch.randint(len(pool), (settings.batch,))]
        optimiser.zero_grad()
        loss(scores(own, table, batch, settings), table.right[batch]).backward()
        optimiser.step()
        schedule.step()
    return {name: weights.detach() for name, weights in own.items()}


def temperature(found: Any, right: Any) -> float:
    """What the scores of held-out examples are best multiplied by (Guo et al. 2017)."""
    return min((step / 50 for step in range(25, 100)), key=lambda t: float(loss(found * t, right)))


def ensemble(table: Table, members: Sequence[Weights], scale: float) -> Weights:
    """The arrays that `Scorer` takes."""
    own = {name: torch.stack([one[name] for one in members]).numpy() for name in members[0]}
    own |= {"linear": own["linear"].mean(0) * scale, "output": own["output"] * scale}
    own |= {"bias": own["bias"][:, None], "mean": table.mean}
    own["projection"] = table.axes @ own["projection"]
    halved = {name: weights.astype(np.float16) for name, weights in own.items()}
    return halved | {"features": np.array(table.features)}
