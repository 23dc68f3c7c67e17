"""The subjects that are not spoken: shared with the clause before, or left to the verb's ending."""

from __future__ import annotations

from understanding.concepts import BE, PRO
from understanding.fstructure import FStructure, common
from understanding.lexicon.lexicon import Lexicon

SHARED = ("VFORM", "TENSE", "PERF", "MODAL", "AGR")
IMPERSONAL_CLASSES = frozenset({"weather"})


def with_subjects(part: FStructure, lexicon: Lexicon) -> FStructure:
    """Every finite clause with a subject. One that is not spoken has the span of its verb."""
    if part.cat == "coord" and part.first().cat == "verb" and not part.get("SUBJ"):
        part = _sharing(part, lexicon)
    sharing = part.cat == "coord" and part.get("SUBJ") is not None
    part = (
        part.holding(
            (
                name,
                _inside(value, lexicon)
                if sharing and name == "CONJUNCT"
                else with_subjects(value, lexicon),
            )
            for name, value in part.functions
        )
        if part.functions
        else part
    )
    return _with_pronoun(part, lexicon)


def _inside(clause: FStructure, lexicon: Lexicon) -> FStructure:
    return clause.holding((name, with_subjects(value, lexicon)) for name, value in clause.functions)


def _goes_on(clause: FStructure, before: FStructure, lexicon: Lexicon) -> bool:
    """Whether a conjunct is said of the subject of the one before."""
    if clause.cat != "verb" or before.cat != "verb" or clause.has_subject or before["EXPLETIVE"]:
        return False
    if any(_is_impersonal(part, lexicon) for part in (clause, before) if not part.has_subject):
        return False
    subject = before.get("SUBJ")
    gender = _gender(clause)
    known = (
        {"male": "masc", "female": "fem"}.get(subject["GEND"], subject["GEN"])
        if subject
        else _gender(before)
    )
    if gender and known and not common(gender, known):
        return False
    return (
        clause["VFORM"] != "fin" or not clause["AGR"] or bool(common(clause["AGR"], before["AGR"]))
    )


def _sharing(whole: FStructure, lexicon: Lexicon) -> FStructure:
    groups: list[list[FStructure]] = []
    for clause in whole.all("CONJUNCT"):
        if groups and _goes_on(clause, groups[-1][0], lexicon):
            first = groups[-1][0]
            tensed = {name: first[name] for name in SHARED} if clause["VFORM"] != "fin" else {}
            passive = {"PASSIVE": first["PASSIVE"]} if tensed and not clause.get("OBJ") else {}
            groups[-1].append(clause.having(**tensed, **passive))
        else:
            groups.append([clause])
    if len(groups) == 1:
        return _under_one_subject(whole.minus("CONJUNCT"), groups[0], lexicon)
    plain = FStructure(
        {"CAT": "coord", "CONJ": whole["CONJ"]}, (), whole.start, whole.end, whole.head
    )
    parts = (
        _under_one_subject(plain.spanning(g[0].start, g[-1].end), g, lexicon) if g[1:] else g[0]
        for g in groups
    )
    return whole.holding(
        (*whole.minus("CONJUNCT").functions, *(("CONJUNCT", part) for part in parts))
    )


def _under_one_subject(
    whole: FStructure, clauses: list[FStructure], lexicon: Lexicon
) -> FStructure:
    first, *rest = clauses
    first = _with_pronoun(first, lexicon)
    outer = [
        (n, v)
        for n, v in first.functions
        if n == "SUBJ" or (n == "ADJUNCT" and v["SUB"] and v.end <= first.head[0])
    ]
    own = first.holding(pair for pair in first.functions if pair not in outer)
    conjuncts = (("CONJUNCT", clause.having(SHARING="", MOOD="")) for clause in (own, *rest))
    shared = whole.holding((*outer, *whole.functions, *conjuncts))
    return shared.having(MOOD=whole["MOOD"] or first["MOOD"], VFORM=first["VFORM"])


def _gender(clause: FStructure) -> str:
    """The subject's, as a participle or an adjective shows it."""
    adjectives = (part.first() for part in clause.all("PREDLINK") if not clause.get("OBJ"))
    return clause["PGEN"] or next(
        (part["GEN"] for part in adjectives if part.cat == "adjective"), ""
    )


def _is_impersonal(clause: FStructure, lexicon: Lexicon) -> bool:
    """The weather, the time of day, or a judgement of what follows."""
    language, classes = lexicon.language, set(lexicon.classes(clause.pred))
    said = next(iter(clause.all("PREDLINK", "OBJ")), None)
    if not clause["AGR"].endswith("3s") or said is None:
        impersonal = clause.pred in language.words("verbs", "lists", "impersonal") and clause.all(
            "COMP", "XCOMP"
        )
        return clause["AGR"].endswith("3s") and bool(classes & IMPERSONAL_CLASSES or impersonal)
    ambient = said["TIME"] or said.pred in language.words("words", "time", "impersonal")
    judging = any(
        said.pred in language.words("nouns", "adjectives", kind) for kind in ("true", "false")
    )
    linking = clause.pred == BE or clause.pred in language.words("verbs", "lists", "ambient")
    return (linking and bool(ambient or judging) and said["GEN"] != "fem") or (
        linking and bool(said["TIME"])
    )


def _with_pronoun(clause: FStructure, lexicon: Lexicon) -> FStructure:
    unspoken = clause.cat == "verb" and clause["VFORM"] == "fin" and not clause.has_subject
    if not unspoken or clause["MOOD"] == "command" or not lexicon.language.has("null-subject"):
        return clause
    person, number = tuple((clause["AGR"] or "3s")[-2:])
    pronoun = FStructure(
        {"CAT": "pronoun", "PRED": PRO, "NULL": "+"}, (), *clause.head, clause.head
    )
    pronoun = pronoun.having(
        NUM="sg" if number == "s" else "pl",
        PERS=person * (person != "3"),
        GEN=_gender(clause),
        DUMMY="+" * _is_impersonal(clause, lexicon),
    )
    return clause.holding((("SUBJ", pronoun), *clause.functions))
