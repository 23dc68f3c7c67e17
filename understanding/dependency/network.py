"""The bundled tagger and parser: an int8 encoder on CTranslate2, and its heads in numpy.

A sentence's tree depends on its words alone. It is padded to a length set by its own, the encoder
quantises row by row, and the heads take one sentence at a time on one thread.
"""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from threadpoolctl import ThreadpoolController

from understanding.dependency.decoding import best_tree
from understanding.dependency.encoding import PAD, Pieces, distance_buckets
from understanding.dependency.lemmas import Rule
from understanding.dependency.trees import Tree, Word, joined
from understanding.dependency.vectors import packed
from understanding.native import PerProcess, ctranslate2

BUNDLED = Path(__file__).parent / "model"
PADDED_TO, BATCH_PIECES, LONGEST_WINDOW = 8, 512, 400
LEAST_PROBABILITY = 0.001
ROOT = "root"

Matrix = NDArray[np.float32]


def _log_softmax(scores: Matrix) -> Matrix:
    shifted = scores - scores.max(-1, keepdims=True)
    logs: Matrix = shifted - np.log(np.exp(shifted).sum(-1, keepdims=True))
    return logs


class Network:
    """Tags and parses English, Italian and German.

    >>> (tree,) = Network().parse([["Geese", "sang", "."]])
    >>> [(word.tag, word.head, word.relation) for word in tree]
    [('NOUN', 2, 'nsubj'), ('VERB', 0, 'root'), ('PUNCT', 2, 'punct')]
    """

    def __init__(self, folder: Path = BUNDLED, threads: int = 1) -> None:
        encoder = partial(ctranslate2().Encoder, compute_type="int8", intra_threads=threads)
        self._encoder = PerProcess(partial(encoder, str(folder)))
        self._pieces = Pieces(folder / "tokenizer.json")
        with np.load(folder / "heads.npz") as stored:
            self._weights = {
                name: np.ascontiguousarray(stored[name].T, np.float32) for name in stored.files
            }
        labels = json.loads((folder / "labels.json").read_text(encoding="utf-8"))
        self._tags: list[str] = labels["tags"]
        self._relations: list[str] = labels["relations"]
        self._features: dict[str, list[str]] = labels["features"]
        self._rules = [Rule(*rule) for rule in labels["rules"]]
        sizes = [len(self._tags), *map(len, self._features.values()), len(self._rules)]
        self._columns = [slice(*ends) for ends in pairwise([0, *np.cumsum(sizes)])]
        self._pools = ThreadpoolController()

    def parse(self, sentences: Sequence[Sequence[str]]) -> list[Tree]:
        """One tree for each list of words. It is quicker to give many at once."""
        windows = [list(self._windows(tuple(words))) for words in sentences]
        trees: dict[tuple[str, ...], Tree] = {}
        with self._pools.limit(limits=1, user_api="blas"):
            for words, vectors in self._encoded([one for some in windows for one in some]):
                trees[words] = self._tree(words, vectors)
        return [joined([trees[window] for window in some]) for some in windows]

    def encode(self, sentences: Sequence[Sequence[str]]) -> list[list[bytes]]:
        """The vector of each word, as its tree would have it."""
        windows = [list(self._windows(tuple(words))) for words in sentences]
        encoded = self._encoded([one for some in windows for one in some])
        rows = {words: packed(vectors[1:]) for words, vectors in encoded}
        return [[row for window in some for row in rows[window]] for some in windows]

    def _windows(self, words: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
        """The sentence, in stretches that the encoder has positions for."""
        start = used = 0
        for at, word in enumerate(words):
            size = len(self._pieces.of(word))
            if used + size > LONGEST_WINDOW:
                yield words[start:at]
                start, used = at, 0
            used += size
        if words:
            yield words[start:]

    def _encoded(self, windows: list[tuple[str, ...]]) -> Iterator[tuple[tuple[str, ...], Matrix]]:
        """A vector for the root and for each word: the mean of its first and last pieces."""
        groups: dict[int, list[Any]] = defaultdict(list)
        for words in dict.fromkeys(windows):
            ids, first, last = self._pieces.sentence(words)
            groups[len(ids) + -len(ids) % PADDED_TO].append((words, ids, first, last))
        for width, group in groups.items():
            rows = max(1, BATCH_PIECES // width)
            for batch in (group[at : at + rows] for at in range(0, len(group), rows)):
                padded = [ids + [PAD] * (width - len(ids)) for _, ids, *_ in batch]
                lengths = [len(ids) for _, ids, *_ in batch]
                arrays = [np.array(values, np.int32) for values in (padded, lengths)]
                output = self._encoder().forward_batch(
                    *map(ctranslate2().StorageView.from_array, arrays)
                )
                states = np.array(output.last_hidden_state)
                for (words, _, first, last), pieces in zip(batch, states, strict=True):
                    yield words, (pieces[first] + pieces[last]) / 2

    def _linear(self, name: str, values: Matrix) -> Matrix:
        return values @ self._weights[f"{name}.weight"] + self._weights[f"{name}.bias"]

    def _hidden(self, name: str, values: Matrix) -> Matrix:
        return np.maximum(self._linear(name, values), 0)

    def _arcs(self, vectors: Matrix) -> Matrix:
        """The log probability of each head (column) for each dependent (row)."""
        dependent, head = self._hidden("arc_dependent", vectors), self._hidden("arc_head", vectors)
        scores = self._linear("arc", dependent) @ head.T / head.shape[1] ** 0.5
        distances = self._linear("distance", dependent)
        scores += np.take_along_axis(distances, distance_buckets(len(vectors)), 1)
        np.fill_diagonal(scores, -1e4)
        return _log_softmax(scores)

    def _labels(self, vectors: Matrix, heads: list[int]) -> Matrix:
        """The probability of each relation on each arc. The root's arc alone is `root`."""
        below = self._hidden("relation_dependent", vectors[1:])
        above = self._hidden("relation_head", vectors[heads])
        scores = self._linear("relation", np.hstack([below, above, below * above]))
        scores[:, self._relations.index(ROOT)] = np.where(np.array(heads) == 0, 1e4, -1e4)
        return np.exp(_log_softmax(scores))

    def _tree(self, forms: tuple[str, ...], vectors: Matrix) -> Tree:
        arcs = self._arcs(vectors)
        heads = best_tree(arcs.astype(np.float64))
        chances = np.exp(arcs[1:].astype(np.float64)).round(3)
        rivals = [{head: float(chances[at, head])} for at, head in enumerate(heads)]
        for at, head in np.argwhere(chances >= LEAST_PROBABILITY).tolist():
            rivals[at][head] = float(chances[at, head])
        labels = self._labels(vectors, heads)
        relations, sureness = labels.argmax(1).tolist(), labels.max(1).tolist()
        classes = self._linear("classes", vectors[1:])
        chosen = np.stack([classes[:, part].argmax(1) for part in self._columns], 1).tolist()
        words, rows = [], packed(vectors[1:])
        for at, (form, (tag, *values, rule)) in enumerate(zip(forms, chosen, strict=True)):
            named = zip(self._features.items(), values, strict=True)
            lemma = self._lemma(form, self._tags[tag], rule, classes[at, self._columns[-1]])
            words.append(
                Word(
                    form,
                    lemma,
                    self._tags[tag],
                    {name: options[value] for (name, options), value in named if value},
                    heads[at],
                    self._relations[relations[at]],
                    rivals[at],
                    round(sureness[at], 3),
                    rows[at],
                )
            )
        return tuple(words)

    def _lemma(self, form: str, tag: str, best: int, scores: Matrix) -> str:
        """By the likeliest rule that fits. It is in lower case, unless it is a name."""
        word, rule = form.lower(), self._rules[best]
        if tag == "PROPN":
            return form
        if not rule.fits(word):
            ranked = (self._rules[index] for index in np.argsort(-scores, kind="stable"))
            rule = next((other for other in ranked if other.fits(word)), Rule())
        return rule.applied(word)
