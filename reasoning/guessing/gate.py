"""The gate: a logistic regression from signals to the chance that an answer is right.

`tools/fit_gate.py` writes its weights to `gate.toml`: a table for each model that was measured,
one for any other, and one for none. Each has a part for each form of question.

The aligner offers many candidates, of which one at most is the answer. They share their odds with
each other and with the case that none is right (McFadden's conditional logit).
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from reasoning.guessing.signals import of_proof
from reasoning.logic.supports import Detail, Support, step
from reasoning.logic.verdicts import Status, Verdict
from understanding.languages.language import Language

NO_MODEL, OTHER_MODEL = "none", "other"
OPEN, POLAR, CHOICE, PROOF = "open", "polar", "choice", "proof"
# An open question of which a model was shown only some passages.
RETRIEVED = "retrieved"
# The forms in a language from which the model slips into English.
TRANSLATED = {OPEN: "translated-open", POLAR: "translated-polar"}
# The names of the steps that give a signal as a ground.
GROUNDS = FAVOURING, OPPOSING = "favouring", "opposing"
# How many signals `/why` names on each side, and how far one must move the log odds to be named.
MOST_NAMED, LEAST_NAMED = 3, 0.15
# A reading is a toss-up unless it is half as likely again as all the others together.
TOSS_UP = 0.6


@dataclass(frozen=True, slots=True)
class Appraisal:
    """`grounds` has the signals that told most for an answer, and those that told against it."""

    confidence: float
    grounds: tuple[Support, ...]


class Gate:
    """The table for one proposer. A model is known by a name that has the table's name in it."""

    def __init__(self, language: Language, model: str | None = None) -> None:
        tables = language.table("gate")
        measured = (name for name in tables if name != NO_MODEL and name in (model or ""))
        self.name = NO_MODEL if model is None else next(measured, OTHER_MODEL)
        self._table = tables[self.name]

    def passes(self, form: str, confidence: float) -> bool:
        """A yes or a no must also be likelier than not."""
        threshold: float = self._table[form].get("threshold", self._table["threshold"])
        polar = form in (POLAR, TRANSLATED[POLAR])
        return confidence >= (max(threshold, 0.5) if polar and threshold else threshold)

    def has(self, form: str) -> bool:
        return form in self._table

    def weighs(self, form: str, signal: str) -> bool:
        return signal in self._table[form]["weights"]

    def appraise(self, form: str, candidates: Sequence[Mapping[str, float]]) -> list[Appraisal]:
        """The appraisal of each candidate for one question, given its signals."""
        weighed = [self._weigh(form, signals) for signals in candidates]
        total, shared = sum(odds for odds, _ in weighed), self.name == NO_MODEL and form == OPEN
        return [
            Appraisal(round(odds / (1 + (total if shared else odds)), 3), grounds)
            for odds, grounds in weighed
        ]

    def _weigh(self, form: str, signals: Mapping[str, float]) -> tuple[float, tuple[Support, ...]]:
        """Its odds and grounds. Each signal counts by how far it is from its fitted mean."""
        part = self._table[form]
        pulls = {
            name: weight * (signals.get(name, 0) - mean)
            for name, (weight, mean) in part["weights"].items()
        }
        named = [name for name in pulls if signals.get(name, 0) or name not in part["flags"]]
        named.sort(key=lambda name: -abs(pulls[name]))
        grounds = (
            *[step(FAVOURING, name) for name in named if pulls[name] >= LEAST_NAMED][:MOST_NAMED],
            *[step(OPPOSING, name) for name in named if pulls[name] <= -LEAST_NAMED][:MOST_NAMED],
        )
        return math.exp(part["bias"] + sum(pulls.values())), grounds


def with_confidence(language: Language, verdict: Verdict) -> Verdict:
    """A verdict that did not pass through the gate, with the confidence that its doubts leave."""
    if not verdict.is_answer or verdict.confidence is not None:
        return verdict
    if verdict.status == Status.PROVED:
        return replace(verdict, confidence=1.0)
    (appraisal,) = Gate(language).appraise(PROOF, [of_proof(verdict)])
    return replace(verdict, confidence=min(appraisal.confidence, chance_of_reading(verdict)))


def confidence_in(language: Language, supports: Sequence[Support]) -> float:
    """The confidence that their doubts leave in what z3 has derived from these."""
    verdict = Verdict(Status.UNKNOWN, supports=tuple(supports))
    (appraisal,) = Gate(language).appraise(PROOF, [of_proof(verdict)])
    return round(appraisal.confidence * chance_of_reading(verdict), 3)


def chance_of_reading(verdict: Verdict) -> float:
    """How likely the pronouns and speakers that an answer rests on are all to be right. Those of
    one referent stand or fall together."""
    least: dict[Detail, float] = {}
    for support in verdict.supports:
        if support.chance is not None:
            least[support.terms[-1]] = min(support.chance, least.get(support.terms[-1], 1))
    return round(math.prod(least.values()), 3)


def rests_on_toss_up(verdict: Verdict) -> bool:
    return verdict.status == Status.PRESUMED and chance_of_reading(verdict) < TOSS_UP
