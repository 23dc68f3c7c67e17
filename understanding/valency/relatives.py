"""Settles what follows a noun, once the noun is known: its relative clauses and its owner."""

from __future__ import annotations

from understanding.concepts import OF, PRO, THAN
from understanding.fstructure import FStructure, agree, silent
from understanding.lexicon.lexicon import Lexicon
from understanding.valency.linking import linked

DISAGREEMENT = 3.0


def related(phrase: FStructure, lexicon: Lexicon) -> tuple[FStructure, float | None]:
    """The noun phrase with its relative clauses linked, and what that costs."""
    total = 0.0
    for modifier in phrase.all("MOD"):
        if modifier.first().get("VERB"):
            clause, cost = relative_to(phrase, modifier, lexicon)
            if cost is None:
                return phrase, None
            phrase, total = phrase.replacing(modifier, clause), total + cost
        elif modifier.pred == OF and modifier.cat == "preposition":
            phrase = _with_genitive(phrase, modifier, lexicon)
    return phrase, total


def with_extraposed(clause: FStructure, lexicon: Lexicon) -> tuple[FStructure, float | None]:
    """The clause linked, once a relative clause at its end is with the noun that suits it best."""
    relative = clause.get("EXTRAPOSED")
    if relative is None:
        return linked(clause, lexicon)
    rest, options = clause.without(relative), []
    for host in reversed(rest.all("TERM", "ADJUNCT")):
        noun = (host.get("OBJ") if host.cat == "preposition" else None) or host
        found, cost = relative_to(noun, relative, lexicon)
        if noun.cat in ("noun", "name") and cost is not None:
            fuller = noun.plus("MOD", found)
            options.append(
                (
                    rest.replacing(
                        host, host.replacing(noun, fuller) if noun is not host else fuller
                    ),
                    cost,
                )
            )
    if not options:
        return clause, None
    best, attached = min(options, key=lambda option: option[1])
    whole, cost = linked(best, lexicon)
    return whole, None if cost is None else cost + attached


def relative_to(
    noun: FStructure, clause: FStructure, lexicon: Lexicon
) -> tuple[FStructure, float | None]:
    """A relative clause, whose pronoun has the number, the gender and the kind of its noun."""
    if clause.cat == "coord":
        parts = [relative_to(noun, part, lexicon) for part in clause.all("CONJUNCT")]
        costs = [cost for _, cost in parts if cost is not None]
        whole = clause.holding(("CONJUNCT", part) for part, _ in parts)
        return whole, sum(costs) if len(costs) == len(parts) else None
    if not any(part["PRONTYPE"] == "relative" for part in clause.walk()):
        unspoken = silent(clause.start, CAT="pronoun", PRED=PRO, PRONTYPE="relative", CASE="nom")
        clause = clause.holding((("TERM", unspoken), *clause.functions))
    clash = 0.0
    for pronoun in (term for term in clause.all("TERM") if term["PRONTYPE"] == "relative"):
        clash += DISAGREEMENT * (not agree(pronoun, noun, "GEN", "NUM"))
        kinds = " ".join(sorted(lexicon.features(noun)))
        clause = clause.replacing(
            pronoun, pronoun.having(NUM=noun["NUM"], GEN=noun["GEN"], KINDS=kinds)
        )
    found, cost = linked(clause, lexicon)
    found = found.minus("RIVAL").having(ASIDE="+" if noun.cat == "name" else found["ASIDE"])
    return found, None if cost is None else cost + clash


def _with_genitive(phrase: FStructure, genitive: FStructure, lexicon: Lexicon) -> FStructure:
    """It says whose a thing is if it is of a person, and what is compared after a comparative."""
    owner = genitive.all("OBJ")[0]
    if phrase["COMPARE"] and genitive["COMPARING"]:
        return phrase.replacing(genitive, genitive.having(PRED=THAN))
    particular = owner.cat != "noun" or owner["DET"]
    person = "animate" in lexicon.features(owner) and particular
    if not person or phrase["DET"] != "definite" or phrase["ANAPHOR"] or phrase.get("POSS"):
        return phrase
    return phrase.without(genitive).plus("POSS", owner).having(WH=phrase["WH"] or owner["WH"])
