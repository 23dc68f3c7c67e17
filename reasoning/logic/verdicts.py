"""What reasoning finds. `qa` puts it into words."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

from discourse.drs import Origin, Ref
from discourse.drs.entities import Mention
from reasoning.logic.supports import Support


class Status(StrEnum):
    """How sure an answer is, surest first."""

    PROVED = "proved"
    PRESUMED = "presumed"
    GUESSED = "guessed"
    UNKNOWN = "unknown"
    FAILED = "failed"


@dataclass(frozen=True, slots=True)
class Value:
    """One answer to a wh-question: a referent, a phrase of the story, or words that were computed.

    `role` is the place that it has in its event. `partner` is whom it goes with in a list of pairs.
    `whole` asks for the phrase with its preposition, as the answer to "where" or "why".
    `pronouns` has the start and end of each pronoun in `text`, with the mention that it repeats.
    """

    ref: Ref = ""
    origin: Origin | None = None
    text: str = ""
    role: str = ""
    partner: Ref = ""
    whole: bool = False
    pronouns: tuple[tuple[int, int, Mention], ...] = ()


@dataclass(frozen=True, slots=True)
class Verdict:
    """`truth` answers a yes/no question and `values` any other.

    `missing` has the parts of the question that a guess did not establish, `working` the equations
    of a sum or the checks of a guess, and `contradiction` the sentences that could not be used
    because they conflict. `note` names the reason that there is no answer.
    """

    status: Status
    truth: bool | None = None
    values: tuple[Value, ...] = ()
    supports: tuple[Support, ...] = ()
    missing: tuple[Origin, ...] = ()
    working: tuple[Support, ...] = ()
    contradiction: tuple[int, ...] = ()
    note: str = ""

    @property
    def is_answer(self) -> bool:
        return self.status not in (Status.UNKNOWN, Status.FAILED)


UNKNOWN = Verdict(Status.UNKNOWN)


def established(
    supports: tuple[Support, ...], truth: bool | None = None, values: tuple[Value, ...] = ()
) -> Verdict:
    """A verdict that has a proof: proved, or presumed if the proof used a default."""
    status = Status.PRESUMED if any(s.kind == "default" for s in supports) else Status.PROVED
    return Verdict(status, truth, values, tuple(dict.fromkeys(supports)))
