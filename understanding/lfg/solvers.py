"""The steps of a rule that settle functions, where word order does not.

Like a check, each is named with `@` and gives a cost, or None to reject. It also gives the
f-structure to go on with.
"""

from __future__ import annotations

from collections.abc import Callable

from understanding.fstructure import FStructure
from understanding.lexicon.lexicon import Lexicon
from understanding.valency.relatives import related, with_extraposed

RULE_SOLVERS: dict[str, Callable[[FStructure, Lexicon], tuple[FStructure, float | None]]] = {
    "link": with_extraposed,
    "relate": related,
}
