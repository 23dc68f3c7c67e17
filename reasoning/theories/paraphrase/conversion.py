"""One word in two classes, and a compound in two parts. Only the story's own use shows these."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from discourse import drs
from discourse.drs import Condition, Event
from reasoning.kb.taxonomy import senses_of
from reasoning.logic.formulas import All, ForAll, Formula, Lit, implies, lit
from reasoning.logic.supports import Support, default
from understanding.languages.language import Language
from understanding.lexicon.nouns import noun_features

THING = "?thing"
Bridge = tuple[Formula, Support]


def _noun(word: str) -> Lit:
    return lit("noun", word, {"is": THING})


def _adjective(word: str) -> Lit:
    return lit("adjective", word, {"theme": THING})


def _rule(condition: Formula, consequence: Formula, name: str, word: str) -> Bridge:
    return ForAll((THING,), implies(condition, consequence)), default(name, word, doubt=2)


class Conversions:
    """Notes the words of a story, and gives each rule once, when it first has a use."""

    def __init__(self, language: Language) -> None:
        self._language = language
        self._nouns: set[str] = set()
        self._predicates: set[str] = set()
        self._modifiers: set[str] = set()
        self._joined: set[str] = set()

    def learn(self, conditions: Sequence[Condition], has_rule: bool) -> Iterator[Bridge]:
        seen = []
        for condition in drs.walk(list(conditions)):
            if isinstance(condition, drs.Sort):
                self._nouns.add(condition.noun)
                seen.append(condition.noun)
            elif isinstance(condition, Event) and condition.kind == "adjective":
                filed = self._modifiers if condition.mark("ATTRIBUTIVE") else self._predicates
                filed.add(condition.word)
                seen.append(condition.word)
        for word in seen:
            if word not in self._joined:
                for rule in (
                    self._compound(word) if has_rule and " " in word else self._either_class(word)
                ):
                    self._joined.add(word)
                    yield rule

    def _compound(self, word: str) -> Iterator[Bridge]:
        """The dictionary has "olive oil" as one noun, which a story may also say in two parts."""
        modifier, _, head = word.rpartition(" ")
        if word in self._nouns:
            parts = All((_noun(head), _adjective(modifier)))
            yield _rule(parts, _noun(word), "compound", word)

    def _either_class(self, word: str) -> Iterator[Bridge]:
        """ "Is human" and "is a human" say the same, though "is kind" and "is a kind" do not."""
        if word not in self._nouns or word not in self._predicates:
            return
        if senses_of(self._language, "adjective", word):
            alike = "animate" in noun_features(self._language, word)
        else:
            alike = word not in self._modifiers
        if alike:
            yield _rule(_noun(word), _adjective(word), "noun-or-adjective", word)
            yield _rule(_adjective(word), _noun(word), "noun-or-adjective", word)
