"""Intervals, and what each word of time says of their ends.

All of it is bounds on the distance between two points, so the network has shortest paths. Those
only propose a value; z3 decides.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from reasoning.logic.formulas import All, Arith, Formula, Measure
from reasoning.logic.premises import Premise
from reasoning.logic.supports import Support

# The least that anything lasts, in minutes, and how near a clock time is to the instant it names.
TICK = Fraction(1, 100_000)
INSTANT = 100 * TICK

# A word of time between an interval (a, b) and another (c, d). An episode is there whole.
EPISODE = {
    "time.at": "c≤a b≤d",
    "time.at.all": "c≤a b≤d",
    "time.while": "c≤a b≤d",
    "time.when": "c≤a a≤d",
    "time.before": "b≤c",
    "time.after": "d≤a",
    "time.by": "b≤d",
    "time.since": "c≤a",
    "time.from": "c≤a",
    "time.earliest": "c≤a",
    "time.until": "b≤d",
    "time.latest": "b≤d",
}
# A state or a process holds of each of its parts, so it is enough that some part is there.
PROCESS = {
    "time.at": "a<d c<b",
    "time.at.all": "a≤c d≤b",
    "time.while": "a<d c<b",
    "time.when": "a<d c<b",
    "time.before": "a<c",
    "time.after": "d<b",
    "time.by": "a<d",
    "time.since": "a≤d d<b",
    "time.from": "a<d c<b",
    "time.earliest": "a<d c<b",
    "time.until": "a<c c<b",
    "time.latest": "a<d c<b",
}
# What recurs does so over the whole of its range, the first and the last period included.
SERIES = PROCESS | {
    "time.at": "a≤c d≤b",
    "time.while": "a≤c d≤b",
    "time.from": "a≤c",
    "time.earliest": "a≤c",
    "time.until": "d≤b",
    "time.latest": "d≤b",
}
# To be after a state is to be after its start. A state that holds "when" an episode does frames it.
AFTER_PROCESS = {"episode": "c<a", "process": "c<b"}
FRAMING = "a≤c d≤b"
# What a word of time only suggests of a process: that it went on no further.
SUGGESTED = {
    "time.since": "c≤a",
    "time.from": "c≤a",
    "time.earliest": "c≤a",
    "time.until": "b≤d",
    "time.latest": "b≤d",
}
MEANINGS = {"episode": EPISODE, "process": PROCESS, "series": SERIES}


class Point(NamedTuple):
    """So many minutes after an unknown."""

    base: Measure
    offset: Fraction = Fraction(0)

    def plus(self, minutes: Fraction | int) -> Point:
        return Point(self.base, self.offset + minutes)


class Interval(NamedTuple):
    start: Point
    end: Point


NOW = Point(Measure("now"))


def interval(term: str) -> Interval:
    return Interval(Point(Measure("start", term)), Point(Measure("end", term)))


def origin(axis: str) -> Point:
    return Point(Measure("origin", axis))


def phase_of(whole: Interval, phase: str) -> Interval:
    """The first or the last moment of an interval; with no phase, all of it."""
    if phase == "start":
        return Interval(whole.start, whole.start.plus(TICK))
    return Interval(whole.end.plus(-TICK), whole.end) if phase == "end" else whole


class Order(NamedTuple):
    """One point is no later than another; or, if `strict`, is earlier."""

    first: Point
    second: Point
    strict: bool = False

    def formula(self) -> Formula:
        sign = "<" if self.strict else "<="
        template = f"({sign} (- {{}} {{}}) {real(self.second.offset - self.first.offset)})"
        return Arith(template, (self.first.base, self.second.base))


def together(one: Point, other: Point, slack: Fraction | int = 0) -> list[Order]:
    return [Order(one, other.plus(slack)), Order(other, one.plus(slack))]


def orders(meaning: str, one: Interval, other: Interval) -> list[Order]:
    """The orders of an entry in the tables above."""
    ends = dict(zip("abcd", (*one, *other), strict=True))
    return [Order(ends[a], ends[b], sign == "<") for a, sign, b in map(tuple, meaning.split())]


def real(number: Fraction | int) -> str:
    value = Fraction(number)
    text = f"(/ {abs(value.numerator)}.0 {value.denominator}.0)"
    return text if value >= 0 else f"(- {text})"


@dataclass(frozen=True, slots=True)
class Constraint:
    """Orders that hold together. One with a `grain` rounds a time to the middle of a period of that
    size, and is of use only to a question that is no finer."""

    orders: tuple[Order, ...]
    supports: tuple[Support, ...] = ()
    grain: int = 0

    def premise(self) -> Premise:
        return Premise(conjunction(self.orders), self.supports)


def conjunction(every: Iterable[Order]) -> Formula:
    return All(tuple(order.formula() for order in every))


def distance(
    constraints: Iterable[Constraint], first: Point, second: Point
) -> tuple[Fraction, Fraction] | None:
    """The least and the most by which one point follows another, if there are such bounds."""
    edges = [
        (o.second.base, o.first.base, float(o.second.offset - o.first.offset - TICK * o.strict))
        for constraint in constraints
        for o in constraint.orders
    ]
    most, least = _path(edges, first.base, second.base), _path(edges, second.base, first.base)
    if most is None or least is None:
        return None
    shift = second.offset - first.offset
    return shift - Fraction(least), shift + Fraction(most)


def _path(
    edges: list[tuple[Measure, Measure, float]], start: Measure, goal: Measure
) -> float | None:
    reached = {start: 0.0}
    for _ in range(len({edge[0] for edge in edges}) + 1):
        changed = False
        for one, other, length in edges:
            if one in reached and reached[one] + length < reached.get(other, 1e30) - TICK / 10:
                reached[other], changed = reached[one] + length, True
        if not changed:
            return reached.get(goal)
    return None
