"""Space: directions as inequalities between coordinates, and places inside other places."""

from __future__ import annotations

from collections.abc import Iterator

from discourse.drs.entities import Cast
from reasoning.kb.knowledge import Knowledge
from reasoning.logic.formulas import (
    All,
    Arith,
    ForAll,
    Formula,
    Lit,
    Measure,
    Term,
    eventless,
    iff,
    implies,
    is_variable,
)
from reasoning.logic.premises import Premise
from reasoning.logic.supports import default
from understanding.concepts import BE
from understanding.languages.language import Language

MOST_PLACED = 30


def direction(language: Language, literal: Lit) -> tuple[str, Term, Term] | None:
    """A relation of position as its role, the thing placed, and what it is placed by."""
    role = next(
        (role for role, _ in literal.args if role in language.table("axioms")["directions"]), ""
    )
    return (role, literal.arg("theme"), literal.arg(role)) if role and literal.word == BE else None


def offset(language: Language, role: str, thing: Term, landmark: Term, exact: bool) -> Formula:
    """That a thing lies in a direction from a landmark; if `exact`, one step away and in line."""
    parts = []
    steps = language.table("axioms")["directions"][role]
    plane = slice(2) if any(steps[:2]) else slice(2, 4)  # the map, or what is seen from the front
    for axis, step in zip("xyzw"[plane], steps[plane], strict=True):
        number = str(step) if step >= 0 else "(- 1)"
        test = f"(= (- {{}} {{}}) {number})" if exact else f"({'>' if step > 0 else '<'} {{}} {{}})"
        if step or exact:
            parts.append(Arith(test, (Measure(axis, thing), Measure(axis, landmark))))
    return All(tuple(parts))


def _placed(language: Language, literal: Lit, told: bool) -> Iterator[Premise]:
    role, thing, landmark = direction(language, literal) or ("", "", "")
    if told:
        yield Premise(implies(literal, offset(language, role, thing, landmark, False)))
        grid = default("grid", doubt=3)
        yield Premise(implies(literal, offset(language, role, thing, landmark, True)), (grid,))
    elif thing != landmark and len(literal.args) == 2:
        yield Premise(iff(literal, offset(language, role, thing, landmark, False)))


class Space:
    def __init__(self, knowledge: Knowledge, cast: Cast) -> None:
        self._language = knowledge.language
        self._knowledge, self._cast = knowledge, cast

    def __call__(self, literal: Lit) -> Iterator[Premise]:
        if literal.kind == "verb":
            yield from self._positioned(literal)
            yield from self._inside(literal)

    def _positioned(self, literal: Lit) -> Iterator[Premise]:
        found = direction(self._language, literal)
        if found is None:
            return
        things = [term for term in found[1:] if not is_variable(term)]
        for known, premise in self.layout(things):
            yield premise
            yield from _placed(self._language, known, True)
        variables = [term for term in found[1:] if is_variable(term)]
        for thing in things if len(variables) == 1 else [""] * (not variables):
            yield from _placed(
                self._language, eventless(literal).bound(dict.fromkeys(variables, thing)), False
            )

    def layout(self, things: list[Term]) -> list[tuple[Lit, Premise]]:
        """The told relations of position that are connected with these things, which grow."""
        found: dict[Lit, Premise] = {}
        for thing in things:
            for known, premise in self._knowledge.facts.about("verb", thing):
                if (
                    (placed := direction(self._language, known))
                    and not known.frame
                    and not known.mode
                ):
                    found[known] = premise
                    things += [
                        t for t in placed[1:] if t not in things and len(things) < MOST_PLACED
                    ]
        return list(found.items())

    def _inside(self, literal: Lit) -> Iterator[Premise]:
        """What is or happens in a named place does so in any place that that one is in."""
        region = literal.arg("place.in")
        if not region or is_variable(region):
            return
        variables = tuple(filter(is_variable, dict.fromkeys(literal.terms())))
        for known, premise in self._knowledge.facts.about("verb", region):
            inner = self._cast.get(known.arg("theme"))
            if (
                known.word not in self._language.words("axioms", "lists", "situated")
                or known.frame
                or known.mode
            ):
                continue
            if (
                known.arg("place.in") == region
                and inner
                and inner.name
                and not inner.gender
                and inner.ref not in literal.terms()
            ):
                reason = default("region", inner.ref, region)
                rule = implies(literal.bound({region: inner.ref}), literal)
                yield Premise(
                    ForAll(variables, rule) if variables else rule, (*premise.supports, reason)
                )
