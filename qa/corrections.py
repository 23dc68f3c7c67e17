"""A reader's corrections to what a pronoun or a description refers to."""

from __future__ import annotations

import re
from dataclasses import replace

from discourse.drs.entities import Entity
from discourse.model import Choices
from qa.generation.phrasing import Phrasing
from qa.narrative import Narrative
from qa.views.cast import notable
from understanding.errors import StoryproofError


def _plain(words: str) -> str:
    return re.sub(r"^(the|an?) ", "", " ".join(words.lower().strip("\"'“” ").split()))


def find_entity(narrative: Narrative, words: str) -> Entity:
    """What a name, a description or an id from /entities means; the most mentioned if several."""
    phrasing, wanted = Phrasing(narrative), _plain(words)
    entities = notable(narrative)
    exact = (e for e in entities if wanted in (e.ref, _plain(phrasing.entity(e.ref))))
    partly = (e for e in entities if wanted in (*e.name.lower().split(), *e.nouns))
    found = next(exact, None) or next(partly, None)
    if found is None:
        raise StoryproofError(f"the story has no {words!r}; /entities lists what it has")
    return found


def stale(narrative: Narrative, choices: Choices) -> int:
    """How many corrections point at no phrase, as they do once a saved text has been edited."""
    starts = {mention.origin.start for mention in narrative.discourse.cast.mentions}
    return sum(not starts.issuperset(link) for link in choices.references.items())


def refer(narrative: Narrative, choices: Choices, number: int, words: str, meant: str) -> Choices:
    """The choices, with some words of a sentence bound to an earlier mention.

    `he#2` is the second "he".
    """
    update = narrative.sentence(number).update
    wanted, _, which = words.partition("#")
    mentions = {
        m.origin.start: m
        for m in (update.mentions if update else ())
        if _plain(narrative.quote(m.core)) == _plain(wanted)
    }
    starts = sorted(mentions)
    if which.strip() not in ("", *map(str, range(1, len(starts) + 1))) or not starts:
        raise StoryproofError(f"sentence {number} has no phrase {words!r}")
    start, entity, cast = (
        starts[int(which or 1) - 1],
        find_entity(narrative, meant),
        narrative.discourse.cast,
    )
    # The last mention made at an offset is the whole phrase there, and not its possessor.
    whole = {m.origin.start: m for m in cast.mentions if m.origin.start < start}
    earlier = [
        at
        for at, mention in whole.items()
        if cast.current(mention.ref) == entity.ref and at not in choices.references
    ]
    if not earlier:
        raise StoryproofError(f"{meant} is not mentioned before that in the story")
    return replace(choices, references={**choices.references, start: earlier[0]})
