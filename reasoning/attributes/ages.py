"""Ages, each as a distance from a birth. The same code reads a story and a question."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from discourse.drs import Event, Origin, Ref
from discourse.drs.entities import Entity
from reasoning.attributes.attribute import Attribute, Range, allowed
from reasoning.attributes.facts import NEARBY, OWNING, Fact, Facts
from reasoning.logic.formulas import Arith, Formula, Measure
from reasoning.logic.supports import default
from reasoning.temporal import dates
from reasoning.temporal.calendar import YEAR, Grain, apart, day
from reasoning.temporal.phrases import Phrases
from understanding.concepts import BE
from understanding.languages.language import Language
from understanding.lexicon.numerals import ordinal

AGE, GAP = "age", "age gap"
BIRTH = "birth"


def epoch(entity: Entity, sense: str = BIRTH) -> Measure:
    """The day on which something befell it."""
    return Measure(sense, entity.ref, whole=True)


@dataclass(frozen=True, slots=True)
class Age:
    """Someone is so many `years` old, to the day if it is `exact`. Or they are older `than` another
    by so many, or by a `factor`; if the `way` is -1, younger."""

    who: Entity
    origin: Origin
    years: Range | None = None
    exact: bool = False
    way: int = 0
    than: Entity | None = None
    factor: Fraction | None = None

    def formula(self, when: Measure, grain: Grain) -> Formula:
        born = epoch(self.who)
        if self.than is None:
            least, most = self.years or (0, None)
            last = None if most is None else most * YEAR + (YEAR - 1) * (not self.exact)
            return apart(born, when, (least * YEAR, last))
        other = epoch(self.than)
        if self.factor is not None and self.factor != 1:
            ours, theirs = (f"(div (- {{2}} {{{at}}}) {YEAR})" for at in range(2))
            top, bottom = self.factor.as_integer_ratio()
            return Arith(f"(= (* {bottom} {ours}) (* {top} {theirs}))", (born, other, when))
        ends = (born, other) if self.way >= 0 else (other, born)
        least, most = (0, 0) if self.factor else self.years or (0, None)
        slack = (YEAR - 1) * (grain == Grain.LOOSE)
        first = least * YEAR - slack if self.years or self.factor else 1
        return apart(*ends, (first, None if most is None else most * YEAR + slack))


def way_of(language: Language, event: Event) -> int:
    """1 for "old", -1 for "young", 0 for any other word."""
    if language.means(event.word, "age"):
        return 1
    return -1 if event.word in language.words("attributes", "ages", "young") else 0


def _years(reader: Phrases, ref: Ref) -> Range | None:
    """Those of "nine years", or of a bare number."""
    length, number, entity = reader.length(ref), reader.number(ref), reader.cast.get(ref)
    if length:
        return allowed(int(length.minutes // dates.YEAR), length.bound)
    bare = number and entity is not None and not entity.nouns
    return allowed(int(number[0]), number[1]) if number and bare else None


def told_age(language: Language, reader: Phrases, event: Event) -> Age | None:
    """What an event says of someone's age. A comparison may leave out its standard."""
    who, way = reader.cast.get(event.filler("theme")), way_of(language, event)
    if who is None or who.number == "pl":
        return None
    if not way:
        return _in_decade(language, reader, event, who) if event.word == BE else None
    measure = event.filler("measure") or event.filler("times")
    years, standard = _years(reader, measure), event.filler("than")
    if event.kind == "adjective":
        exact = bool(event.mark("TURNED"))
        return Age(who, event.origin, years, exact) if years and way > 0 else None
    if event.kind not in ("more", "less", "equal"):
        return None
    times = reader.number(measure) if not years else None
    way *= -1 if event.kind == "less" else 1
    if limit := _years(reader, standard):
        bound = "at-least" if event.kind == "equal" else "more-than" if way > 0 else "less-than"
        return Age(who, event.origin, allowed(limit[0], bound))
    factor = times[0] if times else Fraction(1) if event.kind == "equal" else None
    return Age(who, event.origin, years, way=way, than=reader.cast.get(standard), factor=factor)


def _in_decade(language: Language, reader: Phrases, event: Event, who: Entity) -> Age | None:
    """ "In her sixties", "in his early teens"."""
    data, link = language.table("attributes")["ages"], event.link("time.at") or event.link("place")
    span = reader.cast.get(link.filler) if link else None
    noun = next(iter(span.nouns), "") if span else ""
    decade = next(
        (years for words, years in data["decades"].items() if noun in words.split()), None
    )
    if not (link and span and decade and span.owner):
        return None
    parts = (data["parts"][word] for word in sorted(span.modifiers) if word in data["parts"])
    first, last = next(parts, (0, 9))
    tens = decade[0] // 10 * 10
    return Age(who, link.origin, (max(decade[0], tens + first), min(decade[1], tens + last)))


def _birthday(facts: Facts, fact: Fact) -> Age | None:
    """ "Her fortieth birthday"."""
    occasion, number = facts.filler(fact, "theme"), ordinal(facts.language, fact.event.word)
    if not (number and occasion and facts.listed("ages", "birthday").intersection(occasion.nouns)):
        return None
    who = facts.owner(fact.sentence, occasion)
    at = (f.event.filler("time.at") for f in facts.by_sentence[fact.sentence] if f.is_plain)
    said = any(f.event.word == BE for f in facts.by_sentence[fact.sentence] if f is not fact)
    today = said or occasion.ref in at
    return Age(who, fact.event.origin, (number, number), True) if who and today else None


def _twins(facts: Facts, fact: Fact) -> Age | None:
    who = facts.filler(fact, "theme") if fact.event.word in OWNING else None
    twin = who and facts.listed("ages", "twin").intersection([*who.nouns, *who.modifiers])
    other = facts.filler(fact, "owner") if twin else None
    alike = who and other and who.number != "pl" and other.number != "pl"
    return Age(who, fact.event.origin, than=other, factor=Fraction(1)) if who and alike else None


def _standard(facts: Facts, fact: Fact, who: Entity, aged: list[Attribute]) -> Entity | None:
    """Whom "two years younger" compares with: the one whose relative it is, or whose age was just
    told, or who was just spoken of."""
    recent = [a.holder for a in aged[-2:] if fact.sentence - a.sentence <= NEARBY]
    earlier = (m for n in range(3) for m in reversed(facts.mentions(fact.sentence - n)))
    subjects = (facts.cast[m.ref] for m in earlier if m.function == "SUBJ")
    others = (facts.owner(fact.sentence, who), *reversed(recent), *subjects)
    return next((e for e in others if e and e is not who and "animate" in e.features), None)


def ages(facts: Facts, grain: Grain) -> list[Attribute]:
    language, reader = facts.language, facts.world.timeline.reader
    found: list[Attribute] = []
    almost = language.words("words", "relations", "averted")
    for fact in (fact for fact in facts.every if fact.is_plain or fact.mode in almost):
        age = (
            told_age(language, reader, fact.event) or _birthday(facts, fact) or _twins(facts, fact)
        )
        who = facts.entity(fact.sentence, age.who.ref) if age else None
        if age is None or who is None:
            continue
        than, grants = age.than, facts.doubts(fact.sentence, who, age.than)
        if age.way and than is None:
            if not age.years or (than := _standard(facts, fact, who, found)) is None:
                continue
            grants += (default("compared-with", fact.sentence, than.ref, doubt=2),)
        years = age.years
        if years and fact.mode:
            years = (allowed(years[0], "about")[0], years[0] - 1)
        age = Age(who, age.origin, years, age.exact, age.way, than, age.factor)
        shown = _shown(facts, age)
        formula = age.formula(day(fact.time), grain)
        name = GAP if than else AGE
        found.append(Attribute(who, name, fact, shown, "", (), years, formula, than, grants))
    return found


def _shown(facts: Facts, age: Age) -> str:
    forms = facts.language.table("attributes")["ages"]["shown"]
    least, most = age.years or (0, 0)
    key = "exact" if least == most else "range" if most else "least"
    number = forms.get(key, "{0}").format(least, most)
    if age.than is None:
        return str(number)
    way = (
        "same"
        if age.factor == 1
        else "times"
        if age.factor
        else "older"
        if age.way > 0
        else "younger"
    )
    template = forms.get(f"{way}-by" if age.years else way, "{0}")
    return str(template.format(age.factor or number, facts.shown(age.than)))
