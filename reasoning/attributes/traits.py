"""What has one value of several: the colour of eyes, hair and things, a make, the hand that one
uses, the side of an injury, a birthplace."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from discourse.drs.entities import Entity
from reasoning.attributes.attribute import Attribute
from reasoning.attributes.epochs import is_born
from reasoning.attributes.facts import Fact, Facts
from reasoning.attributes.geography import Geography
from reasoning.attributes.things import Things
from reasoning.logic.supports import Support, default
from understanding.concepts import WITH
from understanding.languages.language import split
from understanding.languages.thesaurus import SHORTEST_PART

HAND, COLOUR, MAKE, INJURY, BIRTHPLACE = "hand", "colour", "make", "injury", "birthplace"


def _hyphenated(facts: Facts, word: str, endings: Iterable[str]) -> str:
    """Where compounds are written solid, a word with a hyphen before such an ending."""
    if not facts.language.table("lexicon")["compounds"] or "-" in word:
        return word
    last = max(filter(word.endswith, endings), key=len, default=word)
    return f"{word.removesuffix(last)}-{last}" if len(word) - len(last) >= SHORTEST_PART else word


def values_of(facts: Facts, table: str, word: str) -> tuple[str, ...]:
    """All that a word allows: "dark" may be brown or black. The last part of a compound is what is
    said of the thing, so "black-lashed" eyes are not black."""
    allowing = facts.language.table("attributes")[table].items()
    listed = (one for _, said in allowing for one in split(said))
    parts = _hyphenated(facts, word, listed).split("-")
    own = set(parts) if any(parts[-1] in split(said) for _, said in allowing) else set()
    return tuple(value for value, said in allowing if own.intersection(split(said)))


def _merged(found: list[Attribute]) -> Iterator[Attribute]:
    """A sentence that gives a thing two values allows both: "black and white", "grey-green"."""
    told: dict[object, list[Attribute]] = {}
    for one in found:
        told.setdefault((one.matter, one.sentence), []).append(one)
    for first, *others in told.values():
        values = dict.fromkeys(value for one in (first, *others) for value in one.values)
        shown = "-".join(dict.fromkeys(one.shown for one in (first, *others)))
        yield Attribute(
            first.holder,
            first.name,
            first.fact,
            shown,
            first.topic,
            tuple(values),
            grants=first.grants,
        )


def _said(facts: Facts) -> Iterator[tuple[Entity, Fact, str]]:
    for number in facts.by_sentence:
        themes = (facts.filler(fact, "theme") for fact in facts.by_sentence[number])
        for thing in dict.fromkeys(filter(None, themes)):
            yield from ((thing, fact, word) for fact, word in facts.described(number, thing))


def traits(facts: Facts, things: Things) -> Iterator[Attribute]:
    said, rows = list(_said(facts)), facts.language.table("attributes")["traits"]
    for name in rows:
        yield from _merged([one for told in said for one in _of_person(facts, name, *told)])
        for number in facts.cues("traits", name, "changes"):
            yield from changes(facts, number, name, facts.near(number))
    yield from _merged([one for told in said for one in _colour(facts, things, *told)])
    for number in facts.cues("things", "recolouring"):
        near = {things(thing, number)[0] for thing in facts.near(number, 1)}
        verbs = (f.event for f in facts.by_sentence[number] if f.event.kind == "verb")
        if any(event.word in facts.listed("things", "recolouring") for event in verbs):
            yield from changes(facts, number, COLOUR, near)
    yield from _hands(facts)
    yield from _makes(facts, things)
    yield from _injuries(facts)


def changes(
    facts: Facts, sentence: int, name: str, holders: set[Entity], topic: str = ""
) -> Iterator[Attribute]:
    """That a sentence may change an attribute of each of these."""
    for fact in facts.by_sentence[sentence][:1]:
        yield from (
            Attribute(one, name, fact, topic=topic) for one in sorted(holders, key=lambda e: e.ref)
        )


def _of_person(
    facts: Facts, name: str, thing: Entity, fact: Fact, word: str
) -> Iterator[Attribute]:
    """It is said of a part, or of its owner in a compound: "green-eyed"."""
    row, who = facts.language.table("attributes")["traits"][name], thing
    suffixes = facts.listed("traits", name, "suffixes")
    stem, _, suffix = _hyphenated(facts, word, suffixes).rpartition("-")
    own = facts.listed("traits", name, "words")
    if stem and suffix in suffixes:
        word = stem
    elif not facts.listed("traits", name, "parts").isdisjoint(thing.nouns[:1]):
        if thing.number != "pl" and thing.nouns[0] in facts.listed("traits", name, "paired"):
            return  # "a black eye"
        who = facts.owner(fact.sentence, thing) or facts.cast.get(thing.owner) or thing
    elif word not in own:
        return
    values = values_of(facts, row["values"], word)
    person = who.features & {"animate", "participant"} and who.number != "pl"
    if values and person and not fact.event.link(WITH):
        grants = facts.doubts(fact.sentence, who)
        if fact.event.mark("RESULT") or fact.event.mark("ORDER") == "now":
            values = ()  # it is told as a change
        yield Attribute(who, name, fact, word, values=values, grants=grants)


def _colour(
    facts: Facts, things: Things, thing: Entity, fact: Fact, word: str
) -> Iterator[Attribute]:
    values, number = values_of(facts, "colours", word), fact.sentence
    if not values or fact.event.mark("RESULT"):
        return
    if not facts.listed("things", "surfaces").isdisjoint(thing.nouns):
        vehicles = (
            e for e in facts.near(number, 0) if things.kind(e) in facts.listed("things", "painted")
        )
        thing = min(vehicles, key=lambda e: e.ref, default=facts.owner(number, thing) or thing)
    several = things.kind(thing) in facts.listed("things", "several")
    furniture = things.kind(thing) in facts.language.words("nouns", "marked", "place")
    made = things.is_solid(thing) and (furniture or not thing.features & {"food", "place"})
    if made and thing.number != "pl" and not several:
        first, same = things(thing, number)
        grants = (*facts.doubts(number, thing, facts.owner(number, thing)), *same)
        yield Attribute(first, COLOUR, fact, word, values=values, grants=grants)


def _hands(facts: Facts) -> Iterator[Attribute]:
    """One writes with the hand that one favours, unless the other is hurt."""
    for fact in facts.told:
        if fact.event.word in facts.listed("traits", HAND, "deeds") and (
            who := facts.subject(fact)
        ):
            limbs = filter(None, (facts.cast.get(link.filler) for link in fact.event.links[1:]))
            hands = (one for one in limbs if facts.listed("traits", HAND, "limb") & {*one.nouns})
            for _, word in (said for one in hands for said in facts.described(fact.sentence, one)):
                grants = (*facts.doubts(fact.sentence, who), default("usual-hand", doubt=0))
                if values := values_of(facts, "sides", word):
                    yield Attribute(who, HAND, fact, word, values=values, grants=grants)


def _makes(facts: Facts, things: Things) -> Iterator[Attribute]:
    for number, told in facts.by_sentence.items():
        spelt = (facts.cast[m.ref] for m in facts.mentions(number) if m.form != "pronoun" and told)
        for thing in (thing for thing in dict.fromkeys(spelt) if things.kind(thing)):
            words = facts.words(number) | set(thing.name.lower().split())
            own = [
                w
                for w in (*thing.nouns, *sorted(thing.modifiers), thing.name.lower())
                if w in words
            ]
            if make := next(
                (w for w in own if w in facts.language.classes("attributes", "makes")), ""
            ):
                first, same = things(thing, number)
                yield Attribute(first, MAKE, told[0], make.title(), values=(make,), grants=same)


def _injuries(facts: Facts) -> Iterator[Attribute]:
    """A limb that has a side, in a sentence that tells of harm."""
    limbs = facts.language.classes("attributes", "limbs")
    hurt: dict[str, tuple[Entity, tuple[Support, ...]]] = {}
    for number in facts.cues("injuries", "harm"):
        found = []
        for limb in sorted(facts.near(number, 0), key=lambda entity: entity.ref):
            sides = [
                (f, w) for f, w in facts.described(number, limb) if values_of(facts, "sides", w)
            ]
            noun = next((noun for noun in limb.nouns if noun in limbs), "")
            who = (
                facts.owner(number, limb)
                or facts.cast.get(limb.owner)
                or _hurt(facts, number, limb)
            )
            for fact, word in sides if noun and who else ():
                grants = (*facts.doubts(number, who), default("same-injury", doubt=0))
                who, grants = _injured(
                    who or limb, hurt.setdefault(noun, (who or limb, grants)), grants
                )
                values = values_of(facts, "sides", word)
                found.append(
                    Attribute(
                        who or limb,
                        INJURY,
                        fact,
                        f"{word} {noun}",
                        limbs[noun],
                        values,
                        grants=grants,
                    )
                )
        yield from _merged(found)


def _hurt(facts: Facts, sentence: int, limb: Entity) -> Entity | None:
    """Whose "the left shoulder" is: the patient's of what touches it, or else the subject's."""
    for fact in facts.by_sentence[sentence]:
        if any(link.filler == limb.ref for link in fact.event.links[1:]):
            return facts.party(fact, "patient")
    return None


def _injured(
    who: Entity, first: tuple[Entity, tuple[Support, ...]], grants: tuple[Support, ...]
) -> tuple[Entity, tuple[Support, ...]]:
    """Two people seldom hurt the same part. So if either is in doubt, they are one."""
    doubted = any(support.chance is not None for support in (*first[1], *grants))
    alike = len({who.gender, first[0].gender} - {""}) < 2
    return (first[0], grants[-1:]) if who is not first[0] and doubted and alike else (who, grants)


def birthplaces(facts: Facts, geography: Geography) -> Iterator[Attribute]:
    for fact in (fact for fact in facts.told if is_born(facts, fact.event)):
        who = facts.filler(fact, "theme", "patient", "agent")
        place = facts.filler(fact, "place.in", "place.at")
        if who and place and geography.is_place(place):
            grants = facts.doubts(fact.sentence, who)
            yield Attribute(
                who, BIRTHPLACE, fact, place.name, "", (place.ref,), other=place, grants=grants
            )
