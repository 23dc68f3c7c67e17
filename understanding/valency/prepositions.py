"""Chooses among the relations that one preposition can state.

Its entry lists them as `SENSES`, as `PERSONAL` for a person, and as `TIMED` for a time. The first
that fills a case of the verb is taken, or else the last.
"""

from __future__ import annotations

from understanding.concepts import AFTER, BEFORE
from understanding.fstructure import FStructure
from understanding.lexicon.lexicon import Lexicon
from understanding.valency.matching import best_match, dependents


def with_senses(clause: FStructure, lexicon: Lexicon) -> FStructure:
    """The clause with one relation for each of its prepositions."""
    for phrase in clause.all("ADJUNCT"):
        if senses := _senses(clause, phrase, lexicon):
            plain = phrase.having(SENSES="", PERSONAL="", TIMED="")
            options = [plain.having(PRED=sense) for sense in senses]
            chosen = next(
                (one for one in options[:-1] if _fills(clause, phrase, one, lexicon)), options[-1]
            )
            clause = clause.replacing(phrase, chosen)
    return clause


def _senses(clause: FStructure, phrase: FStructure, lexicon: Lexicon) -> list[str]:
    inner = phrase.get("OBJ") if phrase.cat == "preposition" else None
    if inner is None:
        return []
    kinds = lexicon.features(inner)
    timed = "time" in kinds or inner["KIND"] == "time"
    person = "animate" in kinds or (inner.cat == "pronoun" and "unknown" in kinds)
    racing = clause.pred in lexicon.language.words("verbs", "lists", "racing")
    timed = timed or (racing and person and phrase["TIMED"] in (BEFORE, AFTER))
    listed = (timed and phrase["TIMED"]) or (person and phrase["PERSONAL"]) or phrase["SENSES"]
    return listed.split("|") if listed else []


def _fills(clause: FStructure, phrase: FStructure, option: FStructure, lexicon: Lexicon) -> bool:
    changed = clause.replacing(phrase, option)
    match = best_match(changed, lexicon)
    cases = zip(dependents(changed), match.cases, strict=True) if match else ()
    case = next((case for (_, value), case in cases if value is option), "")
    fleeing = clause.pred in lexicon.language.words("verbs", "lists", "fleeing")
    return bool(case) and not (
        fleeing
        and case == "goal"
        and phrase.pred != option.pred
        and "animate" in lexicon.features(option.all("OBJ")[0])
    )
