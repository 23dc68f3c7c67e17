"""The calendar. A date is a set of fields, and names a stretch of an axis, in minutes.

A date with a year is on the calendar itself. Any other is counted from an unknown origin: the start
of its year, week or day, or of the present day, week, month or year.
"""

from __future__ import annotations

from collections.abc import Mapping
from datetime import MAXYEAR, date, timedelta
from fractions import Fraction
from typing import NamedTuple

Fields = Mapping[str, int]
HOUR, DAY = 60, 1440
WEEK = 7 * DAY
YEAR = 365 * DAY + 6 * HOUR
MONTH = YEAR // 12
COMMON, LEAP = 2001, 2004
CALENDAR = "calendar"
# The fields that count from the present, with their units. Each is the name of an axis too.
FROM_NOW = {"offset": DAY, "weeks": WEEK, "months": MONTH, "years": YEAR}
OF_THE_DAY = ("clock", "until")


class Span(NamedTuple):
    axis: str
    start: int
    end: int


def span(fields: Fields) -> Span:
    """Where a date is. `count` numbers the days of a story that names none, and `long` is how many
    of its smallest unit a date covers.

    >>> span({"weekday": 1, "clock": 60})
    Span(axis='week', start=1500, end=1500)
    """
    axis, start, end = _days(fields)
    if "clock" in fields and end - start == DAY:
        start, end = start + fields["clock"], start + fields.get("until", fields["clock"])
    return Span(axis, start, end)


def _days(fields: Fields) -> Span:
    long = fields.get("long", 1)
    if "year" in fields or "month" in fields:
        year, month = fields.get("year", COMMON), fields.get("month", 1)
        axis, zero = (CALENDAR, 0) if "year" in fields else ("year", _first(COMMON, 1))
        start = _first(year, month)
        if "day" in fields and "month" in fields:
            start += (fields["day"] - 1) * DAY
            return Span(axis, start - zero, start - zero + long * DAY)
        end = _first(year, month + long * (1 if "month" in fields else 12))
        return Span(axis, start - zero, end - zero)
    if "weekday" in fields:
        start = fields["weekday"] * DAY + fields.get("weeks", 0) * WEEK
        return Span("weeks" if "weeks" in fields else "week", start, start + long * DAY)
    for name, unit in FROM_NOW.items():
        if name in fields:
            return Span(name, fields[name] * unit, (fields[name] + 1) * unit)
    start = fields.get("count", 0) * DAY
    return Span("day", start, start + DAY)


def _first(year: int, month: int) -> int:
    """The first minute of a month, which may be counted on past the twelfth."""
    more, month = divmod(month - 1, 12)
    return date(min(max(year + more, 1), MAXYEAR), month + 1, 1).toordinal() * DAY


def day_of(fields: Fields) -> dict[str, int]:
    """A date without its time of day."""
    return {name: value for name, value in fields.items() if name not in OF_THE_DAY}


def is_day(fields: Fields) -> bool:
    _, start, end = _days(fields)
    return end - start == DAY


def weekday(fields: Fields) -> int | None:
    if "weekday" in fields:
        return fields["weekday"] % 7
    axis, start, _ = _days(fields)
    return (start // DAY - 1) % 7 if axis == CALENDAR and is_day(fields) else None


def shifted(fields: Fields, days: int) -> dict[str, int]:
    """The day so many days after another.

    >>> shifted({"month": 5, "day": 1, "weekday": 0}, -1)
    {'month': 4, 'day': 30, 'weekday': -1}
    >>> shifted({"month": 3, "day": 1}, -1)
    {'month': 2}
    """
    found = day_of(fields)
    if {"month", "day"} <= found.keys():
        try:
            options = [
                date(year, found["month"], 1) + timedelta(found["day"] - 1 + days)
                for year in ((found["year"],) if "year" in found else (COMMON, LEAP))
            ]
        except (ValueError, OverflowError):
            return {}
        for name in found.keys() & {"year", "month", "day"}:
            found[name] = getattr(options[0], name)
            if found[name] != getattr(options[-1], name):
                del found[name]
    else:
        found.pop("day", None)
    counters = found.keys() & {"weekday", "offset", "count"}
    for name in counters if found else ("count",):
        found[name] = found.get(name, 0) + days
    return found


def completed(fields: Fields, setting: Fields) -> dict[str, int]:
    """A date that leaves out its day, month or year, within one that has them.

    >>> completed({"month": 5}, {"year": 1931, "month": 2, "day": 9})
    {'year': 1931, 'month': 5}
    """
    if "year" in fields or not FROM_NOW.keys().isdisjoint(fields):
        return dict(fields)
    if "month" in fields or ("day" in fields and "month" in setting):
        larger = ("year",) if "month" in fields else ("year", "month")
        return {**{name: setting[name] for name in larger if name in setting}, **fields}
    if "weekday" in fields:
        named = weekday(setting)
        same_week = shifted(setting, fields["weekday"] - named) if named is not None else {}
        week = {"weeks": setting["weeks"]} if "weeks" in setting else {}
        return {**fields, **week, **same_week}
    return {**day_of(setting), **fields} if is_day(setting) else dict(fields)


def resolved(fields: Fields, today: Fields, ahead: bool = False) -> dict[str, int]:
    """A date as far as it follows from today's. A weekday or a month is the last such, or with
    `ahead` the next.

    >>> resolved({"years": -1, "month": 5}, {"year": 1990})
    {'month': 5, 'year': 1989}
    """
    rest = {name: value for name, value in fields.items() if name not in FROM_NOW}
    named = weekday(today)
    if not today or "year" in fields:
        return dict(fields)
    if "years" in fields and "year" in today:
        return rest | {"year": today["year"] + fields["years"]}
    if "months" in fields and "month" in today:
        more, month = divmod(today["month"] - 1 + fields["months"], 12)
        year = {"year": today["year"] + more} if "year" in today else {}
        return rest | year | {"month": month + 1}
    if "weeks" in fields and named is not None:
        day = shifted(today, 7 * fields["weeks"] - named + fields.get("weekday", 0))
        return rest | day | ({} if "weekday" in fields else {"long": 7})
    if "offset" in fields and is_day(today):
        return rest | shifted(today, fields["offset"])
    if rest != fields:
        return dict(fields)
    if "month" in fields and {"year", "month"} <= today.keys():
        gap = fields["month"] - today["month"]
        return rest | {"year": today["year"] + ((gap < 0) if ahead else -(gap > 0))}
    if "month" in fields or ("day" in fields and "month" in today):
        return completed(fields, today)
    if "weekday" in fields and named is not None:
        gap = fields["weekday"] - named
        return rest | shifted(today, gap % 7 if ahead else -(-gap % 7))
    return rest


def date_at(axis: str, minute: Fraction, size: int) -> dict[str, int]:
    """The minute, day, month or year that a point of an axis falls in; empty if it has no name."""
    days, clock = divmod(int(minute // 1), DAY)
    found = {"clock": clock} if size < DAY else {}
    if axis in (CALENDAR, "year"):
        days += 0 if axis == CALENDAR else date(COMMON, 1, 1).toordinal()
        if not 1 <= days <= date.max.toordinal():
            return {}
        day = date.fromordinal(days)
        names = [n for n, unit in (("year", YEAR), ("month", MONTH), ("day", DAY)) if unit >= size]
        return found | {n: getattr(day, n) for n in names if n != "year" or axis == CALENDAR}
    if size > DAY or axis not in ("week", "day"):
        return found | {"offset": days} if axis == "offset" and found else {}
    return found | {"weekday": days} if axis == "week" else found and found | {"count": days}
