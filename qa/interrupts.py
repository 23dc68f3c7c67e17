"""Holds Ctrl-C back for the moments in which it would do lasting harm or be lost."""

from __future__ import annotations

import _thread
import signal
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

RETRY_SECONDS = 0.02
# A half-imported numpy or CTranslate2 cannot be imported again, and Python turns an exception in a
# finaliser or in one of z3's ctypes conversions into a traceback or another exception.
DELICATE = frozenset({"_find_and_load", "__del__", "from_param"})


@contextmanager
def deferred_when_delicate() -> Iterator[None]:
    """Ctrl-C raises `KeyboardInterrupt` as usual, but only once it is safe to. A program's own
    handler is left alone."""
    usual = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if not usual or threading.current_thread() is not threading.main_thread():
        yield
        return
    held = False
    retries: list[threading.Timer] = []

    def interrupt(number: int, frame: FrameType | None) -> None:
        nonlocal held
        held = any(f.f_code.co_name in DELICATE for f, _ in traceback.walk_stack(frame))
        if not held:
            raise KeyboardInterrupt
        retries.append(threading.Timer(RETRY_SECONDS, _thread.interrupt_main))
        retries[-1].start()

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        for retry in retries:
            retry.cancel()
        signal.signal(signal.SIGINT, previous)
    if held:
        raise KeyboardInterrupt
