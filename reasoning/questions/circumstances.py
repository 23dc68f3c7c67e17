"""Where, when, why and how: the roles of an event that a question does not name."""

from __future__ import annotations

from dataclasses import replace

from discourse.drs import Link, Origin, Ref
from reasoning.goals.inquiry import SOUGHT, Goal
from reasoning.goals.times import fluent
from reasoning.logic.aktionsart import is_state
from reasoning.logic.formulas import Lit
from reasoning.logic.roles import macro_role, role_entails
from reasoning.logic.supports import default
from reasoning.logic.verdicts import UNKNOWN, Value, Verdict
from reasoning.prover.proof import Witness
from reasoning.questions.constituent import Finder, verdict_of
from reasoning.temporal.scenes import SAME_SCENE
from understanding.concepts import THING
from understanding.reader import Quality

REPORTING = ("saying", "telling", "believing")


class Circumstances(Finder):
    """Finds the places, times, reasons and means of the event that is asked about."""

    def purpose(self) -> Verdict:
        """ "What did he go for?" may ask why."""
        event, ref = self._inquiry.event, self._focus.ref
        if event is None or event.filler("for") != ref or self._focus.word != THING:
            return UNKNOWN
        goal = self._inquiry.goal(kept=[event.ref])
        if goal.event is None:
            return UNKNOWN
        args = tuple(arg for arg in goal.event.args if arg != ("for", goal.term(ref)))
        return self._sought(goal.replacing(replace(goal.event, args=args)), event.ref, "reason")

    def cause(self) -> Verdict:
        """ "What made her sad?" may ask why she was."""
        inquiry, event = self._inquiry, self._inquiry.event
        if event is None or event.filler("agent") != self._focus.ref or self._focus.word != THING:
            return UNKNOWN
        effects = [e for e in inquiry.query.events if e != event and not e.mark("ATTRIBUTIVE")]
        if event.mark("CLASS") not in ("rendering", "causing") or len(effects) != 1:
            return UNKNOWN
        goal = inquiry.goal(kept=[effects[0].ref])
        parts = [p for p in goal.parts if isinstance(p, Lit) and p is not goal.event]
        unframed = tuple(replace(part, frame="") for part in parts)
        at = next(
            (i for i, p in enumerate(parts) if p.arg("event") == goal.term(effects[0].ref)), None
        )
        return self._sought(replace(goal, parts=unframed, main=at), effects[0].ref, "reason")

    def scene(self) -> Verdict:
        """The place of an event that is told with none, by the default that a scene keeps it."""
        goal = self._inquiry.goal(kept=[self._main]).seeking("place")
        found = [w for w in self.search(goal, [SOUGHT]) if SAME_SCENE in w.supports]
        placed = [(w, self._located(w, SOUGHT, "place")) for w in found]
        return verdict_of(self._inquiry, placed) if len(placed) == 1 else UNKNOWN

    def _sought(self, goal: Goal, ref: Ref, role: str) -> Verdict:
        goal = goal.seeking(role)
        found = self.search(goal, [SOUGHT]) if goal.event else []
        links = [(w, link) for w in found if (link := self._link(w, goal, ref, role))]
        if role == "times" and links and not self._is_whole_count(links[0][0], goal):
            return UNKNOWN
        best = self._best(links, goal) if links else []
        values = [(w, Value(k.filler, self._said(k), role=k.role, whole=True)) for w, k in best]
        return verdict_of(self._inquiry, values)

    def _is_whole_count(self, witness: Witness, goal: Goal) -> bool:
        """ "Twice" is all the times only if no other is told, and its sentence was read whole."""
        event = goal.event or Lit("", "", ())
        plain = goal.replacing(replace(event, args=tuple(a for a in event.args if a[1] != SOUGHT)))
        whole = self._inquiry.world.texts[witness.sentence].quality != Quality.PARTIAL
        return whole and len(self.search(plain, [])) == 1

    def circumstance(self, role: str) -> Verdict:
        """A role of the main event that the question leaves open."""
        inquiry = self._inquiry
        plain = inquiry.goal().seeking(role)
        state = fluent(self._language, plain) if role == "place" else None
        if state and self._is_timed(plain, *state):
            verdict = self._at_moment(plain, state, SOUGHT)
            if verdict.is_answer or self._temporal.is_changeable(*state):
                return verdict
        for ref in self._bearers(role):
            goal = inquiry.goal(kept=[ref], shadow=inquiry.is_negative())
            at = next(
                (
                    i
                    for i, p in enumerate(goal.parts)
                    if isinstance(p, Lit) and p.arg("event") == goal.term(ref)
                ),
                None,
            )
            if (verdict := self._sought(replace(goal, main=at), ref, role)).is_answer:
                return verdict
        return self._at_moment(plain, state, SOUGHT) if state else UNKNOWN

    def instrument(self) -> Verdict:
        """ "How" may ask what something was done with."""
        verdict = self.circumstance("with")
        tools = [self._knowledge.cast.get(value.ref) for value in verdict.values]
        return (
            verdict
            if all(tool and not tool.features & {"animate", "participant"} for tool in tools)
            else UNKNOWN
        )

    def _bearers(self, role: str) -> list[Ref]:
        """The events that the adverb may be about: "where did he want to go" is about the going."""
        event = self._inquiry.event
        inner = [
            e.ref
            for e in self._inquiry.query.events
            if e.mark("NONFINITE") and event and e.origin.start > event.phrase.start
        ]
        opens = event is not None and event.link("content") is not None and inner
        if not opens:
            return [self._main] if self._main else []
        return [self._main, inner[0]] if role in ("reason", "time") else [inner[-1], self._main]

    def _link(self, witness: Witness, goal: Goal, ref: Ref, role: str) -> Link | None:
        event, value = self.event_of(witness, goal, ref), witness.binding[SOUGHT]
        given = (
            {witness.binding.get(term, term) for name, term in goal.event.args if term != SOUGHT}
            if goal.event
            else set()
        )
        for link in event.links if event and value not in given else ():
            fits = value in (link.filler, f"'{link.word}") and role_entails(
                self._language, macro_role(self._language, link.role), role
            )
            if fits and self._informs(link, role):
                return link
        return None

    def _said(self, link: Link) -> Origin:
        """That someone spoke is no reason; what they said may be."""
        told = self._knowledge.records.get(link.filler)
        content = told.event.link("content") if told and link.role.startswith("reason") else None
        tagged = told and content and told.event.mark("CLASS") in REPORTING
        return (
            content.origin
            if content and tagged and content.origin.start < link.origin.start + 3
            else link.origin
        )

    def _informs(self, link: Link, role: str) -> bool:
        """ "Because of this" is no reason, and "every morning" no place."""
        entity = self._knowledge.cast.get(link.filler)
        if entity is None:
            return True
        if role == "reason" and not entity.modifiers and self._points_back(link):
            return False
        described = entity.name or entity.descriptions or entity.members
        timely = "time" in entity.features and "place" not in entity.features
        return bool(described or "participant" in entity.features) and not (
            timely and role == "place"
        )

    def _points_back(self, link: Link) -> bool:
        words = self._inquiry.world.texts.quote(link.origin).lower().split()
        return not self._inquiry.language.words("answers", "lists", "pointing").isdisjoint(words)

    def _best(self, links: list[tuple[Witness, Link]], goal: Goal) -> list[tuple[Witness, Link]]:
        """One event's answer: in the question's own verb if possible, and the first told."""
        word = goal.event.word if goal.event else ""
        events = self._in_order(
            [w for w, _ in links], goal.event.arg("event") if goal.event else ""
        )
        links = [(w, link) for w in events for told, link in links if told.binding is w.binding]
        if not links:
            return []
        ordered = self._inquiry.event.mark("ORDER") if self._inquiry.event else ""
        present = self._inquiry.query.tense == "pres"
        lasting = self._inquiry.event is not None and is_state(self._inquiry.event)
        latest = present and lasting

        def rank(pair: tuple[Witness, Link]) -> tuple[int, ...]:
            event, filler = self.event_of(pair[0], goal), self._knowledge.cast.get(pair[1].filler)
            reworded = event is not None and event.word != word and not ordered
            return (
                bool(event and event.mark("ATTRIBUTIVE")),
                reworded,
                present and event is not None and event.mark("TENSE") != "pres",
                (event.phrase.start if event else 0) * (-1 if latest else 1),
                filler is not None and {"place", "time"} == filler.features,  # only "outside"
                pair[1].role != "place.goal",
                pair[1].role != "reason.purpose",
                pair[1].origin.start,
            )

        first, link = min(links, key=rank)
        others = {other.filler for w, other in links if w.sentence != first.sentence}
        if others - {link.filler} and ordered not in ("first", "last"):
            first = first.assuming(default("first-such-time"))
        return [(first, link)]
