"""When something happened, began or ended, and how long it lasted, where the story only implies it.

The shortest paths of the network propose a value, and z3 proves it.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from discourse.drs import Ref
from reasoning.goals.inquiry import Inquiry
from reasoning.goals.timing import Timing
from reasoning.logic.derivations import Derivation
from reasoning.logic.formulas import source_ref
from reasoning.logic.verdicts import UNKNOWN, Value, Verdict, established
from reasoning.temporal import dates
from reasoning.temporal.dates import DAY, HOUR, MONTH, YEAR, Fields
from reasoning.temporal.intervals import (
    INSTANT,
    NOW,
    Constraint,
    Interval,
    Order,
    conjunction,
    distance,
    interval,
    origin,
)
from reasoning.temporal.network import Network
from reasoning.temporal.phrases import Length, units
from reasoning.temporal.timeline import TOLD_ORDER
from understanding.languages.language import Language
from understanding.lexicon.morphology import inflect
from understanding.lexicon.numerals import date_text

AXES = (dates.CALENDAR, "year", "week", "offset", "day")
SIZES = (1, DAY, MONTH, YEAR)
MARGIN = 10 * INSTANT
Found = tuple[str, Derivation]


def clock(inquiry: Inquiry, kind: str, by_day: bool = False) -> Verdict:
    """The time or the length of the one event that the question can be about. If `by_day`, a time
    is a date and no hour."""
    event, timing = inquiry.event, Timing(inquiry)
    goal = inquiry.goal(kept=[event.ref]) if event else None
    for asked in timing.readings(goal) if goal else ():
        found = timing.occurrences(asked) if not asked.links else []
        refs = [source_ref(binding.get(asked.term, asked.term)) for binding, _ in found]
        moments = [inquiry.world.timeline.moments.get(ref) for ref in refs]
        if not found or len({id(one and one.mentions) for one in moments}) > 1:
            continue
        network = Network(inquiry.world.timeline, refs[:1])
        lengths = kind == "duration"
        find = _lengths if lengths else partial(_times, finest=DAY if by_day else 1)
        for text, shown in find(inquiry, network, refs[0], asked.phase):
            value = Value(text=text, role="duration" if lengths else "time")
            return established(shown + found[0][1], values=(value,))
    return UNKNOWN


def counted_from_elsewhere(inquiry: Inquiry, told: Verdict) -> bool:
    """Whether an answer such as "yesterday" or "two years later" could be given as a date."""
    reader, refs = inquiry.world.timeline.reader, [value.ref for value in told.values]
    return names_a_day(inquiry, told) or any(map(reader.length, refs))


def names_a_day(inquiry: Inquiry, told: Verdict) -> bool:
    """Whether an answer is such as "the next day", for which the hour would be no substitute."""
    reader = inquiry.world.timeline.reader
    refs, relative = [value.ref for value in told.values], {"step", *dates.FROM_NOW}
    lengths = filter(None, (reader.length(ref) or reader.vague(ref) for ref in refs))
    return any(relative & set(reader.date(ref) or ()) for ref in refs) or any(
        length.unit >= DAY for length in lengths
    )


def _usable(network: Network, grain: Fraction | int) -> list[Constraint]:
    return [one for one in network.constraints(grain) if TOLD_ORDER not in one.supports]


def _times(
    inquiry: Inquiry, network: Network, ref: Ref, phase: str, finest: int
) -> Iterator[Found]:
    whole = interval(ref)
    point = whole.end if phase == "end" else whole.start
    if not phase and inquiry.world.timeline.aspect(ref) != "episode":
        return
    named = inquiry.query.words
    units_asked = {"date-year": YEAR, "date-month": MONTH, "date-day": DAY}
    least = max(
        size * (inquiry.language.word_for(name) in named) for name, size in units_asked.items()
    )
    for size in (size for size in SIZES if size >= max(least, finest)):
        constraints = _usable(network, size)
        for axis in AXES:
            bounds = distance(constraints, origin(axis), point)
            date = dates.date_at(axis, (bounds[0] + bounds[1]) / 2 + MARGIN, size) if bounds else {}
            place = dates.span(date)
            if (
                not (bounds and date)
                or bounds[1] - bounds[0] > place.end - place.start + 2 * MARGIN
            ):
                continue
            zero = origin(axis)
            claim = [
                Order(zero.plus(place.start - MARGIN), point),
                Order(point, zero.plus(place.end + MARGIN)),
            ]
            if shown := inquiry.derive(conjunction(claim), constraints):
                yield _date(inquiry.language, date), shown


def _lengths(inquiry: Inquiry, network: Network, ref: Ref, phase: str) -> Iterator[Found]:
    whole, event = interval(ref), inquiry.event
    so_far = event is not None and inquiry.query.tense == "pres"
    for stretch in () if phase else (Interval(whole.start, NOW), whole) if so_far else (whole,):
        for minutes, shown in _measured(inquiry, network, stretch):
            yield length_text(inquiry.language, minutes), shown


def between(inquiry: Inquiry, first: Ref, second: Ref) -> Iterator[tuple[int, Derivation]]:
    """The minutes from the end of one event or occasion to the start of another."""
    network = Network(inquiry.world.timeline, [first, second])
    return _measured(inquiry, network, Interval(interval(first).end, interval(second).start))


def _measured(
    inquiry: Inquiry, network: Network, stretch: Interval
) -> Iterator[tuple[int, Derivation]]:
    for size in SIZES:
        constraints = _usable(network, size)
        bounds = distance(constraints, *stretch)
        if not bounds or bounds[1] - bounds[0] > max(Fraction(size, 4), MARGIN):
            continue
        minutes = round((bounds[0] + bounds[1]) / 2 / size) * size
        claim = conjunction(Length(Fraction(minutes), Fraction(size)).orders(stretch, "exactly"))
        if bounds[0] >= MARGIN and minutes and (shown := inquiry.derive(claim, constraints)):
            yield minutes, shown


def _date(language: Language, date: Fields) -> str:
    forms = language.table("answers")["clock"]
    if "clock" in date:
        hour, minute = divmod(date["clock"], HOUR)
        form: str = forms.get("minutes" if minute else "hours", "{hour}:{minute:02}")
        half = forms.get("halves", ["", ""])[hour >= 12]
        return form.format(hour=hour, dial=(hour - 1) % 12 + 1, minute=minute, half=half)
    return date_text(language, {"weekday": date["weekday"]} if "weekday" in date else date)


def length_text(language: Language, minutes: Fraction | int) -> str:
    """In the largest unit of which it is a whole number."""
    rare = language.words("answers", "clock", "rare")
    sizes = sorted(((size, name) for name, size in units(language).items()), reverse=True)
    size, name = next(
        (pair for pair in sizes if minutes % pair[0] == 0 and pair[1] not in rare), sizes[-1]
    )
    plural = language.table("answers")["clock"]["plurals"].get(name) or inflect(
        language, name, "pl"
    )
    word = name if minutes == size else plural
    return f"{minutes / size} {word.title() if language.has('capitalised-nouns') else word}"
