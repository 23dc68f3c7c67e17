"""What someone did, and what happened: questions whose answer is an event."""

from __future__ import annotations

from dataclasses import replace

from discourse.drs import Ref
from reasoning.goals.inquiry import SOUGHT
from reasoning.goals.timing import time_links
from reasoning.logic.formulas import ANY_WORD, PRESUPPOSED, Binding, Lit, Term, lit
from reasoning.logic.supports import default
from reasoning.logic.verdicts import UNKNOWN, Value, Verdict
from reasoning.prover.proof import Witness
from reasoning.questions.constituent import Finder, verdict_of
from reasoning.questions.focus import is_verb_of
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
                if isinstance(p, Lit) and self._is_dummy(p.word) and term in p.terms()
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
        happening = is_verb_of(self._language, event.word, "happening")
        ordered = self._inquiry.event and self._inquiry.event.mark("ORDER") in ("first", "last")
        if len(args) < 2 and at == goal.main and not (time_links(goal) or event.mode) and happening:
            return self._outermost(sought) if ordered else UNKNOWN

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
        found = self._in_order(found, sought)
        told = [self._knowledge.records[w.binding[sought]] for w in found]
        if len({record.sentence for record in told}) > 1:
            if not event.frame and len({record.event.word for record in told}) > 1:
                return UNKNOWN
            first = min(record.sentence for record in told)
            pairs = zip(found, told, strict=True)
            found = [
                w.assuming(default("first-such-time")) for w, r in pairs if r.sentence == first
            ]
        found.sort(key=lambda w: self._knowledge.records[w.binding[sought]].event.phrase.start)
        return verdict_of(
            self._inquiry, [(w, self._deed(w.binding[sought], happening)) for w in found]
        )

    def _is_dummy(self, verb: str) -> bool:
        return any(is_verb_of(self._language, verb, use) for use in ("doing", "happening"))

    def _is_adjacent(self, witness: Witness) -> bool:
        """Whether the events of a witness are told within a sentence of each other."""
        told = [
            self._knowledge.records[t].sentence
            for t in witness.binding.values()
            if t in self._knowledge.records
        ]
        return max(told) - min(told) <= 1

    def _outermost(self, sought: Term) -> Verdict:
        """ "What happened first?" The timeline gives the few events at each end of the story."""
        timeline, inquiry = self._inquiry.world.timeline, self._inquiry
        facts = (moment.record for moment in timeline.moments.values() if moment.record.is_fact)
        told = sorted(
            (r.event.ref for r in facts if r.event.mark("ASPECT") != "state"), key=timeline.key
        )
        found = [
            Witness({sought: ref}, shown)
            for ref in dict.fromkeys(told[:2] + told[-2:])
            if (
                shown := inquiry.derive(
                    replace(lit("verb", ANY_WORD, {"event": ref}), unfinished=PRESUPPOSED)
                )
            )
        ]
        chosen = self._in_order(found, sought)
        return verdict_of(inquiry, [(w, self._deed(w.binding[sought], True)) for w in chosen])

    def _deed(self, ref: Ref, happening: bool) -> Value:
        event = self._knowledge.records[ref].event
        return (
            Value(origin=event.origin, role="happening")
            if happening
            else Value(origin=event.phrase, role="deed")
        )
