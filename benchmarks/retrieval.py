"""How often the passages that a model is shown have the answer.

    python benchmarks/retrieval.py SUITE.jsonl [--every 3 --skip 2]

The suite is in the format of `accuracy.py`. An answer is there if the passages have half of the
words that it adds to its question. Questions whose whole story lacks that much are left out.
"""

from __future__ import annotations

import argparse
import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from qa import Session
from qa.session import workspace_of
from reasoning.guessing.search import Search, Thread
from reasoning.retrieval.texts import Texts, Word


def _has(texts: Texts, sentences: set[int], answers: Sequence[Sequence[Word]]) -> bool:
    found = ([not sentences.isdisjoint(texts.sentences_with(w)) for w in one] for one in answers)
    return any(one and 2 * sum(one) >= len(one) for one in found)


def recalled(session: Session, turns: Sequence[dict[str, Any]]) -> Iterator[bool]:
    workspace = workspace_of(session)
    for turn in turns:
        if "tell" in turn:
            session.tell(turn["tell"])
            continue
        workspace.conversation.forget()
        session.ask(turn["ask"])
        world, last = workspace.narrative.world, workspace.last
        if last is None:
            continue
        search = Search(world, last.asked.query, turn["ask"], False, Thread())
        answers = [search.added(answer) for answer in turn["expect"]]
        if _has(world.texts, set(range(1, len(world.texts) + 1)), answers):
            yield _has(world.texts, set(search.window), answers)


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the recall of retrieval.")
    parser.add_argument("suite", type=Path)
    parser.add_argument("--every", type=int, default=1)
    parser.add_argument("--skip", type=int, default=0)
    given = parser.parse_args()
    lines = given.suite.read_bytes().splitlines()[given.skip :: given.every]
    found = [
        one
        for line in lines
        for one in recalled(Session(strict=True, proposer="none"), json.loads(line)["turns"])
    ]
    print(f"{100 * sum(found) / len(found):.1f}% of {len(found)} questions")


if __name__ == "__main__":
    main()
