"""Parses the sentences of a long text ahead of their turn, with the help of a second process.

A parse depends on the story so far only through the names that it has taught. So a parse made
early is used only if no name in its sentence has been learned since, and the result is the same
as without a helper. If the helper cannot start, or dies, the reader does all the work itself.
"""

from __future__ import annotations

import contextlib
import os
import pickle
import subprocess
import sys
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import IO, cast

from understanding.dependency.parsers import load_parser
from understanding.lexicon.lexicon import Lexicon
from understanding.memory import seldom_collecting
from understanding.reader import Reader, Reading
from understanding.tokenization.sentences import Sentence

BATCH = 12
# How many batches the helper may hold, and how many may wait for their turn.
HELPER_BATCHES, MOST_AHEAD = 3, 8

Parses = list[Reading | None]


@dataclass(frozen=True, slots=True)
class _Batch:
    """`known` is how many names had been learned when it was parsed."""

    sentences: Sequence[Sentence]
    known: int
    parses: Future[Parses]

    def current(self, names: dict[str, str]) -> Iterator[tuple[Sentence, Reading | None]]:
        parses = self.parses.result() or [None] * len(self.sentences)
        for sentence, parse in zip(self.sentences, parses, strict=True):
            keys = {token.key for run in sentence.runs for token in run.tokens}
            learned = islice(reversed(names), len(names) - self.known)
            stale = any(keys.issuperset(name.split()) for name in learned)
            yield sentence, None if stale else parse


class _Helper:
    """The second process, with a thread to write to it and one to wait for its replies."""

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
    def has_room(self) -> bool:
        self._jobs = [job for job in self._jobs if not job.done()]
        return self._started.done() and not self._lost and len(self._jobs) < HELPER_BATCHES


def _parse_all(reader: Reader, sentences: Sequence[Sentence]) -> Parses:
    """A sentence that raises is left for its turn, when the fault can be reported."""
    parses: Parses = [None] * len(sentences)
    with contextlib.suppress(Exception), reader.foreseeing(sentences):
        for at, sentence in enumerate(sentences):
            with contextlib.suppress(Exception):
                parses[at] = replace(reader.parse(sentence), edge=None)
    return parses


def parse_ahead(
    reader: Reader, sentences: Iterator[Sentence]
) -> Generator[tuple[Sentence, Reading | None], None, None]:
    """Each sentence with its parse, or with None if it has still to be parsed. The reader is to
    `remember` each sentence before the next is taken."""
    batches = iter(lambda: list(islice(sentences, BATCH)), [])
    waiting: deque[_Batch] = deque()
    with contextlib.ExitStack() as stack:
        try:
            helper = _Helper(reader, stack)
        except (OSError, RuntimeError):  # no process or no thread can be started
            yield from ((sentence, None) for sentence in sentences)
            return
        while True:
            known = len(reader.names)
            while helper.has_room and (batch := next(batches, None)):
                waiting.append(_Batch(batch, known, helper.send((batch, reader.names))))
            idle = not waiting or (len(waiting) < MOST_AHEAD and not waiting[0].parses.done())
            if idle and (batch := next(batches, None)):
                waiting.append(_Batch(batch, known, Future()))
                waiting[-1].parses.set_result(_parse_all(reader, batch))
            elif waiting:
                yield from waiting.popleft().current(reader.names)
            else:
                return


@seldom_collecting()
def _serve() -> None:
    requests, replies = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr
    language, words, model = pickle.load(requests)
    reader, parses = Reader(Lexicon(language, words), model), Parses()
    load_parser(model, language.code)
    while True:
        pickle.dump(parses, replies)
        replies.flush()
        sentences, names = pickle.load(requests)
        reader.names.update(names)
        parses = _parse_all(reader, sentences)


if __name__ == "__main__":
    with contextlib.suppress(EOFError):
        _serve()
