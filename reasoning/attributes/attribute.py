"""One thing that a story tells of an entity, at one time."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass

from discourse.drs.entities import Entity
from reasoning.attributes.facts import Fact
from reasoning.logic.formulas import Formula
from reasoning.logic.supports import Support, default
from reasoning.temporal.times import Time

# "About a hundred" may be out by this share of itself, and always by one.
ROUGHNESS = 0.15
# The values of what comes to an end: a life, the having of a thing. To be unable is such an end.
ENDED, ACTIVE = ("ended",), ("active",)

Range = tuple[int, int | None]


@dataclass(frozen=True, eq=False, slots=True)
class Attribute:
    """`name` is a row of `attributes.toml`, and `topic` says which one of that name: the wrist, for
    an injury. `shown` is the value in the story's words.

    It has one of its `values`, or a number in its `range`, or is a `constraint` on the calendar and
    on the birthdays of the holder and any `other`. With none of these it only says that the value
    may have changed. `grants` are the doubts that it rests on.
    """

    holder: Entity
    name: str
    fact: Fact
    shown: str = ""
    topic: str = ""
    values: tuple[str, ...] = ()
    range: Range | None = None
    constraint: Formula | None = None
    other: Entity | None = None
    grants: tuple[Support, ...] = ()

    @property
    def matter(self) -> Hashable:
        return self.holder, self.name, self.topic

    @property
    def is_change(self) -> bool:
        return not (self.values or self.range or self.constraint)

    @property
    def is_value(self) -> bool:
        """Whether it says what something is like, and does not only change or rely on that."""
        return not self.is_change and self.values != ACTIVE

    @property
    def sentence(self) -> int:
        return self.fact.sentence

    @property
    def time(self) -> Time:
        return self.fact.time

    @property
    def supports(self) -> tuple[Support, ...]:
        return (*self.fact.supports, *self.grants)


def same_one(first: int, second: int) -> tuple[Support, ...]:
    """That two sentences speak of one thing, though the DRS has two. It is a doubt."""
    return (default("same-one", first, second, doubt=0),)


def allowed(told: int, bound: str = "") -> Range:
    """The least and the most that a number may be, given its bound."""
    margin = max(1, round(told * ROUGHNESS))
    ranges: dict[str, Range] = {
        "about": (max(0, told - margin), told + margin),
        "at-least": (told, None),
        "more-than": (told + 1, None),
        "at-most": (0, told),
        "less-than": (0, told - 1),
    }
    return ranges.get(bound, (told, told))
