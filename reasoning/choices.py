"""Multiple choice: each option is joined to the question, and the best supported wins.

An option that is the proved answer has that proof. Otherwise an option is as good as the best
partial proof of the question and the option together. A question with "not" wants an option that
the story denies or, failing that, the one with the least support.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from discourse.model import Query
from reasoning.alignment import Need, best_passages, coverage, needs_of
from reasoning.answering import answer, sought
from reasoning.guessing import Guesser, Hypothesis
from reasoning.logic import Support, default
from reasoning.passages import Item, entity_words, nearness
from reasoning.verdict import Status, Value, Verdict
from reasoning.world import World

JOINT_WEIGHT = 3.0
OPTION_WEIGHT = 2.2
OFFER_WEIGHT = 1.6
PROOF_WEIGHT = 1.0
MOST_HYPOTHESES = 60
SAME = 0.85


class Chooser:
    """`options` are the choices as interpreted; `truths` says which are just "yes" or "no"."""

    def __init__(self, world: World, query: Query, options: Sequence[Query | None], truths: Sequence[bool | None]) -> None:
        self._world, self._query, self._options, self._truths = world, query, options, truths
        self._asked = needs_of(world, query, [query.focus.ref] if query.focus and query.focus.kind == "entity" else [])
        needs = [needs_of(world, option) if option else [] for option in options]
        self._needs = [self._distinctive(own, needs) for own in needs]

    def _distinctive(self, own: list[Need], every: list[list[Need]]) -> list[Need]:
        """What an option shares with the question or with all the others cannot tell it apart."""

        def key(need: Need) -> str:
            return need.item.ref or need.item.word

        asked = {key(need) for need in self._asked}
        shared = [sum(key(need) in map(key, other) for other in every) for need in own]
        return [
            replace(need, weight=need.weight * (0.15 if key(need) in asked or count == len(every) else 1 / count**0.5))
            for need, count in zip(own, shared, strict=True)
        ]

    def _items(self, value: Value) -> list[Item]:
        """What an answer speaks of."""
        cast, origin = self._world.knowledge.cast, value.origin
        items = [Item(word, "adjective" if word.isalpha() else "number", origin) for word in value.text.split()]  # type: ignore[arg-type]
        entity = cast.get(value.ref) if not value.text else None
        for one in (entity, *map(cast.__getitem__, entity.members)) if entity else ():
            words = [*entity_words(one), *(("adjective", word) for word in sorted(one.modifiers))]
            items += [Item("", "referent", origin, one.ref), *(Item(word, kind, origin) for kind, word in words)]  # type: ignore[arg-type]
        if origin is not None and not value.text:
            told = self._world.passages.items.get(origin.sentence, ())
            items += [item for item in told if origin.start <= item.origin.start < origin.end]
        return items

    def _share(self, needs: Sequence[Need], items: Sequence[Item]) -> float:
        """How much of an option some items make up."""
        total = sum(need.weight for need in needs)
        return sum(need.weight * max((_like(need.item, item) for item in items), default=0) for need in needs) / total if total else 0

    def _joint(self, needs: Sequence[Need]) -> tuple[float, int]:
        """The best passage for the question and the option together."""
        sentences = dict.fromkeys([*best_passages(self._asked), *best_passages(needs)])
        scores = [(JOINT_WEIGHT * coverage(self._asked, s) + OPTION_WEIGHT * coverage(needs, s), s) for s in sentences]
        return max(scores, key=lambda pair: (pair[0], -pair[1]), default=(0, 0))

    def choose(self) -> tuple[int, Verdict]:
        query, focus = self._query, self._query.focus
        verdict = answer(self._world, query)
        if focus is None and any(truth is not None for truth in self._truths):
            return self._polar(verdict)
        guesser = Guesser(self._world, query, focus, sought(query, focus)) if focus else None
        hypotheses = guesser.hypotheses()[:MOST_HYPOTHESES] if guesser else []
        proved = [item for value in verdict.values for item in self._items(value)]
        shares = [self._share(needs, proved) for needs in self._needs]
        joints = [self._joint(needs) for needs in self._needs]
        sure = verdict.status != Status.GUESSED or bool(verdict.working)
        scores = [
            joint + OFFER_WEIGHT * self._offered(needs, hypotheses) + PROOF_WEIGHT * share * (1 if sure else 0.2) + 0.5 * _anywhere(needs)
            for needs, (joint, _), share in zip(self._needs, joints, shares, strict=True)
        ]
        excluding = guesser is not None and guesser.excludes and not (verdict.is_answer and sure and max(shares) >= SAME)
        best = self._world.solver.best_choice([[-score if excluding else score for score in scores]])
        if shares[best] >= SAME and verdict.is_answer and not excluding:
            return best, verdict
        reason = "the story supports each other choice better" if excluding else "this choice has the best partial support"
        sentences = [joint for at, (_, joint) in enumerate(joints) if joint and (at == best) != excluding]
        supports = (*(Support("sentence", number) for number in sentences), default(reason))
        return best, Verdict(Status.GUESSED, values=(Value(text="choice"),), supports=supports)

    def _offered(self, needs: Sequence[Need], hypotheses: Sequence[Hypothesis]) -> float:
        """How well the option agrees with the answers that partial proofs give, the best counting most."""
        return max(
            (self._share(needs, self._items(h.offer.value)) * max(0.0, 1 - (hypotheses[0].score - h.score) / 2.5) for h in hypotheses),
            default=0,
        )

    def _polar(self, verdict: Verdict) -> tuple[int, Verdict]:
        if verdict.truth is None:
            passages = best_passages(self._asked, 1)
            likely = bool(passages) and coverage(self._asked, passages[0]) > 0.7
            denied = any("not" in r.mode for number in passages for r in self._world.knowledge.by_sentence[number])
            supports = (*(Support("sentence", number) for number in passages), default("the closest passage settles it"))
            verdict = Verdict(Status.GUESSED, likely and not denied, supports=supports)
        agreeing = [at for at, truth in enumerate(self._truths) if truth == verdict.truth]
        best = max(agreeing or range(len(self._needs)), key=lambda at: (self._joint(self._needs[at])[0], -at))
        return best, verdict if agreeing else replace(verdict, status=Status.GUESSED)


def _like(one: Item, other: Item) -> float:
    if one.ref and one.ref == other.ref:
        return 1
    near = nearness(one.kind, one.word, other.kind, other.word) if one.word and other.word else 0
    return near * (0.8 if one.ref else 1)


def _anywhere(needs: Sequence[Need]) -> float:
    total = sum(need.weight for need in needs)
    return sum(need.weight * max(need.found.values(), default=0) for need in needs) / total if total else 0
