"""The checks that a proposed answer must pass. Each fault has a name in `replies.toml`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from discourse.drs import Event, Origin, Ref
from discourse.drs.entities import Entity
from reasoning.goals.inquiry import SOUGHT, Inquiry
from reasoning.goals.times import Temporal, fluent
from reasoning.kb.knowledge import Record
from reasoning.logic.formulas import PRESUPPOSED, Lit, is_variable
from reasoning.logic.roles import role_family
from reasoning.logic.verdicts import Value
from reasoning.proposals.answer_types import has_wrong_type
from reasoning.proposals.candidates import Candidate, Search
from reasoning.proposals.relevance import Relevance
from reasoning.prover.solver import BudgetSpent
from understanding.concepts import BE

# The kinds of answer that are taken from the story's words, and that say what is so.
QUOTED = ("entity", "place", "name", "property", "kind", "time", "identity")
FACTUAL = ("entity", "place", "action", "property", "kind", "time")
PARTICIPANTS = ("agent", "theme", "recipient")


class Checks:
    def __init__(self, search: Search) -> None:
        self._search, self._query, self._world = search, search.query, search.world
        self._knowledge = search.world.knowledge
        self.relevance = Relevance(search)
        self._inquiry = Inquiry(search.world, search.query)
        focus = self._query.focus
        self._focus = focus.ref if focus else ""
        holders = (e for e in self._query.events if any(k.filler == self._focus for k in e.links))
        # The event of the question that the answer has a role in.
        self.asked = next((e for e in holders if not e.mark("ATTRIBUTIVE")), self._query.event)

    def fault(self, candidate: Candidate) -> str:
        """Why a candidate is thrown out; empty if it is not."""
        search = self._search
        if self._is_pointer(candidate):
            return "empty"
        if self._repeats(candidate):
            return "repeats"
        if has_wrong_type(search, candidate):
            return "wrong-type"
        if not candidate.spans and search.kind in QUOTED and self._is_invented(candidate):
            return "invented"
        return self.conflict(candidate) or (
            "" if self.relevance.supports(candidate) else "unsupported"
        )

    def conflict(self, candidate: Candidate) -> str:
        """What the story says against a candidate that is put back into the question."""
        if self._is_refuted(candidate):
            return "refuted"
        if self.asked is None or not self._asks_fact or self._search.kind not in FACTUAL:
            return ""
        faults = [self._against(r, candidate) for r in self.events_with(candidate)]
        if faults:
            return "" if "" in faults else faults[0]
        real = any(record.is_fact for record in self._events)
        hidden = [self._unreal_at(span) for span in candidate.spans]
        return hidden[0] if hidden and all(hidden) and not real else ""

    def against_yes(self, sentence: int) -> str:
        """What a sentence says against a plain yes: it has the event, but not as asked."""
        nothing = Candidate(Value(), "", (), ())
        told = [record for record in self._events if record.sentence == sentence]
        faults = [self._against(record, nothing) for record in told if self._asks_fact]
        return "" if "" in faults else next(iter(faults), "")

    def _is_pointer(self, candidate: Candidate) -> bool:
        """ "Someone" and "that feeling" only point at an answer."""
        words = self._world.language.words
        keys = candidate.text.lower().strip(" .").split()
        vague = len(keys) == 1 and keys[0] in words("answers", "lists", "indefinite")
        pointing = not words("answers", "lists", "pointing").isdisjoint(keys[-2:])
        return vague or (pointing and self._search.kind == "reason")

    def _repeats(self, candidate: Candidate) -> bool:
        if candidate.value.text:
            return not (candidate.words or self._search.offers)
        return candidate.referent in {mention.ref for mention in self._query.cast.mentions}

    def _is_invented(self, candidate: Candidate) -> bool:
        return not any(self._world.texts.sentences_with(word) for word in candidate.words)

    def _is_refuted(self, candidate: Candidate) -> bool:
        """Whether z3 proves the question false of it: as told, or now if the state has changed."""
        inquiry, kind = self._inquiry, self._search.kind
        goal = inquiry.goal(finished=True)
        role = "place.at" if goal.event and goal.event.word == BE else "place"
        goal, term = (
            (goal.seeking(role), SOUGHT) if kind == "place" else (goal, goal.term(self._focus))
        )
        if not (candidate.referent and kind in ("entity", "place") and is_variable(term)):
            return False
        goal = goal.bound({term: candidate.referent})
        temporal, state = Temporal(inquiry), fluent(self._world.language, goal)
        if state and temporal.is_changeable(*state):
            timed = self._query.tense != "past" or len(state[0].args) < len(
                goal.event.args if goal.event else ()
            )
            goal = next((moment.goal for moment in temporal.moments(goal, *state) if timed), goal)
        try:
            return inquiry.refute(goal.formula()) is not None
        except BudgetSpent:  # in a book, too much bears on its main characters to try it all
            if self._world.texts.is_book:
                return False
            raise

    # ---- The story's events of the kind that is asked about

    @cached_property
    def _asks_fact(self) -> bool:
        plain = self.asked in self._query.box.conditions
        wishes = self._world.language.words("answers", "lists", "unrealised")
        attitudes = any(e.word in wishes or e.link("content") for e in self._query.events)
        return plain and not attitudes and not self._query.denied

    @cached_property
    def _events(self) -> list[Record]:
        """The events in the window of which z3 proves the question's verb, in any mode."""
        asked, records = self.asked, self._knowledge.records
        if asked is None or asked.kind != "verb" or self._search.kind == "action":
            return []
        pattern = Lit("verb", asked.word, (("event", SOUGHT),), loose=True, unfinished=PRESUPPOSED)
        shown = set(self._search.window)
        goal = replace(self._inquiry.goal(), variables=(SOUGHT,), parts=(pattern,), main=0)
        found = self._inquiry.witnesses(
            goal, [SOUGHT], lambda b: b[SOUGHT] in records and records[b[SOUGHT]].sentence in shown
        )
        return [records[witness.binding[SOUGHT]] for witness in found]

    def events_with(self, candidate: Candidate) -> list[Record]:
        """Those told with the question's own verb, in which the candidate takes part."""
        word = self.asked.word if self.asked else ""
        return [
            record
            for record in self._events
            if record.event.word == word
            and not record.event.mark("ATTRIBUTIVE")
            and self._roles(record.event, candidate)
        ]

    def _roles(self, event: Event, candidate: Candidate) -> set[str]:
        return {
            role_family(self._world.language, link.role)
            for link in event.links
            if self._overlap(link.filler, candidate.referent)
            or (not candidate.referent and any(s.is_within(link.origin) for s in candidate.spans))
        }

    def _against(self, record: Record, candidate: Candidate) -> str:
        if record.is_denied:
            return "denied"
        if self._is_unreal(record):
            return "unreal"
        return "other-roles" if self._has_other_roles(record, candidate) else ""

    def _has_other_roles(self, record: Record, candidate: Candidate) -> bool:
        """Whether the answer, or someone whom the question names, is plainly in another role."""
        language, told = self._world.language, record.event
        if self.asked is None or self._world.texts[record.sentence].quality != "deep":
            return False
        for link in self.asked.links:
            role = role_family(language, link.role)
            filled = [k for k in told.links if role_family(language, k.role) == role]
            if role not in PARTICIPANTS or not filled or not self._is_named(filled[0].origin):
                continue
            if link.filler == self._focus:
                if role not in self._roles(told, candidate):
                    return True
            elif self._is_individual(link.filler) and not self._overlap(
                link.filler, filled[0].filler
            ):
                return True
        return False

    def _is_named(self, origin: Origin) -> bool:
        """Whether a phrase says what it refers to, so that no misread pronoun is to blame."""
        mentions = self._world.passages.mentions.get(origin.sentence, ())
        forms = {m.form for m in mentions if m.core.is_within(origin)}
        return bool(forms) and "pronoun" not in forms

    def _is_individual(self, ref: Ref) -> bool:
        entity = self._knowledge.cast.get(ref)
        return entity is not None and entity.number != "pl" and "animate" in entity.features

    def _overlap(self, one: Ref, other: Ref) -> bool:
        ours, theirs = self._query.cast.get(one), self._query.cast.get(other)
        return ours is not None and theirs is not None and bool(_each(ours) & _each(theirs))

    def _is_unreal(self, record: Record) -> bool:
        wishes = self._world.language.words("answers", "lists", "unrealised")
        told = self._knowledge.by_sentence[record.sentence]
        governors = [
            r.event for r in told if record.frame and r.event.filler("content") == record.frame
        ]
        return "imagined" in record.mode.split() or any(e.word in wishes for e in governors)

    def _unreal_at(self, span: Origin) -> str:
        """Whether some words are only in what is denied, wished or dreamt."""
        wishes = self._world.language.words("answers", "lists", "unrealised")
        told: Sequence[Record] = self._knowledge.by_sentence.get(span.sentence, ())
        around = [
            r for r in told if span.is_within(r.event.phrase) and not r.event.mark("ATTRIBUTIVE")
        ]
        if around and all(record.is_denied for record in around):
            return "denied"
        wished = any(record.event.word in wishes or self._is_unreal(record) for record in around)
        return "unreal" if wished else ""


def _each(entity: Entity) -> set[Ref]:
    return {entity.ref, *entity.members}
