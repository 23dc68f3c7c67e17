"""Sluicing: a lone question word stands for a question about the clause before it."""

from __future__ import annotations

from understanding.concepts import THING
from understanding.fstructure import FStructure
from understanding.lexicon.lexicon import Lexicon

TAKING_QUESTIONS = frozenset({"knowing", "realising", "saying", "telling", "believing"})
ARGUMENTS = ("SUBJ", "OBJ", "OBJ2")


def sluiced(lexicon: Lexicon, clause: FStructure, antecedent: FStructure) -> FStructure | None:
    """ "Someone knocked, and Bo knows who" has "who knocked". None if there is no such word."""
    inner = clause.get("XCOMP")
    if inner is not None and inner.cat == "verb":
        whole = sluiced(lexicon, inner, antecedent)
        return whole and clause.replacing(inner, whole).having(MOOD="")
    last = max(clause.all("OBJ", "OBJ2", "ADJUNCT"), key=lambda part: part.end, default=None)
    if last is None or not (last["WH"] or last["ASKS"]) or last.start < clause.head[0]:
        return None
    asking = clause.pred in lexicon.language.words("verbs", "lists", "asking")
    if clause.get("COMP") or not (asking or TAKING_QUESTIONS & set(lexicon.classes(clause.pred))):
        return None
    question = _asked(lexicon, last, antecedent.having(SUB="", WH=""))
    if question is None:
        return None
    question = question.having(MOOD="wh", ELIDED="+").spanning(last.start, last.end)
    return clause.without(last).plus("COMP", question).having(MOOD="", WH="")


def _asked(lexicon: Lexicon, word: FStructure, clause: FStructure) -> FStructure | None:
    """The word takes the place of an indefinite that it suits, or else is added."""
    if word.cat != "noun":
        return clause.plus("ADJUNCT", word)
    for phrase in clause.all(*ARGUMENTS):
        alive = "animate" in lexicon.features(phrase)
        suits = not word["LIGHT"] or alive != (word.pred == THING)
        if phrase["DET"] in ("some", "indefinite", "several") and suits:
            which = phrase.having(DET="wh", WH="+", ASKS=word["ASKS"]) if word["ANAPHOR"] else word
            return clause.replacing(phrase, which)
    return None if clause.get("OBJ") or not word["LIGHT"] else clause.plus("OBJ", word)
