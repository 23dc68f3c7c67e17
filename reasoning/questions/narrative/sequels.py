"""What someone did, or what happened, when, after or before something else."""

from __future__ import annotations

from dataclasses import replace

from discourse.context import Focus
from discourse.drs import Event, Origin, Ref, subject_of
from reasoning.goals.accommodation.fits import Fit
from reasoning.kb.knowledge import Record
from reasoning.logic.formulas import Lit, is_variable
from reasoning.logic.verdicts import UNKNOWN, Value, Verdict
from reasoning.questions.focus import is_verb_of
from reasoning.questions.narrative.episodes import Episode, clause_of

FOLLOWING = ("time.after", "time.when", "time.while", "reason.because")
PRECEDING = "time.before"
# How many sentences away a sequel may be, and how many deeds of one sentence make one answer.
REACH, MOST_DEEDS = 2, 3


class Sequels(Episode):
    def sequel(self, focus: Focus) -> Verdict:
        goal, asked = self.goal(), self._inquiry.event
        pattern = goal.event
        if asked is None or pattern is None or asked.link("content") or "not" in pattern.mode:
            return UNKNOWN
        sought = goal.term(focus.ref)
        happening = is_verb_of(self._language, asked.word, "happening")
        doer = "" if happening else pattern.arg("agent")
        others = [(r, t) for r, t in pattern.args if t not in (sought, doer) and r != "event"]
        events = {p.arg("event") for p in goal.parts if isinstance(p, Lit)}
        anchors = [(r, t) for r, t in others if t in events and r in (*FOLLOWING, PRECEDING)]
        concerned = [t for r, t in others if (r, t) not in anchors]
        if (
            sought not in pattern.terms()
            or len(anchors) > 1
            or any(map(is_variable, (doer, *concerned)))
        ):
            return UNKNOWN
        if not anchors:
            return self._dealings(asked, doer, concerned)
        role, anchor = anchors[0]
        found = self.located(self.without(goal, pattern.arg("event"), sought), anchor, freely=True)
        if len({record.sentence for record, _ in found}) > 2:
            return UNKNOWN
        for match in found:
            told = [r for r in self._around(match[0], role) if self._concerns(r, doer, concerned)]
            if told:
                name = "told-just-before" if role == PRECEDING else "told-next"
                return self.answer(match, told[0], self._value(told[0], match[0], happening), name)
        return UNKNOWN

    def feeling(self) -> Verdict:
        """ "How did she feel when it broke?": the next feeling of hers that is told."""
        goal = self.goal()
        pattern = goal.event
        anchors = [t for role, t in pattern.args if role in FOLLOWING] if pattern else []
        if pattern is None or len(anchors) != 1:
            return UNKNOWN
        who = pattern.arg("agent") or pattern.arg("theme")
        for match in self.located(self.without(goal, pattern.arg("event")), anchors[0], True)[:2]:
            number = match[0].sentence
            told = [*self.clauses(number, number + REACH), *self.clauses(number - 1, number - 1)]
            own = [r for r in told if r.is_fact and self.is_by(r, who)]
            for record in filter(self.is_feeling, own):
                value = Value(text=record.event.word, role="quality")
                return self.answer(match, record, value, "felt-next")
            for record, shown in ((r, word) for r in own for word in self._shown(r)):
                value = Value(text=shown, role="quality")
                return self.answer(match, record, value, "feeling-shown")
        return UNKNOWN

    def _shown(self, record: Record) -> list[str]:
        """The feelings that a deed shows, by its verb or its nouns: "wept", "with great joy"."""
        things = filter(None, (self._knowledge.cast.get(k.filler) for k in record.event.links[1:]))
        words = (record.event.word, *(noun for thing in things for noun in thing.nouns))
        return list(
            filter(None, map(self._language.classes("narrative", "expressions").get, words))
        )

    def _around(self, anchor: Record, role: str) -> list[Record]:
        """The clauses that may be meant: those that say so, and then the nearest."""
        number, phrase = anchor.sentence, anchor.event.phrase
        told = [r for r in self.main_clauses(number - REACH, number + REACH) if r is not anchor]
        wanted = (PRECEDING,) if role == PRECEDING else FOLLOWING
        contrary = FOLLOWING if role == PRECEDING else (PRECEDING,)
        tied = [r for r in told if any(other is anchor for other, _ in self.linked(r, *wanted))]
        told = [
            r for r in told if all(other is not anchor for other, _ in self.linked(r, *contrary))
        ]
        if role == PRECEDING:
            return tied + [r for r in reversed(told) if r.event.phrase.end <= phrase.start]
        return tied + [r for r in told if r.event.phrase.start >= phrase.end]

    def _concerns(self, record: Record, doer: Ref, concerned: list[Ref]) -> bool:
        event = record.event
        if not set(record.mode.split()) <= self._language.words("narrative", "modes", "fulfilled"):
            return False
        if doer and not (self.is_by(record, doer) and self._is_deed(event)):
            return False
        return all(any(self.is_same(k.filler, ref) for k in event.links) for ref in concerned)

    def _is_deed(self, event: Event) -> bool:
        idle = event.mark("ASPECT") == "state" and event.mark("CLASS") != "staying"
        unwilled = event.mark("CLASS") in self._language.words("narrative", "classes", "unwilled")
        return event.kind == "verb" and not (
            idle or unwilled or event.mark("PASSIVE") or event.mark("PERF")
        )

    def _dealings(self, asked: Event, doer: Ref, concerned: list[Ref]) -> Verdict:
        """ "What did he do with the key?", if one sentence alone tells of the two together."""
        if not (doer and concerned) or asked.mark("ORDER"):
            return UNKNOWN
        facts = self._knowledge.facts.about("verb", concerned[0])
        numbers = list(dict.fromkeys(premise.sentence for _, premise in facts))
        told = [
            r
            for n in numbers[:40]
            for r in self.main_clauses(n, n)
            if self._concerns(r, doer, concerned)
        ]
        if len({record.sentence for record in told}) != 1:
            return UNKNOWN
        return self.answer(
            (told[0], Fit()), told[0], self._value(told[0], None, False), "only-dealing"
        )

    def _value(self, first: Record, anchor: Record | None, happening: bool) -> Value:
        """A deed, with those of the same doer that its sentence goes on to."""
        span, doer = clause_of(first) if happening else first.event.phrase, subject_of(first.event)
        told = self.main_clauses(first.sentence, first.sentence)
        for record in [r for r in told if r.event.phrase.start >= span.end][: MOST_DEEDS - 1]:
            if record is anchor or not self.is_by(record, doer) or record.mode != first.mode:
                break
            span = replace(span, end=record.event.phrase.end)
        return Value(
            origin=Origin(span.sentence, span.start, span.end),
            role="happening" if happening else "deed",
        )
