"""What the words of one line show: that it numbers a chapter, or is written as a title."""

from __future__ import annotations

import re
from dataclasses import dataclass
from enum import Enum, auto

from stories.blocks import ends_sentence
from stories.words import either, foreign_numbers, number_words, words

LONGEST_HEADING = 200
LONGEST_TITLE = 10
ROMAN = r"(?=[IVXLC])C{0,3}(?:XC|XL|L?X{0,3})(?:IX|IV|V?I{0,3})"
ROMAN_DIGITS = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100}
SPELT = "|".join(sorted(number_words(), key=len, reverse=True)).replace("-", "[- ]")
# Those of other languages count only beside a word such as "capitolo": "Otto" is also a name.
FOREIGN = "|".join(sorted(foreign_numbers(), key=len, reverse=True))
NUMBER = rf"(?P<number>\d{{1,3}}|{ROMAN}|{SPELT}|{FOREIGN})(?![\w'’])"
REST = r"(?P<mark>\s*(?:[.:)—–]|--?(?=\s)|--)+)?\s*(?P<rest>.*)"
LABELLED = re.compile(
    rf"(?is)(?:(?P<chapter>{either('headings', 'chapter')})|{either('headings', 'part')})\.?\s+"
    rf"(?:{either('headings', 'article')}\s+)?{NUMBER}{REST}"
)
INVERTED = re.compile(
    rf"(?is){NUMBER}\.?\s+"
    rf"(?:(?P<chapter>{either('headings', 'after_number')})"
    rf"|{either('headings', 'part_after_number')})\b{REST}"
)
UNNUMBERED = re.compile(rf"(?is){either('headings', 'unnumbered')}\b{REST}")
BARE = re.compile(rf"(?s)(?P<number>\d{{1,3}}|{ROMAN}|(?i:{SPELT}))(?![\w'’]){REST}")


class Rank(Enum):
    CHAPTER = auto()
    PART = auto()
    NUMERAL = auto()
    UNNUMBERED = auto()


@dataclass(frozen=True, slots=True)
class Label:
    """`rest` is what follows the number, and `marked` whether punctuation stands between."""

    rank: Rank
    number: int | None
    rest: str
    marked: bool


def numeral(text: str) -> int:
    """
    >>> numeral("xiv"), numeral("Twenty One"), numeral("7")
    (14, 21, 7)
    """
    if text.isdecimal():
        return int(text)
    key = text.lower().replace(" ", "-")
    if spelt := number_words().get(key) or foreign_numbers().get(key):
        return spelt
    digits = [ROMAN_DIGITS.get(letter, 1) for letter in text.upper()]
    return sum(-a if a < b else a for a, b in zip(digits, [*digits[1:], 0], strict=True))


def label(text: str) -> Label | None:
    """
    >>> found = label("Chapter XII: The Mill")
    >>> found.number, found.rest
    (12, 'The Mill')
    """
    text = text.strip(" _*=#")
    if found := LABELLED.fullmatch(text) or INVERTED.fullmatch(text):
        rank = Rank.CHAPTER if found["chapter"] else Rank.PART
    elif found := UNNUMBERED.fullmatch(text):
        return Label(Rank.UNNUMBERED, None, found["rest"], bool(found["mark"]))
    elif (found := BARE.fullmatch(text)) and (found["mark"] or not found["rest"]):
        rank = Rank.NUMERAL
    else:
        return None
    return Label(rank, numeral(found["number"]), found["rest"], bool(found["mark"]))


def is_titled(text: str) -> bool:
    """Every word has a capital, but for the small ones that titles leave without.

    >>> is_titled("The Mill on the Hill"), is_titled("Tom has a Dog")
    (True, False)
    """
    found = re.findall(r"[^\W_][\w'’-]*", text)
    minor = words("headings", "minor")
    return (
        any(word[0].isupper() for word in found)
        and not found[0][0].islower()
        and all(not word[0].islower() or word in minor for word in found)
    )


def is_title(text: str) -> bool:
    """A short line in title case that is neither a sentence nor speech."""
    text = text.strip(" _*=#")
    return (
        len(text) <= LONGEST_HEADING
        and len(text.split()) <= LONGEST_TITLE
        and text[:1].isalnum()
        and (text[-1].isalnum() or text[-1] == ")")
        and not re.search(r"[!?] |\w{4}\. |^[^a-z:]+: .*[a-z]", text)
        and is_titled(text)
    )


def named_heading(text: str) -> Label | None:
    """The label of a line that names itself a chapter or part, and is no sentence.

    >>> bool(named_heading("Part One: The Plan")), bool(named_heading("Part one of it failed."))
    (True, False)
    """
    found = label(text) if len(text) <= LONGEST_HEADING else None
    if found is None or found.rank == Rank.NUMERAL:
        return None
    if not found.rest:
        return found
    if found.rest[0].islower() and not found.marked:
        return None
    if ends_sentence(found.rest) or found.rest[-1] in ",;:":
        return found if is_titled(found.rest) else None
    return found if found.rest[0].isalnum() or is_titled(found.rest) else None


def run_in(text: str) -> int:
    """Where the words begin that follow a chapter's number on its line; 0 if it has none.

    >>> run_in("Chapter 2. Ann ran.")
    11
    """
    found = LABELLED.match(text[:LONGEST_HEADING])
    opened = found and found["chapter"] and found["mark"] and found["rest"][:1].isupper()
    return found.start("rest") if found and opened else 0
