"""What Storyproof asks of a language model."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol

# The last questions of a conversation, each with its answer.
History = Sequence[tuple[str, str]]


@dataclass(frozen=True, slots=True)
class Proposal:
    """An answer that nothing has checked. `score`, from 0 to 1, is how sure its proposer is."""

    text: str
    score: float


class Proposer(Protocol):
    @property
    def name(self) -> str:
        """What a guess calls its source."""

    def propose(
        self,
        passages: Sequence[str],
        question: str,
        choices: Sequence[str] = (),
        history: History = (),
    ) -> Iterable[Proposal]:
        """A few answers, the best first, and the same every time. With `choices`, each answer is
        one of them. Later answers may be worked out only when they are taken. With `history`, the
        question may be a fragment that leans on it."""
