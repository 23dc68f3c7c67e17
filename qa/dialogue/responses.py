"""The reply to a request or a pleasantry."""

from __future__ import annotations

import re

from discourse import questions
from discourse.drs import Ref
from qa.dialogue import overviews, whereabouts
from qa.dialogue.requests import Request
from qa.generation.phrasing import Phrasing
from qa.generation.templates import listed
from qa.narrative import Narrative
from qa.results import Answer
from reasoning.models.protocol import Proposer
from stories.structure.labels import NUMBER, numeral


class _NoOne(Exception):
    """A phrase of a request names no one, or several. The argument is the reply."""


def pleasantry(narrative: Narrative, request: Request, last: Answer | None) -> Answer:
    if request.kind == "grounds" and last is not None and last.evidence:
        quoted = (_reply(narrative, "cited", e.sentence, e.text) for e in last.evidence)
        granted = listed(narrative.language, last.assumptions)
        assumed = [_reply(narrative, "assumed", granted)] * bool(granted)
        return last.model_copy(update={"reply": " ".join([*quoted, *assumed])})
    told = f"{request.kind}-with-story"
    fitting = narrative.sentences and told in narrative.language.table("dialogue")["replies"]
    return _unknown(_reply(narrative, told if fitting else request.kind))


def respond(
    narrative: Narrative, request: Request, discussed: tuple[Ref, ...], proposer: Proposer | None
) -> tuple[Answer, tuple[Ref, ...]] | None:
    """The answer, and whom it is about. None if it is better taken as a plain question."""
    if not narrative.sentences:
        return _unknown(_reply(narrative, "no-story")), ()
    if request.kind == "characters":
        return overviews.characters(narrative), ()
    if request.kind == "summary":
        return overviews.summary(narrative, None, proposer), ()
    if request.kind in ("chapter", "title"):
        if (chapter := _chapter(narrative, request.terms[0])) is None:
            return None
        if request.kind == "title":
            return whereabouts.title(narrative, chapter), ()
        return overviews.summary(narrative, chapter, proposer), ()
    try:
        refs = tuple(_referent(narrative, term, discussed) for term in request.terms)
    except _NoOne as error:
        return _unknown(str(error)), ()
    if request.kind == "relation":
        return overviews.relation(narrative, *refs), refs
    if request.kind in ("appearances", "entrance", "exit"):
        return whereabouts.chapters(narrative, refs[0], request.kind), refs
    return overviews.about(narrative, refs[0]), refs


def without_guess(narrative: Narrative, answer: Answer) -> Answer:
    """An overview is a selection, so in strict mode only its sentences are given."""
    if answer.status != "guessed":
        return answer
    return _unknown(_reply(narrative, "unproved")).model_copy(update={"evidence": answer.evidence})


def _chapter(narrative: Narrative, words: str) -> int | None:
    key, numbers = words.lower(), [chapter.number for chapter in narrative.chapters]
    places = narrative.language.table("dialogue")["chapters"]
    if key in places and -len(numbers) <= places[key] < len(numbers):
        return numbers[int(places[key])]
    return numeral(words) if re.fullmatch(NUMBER, words, re.IGNORECASE) else None


def _referent(narrative: Narrative, words: str, discussed: tuple[Ref, ...]) -> Ref:
    """A name, a pronoun or a description is resolved as it would be in a question."""
    phrase = narrative.reader.read_phrase(words, narrative.length).fstructure
    scene = narrative.discourse.scene_for_question(len(narrative.sentences) + 1, discussed)
    query, cast = questions.option(scene, phrase) if phrase else None, narrative.discourse.cast
    if query and (doubt := query.ambiguous):
        phrasing = Phrasing(narrative)
        names = dict.fromkeys(phrasing.entity(ref) for ref in (doubt.chosen, *doubt.rivals))
        raise _NoOne(_reply(narrative, "which", words, listed(narrative.language, list(names))))
    for ref in query.main[:1] if query else ():
        if cast.get(ref):
            return ref
    raise _NoOne(_reply(narrative, "no-one", words))


def _reply(narrative: Narrative, key: str, *terms: object) -> str:
    return str(narrative.language.table("dialogue")["replies"][key].format(*terms))


def _unknown(reply: str) -> Answer:
    return Answer(answer="unknown", reply=reply, status="unknown")
