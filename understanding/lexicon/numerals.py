"""Numbers, sums of money, dates and clock times, each read as one word."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, lru_cache, partial

from understanding.languages.language import Language, split
from understanding.languages.wordnet import CACHED_WORDS
from understanding.lexicon.morphology import inflect

DIGITS = re.compile(r"[0-9]{1,30}(?:,[0-9]{3}){0,9}(?:\.[0-9]{1,30})?(?:/[1-9][0-9]{0,9})?")
CLOCK = re.compile(r"([01]?[0-9]|2[0-3])(?::([0-5][0-9]))?([ap]m)?")
DAY = re.compile(r"([12]?[0-9]|3[01])([^\W\d]*|°|º)")
ORDINAL = re.compile(r"([0-9]{1,3})([^\W\d]+)")
YEAR = re.compile(r"1[0-9]{3}|20[0-9]{2}")

Found = tuple[str, int, dict[str, str], float]  # category, length, features, cost


@cache
def _values(language: Language) -> dict[str, int]:
    numbers = language.table("morphology")["numbers"]
    units = {word: value for value, word in enumerate(split(numbers["units"]))}
    tens = {word: 10 * value for value, word in enumerate(split(numbers["tens"]), 2)}
    return units | tens | dict(numbers["variants"])


@lru_cache(CACHED_WORDS)
def _solid(language: Language, key: str) -> int:
    """The value of a numeral that is several in one word; else 0.

    >>> _solid(german, "zweihundertdreiundvierzig")
    243
    """
    data = language.table("morphology")["numbers"]
    values = _values(language) | dict(data["bound"]) | dict(data["scales"])
    pieces = re.findall("|".join(sorted(values, key=len, reverse=True)), key)
    if len(pieces) < 2 or "".join(pieces) != key:
        return 0
    total = part = 0
    for piece in pieces:
        part = (part or 1) * values[piece] if piece in data["scales"] else part + values[piece]
        if values[piece] >= 1000:
            total, part = total + part, 0
    return total + part


@cache
def calendar(language: Language, kind: str) -> list[str]:
    return split(language.table("names")["calendar"][kind])


def date_text(language: Language, date: Mapping[str, int]) -> str:
    """
    >>> date_text(english, {"month": 5, "day": 3}), date_text(english, {"weekday": 0})
    ('3 May', 'Monday')
    """
    capital = str.title if language.table("names")["calendar"].get("capitals") else str
    named = calendar(language, "weekdays")[date["weekday"] % 7] if "weekday" in date else ""
    month = calendar(language, "months")[date["month"] - 1] if "month" in date else ""
    form = language.table("answers")["clock"].get("day", "{0}")
    day = form.format(date["day"]) if "day" in date else ""
    return " ".join(filter(None, (capital(named), day, capital(month), str(date.get("year", "")))))


def weekday(language: Language, key: str) -> int | None:
    """The day of the week that a word names, counted from Monday."""
    days = calendar(language, "weekdays")
    day = key.removesuffix(language.table("names")["calendar"].get("habit", ""))
    return days.index(day) if day in days else None


def _starts(keys: Sequence[str], phrase: str) -> int:
    """The length of a phrase if these words begin with it; else 0."""
    words = phrase.split()
    return len(words) if list(keys[: len(words)]) == words else 0


def number(language: Language, keys: Sequence[str]) -> tuple[Fraction, int] | None:
    """The number that these words begin with, and how many words it takes.

    >>> number(english, ["two", "hundred", "and", "forty-one", "eggs"])
    (Fraction(241, 1), 4)
    """
    data = language.table("morphology")["numbers"]
    said = partial(language.words, "morphology", "numbers")
    for phrase, share in data["shares"].items():  # "half a dozen"
        size = len(phrase.split())
        if list(keys[:size]) == phrase.split() and set(keys[size : size + 1]) & set(data["scales"]):
            return Fraction(share) * data["scales"][keys[size]], size + 1
    total, part, used = Fraction(0), Fraction(0), 0
    for i, key in enumerate(keys):
        pieces = key.split("-")
        if i == 0 and DIGITS.fullmatch(key):
            top, _, bottom = key.replace(",", "").partition("/")
            part = Fraction(top) / int(bottom or 1)
        elif i == 0 and language.has("solid-numerals") and _solid(language, key):
            part = Fraction(_solid(language, key))
        elif all(piece in _values(language) for piece in pieces):
            value = sum(_values(language)[piece] for piece in pieces)
            if used and (part % 10 or (part % 100 and value >= 10) or keys[0][0].isdigit()):
                break
            part += value
        elif key in data["scales"] and (used or i == 0 or keys[0] in said("single")):
            part = (part or 1) * data["scales"][key]
            if data["scales"][key] >= 1000:
                total, part = total + part, Fraction(0)
        elif used and key in data["fractions"] and said("partitive") & set(keys[i + 1 : i + 2]):
            return part / data["fractions"][key], i + 1
        elif len(pieces) == 2 and pieces[0] in _values(language) and pieces[1] in data["fractions"]:
            return Fraction(_values(language)[pieces[0]], data["fractions"][pieces[1]]), i + 1
        elif used and (size := _starts(keys[i:], data["and_half"])):
            return total + part + Fraction(data["scales"].get(keys[i - 1], 1), 2), i + size
        elif (key in said("single") and i == 0) or (
            key in said("joining") and used and keys[i - 1] in data["scales"]
        ):
            continue
        else:
            break
        used = i + 1
    return (total + part, used) if used else None


@lru_cache(CACHED_WORDS)
def ordinal(language: Language, key: str) -> int:
    """The place that a word gives in a series; else 0.

    >>> [ordinal(english, key) for key in ("third", "fortieth", "twenty-first", "22nd", "ten")]
    [3, 40, 21, 22, 0]
    """
    data = language.table("morphology")["numbers"]
    places = {word: at for at, word in enumerate(split(data["ordinals"] or ""), 1)}
    places |= {word: 10 * at for at, word in enumerate(split(data["ordinal_tens"] or ""), 2)}
    tens, _, last = key.rpartition("-")
    if last in places and (not tens or tens in _values(language)):
        return _values(language).get(tens, 0) + places[last]
    digits = ORDINAL.fullmatch(key)
    return int(digits[1]) if digits and digits[2] in split(data["day_endings"] or "") else 0


def _clock(language: Language, keys: Sequence[str], timed: bool) -> tuple[int, int] | None:
    spelt = str(_values(language).get(keys[0], keys[0]))
    match = CLOCK.fullmatch(spelt)
    hours = language.table("morphology")["numbers"]["hours"]
    if keys[0] in hours:
        return hours[keys[0]], 1
    if not match:
        return None
    halves, rest = (
        language.table("morphology")["day_halves"],
        " ".join(keys[1:]).replace(".", "") + " ",
    )
    marker = next((said for said in halves if rest.startswith(said + " ")), "")
    # "Sold three in the morning" counts things, so a bare hour needs "at" or "it was" before it.
    if not (match[2] or match[3] or marker) or (" " in marker and not (match[2] or timed)):
        return None
    half = match[3] or halves.get(marker, "")
    hour = int(match[1]) % 12 + 12 * (half == "pm") if half else int(match[1])
    return 60 * hour + int(match[2] or 0), 1 + len(marker.split())


def _hour(language: Language, keys: Sequence[str]) -> int:
    """The hour that a lone number could be, as in "woke at seven"; else 0."""
    value, length = number(language, keys) or (0, 0)
    lone = length == 1 and language.words("morphology", "numbers", "partitive").isdisjoint(
        keys[1:2]
    )
    return int(value) if lone and value in range(1, 13) else 0


def _date(language: Language, keys: Sequence[str]) -> tuple[dict[str, str], int]:
    """A weekday, a day, a month and a year, in any usual order and as far as they go."""
    said = partial(language.words, "morphology", "numbers")
    found: dict[str, str] = {}
    used = 0
    for i, key in enumerate(keys):
        # A day that is spelt out needs its month at hand: "the third of May", "May the third".
        before_month = said("partitive").intersection(keys[i + 1 : i + 2])
        after_month = "MONTH" in found and keys[i - 1] in said("before_day")
        spelt = (before_month or after_month) and key[0].isalpha() and ordinal(language, key)
        day = DAY.fullmatch(str(spelt or key))
        day = day if day and day[2] in ("", *said("day_endings")) else None
        beside_month = "MONTH" in found or any(
            k in calendar(language, "months") for k in keys[i + 1 : i + 3]
        )
        if (named := weekday(language, key)) is not None and not found:
            found["WEEKDAY"] = str(named)
        elif key in calendar(language, "months") and "MONTH" not in found:
            found["MONTH"] = str(calendar(language, "months").index(key) + 1)
        elif day and "DAY" not in found and (beside_month or (day[2] and found)):
            if "MONTH" in found and keys[i - 1] == ",":
                break
            found["DAY"] = day[1]
        elif YEAR.fullmatch(key) and (i == 0 or "MONTH" in found):
            return found | {"YEAR": key}, i + 1
        elif (key in (",", *said("partitive")) and found) or (
            key in said("before_day") and "DAY" not in found
        ):
            continue
        else:
            break
        used = i + 1
    return (found, used) if keys[0] not in said("before_day") or "DAY" in found else ({}, 0)


@lru_cache(CACHED_WORDS)
def _may_begin(language: Language, key: str) -> bool:
    """Most words begin no numeral, and are told so once."""
    data = language.table("morphology")["numbers"]
    listed = key in data["multipliers"] or key in language.words("morphology", "numbers", "leading")
    alone = number(language, [key]) or _clock(language, [key], True) or _date(language, [key])[1]
    return listed or bool(alone or ordinal(language, key)) or not key.isalpha()


def numerals(
    language: Language, keys: Sequence[str], capitalised: bool, before: str = ""
) -> Iterator[Found]:
    """The numerals that these words can begin with, after the word `before`."""
    data = language.table("morphology")["numbers"]
    if not _may_begin(language, keys[0]):
        return
    keys = list(keys)
    if keys[0] in data["multipliers"]:
        yield "MULTIPLIER", 1, {"FACTOR": str(Fraction(data["multipliers"][keys[0]]))}, 0
    if keys[0] in data["currencies"] and (amount := number(language, keys[1:])):
        unit = data["currencies"][keys[0]]
        repeated = keys[1 + amount[1] : 2 + amount[1]] == [inflect(language, unit, "pl")]
        money = {"CAT": "noun", "PRED": unit, "CARD": str(amount[0]), "NUM": "pl", "UNIT": "+"}
        yield "AMOUNT", 1 + amount[1] + repeated, money, 0
    if counted := number(language, keys):
        dated = language.has("bare-years") and bool(YEAR.fullmatch(keys[0]))
        yield "NUMBER", counted[1], {"CARD": str(counted[0])}, 2 * dated
        if size := _starts(keys[counted[1] :], data["percentage"]):
            yield "PREDET", counted[1] + size, {"PART": str(counted[0] / 100)}, -0.5
    time = {"CAT": "noun", "TIME": "+", "NUM": "sg"}
    if clock := _clock(
        language, keys, before in language.words("morphology", "numbers", "before_hour")
    ):
        yield (
            "DATE",
            clock[1],
            time | {"PRED": language.word_for("occasion"), "CLOCK": str(clock[0])},
            -0.5,
        )
    elif before in language.words("morphology", "numbers", "before_bare_hour") and (
        hour := _hour(language, keys)
    ):
        yield "DATE", 1, time | {"PRED": language.word_for("occasion"), "CLOCK": str(60 * hour)}, 1
    date, length = _date(language, keys)
    if length and (
        capitalised or length > 1 or keys[0] not in language.words("names", "calendar", "doubtful")
    ):
        unit = "day" if {"DAY", "WEEKDAY"} & set(date) else "month" if "MONTH" in date else "year"
        yield (
            "DATE",
            length,
            time | date | {"PRED": language.word_for(f"date-{unit}")},
            0.5 * (unit == "year"),
        )
