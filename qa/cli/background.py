"""Reads a long story behind the prompt."""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait

from qa.narrative import Progress
from qa.results import Told
from qa.state import State

POLL_SECONDS = 0.1


class _Cancelled(BaseException):
    """Like Ctrl-C, it passes every handler of a sentence's faults."""


class Reading:
    """One reading, in a thread of its own. `state` is what the session will hold after it.

    The workspace is the thread's alone until `finish` has returned.
    """

    def __init__(self, state: State, read: Callable[[Progress], Told]) -> None:
        self.state, self.done, self.total = state, 0, 1
        self._told: Future[Told] = Future()
        self._cancelled = False
        threading.Thread(target=self._run, args=(read,), daemon=True).start()

    def _run(self, read: Callable[[Progress], Told]) -> None:
        try:
            self._told.set_result(read(self._advance))
        except BaseException as error:
            self._told.set_exception(error)

    def _advance(self, done: int, total: int) -> None:
        self.done, self.total = done, total
        if self._cancelled:
            raise _Cancelled

    @property
    def is_over(self) -> bool:
        return self._told.done()

    def finish(self, progress: Progress) -> Told:
        """Wait for it, and raise whatever it raised."""
        while wait([self._told], POLL_SECONDS).not_done:
            progress(self.done, self.total)
        return self._told.result()

    def cancel(self) -> None:
        self._cancelled = True
        wait([self._told])
