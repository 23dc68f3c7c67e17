"""What reasoning finds. `qa` puts it into words."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import StrEnum

from discourse.drs import Origin, Ref
from discourse.drs.entities import Mention
from reasoning.logic.derivations import Derivation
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
    because they conflict. `note` names the reason that there is no answer, and `is_open` says that
    the story was found to leave the point open. `confidence` is the gate's.
    """

    status: Status
    truth: bool | None = None
    values: tuple[Value, ...] = ()
    supports: tuple[Support, ...] = ()
    missing: tuple[Origin, ...] = ()
    working: tuple[Support, ...] = ()
    contradiction: tuple[int, ...] = ()
    note: str = ""
    derivation: Derivation | None = None
    is_open: bool = False
    confidence: float | None = None

    def __post_init__(self) -> None:
        if self.status in (Status.PROVED, Status.PRESUMED):
            shown = self.derivation
            if not shown or (self.status, self.supports) != (_status(shown), shown.supports):
                raise TypeError(f"a {self.status} verdict needs the prover's own derivation")

    def assuming(self, *defaults: Support) -> Verdict:
        """The same answer, once these are granted too."""
        if self.status == Status.GUESSED or self.derivation is None:
            return replace(self, supports=(*self.supports, *defaults))
        weaker = self.derivation.assuming(*defaults)
        return replace(self, status=_status(weaker), supports=weaker.supports, derivation=weaker)

    def joined(self, other: Derivation) -> Verdict:
        """The same answer, with one more proof that it needs."""
        if self.status == Status.GUESSED or self.derivation is None:
            return self
        both = self.derivation + other
        return replace(self, status=_status(both), supports=both.supports, derivation=both)

    @property
    def is_answer(self) -> bool:
        return self.status not in (Status.UNKNOWN, Status.FAILED)


UNKNOWN = Verdict(Status.UNKNOWN)


def _status(derivation: Derivation) -> Status:
    return Status.PRESUMED if derivation.defaults else Status.PROVED


def established(
    derivation: Derivation, truth: bool | None = None, values: tuple[Value, ...] = ()
) -> Verdict:
    """A verdict that has a proof: proved, or presumed if the proof used a default."""
    return Verdict(_status(derivation), truth, values, derivation.supports, derivation=derivation)
