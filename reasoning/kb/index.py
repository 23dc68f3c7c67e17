"""Literals indexed by word and by term, and the test of whether one entails another."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Generic, TypeVar

from discourse.drs import SOMEONE, WANTED
from reasoning.kb.paraphrases import listed_generals
from reasoning.kb.taxonomy import Concepts, Reasons, above, senses_of
from reasoning.logic.formulas import (
    ANY_WORD,
    JOINTLY,
    REWORDED,
    TELIC,
    Binding,
    Lit,
    Term,
    is_variable,
)
from reasoning.logic.roles import role_entails
from understanding.languages.language import Language

T = TypeVar("T")
Word = tuple[str, str]
Members = Mapping[Term, Sequence[Term]]
# With no more entries than this for a term, it is not worth looking up those for the word.
FEW = 8
CAUSING, MOVING = ("changing", "moving"), ("jumping", "going")
INDIVISIBLE = ("amount", "name", "same", "date")


def amount_range(word: str) -> tuple[Fraction, Fraction | None]:
    """The least and the most that an amount allows."""
    _, bound, text = word.split("|")
    value = Fraction(text or 0)
    least = {"more-than": value + 1, "at-most": Fraction(0), "less-than": Fraction(0)}
    return least.get(bound, value), value if bound in ("exactly", "at-most") else None


def _amount_entails(told: str, asked: str) -> bool:
    (compare, _, value), (wanted, bound, number) = told.split("|"), asked.split("|")
    if compare != wanted or (bound in ("many", "every") and told != asked):
        return False
    if not number or not value:
        return not number
    if bound in ("at-least", "more-than"):
        return amount_range(told)[0] >= amount_range(asked)[0]
    return value == number and told.split("|")[1] not in ("at-most", "less-than", "more-than")


def word_reasons(concepts: Concepts, fact: Lit, pattern: Lit) -> Reasons:
    """Why the fact's word entails the pattern's, or None."""
    if fact.kind != pattern.kind or (fact.verb_class, pattern.word) == (REWORDED, ANY_WORD):
        return None
    if fact.kind == "amount" and pattern.word != ANY_WORD:
        return () if _amount_entails(fact.word, pattern.word) else None
    if fact.unfinished == TELIC and not pattern.unfinished:
        return None
    if fact.verb_class in CAUSING and pattern.verb_class in MOVING and not pattern.arg("theme"):
        return None  # whoever sinks a boat does not sink
    if fact.kind == "verb" and fact.word != pattern.word != ANY_WORD and "not" in fact.mode.split():
        # Whoever did not run may have moved, but whoever did not move did not run.
        return concepts.entails(fact.kind, pattern.word, fact.word, pattern.verb_class)
    return concepts.entails(fact.kind, fact.word, pattern.word, fact.verb_class)


def mode_entails(told: str, asked: str) -> bool:
    """What is done can be done, and a real thing will do for one that is wanted."""
    return told in (asked, asked.removesuffix(WANTED).rstrip()) or (asked == "can" and not told)


def unify(language: Language, pattern: Lit, fact: Lit, members: Members) -> list[dict[Term, Term]]:
    """The values of the pattern's variables for which the fact's arguments entail its own."""
    bindings: list[dict[Term, Term]] = [{}]
    wanted = list(pattern.args)
    offered = fact.args
    if not pattern.loose or fact.confined:
        if not mode_entails(fact.mode, pattern.mode) or bool(pattern.frame) != bool(fact.frame):
            return []
        if pattern.frame:
            wanted.append(("frame", pattern.frame))
            offered = (*offered, ("frame", fact.frame))
    if bool(pattern.arg("when")) != bool(fact.arg("when")):
        return []
    for role, term in wanted:
        fillers = [
            filler for name, filler in offered if name == role or role_entails(language, name, role)
        ]
        if fact.kind not in INDIVISIBLE and fact.sharing != JOINTLY:
            fillers += [member for filler in fillers for member in members.get(filler, ())]
        if is_variable(term):
            bindings = [
                {**binding, term: filler}
                for binding in bindings
                for filler in dict.fromkeys(fillers)
                if binding.get(term, filler) == filler
            ]
        elif term not in fillers:
            return []
        if not bindings:
            return []
    return bindings


def compatible(language: Language, specific: Lit, general: Lit, members: Members) -> bool:
    """Whether some instance of one literal could entail some instance of the other."""
    if not general.loose and (
        not mode_entails(specific.mode, general.mode) or bool(specific.frame) != bool(general.frame)
    ):
        return False
    for role, term in general.args:
        fillers = [filler for name, filler in specific.args if role_entails(language, name, role)]
        if not any(
            is_variable(term) or is_variable(f) or f == term or term in members.get(f, ())
            for f in fillers
        ):
            return False
    return True


class Index(Generic[T]):
    """Items filed under a literal each, found by the words that entail or are entailed by it."""

    def __init__(self, concepts: Concepts) -> None:
        self._language = concepts.language
        self._concepts = concepts
        self._by_word: dict[Word, list[tuple[Lit, T]]] = {}
        self._by_term: dict[tuple[str, Term], list[tuple[Lit, T]]] = {}
        self._below: dict[tuple[str, int | str], dict[str, None]] = {}
        self._naming: dict[tuple[str, int | str], dict[str, None]] = {}
        self._filed: set[tuple[str, str, str]] = set()

    def add(self, literal: Lit, item: T) -> None:
        kind, word, entry = literal.kind, literal.word, (literal, item)
        self._by_word.setdefault((kind, word), []).append(entry)
        for term in dict.fromkeys(literal.terms()):
            self._by_term.setdefault((kind, term), []).append(entry)
        if (kind, word, literal.verb_class) not in self._filed:
            self._filed.add((kind, word, literal.verb_class))
            for key in self._upward(literal):
                self._below.setdefault((kind, key), {})[word] = None
            for key in self._own(literal):
                self._naming.setdefault((kind, key), {})[word] = None

    def _upward(self, literal: Lit) -> list[int | str]:
        kind, word = literal.kind, self._concepts.known_as(literal.kind, literal.word)
        listed = listed_generals(self._language, kind, word, literal.verb_class)
        return [
            literal.word,
            word,
            ANY_WORD,
            *listed,
            *above(self._language, kind, word),
            *([SOMEONE] * (kind == "noun")),
        ]

    def _own(self, literal: Lit) -> list[int | str]:
        if literal.kind == "amount":
            return [ANY_WORD]
        return [literal.word, *senses_of(self._language, literal.kind, literal.word)]

    def about(self, kind: str, term: Term) -> Sequence[tuple[Lit, T]]:
        return self._by_term.get((kind, term), ())

    def with_word(self, kind: str, word: str) -> Sequence[tuple[Lit, T]]:
        return self._by_word.get((kind, word), ())

    def told_of(self, kind: str, word: str, term: Term) -> list[tuple[Lit, T]]:
        """The entries with just this word that have this term."""
        worded, about = self.with_word(kind, word), self.about(kind, term)
        if len(about) < len(worded):
            return [entry for entry in about if entry[0].word == word]
        return [entry for entry in worded if term in entry[0].terms()]

    def _under(
        self,
        words: Mapping[tuple[str, int | str], Mapping[str, None]],
        kind: str,
        keys: list[int | str],
    ) -> list[list[tuple[Lit, T]]]:
        found: dict[str, None] = {}
        for key in keys:
            found.update(words.get((kind, key), ()))
        return [self._by_word[kind, word] for word in found]

    def entailing(self, pattern: Lit, groups: Members | None = None) -> Iterator[tuple[Lit, T]]:
        """Entries whose word may entail the pattern's. With `groups`, only those that could have
        its constants; `groups` maps each term to the groups that it is in."""
        unframed = [term for term in pattern.terms() if not pattern.loose or term != pattern.frame]
        choices: list[Sequence[Sequence[tuple[Lit, T]]]] = [
            [self.about(pattern.kind, t) for t in (term, *groups.get(term, ()))]
            for term in unframed
            if groups is not None and not is_variable(term)
        ]
        few = any(sum(map(len, lists)) <= FEW for lists in choices)
        if not few and (pattern.word != ANY_WORD or not choices):
            choices.insert(0, self._under(self._below, pattern.kind, self._own(pattern)))
        for entries in min(choices, key=lambda lists: sum(map(len, lists))):
            yield from entries

    def entailed_by(self, literal: Lit) -> Iterator[tuple[Lit, T]]:
        """Entries whose word the literal's may entail."""
        for entries in self._under(self._naming, literal.kind, self._upward(literal)):
            yield from entries


def merge(binding: Binding, more: Binding) -> Binding:
    return {**binding, **more} if more else binding
