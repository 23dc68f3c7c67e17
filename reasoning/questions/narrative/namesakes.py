"""The name, colour or number of a thing that a question describes otherwise than the story does."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from discourse.context import Focus
from discourse.drs import Content, Ref, walk
from reasoning.goals.accommodation.alignment import MARGIN, Aligner
from reasoning.goals.accommodation.fits import Fit, conclude
from reasoning.goals.inquiry import Goal
from reasoning.kb.taxonomy import adjectives_for
from reasoning.logic.formulas import ANY_WORD, Lit, lit
from reasoning.logic.verdicts import UNKNOWN, Value, Verdict, established
from reasoning.questions.focus import is_verb_of
from reasoning.questions.narrative.episodes import Episode
from understanding.concepts import BE

MOST_THINGS = 12


class Namesakes(Episode):
    """Of the things that have the question's noun, the one that the rest fits best is meant."""

    def name(self, focus: Focus) -> Verdict:
        if any(isinstance(c, Content) for c in walk(self._inquiry.query.box.conditions)):
            return UNKNOWN
        cast = self._knowledge.cast
        found = [
            (fit.using(Lit("name", cast[ref].name, (("is", ref),), loose=True)), Value(ref))
            for ref, fit in self._things(focus)
            if cast[ref].name
        ]
        return self._verdict(focus, found)

    def favourite(self, focus: Focus) -> Verdict:
        """ "What is her favourite fruit?": the one thing of the kind that she is told to like."""
        favoured = self._language.words("nouns", "adjectives", "favoured")
        things = self._things(focus) if favoured & self._inquiry.query.words else ()
        cast, words = self._knowledge.cast, self._inquiry.query.words
        found = [
            (fit, Value(ref)) for ref, fit in things if fit.told and not cast[ref].is_only(words)
        ]
        return self._verdict(focus, found)

    def quality(self, focus: Focus) -> Verdict:
        allowed = adjectives_for(self._language, focus.word)[1] or frozenset()
        found = [
            (fit.using(fact), Value(text=fact.word, role="quality"))
            for ref, fit in (self._things(focus) if allowed else ())
            for fact, _ in self._knowledge.facts.about("adjective", ref)
            if fact.word in allowed and fact.arg("theme") == ref and "not" not in fact.mode
        ]
        return self._verdict(focus, found)

    def _things(self, focus: Focus) -> Iterator[tuple[Ref, Fit]]:
        goal, query = self._described(focus), self._inquiry.query
        asked, term = query.cast.get(focus.ref), goal.term(focus.ref)
        if asked is None or self._world.texts.is_book:
            return
        nouns = [noun for noun in asked.nouns if noun in query.words]
        filed = (
            f for noun in nouns for f, _ in self._knowledge.facts.entailing(lit("noun", noun, {}))
        )
        things = dict.fromkeys(self._knowledge.cast.current(fact.arg("is")) for fact in filed)
        aligner = Aligner(self._inquiry, goal)
        for ref in list(things)[:MOST_THINGS]:
            numbers = (
                self._world.passages.sentences_with(ref) if self._knowledge.cast.get(ref) else []
            )
            told = [
                records[0]
                for n in numbers[:MOST_THINGS]
                if (records := self._knowledge.by_sentence.get(n))
            ]
            fits = [fit for record in told if (fit := aligner.description(term, ref, record))]
            if fits:
                yield ref, min(fits, key=lambda fit: fit.strain)

    def _described(self, focus: Focus) -> Goal:
        goal = self.goal()
        event = goal.event
        goal = replace(
            goal,
            parts=tuple(p for p in goal.parts if not (isinstance(p, Lit) and p.word == ANY_WORD)),
        )
        linking = event and (
            event.word in (BE, ANY_WORD) or is_verb_of(self._language, event.word, "naming")
        )
        return self.without(goal, event.arg("event")) if event and linking else goal

    def _verdict(self, focus: Focus, found: list[tuple[Fit, Value]]) -> Verdict:
        least = min((fit.strain for fit, _ in found), default=0)
        best = {value: fit for fit, value in found if fit.strain <= least + MARGIN}
        several = self._inquiry.query.cast[focus.ref].number == "pl" if best else False
        if not best or (len(best) > 1 and not several):
            return UNKNOWN
        shown = [
            why for fit in best.values() if (why := conclude(self._inquiry, fit, fit.told[-1]))
        ]
        if len(shown) < len(best):
            return UNKNOWN
        return established(sum(shown[1:], shown[0]), values=tuple(best))
