"""Days counted from today, as days of the calendar."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import date, timedelta

Fields = Mapping[str, int]
COMMON_AND_LEAP = (2001, 2004)


def resolved(offset: int, today: Fields) -> dict[str, int]:
    """What can be told for certain of a day so many days from today.

    >>> resolved(-1, {"month": 5, "day": 1, "weekday": 0})
    {'offset': -1, 'weekday': 6, 'month': 4, 'day': 30}
    >>> resolved(-1, {"month": 3, "day": 1})
    {'offset': -1, 'month': 2}
    """
    found = {"offset": offset}
    if "weekday" in today:
        found["weekday"] = (today["weekday"] + offset) % 7
    years = (today["year"],) if "year" in today else COMMON_AND_LEAP
    try:
        days = [date(year, today["month"], today["day"]) + timedelta(offset) for year in years]
    except (KeyError, ValueError, OverflowError):
        return found
    for name in ("year", "month", "day"):
        if len({getattr(day, name) for day in days}) == 1:
            found[name] = getattr(days[0], name)
    return found


def same_day(one: Fields, other: Fields, today: Fields) -> bool:
    """Whether one is a day counted from today, and the other names that day by the calendar."""
    counted, named = (one, other) if "offset" in one else (other, one)
    if set(counted) != {"offset"} or named.keys().isdisjoint(("day", "weekday")):
        return False
    return named.items() <= resolved(counted["offset"], today).items()
