"""A writer's story bible: all that is told of each character's attributes, and where."""

from __future__ import annotations

from dataclasses import dataclass

from discourse.drs.entities import Entity
from qa.narrative import Narrative
from reasoning.attributes.attribute import Attribute
from reasoning.attributes.epochs import shown_sense
from reasoning.attributes.kin import KIN
from reasoning.attributes.view import Attributes


@dataclass(frozen=True, slots=True)
class Entry:
    """One value of an attribute. It is `in_doubt` if every sentence leaves open whose it is."""

    label: str
    value: str
    sentences: tuple[int, ...]
    is_flashback: bool
    in_doubt: bool


def entries(narrative: Narrative, who: Entity) -> list[Entry]:
    """Those of a character and of what they own, with the values of one attribute together."""
    view, forms = Attributes.of(narrative.world), narrative.language.table("attributes")["bible"]
    told: dict[str, dict[str, list[Attribute]]] = {}
    for one in (one for one in view.about(who) if one.name in forms and _is_telling(one)):
        label, form = forms[one.name]
        owned = f"{view.facts.shown(one.holder)}: {label.lower()}"
        value = form.format(one.shown, shown_sense(view.facts, one.topic))
        told.setdefault(label if one.holder is who else owned, {}).setdefault(value, []).append(one)
    return [
        Entry(
            label,
            value,
            tuple(dict.fromkeys(one.sentence for one in own)),
            all(one.time.remote for one in own),
            all(any(not grant.doubt for grant in one.grants) for one in own),
        )
        for label, values in told.items()
        for value, own in values.items()
    ]


def _is_telling(one: Attribute) -> bool:
    """That someone has a brother says less than the tie itself, and a day needs its date."""
    vague = one.name == KIN and one.range is not None and one.range[1] is None
    return not vague and bool(one.shown or one.values)
