"""Which predicates and referents each sentence has, for finding where an answer may be.

Two words are near if they share a concept, if one is derived from the other, or if one is a step
or two above the other.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache

from discourse import drs
from discourse.drs import Condition, Origin, Ref
from discourse.drs.entities import Entity, Mention
from discourse.model import Update
from reasoning.kb.knowledge import Knowledge
from reasoning.kb.paraphrases import listed_generals
from reasoning.kb.taxonomy import POS
from understanding.languages import wordnet
from understanding.languages.language import Language
from understanding.lexicon.nouns import likely_senses

# With this many mentions a character is well known. Much that it has been called was in passing,
# in jest or by a misreading, and does not go with each new mention.
WELL_KNOWN = 60


@dataclass(frozen=True, slots=True)
class Item:
    """Something that a question or a sentence speaks of: a word, a referent, or both."""

    word: str
    kind: str
    origin: Origin
    ref: Ref = ""


@lru_cache(wordnet.CACHED_WORDS)
def _senses(
    language: Language, kind: str, word: str
) -> tuple[Mapping[int | str, float], Mapping[int | str, float]]:
    """The concepts that a word stands for, and those that it is near, each with a strength."""
    own: dict[int | str, float] = {word: 1.0}
    near: dict[int | str, float] = dict.fromkeys(listed_generals(language, kind, word), 0.8)
    if " " in word:
        own[word.split()[0 if kind == "verb" else -1]] = 0.9
    pos = POS.get(kind, "a" if kind in ("more", "less", "equal", "most", "least") else "")
    for rank, sense in enumerate(likely_senses(language, word, pos) if pos else ()):
        strength = 0.9 - 0.1 * rank
        own.setdefault(sense.synset, strength)
        for derived in sense.derived:
            near.setdefault(derived, 0.85 * strength)
        for similar in language.wordnet.synset(sense.synset).linked("&")[:8]:
            near.setdefault(similar, 0.7 * strength)
        for concept, steps in language.wordnet.ancestors(sense.synset).items():
            if steps <= (6 if pos == "n" else 2):
                near.setdefault(concept, strength * (0.7 if steps == 1 else 0.55))
    return own, near


@lru_cache(200_000)
def nearness(language: Language, kind: str, word: str, other_kind: str, other: str) -> float:
    """1 for the same word, 0 for unrelated ones."""
    (own, near), (theirs, their_near) = (
        _senses(language, kind, word),
        _senses(language, other_kind, other),
    )
    pairs = ((own, theirs), (own, their_near), (near, theirs))
    return max((a[key] * b[key] for a, b in pairs for key in a.keys() & b.keys()), default=0.0)


def items_of(conditions: Iterable[Condition]) -> list[Item]:
    """The words of some conditions, however deeply they are embedded."""
    found = []
    for condition in drs.walk(list(conditions)):
        match condition:
            case drs.Sort(_, noun, origin):
                found.append(Item(noun, "noun", origin))
            case drs.Name(_, name, origin):
                found += [Item(part, "name", origin) for part in name.lower().split()]
            case drs.Amount(_, value, origin) if value is not None:
                found.append(Item(str(value), "number", origin))
            case drs.Date(_, fields, origin):
                found += [
                    Item(f"{name}={value}", "date", origin)
                    for name, value in fields.items()
                    if name != "until"
                ]
            case drs.Event(_, kind, word, links, _, phrase) if word != "?":
                head = Origin(
                    phrase.sentence,
                    phrase.start,
                    min(
                        [
                            phrase.end,
                            *(k.origin.start for k in links if k.origin.start > phrase.start),
                        ]
                    ),
                )
                found.append(Item(word, kind, head))
                found += [
                    Item(k.word, "adverb", k.origin)
                    for k in links
                    if k.word and k.role not in ("attribute", "as", "direction")
                ]
    return list(dict.fromkeys(found))


def entity_words(entity: Entity) -> list[tuple[str, str]]:
    return [
        *(("noun", noun) for noun in entity.nouns),
        *(("name", part) for part in entity.name.lower().split()),
    ]


class Passages:
    def __init__(self, knowledge: Knowledge) -> None:
        self._language = knowledge.language
        self.knowledge = knowledge
        self.items: dict[int, list[Item]] = {}
        self.mentions: dict[int, tuple[Mention, ...]] = {}
        self._postings: dict[tuple[str, str] | Ref, list[int]] = {}
        self._unfiled: deque[tuple[str, str]] = deque()
        self._own: dict[int | str, dict[tuple[str, str], None]] = {}
        self._near: dict[int | str, dict[tuple[str, str], None]] = {}

    def learn(self, update: Update) -> None:
        cast, items = self.knowledge.cast, items_of(update.conditions)
        for mention in update.mentions:
            entity = cast[mention.ref]
            for one in (entity, *(cast[member] for member in entity.members)):
                items.append(Item("", "referent", mention.core, one.ref))
                items += [
                    Item(word, kind, mention.core)
                    for kind, word in entity_words(one)
                    if kind == "name" or not one.name or one.mentions < WELL_KNOWN
                ]
            if mention.form == "noun" and entity.mentions < WELL_KNOWN:
                items += [
                    Item(word, "adjective", mention.core)
                    for word in sorted(entity.modifiers)
                    if " " not in word
                ]
        self.items[update.sentence], self.mentions[update.sentence] = items, update.mentions
        for key in dict.fromkeys(item.ref or (item.kind, item.word) for item in items):
            if key not in self._postings and isinstance(key, tuple):
                self._unfiled.append(key)
            self._postings.setdefault(key, []).append(update.sentence)

    def _file(self) -> None:
        """Words are filed under their concepts when a question first needs that."""
        while self._unfiled:
            key = self._unfiled[0]
            senses = _senses(self._language, *key)
            for index, concepts in zip((self._own, self._near), senses, strict=True):
                for concept in concepts:
                    index.setdefault(concept, {})[key] = None
            self._unfiled.popleft()

    def sentences_with(self, ref: Ref) -> list[int]:
        """Those that mention a referent, or one that has since turned out to be the same."""
        cast = self.knowledge.cast
        return sorted({n for one in cast.aliases(ref) for n in self._postings.get(one, ())})

    def within(self, origin: Origin) -> list[Item]:
        """What a stretch of the story speaks of."""
        told = self.items.get(origin.sentence, ())
        return [item for item in told if origin.start <= item.origin.start < origin.end]

    def has_word(self, word: str) -> bool:
        self._file()
        return word in self._own

    def classes_of(self, word: str) -> set[str]:
        """Whether the story has used a word as a noun, a verb, an adjective and so on."""
        self._file()
        return {kind for kind, own in self._own.get(word, ()) if own == word}

    def occurrences(self, item: Item) -> dict[int, float]:
        """The sentences that have this item or one near it, each with how near."""
        found: dict[int, float] = {}
        if item.word:
            self._file()
            own, near = _senses(self._language, item.kind, item.word)
            indexes = ((self._own, own), (self._near, own), (self._own, near))
            for key in dict.fromkeys(
                k for index, concepts in indexes for c in concepts for k in index.get(c, ())
            ):
                strength = nearness(self._language, item.kind, item.word, *key) * (
                    0.6 if item.ref else 1
                )
                for sentence in self._postings[key]:
                    found[sentence] = max(found.get(sentence, 0), strength)
        if item.ref:
            entity = self.knowledge.cast.get(item.ref)
            for member in entity.members if entity else ():
                found |= dict.fromkeys(self.sentences_with(member), 0.7)
            found |= dict.fromkeys(self.sentences_with(item.ref), 1.0)
        return found
