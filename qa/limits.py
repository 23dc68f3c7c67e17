"""How far a reader has got, so that nothing after it is used."""

from __future__ import annotations

import re
from dataclasses import dataclass

from understanding.errors import StoryproofError

CHAPTER, SENTENCE, PAGE, PERCENT = "chapter", "sentence", "page", "%"
# A unit may be cut to its first letters: "p12", "page 12", "s.40", "ch:3".
WRITTEN = re.compile(r"(?:([a-z]+)[ .:=]*)?([0-9]{1,9})|([0-9]{1,3}(?:\.[0-9]{1,6})?) ?%")
FORMS = "a chapter number, or a limit such as page 12, sentence 40 or 25%"


@dataclass(frozen=True, slots=True)
class Limit:
    """The last chapter, sentence or page that may be used, or a percentage of the text.

    >>> Limit.of("p. 12"), str(Limit.of(3)), str(Limit.of("12.5%"))
    (Limit(unit='page', number=12), '3', '12.5%')
    """

    unit: str
    number: float

    @staticmethod
    def of(given: int | str) -> Limit:
        """Raises `StoryproofError` if it is no limit."""
        if not isinstance(given, str):
            limit = Limit(CHAPTER, given)
        elif (match := WRITTEN.fullmatch(given.strip().lower())) and match[3]:
            limit = Limit(PERCENT, float(match[3]))
        else:
            units = [u for u in (CHAPTER, SENTENCE, PAGE) if match and u.startswith(match[1] or "")]
            if not (match and units):
                raise StoryproofError(f"{given!r:.40} is not {FORMS}")
            limit = Limit(units[0], int(match[2]))
        if limit.unit == PERCENT and not 0 < limit.number <= 100:
            raise StoryproofError("a percentage must be more than 0, and 100 at most")
        if limit.unit != PERCENT and limit.number < 1:
            raise StoryproofError(f"there is no {limit.unit} {limit.number}; the first is 1")
        return limit

    @property
    def in_words(self) -> str:
        return f"{self.number:g}%" if self.unit == PERCENT else f"{self.unit} {self.number}"

    def __str__(self) -> str:
        """As it is given to `--until`."""
        return str(self.number) if self.unit == CHAPTER else self.in_words
