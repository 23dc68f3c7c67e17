"""Reading and answering times of two checkouts, on one machine and one book.

    python benchmarks/side_by_side.py BOOK.txt OTHER_CHECKOUT NAME... [--python OTHER_PYTHON]

The questions of `speed.py` are asked of each NAME, a character of the book. The two take turns,
each run in a new process with no cache and no language model, and the best run of each counts.
A run uses only the public interface, so the other checkout may be any release.
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path

from speed import QUESTIONS

RUN = """
import json, os, statistics, sys, time
from qa import Session

book, questions = json.load(sys.stdin)
session, began, spent = Session(), time.perf_counter(), sum(os.times()[:4])
session.load(book)
figures = {"read": time.perf_counter() - began, "processor": sum(os.times()[:4]) - spent}
asked = [session.ask(question).seconds for question in questions]
print(json.dumps(figures | {"median": statistics.median(asked), "slowest": max(asked)}))
"""


def run(python: str, checkout: Path, book: Path, questions: list[str]) -> dict[str, float]:
    own = {"PYTHONPATH": str(checkout), "STORYPROOF_CACHE": "", "STORYPROOF_PROPOSER": "none"}
    done = subprocess.run(
        [python, "-c", RUN],
        input=json.dumps([str(book.resolve()), questions]),
        cwd=checkout,
        env=os.environ | own,
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    )
    return dict(json.loads(done.stdout))


def main() -> None:
    parser = argparse.ArgumentParser(description="Time this checkout beside another.")
    parser.add_argument("book", type=Path)
    parser.add_argument("other", type=Path)
    parser.add_argument("names", nargs="+")
    parser.add_argument("--python", default=sys.executable, help="the other one's interpreter")
    parser.add_argument("--rounds", type=int, default=2)
    given = parser.parse_args()
    questions = [question.format(name) for name in given.names for question in QUESTIONS]
    sides = [(sys.executable, Path(__file__).parent.parent), (given.python, given.other)]
    rounds = [
        [run(python, checkout.resolve(), given.book, questions) for python, checkout in sides]
        for _ in range(given.rounds)
    ]
    for figure in ("read", "processor", "median", "slowest"):
        ours, theirs = (min(one[side][figure] for one in rounds) for side in (0, 1))
        print(f"{figure:9} {ours:7.3f} s against {theirs:7.3f} s: {ours / theirs:.2f}")


if __name__ == "__main__":
    main()
