"""What all wh-questions share: candidates come from the index, and each is proved."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from operator import add

from discourse.context import Focus
from discourse.drs import Event, Ref, subject_of
from reasoning.goals.inquiry import SOUGHT, Goal, Inquiry
from reasoning.goals.times import Temporal, is_superseded, lasting
from reasoning.goals.timing import ONLY_AS_TOLD, time_links
from reasoning.logic.formulas import Binding, Lit, Some, Term, source_ref
from reasoning.logic.supports import default
from reasoning.logic.verdicts import UNKNOWN, Value, Verdict, established
from reasoning.prover.proof import Witness
from reasoning.questions.focus import is_verb_of
from reasoning.temporal.change import HOLDER
from reasoning.temporal.persistence import CONTAINMENT, INERTIA
from understanding.concepts import BE, HAVE, SOMEBODY, THING
from understanding.languages.language import Language


def _owned(inquiry: Inquiry, value: Value) -> Ref:
    event, focus = inquiry.event, inquiry.query.focus
    return value.ref if event and focus and event.filler("theme") == focus.ref else ""


def verdict_of(inquiry: Inquiry, found: list[tuple[Witness, Value]]) -> Verdict:
    found = [
        pair
        for pair in found
        if not is_superseded(inquiry, pair[0].supports, _owned(inquiry, pair[1]))
    ]
    if not found:
        return UNKNOWN
    derivation = reduce(add, (witness.derivation for witness, _ in found))
    if not any(support.name in INERTIA for support in derivation.supports):
        derivation = derivation.assuming(*lasting(inquiry, derivation.supports))
    return established(derivation, values=tuple(dict.fromkeys(value for _, value in found)))


def no_one(language: Language, sort: str) -> Value:
    """The answer that there is no such person or thing."""
    return Value(
        text=language.table("answers")["absent"].get(SOMEBODY if sort == SOMEBODY else THING, "0")
    )


class Finder:
    """Searches for proved instances of a question, as told or at the time that it means."""

    def __init__(self, inquiry: Inquiry, focus: Focus) -> None:
        self._language = inquiry.language
        self._inquiry, self._focus = inquiry, focus
        self._knowledge, self._temporal = inquiry.knowledge, Temporal(inquiry)
        self._main = inquiry.event.ref if inquiry.event else ""

    def search(
        self, goal: Goal, keys: list[Term], accept: Callable[[Binding], bool] | None = None
    ) -> list[Witness]:
        """Witnesses of the goal as it stands; failing that, by reasoning about its time."""
        event = goal.event.arg("event") if goal.event else ""
        found = self._inquiry.witnesses(goal, [*keys, event], accept)
        if not found and time_links(goal):
            found = [
                w
                for w in self._temporal.timing.in_time(goal, keys)
                if accept is None or accept(w.binding)
            ]
        return found

    def event_of(self, witness: Witness, goal: Goal, ref: Ref = "") -> Event | None:
        record = self._knowledge.records.get(witness.binding.get(goal.term(ref or self._main), ""))
        return record.event if record else None

    def _is_timed(self, goal: Goal, state: Lit, aspect: str) -> bool:
        holding = (
            aspect == HOLDER
            and self._inquiry.event
            and is_verb_of(self._language, self._inquiry.event.word, "holding")
        )
        if time_links(goal):
            return True
        return self._inquiry.query.tense != "past" and bool(
            holding or self._temporal.is_changeable(state, aspect)
        )

    def _fits(self, term: Term) -> Callable[[Binding], bool]:
        """ "Who" wants someone, and no question wants back a word of its own."""
        cast = self._inquiry.query.cast
        asked = cast[self._focus.ref]
        event = self._inquiry.event
        reflexive = event is not None and event.kind == "verb" and event.word != BE
        named = {
            mention.ref for mention in cast.mentions if mention.form == "name" and not reflexive
        }

        def fits(binding: Binding) -> bool:
            ref = source_ref(binding[term])
            entity = cast.get(ref)
            if entity is None:
                return ref in self._knowledge.contents
            if entity.ref in named or not cast.story or not cast.story.get(entity.ref):
                return False
            if not (
                entity.name
                or entity.descriptions
                or entity.members
                or "participant" in entity.features
            ):
                return False
            if asked.light and "human" in asked.features:
                return bool(
                    entity.features & {"animate", "unknown", "participant", "group"}
                ) or bool(entity.name)
            return True

        return fits

    def _at_moment(self, goal: Goal, state: tuple[Lit, str], term: Term) -> Verdict:
        for moment in self._temporal.moments(goal, *state):
            found = self._inquiry.witnesses(
                moment.goal, [term], self._fits(term) if term != SOUGHT else None
            )
            if term == SOUGHT:
                found = sorted(found, key=lambda w: CONTAINMENT in w.supports)[:1]
            if found:
                role = "place" if term == SOUGHT else ""
                return verdict_of(
                    self._inquiry,
                    [
                        (
                            Witness(w.binding, moment.grounding(w.derivation)),
                            self._located(w, term, role),
                        )
                        for w in found
                    ],
                )
        if state[1] == HOLDER and state[0].arg("theme") == term and not time_links(goal):
            return self._empty_handed(state[0].arg("agent"))
        return UNKNOWN

    def _located(self, witness: Witness, term: Term, role: str) -> Value:
        ref = source_ref(witness.binding[term])
        sentences = [s.sentence for s in witness.supports if s.kind == "sentence"]
        records = (r for n in sentences for r in self._knowledge.by_sentence[n])
        link = next(
            (
                k
                for r in records
                for k in r.event.links
                if k.filler == ref and k.role.startswith("place")
            ),
            None,
        )
        return Value(ref, role=link.role if link and role else role and "place.at")

    def _empty_handed(self, holder: Term) -> Verdict:
        """Nothing, if all that they were said to have has provably left them."""
        things = self._inquiry.world.history.things(holder, HOLDER)
        held = (
            Lit(
                "verb",
                HAVE,
                (("agent", holder), ("theme", thing), ("when", "now")),
                verb_class="asked",
            )
            for thing in things
        )
        gone = self._inquiry.refute(Some(tuple(held))) if things else None
        closed = default("all-holdings-told", holder)
        return (
            established(gone.assuming(closed), values=(no_one(self._language, THING),))
            if gone
            else UNKNOWN
        )

    def _in_order(self, found: list[Witness], event: Term) -> list[Witness]:
        """The witnesses of the first or the last event, if that is what is asked."""
        order = self._inquiry.event.mark("ORDER") if self._inquiry.event else ""
        events = [witness.binding.get(event, "") for witness in found]
        if order not in ("first", "last"):
            return found
        if len(set(events)) < 2:  # others may be told in other words
            told = (self._knowledge.records.get(ref) for ref in events)
            stated = all(record and record.event.mark("ORDER") == order for record in told)
            asked, focus = self._inquiry.event, self._inquiry.query.focus
            if not stated and asked and focus and subject_of(asked) == focus.ref:
                return []  # "who left last?" takes for granted that there are others
            return found if stated else [witness.assuming(ONLY_AS_TOLD) for witness in found]
        ref, shown = self._temporal.timing.foremost(events, order == "last") or ("", None)
        return [w.joined(shown) for w in found if shown and w.binding.get(event) == ref]
