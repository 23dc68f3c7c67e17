"""Other ways to put a yes/no question, tried when it has no proof as it stands.

They turn on what a question presupposes, and on tense and aspect; other words come from
`rewording`. Each rests on a default that says what was taken for granted, so its answer is only
presumed.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from discourse.drs import RIVAL
from reasoning.goals.inquiry import Goal, Inquiry
from reasoning.goals.rewording import Rewording, in_the_story_classes
from reasoning.goals.timing import time_links
from reasoning.kb.index import compatible
from reasoning.logic.derivations import Derivation
from reasoning.logic.formulas import (
    All,
    Exists,
    ForAll,
    Formula,
    Lit,
    Neg,
    Some,
    Term,
    is_variable,
    lit,
    literals,
    rewritten,
    source_ref,
)
from reasoning.logic.supports import Premise, Support, default
from reasoning.logic.translation import EXCLUSIVE
from understanding.concepts import BE, HAVE, OF

LEAST_RULES = 2


@dataclass(frozen=True, slots=True)
class Restatement:
    """A goal with the reasons for putting it so. Unless `equivalent`, only a yes carries over.

    `shown` is what was proved on the way to it.
    """

    goal: Goal
    reasons: tuple[Support, ...] = ()
    given: tuple[Premise, ...] = ()
    equivalent: bool = True
    shown: Derivation | None = None


def restatements(inquiry: Inquiry) -> Iterator[Restatement]:
    asked = inquiry.goal()
    converted = in_the_story_classes(inquiry, asked)
    goal, meant = converted.goal, converted.reasons
    goal, found = _identified(inquiry, goal)
    given = (*_instances(goal), *_subject_matter(inquiry, goal))
    if given or goal != asked:
        yield Restatement(goal, meant, given, shown=found)
    yield from (replace(one, shown=found) for one in _of_one(inquiry, goal, meant))
    goal = asked
    inclusive = replace(goal, parts=tuple(map(_inclusive, goal.parts)))
    if inclusive != goal:
        reason = default("inclusive-or")
        yield Restatement(inclusive, (reason,), given, equivalent=False)
    yield from _on_another_reading(inquiry, goal)
    yield from _of_the_plural(inquiry, goal)
    yield from _by_rule(inquiry, goal, given)
    if inquiry.event and goal.event:
        yield from _by_habit(inquiry, goal, goal.event)
    yield from _reworded(inquiry, goal)


def _reworded(inquiry: Inquiry, goal: Goal) -> Iterator[Restatement]:
    rewording = Rewording(inquiry)
    timed = inquiry.event and time_links(goal)
    for wording in rewording(
        inquiry.goal(kept=[e.ref for e in inquiry.query.events]) if timed else goal
    ):
        if rewording.allows(wording, {}):
            yield Restatement(wording.goal, wording.reasons, equivalent=wording.equivalent)


# ---- What a question takes for granted


def _universal(part: Formula) -> tuple[tuple[Term, ...], Formula, Formula] | None:
    """The variables, restrictor and scope of "every ..."."""
    match part:
        case ForAll(variables, Some((Neg(restrictor), scope))):
            return variables, restrictor, scope
    return None


def _identified(inquiry: Inquiry, goal: Goal) -> tuple[Goal, Derivation | None]:
    """The goal with each "the ..." replaced by the one thing of which it is proved."""
    shown = None
    for variable in (v for v in goal.variables if inquiry.is_definite(v)):
        own = tuple(
            p for p in goal.parts if isinstance(p, Lit) and p.loose and variable in p.terms()
        )
        found = inquiry.witnesses(replace(goal, parts=own, main=None), [variable]) if own else []
        if len(found) == 1 and len(own) < len(goal.parts):
            thing = found[0].binding[variable]
            goal = goal.bound({variable: thing})
            shown = found[0].derivation.assuming(default("question-means", thing)) + shown
    return goal, shown


def _of_one(inquiry: Inquiry, goal: Goal, reasons: tuple[Support, ...]) -> Iterator[Restatement]:
    """ "Is a sailor rich?" may ask about some sailor, and not about the kind."""
    found = _universal(goal.parts[-1])
    entity = inquiry.query.cast.get(source_ref(found[0][0])) if found else None
    if found and entity and entity.number == "sg" and getattr(goal.parts[-1], "generic", False):
        parts = (*goal.parts[:-1], Exists(found[0], All(found[1:])))
        one = default("one-such")
        yield Restatement(replace(goal, parts=parts), (*reasons, one), equivalent=False)


def _on_another_reading(inquiry: Inquiry, goal: Goal) -> Iterator[Restatement]:
    """A question that fits only a less likely reading of an ellipsis has chosen that one."""
    plain = [p for p in goal.parts if isinstance(p, Lit)]
    rivals = {r.event.word: r for r in inquiry.knowledge.rivals if r.event.word != HAVE}
    told = next((rivals[p.word] for p in plain if p.word in rivals), None)
    if told is not None and len(plain) == len(goal.parts):
        parts = tuple(
            p if p.frame or p.mode or p.loose else Some((p, replace(p, mode=RIVAL))) for p in plain
        )
        reason = default("other-reading", told.sentence, doubt=0)
        yield Restatement(replace(goal, parts=parts, main=None), (reason,), equivalent=False)


def _of_the_plural(inquiry: Inquiry, goal: Goal) -> Iterator[Restatement]:
    """What is told of "the boats in the bay" is as a rule true of every boat in the bay."""
    found, world = _universal(goal.parts[-1]), inquiry.world
    if found is None or not isinstance(found[1], All):
        return
    variables, restrictor, scope = found
    kind = replace(goal, variables=(*goal.variables, *variables), main=None)
    before = goal.parts[:-1]
    for witness in inquiry.witnesses(replace(kind, parts=(*before, restrictor)), variables[:1]):
        entity = world.knowledge.cast.get(witness.binding[variables[0]])
        said = next(iter(entity.descriptions), None) if entity and entity.number == "pl" else None
        if entity is None or said is None or not said.definite or entity.spelt_out is None:
            continue
        phrase = entity.spelt_out.origin
        items = (i for i in world.passages.items[phrase.sentence] if i.origin.is_within(phrase))
        words = {item.word for item in items if item.word}
        for record in world.knowledge.by_sentence[phrase.sentence]:  # a place may narrow them
            place = world.knowledge.cast.get(record.event.filler("place"))
            words.update(place.nouns[:1] if place else ())
        if words <= {*inquiry.query.words, BE, OF, HAVE}:
            bound = partial(Lit.bound, binding={variables[0]: entity.ref})
            parts = (*before, *(rewritten(part, bound) for part in (restrictor, scope)))
            reason = default("all-of-them", entity.ref)
            yield Restatement(replace(kind, parts=parts), (reason,), equivalent=False)


def _instances(goal: Goal) -> Iterator[Premise]:
    """Whoever asks about all of a kind supposes that there are some."""
    for variables, restrictor, _ in filter(None, map(_universal, goal.parts)):
        free = {t for literal, _ in literals(restrictor) for t in literal.terms() if is_variable(t)}
        if free.isdisjoint(goal.variables):
            yield Premise(Exists(variables, restrictor), (default("instances", doubt=3),))


def _subject_matter(inquiry: Inquiry, goal: Goal) -> Iterator[Premise]:
    """Where the rules only sort one kind of thing, a bare name in the question is one of them.

    The noun must be one that no rule uses alone, or the rules could be run backwards.
    """
    knowledge = inquiry.knowledge
    asked = [literal for literal, _ in literals(All(goal.parts))]
    subjects = dict.fromkeys(
        t for one in asked for role, t in one.args if role in ("is", "agent", "theme")
    )
    for noun, rules in knowledge.ranges.items():
        if len(rules) < LEAST_RULES or noun in knowledge.unrestricted:
            continue
        inside = [literal for rule in rules for literal, _ in literals(rule.formula)]
        constants = {term for literal in inside for term in literal.terms()}
        for term in (term for term in subjects if term not in constants):
            entity = knowledge.cast.get(term)
            if (
                entity
                and entity.name
                and not knowledge.facts.about("noun", term)
                and goal.parts != (lit("noun", noun, {"is": term}),)
            ):
                reason = default("rules-apply", noun, term, doubt=4)
                yield Premise(lit("noun", noun, {"is": term}), (reason,))
                for kind in filter(None, (_divided(rule.formula, term) for rule in rules)):
                    yield Premise(kind, (reason,))


def _divided(rule: Formula, term: Term) -> Formula | None:
    """That a thing is of the kind that a rule divides in two: "chess players are either ..."."""
    if not (isinstance(rule, ForAll) and isinstance(rule.body, Some) and len(rule.variables) == 1):
        return None
    tests = [p.body for p in rule.body.parts if isinstance(p, Neg) and isinstance(p.body, Lit)]
    divides = any(literal == EXCLUSIVE for literal, _ in literals(rule))
    plain = all(test.kind in ("noun", "adjective") for test in tests)
    binding = {rule.variables[0]: term}
    return All(tuple(test.bound(binding) for test in tests)) if divides and plain else None


def _untensed(literal: Lit) -> Lit:
    return replace(literal, mode="") if literal.mode == "will" else literal


def _inclusive(formula: Formula) -> Formula:
    """A formula without the "not both" of the alternatives that it asserts."""
    match formula:
        case Neg(All((first, *_))) if first == EXCLUSIVE:
            return All(())
        case All(parts) | Some(parts):
            return replace(formula, parts=tuple(map(_inclusive, parts)))
        case ForAll(_, body) | Exists(_, body):
            return replace(formula, body=_inclusive(body))
    return formula


# ---- Habits


def _by_rule(inquiry: Inquiry, goal: Goal, given: tuple[Premise, ...]) -> Iterator[Restatement]:
    """A rule has no tense, so what follows from one, and is not told as done, is still to come."""
    knowledge = inquiry.knowledge
    future = [literal for literal, _ in literals(All(goal.parts)) if literal.mode == "will"]
    plain = [replace(literal, mode="") for literal in future if literal.kind != "noun"]
    told = (
        compatible(
            inquiry.language,
            replace(fact, mode="") if fact.mode == "not" else fact,
            one,
            knowledge.members,
        )
        for one in plain
        for fact, _ in knowledge.facts.entailing(one)
    )
    if plain and not any(told):
        restated = replace(goal, parts=tuple(rewritten(part, _untensed) for part in goal.parts))
        yield Restatement(restated, (default("still-to-come"),), given)


def _by_habit(inquiry: Inquiry, goal: Goal, event: Lit) -> Iterator[Restatement]:
    """What someone always does in some manner, they did in that manner whenever they did it."""
    knowledge = inquiry.knowledge
    manners = [arg for arg in event.args if arg[0] == "manner"]
    habits = knowledge.facts.about("verb", event.arg("agent")) if manners else ()
    for habit, premise in habits:
        always = habit.arg("frequency").lstrip("'") in inquiry.language.words(
            "axioms", "lists", "invariably"
        )
        if not always or habit.frame or habit.mode or habit.word != event.word:
            continue
        own = [arg for arg in habit.args if arg[0] not in ("event", "frequency")]
        if set(manners) <= set(own) and all(_covers(inquiry, t, event.arg(r)) for r, t in own):
            plain = replace(event, args=tuple(a for a in event.args if a not in manners))
            reason = default("habit-held", premise.sentence)
            if shown := inquiry.derive(habit):
                yield Restatement(goal.replacing(plain), (reason,), equivalent=False, shown=shown)


def _covers(inquiry: Inquiry, told: Term, asked: Term) -> bool:
    """Whether a habit's participant is the one asked about, or a bare plural of its kind."""
    kind, one = inquiry.query.cast.get(told), inquiry.query.cast.get(source_ref(asked))
    if told == asked or kind is None or one is None:
        return told == asked
    bare = kind.number == "pl" and not kind.owner and not any(d.definite for d in kind.descriptions)
    return (
        bare and bool(kind.nouns) and {*kind.nouns, *kind.modifiers} <= {*one.nouns, *one.modifiers}
    )
