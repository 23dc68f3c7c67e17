"""Where each referent is mentioned, over the whole story, and which of them are its characters."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from discourse.drs import Ref
from discourse.drs.entities import Entity, Mention
from reasoning.world import World


class Appearances:
    """Referents that turned out to be one are one here."""

    def __init__(self, world: World) -> None:
        self.world, self.cast = world, world.knowledge.cast
        self._mentions: dict[Ref, list[Mention]] = {}
        self._sentences: dict[tuple[Ref, str], list[int]] = {}
        for mention in self.cast.mentions:
            self._mentions.setdefault(self.cast.current(mention.ref), []).append(mention)

    @classmethod
    def of(cls, world: World) -> Appearances:
        if cls not in world.surveys:
            world.surveys[cls] = cls(world)
        found: Appearances = world.surveys[cls]
        return found

    def mentions(self, ref: Ref) -> Sequence[Mention]:
        return self._mentions.get(self.cast.current(ref), ())

    def sentences(self, ref: Ref, form: str = "") -> list[int]:
        """Those that mention it, or that do so in one form: by name, noun or pronoun."""
        if (ref, form) not in self._sentences:
            found = (m.origin.sentence for m in self.mentions(ref) if form in ("", m.form))
            self._sentences[ref, form] = list(dict.fromkeys(found))
        return self._sentences[ref, form]

    def prominence(self, ref: Ref) -> tuple[int, int]:
        """Names and nouns count first, since a run of pronouns may have gone astray."""
        mentions = self.mentions(ref)
        return sum(mention.form != "pronoun" for mention in mentions), len(mentions)

    @cached_property
    def named(self) -> list[Entity]:
        """All that has a name, be it a person, an animal or a place."""
        return [self.cast[ref] for ref in self._mentions if self.cast[ref].name]

    @cached_property
    def characters(self) -> list[Entity]:
        """The most prominent first."""
        found = [e for e in map(self.cast.__getitem__, self._mentions) if e.is_character]
        return sorted(found, key=lambda entity: self.prominence(entity.ref), reverse=True)
