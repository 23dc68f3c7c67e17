"""Ages and dates: what grows only with the years, and what happened once, on one date."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product

from discourse.drs import Relation
from discourse.drs.entities import Entity
from reasoning.continuity.amounts import Range, Years, allowed
from reasoning.continuity.clashes import Claim, Clash, pairs, within
from reasoning.continuity.facts import OWNING, Fact, Facts
from reasoning.logic.formulas import All, Arith, Formula, Measure
from reasoning.logic.premises import Premise
from reasoning.logic.supports import axiom, default
from understanding.lexicon.numerals import calendar, number

THEN, NOW = Measure("years", "then"), Measure("years", "now")
CALENDAR = ("day", "month", "year")


@dataclass(frozen=True, slots=True)
class _Age:
    fact: Fact
    who: Entity
    told: int
    allowed: Range


@dataclass(frozen=True, slots=True)
class _Dated:
    fact: Fact
    who: Entity
    event: str
    fields: Mapping[str, int]


def clashes(facts: Facts, years: Years) -> Iterator[Clash]:
    ages, dates = list(_ages(facts)), list(_dates(facts))
    yield from _grown(facts, years, [age for age in ages if not _is_of_another_time(facts, age)])
    yield from _seniority(facts)
    yield from _two_dates(facts, dates)
    yield from _lifetimes(facts, dates, ages)


def _ages(facts: Facts) -> Iterator[_Age]:
    for fact in (fact for fact in facts.told if fact.event.kind in ("adjective", "verb")):
        who = facts.filler(fact, "theme")
        if who and (told := _years(facts, fact, who)):
            yield _Age(fact, who, told[0], allowed(facts.language, *told))


def _years(facts: Facts, fact: Fact, who: Entity) -> tuple[int, str] | None:
    """The number and its bound in "ten years old", "a ten-year-old" and "a boy of ten"."""
    language, event = facts.language, fact.event
    data, year = language.table("continuity")["ages"], language.words("continuity", "time", "year")
    word = said.word if (said := event.link("attribute")) else event.word
    if data["suffix"] and word.endswith(data["suffix"]):
        counted = number(language, [word.removesuffix(data["suffix"])])
        return (int(counted[0]), "") if counted else None
    ref = event.filler("measure" if word == data["adjective"] else "owner")
    amount = facts.amount(fact.sentence, ref)
    nouns = {sort.noun for sort in facts.sorts(fact.sentence) if sort.ref == ref}
    bare = word in OWNING and not nouns and bool(who.name) and "place" not in who.features
    aged = bare or (word == data["adjective"] and nouns <= year)
    return (int(amount.value or 0), amount.bound) if amount and aged else None


def _is_of_another_time(facts: Facts, age: _Age) -> bool:
    """ "When she was six", or a speaker's "I was six"."""
    fact, event = age.fact, age.fact.event
    recalled = fact.spoken and event.mark("TENSE") == "past"
    timed = any(
        isinstance(c, Relation) and c.ref == event.ref for c in facts.conditions(fact.sentence)
    )
    return bool(fact.aside or recalled or timed or event.mark("PERF") or "year" in facts.date(fact))


def _grown(facts: Facts, years: Years, ages: list[_Age]) -> Iterator[Clash]:
    """An age never falls, and grows only as time passes."""
    for old, new in pairs(((age.who, age) for age in ages), lambda age: age.allowed):
        start, end = old.fact.sentence, new.fact.sentence
        if start == end or facts.in_flashback(end, start):
            continue
        most = years.most(start, end, new.who)
        rules = [Premise(Arith("(<= {} {})", (THEN, NOW)), (default("told-in-order"),))]
        if most is not None and not facts.in_flashback(start, 0):
            bounded = Arith(f"(<= (- {{}} {{}}) {most})", (NOW, THEN))
            rules.append(Premise(bounded, (default("no-years-untold"),)))
        first = Claim(old.fact, within(THEN, *old.allowed))
        second = Claim(new.fact, within(NOW, *new.allowed))
        reason = axiom("age", facts.shown(new.who), old.told, new.told)
        # A slip that stands between two right ages is one slip, and not two.
        matter = (new.who.ref, frozenset((old.told, new.told)))
        yield Clash("age", matter, first, second, tuple(rules), reason)


def _seniority(facts: Facts) -> Iterator[Clash]:
    """Of two people, the same one is always the elder."""
    data = facts.language.table("continuity")["ages"]
    order = {data.get("adjective"): 1, data.get("junior"): -1}
    told = (
        (frozenset((one, other)), (fact, (one, other)[:: order[fact.event.word]]))
        for fact in facts.told
        if fact.event.kind == "more" and fact.event.word in order
        if (one := facts.filler(fact, "theme")) and (other := facts.filler(fact, "than"))
    )
    for old, new in pairs(told, lambda claim: claim[1]):
        first, second = (
            Claim(fact, Arith("(> {} {})", tuple(Measure("years", one.ref) for one in people)))
            for fact, people in (old, new)
        )
        reason = axiom("seniority", *map(facts.shown, new[1]))
        yield Clash("age", frozenset(new[1]), first, second, (), reason)


def _dates(facts: Facts) -> Iterator[_Dated]:
    events = facts.language.classes("continuity", "events")
    for fact in (fact for fact in facts.told if fact.event.word in events):
        fields = {key: n for key, n in facts.date(fact).items() if key in CALENDAR}
        who = facts.filler(fact, "theme", "patient", "agent")
        if who and fields and who.number != "pl":
            yield _Dated(fact, who, events[fact.event.word], fields)


def _formula(fields: Mapping[str, int], event: str) -> Formula:
    return All(tuple(within(Measure(key, event), n, n) for key, n in fields.items()))


def _shown(facts: Facts, fields: Mapping[str, int]) -> str:
    months = calendar(facts.language, "months")
    given = (key for key in CALENDAR if key in fields)
    return " ".join(
        months[fields[k] - 1].title() if k == "month" else str(fields[k]) for k in given
    )


def _two_dates(facts: Facts, dates: list[_Dated]) -> Iterator[Clash]:
    told = (((dated.who, dated.event), dated) for dated in dates)
    for old, new in pairs(told, lambda dated: _shown(facts, dated.fields)):
        same = (Arith("(= {} {})", (Measure(k, "first"), Measure(k, "second"))) for k in new.fields)
        first = Claim(old.fact, _formula(old.fields, "first"))
        second = Claim(new.fact, _formula(new.fields, "second"))
        shown = _shown(facts, old.fields), _shown(facts, new.fields)
        reason = axiom(f"date-of-{new.event}", facts.shown(new.who), *shown)
        rule = Premise(All(tuple(same)), (axiom("happens-once"),))
        matter = (new.who.ref, new.event, frozenset(shown))
        yield Clash("date", matter, first, second, (rule,), reason)


def _lifetimes(facts: Facts, dates: list[_Dated], ages: list[_Age]) -> Iterator[Clash]:
    """A year of birth, against an age in a given year."""
    births = [dated for dated in dates if dated.event == "birth" and "year" in dated.fields]
    born, year, years = Measure("year", "birth"), Measure("year", "later"), Measure("years", "age")
    counted = Arith("(and (<= 0 {2} (- {1} {0})) (<= (- {1} {0} 1) {2}))", (born, year, years))
    rule = Premise(counted, (axiom("age-from-birth"),))
    for birth, age in product(births, ages):
        if birth.who is age.who and (when := facts.date(age.fact).get("year")):
            first = Claim(birth.fact, _formula(birth.fields, "birth"))
            second = Claim(age.fact, All((within(year, when, when), within(years, *age.allowed))))
            terms = (facts.shown(age.who), _shown(facts, birth.fields), when, age.told)
            reason = axiom("age-in-year", *terms)
            yield Clash("date", reason, first, second, (rule,), reason)
