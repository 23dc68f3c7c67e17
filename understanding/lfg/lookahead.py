"""What a rule can begin and go on with, so that hopeless ones are not tried."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from understanding.languages.language import Language
from understanding.lfg.grammar import Daughter, Grammar, Rule, grammar_of
from understanding.lfg.needs import Needs

ANYTHING = -1
# Set at every position, so that what may begin with anything is tried even at an unknown mark.
SOMETHING = 1


@dataclass(frozen=True, slots=True)
class Place:
    """A daughter in its rule: what it can begin with, and what the rule can go on with after it.
    Each is given without its mother's gap and with it."""

    daughter: Daughter
    first: int
    first_with_gap: int
    follow: int
    follow_with_gap: int


class Lookahead:
    """Sets of preterminals and literal words, as bit masks."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._bits: dict[str, int] = {}
        self._first = dict.fromkeys(grammar.rules, 0)
        self.needs = Needs(grammar)
        self._first_with_gap = dict.fromkeys(grammar.rules, 0)
        rules = [rule for group in grammar.rules.values() for rule in group]
        for daughter in (daughter for rule in rules for daughter in rule.daughters):
            for symbol in sorted(daughter.words) or [daughter.category]:
                if symbol not in grammar.rules:
                    self._bits.setdefault(symbol, 2 << len(self._bits))
        while self._widen(rules):
            pass
        self._openings = {
            (rule, gap): self._opening(rule.daughters, gap)
            for rule in rules
            for gap in (False, True)
        }
        self.places = {
            rule: [self._place(rule, at) for at in range(len(rule.daughters))] for rule in rules
        }
        self._starting: dict[tuple[str, bool, int], list[tuple[Rule, int]]] = {}

    def mask(self, symbols: Iterable[str]) -> int:
        found = 0
        for symbol in symbols:
            found |= self._bits.get(symbol, 0)
        return found

    def first(self, daughter: Daughter, gap: bool) -> int:
        if daughter.words:
            return self.mask(daughter.words)
        gap = (gap and daughter.passes_gap) or bool(daughter.gap)
        if gap and any(category == daughter.category for _, category in self._grammar.gaps):
            return ANYTHING
        known = self._first_with_gap if gap else self._first
        return known.get(daughter.category, self._bits.get(daughter.category, 0))

    def rules(self, category: str, gap: bool, here: int) -> list[tuple[Rule, int]]:
        """The rules that can begin with what is `here`, each with what it needs further on."""
        key = (category, gap, here)
        found = self._starting.get(key)
        if found is None:
            found = self._starting[key] = [
                (rule, self.needs.of_rule[rule, gap])
                for rule in self._grammar.rules.get(category, ())
                if self._openings[rule, gap] & here
                and (not gap or any(daughter.passes_gap for daughter in rule.daughters))
            ]
        return found

    def _place(self, rule: Rule, at: int) -> Place:
        daughter, rest = rule.daughters[at], rule.daughters[at + 1 :]
        again = (daughter,) if daughter.repeat == "*" else ()
        ends = all(later.repeat for later in rest)
        follows = (ANYTHING if ends else self._opening((*again, *rest), g) for g in (False, True))
        return Place(daughter, self.first(daughter, False), self.first(daughter, True), *follows)

    def _widen(self, rules: list[Rule]) -> bool:
        before = (dict(self._first), dict(self._first_with_gap))
        for rule in rules:
            self._first[rule.mother] |= self._opening(rule.daughters, False)
            self._first_with_gap[rule.mother] |= self._opening(rule.daughters, True)
        return before != (self._first, self._first_with_gap)

    def _opening(self, daughters: Iterable[Daughter], gap: bool) -> int:
        found = 0
        for daughter in daughters:
            found |= self.first(daughter, gap)
            if not daughter.repeat:
                break
        return found


@cache
def lookahead_of(language: Language) -> Lookahead:
    return Lookahead(grammar_of(language))
