"""How much of a question one event of the story establishes.

Each condition of the question is met in full by the event itself, or more weakly by its sentence or
by a sentence nearby. An event is never aligned with its own negation, or with its roles swapped.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from discourse import drs
from discourse.drs import Event, Link, Ref
from discourse.model import Query
from reasoning.concepts import are_contraries, macro_role
from reasoning.knowledge import Record
from reasoning.passages import Item, entity_words, items_of, nearness
from reasoning.world import World
from understanding.data import words

# How much an item counts for, by how many sentences before or after the event it is.
REACH = {-3: 0.15, -2: 0.3, -1: 0.5, 0: 1.0, 1: 0.4, 2: 0.2}
MOST_PASSAGES = 8
UNSPOKEN = ("someone", "of", "among", "narrator", "reader", "story")


@dataclass(frozen=True, slots=True)
class Need:
    """An item of the question, what it costs to drop, and the sentences that have it."""

    item: Item
    weight: float
    found: Mapping[int, float]

    def met(self, sentence: int) -> float:
        return max(self.found.get(sentence + step, 0) * share for step, share in REACH.items())


def needs_of(world: World, query: Query, skipped: Sequence[Ref] = ()) -> list[Need]:
    """What a question speaks of, apart from the referents in `skipped`."""
    story, conditions = world.knowledge.cast, [*query.supposed.conditions, *query.box.conditions]
    items = items_of(c for c in conditions if not (isinstance(c, drs.Sort) and c.ref in skipped))
    items = [item for item in items if item.word not in UNSPOKEN]
    for mention in query.cast.mentions:
        entity = story.get(mention.ref)
        if entity is not None:
            kind, word = (
                next(iter(entity_words(entity)), ("", "")) if mention.form == "noun" else ("", "")
            )
            items.append(Item(word, kind, mention.core, entity.ref))
            said = sorted(entity.modifiers & query.words) if mention.form == "noun" else []
            items += [Item(modifier, "adjective", mention.core) for modifier in said]
    dated = (
        ref
        for c in drs.walk(conditions)
        for ref in drs.mentioned(c)
        if ref in world.knowledge.dates
    )
    distinct = {(item.ref, "" if item.ref else item.word): item for item in items}
    distinct |= {
        (ref, ""): Item("", "", world.knowledge.dates[ref].origin, ref)
        for ref in dated
        if (ref, "") not in distinct
    }
    occurrences = [(item, world.passages.occurrences(item)) for item in distinct.values()]
    return [Need(item, world.passages.weight(item, found), found) for item, found in occurrences]


def share_met(needs: Sequence[Need], strength: Callable[[Need], float]) -> float:
    """The share of the needs' weight that is met, given how well each is."""
    total = sum(need.weight for need in needs)
    return sum(need.weight * strength(need) for need in needs) / total if total else 0


def coverage(needs: Sequence[Need], sentence: int) -> float:
    """The share that a sentence and its neighbours meet."""
    return share_met(needs, lambda need: need.met(sentence))


def within(needs: Sequence[Need], sentence: int) -> float:
    """The share that the sentence itself meets."""
    return share_met(needs, lambda need: need.found.get(sentence, 0))


def best_passages(needs: Sequence[Need], most: int = MOST_PASSAGES) -> list[int]:
    """The sentences that meet the most, of those that meet anything themselves."""
    rough: dict[int, float] = {}
    for need in needs:
        for sentence, strength in need.found.items():
            rough[sentence] = rough.get(sentence, 0) + need.weight * strength
    likely = sorted(rough, key=lambda sentence: (-rough[sentence], sentence))[: 4 * most]
    return sorted(likely, key=lambda sentence: (-coverage(needs, sentence), sentence))[:most]


def family(role: str) -> str:
    return macro_role(role).partition(".")[0].replace("recipient", "place")


class Aligner:
    """Compares events of the question with events of the story."""

    def __init__(self, world: World, query: Query) -> None:
        self._knowledge, self._query = world.knowledge, query
        self._open = {
            focus.ref
            for focus in query.foci
            if focus.word != "event" and focus.kind in ("entity", "count", "time", "kind")
        }
        denials = (c for c in drs.walk(query.box.conditions) if isinstance(c, drs.Not))
        self.denied = {
            c.ref
            for denial in denials
            for c in drs.walk(denial.box.conditions)
            if isinstance(c, Event)
        }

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
            (nearness(*a, *b) for a in entity_words(ours) for b in entity_words(theirs)), default=0
        )
        plural = (
            ours.number == theirs.number == "pl" and "animate" in ours.features & theirs.features
        )
        return max(near * (0.7 if self._knowledge.cast.get(asked) else 1), 0.5 * plural)

    def predicate(self, asked: Event, told: Event) -> float:
        near = nearness(asked.kind, asked.word, told.kind, told.word)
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
            rivals = [k for k in told.links if k.filler and family(k.role) == family(ours.role)]
            if rivals and not any(self.same(ours.filler, k.filler) for k in told.links):
                return True
        return False

    def align(self, asked: Event, record: Record) -> float | None:
        """From 0 to 1; None if the event says the opposite, or has the roles reversed."""
        told = record.event
        verb = self.predicate(asked, told)
        if are_contraries(asked.word, told.word) and told.kind == "verb":
            return None
        if (asked.ref in self.denied) != record.is_denied:
            if verb > 0.5 and asked.ref not in self.denied:
                return None
            verb *= 0.3 if asked.ref in self.denied else 1
        weight = 0.4 if asked.word in words("axioms", "lists", "light") else 1.2
        score, total = weight * verb, weight
        for link in self.participants(asked):
            fits = [
                (self.same(link.filler, k.filler), family(k.role)) for k in told.links if k.filler
            ]
            role = family(link.role)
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
