"""Clauses that are spoken of, not asserted: what is said, believed, asked or commanded."""

from __future__ import annotations

from dataclasses import replace

from discourse.context import ClauseBuilder, Context, Scene
from discourse.drs import Modal, Ref
from understanding.fstructure import FStructure


class Contents:
    def __init__(self, scene: Scene, clause: ClauseBuilder) -> None:
        self._scene, self._clause = scene, clause

    def content(
        self, clause: FStructure, context: Context, speaker: Ref = "", factive: bool = False
    ) -> Ref:
        """A clause as a proposition. What a factive takes for granted also holds outside it."""
        ref = self._scene.cast.new_ref("p")
        inner = replace(context.inside("content"), mates=())
        if clause["MOOD"] in ("wh", "yes-no", "command"):
            self.unasserted(clause, inner)
            speaker, factive = "", False
        else:
            self._clause(clause, inner)
        context.embed(ref, inner, self._scene.origin(clause), speaker)
        if factive:
            self.project(inner, context)
        return ref

    def unasserted(self, clause: FStructure, context: Context) -> None:
        """A question or a command, which says nothing of how things are."""
        commanded = clause["MOOD"] == "command"
        inner = context.inside("modal")
        self._clause(clause.having(MOOD="command" * commanded), inner)
        operator = "let" if commanded else "whether"
        context.box.conditions.append(Modal(operator, inner.box, self._scene.origin(clause)))

    def project(self, inner: Context, context: Context) -> None:
        """Make a content box's conditions hold in the nearest box that is not a denial."""
        outer = next(box for box in context.box.chain() if box.kind not in ("not", "modal"))
        if not self._scene.asking and outer.kind != "if":
            self.export(inner, replace(context, box=outer))

    def export(self, inner: Context, outer: Context) -> None:
        for ref in inner.box.refs:
            if (entity := self._scene.cast.entities.get(ref)) is not None:
                entity.box = outer.box
        outer.box.refs += inner.box.refs
        outer.box.conditions += inner.box.conditions
        inner.box.refs = []
