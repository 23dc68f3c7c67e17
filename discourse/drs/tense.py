"""Tense and aspect as conditions on time referents (Reichenbach; Kamp and Reyle).

Each finite event has a reference time. Tense relates that to the speech time, and aspect relates
the event to it. In "Ann had left", te1 < n and e1 < te1; in "Ann was singing", te1 ⊆ e1.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from discourse.drs.conditions import Condition, Event, Ref

SPEECH_TIME = "n"
BEFORE, WITHIN, SAME = "<", "⊆", "="


@dataclass(frozen=True, slots=True)
class Timing:
    """One time, or event, is before another, within it or the same."""

    one: Ref
    relation: str
    other: Ref


def reference_time(event: Event) -> Ref:
    """Empty for what has no tense of its own: an infinitive, or the "red" of "a red kite"."""
    tensed = event.mark("TENSE") and not (event.mark("ATTRIBUTIVE") or event.mark("NONFINITE"))
    return f"t{event.ref}" if tensed else ""


def time_referents(conditions: Iterable[Condition]) -> list[Ref]:
    """Those that some conditions bring into their box."""
    events = (condition for condition in conditions if isinstance(condition, Event))
    return list(dict.fromkeys(filter(None, map(reference_time, events))))


def timings(event: Event) -> list[Timing]:
    """Its tense, and then its aspect."""
    time = reference_time(event)
    if not time:
        return []
    tense = {
        "past": Timing(time, BEFORE, SPEECH_TIME),
        "fut": Timing(SPEECH_TIME, BEFORE, time),
    }.get(event.mark("TENSE"), Timing(time, SAME, SPEECH_TIME))
    if event.mark("PERF") and not event.mark("PROG"):
        return [tense, Timing(event.ref, BEFORE, time)]
    lasting = event.mark("PROG") or event.mark("ASPECT") == "state" or event.kind != "verb"
    return [tense, Timing(time, WITHIN, event.ref) if lasting else Timing(event.ref, WITHIN, time)]
