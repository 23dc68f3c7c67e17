"""Negative concord: all the negative words of a clause make one denial."""

from __future__ import annotations

from understanding.fstructure import FStructure

CLAUSES = ("verb", "quote", "sequence")


def in_concord(part: FStructure) -> FStructure:
    """ "Non ha visto nessuno" is "did not see anyone"; a negative subject denies by itself."""
    if not part.functions:
        return part
    part = part.holding((name, in_concord(value)) for name, value in part.functions)
    if part.cat != "verb" or part["VFORM"] != "fin":
        return part
    negatives = sorted(_negatives(part), key=lambda phrase: phrase.start)
    if not part["NEG"] and not any(phrase.start < part.head[0] for phrase in negatives):
        return _weakened(part, negatives).having(NEVER="")
    if not part["NEG"] or (negatives and negatives[0].start < part.head[0] and not part["NEVER"]):
        return _weakened(part, negatives[1:]).having(NEVER="", NEG="")
    if any(phrase.cat == "coord" or phrase in part.all("SUBJ") for phrase in negatives[:1]):
        return _weakened(part, negatives[1:]).having(NEVER="", NEG="", CEASED="")
    return _weakened(part, negatives)


def _negatives(part: FStructure) -> list[FStructure]:
    """Those of this clause, and of the infinitives that it governs."""
    found = []
    for name, value in part.functions:
        if value["DET"] == "no" or (value["CONJ"] == "nor" and value.first().cat != "verb"):
            found.append(value)
        if value.first().cat not in CLAUSES or (name == "XCOMP" and not value["NEG"]):
            found += _negatives(value)
    return found


def _weakened(part: FStructure, negatives: list[FStructure]) -> FStructure:
    if not negatives:
        return part
    inner = part.holding((name, _weakened(value, negatives)) for name, value in part.functions)
    if part not in negatives:
        return inner
    return inner.having(CONJ="or") if part.cat == "coord" else inner.having(DET="any")
