"""The rules of paraphrase, read from `paraphrase.toml`. The shared file explains the notation."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from reasoning.logic.supports import Support, axiom, default
from understanding.languages.language import Language, split

ARROW = re.compile(r"\s(<->|->|<-)\s")
SIDE = re.compile(r"\s*(?:(\w+):\s)?([^()]*)(?:\((.*)\))?\s*")
# When a rule may be used in a proof: always, or in a story that states rules.
ALWAYS, RULED = "always", "ruled"
# The heads that are worked out from the literal in hand begin with one of these.
COMPUTED = ("=", "%", "^", "~")


@dataclass(frozen=True, slots=True)
class Side:
    """One side of a rule. `tests` has each role that must be told, with what may fill it.
    `moves` has each new role with the old one that gives its filler."""

    kind: str
    heads: tuple[str, ...]
    tests: tuple[tuple[str, tuple[str, ...]], ...] = ()
    without: tuple[str, ...] = ()
    moves: tuple[tuple[str, str], ...] = ()

    @property
    def is_bare(self) -> bool:
        computed = any(head.startswith(COMPUTED) for head in self.heads)
        return not (self.tests or self.without or self.moves or computed)

    def has(self, word: str, verb_class: str) -> bool:
        return not {word, f"@{verb_class}", f"{word}@{verb_class}"}.isdisjoint(self.heads)


@dataclass(frozen=True, slots=True)
class Rule:
    """`told` rules rewrite what the story says, and `asked` rules what a question does."""

    left: Side
    right: Side
    told: bool
    asked: bool
    reason: str
    strict: bool
    when: str

    @property
    def is_lexical(self) -> bool:
        """Whether it only puts one word for another, and so belongs to the concept hierarchy."""
        plain = self.left.is_bare and self.right.is_bare and self.left.kind == self.right.kind
        return plain and self.told and self.when == ALWAYS

    def support(self, told: str, meant: str) -> Support:
        return (axiom if self.strict else default)(self.reason, told, meant)


def _words(language: Language, names: list[str]) -> tuple[str, ...]:
    """With the language's own words for each `$concept`."""
    concepts = language.table("paraphrase")["concepts"]
    lists = (concepts.get(name[1:], "") if name[0] == "$" else name for name in names)
    return tuple(word for listed in lists for word in split(listed))


def _side(language: Language, text: str) -> Side:
    found = SIDE.fullmatch(text)
    if found is None:
        raise ValueError(f"not a side of a rule of paraphrase: {text!r}")
    tests, without, moves = [], [], []
    for item in (found[3] or "").replace(",", " ").split():
        role, moved, old = item.partition("=")
        name, _, fillers = item.partition(":")
        if moved:
            moves.append((role, old))
        elif item[0] == "-":
            without.append(item[1:])
        else:
            # A test whose concept the language lacks is one that nothing passes.
            allowed = _words(language, fillers.split("|")) or ("+",) if fillers else ()
            tests.append((name, allowed))
    heads = _words(language, found[2].split())
    return Side(found[1] or "verb", heads, tuple(tests), tuple(without), tuple(moves))


def parse(language: Language, line: str, group: Mapping[str, Any]) -> Rule:
    """
    >>> rule = parse(english, "$sell(recipient) -> $buy(agent=recipient)", {"reason": "converse"})
    >>> rule.left.heads, rule.left.tests, rule.right.moves, rule.told, rule.strict
    (('sell',), (('recipient', ()),), (('agent', 'recipient'),), True, False)
    """
    left, arrow, right = ARROW.split(line)
    sides = _side(language, left), _side(language, right)
    strict, when = group.get("strict", False), group.get("when", ALWAYS)
    return Rule(*sides, arrow != "<-", arrow != "->", group.get("reason", ""), strict, when)


@cache
def rules(language: Language) -> tuple[Rule, ...]:
    groups = language.table("paraphrase")["rules"]
    return tuple(parse(language, line, group) for group in groups for line in group["lines"])


@cache
def rules_for(language: Language, kind: str, word: str, verb_class: str) -> tuple[Rule, ...]:
    """The rules that may rewrite a literal, apart from those of the concept hierarchy."""
    own = (rule for rule in rules(language) if rule.left.kind == kind and not rule.is_lexical)
    return tuple(rule for rule in own if rule.left.has(word, verb_class))


def plainest(language: Language, head: str) -> list[str]:
    """The word that a head stands for as a result. That of a class is its first verb."""
    word, _, verb_class = head.partition("@")
    classes = language.table("verbs")["classes"]
    return [word] if word else split(classes[verb_class].get("verbs", ""))[:1]


@cache
def _hierarchy(language: Language) -> dict[tuple[str, str], dict[str, bool]]:
    found: dict[tuple[str, str], dict[str, bool]] = {}
    for rule in (rule for rule in rules(language) if rule.is_lexical):
        for lower, upper in ((rule.left, rule.right), (rule.right, rule.left))[: 1 + rule.asked]:
            generals = [word for head in upper.heads for word in plainest(language, head)]
            for head in lower.heads:
                known = found.setdefault((lower.kind, head), {})
                known |= {word: rule.strict or known.get(word, False) for word in generals}
    return found


@cache
def listed_generals(
    language: Language, kind: str, word: str, verb_class: str = ""
) -> dict[str, bool]:
    """The words that the rules say this one entails, each with whether it always does."""
    found: dict[str, bool] = {}
    for head in (word, f"@{verb_class}", f"{word}@{verb_class}"):
        for general, strict in _hierarchy(language).get((kind, head), {}).items():
            if general != word:
                found[general] = strict or found.get(general, False)
    return found
