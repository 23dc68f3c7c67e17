"""Using a thing that was given away, sold, lost or destroyed, and never got back."""

from __future__ import annotations

from collections.abc import Iterator

from discourse.drs import Event, subject_of
from discourse.drs.entities import Entity
from reasoning.continuity.clashes import Claim, Clash, atom
from reasoning.continuity.facts import Fact, Facts
from reasoning.logic.formulas import Neg, implies
from reasoning.logic.premises import Premise
from reasoning.logic.supports import axiom, default

KIND = "possession"
NO_BELONGINGS = frozenset({"human", "body", "time", "food", "money", "place"})
ARTIFACT_FILE, COMMON_SENSES = 6, 4


def clashes(facts: Facts) -> Iterator[Clash]:
    uses: dict[tuple[Entity, str], list[tuple[Fact, Entity]]] = {}
    for fact, who, thing in _uses(facts):
        uses.setdefault((who, thing.nouns[0]), []).append((fact, thing))
    for loss, who, thing in _losses(facts):
        noun = thing.nouns[0]
        later = (
            fact
            for fact, used in uses.get((who, noun), ())
            if fact.sentence > loss.sentence and _is_same(facts, fact, who, used, thing)
        )
        use = next(later, None)
        if use is None or _regained(facts, loss, use, who, noun):
            continue
        then, now = (atom("has", who.ref, noun, str(f.sentence)) for f in (loss, use))
        using, name = atom("uses", who.ref, noun), facts.shown(who)
        rules = (
            Premise(implies(Neg(then), Neg(now)), (default("not-regained", name, noun),)),
            Premise(implies(using, now), (axiom("use-needs-having"),)),
        )
        reason = axiom("used-after-loss", name, noun)
        yield Clash(KIND, (who.ref, noun), Claim(loss, Neg(then)), Claim(use, using), rules, reason)


def _listed(facts: Facts, name: str) -> frozenset[str]:
    return facts.language.words("continuity", "losses", name)


def _losses(facts: Facts) -> Iterator[tuple[Fact, Entity, Entity]]:
    for fact in (fact for fact in facts.told if _parts_with(facts, fact.event)):
        who = facts.sure(fact.sentence, subject_of(fact.event))
        thing = facts.filler(fact, "theme", "patient")
        owned = thing and thing.nouns and thing.features.isdisjoint(NO_BELONGINGS)
        if who and thing and owned and thing.number == "sg" and _is_solid(facts, thing):
            yield fact, who, thing


def _is_solid(facts: Facts, thing: Entity) -> bool:
    """In its likeliest sense, or as something made: a whistle is first a sound."""
    wordnet = facts.language.wordnet
    senses = wordnet.senses(thing.nouns[0], "n")[:COMMON_SENSES]
    made = any(wordnet.synset(sense.synset).file == ARTIFACT_FILE for sense in senses)
    return (made or "concrete" in thing.features) and thing.nouns[0] not in _listed(
        facts, "figurative"
    )


def _parts_with(facts: Facts, event: Event) -> bool:
    """A coat that is given to the footman is still one's own."""
    receiver = facts.cast.get(event.filler("recipient") or event.filler("place.goal"))
    nouns = set(receiver.nouns) if receiver else set()
    if event.word in _listed(facts, "handing"):
        return receiver is not None and nouns.isdisjoint(_listed(facts, "keepers"))
    if event.word in _listed(facts, "discarding"):
        return not nouns.isdisjoint(_listed(facts, "waters"))
    return event.word in _listed(facts, "verbs")


def _uses(facts: Facts) -> Iterator[tuple[Fact, Entity, Entity]]:
    for fact in facts.told:
        event = fact.event
        distant = event.word in _listed(facts, "distant") | _listed(facts, "regaining")
        if distant or event.mark("CLASS") in _listed(facts, "distant_classes") or fact.spoken:
            continue
        who = facts.filler(fact, "agent")
        if who and event.kind == "verb" and not event.mark("PERF"):
            for role in ("theme", "patient", "with", "means"):
                if (thing := facts.filler(fact, role)) and thing.nouns:
                    yield fact, who, thing


def _is_same(facts: Facts, use: Fact, who: Entity, used: Entity, lost: Entity) -> bool:
    """ "Her knife" may be the silver knife, and "her bone knife" is not."""
    own = facts.owner(use.sentence, used)
    told = {
        r.event.word
        for r in facts.records(use.sentence, use.sentence)
        if _describes(facts, r.event, used)
    }
    alike = own is who and used.modifiers <= lost.modifiers
    return (used is lost and own in (who, None) and not told) or (alike and used is not lost)


def _describes(facts: Facts, event: Event, thing: Entity) -> bool:
    return event.kind == "adjective" and facts.cast.get(event.filler("theme")) is thing


def _regained(facts: Facts, loss: Fact, use: Fact, who: Entity, noun: str) -> bool:
    """Whether the thing, or another like it, is told to come back to its owner in between."""
    if facts.in_flashback(use.sentence, loss.sentence):
        return True
    kinds = facts.world.knowledge.concepts
    for record in facts.records(loss.sentence, use.sentence):
        event = record.event
        thing = facts.cast.get(event.filler("theme") or event.filler("patient"))
        if event in (loss.event, use.event) or thing is None or record.mode:
            continue
        if any(own == noun or kinds.entails("noun", own, noun) is not None for own in thing.nouns):
            words = {*event.word.split(), *(link.word for link in event.links)}
            back = not words.isdisjoint(_listed(facts, "back"))
            handed = facts.cast.get(event.filler("recipient") or event.filler("place.goal")) is who
            found = event.word in _listed(facts, "regaining")
            if back or handed or (found and facts.is_near(who, record.sentence)):
                return True
    return False
