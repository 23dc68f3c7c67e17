"""The road from a doubtful proof, or none, to an answer: candidates, vetoes, the gate."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice

from reasoning.goals.inquiry import Inquiry
from reasoning.guessing import openness, phrases, signals
from reasoning.guessing.aligner import Aligner
from reasoning.guessing.candidates import Candidate, from_text, from_verdict
from reasoning.guessing.citations import bears_out
from reasoning.guessing.gate import (
    CHOICE,
    NO_MODEL,
    OPEN,
    POLAR,
    RETRIEVED,
    TRANSLATED,
    Appraisal,
    Gate,
    with_confidence,
)
from reasoning.guessing.overview import overview
from reasoning.guessing.search import Search
from reasoning.guessing.translation import in_own_words
from reasoning.guessing.vetoes import Vetoes
from reasoning.logic.supports import Support, default, step
from reasoning.logic.verdicts import UNKNOWN, Status, Value, Verdict
from reasoning.models.protocol import Proposer, Verifier, proposals
from reasoning.questions import counting
from reasoning.retrieval.needs import within
from reasoning.temporal.persistence import INERTIA
from reasoning.temporal.timeline import TOLD_ORDER

MOST_PROPOSALS, MOST_CLOSEST = 4, 2
# A word of the question is established if its sentence has one this near.
ESTABLISHED = 0.75
# A story is a tale, and no book, if the model is shown this share of it.
TALE_SHARE = 0.1
# With "not", a question of these kinds asks for the choice that the story has least of.
EXCLUDING = ("entity", "action", "identity", "place", "kind", "property")


def is_doubtful(verdict: Verdict) -> bool:
    """Whether an answer rests on a doubt about the reading or on a loose default. To take "after"
    as "in the next sentence" is one."""
    supports = verdict.supports
    by_order = TOLD_ORDER in supports and not any(s.name in INERTIA for s in supports)
    return verdict.status == Status.GUESSED or by_order or any(s.is_loose for s in supports)


def _is_beyond_models(search: Search, proof: Verdict) -> bool:
    """z3 refutes the other truth value. A model can neither add, nor follow a state through its
    changes as z3 does in a text that was read in full."""
    tracked = any(support.name in INERTIA for support in proof.supports)
    chapters = {search.world.texts[s.sentence].chapter for s in proof.supports if s.sentence}
    is_sum = bool(proof.working) and len(chapters) < 2
    return proof.truth is not None or is_sum or (tracked and search.deeply_read == 1)


class Guesser:
    """`say` gives the short answer of a verdict, and `choices` are those that the user offers.

    Afterwards, `wanted_model` says that a model was needed for an answer, and `proposed` is the
    last thing that it offered, whether or not that was given.
    """

    def __init__(
        self,
        search: Search,
        proposer: Proposer | None,
        say: Callable[[Verdict], str],
        choices: Sequence[str] = (),
    ) -> None:
        self._search, self._proposer, self._say, self._choices = search, proposer, say, choices
        self._form = CHOICE if choices else POLAR if search.is_polar else OPEN
        self._part = self._form  # of the gate, which has more parts than there are forms
        self._vetoes = Vetoes(search)
        self._rejected: list[Support] = []
        self._found_open = self._disputed = self._was_cited = self.wanted_model = False
        self.proposed = ""

    def answer(self, proof: Verdict) -> Verdict:
        """The best answer, given what the prover found. It may be that proof itself."""
        search, derived = self._search, proof.status in (Status.PROVED, Status.PRESUMED)
        if derived and (not is_doubtful(proof) or _is_beyond_models(search, proof)):
            return proof
        if proof.truth:
            proof = UNKNOWN  # a yes to part of a question is none to the whole
        if self._form == POLAR and not proof.is_answer and openness.is_left_to_logic(search):
            return self.unknown()
        computed = UNKNOWN if derived or self._choices else self._likely(self._computed())
        if computed.is_answer:
            return computed
        self.wanted_model = not derived
        proved = from_verdict(search, proof, self._say(proof)) if proof.is_answer else None
        proposed = self._from_model()
        if proposed is not None:
            self._disputed = proved is not None
            return self._weighed(proposed, proved)
        if derived:
            return proof
        if self._found_open or self._rejected:
            return self.unknown()
        partial = self._likely(proof)
        return partial if partial.is_answer else self._best(Gate(search.language), self._aligned())

    def unknown(self) -> Verdict:
        """No answer, with the closest passages and the words that the story lacks."""
        search = self._search
        # A model that was shown an excerpt has not found the story silent.
        by_model = self._found_open and search.is_whole
        by_logic = not self._disputed and openness.is_open(search) and not self._aligned()
        is_open = by_model or (by_logic and not self._is_sum)  # a sum may only have been missed
        if is_open and self._form == POLAR:
            return Verdict(Status.UNKNOWN, working=tuple(self._rejected), is_open=True)
        closest = search.closest[:MOST_CLOSEST] if search.is_whole else search.best
        return Verdict(
            Status.UNKNOWN,
            values=(Value(text=self.proposed),) if self._choices and self.proposed else (),
            supports=tuple(Support("sentence", n) for n in closest),
            missing=tuple(need.origin for need in search.lacking if need.kind in ("name", "noun")),
            working=tuple(self._rejected),
            is_open=is_open,
        )

    # ---- Candidates

    def _computed(self) -> Verdict:
        """A guess that is counted or added up from the whole story, which no model can do."""
        search = self._search
        inquiry, focus = Inquiry(search.world, search.query), search.query.focus
        if focus is None or not search.query.is_read:
            return UNKNOWN
        if search.kind == "count" and not any(need.kind == "name" for need in search.lacking):
            return counting.conjecture(inquiry)
        return overview(inquiry, focus)

    @cached_property
    def _is_sum(self) -> bool:
        search, focus = self._search, self._search.query.focus
        if focus is None or search.kind != "count":
            return False
        return counting.calls_for_sum(Inquiry(search.world, search.query), focus)

    def _aligned(self) -> list[Candidate]:
        search = self._search
        if self._choices:
            return self._by_words()
        alignable = search.query.focus and search.query.is_read and not self._is_sum
        guesses = Aligner(search).guesses() if alignable else []
        found = (_with(from_verdict(search, v, self._say(v)), **own) for v, own in guesses)
        return [
            candidate for candidate in found if not phrases.fault(search, candidate, candidate.text)
        ]

    def _by_words(self) -> list[Candidate]:
        search = self._search
        choices = [self._choice(text, default("shared-words")) for text in self._choices]
        if not (search.query.denied and search.kind in EXCLUDING):
            return choices
        found = signals.of_each(search, choices)
        most = {name: max(one[name] for one in found) for name in found[0]}
        pairs = zip(choices, found, strict=True)
        return [_with(one, **{name: most[name] - own[name] for name in most}) for one, own in pairs]

    def _choice(self, text: str, credit: Support) -> Candidate:
        candidate = from_text(self._search, text, credit)
        return replace(candidate, verdict=replace(candidate.verdict, values=(Value(text=text),)))

    def _from_model(self) -> Candidate | None:
        """The model's first proposal that is an answer, and that logic does not veto."""
        for candidate in islice(self._proposals(), MOST_PROPOSALS):
            worded = self._say(candidate.verdict)
            fault = "" if self._choices else phrases.fault(self._search, candidate, worded)
            if not (fault := fault or self._vetoes.veto(candidate)):
                return candidate
            self._rejected.append(step(f"rejected-{fault}", candidate.text))
            if candidate.verdict.truth is not None:
                break
        return None

    def _proposals(self) -> Iterator[Candidate]:
        search, proposer = self._search, self._proposer
        if proposer is None or not search.window:
            return
        own = search.language.table("answers")["verdicts"]
        # The bundled models judge best in English, and may slip into it.
        translates = search.language.has("translated-answers") and isinstance(proposer, Verifier)
        verdicts = search.language.table("prompts")["polar"] if translates else own
        credit = default("proposed", str(proposer.name))
        offered = self._choices or (list(verdicts.values()) if self._form == POLAR else ())
        history = search.thread.history
        for proposal in proposals(proposer, search.passages, search.text, offered, history):
            text = proposal.text if offered else phrases.trimmed(search.language, proposal.text)
            self.proposed = self.proposed or text
            truth = {verdicts["yes"]: True, verdicts["no"]: False}.get(text.lower().strip(" ."))
            untold = truth is False and self._form == POLAR and openness.is_silent(search)
            if self._choices:
                candidate = self._choice(text, credit)
            elif untold or phrases.is_evasive(search.language, text):
                self._found_open = True
                return
            elif truth is not None and search.query.focus is None:
                candidate = Candidate(Verdict(Status.GUESSED, truth, supports=(credit,)), text)
            elif self._form == POLAR or (translates and not (text := in_own_words(search, text))):
                continue
            else:
                candidate = from_text(search, text, credit)
            if (borne := self._borne_out(candidate, proposal.cited)) is not None:
                yield _with(borne, score=signals.log_odds(proposal.score))

    def _borne_out(self, candidate: Candidate, cited: Sequence[int] | None) -> Candidate | None:
        """With the sentences that it cites as its evidence. The model has found those itself, so
        it no longer matters how much of the story it was not shown."""
        if cited is None:
            return candidate
        search = self._search
        sentences = [search.window[at] for at in cited if at in range(len(search.window))]
        if not bears_out(search, candidate, sentences):
            self._rejected.append(step("rejected-uncited", candidate.text))
            return None
        supports = (*(Support("sentence", n) for n in sentences), *candidate.verdict.supports)
        spans = [span for span in candidate.spans if span.sentence in sentences]
        verdict, self._was_cited = replace(candidate.verdict, supports=supports), True
        return _with(replace(candidate, verdict=verdict, spans=spans or candidate.spans), excerpt=0)

    # ---- The gate

    def _likely(self, verdict: Verdict) -> Verdict:
        """A guess that reasoning made by itself, if its doubts leave it above the threshold."""
        language = self._search.language
        verdict = with_confidence(language, verdict)
        return verdict if Gate(language).passes(OPEN, verdict.confidence or 0) else UNKNOWN

    def _part_of(self, gate: Gate) -> str:
        """The part of the gate that was fitted on questions like this one."""
        search, translated = self._search, TRANSLATED.get(self._form, "")
        is_tale = len(search.window) >= TALE_SHARE * len(search.world.texts)
        if search.language.has("translated-answers") and gate.has(translated) and is_tale:
            return translated
        retrieved = self._form == OPEN and not (search.is_whole or self._was_cited)
        return RETRIEVED if retrieved and gate.has(RETRIEVED) else self._form

    def _weighed(self, proposed: Candidate, proved: Candidate | None) -> Verdict:
        """The model's answer, or the doubtful proof's. Where the two agree, the proof is given."""
        search, proposer = self._search, self._proposer
        gate = Gate(search.language, None if proposer is None else str(proposer.name))
        self._part = self._part_of(gate)
        if proved and (proved.text == proposed.text if self._choices else proved.agrees(proposed)):
            kept = proved.verdict.status != Status.GUESSED
            agreed = replace(proposed, verdict=proved.verdict) if kept else proposed
            candidates = [_with(agreed, agreed=1)]
        else:
            agreeing = (c.signals.get("role", 0) for c in self._aligned() if c.agrees(proposed))
            candidates = [_with(proposed, aligned=max(agreeing, default=0))]
            candidates += [_with(proved, disputed=1, parsed=search.deeply_read)] if proved else []
        if isinstance(proposer, Verifier) and gate.weighs(self._part, "verified"):
            asked = search.passages, search.text
            chances = (proposer.verify(*asked, c.text, search.thread.history) for c in candidates)
            pairs = zip(candidates, chances, strict=True)
            candidates = [_with(one, verified=signals.log_odds(chance)) for one, chance in pairs]
        return self._best(gate, candidates)

    def _best(self, gate: Gate, candidates: Sequence[Candidate]) -> Verdict:
        """The likeliest candidate that passes the gate and, if the aligner's, the vetoes."""
        appraised = zip(self._appraised(gate, candidates), candidates, strict=True)
        for appraisal, candidate in sorted(appraised, key=lambda pair: -pair[0].confidence):
            self.proposed = self.proposed or candidate.text
            if not gate.passes(self._part, appraisal.confidence):
                self._rejected += [step("rejected-unlikely", candidate.text), *appraisal.grounds]
                break
            if gate.name == NO_MODEL and (fault := self._vetoes.veto(candidate)):
                self._rejected.append(step(f"rejected-{fault}", candidate.text))
                break
            return self._given(candidate, appraisal)
        return self.unknown()

    def _appraised(self, gate: Gate, candidates: Sequence[Candidate]) -> list[Appraisal]:
        return gate.appraise(self._part, signals.of_each(self._search, candidates))

    def _given(self, candidate: Candidate, appraisal: Appraisal) -> Verdict:
        verdict, search = candidate.verdict, self._search
        working = (*verdict.working, *self._rejected, *appraisal.grounds)
        confidence = appraisal.confidence
        if "disputed" in candidate.signals:
            confidence = min(confidence, with_confidence(search.language, verdict).confidence or 0)
        verdict = replace(verdict, confidence=confidence, working=working)
        if verdict.derivation is not None:
            return verdict
        sentences = [s.sentence for s in verdict.supports if s.sentence] or self._cited(candidate)
        missing = (
            need.origin
            for need in search.needs
            if not need.light and all(need.found.get(n, 0) < ESTABLISHED for n in sentences)
        )
        supports = (*(Support("sentence", n) for n in sentences), *verdict.supports)
        return replace(
            verdict,
            supports=tuple(dict.fromkeys(supports)),
            missing=tuple(missing),
            working=(step("not-refuted"), *working),
        )

    def _cited(self, candidate: Candidate) -> list[int]:
        """The sentence that has the answer, and one beside it that has more of the question."""
        needs, source = self._search.needs, candidate.spans[0].sentence if candidate.spans else 0
        beside = [n for n in self._search.closest if not source or abs(n - source) <= 2][:1]
        beside = [n for n in beside if not source or within(needs, n) > within(needs, source)]
        return sorted({source, *beside} - {0})


def _with(candidate: Candidate, **more: float) -> Candidate:
    return replace(candidate, signals={**candidate.signals, **more})
