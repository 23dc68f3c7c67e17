"""Antecedent-contained ellipsis: "saw every play that Bo did" repeats the verb that it is under."""

from __future__ import annotations

from understanding.concepts import THING
from understanding.fstructure import FStructure
from understanding.lexicon.lexicon import Lexicon


def with_contained(lexicon: Lexicon, clause: FStructure) -> FStructure:
    """The clause, with its own verb in such a relative clause of an object."""
    proverbs = lexicon.language.words("verbs", "lists", "proverbs")
    if clause.cat != "verb" or clause.pred in proverbs:
        return clause
    for holder in (clause, *(a for a in clause.all("ADJUNCT") if a.cat == "preposition")):
        for thing in holder.all("OBJ"):
            relative = next((m for m in thing.all("MOD") if _lacks_verb(lexicon, m, thing)), None)
            if relative is not None:
                gapped = _with(clause, holder, thing, relative.all("OBJ")[0]).minus("SUBJ")
                kept = [pair for pair in gapped.functions if pair[1].start >= clause.head[0]]
                again = relative.minus("OBJ").having(PRED=clause.pred, PRT=clause["PRT"])
                fuller = thing.replacing(relative, again.holding((*again.functions, *kept)))
                return _with(clause, holder, thing, fuller)
    return clause


def _with(clause: FStructure, holder: FStructure, old: FStructure, new: FStructure) -> FStructure:
    changed = holder.replacing(old, new)
    return changed if holder is clause else clause.replacing(holder, changed)


def _lacks_verb(lexicon: Lexicon, relative: FStructure, head: FStructure) -> bool:
    """A job or a dance can be done, but a town or a person cannot."""
    gapped = any(thing.cat == "gap" for thing in relative.all("OBJ"))
    if not (gapped and lexicon.language.means(relative.pred, "deed")) or head.pred == THING:
        return False
    sweeping = head["DET"] in ("every", "each", "all", "any", "most", "no")
    return sweeping and bool(lexicon.features(head) & {"concrete", "place", "animate"})
