"""Who speaks a quotation that has no tag: the paragraph's own character, or whose turn it is."""

from __future__ import annotations

from collections.abc import Sequence

from discourse.drs import Condition, Event, Ref
from discourse.drs.entities import Cast


class Speakers:
    def __init__(self, cast: Cast) -> None:
        self._cast = cast
        self._turns: list[Ref] = []
        self._voice: Ref = ""

    def open_paragraph(self) -> None:
        self._voice = ""

    def untagged(self) -> Ref:
        """Whoever this paragraph is about; in a new paragraph, the last speaker but one."""
        if self._voice:
            return self._voice
        latest = self._turns[-1] if self._turns else ""
        people = (e.ref for e in self._cast.recent() if "animate" in e.features and e.ref != latest)
        return self.hearer(latest) or next(people, "")

    def hearer(self, speaker: Ref) -> Ref:
        """The last other character who spoke."""
        return next((ref for ref in reversed(self._turns) if ref != speaker), "")

    def others(self, speaker: Ref) -> tuple[Ref, ...]:
        """Who else has spoken lately, the latest first."""
        return tuple(dict.fromkeys(ref for ref in reversed(self._turns) if ref != speaker))

    def note(self, conditions: Sequence[Condition]) -> None:
        for event in (c for c in conditions if isinstance(c, Event) and not c.mark("ATTRIBUTIVE")):
            agent = self._cast.get(event.filler("agent") or event.filler("experiencer"))
            if agent is not None and agent.features & {"animate", "participant"}:
                self._voice = agent.ref
                if event.mark("CLASS") in ("saying", "telling") and event.link("content"):
                    self._turns = [*self._turns[-3:], agent.ref]
