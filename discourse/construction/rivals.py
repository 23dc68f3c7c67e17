"""The readings of an ellipsis that were not taken.

Each is kept in a box of its own, which asserts nothing. A yes/no question that one of them answers
has chosen that reading, and its answer says so.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from discourse.anaphora import copies
from discourse.context import Context, Scene
from discourse.drs import RIVAL, Event, Link, Modal, Ref
from discourse.drs.entities import Entity
from understanding.fstructure import FStructure
from understanding.lexicon.adjectives import opposites


def each_reading(
    scene: Scene,
    clause: FStructure,
    events: list[Ref],
    build: Callable[[Context], None],
    context: Context,
) -> None:
    """Build an elided predicate on its likeliest reading, and then on the others."""
    first, *others = copies.readings(clause, context.subject, scene)
    build(replace(context, repeating=(context.subject, first, bool(others))))
    told, mentions = len(events), len(scene.cast.mentions)
    for reading in others if context.asserted and not scene.asking else ():
        inner = context.inside(RIVAL)
        build(replace(inner, repeating=(context.subject, reading, False)))
        context.box.conditions.append(Modal(RIVAL, inner.box, scene.origin(clause)))
    del events[told:], scene.cast.mentions[mentions:]


def inherit(scene: Scene, phrase: FStructure, entity: Entity, context: Context) -> None:
    """After "a red car", "a fast one" may be red too."""
    source = scene.cast.get(phrase["SUPPLIED"])
    if source is None or not context.asserted or scene.asking:
        return
    language, origin = scene.language, scene.origin(phrase)
    own = {mod.pred for mod in phrase.all("MOD")}
    scales = [language.words("nouns", "adjectives", kind) for kind in ("color", "size", "shape")]
    replaced = {word for scale in scales if scale & own for word in scale}
    replaced |= {word for said in own for word in opposites(language, said)}
    inner = context.inside(RIVAL)
    for word in sorted(source.modifiers - own - replaced):
        if language.wordnet.senses(word, "a"):
            ref, links = scene.cast.new_ref("s"), (Link("theme", entity.ref, origin),)
            marks = {"ATTRIBUTIVE": "+", "ASPECT": "state"}
            inner.box.refs.append(ref)
            inner.box.conditions.append(Event(ref, "adjective", word, links, origin, origin, marks))
    if inner.box.conditions:
        context.box.conditions.append(Modal(RIVAL, inner.box, origin))
