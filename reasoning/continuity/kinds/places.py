"""Being in two places at once. People move, so the story must tie the two facts to one time."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from discourse.drs import subject_of
from discourse.drs.entities import Entity
from reasoning.continuity.clashes import Claim, Clash, atom, never_both, pairs
from reasoning.continuity.facts import Fact, Facts
from reasoning.continuity.geography import Geography
from reasoning.logic.premises import Premise
from reasoning.logic.supports import axiom, default

KIND = "place"
# In sentences: how far back "meanwhile" points, and how far apart "at noon" is one noon.
AT_ONCE, ONE_OCCASION = 3, 12


@dataclass(frozen=True, slots=True)
class _Stay:
    """`places` has the narrowest first: "in his club in London"."""

    fact: Fact
    who: Entity
    places: tuple[Entity, ...]


def clashes(facts: Facts, geography: Geography) -> Iterator[Clash]:
    told = ((stay.who, stay) for stay in _stays(facts))
    for old, new in pairs(told, lambda stay: (stay.fact.sentence, stay.places)):
        start, end = old.fact.sentence, new.fact.sentence
        if (
            start < end
            and _same_time(facts, old, new)
            and (two := _apart(facts, geography, old, new))
        ):
            here, there = map(facts.shown, two)
            first = Claim(old.fact, atom("at", new.who.ref, two[0].ref))
            second = Claim(new.fact, atom("at", new.who.ref, two[1].ref))
            supports = (
                axiom("one-place"),
                default("same-time", start, end),
                default("places-apart", here, there),
            )
            rule = Premise(never_both(first.formula, second.formula), supports)
            reason = axiom("two-places", facts.shown(new.who), here, there)
            yield Clash(KIND, (new.who.ref, end), first, second, (rule,), reason)


def _stays(facts: Facts) -> Iterator[_Stay]:
    for fact in facts.told:
        event = fact.event
        who = facts.sure(fact.sentence, subject_of(event))
        if who is None or "animate" not in who.features or fact.spoken or event.mark("PERF"):
            continue
        refs = [k.filler for k in event.links if k.role in ("place.in", "place.at", "place.on")]
        for record in facts.records(fact.sentence, fact.sentence):
            if record.event.mark("ATTRIBUTIVE") and record.event.filler("theme") in refs:
                refs.append(record.event.filler("place"))
        if places := tuple(filter(None, map(facts.cast.get, refs))):
            yield _Stay(fact, who, places)


def _same_time(facts: Facts, old: _Stay, new: _Stay) -> bool:
    start, end = old.fact.sentence, new.fact.sentence
    one, other = facts.date(old.fact), facts.date(new.fact)
    if any(one[key] != other[key] for key in one.keys() & other.keys()):
        return False
    dated = "day" in one and "day" in other
    near = end - start <= ONE_OCCASION and not facts.cues(start + 1, end, "cues", "later")
    if not (near or dated) or facts.in_flashback(end, start):
        return False
    if "clock" in one and "clock" in other:
        return "until" not in one and "until" not in other
    time = facts.filler(new.fact, "time.at")
    instant = time and facts.language.words("continuity", "time", "instants") & set(time.nouns)
    at_once = bool(instant or facts.cues(end, end, "cues", "at_once"))
    moved = any(
        r.event.mark("CLASS") == "going" and facts.cast.get(subject_of(r.event)) is new.who
        for r in facts.records(start, end)
    )
    return at_once and end - start <= AT_ONCE and not moved


def _apart(
    facts: Facts, geography: Geography, old: _Stay, new: _Stay
) -> tuple[Entity, Entity] | None:
    """Two named places that are apart, or else two different rooms or grounds."""
    named = [list(filter(geography.is_place, stay.places)) for stay in (old, new)]
    if all(named) and geography.apart(named[0][-1], named[1][-1]):
        return named[0][-1], named[1][-1]
    spots = facts.language.classes("continuity", "spots")
    ours, theirs = (spots.get(next(iter(s.places[0].nouns), ""), "") for s in (old, new))
    around = facts.language.table("continuity")["places"]["around"]
    nested = ours in around.get(theirs, "").split() or theirs in around.get(ours, "").split()
    return (
        (old.places[0], new.places[0])
        if ours and theirs and ours != theirs and not nested
        else None
    )
