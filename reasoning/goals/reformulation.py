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
    literals,
    rewritten,
    source_ref,
)
from reasoning.logic.supports import Support, default
from reasoning.logic.translation import EXCLUSIVE
from reasoning.theories.domain import Fallback, domain_of_rules, existential_import
from understanding.concepts import BE, HAVE, OF


@dataclass(frozen=True, slots=True)
class Restatement:
    """A goal with the reasons for putting it so. Unless `equivalent`, only a yes carries over.

    `shown` is what was proved on the way to it.
    """

    goal: Goal
    reasons: tuple[Support, ...] = ()
    fallbacks: tuple[Fallback, ...] = ()
    equivalent: bool = True
    shown: Derivation | None = None


def restatements(inquiry: Inquiry) -> Iterator[Restatement]:
    asked = inquiry.goal()
    converted = in_the_story_classes(inquiry, asked)
    goal, meant = converted.goal, converted.reasons
    goal, found = _identified(inquiry, goal)
    fallbacks = tuple(_fallbacks(inquiry, goal))
    if fallbacks or goal != asked:
        yield Restatement(goal, meant, fallbacks, shown=found)
    yield from (replace(one, shown=found) for one in _of_one(inquiry, goal, meant))
    goal = asked
    inclusive = replace(goal, parts=tuple(map(_inclusive, goal.parts)))
    if inclusive != goal:
        reason = default("inclusive-or")
        yield Restatement(inclusive, (reason,), fallbacks, equivalent=False)
    yield from _on_another_reading(inquiry, goal)
    yield from _of_the_plural(inquiry, goal)
    yield from _by_rule(inquiry, goal, fallbacks)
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


def _fallbacks(inquiry: Inquiry, goal: Goal) -> Iterator[Fallback]:
    """The defaults on what there is that may bear on a goal. None may say what is asked."""
    if any(map(_universal, goal.parts)):
        yield existential_import
    asked = {(one.kind, one.word) for one, _ in literals(All(goal.parts))}
    if (kinds := inquiry.knowledge.ranges) and not asked <= {("noun", kind) for kind in kinds}:
        yield domain_of_rules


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


def _by_rule(
    inquiry: Inquiry, goal: Goal, fallbacks: tuple[Fallback, ...]
) -> Iterator[Restatement]:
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
        yield Restatement(restated, (default("still-to-come"),), fallbacks)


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
