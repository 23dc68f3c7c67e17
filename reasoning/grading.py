"""An answer is no surer than the reading of its question, and a proof must cover every word."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from discourse.drs import Amount, Origin, walk
from discourse.drs.doubts import Doubt
from discourse.questions import Query
from reasoning.answering import prove
from reasoning.goals.inquiry import Inquiry
from reasoning.logic.derivations import Derivation
from reasoning.logic.supports import default
from reasoning.logic.verdicts import Status, Verdict
from reasoning.world import World
from understanding.concepts import BE

MOST_RIVALS = 3


def grade(world: World, query: Query, verdict: Verdict, fully_read: bool) -> Verdict:
    """A doubt about the question becomes a default, unless an answer that has no other doubt is
    the same either way. A word that the proof did not cover makes it a guess."""
    if not verdict.is_answer or verdict.derivation is None:
        return verdict
    for doubt in (doubt for doubt in query.doubts if doubt.kind != "open"):
        in_doubt = any(support.is_loose for support in verdict.supports)
        if in_doubt or not _holds_either_way(world, query, verdict, doubt):
            name = "question-means" if doubt.chosen else "question-attachment"
            verdict = verdict.assuming(default(name, doubt.chosen or doubt.origin))
    for shown in list(_identities(world, query, verdict)):
        verdict = verdict.joined(shown)
    if query.is_half_asked:
        verdict = verdict.assuming(default("first-question"))
    missing = (*query.dropped, *_unmatched(world, query, verdict))
    if fully_read and not missing:
        return verdict
    reason = default("words-left-out" if fully_read else "question-partly-read")
    return replace(verdict.assuming(reason), status=Status.GUESSED, missing=missing)


def _identities(world: World, query: Query, verdict: Verdict) -> Iterator[Derivation]:
    """The proofs of what a thing has been identified as, if the question calls it so and the
    evidence does not."""
    cited = {support.sentence for support in verdict.supports if support.sentence}
    told = {word for number in cited for word in world.texts.spelt(number)}
    for mention in (m for m in query.cast.mentions if m.form != "pronoun"):
        heads = [token.key for token in query.tokens if token.end == mention.core.end]
        for number in sorted(query.cast[mention.ref].identified) if told.isdisjoint(heads) else ():
            facts = world.knowledge.facts.told_of("verb", BE, query.cast[mention.ref].ref)
            stated = [fact for fact, premise in facts if premise.sentence == number]
            if stated and set(heads) <= set(world.texts.spelt(number)):
                yield from filter(None, [Inquiry(world, query).derive(stated[0])])


def _holds_either_way(world: World, query: Query, verdict: Verdict, doubt: Doubt) -> bool:
    if not 0 < len(doubt.rivals) <= MOST_RIVALS:
        return False
    others = (prove(world, query.meaning(doubt, rival)) for rival in doubt.rivals)
    return all(_gist(other) == _gist(verdict) for other in others)


def _gist(verdict: Verdict) -> tuple[Status, bool | None, Sequence[object]]:
    return verdict.status, verdict.truth, [v.ref or v.text or v.origin for v in verdict.values]


def _unmatched(world: World, query: Query, verdict: Verdict) -> Iterator[Origin]:
    """Words of degree and of order, which the logic has only coarsely, must be the story's own."""
    if verdict.truth is False and not query.denied:
        return
    number, sentences = len(world.texts) + 1, {s.sentence for s in verdict.supports if s.sentence}
    weighty = world.language.words("axioms", "adverbs", "grading")
    if query.focus is None:
        weighty |= world.language.words("axioms", "adverbs", "ordering")
    told = {word for n in sentences for word in world.texts.spelt(n)}
    amounts = (c for c in walk(query.box.conditions) if isinstance(c, Amount))
    counted = {amount.origin.start for amount in amounts if amount.bound == "many"}
    for token in query.tokens:
        if token.key in weighty and token.key not in told and token.start not in counted:
            yield Origin(number, token.start, token.end)
