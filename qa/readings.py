"""Tries a story's other scope readings: to see if an answer depends on one, or to escape a
contradiction. Each try builds the story again, so only its opening sentences are treated so."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from discourse.scope.readings import ScopeReading, sentence_readings
from qa.narrative import Narrative, ToldSentence
from reasoning.consistency import assess
from understanding.languages.language import Language

RETRIED = 40
MOST_TRIES = 3


def _verbs(sentence: ToldSentence) -> set[str]:
    root = sentence.reading.fstructure
    return {part.pred for part in root.walk() if part.cat == "verb"} if root else set()


def _others(
    language: Language, sentence: ToldSentence, chosen: Sequence[int]
) -> list[ScopeReading]:
    """The readings after the preferred one, unless a reader has already chosen."""
    root = sentence.reading.fstructure
    others = list(islice(sentence_readings(language, root), 1, MOST_TRIES)) if root else []
    return [r for r in others if not (r.marked or r.scoping().keys() & set(chosen))]


def rivals(
    narrative: Narrative, words: frozenset[str], chosen: Sequence[int]
) -> Iterator[tuple[int, ScopeReading]]:
    """The close readings of the sentences that have one of these verbs."""
    sentences = narrative.sentences if len(narrative.sentences) <= RETRIED else []
    found = (
        (s.number, r)
        for s in sentences
        if _verbs(s) & words
        for r in _others(narrative.language, s, chosen)
        if r.close
    )
    return islice(found, MOST_TRIES)


def escapes(
    narrative: Narrative, told: Sequence[ToldSentence], chosen: Sequence[int]
) -> Iterator[tuple[int, ScopeReading]]:
    """For a sentence that contradicts the story: its number, and each reading that might not."""
    if not told or told[0].number > RETRIED:
        return
    ambiguous = {
        s.number: others
        for s in narrative.sentences[:RETRIED]
        if (others := _others(narrative.language, s, chosen))
    }
    verbs = {verb for number in ambiguous for verb in _verbs(narrative.sentence(number))}
    for sentence in told[: RETRIED + 1 - told[0].number]:
        if sentence.update and _verbs(sentence) & verbs and contradicts(narrative, sentence.number):
            involved = (sentence.number, *assess(narrative.world, sentence.update).sentences)
            yield from (
                (sentence.number, reading)
                for number in involved
                for reading in ambiguous.get(number, ())
            )


def contradicts(narrative: Narrative, number: int) -> bool:
    update = narrative.sentence(number).update
    return update is not None and assess(narrative.world, update).kind == "contradictory"
