"""Holds the garbage collector back while a story's structures are built."""

from __future__ import annotations

import contextlib
import gc
import weakref
from collections.abc import Iterator

ALLOCATIONS, NEVER = 20_000, 1_000_000


_USUAL: list[tuple[int, int, int]] = []


@contextlib.contextmanager
def seldom_collecting() -> Iterator[None]:
    """The collector would scan a growing heap again and again, and find almost nothing. Whichever
    thread ends last restores it."""
    _USUAL.append(_USUAL[0] if _USUAL else gc.get_threshold())
    gc.set_threshold(ALLOCATIONS, NEVER, NEVER)
    try:
        yield
    finally:
        usual = _USUAL.pop()
        if not _USUAL:
            gc.set_threshold(*usual)


def set_aside(owner: object) -> None:
    """Keep the collector off all that exists now, for as long as the owner lives. One pass over a
    novel's structures takes seconds, and would fall in the middle of some question."""
    gc.freeze()
    weakref.finalize(owner, gc.unfreeze)
