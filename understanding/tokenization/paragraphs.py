"""A text as paragraphs of tokens, each with its quotations. Each turn of a dialogue is one."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from understanding.languages.language import Language
from understanding.tokenization import turns
from understanding.tokenization.quotation_marks import Quotation, quotations, stray_closing
from understanding.tokenization.tokens import Token, tokenize

PARAGRAPH = re.compile(r"\S(?:[^\n\u2029]++|\n(?![ \t\r]*\n))*+")
LINE = re.compile(r"\S[^\n\r\u2028]*")
# How far ahead the end of a quotation is looked for, when its paragraphs do not repeat the mark.
MOST_UNMARKED = 12
# Up to this many paragraphs of one quotation are read together, to share the tag at their end.
MOST_JOINED = 3


@dataclass(frozen=True, slots=True)
class Paragraph:
    """`continued` is whether it goes on with the speech of the one before."""

    tokens: list[Token]
    quotations: list[Quotation]
    continued: bool = False

    @property
    def left_open(self) -> str:
        """The mark of a quotation that it does not close."""
        last = self.quotations[-1] if self.quotations else None
        if last is None or last.end < len(self.tokens) or last.spoken:
            return ""
        return self.tokens[last.first].key


def _spans(language: Language, text: str) -> Iterator[tuple[int, int, turns.Turn | None]]:
    found = turns.turns(language, text)
    words = [turn.words for turn in found]
    for paragraph in PARAGRAPH.finditer(text):
        start, end = paragraph.span()
        inside = found[bisect_left(words, start + 1) : bisect_left(words, end)]
        opening = {max(turn.start, start): turn for turn in inside}
        lines = [] if inside else _unstopped(language, paragraph[0])
        for a, b in pairwise([*sorted({start, *opening, *(start + at for at in lines)}), end]):
            yield a, b, opening.get(a)


def _unstopped(language: Language, paragraph: str) -> list[int]:
    """Where each sentence starts, if they are typed one to a line with no full stops. Verse ends
    with a stop, or has lines that cannot end a sentence."""
    lines = list(LINE.finditer(paragraph))
    if len(lines) < 2 or not lines[-1][0].rstrip()[-1].isalnum():
        return []
    dangling = language.words("morphology", "text", "dangling")

    def is_whole(line: str) -> bool:
        words = line.split()
        opens = not line.lstrip("\"“„«'‘")[:1].islower()
        return (
            opens and len(words) > 1 and words[-1] not in dangling and words[-1][-1] not in ",;:-"
        )

    marks = sum(is_whole(line[0]) and line[0].count('"') % 2 == 0 for line in lines)
    return [line.start() for line in lines] if marks == len(lines) else []


def _marked(language: Language, tokens: list[Token], keys: tuple[str, ...]) -> Paragraph:
    """A mark that closes what none opened makes speech of all that is before it."""
    closing = stray_closing(tokens, keys)
    if closing is None:
        return Paragraph(tokens, quotations(language, tokens))
    first = Quotation(0, 0, closing, closing + 1, spoken=True)
    return Paragraph(tokens, [first, *quotations(language, tokens, closing + 1)])


def _spoken(tokens: list[Token]) -> Paragraph:
    return Paragraph(tokens, [Quotation(0, 0, len(tokens), len(tokens), spoken=True)], True)


def _separate(language: Language, text: str, offset: int) -> Iterator[Paragraph]:
    spans = list(_spans(language, text))

    @lru_cache(MOST_UNMARKED + 1)
    def tokens_of(at: int) -> list[Token]:
        start, end, _ = spans[at]
        return tokenize(language, text[start:end], offset + start)

    def closes_later(at: int, mark: str) -> bool:
        ahead = map(tokens_of, range(at, min(at + MOST_UNMARKED, len(spans))))
        marked = (tokens for tokens in ahead if _has_mark(language, tokens, mark))
        return stray_closing(next(marked, []), (mark,)) is not None

    mark, in_play = "", False
    for at, (start, end, turn) in enumerate(spans):
        tokens = tokens_of(at)
        if not tokens:
            continue
        if turn and turn.name:
            tokens, speech = turns.cued(language, tokens, turn, offset)
            paragraph = Paragraph(tokens, [speech])
        elif turn:
            paragraph = Paragraph(tokens, turns.dashed(language, tokens))
        elif (mark and not _has_mark(language, tokens, mark) and closes_later(at, mark)) or (
            in_play and tokens[0].is_word and turns.has_person(language, text[start:end])
        ):
            yield _spoken(tokens)
            continue
        else:
            paragraph = _marked(language, tokens, (mark or '"',))
            resumed = bool(mark and paragraph.quotations) and not paragraph.quotations[0].first
            paragraph = replace(paragraph, continued=resumed)
        yield paragraph
        mark = paragraph.left_open
        in_play = bool(turn and turn.name) and any(
            t for _, _, t in spans[at + 1 : at + MOST_UNMARKED]
        )


def _has_mark(language: Language, tokens: list[Token], mark: str) -> bool:
    opened = any(tokens[found.first].key == mark for found in quotations(language, tokens))
    return opened or stray_closing(tokens, (mark,)) is not None


def _joined(parts: list[Paragraph]) -> list[Paragraph]:
    """A short quotation whose tag comes at its end is one paragraph, so that all of it has it."""
    *earlier, last = parts
    whole = all(len(p.quotations) == 1 and p.quotations[0].first == 0 for p in earlier)
    if not earlier or not whole or last.quotations[0].last == len(last.tokens):
        return parts
    lead = earlier[0].quotations[0].start
    tokens = earlier[0].tokens[:lead]
    tokens += [token for p in earlier for token in p.tokens[p.quotations[0].start :]]
    shift = len(tokens) - last.quotations[0].start
    moved = [
        Quotation(q.first + shift, q.start + shift, q.end + shift, q.last + shift, q.spoken)
        for q in last.quotations
    ]
    moved[0] = replace(moved[0], first=0, start=lead, spoken=True)
    return [Paragraph(tokens + last.tokens[last.quotations[0].start :], moved)]


def paragraphs(language: Language, text: str, offset: int = 0) -> Iterator[Paragraph]:
    held: list[Paragraph] = []
    for paragraph in _separate(language, text, offset):
        if held and not paragraph.continued:
            yield from _joined(held) if len(held) <= MOST_JOINED else held
            held = []
        held.append(paragraph)
    yield from _joined(held) if 0 < len(held) <= MOST_JOINED else held
