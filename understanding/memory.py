"""Holds the garbage collector back while a story's structures are built."""

from __future__ import annotations

import contextlib
import gc
from collections.abc import Iterator

ALLOCATIONS = 200_000


@contextlib.contextmanager
def seldom_collecting() -> Iterator[None]:
    """The collector would scan a growing heap again and again, and find almost nothing."""
    usual = gc.get_threshold()
    gc.set_threshold(ALLOCATIONS, 50, 100)
    try:
        yield
    finally:
        gc.set_threshold(*usual)
