"""What Storyproof asks of a language model."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol, runtime_checkable

from understanding.errors import StoryproofError

# The last questions of a conversation, each with its answer.
History = Sequence[tuple[str, str]]


@dataclass(frozen=True, slots=True)
class Proposal:
    """An answer that nothing has checked. `score`, from 0 to 1, is how sure its proposer is.

    One that has `cited` passages, by their places from 0, is dropped unless they bear it out.
    """

    text: str
    score: float
    cited: tuple[int, ...] | None = None


@runtime_checkable
class Proposer(Protocol):
    """Any object with a `name` and a `propose`."""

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


@runtime_checkable
class Verifier(Protocol):
    """A proposer that can take a second pass, over an answer of its own or of another."""

    def verify(
        self, passages: Sequence[str], question: str, answer: str, history: History = ()
    ) -> float:
        """The chance, from 0 to 1, that the answer is right."""


@runtime_checkable
class Summariser(Protocol):
    """A proposer that can retell passages, of which it takes `capacity` words."""

    capacity: int

    def summarise(self, passages: Sequence[str]) -> Proposal:
        """With the passages that it cites."""


def proposals(
    proposer: Proposer,
    passages: Sequence[str],
    question: str,
    choices: Sequence[str],
    history: History,
) -> Iterator[Proposal]:
    """What any proposer offers, less what is blank. Raises `StoryproofError` if it fails."""
    try:
        for proposal in proposer.propose(passages, question, choices, history) or ():
            if not (isinstance(proposal, Proposal) and isinstance(proposal.text, str)):
                raise TypeError(f"it gave {proposal!r:.60}, and not a Proposal of a text")
            if math.isnan(proposal.score):
                raise ValueError("its score is not a number")
            if proposal.text.strip():
                yield proposal
    except StoryproofError:
        raise
    except Exception as error:
        cause = " ".join(str(error).split()) or type(error).__name__
        raise StoryproofError(f"the proposer {proposer.name} failed: {cause}") from error
