"""Fit the scorers of pronouns and speakers, and write `languages/en/reference_weights.toml`.

    python tools/fit_reference.py LITBANK/train

The books are read three times: by salience alone; with the weights so far, and each mistake put
right as it is made; and with the weights so far, living with the mistakes, as in use. The weights
are fitted to the choices of all the readings. They start from zero and nothing is drawn at random,
so a run repeats exactly.
"""

from __future__ import annotations

import argparse
import json
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from unittest.mock import patch

import numpy
from litbank import Book, Label, read_books

from discourse.anaphora import pronouns, ranking, speakers
from discourse.anaphora.ranking import Candidate, Merits
from discourse.context import Scene
from discourse.drs import Origin
from discourse.drs.entities import Entity, Mention
from discourse.model import Choices
from qa.narrative import Narrative
from stories.story import Story
from understanding.languages.language import Language, load_language
from understanding.lexicon.lexicon import Lexicon
from understanding.reader import Reading

HEADER = """\
# What each merit of an antecedent or a speaker is worth. Written by tools/fit_reference.py, from
# the training books of LitBank (Bamman, Lewke and Mansoor; Sims and Bamman), CC BY 4.0.
"""
CORRECTED = (False, True, False)
STEPS, RATE = 150, 0.1
# The cost of a weight, for each reading of the books.
PENALTY = {"pronoun": 30.0, "speaker": 3.0}
START = {"pronoun": {"one: salience": 2.0, "they: salience": 2.0}, "speaker": {"last subject": 1.0}}
LEAST_WEIGHT, LEAST_OVERLAP = 0.01, 0.3


@dataclass(frozen=True)
class Example:
    """One choice: each candidate's merits, whether it is right, and whether the one taken was."""

    candidates: list[Merits]
    right: list[bool]
    was_right: bool


class Teacher:
    """Stands in for the scorer while a book is read, and notes each choice with its answer."""

    def __init__(self, book: Book, examples: dict[str, list[Example]], corrects: bool) -> None:
        self._book, self._examples, self._corrects = book, examples, corrects
        self._pronouns = {label.start: label for label in book.mentions if label.pronoun}
        self._phrases = [label for label in book.mentions if not label.pronoun]
        self._meant: dict[Origin, str] = {}

    def _label(self, mention: Mention) -> str:
        """The labelled entity of one of our mentions."""
        origin, core = mention.origin, mention.core

        def likeness(label: Label) -> float:
            if label.start == core.start and label.end >= core.end:
                return max(LEAST_OVERLAP, label.overlap(origin.start, origin.end))
            owner = label.start == core.start and self._book.text[label.end] in "'’"
            return 0 if owner else label.overlap(core.start, core.end)

        if origin not in self._meant:
            pool = self._pronouns.values() if mention.form == "pronoun" else self._phrases
            best = max(pool, key=likeness)
            self._meant[origin] = best.entity if likeness(best) >= LEAST_OVERLAP else ""
        return self._meant[origin]

    def _who(self, entity: Entity) -> str:
        """An entity is whoever its last name or description is of."""
        mention = entity.spelt_out or next(iter(entity.trail), None)
        if mention is not None:
            return self._label(mention)
        origins = [described.origin for described in entity.descriptions[:1]]
        return next((self._label(Mention(o, entity.ref, "noun", "", o)) for o in origins), "")

    def _answer(self, table: str, origin: Origin) -> Label | None:
        if table == "pronoun":
            return self._pronouns.get(origin.start)
        return next((q for q in self._book.quotations if q.start <= origin.start < q.end), None)

    def _is_right(self, refs: Candidate, answer: Label, scene: Scene) -> bool:
        if len(refs) == 1:
            return self._who(scene.cast[refs[0]]) == answer.entity
        # A plural that no one phrase has named may be a gathering. The labels do not say of whom,
        # so only a pair is taken to be right.
        unnamed = all(p.entity != answer.entity for p in self._phrases if p.start < answer.start)
        pair = len(refs) == 2 and all(scene.cast[ref].number == "sg" for ref in refs)
        return pair and unnamed

    def rank(
        self, table: str, origin: Origin, candidates: Mapping[Candidate, Merits], scene: Scene
    ) -> list[tuple[float, Candidate]]:
        ranked = ranking.rank(table, origin, candidates, scene)
        answer = self._answer(table, origin)
        if answer is not None:
            right = {refs: self._is_right(refs, answer, scene) for refs in candidates}
        elif table == "pronoun" and self._book.text[origin.start] in "tT":
            # Only people and places are labelled, so this "they" is of things.
            things = (refs for refs in candidates if len(refs) == 1)
            right = dict.fromkeys(candidates, False)
            right |= {r: "animate" not in scene.cast[r[0]].features for r in things}
        else:
            return ranked
        right[()] = not any(right.values())
        self._examples[table].append(
            Example(list(candidates.values()), list(right.values()), right[ranked[0][1]])
        )
        if not self._corrects:
            return ranked
        order = sorted((refs for _, refs in ranked), key=lambda refs: not right[refs])
        return [(chance, refs) for (chance, _), refs in zip(ranked, order, strict=True)]


def fit(examples: Sequence[Example], penalty: float) -> dict[str, float]:
    """The weights that make a right candidate likeliest, by Adam from zero."""
    rows = [merits for example in examples for merits in example.candidates]
    names = sorted(Counter(name for merits in rows for name in merits))
    columns = {name: at for at, name in enumerate(names)}
    row = numpy.array([at for at, merits in enumerate(rows) for _ in merits])
    column = numpy.array([columns[name] for merits in rows for name in merits])
    value = numpy.array([number for merits in rows for number in merits.values()])
    choice = numpy.array([at for at, example in enumerate(examples) for _ in example.candidates])
    right = numpy.array([is_right for example in examples for is_right in example.right])
    weights, mean, spread = (numpy.zeros(len(names)) for _ in range(3))
    for step in range(1, STEPS + 1):
        powers = numpy.exp(numpy.bincount(row, weights[column] * value, len(rows)))
        taken = powers / numpy.bincount(choice, powers)[choice]
        wanted = powers * right / numpy.bincount(choice, powers * right)[choice]
        slope = numpy.bincount(column, (taken - wanted)[row] * value) + penalty * weights
        mean, spread = 0.9 * mean + 0.1 * slope, 0.99 * spread + 0.01 * slope**2
        pace = RATE * (1 - step / (STEPS + 1))
        weights -= pace * mean / (1 - 0.9**step) / (numpy.sqrt(spread / (1 - 0.99**step)) + 1e-8)
    found = zip(names, weights.tolist(), strict=True)
    return {name: round(weight, 2) for name, weight in found if abs(weight) >= LEAST_WEIGHT}


def read(language: Language, book: Book, parsed: Sequence[Reading]) -> list[Reading]:
    narrative = Narrative(Lexicon(language), None, Choices())
    return [sentence.reading for sentence in narrative.read(Story(book.text), parsed)]


def train(
    language: Language, books: Sequence[Book], parses: dict[str, list[Reading]]
) -> dict[str, dict[str, float]]:
    """Fit both scorers, in place. `parses` has the readings of each book, once they are known."""
    weights: dict[str, dict[str, float]] = language.table(ranking.WEIGHTS)
    weights |= {table: dict(own) for table, own in START.items()}
    examples: dict[str, list[Example]] = {table: [] for table in PENALTY}
    for done, corrects in enumerate(CORRECTED, 1):
        before = {table: len(own) for table, own in examples.items()}
        for book in books:
            teacher = Teacher(book, examples, corrects)
            with (
                patch.object(pronouns, "rank", teacher.rank),
                patch.object(speakers, "rank", teacher.rank),
            ):
                parses[book.name] = read(language, book, parses.get(book.name, ()))
        for table, penalty in PENALTY.items():
            weights[table] = fit(examples[table], penalty * done)
            met = [example.was_right for example in examples[table][before[table] :]]
            print(f"reading {done}: {sum(met)} of {len(met)} {table}s right")
    return weights


def written(weights: Mapping[str, Mapping[str, float]]) -> str:
    lines = [HEADER]
    for table, own in weights.items():
        lines += [f"[{table}]", *(f"{json.dumps(name)} = {own[name]}" for name in own), ""]
    return "\n".join(lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("books", type=Path, help="a folder of LitBank's training books")
    arguments = parser.parse_args()
    language = load_language("en")
    weights = train(language, read_books(arguments.books), {})
    (language.folder / f"{ranking.WEIGHTS}.toml").write_text(written(weights), encoding="utf-8")


if __name__ == "__main__":
    main()
