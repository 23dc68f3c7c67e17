"""Proofs from a slice: yes or no, or the things of which a body is provable.

A slice is first made consistent. Of clashing defaults the most doubtful gives way, and of two
generics the more general. The lexicon gives way to the story. Sentences about different times do
not contradict each other. Sentences that do are reported, and none of them is used.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from reasoning.kb.knowledge import BYGONE, Knowledge
from reasoning.logic.derivations import Derivation
from reasoning.logic.formulas import Binding, Formula, Measure, Neg, Term
from reasoning.logic.premises import Premise
from reasoning.logic.seal import Seal
from reasoning.logic.supports import Support, default
from reasoning.prover.budgets import MOST_WITNESSES, ROOM_FOR_EACH
from reasoning.prover.grounding import Assumption, Slice
from reasoning.prover.solver import BudgetSpent, Solver

# What the lexicon says, and the story may overrule.
LEXICAL = ("is-a", "implies")
MOST_REPAIRS = 40


@dataclass(frozen=True, slots=True)
class Witness:
    """Values for which a body is proved."""

    binding: Binding
    derivation: Derivation

    @property
    def supports(self) -> tuple[Support, ...]:
        return self.derivation.supports

    @property
    def sentence(self) -> int:
        return max((support.sentence for support in self.supports), default=0)

    def joined(self, other: Derivation | None) -> Witness:
        return Witness(self.binding, self.derivation + other)

    def assuming(self, *defaults: Support) -> Witness:
        return Witness(self.binding, self.derivation.assuming(*defaults))


@dataclass(frozen=True, slots=True)
class Decision:
    """Whether a formula is true or false, and why."""

    truth: bool
    derivation: Derivation


class Proof:
    """One use of the prover. With `present`, of sentences about different times the later holds."""

    def __init__(
        self,
        knowledge: Knowledge,
        problem: Slice,
        solver: Solver,
        given: Iterable[Premise] = (),
        present: bool = False,
    ) -> None:
        self.contradiction: tuple[int, ...] = ()
        self.is_cut = False
        self._knowledge, self._slice, self._solver, self._present = (
            knowledge,
            problem,
            solver,
            present,
        )
        self._usable: dict[str, Assumption] = {}
        for premise in given:
            problem.add(premise)

    def consider(self, individuals: Iterable[Term]) -> None:
        """Name the things over which a variable that nothing else binds is to range."""
        self._slice.individuals |= dict.fromkeys(individuals)

    def decide(self, goal: Formula) -> Decision | None:
        """None if the story leaves it open."""
        switches = {True: self._slice.suppose(Neg(goal)), False: self._slice.suppose(goal)}
        self._prepare()
        for strict in (True, False):
            for truth, switch in switches.items():
                if derivation := self._refute(switch, strict):
                    return Decision(truth, derivation)
        if self._slice.exhausted:
            raise BudgetSpent
        return None

    def may_refute(self, goal: Formula) -> bool:
        """Whether `decide` could find it false. This is quicker, as it has half as much to try."""
        switch = self._slice.suppose(goal)
        self._prepare()
        return self._solver.refute([*self._usable, switch]) is not None

    def example(self, measures: Sequence[Measure], where: Formula) -> list[int] | None:
        """Values that some whole numbers can have together. They are only worth a try at proof."""
        symbols = [self._slice.symbol(measure) for measure in measures]
        switch = self._slice.suppose(where)
        self._prepare()
        if self._solver.refute([*self._usable, switch]) is not None:
            return None
        return [self._solver.value(symbol) for symbol in symbols]

    def witnesses(
        self,
        variables: tuple[Term, ...],
        body: Formula,
        keys: Sequence[Term],
        accept: Callable[[Binding], bool] | None = None,
        among: Sequence[Binding] = ({},),
        most: int = MOST_WITNESSES,
    ) -> list[Witness]:
        """The values of the `keys` for which the body is proved, in the order of the story. Each
        extends one of the bindings that it is to be `among`. Afterwards, `is_cut` says that there
        may be others than these."""
        switches: dict[tuple[Term, ...], tuple[str, Binding]] = {}
        refused: set[tuple[Term, ...]] = set()

        def label(binding: Binding) -> str:
            key = tuple(binding[variable] for variable in keys)
            if key not in switches and key not in refused:
                acceptable = accept is None or accept(binding)
                if acceptable and len(switches) < most:
                    switches[key] = (self._slice.fresh(), binding)
                    self._slice.room += ROOM_FOR_EACH
                else:
                    refused.add(key)
                    self.is_cut |= acceptable
            return switches[key][0] if key in switches else ""

        for binding in among:
            self._slice.deny_each(variables, body, label, binding)
        self._slice.saturate()
        self.is_cut |= self._slice.exhausted
        if not switches:
            return []
        self._prepare()
        found = []
        for switch, binding in switches.values():
            if derivation := self._refute(switch, True) or self._refute(switch, False):
                found.append(Witness(binding, derivation))
        return sorted(found, key=lambda witness: witness.sentence)

    def _prepare(self) -> None:
        self._slice.saturate()
        self._solver.load(self._slice.lines)
        withdrawn = self._knowledge.hearsay.withdrawn | ({BYGONE} if self._present else set())
        self._usable = {
            name: assumption
            for name, assumption in self._slice.assumptions.items()
            if withdrawn.isdisjoint(assumption.supports)
            and not any(map(self._knowledge.exceptions.overrule, assumption.supports))
        }
        for _ in range(MOST_REPAIRS):
            core = self._solver.refute(list(self._usable))
            if core is None:
                return
            self._repair(self._solver.minimise(core))
        raise BudgetSpent

    def _repair(self, core: list[str]) -> None:
        usable = self._usable
        if not core:  # what the question supposes is impossible
            raise BudgetSpent
        doubts = {name: _doubt(usable[name]) for name in core}
        sentences = sorted(
            {s.sentence for name in core for s in usable[name].supports if s.sentence}
        )
        weakest = max(doubts.values())
        timed = any(self._knowledge.tenses.get(sentence) == "past" for sentence in sentences)
        told = [name for name in core if usable[name].supports[0].kind == "sentence"]
        lexical = [
            name
            for name in core
            if any(s.name in LEXICAL for s in usable[name].supports) and name not in told
        ]
        if weakest[0] > 0:
            dropped = [name for name in core if doubts[name] == weakest]
        elif lexical:
            dropped = lexical
        elif timed and told:
            denials = [name for name in told if not usable[name].is_fact]
            by_time = sorted(
                told if self._present or not denials else denials,
                key=lambda n: (usable[n].supports[0].sentence, not usable[n].is_fact),
            )
            dropped = by_time[:1]
            caveat = default("another-time", usable[dropped[0]].supports[0].sentence, doubt=0)
            for name in (name for name in told if name not in dropped):
                usable[name] = Assumption((*usable[name].supports, caveat), 0, usable[name].is_fact)
        else:
            dropped = told or core
            self.contradiction = self.contradiction or tuple(sentences)
        for name in dropped:
            del usable[name]

    def _refute(self, switch: str, strict: bool) -> Derivation | None:
        usable = self._usable
        names = [
            name
            for name, item in usable.items()
            if not strict or all(s.kind != "default" for s in item.supports)
        ]
        if not strict and all(
            s.kind != "default" for item in usable.values() for s in item.supports
        ):
            return None
        core = self._solver.refute([*names, switch])
        if core is None:
            return None
        core.sort(key=lambda name: _doubt(usable[name]) if name != switch else (0, 0), reverse=True)
        core = self._solver.minimise(core, kept=[switch])
        supports = (s for name in core if name != switch for s in usable[name].supports)
        return Derivation(Seal.UNSAT, tuple(dict.fromkeys(supports)))


def _doubt(assumption: Assumption) -> tuple[int, int]:
    doubt = max((support.doubt for support in assumption.supports), default=0)
    return doubt, assumption.remoteness if doubt else 0
