"""Questions about what held at a moment: where a thing was, who had it, what it was like."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from discourse.drs import Event, Ref, subject_of
from reasoning.goals.inquiry import Goal, Inquiry
from reasoning.goals.timing import MOST_PAIRS, Timing, is_event, mentions, time_links
from reasoning.logic.aktionsart import creates, is_state
from reasoning.logic.derivations import Derivation
from reasoning.logic.formulas import (
    ANY_WORD,
    Lit,
    Term,
    is_variable,
    source_ref,
)
from reasoning.logic.supports import Support, default
from reasoning.logic.verdicts import UNKNOWN, Verdict, established
from reasoning.temporal.change import HOLDER, PLACE, Change
from reasoning.temporal.persistence import point
from reasoning.temporal.results import dimension, state_named
from reasoning.temporal.times import may_be_years_apart
from understanding.concepts import BE, HAVE
from understanding.languages.language import Language

POINTS = {
    "time.before": "before",
    "time.after": "after",
    "time.when": "at",
    "time.while": "at",
    "time.at": "at",
}
MOST_DATED = 6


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
        self.timing = Timing(inquiry)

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
        parts = tuple(p for p in goal.parts if p is goal.event or not mentions(p, other))
        rest = replace(goal, parts=parts, main=parts.index(goal.event) if goal.event else None)
        changes = self._history.changes(state.arg("theme"), aspect)
        dated = role == "time.at" and len(links) == 1 and self.timing.reader.date(source_ref(other))
        if dated and (found := self._in_force(changes, source_ref(other))):
            last, shown = found
            lasted = default("held-on-date", last.record.sentence)
            after = point("after", last.record.event.ref)
            yield Moment(at_time(rest, state, after), shown, (lasted,))
        for event, anchored in self._anchors(goal, other, state):
            yield Moment(at_time(rest, state, point(POINTS[role], event)), anchored)

    def _anchors(
        self, goal: Goal, other: Term, state: Lit
    ) -> Sequence[tuple[Ref, Derivation | None]]:
        """The events that a phrase of time points to: a clause, or an arrival at a place."""
        if is_variable(other) and is_event(goal, other):
            parts = tuple(part for part in goal.parts if part is not goal.event)
            found = self._inquiry.witnesses(replace(goal, parts=parts, main=None), [other])
            return [
                (w.binding[other], w.derivation)
                for w in reversed(found)
                if w.binding[other] in self._timeline.moments
            ][:1]
        return [(event, None) for event in self.arrivals(state.arg("theme"), other)[-1:]]

    def _in_force(self, changes: Sequence[Change], date: Ref) -> tuple[Change, Derivation] | None:
        """The last change before a date, if the next one is after it."""
        timing = self.timing
        dated = [c for c in changes if self._timeline.moments[c.record.event.ref].phrases]
        for change in reversed(dated[-MOST_DATED:]):
            event = change.record.event
            before = None if is_state(event) else timing.check(event.ref, [("time.before", date)])
            if not (before and before.truth):
                continue
            shown = before.derivation
            later = changes[changes.index(change) + 1 :]
            value = (change.holds, change.values[0][1])
            ending = next((c for c in later if (c.holds, c.values[0][1]) != value), None)
            if ending is not None:
                after = timing.check(ending.record.event.ref, [("time.after", date)], "start")
                if not (after and after.truth):
                    return None
                shown += after.derivation
            return change, shown
        return None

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

    def existence(self, goal: Goal) -> Verdict:
        """A thing does not exist before it is made, and as a rule goes on existing afterwards."""
        event, links = goal.event, time_links(goal)
        existing = self._language.words("axioms", "lists", "existing")
        if event is None or event.word not in existing or event.mode or len(links) != 1:
            return UNKNOWN
        role, time, thing = links[0][0], source_ref(links[0][1]), event.arg("agent")
        if role not in ("time.at", "time.before") or not self.timing.reader.date(time):
            return UNKNOWN
        for fact, premise in self._world.knowledge.facts.about("verb", thing):
            reworked = fact.word in self._language.words("axioms", "lists", "reworking")
            made = creates(self._language, fact.verb_class) and fact.arg("theme") == thing
            if reworked or not made or fact.frame or fact.mode:
                continue
            way = "time.by" if role == "time.at" else role
            by_then = self.timing.check(fact.arg("event"), [(way, time)])
            if by_then and (shown := self._inquiry.derive(fact)):
                began = default("began-to-exist", thing, premise.sentence)
                lasted = (default("held-on-date", premise.sentence),) * by_then.truth
                ended = self._history.changes(
                    thing, dimension(self._language, self._language.word_for("living"))
                )
                if not (by_then.truth and any(c.record.sentence > premise.sentence for c in ended)):
                    both = (shown + by_then.derivation).assuming(began, *lasted)
                    return established(both, by_then.truth)
        return UNKNOWN


def is_of_another_time(inquiry: Inquiry, supports: tuple[Support, ...]) -> bool:
    """What held "as a boy", in a flashback or "until the flood" is not carried to the present, or
    to an event that is years away."""
    asked, times = inquiry.event, inquiry.world.timeline.times.of
    nominal = asked is None and not (inquiry.query.focus or inquiry.query.box.refs)
    if not (nominal or (asked and is_state(asked) and not asked.mark("PERF"))):
        return False
    told = [r for s in supports for r in inquiry.knowledge.by_sentence.get(s.sentence, ())]
    told = [record for record in told if not record.event.mark("ATTRIBUTIVE")]
    word = asked.word if asked and asked.word != ANY_WORD else BE
    states = [record.event for record in told if record.event.word == word and not record.mode]
    anchors = {event.word for event in inquiry.query.events if event is not asked}
    then = [times[record.event.ref] for record in told if record.event.word in anchors - {word}]

    def is_over(state: Event) -> bool:
        time = times[state.ref]
        confined = (time.remote or time.framed) and state.mark("TENSE") == "past"
        if inquiry.query.tense == "pres":
            return bool(confined or (state.link("time.until") and state.mark("TENSE") == "past"))
        return confined and bool(then) and all(may_be_years_apart(time, t, 1) for t in then)

    return bool(states) and all(map(is_over, states))


def is_superseded(inquiry: Inquiry, supports: tuple[Support, ...], thing: Ref = "") -> bool:
    """Whether a question was proved from a state that the story tells of another time; or, about
    the present, from a home or an ownership that it has since ended, by a move or a sale.
    `thing` is what is owned, if it may be one of several that are told together."""
    asked, knowledge, words = inquiry.event, inquiry.knowledge, inquiry.language.words
    if is_of_another_time(inquiry, supports):
        return True
    if asked is None or inquiry.query.tense != "pres" or asked.mark("PERF"):
        return False
    owning = asked.word in words("axioms", "lists", "owning")
    if not (owning or asked.mark("CLASS") == "dwelling"):
        return False

    def ends(state: Event, later: Event) -> bool:
        if owning:
            parting = later.mark("CLASS") == "giving" or later.word in words(
                "attributes", "losses", "lost"
            )
            conveys = parting and later.word not in words("axioms", "lists", "lending")
            owned = knowledge.cast.get(thing or state.filler("theme"))
            refs = (owned.ref, *owned.members) if owned else ()
            return conveys and later.filler("theme") in refs
        elsewhere = later.filler("place.goal") not in ("", state.filler("place"))
        return elsewhere and later.word in words("axioms", "lists", "relocating")

    told = (r for s in supports for r in knowledge.by_sentence.get(s.sentence, ()))
    return any(
        later.is_fact and later.sentence > state.sentence and ends(state.event, later.event)
        for state in told
        if state.event.word == asked.word and state.event.mark("TENSE") == "past"
        for fact, _ in knowledge.facts.about("verb", subject_of(state.event))
        if fact.arg("agent") == subject_of(state.event)
        if (later := knowledge.records.get(fact.arg("event")))
    )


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
