"""Where a definite description goes: its presupposition projects as far out as it can."""

from __future__ import annotations

from dataclasses import replace

from discourse import presupposition
from discourse.anaphora import descriptions, nominals
from discourse.construction.modifiers import Modifiers
from discourse.context import Context, Scene
from discourse.drs import (
    Box,
    Condition,
    Event,
    mentioned,
    rename,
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
    """Bind a description to the entity that was `found` for it, or else accommodate it."""
    cast = scene.cast
    home = presupposition.site(scene, context, sketch, *([found.box] if found else ()))
    # A yes/no question may deny that there is what the story has never spoken of.
    unheard = (
        scene.supposed is None and not any(map(cast.story.filed_under, fresh.nouns))
        if cast.story
        else False
    )
    if (found is None and _is_implied(scene, fresh, context)) or (unheard and context.is_downward):
        home = context.box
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
        if nominals.is_guess(phrase, scene):
            fresh.nouns, fresh.descriptions, fresh.modifiers, fresh.ties = [], [], set(), {}
            fresh.owner, fresh.gender_guessed = "", True
        cast.merge(found, fresh)
    elif (
        not fresh.owner
        and not scene.asking
        and (whole := descriptions.bridge(phrase, context, scene))
    ):
        modifiers.possess(whole.ref, fresh, phrase, replace(context, box=sketch, asserted=True))
    if home.kind != "top" and not context.asserted:  # tested, as in a question, and not told
        sketch.conditions = [_any_tie(condition) for condition in sketch.conditions]
    presupposition.accommodate(scene, sketch, home, sketch.conditions)
    return found or fresh


def _is_implied(scene: Scene, fresh: Entity, context: Context) -> bool:
    """Whether a supposition implies that there is one: "if Ola is married, her husband"."""
    verbs = (scene.language.classes("kinship", "made_by").get(noun) for noun in fresh.nouns)
    events = presupposition.supposed_events(context)
    return any(e.word == verb and fresh.owner in mentioned(e) for verb in verbs for e in events)


def _any_tie(condition: Condition) -> Condition:
    if isinstance(condition, Event) and condition.word == HAVE and condition.mark("ATTRIBUTIVE"):
        return replace(condition, word=OF)
    return condition
