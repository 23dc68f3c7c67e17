"""Runs every rule of the check on a story."""

from __future__ import annotations

from collections.abc import Sequence

from reasoning.attributes.attribute import Attribute
from reasoning.attributes.view import Attributes, in_order
from reasoning.continuity import dates, denials, endings, places, values
from reasoning.continuity.clashes import Contradiction
from reasoning.temporal.calendar import Grain
from reasoning.world import World


def contradictions(world: World, proposed: Sequence[Attribute] = ()) -> list[Contradiction]:
    """In the order of their later sentences. `proposed` are attributes that the DRS lacks."""
    view = Attributes.of(world)
    valued = in_order((*view.valued, *(one for one in proposed if one.values)))
    dated = in_order((*view.dated(Grain.LOOSE), *(one for one in proposed if one.constraint)))
    found: dict[tuple[int, ...], Contradiction] = {}
    for shown in (
        *values.clashes(view, valued),
        *dates.clashes(view, dated),
        *endings.clashes(view),
        *places.clashes(view),
        *denials.contradictions(world, view.facts),
    ):
        found.setdefault(shown.sentences, shown)
    return sorted(found.values(), key=lambda one: one.sentences[::-1])
