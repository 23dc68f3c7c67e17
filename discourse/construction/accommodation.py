"""Where a definite description goes: its presupposition projects as far out as it can."""

from __future__ import annotations

from dataclasses import replace

from discourse.anaphora import descriptions
from discourse.construction.modifiers import Modifiers
from discourse.context import Context, Scene
from discourse.drs import (
    RIVAL,
    Box,
    Condition,
    Event,
    mentioned,
    rename,
    sub_boxes,
    walk,
)
from discourse.drs.entities import Entity
from understanding.concepts import HAVE, OF
from understanding.fstructure import FStructure


def settle(
    scene: Scene,
    modifiers: Modifiers,
    phrase: FStructure,
    fresh: Entity,
    found: Entity | None,
    sketch: Box,
    context: Context,
) -> Entity:
    """Move a description to the outermost box in which all that it mentions is accessible."""
    cast = scene.cast
    used = {ref for condition in walk(sketch.conditions) for ref in mentioned(condition)}
    homes = {e.box for ref in used if (e := cast.get(ref)) and sketch not in e.box.chain()}
    homes |= {found.box} if found is not None else set()
    variable = [
        box for box in context.box.chain() if box in homes and box.kind not in ("content", "modal")
    ]
    home = scene.top if not variable or variable[0].kind == "top" else variable[0]
    if (home.kind == "if" and context.box is not home) or (
        scene.asking and context.box.kind == "or"
    ):
        home = context.box
    home = next((box for box in context.box.chain() if box.kind == RIVAL), home)
    if found is not None:
        rename(sketch, fresh.ref, found.ref)
        sketch.refs.remove(fresh.ref)
        stale = set(found.nouns) | found.modifiers | ({HAVE} if found.owner else set())
        sketch.conditions = (
            [
                c
                for c in sketch.conditions
                if getattr(c, "noun", getattr(c, "word", None)) not in stale
            ]
            if found.box.kind == "top"
            else sketch.conditions
        )
        found.box = home if found.box.kind in ("content", "modal") else found.box
        cast.merge(found, fresh)
    elif (
        not fresh.owner
        and not scene.asking
        and (whole := descriptions.bridge(phrase, context, scene))
    ):
        modifiers.possess(whole.ref, fresh, phrase, replace(context, box=sketch, asserted=True))
    for ref in sketch.refs:
        if (entity := cast.entities.get(ref)) is not None:
            entity.box = home
    for condition in sketch.conditions:
        for box in sub_boxes(condition):
            box.parent = home if box.parent is sketch else box.parent
    if home.kind != "top" and not context.asserted:  # tested, as in a question, and not told
        sketch.conditions = [_any_tie(condition) for condition in sketch.conditions]
    home.refs += sketch.refs
    home.conditions += sketch.conditions
    return found or fresh


def _any_tie(condition: Condition) -> Condition:
    if isinstance(condition, Event) and condition.word == HAVE and condition.mark("ATTRIBUTIVE"):
        return replace(condition, word=OF)
    return condition
