"""Dialogues with known answers: long texts, excerpts, and questions that their text leaves open."""

from __future__ import annotations

import gzip
import json
import random
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from qa.scripting import scripts

SEED = 7
ROOT = Path(__file__).parents[2]
# The scripts of this project that are not in English.
FOREIGN = ("italian", "german", "faehre", "fontana")
# In words: the tales that are used, and the length of an excerpt.
SHORTEST_TALE, LONGEST_TALE, EXCERPT = 600, 2600, 150


@dataclass(frozen=True)
class Question:
    """With no `answers`, the text has none. A `forbidden` answer is wrong, and any other is not
    known to be right. A `tested` question is one that the prover was made to get right."""

    text: str
    answers: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()
    forbidden: bool = False
    tested: bool = False


@dataclass(frozen=True)
class Size:
    """How many tales and conversations are drawn, and how many questions and excerpts of each.
    With `polar`, so are the yes/no questions of all the other turns, since they are few. With
    `everyday`, so are the plain stories of `everyday.dialogue`."""

    tales: int
    questions: int
    excerpts: int
    conversations: int
    turns: int
    polar: bool = False
    everyday: bool = False


Dialogue = list[str | Question]
Passage = tuple[str, list[Question]]


def dialogues(tales: Path, conversations: Path, size: Size) -> Iterator[Dialogue]:
    """A smaller size draws the first tales and conversations of a larger one."""
    yield from _scripted(FOREIGN if size.everyday else (*FOREIGN, "everyday"))
    told = _tales(tales)
    for at in range(size.tales):
        yield from _of_tale(told[at], told[-1 - at][1], size, random.Random(SEED + at))
    # Every third conversation is kept for measuring.
    lines = [line for at, line in enumerate(conversations.read_bytes().splitlines()) if at % 3 != 2]
    talks = [_passage(line) for line in lines if json.loads(line)["group"] == "literature"]
    for at, (text, asked) in enumerate(talks[: size.conversations]):
        strays = [Question(question.text) for question in talks[at - 1][1]]
        yield [text, *asked[: size.turns], *strays[1 : 1 + at % 2]]
        yield [text, strays[0]]
    for at, (text, asked) in enumerate(talks if size.polar else ()):
        yield [text, *_polar(asked[size.turns if at < size.conversations else 0 :])]


def _tales(path: Path) -> list[Passage]:
    with gzip.open(path, "rt", encoding="utf-8") as file:
        told = [_passage(line) for line in file]
    told = [tale for tale in told if SHORTEST_TALE <= len(tale[0].split()) <= LONGEST_TALE]
    random.Random(SEED).shuffle(told)
    return told


def books(
    tales: Path, sizes: Sequence[int], most: int | None = None, skip: int = 0
) -> Iterator[Dialogue]:
    """Books of so many tales, each a chapter, with at `most` so many questions on each. If that is
    given, every eighth is about a tale that the book does not have."""
    told, chance = _tales(tales)[skip:], random.Random(SEED)
    for size in sizes:
        own, told = told[:size], told[size:]
        text = "\n\n".join(f"Chapter {n}\n\n{tale}" for n, (tale, _) in enumerate(own, 1))
        asked = [question for _, some in own for question in some]
        strays = [Question(question.text) for question in told[-size][1][: (most or 0) // 8]]
        yield [text, *chance.sample(asked, min(most or len(asked), len(asked))), *strays]


def _polar(asked: Sequence[Question]) -> list[Question]:
    """Each yes/no question, after the one that it may lean on."""
    polar = [bool({answer.lower() for answer in one.answers[:1]} & {"yes", "no"}) for one in asked]
    return [question for at, question in enumerate(asked) if any(polar[at : at + 2])]


def _passage(line: str | bytes) -> Passage:
    first, *turns = json.loads(line)["turns"]
    return first["tell"], [
        Question(turn["ask"], tuple(one for one in turn["expect"] if one != "unknown"))
        for turn in turns
    ]


def _of_tale(
    tale: Passage, strays: Sequence[Question], size: Size, chance: random.Random
) -> Iterator[Dialogue]:
    """The whole tale; then excerpts, with the answer, without it, and with choices. Whoever offers
    choices means that one is right, so here one always is."""
    text, asked = tale[0], chance.sample(tale[1], len(tale[1]))
    strays = [Question(question.text) for question in chance.sample(strays, len(strays))]
    whole = asked[: size.questions]
    yield [text, *whole, *strays[: 1 + len(whole) // 8]]
    sentences = re.split(r"(?<=[.!?])\s+", text)
    located = [
        (question, places[0])
        for question in reversed(asked)
        if len(places := [n for n, s in enumerate(sentences) if question.answers[0] in s]) == 1
    ]
    for turn, (question, at) in enumerate(located[: size.excerpts]):
        first, last = at, at + 1
        while len(" ".join(sentences[first:last]).split()) < EXCERPT:
            first, last = max(first - chance.randint(0, 1), 0), last + chance.randint(0, 1)
        others = list(dict.fromkeys(q.answers[0] for q in asked if q.answers != question.answers))
        choices = (question.answers[0], *chance.sample(others, min(3, len(others))))
        choices = tuple(chance.sample(choices, len(choices)))
        offered = Question(question.text, question.answers[:1], choices)
        excerpt, stray = " ".join(sentences[first:last]), strays[-1 - turn % len(strays)]
        if turn % 2:
            yield [
                " ".join(sentences[first:at] + sentences[at + 1 : last]),
                Question(question.text),
            ]
            yield [excerpt, question, offered]
        else:
            yield [excerpt, question, offered, stray]


def _scripted(skipped: Sequence[str]) -> Iterator[Dialogue]:
    """This project's own stories and test dialogues, which are model-labelled."""
    folders = (Path(__file__).parent, ROOT / "stories/examples", ROOT / "tests/dialogues")
    for path in (path for folder in folders for path in sorted(folder.glob("*.dialogue"))):
        yield from _of_script(path, path.parent != folders[0]) if path.stem not in skipped else ()


def in_language(name: str) -> Iterator[Dialogue]:
    """Our own stories in a language other than English, which are model-labelled."""
    return _of_script(Path(__file__).with_name(f"{name}.dialogue"), tested=False)


def _of_script(path: Path, tested: bool) -> Iterator[Dialogue]:
    for dialogue in scripts.read_script(path):
        turns: Dialogue = []
        for step in dialogue.steps:
            if step.kind == "load":
                turns.append((path.parent / step.text).read_text(encoding="utf-8"))
            elif step.kind == "tell":
                turns.append(step.text)
            elif step.expected:
                options = (one.strip(" ~!") for one in step.expected.split("|"))
                answers = tuple(one for one in options if one != "unknown")
                turns.append(Question(step.text, answers, (), step.expected[0] == "!", tested))
        yield turns
