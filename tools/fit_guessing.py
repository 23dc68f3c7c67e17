"""Fit what each merit of a partial proof is worth, and write `languages/en/guessing.toml`.

    python tools/fit_guessing.py --guesses open.jsonl ... --choices choices.jsonl ...

Each file has batch dialogues whose questions carry `"expect": [answers]`. Every third story is
left out, so that it can show whether the weights are general. The model is log-linear and
maximises the chance of an acceptable answer. Choices are fitted last, as they use the guesses.
"""

from __future__ import annotations

import argparse
import json
import re
import tomllib
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy
from numpy.typing import NDArray

from qa.dialogue.answering import chooser
from qa.generation.phrasing import Phrasing
from qa.session import Session, Workspace, workspace_of
from reasoning.answering import answer, sought
from reasoning.choices import MOST_HYPOTHESES
from reasoning.guessing.features import FAMILIES, Merits, choice_tables, tables_of
from reasoning.guessing.guesser import Guesser
from stories.cleaning import Story
from understanding.languages.language import load_language

HEADER = "# What each merit of a partial proof is worth. Written by tools/fit_guessing.py.\n"
STEPS, RATE = 300, 0.06
# A weight costs more the fewer questions share it, so rare kinds lean on their family.
COMMON_PENALTY, FAMILY_PENALTY, KIND_PENALTY = 1.0, 6.0, 12.0
# Added to the chance of a right answer, so that a hopeless question cannot bend the weights.
LUCK = 0.05
LEAST_OVERLAP, LEAST_WEIGHT = 0.35, 0.03
CONTENT_WORD = re.compile(r"\b(?!(?:the|an|and|in|at|to|on|by|for|of|because)\b)(?:\w\w+|\d)")

Vector = NDArray[numpy.floating[Any]]
Tables = dict[str, dict[str, float]]


@dataclass(frozen=True)
class Example:
    """One question: the tables that weigh it, each candidate's merits, and how right each is."""

    tables: tuple[str, ...]
    candidates: list[Merits]
    rightness: list[float]


def overlap(given: str, expected: str) -> float:
    """The F1 of two answers' content words."""
    ours, theirs = (Counter(CONTENT_WORD.findall(text.lower())) for text in (given, expected))
    return 2 * (ours & theirs).total() / (ours.total() + theirs.total() or 1)


def _example(workspace: Workspace, turn: Mapping[str, Any]) -> Example | None:
    workspace.ask(turn["ask"], (), strict=True)
    narrative, query = workspace.narrative, workspace.last.asked.query if workspace.last else None
    if query is None or query.focus is None:
        return None
    kind = sought(query, query.focus)
    guesser = Guesser(narrative.world, query, query.focus, kind)
    hypotheses = guesser.hypotheses
    if "choices" in turn:
        merits = chooser(narrative, query, turn["choices"]).merits(
            answer(narrative.world, query, guesser=guesser), hypotheses[:MOST_HYPOTHESES]
        )
        right = [float(choice in turn["expect"]) for choice in turn["choices"]]
        return Example(choice_tables(kind, guesser.excludes), merits, right)
    phrasing = Phrasing(narrative, query.cast, query=query)
    known = {mention.ref for mention in query.cast.mentions}
    overlaps = {
        value: max(overlap(phrasing.value(value, known), expected) for expected in turn["expect"])
        for value in {h.offer.value for h in hypotheses}
    }
    shares = [overlaps[h.offer.value] for h in hypotheses]
    return Example(
        tables_of(kind),
        [{name: merit for name, merit in h.merits.items() if merit} for h in hypotheses],
        [share**2 * (share >= LEAST_OVERLAP) for share in shares],
    )


def examples(line: str) -> list[Example]:
    """The questions of one dialogue for which some candidate is acceptable."""
    workspace, found = workspace_of(Session()), []
    for turn in json.loads(line)["turns"]:
        if "tell" in turn:
            workspace.read(Story(turn["tell"]))
        elif "ask" in turn and (example := _example(workspace, turn)) and any(example.rightness):
            found.append(example)
    return found


class Batch:
    """The examples that the same tables weigh, as one matrix."""

    def __init__(self, alike: Sequence[Example], columns: Mapping[str, int]) -> None:
        candidates = [merits for example in alike for merits in example.candidates]
        self._rows = numpy.zeros((len(candidates), len(columns)), dtype=numpy.float32)
        for row, merits in zip(self._rows, candidates, strict=True):
            row[[columns[name] for name in merits]] = list(merits.values())
        self._rightness = numpy.array([r for example in alike for r in example.rightness])
        self._owner = numpy.repeat(numpy.arange(len(alike)), [len(e.candidates) for e in alike])

    def gradient(self, weights: Vector) -> Vector:
        """Of the sum, over questions, of the logarithm of the expected rightness."""
        owner = self._owner
        odds = numpy.exp((self._rows @ weights.astype(numpy.float32)).astype(float))
        chance = odds / numpy.bincount(owner, odds)[owner]
        expected = numpy.bincount(owner, chance * self._rightness)[owner]
        pull = chance * (self._rightness - expected) / (expected + LUCK)
        return numpy.asarray(pull.astype(numpy.float32) @ self._rows)


def penalty(table: str) -> float:
    if table in ("all", "choices", "exclusions"):
        return COMMON_PENALTY
    return FAMILY_PENALTY if table.endswith(tuple(FAMILIES)) else KIND_PENALTY


def fit(found: Sequence[Example]) -> Tables:
    """Gradient ascent, with a penalty on large weights."""
    names = sorted({name for example in found for merits in example.candidates for name in merits})
    grouped = defaultdict(list)
    for example in found:
        grouped[example.tables].append(example)
    columns = {name: at for at, name in enumerate(names)}
    batches = {tables: Batch(alike, columns) for tables, alike in grouped.items()}
    weights: dict[str, Vector] = {t: numpy.zeros(len(names)) for tables in grouped for t in tables}
    speeds = dict(weights)
    for step in range(STEPS):
        gradients = {table: -penalty(table) * own for table, own in weights.items()}
        for tables, batch in batches.items():
            shared = batch.gradient(numpy.sum([weights[table] for table in tables], axis=0))
            gradients |= {table: gradients[table] + shared for table in tables}
        for table, gradient in gradients.items():
            speeds[table] = 0.9 * speeds[table] + 0.1 * gradient**2
            stride = RATE * (1 - step / STEPS) / numpy.sqrt(speeds[table] + 0.1)
            weights[table] = weights[table] + stride * gradient
    return {
        table: {
            name: round(float(weight), 2)
            for name, weight in zip(names, own, strict=True)
            if abs(weight) >= LEAST_WEIGHT
        }
        for table, own in weights.items()
    }


def refit(files: Sequence[Path]) -> None:
    """Replace the tables that these files have questions for, and keep the others."""
    lines = [
        line
        for path in files
        for at, line in enumerate(path.read_text(encoding="utf-8").splitlines())
        if at % 3 != 2
    ]
    with ProcessPoolExecutor() as pool:
        found = [example for own in pool.map(examples, lines) for example in own]
    print(f"Fitting on {len(found)} questions")
    target = load_language("en").folder / "guessing.toml"
    tables = tomllib.loads(target.read_text(encoding="utf-8")) | fit(found)
    text = "".join(
        f"\n[{table}]\n" + "".join(f'"{name}" = {weight}\n' for name, weight in own.items())
        for table, own in sorted(tables.items())
    )
    target.write_text(HEADER + text, encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description="Fit the weights of guesses and choices.")
    parser.add_argument("--guesses", nargs="+", type=Path, help="files of open questions")
    parser.add_argument("--choices", nargs="+", type=Path, help="files of questions with choices")
    options = parser.parse_args()
    for files in filter(None, (options.guesses, options.choices)):
        refit(files)


if __name__ == "__main__":
    main()
