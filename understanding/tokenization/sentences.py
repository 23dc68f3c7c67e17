"""Tokens to sentences, with the speech in each marked off from its narration.

A quotation stays in one sentence with the words that say who speaks it, however many statements
it holds. Speech that goes on into another paragraph is another sentence of the same speaker.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from understanding.languages.language import Language
from understanding.tokenization.paragraphs import Paragraph, paragraphs
from understanding.tokenization.quotation_marks import LONGEST_TITLE, MARKS, after_word, quotations
from understanding.tokenization.tokens import PAUSES, STOPS, Token, as_genitive, is_always_capital


@dataclass(frozen=True, slots=True)
class Run:
    """A stretch of narration or of quoted speech, without its quotation marks."""

    tokens: tuple[Token, ...]
    quoted: bool


@dataclass(frozen=True, slots=True)
class Sentence:
    """One that `resumes` goes on with the speech of the paragraph before."""

    start: int
    end: int
    runs: tuple[Run, ...]
    opens_paragraph: bool
    resumes: bool = False


def split_sentences(language: Language, text: str, offset: int = 0) -> Iterator[Sentence]:
    """The sentences of a text.

    >>> text = 'Dr. Ash left. "Wait! Stop!" cried Bo.'
    >>> [text[s.start : s.end] for s in split_sentences(english, text)]
    ['Dr. Ash left.', '"Wait! Stop!" cried Bo.']
    """
    for paragraph in paragraphs(language, text, offset):
        tokens, first, resumes = paragraph.tokens, not paragraph.continued, paragraph.continued
        for begin, end, runs in _group(language, paragraph):
            if any(token.is_word for run in runs for token in run.tokens):
                yield Sentence(
                    tokens[begin].start, tokens[end - 1].end, tuple(runs), first, resumes
                )
                first = resumes = False


def statements(language: Language, tokens: tuple[Token, ...]) -> list[tuple[Token, ...]]:
    """The statements inside a quotation, each with its final mark."""
    cuts = [i + 1 for i in range(len(tokens)) if _ends(language, tokens, i)]
    bounds = zip([0, *cuts], [*cuts, len(tokens)], strict=True)
    return [tokens[a:b] for a, b in bounds if any(token.is_word for token in tokens[a:b])]


def _ends(language: Language, tokens: tuple[Token, ...] | list[Token], i: int) -> bool:
    """Whether a sentence ends at this token."""
    following = tokens[i + 1] if i + 1 < len(tokens) else None
    if tokens[i].key in ("...", "…"):
        return (
            following is not None
            and following.is_capitalised
            and not is_always_capital(language, following)
        )
    if tokens[i].key not in STOPS or (following and following.key in STOPS | {")"}):
        return False
    return following is None or tokens[i].key == "." or not following.text[0].islower()


def _is_speech(
    language: Language, before: list[Token], inside: list[Token], after: Token | None
) -> bool:
    """Speech, and not a title or a word that is only mentioned."""
    if not inside:
        return False
    verbs = language.words("words", "speech", "verbs")
    punctuated = not inside[-1].is_word or (
        after is not None and (after.key == "," or after.key in verbs)
    )
    if not before or before[-1].key in PAUSES:
        return punctuated or after is None or len(inside) > LONGEST_TITLE or bool(before)
    if before[-1].key in language.words("words", "speech", "naming"):
        return False
    reported = before[-1].key in verbs and len(inside) > 2
    long = len(inside) > LONGEST_TITLE or inside[-1].key in "!?"
    return inside[0].is_capitalised and (long or reported)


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


def _group(language: Language, paragraph: Paragraph) -> Iterator[tuple[int, int, list[Run]]]:
    tokens = paragraph.tokens
    opening = {quotation.first: quotation for quotation in paragraph.quotations}
    runs: list[Run] = []
    narration: list[Token] = []
    dropped: set[int] = set()
    begin = i = 0
    while i < len(tokens):
        token, finished = tokens[i], False
        if quotation := opening.get(i):
            inside = tokens[quotation.start : quotation.end]
            rest = tokens[quotation.last : quotation.last + 15]
            spoken = quotation.spoken and bool(inside)
            if spoken or _is_speech(language, narration, inside, rest[0] if rest else None):
                narrated = bool(narration) or any(not run.quoted for run in runs)
                runs += [Run(tuple(narration), False)] if narration else []
                runs.append(Run(tuple(inside), True))
                narration, i = [], quotation.last - 1
                finished = not _continues(language, inside, rest, narrated)
            else:
                dropped.add(quotation.end)
                inner = quotations(language, tokens, quotation.start, quotation.end)
                opening |= {found.first: found for found in inner}
        elif token.key == "'" and i not in dropped and after_word(tokens, i):
            narration += filter(None, [as_genitive(language, tokens[i - 1], token)])
        elif token.key not in MARKS:
            narration.append(token)
            finished = _ends(language, tokens, i)
            if finished and i + 1 in dropped and i + 1 < len(tokens):
                i += 1
        i += 1
        if finished or i >= len(tokens):
            runs += [Run(tuple(narration), False)] if narration else []
            yield begin, i, runs
            runs, narration, begin = [], [], i
