"""What a question speaks of, and which sentences have it.

Each word or referent of the question is a need. A sentence meets it by having the word, a near
concept, or a mention of the referent; the sentences beside it meet it in part.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from discourse.drs import Origin
from discourse.questions import Query
from reasoning.retrieval.chapters import chapter_named
from reasoning.retrieval.passages import Item, Passages, items_of
from reasoning.retrieval.texts import Texts, Word, content_words

# In the gate's signals, how much a need counts for that is met so many sentences away.
REACH = {-3: 0.15, -2: 0.3, -1: 0.5, 0: 1.0, 1: 0.5, 2: 0.2}
LIGHT_WEIGHT = 0.25
# A word that is this near counts as the word itself, in telling how rare that is.
SAME = 0.85


@dataclass(frozen=True, slots=True)
class Need:
    """Words of the question, what it costs to drop them, and the sentences that have them.

    `kind` is name, referent, noun, verb, adjective or another class of word. A `light` need
    says little about which passage is meant. One that `is_sought` is the answer's kind.
    """

    origin: Origin
    kind: str
    weight: float
    found: Mapping[int, float]
    light: bool = False
    is_sought: bool = False

    @property
    def best(self) -> float:
        return max(self.found.values(), default=0)

    def met(self, sentence: int) -> float:
        return max(self.found.get(sentence + step, 0) * share for step, share in REACH.items())


def needs_of(passages: Passages, texts: Texts, query: Query) -> list[Need]:
    language, number = passages.knowledge.language, len(texts) + 1
    items = items_of([*query.supposed.conditions, *query.box.conditions])
    light = language.words("answers", "lists", "light")
    sought = query.focus.word if query.focus and query.focus.kind != "count" else ""
    needs: list[Need] = []
    seen: list[Word] = []
    chapter, naming = chapter_named(language, texts, query.tokens)
    for word in content_words(language, (t for t in query.tokens if t not in naming)):
        if not word.is_among(seen):
            seen.append(word)
            origin = Origin(number, word.token.start, word.token.end)
            found = dict.fromkeys(texts.sentences_with(word), 1.0)
            own = list(_items_for(word, origin, items, query))
            for item in own:
                near = passages.occurrences(item)
                found |= {n: near[n] for n in near if near[n] > found.get(n, 0)}
            slight = not word.lemmas.isdisjoint(light) or sought in word.lemmas
            weight = _rarity(found, len(texts)) * (LIGHT_WEIGHT if slight else 1)
            kind = own[0].kind if own else ""
            needs.append(Need(origin, kind, weight, found, slight, sought in word.lemmas))
    named = {mention.ref for mention in query.cast.mentions if mention.form != "pronoun"}
    pointed = {m.ref: m for m in query.cast.mentions if m.ref not in named}
    for ref, mention in pointed.items():
        if found := passages.occurrences(Item("", "", mention.core, ref)):
            needs.append(Need(mention.core, "referent", _rarity(found, len(texts)), found, True))
    return needs if chapter is None else [_in_chapter(texts, need, chapter) for need in needs]


def _in_chapter(texts: Texts, need: Need, chapter: int) -> Need:
    found = {n: strength for n, strength in need.found.items() if texts[n].chapter == chapter}
    return replace(need, found=found)


def _items_for(word: Word, origin: Origin, items: list[Item], query: Query) -> Iterator[Item]:
    """The referent that a word of the question names, and the predicate that it gives."""
    for mention in query.cast.mentions:
        entity = query.cast[mention.ref]
        if mention.core.start <= origin.start < mention.core.end:
            if mention.form == "name":
                yield Item("", "name", origin, entity.ref)
            elif mention.core.end == origin.end and not query.cast.owns(entity):
                yield Item(min(word.lemmas & query.words, default=""), "noun", origin, entity.ref)
    yield from (item for item in items if item.word.partition(" ")[0] in word.lemmas)


def _rarity(found: Mapping[int, float], sentences: int) -> float:
    best = max(found.values(), default=0)
    count = sum(strength >= SAME * best for strength in found.values())
    return math.log(1 + (sentences + 8) / max(count, 1)) / math.log(9 + sentences)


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
