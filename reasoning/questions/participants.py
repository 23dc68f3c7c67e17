"""Who, what and which: the things and the propositions that fill a role of an event."""

from __future__ import annotations

from dataclasses import replace

from discourse.drs import Event, Ref
from discourse.drs.entities import Entity
from reasoning.goals.inquiry import Goal
from reasoning.goals.times import fluent
from reasoning.logic.formulas import Term, is_variable, source_ref
from reasoning.logic.supports import default
from reasoning.logic.verdicts import UNKNOWN, Value, Verdict
from reasoning.prover.budgets import MOST_LISTED
from reasoning.prover.proof import Witness
from reasoning.questions.constituent import Finder, verdict_of
from reasoning.theories.space import direction
from understanding.concepts import BE, HAVE, OF

TRANSFERS = ("giving", "sending", "receiving", "acquiring", "releasing", "going")


class Participants(Finder):
    """Finds the fillers of the role that a question leaves open."""

    def entities(self, every: bool = False) -> Verdict:
        """All of them, or as many as may be listed, with a note that there are more."""
        inquiry = self._inquiry
        most, inquiry.most = inquiry.most, MOST_LISTED
        verdict = self._entities(every)
        inquiry.most = most
        return replace(verdict, note="list-cut") if inquiry.is_cut and verdict.values else verdict

    def _entities(self, every: bool) -> Verdict:
        inquiry, focus = self._inquiry, self._focus
        holder = next(
            (
                e
                for e in inquiry.query.events
                if any(k.filler == focus.ref for k in e.links) and not e.mark("ATTRIBUTIVE")
            ),
            None,
        )
        state = fluent(self._language, plain := inquiry.goal())
        term = plain.term(focus.ref)
        if not is_variable(term):
            return UNKNOWN
        pair = next((plain.term(f.ref) for f in inquiry.query.foci if f.kind == "pair"), "")
        if state and not pair and self._is_timed(plain, *state):
            verdict = self._at_moment(plain, state, term)
            if verdict.is_answer or self._temporal.is_changeable(*state):
                return verdict
        goal = plain
        found: list[Witness] = []
        if self._main and not (
            plain.event
            and (
                direction(self._language, plain.event)
                or plain.event.kind not in ("verb", "adjective")
            )
        ):
            goal = inquiry.goal(kept=[self._main, holder.ref if holder else ""])
            found = self.search(goal, [term, pair], self._fits(term)) if goal.event else []
        if not found:
            goal, found = plain, inquiry.witnesses(plain, [term, pair], self._fits(term))
        if not found and inquiry.is_negative():
            goal = inquiry.goal(kept=[self._main], shadow=True)
            denial = default("denial-unqualified")
            found = [w.assuming(denial) for w in self.search(goal, [term], self._fits(term))]
        chosen = self._choose(found, goal, term, every) if not pair else found
        if not every and not pair:
            chosen = [w for w in chosen if not self._says_nothing(w.binding[term])]
        values = [
            (w, self._value(w, goal, term, holder, source_ref(w.binding.get(pair, ""))))
            for w in chosen
        ]
        return verdict_of(inquiry, values)

    def _says_nothing(self, term: Term) -> bool:
        """Whether it is like "the button" for "which button?", or "something" for "what?"."""
        entity, asked = self._knowledge.cast.get(source_ref(term)), self._inquiry.query.words
        if entity is None or entity.name or entity.members or "participant" in entity.features:
            return False
        main = self._inquiry.event
        if main and main.word == HAVE and entity.owner and "body" in entity.features:
            return not entity.modifiers
        vague = (entity.light or not entity.nouns) and not entity.modifiers - asked
        idle = asked | self._language.words("nouns", "adjectives", "favoured")
        return vague or (entity.is_only(idle) and not self.is_qualified(entity))

    def is_qualified(self, entity: Entity) -> bool:
        """Whether a phrase after its noun says more than the question: "books about ships"."""
        said, words = entity.spelt_out, {*self._inquiry.query.words, BE, OF, HAVE}
        items = self._inquiry.world.passages.within(said.origin) if said else ()
        after = (item for item in items if said and item.origin.start >= said.core.end)
        return any(item.kind in ("noun", "verb") and item.word not in words for item in after)

    def _choose(self, found: list[Witness], goal: Goal, term: Term, every: bool) -> list[Witness]:
        """The witnesses worth telling: all that say something, and are told outright."""
        events = {id(w): self.event_of(w, goal) for w in found}

        def rank(witness: Witness) -> tuple[bool, bool, bool, int]:
            event = events[id(witness)]
            entity = self._inquiry.query.cast.get(source_ref(witness.binding[term]))
            vague = entity is not None and entity.light and entity.box.kind != "if"
            reworded = (
                event is not None
                and goal.event is not None
                and event.word != goal.event.word
                and event.mark("CLASS") not in TRANSFERS
            )
            grid = (
                sum(s.kind == "sentence" for s in witness.supports)
                if goal.event and direction(self._language, goal.event)
                else 0
            )
            return vague, bool(event and event.mark("ATTRIBUTIVE")), reworded, grid

        best = min(map(rank, found), default=None)
        found = [w for w in found if rank(w) == best]
        found.sort(key=lambda w: (w.sentence, self._place_told(w, goal)))
        found = found if every else self._in_order(found, goal.term(self._main))
        refs = {source_ref(w.binding[term]) for w in found}
        members = {member for ref in refs for member in self._knowledge.members.get(ref, ())}
        distinct = {
            source_ref(w.binding[term]): w
            for w in reversed(found)
            if source_ref(w.binding[term]) not in members
        }
        return list(reversed(distinct.values()))

    def _place_told(self, witness: Witness, goal: Goal) -> int:
        event = self.event_of(witness, goal)
        return event.phrase.start if event else 0

    def _value(
        self, witness: Witness, goal: Goal, term: Term, holder: Event | None, partner: Ref = ""
    ) -> Value:
        ref = source_ref(witness.binding[term])
        event = self.event_of(witness, goal, holder.ref) if holder else None
        link = next((k for k in event.links if k.filler == ref), None) if event else None
        usable = link is not None and event is not None and not event.mark("ATTRIBUTIVE")
        return Value(
            ref,
            link.origin if link and usable else None,
            role=link.role if link else "",
            partner=partner,
        )

    def content(self) -> Verdict:
        """ "What did she say?": the object is a proposition."""
        goal = self._inquiry.goal(kept=[self._main], shadow=self._inquiry.is_negative())
        term, event = goal.term(self._focus.ref), goal.event
        if event is None or event.arg("theme") != term:
            return UNKNOWN
        args = tuple(("content", t) if t == term else (role, t) for role, t in event.args)
        goal = goal.replacing(replace(event, args=args))
        found = [
            w for w in self.search(goal, [term]) if w.binding[term] in self._knowledge.contents
        ]
        exact = [w for w in found if (e := self.event_of(w, goal)) and e.word == event.word]
        chosen = (exact or found)[:1]
        if len(exact or found) > 1:
            chosen = [w.assuming(default("first-such-time")) for w in chosen]
        contents = self._knowledge.contents
        return verdict_of(
            self._inquiry,
            [(w, Value(origin=contents[w.binding[term]].origin, role="content")) for w in chosen],
        )
