"""The deep parser: top-down LFG parsing with lookahead and a well-formed substring table.

Each category is parsed once at each position. The table keeps, for every end position, only the
cheapest few constituents that the rest of the sentence could tell apart, so the work is
polynomial. All alternatives stay in the table, which is how a garden path is recovered from.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from operator import attrgetter, or_

from understanding.fstructure import FStructure, Function, Tree, silent
from understanding.lexicon.lattice import Lattice
from understanding.lexicon.lexicon import Lexicon
from understanding.lfg.checks import RULE_CHECKS
from understanding.lfg.grammar import Rule, grammar_of
from understanding.lfg.lookahead import SOMETHING, Place, lookahead_of
from understanding.lfg.schemata import NO_HEAD, solve
from understanding.lfg.solvers import RULE_SOLVERS
from understanding.tokenization.tokens import Token

LONGEST_DEEP = 60
STEP_BUDGET = 40_000
BEAM_WIDTH = 5
BEAM_COST = 5.0
# After this many steps a string is very ambiguous, and only the best of each span is kept.
NARROW_AFTER = 8_000
# After this many, a repeated daughter is found just once, so phrases attach to the nearest head.
CLOSE_LATE_AFTER = 12_000
# A stranded preposition usually ends its sentence.
INNER_GAP = 0.9
# A constituent that costs more than this for its length is not kept.
SPAN_COST, SPAN_COST_PER_TOKEN = 6.0, 0.7
# What a check may yet take off the cost of a rule that is under way.
LATER_CREDIT = 1.5
UNLINKED, RELATIVES = ("TERM", "VERB"), ("MOD", "EXTRAPOSED")
NO_FEATURES: Mapping[str, str] = {}
_cost = attrgetter("cost")


class BudgetSpent(Exception):
    """The parser took more steps than it may."""


@dataclass(slots=True, eq=False)
class Edge:
    """A constituent in the substring table, or a rule matched up to some daughter.

    `gap` is a gap that its later daughters have still to hold.
    """

    end: int
    cost: float
    fstructure: FStructure
    label: str
    children: tuple[Edge, ...]
    gap: str = ""


@dataclass(frozen=True, slots=True)
class DeepParse:
    fstructure: FStructure
    cost: float
    edge: Edge


class DeepParser:
    """Parses one string of tokens. `keep` is how many like constituents the table holds, and
    nothing that costs more than `ceiling` is built. `attaching` gives a further cost for each
    function of a head. `bounds` has, for each position, how early a constituent that ends there
    may begin, and how late one that begins there may end."""

    def __init__(
        self,
        tokens: Sequence[Token],
        entries: Lattice,
        lexicon: Lexicon,
        keep: int = 1,
        budget: int = STEP_BUDGET,
        ceiling: float = math.inf,
        attaching: Callable[[FStructure, str, FStructure], float] | None = None,
        bounds: Sequence[tuple[int, int]] = (),
    ) -> None:
        self.steps = 0
        self.furthest = 0
        self._attaching = attaching
        self._tokens, self._entries, self._lexicon = tokens, entries, lexicon
        self._keep, self._budget, self._ceiling = keep, budget, ceiling
        self._grammar, self._lookahead = (
            grammar_of(lexicon.language),
            lookahead_of(lexicon.language),
        )
        # Phrases of unknown case and function wait for their verb, and so need more room.
        self._width = BEAM_WIDTH * (1 + lexicon.language.has("case"))
        self._table: dict[tuple[str, int, str], list[Edge]] = {}
        self._here = [
            self._lookahead.mask([token.key, *(entry.category for entry in row)]) | SOMETHING
            for token, row in zip(tokens, entries, strict=True)
        ] + [self._lookahead.mask(["END"]) | SOMETHING]
        self._starts = [*(token.start for token in tokens), tokens[-1].end]
        self._begun = [FStructure(NO_FEATURES, (), at, at, NO_HEAD) for at in self._starts]
        self._bounds = bounds or [(0, len(tokens))] * len(self._here)
        needs = self._lookahead.needs
        met = [*map(needs.met_by, (token.key for token in tokens), entries), needs.met_by("END")]
        self._missing = [
            ~reduce(or_, met[at : latest + 1]) for at, (_, latest) in enumerate(self._bounds)
        ]

    def parse(self, category: str) -> list[DeepParse]:
        """The readings of the whole string, cheapest first. Raises `BudgetSpent`."""
        try:
            edges = self._edges(category, 0, "")
        except RecursionError as error:
            raise BudgetSpent from error
        whole = [edge for edge in edges if edge.end == len(self._tokens)]
        return [DeepParse(e.fstructure, e.cost, e) for e in sorted(whole, key=lambda e: e.cost)]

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
                empty = silent(self._starts[at], CAT="gap", GAP=gap)
                found.append(Edge(at, INNER_GAP * inner, empty, "gap", ()))
            self._table[key] = found
        return found

    def _words(self, category: str, at: int) -> list[Edge]:
        if at == len(self._tokens):
            return [Edge(at, 0, silent(self._starts[at]), "", ())] if category == "END" else []
        found = []
        for entry in self._entries[at]:
            if entry.category == category:
                span = (self._tokens[at].start, self._tokens[at + entry.length - 1].end)
                word = FStructure(entry.features, (), *span, span)
                found.append(Edge(at + entry.length, entry.cost, word, category, ()))
        return found

    def _phrases(self, category: str, at: int, gap: str) -> list[Edge]:
        found: list[Edge] = []
        missing, copied = self._missing[at], 0
        for rule, needs in self._lookahead.rules(category, bool(gap), self._here[at]):
            if needs & missing:
                continue
            if rule.renames:
                edges = self._edges(rule.renames, at, gap)
                found += [Edge(e.end, e.cost, e.fstructure, category, (e,)) for e in edges]
                self.steps += (copied := len(edges))
            else:
                found += self._apply(rule, at, gap)
        pruned = len(found) < 2 or (len(found) == copied and self.steps < NARROW_AFTER)
        return found if pruned else self._best(found, self._width * self._keep)

    def _best(self, edges: list[Edge], width: int) -> list[Edge]:
        """For each end, the cheapest few that the rest of the sentence could tell apart."""
        edges.sort(key=_cost)
        width = width if self.steps < NARROW_AFTER else 1
        beams: dict[object, list[Edge]] = {}
        kept = []
        for edge in edges:
            beam = beams.setdefault((edge.end, edge.gap) if edge.gap else edge.end, [])
            if not beam or (
                len(beam) < width
                and edge.cost <= beam[0].cost + BEAM_COST
                and _likes(edge.fstructure, beam) < self._keep
            ):
                beam.append(edge)
                kept.append(edge)
        return kept

    def _apply(self, rule: Rule, at: int, gap: str) -> list[Edge]:
        states = [Edge(at, rule.cost, self._begun[at], rule.mother, (), gap)]
        latest = self._bounds[at][1]
        for place in self._lookahead.places[rule]:
            advanced = self._advance(states, place, latest)
            repeat = place.daughter.repeat
            if not advanced and not repeat:
                return advanced
            while advanced:
                states = states + advanced if repeat else advanced
                states = self._best(states, 2 * self._width) if len(states) > 3 else states
                if repeat != "*" or self.steps > CLOSE_LATE_AFTER:
                    break
                advanced = self._advance([s for s in states if s in advanced], place, latest)
        return [state for state in states if not state.gap and self._passes(rule, state, at)]

    def _passes(self, rule: Rule, edge: Edge, start: int) -> bool:
        """Run a finished rule's checks, and add what they cost."""
        if start < self._bounds[edge.end][0]:
            return False
        for name in rule.checks:
            if name in RULE_SOLVERS:
                edge.fstructure, extra = RULE_SOLVERS[name](edge.fstructure, self._lexicon)
            else:
                extra = RULE_CHECKS[name](edge.fstructure, self._lexicon)
            if extra is None:
                return False
            edge.cost += extra
        limit = SPAN_COST + SPAN_COST_PER_TOKEN * (edge.end - start)
        return edge.cost <= limit and edge.cost <= self._ceiling

    def _advance(self, states: list[Edge], place: Place, latest: int) -> list[Edge]:
        """Each state, extended by each way to find the daughter."""
        found: list[Edge] = []
        daughter = place.daughter
        for state in states:
            at = state.end
            here = self._here[at]
            if here & place.first:
                edges = (
                    self._literal(at)
                    if daughter.words
                    else self._edges(daughter.category, at, daughter.gap)
                )
                if edges:
                    self._extend(state, place, edges, state.gap, latest, found)
            if state.gap and daughter.passes_gap and here & place.first_with_gap:
                edges = self._edges(daughter.category, at, state.gap)
                self._extend(state, place, edges, "", latest, found)
        if self.steps > self._budget:
            raise BudgetSpent
        return found

    def _extend(
        self, state: Edge, place: Place, edges: list[Edge], gap: str, latest: int, found: list[Edge]
    ) -> None:
        self.steps += len(edges)
        room = self._ceiling + LATER_CREDIT - state.cost
        follow = place.follow_with_gap if gap else place.follow
        for edge in edges:
            end = edge.end
            if end > self.furthest:
                self.furthest = end
            if end > latest or not self._here[end] & follow or edge.cost > room:
                continue
            solved = solve(place.daughter, state.fstructure, edge.fstructure, self._lexicon)
            if solved is not None:
                cost = state.cost + edge.cost + solved[1]
                if self._attaching and solved[0].functions and solved[0].head is not NO_HEAD:
                    for name, value in _attached(state.fstructure, edge.fstructure, solved[0]):
                        cost += self._attaching(solved[0], name, value)
                found.append(Edge(end, cost, solved[0], state.label, (*state.children, edge), gap))

    def _literal(self, at: int) -> list[Edge]:
        span = (self._tokens[at].start, self._tokens[at].end)
        return [Edge(at + 1, 0, FStructure(NO_FEATURES, (), *span, span), "", ())]


def _attached(before: FStructure, daughter: FStructure, after: FStructure) -> tuple[Function, ...]:
    """The functions that have just met their head."""
    if before.head is not NO_HEAD:
        return after.functions[len(before.functions) :]
    return before.functions if after.head is daughter.head else after.functions


def _likes(part: FStructure, edges: list[Edge]) -> int:
    """How many of the edges nothing higher in the tree can tell from a constituent."""
    count = 0
    for edge in edges:
        other = edge.fstructure
        if part.head == other.head and part.features == other.features:
            count += _arguments(part) == _arguments(other)
    return count


def _arguments(part: FStructure) -> list[object]:
    """What a later rule may look at. All of a clause matters while it has still to be linked."""
    found: list[object] = []
    for name, value in part.functions:
        if name in UNLINKED:
            found.append((name, value.head, value.features))
        elif name in RELATIVES and value.first().get("VERB"):
            found.append(value)
        elif name not in ("ADJUNCT", "MOD"):
            found.append((name, value.head, value.cat))
    return found


def c_structure(edge: Edge, text: str, offset: int = 0) -> Tree:
    """The tree of a parse, over the text that begins at `offset`. Unary chains are folded."""
    while len(edge.children) == 1 and edge.children[0].children:
        edge = replace(edge.children[0], label=edge.label)
    if not edge.children:
        return Tree(
            edge.label, (), text[edge.fstructure.start - offset : edge.fstructure.end - offset]
        )
    return Tree(edge.label, tuple(c_structure(child, text, offset) for child in edge.children))
