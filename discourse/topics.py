"""The topic automaton: who or what the story is about from one sentence to the next.

The most prominent referent of a sentence is the expected topic. It becomes the main topic when the
next sentence takes it up, and the main topic that it replaces becomes the secondary one. The other
referents are potential topics.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from discourse.drs import Ref
from discourse.drs.entities import OTHER_WEIGHT, WEIGHTS, Mention


@dataclass(frozen=True, slots=True)
class Topics:
    """`move` is how the last sentence got here: continue, retain, shift or change."""

    main: Ref = ""
    secondary: Ref = ""
    expected: Ref = ""
    potential: tuple[Ref, ...] = ()
    move: str = "change"

    def bonus(self, ref: Ref) -> float:
        """How much its standing as a topic recommends a referent to a pronoun."""
        if ref == self.expected:
            return 0.3
        if ref == self.main:
            return 0.3 if self.move != "change" else 0.1
        return 0.05 if ref == self.secondary or ref in self.potential else 0

    def after(self, mentions: Sequence[Mention], extra: Callable[[Mention], float]) -> Topics:
        """Mentions are ranked by their function, and by any `extra` claim."""
        ranked = sorted(mentions, key=lambda m: -WEIGHTS.get(m.function, OTHER_WEIGHT) - extra(m))
        refs = list(dict.fromkeys(mention.ref for mention in ranked))
        if not refs:
            return self
        first, rest = refs[0], tuple(refs[1:])
        if first == self.main:
            return Topics(first, self.secondary, "", rest, "continue")
        if first in (self.expected, self.secondary, *self.potential):
            return Topics(first, self.main, "", rest, "shift" if self.main else "continue")
        move = "retain" if self.main in refs else "change"
        return Topics(self.main, self.secondary, first, rest, move)
