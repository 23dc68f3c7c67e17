"""The few sentences that best stand for a stretch of the story.

The stretch is cut into equal parts, and each gives one sentence: narration, about the topic that
the part keeps coming back to, with deeds in it, in the words that are the part's own.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from discourse.drs import Event, Ref
from reasoning.kb.knowledge import Record
from reasoning.world import World

# In words: what a sentence of a summary should not be far from.
SHORTEST, LONGEST = 6, 32
# What counts against a sentence: being speech, a subject that only the context gives, a doubt.
SPOKEN, DEPENDENT, DOUBTED = 0.15, 0.7, 0.7
# A sentence at which the topic automaton takes up another topic opens an episode.
OPENS_EPISODE = 1.15
CONTENT = ("noun", "verb")


def key_sentences(world: World, among: Sequence[int], most: int) -> list[int]:
    """In the order of the story. All of them, if they are no more than `most`."""
    if len(among) <= most:
        return list(among)
    cuts = [len(among) * at // most for at in range(most + 1)]
    parts = [among[start:end] for start, end in pairwise(cuts)]
    return [_best(world, part) for part in parts]


def deeds_among(world: World, among: Sequence[int]) -> list[int]:
    """The sentences in which the narration has a named character do something."""

    def is_told(record: Record) -> bool:
        event, doer = record.event, world.knowledge.cast.get(record.event.filler("agent"))
        acts = record.is_fact and event.kind == "verb" and _is_deed(event)
        speaks = event.link("content") or event.mark("PERF")
        return bool(acts and not speaks and doer and doer.name and doer.is_character)

    return [n for n in among if any(map(is_told, world.knowledge.by_sentence.get(n, ())))]


def _best(world: World, part: Sequence[int]) -> int:
    topics = Counter(_topic(world, number) for number in part)
    words = Counter(word for number in part for word in _words(world, number))
    keyness = {
        word: math.log(1 + count)
        * math.log(1 + len(world.updates) / len(world.texts.sentences_with_lemma(word) or part))
        for word, count in words.items()
    }

    def worth(number: int) -> float:
        own = sorted((keyness[word] for word in _words(world, number)), reverse=True)
        topical = 1 + topics[_topic(world, number)] / len(part)
        return sum(own[:SHORTEST]) * topical * _fitness(world, number)

    return max(part, key=worth)


def _topic(world: World, number: int) -> Ref:
    update = world.updates.get(number)
    topic = update.topics.expected or update.topics.main if update else ""
    return world.knowledge.cast.current(topic)


def _words(world: World, number: int) -> list[str]:
    """Its own nouns and verbs, without those that its pronouns and names stand for."""
    light = world.language.words("answers", "lists", "light")
    empty = world.language.words("answers", "lists", "empty")
    phrases = {m.core for m in world.passages.mentions.get(number, ()) if m.form != "noun"}
    items = world.passages.items.get(number, ())
    own = (item.word for item in items if item.kind in CONTENT and item.origin not in phrases)
    return [word for word in dict.fromkeys(own) if word not in light and word not in empty]


def _fitness(world: World, number: int) -> float:
    """How well a sentence stands by itself, as an account of what happened."""
    update = world.updates.get(number)
    if update is None:
        return 0
    size = world.texts.size(number)
    fitness = min(1, size / SHORTEST, (LONGEST / size) ** 2)
    told = world.knowledge.by_sentence.get(number, ())
    deeds = [r for r in told if r.is_fact and r.event.kind == "verb" and _is_deed(r.event)]
    subjects = [mention for mention in update.mentions if mention.function == "SUBJ"]
    spoken = any(mention.spoken for mention in update.mentions)
    fitness *= (1 if deeds else DEPENDENT) * (SPOKEN if spoken else 1)
    fitness *= 1 if subjects and subjects[0].form == "name" else DEPENDENT
    fitness *= DOUBTED if any(doubt.chosen for doubt in update.doubts) else 1
    return fitness * (OPENS_EPISODE if update.topics.move in ("shift", "change") else 1)


def _is_deed(event: Event) -> bool:
    return event.mark("ASPECT") != "state" and not event.mark("ATTRIBUTIVE")
