"""The mark of a result that z3 gave. An import contract keeps it from all but the prover."""

from __future__ import annotations

from enum import Enum


class Seal(Enum):
    UNSAT = "unsat"
