"""What a rule cannot do without: words, categories and features that must lie ahead of it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from understanding.lexicon.entries import Entry
from understanding.lfg.grammar import Daughter, Grammar, Rule, Schema
from understanding.lfg.solvers import RULE_SOLVERS

# Any one of these meets a need: a word, a category, a feature, or a feature with its value.
Need = frozenset[str]
DEFINING = ("define", "give", "copy", "function", "member")


def _feature(name: str, value: str = "") -> str:
    return f"{name}={value}"


class Needs:
    """Each need is one bit of a mask."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._rules = [rule for group in grammar.rules.values() for rule in group]
        # A solver may give a clause any feature.
        self._solved = any(name in RULE_SOLVERS for rule in self._rules for name in rule.checks)
        self._definers: dict[str, list[tuple[Rule, Schema]]] = {}
        for rule in self._rules:
            for schema in (s for d in rule.daughters for s in d.definitions if s.kind in DEFINING):
                if schema.kind != "copy" or schema.value != schema.name:
                    self._definers.setdefault(schema.name, []).append((rule, schema))
        self._of_daughter = {
            id(d): set(self._own(d)) for rule in self._rules for d in rule.daughters
        }
        self._of_category: dict[str, set[Need]] = {name: set() for name in grammar.rules}
        while self._widen():
            pass
        self._bits: dict[Need, int] = {}
        self._met: dict[str, int] = {}
        self.of_rule = {
            (rule, gap): self._mask(self._needed(rule, gap))
            for rule in self._rules
            for gap in (False, True)
        }
        self._tested = {symbol.partition("=")[0] for symbol in self._met}

    def met_by(self, word: str, entries: Iterable[Entry] = ()) -> int:
        found = self._met.get(word, 0)
        for entry in entries:
            found |= self._met.get(entry.category, 0)
            for name, values in entry.features.items():
                if name in self._tested:
                    found |= self._met.get(_feature(name), 0)
                    for value in values.split("|"):
                        found |= self._met.get(_feature(name, value), 0)
        return found

    def _mask(self, needs: Iterable[Need]) -> int:
        found = 0
        for need in needs:
            bit = self._bits.setdefault(need, 1 << len(self._bits))
            self._met.update({symbol: self._met.get(symbol, 0) | bit for symbol in need})
            found |= bit
        return found

    def _own(self, daughter: Daughter) -> Iterator[Need]:
        if daughter.category not in self._grammar.rules:
            yield daughter.words or frozenset({daughter.category})
        elif self._solved:
            return
        for schema in daughter.constraints:
            if schema.kind in ("is", "has") and (need := self._bearers(schema)):
                yield need

    def _bearers(self, wanted: Schema) -> Need | None:
        """The words that have a feature, and a word of each rule that gives it."""
        found = {_feature(wanted.name, value) for value in wanted.values or [""]}
        for rule, schema in self._definers.get(wanted.name, ()):
            fixed = wanted.values and schema.kind in ("define", "give")
            if not (fixed and wanted.values.isdisjoint(schema.value.split("|"))):
                plain = (d for d in rule.daughters if not (d.repeat or d.passes_gap or d.gap))
                words = [d for d in plain if d.category not in self._grammar.rules]
                if not words:
                    return None
                found |= words[0].words or {words[0].category}
        return frozenset(found)

    def _needed(self, rule: Rule, gap: bool) -> set[Need]:
        found: set[Need] = set()
        for daughter in rule.daughters:
            if not (daughter.repeat or daughter.gap or (gap and daughter.passes_gap)):
                found |= self._of_daughter[id(daughter)]
                found |= self._of_category.get(daughter.category, set())
        return found

    def _widen(self) -> bool:
        """A category needs whatever each of its rules does."""
        before = dict(self._of_category)
        for category, rules in self._grammar.rules.items():
            each = [self._needed(rule, False) for rule in rules]
            self._of_category[category] = {
                need
                for need in set().union(*each)
                if all(any(own <= need for own in needs) for needs in each)
            }
        return before != self._of_category
