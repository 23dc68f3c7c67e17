"""Parses sentences ahead of their turn: in batches, and in other processes if the text is long.

A parse depends on the story so far only through the names that it has taught, and is made again if
it did not know one of them. So the result is the same with any number of helpers. If one cannot
start, or dies, the reader does the work itself.
"""

from __future__ import annotations

import contextlib
import os
import pickle
import subprocess
import sys
from collections import ChainMap, deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import IO, cast

from understanding.dependency.parsers import load_parser
from understanding.lexicon.entries import is_closed
from understanding.lexicon.lexicon import Lexicon
from understanding.memory import seldom_collecting
from understanding.reader import Reader
from understanding.readings import Parse
from understanding.tokenization.sentences import Sentence

BATCH = 16
# How many batches a helper may hold, and how many for each process may wait for their turn.
HELPER_BATCHES, MOST_AHEAD = 3, 4
# With this many characters still to parse, a helper saves more time than it takes to start.
WORTH_A_HELPER = 15_000

Parses = list[Parse | None]


def cores() -> int:
    """Those that this process may use. A batch's workers are each told their share."""
    every = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    share = os.environ.get("OMP_NUM_THREADS", "")
    return min(every, int(share)) if share.isdecimal() and len(share) < 9 else every


class _Helper:
    """Another process, with a thread to write to it and one to wait for its replies."""

    def __init__(self, reader: Reader, stack: contextlib.ExitStack) -> None:
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": str(Path(__file__).parent.parent)},
            start_new_session=True,
        )
        stack.enter_context(contextlib.suppress(BrokenPipeError))
        stack.enter_context(process)
        self._writer, self._waiter = (stack.enter_context(ThreadPoolExecutor(1)) for _ in "rw")
        stack.callback(process.kill)
        self._requests, self._replies = (
            cast(IO[bytes], process.stdin),
            cast(IO[bytes], process.stdout),
        )
        self._lost = False
        self._jobs: list[Future[Parses]] = []
        self._started = self.send((reader.language, reader.lexicon.added, reader.model))

    def send(self, request: object) -> Future[Parses]:
        self._writer.submit(self._requests.write, pickle.dumps(request))
        self._writer.submit(self._requests.flush)
        self._jobs.append(self._waiter.submit(self._receive))
        return self._jobs[-1]

    def _receive(self) -> Parses:
        with contextlib.suppress(Exception):
            return list(pickle.load(self._replies))
        self._lost = True
        return []

    @property
    def is_ready(self) -> bool:
        return self._started.done() and not self._lost

    @property
    def has_room(self) -> bool:
        self._jobs = [job for job in self._jobs if not job.done()]
        return self.is_ready and len(self._jobs) < HELPER_BATCHES


def _parse_all(reader: Reader, sentences: Sequence[Sentence]) -> Parses:
    """A sentence that raises is left for its turn, when the fault can be reported."""
    parses: Parses = [None] * len(sentences)
    with contextlib.suppress(Exception), reader.foreseeing(sentences):
        for at, sentence in enumerate(sentences):
            with contextlib.suppress(Exception):
                parses[at] = reader.kept(sentence)
    return parses


def _batches(reader: Reader, sentences: Sequence[Sentence]) -> Iterator[list[Sentence]]:
    """A batch ends before a sentence that repeats what may be a new name."""
    batch: list[Sentence] = []
    fresh: set[str] = set()
    for sentence in sentences:
        tokens = [token for run in sentence.runs for token in run.tokens]
        if len(batch) == BATCH or any(token.key in fresh for token in tokens):
            yield batch
            batch, fresh = [], set()
        batch.append(sentence)
        capitals = {token.key for token in tokens if token.is_capitalised} - reader.names.keys()
        fresh.update(key for key in capitals if not is_closed(reader.language, key))
    yield from [batch] if batch else []


def parse_ahead(
    reader: Reader, sentences: Sequence[Sentence]
) -> Generator[Parse | None, None, None]:
    """The parse of each sentence, or None if it has still to be parsed. Another helper is started
    whenever the reader has had to parse for itself, until there is a process for each core."""
    batches, spare = _batches(reader, sentences), cores() - 1
    waiting: deque[tuple[list[Sentence], Future[Parses]]] = deque()
    helpers: list[_Helper] = []
    with contextlib.ExitStack() as stack:
        while True:
            for helper in helpers:
                while helper.has_room and (batch := next(batches, None)):
                    waiting.append((batch, helper.send((batch, reader.names))))
            room = len(waiting) < MOST_AHEAD * (1 + len(helpers))
            idle = not waiting or (room and not waiting[0][1].done())
            if idle and (batch := next(batches, None)):
                worth = sentences[-1].end - batch[0].start >= WORTH_A_HELPER * (1 + len(helpers))
                if worth and len(helpers) < spare and all(one.is_ready for one in helpers):
                    try:
                        helpers.append(_Helper(reader, stack))
                    except (OSError, RuntimeError):  # no process or no thread can be started
                        spare = 0
                waiting.append((batch, Future()))
                waiting[-1][1].set_result(_parse_all(reader, batch))
            elif waiting:
                batch, parses = waiting.popleft()
                yield from parses.result() or [None] * len(batch)
            else:
                return


@seldom_collecting()
def _serve() -> None:
    requests, replies = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr
    language, words, model = pickle.load(requests)
    reader, parses = Reader(Lexicon(language, words), model), Parses()
    load_parser(model, language.code)
    # The names of its last batches, which the reader is likely to learn.
    foreseen: deque[dict[str, str]] = deque(maxlen=HELPER_BATCHES + MOST_AHEAD)
    while True:
        pickle.dump(parses, replies)
        replies.flush()
        sentences, names = pickle.load(requests)
        reader.suppose(ChainMap(names, *foreseen))
        parses = _parse_all(reader, sentences)
        taught = [pair for parse in parses if parse for pair in reader.taught_by(parse.reading)]
        foreseen.append(dict(reversed(taught)))


if __name__ == "__main__":
    with contextlib.suppress(EOFError):
        _serve()
