"""Everything that is known of one story, and the prover over it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from discourse.drs import Box, Ref
from discourse.entities import Cast
from discourse.model import Update
from reasoning.concepts import Concepts
from reasoning.grounding import Slice
from reasoning.history import History
from reasoning.knowledge import LONG_STORY, Knowledge
from reasoning.logic import All, Premise, Support, default
from reasoning.passages import Passages
from reasoning.persistence import Persistence
from reasoning.proof import Proof
from reasoning.solver import BudgetSpent, Solver
from reasoning.theories import Theories
from reasoning.timeline import Timeline
from reasoning.translate import Setting, Translator
from understanding.lexicon import Lexicon

DOUBTFUL_READINGS = {
    "partial": "was only partly read",
    "robust": "means what the fallback parser made of it",
}


class World:
    """Implements the `Prover` that `discourse` asks for."""

    def __init__(self, lexicon: Lexicon) -> None:
        self.lexicon = lexicon
        self.concepts = Concepts(lexicon)
        self.knowledge = Knowledge(self.concepts)
        self.timeline = Timeline(self.knowledge)
        self.history = History(self.knowledge, self.timeline)
        self.passages = Passages(self.knowledge)
        self.updates: dict[int, Update] = {}
        self.solver = Solver()

    def follow(self, cast: Cast) -> None:
        """Name the cast whose referents the updates will use."""
        self.knowledge.cast = cast

    def learn(self, update: Update, quality: str = "deep") -> None:
        """Take in a sentence. What rests on a doubtful reading or a close call is presumed."""
        number = update.sentence
        self.updates[number] = update
        caveats: list[Support] = []
        if doubt := DOUBTFUL_READINGS.get(quality):
            caveats.append(default(f"sentence {number} {doubt}", 0))
        caveats += [
            default(f"[{origin.start}:{origin.end}] in sentence {number} is {{{ref}}}", 0)
            for origin, ref in update.doubts
        ]
        records = self.knowledge.learn(update, caveats)
        self.timeline.learn(records)
        self.history.learn(records)
        self.passages.learn(update)

    def proof(
        self,
        cast: Cast | None = None,
        given: Iterable[Premise] = (),
        present: bool = False,
        horizon: int | None = None,
        rules: bool = True,
    ) -> Proof:
        """A fresh problem. With a `horizon`, only the sentences before that one are used."""
        cast = cast or self.knowledge.cast
        persistence = Persistence(self.knowledge, self.timeline, self.history, cast)
        theories = (persistence, Theories(self.knowledge, cast))
        return Proof(
            self.knowledge,
            Slice(self.knowledge, theories, horizon, rules),
            self.solver,
            given,
            present,
        )

    def satisfying(self, ref: Ref, description: Box, candidates: Sequence[Ref]) -> list[Ref]:
        translator = Translator(self.knowledge.cast, description.conditions)
        variables, setting = translator.open(description, Setting())
        body, variable = All(translator.parts(description, setting)), setting.term(ref)
        # A long story's descriptions are proved from its facts, so that reading stays linear.
        proof = self.proof(rules=len(self.updates) < LONG_STORY)
        try:
            found = proof.witnesses(
                variables, body, [variable], lambda b: b[variable] in candidates
            )
        except BudgetSpent:
            return []
        proved = {witness.binding[variable] for witness in found}
        return [candidate for candidate in candidates if candidate in proved]

    def is_kind_of(self, noun: str, general: str) -> bool:
        return self.concepts.is_kind_of(noun, general)

    def is_part_of(self, part: str, whole: str) -> bool:
        return self.concepts.is_part_of(part, whole)
