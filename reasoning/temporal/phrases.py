"""What the noun phrases of a story or a question name: dates, lengths of time and periods."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from discourse import drs
from discourse.drs import Ref
from discourse.drs.entities import Cast
from reasoning.kb.knowledge import Knowledge
from reasoning.temporal.dates import DAY, HOUR, MONTH, WEEK, YEAR, Fields
from reasoning.temporal.intervals import INSTANT, Interval, Order
from understanding.languages.language import Language

SHORTEST_MONTH = 28 * DAY
# How far a number of months or years may be from as many average ones.
UNEVEN = 3 * DAY
# The bound of a length that only says which week, month or year: "next month".
WITHIN = "period"
ROUGHLY = Fraction(1, 5)

# A role, and what fills it.
Phrase = tuple[str, Ref]


class Length(NamedTuple):
    """In minutes. `bound` is that of its number: `exactly`, `more-than` and so on."""

    minutes: Fraction
    unit: Fraction
    bound: str = ""

    def orders(self, stretch: Interval, plain: str, slack: Fraction | int = 0) -> list[Order]:
        """That a stretch is this long, where a plain number has the bound `plain`."""
        bound = self.bound or plain
        slack = slack or (UNEVEN if self.unit >= MONTH else 4 * INSTANT)
        slack = self.minutes * ROUGHLY if bound == "about" else slack
        short, long = (stretch.start.plus(self.minutes + way * slack) for way in (-1, 1))
        enough, no_more = Order(short, stretch.end), Order(stretch.end, long)
        return {
            "at-least": [enough],
            "at-most": [no_more],
            "more-than": [Order(long, stretch.end, True)],
            "less-than": [Order(stretch.end, short, True)],
        }.get(bound, [enough, no_more])


def units(language: Language) -> dict[str, Fraction]:
    """The minutes in each unit of time. A month is a twelfth of the average year."""
    told = language.table("words")["time"]["minutes"]
    sizes = {name: Fraction(size) for name, size in told.items()}
    return {
        name: Fraction(round(size / (365 * DAY) * 12) * MONTH) if size >= SHORTEST_MONTH else size
        for name, size in sizes.items()
    }


class Phrases:
    """Reads the referents of the story, and with `asked` those of a question too."""

    def __init__(
        self, knowledge: Knowledge, cast: Cast | None = None, asked: Iterable[drs.Condition] = ()
    ) -> None:
        own = list(asked)
        self._knowledge, self._cast = knowledge, cast
        self._dates = {c.ref: c for c in own if isinstance(c, drs.Date)}
        self._amounts = {c.ref: c for c in own if isinstance(c, drs.Amount)}

    @property
    def cast(self) -> Cast:
        return self._cast or self._knowledge.cast

    def date(self, ref: Ref) -> Fields | None:
        date = self._dates.get(ref) or self._knowledge.dates.get(ref)
        return date.fields if date else None

    def _amount(self, ref: Ref) -> drs.Amount | None:
        return self._amounts.get(ref) or self._knowledge.amounts.get(ref)

    def _unit(self, ref: Ref) -> Fraction | None:
        entity, language = self.cast.get(ref), self._knowledge.language
        noun = entity.nouns[0] if entity and entity.nouns else ""
        return units(language)[noun] if noun in language.table("words")["time"]["minutes"] else None

    def number(self, ref: Ref) -> tuple[Fraction, str] | None:
        """How many a plural is, and the bound on that."""
        amount = self._amount(ref)
        if amount is None or amount.value is None or amount.bound == "every":
            return None
        return amount.value, "" if amount.bound == "total" else amount.bound

    def length(self, ref: Ref) -> Length | None:
        """ "Two hours", "more than a week", "an hour and ten minutes"."""
        entity = self.cast.get(ref)
        if entity is not None and entity.members and not entity.nouns:
            parts = [one for member in entity.members if (one := self.length(member))]
            if len(parts) < len(entity.members):
                return None
            total = sum((part.minutes for part in parts), Fraction(0))
            return Length(total, min(part.unit for part in parts), parts[0].bound)
        unit, number = self._unit(ref), self.number(ref)
        return Length(unit * number[0], unit, number[1]) if unit and number else None

    def vague(self, ref: Ref) -> Length | None:
        """ "Years", "many days": at least two."""
        unit, entity = self._unit(ref), self.cast.get(ref)
        uncounted = entity is not None and entity.number == "pl" and not self.number(ref)
        return Length(2 * unit, unit, "at-least") if unit and uncounted else None

    def following(self, ref: Ref) -> Length | None:
        """How far on "the next week" or "the following year" is."""
        unit, entity, language = self._unit(ref), self.cast.get(ref), self._knowledge.language
        said = entity.modifiers if entity and entity.number != "pl" else ()
        onward = any(language.means(word, "following") for word in said)
        return Length(unit, unit, WITHIN) if unit and unit >= DAY and onward else None

    def stretch(self, ref: Ref) -> Length | None:
        """A length, where the words can be nothing else: "a full year" is one."""
        unit, entity = self._unit(ref), self.cast.get(ref)
        single = unit and entity is not None and entity.number != "pl"
        return self.length(ref) or (Length(unit, unit) if unit and single else None)

    def period(self, ref: Ref) -> Fraction | None:
        """How often "every week", "every two days", "every evening" or "every May" comes round."""
        amount, date = self._amount(ref), self.date(ref)
        if amount is None or amount.bound != "every":
            return None
        if date is not None:
            return Fraction(YEAR if "month" in date else WEEK if "weekday" in date else DAY)
        unit = self._unit(ref)
        return unit * (amount.value or 1) if unit else None

    def is_occasion(self, ref: Ref) -> bool:
        """Whether a thing may be an event, with a time of its own: a storm, a meeting."""
        entity = self.cast.get(ref)
        if entity is None or self.date(ref) is not None or self._amount(ref):
            return False
        return bool(entity.nouns or entity.name) and not entity.features & {"animate", "unit"}


def own_date(reader: Phrases, phrases: Sequence[Phrase]) -> dict[str, int]:
    """The dates that something is at, as one: "on Monday at five"."""
    found: dict[str, int] = {}
    for role, ref in phrases:
        date = reader.date(ref) if role == "time.at" and not reader.period(ref) else None
        if date and "clock" in date and "clock" in found:
            exact, part = (found, date) if "until" in date else (date, found)
            late = exact["clock"] < 12 * HOUR <= part["clock"]
            found = {**found, **date, "clock": exact["clock"] + 12 * HOUR * late}
            if "until" not in exact:
                found.pop("until", None)
        elif date:
            found |= date
    return found
