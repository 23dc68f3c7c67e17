"""Everything that is known of one story, and the prover over it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from discourse.drs import Box, Ref, Sort
from discourse.drs.doubts import Doubt
from discourse.drs.entities import Cast
from discourse.model import Update
from discourse.questions import Query
from reasoning.kb.knowledge import Knowledge
from reasoning.kb.taxonomy import Concepts, sense_as_part
from reasoning.logic.formulas import All, Formula, Lit, literals
from reasoning.logic.premises import Premise
from reasoning.logic.supports import default
from reasoning.logic.translation import Setting, Translator
from reasoning.prover.budgets import MOST_RULES, MOST_RULES_IN_READING
from reasoning.prover.grounding import Slice
from reasoning.prover.proof import Proof
from reasoning.prover.solver import BudgetSpent, Solver
from reasoning.retrieval.needs import Need, needs_of
from reasoning.retrieval.passages import Passages
from reasoning.retrieval.texts import Texts
from reasoning.temporal.change import History
from reasoning.temporal.lines import ONE_SCENE
from reasoning.temporal.persistence import Persistence
from reasoning.temporal.scenes import scenes
from reasoning.temporal.timeline import Timeline
from reasoning.theories.amounts import Sizes
from reasoning.theories.concepts import Kinds
from reasoning.theories.degrees import Degrees
from reasoning.theories.domain import Fallback
from reasoning.theories.kinship import Kinship
from reasoning.theories.paraphrase.told import Paraphrase
from reasoning.theories.space import Space
from understanding.lexicon.lexicon import Lexicon

DOUBTFUL_READINGS = {"partial": "partly-read", "robust": "robustly-read"}


def _is_denial(formula: Formula) -> bool:
    return not any(positive for _, positive in literals(formula))


class World:
    """Implements the `Prover` that `discourse` asks for."""

    def __init__(self, lexicon: Lexicon) -> None:
        self.lexicon, self.language = lexicon, lexicon.language
        self.concepts = Concepts(lexicon)
        self.paraphrase = Paraphrase(self.concepts)
        self.knowledge = Knowledge(self.concepts, self.paraphrase)
        self.kinship = Kinship(lexicon.language)
        self.timeline = Timeline(self.knowledge)
        self.history = History(self.knowledge, self.timeline)
        self.passages = Passages(self.knowledge)
        self.texts = Texts(self.language)
        self.updates: dict[int, Update] = {}
        self.solver = Solver()
        # What questions have worked out about the whole story, until it next grows.
        self.surveys: dict[object, Any] = {}

    def follow(self, cast: Cast) -> None:
        """Name the cast whose referents the updates will use."""
        self.knowledge.cast = cast

    def learn(
        self, update: Update, quality: str = "deep", doubts: Sequence[Doubt] = (), opens: str = ""
    ) -> None:
        """Take in a sentence, which `opens` a chapter, a paragraph or neither. `doubts` are those
        of its parse, beside those of its references."""
        number, knowledge = update.sentence, self.knowledge
        self.surveys.clear()
        self.updates[number] = update = replace(update, doubts=(*update.doubts, *doubts))
        doubtful = DOUBTFUL_READINGS.get(quality)
        caveats = (default(doubtful, number, doubt=0),) if doubtful else ()
        self.paraphrase.survey(update.conditions)
        records = knowledge.learn(update, caveats)
        for tie, reasons in self.kinship.learn(update.conditions, records, knowledge.cast):
            knowledge.add_fact(tie, reasons)
        for formula, reason in self.paraphrase.bridges(update.conditions, knowledge.cast):
            self.knowledge.add_rule(formula, (reason,))
        self.timeline.learn(number, records, update.conditions, opens)
        self.history.learn(records)
        self.passages.learn(update)

    def proof(
        self,
        cast: Cast | None = None,
        given: Iterable[Premise] = (),
        present: bool = False,
        horizon: int | None = None,
        rules: int = MOST_RULES,
        fallbacks: Sequence[Fallback] = (),
    ) -> Proof:
        """A fresh problem. With a `horizon`, only the sentences before that one are used."""
        cast = cast or self.knowledge.cast
        persistence = Persistence(self.knowledge, self.timeline, self.history, cast)
        timeless = [theory(self.knowledge, cast) for theory in (Sizes, Space, Kinds, Degrees)]

        def theories(literal: Lit) -> Iterator[Premise]:
            if literal.arg("when"):
                yield from persistence(literal)
            elif literal.loose or not (literal.frame or literal.mode):
                yield from self.kinship(literal)
                for theory in timeless:
                    yield from theory(literal)
                yield from scenes(self.knowledge, persistence, literal)
            for fallback in fallbacks:
                yield from fallback(self.knowledge, literal)

        return Proof(
            self.knowledge,
            Slice(self.knowledge, theories, horizon, rules),
            self.solver,
            given,
            present,
        )

    def bare_proof(self, given: Iterable[Premise]) -> Proof:
        """A problem with these premises, and nothing else of the story."""
        nothing = Knowledge(self.concepts, lambda literal, cast: ())
        return Proof(nothing, Slice(nothing, lambda literal: ()), self.solver, given)

    def suppositions(self, query: Query) -> list[Premise]:
        """The statements that lead up to a question. While it is answered, they are story."""
        translator = Translator(self.language, query.cast, query.supposed.conditions)
        return [Premise(part) for part in translator.parts(query.supposed, Setting())]

    def needs(self, query: Query) -> list[Need]:
        """What a question speaks of, each with the sentences that have it."""
        return needs_of(self.passages, self.texts, query)

    def satisfying(self, ref: Ref, description: Box, candidates: Sequence[Ref]) -> list[Ref]:
        translator = Translator(self.language, self.knowledge.cast, description.conditions)
        variables, setting = translator.open(description, Setting())
        body, variable = All(translator.parts(description, setting)), setting.term(ref)
        proof = self.proof(rules=MOST_RULES_IN_READING)
        try:
            found = proof.witnesses(
                variables, body, [variable], among=[{variable: one} for one in candidates]
            )
        except BudgetSpent:
            return []
        proved = {witness.binding[variable] for witness in found}
        return [candidate for candidate in candidates if candidate in proved]

    def decides(self, box: Box) -> bool | None:
        claim = Translator(self.language, self.knowledge.cast, box.conditions).box(box, Setting())
        try:
            decision = self.proof(rules=MOST_RULES_IN_READING).decide(claim)
        except BudgetSpent:
            return None
        return decision.truth if decision and decision.derivation.sentences else None

    def denies(self, box: Box) -> bool:
        """Whether the story has lately denied that there is such a thing."""
        sorts = (c.noun for c in box.conditions if isinstance(c, Sort))
        rules = (r for noun in sorts for _, r in self.knowledge.consumers.with_word("noun", noun))
        tested = (rule for rule in rules if rule.sentence > len(self.texts) - ONE_SCENE)
        return any(_is_denial(rule.formula) for rule in tested) and self.decides(box) is False

    def is_kind_of(self, noun: str, general: str) -> bool:
        return self.concepts.is_kind_of(noun, general)

    def sense_as_part(self, part: str, whole: str) -> int:
        return sense_as_part(self.language, part, whole)

    def is_part_of(self, part: str, whole: str) -> bool:
        return self.concepts.is_part_of(part, whole)
