"""What the language model gains and costs: alone, not at all, and behind the vetoes and the gate.

    python benchmarks/guessing.py SUITE [--every 3 --skip 2]

The suite has open questions, in a format of `accuracy.py`. `storyproof setup` must have been run.
Alone, the model is shown the same passages as it is behind the gate, and always answers. Its bare
time is that of its two passes.
"""

from __future__ import annotations

import argparse
import json
import resource
import statistics
import time
from collections import Counter, defaultdict
from pathlib import Path

from accuracy import MATCHES, Json

from qa import Session
from qa.scripting import scripts
from qa.session import workspace_of
from reasoning.guessing.search import Search, Thread
from reasoning.models.protocol import Verifier
from reasoning.retrieval.window import excerpt_size


def _score(turn: Json, answer: str) -> float:
    return max(MATCHES[turn.get("match", "words")](answer, wanted) for wanted in turn["expect"])


def _read(path: Path) -> list[Json]:
    if path.suffix != scripts.SUFFIX:
        return [json.loads(line) for line in path.read_bytes().splitlines()]
    return [{"turns": [_turn(path, s) for s in one.steps]} for one in scripts.read_script(path)]


def _turn(script: Path, step: scripts.Step) -> Json:
    if step.expected is not None:
        expect = [one.strip() for one in step.expected.lstrip("~").split("|")]
        match = "contains" if step.expected.startswith("~") else "words"
        return {"ask": step.text, "expect": expect, "match": match}
    told = (script.parent / step.text).read_text("utf-8") if step.kind == "load" else step.text
    return {"tell": told}


def _megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**10


def _strictly(dialogues: list[Json]) -> list[float]:
    scores = []
    for dialogue in dialogues:
        session = Session(strict=True)
        for turn in dialogue["turns"]:
            if "tell" in turn:
                session.tell(turn["tell"])
            else:
                scores.append(_score(turn, session.ask(turn["ask"]).answer))
    return scores


def _with_model(dialogues: list[Json]) -> tuple[dict[str, list[float]], Counter[str]]:
    figures: dict[str, list[float]] = defaultdict(list)
    rejected = Counter[str]()
    for dialogue in dialogues:
        session = Session()
        workspace = workspace_of(session)
        for turn in dialogue["turns"]:
            if "tell" in turn:
                session.tell(turn["tell"])
                continue
            answer, last = session.ask(turn["ask"]), workspace.last
            figures["both"].append(_score(turn, answer.answer))
            figures["wrong"].append(figures["both"][-1] < 0.5 and answer.confidence is not None)
            if last is None or workspace.proposer is None:
                figures["alone"].append(0)
                continue
            world, room = workspace.narrative.world, excerpt_size(workspace.narrative.language)
            passages = Search(world, last.asked.query, "", False, Thread(), (), room).passages
            began = time.perf_counter()
            first = next(iter(workspace.proposer.propose(passages, turn["ask"])))
            if isinstance(workspace.proposer, Verifier):
                workspace.proposer.verify(passages, turn["ask"], first.text)
            seconds, score = time.perf_counter() - began, _score(turn, first.text)
            figures["alone"].append(score)
            if answer.status == "guessed":
                figures["guess"].append(answer.seconds)
                figures["bare"].append(seconds)
            faults = [step.name for step in last.verdict.working if "rejected" in step.name]
            if faults:
                rejected[f"{faults[0]} ({'right' if score >= 0.5 else 'wrong'})"] += 1
    return figures, rejected


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the language model on open questions.")
    parser.add_argument("suite", type=Path)
    parser.add_argument("--every", type=int, default=1, help="take every Nth dialogue")
    parser.add_argument("--skip", type=int, default=0, help="after skipping this many")
    options = parser.parse_args()
    dialogues = _read(options.suite)[options.skip :: options.every]
    strict, before = _strictly(dialogues), _megabytes()
    figures, rejected = _with_model(dialogues)
    print(f"{len(strict)} questions")
    for name, scores in (
        ("alone", figures["alone"]),
        ("strict", strict),
        ("both", figures["both"]),
        ("wrong", figures["wrong"]),
    ):
        print(f"{name:8}{100 * statistics.fmean(scores):.1f}")
    guess, bare = (1000 * statistics.median(figures[key]) for key in ("guess", "bare"))
    print(f"a guess takes {guess:.0f} ms, and the bare model {bare:.0f} ms, at the median")
    print(f"the model adds {_megabytes() - before:.0f} MB")
    for fault, count in sorted(rejected.items()):
        print(f"{count:4} {fault}")


if __name__ == "__main__":
    main()
