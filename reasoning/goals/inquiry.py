"""A question as a formula, in the several ways that it may be put to the prover."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

from discourse.drs import Event, Ref
from discourse.questions import Query
from reasoning.logic.derivations import Derivation
from reasoning.logic.formulas import (
    PRESUPPOSED,
    All,
    Arith,
    Binding,
    Formula,
    Lit,
    Neg,
    Term,
    exists,
    is_variable,
    literals,
    rewritten,
    source_ref,
)
from reasoning.logic.translation import Setting, Translator
from reasoning.prover.budgets import MOST_WITNESSES
from reasoning.prover.proof import Decision, Proof, Witness
from reasoning.temporal.intervals import Constraint
from reasoning.theories.amounts import COUNT, closed_count, conversion
from reasoning.theories.domain import Fallback
from reasoning.world import World

SOUGHT = "?sought"


@dataclass(frozen=True, slots=True)
class Goal:
    """A conjunction over variables. `main` is the place among its parts of the main event."""

    variables: tuple[Term, ...]
    parts: tuple[Formula, ...]
    main: int | None
    setting: Setting

    @property
    def event(self) -> Lit | None:
        part = self.parts[self.main] if self.main is not None else None
        return part if isinstance(part, Lit) else None

    def term(self, ref: Ref) -> Term:
        return self.setting.term(ref)

    def replacing(self, event: Lit, *variables: Term) -> Goal:
        """The goal with another literal for its main event."""
        parts = tuple(event if at == self.main else part for at, part in enumerate(self.parts))
        return replace(
            self, parts=parts, variables=tuple(dict.fromkeys((*self.variables, *variables)))
        )

    def bound(self, binding: Binding) -> Goal:
        """The goal with things in place of some of its variables."""
        change = partial(Lit.bound, binding=binding)
        return replace(self, parts=tuple(rewritten(part, change) for part in self.parts))

    def seeking(self, role: str) -> Goal:
        """The goal with one more role on its main event, filled by `SOUGHT`."""
        event = self.event
        return (
            self.replacing(replace(event, args=(*event.args, (role, SOUGHT))), SOUGHT)
            if event
            else self
        )

    def used(self) -> tuple[Term, ...]:
        terms = {term for literal, _ in literals(All(self.parts)) for term in literal.terms()}
        return tuple(variable for variable in self.variables if variable in terms)

    def formula(self) -> Formula:
        return exists(self.used(), self.parts)


class Inquiry:
    """One question's dealings with the prover. It takes goals, and no premise: z3 is given the
    story, the theories, and the constraints of the story's timeline."""

    def __init__(self, world: World, query: Query) -> None:
        self.world, self.query = world, query
        self.knowledge, self.language = world.knowledge, world.language
        self.event: Event | None = query.event
        self.contradiction: tuple[int, ...] = ()
        # How many answers a search may find, and whether one has left others out.
        self.most, self.is_cut = MOST_WITNESSES, False
        self._given = world.suppositions(query)

    def goal(self, kept: Sequence[Ref] = (), shadow: bool = False, finished: bool = False) -> Goal:
        """The question's box. A wh-question is met by an unfinished event too, unless `finished`.
        Events in `kept` get a variable, so that their witness is known."""
        query = self.query
        box = query.box
        translator = Translator(
            self.language, query.cast, box.conditions, kept, shadow, self._is_told_of_group
        )
        variables, setting = translator.open(box, Setting())
        loose = [ref for ref in box.refs if query.focus or self.is_definite(ref)]
        setting = replace(setting, loose=setting.loose | frozenset(loose))
        parts = self.world.kinship.restated(translator.parts(box, setting))
        if query.focus and not finished:
            parts = tuple(
                replace(p, unfinished=p.unfinished or PRESUPPOSED)
                if isinstance(p, Lit) and p.kind == "verb"
                else p
                for p in parts
            )
        own = translator.atom(self.event, setting) if self.event else None
        mains = [
            at
            for at, part in enumerate(parts)
            if own
            and isinstance(part, Lit)
            and (part.kind, part.word, part.arg("event")) == (own.kind, own.word, own.arg("event"))
            and not part.loose
        ]
        return Goal(variables, parts, mains[-1] if mains else None, setting)

    def _is_told_of_group(self, literal: Lit, group: Term) -> bool:
        told = self.knowledge.facts.about(literal.kind, group)
        return any(fact.word == literal.word and fact.sharing for fact, _ in told)

    def is_definite(self, term: Term) -> bool:
        """Whether the question brings this in with "the" or a possessive."""
        entity = self.query.cast.get(source_ref(term))
        return entity is not None and any(d.definite for d in entity.descriptions[:1])

    def is_negative(self) -> bool:
        """Whether the main event is denied."""
        return self.event is not None and self.event.ref in self.query.denied

    def _proof(self, times: Sequence[Constraint] = (), fallbacks: Sequence[Fallback] = ()) -> Proof:
        given = [*self._given, *(constraint.premise() for constraint in times)]
        present = self.query.tense == "pres"
        return self.world.proof(self.query.cast, given, present, fallbacks=fallbacks)

    def decide(
        self, formula: Formula, times: Sequence[Constraint] = (), fallbacks: Sequence[Fallback] = ()
    ) -> Decision | None:
        proof = self._proof(times, fallbacks)
        outcome = proof.decide(formula)
        self.contradiction = self.contradiction or proof.contradiction
        return outcome

    def derive(self, formula: Formula, times: Sequence[Constraint] = ()) -> Derivation | None:
        """Why a formula is true; None if it is false or open."""
        decision = self.decide(formula, times)
        return decision.derivation if decision and decision.truth else None

    def total(self, sizes: Mapping[Ref, int], total: int) -> Derivation | None:
        """Why some things of known size come to a total, if there are no others."""
        return self._counted(closed_count(sizes), Fraction(total))

    def in_unit(self, told: Fraction, unit: str, asked: str, total: Fraction) -> Derivation | None:
        """Why so many of one unit are a total in another."""
        return self._counted(conversion(self.language, told, unit, asked), total)

    def _counted(self, theory: Iterable[Any], total: Fraction) -> Derivation | None:
        claim = Arith(f"(= (* {total.denominator} {{}}) {total.numerator})", (COUNT,))
        decision = self.world.proof(self.query.cast, theory).decide(claim)
        return decision.derivation if decision and decision.truth else None

    def refute(self, formula: Formula) -> Derivation | None:
        """Why the story makes a formula false; None if it does not."""
        if not self._proof().may_refute(formula):
            return None
        decision = self.decide(formula)
        told = decision and not decision.truth and decision.derivation.sentences
        return decision.derivation if decision and told else None

    def witnesses(
        self, goal: Goal, keys: Sequence[Term], accept: Callable[[Binding], bool] | None = None
    ) -> list[Witness]:
        """The proved instances of a goal, one for each combination of the keys' values."""
        wanted = [key for key in keys if key and is_variable(key)]
        variables = tuple(dict.fromkeys((*goal.used(), *wanted)))
        proof = self._proof()
        positive = [p for p in goal.parts if not isinstance(p, Neg)]
        if len(positive) < len(goal.parts) or not positive:
            proof.consider(
                entity.ref for entity in self.knowledge.cast.recent() if entity.box.kind == "top"
            )
        found = proof.witnesses(variables, All(goal.parts), wanted, accept, most=self.most)
        self.is_cut = proof.is_cut
        self.contradiction = self.contradiction or proof.contradiction
        return found
