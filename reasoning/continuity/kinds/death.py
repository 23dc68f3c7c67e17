"""Acting after death."""

from __future__ import annotations

from collections.abc import Iterator

from discourse.drs.entities import Entity
from reasoning.continuity.clashes import Claim, Clash, atom, never_both
from reasoning.continuity.facts import NEARBY, Fact, Facts
from reasoning.logic.formulas import implies
from reasoning.logic.premises import Premise
from reasoning.logic.supports import axiom, default

KIND = "death"
# What is marked so is not told as happening then and there.
NOT_THEN = ("PERF", "PASSIVE", "NONFINITE", "ATTRIBUTIVE", "HABITUAL", "INFERRED")


def clashes(facts: Facts) -> Iterator[Clash]:
    deaths: dict[Entity, Fact] = {}
    for fact in facts.told:
        if who := _dead(facts, fact):
            deaths.setdefault(who, fact)
        who = facts.filler(fact, "agent")
        death = deaths.get(who) if who else None
        if who and death and _acts(facts, fact, who) and not _excused(facts, death, fact, who):
            died, dead, acts = (atom(name, who.ref) for name in ("died", "dead", "acts"))
            rules = (
                Premise(implies(died, dead), (default("told-in-order"),)),
                Premise(never_both(dead, acts), (default("dead-do-not-act"),)),
            )
            reason = axiom("acts-after-death", facts.shown(who))
            yield Clash(KIND, who.ref, Claim(death, died), Claim(fact, acts), rules, reason)


def _dead(facts: Facts, fact: Fact) -> Entity | None:
    """Who dies, if it is someone with a name. "The king" may be another king next time."""
    event, words = fact.event, facts.language.words
    listed = ("states",) if event.kind == "adjective" else ("verbs", "killing")
    link = event.link("patient") or event.link("theme")
    if not (link and any(event.word in words("continuity", "deaths", name) for name in listed)):
        return None
    who = facts.sure(fact.sentence, link.filler)
    if who is None or not who.name or facts.cast.get(event.filler("agent")) is who:
        return None
    mentions = facts.world.updates[fact.sentence].mentions
    pronoun = any(m.form == "pronoun" and m.origin == link.origin for m in mentions)
    within = link.origin if event.kind == "verb" else None if event.mark("RESULT") else event.origin
    plain = facts.is_named(fact.sentence, who, within) or (pronoun and not fact.spoken)
    past = event.kind != "verb" or event.mark("TENSE") == "past"
    supposed = fact.spoken and (fact.aside or not past)
    qualified = any(link.role in ("degree", "manner", "with") for link in event.links)
    return who if plain and not (supposed or qualified) else None


def _acts(facts: Facts, act: Fact, who: Entity) -> bool:
    """Whether the narration names them as doing, there and then, what only the living do."""
    event, lasting = act.event, facts.language.words("continuity", "deaths", "lasting")
    named = facts.is_named(act.sentence, who)
    timeless = any(map(event.mark, NOT_THEN)) or event.link("frequency") or act.aside
    return named and not (act.spoken or timeless or event.word in lasting)


def _excused(facts: Facts, death: Fact, act: Fact, who: Entity) -> bool:
    """By a flashback or a memory; or because the story makes a ghost of them or revives them."""
    start, end = death.sentence, act.sentence
    if start == end or facts.in_flashback(end, start):
        return True
    return bool(facts.cues(end - NEARBY, end, "cues", "recalling")) or any(
        min(abs(end - cue), cue - start) <= NEARBY or facts.is_near(who, cue, 0)
        for cue in facts.cues(start, end + NEARBY, "cues", "returning")
    )
