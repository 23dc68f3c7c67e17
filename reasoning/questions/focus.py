"""What a question is after."""

from __future__ import annotations

from dataclasses import replace

from discourse.context import Focus
from discourse.drs import Ref
from discourse.questions import Query
from understanding.concepts import BE, THING
from understanding.languages.language import Language, language_codes, load_language

# What a question word that is an adverb asks about: the event itself, and not a role of it.
EVENT = "event"


def is_verb_of(language: Language, word: str, use: str) -> bool:
    """Whether a verb is one that questions put to a use, listed under `[verbs]` in the data."""
    return word in language.words("answers", "verbs", use)


def sought(query: Query, focus: Focus, language: Language | None = None) -> str:
    """What a question is after, once "what did he do" and "how did she feel" are seen through.
    If its language is not given, its verb may be of any."""
    languages = [language] if language else [load_language(code) for code in language_codes()]
    return next((kind for one in languages if (kind := _veiled(one, query, focus))), focus.kind)


def _veiled(language: Language, query: Query, focus: Focus) -> str:
    bare = focus.kind == "entity" and query.cast[focus.ref].light and focus.word == THING
    if bare and _asks_for_deed(language, query, focus.ref):
        return "action"
    felt = (
        is_verb_of(language, event.word, "feeling") or (event.word == BE and event.ref == focus.ref)
        for event in query.events
    )
    return "feeling" if focus.kind == "manner" and any(felt) else ""


def _asks_for_deed(language: Language, query: Query, ref: Ref) -> bool:
    return any(
        is_verb_of(language, event.word, "happening")
        or (is_verb_of(language, event.word, "doing") and event.filler("theme") == ref)
        for event in query.events
        if any(link.filler == ref for link in event.links)
    )


def uncleft(query: Query, focus: Focus) -> Query | None:
    """ "What was the gift that Bo wanted?" asks "what gift did Bo want?"."""
    thing = query.cast.get(focus.ref)
    told = (e for e in query.events if not e.mark("ATTRIBUTIVE") and e.word != BE)
    events = [e for e in told if any(link.filler == focus.ref for link in e.links)]
    if thing is None or not query.cast.owns(thing) or not events:
        return None
    word = thing.nouns[0] if thing.nouns else THING
    foci = (Focus("entity", focus.ref, focus.origin, word), *query.foci[1:])
    return replace(query, foci=foci, main=(events[-1].ref,))
