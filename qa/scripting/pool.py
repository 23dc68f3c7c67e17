"""Runs a function over lines in several processes, in order, and outlives a worker that dies."""

from __future__ import annotations

import multiprocessing
import queue
import signal
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import TypeVar

T = TypeVar("T")
ATTEMPTS, POLL_SECONDS = 2, 0.01
QUEUED_PER_WORKER = 8


def _worker() -> ProcessPoolExecutor:
    """One process, so that its death costs only the line that it held."""
    context = multiprocessing.get_context("spawn")
    return ProcessPoolExecutor(1, context, signal.signal, (signal.SIGINT, signal.SIG_IGN))


def ordered_map(
    work: Callable[[T], str], items: Iterable[T], jobs: int, lost: Callable[[T], str]
) -> Iterator[str]:
    """Each result as soon as it and all before it are done. An item whose worker dies is tried
    again in a new one; if that dies too, `lost` gives its result."""
    stopping, others = threading.Event(), set(multiprocessing.active_children())
    idle: queue.Queue[ProcessPoolExecutor] = queue.Queue()
    for _ in range(jobs):
        idle.put(_worker())

    def run(item: T) -> str:
        worker = idle.get()
        try:
            for _ in range(ATTEMPTS):
                try:
                    return worker.submit(work, item).result()
                except BrokenProcessPool:
                    if stopping.is_set():
                        break
                    worker.shutdown(wait=False)
                    worker = _worker()
            return lost(item)
        finally:
            idle.put(worker)

    pending: queue.Queue[Future[str] | None] = queue.Queue(QUEUED_PER_WORKER * jobs)
    threads = ThreadPoolExecutor(jobs)

    def feed() -> None:
        try:
            for item in items:
                pending.put(threads.submit(run, item))
        except RuntimeError:  # the reader has stopped
            return
        finally:
            pending.put(None)

    threading.Thread(target=feed, daemon=True).start()
    try:
        while (future := pending.get()) is not None:
            yield future.result()
    finally:
        stopping.set()
        threads.shutdown(wait=False, cancel_futures=True)
        while idle.qsize() < jobs:  # work in hand is no longer wanted
            for process in set(multiprocessing.active_children()) - others:
                process.kill()
            time.sleep(POLL_SECONDS)
        while not idle.empty():
            idle.get().shutdown()
