"""Lasting traits: the colour of eyes and hair, the hand that one uses, a name, a birthplace."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from reasoning.continuity.amounts import Years
from reasoning.continuity.clashes import Claim, Clash, atom, never_both, pairs
from reasoning.continuity.geography import Geography
from reasoning.continuity.passages import NEARBY, Passage, Passages
from reasoning.logic.formulas import All, Some
from reasoning.logic.supports import Premise, axiom, default
from understanding.languages.language import split

KIND = "trait"
# Over so many years, a trait that `ages` may change with no word of it.
AGEING = 5


def clashes(passages: Passages, years: Years, geography: Geography) -> Iterator[Clash]:
    for trait in passages.language.table("continuity")["traits"]:
        yield from _of_trait(passages, years, trait)
    yield from _birthplaces(passages, geography)


def _values(passages: Passages, trait: str, passage: Passage) -> tuple[str, ...]:
    """All that the words allow: "dark" may be brown or black, and "blue-grey" either."""
    data = passages.language.table("continuity")
    section = data["traits"][trait].get("values")
    if section is None:
        return (passages.who(passage, "value").key,)
    words = {passage["value"], *passage["value"].replace("-", " ").split()}
    return tuple(value for value, said in data[section].items() if words & set(split(said)))


def _of_trait(passages: Passages, years: Years, trait: str) -> Iterator[Clash]:
    ages = passages.language.table("continuity")["traits"][trait].get("ages", False)
    told = (
        (passages.who(p).key, (p, values))
        for p in passages.told("traits", trait)
        if (values := _values(passages, trait, p))
    )
    for (earlier, old), (later, new) in pairs(told, lambda claim: claim[1]):
        who, start, end = passages.who(later), earlier.sentence, later.sentence
        passed = years.told(start, end) if ages else 0
        if passed is None or passed >= AGEING or _changed(passages, trait, earlier, later):
            continue
        if earlier["part"] and later["part"]:  # "a dog called Rex" and "a dog called Pip" are two
            continue
        if ages and passages.in_flashback(end, start):
            continue
        has = {value: atom(trait, who.key, value) for value in (*old, *new)}
        first, second = (
            Claim(passage, Some(tuple(has[value] for value in values)), passage.shown("value"))
            for passage, values in ((earlier, old), (later, new))
        )
        one_only = All(tuple(never_both(*two) for two in combinations(has.values(), 2)))
        rule = Premise(one_only, (default("trait-lasts"),))
        reason = axiom(trait, who.shown, first.value, second.value)
        yield Clash(KIND, (trait, who.key, frozenset((old, new))), first, second, (rule,), reason)


def _changed(passages: Passages, trait: str, earlier: Passage, later: Passage) -> bool:
    """Whether a change is told between the two, near a mention of the one concerned."""
    cues = passages.cues(earlier.sentence, later.sentence + NEARBY, "traits", trait, "changes")
    return any(passages.is_near(passages.who(later), cue) for cue in cues)


def _birthplaces(passages: Passages, geography: Geography) -> Iterator[Clash]:
    told = (
        (passages.who(p).key, (p, place))
        for p in passages.told("birthplace")
        if geography.is_place(place := passages.who(p, "place"))
    )
    for (earlier, old), (later, new) in pairs(told, lambda claim: claim[1].key):
        if geography.apart(old, new):
            who = passages.who(later)
            first = Claim(earlier, atom("born", who.key, old.key))
            second = Claim(later, atom("born", who.key, new.key))
            supports = (axiom("born-once"), default("places-apart", old.shown, new.shown))
            rule = Premise(never_both(first.formula, second.formula), supports)
            reason = axiom("birthplace", who.shown, old.shown, new.shown)
            matter = ("born", who.key, frozenset((old.key, new.key)))
            yield Clash(KIND, matter, first, second, (rule,), reason)
