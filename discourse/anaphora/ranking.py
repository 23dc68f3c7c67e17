"""A log-linear choice among entities. `tools/fit_reference.py` fits its weights."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence

from discourse.context import Scene
from discourse.drs import Origin, Ref

WEIGHTS = "reference_weights"
# The merit of the candidate that stands for "none of these". It is never chosen; it takes
# probability away from a poor best.
NO_ONE = "no one"

Merits = dict[str, float]
Candidate = tuple[Ref, ...]


def band(value: float, *bounds: int) -> str:
    """The first bound that a value does not pass.

    >>> band(3, 0, 1, 4), band(9, 0, 1, 4)
    ('4', 'more')
    """
    at = bisect_left(bounds, value)
    return str(bounds[at]) if at < len(bounds) else "more"


def rank(
    table: str, origin: Origin, candidates: Mapping[Candidate, Merits], scene: Scene
) -> list[tuple[float, Candidate]]:
    """The candidates for the words at `origin`, each with its probability, the likeliest first."""
    weights: Mapping[str, float] = scene.language.table(WEIGHTS)[table]
    scores = [
        sum(weights.get(name, 0.0) * value for name, value in merits.items())
        for merits in candidates.values()
    ]
    ranked = zip(_softmax(scores), candidates, strict=True)
    return sorted((pair for pair in ranked if pair[1]), key=lambda pair: -pair[0])


def _softmax(scores: Sequence[float]) -> list[float]:
    top = max(scores)
    powers = [math.exp(score - top) for score in scores]
    total = sum(powers)
    return [power / total for power in powers]
