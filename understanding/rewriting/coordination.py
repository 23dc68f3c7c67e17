"""One verb that stands for two clauses: "respectively", "not this but that", "here or there"."""

from __future__ import annotations

from understanding.concepts import THAN
from understanding.fstructure import FStructure
from understanding.languages.language import Language


def unpair(language: Language, clause: FStructure) -> FStructure:
    """The clause as a coordination of the clauses that it stands for, if it stands for several."""
    if clause.cat != "verb":
        return clause
    return _corrected(_respectively(language, _than_either(clause)))


def _than_either(part: FStructure) -> FStructure:
    """Whoever is told to be "taller than Ann or Bo" is taller than each."""
    if part["MOOD"] or part["NEG"] or part["SUB"] or not part.functions:
        return part
    standard = part.get("OBJ") if part.pred == THAN else None
    if standard is not None and standard["CONJ"] == "or":
        return part.replacing(standard, standard.having(CONJ="and", EITHER=""))
    inner = [(name, _than_either(value)) for name, value in part.functions]
    return part if inner == list(part.functions) else part.holding(inner)


def both(*clauses: FStructure) -> FStructure:
    """Clauses made from the first, joined by "and". They share its subject, unless one has its
    own, and the clauses that are subordinate to it."""
    first = clauses[0]
    subjects = {id(subject) for clause in clauses for subject in clause.all("SUBJ")}
    outer = [
        (name, value)
        for name, value in first.functions
        if (name == "SUBJ" and len(subjects) == 1) or (name == "ADJUNCT" and value["SUB"])
    ]
    parts = (
        clause.holding(pair for pair in clause.functions if pair not in outer) for clause in clauses
    )
    functions = (*outer, *(("CONJUNCT", part.having(SUB="", MOOD="")) for part in parts))
    kept = {name: first[name] for name in ("SUB", "MOOD", "VFORM", "POLAR")}
    whole = FStructure({}, functions, first.start, first.end, first.head)
    return whole.having(CAT="coord", CONJ="and", **kept)


def split_adjuncts(clause: FStructure) -> FStructure:
    """ "Went by bus or by train" is two clauses; "slowly and sadly" is two adverbs of one."""
    joined = [a for a in clause.all("ADJUNCT") if a.cat == "coord" and a.first().cat != "verb"]
    if not joined:
        return clause
    parts, rest = joined[0].all("CONJUNCT"), clause.without(joined[0])
    if joined[0]["CONJ"] == "and":
        return split_adjuncts(rest.holding((*rest.functions, *(("ADJUNCT", p) for p in parts))))
    denied = bool(clause["NEG"]) or joined[0]["CONJ"] == "nor"
    options = (("CONJUNCT", rest.having(NEG="").plus("ADJUNCT", part)) for part in parts)
    functions = (*(("SUBJ", subject) for subject in clause.all("SUBJ")), *options)
    whole = FStructure({}, functions, clause.start, clause.end, clause.head)
    return whole.having(CAT="coord", CONJ="nor" if denied else "or", EITHER=joined[0]["EITHER"])


def _respectively(language: Language, clause: FStructure) -> FStructure:
    """ "Ann and Bo took tea and milk respectively": the verb again for each pair."""
    adverb = next((a for a in clause.all("ADJUNCT") if language.means(a.pred, "respective")), None)
    subject = clause.get("SUBJ")
    if adverb is None or subject is None or subject.cat != "coord":
        return clause
    count = len(subject.all("CONJUNCT"))

    def pick(part: FStructure, at: int) -> FStructure:
        members = part.all("CONJUNCT")
        if len(members) == count:
            return members[at]
        return part.holding((name, pick(value, at)) for name, value in part.functions)

    return both(*(pick(clause.without(adverb), at) for at in range(count)))


def _corrected(clause: FStructure) -> FStructure:
    """ "Rex was not a dog but a fox" denies only the first, as does "not red and not big"."""
    contrasted = [
        (name, value)
        for name, value in clause.functions
        if name in ("OBJ", "PREDLINK", "OBL")
        and value["CONJ"] == "and"
        and (value["CONTRAST"] or value.all("CONJUNCT")[-1]["NEG"])
    ]
    if not (clause["NEG"] and contrasted and clause.get("SUBJ")):
        return clause
    name, choice = contrasted[0]
    *denied, meant = choice.all("CONJUNCT")
    plain = clause.without(choice)
    told = plain.plus(name, meant).having(NEG="")
    return both(*(plain.plus(name, part) for part in denied), told)
