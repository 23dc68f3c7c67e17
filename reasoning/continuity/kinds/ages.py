"""Ages and dates: what grows only with the years, and what happened once, on one date."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from reasoning.continuity.amounts import Years, allowed, said
from reasoning.continuity.clashes import Claim, Clash, pairs, within
from reasoning.continuity.passages import Passage, Passages
from reasoning.logic.formulas import All, Arith, Formula, Measure
from reasoning.logic.supports import Premise, axiom, default
from understanding.lexicon.numerals import calendar

THEN, NOW = Measure("years", "then"), Measure("years", "now")


def clashes(passages: Passages, years: Years) -> Iterator[Clash]:
    yield from _grown(passages, years, passages.told("ages"), "age")
    yield from _grown(passages, years, passages.told("durations"), "duration")
    yield from _seniority(passages)
    dates = passages.told("dates")
    yield from _two_dates(passages, dates)
    yield from _lifetimes(passages, dates)


def _event(passages: Passages, passage: Passage) -> str:
    return passages.language.classes("continuity", "events").get(passage["event"], passage["event"])


def _grown(passages: Passages, years: Years, told: list[Passage], name: str) -> Iterator[Clash]:
    """An age, or the years since something happened, never falls and grows only as time passes."""
    filed = (((passages.who(p).key, _event(passages, p)), p) for p in told)
    for old, new in pairs(filed, said):
        if passages.in_flashback(new.sentence, old.sentence):
            continue
        most = years.most(old.sentence, new.sentence, passages.who(new))
        rules = [Premise(Arith("(<= {} {})", (THEN, NOW)), (default("told-in-order"),))]
        if most is not None and not passages.in_flashback(old.sentence, 0):
            bounded = Arith(f"(<= (- {{}} {{}}) {most})", (NOW, THEN))
            rules.append(Premise(bounded, (default("no-years-untold"),)))
        first = Claim(old, within(THEN, *allowed(passages, old)))
        second = Claim(new, within(NOW, *allowed(passages, new)))
        who = passages.who(new)
        reason = axiom(name, who.shown, said(old), said(new), new["event"])
        # A slip that stands between two right ages is one slip, and not two.
        matter = (name, who.key, _event(passages, new), frozenset((old.number(), new.number())))
        yield Clash("age", matter, first, second, tuple(rules), reason)


def _seniority(passages: Passages) -> Iterator[Clash]:
    """Of two people, the same one is always the elder, and by as many years."""

    def gap(passage: Passage) -> tuple[int, int]:
        """How the first of the two by key stands to the other: the sign, and the years if told."""
        elder = passage["order"] in passages.language.words("continuity", "lists", "older")
        in_order = passages.who(passage).key < passages.who(passage, "other").key
        return 1 if elder == in_order else -1, passage.number() if passage["n"] else 0

    def claim(passage: Passage, measure: Measure) -> Claim:
        sign, years = gap(passage)
        signed = "{}" if sign > 0 else "(- {})"
        formula = Arith(f"(= {signed} {years})" if years else f"(> {signed} 0)", (measure,))
        return Claim(passage, formula)

    told = (
        (frozenset((passages.who(p).key, passages.who(p, "other").key)), p)
        for p in passages.told("seniority")
    )
    for old, new in pairs(told, gap):
        same = Premise(Arith("(= {} {})", (THEN, NOW)), (axiom("gap-lasts"),))
        reason = axiom("seniority", new.shown("who"), new.shown("other"))
        matter = (frozenset((new.shown("who"), new.shown("other"))), "seniority")
        yield Clash("age", matter, claim(old, THEN), claim(new, NOW), (same,), reason)


def _fields(passages: Passages, passage: Passage) -> dict[str, int]:
    """The year, month and day of a date, as far as it gives them."""
    months = calendar(passages.language, "months")
    found = {}
    for word in passage["date"].split():
        if word in months:
            found["month"] = months.index(word) + 1
        elif digits := "".join(filter(str.isdecimal, word)):
            found["year" if len(digits) > 2 else "day"] = int(digits)
    return found


def _dated(passages: Passages, passage: Passage, event: str) -> Formula:
    fields = _fields(passages, passage).items()
    return All(tuple(within(Measure(field, event), value, value) for field, value in fields))


def _two_dates(passages: Passages, dates: list[Passage]) -> Iterator[Clash]:
    told = (((passages.who(p).key, _event(passages, p)), p) for p in dates)
    for old, new in pairs(told, lambda passage: passage["date"]):
        # One may marry twice, but is not taken to marry the same person twice.
        if _event(passages, new) == "marriage" and not _same_couple(old, new):
            continue
        same = All(
            tuple(
                Arith("(= {} {})", (Measure(field, "first"), Measure(field, "second")))
                for field in _fields(passages, new)
            )
        )
        who, event = passages.who(new), _event(passages, new)
        first, second = (
            Claim(old, _dated(passages, old, "first")),
            Claim(new, _dated(passages, new, "second")),
        )
        reason = axiom(f"date-of-{event}", who.shown, _shown(passages, old), _shown(passages, new))
        rule = Premise(same, (axiom("happens-once"),))
        matter = (who.key, event, frozenset((old["date"], new["date"])))
        yield Clash("date", matter, first, second, (rule,), reason)


def _same_couple(one: Passage, other: Passage) -> bool:
    ours, theirs = ({who.key for who in p.statement.named if who.gender} for p in (one, other))
    return len(ours & theirs) > 1


def _shown(passages: Passages, passage: Passage) -> str:
    fields = _fields(passages, passage)
    month = calendar(passages.language, "months")[fields.get("month", 1) - 1].title()
    parts = (fields.get("day"), month if "month" in fields else None, fields.get("year"))
    return " ".join(str(part) for part in parts if part)


def _lifetimes(passages: Passages, dates: list[Passage]) -> Iterator[Clash]:
    """A year of birth, against an age in a given year or a year of death."""
    yearly = [p for p in dates if "year" in _fields(passages, p)]
    births = [p for p in yearly if _event(passages, p) == "birth"]
    deaths = [p for p in yearly if _event(passages, p) == "death"]
    born, year, age = Measure("year", "birth"), Measure("year", "later"), Measure("years", "age")
    counted = Arith("(and (<= 0 {2} (- {1} {0})) (<= (- {1} {0} 1) {2}))", (born, year, age))
    rule = Premise(counted, (axiom("age-from-birth"),))
    for birth, later in product(births, [*passages.told("dated_ages"), *deaths]):
        who = passages.who(birth)
        if who.key != passages.who(later).key:
            continue
        formula = _dated(passages, later, "later")
        terms = (who.shown, _shown(passages, birth), _shown(passages, later))
        if later["n"]:
            formula = All((formula, within(age, *allowed(passages, later))))
        reason = (
            axiom("age-in-year", *terms, said(later))
            if later["n"]
            else axiom("dies-unborn", *terms)
        )
        first = Claim(birth, _dated(passages, birth, "birth"))
        yield Clash("date", reason, first, Claim(later, formula), (rule,), reason)
