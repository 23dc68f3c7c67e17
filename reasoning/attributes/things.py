"""Which earlier thing a description is likely to mean, where the DRS has a new one.

"Her blue cloak" does not fit a yellow one, so reference takes it for another. A slip looks just so.
"""

from __future__ import annotations

from discourse.drs.entities import Entity
from reasoning.attributes.attribute import same_one
from reasoning.attributes.facts import Facts
from reasoning.logic.supports import Support
from understanding.lexicon.nouns import likely_senses

ARTIFACT_FILE, COMMON_SENSES = 6, 4
NO_THINGS = frozenset({"human", "body", "time", "participant"})

Identity = tuple[Entity, tuple[Support, ...]]


class Things:
    def __init__(self, facts: Facts) -> None:
        self._facts, self._cast = facts, facts.cast
        made, makes = facts.language.table("attributes")["made"], facts.language.classes
        self._makes = {make: made.get(k, k) for make, k in makes("attributes", "makes").items()}
        self._kinds = facts.language.classes("attributes", "kinds")
        self._values = {
            word for value in facts.language.table("attributes")["colours"]
            for word in facts.listed("colours", value)
        }  # fmt: skip
        rows = facts.language.table("attributes")["traits"]
        self._parts = {part for row in rows for part in facts.listed("traits", row, "parts")}
        self._first: dict[Entity, int] = {}
        self._meant: dict[Entity, Entity] = {}
        self._owners: dict[Entity, Entity | None] = {}
        known: dict[str, list[Entity]] = {}
        for number in facts.by_sentence:
            for thing in dict.fromkeys(self._cast[m.ref] for m in facts.mentions(number)):
                if thing not in self._first and (kind := self.kind(thing)):
                    self._first[thing] = number
                    alike = known.setdefault(kind, [])
                    if earlier := self._earlier(thing, alike):
                        self._meant[thing] = earlier
                    else:
                        alike.append(thing)

    def __call__(self, thing: Entity, sentence: int) -> Identity:
        """The thing as it was first told of, with what that takes for granted."""
        first = self._meant.get(thing)
        return (first, same_one(self._first[first], sentence)) if first else (thing, ())

    def make(self, thing: Entity) -> str:
        words = (*thing.name.lower().split(), *thing.nouns, *sorted(thing.modifiers))
        return next((word for word in words if word in self._makes), "")

    def kind(self, thing: Entity) -> str:
        """Its noun, or one that stands for all of its kind: a Volvo or a saloon is a car."""
        if thing.members or (thing.name and thing.gender and "vessel" not in thing.features):
            return ""
        nouns = [noun for noun in thing.nouns if " " not in noun and noun not in self._makes]
        listed = next(filter(None, map(self._kinds.get, nouns)), "")
        make = self.make(thing)
        if nouns[:1] and nouns[0] in self._parts:
            return ""
        if thing.features & NO_THINGS and not (listed or (make and not thing.gender)):
            return ""
        return listed or self._makes.get(make) or next(iter(nouns), "")

    def is_solid(self, thing: Entity) -> bool:
        """In its likeliest sense, or as something made: a whistle is first a sound."""
        kind, wordnet = self.kind(thing), self._facts.language.wordnet
        if not kind or kind in self._facts.listed("things", "figurative"):
            return False
        senses = wordnet.senses(kind, "n")[:COMMON_SENSES]
        return (
            "concrete" in thing.features
            or not likely_senses(self._facts.language, kind)
            or any(wordnet.synset(sense.synset).file == ARTIFACT_FILE for sense in senses)
        )

    def _marks(self, thing: Entity) -> set[str]:
        """The words that tell it from others of its kind."""
        idle = self._facts.listed("things", "idle") | self._values
        return {w for w in thing.modifiers if w not in idle and w not in self._makes}

    def _owner(self, thing: Entity) -> Entity | None:
        """Whose it is called, or who had it when it was first told of."""
        if thing not in self._owners:
            called = self._cast.get(thing.owner)
            self._owners[thing] = called or self._facts.owner(self._first[thing], thing)
        return self._owners[thing]

    def _earlier(self, thing: Entity, alike: list[Entity]) -> Entity | None:
        """The one earlier thing of its kind that it can be, if it is spoken of as known."""
        facts, marks = self._facts, self._marks(thing)
        known = thing.name or any(d.definite for d in thing.descriptions[:1]) or thing.owner
        if not (known or self._is_total(thing)) or marks & facts.listed("things", "fresh"):
            return None
        owner = self._owner(thing)
        fitting = [
            other
            for other in alike
            if (other.number == "pl") == (thing.number == "pl")
            if not owner or self._owner(other) in (owner, None)
            if not (marks and self._marks(other)) or marks & self._marks(other)
            if not (thing.name and other.name) or self.make(thing)
        ]
        owned = [other for other in fitting if owner and self._owner(other) is owner]
        counted = [other for other in fitting if other.counted] if thing.counted else []
        called = [other for other in fitting if other.nouns[:1] == thing.nouns[:1]]
        fitting = owned or counted[-1:] or called or fitting
        return fitting[0] if len(fitting) == 1 else None

    def _is_total(self, thing: Entity) -> bool:
        """ "All four keys"."""
        return (
            thing.counted
            and thing.number == "pl"
            and self._facts.is_universal(self._first[thing], thing)
        )
