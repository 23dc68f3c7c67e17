"""The state that a verb leaves behind, and the one that it needs."""

from __future__ import annotations

from functools import cache

from understanding.languages.language import Language, split
from understanding.lexicon.adjectives import opposites
from understanding.lexicon.morphology import has_form, inflect


def dimension(language: Language, adjective: str) -> str:
    """One name for an adjective and all that it excludes."""
    rivals = opposites(language, adjective)
    return min((adjective, *rivals, *(opposites(language, rivals[0]) if rivals else ())))


@cache
def result_of(language: Language, verb: str) -> str:
    """The adjective that holds afterwards: the listed one, or else the verb's own participle.

    >>> [result_of(english, verb) for verb in ("kill", "marry", "sing")]
    ['dead', 'married', '']
    """
    listed = language.classes("verbs", "results").get(verb, "")
    lasting = verb in language.table("change")["undone"]
    return listed or (inflect(language, verb, "participle") if lasting else "")


@cache
def ended_by(language: Language, verb: str) -> tuple[str, ...]:
    """The states that a verb puts an end to, as finding does to being lost."""
    undone = language.table("change")["undone"].items()
    return tuple(result_of(language, done) for done, verbs in undone if verb in split(verbs))


@cache
def state_named(language: Language, verb: str) -> str:
    """The state that a verb's passive may name. "Was locked" does; "was opened" does not."""
    result = result_of(language, verb)
    own = result == inflect(language, verb, "participle")
    return result if result and (own or verb in has_form(language, result, PASSIVE="+")) else ""


def prior_state(language: Language, result: str) -> tuple[str, bool]:
    """What a thing was before it came into a state, and whether it must have been. What is opened
    was closed; what is filled need not have been empty."""
    listed = any(
        result in f"{a} {b}".split() for a, b in language.table("nouns")["opposites"].items()
    )
    before = next(iter(opposites(language, result)), "") if listed else ""
    return before, not {result, before}.isdisjoint(language.words("change", "lists", "binary"))
