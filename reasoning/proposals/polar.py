"""When a yes/no question with no proof may be guessed at, and what such a guess must pass.

If the sentences at issue are fully read and have the question's own words, logic has had its say,
and the answer stays unknown. So it does among rules, and where the story is silent.
"""

from __future__ import annotations

from discourse import drs
from reasoning.proposals.candidates import Search
from reasoning.proposals.checks import Checks
from reasoning.proposals.relevance import NEAR
from reasoning.retrieval.ranking import coverage
from understanding.reader import Quality

LEAST_COVERAGE, LEAST_UNAIDED = 0.55, 0.75
# In a conversation the model answers freely, so its chance is spread over more than two answers.
LEAST_SCORE, LEAST_IN_CONVERSATION = 0.6, 0.3
LOGICAL = (drs.Implies, drs.Or, drs.Quantified, drs.Amount, drs.Date, drs.Relation)


def unsettled(search: Search) -> list[int]:
    """The sentence at issue, if wording or a misreading may be all that keeps it from a proof."""
    world, query = search.world, search.query
    if _is_loose(search):
        return search.closest[:1]
    at_issue = [n for n in search.closest[:1] if coverage(search.needs, n) >= LEAST_COVERAGE]
    if not at_issue or any(isinstance(c, LOGICAL) for c in drs.walk(query.box.conditions)):
        return []
    number, update = at_issue[0], world.updates.get(at_issue[0])
    if update and any(isinstance(c, LOGICAL[:3]) for c in update.conditions):
        return []
    if world.texts[number].quality in (Quality.PARTIAL, Quality.UNREAD):
        return at_issue
    told = [word for n in (number - 1, number) if n for word in world.texts.words(n)]
    named = [m.core for m in query.cast.mentions if not query.cast.owns(query.cast[m.ref])]
    reworded = any(
        not word.is_among(told) and not any(o.start <= word.token.start < o.end for o in named)
        for word in search.words
    )
    return at_issue if reworded and world.knowledge.tenses.get(number) == "past" else []


def _is_loose(search: Search) -> bool:
    """In a conversation about prose that the grammar has not read throughout, the lack of a proof
    says little."""
    texts = search.world.texts
    return search.thread.on_topic and any(texts[n].quality != Quality.DEEP for n in search.window)


def by_words(search: Search, checks: Checks) -> bool | None:
    """With no model: what the sentence that has nearly all of the question says of it."""
    number = search.closest[0]
    if not _is_loose(search) or coverage(search.needs, number) < LEAST_UNAIDED:
        return None
    return {"": True, "denied": False}.get(checks.against_yes(number))


def fault(search: Search, checks: Checks, truth: bool, score: float) -> str:
    """Silence is not "no": either answer needs something in the story for each of its words."""
    number = search.closest[0] if search.closest else 0
    near = search.window if _is_loose(search) else [number]
    silent = any(
        all(need.met(n) < NEAR / 2 for n in near) for need in search.needs if not need.light
    )
    least = LEAST_IN_CONVERSATION if search.thread.history else LEAST_SCORE
    if score < least or (silent and not truth):
        return "unsupported"
    return checks.against_yes(number) if truth else ""
