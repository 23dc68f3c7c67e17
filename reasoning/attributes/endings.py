"""What comes to an end, and what would need it not to have: a life, a thing that is destroyed,
lost or sold, and an ability that someone lacks."""

from __future__ import annotations

from collections.abc import Iterator

from discourse.drs import Event
from discourse.drs.entities import Entity
from reasoning.attributes.attribute import ACTIVE, ENDED, Attribute
from reasoning.attributes.facts import NEARBY, Fact, Facts
from reasoning.attributes.things import Things
from reasoning.attributes.traits import changes
from reasoning.logic.supports import default
from understanding.concepts import BE, HAVE

LIFE, THING, ABILITY = "life", "thing", "ability"
# What is marked so is not told as happening then and there.
NOT_THEN = ("PERF", "NONFINITE", "ATTRIBUTIVE", "HABITUAL", "INFERRED")


def _is_done(fact: Fact) -> bool:
    """Whether the narration has it happen, there and then."""
    event = fact.event
    timeless = any(map(event.mark, NOT_THEN)) or event.link("frequency")
    return event.kind == "verb" and not (fact.mode or fact.spoken or timeless)


def _words(event: Event) -> set[str]:
    """Its verb, alone and with its particle."""
    ways = (link.word for link in event.links if link.role == "direction")
    return {event.word, *(f"{event.word} {way}" for way in ways)}


# ---- Lives


def lives(facts: Facts) -> Iterator[Attribute]:
    dead: dict[Entity, int] = {}
    for fact in facts.told:
        if who := _dead(facts, fact):
            dead[who] = fact.sentence
            yield Attribute(who, LIFE, fact, values=ENDED, grants=facts.doubts(fact.sentence, who))
        elif (who := facts.subject(fact)) and who in dead and _acts(facts, fact, who, dead[who]):
            yield Attribute(who, LIFE, fact, values=ACTIVE, grants=facts.doubts(fact.sentence, who))
    for cue, reach in (("haunting", NEARBY), ("reviving", 0)):
        for number in facts.cues("deaths", cue):
            recalled = any(
                facts.cues("deaths", name, first=number - NEARBY, last=number)
                for name in ("recalling", "likenesses")
            )
            near = facts.near(number, reach) & dead.keys() if not recalled else set()
            yield from changes(facts, number, LIFE, near)


def _dead(facts: Facts, fact: Fact) -> Entity | None:
    """Who dies, if it is someone in particular. "The king" may be another king next time."""
    event = fact.event
    listed = ("states",) if event.kind == "adjective" else ("verbs", "killing")
    who = facts.filler(fact, "patient", "theme", "agent")
    if not any(_words(event) & facts.listed("deaths", name) for name in listed):
        occasion = facts.filler(fact, "theme") if event.link("owner") else None
        if not (occasion and facts.listed("deaths", "nouns").intersection(occasion.nouns)):
            return None
        who = facts.filler(fact, "owner")
    elif event.word in facts.listed("deaths", "killing") and who is facts.filler(fact, "agent"):
        return None
    if who is None or not (who.name or who.ties) or who.number == "pl" or who.narrates:
        return None
    past = event.kind != "verb" or event.mark("TENSE") != "pres" or event.mark("PERF")
    supposed = (fact.spoken and not past) or event.mark("NONFINITE") or event.mark("PROG")
    qualified = any(link.role == "degree" for link in event.links) or (
        event.kind == "adjective" and any(k.role in ("manner", "with") for k in event.links)
    )
    return None if supposed or qualified or "animate" not in who.features else who


def _acts(facts: Facts, fact: Fact, who: Entity, died: int) -> bool:
    """Whether they do what only the living do, and it is no memory. A pronoun that goes on from
    the death tells how it came, and one that does not is likelier to be of someone else."""
    event, number = fact.event, fact.sentence
    since = range(max(died + 1, number - NEARBY), number + 1)
    if all(m.form == "pronoun" or m.spoken for n in since for m in facts.mentions(n, who)):
        return False
    idle = (
        event.word == BE or event.word in facts.listed("deaths", "lasting") or event.mark("PASSIVE")
    )
    shown = facts.cues("deaths", "likenesses", first=number - NEARBY, last=number)
    recalled = facts.cues("deaths", "recalling", first=number - NEARBY, last=number) or any(
        facts.mentions(n, who) for n in shown
    )
    return _is_done(fact) and not (idle or recalled or event.link("patient") is event.links[0])


# ---- Things


def belongings(facts: Facts, things: Things) -> Iterator[Attribute]:
    gone: dict[Entity, Attribute] = {}
    for fact in facts.told:
        number, (thing, how) = fact.sentence, _parted(facts, fact)
        if thing and thing.number != "pl" and things.is_solid(thing) and _is_kept(thing):
            first, same = things(thing, number)
            grants = (*facts.doubts(number, thing), *same)
            taker = facts.filler(fact, "recipient", "place.goal") if how == "parted" else None
            gone[first] = Attribute(
                first, THING, fact, how, values=ENDED, other=taker, grants=grants
            )
            yield gone[first]
            continue
        for link in fact.event.links if gone else ():
            thing = facts.cast.get(link.filler)
            if thing is None:
                continue
            first, same = things(thing, number)
            yield from (
                Attribute(one, THING, fact) for one in _regained(facts, things, fact, thing, gone)
            )
            end = gone.get(first)
            if end and end.sentence < number and _uses(facts, fact, link.role, thing, end):
                grants = (*facts.doubts(number, thing), *same)
                yield Attribute(first, THING, fact, values=ACTIVE, grants=grants)


def _is_kept(thing: Entity) -> bool:
    """Whether it is one particular thing, of a kind that lasts."""
    return not thing.features & {"food", "money", "feeling"}


def _parted(facts: Facts, fact: Fact) -> tuple[Entity | None, str]:
    """What an event puts an end to, and how: it is `destroyed`, `lost` or `parted` with."""
    event, words = fact.event, _words(fact.event)
    if event.kind != "verb" or event.mark("NONFINITE") or event.mark("PROG"):
        return None, ""
    thing = facts.filler(fact, "patient", "theme", "agent")
    goals = [
        facts.cast.get(k.filler) for k in event.links if k.role.startswith(("place", "recipient"))
    ]
    nouns = {noun for goal in goals if goal for noun in goal.nouns}
    for how in ("destroyed", "lost", "parted"):
        if words & facts.listed("losses", how):
            return thing, how
    if words & facts.listed("losses", "wrecking") and nouns & facts.listed("losses", "pieces"):
        return thing, "destroyed"
    moved = event.mark("CLASS") in facts.listed("losses", "moving_classes")
    inward = any(
        k.role in ("place.goal", "place.in", "place.over", "place.down") for k in event.links
    )
    if (moved or words & facts.listed("losses", "falling")) and inward:
        swallowed = (
            nouns & facts.listed("losses", "depths") and thing and "vehicle" not in thing.features
        )
        return (thing, "lost") if swallowed else (None, "")
    if words & facts.listed("losses", "leaving") and nouns & facts.listed("losses", "conveyances"):
        return thing, "lost"
    receiver = facts.filler(fact, "recipient", "place.goal")
    handed = words & facts.listed("losses", "handing") and receiver is not None
    owned = thing is not None and facts.cast.get(thing.owner) is facts.subject(fact)
    if handed and owned and nouns.isdisjoint(facts.listed("losses", "keepers")):
        return thing, "parted"
    return None, ""


def _uses(facts: Facts, fact: Fact, role: str, thing: Entity, end: Attribute) -> bool:
    """Whether it is at hand, and not with whoever took it."""
    event, user = fact.event, facts.subject(fact)
    distant = event.word in facts.listed("losses", "distant") | facts.listed("losses", "regaining")
    distant = distant or event.mark("CLASS") in facts.listed("losses", "distant_classes")
    if not _is_done(fact) or distant or not role.startswith(tuple(facts.listed("losses", "roles"))):
        return False
    if event.word == BE and not event.link("place"):
        return False
    theirs = end.other is not None and end.other in (user, facts.owner(fact.sentence, thing))
    pronoun = all(m.form == "pronoun" for m in facts.mentions(fact.sentence, thing))
    ending = user is thing and fact.time is end.time and fact.sentence - end.sentence <= NEARBY
    said = {word for _, word in facts.described(fact.sentence, thing)}
    return not (theirs or pronoun or ending or said & facts.listed("things", "fresh"))


def _regained(
    facts: Facts, things: Things, fact: Fact, thing: Entity, gone: dict[Entity, Attribute]
) -> Iterator[Entity]:
    """What comes back, or is mended, or has another like it in its place."""
    event, kinds = fact.event, facts.world.knowledge.concepts
    words = {*event.word.split(), *(link.word for link in event.links)}
    receiver = facts.filler(fact, "recipient", "place.goal")
    for lost, end in gone.items():
        kind = things.kind(lost)
        alike = things.kind(thing) == kind or any(
            kinds.entails("noun", noun, kind) is not None for noun in thing.nouns[:1]
        )
        handed = (
            receiver is not None
            and receiver is facts.subject(end.fact)
            and "animate" in receiver.features
        )
        found = _words(event) & facts.listed("losses", "regaining")
        if alike and (handed or found or not words.isdisjoint(facts.listed("losses", "back"))):
            yield lost


# ---- Abilities


def abilities(facts: Facts) -> Iterator[Attribute]:
    lacked: dict[tuple[Entity, str], None] = {}
    skills = facts.language.table("attributes")["skills"]
    for fact in facts.every:
        who, skill = facts.subject(fact), _skill(facts, fact)
        if who is None or not skill or not who.features & {"animate", "participant"}:
            continue
        grants = facts.doubts(fact.sentence, who)
        shown = skills[skill].get("shown", skill) if skill in skills else skill
        if _is_unable(facts, fact):
            lacked[who, skill] = None
            grants += (default("inability-general", fact.sentence, doubt=2),)
            yield Attribute(who, ABILITY, fact, shown, skill, ENDED, grants=grants)
        elif (who, skill) in lacked and _is_done(fact):
            yield Attribute(who, ABILITY, fact, shown, skill, ACTIVE, grants=grants)
    for number in facts.cues("abilities", "learning"):
        near, learning = facts.near(number), facts.listed("abilities", "learning")
        denials = (record for record in facts.records(number, number) if record.is_denied)
        if any(r.event.word in learning or r.event.word == HAVE for r in denials):
            continue
        words = {word for n in (number, number + 1) for word in facts.words(n)}
        for who, skill in lacked:
            own = facts.listed("skills", skill, "verbs") | facts.listed("abilities", "lessons")
            if who in near and words & {skill, *own}:
                yield from changes(facts, number, ABILITY, {who}, skill)


def _skill(facts: Facts, fact: Fact) -> str:
    """The skill that an event shows, or would. A language is shown by speaking in it."""
    event, skills = fact.event, facts.language.table("attributes")["skills"]
    inner = _inner(facts, fact)
    things = [e for k in (inner or event).links if (e := facts.cast.get(k.filler))]
    nouns = {word.lower() for thing in things for word in (thing.name, *thing.nouns[:1])}
    nouns |= {link.word for link in event.links}
    word = (inner or event).word
    tongues = nouns & facts.listed("abilities", "languages")
    if tongues and word in facts.listed("abilities", "speaking"):
        return min(tongues)
    for skill in skills:
        objects = facts.listed("skills", skill, "objects")
        by_verb = word in facts.listed("skills", skill, "verbs")
        by_verb = by_verb and (not objects or bool(objects & nouns))
        if by_verb or (
            fact.mode
            and facts.listed("skills", skill, "least") & nouns
            and word in facts.listed("abilities", "managing")
        ):
            return str(skill)
    return ""


def _inner(facts: Facts, fact: Fact) -> Event | None:
    """What someone "never learned" or "did not know how" to do."""
    content = fact.event.filler("content")
    if fact.mode != "not" or fact.event.word not in facts.listed("abilities", "knowing"):
        return None
    told = facts.records(fact.sentence, fact.sentence)
    return next((record.event for record in told if content and record.frame == content), None)


def _is_unable(facts: Facts, fact: Fact) -> bool:
    """ "Cannot swim", "never learned to read", "had no French". Not "could not read his face"."""
    event = _inner(facts, fact) or fact.event
    skill = _skill(facts, fact)
    tongue = skill in facts.listed("abilities", "languages")
    if not (fact.mode == "not can" or event is not fact.event or (tongue and fact.mode == "not")):
        return False
    least = facts.listed("skills", skill, "least") | facts.listed("skills", skill, "objects")
    least |= facts.listed("abilities", "least") | {skill}
    for link in event.links[1:]:
        thing = facts.cast.get(link.filler)
        words = {thing.name.lower(), *thing.nouns} if thing else set()
        particular = any(d.definite for d in thing.descriptions[:1]) if thing else False
        listed = words & facts.listed("skills", skill, "objects") or (
            thing and thing.modifiers & facts.listed("abilities", "minimisers")
        )
        if thing and not listed and (particular or not words & least):
            return False
    return True
