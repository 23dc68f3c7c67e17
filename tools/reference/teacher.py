"""Reads a labelled book, and notes each choice of the scorers with its right answer."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from unittest.mock import patch

from discourse import cues
from discourse.anaphora import exchanges, ranking
from discourse.anaphora.ranking import Candidate, Ranked, Row
from discourse.anaphora.scorers import Scorer
from discourse.context import Scene
from discourse.drs import Origin
from discourse.drs.entities import TYPES, Entity, Mention
from discourse.drs.turns import Turn
from discourse.model import Choices
from qa.narrative import Narrative
from stories.story import Story
from understanding.languages.language import Language
from understanding.lexicon.entries import lone_entries
from understanding.lexicon.lexicon import Lexicon
from understanding.reader import Reading

from .litbank import Book, Label

CLASSES = {"type": TYPES, "turn": exchanges.MOVES}
TYPE_OF = {"PER": "person", "ORG": "group", "VEH": "vehicle"}
TYPE_OF |= dict.fromkeys(("FAC", "GPE", "LOC"), "place")
LEAST_OVERLAP = 0.3
# With no scorer yet, the right candidate is this much likelier than another.
ORACLE = 20

_rank, _classify = ranking.rank, ranking.classify


@dataclass(frozen=True)
class Example:
    """One choice: a row for each candidate, or one row for all the classes; which of them are
    right; and the probability of the one that was taken, with whether that was right."""

    rows: list[Row]
    right: list[bool]
    chance: float = 0.0
    was_right: bool = False


def _is_bare(entity: Entity | None) -> bool:
    return entity is not None and not (entity.spelt_out or entity.narrates or entity.members)


class Teacher:
    """Stands in for the scorers. If it `corrects`, each mistake is put right as it is made."""

    def __init__(
        self, language: Language, book: Book, scorers: Mapping[str, Scorer], corrects: bool
    ) -> None:
        self._language, self._book = language, book
        self._scorers, self._corrects = scorers, corrects
        self._pronouns = {label.start: label for label in book.mentions if label.pronoun}
        self._phrases = [label for label in book.mentions if not label.pronoun]
        self._meant: dict[Origin, Label | None] = {}
        self.examples: dict[str, list[Example]] = defaultdict(list)

    def read(self, parsed: Sequence[Reading]) -> dict[str, list[Example]]:
        narrative = Narrative(Lexicon(self._language), None, Choices())
        with (
            patch.object(ranking, "scorers", lambda _: self._scorers),
            patch.object(ranking, "rank", self._rank),
            patch.object(ranking, "classify", self._classify),
        ):
            told = narrative.read(Story(self._book.text), parsed)
        if faults := [sentence.reading.problem for sentence in told if sentence.fault]:
            raise RuntimeError(f"{self._book.name}: {faults[0]}")
        self._note_moves(narrative.discourse.cast.floor.turns)
        return self.examples

    def _label(self, origin: Origin, core: Origin, pronoun: bool = False) -> Label | None:
        """The labelled mention that one of ours is."""

        def likeness(label: Label) -> float:
            if label.start == core.start and label.end >= core.end:
                return max(LEAST_OVERLAP, label.overlap(origin.start, origin.end))
            owner = label.start == core.start and self._book.text[label.end] in "'’"
            return 0 if owner else label.overlap(core.start, core.end)

        if origin not in self._meant:
            best = max(self._pronouns.values() if pronoun else self._phrases, key=likeness)
            self._meant[origin] = best if likeness(best) >= LEAST_OVERLAP else None
        return self._meant[origin]

    def _who(self, entity: Entity | None, name: str = "") -> str:
        """An entity is whoever its last name or description is of. A newcomer has only a name."""
        if entity is None:
            named = (p for p in self._phrases if self._book.text[p.start : p.end].endswith(name))
            return next((label.entity for label in named), "")
        described = (Mention(d.origin, "", "noun", "", d.origin) for d in entity.descriptions)
        told = entity.trail[-1:] if "participant" in entity.features else [entity.spelt_out]
        mention = next(filter(None, (*told, *entity.trail, *described)), None)
        label = mention and self._label(mention.origin, mention.core, mention.form == "pronoun")
        return label.entity if label else ""

    def _quotation(self, origin: Origin) -> Label | None:
        return next((q for q in self._book.quotations if q.start <= origin.start < q.end), None)

    def _is_right(self, refs: Candidate, answer: Label, scene: Scene) -> bool:
        if len(refs) == 1:
            return self._who(scene.cast.get(refs[0]), refs[0]) == answer.entity
        # A plural that no one phrase has named may be a gathering. The labels do not say of whom,
        # so only a pair is taken to be right.
        pair = len(refs) == 2 and all(scene.cast[ref].number == "sg" for ref in refs)
        return pair and self._is_unnamed(answer)

    def _is_unnamed(self, answer: Label) -> bool:
        return all(p.entity != answer.entity for p in self._phrases if p.start < answer.start)

    def _right(
        self, table: str, origin: Origin, candidates: Sequence[Candidate], scene: Scene
    ) -> dict[Candidate, bool] | None:
        if table == "description":
            answer = self._label(origin, origin)
        else:
            answer = self._quotation(origin) if table == "speaker" else None
            answer = self._pronouns.get(origin.start) if table == "pronoun" else answer
        if answer is not None:
            right = {refs: self._is_right(refs, answer, scene) for refs in candidates}
            # Someone who is only "he" is no answer, if the same one has been named or described.
            bare = {refs for refs in right if refs and _is_bare(scene.cast.get(refs[0]))}
            if any(right[refs] for refs in right.keys() - bare):
                right |= dict.fromkeys(bare, False)
        elif table == "pronoun" and self._book.text[origin.start] in "tT":
            # Only people and places are labelled, so this "they" is of things. Of those, it is
            # taken to be of one that is near.
            near = {r: scene.cast[r[0]] for r in candidates if len(r) == 1}
            right = dict.fromkeys(candidates, False) | {
                refs: "animate" not in thing.features and scene.sentence - thing.last_sentence <= 1
                for refs, thing in near.items()
            }
        elif table == "description":
            right = dict.fromkeys(candidates, False)
        else:
            return None
        return right | {(): not any(right.values())}

    def _rank(
        self, table: str, origin: Origin, rows: Mapping[Candidate, Row], scene: Scene
    ) -> Ranked:
        right = self._right(table, origin, list(rows), scene)
        if table in self._scorers:
            ranked = _rank(table, origin, rows, scene)
        else:
            odds = {refs: ORACLE if right and right[refs] else 1 for refs in rows}
            ranked = sorted(((n / sum(odds.values()), r) for r, n in odds.items()), reverse=True)
        if right is None:
            return ranked
        chance, taken = next(pair for pair in ranked if pair[1] or table == "description")
        example = Example(list(rows.values()), list(right.values()), chance, right[taken])
        self.examples[table].append(example)
        order = [refs for _, refs in ranked]
        order.sort(key=lambda refs: self._corrects and not right[refs])
        return [(chance, refs) for (chance, _), refs in zip(ranked, order, strict=True)]

    def _classify(self, table: str, origin: Origin | None, row: Row, scene: Scene) -> list[float]:
        classes = CLASSES[table]
        known = table in self._scorers
        chances = (
            _classify(table, origin, row, scene) if known else [1 / len(classes)] * len(classes)
        )
        if origin is not None:
            best, answer = max(chances), self._type(origin, row)
            right = [one == answer for one in classes]
            self.examples[table].append(Example([row], right, best, right[chances.index(best)]))
        return chances

    def _type(self, head: Origin, row: Row) -> str:
        """The type of the mention that has this head."""
        around = [p for p in self._phrases if p.start < head.end <= p.end]
        label = min(around, key=lambda one: one.end - one.start, default=None)
        # The labels do not mark heads. One comes before any preposition of its phrase.
        before = self._book.text[label.start : head.start].lower().split() if label else []
        entries = (entry for word in before for entry in lone_entries(self._language, word))
        if label is None or any(entry.category in ("P", "REL", "BE") for entry in entries):
            return "none"
        collective = label.type == "PER" and "noun of group" in row.features
        return "group" if collective else TYPE_OF[label.type]

    def _note_moves(self, turns: Sequence[Turn]) -> None:
        """Whether each turn is the last speaker's, the one's before, or a third party's."""
        last = before = ""
        for turn in turns:
            if label := self._quotation(turn.origin):
                now = label.entity
                move = exchanges.SAME if now == last else exchanges.BACK
                move = move if now in (last, before) or not before else exchanges.THIRD
                if last and turn.link != cues.OPENING:
                    right = [one == move for one in exchanges.MOVES]
                    self.examples["turn"].append(Example([Row({turn.link: 1.0})], right))
                last, before = now, before if now == last else last
