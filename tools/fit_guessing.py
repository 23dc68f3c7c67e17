"""Fit what each merit of a partial proof is worth, and write `understanding/english/guessing.toml`.

    python tools/fit_guessing.py open.jsonl choices.jsonl ...

Each file has batch dialogues whose questions carry `"expect": [answers]`. Every third story is
left out, so that it can show whether the weights are general. Each family of weights is a
log-linear model that maximises the chance of an acceptable answer. Choices depend on the other
weights, so run it twice after changing a merit.
"""

from __future__ import annotations

import argparse
import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy

from qa.asking import chooser
from qa.phrasing import Phrasing
from qa.session import Workspace
from reasoning.answering import answer, sought
from reasoning.choices import MOST_HYPOTHESES
from reasoning.guessing import Guesser
from reasoning.merits import family_of
from stories.cleaning import Story
from understanding.data import LANGUAGE

HEADER = "# What each merit of a partial proof is worth. Written by tools/fit_guessing.py.\n"
PENALTY, STEPS, RATE = 1.0, 400, 0.08
# One question: its family, and each candidate's merits with how acceptable it is.
Example = tuple[str, list[tuple[Mapping[str, float], float]]]


def overlap(given: str, expected: str) -> float:
    ours, theirs = (
        Counter(re.findall(r"\w+", re.sub(r"\b(the|an?)\b", "", t.lower())))
        for t in (given, expected)
    )
    return 2 * (ours & theirs).total() / (ours.total() + theirs.total() or 1)


def _examples(workspace: Workspace, turn: Mapping[str, Any]) -> Iterator[Example]:
    workspace.ask(turn["ask"], (), strict=True)
    narrative, query = workspace.narrative, workspace.last.asked.query if workspace.last else None
    if query is None or query.focus is None:
        return
    kind = sought(query, query.focus)
    guesser = Guesser(narrative.world, query, query.focus, kind)
    hypotheses = guesser.hypotheses()
    if "choices" in turn:
        merits = chooser(narrative, query, turn["choices"]).merits(
            answer(narrative.world, query), hypotheses[:MOST_HYPOTHESES]
        )
        right = [float(choice in turn["expect"]) for choice in turn["choices"]]
        yield "exclusions" if guesser.excludes else "choices", list(zip(merits, right, strict=True))
        return
    phrasing, known = (
        Phrasing(narrative, query.cast, asked=query.words),
        {m.ref for m in query.cast.mentions},
    )
    values = {h.offer.value for h in hypotheses}
    scores = {
        v: max(overlap(phrasing.value(v, known), expected) for expected in turn["expect"])
        for v in values
    }
    yield (
        family_of(kind),
        [
            (h.merits, scores[h.offer.value] ** 2 * (scores[h.offer.value] >= 0.35))
            for h in hypotheses
        ],
    )


def examples(line: str) -> list[Example]:
    workspace, found = Workspace(), list[Example]()
    for turn in json.loads(line)["turns"]:
        if "tell" in turn:
            workspace.read(Story(turn["tell"]))
        elif "ask" in turn:
            found += [
                example
                for example in _examples(workspace, turn)
                if any(score for _, score in example[1])
            ]
    return found


def fit(questions: Sequence[Sequence[tuple[Mapping[str, float], float]]]) -> dict[str, float]:
    """Gradient ascent, with a penalty on large weights."""
    names = sorted(
        {name for candidates in questions for merits, _ in candidates for name in merits}
    )
    rows = numpy.array(
        [[merits.get(name, 0) for name in names] for q in questions for merits, _ in q], dtype=float
    )
    scores = numpy.array([score for candidates in questions for _, score in candidates])
    owner = numpy.repeat(
        numpy.arange(len(questions)), [len(candidates) for candidates in questions]
    )
    weights, speed = numpy.zeros(len(names)), numpy.full(len(names), 1e-8)
    for _ in range(STEPS):
        odds = numpy.exp(rows @ weights)
        wanted = odds * scores / numpy.bincount(owner, odds * scores)[owner]
        gradient = rows.T @ (wanted - odds / numpy.bincount(owner, odds)[owner]) - PENALTY * weights
        speed = 0.9 * speed + 0.1 * gradient**2
        weights += RATE * gradient / numpy.sqrt(speed + 1)
    return {name: round(float(weight), 2) for name, weight in zip(names, weights, strict=True)}


def main() -> None:
    parser = argparse.ArgumentParser(description="Fit the weights of guesses and choices.")
    parser.add_argument("files", nargs="+", type=Path)
    files = parser.parse_args().files
    lines = [
        line
        for path in files
        for at, line in enumerate(path.read_text(encoding="utf-8").splitlines())
        if at % 3 != 2
    ]
    families = defaultdict(list)
    with ProcessPoolExecutor() as pool:
        for found in pool.map(examples, lines):
            for family, candidates in found:
                families[family].append(candidates)
    target = LANGUAGE / "guessing.toml"
    tables = dict(re.findall(r"\[(\w+)\]\n((?:.+\n)*)", target.read_text(encoding="utf-8")))
    for family, questions in families.items():
        print(f"{family}: {len(questions)} questions")
        tables[family] = "".join(
            f'"{name}" = {weight}\n' for name, weight in fit(questions).items() if weight
        )
    target.write_text(
        HEADER + "".join(f"\n[{name}]\n{text}" for name, text in tables.items()), encoding="utf-8"
    )


if __name__ == "__main__":
    main()
