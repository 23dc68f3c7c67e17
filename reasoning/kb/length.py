"""The one policy on how the length of a story changes the way that it is reasoned about.

Lengths are in sentences. The longer a story, the less of it is put to the prover at once:

    up to SUM           every amount in it is taken to be there for a sum
    up to PUZZLE        every rule may chain with every other, and a sum may use every sentence
    up to RETRIED       it may be read again under another scope reading
    over LONG           a rule is tried only for a definite word, and descriptions only by facts
    DISTANT back        a narrated rule is applied only to the things that it names
"""

from __future__ import annotations

from dataclasses import dataclass

SUM, PUZZLE, RETRIED, LONG, DISTANT = 6, 12, 40, 60, 150


@dataclass(frozen=True, slots=True)
class Length:
    """`narrated` if any of the sentences tells of the past."""

    sentences: int
    narrated: bool

    @property
    def is_sum(self) -> bool:
        return self.sentences <= SUM

    @property
    def is_narrative(self) -> bool:
        """Whether this is a story of some length, and not a puzzle or a list of rules."""
        return self.sentences > PUZZLE and self.narrated

    @property
    def is_long(self) -> bool:
        return self.sentences > LONG

    def is_distant(self, sentence: int) -> bool:
        return self.is_narrative and self.sentences - sentence > DISTANT
