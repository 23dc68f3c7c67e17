"""Multiple choice: a choice is proved only if all of it is proved of the question's answer."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass, replace

from discourse.drs import Origin
from discourse.questions import Query
from reasoning.goals.inquiry import Inquiry
from reasoning.logic.derivations import Derivation
from reasoning.logic.formulas import Binding, is_variable, source_ref
from reasoning.logic.verdicts import Status, Value, Verdict, established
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
    for choice in choices:
        with contextlib.suppress(BudgetSpent):
            if verdict.derivation and (
                shown := _agreement(world, verdict, verdict.derivation, choice)
            ):
                found.append((len(world.texts.words_of(choice.text)), choice, shown))
    found.sort(key=lambda entry: -entry[0])
    if not found or (len(found) > 1 and found[0][0] == found[1][0]):
        return None
    _, choice, shown = found[0]
    both = established(shown, values=(Value(text=choice.text),))
    return replace(both, status=Status.GUESSED) if verdict.status == Status.GUESSED else both


def _agreement(
    world: World, verdict: Verdict, shown: Derivation, choice: Choice
) -> Derivation | None:
    """The answer's derivation, with what shows that a choice is that answer."""
    if verdict.truth is not None or choice.truth is not None:
        if choice.truth != verdict.truth:
            return None
        if len(choice.text.split()) == 1:
            return shown
        inquiry = Inquiry(world, choice.reading) if choice.reading else None
        rest = inquiry.derive(inquiry.goal().formula()) if inquiry else None
        return rest and shown + rest
    spelt = {value.text.casefold() for value in verdict.values if value.text}
    words = world.texts.words_of(choice.text)
    if len(words) == len(choice.text.split()) == 1 and not spelt.isdisjoint(words[0].lemmas):
        return shown
    if any(_is_quoted(world, value, choice) for value in verdict.values):
        return shown
    return _proved_of(world, verdict.values, shown, choice.reading) if choice.reading else None


def _is_quoted(world: World, value: Value, choice: Choice) -> bool:
    """Whether a choice is the proved clause word for word, but for its conjunction."""
    if value.origin is None or not value.role.startswith("reason"):
        return False
    told = world.texts.quote(value.origin).casefold().split()
    return choice.text.casefold().rstrip(".").split() in (told, told[1:])


def _proved_of(
    world: World, values: Sequence[Value], shown: Derivation, choice: Query
) -> Derivation | None:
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

    if not heads or choice.supposed.conditions or choice.dropped:
        return None
    if not goal.parts:
        return shown if accept({}) else None
    keys = [term for term in map(goal.term, heads) if is_variable(term)]
    found = inquiry.witnesses(goal, keys, accept)
    return shown + found[0].derivation if found else None


def _members(choice: Query, ref: str) -> tuple[str, ...]:
    entity = choice.cast.get(ref)
    return entity.members if entity and entity.members and not entity.nouns else (ref,)


def _holds(outer: Origin, inner: Origin) -> bool:
    return outer.start <= inner.start < outer.end
