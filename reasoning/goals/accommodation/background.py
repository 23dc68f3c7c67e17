"""What a question only mentions on the way: "the *old* mill", "at the fair", "when it rained".

It is proved where it can be. If not, it is accommodated: taken to be true of the event in hand,
provided that the story speaks of it nearby and says nothing against it.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from discourse.drs import SOMEONE
from reasoning.goals.accommodation.fits import Fit
from reasoning.goals.accommodation.referents import Referents
from reasoning.goals.inquiry import Inquiry
from reasoning.kb.index import unify, word_reasons
from reasoning.kb.knowledge import Record
from reasoning.logic.formulas import Lit, Term, is_variable
from reasoning.retrieval.passages import Item, nearness
from understanding.concepts import BE, HAVE, OF
from understanding.lexicon.adjectives import opposites

NEAR_WORD = 0.6
# How many sentences before and after an event are its scene, and how far back a setting may be.
BEFORE, AFTER, SETTING = 8, 3, 30
UNHEARD = 1.6


def remoteness(steps: int) -> float:
    """The strain of leaning on what is told so many sentences away."""
    return (
        (0.1, 0.2, 0.35)[abs(steps)]
        if abs(steps) < 3
        else 0.55
        if -BEFORE <= steps <= AFTER
        else 0.9
    )


def around(sentence: int, before: int = SETTING, after: int = BEFORE) -> list[int]:
    """The nearest first."""
    return sorted(
        range(max(sentence - before, 1), sentence + after + 1),
        key=lambda n: remoteness(n - sentence),
    )


class Background:
    def __init__(self, inquiry: Inquiry, referents: Referents) -> None:
        self._referents = referents
        self._language, self._world = inquiry.language, inquiry.world
        self._knowledge, self._cast = inquiry.knowledge, inquiry.query.cast

    def _items(self, sentence: int) -> Iterator[tuple[float, Item]]:
        for number in around(sentence):
            strain = remoteness(number - sentence)
            yield from ((strain, item) for item in self._world.passages.items.get(number, ()))

    def present(self, term: Term, record: Record, fit: Fit) -> Fit:
        """Someone or something of the story is taken to be part of an event's scene."""
        entity = self._cast.get(term)
        if entity is None or is_variable(term):
            return fit
        refs = {entity.ref, *entity.members}
        current = self._knowledge.cast.current
        met = (
            s for s, item in self._items(record.sentence) if item.ref and current(item.ref) in refs
        )
        return fit.granting(next(met, UNHEARD), "in-the-scene", entity.ref, record.sentence)

    def worded(self, kind: str, word: str, record: Record, fit: Fit) -> Fit:
        """A word of the question is taken to be true of an event's scene."""
        if word in (SOMEONE, BE, HAVE, OF) or word in self._language.words(
            "answers", "lists", "light"
        ):
            return (
                fit.granting(0.2, "taken-for-granted", word, record.sentence)
                if word != SOMEONE and word != OF
                else fit
            )
        met = (
            strain
            for strain, item in self._items(record.sentence)
            if item.word and nearness(self._language, kind, word, item.kind, item.word) >= NEAR_WORD
        )
        return fit.granting(next(met, UNHEARD), "taken-for-granted", word, record.sentence)

    def description(self, part: Lit, record: Record, fit: Fit) -> Fit | None:
        """A noun, a name, an amount or a modifier of the question."""
        part = replace(part.bound(fit.binding), loose=True)
        constants = [term for _, term in part.args if not is_variable(term) and term[0] != "'"]
        if part.kind == "noun":
            return fit if constants else self.worded("noun", part.word, record, fit)
        if (told := self._told(part, constants, record, fit)) is not None:
            return told
        if part.word in self._language.words("nouns", "adjectives", "favoured") and constants:
            return self._liked(constants[0], fit)
        if part.kind in ("name", "date", "most", "least", "same", "kin") or self._is_gainsaid(part):
            return None
        if part.kind == "amount":
            counted = constants and constants[0] in self._knowledge.amounts
            return None if counted else fit.granting(0.3, "as-many-as-asked", record.sentence)
        for term in constants if part.kind == "verb" else ():
            fit = self.present(term, record, fit)
        return self.worded(part.kind, part.word, record, fit)

    def _liked(self, thing: Term, fit: Fit) -> Fit | None:
        """What someone whom the question names is told to like may be their favourite."""
        named = {mention.ref for mention in self._cast.mentions}
        liking = self._language.words("verbs", "lists", "favouring")
        for fact, premise in self._knowledge.facts.about("verb", thing):
            plain = not (fact.mode or fact.frame) and fact.arg("theme") == thing
            if plain and fact.word in liking and fact.arg("agent") in named:
                return fit.using(fact).granting(0.5, "liked-best", thing, premise.sentence)
        return None

    def _told(self, part: Lit, constants: list[Term], record: Record, fit: Fit) -> Fit | None:
        facts, members = self._knowledge.facts, self._knowledge.members
        named = facts.entailing(part) if part.kind == "name" else ()
        for fact, _ in facts.about(part.kind, constants[0]) if constants else named:
            if "not" in fact.mode or word_reasons(self._world.concepts, fact, part) is None:
                continue
            for more in unify(self._language, part, fact, members):
                found: Fit | None = fit.using(fact)
                for term, filler in more.items():
                    found = found and self._referents.meant(term, filler, record, found)
                if found:
                    return found
        return None

    def _is_gainsaid(self, part: Lit) -> bool:
        """Whether a modifier singles a thing out, or the story gives the thing another."""
        language, thing = self._language, self._knowledge.cast.get(part.arg("theme"))
        if part.kind == "adjective" and part.word in language.words(
            "narrative", "lists", "selecting"
        ):
            return True
        if thing is None:
            return False
        if part.word in (OF, HAVE):
            owner = self._knowledge.cast.get(part.arg("agent"))
            other = self._knowledge.cast.get(thing.owner)
            return bool(owner and other and other is not owner and owner.ref not in other.members)
        colours = language.words("nouns", "adjectives", "color")
        rivals = colours if part.word in colours else set(opposites(language, part.word))
        said = {fact.word for fact, _ in self._knowledge.facts.about("adjective", thing.ref)}
        peers = (one for noun in thing.nouns for one in self._knowledge.cast.filed_under(noun))
        return bool(said & rivals) or any(
            part.word in one.modifiers for one in peers if one is not thing
        )
