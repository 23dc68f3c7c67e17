"""Gapping and verb phrase ellipsis: a clause with no verb takes the one before it."""

from __future__ import annotations

from understanding.concepts import BE
from understanding.fstructure import FStructure
from understanding.languages.language import Language
from understanding.rewriting.coordination import unpair
from understanding.rewriting.exceptions import spelt_out

OWN_FEATURES = ("TENSE", "MODAL", "PERF", "NEG", "NEVER", "CEASED", "SUB", "MOOD", "VFORM")


def is_elided(language: Language, clause: FStructure) -> bool:
    """ "So did Abel", "Rolf did not", "Karl plums", and "do" with no object."""
    auxiliary = (
        clause.pred in language.words("verbs", "lists", "proverbs") and clause["VFORM"] == "fin"
    )
    marked = any(clause[name] for name in ("PRT", "MOOD", "PROG", "PASSIVE"))
    alone = all(name == "SUBJ" or value["KIND"] == "degree" for name, value in clause.functions)
    return bool(clause["ELLIPSIS"]) or (auxiliary and alone and not marked)


def reconstruct(elided: FStructure, antecedent: FStructure) -> FStructure:
    """The antecedent, with each part that the elided clause has put in place of its own."""
    subject, wished = elided.get("SUBJ"), antecedent.get("XCOMP")
    same_subject = subject is None or (subject.cat == "pronoun" and not elided.get("ADJUNCT"))
    if wished is not None and wished.cat == "verb" and same_subject and elided["ELLIPSIS"] != "gap":
        antecedent = wished  # "Ann wanted to leave, and she did"
    if subject is None and elided["ELLIPSIS"] != "gap":
        antecedent = antecedent.minus("SUBJ")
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


def _with_cluster(cluster: FStructure, verb: FStructure) -> FStructure:
    """The verb again, with the cluster's noun phrase for the one like it, and its adjuncts."""
    if (inner := verb.get("XCOMP")) is not None and inner.cat == "verb":
        return verb.without(inner).plus("XCOMP", _with_cluster(cluster, inner))
    thing, adjuncts = cluster.all("OBJ")[0], cluster.minus("OBJ").functions
    holder = next(
        (a for a in verb.all("ADJUNCT") if any(o.first()["CARD"] for o in a.all("OBJ"))), None
    )
    if (
        holder is None
        or any(o.first()["CARD"] for o in verb.all("OBJ"))
        or not thing.first()["CARD"]
    ):
        kept = [("OBJ", thing)]
    else:
        kept = [
            *(("OBJ", o) for o in verb.all("OBJ")),
            ("ADJUNCT", holder.holding((("OBJ", thing),))),
        ]
    head = (thing.start, thing.start)
    again = FStructure(verb.features, (*kept, *adjuncts), cluster.start, cluster.end, head)
    return again.having(REPEATED="+")


def _holds_ellipsis(language: Language, part: FStructure) -> bool:
    return any(inner.cat == "verb" and is_elided(language, inner) for inner in part.walk())


def resolve(
    language: Language, root: FStructure, previous: FStructure | None
) -> tuple[FStructure, FStructure | None]:
    """Fill every elided clause of a sentence. Also returns the antecedent for the next one."""
    latest = previous
    root = unpair(language, spelt_out(language, root))

    def fill(part: FStructure) -> FStructure:
        copula = part["ELLIPSIS"] == "copula"
        fits = latest is not None and (latest.pred == BE or latest["PASSIVE"] or latest["PROG"])
        if copula and (part["MOOD"] or not fits):
            return part.having(PRED=BE, ELLIPSIS="")
        return reconstruct(part, latest) if latest else part

    def visit(part: FStructure, main: bool) -> FStructure:
        nonlocal latest
        if part.cat == "verb" and is_elided(language, part):
            part = fill(part)
            latest = part if main and part.pred else latest
            return part
        clusters = [c for c in part.all("CONJUNCT") if c["ELLIPSIS"] == "cluster"]
        if clusters:
            verb = part.all("CONJUNCT")[0]
            part = part.holding(
                (n, _with_cluster(v, verb) if v in clusters else v) for n, v in part.functions
            )
        clausal = part.first().cat == "verb" and part.get("SUBJ") is not None
        if part.cat in ("coord", "sequence") and not clausal:
            return part.holding((name, visit(value, main)) for name, value in part.functions)
        if _holds_ellipsis(language, part):
            # "Ann left after Bo did" repeats this clause; "Ann said that Bo did", the one before.
            if (
                clausal
                and not any(_holds_ellipsis(language, inner) for inner in part.all("COMP", "XCOMP"))
                and part.pred not in language.words("verbs", "lists", "prospective")
            ):
                latest = part.holding(
                    p for p in part.functions if not _holds_ellipsis(language, p[1])
                )
            part = part.holding((name, visit(value, False)) for name, value in part.functions)
        if main and clausal and part["ELLIPSIS"] != "gap":
            latest = part
        return part

    return visit(root, True), latest
