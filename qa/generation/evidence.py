"""The sentences that an answer rests on, with their places in the story."""

from __future__ import annotations

from qa.narrative import Narrative
from qa.results import Evidence
from reasoning.logic.verdicts import Verdict


def evidence(narrative: Narrative, verdict: Verdict) -> list[Evidence]:
    numbers = {support.sentence for support in verdict.supports if support.sentence} | set(
        verdict.contradiction
    )
    sentences = map(narrative.sentence, sorted(numbers))
    return [
        Evidence(sentence=s.number, text=s.shown, line=s.line, chapter=s.chapter, page=s.page)
        for s in sentences
    ]
