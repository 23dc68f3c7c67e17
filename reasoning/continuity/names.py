"""The names that a story writes, and which of them have one bearer.

One wrong merge of two characters would set all that is told of one against the other. So two
written names are taken for one bearer only where their spelling shows it: "Ann" and "Ann Lee", or
"Mr. Lee" and "Mr. Tom Lee". A short name that fits two full ones is of neither,
unless one is much the commoner.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from understanding.languages.language import Language
from understanding.lexicon.entries import is_closed, is_known
from understanding.lexicon.nouns import name_gender
from understanding.tokenization.tokens import Token

# A short name is of one full name if that is written so many times as often as any other.
CLEAR_LEAD = 3


@dataclass(frozen=True, slots=True)
class Who:
    """Someone or something that the check follows. Two are the same if their keys are."""

    key: str
    shown: str
    gender: str = ""


@dataclass(frozen=True, slots=True)
class _Name:
    title: str
    words: tuple[str, ...]


class Names:
    def __init__(self, language: Language, statements: Sequence[Sequence[Token]]) -> None:
        self._language = language
        self._titles = language.classes("names", "titles")
        self._familiar = language.words("continuity", "names", "familiar")
        self._proper = set(_proper_words(language, statements))
        written = Counter(name for tokens in statements for _, _, name in self._runs(tokens))
        self._written = written
        self._full = [name for name in written if len(name.words) > 1]
        self._given = {name.words[0] for name in self._full}
        self._bare = {name.words for name in written if not name.title}
        self._bearers: dict[_Name, str] = {}

    def find(self, tokens: Sequence[Token]) -> Iterator[tuple[int, int, Who]]:
        """Each name among the tokens, with where it begins and ends. An unclear one has no key."""
        for begin, end, name in self._runs(tokens):
            if name not in self._bearers:
                self._bearers[name] = self._bearer(name)
            shown = " ".join(token.text for token in tokens[begin:end])
            gender = name_gender(self._language, " ".join(name.words), name.title)
            yield begin, end, Who(self._bearers[name], shown, gender)

    def _runs(self, tokens: Sequence[Token]) -> Iterator[tuple[int, int, _Name]]:
        def is_proper(at: int) -> bool:
            return at < len(tokens) and tokens[at].is_capitalised and tokens[at].key in self._proper

        def is_title(at: int) -> bool:
            return (
                tokens[at].is_capitalised and tokens[at].key in self._titles and is_proper(at + 1)
            )

        at = 0
        while at < len(tokens):
            end = first = at + is_title(at)
            while is_proper(end) and not (end > first and is_title(end)):
                end += 1
            if end > first:
                words = tuple(token.key for token in tokens[first:end])
                yield at, end, _Name(tokens[at].key if first > at else "", words)
            at = max(end, at + 1)

    def _bearer(self, name: _Name) -> str:
        title, (first, *rest) = name.title, name.words
        if rest:
            return self._full_key(name)
        by_given_name = title in self._familiar and (first in self._given or (first,) in self._bare)
        if title and not by_given_name:
            fitting = {
                self._full_key(full)
                for full in self._full
                if full.words[-1] == first and full.title == title
            }
            return fitting.pop() if len(fitting) == 1 else f"{title} {first}"
        uses: Counter[str] = Counter()
        for full in (full for full in self._full if full.words[0] == first):
            uses[self._full_key(full)] += self._written[full]
        if not uses:
            return first if title else self._by_surname(first)
        (likeliest, most), *others = uses.most_common(2)
        return "" if others and most < CLEAR_LEAD * others[0][1] else likeliest

    def _by_surname(self, word: str) -> str:
        """ "Lee" is "Mr. Lee" if the story has no other."""
        longer = (n for n in self._written if n.words[-1] == word and n != _Name("", (word,)))
        fitting = {self._bearer(name) for name in longer}
        return fitting.pop() if len(fitting) == 1 else word

    def _full_key(self, name: _Name) -> str:
        """Its first and last words, less whatever follows a shorter full name: "Ann Lee Esq"."""
        shorter = next((n for n in self._full if n.words == name.words[:2]), name)
        return f"{shorter.words[0]} {shorter.words[-1]}"


def _proper_words(language: Language, statements: Iterable[Sequence[Token]]) -> Iterator[str]:
    """Those with a capital in mid-sentence, and openers that can only be names."""
    common = language.words("continuity", "names", "never") | {
        word
        for kind in ("weekdays", "months")
        for word in language.words("names", "calendar", kind)
    }
    for tokens in statements:
        for at, token in enumerate(tokens):
            key = token.key
            if not token.is_capitalised or token.text.isupper() or key in common:
                continue
            inside = at > 0 and (tokens[at - 1].is_word or tokens[at - 1].key == ",")
            if not is_closed(language, key) and (
                inside or name_gender(language, key) or not _is_common(language, key)
            ):
                yield key


def _is_common(language: Language, key: str) -> bool:
    senses = [sense for pos in "nvar" for sense in language.wordnet.senses(key, pos)]
    return is_known(language, key) and not (senses and all(sense.proper for sense in senses))
