"""What someone has at one time: the stock before it, with the gains and losses between."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import sympy

from discourse import drs
from reasoning.arithmetic.amounts import Tally
from reasoning.arithmetic.system import Expression, Ledger

EARLY = ("first", "earlier")


class Stocks:
    """Orders the states and changes of a ledger, holder by holder and kind by kind."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger

    def _effect(self, holder: str, change: Tally) -> int | None:
        """What a change does to a holder's stock: 1, -1, 0, or None if the verb does not say."""
        ours = self._ledger.people(holder)
        if (
            ours
            and ours & self._ledger.people(change.other)
            and not ours & self._ledger.people(change.subject)
        ):
            return -change.effect if change.effect else None
        if not ours and change.event.mark("CLASS") in ("acquiring", "consuming") and change.subject:
            return -1
        if not ours and change.event.mark("CLASS") == "putting":
            return 1
        return change.effect if self._ledger.is_theirs(holder, change) else 0

    def stock(self, asked: Tally) -> tuple[list[Tally], list[Tally]]:
        """The told states of one holder's stock of one kind, and the changes to it."""
        stocked = {word for t in self._ledger.tallies if t.is_state for word in t.kind.modifiers}
        related = [
            t
            for t in self._ledger.tallies
            if t.per is None
            and not t.is_wanted
            and self._ledger.kinds.overlap(
                asked.kind, replace(t.kind, modifiers=t.kind.modifiers & stocked)
            )
        ]
        related = [
            t for t in related if {*t.kind.nouns, *t.kind.modifiers} & set(asked.kind.nouns)
        ] or related
        states = [t for t in related if t.is_state]
        holders = {frozenset(self._ledger.people(t.subject)) for t in (*states, asked)} - {
            frozenset()
        }
        states = [
            t
            for t in states
            if len(holders) < 2
            or self._ledger.people(t.subject) == self._ledger.people(asked.subject)
        ]
        states = [
            t
            for t in states
            if self._ledger.kinds.covers(asked.kind, t.kind) or not t.kind.modifiers
        ]
        alone = len({t.kind for t in states}) == len({t.event.origin.sentence for t in states})
        exact = states if alone else [t for t in states if t.kind == asked.kind] or states
        changes = [t for t in related if not t.is_state and self._effect(asked.subject, t) != 0]
        counted = [
            t
            for t in changes
            if t.value is not None or (t.event.mark("TENSE") == "past" and not t.event.mark("PROG"))
        ]
        return sorted(self._in_place(asked, exact), key=self.when), counted

    def _in_place(self, asked: Tally, states: list[Tally]) -> list[Tally]:
        together = [t for t in states if t.event.origin.sentence == states[0].event.origin.sentence]
        return (
            self._ledger.in_setting(asked, states)
            if len(together) > 1
            or (
                self._ledger.people(asked.subject) == set()
                and len({t.setting for t in states if t.setting}) > 1
            )
            else states
        )

    def when(self, tally: Tally) -> float:
        at = (
            self._ledger.tallies.index(tally)
            if tally in self._ledger.tallies
            else len(self._ledger.tallies)
        )
        return (
            at
            - 1000 * (tally.order in EARLY)
            + 1000 * (tally.order in ("now", "still", "last") and tally.is_state)
        )

    def changed(self, holder: str, changes: Sequence[Tally]) -> Expression | None:
        effects = [self._effect(holder, change) for change in changes]
        if any(effect is None for effect in effects) and not self._ledger.loose:
            return None
        return sympy.Add(
            *(
                (effect or -1) * self._ledger.symbol(c)
                for effect, c in zip(effects, changes, strict=True)
            )
        )

    def carry_forward(self, state: Tally) -> None:
        states, changes = self.stock(state)
        if state not in states:
            return
        before = states[: states.index(state)]
        since = self.when(before[-1]) if before else float("-inf")
        between = [c for c in changes if since < self.when(c) < self.when(state)]
        unknown = [t for t in (*before[-1:], *between, state) if t.value is None]
        net = self.changed(state.subject, between) if between and unknown else None
        if net is not None and (
            before or (self._effect(state.subject, between[0]) == 1 and len(between) > 1)
        ):
            self._ledger.equate(self._ledger.symbol(state), self._ledger.sum(before[-1:]) + net)

    def held(self, asked: Tally) -> Expression | None:
        """A stock: each holder's, of each kind that the question covers."""
        told = [
            t
            for t in self._ledger.of_kind(asked)
            if self._ledger.is_theirs(asked.subject, t)
            or self._ledger.people(asked.subject) & self._ledger.people(t.other)
        ]
        states = self._in_place(asked, [t for t in told if t.is_state and not t.is_wanted])
        stocks = list(
            {
                (frozenset(self._ledger.people(t.subject)), t.kind): t for t in reversed(states)
            }.values()
        )
        if (
            len({t.event.origin.sentence for t in stocks}) == len(stocks) > 1
            and len({t.subject for t in stocks if self._ledger.people(t.subject)}) < 2
        ):
            stocks = (
                stocks[-1:]
                if all(self._ledger.kinds.overlap(t.kind, stocks[-1].kind) for t in stocks)
                else stocks
            )
        wholes = [
            t
            for t in stocks
            if t.kind == asked.kind
            and self._ledger.people(t.subject) == self._ledger.people(asked.subject)
        ]
        parts = [
            self.stock_then(replace(asked, subject=t.subject, kind=t.kind))
            for t in wholes or stocks
        ]
        if not stocks and told:
            parts = [self.stock_then(asked)]
        return None if not parts or any(part is None for part in parts) else sympy.Add(*parts)

    def _is_before(self, asked: Tally) -> bool:
        relations = (
            c for c in drs.walk(self._ledger.query.box.conditions) if isinstance(c, drs.Relation)
        )
        return bool(asked.event.link("time.before")) or any(
            r.name == "time.before" for r in relations
        )

    def stock_then(self, asked: Tally) -> Expression | None:
        states, changes = self.stock(asked)
        together = [
            t
            for t in states
            if t.event.origin.sentence == states[0].event.origin.sentence
            and t.order == states[0].order
        ]
        if len(together) == len(states) > 1 and not changes:
            return self._ledger.sum(states)
        if asked.order in EARLY or self._is_before(asked):
            if states and (not changes or self.when(states[0]) < self.when(changes[0])):
                return self._ledger.symbol(states[0])
            net = (
                self.changed(
                    asked.subject, [c for c in changes if self.when(c) < self.when(states[0])]
                )
                if states
                else None
            )
            return None if net is None else self._ledger.symbol(states[0]) - net
        later = [c for c in changes if not states or self.when(c) > self.when(states[-1])]
        net = self.changed(asked.subject, later)
        if net is None or not (states or (later and self._effect(asked.subject, later[0]) != -1)):
            return None
        return self._ledger.sum(states[-1:]) + net
