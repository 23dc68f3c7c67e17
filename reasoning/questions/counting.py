"""How many: an amount that the story states, one that it implies, or a count of what it names."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from discourse.context import Focus
from discourse.drs import Amount, Condition, Ref, subject_of, walk
from reasoning.goals.inquiry import Inquiry
from reasoning.goals.times import Temporal
from reasoning.logic.derivations import Derivation
from reasoning.logic.supports import default
from reasoning.logic.verdicts import UNKNOWN, Status, Value, Verdict, established
from reasoning.prover.budgets import CLOSEST_AMOUNTS, MOST_AMOUNTS
from reasoning.prover.solver import BudgetSpent
from reasoning.questions import measures
from reasoning.questions.participants import Participants
from reasoning.retrieval.needs import coverage
from understanding.concepts import AMONG, BE, HAVE
from understanding.reader import Quality


def counts(inquiry: Inquiry, focus: Focus) -> Iterator[Verdict]:
    """The ways to prove a count, in the order in which they are tried."""
    sentences = _with_amounts(inquiry)
    if _has_proportion(inquiry, sentences):
        return
    if len(sentences) > MOST_AMOUNTS:
        raise BudgetSpent("too-many-amounts")
    worked = _hedged(inquiry, _arithmetic(inquiry, sentences, loose=False))
    # A sum that only repeats one amount with the question's words proves nothing.
    if worked.is_answer and (_amounts_used(worked) == 1 or _is_of_some_time(inquiry)):
        worked = replace(worked.assuming(default("amounts-meant")), status=Status.GUESSED)
    else:
        yield worked
    if not (inquiry.query.supposed.conditions or len(inquiry.query.foci) > 1):
        listed = _hedged(inquiry, _enumerated(inquiry, focus))
        yield worked if worked.is_answer and listed.status == Status.GUESSED else listed
        yield measures.converted(inquiry, focus)
        yield measures.measured(inquiry, focus)
    yield worked
    yield _none(inquiry)


def stated(inquiry: Inquiry, focus: Focus) -> Verdict:
    """The amount that is told of the one thing of which the question is proved."""
    if _has_proportion(inquiry, _with_amounts(inquiry)):
        return UNKNOWN
    verdict = Participants(inquiry, focus).entities(every=True)
    amounts = [inquiry.knowledge.amounts.get(value.ref) for value in verdict.values]
    amount = amounts[0] if len(amounts) == 1 and len(inquiry.query.foci) == 1 else None
    if amount is None or amount.value is None or amount.compare or verdict.derivation is None:
        return UNKNOWN
    if _shares(inquiry, amount.ref) != 1:
        return UNKNOWN
    if inquiry.query.supposed.conditions or len(_with_numbers(inquiry, focus.word)) > 1:
        return UNKNOWN
    if any(_left_out(inquiry, focus, verdict, stated=True)):
        return UNKNOWN
    shown = inquiry.total({amount.ref: int(amount.value)}, int(amount.value))
    counted = established(verdict.derivation + shown, values=(Value(text=str(amount.value)),))
    return _hedged(inquiry, counted) if shown else UNKNOWN


def _with_numbers(inquiry: Inquiry, noun: str) -> list[Ref]:
    """The things of a kind that are told with a number. Several call for a sum."""
    amounts = inquiry.knowledge.amounts
    things = (entity.ref for entity in inquiry.knowledge.cast.filed_under(noun))
    return [ref for ref in things if ref in amounts and amounts[ref].value is not None]


def calls_for_sum(inquiry: Inquiry, focus: Focus) -> bool:
    """Whether no one amount of the story can be the answer: the question compares amounts, gives
    one itself, or asks for a total or a rest; or the story tells several of the kind."""
    query = inquiry.query
    amounts = [
        condition
        for condition in walk([*query.supposed.conditions, *query.box.conditions])
        if isinstance(condition, Amount)
    ]
    compared = any(amount.compare for amount in amounts)
    supposed = bool(query.supposed.conditions) and any(one.value for one in amounts)
    summed = any(event.mark(name) for event in query.events for name in ("TOTAL", "REMAINING"))
    return compared or supposed or summed or len(_with_numbers(inquiry, focus.word)) > 1


def _is_of_some_time(inquiry: Inquiry) -> bool:
    """ "How many hens were on the fence?" asks how many were told, and not how many are left."""
    event = inquiry.event
    if event is None or inquiry.query.tense != "past" or event.word != BE:
        return False
    return not any(event.mark(name) for name in ("ORDER", "REMAINING", "TOTAL", "EXPLETIVE"))


def conjecture(inquiry: Inquiry) -> Verdict:
    """A sum of several amounts, in which the kinds and the verbs need not match. Amounts of
    different chapters are seldom parts of one sum."""
    worked = _arithmetic(inquiry, _with_amounts(inquiry), loose=True)
    chapters = {inquiry.world.texts[s.sentence].chapter for s in worked.supports if s.sentence}
    return worked if _amounts_used(worked) > 1 and len(chapters) < 2 else UNKNOWN


def _with_amounts(inquiry: Inquiry) -> list[int]:
    """The sentences that have an amount, or speak of what is counted. Of many, those with an
    amount of the kind that is counted, and the closest others."""
    knowledge, passages = inquiry.knowledge, inquiry.world.passages
    amounts = [amount for amount in knowledge.amounts.values() if amount.value is not None]
    counted = [
        inquiry.query.cast[focus.ref] for focus in inquiry.query.foci if focus.kind == "count"
    ]
    kinds = [*counted, *filter(None, (knowledge.cast.get(amount.ref) for amount in amounts))]
    nouns = dict.fromkeys(noun for entity in kinds for noun in entity.nouns)
    things = (entity for noun in nouns for entity in knowledge.cast.filed_under(noun))
    found = {amount.origin.sentence for amount in knowledge.amounts.values()}
    found |= {number for thing in things for number in passages.sentences_with(thing.ref)}
    if len(found) > CLOSEST_AMOUNTS:
        needs, sought = inquiry.world.needs(inquiry.query), [n for e in counted for n in e.nouns]
        found = set(sorted(found, key=lambda n: (-coverage(needs, n), n))[:CLOSEST_AMOUNTS])
        found |= {
            amount.origin.sentence
            for amount in amounts
            for noun in (knowledge.cast[amount.ref].nouns if knowledge.cast.get(amount.ref) else ())
            if any(knowledge.concepts.entails("noun", noun, kind) is not None for kind in sought)
        }
    return sorted(found & inquiry.world.updates.keys())


def _hedged(inquiry: Inquiry, verdict: Verdict) -> Verdict:
    """A count that the story gives as "about twenty" or "at least three" is no more exact."""
    hedges, used = (
        inquiry.language.table("words")["hedges"],
        {support.sentence for support in verdict.supports},
    )
    for value in verdict.values[:1]:
        for amount in inquiry.knowledge.amounts.values():
            same = amount.origin.sentence in used and str(amount.value) == value.text
            if same and amount.bound in hedges:
                return replace(
                    verdict, values=(Value(text=f"{hedges[amount.bound]} {value.text}"),)
                )
    return verdict


def _none(inquiry: Inquiry) -> Verdict:
    """Zero, if the story denies that there is any."""
    denial = inquiry.refute(inquiry.goal(finished=True).formula())
    return established(denial, values=(Value(text="0"),)) if denial else UNKNOWN


def _has_proportion(inquiry: Inquiry, sentences: list[int]) -> bool:
    """Whether an amount is a percentage, which a sum would wrongly leave out or add in."""
    units = inquiry.language.words("nouns", "marked", "proportion")
    told = (item.word for number in sentences for item in inquiry.world.passages.items[number])
    return inquiry.query.words.isdisjoint(units) and not units.isdisjoint(told)


def _amounts_used(verdict: Verdict) -> int:
    return len(verdict.working) - 1


def _arithmetic(inquiry: Inquiry, sentences: list[int], loose: bool) -> Verdict:
    world, query = inquiry.world, inquiry.query
    conditions: list[Condition] = [c for n in sentences for c in world.updates[n].conditions]
    told = walk([*conditions, *query.supposed.conditions])
    if all(getattr(c, "value", None) is None for c in told):
        return UNKNOWN
    from reasoning.arithmetic.sums import calculate

    worked = calculate(world, query, conditions, loose)
    # A misread verb takes a whole stock away. So none is left only if the grammar read each step.
    read = (world.texts[s.sentence].quality == Quality.DEEP for s in worked.supports if s.sentence)
    return worked if [value.text for value in worked.values] != ["0"] or all(read) else UNKNOWN


def _enumerated(inquiry: Inquiry, focus: Focus) -> Verdict:
    """Count the things of which the question is proved."""
    verdict = Participants(inquiry, focus).entities(every=True)
    if verdict.note:
        raise BudgetSpent("too-many-counted")
    cast, amounts = inquiry.knowledge.cast, inquiry.knowledge.amounts
    sizes: dict[str, int] = {}
    mass = inquiry.query.cast[focus.ref].number == "sg"
    for value in (value for value in verdict.values if value.ref):
        entity, amount = cast.get(value.ref), amounts.get(value.ref)
        shares = _shares(inquiry, value.ref)
        if entity is None or not shares or (amount and amount.compare):
            return UNKNOWN
        if amount and amount.value and amount.value.denominator > 1:
            return UNKNOWN
        if amount and amount.value:
            sizes[value.ref] = int(amount.value) * shares
        elif not mass and (entity.members or entity.number == "sg"):
            sizes[value.ref] = (len(entity.members) or 1) * shares
        else:
            return UNKNOWN
    total = sum(sizes.values())
    shown = inquiry.total(sizes, total) if verdict.derivation else None
    if shown is None or verdict.derivation is None:
        return UNKNOWN
    derivation = verdict.derivation + shown
    whole = [ref for ref in sizes if len(sizes) == 1 == _shares(inquiry, ref)]
    measure = measures.with_unit(inquiry, focus, whole[0]) if whole else None
    counted = established(derivation, values=(measure or Value(text=str(total)),))
    stated = [size for ref, size in sizes.items() if ref in amounts]
    if stated and len(stated) < len(sizes):  # "eight cats ... the white cat" may be eight or nine
        return replace(counted, status=Status.GUESSED, values=(Value(text=str(max(stated))),))
    for other in _left_out(inquiry, focus, verdict, bool(stated)):
        if (excluded := _excluded(inquiry, focus, other)) is None:
            changed = inquiry.event is not None and inquiry.event.mark("REMAINING")
            return UNKNOWN if changed else replace(counted, status=Status.GUESSED)
        derivation += excluded
    return established(derivation, values=counted.values)


def _shares(inquiry: Inquiry, ref: Ref) -> int:
    """How many times over a thing is told: three for "three girls each bought a hat". 0 if it is
    one to each of an unknown number."""
    knowledge = inquiry.knowledge
    entity = knowledge.cast.get(ref)
    if entity is None:
        return 1
    quantified = entity.box.kind == "then"
    first = entity.descriptions[:1]
    told = (r.event for d in first for r in knowledge.by_sentence.get(d.origin.sentence, ()))
    events = [event for event in told if any(k.filler == ref for k in event.links[1:])]
    each = [event for event in events if quantified or event.mark("FLOAT") == "each"]
    doer = knowledge.cast.get(subject_of(each[0])) if each else None
    if doer is None or not (quantified or doer.number == "pl"):
        return 0 if quantified else 1
    amount = knowledge.amounts.get(doer.ref)
    exact = amount is not None and not (amount.bound or amount.compare)
    return len(doer.members) or (int(amount.value or 0) if amount and exact else 0)


def _excluded(inquiry: Inquiry, focus: Focus, thing: Ref) -> Derivation | None:
    """Why the question's time is not that of a thing, such as what was baked on another day."""
    if inquiry.event is None:
        return None
    goal = inquiry.goal(kept=[inquiry.event.ref], finished=True)
    timed = Temporal(inquiry).timing.verdict(goal.bound({goal.term(focus.ref): thing}))
    return timed.derivation if timed.truth is False else None


def _left_out(inquiry: Inquiry, focus: Focus, listed: Verdict, stated: bool) -> Iterator[Ref]:
    """The things of the kind that were not counted, and are not someone else's."""
    knowledge, counted = inquiry.knowledge, {value.ref for value in listed.values}
    doer, verb = (subject_of(inquiry.event), inquiry.event.word) if inquiry.event else ("", "")
    about = (
        fact for value in listed.values for fact, _ in knowledge.facts.about("verb", value.ref)
    )
    parts = (knowledge.cast.get(fact.arg("theme")) for fact in about if fact.word == AMONG)
    for other in (*knowledge.cast.filed_under(focus.word), *filter(None, parts)):
        facts = [fact for fact, _ in knowledge.facts.about("verb", other.ref)]
        agents = {fact.arg("agent") for fact in facts}
        # Beside a number, another number matters, and whatever may add to it or take from it.
        handled = any(doer and f.arg("agent") == doer and verb in (f.word, HAVE) for f in facts)
        several = (other.ref in knowledge.amounts or handled) if stated else other.number == "pl"
        if other.ref in counted or not several or other.box.kind == "modal":
            continue
        owners = [knowledge.cast.get(agent) for agent in agents - {"", other.ref}]
        if not owners or not all(one and one.name and one.ref != doer for one in owners):
            yield other.ref
