"""`storyproof setup`, and the REPL's one offer to run it."""

from __future__ import annotations

import contextlib
from collections.abc import Callable

from qa.storage import models

OFFER = (
    "A language model could propose an answer to that, for me to check. It is a 3.1 GB download "
    "and keeps 750 MB. Your story stays on this machine."
)


def set_up(name: str | None, tell: Callable[[str], None]) -> None:
    name = name or models.DEFAULT_MODEL
    if name.lower() == models.NO_MODEL:
        tell("There is nothing to install for --proposer none.")
    else:
        tell(f"{name} is installed in {models.install(name, tell)}.")


def offer(tell: Callable[[str], None], confirm: Callable[[str], bool]) -> bool:
    """Offer the default model, unless that has been done before. True if it is now installed."""
    mark = models.models_folder() / "offered"
    if mark.exists():
        return False
    with contextlib.suppress(OSError):
        mark.parent.mkdir(parents=True, exist_ok=True)
        mark.touch()
    tell(OFFER)
    if not confirm("Install it now? [y/N] "):
        tell("`storyproof setup` installs it later.")
        return False
    set_up(None, tell)
    return True
