"""The equations that a story states: comparisons, totals and stocks carried forward."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import sympy

from discourse.drs import Event
from reasoning.arithmetic.amounts import Tallier, Tally, effect_of, kind_of
from reasoning.arithmetic.state_change import Stocks
from reasoning.arithmetic.system import Ledger
from understanding.concepts import OF


class Equations:
    """Writes into a ledger how its tallies are tied to each other."""

    def __init__(self, ledger: Ledger) -> None:
        self._language = ledger.world.language
        self._ledger, self._stocks = ledger, Stocks(ledger)

    def relate(self) -> None:
        for tally in [t for t in self._ledger.tallies if t.compare and t.value is not None]:
            self._compare(tally)
        for tally in list(self._ledger.tallies):
            if tally.is_total or (tally.value is not None and self._is_whole(tally)):
                self._total(tally)
        for tally in [t for t in self._ledger.tallies if t.is_state and t.per is None]:
            self._stocks.carry_forward(tally)

    def standard(self, tally: Tally, tallier: Tallier, events: Sequence[Event]) -> Tally:
        """What a comparison is with: another kind, another person, another time or another act."""
        cast, plain = (
            self._ledger.query.cast,
            replace(tally, value=None, compare="", than="", ref=""),
        )
        other = cast.get(tally.than)
        inside = {
            k.filler
            for e in events
            if e.word == OF and e.filler("theme") == tally.than
            for k in e.links
        }
        clause = next(
            (
                e
                for e in reversed(events)
                if e is not tally.event
                and not e.mark("ATTRIBUTIVE")
                and e.phrase.start > tally.event.phrase.start
                and (inside or any(k.filler == tally.than for k in e.links))
            ),
            None,
        )
        if other is None:
            return plain
        if clause is not None:
            doer = clause.filler("agent") or clause.filler("owner")
            event = tally.event if self._language.means(clause.word, "deed") else clause
            named = [
                cast[k.filler]
                for k in clause.links
                if k.role in ("theme", "patient") and k.filler != tally.than and cast.get(k.filler)
            ]
            subject = doer if self._ledger.people(doer) and doer != tally.than else tally.subject
            kind = (
                kind_of(self._language, named[0])
                if named
                and named[0].number == "pl"
                and named[0].nouns
                and tally.subject
                and not tally.setting
                else tally.kind
            )
            return replace(
                plain,
                event=event,
                effect=effect_of(self._language, event),
                subject=subject,
                kind=kind,
                setting=tallier.setting(clause, tally.than),
            )
        if (
            (
                other.name
                or (other.members and not other.nouns)
                or other.owner
                or (other.number == "sg" and "animate" in other.features)
            )
            and "time" not in other.features
            and self._ledger.people(tally.than)
        ):
            return replace(plain, subject=other.ref)
        if ("time" in other.features and not other.nouns) or (
            other.descriptions and other.descriptions[0].definite and other.number == "sg"
        ):
            placed = {
                label
                for e in events
                if e.filler("theme") == tally.than
                for label in tallier.setting(e, tally.than)
            }
            return replace(plain, setting=frozenset(placed or tallier.labels(tally.than)), other="")
        return replace(
            plain,
            kind=kind_of(self._language, other)
            if other.nouns
            else replace(tally.kind, modifiers=kind_of(self._language, other).modifiers),
        )

    def _compare(self, tally: Tally) -> None:
        if tally.compare == "part":
            stocks = [
                t
                for t in self._ledger.tallies[: self._ledger.tallies.index(tally)]
                if self._ledger.kinds.overlap(t.kind, tally.kind) and not t.compare
            ]
            other = stocks[0] if stocks else None
        else:
            wanted = self.standard(
                tally,
                self._ledger.tallier,
                self._ledger.tallier.events(tally.event.origin.sentence),
            )
            alike = [
                t
                for t in self._ledger.of_kind(wanted)
                if t is not tally
                and self._ledger.same_act(wanted, t)
                and self._ledger.people(t.subject) == self._ledger.people(wanted.subject)
            ]
            other = next(iter(self._ledger.in_setting(wanted, alike)), None)
            if other is None or not wanted.setting - tally.setting <= other.setting:
                other = wanted
                self._ledger.tallies.insert(self._ledger.tallies.index(tally), other)
        if other is not None and tally.value is not None:
            twins = [
                t
                for t in self._ledger.of_kind(tally)
                if t is not other
                and not t.compare
                and self._ledger.same_act(tally, t)
                and t.subject == tally.subject
            ]
            twins = [
                t
                for t in twins
                if t.setting >= tally.setting
                or t.setting <= tally.setting
                or (not tally.is_state and len(twins) == 1 and other.subject != tally.subject)
            ]
            between = [
                t
                for t in self._ledger.tallies
                if not t.is_state and tally.is_state and t.subject == tally.subject
            ]
            if twins and not between:
                self._ledger.equate(self._ledger.symbol(tally), self._ledger.symbol(twins[0]))
                self._ledger.tallies.remove(tally)
            base, step = (
                self._ledger.symbol(other),
                sympy.Rational(tally.value.numerator, tally.value.denominator),
            )
            self._ledger.equate(
                self._ledger.symbol(tally),
                {"more": base + step, "less": base - step}.get(tally.compare, base * step),
            )

    def _parts(self, whole: Tally) -> list[Tally]:
        parts = [
            t
            for t in self._ledger.of_kind(whole)
            if self._ledger.same_act(whole, t)
            and self._ledger.is_theirs(whole.subject, t)
            and not t.is_total
        ]
        return (
            parts
            if not whole.is_state
            or len({(t.kind, t.subject, t.setting) for t in parts}) == len(parts)
            else []
        )

    def _is_whole(self, tally: Tally) -> bool:
        parts = self._parts(tally)
        return (
            len(parts) > 1
            and any(t.value is None for t in parts)
            and all(t.kind != tally.kind or t.subject != tally.subject for t in parts)
        )

    def _total(self, whole: Tally) -> None:
        parts = self._parts(whole)
        if len(parts) == 1 and parts[0].setting != whole.setting and not whole.is_state:
            parts.append(replace(parts[0], value=None, setting=whole.setting - parts[0].setting))
            self._ledger.tallies.append(parts[-1])
        if len(parts) > 1 and any(part.value is None or part.compare for part in parts):
            self._ledger.equate(self._ledger.symbol(whole), self._ledger.sum(parts))
