"""The one place where z3 is called."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

# z3's own measure of work. Unlike a time limit, it gives the same outcome on every machine.
RESOURCE_LIMIT = 4_000_000
LARGEST_MINIMISED = 60


class BudgetSpent(Exception):
    """A limit was reached. `note` names it: by default, z3's own or the size of a slice."""

    def __init__(self, note: str = "budget") -> None:
        super().__init__(note)
        self.note = note


class Solver:
    """Holds one SMT-LIB problem at a time, and checks it under assumptions."""

    def __init__(self, limit: int = RESOURCE_LIMIT) -> None:
        self._limit = limit

    @cached_property
    def _context(self) -> Any:
        import z3

        # z3 would take Ctrl-C for itself, and report it as a check that was given up.
        z3.set_param("ctrl_c", False)
        return z3.Context()

    def run(self, script: str) -> str:
        import z3

        try:
            return str(z3.Z3_eval_smtlib2_string(self._context.ref(), script))
        except z3.Z3Exception as error:
            if "resource limit" in str(error) or "canceled" in str(error):
                raise BudgetSpent from error
            raise

    def load(self, lines: Sequence[str]) -> None:
        options = f"(reset)(set-option :produce-unsat-cores true)(set-option :rlimit {self._limit})"
        self.run(options + "\n".join(lines))

    def refute(self, assumed: Sequence[str]) -> list[str] | None:
        """An unsatisfiable subset of the assumptions, or None if they can all hold."""
        outcome = self.run(f"(check-sat-assuming ({' '.join(assumed)}))").strip()
        if outcome == "sat":
            return None
        if outcome != "unsat":
            raise BudgetSpent
        core = set(self.run("(get-unsat-core)").strip("()\n ").split())
        return [name for name in assumed if name in core]

    def value(self, symbol: str) -> int:
        """That of a whole number, in the model of the last check."""
        shown = self.run(f"(eval {symbol} :completion true)")
        return int(shown.strip("()\n ").replace(" ", ""))

    def minimise(self, core: list[str], kept: Sequence[str] = ()) -> list[str]:
        """Drop from a core, first to last, each assumption that it can do without."""
        for name in list(core) if len(core) <= LARGEST_MINIMISED else ():
            if name in core and name not in kept:
                core = self.refute([other for other in core if other != name]) or core
        return core
