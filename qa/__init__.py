"""Storyproof's public interface. See docs/api.md.

>>> from qa import Session
>>> session = Session()
>>> session.tell("Ivan ran to the mill.").sentences
1
>>> session.ask("Where is he?").reply
'Ivan is at the mill.'
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from qa.results import Answer, Evidence, Told
    from qa.session import Session
    from reasoning.models.protocol import Proposal, Proposer
    from understanding.errors import StoryproofError

__all__ = ["Answer", "Evidence", "Proposal", "Proposer", "Session", "StoryproofError", "Told"]

# Imported on first use, so that `storyproof --help` does not wait for them.
_HOMES = {
    "Answer": "qa.results",
    "Evidence": "qa.results",
    "Told": "qa.results",
    "Session": "qa.session",
    "Proposal": "reasoning.models.protocol",
    "Proposer": "reasoning.models.protocol",
    "StoryproofError": "understanding.errors",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'qa' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
