"""What something is, is called, or is like."""

from __future__ import annotations

from dataclasses import replace

from discourse.drs import Content, Event, Origin, Ref, Sort, walk
from discourse.drs.entities import Description
from reasoning.goals.inquiry import SOUGHT, Goal
from reasoning.goals.timing import time_links
from reasoning.kb.taxonomy import adjectives_for
from reasoning.logic.derivations import Derivation
from reasoning.logic.formulas import (
    ANY_WORD,
    All,
    Binding,
    Formula,
    Lit,
    is_variable,
    lit,
    source_ref,
)
from reasoning.logic.supports import default
from reasoning.logic.verdicts import UNKNOWN, Value, Verdict
from reasoning.overviews import portraits
from reasoning.overviews.requests import worker_asked
from reasoning.prover.proof import Witness
from reasoning.questions.constituent import Finder, verdict_of
from reasoning.questions.focus import EVENT, is_verb_of
from reasoning.questions.participants import Participants
from understanding.concepts import BE, THING
from understanding.lexicon.morphology import inflect
from understanding.lexicon.nouns import noun_features


class Descriptions(Finder):
    """Finds the names, nouns and adjectives that hold of the subject of a question."""

    def referents(self, goal: Goal, ref: Ref) -> list[tuple[Derivation | None, Ref]]:
        """The things that the subject of the question can be, and why, if that takes a proof."""
        term = goal.term(ref)
        if not is_variable(term) and not goal.parts:
            return [(None, term)]
        found = self._inquiry.witnesses(goal, [term])
        return [(w.derivation, source_ref(w.binding.get(term, term))) for w in found]

    def _shown(
        self, formula: Formula, meant: Derivation | None, value: Value
    ) -> list[tuple[Witness, Value]]:
        """The value, if z3 proves what it claims. The cast only suggests what to try."""
        shown = self._inquiry.derive(formula)
        return [(Witness({}, shown + meant), value)] if shown else []

    def _naming(self, ref: Ref) -> Formula | None:
        entity = self._knowledge.cast[ref]
        bearers = [
            self._knowledge.cast[one] for one in (() if entity.name else entity.members)
        ] or [entity]
        names = (Lit("name", one.name, (("is", one.ref),), loose=True) for one in bearers)
        return All(tuple(names)) if all(one.name for one in bearers) else None

    def _described(self) -> Goal:
        goal = self._inquiry.goal()
        parts = tuple(
            p
            for at, p in enumerate(goal.parts)
            if at != goal.main or (goal.event and not self._is_copula(goal.event.word, "naming"))
        )
        return replace(goal, parts=parts, main=None)

    def _is_copula(self, verb: str, use: str) -> bool:
        """Whether a verb only links the subject to what is asked."""
        return verb in (BE, ANY_WORD) or is_verb_of(self._language, verb, use)

    def name(self) -> Verdict:
        cast, found = self._knowledge.cast, []
        if any(isinstance(c, Content) for c in walk(self._inquiry.query.box.conditions)):
            return UNKNOWN  # the name that someone gave need not be the real one
        kin_terms = self._language.words("nouns", "marked", "relation")  # "Mother" is no name
        for meant, ref in self.referents(self._described(), self._focus.ref):
            named = cast.get(ref) and cast[ref].name.lower() not in kin_terms
            if named and (naming := self._naming(ref)):
                found += self._shown(naming, meant, Value(ref))
        mentions = self._inquiry.query.cast.mentions
        if any(m.function == "OBJ" and m.ref == self._focus.ref for m in mentions):
            found = [(witness.assuming(default("called-by-name")), v) for witness, v in found]
        return verdict_of(self._inquiry, found)

    def identity(self) -> Verdict:
        """ "Who is the cook?", "What is Pip?": whatever else the story calls it."""
        cast, asked = self._knowledge.cast, self._inquiry.query.cast
        said = {noun for entity in asked.entities.values() for noun in entity.nouns}
        said |= {c.noun for c in self._inquiry.query.box.conditions if isinstance(c, Sort)}
        by_name = any(m.form != "noun" and m.ref == self._focus.ref for m in asked.mentions)
        said |= {
            d.noun
            for m in asked.mentions
            if m.ref == self._focus.ref and m.form == "noun"
            for d in asked[m.ref].descriptions[:1]
            if asked.owns(asked[m.ref])
        }
        found = []
        referents = self.referents(self._described(), self._focus.ref)
        if "time" in noun_features(self._language, self._focus.word):
            return self._occasion(referents)
        for meant, ref in referents:
            entity = cast.get(ref)
            if entity is None:
                continue
            ref = entity.ref
            if entity.light or "time" in entity.features:
                continue
            if (entity.name or entity.members) and not by_name:
                kinds = [
                    lit("noun", n, {"is": ref})
                    for n in entity.nouns
                    if n in self._inquiry.query.words
                ]
                claim = All((*filter(None, [self._naming(ref)]), *kinds[: meant is None]))
                found += self._shown(claim, meant, Value(ref)) if claim.parts or meant else []
                continue
            own = {m.origin for m in asked.mentions}
            others = [
                d
                for d in entity.descriptions
                if d.noun not in said
                and d.origin not in own
                and (by_name or d.noun not in self._inquiry.query.words)
            ]
            # "What is Pip?" asks for a kind, and "friend" is none.
            ties = (
                self._language.words("nouns", "marked", "relation")
                if self._focus.word == THING
                else ()
            )
            others.sort(key=lambda d: (self._echoes(d.origin), d.noun in ties, d.definite))
            if self._inquiry.query.tense == "pres":
                others = [
                    d for d in reversed(entity.descriptions) if d in others and self._became(d)
                ] or others
            for description in others[:1]:
                value = Value(origin=description.origin)
                found += self._shown(lit("noun", description.noun, {"is": ref}), meant, value)
        return verdict_of(self._inquiry, found)

    def occupation(self) -> Verdict:
        """ "What is her job?", "What does he do for a living?"."""
        world = self._inquiry.world
        worker = self._knowledge.cast.get(worker_asked(world, self._inquiry.query, self._focus))
        told = portraits.kinds(world, worker, 1) if worker else []
        found = [
            (
                Witness({}, kind.derivation),
                Value(text=inflect(self._language, kind.word, "indefinite")),
            )
            for kind in told
            if portraits.is_occupation(self._language, kind.word)
        ]
        return verdict_of(self._inquiry, found)

    def standing(self) -> Verdict:
        """ "What does she want to be?", "What did he become?": a noun that is said of someone."""
        inquiry, event = self._inquiry, self._inquiry.event
        if event is None:
            return UNKNOWN
        goal = inquiry.goal()
        becoming = (
            event.mark("CLASS") == "becoming" and event.filler("attribute") == self._focus.ref
        )
        if becoming:
            subject, frame = event.filler("theme"), ""
            args = {"theme": goal.term(subject), "event": goal.term(self._focus.ref)}
        else:
            subject, frame = self._focus.ref, goal.term(event.filler("content"))
            args = {"theme": goal.term(subject), "event": SOUGHT}
        if not (becoming or frame) or (self._focus.kind == "entity") != becoming:
            return UNKNOWN
        state = replace(lit("verb", BE, args), frame=frame)
        goal = replace(goal, parts=(*goal.parts, state), variables=(*goal.variables, SOUGHT))
        found = []
        for witness in inquiry.witnesses(goal, [args["event"]]):
            record = self._knowledge.records[witness.binding[args["event"]]]
            if said := record.event.link("attribute"):
                found.append((witness, Value(origin=said.origin)))
        return verdict_of(inquiry, found)

    def _became(self, description: Description) -> bool:
        """Whether it says what something has become."""
        told = self._knowledge.by_sentence.get(description.origin.sentence, ())
        results = (record.event for record in told if record.event.mark("RESULT"))
        return any(link.word == description.noun for event in results for link in event.links)

    def _occasion(self, referents: list[tuple[Derivation | None, Ref]]) -> Verdict:
        """ "What day was it?": the last that the story has said it was."""
        knowledge = self._knowledge
        said = [
            pair
            for meant, ref in referents
            if ref in knowledge.dates
            for literal, _ in knowledge.facts.about("same", ref)
            if not (literal.mode or literal.frame)
            for pair in self._shown(literal, meant, Value(ref))
        ]
        return verdict_of(self._inquiry, sorted(said, key=lambda pair: pair[0].sentence)[-1:])

    def _echoes(self, origin: Origin) -> bool:
        """Whether a description has an adjective of the question: "her favourite dish"."""
        items = self._inquiry.world.passages.within(origin)
        return any(i.kind == "adjective" and i.word in self._inquiry.query.words for i in items)

    def kind(self) -> Verdict:
        """A narrower description, for "What kind of animal is Pip?"."""
        cast, word = self._knowledge.cast, self._focus.word
        asked = self._inquiry.query.cast[self._focus.ref]
        if (
            asked.descriptions
            and asked.descriptions[0].noun == word
            and asked.ref not in cast.entities
        ):
            finder = Participants(self._inquiry, self._focus)
            verdict = finder.entities()
            things = [cast[value.ref] for value in verdict.values if cast.get(value.ref)]
            narrower = all(
                thing.modifiers
                or thing.members
                or word not in thing.nouns
                or finder.is_qualified(thing)
                for thing in things
            )
            return verdict if narrower else UNKNOWN
        found: list[tuple[Witness, Value]] = []
        for meant, ref in self.referents(self._described(), self._focus.ref):
            told = cast[ref].descriptions if cast.get(ref) else []
            for described in sorted(told, key=lambda one: one.noun == word):
                kinds = tuple(lit("noun", noun, {"is": ref}) for noun in (described.noun, word))
                fits = self._knowledge.concepts.entails("noun", described.noun, word) is not None
                if fits and (described.noun != word or cast[ref].modifiers) and not found:
                    found += self._shown(All(kinds), meant, Value(origin=described.origin))
        return verdict_of(self._inquiry, found[:1])

    def quality(self, aspect: str) -> Verdict:
        """A colour, a size, a feeling or a kind: an adjective that holds of the subject."""
        inquiry, subject = self._inquiry, self._focus.ref
        if self._focus.word == EVENT and inquiry.event:
            subject = inquiry.event.links[0].filler if inquiry.event.links else ""
        goal = inquiry.goal(kept=[self._main])
        times = tuple(time_links(goal))
        pattern = Lit(
            "adjective",
            ANY_WORD,
            (("theme", goal.term(subject) or subject), ("event", SOUGHT), *times),
        )
        copular = goal.event is None or self._is_copula(goal.event.word, "feeling")
        parts = (*(p for at, p in enumerate(goal.parts) if at != goal.main or not copular), pattern)
        goal = replace(goal, parts=parts, main=len(parts) - 1, variables=(*goal.variables, SOUGHT))
        listed, allowed = adjectives_for(self._language, aspect)

        def fits(binding: Binding) -> bool:
            record = self._knowledge.records.get(binding[SOUGHT])
            if record is None or (
                record.event.word in inquiry.query.words and self._focus.kind != "degree"
            ):
                return False
            return record.event.word in allowed if allowed else self._measures(record.event)

        found = self.search(goal, [SOUGHT], fits)
        if (
            len({w.sentence for w in found}) > 1
            and listed == "feeling"
            and inquiry.query.tense == "past"
        ):
            return UNKNOWN
        if len({w.sentence for w in found}) > 1:
            found = [
                w.assuming(default("last-told")) for w in found if w.sentence == found[-1].sentence
            ]
        events = [self._knowledge.records[w.binding[SOUGHT]].event for w in found]
        if allowed and len(events) > 1 and all(event.mark("RESULT") for event in events):
            last = max(range(len(events)), key=lambda at: events[at].origin.end)
            found, events = [found[last].assuming(default("last-told"))], [events[last]]
        values = [
            Value(origin=_quality_phrase(event), role="quality")
            if event.link("measure") or not allowed
            else Value(text=event.word, role="quality")
            for event in events
        ]
        return verdict_of(inquiry, list(zip(found, values, strict=True))[:4])

    def _measures(self, event: Event) -> bool:
        if self._focus.kind == "degree":
            return event.word == self._focus.word and event.link("measure") is not None
        return True


def _quality_phrase(event: Event) -> Origin:
    measure = event.link("measure")
    return measure.origin if measure else event.phrase
