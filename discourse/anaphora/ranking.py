"""A learned choice among entities: each has its features, and gets a calibrated probability."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from discourse.context import Scene
from discourse.drs import Origin, Ref
from understanding.errors import StoryproofError
from understanding.languages.language import Language

if TYPE_CHECKING:
    from discourse.anaphora.scorers import Scorer

WEIGHTS = "reference.npz"
# The feature of the candidate that stands for "none of these", which has no referents.
NO_ONE = "no one"
# A learned choice is beyond doubt from this probability on. A rival has a share of the rest.
SURE, LEAST_RIVAL = 0.93, 0.15

Features = dict[str, float]
Candidate = tuple[Ref, ...]
Ranked = list[tuple[float, Candidate]]


@dataclass(frozen=True, slots=True)
class Row:
    """What a scorer is shown of one candidate. See `scorers.Scorer` for the `vectors`."""

    features: Features
    vectors: Sequence[bytes] = ()


@lru_cache(4096)
def band(value: float, *bounds: int) -> str:
    """The first bound that a value does not pass.

    >>> band(3, 0, 1, 4), band(9, 0, 1, 4)
    ('4', 'more')
    """
    at = bisect_left(bounds, value)
    return str(bounds[at]) if at < len(bounds) else "more"


@cache
def scorers(language: Language) -> dict[str, Scorer]:
    from discourse.anaphora.scorers import load_scorers  # numpy is slow to import

    try:
        return load_scorers(language.folder / WEIGHTS)
    except (OSError, ValueError, KeyError) as error:
        raise StoryproofError("the bundled scorers are damaged; reinstall storyproof") from error


def rank(table: str, origin: Origin, rows: Mapping[Candidate, Row], scene: Scene) -> Ranked:
    """The candidates for the words at `origin`, each with its probability, the likeliest first."""
    scorer, shown = scorers(scene.language)[table], rows.values()
    scores = scorer.scores([row.features for row in shown], [row.vectors for row in shown])
    ranked = zip(softmax([score for (score,) in scores]), rows, strict=True)
    return sorted(ranked, key=lambda pair: -pair[0])


def classify(table: str, origin: Origin | None, row: Row, scene: Scene) -> list[float]:
    """The probability of each of a table's classes, for the words at `origin`."""
    return softmax(scorers(scene.language)[table].scores([row.features], [row.vectors])[0])


def rivals(ranked: Ranked) -> tuple[Ref, ...]:
    """Those that nearly won."""
    (chance, chosen), *others = ranked
    close = (ref for share, refs in others if share > LEAST_RIVAL * (1 - chance) for ref in refs)
    return tuple(dict.fromkeys(ref for ref in close if ref not in chosen))


def softmax(scores: Sequence[float]) -> list[float]:
    top = max(scores)
    powers = [math.exp(score - top) for score in scores]
    total = sum(powers)
    return [power / total for power in powers]
