"""The signals that the gate weighs: numbers that say how well a candidate fits its question.

A signal decides nothing by itself. Each is worded, for `/why`, in `replies.toml`.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from reasoning.guessing.answer_types import has_wrong_type
from reasoning.guessing.candidates import Candidate
from reasoning.guessing.search import CLAUSAL, Search
from reasoning.logic.verdicts import Status, Verdict
from reasoning.retrieval.needs import coverage, share_met, within

Signals = dict[str, float]
# No model is taken to be surer than this, either way.
SUREST = 0.999
# In characters: a word of the question that is this far from the answer counts for half.
HALF_WAY = 20


def log_odds(chance: float) -> float:
    chance = min(max(chance, 1 - SUREST), SUREST)
    return math.log(chance / (1 - chance))


def of_proof(verdict: Verdict) -> Signals:
    """How many doubts about the reading an answer rests on, and how many loose defaults. It is
    `partial` if z3 proved less than was asked, or nothing. A doubt that has a probability of its
    own is not counted."""
    loose = [s for s in verdict.supports if s.is_loose and s.chance is None]
    doubts = sum(not support.doubt for support in loose)
    return {
        "doubts": math.log1p(doubts),
        "defaults": math.log1p(len(loose) - doubts),
        "partial": verdict.status == Status.GUESSED,
    }


def of_each(search: Search, candidates: Sequence[Candidate]) -> list[Signals]:
    """The signals of each candidate, with those of their question."""
    asked = _of_question(search)
    return [asked | of_candidate(search, candidate) for candidate in candidates]


def _of_question(search: Search) -> Signals:
    """How much of a question the story has, and how hard it was to find."""
    texts, needs = search.world.texts, search.needs
    shown = {id(n): max((n.found.get(s, 0) for s in search.window), default=0) for n in needs}
    return {
        "shown": share_met(needs, lambda need: shown[id(need)]) if needs else 1,
        "unknown-name": any(need.kind == "name" for need in search.lacking),
        "unknown-word": any(need.kind != "name" for need in search.lacking),
        "excerpt": math.log((len(texts) or 1) / (len(search.window) or 1)),
        "retrieved": log_odds(search.retrieved),
        "follow-up": bool(search.thread.history),
        "read": search.deeply_read,
    }


def of_candidate(search: Search, candidate: Candidate) -> Signals:
    """How a candidate's words lie in the story, beside those of the question."""
    texts, needs = search.world.texts, search.needs
    sentences = [span.sentence for span in candidate.spans] or search.closest[:1]
    here = max((within(needs, number) for number in sentences), default=0)
    rivals = (within(needs, number) for number in search.closest if number not in sentences)
    heard = [bool(texts.sentences_with(word)) for word in candidate.words]
    said = len(texts.words_of(candidate.text))
    found = {
        "beside": max((coverage(needs, number) for number in sentences), default=0),
        "ranked": log_odds(search.chance_near(sentences)),
        "lead": here - max(rivals, default=0),
        "adjacent": _adjacency(search, candidate),
        "told": sum(heard) / len(heard) if heard else 1,
        "echo": 1 - len(candidate.words) / said if said else 0,
        "length": math.log(len(candidate.text.split()) or 1),
        "wrong-type": candidate.verdict.truth is None and has_wrong_type(search, candidate),
        "clause": search.kind in CLAUSAL,
        "denial": candidate.verdict.truth is False,
    }
    return {**found, **candidate.signals}


def _adjacency(search: Search, candidate: Candidate) -> float:
    """How near the question's words stand to the answer, in its sentence."""
    if not (candidate.spans and search.words):
        return 0
    span, total = candidate.spans[0], 0.0
    told = search.world.texts.words(span.sentence)
    for word in search.words:
        places = (own.token for own in told if own.is_among([word]))
        gaps = (max(token.start - span.end, span.start - token.end, 0) for token in places)
        total += max((HALF_WAY / (HALF_WAY + gap) for gap in gaps), default=0)
    return total / len(search.words)
