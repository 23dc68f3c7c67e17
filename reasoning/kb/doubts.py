"""Puts each doubt about a sentence on just the conditions that another reading would change."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from discourse import drs
from discourse.drs import Condition, Event, Link, Origin
from discourse.drs.doubts import Doubt
from discourse.drs.entities import Cast, Mention
from reasoning.logic.supports import Support, default


def as_default(doubt: Doubt) -> Support:
    granted = default(doubt.kind, doubt.origin, doubt.origin.sentence, doubt.chosen, doubt=0)
    return replace(granted, chance=doubt.chance)


class Doubts:
    """The doubts about one sentence."""

    def __init__(self, doubts: Sequence[Doubt], mentions: Sequence[Mention], cast: Cast) -> None:
        self._doubts, self._cast = doubts, cast
        self._defaults = [as_default(doubt) for doubt in doubts]
        doubted = {doubt.origin.start for doubt in doubts}
        self._sure = [mention for mention in mentions if mention.origin.start not in doubted]

    def on(self, condition: Condition) -> tuple[Support, ...]:
        """The defaults that a condition needs, with all that is inside it."""
        if not self._doubts:
            return ()
        inside = list(drs.walk([condition]))
        named = {self._cast.current(ref) for one in inside for ref in drs.mentioned(one)}
        return tuple(
            granted
            for doubt, granted in zip(self._doubts, self._defaults, strict=True)
            if not doubt.chosen or self._cast.current(doubt.chosen) in named
            if any(self._touches(doubt, one) for one in inside)
        )

    def on_either_reading(self, event: Event) -> Event | None:
        """The event without its doubtful phrases, and with a stranger for a doubtful referent."""
        links = []
        for link in event.links:
            doubt = next((d for d in self._doubts if self._is_in_doubt(d, link)), None)
            if doubt is None:
                links.append(link)
            elif doubt.chosen:
                links.append(replace(link, filler=stranger(doubt)))
        plain = replace(event, links=tuple(links))
        return None if event.mark("ATTRIBUTIVE") or self.on(plain) else plain

    def strangers(self) -> list[tuple[str, bool]]:
        """For each doubtful referent, its stand-in, and whether that is someone on any reading."""
        return [
            (
                stranger(d),
                all("animate" in self._cast[ref].features for ref in (d.chosen, *d.rivals)),
            )
            for d in self._doubts
            if d.chosen
        ]

    def _touches(self, doubt: Doubt, condition: Condition) -> bool:
        if doubt.kind == "scope":
            return _overlap(doubt.origin, condition.origin) and not isinstance(
                condition, drs.Name | drs.Sort
            )
        if isinstance(condition, Event):
            return any(self._is_in_doubt(doubt, link) for link in condition.links)
        if not doubt.chosen:
            return isinstance(condition, drs.Relation) and condition.origin.is_within(doubt.origin)
        named = (self._cast.current(ref) for ref in drs.mentioned(condition))
        return self._cast.current(doubt.chosen) in named and not self._is_sure(
            doubt, condition.origin
        )

    def _is_in_doubt(self, doubt: Doubt, link: Link) -> bool:
        if not doubt.chosen:
            return doubt.kind == "attachment" and link.origin.start == doubt.origin.start
        same = self._cast.current(link.filler) == self._cast.current(doubt.chosen)
        return same and (
            doubt.origin.is_within(link.origin) or not self._is_sure(doubt, link.origin)
        )

    def _is_sure(self, doubt: Doubt, origin: Origin) -> bool:
        """Whether these words name the same referent in a way that is not in doubt."""
        return any(m.ref == doubt.chosen and _overlap(m.core, origin) for m in self._sure)


def stranger(doubt: Doubt) -> str:
    """A term for whoever the words mean. It is in no cast, so it is never given as an answer."""
    return f"w{doubt.origin.start}"


def _overlap(one: Origin, other: Origin) -> bool:
    return one.start < other.end and other.start < one.end
