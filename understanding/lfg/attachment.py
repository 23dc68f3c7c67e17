"""The checks on a head with one of its daughters. Each gives a cost, or None to reject.

Attachment follows three strategies. An argument comes before a modifier: a phrase that the head
selects is free. A modifier must be compatible with its head: a time does not modify a thing. And
attachment is minimal: a phrase costs less on the verb than inside a noun phrase, and less on a
near head than on a far one.
"""

from __future__ import annotations

from collections.abc import Callable

from understanding.concepts import AS, BE, COMPARED, EXCEPT, HAVE, INSTEAD, OF, THAN, WITH
from understanding.fstructure import FStructure
from understanding.lexicon.lexicon import Lexicon
from understanding.lfg.checks import Cost
from understanding.rewriting.exceptions import is_sweeping

PER_CHARACTER = 0.004


def selected(auxiliary: FStructure, phrase: FStructure, lexicon: Lexicon) -> Cost:
    if auxiliary["SELECTS"] != phrase["VFORM"]:
        return None
    do_support = auxiliary["SELECTS"] == "base" and not auxiliary["MODAL"]
    return None if do_support and auxiliary["TENSE"] != "fut" and phrase.pred == BE else 0


def _distance(host: FStructure, phrase: FStructure) -> float:
    """From the host's head. A coordination has none, and is measured from its start."""
    return PER_CHARACTER * (phrase.start - max(host.head[1], host.start))


def attach(clause: FStructure, post: FStructure, lexicon: Lexicon) -> Cost:
    """A phrase after the verb."""
    phrase = post.get("ADJUNCT")
    if phrase is None:
        return -3 if post["REMAINING"] and clause.pred in (HAVE, BE) else 0
    cost = _distance(clause, phrase)
    if phrase.cat == "gap":
        return 0.3
    if phrase.cat != "preposition":
        return cost
    if phrase.pred == OF:
        return cost + (3.5 if clause.get("OBJ") or clause.get("PREDLINK") else 1)
    roles = [
        lexicon.language.classes("words", "roles").get(p.pred)
        for p in (*clause.all("ADJUNCT")[-1:], phrase)
    ]
    if roles == ["place.in", "place.near"] and not clause["PASSIVE"]:
        cost += 1.3  # in "in a hut by the sea", the hut is by the sea
    predicate = clause.get("PREDLINK")
    cost += 2 * (predicate is not None and bool(predicate.all("COMP", "XCOMP")))
    if predicate is not None and predicate.first().cat in ("noun", "adjective"):
        inner = phrase.get("OBJ")
        listed = predicate.cat == "coord" and predicate.first().cat == "noun"
        if not (listed or (inner is not None and inner["TIME"])):
            cost += 0.9
    return cost + 0.6


def takes(clause: FStructure, clausal: FStructure, lexicon: Lexicon) -> Cost:
    """A complement seldom follows an adjunct."""
    return 0.4 * sum(1 for adjunct in clause.all("ADJUNCT") if adjunct.start > clause.head[0])


def complement(adjective: FStructure, post: FStructure, lexicon: Lexicon) -> Cost:
    """What follows an adjective."""
    name, phrase = post.functions[0]
    if name == "COMP":
        listed = adjective.pred in lexicon.language.words(
            "nouns", "complements", "adjective_clause"
        )
        return 0.2 if listed else 0.5 if adjective["INTENSE"] == "so" else None
    if name == "XCOMP":
        return 0.4
    if adjective.all("COMP", "XCOMP"):
        return 3
    if phrase.cat == "gap":
        return 1
    if phrase.pred in (THAN, AS):
        return 0 if adjective["DEGREE"] else 3
    inner = phrase.get("OBJ")
    if (inner is not None and inner["TIME"]) or phrase.pred in lexicon.language.words(
        "words", "prepositions", "temporal"
    ):
        return 3
    return (
        0.1
        if phrase.pred in lexicon.language.words("words", "prepositions", "after_adjective")
        else 1.8
    )


def compound(so_far: FStructure, noun: FStructure, lexicon: Lexicon) -> Cost:
    """A compound that the dictionary lists is cheaper than one made up."""
    modifiers = so_far.all("MOD")
    if not modifiers:
        return 0
    last = modifiers[-1]
    if (
        noun["NUM"] == "pl"
        and modifiers[0]["DEGREE"] in ("more", "less")
        and modifiers[0].start < modifiers[0].head[0]
    ):
        return 1.5  # "more green pears" counts pears
    if last.cat == "name" and last["GEND"]:
        return 2.5
    if senses := lexicon.language.wordnet.senses(f"{last.pred.lower()} {noun.pred}", "n"):
        if senses[0].proper:
            return 0.5  # "North America" is a name
        return -1.1 if last.cat != "adjective" else -0.2
    return 1.5 if noun["TIME"] and last.cat != "adjective" and not last["TIME"] else 0


def modify(head: FStructure, post: FStructure, lexicon: Lexicon) -> Cost:
    """What follows a noun."""
    name, phrase = post.functions[0]
    cost = _distance(head, phrase)
    if name == "XCOMP":
        return (
            cost + 0.2
            if head.pred in lexicon.language.words("nouns", "complements", "noun_infinitive")
            else None
        )
    if name == "COMP":
        return (
            cost + 0.8
            if head.pred in lexicon.language.words("nouns", "complements", "noun_clause")
            else None
        )
    if name == "APPOSITION":
        return _apposition(head, phrase, lexicon)
    if phrase.cat == "gap":
        return None
    if phrase.cat == "preposition":
        return cost + _noun_preposition(head, phrase, lexicon)
    named = head.cat == "name" and not phrase["ASIDE"]
    cost += 0.4 * (head.cat == "name")
    if lexicon.language.means(phrase.pred, "designating") and phrase["PASSIVE"]:
        cost -= 1.5
    pronoun = phrase.get("SUBJ") or phrase.get("TOPIC")
    if pronoun is not None and pronoun["ANIMATE"]:
        cost += 0 if lexicon.features(head) & {"animate", "unknown", "group"} else 2
    return (
        cost
        + (0 if not named else 1 if pronoun is not None and pronoun["ANIMATE"] else 2.5)
        + (3 if head["WH"] and head["LIGHT"] else 0)
    )


def _apposition(head: FStructure, phrase: FStructure, lexicon: Lexicon) -> Cost:
    kinds = (head.cat, phrase.first().cat)
    if head["TIME"] or phrase["TIME"] or head["WH"]:
        return None
    if phrase["ALIAS"]:
        return 0
    if kinds == ("name", "name"):
        return 0 if "place" in lexicon.features(phrase) and phrase.cat == "name" else None
    if phrase.cat == "coord":
        return 0.5 if head["NUM"] == "pl" and kinds[1] == "name" else 3.5
    if "name" not in kinds:
        return 2.5
    common = head if head.cat != "name" else phrase
    return 0 if "animate" in lexicon.features(common) else 1.5


def _noun_preposition(head: FStructure, phrase: FStructure, lexicon: Lexicon) -> float:
    inner = phrase.get("OBJ")
    stranded = 1.0 if inner is not None and inner.cat == "gap" else 0
    if phrase.pred == OF and not (phrase["TIMED"] and inner is not None and inner["YEAR"]):
        return stranded + (0.8 if head.cat == "name" else -0.5 if head["ANAPHOR"] else 0)
    if phrase.pred in (EXCEPT, INSTEAD):
        return 0.2 if phrase.pred == INSTEAD or is_sweeping(head) else 3
    if phrase.pred in (THAN, AS, COMPARED):
        graded = head["COMPARE"] or any(mod["DEGREE"] for mod in head.all("MOD"))
        return 0 if graded else 3
    if (inner is not None and inner["TIME"] and not head["TIME"]) or head.cat == "name":
        return 3
    if (
        head.pred
        in lexicon.language.table("nouns")["complements"]["noun_preposition"]
        .get(phrase.pred, "")
        .split()
    ):
        return stranded + 0.3
    bodily = inner is not None and not inner.get("POSS") and "body" in lexicon.features(inner)
    if phrase.pred == WITH and bodily and "animate" in lexicon.features(head):
        return 0.3  # "a dog with three legs"
    superlative = any(mod["DEGREE"] == "most" for mod in head.all("MOD"))
    goal = lexicon.language.classes("words", "roles").get(phrase.pred) == "place.goal"
    return stranded + (0.3 if superlative else 1.8 if goal else 1.1)


DAUGHTER_CHECKS: dict[str, Callable[[FStructure, FStructure, Lexicon], Cost]] = {
    check.__name__: check for check in (selected, attach, takes, complement, compound, modify)
}
