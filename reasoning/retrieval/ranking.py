"""Which sentences have the most of what a question speaks of."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from discourse import drs
from discourse.drs import Ref
from discourse.model import Query
from reasoning.retrieval.passages import Item, Passages, entity_words, items_of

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


def needs_of(passages: Passages, query: Query, skipped: Sequence[Ref] = ()) -> list[Need]:
    """What a question speaks of, apart from the referents in `skipped`."""
    story, conditions = passages.knowledge.cast, [*query.supposed.conditions, *query.box.conditions]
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
        if ref in passages.knowledge.dates
    )
    distinct = {(item.ref, "" if item.ref else item.word): item for item in items}
    distinct |= {
        (ref, ""): Item("", "", passages.knowledge.dates[ref].origin, ref)
        for ref in dated
        if (ref, "") not in distinct
    }
    occurrences = [(item, passages.occurrences(item)) for item in distinct.values()]
    return [Need(item, passages.weight(item, found), found) for item, found in occurrences]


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
