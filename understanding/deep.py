"""The deep parser: top-down LFG parsing with lookahead and a well-formed substring table.

Each category is parsed once at each position. The table keeps, for every end position, only the
cheapest few constituents that the rest of the sentence could tell apart, so the work is
polynomial. All alternatives stay in the table, which is how a garden path is recovered from.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from understanding.checks import DAUGHTER_CHECKS, RULE_CHECKS
from understanding.fstructure import SET_FUNCTIONS, FStructure, Function, Tree, silent
from understanding.grammar import Daughter, Rule, Schema, english
from understanding.lattice import Entry
from understanding.lexicon import Lexicon
from understanding.lookahead import english_lookahead
from understanding.tokens import Token

STEP_BUDGET = 40_000
BEAM_WIDTH = 5
BEAM_COST = 6.0
# A stranded preposition usually ends its sentence.
INNER_GAP = 1.2
# Instantiated features: two of them never unify, even if they are equal.
UNIQUE = frozenset({"PRED", "NEG", "SUB", "PRT"})
NO_HEAD = (0, 0)


class BudgetSpent(Exception):  # noqa: N818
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
    """Parses one string of tokens. `keep` is how many like constituents the table holds."""

    def __init__(
        self,
        tokens: Sequence[Token],
        entries: Sequence[Sequence[Entry]],
        lexicon: Lexicon,
        keep: int = 1,
        budget: int = STEP_BUDGET,
    ) -> None:
        self.steps = 0
        self.furthest = 0
        self._tokens, self._entries, self._lexicon = tokens, entries, lexicon
        self._keep, self._budget = keep, budget
        self._grammar, self._lookahead = english(), english_lookahead()
        self._table: dict[tuple[str, int, str], list[Edge]] = {}
        self._here = [
            self._lookahead.mask([token.key, *(entry.category for entry in row)])
            for token, row in zip(tokens, entries, strict=True)
        ] + [self._lookahead.mask(["END"])]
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
        found.sort(key=lambda edge: edge.cost)
        kept: list[Edge] = []
        by_end: dict[int, list[Edge]] = {}
        for edge in found:
            rivals = by_end.setdefault(edge.end, [])
            if rivals:
                if len(rivals) >= BEAM_WIDTH * self._keep or edge.cost > rivals[0].cost + BEAM_COST:
                    continue
                if sum(_alike(edge.fstructure, rival.fstructure) for rival in rivals) >= self._keep:
                    continue
            rivals.append(edge)
            kept.append(edge)
        return kept

    def _apply(self, rule: Rule, start: int, gap: str) -> list[Edge]:
        states = [Partial(start, rule.cost, gap, {}, (), NO_HEAD, ())]
        for daughter in rule.daughters:
            advanced = self._advance(states, daughter)
            if daughter.repeat == "*":
                while advanced:
                    states = self._prune(states + advanced)
                    fresh = {id(state) for state in advanced}
                    advanced = self._advance([s for s in states if id(s) in fresh], daughter)
            else:
                states = self._prune(states + advanced if daughter.repeat else advanced)
            if not states:
                return []
        edges = []
        for state in states:
            if state.gap:
                continue
            begin = self._offset(start)
            end = self._tokens[state.at - 1].end if state.at > start else begin
            built = FStructure(state.features, state.functions, begin, end, state.head)
            if len(state.children) == 1 and state.children[0].fstructure.features is state.features:
                only = state.children[0].fstructure
                built = only if only.functions is state.functions else built
            cost: float | None = state.cost
            for name in rule.checks:
                extra = RULE_CHECKS[name](built, self._lexicon)
                cost = None if cost is None or extra is None else cost + extra
            if cost is not None:
                edges.append(Edge(state.at, cost, built, rule.mother, state.children))
        return edges

    def _prune(self, states: list[Partial]) -> list[Partial]:
        if len(states) < 3:
            return states
        states.sort(key=lambda state: state.cost)
        kept = []
        seen: dict[tuple[int, str], list[Partial]] = {}
        for state in states:
            rivals = seen.setdefault((state.at, state.gap), [])
            if rivals:
                if len(rivals) >= 2 * BEAM_WIDTH or state.cost > rivals[0].cost + BEAM_COST:
                    continue
                if sum(_alike(state, rival) for rival in rivals) >= self._keep:
                    continue
            rivals.append(state)
            kept.append(state)
        return kept

    def _advance(self, states: list[Partial], daughter: Daughter) -> list[Partial]:
        found = []
        for state in states:
            at = state.at
            if daughter.words:
                if at == len(self._tokens) or self._tokens[at].key not in daughter.words:
                    continue
                span = (self._tokens[at].start, self._tokens[at].end)
                options = [([Edge(at + 1, 0, FStructure({}, (), *span, span), "", ())], state.gap)]
            else:
                options = [(self._edges(daughter.category, at, daughter.gap), state.gap)]
                if state.gap and daughter.passes_gap:
                    options.append((self._edges(daughter.category, at, state.gap), ""))
            for edges, gap in options:
                self.steps += len(edges)
                for edge in edges:
                    joined = self._join(state, daughter, edge, gap)
                    if joined is not None:
                        found.append(joined)
                        if edge.end > self.furthest:
                            self.furthest = edge.end
        if self.steps > self._budget:
            raise BudgetSpent
        return found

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
    return any(name == other for name, _ in theirs if name not in SET_FUNCTIONS for other, _ in ours)


def _alike(one: FStructure | Partial, other: FStructure | Partial) -> bool:
    """Whether nothing higher in the tree could prefer the dearer of the two."""
    return (
        one.head == other.head
        and one.features == other.features
        and _outline(one.functions) == _outline(other.functions)
    )


def _outline(functions: tuple[Function, ...]) -> list[tuple[str, object]]:
    return [
        (name, (value.head, value["NUM"], value["VFORM"]))
        for name, value in functions
        if name not in ("ADJUNCT", "MOD")
    ]


def c_structure(edge: Edge, text: str, offset: int = 0) -> Tree:
    """The tree of a parse, over the text that begins at `offset`. Unary chains are folded."""
    while len(edge.children) == 1 and edge.children[0].children:
        edge = edge.children[0]._replace(label=edge.label)
    if not edge.children:
        return Tree(edge.label, (), text[edge.fstructure.start - offset : edge.fstructure.end - offset])
    return Tree(edge.label, tuple(c_structure(child, text, offset) for child in edge.children))
