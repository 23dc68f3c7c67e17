"""Attributes that a passage plainly concerns and the DRS lacks, as the language model gives them.

It is asked only where its answer could clash with something, and chooses among the values that the
passage has words for. Whatever rests on its word is a query.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from discourse import drs
from discourse.construction.ages import OLDEST
from discourse.drs.entities import Entity
from reasoning.attributes.ages import AGE, Age
from reasoning.attributes.attribute import Attribute
from reasoning.attributes.facts import Facts
from reasoning.attributes.traits import COLOUR, values_of
from reasoning.attributes.view import Attributes
from reasoning.guessing.gate import TOSS_UP
from reasoning.logic.supports import default
from reasoning.models.protocol import Proposer, proposals
from reasoning.temporal.calendar import Grain, day
from understanding.lexicon.numerals import number

# The most questions for one check. A pass of the model can take a second or more.
MOST_ASKED = 12
# How many sentences lead up to the one in question, and how many of the people in them are tried.
LEAD, MOST_HOLDERS = 4, 2
# A smaller number is seldom an age that the story gives in passing.
YOUNGEST = 4


@dataclass(frozen=True, slots=True)
class Gap:
    """A sentence that may give an attribute of the `holder`. It has `words` for the value, each
    with the values that it allows."""

    sentence: int
    name: str
    holder: Entity
    words: dict[str, tuple[str, ...]]

    def differs_from(self, told: set[str]) -> bool:
        return bool(told) and any(told.isdisjoint(values) for values in self.words.values())


def gaps(view: Attributes) -> list[Gap]:
    """The likeliest to matter first: those whose holder the DRS has another value for."""
    told = [*view.looks, *(one for one in view.dated(Grain.LOOSE) if one.name == AGE)]
    sure = [one for one in told if all((s.chance or 1) >= TOSS_UP for s in one.grants)]
    read = {(one.name, one.sentence) for one in sure if one.holder.name or one.name == COLOUR}
    known: dict[tuple[Entity, str], set[str]] = {}
    for one in (one for one in told if one.is_value and not one.time.remote):
        known.setdefault((one.holder, one.name), set()).update(one.values or [one.shown])
    found = [gap for gap in _gaps(view) if (gap.name, gap.sentence) not in read]
    first = [gap for gap in found if gap.differs_from(known.get((gap.holder, gap.name), set()))]
    unknown = [gap for gap in found if (gap.holder, gap.name) not in known and gap.name != AGE]
    return first + [
        gap
        for gap in unknown
        if any(
            (other.holder, other.name) == (gap.holder, gap.name) and other.sentence != gap.sentence
            for other in unknown
            if any(gap.differs_from(set(values)) for values in other.words.values())
        )
    ]


def _people(facts: Facts, sentence: int) -> list[Entity]:
    """The named characters of a sentence, and then of those before it."""
    mentions = (m for back in range(LEAD + 1) for m in facts.mentions(sentence - back))
    people = dict.fromkeys(facts.cast[mention.ref] for mention in mentions)
    return [one for one in people if one.name and one.is_character][:MOST_HOLDERS]


def _valued(facts: Facts, sentence: int, table: str) -> dict[str, tuple[str, ...]]:
    said = (
        w for w in facts.world.texts.spelt(sentence) if w not in facts.listed("asking", "vague")
    )
    return {word: values for word in said if (values := values_of(facts, table, word))}


def _numbers(facts: Facts, sentence: int) -> dict[str, tuple[str, ...]]:
    """Those that the DRS has not counting anything but years."""
    amounts = (c for c in facts.conditions(sentence) if isinstance(c, drs.Amount))
    year = facts.language.word_for("date-year")
    things = ((amount.value, facts.cast.get(amount.ref)) for amount in amounts)
    taken = {value for value, thing in things if thing and thing.nouns[:1] not in ([], [year])}
    spelt = ((word, number(facts.language, [word])) for word in facts.world.texts.spelt(sentence))
    return {
        word: (str(found[0]),)
        for word, found in spelt
        if found and found[0] in range(YOUNGEST, OLDEST) and found[0] not in taken
    }


def _gaps(view: Attributes) -> Iterator[Gap]:
    facts, rows = view.facts, view.facts.language.table("attributes")["traits"]

    def sentences(*words: str) -> list[int]:
        found = {n for word in words for n in facts.world.texts.sentences_with_lemma(word)}
        return sorted(n for n in found if facts.by_sentence.get(n))

    for name in (*rows, AGE):
        for n in sentences(*facts.listed("asking", "cues", name)):
            words = _numbers(facts, n) if name == AGE else _valued(facts, n, rows[name]["values"])
            yield from (Gap(n, name, who, words) for who in _people(facts, n) if words)
    for thing in dict.fromkeys(one.holder for one in view.looks if one.name == COLOUR):
        if view.things.kind(thing) in facts.listed("things", "painted"):
            for n in sentences(*thing.nouns[:1], view.things.make(thing)):
                yield from (Gap(n, COLOUR, thing, w) for w in [_valued(facts, n, "colours")] if w)


def proposed(view: Attributes, proposer: Proposer, asked: list[Gap]) -> Iterator[Attribute]:
    facts, texts = view.facts, view.facts.world.texts
    forms = facts.language.table("attributes")["asking"]
    for gap in asked:
        passages = [texts[n].text for n in range(max(1, gap.sentence - LEAD), gap.sentence + 1)]
        question = forms["questions"][gap.name].format(facts.shown(gap.holder))
        choices = [*gap.words, forms["undecided"]]
        best = next(proposals(proposer, passages, question, choices, ()), None)
        if best is None or best.text not in gap.words or best.score < TOSS_UP:
            continue
        fact, values = facts.by_sentence[gap.sentence][0], gap.words[best.text]
        word = replace(default("proposed", proposer.name, doubt=0), chance=min(best.score, 1))
        plain = Attribute(gap.holder, gap.name, fact, best.text, grants=(word,))
        if gap.name != AGE:
            yield replace(plain, values=values)
        elif not fact.time.aside:
            years = int(values[0]), int(values[0])
            claim = Age(gap.holder, fact.event.origin, years).formula(day(fact.time), Grain.LOOSE)
            yield replace(plain, shown=values[0], range=years, constraint=claim)
