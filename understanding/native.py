"""CTranslate2, loaded so that it is safe beside other processes and after a fork."""

from __future__ import annotations

import ctypes
import os
from collections.abc import Callable
from typing import Any


def ctranslate2() -> Any:
    """OpenMP reads its settings as it loads. Threads that spin would starve other processes."""
    os.environ.setdefault("OMP_WAIT_POLICY", "PASSIVE")
    import ctranslate2

    return ctranslate2


class PerProcess:
    """A model that a forked child makes afresh, since the parent's threads do not come with it."""

    def __init__(self, make: Callable[[], Any]) -> None:
        self._make, self._owner, self._model = make, os.getpid(), make()

    def __call__(self) -> Any:
        if self._owner != os.getpid():
            self._abandon()
            self._model, self._owner = self._make(), os.getpid()
        return self._model

    def __del__(self) -> None:
        if hasattr(self, "_model") and self._owner != self._getpid():
            self._abandon()

    # Kept on the class, since the modules may be gone when the interpreter ends.
    _getpid = staticmethod(os.getpid)
    _keep, _wrap = ctypes.pythonapi.Py_IncRef, ctypes.py_object

    def _abandon(self) -> None:
        """To free it would wait for those threads for ever."""
        self._keep(self._wrap(self._model))
