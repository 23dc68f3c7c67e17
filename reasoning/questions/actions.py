"""What someone did, and what happened: questions whose answer is an event."""

from __future__ import annotations

from dataclasses import replace

from discourse.drs import Ref
from reasoning.goals.inquiry import SOUGHT, Goal
from reasoning.goals.times import time_links
from reasoning.logic.formulas import ANY_WORD, Binding, Lit, Term
from reasoning.logic.verdicts import UNKNOWN, Value, Verdict
from reasoning.prover.proof import Witness
from reasoning.questions.constituent import Finder, verdict_of
from reasoning.temporal.timeline import TOLD_ORDER


class Deeds(Finder):
    """Finds the events that have the participants and the time that a question gives."""

    def action(self) -> Verdict:
        goal = self._inquiry.goal(kept=[self._main], shadow=self._inquiry.is_negative())
        term = goal.term(self._focus.ref)
        at = next(
            (
                i
                for i, p in enumerate(goal.parts)
                if isinstance(p, Lit) and p.word in ("do", "happen") and term in p.terms()
            ),
            None,
        )
        event = goal.parts[at] if at is not None else None
        if not isinstance(event, Lit):
            return UNKNOWN
        roles = {"theme": "theme", "recipient": "theme", "place.goal": "theme"}
        args = [
            (roles.get(role, role), t) for role, t in event.args if t != term and role != "event"
        ]
        sought = event.arg("event") or SOUGHT
        pattern = replace(event, word=ANY_WORD, args=(*args, ("event", sought)), verb_class="")
        goal = replace(
            goal,
            parts=tuple(pattern if i == at else p for i, p in enumerate(goal.parts)),
            variables=(*goal.variables, sought),
        )
        if (
            len(args) < 2
            and at == goal.main
            and not time_links(goal)
            and not event.mode
            and event.word == "happen"
        ):
            return self._by_order(goal, sought)

        def acts(binding: Binding) -> bool:
            record = self._knowledge.records.get(binding[sought])
            if record is None or record.event.mark("ATTRIBUTIVE"):
                return False
            # To sleep or to sit is no deed in passing, but is something to want to do.
            wished = record.frame and record.event.mark("CLASS") == "staying"
            idle = record.event.mark("ASPECT") == "state" and not wished
            return not idle and list(binding.values()).count(binding[sought]) == 1

        found = self.search(goal, [sought], acts)
        if any(TOLD_ORDER in witness.supports for witness in found):
            found = [w for w in found if self._is_adjacent(w)]
        ordered = self._inquiry.event and self._inquiry.event.mark("ORDER") in ("first", "last")
        if len({w.sentence for w in found}) > 1 or (ordered and len(found) > 1):
            return self._by_order(goal, sought, found)
        found.sort(key=lambda w: self._knowledge.records[w.binding[sought]].event.phrase.start)
        return verdict_of(
            self._inquiry, [(w, self._deed(w.binding[sought], event.word)) for w in found][:2]
        )

    def _is_adjacent(self, witness: Witness) -> bool:
        """Whether the events of a witness are told within a sentence of each other."""
        told = [
            self._knowledge.records[t].sentence
            for t in witness.binding.values()
            if t in self._knowledge.records
        ]
        return max(told) - min(told) <= 1

    def _by_order(self, goal: Goal, sought: Term, found: list[Witness] | None = None) -> Verdict:
        """The first or the last of several deeds, if that is what is asked."""
        ordered = self._inquiry.event.mark("ORDER") if self._inquiry.event else ""
        timeline = self._inquiry.world.timeline
        if ordered not in ("first", "last"):
            return UNKNOWN
        if found is None:
            told = [
                m.record
                for m in timeline.moments.values()
                if m.record.is_fact and m.record.event.mark("ASPECT") != "state"
            ]
            found = [Witness({sought: record.event.ref}, record.supports) for record in told]
        if not found:
            return UNKNOWN
        witness = (min if ordered == "first" else max)(
            found, key=lambda w: timeline.key(w.binding[sought])
        )
        told_order = Witness(witness.binding, (*witness.supports, TOLD_ORDER))
        word = self._inquiry.event.word if self._inquiry.event else ""
        return verdict_of(self._inquiry, [(told_order, self._deed(witness.binding[sought], word))])

    def _deed(self, ref: Ref, asked: str) -> Value:
        event = self._knowledge.records[ref].event
        return (
            Value(origin=event.origin, role="happening")
            if asked == "happen"
            else Value(origin=event.phrase, role="deed")
        )
