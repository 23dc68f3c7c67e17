"""Decides a question's phrases of time by arithmetic on intervals.

The prover finds the events that fit the rest of the question. z3 then decides, for each, whether
the story puts it where the question does.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import pairwise
from operator import add

from discourse import drs
from discourse.drs import Event, Ref
from reasoning.goals.inquiry import SOUGHT, Goal, Inquiry
from reasoning.logic.aktionsart import creates, is_repeatable
from reasoning.logic.derivations import Derivation
from reasoning.logic.formulas import TELIC, Binding, Lit, Neg, Term, is_variable, source_ref
from reasoning.logic.supports import Support, default
from reasoning.logic.verdicts import UNKNOWN, Verdict, established
from reasoning.prover.proof import Decision, Witness
from reasoning.temporal.intervals import (
    NOW,
    PROCESS,
    Constraint,
    Order,
    conjunction,
    interval,
    together,
)
from reasoning.temporal.network import Network, subject_of
from reasoning.temporal.phrases import Phrase, Phrases
from reasoning.temporal.placing import Placing, Subject
from reasoning.temporal.series import recurrence
from reasoning.temporal.timeline import TIME_ROLES, Moment
from understanding.concepts import BE

MOST_PAIRS = 12
MOST_RIVALS = 4
WHEN = "?occasion"
ONLY_AS_TOLD = default("only-as-told")
Links = list[tuple[str, Term]]


def time_links(goal: Goal) -> Links:
    args = goal.event.args if goal.event else ()
    return [
        (role, term)
        for role, term in args
        if role.startswith(TIME_ROLES) and role != "times" and term != SOUGHT
    ]


@dataclass(frozen=True, slots=True)
class Asked:
    """A question without its phrases of time. They are about `term`, or about a `phase` of it."""

    bare: Goal
    term: Term
    links: Links
    phase: str = ""
    defaults: tuple[Support, ...] = ()

    @property
    def keys(self) -> list[Term]:
        used = self.bare.used()
        return [self.term, *(term for _, term in self.links if term in used)]


class Timing:
    def __init__(self, inquiry: Inquiry) -> None:
        self._language, self._inquiry = inquiry.language, inquiry
        self._timeline = inquiry.world.timeline
        query = inquiry.query
        self.reader = Phrases(inquiry.knowledge, query.cast, drs.walk(query.box.conditions))

    # ---- What is asked

    def readings(self, goal: Goal) -> Iterator[Asked]:
        """The times may be those of the main event; or, if its verb is such as "finish" or "last",
        those of the thing or the deed that it is said of."""
        event, told = goal.event, self._inquiry.event
        if event is None or told is None or not event.arg("event"):
            return
        links = [link for link in time_links(goal) if self._is_placed(goal, *link)]
        stage = self._timeline.stage_of(event.word)
        spent = event.word in self._language.words("axioms", "lists", "spending")
        length = self._timeline.length_taken(told, self.reader)
        length = told.filler("theme") if spent else length
        taken = [arg for arg in event.args if length and source_ref(arg[1]) == length]
        bare = self._without(goal, [*links, *taken])
        links = [link for link in links if link not in taken]
        links += [("duration" if spent else "duration.taken", term) for _, term in taken]
        if not spent:
            yield Asked(bare, event.arg("event"), links)
        phase = {"whole": "", "over": "end"}.get(stage, stage)
        if stage == "over":
            links = [
                ("time.by" if role in ("time.at", "time.when") else role, t) for role, t in links
            ]
        if (stage or spent) and bare.event and not time_links(bare):
            yield from self._staged(bare, bare.event, told, links, phase)

    def _staged(
        self, bare: Goal, outer: Lit, told: Event, links: Links, phase: str
    ) -> Iterator[Asked]:
        rest = [part for part in bare.parts if part is not outer]
        frame, thing = outer.arg("content"), self._timeline.staged(told, self.reader)
        inner = [p for p in rest if isinstance(p, Lit) and p.frame == frame and p.kind == "verb"]
        if frame and len(inner) == 1:
            term = inner[0].arg("event") or "?deed"
            own = time_links(replace(bare, parts=(inner[0],), main=0))
            args = tuple(dict.fromkeys((*inner[0].args, ("event", term))))
            finishing = outer.word in self._language.words("axioms", "lists", "completing")
            deed = replace(inner[0], args=args, unfinished="" if finishing else TELIC)
            parts = [deed if p is inner[0] else p for p in rest]
            parts = [
                replace(p, frame="", mode=outer.mode)
                if isinstance(p, Lit) and p.frame == frame
                else p
                for p in parts
            ]
            variables = tuple(dict.fromkeys((*bare.variables, term)))
            whole = Goal(variables, tuple(parts), rest.index(inner[0]), bare.setting)
            own = [link for link in own if self._is_placed(whole, *link)]
            if links or own or finishing or phase == "start":
                meant = (default("whole-time", deed.word),)
                yield Asked(self._without(whole, own), term, [*links, *own], phase, meant)
        elif thing and not frame:
            others = [t for role, t in outer.args if role != "event" and source_ref(t) != thing]
            if not others:
                yield Asked(
                    replace(bare, parts=tuple(rest), main=None), bare.term(thing), links, phase
                )
            for word in self._making(thing) if others else ():
                made = bare.replacing(replace(outer, word=word))
                reason = (default("making-finishes", word, outer.word),)
                yield Asked(made, outer.arg("event"), links, phase, reason)

    def _making(self, thing: Ref) -> list[str]:
        told = self._inquiry.knowledge.facts.about("verb", thing)
        made = (fact.word for fact, _ in told if creates(self._language, fact.verb_class))
        return list(dict.fromkeys(made))

    def _is_placed(self, goal: Goal, role: str, term: Term) -> bool:
        """Whether a phrase is one that arithmetic can check."""
        ref, reader = source_ref(term), self.reader
        if reader.length(ref) or reader.period(ref):
            return True
        if (date := reader.date(ref)) is not None:
            return role in PROCESS and "step" not in date
        named = not is_variable(term) or self._inquiry.is_definite(term)
        return role in PROCESS and (is_event(goal, term) or (named and reader.is_occasion(ref)))

    def _without(self, goal: Goal, links: Links) -> Goal:
        event = goal.event
        if event is None:
            return goal
        refs = [(term, source_ref(term)) for _, term in links]
        named = {t for t, ref in refs if not is_event(goal, t) and not self.reader.is_occasion(ref)}
        bare = replace(event, args=tuple(arg for arg in event.args if arg not in links))
        parts = [
            bare if at == goal.main else part
            for at, part in enumerate(goal.parts)
            if at == goal.main or not any(mentions(part, term) for term in named)
        ]
        return replace(goal, parts=tuple(parts), main=parts.index(bare))

    def occurrences(
        self, asked: Asked, keys: Sequence[Term] = ()
    ) -> list[tuple[Binding, Derivation | None]]:
        """What a question may be about, each with the proof that it fits."""
        if not asked.bare.parts:
            return [({}, None)]
        found = self._inquiry.witnesses(asked.bare, [*keys, *asked.keys])
        found = [w for one in found for w in self._occasions(asked, one, keys)]
        return [
            (w.binding, w.derivation.assuming(*asked.defaults))
            for w in found
            if self._is_meant(asked, w.binding)
        ]

    def _occasions(self, asked: Asked, witness: Witness, keys: Sequence[Term]) -> list[Witness]:
        """What a rule says happens "whenever" happens once for each event that meets it."""
        moment = self._moment(witness.binding, asked.term)
        event = asked.bare.event
        if moment is None or event is None or "then" not in moment.record.mode:
            return [witness]
        if not any(role == "time.when" for role, _ in moment.phrases):
            return [witness]
        wider = asked.bare.replacing(replace(event, args=(*event.args, ("time.when", WHEN))), WHEN)
        found = self._inquiry.witnesses(wider, [*keys, *asked.keys, WHEN])
        return [w for w in found if self._moment(w.binding, asked.term) is moment]

    def _is_meant(self, asked: Asked, binding: Binding) -> bool:
        """ "Was she a nurse then?" is not about the time that she was a cook; and what was only
        begun was not finished."""
        moment = self._moment(binding, asked.term)
        if moment is None or asked.bare.event is None:
            return True
        told, event = moment.record.event, asked.bare.event
        if asked.phase == "end" and moment.phase == "start":
            return False
        said = told.link("attribute") if told.word == BE == event.word else None
        if said is None or len(event.args) > 2:
            return True
        nouns = [p.word for p in asked.bare.parts if isinstance(p, Lit) and p.kind == "noun"]
        return any(n == said.word or self._inquiry.world.is_kind_of(said.word, n) for n in nouns)

    def _moment(self, binding: Binding, term: Term) -> Moment | None:
        return self._timeline.moments.get(source_ref(binding.get(term, term)))

    # ---- Checking it

    def subject(self, ref: Ref, phase: str = "") -> Subject:
        """An event or a thing, as the question speaks of it."""
        event, dated = self._inquiry.event, self._timeline.dated(ref)
        return Subject(
            ref,
            self._timeline.aspect(ref),
            self._inquiry.query.tense,
            bool(event and event.mark("PERF")),
            phase,
            dated.setting if dated and dated.own else {},
        )

    def check(
        self, ref: Ref, phrases: Sequence[Phrase], phase: str = "", when: Ref = ""
    ) -> Decision | None:
        """Whether an event or a thing is at these times. `when` is what set off a rule."""
        timeline, moment = self._timeline, self._timeline.moments.get(ref)
        if moment is None and ref not in timeline.stages and ref not in timeline.related:
            return None
        given: list[Constraint] = []
        subject = self.subject(ref, phase)
        if moment and when:
            ends = zip(interval(ref), interval(when), strict=True)
            given.append(
                Constraint(
                    tuple(o for pair in ends for o in together(*pair)),
                    (default("same-time", moment.record.sentence),),
                )
            )
            subject = replace(
                subject, setting=self.subject(when).setting, aspect=timeline.aspect(when)
            )
        if moment and not (phase or moment.phase):
            phrases = [phrase for phrase in phrases if phrase not in moment.phrases]
        series = recurrence(timeline, self.reader, moment, subject, phrases) if moment else None
        if series is None:
            placing = Placing(timeline, self.reader, subject, phrases)
        else:
            placing, more = series
            given += more
        if not placing.is_complete:
            return None
        return self.decide(placing, [ref, when, *(other for _, other in phrases)], given)

    def decide(
        self, placing: Placing, refs: Sequence[Ref], given: Sequence[Constraint] = ()
    ) -> Decision | None:
        """Whether what a question says of an interval holds; if need be, in whole units."""
        timeline = self._timeline
        known = (r for r in refs if r in timeline.moments or self.reader.is_occasion(r))
        network = Network(timeline, known)
        exact, rounded = network.constraints(), network.constraints(placing.grain)
        counts = (placing.counts or network.counts) and len(rounded) > len(exact)
        for constraints in (exact, rounded) if counts and placing.is_measured else (exact,):
            times = (*constraints, *placing.constraints, *given)
            if decision := self._inquiry.decide(conjunction(placing.orders), times):
                return decision
        return None

    def holds(self, asked: Asked, binding: Binding) -> Decision | None:
        def ref(term: Term) -> Ref:
            return source_ref(binding.get(term, term))

        phrases = [(role, ref(term)) for role, term in asked.links]
        return self.check(ref(asked.term), phrases, asked.phase, source_ref(binding.get(WHEN, "")))

    # ---- Yes or no

    def verdict(self, goal: Goal) -> Verdict:
        """Yes if some such event is at those times. No if the only ones told of are not, or if the
        story denies that there was any in a time that holds them."""
        denial = UNKNOWN
        for at, asked in enumerate(self.readings(goal)):
            if not asked.links and not asked.defaults:
                continue
            found = self.occurrences(asked)[-MOST_PAIRS:]
            checks = [(b, shown, self.holds(asked, b)) for b, shown in found]
            outcomes = [(one.truth, one.derivation + shown) for _, shown, one in checks if one]
            if proved := [why for truth, why in outcomes if truth and why.sentences]:
                return established(min(proved, key=lambda one: len(one.defaults)), True)
            if denial.is_answer or not asked.links:
                continue
            denial = self._denied(asked) if at == 0 else UNKNOWN
            refuted = [why for truth, why in outcomes if not truth]
            if refuted and len(refuted) == len(checks) and not denial.is_answer:
                every = reduce(add, refuted)
                if asked.bare.event is None:
                    denial = established(every, False)
                elif not any(self._may_recur(asked, binding) for binding, _ in found):
                    denial = established(every.assuming(ONLY_AS_TOLD), False)
        return denial

    def _may_recur(self, asked: Asked, binding: Binding) -> bool:
        """Whether the story's silence about another such event says nothing."""
        event, moment = asked.bare.event, self._moment(binding, asked.term)
        if event is None or moment is None or moment.record.mode not in ("", "will"):
            return True
        for role, term in event.args:
            if role != "event" and is_variable(term) and not self._inquiry.is_definite(term):
                return True
        named = [d for _, term in asked.links if (d := self.reader.date(source_ref(term)))]
        if moment.aspect != "episode":
            told = {role for role, _ in moment.phrases}
            return bool(named) and not told & {"time.until", "time.from", "time.latest"}
        days = any("clock" not in date for date in named)
        return days and is_repeatable(
            self._language, moment.record.event, self._timeline.reader.cast
        )

    def _denied(self, asked: Asked) -> Verdict:
        """Whoever has not smoked since May did not smoke in June."""
        event, timeline = asked.bare.event, self._timeline
        if event is None:
            return UNKNOWN
        own = next((t for role, t in event.args if role != "event" and not is_variable(t)), "")
        told = (
            (fact, moment)
            for fact, _ in self._inquiry.knowledge.facts.about(event.kind, own)
            if fact.mode.split()[:1] == ["not"]
            and (moment := timeline.moments.get(fact.arg("event")))
            if moment.phrases
            and (moment.record.event.word == event.word or fact.word == event.word)
        )
        phrases = [(role, source_ref(term)) for role, term in asked.links]
        for fact, moment in list(told)[-MOST_RIVALS:]:
            bounds = [arg for arg in fact.args if arg[0].startswith(TIME_ROLES)]
            subject = replace(subject_of(moment), aspect="episode")
            supposed = Placing(
                timeline, self.reader, replace(self.subject(subject.ref), aspect="episode"), phrases
            )
            denied = Placing(timeline, timeline.reader, subject, moment.phrases, denied=True)
            if not (supposed.is_complete and denied.is_complete):
                continue
            whole = interval(subject.ref)
            past = [Order(whole.end, NOW)] if self._inquiry.query.tense != "fut" else []
            given = [*supposed.constraints, Constraint((*supposed.orders, *past))]
            within = self.decide(denied, [subject.ref, *(r for _, r in phrases)], given)
            if within and within.truth:
                there = asked.bare.replacing(replace(event, args=(*event.args, *bounds)))
                if shown := self._inquiry.refute(there.formula()):
                    return established(shown + within.derivation, False)
        return UNKNOWN

    # ---- Who, and which first

    def in_time(self, goal: Goal, keys: list[Term]) -> list[Witness]:
        """The witnesses that are at the times that a wh-question gives; of events before or after
        another, the nearest."""
        asked = next(self.readings(goal), None)
        if asked is None or not asked.links:
            return []
        anchors = [term for term in asked.keys[1:] if is_event(goal, term)]

        def gap(found: tuple[Binding, Derivation | None]) -> float:
            terms = (asked.term, *anchors[:1])
            ticks = [self._timeline.key(found[0].get(term, ""))[1] for term in terms]
            return abs(ticks[0] - ticks[-1]) if ticks[0] != float("inf") else ticks[0]

        kept = []
        for binding, shown in sorted(self.occurrences(asked, keys), key=gap)[:MOST_PAIRS]:
            if shown and (decision := self.holds(asked, binding)) and decision.truth:
                kept.append(Witness(binding, shown + decision.derivation))
                if anchors:
                    break
        return kept

    def foremost(self, events: Sequence[Ref], last: bool) -> tuple[Ref, Derivation] | None:
        """The first or the last of several events: by the story's times, or else as it is told."""
        timeline = self._timeline
        known = sorted(dict.fromkeys(events), key=timeline.key, reverse=last)
        if len(known) < 2 or not set(known) <= timeline.moments.keys():
            return None
        known = known[:MOST_PAIRS]

        def starts(one: Ref, other: Ref) -> Order:
            first, second = (other, one) if last else (one, other)
            return Order(interval(first).start, interval(second).start, True)

        told = Network(timeline, known).constraints()
        listed = (default("first-told", doubt=3),)
        usual = [Constraint((starts(*pair),), listed) for pair in pairwise(known)]
        rivals = known if len(known) <= MOST_RIVALS else known[:1]
        for ref, times in (*((ref, told) for ref in rivals), (known[0], [*told, *usual])):
            claim = conjunction(starts(ref, other) for other in known if other != ref)
            if shown := self._inquiry.derive(claim, times):
                return ref, shown
        return None


def is_event(goal: Goal, term: Term) -> bool:
    """Whether it is the event of a clause, or of a noun that has been put as one."""
    named = any(isinstance(part, Lit) and part.arg("event") == term for part in goal.parts)
    return named or source_ref(term).lstrip("q")[0] in "es"


def mentions(part: object, term: Term) -> bool:
    body = part.body if isinstance(part, Neg) else part
    return isinstance(body, Lit) and term in body.terms()
