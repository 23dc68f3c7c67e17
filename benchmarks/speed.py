"""Speed and memory on a book.

    python benchmarks/speed.py BOOK.txt

Each measurement runs in a process of its own, one after another, with a cache folder of its own.
"""

from __future__ import annotations

import argparse
import multiprocessing
import os
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from qa import Session
from qa.session import workspace_of
from qa.views.cast import characters
from stories.loader import load_story
from understanding.dependency.parsers import load_parser

Figures = dict[str, float]
QUESTIONS = (
    "Where is {}?",
    "What did {} find?",
    "Who saw {}?",
    "Why did {} cry?",
    "Did {} open the door?",
    "What did {} say about the house?",
    "How did {} feel in the morning?",
)
CHARACTERS, REPEATS = 5, 15


def _seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def _megabytes() -> float:
    """The peak comes when the cache is written, by which time the helpers have ended."""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def storyproof(path: Path, names: list[str]) -> Figures:
    load_parser(None, "en")
    before, spent, session = _megabytes(), sum(os.times()[:4]), Session(proposer="none")
    figures = {"read": _seconds(lambda: session.load(path)), "memory": _megabytes()}
    figures |= {"processor": sum(os.times()[:4]) - spent, "growth": figures["memory"] - before}
    sentences = workspace_of(session).narrative.sentences
    figures |= {
        "sentences": len(sentences),
        "faults": sum(sentence.fault for sentence in sentences),
    }
    asked = sorted(
        session.ask(question.format(name)).seconds for name in names for question in QUESTIONS
    )
    figures |= {"median": statistics.median(asked), "slowest": asked[-1]}
    told = (session.tell(f"{names[0]} walked to the river.").seconds for _ in range(REPEATS))
    return figures | {"tell": statistics.median(told)}


def cast_of(path: Path) -> list[str]:
    session = Session(proposer="none")
    session.load(path)
    people = characters(workspace_of(session).narrative)
    return [entity.full_name for entity in people if entity.name][:CHARACTERS] or ["Ann"]


def reload(path: Path) -> Figures:
    return {"read": _seconds(lambda: Session().load(path))}


def start_up(*arguments: str) -> float:
    command = [sys.executable, "-m", "qa", *arguments]
    run = (
        _seconds(lambda: subprocess.run(command, input=b"", capture_output=True, check=True))
        for _ in range(5)
    )
    return statistics.median(run)


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure speed and memory on a book.")
    parser.add_argument("book", type=Path)
    book = parser.parse_args().book
    text, context = load_story(book).text, multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(1, context, max_tasks_per_child=1)
    with tempfile.TemporaryDirectory() as folder, pool:
        os.environ["STORYPROOF_CACHE"] = str(cache := Path(folder, "cache"))
        tenth = Path(folder, "tenth.txt")
        tenth.write_text(text[: text.find("\n\n", len(text) // 10)], encoding="utf-8")
        names = pool.submit(cast_of, tenth).result()
        shutil.rmtree(cache)
        part, whole = (pool.submit(storyproof, path, names).result() for path in (tenth, book))
        again = pool.submit(reload, book).result()
        edited, source = Path(folder, book.name), book.read_text(encoding="utf-8")
        at = source.rindex(text.split()[-40], 0, source.rindex(text.split()[-1]))
        edited.write_text(f"{source[:at]}indeed {source[at:]}", encoding="utf-8")
        after_edit = pool.submit(reload, edited).result()["read"]

    def ratio(name: str) -> str:
        return f"{whole[name] / part[name]:.1f} times the first tenth"

    counts = f"{whole['sentences']:.0f} sentences, {whole['faults']:.0f} internal faults"
    median, slowest = (f"{1000 * whole[name]:.0f} ms" for name in ("median", "slowest"))
    print(f"{len(text.split())} words, {counts}")
    print(f"reading        {whole['read']:.1f} s, {ratio('read')}")
    print(f"               {whole['processor']:.1f} s of processor time, with the helper's")
    print(f"memory         {whole['memory']:.0f} MB at most; growth {ratio('growth')}")
    print(f"question       median {median}, {ratio('median')}; slowest {slowest}")
    print(f"one more line  {1000 * whole['tell']:.1f} ms, {ratio('tell')}")
    print(f"second load    {again['read']:.1f} s, {whole['read'] / again['read']:.1f} times faster")
    print(f"after an edit  {after_edit:.1f} s, {after_edit / whole['read']:.2f} of a cold load")
    print(f"start          --help {start_up('--help'):.2f} s, an empty session {start_up():.2f} s")


if __name__ == "__main__":
    main()
