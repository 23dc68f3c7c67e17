"""How much of a question one event of the story establishes.

Each condition of the question is met in full by the event itself, or more weakly by its sentence or
by a sentence nearby. An event is never aligned with its own negation, or with its roles swapped.
"""

from __future__ import annotations

from discourse.drs import Event, Link, Ref
from discourse.model import Query
from reasoning.kb.knowledge import Record
from reasoning.kb.taxonomy import are_contraries
from reasoning.logic.roles import macro_role
from reasoning.retrieval.passages import entity_words, nearness
from reasoning.world import World
from understanding.languages.language import Language


def family(language: Language, role: str) -> str:
    return macro_role(language, role).partition(".")[0].replace("recipient", "place")


class Aligner:
    """Compares events of the question with events of the story."""

    def __init__(self, world: World, query: Query) -> None:
        self._language = world.language
        self._knowledge, self._query = world.knowledge, query
        self._open = {
            focus.ref
            for focus in query.foci
            if focus.word != "event" and focus.kind in ("entity", "count", "time", "kind")
        }
        self.denied = query.denied

    def same(self, asked: Ref, told: Ref) -> float:
        """How well a referent of the story fits one of the question."""
        ours, theirs = self._query.cast.get(asked), self._knowledge.cast.get(told)
        if ours is None or theirs is None:
            return 0
        if ours is theirs:
            return 1
        if (
            ours.ref in theirs.members
            or theirs.ref in ours.members
            or set(ours.members) & set(theirs.members)
        ):
            return 0.8
        if ours.name and theirs.name:
            return 0
        near = max(
            (
                nearness(self._language, *a, *b)
                for a in entity_words(ours)
                for b in entity_words(theirs)
            ),
            default=0,
        )
        plural = (
            ours.number == theirs.number == "pl" and "animate" in ours.features & theirs.features
        )
        return max(near * (0.7 if self._knowledge.cast.get(asked) else 1), 0.5 * plural)

    def predicate(self, asked: Event, told: Event) -> float:
        near = nearness(self._language, asked.kind, asked.word, told.kind, told.word)
        alike = asked.mark("CLASS") == told.mark("CLASS") and asked.mark("CLASS") not in (
            "",
            "acting",
            "handling",
        )
        return max(near, 0.55 * alike)

    def participants(self, asked: Event) -> list[Link]:
        return [
            k for k in asked.links if k.filler not in self._open and self._query.cast.get(k.filler)
        ]

    def is_of_others(self, asked: Event, told: Event) -> bool:
        """Whether an event has someone or something else in a role that the question fills."""
        for ours in self.participants(asked):
            rivals = [
                k
                for k in told.links
                if k.filler and family(self._language, k.role) == family(self._language, ours.role)
            ]
            if rivals and not any(self.same(ours.filler, k.filler) for k in told.links):
                return True
        return False

    def align(self, asked: Event, record: Record) -> float | None:
        """From 0 to 1; None if the event says the opposite, or has the roles reversed."""
        told = record.event
        verb = self.predicate(asked, told)
        if are_contraries(self._language, asked.word, told.word) and told.kind == "verb":
            return None
        if (asked.ref in self.denied) != record.is_denied:
            if verb > 0.5 and asked.ref not in self.denied:
                return None
            verb *= 0.3 if asked.ref in self.denied else 1
        weight = 0.4 if asked.word in self._language.words("axioms", "lists", "light") else 1.2
        score, total = weight * verb, weight
        for link in self.participants(asked):
            fits = [
                (self.same(link.filler, k.filler), family(self._language, k.role))
                for k in told.links
                if k.filler
            ]
            role = family(self._language, link.role)
            right = max((fit for fit, other in fits if other == role), default=0)
            elsewhere = max((fit for fit, other in fits if other != role), default=0)
            turned = (
                ({"agent", "theme"}, {"agent", "place"})
                if told.link("recipient")
                else ({"agent", "theme"},)
            )
            swapped = any(fit == 1 and {role, other} in turned for fit, other in fits)
            if (
                swapped
                and not right
                and verb > 0.7
                and told.link("agent")
                and asked.link("agent")
                and not told.mark("ATTRIBUTIVE")
            ):
                return None
            share = 0.7 if role == "agent" else 1
            score, total = score + share * max(right, 0.6 * elsewhere), total + share
        return score / total
