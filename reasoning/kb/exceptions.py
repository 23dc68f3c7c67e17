"""Where the story says otherwise than the lexicon: "some whales are not mammals"."""

from __future__ import annotations

from collections.abc import Sequence

from discourse.drs import Condition, Event, Implies, Not, Sort, walk
from discourse.drs.entities import Cast
from reasoning.kb.taxonomy import Concepts
from reasoning.logic.supports import Support
from understanding.concepts import BE


class Exceptions:
    def __init__(self, concepts: Concepts) -> None:
        self._concepts = concepts
        self._denied: list[tuple[str, str]] = []

    def learn(self, conditions: Sequence[Condition], cast: Cast) -> None:
        """Note each noun that is denied of something whose own noun falls under it."""
        scopes = [
            c for rule in conditions if isinstance(rule, Implies) for c in rule.scope.conditions
        ]
        for denial in (c for c in (*conditions, *scopes) if isinstance(c, Not)):
            inside = list(walk(denial.box.conditions))
            sorts = [c for c in inside if isinstance(c, Sort)]
            if not sorts or any(isinstance(c, Event) and c.word != BE for c in inside):
                continue
            general, entity = sorts[-1].noun, cast.get(sorts[-1].ref)
            for noun in entity.nouns if entity else ():
                if noun != general and self._concepts.entails("noun", noun, general) is not None:
                    self._denied.append((noun, general))

    def overrule(self, support: Support) -> bool:
        """Whether it is the lexicon's word on a kind that the story has said otherwise of."""
        return support.name == "is-a" and any(
            support.terms[1] == general and self._concepts.is_kind_of(str(support.terms[0]), noun)
            for noun, general in self._denied
        )
