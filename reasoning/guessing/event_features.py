"""What speaks for an event of the story as the one that a question is about."""

from __future__ import annotations

import math
from collections.abc import Sequence

from discourse.drs import Event, subject_of
from reasoning.guessing.alignment import Aligner, family
from reasoning.guessing.features import Merits, met_by
from reasoning.kb.knowledge import Record
from reasoning.retrieval.ranking import Need, coverage, share_met, within
from reasoning.world import World

SCENE = 6


class AnchorMerits:
    """`compared` is the event of the question that an event of the story should be like, and
    `others` are the question's other events."""

    def __init__(
        self,
        world: World,
        needs: Sequence[Need],
        aligner: Aligner,
        compared: Event | None,
        others: Sequence[Event],
    ) -> None:
        self._language = world.language
        self._world, self._needs, self._aligner = world, needs, aligner
        self._compared, self._others = compared, others
        self._rarest = max(needs, key=lambda need: need.weight * bool(need.found), default=None)
        self._sentences: dict[int, Merits] = {}

    def of_sentence(self, number: int) -> Merits:
        if number not in self._sentences:
            needs, scene = self._needs, range(number - SCENE, number + SCENE)
            verbs = [need for need in needs if need.item.kind == "verb"]
            words = [need for need in needs if need.item.word and need.item.kind != "verb"]
            late = number / len(self._world.passages.items)
            order = self._compared.mark("ORDER") if self._compared else ""

            def adds(step: int) -> float:
                return share_met(
                    needs, lambda n: max(0, n.found.get(number + step, 0) - n.found.get(number, 0))
                )

            self._sentences[number] = {
                "coverage": coverage(needs, number),
                "in sentence": within(needs, number),
                "exactly in sentence": share_met(needs, lambda n: n.found.get(number, 0) > 0.85),
                "weight in sentence": math.log1p(
                    sum(n.weight * n.found.get(number, 0) for n in needs)
                ),
                "verbs in sentence": within(verbs, number),
                "words in sentence": within(words, number),
                "added before": adds(-1),
                "added after": adds(1),
                "in scene": share_met(needs, lambda n: max([n.found.get(s, 0) for s in scene])),
                "rarest": self._rarest.met(number) if self._rarest else 0,
                "crowded": math.log1p(len(self._world.passages.items.get(number, ()))) / 4,
                "late": late,
                "late as asked": late * ((order == "last") - (order == "first")),
            }
        return self._sentences[number]

    def of(self, anchor: Record) -> Merits | None:
        """None if the event cannot be what the question is about."""
        event, compared, aligner = anchor.event, self._compared, self._aligner
        alignment = aligner.align(compared, anchor) if compared else 0
        if alignment is None:
            return None
        found = self.of_sentence(anchor.sentence) | {
            "alignment": alignment,
            "in clause": met_by(
                self._language, self._needs, self._world.passages.within(event.origin)
            ),
            "anchor implied": bool(event.mark("ATTRIBUTIVE")),
            "anchor embedded": bool(anchor.frame),
            "anchor unasserted": bool({"whether", "let", "if"} & set(anchor.mode.split())),
            "other events": self._beside(anchor),
        }
        if compared is None:
            return found
        predicate = aligner.predicate(compared, event)
        doer = aligner.same(subject_of(compared), subject_of(event))
        things = (
            aligner.same(ours.filler, theirs.filler)
            for ours in aligner.participants(compared)
            for theirs in event.links
            if family(self._language, ours.role) != "agent" != family(self._language, theirs.role)
        )
        thing = max(things, default=0)
        return found | {
            "predicate": predicate,
            "same word": compared.word == event.word,
            "same doer": doer,
            "same thing": thing,
            "predicate and doer": predicate * doer,
            "predicate and thing": predicate * thing,
            "denied as asked": compared.ref in aligner.denied and anchor.is_denied,
        }

    def _beside(self, anchor: Record) -> float:
        """How well the question's other events are told next to this one."""
        by_sentence = self._world.knowledge.by_sentence
        near = [r for step in (-1, 0) for r in by_sentence.get(anchor.sentence + step, ())]
        fits = (
            self._aligner.predicate(other, record.event)
            for other in self._others
            for record in near
            if record is not anchor
        )
        return max(fits, default=0)
