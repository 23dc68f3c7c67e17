"""The pronouns that an ellipsis repeats.

One that went with the earlier subject is ambiguous. In "Al fed his cat, and so did Bo", it goes
with the new subject on the sloppy reading, and keeps its referent on the strict one. Of several,
the sloppy ones come first, so a reading is just where the strict ones begin.
"""

from __future__ import annotations

import sys

from discourse.anaphora.salience import agreement
from discourse.context import Context, Scene
from discourse.drs import Ref
from discourse.drs.doubts import Doubt
from understanding.fstructure import FStructure

SLOPPY = sys.maxsize
MOST_RIVALS = 2
LAST_MENTIONS = 60


def _meant(start: int, scene: Scene) -> Ref:
    latest = scene.cast.mentions[-LAST_MENTIONS:]
    return next((scene.cast.current(m.ref) for m in latest if m.origin.start == start), "")


def _is_shifty(pronoun: FStructure, scene: Scene) -> bool:
    meant = _meant(pronoun.start, scene) if pronoun["COPIED"] else ""
    return bool(meant) and meant == _meant(int(pronoun["COPIED"]), scene)


def readings(clause: FStructure, subject: Ref, scene: Scene) -> list[int]:
    """For each reading, the likeliest first, the offset from which pronouns are strict."""
    shifty = [part for part in clause.walk() if _is_shifty(part, scene)]
    own = any(scene.language.means(part.pred, "own") for part in clause.walk())
    if not shifty or own or _meant(shifty[0].start, scene) == subject:
        return [SLOPPY]
    found = [SLOPPY, *sorted({part.start for part in shifty})[:MOST_RIVALS]]
    entity = scene.cast.get(subject)
    unlike = entity and entity.name and not agreement(scene.language, shifty[0], entity)
    reflexive = shifty[0]["PRONTYPE"] == "reflexive"
    return [found[1], found[0], *found[2:]] if unlike and not reflexive else found


def referent(pronoun: FStructure, context: Context, scene: Scene) -> Ref:
    """Empty if what it meant before is not known, or is out of reach."""
    before = _meant(pronoun.start, scene)
    if not (_is_shifty(pronoun, scene) and context.repeating):
        return before if before and scene.accessible(scene.cast[before], context.box) else ""
    subject, strict_from, doubtful = context.repeating
    chosen, rival = (before, subject) if pronoun.start >= strict_from else (subject, before)
    if doubtful:
        scene.doubts.append(Doubt("antecedent", scene.origin(pronoun), chosen, (rival,)))
    return chosen
