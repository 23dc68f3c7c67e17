"""Phrases that leave something out: "all but Bo", "tea instead of milk", "with no food".

Each makes its clause say two things, what holds without the phrase and what does not hold of the
thing left out. "Everyone except Bo sang" becomes "everyone other than Bo sang, and Bo did not".
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from understanding.concepts import EXCEPT, HAVE, INSTEAD, WITH
from understanding.fstructure import FStructure, silent
from understanding.languages.language import Language
from understanding.rewriting.coordination import both
from understanding.rewriting.time_phrases import retimed

SWEEPING = frozenset({"every", "each", "all", "any", "no"})
NOMINAL = ("noun", "name", "pronoun")

# A noun phrase of a clause, and what gives the clause with another in its place.
Argument = tuple[FStructure, Callable[[FStructure, FStructure], FStructure]]


def is_sweeping(phrase: FStructure) -> bool:
    """Whether a noun phrase is about all or none, so that it can have an exception."""
    return phrase["DET"] in SWEEPING or bool(phrase["ALL"])


def spelt_out(language: Language, part: FStructure) -> FStructure:
    """Rewrite each clause that has such a phrase."""
    if not part.functions:
        return part
    inner = tuple((name, spelt_out(language, value)) for name, value in part.functions)
    if any(new is not old for (_, new), (_, old) in zip(inner, part.functions, strict=True)):
        part = part.holding(inner)
    if part["CONTRAST"] and len(pair := part.all("CONJUNCT")) == 2 and is_sweeping(pair[0]):
        return _with_exception(pair[0], pair[1]) if not is_sweeping(pair[1]) else part
    if part.cat != "verb":
        return part
    gapped = part["MOOD"] == "wh" or part.get("TOPIC") or part["BARE"]
    return (None if gapped else _excluded(part) or _lacking(part)) or retimed(language, part)


def _with_exception(phrase: FStructure, excepted: FStructure) -> FStructure:
    word = silent(excepted.start, CAT="preposition", PRED=EXCEPT).plus("OBJ", excepted)
    marked = phrase.plus("MOD", word.spanning(phrase.end, excepted.end))
    return marked.spanning(phrase.start, excepted.end)


def _leaves_out(phrase: FStructure) -> bool:
    inner = phrase.get("OBJ") if phrase.pred in (EXCEPT, INSTEAD) else None
    return inner is not None and inner.first().cat in (*NOMINAL, "preposition")


def _arguments(clause: FStructure) -> Iterator[Argument]:
    """The objects, then the objects of prepositions, then the subject."""

    def swap(old: FStructure, wrap: FStructure | None = None) -> Argument:
        def put(whole: FStructure, new: FStructure) -> FStructure:
            plain = new.cat != "preposition"
            value = wrap.holding((("OBJ", new),)) if wrap and plain else new
            return whole.holding(
                (n, value if v is (wrap or old) else v) for n, v in whole.functions
            )

        return old, put

    yield from map(swap, clause.all("OBJ2") + clause.all("OBJ", "PREDLINK"))
    for phrase in clause.all("ADJUNCT"):
        if phrase.cat == "preposition" and not _leaves_out(phrase):
            yield from (swap(inner, phrase) for inner in phrase.all("OBJ"))
    yield from map(swap, clause.all("SUBJ"))


def _excluded(clause: FStructure) -> FStructure | None:
    arguments = [pair for pair in _arguments(clause) if pair[0].first().cat in NOMINAL]
    for host, put in arguments:
        if phrase := next(filter(_leaves_out, host.all("MOD")), None):
            return _split(clause, (host.without(phrase), put), phrase)
    phrase = next(filter(_leaves_out, clause.all("ADJUNCT")), None)
    if phrase is None:
        return None
    left_out = phrase.all("OBJ")[0]
    if phrase.pred == EXCEPT:
        arguments = [pair for pair in arguments if is_sweeping(pair[0])]
    elif left_out.cat == "preposition":
        alike = [o for a in clause.all("ADJUNCT") if a.pred == left_out.pred for o in a.all("OBJ")]
        arguments = [pair for pair in arguments if pair[0] in alike]
    else:
        named = left_out.first().cat != "noun"
        arguments.sort(key=lambda pair: (pair[0].first().cat != "noun") != named)
    return _split(clause.without(phrase), arguments[0], phrase) if arguments else None


def _split(clause: FStructure, argument: Argument, phrase: FStructure) -> FStructure | None:
    (host, put), left_out = argument, phrase.all("OBJ")[0]
    denied = bool(clause["NEG"]) != (host["DET"] == "no")
    if phrase.pred == EXCEPT:
        nominal = left_out.cat != "preposition" and host.cat == "noun"
        if not (is_sweeping(host) and nominal):
            return None
        host = host.plus("MOD", phrase)
    elif denied:
        return None
    return both(put(clause, host), put(clause, left_out).having(NEG="" if denied else "+"))


def _lacking(clause: FStructure) -> FStructure | None:
    """ "Sat there with no food" denies the food, and not the sitting."""
    for phrase in (a for a in clause.all("ADJUNCT") if a.pred == WITH and not clause["NEG"]):
        lacked = phrase.get("OBJ")
        if lacked is not None and lacked["DET"] == "no" and not lacked["LIGHT"]:
            kept = {name: clause[name] for name in ("CAT", "VFORM", "TENSE")}
            having = silent(phrase.start, PRED=HAVE).having(**kept).plus("OBJ", lacked)
            return both(clause.without(phrase), having.spanning(phrase.start, phrase.end))
    return None
