"""The doubts that a sentence's parse leaves: where a phrase attaches, and which scope is meant."""

from __future__ import annotations

from collections.abc import Collection
from itertools import combinations

from discourse.drs import Origin
from discourse.drs.doubts import Doubt
from discourse.scope.operators import force, operators
from discourse.scope.readings import readings
from understanding.languages.language import Language
from understanding.reader import Reading


def reading_doubts(
    language: Language, reading: Reading, number: int, chosen: Collection[int] = ()
) -> list[Doubt]:
    """`chosen` has where the verbs start whose scope a reader has settled."""
    found = [Doubt("attachment", Origin(number, *span)) for span in reading.doubts]
    doubtful = language.words("axioms", "scope", "doubtful")
    for clause in reading.fstructure.walk() if reading.fstructure else ():
        if clause.cat != "verb" or clause.head[0] in chosen:
            continue
        forces = [force(operator) for operator in operators(language, clause)]
        orders = list(readings(language, clause)) if sum(map(bool, forces)) > 1 else []
        pairs = combinations((forces[at] for at in orders[0]), 2) if len(orders) > 1 else ()
        if any(" ".join(pair) in doubtful for pair in pairs):
            found.append(Doubt("scope", Origin(number, clause.start, clause.end)))
    return found
