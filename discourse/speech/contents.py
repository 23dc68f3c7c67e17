"""Clauses that are spoken of, not asserted: what is said, believed, asked or commanded."""

from __future__ import annotations

from dataclasses import replace
from itertools import islice

from discourse import presupposition
from discourse.context import ClauseBuilder, Context, Scene, TooDeep
from discourse.drs import (
    Box,
    Condition,
    Content,
    Event,
    Modal,
    Not,
    Ref,
    Sort,
    is_opaque,
    mentioned,
    walk,
)
from understanding.fstructure import FStructure

# The modal of what a refusal or a doubt leaves open.
ALLOWED = "allowed"
# In conditions. What is taken for granted stands twice, so each "knows that" doubles a content.
MOST_PRESUPPOSED = 1000


def built(ref: Ref, context: Context) -> Content:
    """The content that has just been given this referent."""
    latest = reversed(context.box.conditions)
    return next(c for c in latest if isinstance(c, Content) and c.ref == ref)


def told_events(box: Box) -> list[Ref]:
    return [c.ref for c in box.conditions if isinstance(c, Event) and not c.mark("ATTRIBUTIVE")]


def _is_guise(condition: Condition, box: Box) -> bool:
    named = isinstance(condition, Sort) and is_opaque(condition.noun)
    return named and set(mentioned(condition)).isdisjoint(box.refs)


class Contents:
    def __init__(self, scene: Scene, clause: ClauseBuilder) -> None:
        self._scene, self._clause = scene, clause

    def content(
        self,
        clause: FStructure,
        context: Context,
        speaker: Ref = "",
        factive: bool = False,
        attitude: str = "",
    ) -> Ref:
        """A clause as a proposition, which a `factive` presupposes. `attitude` is the operator of
        its box, if its words cannot be changed for others that name the same things."""
        ref = self._scene.cast.new_ref("p")
        inner = replace(context.inside("content", operator=attitude), mates=())
        if clause["MOOD"] in ("wh", "yes-no", "command"):
            self.unasserted(clause, inner)
            speaker, factive = "", False
        else:
            self._clause(clause, inner)
        context.embed(ref, inner, self._scene.origin(clause), speaker)
        if factive and not self._scene.asking:
            denied = all(box.kind in ("not", "top") for box in context.box.chain())
            self.presuppose(inner.box, context, hedged=not denied)
        return ref

    def presuppose(self, content: Box, context: Context, hedged: bool = True) -> None:
        """Take a content for granted. A guise stays inside, and so do its events where it is
        denied, since the denial is of any such events."""
        if next(islice(walk(content.conditions), MOST_PRESUPPOSED, None), None):
            raise TooDeep
        told = [c for c in content.conditions if not _is_guise(c, content)]
        granted = replace(content, conditions=told)
        for entity in filter(None, map(self._scene.cast.entities.get, content.refs)):
            entity.box = granted
        own = [ref for ref in content.refs if not self._scene.cast.get(ref)] * context.is_downward
        presupposition.resolve(self._scene, context, granted, hedged)
        for entity in filter(None, map(self._scene.cast.entities.get, granted.refs)):
            entity.box = content  # it was bound, and nothing has moved
        content.refs = granted.refs or own

    def deny(self, ref: Ref, context: Context) -> list[Ref]:
        """Where it is told, add that a content just built is not so. Returns its events."""
        if not context.asserted:
            return []
        content = built(ref, context)
        context.box.conditions.append(Not(content.box, content.origin))
        return told_events(content.box)

    def reverse(self, content: Content, context: Context) -> None:
        """Say of a content that is refused or doubted that it is ruled out. So to refuse fish is to
        refuse cod, and not the other way round. Where it is tested, that is all that is said."""
        if self._scene.supposed is not None:
            return  # a wh-question asks what the content was
        outer = Box("content", context.box)
        denial = Box("not", outer)
        box = replace(content.box, kind="modal", parent=denial, refs=list(content.box.refs))
        box.conditions = [c for c in box.conditions if not _is_guise(c, box)]
        denial.conditions.append(Modal(ALLOWED, box, content.origin))
        outer.conditions.append(Not(denial, content.origin))
        conditions = context.box.conditions
        at = max(at for at, condition in enumerate(conditions) if condition is content)
        conditions[at : at + 1] = [replace(content, box=outer), *[content] * context.asserted]

    def restate(self, box: Box, context: Context, **marks: str) -> None:
        """Say what a box says again, of other events of the same kind."""
        for told in box.conditions:
            if isinstance(told, Event) and not told.mark("ATTRIBUTIVE"):
                ref = self._scene.cast.new_ref(told.ref.lstrip("q")[0])
                context.box.refs.append(ref)
                context.box.conditions.append(replace(told, ref=ref, marks={**told.marks, **marks}))
            elif context.asserted:
                context.box.conditions.append(told)

    def unasserted(self, clause: FStructure, context: Context) -> None:
        """A question or a command, which says nothing of how things are."""
        commanded = clause["MOOD"] == "command"
        operator = "let" if commanded else "whether"
        inner = context.inside("modal", operator=operator)
        self._clause(clause.having(MOOD="command" * commanded), inner)
        context.box.conditions.append(Modal(operator, inner.box, self._scene.origin(clause)))

    def export(self, inner: Context, outer: Context) -> None:
        presupposition.accommodate(self._scene, inner.box, outer.box, inner.box.conditions)
