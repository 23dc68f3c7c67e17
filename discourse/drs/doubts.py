"""A choice in reading a sentence that could nearly have gone another way."""

from __future__ import annotations

from dataclasses import dataclass

from discourse.drs.conditions import Origin, Ref


@dataclass(frozen=True, slots=True)
class Doubt:
    """`kind` is antecedent, description, name, speaker, attachment or scope.

    `origin` has the words in doubt. If they refer, `chosen` is what they were taken for, and
    `rivals` are what they nearly were. `chance` is the probability of the choice, where a
    learned scorer has given one.
    """

    kind: str
    origin: Origin
    chosen: Ref = ""
    rivals: tuple[Ref, ...] = ()
    chance: float | None = None
