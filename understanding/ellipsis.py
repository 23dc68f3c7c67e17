"""Gapping and verb phrase ellipsis: a clause with no verb takes the one before it."""

from __future__ import annotations

from understanding.fstructure import FStructure

OWN_FEATURES = ("TENSE", "MODAL", "PERF", "NEG", "NEVER", "CEASED", "SUB", "MOOD", "VFORM")


def is_elided(clause: FStructure) -> bool:
    """ "So did Abel", "Rolf did not", "Karl plums", and "do" with no object."""
    bare_do = clause.pred == "do" and not clause.get("OBJ") and not clause["PASSIVE"]
    plain = clause["VFORM"] == "fin" and not (clause["PRT"] or clause["MOOD"] or clause["PROG"])
    return bool(clause["ELLIPSIS"]) or (bare_do and plain and not clause.get("ADJUNCT"))


def reconstruct(elided: FStructure, antecedent: FStructure) -> FStructure:
    """The antecedent, with each part that the elided clause has put in place of its own."""
    given = {name for name, _ in elided.functions}
    replaced = {adjunct.pred for adjunct in elided.all("ADJUNCT")}
    kept = [
        (name, value)
        for name, value in antecedent.functions
        if name not in ("FOCUS", "TOPIC", "QUOTE")
        and (name not in given or name == "ADJUNCT")
        and not (name == "ADJUNCT" and (value.pred in replaced or value.first().cat == "verb"))
    ]
    if elided["ELLIPSIS"] == "gap":
        features = {**antecedent.features, "SUB": elided["SUB"]}
    else:
        features = {**antecedent.features, **{name: elided[name] for name in OWN_FEATURES}}
    whole = FStructure({}, (*kept, *elided.functions), elided.start, elided.end, elided.head)
    return whole.having(**features | {"ELIDED": "+"})


def _holds_ellipsis(part: FStructure) -> bool:
    return any(inner.cat == "verb" and is_elided(inner) for inner in part.walk())


def resolve(root: FStructure, previous: FStructure | None) -> tuple[FStructure, FStructure | None]:
    """Fill every elided clause of a sentence. Also returns the antecedent for the next one."""
    latest = previous

    def fill(part: FStructure) -> FStructure:
        copula = part["ELLIPSIS"] == "copula"
        fits = latest is not None and (latest.pred == "be" or latest["PASSIVE"] or latest["PROG"])
        if copula and (part["MOOD"] or not fits):
            return part.having(PRED="be", ELLIPSIS="")
        return reconstruct(part, latest) if latest else part

    def visit(part: FStructure, main: bool) -> FStructure:
        nonlocal latest
        if part.cat == "verb" and is_elided(part):
            part = fill(part)
            latest = part if main and part.pred else latest
            return part
        clausal = part.first().cat == "verb" and part.get("SUBJ") is not None
        if part.cat in ("coord", "sequence") and not clausal:
            return part.holding((name, visit(value, main)) for name, value in part.functions)
        if _holds_ellipsis(part):
            # "Ann left after Bo did" repeats this clause; "Ann said that Bo did", the one before.
            if clausal and not any(map(_holds_ellipsis, part.all("COMP"))):
                latest = part.holding(p for p in part.functions if not _holds_ellipsis(p[1]))
            part = part.holding((name, visit(value, False)) for name, value in part.functions)
        if main and clausal:
            latest = part
        return part

    return visit(root, True), latest
