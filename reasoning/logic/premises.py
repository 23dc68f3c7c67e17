"""A formula that z3 may assume, with what it rests on.

Only the knowledge base and the theories make one. An import contract keeps this module from the
code that handles a question, so that no premise is made to suit a goal.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from reasoning.logic.formulas import Formula
from reasoning.logic.supports import Support


@dataclass(frozen=True)
class Premise:
    formula: Formula
    supports: tuple[Support, ...] = ()

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[type[Premise], tuple[Formula, tuple[Support, ...]]]:
        """Without its hash, which holds only in the process that made it."""
        return Premise, (self.formula, self.supports)

    @cached_property
    def _hash(self) -> int:
        return hash((self.formula, self.supports))

    @cached_property
    def sentence(self) -> int:
        return max((support.sentence for support in self.supports), default=0)
