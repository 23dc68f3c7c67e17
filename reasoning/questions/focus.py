"""What a question is after."""

from __future__ import annotations

from discourse.context import Focus
from discourse.questions import Query


def sought(query: Query, focus: Focus) -> str:
    """What a question is after, once "what did he do" and "how did she feel" are seen through."""
    events = query.events
    if focus.kind == "entity" and query.cast[focus.ref].light and focus.word == "thing":
        for event in (e for e in events if any(link.filler == focus.ref for link in e.links)):
            if event.word == "happen" or (
                event.word == "do" and event.filler("theme") == focus.ref
            ):
                return "action"
    if focus.kind == "manner" and any(
        event.word == "feel" or (event.word == "be" and event.ref == focus.ref) for event in events
    ):
        return "feeling"
    return focus.kind
