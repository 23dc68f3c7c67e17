"""Fit the weights of retrieval's fields, and write `languages/shared/retrieval.toml`.

    python tools/fit_retrieval.py fairytale.jsonl.gz

The file is FairytaleQA's training split. Its tales are joined into books, and the weights are those
of a conditional logit for the sentence that has the answer's words. It takes a few minutes.
"""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from pathlib import Path

import numpy
from gate.dialogues import Dialogue, books

from qa import Session
from qa.session import workspace_of
from reasoning.retrieval.bm25 import Vector, features
from reasoning.retrieval.texts import Texts
from understanding.languages.language import SHARED

HEADER = """\
# The weight of each field in retrieval, written by tools/fit_retrieval.py.
# Fitted on FairytaleQA's training split (Xu et al., Apache 2.0).
[weights]
"""
SIZES = (1, 1, 1, 1, 2, 2, 8, 16)
# An answer that more sentences have is too common to say where it is told.
MOST_PLACES = 3
PENALTY, STEPS = 1.0, 40

Example = tuple[dict[str, Vector], list[int]]


def places(texts: Texts, question: str, answer: str) -> list[int]:
    """The sentences that have the most of an answer's own words, if that is half of them."""
    asked = texts.words_of(question)
    words = [word for word in texts.words_of(answer) if not word.is_among(asked)]
    counts = numpy.bincount([0, *(n for word in words for n in texts.sentences_with(word))])[1:]
    best = numpy.flatnonzero(counts == counts.max(initial=0)).tolist()
    return best if best and len(best) <= MOST_PLACES and 2 * counts.max() >= len(words) else []


def examples(book: Dialogue) -> Iterator[Example]:
    session = Session(strict=True, proposer="none", language="en")
    workspace = workspace_of(session)
    for turn in book:
        if isinstance(turn, str):
            session.tell(turn)
            continue
        world = workspace.narrative.world
        if turn.answers and (found := places(world.texts, turn.text, turn.answers[0])):
            workspace.conversation.forget()
            session.ask(turn.text)
            if workspace.last:
                yield features(world.texts, world.needs(workspace.last.asked.query)), found


def fit(told: list[Example]) -> dict[str, float]:
    """By Newton's method, with a ridge penalty."""
    names = list(told[0][0])
    tables = [(numpy.column_stack([own[name] for name in names]), right) for own, right in told]
    weights = numpy.zeros(len(names))
    for _ in range(STEPS):
        slope, curvature = -PENALTY * weights, PENALTY * numpy.eye(len(names))
        for rows, right in tables:
            scores = rows @ weights
            odds = numpy.exp(scores - scores.max())
            chances = odds / odds.sum()
            expected = chances @ rows
            slope += odds[right] @ rows[right] / odds[right].sum() - expected
            curvature += rows.T @ (rows * chances[:, None]) - numpy.outer(expected, expected)
        weights += numpy.linalg.solve(curvature, slope) / 4
    return dict(zip(names, weights.round(3).tolist(), strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(description="Fit the weights of retrieval.")
    parser.add_argument("tales", type=Path)
    told = [one for book in books(parser.parse_args().tales, SIZES) for one in examples(book)]
    lines = (f'"{name}" = {weight}\n' for name, weight in fit(told).items())
    (SHARED / "retrieval.toml").write_text(HEADER + "".join(lines), encoding="utf-8")
    print(f"fitted on {len(told)} questions")


if __name__ == "__main__":
    main()
