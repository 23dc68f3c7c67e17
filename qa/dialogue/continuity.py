"""The continuity check's findings and what it covered, worded."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import Any

from qa.generation.phrasing import Phrasing
from qa.generation.reasons import Reasons
from qa.generation.templates import listed, sentence_case
from qa.narrative import Narrative
from qa.results import Answer, Evidence
from reasoning.attributes.view import Attributes
from reasoning.continuity.check import contradictions
from reasoning.continuity.clashes import Contradiction
from reasoning.guessing import attributes
from reasoning.guessing.gate import confidence_in
from reasoning.models.protocol import Proposer
from reasoning.temporal.calendar import Grain
from understanding.reader import Quality

# A query that is less likely than this is not worth a writer's time.
LEAST_CONFIDENCE = 0.2


@dataclass(frozen=True, slots=True)
class Finding:
    """A contradiction: its passages in the story's order, and the rules that z3 needed.

    It is only a `query` if it rests on a doubt about who or what is meant, or on a model's word.
    """

    kind: str
    reason: str
    passages: tuple[Evidence, ...]
    rules: tuple[str, ...]
    query: bool
    confidence: float

    def as_json(self) -> dict[str, Any]:
        return {
            "kind": self.kind,
            "reason": self.reason,
            "passages": [dict(passage) for passage in self.passages],
            "rules": self.rules,
            "query": self.query,
            "confidence": self.confidence,
        }


@dataclass(frozen=True, slots=True)
class Coverage:
    """How many `facts` of each kind were read, and how many sentences were not. Of the passages
    that could have been put to a language model, so many were `asked` and so many not."""

    facts: dict[str, int]
    sentences: int
    partly_read: int
    unread: int
    asked: int
    not_asked: int
    withheld: int


@dataclass(frozen=True, slots=True)
class Check:
    findings: list[Finding]
    coverage: Coverage


def check(narrative: Narrative, proposer: Proposer | None = None, strict: bool = False) -> Check:
    """Every contradiction in the story, in the order in which a reader would meet them. If
    `strict`, there are no queries, and no model is asked."""
    view = Attributes.of(narrative.world)
    gaps = attributes.gaps(view)
    asked = gaps[: attributes.MOST_ASKED] if proposer and not strict else []
    proposed = list(attributes.proposed(view, proposer, asked)) if proposer else []
    every = [_worded(narrative, found) for found in contradictions(narrative.world, proposed)]
    kept = [f for f in every if not f.query or (not strict and f.confidence >= LEAST_CONFIDENCE)]
    qualities = Counter(sentence.quality for sentence in narrative.sentences)
    coverage = Coverage(
        _counted(view),
        len(narrative.sentences),
        qualities[Quality.PARTIAL],
        qualities[Quality.UNREAD],
        len(asked),
        len(gaps) - len(asked),
        len(every) - len(kept),
    )
    return Check(kept, coverage)


def _counted(view: Attributes) -> dict[str, int]:
    """Each value counts once, however often it is told."""
    rows = view.facts.language.table("attributes")["rows"]
    every = (*view.valued, *view.ending, *view.dated(Grain.LOOSE))
    implied = (1, None)  # that someone with a brother has at least one
    told = {(one.matter, one.shown): one for one in every if one.is_value and one.range != implied}
    counts = Counter(rows[one.name]["kind"] for one in told.values())
    times = dict.fromkeys(view.facts.times.of.values())
    counts["date"] += sum(bool(t.dates or (t.step and t.step.length)) for t in times)
    return dict((+counts).most_common())


def _worded(narrative: Narrative, found: Contradiction) -> Finding:
    wording, reasons = narrative.language.table("attributes"), Reasons(Phrasing(narrative))
    reason = wording["findings"][found.reason.name].format(*found.reason.terms)
    passages = (
        Evidence(sentence=s.number, text=s.shown, line=s.line, chapter=s.chapter, page=s.page)
        for s in map(narrative.sentence, found.sentences)
    )
    rules = tuple(dict.fromkeys(map(reasons.word, found.supports)))
    confidence = confidence_in(narrative.language, found.supports)
    return Finding(
        found.kind, sentence_case(reason), tuple(passages), rules, found.is_query, confidence
    )


def outcome(narrative: Narrative, done: Check) -> str:
    """How many findings of each sort there are."""
    doubtful = sum(finding.query for finding in done.findings)
    found = [_counting(narrative, "contradiction", len(done.findings) - doubtful)]
    found += [_counting(narrative, "query", doubtful)] * bool(doubtful)
    return _say(narrative, "found", listed(narrative.language, found))


def covered(narrative: Narrative, coverage: Coverage) -> list[str]:
    """What the check had to go on, and how much it finds in real prose."""
    kinds = [_counting(narrative, kind, count) for kind, count in coverage.facts.items()]
    said = [
        _say(narrative, "compared", listed(narrative.language, kinds))
        if kinds
        else _say(narrative, "no-facts"),
        _say(narrative, "read", coverage.sentences, coverage.partly_read, coverage.unread),
    ]
    said += [
        _counting(narrative, name, n)
        for name in ("asked", "not_asked", "withheld")
        if (n := getattr(coverage, name))
    ]
    return [*said, _say(narrative, "rate")]


def answer(narrative: Narrative, proposer: Proposer | None, strict: bool) -> Answer:
    """For "Are there any contradictions?". To find none is not to show that there are none."""
    done = check(narrative, proposer, strict)
    reasons = (finding.reason for finding in done.findings)
    reply = " ".join((outcome(narrative, done), *reasons, *covered(narrative, done.coverage)))
    if not done.findings:
        return Answer(answer="unknown", reply=reply, status="unknown")
    passages = {p.sentence: p for finding in done.findings for p in finding.passages}
    return Answer(
        answer="yes",
        reply=reply,
        status="guessed" if all(finding.query for finding in done.findings) else "presumed",
        evidence=list(passages.values()),
        assumptions=list(
            dict.fromkeys(rule for finding in done.findings for rule in finding.rules)
        ),
        confidence=max(finding.confidence for finding in done.findings),
    )


def _say(narrative: Narrative, key: str, *terms: object) -> str:
    return " ".join(narrative.language.table("attributes")["coverage"][key].format(*terms).split())


def _counting(narrative: Narrative, key: str, count: int) -> str:
    """`[counted]` has the wording for one, and for any other number."""
    one, several = narrative.language.table("attributes")["counted"][key]
    return str((one if count == 1 else several).format(count or _say(narrative, "none")))
