"""Events and states as bars along the story's order of time."""

from __future__ import annotations

import textwrap
from bisect import bisect_left
from dataclasses import dataclass

from discourse.drs import Ref
from qa.generation.paraphrase import Paraphraser
from qa.generation.phrasing import Phrasing
from qa.generation.places import located
from qa.generation.templates import say
from qa.narrative import Narrative
from reasoning.logic.aktionsart import is_state
from reasoning.temporal.change import HOLDER, Change

EVENT, STATE, FLASHBACK = "█", "░", "↶"


@dataclass(frozen=True, slots=True)
class Bar:
    """`start` and `end` count events. A state lasts until something is known to end it."""

    label: str
    sentence: int
    start: int
    end: int
    is_state: bool
    is_flashback: bool = False


def bars(narrative: Narrative, who: Ref = "") -> list[Bar]:
    """The events of the story or of one character, in the order in which they happened, and the
    states that they bring."""
    world, members = narrative.world, narrative.world.knowledge.members

    def involves(refs: list[Ref]) -> bool:
        current = [narrative.discourse.cast.current(ref) for ref in refs]
        return not who or any(who == ref or who in members.get(ref, ()) for ref in current)

    moments = [
        moment for moment in world.timeline.moments.values()
        if moment.record.is_fact and involves([link.filler for link in moment.record.event.links])
    ]  # fmt: skip
    moments = sorted(moments, key=lambda moment: (moment.anchor, moment.tick))
    keys = [(moment.anchor, moment.tick + 0.3) for moment in moments]
    lasting: dict[Ref, list[tuple[Ref, Change, int]]] = {}
    for thing, changes in world.history.tracks():
        for change, following in zip(changes, [*changes[1:], None], strict=True):
            if change.holds and len(change.values) == 1 and involves([thing, change.values[0][1]]):
                end = bisect_left(keys, following.key) if following else len(moments)
                lasting.setdefault(change.record.event.ref, []).append((thing, change, end))
    found = []
    for at, moment in enumerate(moments):
        event, number = moment.record.event, moment.record.sentence
        brought = [
            (thing, change, end) for thing, change, end in lasting.get(event.ref, ()) if end > at
        ]
        label = Paraphraser(narrative).event(event, brief=True)
        recalled = world.timeline.times.of[event.ref].remote
        if is_state(event):
            end = max([at + 1, *(end for _, _, end in brought)])
            found.append(Bar(label, number, at, end, True, recalled))
            continue
        found.append(Bar(label, number, at, at + 1, False, recalled))
        found += [
            Bar(_state(narrative, t, c), number, at + 1, max(end, at + 2), True, recalled)
            for t, c, end in brought
            if c.moves
        ]
    return found


def _state(narrative: Narrative, thing: Ref, change: Change) -> str:
    phrasing, (role, other) = Phrasing(narrative), change.values[0]
    if role == HOLDER:
        held = phrasing.entity(thing, case="acc")
        return say(narrative.language, "phrases", "holding", phrasing.entity(other), held)
    state = other if role == "is" else located(phrasing, role, other, phrasing.entity(other))
    return say(narrative.language, "phrases", "being", phrasing.entity(thing), state)


def draw(found: list[Bar], width: int) -> list[str]:
    """A label that is too long for its column goes on to further lines."""
    room = min(max(len(bar.label) for bar in found), max(width * 2 // 3 - 8, 12))
    steps = max(bar.end for bar in found)
    scale = min(3.0, max(width - room - 9, 8) / steps)
    lines = []
    for bar in found:
        first, *rest = textwrap.wrap(bar.label, room) or [""]
        start, end = int(bar.start * scale), int(bar.end * scale)
        stroke = (STATE if bar.is_state else EVENT) * max(end - start, 1)
        mark = FLASHBACK if bar.is_flashback else " "
        lines.append(f"{bar.sentence:>4}{mark} {first:<{room}} {' ' * start}{stroke}")
        lines += [f"      {more}" for more in rest]
    recalled = f"  {FLASHBACK} flashback" * any(bar.is_flashback for bar in found)
    return [*lines, f"{EVENT} event  {STATE} state{recalled}; time runs to the right"]
