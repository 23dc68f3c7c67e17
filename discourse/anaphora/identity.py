"""Identity that the story tells: a name that is given, and two referents that are found to be one.

The DRS equates the two, so what was told of either is true of both from the start.
"""

from __future__ import annotations

from discourse.anaphora import names
from discourse.anaphora.descriptions import bearers
from discourse.anaphora.reference import mention, named
from discourse.context import Context, Scene, Slot
from discourse.drs import IMAGINED, Equal, Origin, Ref
from discourse.drs.entities import Entity
from understanding.fstructure import FStructure

NON_FACTIVE = (IMAGINED, "believing", "wanting")


def identify(entity: Entity, phrase: FStructure, context: Context, scene: Scene) -> None:
    """ "The cook is Tam": name it, or join it with the one who has that name."""
    known = bearers(phrase, scene)
    # "Everyone called him Tam" names him, though it is said under a quantifier.
    general = context.box.kind == "then" and context.tense == "past" and entity.box is scene.top
    told = context.asserted and (context.box.kind in ("top", "content") or general)
    # To think that someone is Tam does not make him so.
    told = told and not (context.box.operator in NON_FACTIVE and entity.box is scene.top)
    if told and not scene.asking and not known and names.suits(entity, phrase, scene):
        names.christen(entity, phrase, scene.top, scene, given=True)
        mention(phrase, entity.ref, Slot("APPOSITION"), scene)
        return
    bearer = named(phrase, scene)
    equate(entity, bearer, scene.origin(phrase), context, scene)
    mention(phrase, scene.cast.current(bearer.ref), Slot("APPOSITION"), scene)


def equate(one: Entity, other: Entity, origin: Origin, context: Context, scene: Scene) -> None:
    """Say that two things are one. Their records are joined unless that may mix up two people."""
    if one is other:
        return
    kept, gone = sorted((one, other), key=lambda e: (not e.name, -e.mentions, e.last_sentence))
    told = context.asserted and context.box is scene.top and not scene.asking
    if any("participant" in a.features and b.name for a, b in ((kept, gone), (gone, kept))):
        told = False  # someone who has been spoken of by name can still be "he" or "she"
    context.box.conditions.append(Equal(kept.ref, gone.ref, origin))
    if told and not names.are_confusable(kept, gone):
        scene.cast.merge(kept, gone)


def known_as(clause: FStructure, holder: Ref, post: Entity, context: Context, scene: Scene) -> None:
    """ "Known as Tam", "known as the Duchess": another way to speak of the same one."""
    particular = post.name or any(described.definite for described in post.descriptions)
    if particular and clause.pred in scene.language.words("names", "aliases", "verbs"):
        bearer = scene.cast.get(holder)
        if bearer is not None and context.asserted:
            equate(bearer, post, scene.origin(clause), context, scene)
