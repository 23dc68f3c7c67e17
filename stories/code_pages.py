"""Which code page a file is in, when it is not Unicode and does not say.

Each candidate is charged for every character that is odd where it stands, such as a capital or a
symbol inside a word. Statistical detectors need more accents than an English story has.
"""

from __future__ import annotations

import re
from itertools import islice

from stories.errors import UnreadableFile
from stories.words import table

# In the order of preference.
CODE_PAGES = {
    "cp1252": "Windows-1252",
    "mac_roman": "Mac Roman",
    "cp1250": "Windows-1250",
    "iso8859_2": "ISO 8859-2",
    "cp850": "DOS 850",
    "iso8859_15": "ISO 8859-15",
}
USUAL = "cp1252"
# Whole words of high bytes, as Cyrillic, Greek, Chinese and Korean code pages have, or Shift JIS.
FOREIGN_BYTES = re.compile(
    rb"([\xa1-\xfe])(?!\1\1)(?=.{0,3}[\xc0-\xfe])[\xa1-\xfe]{3}|(?:[\x82\x83][\x40-\xf1]){3}"
)
HIGH_BYTE = re.compile(rb"[\x80-\xff]")
SAMPLE = 5000
UNUSUAL, RARE, ODD, IMPOSSIBLE = 1, 3, 6, 12
# Another code page must be this much better than Windows-1252.
MARGIN = 3
FREE = "’–—…\xa0\xad"
OPENING, QUOTES = "¿¡„‚", "“”‘«»‹›"
SYMBOLS = "£€¥¢°©®™§¶·•×÷±½¼¾¹²³†‡ºª´"


def _oddness(before: str, character: str, after: str) -> int:
    inside, alone = before.isalpha() and after.isalpha(), not (before + after).strip(" \r\n.,")
    if character in FREE:
        return UNUSUAL * (before.isupper() and after.islower() and character != "’")
    if character in OPENING:
        return ODD * (before.isalpha() or not after.isalpha())
    if character in QUOTES:
        return ODD * inside
    if character in SYMBOLS:
        return (
            UNUSUAL if character == "´" else ODD if after.isalpha() and not after.isupper() else 0
        )
    if not character.isalpha():
        return ODD if character.isprintable() and character != "\ufffd" else IMPOSSIBLE
    letters, small = table()["letters"], character.lower()
    cost = 0 if small in letters["common"] else UNUSUAL if small in letters["known"] else RARE
    if character.isupper():
        unopened = not before.isalpha() and not after.islower()
        misplaced = before.islower() or (before.isupper() and after.islower()) or unopened
        return cost + (RARE if alone else ODD * misplaced)
    opens = not before.isalpha()
    return cost + ODD * after.isupper() + 2 * UNUSUAL * (opens and small not in "éàè")


def guess(data: bytes) -> str:
    """The codec that makes the best sense of the bytes.

    >>> guess("René went to the café.".encode("mac_roman"))
    'mac_roman'
    """
    places = [found.start() for found in islice(HIGH_BYTE.finditer(data), SAMPLE)]
    padded = b" " + data + b" "
    contexts = [padded[at : at + 3] for at in places]
    costs = {
        codec: sum(_oddness(*context.decode(codec, "replace")) for context in contexts)
        + MARGIN * (codec != USUAL)
        for codec in CODE_PAGES
    }
    best = min(costs, key=costs.__getitem__)
    foreign = FOREIGN_BYTES.search(data)
    if foreign or costs[best] - MARGIN > RARE * len(places):
        line = len(data[: foreign.end() if foreign else places[0] + 1].splitlines())
        place = f" (line {line})" * (line > 1)
        raise UnreadableFile(f"is in a code page that is not Western{place}; save it as UTF-8")
    return best
