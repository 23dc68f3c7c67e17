"""Presupposition as anaphora (van der Sandt 1992): bind it, or else accommodate it.

A trigger builds what it takes for granted in a box of its own. That is bound if a supposition that
it is under, or the story so far, has it already. Otherwise it goes to the highest box in which its
referents are accessible and the story does not deny it. So "If Ann stops smoking, Bo will cheer"
tells that she smokes, and "If Ann smokes, she will stop smoking" does not.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from discourse.context import Context, Scene
from discourse.drs import (
    IMAGINED,
    RIVAL,
    UNREAD,
    WANTED,
    Box,
    Condition,
    Event,
    Not,
    copied,
    mentioned,
    sub_boxes,
    walk,
)

# The boxes that suppose something for those below them: an antecedent, and the denial of an
# earlier alternative.
SUPPOSING = ("if", "given")
# The default on what is only taken for granted, since a later sentence may cancel it.
PRESUPPOSED = "presupposed"


def sketch(context: Context) -> Context:
    """The context in which a trigger builds its presupposition."""
    return replace(context, box=Box(context.box.kind, context.box), asserted=True)


def is_embedded(scene: Scene, context: Context) -> bool:
    """Whether a trigger is told under an operator that its presupposition can project past."""
    return not (scene.asking or context.box is scene.top or _is_plug(context.box))


def supposed_events(context: Context) -> list[Event]:
    """The events of the suppositions that a context is under."""
    above = (box for box in context.box.chain() if box.kind in SUPPOSING)
    return [c for box in above for c in box.conditions if isinstance(c, Event)]


def resolve(
    scene: Scene, context: Context, granted: Box, hedged: bool = True, locally: bool = True
) -> None:
    """Bind or accommodate a proposition; where it stands, too, if `locally`.

    What projects is `hedged` unless its trigger cannot be cancelled. It never leaves what is said,
    thought or dreamt, nor a question that is put to the story.
    """
    home = context.box
    if is_embedded(scene, context):
        if _is_supposed(granted, context):
            return
        home = _highest(scene, context, granted)
        known = scene.prover.decides(granted) if home is scene.top else None
        if known:
            return
        home = context.box if known is False else home
    if home is not context.box and hedged:
        accommodate(scene, granted, home, list(map(_hedged, granted.conditions)))
    elif locally or home is not context.box or not is_embedded(scene, context):
        accommodate(scene, granted, home, granted.conditions)


def site(scene: Scene, context: Context, granted: Box, *others: Box) -> Box:
    """Where a description is accommodated. Unlike a proposition, it leaves speech and thought.
    `others` are further boxes that it may not leave."""
    homes = _homes(scene, granted) | set(others)
    binders = (b for b in context.box.chain() if b in homes and b.kind not in ("content", "modal"))
    home = next((box for box in binders if box.kind != "top"), scene.top)
    if home.kind in SUPPOSING or (scene.asking and context.box.kind == "or"):
        home = context.box
    elif not others and is_embedded(scene, context) and home is scene.top:
        home = context.box if scene.prover.denies(granted) else home
    return next((box for box in context.box.chain() if box.kind == RIVAL), home)


def accommodate(scene: Scene, granted: Box, home: Box, conditions: list[Condition]) -> None:
    """Move the referents of a presupposition to a box, and add its conditions there."""
    for entity in filter(None, map(scene.cast.entities.get, granted.refs)):
        entity.box = home
    for box in (box for condition in conditions for box in sub_boxes(condition)):
        box.parent = home if box.parent is granted else box.parent
    home.refs += granted.refs
    home.conditions += conditions
    granted.refs = []


@contextmanager
def alternative(scene: Scene, context: Context, earlier: Box | None) -> Iterator[Context]:
    """The context of a disjunct. After one that denies something, it supposes that thing, as in
    "Either Ann has no car or her car is red"."""
    denials = [c.box for c in (earlier.conditions if earlier else ()) if isinstance(c, Not)]
    if earlier is None or len(earlier.conditions) != 1 or not denials:
        yield context.inside("or")
        return
    given = replace(copied(denials[0]), kind="given", parent=context.box)
    entities = list(filter(None, map(scene.cast.entities.get, given.refs)))
    for entity in entities:
        entity.box = given
    branch = replace(context, box=given).inside("or")
    yield branch
    box = branch.box
    box.parent = context.box
    taken_up = not _used(box).isdisjoint(given.refs)
    for entity in entities:
        entity.box = box if taken_up else denials[0]
    if taken_up:
        box.refs[:0], box.conditions[:0] = given.refs, given.conditions


def _is_plug(box: Box) -> bool:
    return box.kind in ("content", RIVAL) or box.operator in (IMAGINED, UNREAD, WANTED)


def _used(box: Box) -> set[str]:
    return {ref for condition in walk(box.conditions) for ref in mentioned(condition)}


def _homes(scene: Scene, granted: Box) -> set[Box]:
    """The boxes of the referents that it speaks of and does not bring in."""
    entities = filter(None, map(scene.cast.get, _used(granted)))
    return {entity.box for entity in entities if granted not in entity.box.chain()}


def _highest(scene: Scene, context: Context, granted: Box) -> Box:
    homes = _homes(scene, granted)
    home = next(b for b in context.box.chain() if b in homes or _is_plug(b) or b.parent is None)
    return context.box if home.kind in SUPPOSING else home


def _is_supposed(granted: Box, context: Context) -> bool:
    """Whether a supposition above it tells of each of its events, with the same participants."""
    supposed = supposed_events(context)
    events = [c for c in granted.conditions if isinstance(c, Event) and not c.mark("ATTRIBUTIVE")]

    def binds(told: Event, event: Event) -> bool:
        fillers = {link.filler for link in event.links} - {"", *granted.refs}
        alike = told.word == event.word and told.ref != event.ref
        return alike and fillers <= {link.filler for link in told.links}

    return bool(events) and all(any(binds(told, event) for told in supposed) for event in events)


def _hedged(condition: Condition) -> Condition:
    if isinstance(condition, Event):
        return replace(condition, marks={**condition.marks, "HEDGE": PRESUPPOSED})
    return condition
