"""Sums: what "how many" or "how much" asks for, as an expression over the story's amounts.

A stock at one time is the stock before it with the gains and losses between. A comparison ties two
amounts, a total is the sum of its parts, and a rate times a count is a total. An answer is given
only if these equations fix one value that is not negative.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import sympy

from discourse.drs import Condition
from discourse.questions import Query
from reasoning.arithmetic.amounts import Kind, Tallier, Tally, kind_of, money
from reasoning.arithmetic.confirmation import confirm
from reasoning.arithmetic.equations import Equations
from reasoning.arithmetic.state_change import Stocks
from reasoning.arithmetic.system import Expression, Ledger
from reasoning.arithmetic.units import convert
from reasoning.logic.supports import default
from reasoning.logic.verdicts import UNKNOWN, Status, Value, Verdict, established
from reasoning.theories.amounts import numeral
from reasoning.world import World


class Amounts:
    """Expresses an amount that is asked for as a stock, a sum of events or a product of rates."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger, self._stocks = ledger, Stocks(ledger)

    def amount(self, asked: Tally) -> Expression | None:
        rated = self._by_rate(asked)
        plain = (
            self._stocks.held(asked) if asked.is_state and asked.per is None else self._done(asked)
        )
        if rated is not None and (
            plain is None or self._ledger.value(plain) is None or self._rate_suits(asked)
        ):
            return rated
        return plain

    def _rate_suits(self, asked: Tally) -> bool:
        """Whether nothing but a rate tells of what is asked."""
        told = [t for t in self._ledger.of_kind(asked) if t.value is not None]
        return not told or (
            asked.per is None
            and all(t.is_state != asked.is_state for t in told)
            and any(
                t.per and self._ledger.kinds.covers(asked.kind, t.kind)
                for t in self._ledger.tallies
            )
        )

    def _done(self, asked: Tally) -> Expression | None:
        """The sum of the events that the question describes; failing any, the change in a stock."""
        mine = [t for t in self._ledger.of_kind(asked) if self._ledger.is_theirs(asked.subject, t)]
        done = self._ledger.in_setting(asked, [t for t in mine if self._ledger.same_act(asked, t)])
        done = [
            t
            for t in done
            if t.value is not None or len(done) == 1 or t.event.mark("TENSE") == "past"
        ]
        parts = [t for t in done if not t.is_total]
        if done and asked.per is None and self._covers_setting(asked, done):
            return self._ledger.sum(
                parts
                if parts and (asked.setting & parts[0].setting or len(parts) == len(done))
                else [t for t in done if t.is_total]
            )
        if done and asked.per is not None:
            return self._ledger.sum(done)
        states = sorted((t for t in mine if t.is_state), key=self._stocks.when)
        if (
            len(states) == 2
            and states[0].kind == states[1].kind
            and states[0].subject == states[1].subject
        ):
            changes = [c for c in self._stocks.stock(states[0])[1] if c.value is not None]
            net = self._stocks.changed(states[0].subject, changes)
            return (
                None
                if net is None
                else sympy.Abs(
                    self._ledger.symbol(states[1]) - self._ledger.symbol(states[0]) - net
                )
            )
        if self._ledger.loose and (
            others := self._ledger.in_setting(
                asked, [t for t in mine if t.value is not None and not t.is_state] or mine
            )
        ):
            return self._ledger.sum(others)
        return None

    def _covers_setting(self, asked: Tally, done: Sequence[Tally]) -> bool:
        """No time, place or purpose that the question names is one that only other amounts have."""
        elsewhere = {
            label
            for t in self._ledger.tallies
            if t not in done and self._ledger.kinds.overlap(t.kind, asked.kind)
            for label in t.setting
        }
        unmet = asked.setting - {label for t in done for label in t.setting}
        return self._ledger.loose or not (unmet & elsewhere or any("=" in label for label in unmet))

    def _count(self, kind: Kind, asked: Tally, besides: Tally) -> Expression | None:
        """How many there are of a kind, for use with a rate: as the question says, or the story."""
        found = [
            t
            for t in self._ledger.tallies
            if t is not besides
            and t.value is not None
            and not t.compare
            and self._ledger.kinds.overlap(kind, t.kind)
            and t.kind.nouns
        ]
        direct = [t for t in found if t.per is None]
        headed = [t for t in direct if t.kind.nouns[:1] == kind.nouns[:1]] or direct
        own = [
            t
            for t in headed
            if t.event.origin.sentence not in self._ledger.world.knowledge.by_sentence
        ]
        chosen = self._ledger.in_setting(asked, own or headed)
        if len(chosen) > 1 and any(t.effect for t in chosen):
            return self._stocks.stock_then(replace(chosen[0], order="", event=chosen[-1].event))
        if chosen:
            return (
                self._ledger.sum(chosen)
                if len({t.kind for t in chosen}) > 1 or len(chosen) == 1
                else None
            )
        inner = next(
            (t for t in found if t.per is not None and t.per != kind and t.per != besides.kind),
            None,
        )
        outer = (
            self._count(inner.per, asked, inner)
            if inner and inner.per and inner.per != asked.per and besides in self._ledger.tallies
            else None
        )
        return (
            None
            if inner is None
            else self._ledger.symbol(inner) * (outer if outer is not None else 1)
            if outer is not None or inner.per == asked.per
            else None
        )

    def _by_rate(self, asked: Tally) -> Expression | None:
        rates = [t for t in self._ledger.tallies if t.per is not None and t.value is not None]
        giving = self._ledger.in_setting(
            asked,
            [
                t
                for t in rates
                if self._ledger.kinds.covers(asked.kind, t.kind)
                or (self._ledger.loose and self._ledger.kinds.overlap(asked.kind, t.kind))
            ],
        )
        if asked.per is not None and any(
            t.per and self._ledger.kinds.overlap(asked.per, t.per) for t in giving
        ):
            return None
        named = [t for t in giving if t.per and {*t.per.nouns, *t.per.modifiers} <= asked.setting]
        giving = named or giving
        products = [(self._ledger.symbol(t), self._count(t.per, asked, t)) for t in giving if t.per]
        products = [(rate, count) for rate, count in products if count is not None]
        if products:
            return sympy.Add(*(rate * count for rate, count in products))
        if asked.per is not None and not (giving and self._count(asked.per, asked, asked) is None):
            total, count = (
                self._count(asked.kind, asked, asked),
                self._count(asked.per, asked, asked),
            )
            return None if total is None or count is None or total == count else total / count
        dividing = [
            t
            for t in rates
            if t.per and (self._ledger.kinds.overlap(asked.kind, t.per) or self._ledger.loose)
        ]
        totals = [self._count(t.kind, asked, t) for t in dividing]
        if dividing and totals[0] is not None and len(set(totals)) == 1:
            return totals[0] / self._ledger.sum(dividing)
        whole = (
            self._count(Kind(dividing[0].kind.nouns), asked, dividing[0])
            if len(dividing) > 1
            else None
        )
        return None if whole is None else whole / self._ledger.sum(dividing)

    def still_needed(self, asked: Tally) -> Expression | None:
        """What is wanted, less what is done or had so far."""
        told = [t for t in self._ledger.of_kind(asked) if t.value is not None]
        wanted = [t for t in told if t.is_wanted]
        so_far = [t for t in told if not t.is_wanted]
        if len(wanted) == 1 and so_far:
            return self._ledger.symbol(wanted[0]) - self._ledger.sum(so_far)
        if self._ledger.loose and len(told) > 1:
            largest = max(told, key=lambda t: t.value or 0)
            return self._ledger.symbol(largest) - self._ledger.sum(
                [t for t in told if t is not largest]
            )
        return None


def _asked(ledger: Ledger, query: Query) -> tuple[list[Tally], Tallier]:
    counted = [focus.ref for focus in query.foci if focus.kind == "count"]
    tallier = Tallier(ledger.world.language, query.cast, query.box.conditions, counted)
    tallies = tallier.tallies()
    asked = [tally for tally in tallies if tally.ref in counted]
    ledger.tallies += [tally for tally in tallies if tally.value is not None and tally not in asked]
    each = next((query.cast[f.ref] for f in query.foci if f.kind == "pair"), None)
    for tally in asked:
        tally.per = tally.per or (kind_of(ledger.world.language, each) if each else None)
        tally.subject = "" if each and tally.subject == each.ref else tally.subject
        told = [t.kind for t in ledger.tallies if t.value is not None]
        if not tally.kind.nouns and told:
            cash = money(ledger.world.language)
            tally.kind = cash if cash in told else replace(told[-1], modifiers=frozenset())
    return asked, tallier


def _expression(ledger: Ledger, asked: list[Tally], tallier: Tallier) -> Expression | None:
    equations, amounts = Equations(ledger), Amounts(ledger)
    equations.relate()
    if not asked:
        return None
    first = asked[0]
    if first.compare and not first.than:
        return (
            amounts.still_needed(first)
            if first.is_wanted or first.event.mark("TENSE") != "past"
            else amounts.amount(replace(first, compare=""))
        )
    if not first.compare:
        parts = [amounts.amount(tally) for tally in asked]
        return None if any(part is None for part in parts) else sympy.Add(*parts)
    left, right = (
        amounts.amount(first),
        amounts.amount(equations.standard(first, tallier, ledger.query.events)),
    )
    if left is None or right is None or left == right:
        return None
    return left - right if first.compare == "more" else right - left


def calculate(
    world: World, query: Query, conditions: Sequence[Condition], loose: bool = False
) -> Verdict:
    """How many or how much. If `loose`, kinds and verbs need not match, and it is a guess."""
    ledger = Ledger(world, query, conditions, loose)
    asked, tallier = _asked(ledger, query)
    conversions = convert(world.language, ledger.tallies, asked[0]) if asked else []
    expression = _expression(ledger, asked, tallier)
    value = None if expression is None else ledger.value(expression)
    if expression is None or value is None:
        return UNKNOWN
    working, supports = ledger.account(expression, value)
    supports = (*supports, *conversions)
    values = (Value(text=numeral(value)),)
    if not loose and (ledger.leaves_aside(expression) or value.denominator > 10):
        return UNKNOWN
    if loose:
        doubt = default("amounts-meant")
        return Verdict(Status.GUESSED, values=values, supports=(*supports, doubt), working=working)
    shown = confirm(ledger, expression, value, conversions)
    return replace(established(shown, values=values), working=working) if shown else UNKNOWN
