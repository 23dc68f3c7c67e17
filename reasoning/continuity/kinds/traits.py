"""Lasting traits: the colour of eyes and hair, the hand that one uses, a birthplace."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from discourse.drs.entities import Entity
from reasoning.continuity.amounts import Years
from reasoning.continuity.clashes import Claim, Clash, atom, never_both, pairs
from reasoning.continuity.facts import NEARBY, Fact, Facts
from reasoning.continuity.geography import Geography
from reasoning.logic.formulas import All, Some
from reasoning.logic.premises import Premise
from reasoning.logic.supports import axiom, default
from understanding.languages.language import split

KIND = "trait"
# Over so many years, a trait that `ages` may change with no word of it.
AGEING = 5


@dataclass(frozen=True, slots=True)
class _Trait:
    """`values` are all that the `word` allows: "dark" may be brown or black."""

    fact: Fact
    who: Entity
    word: str
    values: tuple[str, ...]


def clashes(facts: Facts, years: Years, geography: Geography) -> Iterator[Clash]:
    for trait in facts.language.table("continuity")["traits"]:
        yield from _of_trait(facts, years, trait)
    yield from _birthplaces(facts, geography)


def _told(facts: Facts, trait: str) -> Iterator[_Trait]:
    table = facts.language.table("continuity")
    data = table["traits"][trait]
    for fact in (fact for fact in facts.told if fact.event.kind in ("adjective", "equal")):
        who, words = facts.filler(fact, "theme"), fact.event.word.split("-")
        if who and not set(who.nouns).isdisjoint(split(data["parts"])):
            who = facts.owner(fact.sentence, who)
        elif words[-1] != data["suffix"]:
            continue
        allowing = table[data["values"]].items()
        # The last word is what is said of the part: "black-lashed" eyes are not black.
        last = words[-2:][0] if words[-1] == data["suffix"] else words[-1]
        own = set(words) if any(last in split(said) for _, said in allowing) else set()
        values = tuple(value for value, said in allowing if own & set(split(said)))
        if who and values and "animate" in who.features and not fact.event.link("with"):
            word = fact.event.word.removesuffix(f"-{data['suffix']}" if data["parts"] else "")
            yield _Trait(fact, who, word, values)


def _of_trait(facts: Facts, years: Years, trait: str) -> Iterator[Clash]:
    ages = facts.language.table("continuity")["traits"][trait].get("ages", False)
    for old, new in pairs(((t.who, t) for t in _told(facts, trait)), lambda told: told.values):
        who, start, end = new.who, old.fact.sentence, new.fact.sentence
        passed = years.told(start, end) if ages else 0
        changes = facts.cues(start, end + NEARBY, "traits", trait, "changes")
        if start == end or passed is None or passed >= AGEING or new.fact.event.mark("RESULT"):
            continue
        if any(facts.is_near(who, at) for at in changes) or (
            ages and facts.in_flashback(end, start)
        ):
            continue
        has = {value: atom(trait, who.ref, value) for value in (*old.values, *new.values)}
        first, second = (Claim(t.fact, Some(tuple(has[v] for v in t.values))) for t in (old, new))
        one_only = All(tuple(never_both(*two) for two in combinations(has.values(), 2)))
        rule = Premise(one_only, (default("trait-lasts"),))
        reason = axiom(trait, facts.shown(who), old.word, new.word)
        matter = (trait, who.ref, frozenset((old.values, new.values)))
        yield Clash(KIND, matter, first, second, (rule,), reason)


def _birthplaces(facts: Facts, geography: Geography) -> Iterator[Clash]:
    events = facts.language.classes("continuity", "events")
    told = (
        (who, (fact, who, place))
        for fact in facts.told
        if events.get(fact.event.word) == "birth" and fact.event.mark("PASSIVE")
        if (who := facts.filler(fact, "theme"))
        if (place := facts.filler(fact, "place.in", "place.at")) and geography.is_place(place)
    )
    for (earlier, _, old), (later, who, new) in pairs(told, lambda claim: claim[2]):
        if geography.apart(old, new):
            first = Claim(earlier, atom("born", who.ref, old.ref))
            second = Claim(later, atom("born", who.ref, new.ref))
            supports = (axiom("born-once"), default("places-apart", old.name, new.name))
            rule = Premise(never_both(first.formula, second.formula), supports)
            reason = axiom("birthplace", facts.shown(who), old.name, new.name)
            matter = ("born", who.ref, frozenset((old.ref, new.ref)))
            yield Clash(KIND, matter, first, second, (rule,), reason)
