"""The chance that each sentence has the answer, by BM25 over fields (Robertson and Zaragoza 2009).

A sentence's fields are itself, the words before it, those after it, and its scene. Characters and
other words are scored apart. `tools/fit_retrieval.py` writes each field's weight to
`retrieval.toml`, and the chances are the softmax of the weighted sum.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from reasoning.retrieval.needs import SAME, Need
from reasoning.retrieval.texts import Texts
from understanding.languages.language import Language

K1, B = 1.2, 0.75
# In words: how far each field reaches before a sentence, and after it.
FIELDS = {"own": (0, 0), "before": (40, None), "after": (None, 40), "scene": (150, 150)}
TERMS = ("character", "word", "light")

Vector = NDArray[np.float64]


def _bounds(texts: Texts) -> tuple[Vector, dict[str, tuple[NDArray[np.intp], NDArray[np.intp]]]]:
    """The words before each sentence; and the first and the last but one of each of its fields,
    none of which leaves its chapter."""
    at = np.arange(len(texts))
    words = np.concatenate([[0], np.cumsum([texts.size(n + 1) for n in range(len(at))])]).astype(
        float
    )
    chapters = np.array([texts[n + 1].chapter or 0 for n in range(len(at))])
    turns = np.cumsum(np.diff(chapters, prepend=chapters[:1]) != 0)
    opening, closing = np.searchsorted(turns, turns), np.searchsorted(turns, turns, "right")
    found = {}
    for name, (back, on) in FIELDS.items():
        first = at + 1 if back is None else np.searchsorted(words, words[:-1] - back, "right") - 1
        last = at if on is None else np.searchsorted(words, words[1:] + on)
        found[name] = np.clip(first, opening, closing), np.clip(last, opening, closing)
    return words, found


def features(texts: Texts, needs: Sequence[Need]) -> dict[str, Vector]:
    """For each sentence, the score of each field for each sort of term."""
    count, (words, bounds) = len(texts), _bounds(texts)
    found = {f"{term} {field}": np.zeros(count) for term in TERMS for field in FIELDS}
    found |= {
        "introduction": np.zeros(count),
        "instance": np.zeros(count),
        "length": np.log1p(np.diff(words)),
    }
    sizes = {field: words[last] - words[first] for field, (first, last) in bounds.items()}
    norms = {field: 1 - B + B * size / (size.mean() or 1) for field, size in sizes.items()}
    for need in (need for need in needs if need.found):
        met = np.zeros(count + 1)
        met[list(need.found)] = list(need.found.values())
        having = np.count_nonzero(met >= SAME * need.best)
        idf, sums = np.log(1 + (count - having + 0.5) / (having + 0.5)), np.cumsum(met**2)
        term = "character" if need.kind in ("name", "referent") else TERMS[1 + need.light]
        for field, (first, last) in bounds.items():
            often = sums[last] - sums[first]
            found[f"{term} {field}"] += idf * often * (K1 + 1) / (often + K1 * norms[field])
        if need.is_sought:  # cholera, for "what disease?"
            kinds = (met[1:] > 0) & (met[1:] < SAME)
            found["instance"] += kinds * np.log(1 + count / (1 + kinds.sum()))
        if term == "character":
            first, last = bounds["scene"]
            entrance = min(need.found) - 1
            found["introduction"] += (first <= entrance) & (entrance < last)
    return found


def chances(language: Language, texts: Texts, needs: Sequence[Need]) -> Vector:
    """One for each sentence, in order. They add up to 1."""
    if not len(texts):
        return np.zeros(0)
    weights = language.table("retrieval")["weights"]
    scores = np.sum([weights[name] * own for name, own in features(texts, needs).items()], 0)
    odds: Vector = np.exp(scores - scores.max()).round(12)
    odds /= odds.sum()
    return odds
