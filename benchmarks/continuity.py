"""How many planted contradictions the continuity check finds in a book.

    python benchmarks/continuity.py BOOK.txt [PLANTS.toml ...]

Each passage of a plant becomes a paragraph of the book, which is read once with all the plants in
it. A plant is found if a finding quotes each of its passages; one with a single passage contradicts
the book itself. A `harmless` plant must not be found. Any other finding is a false alarm.
"""

from __future__ import annotations

import argparse
import os
import re
import tempfile
import time
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from qa import Session
from qa.dialogue.continuity import Finding, check
from qa.session import workspace_of
from stories.loader import read_text

PLANTS = Path(__file__).parent / "plants"
# Where a paragraph ends with a full stop, as a heading or a line of contents does not.
BREAK = re.compile(r"(?<=[a-z]\.)\n\s*\n")


@dataclass(frozen=True)
class Plant:
    """`at` is how far through the book each passage goes, in percent."""

    kind: str
    passages: list[str]
    at: list[float]

    def is_in(self, finding: Finding) -> bool:
        quoted = [passage.text for passage in finding.passages]
        return all(any(text in passage for text in quoted) for passage in self.passages)


def read_plants(path: Path) -> list[Plant]:
    return [Plant(**entry) for entry in tomllib.loads(read_text(path))["plants"]]


def planted(book: str, plants: Sequence[Plant]) -> str:
    stretches = BREAK.split(book)
    for plant in plants:
        for passage, percent in zip(plant.passages, plant.at, strict=True):
            stretches[int(percent / 100 * (len(stretches) - 1))] += f"\n\n{passage}"
    return "\n\n".join(stretches)


def score(sets: dict[str, list[Plant]], found: Sequence[Finding]) -> None:
    for name, plants in sets.items():
        real = [plant for plant in plants if plant.kind != "harmless"]
        missed = [plant for plant in real if not any(map(plant.is_in, found))]
        print(f"{name}: found {len(real) - len(missed)} of {len(real)}")
        for plant in missed:
            print(f"  missed ({plant.kind}): {' / '.join(plant.passages)}")
    real = [plant for plants in sets.values() for plant in plants if plant.kind != "harmless"]
    alarms = [finding for finding in found if not any(plant.is_in(finding) for plant in real)]
    print(f"false alarms: {len(alarms)}")
    for alarm in alarms:
        print(f"  {alarm.reason}", *(passage.text for passage in alarm.passages), sep="\n    ")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("book", type=Path, help="a plain text file")
    parser.add_argument("plants", type=Path, nargs="*", default=sorted(PLANTS.glob("*.toml")))
    options = parser.parse_args()
    sets = {path.stem: read_plants(path) for path in options.plants}
    with tempfile.TemporaryDirectory() as folder:
        os.environ["STORYPROOF_CACHE"] = folder
        book = Path(folder) / "book.txt"
        plants = [plant for plants in sets.values() for plant in plants]
        book.write_text(planted(read_text(options.book), plants), encoding="utf-8")
        session = Session(proposer="none")
        reading = session.load(book).seconds
    began = time.perf_counter()
    found = check(workspace_of(session).narrative).findings
    print(f"reading: {reading:.1f} s; checking: {time.perf_counter() - began:.1f} s")
    score(sets, found)


if __name__ == "__main__":
    main()
