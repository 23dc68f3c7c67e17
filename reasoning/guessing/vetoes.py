"""What logic has against a candidate: z3 refutes it, its roles are swapped, or it is only denied
or dreamt. Each veto has a name in `replies.toml`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from discourse.drs import Event, Origin, Ref
from discourse.drs.entities import Entity
from reasoning.goals.inquiry import SOUGHT, Inquiry
from reasoning.goals.times import Temporal, fluent
from reasoning.guessing.candidates import Candidate
from reasoning.guessing.search import Search
from reasoning.kb.knowledge import Record
from reasoning.logic.formulas import PRESUPPOSED, Lit, is_variable
from reasoning.logic.roles import role_family
from reasoning.prover.solver import BudgetSpent
from understanding.concepts import BE

# The kinds of question that ask what is so.
FACTUAL = ("entity", "place", "action", "property", "kind", "time")
PARTICIPANTS = ("agent", "theme", "recipient")


class Vetoes:
    def __init__(self, search: Search) -> None:
        self._search, self._query, self._world = search, search.query, search.world
        self._knowledge, self._asked = search.world.knowledge, search.event
        self._inquiry = Inquiry(search.world, search.query)
        self._focus = search.query.focus.ref if search.query.focus else ""

    def veto(self, candidate: Candidate) -> str:
        """What the story says against a candidate that is put back into the question."""
        if candidate.verdict.truth is not None:
            return self._against_yes(candidate) if candidate.verdict.truth else ""
        if self._is_refuted(candidate):
            return "refuted"
        if self._asked is None or not self._asks_fact or self._search.kind not in FACTUAL:
            return ""
        told = [(r, self._against(r, candidate)) for r in self._events_with(candidate)]
        faults = [fault for _, fault in told]
        if "" in faults or "other-roles" in faults:
            return "" if "" in faults else "other-roles"
        at_fault = {record.sentence: fault for record, fault in told}
        real = not told and any(record.is_fact for record in self._events)
        hidden = [at_fault.get(s.sentence) or self._unreal_at(s) for s in candidate.spans]
        return hidden[0] if hidden and all(hidden) and not real else ""

    def _against_yes(self, candidate: Candidate) -> str:
        """Whether the closest sentence has the event, but not as it is asked."""
        told = [record for record in self._events if record.sentence in self._search.closest[:1]]
        faults = [self._against(record, candidate) for record in told if self._asks_fact]
        return "" if "" in faults else next(iter(faults), "")

    def _is_refuted(self, candidate: Candidate) -> bool:
        """Whether z3 proves the question false of it, with no doubt about the reading: as told, or
        now if the state has changed."""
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
            denial = inquiry.refute(goal.formula())
        except BudgetSpent:  # too much bears on the main characters of a book to try it all
            return False
        return denial is not None and all(support.doubt for support in denial.defaults)

    # ---- The story's events of the kind that is asked about

    @cached_property
    def _asks_fact(self) -> bool:
        plain = self._asked in self._query.box.conditions
        wishes = self._world.language.words("answers", "lists", "unrealised")
        attitudes = any(e.word in wishes or e.link("content") for e in self._query.events)
        return plain and not attitudes and not self._query.denied

    @cached_property
    def _events(self) -> list[Record]:
        """The events in the window of which z3 proves the question's verb, in any mode."""
        asked, records = self._asked, self._knowledge.records
        if asked is None or asked.kind != "verb" or self._search.kind == "action":
            return []
        pattern = Lit("verb", asked.word, (("event", SOUGHT),), loose=True, unfinished=PRESUPPOSED)
        shown = set(self._search.window)
        goal = replace(self._inquiry.goal(), variables=(SOUGHT,), parts=(pattern,), main=0)
        found = self._inquiry.witnesses(
            goal, [SOUGHT], lambda b: b[SOUGHT] in records and records[b[SOUGHT]].sentence in shown
        )
        return [records[witness.binding[SOUGHT]] for witness in found]

    def _events_with(self, candidate: Candidate) -> list[Record]:
        """Those told with the question's own verb, in which the candidate takes part."""
        word = self._asked.word if self._asked else ""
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
        roles = self._roles(record.event, candidate)
        asked = (
            (k.role for k in self._asked.links if k.filler == self._focus) if self._asked else ()
        )
        sought = not roles or all(role_family(self._world.language, r) in roles for r in asked)
        if record.is_denied:
            return "denied" * sought
        if self._is_unreal(record):
            return "unreal" * sought
        return "other-roles" if self._has_other_roles(record, candidate) else ""

    def _has_other_roles(self, record: Record, candidate: Candidate) -> bool:
        """Whether the answer, or what the question names, is plainly not in its role."""
        language, told = self._world.language, record.event
        if self._asked is None or self._world.texts[record.sentence].quality != "deep":
            return False
        for link in self._asked.links:
            role = role_family(language, link.role)
            filled = [k for k in told.links if role_family(language, k.role) == role]
            if role not in PARTICIPANTS or not filled or not self._is_named(filled[0].origin):
                continue
            if link.filler == self._focus:
                if role not in self._roles(told, candidate):
                    return True
            elif self._is_lacking(link.filler) or (
                self._is_individual(link.filler)
                and not self._overlap(link.filler, filled[0].filler)
            ):
                return True
        return False

    def _is_named(self, origin: Origin) -> bool:
        """Whether a phrase says what it refers to, so that no misread pronoun is to blame."""
        mentions = self._world.passages.mentions.get(origin.sentence, ())
        forms = {m.form for m in mentions if m.core.is_within(origin)}
        return bool(forms) and "pronoun" not in forms

    def _is_lacking(self, ref: Ref) -> bool:
        """Whether the story has nothing like what the question calls it."""
        heads = {mention.core.end for mention in self._query.cast.mentions if mention.ref == ref}
        return any(need.origin.end in heads for need in self._search.lacking)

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
        if around and all(record.is_denied and record in self._events for record in around):
            return "denied"
        wished = any(record.event.word in wishes or self._is_unreal(record) for record in around)
        return "unreal" if wished else ""


def _each(entity: Entity) -> set[Ref]:
    return {entity.ref, *entity.members}
