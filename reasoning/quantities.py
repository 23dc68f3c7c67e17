"""Sums: equations between the tallies of a story, solved exactly by sympy.

A stock at one time is the stock before it with the gains and losses between. A comparison ties two
amounts, a total is the sum of its parts, and a rate times a count is a total. An answer is given only
if these equations fix one value that is not negative.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import sympy

from discourse import drs
from discourse.drs import Condition, Event
from discourse.model import Query
from reasoning.logic import Support, default
from reasoning.tallies import MONEY, Kind, Kinds, Tallier, Tally, effect_of, kind_of
from reasoning.verdict import UNKNOWN, Status, Value, Verdict, established
from reasoning.world import World

Expression = Any
MOST_UNKNOWNS = 14
FEW_SENTENCES = 6
EARLY = ("first", "earlier")


class Ledger:
    """The tallies of the sentences that bear on a question, and the equations between them."""

    def __init__(
        self, world: World, query: Query, conditions: Sequence[Condition], loose: bool
    ) -> None:
        self._world, self._query, self._loose = world, query, loose
        self._kinds = Kinds(world.concepts)
        self._tallier = Tallier(query.cast, [*conditions, *query.supposed.conditions])
        self.tallies = self._tallier.tallies()
        self._symbols: dict[int, Expression] = {}
        self._sources: dict[Expression, Tally] = {}
        self._equations: list[Expression] = []
        self._known: dict[Expression, Expression] = {}

    def symbol(self, tally: Tally) -> Expression:
        """Every tally has a symbol, so that the working can name what each number is."""
        if id(tally) not in self._symbols:
            self._symbols[id(tally)] = symbol = sympy.Symbol(f"n{len(self._symbols)}")
            self._sources[symbol] = tally
            if tally.value is not None and not tally.compare:
                self._known[symbol] = sympy.Rational(tally.value.numerator, tally.value.denominator)
        return self._symbols[id(tally)]

    def _sum(self, tallies: Sequence[Tally]) -> Expression:
        return sympy.Add(*map(self.symbol, tallies))

    def _equate(self, one: Expression, other: Expression) -> None:
        if (
            one != other
            and one - other not in self._equations
            and other - one not in self._equations
        ):
            self._equations.append(one - other)

    def _people(self, ref: str) -> set[str]:
        entity = self._query.cast.get(ref)
        if (
            entity is None
            or not entity.features & {"animate", "group"}
            or not (entity.name or entity.nouns or entity.members)
        ):
            return set()
        return {self._query.cast.current(member) for member in entity.members} or {entity.ref}

    def _is_theirs(self, subject: str, tally: Tally) -> bool:
        ours, theirs = self._people(subject), self._people(tally.subject)
        told = {person for other in self.tallies for person in self._people(other.subject)}
        return (
            not ours
            or not theirs
            or theirs <= ours
            or (not ours & told and len(told) == 1 and self._loose)
        )

    def _same_act(self, asked: Tally, tally: Tally) -> bool:
        one, other = asked.event, tally.event
        if asked.is_state or tally.is_state:
            return asked.is_state and tally.is_state
        if one.word == other.word:
            return asked.effect == tally.effect
        entails = self._world.concepts.entails
        return entails(
            "verb", other.word, one.word, other.mark("CLASS")
        ) is not None and asked.effect in (None, tally.effect)

    def _of_kind(self, asked: Tally) -> list[Tally]:
        found = [
            t
            for t in self.tallies
            if t is not asked
            and (t.per is None) == (asked.per is None)
            and self._kinds.covers(asked.kind, t.kind)
        ]
        named = [t for t in found if set(asked.kind.nouns) <= {*t.kind.nouns, *t.kind.modifiers}]
        if found or not self._loose:
            return named or found
        plain = [
            t for t in self.tallies if t is not asked and t.per is None and t.value is not None
        ]
        return [t for t in plain if self._kinds.covers(t.kind, asked.kind)] or [
            t for t in plain if asked.per is None
        ]

    def _in_setting(self, asked: Tally, tallies: list[Tally]) -> list[Tally]:
        """Those with the question's times, places and purposes, as far as any has them."""
        telling = {
            label
            for label in asked.setting
            if 0 < sum(label in t.setting for t in tallies) < len(tallies)
        }
        fits = [len(t.setting & telling) for t in tallies]
        joined = any(
            self._query.cast[k.filler].members
            for k in asked.event.links
            if self._query.cast.get(k.filler) and k.role not in ("agent", "owner")
        )
        return [
            t for t, fit in zip(tallies, fits, strict=True) if fit == max(fits) or (joined and fit)
        ]

    # ---- Equations

    def relate(self) -> None:
        for tally in [t for t in self.tallies if t.compare and t.value is not None]:
            self._compare(tally)
        for tally in list(self.tallies):
            if tally.is_total or (tally.value is not None and self._is_whole(tally)):
                self._total(tally)
        for tally in [t for t in self.tallies if t.is_state and t.per is None]:
            self._carry_forward(tally)

    def standard(self, tally: Tally, tallier: Tallier, events: Sequence[Event]) -> Tally:
        """What a comparison is with: another kind, another person, another time or another act."""
        cast, plain = self._query.cast, replace(tally, value=None, compare="", than="", ref="")
        other = cast.get(tally.than)
        inside = {
            k.filler
            for e in events
            if e.word == "of" and e.filler("theme") == tally.than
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
            event = tally.event if clause.word == "do" else clause
            named = [
                cast[k.filler]
                for k in clause.links
                if k.role in ("theme", "patient") and k.filler != tally.than and cast.get(k.filler)
            ]
            subject = doer if self._people(doer) and doer != tally.than else tally.subject
            kind = (
                kind_of(named[0])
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
                effect=effect_of(event),
                subject=subject,
                kind=kind,
                setting=tallier.setting(clause, tally.than),
            )
        if (
            other.name
            or (other.members and not other.nouns)
            or other.owner
            or (other.number == "sg" and "animate" in other.features)
        ):
            if "time" not in other.features and self._people(tally.than):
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
            kind=kind_of(other)
            if other.nouns
            else replace(tally.kind, modifiers=kind_of(other).modifiers),
        )

    def _compare(self, tally: Tally) -> None:
        if tally.compare == "part":
            stocks = [
                t
                for t in self.tallies[: self.tallies.index(tally)]
                if self._kinds.overlap(t.kind, tally.kind) and not t.compare
            ]
            other = stocks[0] if stocks else None
        else:
            wanted = self.standard(
                tally, self._tallier, self._tallier.events(tally.event.origin.sentence)
            )
            alike = [
                t
                for t in self._of_kind(wanted)
                if t is not tally
                and self._same_act(wanted, t)
                and self._people(t.subject) == self._people(wanted.subject)
            ]
            other = next(iter(self._in_setting(wanted, alike)), None)
            if other is None or not wanted.setting - tally.setting <= other.setting:
                other = wanted
                self.tallies.insert(self.tallies.index(tally), other)
        if other is not None and tally.value is not None:
            twins = [
                t
                for t in self._of_kind(tally)
                if t is not other
                and not t.compare
                and self._same_act(tally, t)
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
                for t in self.tallies
                if not t.is_state and tally.is_state and t.subject == tally.subject
            ]
            if twins and not between:
                self._equate(self.symbol(tally), self.symbol(twins[0]))
                self.tallies.remove(tally)
            base, step = (
                self.symbol(other),
                sympy.Rational(tally.value.numerator, tally.value.denominator),
            )
            self._equate(
                self.symbol(tally),
                {"more": base + step, "less": base - step}.get(tally.compare, base * step),
            )

    def _parts(self, whole: Tally) -> list[Tally]:
        parts = [
            t
            for t in self._of_kind(whole)
            if self._same_act(whole, t) and self._is_theirs(whole.subject, t) and not t.is_total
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
            self.tallies.append(parts[-1])
        if len(parts) > 1 and any(part.value is None or part.compare for part in parts):
            self._equate(self.symbol(whole), self._sum(parts))

    def _effect(self, holder: str, change: Tally) -> int | None:
        """What a change does to a holder's stock: 1, -1, 0, or None if the verb does not say."""
        ours = self._people(holder)
        if ours and ours & self._people(change.other) and not ours & self._people(change.subject):
            return -change.effect if change.effect else None
        if not ours and change.event.mark("CLASS") in ("acquiring", "consuming") and change.subject:
            return -1
        if not ours and change.event.mark("CLASS") == "putting":
            return 1
        return change.effect if self._is_theirs(holder, change) else 0

    def _stock(self, asked: Tally) -> tuple[list[Tally], list[Tally]]:
        """The told states of one holder's stock of one kind, and the changes to it."""
        stocked = {word for t in self.tallies if t.is_state for word in t.kind.modifiers}
        related = [
            t for t in self.tallies
            if t.per is None and not t.is_wanted and self._kinds.overlap(asked.kind, replace(t.kind, modifiers=t.kind.modifiers & stocked))
        ]  # fmt: skip
        related = [
            t for t in related if {*t.kind.nouns, *t.kind.modifiers} & set(asked.kind.nouns)
        ] or related
        states = [t for t in related if t.is_state]
        holders = {frozenset(self._people(t.subject)) for t in (*states, asked)} - {frozenset()}
        states = [
            t
            for t in states
            if len(holders) < 2 or self._people(t.subject) == self._people(asked.subject)
        ]
        states = [
            t for t in states if self._kinds.covers(asked.kind, t.kind) or not t.kind.modifiers
        ]
        alone = len({t.kind for t in states}) == len({t.event.origin.sentence for t in states})
        exact = states if alone else [t for t in states if t.kind == asked.kind] or states
        changes = [t for t in related if not t.is_state and self._effect(asked.subject, t) != 0]
        counted = [
            t
            for t in changes
            if t.value is not None or (t.event.mark("TENSE") == "past" and not t.event.mark("PROG"))
        ]
        return sorted(self._in_place(asked, exact), key=self._when), counted

    def _in_place(self, asked: Tally, states: list[Tally]) -> list[Tally]:
        together = [t for t in states if t.event.origin.sentence == states[0].event.origin.sentence]
        return (
            self._in_setting(asked, states)
            if len(together) > 1
            or (
                self._people(asked.subject) == set()
                and len({t.setting for t in states if t.setting}) > 1
            )
            else states
        )

    def _when(self, tally: Tally) -> float:
        at = self.tallies.index(tally) if tally in self.tallies else len(self.tallies)
        return (
            at
            - 1000 * (tally.order in EARLY)
            + 1000 * (tally.order in ("now", "still", "last") and tally.is_state)
        )

    def _changed(self, holder: str, changes: Sequence[Tally]) -> Expression | None:
        effects = [self._effect(holder, change) for change in changes]
        if any(effect is None for effect in effects) and not self._loose:
            return None
        return sympy.Add(
            *((effect or -1) * self.symbol(c) for effect, c in zip(effects, changes, strict=True))
        )

    def _carry_forward(self, state: Tally) -> None:
        states, changes = self._stock(state)
        if state not in states:
            return
        before = states[: states.index(state)]
        since = self._when(before[-1]) if before else float("-inf")
        between = [c for c in changes if since < self._when(c) < self._when(state)]
        unknown = [t for t in (*before[-1:], *between, state) if t.value is None]
        net = self._changed(state.subject, between) if between and unknown else None
        if net is not None and (
            before or (self._effect(state.subject, between[0]) == 1 and len(between) > 1)
        ):
            self._equate(self.symbol(state), self._sum(before[-1:]) + net)

    # ---- What is asked

    def amount(self, asked: Tally) -> Expression | None:
        rated = self._by_rate(asked)
        plain = self._held(asked) if asked.is_state and asked.per is None else self._done(asked)
        if rated is not None and (
            plain is None or self.value(plain) is None or self._rate_suits(asked)
        ):
            return rated
        return plain

    def _rate_suits(self, asked: Tally) -> bool:
        """Whether nothing but a rate tells of what is asked."""
        told = [t for t in self._of_kind(asked) if t.value is not None]
        return not told or (
            asked.per is None
            and all(t.is_state != asked.is_state for t in told)
            and any(t.per and self._kinds.covers(asked.kind, t.kind) for t in self.tallies)
        )

    def _held(self, asked: Tally) -> Expression | None:
        """A stock: each holder's, of each kind that the question covers."""
        told = [
            t
            for t in self._of_kind(asked)
            if self._is_theirs(asked.subject, t)
            or self._people(asked.subject) & self._people(t.other)
        ]
        states = self._in_place(asked, [t for t in told if t.is_state and not t.is_wanted])
        stocks = list(
            {(frozenset(self._people(t.subject)), t.kind): t for t in reversed(states)}.values()
        )
        if (
            len({t.event.origin.sentence for t in stocks}) == len(stocks) > 1
            and len({t.subject for t in stocks if self._people(t.subject)}) < 2
        ):
            stocks = (
                stocks[-1:]
                if all(self._kinds.overlap(t.kind, stocks[-1].kind) for t in stocks)
                else stocks
            )
        wholes = [
            t
            for t in stocks
            if t.kind == asked.kind and self._people(t.subject) == self._people(asked.subject)
        ]
        parts = [
            self._stock_then(replace(asked, subject=t.subject, kind=t.kind))
            for t in wholes or stocks
        ]
        if not stocks and told:
            parts = [self._stock_then(asked)]
        return None if not parts or any(part is None for part in parts) else sympy.Add(*parts)

    def _is_before(self, asked: Tally) -> bool:
        relations = (c for c in drs.walk(self._query.box.conditions) if isinstance(c, drs.Relation))
        return bool(asked.event.link("time.before")) or any(
            r.name == "time.before" for r in relations
        )

    def leaves_aside(self, expression: Expression) -> bool:
        """Whether an answer only repeats one amount, though the story has others of its kind."""
        tally = self._sources.get(expression)
        others = [t for t in self.tallies if tally and t is not tally and t.value is not None]
        return (
            tally is not None
            and expression in self._known
            and any(self._kinds.overlap(t.kind, tally.kind) or t.per for t in others)
        )

    def _stock_then(self, asked: Tally) -> Expression | None:
        states, changes = self._stock(asked)
        together = [
            t
            for t in states
            if t.event.origin.sentence == states[0].event.origin.sentence
            and t.order == states[0].order
        ]
        if len(together) == len(states) > 1 and not changes:
            return self._sum(states)
        if asked.order in EARLY or self._is_before(asked):
            if states and (not changes or self._when(states[0]) < self._when(changes[0])):
                return self.symbol(states[0])
            net = (
                self._changed(
                    asked.subject, [c for c in changes if self._when(c) < self._when(states[0])]
                )
                if states
                else None
            )
            return None if net is None else self.symbol(states[0]) - net
        later = [c for c in changes if not states or self._when(c) > self._when(states[-1])]
        net = self._changed(asked.subject, later)
        if net is None or not (states or (later and self._effect(asked.subject, later[0]) != -1)):
            return None
        return self._sum(states[-1:]) + net

    def _done(self, asked: Tally) -> Expression | None:
        """The sum of the events that the question describes; failing any, the change in a stock."""
        mine = [t for t in self._of_kind(asked) if self._is_theirs(asked.subject, t)]
        done = self._in_setting(asked, [t for t in mine if self._same_act(asked, t)])
        done = [
            t
            for t in done
            if t.value is not None or len(done) == 1 or t.event.mark("TENSE") == "past"
        ]
        parts = [t for t in done if not t.is_total]
        if done and asked.per is None and self._covers_setting(asked, done):
            return self._sum(
                parts
                if parts and (asked.setting & parts[0].setting or len(parts) == len(done))
                else [t for t in done if t.is_total]
            )
        if done and asked.per is not None:
            return self._sum(done)
        states = sorted((t for t in mine if t.is_state), key=self._when)
        if (
            len(states) == 2
            and states[0].kind == states[1].kind
            and states[0].subject == states[1].subject
        ):
            changes = [c for c in self._stock(states[0])[1] if c.value is not None]
            net = self._changed(states[0].subject, changes)
            return (
                None
                if net is None
                else sympy.Abs(self.symbol(states[1]) - self.symbol(states[0]) - net)
            )
        if self._loose and (
            others := self._in_setting(
                asked, [t for t in mine if t.value is not None and not t.is_state] or mine
            )
        ):
            return self._sum(others)
        return None

    def _covers_setting(self, asked: Tally, done: Sequence[Tally]) -> bool:
        """No time, place or purpose that the question names is one that only other amounts have."""
        elsewhere = {
            label
            for t in self.tallies
            if t not in done and self._kinds.overlap(t.kind, asked.kind)
            for label in t.setting
        }
        unmet = asked.setting - {label for t in done for label in t.setting}
        return self._loose or not (unmet & elsewhere or any("=" in label for label in unmet))

    def _count(self, kind: Kind, asked: Tally, besides: Tally) -> Expression | None:
        """How many there are of a kind, for use with a rate: as the question says, or the story."""
        found = [
            t
            for t in self.tallies
            if t is not besides
            and t.value is not None
            and not t.compare
            and self._kinds.overlap(kind, t.kind)
            and t.kind.nouns
        ]
        direct = [t for t in found if t.per is None]
        headed = [t for t in direct if t.kind.nouns[:1] == kind.nouns[:1]] or direct
        own = [
            t for t in headed if t.event.origin.sentence not in self._world.knowledge.by_sentence
        ]
        chosen = self._in_setting(asked, own or headed)
        if len(chosen) > 1 and any(t.effect for t in chosen):
            return self._stock_then(replace(chosen[0], order="", event=chosen[-1].event))
        if chosen:
            return (
                self._sum(chosen) if len({t.kind for t in chosen}) > 1 or len(chosen) == 1 else None
            )
        inner = next(
            (t for t in found if t.per is not None and t.per != kind and t.per != besides.kind),
            None,
        )
        outer = (
            self._count(inner.per, asked, inner)
            if inner and inner.per and inner.per != asked.per and besides in self.tallies
            else None
        )
        return (
            None
            if inner is None
            else self.symbol(inner) * (outer if outer is not None else 1)
            if outer is not None or inner.per == asked.per
            else None
        )

    def _by_rate(self, asked: Tally) -> Expression | None:
        rates = [t for t in self.tallies if t.per is not None and t.value is not None]
        giving = self._in_setting(
            asked,
            [
                t
                for t in rates
                if self._kinds.covers(asked.kind, t.kind)
                or (self._loose and self._kinds.overlap(asked.kind, t.kind))
            ],
        )
        if asked.per is not None and any(
            t.per and self._kinds.overlap(asked.per, t.per) for t in giving
        ):
            return None
        named = [t for t in giving if t.per and {*t.per.nouns, *t.per.modifiers} <= asked.setting]
        giving = named or giving
        products = [(self.symbol(t), self._count(t.per, asked, t)) for t in giving if t.per]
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
            t for t in rates if t.per and (self._kinds.overlap(asked.kind, t.per) or self._loose)
        ]
        totals = [self._count(t.kind, asked, t) for t in dividing]
        if dividing and totals[0] is not None and len(set(totals)) == 1:
            return totals[0] / self._sum(dividing)
        whole = (
            self._count(Kind(dividing[0].kind.nouns), asked, dividing[0])
            if len(dividing) > 1
            else None
        )
        return None if whole is None else whole / self._sum(dividing)

    def still_needed(self, asked: Tally) -> Expression | None:
        """What is wanted, less what is done or had so far."""
        told = [t for t in self._of_kind(asked) if t.value is not None]
        wanted = [t for t in told if t.is_wanted]
        so_far = [t for t in told if not t.is_wanted]
        if len(wanted) == 1 and so_far:
            return self.symbol(wanted[0]) - self._sum(so_far)
        if self._loose and len(told) > 1:
            largest = max(told, key=lambda t: t.value or 0)
            return self.symbol(largest) - self._sum([t for t in told if t is not largest])
        return None

    # ---- Solving

    def _connected(self, expression: Expression) -> list[Expression]:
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
        equations = [equation.xreplace(self._known) for equation in self._connected(expression)]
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
        if not result.is_Rational or (result < 0 and not self._loose):
            return None
        return abs(Fraction(int(result.p), int(result.q)))

    def account(
        self, expression: Expression, value: Fraction
    ) -> tuple[tuple[str, ...], tuple[Support, ...]]:
        """The working in words, and the sentences that it uses."""
        equations = self._connected(expression)
        symbols = sorted(
            set(expression.free_symbols).union(*(e.free_symbols for e in equations)),
            key=lambda s: int(str(s)[1:]),
        )
        names = {
            symbol: sympy.Symbol(chr(ord("a") + at % 26) * (1 + at // 26))
            for at, symbol in enumerate(symbols)
        }
        lines, supports = [], list[Support]()
        for symbol in symbols:
            tally = self._sources[symbol]
            whose = f"{{{tally.subject}}}, " if tally.subject else ""
            rate = f" for each {tally.per}" if tally.per else ""
            known = f" = {self._known[symbol]}" if symbol in self._known else ""
            lines.append(f"{names[symbol]}{known}: {tally.kind}{rate} ({whose}{tally.event.word})")
            record = self._world.knowledge.records.get(tally.event.ref)
            supports += record.supports if record else ()
        lines += [f"{equation.xreplace(names)} = 0" for equation in equations]
        return (*lines, f"answer = {expression.xreplace(names)} = {value}"), tuple(supports)


def number(value: Fraction) -> str:
    """
    >>> number(Fraction(5, 2)), number(Fraction(1, 3))
    ('2.5', '1/3')
    """
    if value.denominator == 1 or 10**6 % value.denominator:
        return str(value)
    return f"{value.numerator // value.denominator}.{value.numerator % value.denominator * 10**6 // value.denominator:06}".rstrip(
        "0"
    )


def _asked(ledger: Ledger, query: Query) -> tuple[list[Tally], Tallier, list[Event]]:
    counted = [focus.ref for focus in query.foci if focus.kind == "count"]
    tallier = Tallier(query.cast, query.box.conditions, counted)
    events = [c for c in drs.walk(query.box.conditions) if isinstance(c, Event)]
    tallies = tallier.tallies()
    asked = [tally for tally in tallies if tally.ref in counted]
    ledger.tallies += [tally for tally in tallies if tally.value is not None and tally not in asked]
    each = next((query.cast[f.ref] for f in query.foci if f.kind == "pair"), None)
    for tally in asked:
        tally.per = tally.per or (kind_of(each) if each else None)
        tally.subject = "" if each and tally.subject == each.ref else tally.subject
        told = [t.kind for t in ledger.tallies if t.value is not None]
        if not tally.kind.nouns and told:
            tally.kind = (
                Kind((MONEY,))
                if Kind((MONEY,)) in told
                else replace(told[-1], modifiers=frozenset())
            )
    return asked, tallier, events


def _expression(ledger: Ledger, query: Query) -> Expression | None:
    asked, tallier, events = _asked(ledger, query)
    ledger.relate()
    if not asked:
        return None
    first = asked[0]
    if first.compare and not first.than:
        return (
            ledger.still_needed(first)
            if first.is_wanted or first.event.mark("TENSE") != "past"
            else ledger.amount(replace(first, compare=""))
        )
    if not first.compare:
        parts = [ledger.amount(tally) for tally in asked]
        return None if any(part is None for part in parts) else sympy.Add(*parts)
    left, right = ledger.amount(first), ledger.amount(ledger.standard(first, tallier, events))
    if left is None or right is None or left == right:
        return None
    return left - right if first.compare == "more" else right - left


def calculate(
    world: World, query: Query, conditions: Sequence[Condition], loose: bool = False
) -> Verdict:
    """How many or how much. If `loose`, kinds and verbs need not match, and the answer is a guess."""
    ledger = Ledger(world, query, conditions, loose)
    expression = _expression(ledger, query)
    value = None if expression is None else ledger.value(expression)
    if expression is None or value is None:
        return UNKNOWN
    working, supports = ledger.account(expression, value)
    values = (Value(text=number(value)),)
    if (
        not loose
        and (ledger.leaves_aside(expression) or value.denominator > 10)
        and len(world.updates) <= FEW_SENTENCES
    ):
        return UNKNOWN
    if loose:
        doubt = default("the amounts told are the ones that the question means")
        return Verdict(Status.GUESSED, values=values, supports=(*supports, doubt), working=working)
    closed = default("the story tells of every amount, gain and loss that counts")
    return replace(established((*supports, closed), values=values), working=working)
