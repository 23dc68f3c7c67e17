"""How old someone is or was, who is the elder and by how much. z3's model proposes a value."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from discourse import drs
from discourse.context import Focus
from discourse.drs import Event
from discourse.drs.entities import Entity
from reasoning.attributes.ages import AGE, Age, epoch, told_age, way_of
from reasoning.attributes.attribute import Attribute, Range
from reasoning.attributes.epochs import EPOCH
from reasoning.attributes.reckoning import Reckoning
from reasoning.attributes.view import Attributes
from reasoning.goals.inquiry import Inquiry
from reasoning.goals.occasions import Occasion, Occasions
from reasoning.logic.derivations import Derivation
from reasoning.logic.formulas import All, Formula, Measure, Neg, implies
from reasoning.logic.supports import default
from reasoning.logic.verdicts import UNKNOWN, Value, Verdict, established
from reasoning.questions.clock import length_text
from reasoning.temporal import dates
from reasoning.temporal.calendar import YEAR, Grain, apart, bounded, day, on_date
from reasoning.temporal.lines import PAST, PRESENT
from reasoning.temporal.network import ROUNDED

ASKED_DAY = Measure("day", "asked", whole=True)
ALWAYS = All(())


class Ages:
    def __init__(self, inquiry: Inquiry) -> None:
        self._inquiry, self._world, self._language = inquiry, inquiry.world, inquiry.language
        self._occasions = Occasions(inquiry)

    def _told(self, who: Entity) -> list[Attribute]:
        told = Attributes.of(self._world).dated(Grain.YEARS)
        return [one for one in told if who in (one.holder, one.other)]

    def _person(self, ref: str) -> Entity | None:
        return self._world.knowledge.cast.get(ref)

    def verdict(self, focus: Focus | None) -> Verdict | None:
        """None if the question is not about the age of someone whose age the story bears on."""
        event = self._inquiry.event or next(iter(self._inquiry.query.events[-1:]), None)
        if event is None or not self._is_whole_question(event):
            return None
        if focus is None:
            return self._whether(event)
        if focus.kind == "degree" and self._language.means(focus.word, "age"):
            return self._how_old(event)
        if not way_of(self._language, event) or focus.ref == event.ref:
            return None
        by_how_much = focus.kind == "difference" or event.filler("measure") == focus.ref
        found = self._difference(event, focus) if by_how_much else self._elder(event, focus)
        return found if found.is_answer else None

    def _is_whole_question(self, event: Event) -> bool:
        """Whether it asks nothing else, beyond saying when."""
        timing = {link.filler for link in self._occasions.links(event)}
        events = (e for e in self._inquiry.query.events if not e.mark("ATTRIBUTIVE"))
        boxed = any(map(drs.sub_boxes, self._inquiry.query.box.conditions))
        return not boxed and all(e is event or e.ref in timing for e in events)

    def _when(self, event: Event, who: Entity) -> Iterator[tuple[Occasion | None, Formula]]:
        """Each time that may be meant, the likeliest first; or a date, as a condition on a day."""
        links = self._occasions.links(event)
        if links:
            date = self._occasions.reader.date(links[0].filler) or {}
            if len(links) > 1 or links[0].role not in ("time.at", "time.when", "time.while"):
                return
            if "year" in date:
                yield None, on_date(ASKED_DAY, date)
            elif found := self._occasions.of(links[0].filler):
                yield found, ALWAYS
            return
        told, past = self._told(who), self._inquiry.query.tense == PAST
        framing = [one.time for one in told if one.fact.aside or self._is_dated(one)]
        plain = [one for one in told if one.time not in framing and not one.time.remote]
        last = [Occasion(one.time) for one in (plain or told * past)[-1:]]
        now = [o for o in [self._occasions.now()] if o and (past or o.time not in framing)]
        for occasion in [*last, *now] if past else [*now, *last]:
            stale = not past and occasion.time is not self._world.timeline.times.lines.ends.get(
                PRESENT
            )
            lasting = (default("still-holds", occasion.time.sentence),) * stale
            yield replace(occasion, defaults=lasting), ALWAYS

    def _is_dated(self, one: Attribute) -> bool:
        """ "She was six when she fell", and any birth, are of that time alone."""
        event = one.fact.event
        return one.name == EPOCH or (event.mark("TENSE") == PAST and bool(event.link("time.when")))

    def _reckoning(self, occasion: Occasion | None, *people: Entity) -> tuple[Reckoning, Measure]:
        reckoning = Reckoning.about(self._world, [occasion.time] if occasion else [], people)
        return reckoning, day(occasion.time) if occasion else ASKED_DAY

    def _shown(
        self, reckoning: Reckoning, claim: Formula, occasion: Occasion | None
    ) -> Derivation | None:
        shown = reckoning.derive(claim)
        return occasion.grounding(shown) if shown and occasion else shown

    def _how_old(self, event: Event) -> Verdict | None:
        who = self._person(event.filler("theme"))
        if who is None or not (told := self._told(who)):
            return None
        for occasion, given in self._when(event, who):
            reckoning, when = self._reckoning(occasion, who)
            born, then = reckoning.example([epoch(who), when], given) or (0, -1)
            years = (then - born) // YEAR
            rough = [
                one
                for one in told
                if one.name == AGE and one.range and one.range[0] != one.range[1]
            ]
            options: list[tuple[Range, Value]] = [((years, years), Value(text=str(years)))]
            options *= years >= 0
            options += [(one.range or (0, 0), Value(text=one.shown)) for one in rough[-1:]]
            for span, value in options:
                claim = implies(given, Age(who, event.origin, span).formula(when, Grain.YEARS))
                if shown := self._shown(reckoning, claim, occasion):
                    return established(shown, values=(value,))
        return UNKNOWN

    def _whether(self, event: Event) -> Verdict | None:
        age = told_age(self._language, self._occasions.reader, event)
        people = [self._person(one.ref) for one in (age.who, age.than) if one] if age else []
        known = [one for one in people if one and self._told(one)]
        if age is None or len(known) < len(people) or (age.way and age.than is None):
            return None
        for occasion, given in self._when(event, age.who):
            reckoning, when = self._reckoning(occasion, *known)
            claim = age.formula(when, Grain.YEARS)
            for truth in (True, False):
                meant = implies(given, claim if truth else Neg(claim))
                if shown := self._shown(reckoning, meant, occasion if not age.way else None):
                    return established(shown, truth)
        return None if age.way else UNKNOWN

    def _difference(self, event: Event, focus: Focus) -> Verdict:
        who, other = self._person(event.filler("theme")), self._person(event.filler("than"))
        if who is None or other is None:
            return UNKNOWN
        reckoning = Reckoning.about(self._world, [], [who, other])
        first, second = (epoch(one) for one in (who, other)[:: way_of(self._language, event)])
        elder, younger = reckoning.example([first, second]) or (0, 0)
        years = (younger - elder) // YEAR
        shown = reckoning.derive(apart(first, second, (years * YEAR, years * YEAR)))
        if shown is None:
            years, shown = self._ages_apart(event, who, other)
        text = (
            str(years) if focus.kind == "count" else length_text(self._language, years * dates.YEAR)
        )
        return established(shown, values=(Value(text=text),)) if shown and years > 0 else UNKNOWN

    def _ages_apart(
        self, event: Event, who: Entity, other: Entity
    ) -> tuple[int, Derivation | None]:
        """By how much their ages differ, which the distance between their birthdays need not."""
        for occasion, given in self._when(event, who):
            reckoning, when = self._reckoning(occasion, who, other)
            terms = (*(epoch(one) for one in (who, other)[:: way_of(self._language, event)]), when)
            elder, younger, then = reckoning.example(terms, given) or (0, 0, 0)
            years = (then - elder) // YEAR - (then - younger) // YEAR
            ages = f"(- (div (- {{2}} {{0}}) {YEAR}) (div (- {{2}} {{1}}) {YEAR}))"
            if shown := reckoning.derive(implies(given, bounded(ages, terms, (years, years)))):
                return years, shown.assuming(ROUNDED)
        return 0, None

    def _elder(self, event: Event, focus: Focus) -> Verdict:
        """Of those who are offered, or else of all whose ages are told."""
        query, told = self._inquiry.query, Attributes.of(self._world).dated(Grain.YEARS)
        offered = list(filter(None, map(self._person, query.options)))
        aged = dict.fromkeys(e for one in told for e in (one.holder, one.other) if e)
        people, plain = (
            offered or list(aged),
            query.cast[focus.ref].light or not query.cast[focus.ref].nouns,
        )
        pair = event.kind == "more" and len(people) == 2
        if event.filler("theme") != focus.ref or len(event.links) > 1 or not plain:
            return UNKNOWN
        if not (pair or (event.kind == "most" and len(people) > 1)):
            return UNKNOWN
        reckoning, way = Reckoning.about(self._world, [], people), way_of(self._language, event)
        births = reckoning.example([epoch(one) for one in people]) or [0] * len(people)
        first = people[min(range(len(people)), key=lambda at: way * births[at])]
        ends = ((epoch(first), epoch(one))[::way] for one in people if one is not first)
        shown = reckoning.derive(All(tuple(apart(a, b, (1, None)) for a, b in ends)))
        if shown and not offered:
            shown = shown.assuming(default("all-compared-told"))
        return established(shown, values=(Value(first.ref),)) if shown else UNKNOWN
