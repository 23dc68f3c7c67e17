"""A sentence that goes on under the universal of the one before.

In "Every farmer owns a mule. They feed it", "they" is each farmer and "it" that farmer's mule. The
new rule has all of the old one for its condition.
"""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from dataclasses import replace

from discourse.anaphora.reference import mention
from discourse.context import Context, Scene, Slot
from discourse.drs import Box, Implies, copied
from discourse.drs.doubts import Doubt
from understanding.concepts import OF
from understanding.fstructure import FStructure, is_plural


@contextlib.contextmanager
def telescoped(scene: Scene, clause: FStructure, context: Context) -> Iterator[Context]:
    """The context in which to build a clause: under that universal, if its subject takes it up."""
    rule, subject = scene.previous_rule, clause.get("SUBJ")
    pronoun = _plural_pronoun(subject) if subject is not None else None
    free = pronoun is not None and id(subject) not in context.bound and not scene.corrected(pronoun)
    free = free and not _has_own_antecedent(clause)
    if not (rule and subject and pronoun and free) or context.box is not scene.top:
        yield context
        return
    variable, origin = rule.restrictor.refs[0], scene.origin(pronoun)
    just_told = (e for e in scene.cast.recent() if e.last_sentence == scene.sentence - 1)
    others = tuple(e.ref for e in just_told if e.number == "pl" and e.ref != variable)
    if others:
        scene.doubts.append(Doubt("antecedent", origin, variable, others))
    old = [copied(rule.restrictor), copied(rule.scope)]
    condition = Box("if", scene.top, [ref for box in old for ref in box.refs])
    condition.conditions = [one for box in old for one in box.conditions]
    for entity in filter(None, map(scene.cast.get, condition.refs)):
        if entity.box in (rule.restrictor, rule.scope):
            entity.box, entity.number = condition, ""  # "they keep them" is one each
    inner = replace(context, box=condition).inside("then").binding(subject, variable)
    mention(pronoun, variable, Slot("SUBJ", "", clause), scene)
    yield inner
    scene.rule = Implies(condition, inner.box, origin, rule.force)
    scene.top.conditions.append(scene.rule)


def _has_own_antecedent(clause: FStructure) -> bool:
    """Whether a clause that leads it brings in someone for "they": "if anyone calls, they ..."."""
    leading = (a for a in clause.all("ADJUNCT") if a["SUB"] and a.start < clause.head[0])
    subjects = (one for adjunct in leading for part in adjunct.walk() for one in part.all("SUBJ"))
    return any(subject.cat != "pronoun" for subject in subjects)


def _plural_pronoun(subject: FStructure) -> FStructure | None:
    """ "They", or that of "each of them"."""
    if subject["ANAPHOR"] and subject["DET"] in ("each", "every", "all"):
        wholes = (whole for mod in subject.all("MOD") if mod.pred == OF for whole in mod.all("OBJ"))
        subject = next(wholes, subject)
    plural = subject.cat == "pronoun" and is_plural(subject) and not subject["PRONTYPE"]
    return subject if plural and "|" not in subject["NUM"] else None
