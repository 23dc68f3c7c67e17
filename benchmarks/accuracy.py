"""Accuracy on a folder of suites, through the batch protocol.

    python benchmarks/accuracy.py FOLDER [--every 3 --skip 2] [--strict] [--proposer NAME]

A suite is a `.jsonl` file of batch dialogues whose questions also have `expect` (the acceptable
answers) and `match` (a name in `MATCHES`), or a `.dialogue` script. A `show` turn with gold
`mentions` scores pronouns.
"""

from __future__ import annotations

import argparse
import json
import re
import statistics
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from qa import Session
from qa.scripting import batch, scripts
from qa.session import workspace_of
from understanding.languages.language import load_language
from understanding.lexicon.numerals import number

Json = dict[str, Any]
UNSCORED = re.compile("an?|the|and|then|in|at|to|on|from|inside|into|by|with|for|of|because|go")
SAME = {"none": "0", "nothing": "0", "nobody": "0", "maybe": "unknown"}
ARTICLES = ("a", "an", "the")
EXTRA_WORDS = 6
STATUSES = ("proved", "presumed", "guessed", "failed")
SURE = 0.8


@dataclass(frozen=True)
class Mark:
    score: float
    status: str
    seconds: float = 0
    confidence: float | None = None


def words(text: str) -> list[str]:
    return re.findall(r"-?\d+(?:\.\d+)?|[^\W\d_]+", text.lower())


def content(text: str) -> Counter[str]:
    kept = (word for word in words(re.sub(r"['’]s\b", "", text)) if not UNSCORED.fullmatch(word))
    return Counter(
        str(value[0]) if (value := number(load_language("en"), [word])) else SAME.get(word, word)
        for word in kept
    )


def rouge(given: str, wanted: str) -> float:
    """The F1 of the longest common subsequence."""
    ours, theirs = words(given), words(wanted)
    lengths = [0] * (len(theirs) + 1)
    for word in ours:
        diagonal = 0
        for at, other in enumerate(theirs, 1):
            diagonal, lengths[at] = (
                lengths[at],
                diagonal + 1 if word == other else max(lengths[at], lengths[at - 1]),
            )
    return 2 * lengths[-1] / (len(ours) + len(theirs) or 1)


def overlap(given: str, wanted: str) -> bool:
    ours, theirs = content(given), content(wanted)
    return bool(ours & theirs) and 4 * (ours & theirs).total() >= ours.total() + theirs.total()


def f1(given: str, wanted: str) -> float:
    ours, theirs = (Counter(w for w in words(t) if w not in ARTICLES) for t in (given, wanted))
    return 2 * (ours & theirs).total() / (ours.total() + theirs.total() or 1)


def contains(given: str, wanted: str) -> bool:
    ours, theirs = content(given), content(wanted)
    return theirs.keys() <= ours.keys() and ours.total() <= theirs.total() + EXTRA_WORDS


MATCHES: dict[str, Callable[[str, str], float]] = {
    "words": lambda given, wanted: content(given) == content(wanted),
    "sequence": lambda given, wanted: list(content(given).items()) == list(content(wanted).items()),
    "number": lambda given, wanted: content(given) == content(wanted),
    "choice": lambda given, wanted: given.strip() == wanted.strip(),
    "contains": contains,
    "overlap": overlap,
    "rouge": rouge,
    "f1": f1,
}


def pronouns(gold: list[Json], found: list[Json]) -> Iterator[Mark]:
    """A pronoun is right if the last noun phrase of its entity before it is in its gold chain."""
    phrases = [mention for mention in gold if not mention["pronoun"]]
    pronominal = {(m["start"], m["end"]) for m in gold if m["pronoun"]}
    entities = {(m["start"], m["end"]): m["entity"] for m in found}
    for pronoun in (mention for mention in gold if mention["scored"]):
        entity = entities.get((pronoun["start"], pronoun["end"]))
        earlier = [
            span
            for span, e in entities.items()
            if e == entity and span[0] < pronoun["start"] and span not in pronominal
        ]
        start, end = max(earlier, default=(0, 0))
        shares = [
            (
                (min(end, p["end"]) - max(start, p["start"]))
                / (max(end, p["end"]) - min(start, p["start"])),
                p["entity"],
            )
            for p in phrases
        ]
        share, chain = max(shares, key=lambda pair: pair[0])
        yield Mark(share > 0 and chain == pronoun["entity"], "pronoun")


def mark(new_session: Callable[..., Session], line: str) -> tuple[list[Mark], int]:
    """The marks of one dialogue, and how many internal faults it met."""
    session, marks = new_session(), list[Mark]()
    results = json.loads(batch.respond(line, lambda: session))["results"]
    faults = sum(sentence.fault for sentence in workspace_of(session).narrative.sentences)
    for turn, result in zip(json.loads(line)["turns"], results, strict=True):
        if "mentions" in turn:
            marks += pronouns(turn["mentions"], result["mentions"])
        elif "ask" in turn:
            faults += "internal fault" in result["reply"]
            match = (
                MATCHES[turn.get("match", "words")]
                if result["status"] != "unknown"
                else MATCHES["words"]
            )
            score = max(
                match(result["answer"] if result["status"] != "unknown" else "unknown", e)
                for e in turn["expect"]
            )
            score *= result["status"] != "failed"
            marks.append(Mark(score, result["status"], result["seconds"], result["confidence"]))
    return marks, faults


def row(name: str, marks: list[Mark], faults: int) -> str:
    def percent(values: list[float]) -> str:
        return f"{100 * statistics.fmean(values):.1f}" if values else "-"

    shares = [percent([m.status == status for m in marks]) for status in STATUSES]
    right = [
        percent([m.score >= 0.5 for m in marks if m.status == status]) for status in STATUSES[:2]
    ]
    sure = (m for m in marks if m.status == "guessed" and (m.confidence or 0) >= SURE)
    right.append(percent([m.score >= 0.5 for m in sure]))
    times = sorted(1000 * m.seconds for m in marks)
    cells = [
        len(marks),
        percent([m.score for m in marks]),
        percent([m.score < 0.5 and m.status in STATUSES[:3] for m in marks]),
        *shares,
        *right,
        *(round(times[len(times) * p // 100]) for p in (50, 95)),
        faults,
    ]
    return f"{name:12}" + "".join(f"{cell:>9}" for cell in cells)


def _session(strict: bool, chosen: str | None, proposer: str | None = None) -> Session:
    return Session(strict=strict, proposer=proposer or chosen)


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure accuracy on a folder of suites.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--every", type=int, default=1, help="take every Nth dialogue")
    parser.add_argument("--skip", type=int, default=0, help="after skipping this many")
    parser.add_argument("--strict", action="store_true", help="never guess")
    parser.add_argument("--proposer", help="the language model, or none")
    options = parser.parse_args()
    new_session = partial(_session, options.strict, options.proposer)
    print(
        " " * 12
        + "".join(
            f"{title:>9}"
            for title in (
                "n",
                "score",
                "wrong",
                *STATUSES,
                "pr.right",
                "ps.right",
                "su.right",
                "p50 ms",
                "p95 ms",
                "faults",
            )
        )
    )
    with ProcessPoolExecutor() as pool:
        for path in sorted(options.folder.glob("*.jsonl")):
            lines = path.read_bytes().decode().strip().split("\n")[options.skip :: options.every]
            done = list(pool.map(partial(mark, new_session), lines))
            print(
                row(
                    path.stem,
                    [m for marks, _ in done for m in marks],
                    sum(faults for _, faults in done),
                ),
                flush=True,
            )
    for path in sorted(options.folder.glob(f"*{scripts.SUFFIX}")):
        outcomes = list(scripts.run_script(path, scripts.read_script(path), new_session))
        faults = sum("internal fault" in outcome.answer.reply for outcome in outcomes)
        print(
            row(
                path.stem,
                [
                    Mark(o.passed, o.answer.status, o.answer.seconds, o.answer.confidence)
                    for o in outcomes
                ],
                faults,
            )
        )


if __name__ == "__main__":
    main()
