"""What a told number allows, and how many years a story lets pass."""

from __future__ import annotations

from collections.abc import Iterator

from discourse import drs
from discourse.drs.entities import Entity
from reasoning.continuity.facts import Facts
from understanding.languages.language import Language

# "About a hundred" may be out by this share of itself, and always by one.
ROUGHNESS = 0.15
# A story may run past a birthday without a word, though not within so many sentences.
SAME_SCENE = 30

Range = tuple[int, int | None]


def allowed(language: Language, told: int, bound: str = "") -> Range:
    """The least and the most that a number may be, given its bound."""
    margin = max(1, round(told * ROUGHNESS))
    ranges: dict[str, Range] = {
        "approximate": (max(0, told - margin), told + margin),
        "at_least": (told, None),
        "at_most": (0, told),
    }
    return ranges.get(language.classes("continuity", "bounds").get(bound, ""), (told, told))


class Years:
    def __init__(self, facts: Facts) -> None:
        self._facts = facts
        self._leaps = list(dict.fromkeys(self._told_leaps()))
        onward = (f for f in facts.told if not (f.spoken or f.aside or f.event.mark("PERF")))
        events = facts.language.classes("continuity", "events")
        dates = ((f.sentence, facts.date(f)) for f in onward if f.event.word not in events)
        self._dated = [(sentence, date["year"]) for sentence, date in dates if "year" in date]

    def _told_leaps(self) -> Iterator[tuple[int, int | None]]:
        """ "Ten years later", "the years passed" and "she grew up", with the number if told."""
        facts, words = self._facts, self._facts.language.words
        for fact in (fact for fact in facts.told if not fact.spoken):
            event = fact.event
            passing = event.word in words("continuity", "time", "passing")
            for link in event.links:
                span = facts.cast.get(link.filler)
                yearly = span and not words("continuity", "time", "year").isdisjoint(span.nouns)
                if yearly and (passing or link.role in ("time.later", "time.after")):
                    amount = facts.amount(fact.sentence, link.filler)
                    one = 1 if span and span.number == "sg" else None
                    yield fact.sentence, int(amount.value or 0) if amount else one
            doer = facts.cast.get(drs.subject_of(event))
            become = facts.cast.get(event.filler("attribute"))
            grown = " " in event.word or (become is not None and "human" in become.features)
            if event.word in words("continuity", "cues", "growing_up") and doer and grown:
                yield fact.sentence, None

    def told(self, first: int, last: int) -> int | None:
        """The most years that are told to pass after one sentence and up to another. None if
        there is no saying."""
        years = [years for at, years in self._leaps if first < at <= last]
        before = [year for at, year in self._dated if at <= first][-1:]
        dates = [year for at, year in self._dated if first < at <= last]
        if None in years or (dates and not before):
            return None
        return sum(filter(None, years)) + (max(0, max(dates) - before[0]) if dates else 0)

    def most(self, first: int, last: int, who: Entity) -> int | None:
        """The most by which someone's age may have grown."""
        facts, told = self._facts, self.told(first, last)
        if told is None:
            return None
        apart = last - first > SAME_SCENE or facts.opening(last) > first
        birthdays = facts.cues(first + 1, last, "cues", "birthday")
        return told + max(bool(apart or told), sum(facts.is_near(who, at) for at in birthdays))
