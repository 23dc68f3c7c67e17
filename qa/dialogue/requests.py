"""Lines that are addressed to the program: pleasantries, and requests such as "Tell me about Ann".

Only the kind of act is recognised here. What a request asks for comes from the DRS.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from understanding.languages.language import Language
from understanding.tokenization.tokens import Token, tokenize

LONGEST_REQUEST = 24
Span = tuple[int, int]


@dataclass(frozen=True, slots=True)
class Request:
    """`kind` is a name in `dialogue.toml`, and `terms` are the phrases that fill its slots."""

    kind: str
    terms: tuple[str, ...] = ()
    is_pleasantry: bool = False

    @property
    def question(self) -> str:
        """The plain question, if the request only wraps one."""
        return f"{self.terms[0]}?" if self.kind in ("question", "whether") else ""


def recognise(language: Language, text: str) -> Request | None:
    tokens = tokenize(language, text)
    words = [token for token in tokens if token.is_word]
    if not 0 < len(words) <= LONGEST_REQUEST or any(token.key == '"' for token in tokens):
        return None
    if kinds := _pleasantries(language, [word.key for word in words]):
        return Request(next((k for k in kinds if k != "assent"), kinds[0]), is_pleasantry=True)
    asking = language.words("dialogue", "follow_ups", "wh")
    for plain in _without_courtesy(language, words):
        for kind, patterns in language.table("dialogue")["requests"].items():
            for pattern in patterns:
                for spans in _matches(pattern.split(), plain):
                    terms = tuple(text[start:end] for start, end in spans)
                    if kind != "question" or terms[0].split()[0].lower() in asking:
                        return Request(kind, terms)
    return None


def _pleasantries(language: Language, keys: Sequence[str]) -> list[str]:
    """The kind of each phrase, if the line has nothing else."""
    phrases = language.classes("dialogue", "pleasantries")
    kinds: list[str] = []
    while keys:
        size = next((n for n in range(len(keys), 0, -1) if " ".join(keys[:n]) in phrases), 0)
        if not size:
            return []
        kinds.append(phrases[" ".join(keys[:size])])
        keys = keys[size:]
    return kinds


def _without_courtesy(language: Language, words: Sequence[Token]) -> Iterator[Sequence[Token]]:
    """The line with its polite ends left off, and then as it is."""
    polite, plain = language.words("dialogue", "words", "polite"), words

    def size(front: bool) -> int:
        ends = ((n, plain[:n] if front else plain[-n:]) for n in range(len(plain) - 1, 0, -1))
        return next((n for n, end in ends if " ".join(t.key for t in end) in polite), 0)

    while count := size(front=True):
        plain = plain[count:]
    while count := size(front=False):
        plain = plain[:-count]
    yield plain
    yield words


def _matches(pattern: Sequence[str], words: Sequence[Token]) -> Iterator[tuple[Span, ...]]:
    """Each way that the words fit the pattern, as the spans of its slots."""
    if not pattern:
        yield from [] if words else [()]
        return
    first, rest = pattern[0], pattern[1:]
    if first.startswith("{"):
        for size in range(1, len(words) + 1):
            span = words[0].start, words[size - 1].end
            yield from ((span, *others) for others in _matches(rest, words[size:]))
        return
    if words and words[0].key in first.replace("?", "").split("|"):
        yield from _matches(rest, words[1:])
    if first.endswith("?"):
        yield from _matches(rest, words)
