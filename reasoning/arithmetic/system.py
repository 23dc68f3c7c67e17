"""The amounts of a story as symbols, the equations between them, and their exact solution."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import sympy

from discourse.drs import Condition, Modal, walk
from discourse.questions import Query
from reasoning.arithmetic.amounts import Kinds, Tallier, Tally
from reasoning.logic.aktionsart import possesses
from reasoning.logic.supports import Support, step
from reasoning.world import World
from understanding.concepts import BE

Expression = Any
MOST_UNKNOWNS = 14
PENDING = frozenset({"will", "would", "may", "can", "should"})


class Ledger:
    """The tallies of the sentences that bear on a question, and the equations between them."""

    def __init__(
        self, world: World, query: Query, conditions: Sequence[Condition], loose: bool
    ) -> None:
        self.world, self.query, self.loose = world, query, loose
        self.kinds = Kinds(world.concepts)
        self.tallier = Tallier(
            world.language, query.cast, [*conditions, *query.supposed.conditions]
        )
        # What will or may happen has not changed anything yet.
        ahead = query.tense == "fut" or any(
            isinstance(c, Modal) for c in walk(query.box.conditions)
        )
        self.tallies = [t for t in self.tallier.tallies() if ahead or not self._is_pending(t)]
        self._symbols: dict[int, Expression] = {}
        self._sources: dict[Expression, Tally] = {}
        self._equations: list[Expression] = []
        self._known: dict[Expression, Expression] = {}

    def _is_pending(self, tally: Tally) -> bool:
        record = self.world.knowledge.records.get(tally.event.ref)
        changes = not (tally.is_state or tally.per or tally.is_wanted)
        stock = any(
            possesses(self.world.language, event.mark("CLASS")) or event.word == BE
            for event in self.query.events
        )
        return changes and stock and record is not None and bool(PENDING & set(record.mode.split()))

    def symbol(self, tally: Tally) -> Expression:
        """Every tally has a symbol, so that the working can name what each number is."""
        if id(tally) not in self._symbols:
            self._symbols[id(tally)] = symbol = sympy.Symbol(f"n{len(self._symbols)}")
            self._sources[symbol] = tally
            if tally.value is not None and not tally.compare:
                self._known[symbol] = sympy.Rational(tally.value.numerator, tally.value.denominator)
        return self._symbols[id(tally)]

    def sum(self, tallies: Sequence[Tally]) -> Expression:
        return sympy.Add(*map(self.symbol, tallies))

    def equate(self, one: Expression, other: Expression) -> None:
        if (
            one != other
            and one - other not in self._equations
            and other - one not in self._equations
        ):
            self._equations.append(one - other)

    # ---- Finding tallies

    def people(self, ref: str) -> set[str]:
        entity = self.query.cast.get(ref)
        if (
            entity is None
            or not entity.features & {"animate", "group"}
            or not (entity.name or entity.nouns or entity.members)
        ):
            return set()
        return {self.query.cast.current(member) for member in entity.members} or {entity.ref}

    def is_theirs(self, subject: str, tally: Tally) -> bool:
        ours, theirs = self.people(subject), self.people(tally.subject)
        told = {person for other in self.tallies for person in self.people(other.subject)}
        return (
            not ours
            or not theirs
            or theirs <= ours
            or (not ours & told and len(told) == 1 and self.loose)
        )

    def same_act(self, asked: Tally, tally: Tally) -> bool:
        one, other = asked.event, tally.event
        if asked.is_state or tally.is_state:
            return asked.is_state and tally.is_state
        if one.word == other.word:
            return asked.effect == tally.effect
        entails = self.world.concepts.entails
        return entails(
            "verb", other.word, one.word, other.mark("CLASS")
        ) is not None and asked.effect in (None, tally.effect)

    def of_kind(self, asked: Tally) -> list[Tally]:
        found = [
            t
            for t in self.tallies
            if t is not asked
            and (t.per is None) == (asked.per is None)
            and self.kinds.covers(asked.kind, t.kind)
        ]
        named = [t for t in found if set(asked.kind.nouns) <= {*t.kind.nouns, *t.kind.modifiers}]
        if found or not self.loose:
            return named or found
        plain = [
            t for t in self.tallies if t is not asked and t.per is None and t.value is not None
        ]
        return [t for t in plain if self.kinds.covers(t.kind, asked.kind)] or [
            t for t in plain if asked.per is None
        ]

    def in_setting(self, asked: Tally, tallies: list[Tally]) -> list[Tally]:
        """Those with the question's times, places and purposes, as far as any has them."""
        telling = {
            label
            for label in asked.setting
            if 0 < sum(label in t.setting for t in tallies) < len(tallies)
        }
        fits = [len(t.setting & telling) for t in tallies]
        joined = any(
            self.query.cast[k.filler].members
            for k in asked.event.links
            if self.query.cast.get(k.filler) and k.role not in ("agent", "owner")
        )
        return [
            t for t, fit in zip(tallies, fits, strict=True) if fit == max(fits) or (joined and fit)
        ]

    # ---- Solving

    def connected(self, expression: Expression) -> list[Expression]:
        """The equations that bear on the unknowns of an expression."""
        unknowns, used = expression.free_symbols - set(self._known), list[Expression]()
        for _ in self._equations:
            for equation in (
                e for e in self._equations if e not in used and e.free_symbols & unknowns
            ):
                used.append(equation)
                unknowns |= equation.free_symbols - set(self._known)
        return used

    def value(self, expression: Expression) -> Fraction | None:
        equations = [equation.xreplace(self._known) for equation in self.connected(expression)]
        unknowns = sorted({s for equation in equations for s in equation.free_symbols}, key=str)
        if len(unknowns) > MOST_UNKNOWNS:
            return None
        solutions = list(sympy.linsolve(equations, unknowns)) if unknowns else [()]
        if not solutions:
            return None
        result = sympy.expand(
            expression.xreplace(self._known).xreplace(
                dict(zip(unknowns, solutions[0], strict=True))
            )
        )
        if not result.is_Rational or (result < 0 and not self.loose):
            return None
        return abs(Fraction(int(result.p), int(result.q)))

    def told(self, symbol: Expression) -> tuple[Expression | None, tuple[Support, ...]]:
        """The value that the story gives a symbol, if any, and the supports of its event."""
        record = self.world.knowledge.records.get(self._sources[symbol].event.ref)
        return self._known.get(symbol), record.supports if record else ()

    def leaves_aside(self, expression: Expression) -> bool:
        """Whether an answer only repeats one amount, though the story has others of its kind."""
        tally = self._sources.get(expression)
        others = [t for t in self.tallies if tally and t is not tally and t.value is not None]
        return (
            tally is not None
            and expression in self._known
            and any(self.kinds.overlap(t.kind, tally.kind) or t.per for t in others)
        )

    def account(
        self, expression: Expression, value: Fraction
    ) -> tuple[tuple[Support, ...], tuple[Support, ...]]:
        """The steps of the working, and the sentences that it uses."""
        equations = self.connected(expression)
        symbols = sorted(
            set(expression.free_symbols).union(*(e.free_symbols for e in equations)),
            key=lambda s: int(str(s)[1:]),
        )
        names = {
            symbol: sympy.Symbol(chr(ord("a") + at % 26) * (1 + at // 26))
            for at, symbol in enumerate(symbols)
        }
        lines, supports, language = [], list[Support](), self.world.language
        for symbol in symbols:
            tally = self._sources[symbol]
            known = f"{names[symbol]} = {self._known[symbol]}" if symbol in self._known else ""
            counted = (known or str(names[symbol]), tally.kind.shown(language), tally.event.word)
            name = ("rate" if tally.per else "amount") + "-of" * bool(tally.subject)
            lines.append(
                step(name, *counted, tally.subject, (tally.per or tally.kind).shown(language))
            )
            supports += self.told(symbol)[1]
        lines += [step("equation", str(equation.xreplace(names))) for equation in equations]
        return (*lines, step("solution", str(expression.xreplace(names)), str(value))), tuple(
            supports
        )
