"""Two defaults on what there is. A yes/no question may fall back on them."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from reasoning.kb.knowledge import Knowledge
from reasoning.logic.formulas import (
    All,
    Exists,
    ForAll,
    Formula,
    Lit,
    Neg,
    Some,
    Term,
    lit,
    literals,
)
from reasoning.logic.premises import Premise
from reasoning.logic.supports import default
from reasoning.logic.translation import EXCLUSIVE

Fallback = Callable[[Knowledge, Lit], Iterator[Premise]]
LEAST_RULES = 2


def existential_import(_: Knowledge, literal: Lit) -> Iterator[Premise]:
    """A kind has members. So if no swan is black, not all swans are."""
    if literal.kind == "noun":
        member = lit("noun", literal.word, {"is": "?member"})
        yield Premise(Exists(("?member",), member), (default("instances", doubt=3),))


def domain_of_rules(knowledge: Knowledge, literal: Lit) -> Iterator[Premise]:
    """Where the rules only sort one kind of thing, whatever has only a name is of that kind.

    The noun must be one that no rule uses alone, or the rules could be run backwards.
    """
    for term in (term for role, term in literal.args if role in ("is", "agent", "theme")):
        entity = knowledge.cast.get(term)
        if entity is None or not entity.name or knowledge.facts.about("noun", term):
            continue
        for noun, rules in knowledge.ranges.items():
            stated = [rule.formula for rule in rules if rule.sentence not in knowledge.narrated]
            named = any(term in one.terms() for one, _ in literals(All(tuple(stated))))
            if len(stated) < LEAST_RULES or noun in knowledge.unrestricted or named:
                continue
            kinds = (lit("noun", noun, {"is": term}), *(_divided(rule, term) for rule in stated))
            reason = default("rules-apply", noun, term, doubt=4)
            yield from (Premise(kind, (reason,)) for kind in kinds if kind)


def _divided(rule: Formula, term: Term) -> Formula | None:
    """That a thing is of the kind that a rule divides in two: "chess players are either ..."."""
    if not (isinstance(rule, ForAll) and isinstance(rule.body, Some) and len(rule.variables) == 1):
        return None
    tests = [p.body for p in rule.body.parts if isinstance(p, Neg) and isinstance(p.body, Lit)]
    divides = any(literal == EXCLUSIVE for literal, _ in literals(rule))
    plain = all(test.kind in ("noun", "adjective") for test in tests)
    binding = {rule.variables[0]: term}
    return All(tuple(test.bound(binding) for test in tests)) if divides and plain else None
