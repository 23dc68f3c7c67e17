"""How much, how big, how far: an amount with its unit, which z3 proves of what is asked about."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from discourse.context import Focus
from discourse.drs import Ref, Sort, copied
from reasoning.goals.inquiry import SOUGHT, Inquiry
from reasoning.logic.formulas import ANY_WORD, Lit, Term, lit, source_ref
from reasoning.logic.verdicts import UNKNOWN, Value, Verdict, established
from reasoning.questions.constituent import verdict_of
from reasoning.questions.participants import Participants
from reasoning.theories.amounts import factor, numeral
from understanding.concepts import BE, OF


def with_unit(inquiry: Inquiry, focus: Focus, ref: Ref) -> Value | None:
    """An amount in the story's words, if its unit is not the question's: "forty pounds"."""
    amount, entity = inquiry.knowledge.amounts.get(ref), inquiry.knowledge.cast.get(ref)
    if amount is None or entity is None or not entity.features & {"unit", "money"}:
        return None
    said = (d for d in entity.descriptions if d.origin.start == amount.origin.start)
    described = next(said, None)
    return (
        None
        if described is None or described.noun == focus.word
        else Value(origin=described.origin)
    )


def converted(inquiry: Inquiry, focus: Focus) -> Verdict:
    """ "For how many years?" is proved with each other unit of its scale that the story has."""
    knowledge, query = inquiry.knowledge, inquiry.query
    told = (knowledge.cast[ref].nouns[:1] for ref in knowledge.amounts if knowledge.cast.get(ref))
    for unit in sorted({noun for nouns in told for noun in nouns} - {focus.word}):
        if not (size := factor(inquiry.language, unit, focus.word)):
            continue
        box = copied(query.box)
        box.conditions = [
            replace(c, noun=unit) if isinstance(c, Sort) and c.ref == focus.ref else c
            for c in box.conditions
        ]
        other = Inquiry(inquiry.world, replace(query, box=box))
        found = Participants(other, focus).entities(every=True)
        amount = knowledge.amounts.get(found.values[0].ref) if len(found.values) == 1 else None
        if amount and amount.value and not (amount.bound or amount.compare) and found.derivation:
            total = amount.value * size
            if shown := inquiry.in_unit(amount.value, unit, focus.word, total):
                return established(found.derivation + shown, values=(Value(text=numeral(total)),))
    return UNKNOWN


def measured(inquiry: Inquiry, focus: Focus) -> Verdict:
    """ "How big was the debt?": the one amount of a fitting unit that is told of the thing."""
    goal, language = inquiry.goal(), inquiry.language
    dimensions = language.table("nouns")["dimensions"].values()
    asked = [one for one in dimensions if focus.word in one["adjectives"].split()]
    units = {unit for one in asked for unit in one["units"].split()}
    counted = focus.kind == "count" and inquiry.event is not None and inquiry.event.word == BE
    if not (asked or counted):
        return UNKNOWN
    thing = goal.term(focus.ref)
    parts = tuple(part for at, part in enumerate(goal.parts) if counted or at != goal.main)
    for told, key in _ways(thing, asked):
        sized = Lit("amount", ANY_WORD, (("is", key),), loose=True)
        variables = tuple(dict.fromkeys((*goal.variables, SOUGHT)))
        restated = replace(goal, parts=(*parts, *told, sized), variables=variables, main=None)
        found = [
            (witness, value)
            for witness in inquiry.witnesses(restated, [key])
            if (
                value := with_unit(inquiry, focus, ref := source_ref(witness.binding.get(key, key)))
            )
            if counted or units & {*(e := inquiry.knowledge.cast[ref]).nouns, *e.features}
        ]
        if len(found) == 1:
            return verdict_of(inquiry, found)
    return UNKNOWN


def _ways(thing: Term, dimensions: list[dict[str, str]]) -> Iterator[tuple[tuple[Lit, ...], Term]]:
    """How a measure may be told of a thing, each with the term for the measure: "is six pounds",
    "of six pounds", "weighs six pounds", "six feet high"."""
    yield (), thing
    yield (lit("verb", OF, {"agent": SOUGHT, "theme": thing}),), SOUGHT
    for dimension in dimensions:
        for verb in dimension.get("verbs", "").split():
            yield (lit("verb", verb, {"agent": thing, "theme": SOUGHT}),), SOUGHT
        for adjective in dimension["adjectives"].split():
            yield (lit("adjective", adjective, {"theme": thing, "measure": SOUGHT}),), SOUGHT
