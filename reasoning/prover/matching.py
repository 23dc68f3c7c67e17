"""Finds the instances of a universal that are worth stating: those that could be false."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice
from typing import Protocol

from discourse.drs import SOMEONE
from reasoning.kb.index import Index, merge, unify, word_reasons
from reasoning.kb.knowledge import Candidate, Knowledge
from reasoning.logic.formulas import (
    ANY_WORD,
    All,
    Binding,
    ForAll,
    Formula,
    Lit,
    Neg,
    Some,
    Term,
    is_variable,
)
from reasoning.logic.premises import Premise
from reasoning.prover.budgets import MOST_LISTED
from understanding.concepts import BE, OF

MOST_STORED = 2 * MOST_LISTED
MOST_MATCHES = MOST_LISTED + 1
MOST_PEOPLE = 12
MOST_KEPT = 20_000


class Problem(Protocol):
    """What a matcher needs of the slice that it serves."""

    individuals: dict[Term, None]

    @property
    def exhausted(self) -> bool: ...

    def consult(self, literal: Lit) -> None: ...


class Matcher:
    """Joins patterns against the story's facts and the `possible` literals of one problem."""

    def __init__(self, knowledge: Knowledge, problem: Problem, horizon: int | None) -> None:
        self._language = knowledge.language
        self.possible: Index[None] = Index(knowledge.concepts)
        self.work = 0
        self._knowledge, self._problem, self._horizon = knowledge, problem, horizon
        self._stored: dict[Lit, list[Candidate]] = {}

    def candidates(self, pattern: Lit) -> list[Candidate]:
        """The facts, latest first, and literals of the problem that entail a pattern's instance."""
        knowledge = self._knowledge
        if pattern not in self._stored:
            self._stored[pattern] = self._told(pattern)
        return self._stored[pattern] + self._entailing(
            pattern, self.possible.entailing(pattern, knowledge.groups)
        )

    def _told(self, pattern: Lit) -> list[Candidate]:
        """A match that was made for an earlier problem is used again, but counts as work still, so
        that no answer depends on what was asked before it."""
        knowledge, before, key = self._knowledge, self.work, (pattern, self._horizon)
        if key not in knowledge.matched:
            stored = list(knowledge.facts.entailing(pattern, knowledge.groups))[-MOST_STORED:]
            horizon = self._horizon
            within = [e for e in reversed(stored) if horizon is None or e[1].sentence < horizon]
            found = self._entailing(pattern, within)
            if len(knowledge.matched) > MOST_KEPT:
                knowledge.matched.clear()
            knowledge.matched[key] = found, self.work - before
        found, work = knowledge.matched[key]
        self.work = before + work
        return found

    def _entailing(
        self, pattern: Lit, entries: Iterable[tuple[Lit, Premise | None]]
    ) -> list[Candidate]:
        found: list[Candidate] = []
        self.work += 2
        for literal, premise in entries:
            self.work += 1
            if word_reasons(self._knowledge.concepts, literal, pattern) is not None:
                found += [
                    (b, literal, premise)
                    for b in unify(self._language, pattern, literal, self._knowledge.members)
                ]
        return found

    def falsifiers(self, formula: Formula, binding: Binding) -> list[Binding]:
        """The extensions of a binding under which a formula in normal form could be false."""
        match formula:
            case Neg(Lit() as literal):
                return self._matches(literal.bound(binding), binding)
            case All(parts):
                return _distinct(b for part in parts for b in self.falsifiers(part, binding))
            case Some(parts):
                return self._join(list(parts), binding)
            case ForAll(variables, body):
                inner = self.falsifiers(body, binding)
                return _distinct({v: t for v, t in b.items() if v not in variables} for b in inner)
        return [binding]

    def _join(self, parts: list[Formula], binding: Binding) -> list[Binding]:
        bindings = [binding]
        while parts and bindings and not self._problem.exhausted:
            known = bindings[0]
            part = min(parts, key=lambda candidate: _breadth(candidate, known))
            parts.remove(part)
            found = (b for before in bindings for b in self.falsifiers(part, before))
            bindings = list(islice(found, MOST_MATCHES))
        return bindings

    def _matches(self, pattern: Lit, binding: Binding) -> list[Binding]:
        if pattern.kind == "same" and not (pattern.frame or pattern.mode):
            left, right = pattern.terms()
            if is_variable(left) != is_variable(right):
                itself = {left: right} if is_variable(left) else {right: left}
                told = (more for more, _, _ in self.candidates(pattern))
                return _distinct(merge(binding, more) for more in (itself, *told))
            return [binding]
        self._problem.consult(pattern)
        found = _distinct(merge(binding, more) for more, _, _ in self.candidates(pattern))
        if pattern.word == SOMEONE and len(found) > MOST_PEOPLE:
            # In a crowd, "everyone" is tried only on those whom the question is about.
            known = [term for term in self._problem.individuals if "#" not in term][:MOST_PEOPLE]
            return [merge(binding, {pattern.arg("is"): term}) for term in known]
        return found


def _distinct(bindings: Iterable[Binding]) -> list[Binding]:
    found: dict[frozenset[tuple[Term, Term]], Binding] = {}
    for binding in bindings:
        found.setdefault(frozenset(binding.items()), binding)
        if len(found) >= MOST_MATCHES:
            break
    return list(found.values())


def _breadth(part: Formula, binding: Binding) -> int:
    """A rough order for a join: literals with constants first, very general words last."""
    if not (isinstance(part, Neg) and isinstance(part.body, Lit)):
        return 50 if isinstance(part, ForAll | All) else 100
    literal = part.body
    fixed = [not is_variable(term) or term in binding for term in literal.terms()]
    if all(fixed):
        return 0
    vague = literal.word in (SOMEONE, OF, BE, ANY_WORD) or literal.kind not in (
        "noun",
        "verb",
        "name",
    )
    return (10 if any(fixed) else 20) + 15 * vague + (literal.kind == "verb" and not any(fixed))
