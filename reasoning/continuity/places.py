"""Being in two places at once. People move, so the story must tie the two facts to one time."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from discourse.drs import subject_of
from discourse.drs.entities import Entity
from reasoning.attributes.facts import Fact, Facts
from reasoning.attributes.geography import Geography
from reasoning.attributes.view import Attributes
from reasoning.continuity.clashes import Contradiction, atom, contradiction, never_both, refutation
from reasoning.logic.premises import Premise
from reasoning.logic.supports import axiom, default

KIND = "place"
# In sentences: how far back "meanwhile" points, and how far apart "at noon" is one noon.
AT_ONCE, ONE_OCCASION = 3, 12
# How many of someone's earlier places a new one is compared with.
MOST_RIVALS = 8


@dataclass(frozen=True, slots=True)
class _Stay:
    """`places` has the narrowest first: "in his club in London"."""

    fact: Fact
    who: Entity
    places: tuple[Entity, ...]


def clashes(view: Attributes) -> Iterator[Contradiction]:
    facts, earlier = view.facts, dict[Entity, list[_Stay]]()
    for new in _stays(facts):
        stays = earlier.setdefault(new.who, [])
        olds = (old for old in stays[-MOST_RIVALS:] if _same_time(facts, old, new))
        yield from list(filter(None, (_refuted(view, old, new) for old in olds)))[:1]
        stays.append(new)


def _refuted(view: Attributes, old: _Stay, new: _Stay) -> Contradiction | None:
    facts, two = view.facts, _apart(view.facts, view.geography, old, new)
    if two is None or old.fact.sentence == new.fact.sentence:
        return None
    here, there = map(facts.shown, two)
    first, second = (atom("at", place.ref) for place in two)
    rules = (axiom("one-place"), default("one-moment"), default("places-apart", here, there))
    premises = [Premise(first, old.fact.supports), Premise(never_both(first, second), rules)]
    reason = axiom("two-places", facts.shown(new.who), here, there)
    return contradiction(KIND, reason, refutation(facts.world, premises, second), new.fact.supports)


def _stays(facts: Facts) -> Iterator[_Stay]:
    for fact in facts.told:
        event = fact.event
        who = facts.subject(fact)
        if who is None or "animate" not in who.features or fact.spoken or event.mark("PERF"):
            continue
        if facts.doubts(fact.sentence, who):
            continue
        refs = [k.filler for k in event.links if k.role in ("place.in", "place.at", "place.on")]
        for record in facts.records(fact.sentence, fact.sentence):
            if record.event.mark("ATTRIBUTIVE") and record.event.filler("theme") in refs:
                refs.append(record.event.filler("place"))
        if places := tuple(filter(None, map(facts.cast.get, refs))):
            yield _Stay(fact, who, places)


def _date(facts: Facts, fact: Fact) -> dict[str, int]:
    """All that is given of a fact's time."""
    dates = facts.world.knowledge.dates
    times = (k.filler for k in fact.event.links if k.role in ("time.at", "time.from"))
    return {key: n for ref in times if ref in dates for key, n in dates[ref].fields.items()}


def _same_time(facts: Facts, old: _Stay, new: _Stay) -> bool:
    start, end = old.fact.sentence, new.fact.sentence
    one, other = _date(facts, old.fact), _date(facts, new.fact)
    if any(one[key] != other[key] for key in one.keys() & other.keys()):
        return False
    dated = "day" in one and "day" in other
    near = end - start <= ONE_OCCASION and not facts.cues(
        "cues", "later", first=start + 1, last=end
    )
    if not (near or dated) or old.fact.time.remote != new.fact.time.remote:
        return False
    if "clock" in one and "clock" in other:
        return "until" not in one and "until" not in other
    time = facts.filler(new.fact, "time.at")
    instant = time and facts.listed("cues", "instants") & set(time.nouns)
    at_once = bool(instant or facts.cues("cues", "at_once", first=end, last=end))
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
    spots = facts.language.classes("attributes", "spots")
    ours, theirs = (spots.get(next(iter(s.places[0].nouns), ""), "") for s in (old, new))
    around = facts.language.table("attributes")["places"]["around"]
    nested = ours in around.get(theirs, "").split() or theirs in around.get(ours, "").split()
    return (
        (old.places[0], new.places[0])
        if ours and theirs and ours != theirs and not nested
        else None
    )
