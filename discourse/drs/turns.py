"""Who has spoken in a story, and to whom."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from discourse.drs.conditions import Origin, Ref


@dataclass(frozen=True, slots=True)
class Turn:
    """A quotation. `content` is its proposition, and `called` whom it addresses by name.

    `link` is how it follows the turn before (see `discourse.cues`). `chances` has the probability
    of each who may have spoken it.
    """

    origin: Origin
    content: Ref
    speaker: Ref
    hearer: Ref
    called: Ref
    asks: bool
    link: str
    chances: Mapping[Ref, float]


@dataclass(slots=True)
class Floor:
    """A story is `paragraphed` once a reply has opened a paragraph."""

    turns: list[Turn] = field(default_factory=list)
    paragraphed: bool = False
