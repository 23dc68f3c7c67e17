"""Multiple choice: each option is joined to the question, and the best supported wins.

An option that is the proved answer has that proof. Otherwise an option is as good as the best
partial proof of the question and the option together. A question with "not" wants an option that
the story denies or, failing that, the one with the least support.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from discourse.drs import Not, walk
from discourse.model import Query
from reasoning.answering import answer, sought
from reasoning.guessing.alignment import Aligner
from reasoning.guessing.features import choice_tables, items_in, like, met_by, weights
from reasoning.guessing.guesser import Guesser, Hypothesis
from reasoning.logic.supports import Support, default
from reasoning.logic.verdicts import Status, Verdict
from reasoning.retrieval.ranking import Need, best_passages, coverage, needs_of, share_met, within
from reasoning.world import World

MOST_HYPOTHESES = 40
SAME, ALIKE = 0.85, 0.6


class Chooser:
    """`options` are the choices as interpreted; `truths` says which are just "yes" or "no"."""

    def __init__(
        self,
        world: World,
        query: Query,
        options: Sequence[Query | None],
        truths: Sequence[bool | None],
    ) -> None:
        self._language = world.language
        self._world, self._query, self._options, self._truths = world, query, options, truths
        self._asked = needs_of(
            world.passages,
            query,
            [query.focus.ref] if query.focus and query.focus.kind == "entity" else [],
        )
        self._passages = best_passages(self._asked)
        needs = [needs_of(world.passages, option) if option else [] for option in options]
        self._needs = [self._distinctive(own, needs) for own in needs]

    def _distinctive(self, own: list[Need], every: list[list[Need]]) -> list[Need]:
        """What an option shares with the question or with all the others cannot tell it apart."""

        def key(need: Need) -> str:
            return need.item.ref or need.item.word

        asked = {key(need) for need in self._asked}
        shared = [sum(key(need) in map(key, other) for other in every) for need in own]
        return [
            replace(
                need,
                weight=need.weight
                * (0.15 if key(need) in asked or count == len(every) else 1 / count**0.5),
            )
            for need, count in zip(own, shared, strict=True)
        ]

    def _joint(self, needs: Sequence[Need]) -> tuple[float, int]:
        """The best passage for the question and the option together."""
        sentences = dict.fromkeys([*self._passages, *best_passages(needs)])
        scores = [(coverage(self._asked, s) + 0.75 * coverage(needs, s), s) for s in sentences]
        return max(scores, key=lambda pair: (pair[0], -pair[1]), default=(0, 0))

    def _alignment(self, option: Query | None) -> float:
        """How well the story has the events that an option states, with their roles."""
        events = [e for e in option.events if not e.mark("ATTRIBUTIVE")] if option else []
        if option is None or not events:
            return 0
        aligner, knowledge = Aligner(self._world, option), self._world.knowledge
        records = [
            r
            for sentence in best_passages(needs_of(self._world.passages, option), 3)
            for r in knowledge.by_sentence[sentence]
        ]
        return (
            sum(max((aligner.align(e, r) or 0 for r in records), default=0) for e in events)
            / len(events)
            - 0.5
        )

    def _standing(
        self, option: Query | None, needs: Sequence[Need], sentence: int
    ) -> dict[str, float]:
        """Where the story has what an option adds to the question, and whether it denies it."""
        knowledge = self._world.knowledge
        added = [
            n
            for n in needs
            if all(like(self._language, n.item, a.item) < SAME for a in self._asked)
        ]
        told = sorted(self._world.passages.items.get(sentence, ()), key=lambda i: i.origin.start)
        ours, theirs = (
            [
                at
                for at, item in enumerate(told)
                if any(like(self._language, n.item, item) >= ALIKE for n in wanted)
            ]
            for wanted in (added, self._asked)
        )
        gaps = [abs(one - other) for one in ours for other in theirs if one != other]
        named = {need.item.ref or need.item.word for need in added}
        denied = any(
            record.is_denied
            and named & {record.event.word, *(link.filler for link in record.event.links)}
            for record in knowledge.by_sentence.get(sentence, ())
        )
        denies = option is not None and any(isinstance(c, Not) for c in walk(option.box.conditions))
        spots = best_passages(added, 1)
        return {
            "adds nothing": bool(needs) and not added,
            "adjacent": 1 / min(gaps) if gaps else 0,
            "denied": denied and not denies,
            "in best passage": within(added, self._passages[0]) if self._passages else 0,
            "late": spots[0] / max(knowledge.by_sentence, default=spots[0]) if spots else 0.5,
        }

    def merits(self, verdict: Verdict, hypotheses: Sequence[Hypothesis]) -> list[dict[str, float]]:
        """What speaks for each option."""
        world = self._world
        answered = [item for value in verdict.values for item in items_in(world, value)]
        sure = verdict.status != Status.GUESSED or bool(verdict.working)
        offered = [
            (items_in(world, h.offer.value), math.exp(h.score - hypotheses[0].score))
            for h in hypotheses
        ]
        found = []
        for option, needs in zip(self._options, self._needs, strict=True):
            joint, sentence = self._joint(needs)
            shares = [(met_by(self._language, needs, items), chance) for items, chance in offered]
            own = best_passages(needs, 3)
            found.append(
                {
                    "joint": joint,
                    "in passage": within(needs, sentence),
                    "question in passage": within(self._asked, sentence),
                    "together": max(
                        (within(needs, s) * within(self._asked, s) for s in (*own, sentence)),
                        default=0,
                    ),
                    "best passage": max(
                        (coverage(needs, s) for s in best_passages(self._asked, 1)), default=0
                    ),
                    "one sentence": max((within(needs, s) for s in own), default=0),
                    "anywhere": share_met(needs, lambda n: max(n.found.values(), default=0)),
                    "met": math.log1p(sum(need.weight * need.met(sentence) for need in needs)),
                    "offered": max((share * chance for share, chance in shares), default=0),
                    "offered often": sum(share * chance for share, chance in shares)
                    / (sum(chance for _, chance in shares) or 1),
                    "offered at all": max(
                        (share * chance**0.3 for share, chance in shares), default=0
                    ),
                    "proved" if sure else "guessed": met_by(self._language, needs, answered),
                    "alignment": self._alignment(option),
                    **self._standing(option, needs, sentence),
                }
            )
        return found

    def choose(self) -> tuple[int, Verdict]:
        query, focus = self._query, self._query.focus
        kind = sought(query, focus) if focus else ""
        guesser = Guesser(self._world, query, focus, kind) if focus else None
        verdict = answer(self._world, query, guesser=guesser)
        if focus is None and any(truth is not None for truth in self._truths):
            return self._polar(verdict)
        merits = self.merits(verdict, guesser.hypotheses[:MOST_HYPOTHESES] if guesser else [])
        denied = any(own.get("proved", 0) >= SAME for own in merits)
        excluding = guesser is not None and guesser.excludes and not denied
        weighted = weights(self._language, *choice_tables(kind, excluding))
        worths = [{name: weighted.get(name, 0) * own[name] for name in own} for own in merits]
        best = self._world.solver.best_choice([[own[name] for own in worths] for name in worths[0]])
        if (
            max(merits[best].get("proved", 0), merits[best].get("guessed", 0)) >= SAME
            and not excluding
        ):
            return best, verdict
        reason = "least-supported" if excluding else "best-supported"
        sentences = [
            self._joint(needs)[1]
            for at, needs in enumerate(self._needs)
            if (at == best) != excluding
        ]
        supports = (
            *(Support("sentence", number) for number in sentences if number),
            default(reason),
        )
        return best, Verdict(Status.GUESSED, supports=supports)

    def _polar(self, verdict: Verdict) -> tuple[int, Verdict]:
        if verdict.truth is None:
            passages = best_passages(self._asked, 1)
            likely = bool(passages) and coverage(self._asked, passages[0]) > 0.7
            denied = any(
                r.is_denied
                for number in passages
                for r in self._world.knowledge.by_sentence[number]
            )
            supports = (
                *(Support("sentence", number) for number in passages),
                default("closest-passage"),
            )
            verdict = Verdict(Status.GUESSED, likely and not denied, supports=supports)
        agreeing = [at for at, truth in enumerate(self._truths) if truth == verdict.truth]
        best = max(
            agreeing or range(len(self._needs)),
            key=lambda at: (self._joint(self._needs[at])[0], -at),
        )
        return best, verdict if agreeing else replace(verdict, status=Status.GUESSED)
