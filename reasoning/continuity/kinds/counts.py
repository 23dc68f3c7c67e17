"""How many there are of what does not come and go: children, animals, the parts of a thing."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from discourse import drs
from discourse.drs.entities import Entity
from reasoning.continuity.amounts import Range, Years, allowed
from reasoning.continuity.clashes import Claim, Clash, pairs, within
from reasoning.continuity.facts import Fact, Facts
from reasoning.continuity.kinds.kinship import Tie
from reasoning.logic.aktionsart import possesses
from reasoning.logic.formulas import All, Arith, Measure
from reasoning.logic.premises import Premise
from reasoning.logic.supports import axiom, default
from reasoning.theories.kinship import is_kin, tie_of
from understanding.concepts import BE, HAVE

KIND = "count"


@dataclass(frozen=True, slots=True)
class _Count:
    fact: Fact
    owner: Entity
    noun: str
    allowed: Range
    shown: str

    @property
    def measure(self) -> Measure:
        return Measure(self.noun, f"{self.owner.ref} {self.fact.sentence} {self.shown}")

    @property
    def claim(self) -> Claim:
        return Claim(self.fact, within(self.measure, *self.allowed))


def clashes(facts: Facts, years: Years, ties: list[Tie]) -> Iterator[Clash]:
    lacks = list(_lacks(facts))
    counts = sorted((*_counts(facts), *lacks), key=lambda count: count.fact.sentence)
    for old, new in pairs((((c.owner, c.noun), c) for c in counts), lambda count: count.allowed):
        if not _changed(facts, years, old.fact, new):
            same = Arith("(= {} {})", (old.measure, new.measure))
            reason = axiom("count", facts.shown(new.owner), old.shown, new.shown)
            matter = (new.owner.ref, new.noun, frozenset((old.allowed, new.allowed)))
            rule = Premise(same, (default("count-lasts"),))
            yield Clash(KIND, matter, old.claim, new.claim, (rule,), reason)
    for lack in lacks:
        yield from _against_ties(facts, years, lack, ties)


def _counts(facts: Facts) -> Iterator[_Count]:
    language = facts.language
    for fact in (fact for fact in facts.told if not fact.aside):
        whose, what = _holding(facts, fact)
        owner, things = facts.filler(fact, whose), facts.filler(fact, what)
        amount = facts.amount(fact.sentence, fact.event.filler(what))
        if not (owner and things and things.nouns and amount):
            continue
        noun, told = things.nouns[0], int(amount.value or 0)
        lasting = things.features & language.words("continuity", "counts", "lasting")
        # "His one son" and "his two older sons" may be some among others.
        whole = not things.modifiers and (told > 1 or not fact.event.mark("ATTRIBUTIVE"))
        if whole and (is_kin(language, noun) or lasting or "animate" not in owner.features):
            said = (
                m.core for m in facts.world.updates[fact.sentence].mentions if m.ref == amount.ref
            )
            shown = f"{told} {facts.world.texts.quote(next(said, amount.origin)).split()[-1]}"
            yield _Count(fact, owner, noun, allowed(language, told, amount.bound), shown)


def _holding(facts: Facts, fact: Fact) -> tuple[str, str]:
    """The roles of the one who has, and of what is had. "The mother of six" has the six."""
    event = fact.event
    if event.word == BE and event.link("place.in"):
        things = facts.filler(fact, "theme")
        fixed = things is not None and "animate" not in things.features
        return ("place.in", "theme") if fixed else ("", "")
    has = event.word == HAVE or possesses(facts.language, event.mark("CLASS"))
    if not has or event.link("place"):
        return "", ""
    kin = facts.filler(fact, "owner")
    counted = kin and kin.number == "pl" and any(is_kin(facts.language, n) for n in kin.nouns[:1])
    return ("theme", "owner") if counted else ("owner", "theme")


def _lacks(facts: Facts) -> Iterator[_Count]:
    """The kin that someone is told to have none of."""
    language = facts.language
    data = language.table("continuity")["kinship"]
    for fact in (fact for fact in facts.denied if fact.event.word == HAVE):
        owner, kin = facts.filler(fact, "owner"), facts.filler(fact, "theme")
        bare = len(fact.event.links) == 2 and not fact.event.mark("ATTRIBUTIVE")
        noun = kin.nouns[0] if kin and kin.nouns and not (kin.modifiers or kin.counted) else ""
        if owner and bare and is_kin(language, noun):
            yield _Count(fact, owner, noun, (0, 0), data.get("none", "0 {0}").format(noun))
    only = data["only_child"]
    for fact in (fact for fact in facts.told if fact.event.word == BE):
        said, who = fact.event.link("attribute"), facts.filler(fact, "theme")
        if who and said and said.word == only["noun"] and _is_unique(facts, fact, who):
            yield _Count(fact, who, only["lacks"], (0, 0), only["shown"])


def _is_unique(facts: Facts, fact: Fact, who: Entity) -> bool:
    """ "Only" is a rule that any other such is the same one."""
    rules = (c for c in facts.conditions(fact.sentence) if isinstance(c, drs.Implies))
    inside = (c for rule in rules for c in drs.walk(rule.scope.conditions))
    return any(isinstance(c, drs.Equal) and facts.cast.get(c.other) is who for c in inside)


def _changed(facts: Facts, years: Years, other: Fact, count: _Count) -> bool:
    """Whether years pass between two facts, or some such thing is gained or lost."""
    language = facts.language
    start, end = sorted((other.sentence, count.fact.sentence))
    if start == end or years.told(start, end) != 0 or facts.in_flashback(end, start):
        return True
    if any(f.event.mark("PERF") or f.event.link("time") for f in (other, count.fact)):
        return True
    classes = language.words("continuity", "counts", "changing_classes")
    verbs = language.words("continuity", "counts", "changing")
    for record in facts.records(start + 1, end):
        event = record.event
        if event.mark("CLASS") in classes or event.word in verbs:
            things = filter(None, (facts.cast.get(link.filler) for link in event.links))
            alike = any(count.noun in thing.nouns and not thing.name for thing in things)
            if alike and facts.is_near(count.owner, record.sentence):
                return True
    births = facts.cues(start + 1, end, "cues", "births") if is_kin(language, count.noun) else []
    return any(facts.is_near(count.owner, cue, 1) for cue in births)


def _against_ties(facts: Facts, years: Years, lack: _Count, ties: list[Tie]) -> Iterator[Clash]:
    """One who has no brothers is given one."""
    name, gender = tie_of(facts.language, lack.noun)
    for told in ties:
        for tie in (told, told.turned(facts.language)):
            fits = (tie.name, tie.person) == (name, lack.owner) and gender in ("either", tie.gender)
            if fits and not _changed(facts, years, tie.fact, lack):
                then = Measure(lack.noun, lack.owner.ref)
                same = Premise(Arith("(= {} {})", (lack.measure, then)), (default("count-lasts"),))
                one = Claim(tie.fact, All((tie.literal, Arith("(>= {} 1)", (then,)))))
                key = "no-such-kin" if told.relative.name else "no-such-relative"
                reason = axiom(key, facts.shown(lack.owner), lack.shown, *told.terms(facts))
                yield Clash("kinship", (lack.owner.ref, name), lack.claim, one, (same,), reason)
