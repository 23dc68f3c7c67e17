"""The continuity check's findings, worded."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from qa.generation.templates import sentence_case
from qa.narrative import Narrative
from qa.results import Evidence
from reasoning.continuity.check import contradictions
from reasoning.continuity.clashes import Contradiction
from understanding.errors import StoryproofError

UNCHECKED = "the continuity check is not made for the language of this story"


@dataclass(frozen=True, slots=True)
class Finding:
    """A contradiction: its passages in the story's order, and the rules that z3 needed."""

    kind: str
    reason: str
    passages: tuple[Evidence, ...]
    rules: tuple[str, ...]

    def as_json(self) -> dict[str, Any]:
        passages = [dict(passage) for passage in self.passages]
        return {"kind": self.kind, "reason": self.reason, "passages": passages, "rules": self.rules}


def is_checked(narrative: Narrative) -> bool:
    """Whether the story's language has the data that the check needs."""
    return bool(narrative.language.table("continuity")["reasons"])


def findings(narrative: Narrative) -> list[Finding]:
    """Every contradiction in the story, in the order in which a reader would meet them."""
    if not is_checked(narrative):
        raise StoryproofError(UNCHECKED)
    sentences = narrative.sentences
    openings = [b.number for a, b in pairwise(sentences) if a.chapter != b.chapter]
    return [_worded(narrative, found) for found in contradictions(narrative.world, openings)]


def _worded(narrative: Narrative, found: Contradiction) -> Finding:
    wording = narrative.language.table("continuity")
    reason = wording["reasons"][found.reason.name].format(*found.reason.terms)
    rules = (wording["rules"][rule.name].format(*rule.terms) for rule in found.supports)
    passages = (
        Evidence(sentence=s.number, text=s.shown, line=s.line, chapter=s.chapter, page=s.page)
        for s in map(narrative.sentence, found.sentences)
    )
    return Finding(found.kind, sentence_case(reason), tuple(passages), tuple(dict.fromkeys(rules)))
