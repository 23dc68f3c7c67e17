"""Questions that turn on time: what held at a moment, and what came before or after what."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import reduce
from itertools import pairwise
from operator import add

from discourse import drs
from discourse.drs import Ref
from reasoning.goals.inquiry import SOUGHT, Goal, Inquiry
from reasoning.logic.derivations import Derivation
from reasoning.logic.formulas import (
    ANY_WORD,
    All,
    Arith,
    Binding,
    Formula,
    Lit,
    Measure,
    Neg,
    Term,
    is_variable,
    source_ref,
)
from reasoning.logic.supports import Premise, Support, default
from reasoning.logic.verdicts import UNKNOWN, Verdict, established
from reasoning.prover.proof import Decision, Witness
from reasoning.temporal.change import HOLDER, PLACE, Change
from reasoning.temporal.persistence import point
from reasoning.temporal.results import dimension, state_named
from reasoning.temporal.timeline import (
    MEANINGS,
    creates,
    date_premises,
    is_state,
    minutes_in,
    real,
    span,
)
from understanding.concepts import BE, HAVE
from understanding.languages.language import Language

POINTS = {
    "time.before": "before",
    "time.after": "after",
    "time.when": "at",
    "time.while": "at",
    "time.at": "at",
}
TIME_ROLES = ("time", "duration")
MOST_PAIRS = 12


def fluent(language: Language, goal: Goal) -> tuple[Lit, str] | None:
    """The main event as a state that can change, with what about its theme it describes."""
    event = goal.event
    if event is None or event.frame or event.mode:
        return None
    args = tuple(arg for arg in event.args if not arg[0].startswith(("event", "time")))
    roles = [role for role, _ in args]
    if event.kind == "adjective" and roles == ["theme"] and event.word != ANY_WORD:
        return Lit("adjective", event.word, args, verb_class="asked"), dimension(
            language, event.word
        )
    if event.passive and roles == ["theme"] and (named := state_named(language, event.word)):
        return Lit("adjective", named, args, verb_class="asked"), dimension(language, named)
    if event.word in language.words("axioms", "lists", "holding") and sorted(roles) == [
        "agent",
        "theme",
    ]:
        return Lit("verb", HAVE, args, verb_class="asked"), HOLDER
    placed = [
        role
        for role in roles
        if role == "place" or role in language.words("axioms", "lists", "locating")
    ]
    if event.word == BE and len(placed) == 1 and len(roles) == 2 and "theme" in roles:
        return Lit("verb", BE, args, verb_class="asked"), PLACE
    return None


def at_time(goal: Goal, state: Lit, when: str) -> Goal:
    return goal.replacing(replace(state, args=(*state.args, ("when", when))))


def time_links(goal: Goal) -> list[tuple[str, Term]]:
    return (
        [arg for arg in goal.event.args if arg[0].startswith(TIME_ROLES) and arg[1] != SOUGHT]
        if goal.event
        else []
    )


@dataclass(frozen=True, slots=True)
class Moment:
    """A goal at one time, with what shows that the question means that time."""

    goal: Goal
    anchored: Derivation | None = None
    defaults: tuple[Support, ...] = ()

    def grounding(self, derivation: Derivation) -> Derivation:
        return (derivation + self.anchored).assuming(*self.defaults)


class Temporal:
    def __init__(self, inquiry: Inquiry) -> None:
        self._language = inquiry.language
        self._inquiry = inquiry
        self._world = inquiry.world
        self._timeline, self._history = inquiry.world.timeline, inquiry.world.history

    def is_changeable(self, state: Lit, aspect: str) -> bool:
        """Whether the story has changed this state, so that its plain statements may be stale."""
        thing = state.arg("theme")
        if not self._follows_holder(state):
            return False
        if not is_variable(thing):
            return self._history.has_changed(thing, aspect)
        others = [term for role, term in state.args if role != "theme"] or [""]
        things = [t for other in others for t in self._history.things(other, aspect)]
        return any(self._history.has_changed(t, aspect) for t in things)

    def _follows_holder(self, state: Lit) -> bool:
        """Who owns a thing changes when it is given or sold, and not when it is taken or lent."""
        event, words = self._inquiry.event, self._inquiry.language.words
        if event is None or event.word not in words("axioms", "lists", "owning"):
            return True
        thing = state.arg("theme")
        things = self._history.things(state.arg("agent"), HOLDER) if is_variable(thing) else [thing]
        told = (c.record.event for one in things for c in self._history.changes(one, HOLDER))
        return any(
            e.mark("CLASS") in words("axioms", "lists", "conveying_classes")
            and e.word not in words("axioms", "lists", "lending")
            for e in told
        )

    def moments(self, goal: Goal, state: Lit, aspect: str) -> Iterator[Moment]:
        """The goal at each time that the question could mean, the likeliest first."""
        if not self._follows_holder(state):
            return
        links = time_links(goal)
        if not links:
            if self._inquiry.query.tense != "past":
                yield Moment(at_time(goal, state, "now"))
                return
            for change in list(reversed(self._history.changes(state.arg("theme"), aspect)))[
                :MOST_PAIRS
            ]:
                side = (
                    "before"
                    if change.key[1] < self._timeline.key(change.record.event.ref)[1] - 0.15
                    else "after"
                )
                yield Moment(at_time(goal, state, point(side, change.record.event.ref)))
            return
        role, other = links[0]
        if role not in POINTS:
            return
        parts = tuple(p for p in goal.parts if p is goal.event or not _mentions(p, other))
        rest = replace(goal, parts=parts, main=parts.index(goal.event) if goal.event else None)
        date = self._date(other) if role == "time.at" and len(links) == 1 else None
        changes = self._history.changes(state.arg("theme"), aspect)
        if date and (last := self._in_force(changes, date)):
            lasted = default("held-on-date", last.record.sentence)
            yield Moment(
                at_time(rest, state, point("after", last.record.event.ref)), None, (lasted,)
            )
        for event, anchored in self._anchors(goal, other, state):
            yield Moment(at_time(rest, state, point(POINTS[role], event)), anchored)

    def _anchors(
        self, goal: Goal, other: Term, state: Lit
    ) -> Sequence[tuple[Ref, Derivation | None]]:
        """The events that a phrase of time points to: a clause, or an arrival at a place."""
        if is_variable(other) and _is_event(goal, other):
            parts = tuple(part for part in goal.parts if part is not goal.event)
            found = self._inquiry.witnesses(replace(goal, parts=parts, main=None), [other])
            return [
                (w.binding[other], w.derivation)
                for w in reversed(found)
                if w.binding[other] in self._timeline.moments
            ][:1]
        return [(event, None) for event in self.arrivals(state.arg("theme"), other)[-1:]]

    def _in_force(self, changes: Sequence[Change], date: Mapping[str, int]) -> Change | None:
        """The last change before a date, unless another may have come by the end of that date."""
        axis, start, end = span(date)
        earlier: list[tuple[int, Change]] = []
        undated = []
        for change in changes:
            told = self._world.knowledge.dates.get(change.record.event.filler("time.at"))
            when = span(told.fields) if told else None
            if when is None or when[0] != axis:
                undated.append(change)
            elif when[2] <= start:
                earlier.append((when[2], change))
            elif when[1] < end:
                return None
        last = max(earlier)[1] if earlier and axis == "calendar" else None
        settled = last and all(c.holds and c.values[0][1] == last.values[0][1] for c in undated)
        return last if settled else None

    def arrivals(self, thing: Ref, place: Ref) -> list[Ref]:
        """The events by which a thing, or whoever then held it, came to a place."""
        found = [
            c for c in self._history.changes(thing, PLACE) if c.holds and c.values[0][1] == place
        ]
        holdings = self._history.changes(thing, HOLDER)
        for change, following in zip(holdings, [*holdings[1:], None], strict=False):
            moves = self._history.changes(change.values[0][1], PLACE) if change.holds else ()
            found += [
                move
                for move in moves
                if move.holds
                and move.values[0][1] == place
                and change.key < move.key
                and (following is None or move.key < following.key)
            ]
        return [change.record.event.ref for change in sorted(found)]

    def _date(self, term: Term) -> Mapping[str, int] | None:
        ref = source_ref(term)
        asked = (
            c
            for c in drs.walk(self._inquiry.query.box.conditions)
            if isinstance(c, drs.Date) and c.ref == ref
        )
        date = next(asked, None) or self._world.knowledge.dates.get(ref)
        return date.fields if date else None

    def _length(self, term: Term) -> tuple[Fraction, str] | None:
        ref, query = source_ref(term), self._inquiry.query
        amount = next(
            (
                c
                for c in drs.walk(query.box.conditions)
                if isinstance(c, drs.Amount) and c.ref == ref
            ),
            None,
        )
        entity = query.cast.get(ref)
        unit = minutes_in(self._language, entity)
        return (unit * amount.value, amount.bound) if unit and amount and amount.value else None

    def untimed(self, goal: Goal) -> tuple[Goal, list[tuple[str, Term]]]:
        """The goal without the phrases of time that arithmetic can check, and those phrases."""
        links = [
            (role, term)
            for role, term in time_links(goal)
            if (role in MEANINGS and (self._date(term) or _is_event(goal, term)))
            or (role.startswith("duration") and self._length(term))
        ]
        event = goal.event
        if event is None or not links:
            return goal, []
        described = [term for _, term in links if not _is_event(goal, term)]
        bare = replace(event, args=tuple(arg for arg in event.args if arg not in links))
        parts = [
            bare if at == goal.main else p
            for at, p in enumerate(goal.parts)
            if at == goal.main or not any(_mentions(p, t) for t in described)
        ]
        return replace(goal, parts=tuple(parts), main=parts.index(bare)), links

    def check(
        self, binding: Binding, event: Term, links: list[tuple[str, Term]]
    ) -> Decision | None:
        """Whether the event of a witness is at the times that the question gives."""
        ref = binding.get(event, event)
        moment = self._timeline.moments.get(ref)
        if moment is None:
            return None
        others = [binding.get(term, source_ref(term)) for _, term in links]
        premises: list[Premise] = list(self._timeline.constraints([ref, *others]))
        claims: list[Formula] = []
        for (role, term), other in zip(links, others, strict=True):
            if length := self._length(term):
                sign = {"exactly": "=", "more-than": ">", "less-than": "<", "at-most": "<="}.get(
                    length[1], ">="
                )
                sign = "<=" if role == "duration.within" else sign
                ends = (Measure("end", ref), Measure("start", ref))
                claims.append(Arith(f"({sign} (- {{}} {{}}) {real(length[0])})", ends))
            elif other != ref and (claim := self._timeline.relation(role, ref, other)):
                premises += date_premises(other, date) if (date := self._date(term)) else ()
                claims.append(claim)
        return (
            self._inquiry.decide(All(tuple(claims)), premises)
            if len(claims) == len(links)
            else None
        )

    def decide_order(self, goal: Goal) -> Verdict:
        """Yes if some such event is at those times; no if the only ones told of are not."""
        bare, links = self.untimed(goal)
        if not links or bare.event is None:
            return UNKNOWN
        event = bare.event.arg("event")
        found = self._inquiry.witnesses(
            bare, [event, *(term for _, term in links if term in bare.used())]
        )
        checks = [(w, self.check(w.binding, event, links)) for w in found[-MOST_PAIRS:]]
        outcomes = [(one.truth, w.derivation + one.derivation) for w, one in checks if one]
        if proved := [derivation for truth, derivation in outcomes if truth]:
            return established(min(proved, key=lambda one: len(one.defaults)), True)
        repeatable = (
            any(
                is_variable(t) and not self._inquiry.is_definite(t)
                for r, t in bare.event.args
                if r != "event"
            )
            or (any(self._date(t) for _, t in links) and is_state(self._inquiry.event))
            if self._inquiry.event
            else True
        )
        if outcomes and len(outcomes) == len(checks) and not repeatable:
            every = reduce(add, (derivation for _, derivation in outcomes))
            return established(every.assuming(default("only-as-told")), False)
        return UNKNOWN

    def foremost(self, events: Sequence[Ref], last: bool) -> tuple[Ref, Derivation] | None:
        """The first or the last of several events. The timeline picks it, and z3 confirms it."""
        timeline = self._timeline
        known = sorted(dict.fromkeys(events), key=timeline.key, reverse=last)
        if len(known) < 2 or not set(known) <= timeline.moments.keys():
            return None
        pairs = list(pairwise(known[:MOST_PAIRS]))
        step = "(< {1} {0})" if last else "(< {0} {1})"

        def starts(one: Ref, other: Ref) -> Formula:
            return Arith(step, (Measure("start", one), Measure("start", other)))

        told = (Premise(starts(*pair), (default("first-told", doubt=3),)) for pair in pairs)
        claim = All(tuple(starts(known[0], other) for _, other in pairs))
        shown = self._inquiry.derive(claim, [*timeline.constraints(known[:MOST_PAIRS]), *told])
        return (known[0], shown) if shown else None

    def not_yet_made(self, goal: Goal) -> Verdict:
        """No, if the question is whether a thing existed at a date before it was made."""
        event, links = goal.event, time_links(goal)
        if (
            event is None
            or event.word not in self._language.words("axioms", "lists", "existing")
            or event.mode
        ):
            return UNKNOWN
        if len(links) != 1 or links[0][0] != "time.at" or not self._date(links[0][1]):
            return UNKNOWN
        thing = event.arg("agent")
        for fact, premise in self._world.knowledge.facts.about("verb", thing):
            if fact.word in self._language.words("axioms", "lists", "reworking"):
                continue
            if (
                creates(self._language, fact.verb_class)
                and fact.arg("theme") == thing
                and not (fact.frame or fact.mode)
            ):
                later = self.check({}, fact.arg("event"), [("time.after", links[0][1])])
                if later and later.truth and (made := self._inquiry.derive(fact)):
                    began = default("began-to-exist", thing, premise.sentence)
                    return established((made + later.derivation).assuming(began), False)
        return UNKNOWN

    def in_time(self, goal: Goal, keys: list[Term]) -> list[Witness]:
        """The witnesses that are at the times that a wh-question gives; of events before or after
        another, the nearest."""
        bare, links = self.untimed(goal)
        if not links or bare.event is None:
            return []
        event = bare.event.arg("event")
        anchors = [term for _, term in links if term in bare.used()]
        found = self._inquiry.witnesses(bare, [*keys, event, *anchors])

        def gap(witness: Witness) -> float:
            ticks = [
                self._timeline.key(witness.binding.get(t, ""))[1] for t in (event, *anchors[:1])
            ]
            return abs(ticks[0] - ticks[-1]) if ticks[0] != float("inf") else ticks[0]

        kept = []
        for witness in sorted(found, key=gap)[:MOST_PAIRS]:
            if (decision := self.check(witness.binding, event, links)) and decision.truth:
                kept.append(witness.joined(decision.derivation))
                if anchors:
                    break
        return kept


def _is_event(goal: Goal, term: Term) -> bool:
    """Whether it is the event of a clause, or of a noun that has been put as one."""
    named = any(isinstance(part, Lit) and part.arg("event") == term for part in goal.parts)
    return named or source_ref(term).lstrip("q")[0] in "es"


def _mentions(part: Formula, term: Term) -> bool:
    body = part.body if isinstance(part, Neg) else part
    return isinstance(body, Lit) and term in body.terms()


def lasting(inquiry: Inquiry, supports: tuple[Support, ...]) -> tuple[Support, ...]:
    """The default needed to answer for the present from a state told in the past."""
    event, tenses = inquiry.event, inquiry.knowledge.tenses
    # "Is she a nurse?" has no event, and is of a state all the same.
    nominal = not (inquiry.query.focus or inquiry.query.box.refs)
    stative = is_state(event) and not event.mark("PERF") if event else nominal
    if inquiry.query.tense != "pres" or not stative:
        return ()
    told = [support.sentence for support in supports if support.kind == "sentence"]
    past = [sentence for sentence in told if tenses.get(sentence) == "past"]
    stale = past and (event or len(set(told)) == 1)
    return (default("still-holds", max(past)),) if stale else ()
