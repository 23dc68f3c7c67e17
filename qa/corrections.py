"""A reader's corrections to who is who."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from discourse.drs.entities import Entity, Mention
from discourse.model import Choices
from qa.generation.phrasing import Phrasing
from qa.narrative import Narrative
from qa.views.cast import notable
from understanding.errors import StoryproofError
from understanding.lexicon.entries import lone_entries


def _plain(narrative: Narrative, words: str) -> str:
    """Without case, marks, or an article."""
    first, *rest = re.findall(r"[^\W_]+", words.lower()) or [""]
    entries = lone_entries(narrative.language, first)
    article = rest and any(entry.category == "DET" for entry in entries)
    return " ".join(rest if article else [first, *rest])


def _names(narrative: Narrative, entity: Entity) -> Iterator[str]:
    """Each form of its name, with each spelling of the title."""
    for title, name in entity.forms:
        spellings = narrative.language.words("names", "same_title", title) if title else ()
        parts = (name, name.split()[0], name.split()[-1])
        for written in ("", title, *spellings):
            yield from (_plain(narrative, f"{written} {part}") for part in parts)


def find_entity(narrative: Narrative, words: str) -> Entity:
    """What an id from /entities means, or any name or description that the story has used of it.
    Of several, the most mentioned."""
    phrasing, wanted = Phrasing(narrative), _plain(narrative, words)
    cast, entities = narrative.discourse.cast, notable(narrative)
    shown = (e for e in entities if wanted in (e.ref, _plain(narrative, phrasing.entity(e.ref))))
    named = (e for e in entities if wanted in _names(narrative, e))
    if found := next(shown, None) or next(named, None):
        return found
    told = (m for m in cast.mentions if m.form != "pronoun")
    refs = {
        cast.current(m.ref) for m in told if _plain(narrative, narrative.quote(m.core)) == wanted
    }
    described = (e for e in entities if e.ref in refs)
    partly = (e for e in entities if wanted in (*e.name.lower().split(), *e.nouns))
    if found := next(described, None) or next(partly, None):
        return found
    raise StoryproofError(f"the story has no {words!r}; /entities lists what it has")


def stale(narrative: Narrative, choices: Choices) -> int:
    """How many corrections point at no phrase, as they do once a saved text has been edited."""
    mentions = narrative.discourse.cast.mentions
    starts, spans = {m.origin.start for m in mentions}, {m.span for m in mentions}
    lost = sum(not starts.issuperset(link) for link in choices.references.items())
    return lost + sum(not spans.issuperset(pair) for pair in choices.same)


def refer(narrative: Narrative, choices: Choices, number: int, words: str, meant: str) -> Choices:
    """The choices, with some words of a sentence bound to an earlier mention.

    `he#2` is the second "he".
    """
    update = narrative.sentence(number).update
    wanted, _, which = words.partition("#")
    mentions = {
        m.origin.start: m
        for m in (update.mentions if update else ())
        if _plain(narrative, narrative.quote(m.core)) == _plain(narrative, wanted)
    }
    starts = sorted(mentions)
    if which.strip() not in ("", *map(str, range(1, len(starts) + 1))) or not starts:
        raise StoryproofError(f"sentence {number} has no phrase {words!r}")
    start, entity = starts[int(which or 1) - 1], find_entity(narrative, meant)
    cast = narrative.discourse.cast
    # The last mention made at an offset is the whole phrase there, and not its possessor.
    whole = {m.origin.start: m for m in cast.mentions if m.origin.start < start}
    earlier = [
        at
        for at, mention in whole.items()
        if cast.current(mention.ref) == entity.ref and at not in choices.references
    ]
    if not earlier:
        raise StoryproofError(f"{meant} is not mentioned before that in the story")
    named = (at for at in earlier if whole[at].form == "name")
    return replace(choices, references={**choices.references, start: next(named, earlier[0])})


def _anchors(narrative: Narrative, entity: Entity) -> list[Mention]:
    """Its first mention, and the first use of each of its names."""
    cast, found = narrative.discourse.cast, dict[str, Mention]()
    for mention in (m for m in cast.mentions if cast.current(m.ref) == entity.ref):
        name = narrative.quote(mention.core) if mention.form == "name" else ""
        if name or not found:
            found.setdefault(name, mention)
    return list(found.values())


def same(narrative: Narrative, choices: Choices, one: str, other: str) -> Choices:
    """The choices, with two characters made one wherever the story has them."""
    first, second = find_entity(narrative, one), find_entity(narrative, other)
    if first is second:
        raise StoryproofError(f"{one} and {other} are the same already")
    if (first.number == "pl") != (second.number == "pl"):
        raise StoryproofError(f"{one} and {other} cannot be the same: one is several")
    earliest, *later = sorted(m.span for e in (first, second) for m in _anchors(narrative, e))
    return replace(choices, same=(*choices.same, *((earliest, span) for span in later)))
