"""Recognises a question about someone's occupation."""

from __future__ import annotations

from dataclasses import dataclass

from discourse.context import Focus
from discourse.drs import Ref
from discourse.drs.entities import Mention
from discourse.questions import Query
from reasoning.retrieval.texts import content_words
from reasoning.world import World
from understanding.concepts import THING
from understanding.lexicon.morphology import noun_forms


@dataclass(frozen=True, slots=True)
class _Described:
    """A noun, with the adjectives before it and whose it is."""

    noun: str
    adjectives: tuple[str, ...]
    owner: Ref


def _description_asked(world: World, query: Query, focus: Focus) -> _Described | None:
    """ "Who is Ann's uncle?", "What is the old mare called?". None if the question says more."""
    phrase = next((m for m in query.cast.mentions if m.ref == focus.ref and m.form == "noun"), None)
    if focus.kind not in ("identity", "name") or phrase is None:
        return None
    others = [m for m in query.cast.mentions if m is not phrase]
    owners = [m for m in others if m.origin.is_within(phrase.origin)]
    if len(others) > 1 or len(owners) < len(others) or not all(_is_owner(query, m) for m in owners):
        return None
    words = [
        word
        for word in content_words(world.language, query.tokens)
        if phrase.origin.start <= word.token.start < phrase.origin.end
        and not any(m.origin.start <= word.token.start < m.origin.end for m in owners)
    ]
    forms = noun_forms(world.language, words[-1].token.key) if words else ()
    noun = next((lemma for lemma, _ in forms if lemma in query.words), "")
    if not noun or any(e.kind == "verb" and not e.mark("ATTRIBUTIVE") for e in query.events):
        return None
    owner = world.knowledge.cast.current(owners[0].ref) if owners else ""
    return _Described(noun, tuple(word.token.key for word in words[:-1]), owner)


def worker_asked(world: World, query: Query, focus: Focus) -> Ref:
    """Whose occupation is wanted, in "What is Ann's job?" or "What does Ann do for a living?"."""
    jobs = world.language.words("overviews", "lists", "jobs")
    described = _description_asked(world, query, focus)
    if described and focus.kind == "identity" and not described.adjectives:
        return described.owner if described.noun in jobs else ""
    event = query.event
    if event is None or event.word not in world.language.words("overviews", "lists", "working"):
        return ""
    others = [query.cast.get(k.filler) for k in event.links[1:] if k.filler != focus.ref]
    plain = all(entity and not jobs.isdisjoint(entity.nouns) for entity in others)
    habitual = others or event.filler("as") or (query.tense == "pres" and not event.mark("PROG"))
    doer = world.knowledge.cast.get(event.links[0].filler) if event.links else None
    return doer.ref if doer and plain and habitual and focus.word == THING else ""


def _is_owner(query: Query, mention: Mention) -> bool:
    known = query.cast.story is not None and query.cast.story.get(mention.ref) is not None
    owns = any(event.filler("owner") == mention.ref for event in query.events)
    return known and (mention.function == "POSS" or owns)
