"""What happens when there is no proof, or a doubtful one: answers are proposed, and checked."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from discourse.questions import Query
from reasoning.goals.accommodation.fits import SUPPLIED
from reasoning.goals.inquiry import Inquiry
from reasoning.logic.supports import Support, default, step
from reasoning.logic.verdicts import UNKNOWN, Status, Value, Verdict
from reasoning.proposals import polar
from reasoning.proposals.abduction import motive
from reasoning.proposals.candidates import Candidate, Search, Thread
from reasoning.proposals.checks import Checks
from reasoning.proposals.choices import ranked_by_words
from reasoning.proposals.induction import induction
from reasoning.proposals.overview import overview
from reasoning.proposals.partial import PartialProofs
from reasoning.proposals.protocol import Proposal, Proposer
from reasoning.proposals.relevance import PARTIAL_SCORE
from reasoning.questions import counting
from reasoning.questions.choices import Choice
from reasoning.questions.constituent import Finder
from reasoning.retrieval.passages import entity_words
from reasoning.retrieval.ranking import within
from reasoning.temporal.persistence import INERTIA
from reasoning.temporal.timeline import TOLD_ORDER
from reasoning.world import World

# A word of the question is established if its sentence has one this near.
ESTABLISHED = 0.75
# After these faults, the later answers of a model, or of the partial proofs, are no better founded.
FINAL_FOR_MODEL = ("unsupported", "invented")
FINAL_FOR_PARTIAL = ("refuted", "other-roles", "denied", "unreal")


def is_doubtful(verdict: Verdict) -> bool:
    """Whether an answer rests on a doubt about the reading, on a loose paraphrase or on what a
    reader supplies. To take "after" as "in the next sentence" is one."""
    by_order = TOLD_ORDER in verdict.supports and not any(
        s.name in INERTIA for s in verdict.supports
    )
    return (
        verdict.status == Status.GUESSED
        or by_order
        or any(s.is_loose or s.doubt >= SUPPLIED for s in verdict.supports)
    )


class Guesser:
    """With no `proposer`, the best partial proof is proposed. `text` is the question as asked."""

    def __init__(
        self, world: World, query: Query, text: str, proposer: Proposer | None, thread: Thread
    ) -> None:
        self._thread = thread
        self._world, self._query, self._text, self._proposer = world, query, text, proposer
        self._rejected: list[Support] = []
        # Whether a model was, or would have been, asked for an answer that had no proof.
        self.wanted_model = False

    @cached_property
    def _search(self) -> Search:
        return Search(self._world, self._query, self._thread)

    @cached_property
    def _checks(self) -> Checks:
        return Checks(self._search)

    def unknown(self) -> Verdict:
        """No answer, with the closest passage."""
        closest = tuple(Support("sentence", number) for number in self._search.closest[:1])
        return Verdict(Status.UNKNOWN, supports=closest, working=tuple(self._rejected))

    def is_far_fetched(self, verdict: Verdict) -> bool:
        """Whether a proof takes so much for granted that a guess like it would be thrown out."""
        if not any(support.doubt >= SUPPLIED for support in verdict.supports):
            return False
        told = [support.sentence for support in verdict.supports if support.sentence]
        relevance = self._checks.relevance
        return bool(relevance.lacking()) or not relevance.is_enough(PARTIAL_SCORE, told)

    def guess(self) -> Verdict:
        """The best proposal that passes the checks."""
        if self._query.focus is None and self._query.is_read:
            return self._yes_or_no()
        if not self._query.is_read:
            return self._unread()
        need = self._checks.relevance.lacking()
        loose = self._world.language.has("full-dictionary")
        if (loose or not need) and (conjecture := self._conjecture()).is_answer:
            return conjecture
        if need:
            return Verdict(Status.UNKNOWN, missing=(need.origin,), note="lacking")
        self.wanted_model = True
        if self._proposer is None:
            return self._first(PartialProofs(self._search, self._checks.asked).candidates())
        return self._first(map(self._search.locate, self._propose()))

    def _unread(self) -> Verdict:
        """A question that was not parsed has only its words, and the model's answer to them."""
        self.wanted_model = not self._checks.relevance.lacking()
        first = next(self._propose(), None) if self.wanted_model else None
        if first is None:
            return UNKNOWN
        if self._query.focus is None and self._truth(first) is not None:
            return self._polar(self._search.closest[:1], first)
        return self._first([self._search.locate(first)])

    def review(self, verdict: Verdict) -> Verdict:
        """A doubtful proof stands if the model agrees. If not, the better checked answer is a
        guess: the model's if it passes the checks, since the proof had its doubts. A sum is
        not put to the model, which cannot add."""
        if verdict.status != Status.GUESSED and self._search.kind == "count" and verdict.working:
            return verdict
        if verdict.status == Status.GUESSED and (conjecture := self._conjecture()).is_answer:
            return conjecture
        if self._proposer is None or verdict.truth is not None:
            return self._reviewed_truth(verdict) if self._proposer else verdict
        first = next(map(self._search.locate, self._propose()), None)
        if first is None or self._agrees(first, verdict.values):
            return verdict
        other = self._first([first])
        if other.is_answer:
            return replace(other, working=(step("overruled"), *other.working))
        return self._disputed(verdict, first.text)

    def choose(self, choices: Sequence[Choice], proved: Verdict | None) -> Verdict:
        """The choice that is proposed first and is not thrown out. `proved` is a doubtful one."""
        texts = [choice.text for choice in choices]
        self.wanted_model = proved is None
        if self._proposer is None and proved is not None:
            return proved
        by_words, decisive = ranked_by_words(self._search, choices)
        unaided = self._proposer is None or decisive
        proposals = by_words if unaided else list(self._propose(texts))
        if proved is not None and proposals[0].text == proved.values[0].text:
            return proved
        for proposal in () if self._checks.relevance.unknown_name() else proposals:
            candidate = replace(self._search.locate(proposal), value=Value(text=proposal.text))
            if fault := self._checks.conflict(candidate):
                self._rejected.append(step(f"rejected-{fault}", proposal.text))
            else:
                return self._verdict(replace(candidate, score=None) if unaided else candidate)
        return replace(self.unknown(), values=(Value(text=proposals[0].text),))

    def _propose(self, choices: Sequence[str] = ()) -> Iterator[Proposal]:
        if self._proposer and self._search.window:
            yield from self._proposer.propose(
                self._search.passages, self._text, choices, self._thread.history
            )

    def _conjecture(self) -> Verdict:
        """A guess that reasoning makes by itself, from facts that are proved."""
        inquiry, focus, kind = (
            Inquiry(self._world, self._query),
            self._query.focus,
            self._search.kind,
        )
        if focus is None:
            return UNKNOWN
        if (verdict := overview(inquiry, focus)).is_answer:
            return verdict
        if kind == "property":
            return induction(inquiry, focus)
        if kind == "reason":
            return motive(inquiry, Finder(inquiry, focus))
        return counting.conjecture(inquiry) if kind == "count" else UNKNOWN

    def _first(self, candidates: Iterable[Candidate]) -> Verdict:
        for candidate in candidates:
            fault = self._checks.fault(candidate)
            if not fault:
                return self._verdict(candidate)
            self._rejected.append(step(f"rejected-{fault}", candidate.text))
            if fault in (FINAL_FOR_MODEL if self._proposer else FINAL_FOR_PARTIAL):
                break
        return self.unknown()

    def _verdict(self, candidate: Candidate) -> Verdict:
        search = self._search
        source = candidate.spans[0].sentence if candidate.spans else 0
        beside = [n for n in search.closest if not source or abs(n - source) <= 2][:1]
        beside = [n for n in beside if within(search.needs, n) > within(search.needs, source)]
        sentences = sorted({source, *beside} - {0})
        events = [r for r in self._checks.events_with(candidate) if r.sentence in sentences]
        proved = [
            step("event-proved", r.event.word, r.sentence, candidate.text) for r in events[:1]
        ]
        missing = [
            need.origin
            for need in search.needs
            if not need.light and all(need.found.get(n, 0) < ESTABLISHED for n in sentences)
        ]
        return Verdict(
            Status.GUESSED,
            values=(candidate.value,),
            supports=(*(Support("sentence", n) for n in sentences), self._credit(candidate.score)),
            missing=tuple(missing),
            working=(*self._rejected, *proved, step("not-refuted")),
        )

    def _credit(self, score: float | None) -> Support:
        if score is None or self._proposer is None:
            return default("partial-proof")
        return default("proposed", self._proposer.name)

    def _agrees(self, candidate: Candidate, values: Sequence[Value]) -> bool:
        """Whether the two name one thing, or half the words of either are in the other."""
        cast, texts, said = self._world.knowledge.cast, self._world.texts, []
        for value in values:
            entity = cast.get(value.ref)
            if entity and candidate.referent in (entity.ref, *entity.members):
                return True
            for one in (entity, *map(cast.__getitem__, entity.members)) if entity else ():
                said += [word for _, word in entity_words(one)]
            told = value.origin and value.origin.sentence <= len(texts) and not value.text
            said.append(texts.quote(value.origin) if value.origin and told else value.text)
        ours, theirs = self._search.added(" ".join(said)), candidate.words
        shared = sum(word.is_among(ours) for word in theirs)
        return shared > 0 and 2 * shared >= min(len(ours), len(theirs))

    def _disputed(self, verdict: Verdict, other: str) -> Verdict:
        name = self._proposer.name if self._proposer else ""
        supports = (*verdict.supports, default("disputed", name, other))
        working = (*verdict.working, *self._rejected)
        return replace(verdict, status=Status.GUESSED, supports=supports, working=working)

    # ---- Yes or no

    def _opinion(self) -> Proposal | None:
        verdicts = self._world.language.table("answers")["verdicts"]
        return next(self._propose(() if self._thread.history else list(verdicts.values())), None)

    def _truth(self, proposal: Proposal) -> bool | None:
        verdicts = self._world.language.table("answers")["verdicts"]
        return {verdicts["yes"]: True, verdicts["no"]: False}.get(proposal.text.lower().strip(" ."))

    def _reviewed_truth(self, verdict: Verdict) -> Verdict:
        """The other answer is one that z3 refutes, so the proof's own is the better checked."""
        proposal = self._opinion()
        if proposal is None or self._truth(proposal) in (verdict.truth, None):
            return verdict
        return self._disputed(verdict, proposal.text)

    def _yes_or_no(self) -> Verdict:
        sentences = polar.unsettled(self._search)
        if not sentences or self._checks.relevance.lacking():
            return UNKNOWN
        self.wanted_model = True
        if self._proposer is None:
            truth = polar.by_words(self._search, self._checks)
            supports = (*(Support("sentence", n) for n in sentences), self._credit(None))
            return UNKNOWN if truth is None else Verdict(Status.GUESSED, truth, supports=supports)
        proposal = self._opinion()
        if proposal is not None and self._truth(proposal) is not None:
            return self._polar(sentences, proposal)
        offered = self._search.offers
        return self._first([self._search.locate(proposal)]) if proposal and offered else UNKNOWN

    def _polar(self, sentences: Sequence[int], proposal: Proposal) -> Verdict:
        truth = bool(self._truth(proposal))
        if fault := polar.fault(self._search, self._checks, truth, proposal.score):
            return Verdict(Status.UNKNOWN, working=(step(f"rejected-{fault}", proposal.text),))
        supports = (*(Support("sentence", n) for n in sentences), self._credit(proposal.score))
        return Verdict(Status.GUESSED, truth, supports=supports, working=(step("not-refuted"),))
