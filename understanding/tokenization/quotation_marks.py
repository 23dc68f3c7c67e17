"""Pairs a paragraph's quotation marks, in any national style, and tells them from apostrophes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from understanding.languages.language import Language
from understanding.tokenization.tokens import PAUSES, STOPS, Token

MARKS = ('"', "'")
# What may close each double mark. One mark is often typed for another.
CLOSERS = {
    '"': ('"', "”", "“", "''"),
    "“": ("”", '"', "“", "''"),
    "”": ("”", '"'),
    "„": ("“", "”", '"'),
    "«": ("»",),
    "»": ("«", "»"),
    ",,": ('"', "“", "”", "''", "``"),
    "<<": (">>",),
    ">>": ("<<",),
    "``": ("''", '"'),
    "''": ("''", '"'),
    "「": ("」",),
}
BEFORE_SPEECH = STOPS | PAUSES | set(MARKS)
LONGEST_TITLE = 4
LONGEST_PHRASE = 100


@dataclass(frozen=True, slots=True)
class Quotation:
    """Token places: its words run from `start` to `end`, and with its marks from `first` to `last`.

    `spoken` is set where the style leaves no doubt that it is speech and not a title.
    """

    first: int
    start: int
    end: int
    last: int
    spoken: bool = False


def glued(tokens: Sequence[Token], at: int) -> bool:
    """Whether a token follows the one before it with no space."""
    return 0 < at < len(tokens) and tokens[at - 1].end == tokens[at].start


def after_word(tokens: Sequence[Token], at: int) -> bool:
    return glued(tokens, at) and tokens[at - 1].is_word


def _before_word(tokens: Sequence[Token], at: int) -> bool:
    return glued(tokens, at + 1) and tokens[at + 1].is_word


def _faces_right(tokens: Sequence[Token], at: int) -> bool:
    return glued(tokens, at + 1) and not glued(tokens, at) and tokens[at + 1].key not in STOPS


def _double_end(tokens: Sequence[Token], opening: int) -> int | None:
    mark = tokens[opening].text
    inches = after_word(tokens, opening) and tokens[opening - 1].key[-1].isdecimal()
    backwards = mark in ("”", "»", ">>") and not _faces_right(tokens, opening) and opening > 0
    if mark not in CLOSERS or inches or backwards:
        return None
    depth = 0
    for at in range(opening + 1, len(tokens)):
        text = tokens[at].text
        if text == mark and mark in "“«" and _faces_right(tokens, at) and _nests(tokens, at):
            depth += 1
        elif text in CLOSERS[mark]:
            if not depth:
                return at
            depth -= 1
    return len(tokens)


def _nests(tokens: Sequence[Token], at: int) -> bool:
    """Whether a mark that opens inside a quotation is closed, and then the quotation too."""
    mark = tokens[at].text
    later = (tokens[i].text for i in range(at + 1, len(tokens)) if tokens[i].key == '"')
    depth = 2
    for text in later:
        depth += (text == mark) - (text == CLOSERS[mark][0])
        if not depth or depth > LONGEST_TITLE:
            break
    return not depth


def _elides(language: Language, tokens: Sequence[Token], at: int) -> bool:
    """Whether a mark before a word may stand for its first letters."""
    word = tokens[at + 1].key
    listed = word in language.words("speech", "elisions", "opening")
    return listed or word[0].isdecimal() or tokens[at].text == "’"


def _may_be_apostrophe(language: Language, word: str) -> bool:
    endings = tuple(language.words("speech", "elisions", "endings"))
    return word in language.words("speech", "elisions", "closing") or word.endswith(endings)


def _single_end(language: Language, tokens: Sequence[Token], opening: int) -> int | None:
    """A mark after punctuation closes speech; one after a word only if there is no other."""
    if opening + 1 == len(tokens) or after_word(tokens, opening):
        return None
    after_pause = not opening or tokens[opening - 1].key in BEFORE_SPEECH
    attached = glued(tokens, opening + 1)
    elided = attached and _elides(language, tokens, opening)
    closing = glued(tokens, opening) or tokens[opening].text == "’"
    if (elided and not after_pause) or (closing and not attached):
        return None
    verbs = language.words("words", "speech", "verbs")
    introduced = after_pause or tokens[opening - 1].key in verbs
    weak: list[int] = []
    for at in range(opening + 2, len(tokens)):
        ended = tokens[at - 1].key in STOPS and tokens[at].key != "'"
        if not introduced and (ended or at - opening > LONGEST_PHRASE):
            break
        if tokens[at].key != "'":
            continue
        if _before_word(tokens, at):
            opens = tokens[at + 1].is_capitalised and not _elides(language, tokens, at)
            if opens and (elided or weak):
                break
        elif not tokens[at - 1].is_word:
            return at
        elif not after_pause and not _may_be_apostrophe(language, tokens[at - 1].key):
            return at if at - opening <= LONGEST_TITLE + 2 or attached else None
        else:
            weak.append(at)
    if elided:
        return None
    for at in weak:
        tagged = any(token.key in verbs for token in tokens[at + 1 : at + 3])
        final = at + 1 == len(tokens) or not (tokens[at + 1].is_word or after_pause)
        if tagged or final or not _may_be_apostrophe(language, tokens[at - 1].key):
            return at
    if weak and not after_pause:
        return weak[0]
    return len(tokens) if after_pause and attached and tokens[opening + 1].is_capitalised else None


def stray_closing(tokens: Sequence[Token], keys: Sequence[str]) -> int | None:
    """Where a quotation closes that this paragraph did not open."""
    marks = [
        at
        for at, token in enumerate(tokens)
        if token.key in keys and (token.key == '"' or not _is_apostrophe(tokens, at))
    ]
    if not marks or len(marks) % 2 == 0:
        return None
    at = marks[0]
    closes = glued(tokens, at) and not tokens[at - 1].is_word and not _before_word(tokens, at)
    return at if closes and tokens[at - 1].key in STOPS | {","} else None


def _is_apostrophe(tokens: Sequence[Token], at: int) -> bool:
    return after_word(tokens, at) or (tokens[at].text == "’" and _before_word(tokens, at))


def quotations(
    language: Language, tokens: Sequence[Token], start: int = 0, stop: int | None = None
) -> list[Quotation]:
    """The outermost quotations that open in a range. One left open ends with the tokens."""
    found, at = [], start
    while at < (len(tokens) if stop is None else stop):
        key = tokens[at].key
        if key in MARKS:
            end = _double_end(tokens, at) if key == '"' else _single_end(language, tokens, at)
            if end is not None:
                found.append(Quotation(at, at + 1, end, min(end + 1, len(tokens))))
                at = end
        at += 1
    return found
