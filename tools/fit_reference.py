"""Fit the scorers of reference, and write `languages/en/reference.npz`.

    python tools/fit_reference.py LITBANK/train --without 1695

The books are split into folds, and each scorer has one member for each fold, fitted to the others.
They are read several times: by the labels alone; with the scorers so far, and each mistake put
right as it is made; and then living with the mistakes, as in use. A book is always read by the
member that has not seen it, so the figures that are printed are held out, and so are the scores to
which each scorer's temperature is fitted. The run is seeded.
"""

from __future__ import annotations

import argparse
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from dataclasses import replace
from itertools import repeat
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import torch
from reference import network
from reference.litbank import Book, read_books
from reference.network import Settings, Weights
from reference.teacher import Example, Teacher

from discourse.anaphora import ranking
from discourse.anaphora.scorers import Scorer
from understanding.languages.language import load_language
from understanding.lexicon.lexicon import Lexicon
from understanding.reader import Reader, Reading
from understanding.tokenization.sentences import split_sentences

LANGUAGE = "en"
FOLDS = 5
# For each reading, whether mistakes are corrected. The first only starts the scorers off.
CORRECTED = (True, True, False, False)
# Chosen by the held-out surprise, among a few tries.
SETTINGS = {
    "pronoun": Settings(decay=4, vector_decay=20),
    "description": Settings(hidden=16, steps=160, decay=4),
    "speaker": Settings(hidden=8, steps=200, decay=2),
    "type": Settings(steps=900, decay=0.5, vector_decay=1),
    "turn": Settings(hidden=2, steps=150, rate=0.03, decay=0.01, dropout=0),
}

Examples = dict[str, list[Example]]


def parse(book: Book) -> list[Reading]:
    reader, readings = Reader(Lexicon(load_language(LANGUAGE))), []
    for sentence in split_sentences(reader.language, book.text):
        readings.append(replace(reader.read(sentence), edge=None))
        reader.remember(readings[-1])
    return readings


def read(book: Book, parsed: list[Reading], own: Mapping[str, Weights], corrects: bool) -> Examples:
    scorers = {table: Scorer(weights) for table, weights in own.items()}
    return Teacher(load_language(LANGUAGE), book, scorers, corrects).read(parsed)


def fit(name: str, examples: Sequence[tuple[int, Example]]) -> list[Weights]:
    """The member for each fold, and then the ensemble. Each example comes with its fold."""
    torch.set_num_threads(1)
    table = network.Table([example for _, example in examples])
    members, found, right = [], [], []
    for fold in range(FOLDS):
        held = [at for at, (own, _) in enumerate(examples) if own == fold]
        others = [at for at, (own, _) in enumerate(examples) if own != fold]
        members.append(network.fit(table, others, SETTINGS[name], fold))
        found.append(network.scores(members[-1], table, held))
        right.append(table.right[held])
    scale = network.temperature(torch.cat(found), torch.cat(right))
    return [network.ensemble(table, some, scale) for some in (*([m] for m in members), members)]


def report(done: int, name: str, met: Sequence[Example]) -> None:
    right, chance = (np.mean(c) for c in zip(*((e.was_right, e.chance) for e in met), strict=True))
    print(f"reading {done}, {name}: {right:.1%} of {len(met)} right, {chance:.1%} expected")


def train(books: Sequence[Book], parses: Sequence[list[Reading]], pool: Executor) -> Weights:
    examples: dict[str, list[tuple[int, Example]]] = {}
    fitted: dict[str, list[Weights]] = {}
    for done, corrects in enumerate(CORRECTED):
        folds = [at % FOLDS for at in range(len(books))]
        members = [{name: own[fold] for name, own in fitted.items()} for fold in folds]
        met = list(pool.map(read, books, parses, members, repeat(corrects)))
        for name in SETTINGS:
            fresh = [(fold, e) for fold, own in zip(folds, met, strict=True) for e in own[name]]
            examples[name] = [*(examples[name] if done > 1 else ()), *fresh]
            if done and name != "turn":
                report(done, name, [example for _, example in fresh])
        fitted = dict(zip(SETTINGS, pool.map(fit, SETTINGS, examples.values()), strict=True))
    return {f"{name}.{part}": one for name, own in fitted.items() for part, one in own[-1].items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("books", type=Path, help="a folder of LitBank's training books")
    parser.add_argument("--without", nargs="*", default=[], help="numbers of books to leave out")
    arguments = parser.parse_args()
    books = [
        b for b in read_books(arguments.books) if b.name.split("_")[0] not in arguments.without
    ]
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        weights = train(books, list(pool.map(parse, books)), pool)
    np.savez_compressed(load_language(LANGUAGE).folder / ranking.WEIGHTS, **weights)


if __name__ == "__main__":
    main()
