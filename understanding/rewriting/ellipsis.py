"""Gapping, stripping and verb phrase ellipsis: a clause with no verb takes the one before it."""

from __future__ import annotations

from understanding.concepts import BE
from understanding.fstructure import FStructure
from understanding.languages.language import Language
from understanding.lexicon.lexicon import Lexicon
from understanding.rewriting.containment import with_contained
from understanding.rewriting.coordination import unpair
from understanding.rewriting.exceptions import spelt_out
from understanding.rewriting.sluicing import sluiced

OWN_FEATURES = ("TENSE", "MODAL", "PERF", "NEG", "NEVER", "CEASED", "SUB", "MOOD", "VFORM")


def is_elided(language: Language, clause: FStructure) -> bool:
    """ "So did Abel", "Rolf did not", "Karl plums", "did the same", and "do" with no object."""
    if clause["ELLIPSIS"]:
        return True
    if clause.pred not in language.words("verbs", "lists", "proverbs") or clause["VFORM"] != "fin":
        return False
    marked = any(clause[name] for name in ("PRT", "MOOD", "PROG", "PASSIVE"))
    rest = [value for name, value in clause.functions if name != "SUBJ"]
    if any(language.means(value.pred, "likewise") for value in rest):
        rest = [v for v in clause.all("OBJ", "OBJ2") if not language.means(v.pred, "likewise")]
    return not marked and all(value["KIND"] == "degree" for value in rest)


def _points_back(language: Language, clause: FStructure, antecedent: FStructure | None) -> bool:
    """Whether "did it" tells who did a deed that was still to do, or whose doer was not named."""
    thing = clause.get("OBJ")
    if antecedent is None or thing is None or not language.means(clause.pred, "deed"):
        return False
    vague = thing["DUMMY"] or thing["PRONTYPE"] == "demonstrative"
    unnamed = any(s["LIGHT"] and s["DET"] == "some" for s in antecedent.all("SUBJ"))
    told = clause["TENSE"] == "past" and not clause["MOOD"] and antecedent.pred != BE
    return bool(vague and told and (unnamed or _deed(antecedent) is not antecedent))


def _deed(clause: FStructure) -> FStructure:
    inner = clause.get("XCOMP")
    return _deed(inner) if inner is not None and inner.cat == "verb" else clause


def _copied(part: FStructure, subject: FStructure | None) -> FStructure:
    """Each pronoun that is repeated says where the subject was that it may have gone with."""
    if part.cat == "pronoun" and not (part["PERS"] or part["PRONTYPE"] == "relative"):
        return part.having(COPIED=part["COPIED"] or str(subject.start if subject else -1))
    return part.holding((name, _copied(value, subject)) for name, value in part.functions)


def _is_time(phrase: FStructure) -> bool:
    return any(part["TIME"] or part["KIND"] == "time" for part in (phrase, *phrase.all("OBJ")))


def _is_parallel(fragment: FStructure, antecedent: FStructure) -> bool:
    """A sentence such as "Bo by train" repeats the last only if a phrase answers to one there."""
    told = antecedent.all("ADJUNCT")
    return any(
        phrase.pred == other.pred or (_is_time(phrase) and _is_time(other))
        for phrase in fragment.all("ADJUNCT")
        for other in told
    )


def _as_phrase(fragment: FStructure) -> FStructure:
    subject, phrases = fragment.get("SUBJ"), fragment.all("ADJUNCT")
    if subject is None:
        return phrases[0]
    described = subject.holding((*subject.functions, *(("MOD", phrase) for phrase in phrases)))
    return described.spanning(fragment.start, fragment.end)


def reconstruct(elided: FStructure, antecedent: FStructure) -> FStructure:
    """The antecedent, with each part that the elided clause has put in place of its own."""
    subject, wished = elided.get("SUBJ"), antecedent.get("XCOMP")
    former, timed = antecedent.get("SUBJ"), any(map(_is_time, elided.all("ADJUNCT")))
    bare = all(adjunct["KIND"] == "degree" for adjunct in elided.all("ADJUNCT"))
    same_subject = subject is None or (subject.cat == "pronoun" and bare)
    if wished is not None and wished.cat == "verb" and same_subject and elided["ELLIPSIS"] != "gap":
        antecedent = wished  # "Ann wanted to leave, and she did"
    if subject is None and elided["ELLIPSIS"] != "gap":
        antecedent = antecedent.minus("SUBJ")
    given = {name for name, _ in elided.functions}
    replaced = {adjunct.pred for adjunct in elided.all("ADJUNCT")}
    kept = [
        (name, value if name == "SUBJ" else _copied(value, former))
        for name, value in antecedent.functions
        if name not in ("FOCUS", "TOPIC", "QUOTE")
        and (name not in given or name == "ADJUNCT")
        and not (name == "ADJUNCT" and (value.pred in replaced or value.first().cat == "verb"))
        and not (name == "ADJUNCT" and timed and _is_time(value))
    ]
    if elided["ELLIPSIS"] == "gap":
        features = {**antecedent.features, "SUB": elided["SUB"], "MOOD": elided["MOOD"]}
        if polarity := elided["POLARITY"]:
            features |= {"NEG": "+" * (polarity == "denied"), "NEVER": "", "CEASED": ""}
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
    lexicon: Lexicon, root: FStructure, previous: FStructure | None
) -> tuple[FStructure, FStructure | None]:
    """Fill every elided clause of a sentence. Also returns the antecedent for the next one."""
    latest, language = previous, lexicon.language
    root = with_contained(lexicon, unpair(language, spelt_out(language, root)))

    def fill(part: FStructure) -> FStructure:
        copula = part["ELLIPSIS"] == "copula"
        fits = latest is not None and (latest.pred == BE or latest["PASSIVE"] or latest["PROG"])
        if copula and (part["MOOD"] or not fits):
            return part.having(PRED=BE, ELLIPSIS="")
        if part["ALONE"] and not (latest and _is_parallel(part, latest)):
            return _as_phrase(part)
        likewise = [value for _, value in part.functions if language.means(value.pred, "likewise")]
        plain = part.holding(pair for pair in part.functions if pair[1] not in likewise)
        return reconstruct(plain, latest) if latest else part

    def visit(part: FStructure, main: bool) -> FStructure:
        nonlocal latest
        if part.cat == "verb" and is_elided(language, part):
            part = fill(part)
            latest = part if main and part.pred and part.cat == "verb" else latest
            return part
        if main and latest and part.cat == "verb":
            if _points_back(language, part, latest):
                return reconstruct(part.minus("OBJ"), _deed(latest)).having(HEDGE="same-deed")
            if whole := sluiced(lexicon, part, latest):
                return whole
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
