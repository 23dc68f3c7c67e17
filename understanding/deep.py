"""The deep parser: top-down LFG parsing with lookahead and a well-formed substring table.

Each category is parsed once at each position. The table keeps, for every end position, only the
cheapest few constituents that the rest of the sentence could tell apart, so the work is
polynomial. All alternatives stay in the table, which is how a garden path is recovered from.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple

from understanding.checks import DAUGHTER_CHECKS, RULE_CHECKS
from understanding.fstructure import SET_FUNCTIONS, FStructure, Function, Tree, silent
from understanding.grammar import Daughter, Rule, Schema, english
from understanding.lattice import Entry
from understanding.lexicon import Lexicon
from understanding.lookahead import SOMETHING, english_lookahead
from understanding.tokens import Token

STEP_BUDGET = 40_000
BEAM_WIDTH = 5
BEAM_COST = 5.0
# After this many steps a string is very ambiguous, and only the best of each span is kept.
NARROW_AFTER = 8_000
# After this many, a repeated daughter is found just once, so phrases attach to the nearest head.
CLOSE_LATE_AFTER = 12_000
# A stranded preposition usually ends its sentence.
INNER_GAP = 1.2
# Instantiated features: two of them never unify, even if they are equal.
UNIQUE = frozenset({"PRED", "NEG", "SUB", "PRT"})
# A constituent that costs more than this for its length is not kept.
SPAN_COST, SPAN_COST_PER_TOKEN = 6.0, 0.7
# What a check may yet take off the cost of a rule that is under way.
LATER_CREDIT = 1.5
NO_HEAD = (0, 0)
_cost = attrgetter("cost")


class BudgetSpent(Exception):
    """The parser took more steps than it may."""


class Edge(NamedTuple):
    """A constituent in the substring table."""

    end: int
    cost: float
    fstructure: FStructure
    label: str
    children: tuple[Edge, ...]


class Partial(NamedTuple):
    """A rule matched up to some daughter."""

    at: int
    cost: float
    gap: str
    features: Mapping[str, str]
    functions: tuple[Function, ...]
    head: tuple[int, int]
    children: tuple[Edge, ...]


@dataclass(frozen=True, slots=True)
class DeepParse:
    fstructure: FStructure
    cost: float
    edge: Edge


class DeepParser:
    """Parses one string of tokens. `keep` is how many like constituents the table holds, and
    nothing that costs more than `ceiling` is built."""

    def __init__(
        self,
        tokens: Sequence[Token],
        entries: Sequence[Sequence[Entry]],
        lexicon: Lexicon,
        keep: int = 1,
        budget: int = STEP_BUDGET,
        ceiling: float = math.inf,
    ) -> None:
        self.steps = 0
        self.furthest = 0
        self._tokens, self._entries, self._lexicon = tokens, entries, lexicon
        self._keep, self._budget, self._ceiling = keep, budget, ceiling
        self._grammar, self._lookahead = english(), english_lookahead()
        self._table: dict[tuple[str, int, str], list[Edge]] = {}
        self._here = [
            self._lookahead.mask([token.key, *(entry.category for entry in row)]) | SOMETHING
            for token, row in zip(tokens, entries, strict=True)
        ] + [self._lookahead.mask(["END"]) | SOMETHING]
        self._ahead = list(self._here)
        for at in range(len(tokens) - 1, -1, -1):
            self._ahead[at] |= self._ahead[at + 1]

    def parse(self, category: str) -> list[DeepParse]:
        """The readings of the whole string, cheapest first. Raises `BudgetSpent`."""
        try:
            edges = self._edges(category, 0, "")
        except RecursionError as error:
            raise BudgetSpent from error
        whole = [edge for edge in edges if edge.end == len(self._tokens)]
        return [DeepParse(e.fstructure, e.cost, e) for e in sorted(whole, key=lambda e: e.cost)]

    def _offset(self, at: int) -> int:
        return self._tokens[at].start if at < len(self._tokens) else self._tokens[-1].end

    def _edges(self, category: str, at: int, gap: str) -> list[Edge]:
        key = (category, at, gap)
        found = self._table.get(key)
        if found is None:
            self._table[key] = []
            if category in self._grammar.rules:
                found = self._phrases(category, at, gap)
            else:
                found = [] if gap else self._words(category, at)
            if (gap, category) in self._grammar.gaps:
                inner = category not in self._grammar.rules and at < len(self._tokens)
                empty = silent(self._offset(at), CAT="gap", GAP=gap)
                found.append(Edge(at, INNER_GAP * inner, empty, "gap", ()))
            self._table[key] = found
        return found

    def _words(self, category: str, at: int) -> list[Edge]:
        if at == len(self._tokens):
            return [Edge(at, 0, silent(self._offset(at)), "", ())] if category == "END" else []
        found = []
        for entry in self._entries[at]:
            if entry.category == category:
                span = (self._tokens[at].start, self._tokens[at + entry.length - 1].end)
                word = FStructure(entry.features, (), *span, span)
                found.append(Edge(at + entry.length, entry.cost, word, category, ()))
        return found

    def _phrases(self, category: str, at: int, gap: str) -> list[Edge]:
        found: list[Edge] = []
        missing = ~self._ahead[at]
        for rule, needs in self._lookahead.rules(category, bool(gap), self._here[at]):
            if not needs & missing:
                found += self._apply(rule, at, gap)
        if len(found) < 2:
            return found
        found.sort(key=_cost)
        kept: list[Edge] = []
        width = BEAM_WIDTH * self._keep if self.steps < NARROW_AFTER else 1
        beams: dict[int, list[float]] = {}
        seen: dict[object, int] = {}
        for edge in found:
            costs = beams.setdefault(edge.end, [])
            if costs and (len(costs) >= width or edge.cost > costs[0] + BEAM_COST):
                continue
            key = (edge.end, _outline(edge.fstructure))
            seen[key] = count = seen.get(key, 0) + 1
            if count <= self._keep:
                costs.append(edge.cost)
                kept.append(edge)
        return kept

    def _apply(self, rule: Rule, start: int, gap: str) -> list[Edge]:
        states = [Partial(start, rule.cost, gap, {}, (), NO_HEAD, ())]
        for daughter, firsts in zip(rule.daughters, self._lookahead.firsts[rule], strict=True):
            advanced = self._advance(states, daughter, firsts)
            if daughter.repeat == "*":
                while advanced:
                    states = self._prune(states + advanced)
                    if self.steps > CLOSE_LATE_AFTER:
                        break
                    fresh = set(map(id, advanced))
                    advanced = self._advance(
                        [s for s in states if id(s) in fresh], daughter, firsts
                    )
            elif advanced:
                states = self._prune(states + advanced if daughter.repeat else advanced)
            elif not daughter.repeat:
                return []
        return [
            edge for state in states if not state.gap and (edge := self._finish(rule, state, start))
        ]

    def _finish(self, rule: Rule, state: Partial, start: int) -> Edge | None:
        built = state.children[0].fstructure if len(state.children) == 1 else None
        if (
            built is None
            or built.features is not state.features
            or built.functions is not state.functions
        ):
            begin = self._offset(start)
            end = self._tokens[state.at - 1].end if state.at > start else begin
            built = FStructure(state.features, state.functions, begin, end, state.head)
        cost = state.cost
        for name in rule.checks:
            extra = RULE_CHECKS[name](built, self._lexicon)
            if extra is None:
                return None
            cost += extra
        if cost > self._ceiling or cost > SPAN_COST + SPAN_COST_PER_TOKEN * (state.at - start):
            return None
        return Edge(state.at, cost, built, rule.mother, state.children)

    def _prune(self, states: list[Partial]) -> list[Partial]:
        if len(states) < 4:
            return states
        states.sort(key=_cost)
        kept = []
        width = 2 * BEAM_WIDTH if self.steps < NARROW_AFTER else 1
        beams: dict[tuple[int, str], list[float]] = {}
        seen: dict[object, int] = {}
        for state in states:
            costs = beams.setdefault((state.at, state.gap), [])
            if costs and (len(costs) >= width or state.cost > costs[0] + BEAM_COST):
                continue
            key = (state.at, state.gap, _outline(state))
            seen[key] = count = seen.get(key, 0) + 1
            if count <= self._keep:
                costs.append(state.cost)
                kept.append(state)
        return kept

    def _advance(
        self, states: list[Partial], daughter: Daughter, firsts: tuple[int, int]
    ) -> list[Partial]:
        """Each state, extended by each way to find the daughter. `firsts` is what the daughter can
        begin with, without its mother's gap and with it."""
        found = []
        for state in states:
            at, gap = state.at, state.gap
            here = self._here[at]
            options = []
            if here & firsts[0]:
                edges = (
                    [self._literal(at)]
                    if daughter.words
                    else self._edges(daughter.category, at, daughter.gap)
                )
                options.append((edges, gap))
            if gap and daughter.passes_gap and here & firsts[1]:
                options.append((self._edges(daughter.category, at, gap), ""))
            for edges, left in options:
                self.steps += len(edges)
                room = self._ceiling + LATER_CREDIT - state.cost
                for edge in edges:
                    if edge.cost <= room and (joined := self._join(state, daughter, edge, left)):
                        found.append(joined)
                        if edge.end > self.furthest:
                            self.furthest = edge.end
        if self.steps > self._budget:
            raise BudgetSpent
        return found

    def _literal(self, at: int) -> Edge:
        span = (self._tokens[at].start, self._tokens[at].end)
        return Edge(at + 1, 0, FStructure({}, (), *span, span), "", ())

    def _join(self, state: Partial, daughter: Daughter, edge: Edge, gap: str) -> Partial | None:
        """Solve a daughter's schemata against the mother's f-structure so far."""
        below = edge.fstructure
        features, functions, head = state.features, state.functions, state.head
        for schema in daughter.constraints:
            if not _satisfied(schema, state, below):
                return None
        cost = state.cost + edge.cost + daughter.cost
        for name in daughter.checks:
            so_far = FStructure(features, functions, 0, 0, head)
            extra = DAUGHTER_CHECKS[name](so_far, below, self._lexicon)
            if extra is None:
                return None
            cost += extra
        for schema in daughter.definitions:
            kind = schema.kind
            if kind == "head":
                unified = _unify(features, below.features, schema.values)
                if unified is None or (functions and _clash(functions, below.functions)):
                    return None
                if "PRED" in below.features or (head is NO_HEAD and below.cat == "coord"):
                    head = below.head
                features = unified
                functions = functions + below.functions if functions else below.functions
            elif kind == "member":
                functions = (*functions, (schema.name, below))
            elif kind == "function":
                if any(name == schema.name for name, _ in functions):
                    return None
                functions = (*functions, (schema.name, below))
            elif kind == "give":
                below = below.having(**{schema.name: schema.value})
            else:
                value = schema.value if kind == "define" else below[schema.value]
                if value and features.get(schema.name, value) != value:
                    return None
                if value:
                    features = {**features, schema.name: value}
                if schema.name == "PRED" and head is NO_HEAD:
                    head = (below.start, below.end)
        return Partial(edge.end, cost, gap, features, functions, head, (*state.children, edge))


def _satisfied(schema: Schema, mother: Partial, below: FStructure) -> bool:
    kind = schema.kind
    if kind == "is":
        return below.features.get(schema.name) in schema.values
    if kind == "is not":
        return below.features.get(schema.name) not in schema.values
    if kind == "mother is":
        return mother.features.get(schema.name) in schema.values
    holder = mother if kind.startswith("mother") else below
    present = schema.name in holder.features or any(n == schema.name for n, _ in holder.functions)
    return present == kind.endswith("has")


def _unify(
    mother: Mapping[str, str], daughter: Mapping[str, str], left_behind: frozenset[str]
) -> Mapping[str, str] | None:
    if not daughter:
        return mother
    if not mother and not left_behind:
        return daughter
    merged = dict(mother)
    for name, value in daughter.items():
        if name in left_behind:
            continue
        if name in merged and (merged[name] != value or name in UNIQUE):
            return None
        merged[name] = value
    return merged


def _clash(ours: tuple[Function, ...], theirs: tuple[Function, ...]) -> bool:
    return any(
        name == other for name, _ in theirs if name not in SET_FUNCTIONS for other, _ in ours
    )


def _outline(part: FStructure | Partial) -> object:
    """All that anything higher in the tree can tell of a constituent."""
    arguments = [
        (name, value.head) for name, value in part.functions if name != "ADJUNCT" and name != "MOD"
    ]
    return part.head, *part.features.items(), *arguments


def c_structure(edge: Edge, text: str, offset: int = 0) -> Tree:
    """The tree of a parse, over the text that begins at `offset`. Unary chains are folded."""
    while len(edge.children) == 1 and edge.children[0].children:
        edge = edge.children[0]._replace(label=edge.label)
    if not edge.children:
        return Tree(
            edge.label, (), text[edge.fstructure.start - offset : edge.fstructure.end - offset]
        )
    return Tree(edge.label, tuple(c_structure(child, text, offset) for child in edge.children))
