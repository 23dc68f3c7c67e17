"""What z3 has shown. Only this can make an answer `proved` or `presumed`."""

from __future__ import annotations

from dataclasses import dataclass, replace

from reasoning.logic.seal import Seal
from reasoning.logic.supports import Support


@dataclass(frozen=True, slots=True)
class Derivation:
    """The supports of an unsat core, from a consistent slice.

    It takes the prover's `seal` to make one. Others may join two, or weaken one with defaults.
    """

    seal: Seal
    supports: tuple[Support, ...]

    def __add__(self, other: Derivation | None) -> Derivation:
        return self._with(other.supports) if other else self

    def assuming(self, *defaults: Support) -> Derivation:
        if any(support.kind != "default" for support in defaults):
            raise TypeError("only the prover can make a sentence or an axiom part of a proof")
        return self._with(defaults)

    def _with(self, supports: tuple[Support, ...]) -> Derivation:
        return replace(self, supports=tuple(dict.fromkeys((*self.supports, *supports))))

    @property
    def sentences(self) -> list[int]:
        """The sentences that it rests on. With none, it holds whatever the story says."""
        return [support.sentence for support in self.supports if support.kind == "sentence"]

    @property
    def defaults(self) -> list[Support]:
        return [support for support in self.supports if support.kind == "default"]
