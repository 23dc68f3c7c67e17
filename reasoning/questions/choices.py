"""Multiple choice: a choice is proved only if all of it is proved of the question's answer."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from discourse.drs import Origin
from discourse.questions import Query
from reasoning.goals.inquiry import Inquiry
from reasoning.logic.formulas import Binding, is_variable, source_ref
from reasoning.logic.supports import Support
from reasoning.logic.verdicts import Value, Verdict, established
from reasoning.prover.solver import BudgetSpent
from reasoning.world import World


@dataclass(frozen=True, slots=True)
class Choice:
    """`reading` is None if it was not fully read. `truth` is set for a "yes" or a "no"."""

    text: str
    reading: Query | None
    truth: bool | None = None


def proved_choice(world: World, verdict: Verdict, choices: Sequence[Choice]) -> Verdict | None:
    """The verdict, made over to the one choice that says what it says. Of a list and a part of
    that list, it is the list."""
    found = []
    for choice in choices if verdict.is_answer else ():
        try:
            supports = _agreement(world, verdict, choice)
        except BudgetSpent:
            continue
        if supports is not None:
            found.append((len(world.texts.words_of(choice.text)), choice, supports))
    found.sort(key=lambda entry: -entry[0])
    if not found or (len(found) > 1 and found[0][0] == found[1][0]):
        return None
    _, choice, supports = found[0]
    both = established((*verdict.supports, *supports), values=(Value(text=choice.text),))
    return both if verdict.status != "guessed" else replace(both, status=verdict.status)


def _agreement(world: World, verdict: Verdict, choice: Choice) -> tuple[Support, ...] | None:
    """What it takes to show that a choice is the answer; None if that cannot be shown."""
    if verdict.truth is not None or choice.truth is not None:
        if choice.truth != verdict.truth:
            return None
        if not world.texts.words_of(choice.text.partition(" ")[2]):
            return ()
        inquiry = Inquiry(world, choice.reading) if choice.reading else None
        truth, supports = inquiry.decide(inquiry.goal().formula()) if inquiry else (None, ())
        return supports if truth else None
    spelt = {value.text.casefold() for value in verdict.values if value.text}
    words = world.texts.words_of(choice.text)
    if len(words) == len(choice.text.split()) == 1 and not spelt.isdisjoint(words[0].lemmas):
        return ()
    return _proved_of(world, verdict.values, choice.reading) if choice.reading else None


def _proved_of(world: World, values: Sequence[Value], choice: Query) -> tuple[Support, ...] | None:
    """A thing must be one of the answers, and an event must be told within one."""
    inquiry, knowledge = Inquiry(world, choice), world.knowledge
    answers = {value.ref for value in values if value.ref}
    answers |= {member for ref in answers for member in knowledge.members.get(ref, ())}
    spans = [value.origin for value in values if value.origin and not knowledge.cast.get(value.ref)]
    heads = [ref for main in choice.main for ref in _members(choice, main)]
    goal = inquiry.goal(kept=choice.main, shadow=bool(choice.denied))

    def is_answer(term: str) -> bool:
        record = knowledge.records.get(term)
        if record is None:
            return knowledge.cast.current(source_ref(term)) in answers
        return any(_holds(span, record.event.phrase) for span in spans)

    def accept(binding: Binding) -> bool:
        return all(is_answer(binding.get(goal.term(ref), goal.term(ref))) for ref in heads)

    if not heads or choice.supposed.conditions:
        return None
    if not goal.parts:
        return () if accept({}) else None
    keys = [term for term in map(goal.term, heads) if is_variable(term)]
    found = inquiry.witnesses(goal, keys, accept)
    return found[0].supports if found else None


def _members(choice: Query, ref: str) -> tuple[str, ...]:
    entity = choice.cast.get(ref)
    return entity.members if entity and entity.members and not entity.nouns else (ref,)


def _holds(outer: Origin, inner: Origin) -> bool:
    return outer.start <= inner.start < outer.end
