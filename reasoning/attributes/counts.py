"""How many there are: of what someone has for good, or of things that the story has counted."""

from __future__ import annotations

from collections.abc import Iterator

from discourse import drs
from discourse.drs.entities import Entity
from reasoning.attributes.attribute import Attribute, allowed
from reasoning.attributes.facts import Fact, Facts
from reasoning.attributes.kin import KIN, kin_topic
from reasoning.attributes.things import Things
from reasoning.logic.aktionsart import possesses
from reasoning.theories.kinship import is_kin
from understanding.concepts import AMONG, BE, HAVE

COUNT, NUMBER = "count", "number"


def counts(facts: Facts, things: Things) -> Iterator[Attribute]:
    for number, told in facts.by_sentence.items():
        for amount in (c for c in facts.conditions(number) if isinstance(c, drs.Amount)):
            counted = facts.cast.get(amount.ref)
            linked = [f for f in told if any(k.filler == amount.ref for k in f.event.links)]
            about = [fact for fact in linked if fact.is_plain]
            plain = amount.value and amount.value.denominator == 1 and not amount.compare
            if counted and counted.nouns and plain and _is_countable(counted):
                fact = next(iter(linked or told * (counted.box.kind == "top")), None)
                if fact and not any(f.event.word == AMONG for f in about):
                    yield from _held(facts, about, counted, amount)
                    yield from _total(facts, things, fact, counted, amount)
        for fact in (fact for fact in told if _changes_number(facts, fact)):
            yield from _changes(facts, things, fact)


def _is_countable(things: Entity) -> bool:
    """Five pence are a sum, and five silver pennies are things."""
    return "time" not in things.features and (
        "unit" not in things.features or bool(things.modifiers)
    )


def _shown(facts: Facts, counted: Entity, amount: drs.Amount) -> str:
    said = (m for m in facts.mentions(amount.origin.sentence, counted) if m.form == "noun")
    words = facts.world.texts.quote(next((m.core for m in said), amount.origin)).split()
    noun = next((w for w in words if w.lower().startswith(counted.nouns[0][:-1])), counted.nouns[0])
    return f"{amount.value} {noun}"


def _held(
    facts: Facts, about: list[Fact], counted: Entity, amount: drs.Amount
) -> Iterator[Attribute]:
    """ "Her three sons", "the inn had ten rooms". "His two older sons" may be some among others."""
    noun, told = counted.nouns[0], int(amount.value or 0)
    for fact in (fact for fact in about if not fact.aside):
        whose, what = _holding(facts, fact)
        owner = facts.filler(fact, whose) if fact.event.filler(what) == amount.ref else None
        whole = not counted.modifiers and (told > 1 or not fact.event.mark("ATTRIBUTIVE"))
        if owner is None or not whole:
            continue
        kin, lasting = (
            is_kin(facts.language, noun),
            counted.features & facts.listed("counts", "lasting"),
        )
        if kin or lasting or not owner.features & {"animate", "participant"}:
            name, topic = (KIN, kin_topic(facts, noun)) if kin else (COUNT, noun)
            shown, grants = _shown(facts, counted, amount), facts.doubts(fact.sentence, owner)
            yield Attribute(
                owner, name, fact, shown, topic, range=allowed(told, amount.bound), grants=grants
            )


def _holding(facts: Facts, fact: Fact) -> tuple[str, str]:
    """The roles of the one who has, and of what is had. "The mother of six" has the six."""
    event, things = fact.event, facts.filler(fact, "theme")
    if event.word == BE and event.link("place.in"):
        fixed = things is not None and "animate" not in things.features
        return ("place.in", "theme") if fixed else ("", "")
    if event.word in facts.listed("counts", "begetting") and things and things.nouns:
        return ("agent", "theme") if is_kin(facts.language, things.nouns[0]) else ("", "")
    has = event.word == HAVE or possesses(facts.language, event.mark("CLASS"))
    if not has or event.link("place"):
        return "", ""
    kin = facts.filler(fact, "owner")
    counted = kin and kin.number == "pl" and any(is_kin(facts.language, n) for n in kin.nouns[:1])
    return ("theme", "owner") if counted else ("owner", "theme")


def _total(
    facts: Facts, things: Things, fact: Fact, counted: Entity, amount: drs.Amount
) -> Iterator[Attribute]:
    """The number of one set of things, as it is first told and as "all five of them" has it."""
    if counted.number == "pl" and (things.kind(counted) or amount.bound == "total"):
        first, same = things(counted, fact.sentence)
        grants = (*facts.doubts(fact.sentence, counted), *same)
        span = allowed(int(amount.value or 0), amount.bound)
        yield Attribute(
            first, NUMBER, fact, _shown(facts, counted, amount), range=span, grants=grants
        )


def _changes_number(facts: Facts, fact: Fact) -> bool:
    event = fact.event
    changing = event.mark("CLASS") in facts.listed("counts", "changing_classes")
    return (
        fact.is_plain
        and not (fact.spoken and event.mark("TENSE") == "pres")
        and (changing or event.word in facts.listed("counts", "changing"))
    )


def _changes(facts: Facts, things: Things, fact: Fact) -> Iterator[Attribute]:
    """Some such thing is gained or lost, and it is not the counted ones as a whole."""
    near = sorted(facts.near(fact.sentence), key=lambda entity: entity.ref)
    for thing in filter(None, (facts.cast.get(link.filler) for link in fact.event.links)):
        if thing.name or not thing.nouns:
            continue
        noun, first = thing.nouns[0], things(thing, fact.sentence)[0]
        if is_kin(facts.language, noun) and not thing.counted:
            yield from (Attribute(one, KIN, fact, topic=kin_topic(facts, noun)) for one in near)
        yield from (Attribute(one, COUNT, fact, topic=noun) for one in near)
        told = thing.descriptions and thing.descriptions[0].origin.sentence == fact.sentence
        for others in facts.cast.filed_under(noun) if told and first is thing else ():
            if others is not thing and others.counted:
                yield Attribute(others, NUMBER, fact)
