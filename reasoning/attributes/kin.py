"""Family ties, and the kin that someone is told to have none of."""

from __future__ import annotations

from collections.abc import Iterator

from discourse import drs
from discourse.drs.entities import GENDERS, Entity
from reasoning.attributes.attribute import Attribute
from reasoning.attributes.facts import Fact, Facts
from reasoning.attributes.traits import changes
from reasoning.logic.supports import default
from reasoning.theories.kinship import converse_of, is_kin, tie_of
from understanding.concepts import BE, HAVE, WITHOUT
from understanding.lexicon.morphology import inflect, spelt

TIE, PARENT, KIN, ROLE = "tie", "parent", "kin", "role"
SIBLING = "sibling"


def ties(facts: Facts) -> Iterator[Attribute]:
    """A noun of kinship in what is told, with whoever that sentence says it is of."""
    language = facts.language
    for number, told in facts.by_sentence.items():
        for sort in (sort for sort in facts.sorts(number) if is_kin(language, sort.noun)):
            relative, said = facts.entity(number, sort.ref), facts.cast.get(sort.ref)
            person = facts.owner(number, said) if said else None
            fact = next((f for f in told if sort.origin.is_within(f.event.origin)), told[0])
            if (
                relative
                and relative.name
                and not person
                and sort.noun in facts.listed("kin", "roles")
            ):
                name = tie_of(language, sort.noun)[0]
                grants = (*facts.doubts(number, relative), default("same-family", doubt=0))
                yield Attribute(relative, ROLE, fact, sort.noun, values=(name,), grants=grants)
            if relative and person and relative is not person and person.number != "pl":
                yield from _tie(facts, fact, sort.noun, relative, person)
    yield from _lacks(facts)
    yield from _raised_without(facts)
    for number in facts.cues("kin", "adopting"):
        for gender in GENDERS:
            yield from changes(facts, number, PARENT, facts.near(number), gender)
    for number in facts.cues("kin", "births"):
        for tie in language.table("kinship")["ties"]:
            for gender in (*GENDERS, ""):
                yield from changes(
                    facts, number, KIN, facts.near(number, 1), f"{tie} {gender}".strip()
                )


def _tie(
    facts: Facts, fact: Fact, noun: str, relative: Entity, person: Entity
) -> Iterator[Attribute]:
    """The tie both ways, and that each has some such kin."""
    language, grants = facts.language, facts.doubts(fact.sentence, relative, person)
    turned = converse_of(language, noun, person.gender)
    forms = language.table("attributes")["kin"]["shown"]
    for one, other, word in ((relative, person, noun), (person, relative, turned)):
        name = tie_of(language, noun)[0]
        name = name if one is relative else language.table("kinship")["ties"][name]["converse"]
        gender = tie_of(language, word)[1] if is_kin(language, word) else ""
        if other.number == "pl":
            continue
        shown = forms.get("tie", "{0} {1}").format(facts.shown(other), spelt(language, word))
        if one.number != "pl":
            yield Attribute(one, TIE, fact, shown, other.ref, (name,), other=other, grants=grants)
        if name == PARENT and gender in GENDERS and one.name:
            yield Attribute(
                other, PARENT, fact, facts.shown(one), gender, (one.ref,), other=one, grants=grants
            )
        some = inflect(language, spelt(language, word), "indefinite")
        for topic in (name, *([f"{name} {gender}"] * (gender in GENDERS))):
            yield Attribute(other, KIN, fact, some, topic, range=(1, None), grants=grants)


def kin_topic(facts: Facts, noun: str) -> str:
    name, gender = tie_of(facts.language, noun)
    return f"{name} {gender}" if gender in GENDERS else name


def _lacks(facts: Facts) -> Iterator[Attribute]:
    language = facts.language
    data = language.table("attributes")["kin"]
    for fact in facts.every:
        event = fact.event
        who, kin = facts.subject(fact), facts.filler(fact, "theme")
        if who is None or kin is None:
            continue
        grants = facts.doubts(fact.sentence, who)
        noun = kin.nouns[0] if kin.nouns and not (kin.modifiers or kin.counted) else ""
        bare = len(event.links) == 2 and not event.mark("ATTRIBUTIVE")
        if fact.mode == "not" and event.word == HAVE and bare and is_kin(language, noun):
            shown = data["shown"].get("none", "0 {0}").format(spelt(language, noun))
            yield Attribute(
                who, KIN, fact, shown, kin_topic(facts, noun), range=(0, 0), grants=grants
            )
        elif only := _only_child(facts, fact, who, kin):
            shown = data["shown"]["only"]
            yield Attribute(only, KIN, fact, shown, SIBLING, range=(0, 0), grants=grants)


def _raised_without(facts: Facts) -> Iterator[Attribute]:
    """ "She grew up without brothers or sisters": under "without", each disjunct is denied."""
    language, growing = facts.language, facts.listed("kin", "growing")
    form = language.table("attributes")["kin"]["shown"].get("none", "0 {0}")
    for number in filter(facts.is_narrated, facts.cues("kin", "growing")):
        told = (r for r in facts.records(number, number) if not r.frame and r.mode in ("", "or"))
        for event in (record.event for record in told if record.event.word in growing):
            who, kin = map(facts.cast.get, (drs.subject_of(event), event.filler(WITHOUT)))
            noun = next(iter(kin.nouns), "") if kin else ""
            if who and is_kin(language, noun) and tie_of(language, noun)[0] == SIBLING:
                fact = Fact(event, facts.times.of[event.ref], "", spoken=False, aside=False)
                shown, topic = form.format(noun), kin_topic(facts, noun)
                grants = facts.doubts(number, who)
                yield Attribute(who, KIN, fact, shown, topic, range=(0, 0), grants=grants)


def _only_child(facts: Facts, fact: Fact, who: Entity, kin: Entity) -> Entity | None:
    """One who is an only child, or whose mother has no other."""
    children, said = facts.listed("kin", "only"), fact.event.link("attribute")
    sole = facts.listed("kin", "sole")
    if fact.is_plain and fact.event.word == BE and said and said.word in children | sole:
        return kin if said.word in sole or _is_only(facts, fact, kin) else None
    another = drs.opaque(facts.language.word_for("alternative"))
    others = another in facts.words(fact.sentence) and children & {*kin.nouns}
    lacks = others and fact.event.word == HAVE and "not" in fact.mode.split()
    ties = (tie_of(facts.language, n)[0] for n in who.nouns[:1] if is_kin(facts.language, n))
    return facts.owner(fact.sentence, who) if lacks and PARENT in ties else None


def _is_only(facts: Facts, fact: Fact, who: Entity) -> bool:
    words = (
        c.noun
        for c in facts.conditions(fact.sentence)
        if isinstance(c, drs.Sort) and facts.cast.get(c.ref) is who
    )
    only = drs.opaque(facts.language.word_for("exclusive"))
    rules = (c for c in facts.conditions(fact.sentence) if isinstance(c, drs.Implies))
    inside = (c for rule in rules for c in drs.walk(rule.scope.conditions))
    return only in words or any(
        isinstance(c, drs.Equal) and facts.cast.get(c.other) is who for c in inside
    )
