"""Tokens to sentences, with the speech in each marked off from its narration.

A quotation stays in one sentence with the words that say who speaks it, however many statements
it holds. A quotation that its paragraph leaves open ends with the paragraph.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from understanding.languages.language import Language
from understanding.tokenization.tokens import Token, tokenize

PARAGRAPH = re.compile(r"\S(?:[^\n\u2029]++|\n(?![ \t\r]*\n))*+")
STOPS = frozenset(".!?")
PAUSES = frozenset({",", ":", ";", "—", "...", "…"})
LONGEST_TITLE = 4


@dataclass(frozen=True, slots=True)
class Run:
    """A stretch of narration or of quoted speech, without its quotation marks."""

    tokens: tuple[Token, ...]
    quoted: bool


@dataclass(frozen=True, slots=True)
class Sentence:
    start: int
    end: int
    runs: tuple[Run, ...]
    opens_paragraph: bool


def split_sentences(language: Language, text: str, offset: int = 0) -> Iterator[Sentence]:
    """The sentences of a text.

    >>> text = 'Dr. Ash left. "Wait! Stop!" cried Bo.'
    >>> [text[s.start : s.end] for s in split_sentences(english, text)]
    ['Dr. Ash left.', '"Wait! Stop!" cried Bo.']
    """
    for paragraph in PARAGRAPH.finditer(text):
        tokens = tokenize(language, paragraph.group(), offset + paragraph.start())
        first = True
        for begin, end, runs in _group(language, tokens):
            if any(token.is_word for run in runs for token in run.tokens):
                yield Sentence(tokens[begin].start, tokens[end - 1].end, tuple(runs), first)
                first = False


def statements(tokens: tuple[Token, ...]) -> list[tuple[Token, ...]]:
    """The statements inside a quotation, each with its final mark."""
    cuts = [i + 1 for i in range(len(tokens)) if _ends(tokens, i)]
    bounds = zip([0, *cuts], [*cuts, len(tokens)], strict=True)
    return [tokens[a:b] for a, b in bounds if any(token.is_word for token in tokens[a:b])]


def _ends(tokens: tuple[Token, ...] | list[Token], i: int) -> bool:
    """Whether a sentence ends at this token."""
    following = tokens[i + 1] if i + 1 < len(tokens) else None
    if tokens[i].key in ("...", "…"):
        return following is not None and following.is_capitalised and following.key != "i"
    if tokens[i].key not in STOPS or (following and following.key in STOPS | {")"}):
        return False
    return following is None or tokens[i].key == "." or not following.text[0].islower()


def _closing(tokens: list[Token], opening: int) -> int | None:
    """Where the quotation that opens here closes; None if this mark opens none."""
    mark = tokens[opening]
    if mark.key == '"':
        later = (i for i in range(opening + 1, len(tokens)) if tokens[i].key == '"')
        return None if mark.text == "”" else next(later, len(tokens))
    if mark.key != "'" or opening + 1 == len(tokens) or _joined(tokens, opening):
        return None
    for i in range(opening + 2, len(tokens)):
        if tokens[i].key == "'" and not tokens[i - 1].is_word:
            glued = i + 1 < len(tokens) and tokens[i + 1].start == tokens[i].end
            if not (glued and tokens[i + 1].is_word):
                return i
        elif tokens[i].key == "'" and not tokens[i - 1].key.endswith("s"):
            return i if i - opening <= LONGEST_TITLE + 2 else None
    return None


def _joined(tokens: list[Token], i: int) -> bool:
    return i > 0 and tokens[i - 1].end == tokens[i].start and tokens[i - 1].is_word


def _is_speech(
    language: Language, before: list[Token], inside: list[Token], after: Token | None
) -> bool:
    """Speech, and not a title or a word that is only mentioned."""
    if not inside:
        return False
    punctuated = not inside[-1].is_word or (after is not None and after.key == ",")
    if not before or before[-1].key in PAUSES:
        return punctuated or after is None or len(inside) > LONGEST_TITLE or bool(before)
    if before[-1].key in language.words("words", "speech", "naming"):
        return False
    return inside[0].is_capitalised and (len(inside) > LONGEST_TITLE or inside[-1].key in "!?")


def _continues(language: Language, inside: list[Token], rest: list[Token], narrated: bool) -> bool:
    """Whether the sentence goes on after a quotation."""
    if not rest:
        return False
    if inside[-1].key not in STOPS or rest[0].text[0].islower() or rest[0].key == ",":
        return True
    verbs = language.words("words", "speech", "verbs")
    clause = next((rest[:i] for i, token in enumerate(rest) if not token.is_word), rest)
    speaks = next((i for i, token in enumerate(clause[:5]) if token.key in verbs), None)
    return not narrated and speaks is not None and (speaks == 0 or len(clause) - speaks <= 4)


def _group(language: Language, tokens: list[Token]) -> Iterator[tuple[int, int, list[Run]]]:
    runs: list[Run] = []
    narration: list[Token] = []
    dropped: set[int] = set()
    begin = i = 0
    while i < len(tokens):
        token, finished = tokens[i], False
        closing = None if i in dropped else _closing(tokens, i)
        if closing is not None:
            inside, rest = tokens[i + 1 : closing], tokens[closing + 1 : closing + 16]
            if _is_speech(language, narration, inside, rest[0] if rest else None):
                narrated = bool(narration) or any(not run.quoted for run in runs)
                runs += [Run(tuple(narration), False)] if narration else []
                runs.append(Run(tuple(inside), True))
                narration, i = [], min(closing, len(tokens) - 1)
                finished = not _continues(language, inside, rest, narrated)
            else:
                dropped.add(closing)
        elif token.key == "'" and i not in dropped and _joined(tokens, i):
            if tokens[i - 1].key.endswith("s"):
                narration.append(Token(token.text, "'s", token.start, token.end))
        elif token.key not in "\"'":
            narration.append(token)
            finished = _ends(tokens, i)
            if finished and i + 1 in dropped and i + 1 < len(tokens):
                i += 1
        i += 1
        if finished or i >= len(tokens):
            runs += [Run(tuple(narration), False)] if narration else []
            yield begin, i, runs
            runs, narration, begin = [], [], i
