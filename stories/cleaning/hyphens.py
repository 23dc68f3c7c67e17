"""Spaces and hyphens made plain, and words broken at line ends made whole.

A hyphen at a line end is decided by the first of these that applies: it is soft; the word is a
number or has other hyphens; the text spells it elsewhere; the dictionary has it solid; both halves
are words. Otherwise it only broke the word.
"""

from __future__ import annotations

import re
import unicodedata
from dataclasses import replace

from stories.blocks import Block
from stories.story import Kind
from stories.words import Vocabulary, number_words, words

SOFT = "\xad"
PLAIN = {
    **dict.fromkeys("\xa0\u2002\u2003\u2007\u2009\u200a\u202f\u3000\t\f\v", " "),
    **dict.fromkeys("\u200b\u2060\ufeff\u200e\u200f\0", ""),
    **dict.fromkeys("\u2010\u2011", "-"),
    **{ligature: unicodedata.normalize("NFKC", ligature) for ligature in "ﬀﬁﬂﬃﬄﬅﬆ"},
}
UNPLAIN = re.compile(f"[{''.join(PLAIN)}]")
# The second half is only looked at, since it may itself be broken at the next line end.
BROKEN = re.compile(
    rf"(?<![^\W_])(?P<head>[^\W_]++)(?P<hyphen>[-{SOFT}]) *\n *(?=(?P<tail>[^\W_]+)(?P<next>-\w)?)"
)
# Marks where a line end was taken out of a word, until it is put back after the word.
MOVED = "\0"
# With this many compounds broken at their hyphen and no word broken elsewhere, none is.
FEWEST_COMPOUNDS = 3
# Two halves this long, of which the first is a word, are a compound that the author coined.
LONG_HALF = 6


def plain(text: str) -> str:
    """Soft hyphens are kept only at line ends, for `rejoined`."""
    text = UNPLAIN.sub(lambda found: PLAIN[found[0]], text)
    if SOFT in text:
        text = re.sub(rf"{SOFT}(?! *\n)", "", text)
    return unicodedata.normalize("NFC", text)


def _is_compound(broken: re.Match[str], vocabulary: Vocabulary) -> bool | None:
    """None if the word may be written either way."""
    head, tail = broken["head"], broken["tail"]
    if broken["hyphen"] == SOFT:
        return False
    solid, hyphenated = head + tail, f"{head}-{tail}"
    if not solid.isalpha() or (tail[0].isupper() and not head.isupper()):
        return True
    if hyphenated.lower() in number_words() or vocabulary.uses(hyphenated):
        return True
    halves = vocabulary.knows(head) and vocabulary.knows(tail)
    if vocabulary.knows(solid):
        return None if halves and not vocabulary.uses(solid) else False
    chained = bool(broken["next"]) or broken.string.endswith("-", 0, broken.start())
    coined = head.islower() and min(len(head), len(tail)) >= LONG_HALF and vocabulary.knows(head)
    return halves or chained or coined or head.lower() in words("hyphens", "prefixes")


def rejoined(blocks: list[Block], vocabulary: Vocabulary) -> list[Block]:
    """Each broken word moves up to the line on which it begins."""
    verdicts = [
        _is_compound(broken, vocabulary)
        for block in blocks
        if block.kind == Kind.PROSE and "\n" in block.text
        for broken in BROKEN.finditer(block.text)
    ]
    unhyphenated = False not in verdicts and verdicts.count(True) >= FEWEST_COMPOUNDS

    def whole(broken: re.Match[str]) -> str:
        compound = _is_compound(broken, vocabulary)
        if compound and broken["tail"] in words("hyphens", "suspending") and not broken["next"]:
            return broken[0]
        hyphen = "-" if compound or (compound is None and unhyphenated) else ""
        return broken["head"] + hyphen + MOVED

    def line_ends(word: re.Match[str]) -> str:
        return word[1].replace(MOVED, "") + "\n" * word[1].count(MOVED)

    def mended(block: Block) -> Block:
        text = BROKEN.sub(whole, block.text) if verdicts else block.text
        text = re.sub(rf"({MOVED}\S*) *", line_ends, text).replace(SOFT, "").rstrip()
        return block if text == block.text else replace(block, text=text)

    return [mended(block) for block in blocks]
