"""Gives the phrases of a clause their functions, where word order does not (after Lesmo 2008).

A parser collects a clause's verbs as `VERB` and its noun and adjective phrases as `TERM`. Every
way to give the terms functions is matched against the verb's frames, and the cheapest is kept.
The result is the clause that a language of fixed order would have built.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from understanding.concepts import BE, DATIVE, HAVE, IN, OF, SINCE, THING, TO, WITH
from understanding.fstructure import FStructure, Function
from understanding.lexicon.lexicon import Lexicon
from understanding.lexicon.morphology import has_form
from understanding.lexicon.verbs import verb_classes
from understanding.valency import terms
from understanding.valency.auxiliaries import chains, is_listed
from understanding.valency.matching import best_match, idiom, phrasal_verb
from understanding.valency.prepositions import with_senses

NO_FRAME, NO_PREDICATE, LIFELESS_DOER = 4.0, 3.5, 1.6
NO_SUBJECT = {True: 0.3, False: 2.2}
FILLED_CASE, REPEATED = 0.55, 1.5
# A reading with subject and object the other way round is a doubt if it costs no more than this.
CLOSE = 0.65
DOERS = ("agent", "experiencer", "owner")
SENSING = frozenset({"perceiving", "hearing"})
OF_THE_CLAUSE = ("time", "order", "degree", "doubt", "frequency")
WORKING = ("PERFECT", "IMPERFECT", "UNACCUSATIVE", "REPORTING", "LEMMA")

Priced = tuple[FStructure, float]


def linked(clause: FStructure, lexicon: Lexicon) -> tuple[FStructure, float | None]:
    """The best reading of a clause and its cost, which is None if it has no reading.

    A `RIVAL` is the same question with its subject and its object exchanged.
    """
    found = sorted(_readings(clause, lexicon), key=lambda reading: reading[1])
    if not found:
        return clause, None
    (best, cost), *others = found
    subject, thing = best.get("SUBJ"), best.get("OBJ")
    if subject and thing and best["MOOD"] == "wh":
        swapped = (one for one, price in others if price <= cost + CLOSE and _swaps(one, best))
        best = next((best.plus("RIVAL", one) for one in swapped), best)
    return best, cost


def without_rivals(part: FStructure) -> FStructure:
    kept = ((name, without_rivals(value)) for name, value in part.minus("RIVAL").functions)
    return part.holding(kept) if part.functions else part


def _swaps(one: FStructure, other: FStructure) -> bool:
    heads = [[part.head for part in (*c.all("SUBJ"), *c.all("OBJ"))] for c in (one, other)]
    return heads[0] == heads[1][::-1]


def _readings(clause: FStructure, lexicon: Lexicon) -> Iterator[Priced]:
    language, verbs, phrases = lexicon.language, clause.all("VERB"), clause.all("TERM")
    if clause["CEASED"] and not clause["NEG"]:
        return
    if clause["PRT"]:
        plain = verbs[-1].having(PRED=verbs[-1]["LEMMA"] or verbs[-1].pred, PRT=clause["PRT"])
        particle = phrasal_verb(plain, lexicon)
        verbs = [*verbs[:-1], verbs[-1].having(PRED=particle)]
    reflexive = any(terms.is_reflexive(term, verb) for term in phrases for verb in verbs[:1])
    rest = _with_mood(clause).minus("VERB", "TERM").having(PRT="")
    for chain, folding in chains(language, verbs, reflexive):
        for given in terms.assignments(language, phrases, chain):
            price = terms.cost(given, chain, lexicon, bool(rest.all("XCOMP", "COMP")))
            built = _clause(rest, chain, given, lexicon) if price is not None else None
            if built is not None and price is not None:
                yield built[0], folding + price + built[1]


def _with_mood(clause: FStructure) -> FStructure:
    parts = (p for part in clause.all("TERM", "ADJUNCT") for p in (part, *part.all("OBJ")))
    asks = any(part["WH"] or part["ASKS"] for part in parts if part.first().cat != "verb")
    return clause.having(MOOD="wh") if asks else clause


def _clause(
    rest: FStructure, chain: Sequence[FStructure], given: Sequence[Function], lexicon: Lexicon
) -> Priced | None:
    """The clause of the first verb, which holds that of the next."""
    verb, slots = chain[0], dict(given)
    barred = ("SUBJ",) if rest["SHARING"] else ("OBJ", "PREDLINK") if rest["REPORTING"] else ()
    if any(function in slots for function in barred):
        return None
    functions = [
        *(pair for name, term in given for pair in _placed(name, term, verb, slots)),
        *rest.functions,
    ]
    head = FStructure({}, (), rest.start, rest.end, verb.head).having(
        **{**verb.features, **rest.features}
    )
    built = _governing(head, chain[1:], functions, lexicon)
    if built is None:
        return None
    clause, cost = built
    needed = verb["VFORM"] == "fin" and not (clause.has_subject or rest["SHARING"] or verb["MOOD"])
    dropped = lexicon.language.has("null-subject")
    return clause.having(UNSPOKEN="+" * (needed and dropped)), cost + NO_SUBJECT[dropped] * needed


def _placed(
    function: str, term: FStructure, verb: FStructure, slots: terms.Assignment
) -> Iterator[Function]:
    term = term.having(HINT="", FRONTED="+" * bool(term["WH"]))
    if function == "SUBJ":
        yield function, terms.agreeing(term, verb) or term
    elif function == "DATIVE" or (function == "CAUSEE" and term["CASE"] == "dat"):
        yield "ADJUNCT", _as_phrase(DATIVE, term)
    elif function == "ADJUNCT" and term.first().cat != "noun":
        yield function, term.having(CAT="adverb", KIND="manner")
    elif function == "ADJUNCT" and (term["YEAR"] or term["MONTH"]):
        yield function, _as_phrase(IN, term)
    elif function == "OBJ" and term["CLITIC"] and verb["PGEN"] and not verb["UNACCUSATIVE"]:
        yield function, term.having(GEN=term["GEN"] or verb["PGEN"])
    elif function != "SILENT":
        yield function, term


def _as_phrase(relation: str, term: FStructure) -> FStructure:
    features = {"CAT": "preposition", "PRED": relation}
    return FStructure(features, (("OBJ", term),), term.start, term.end, (term.start, term.start))


def _governing(
    clause: FStructure, inner: Sequence[FStructure], functions: Sequence[Function], lexicon: Lexicon
) -> Priced | None:
    """A verb with its dependents. If it governs an infinitive, most of them are that one's."""
    cost = 0.0
    if inner:
        own = [pair for pair in functions if _is_outer(clause, pair, inner[0], lexicon)]
        lower = [pair for pair in functions if pair not in own]
        spans = [inner[0], *(value for _, value in lower if value.start > clause.head[0])]
        complement = inner[0].spanning(min(p.start for p in spans), max(p.end for p in spans))
        built = _governing(complement, inner[1:], lower, lexicon)
        if built is None:
            return None
        cost = built[1]
        functions = [*(("OBJ" if n == "CAUSEE" else n, v) for n, v in own), ("XCOMP", built[0])]
    names = [name for name, _ in functions]
    if names.count("XCOMP") > 1 or "CAUSEE" in names:
        return None
    ordered = sorted(functions, key=lambda pair: (FUNCTION_ORDER.get(pair[0], 3), pair[1].start))
    options = (_priced(one, lexicon) for one in _variants(clause.holding(ordered), lexicon))
    best = min(filter(None, options), key=lambda option: option[1], default=None)
    return best and (best[0], best[1] + cost)


FUNCTION_ORDER = {"SUBJ": 0, "OBJ": 1, "PREDLINK": 2, "XCOMP": 4, "COMP": 4}


def _is_outer(clause: FStructure, pair: Function, inner: FStructure, lexicon: Lexicon) -> bool:
    name, value = pair
    if name == "REFLEXIVE":
        return value.start < inner.start and bool(_reflexive_lemma(clause, lexicon))
    if name != "ADJUNCT":
        return name in ("SUBJ", "CAUSEE", "VOCATIVE")
    if _is_dative(value):
        return value.start < inner.start and _takes_dative(clause, lexicon)
    asked = value["ASKS"] not in ("", "place")
    return asked or bool(value["SUB"] or value["TIME"]) or value["KIND"] in OF_THE_CLAUSE


def _is_dative(phrase: FStructure) -> bool:
    return phrase.cat == "preposition" and DATIVE in (phrase.pred, *phrase["PERSONAL"].split("|"))


def _takes_dative(clause: FStructure, lexicon: Lexicon) -> bool:
    """Whether a verb's dative is what another language has as its subject or its object."""
    language, classes = lexicon.language, verb_classes(lexicon.language)
    addressed = any(
        classes[name].role("object") == "recipient" for name in lexicon.classes(clause.pred)
    )
    return addressed or any(
        clause.pred in language.words("verbs", "lists", n) for n in ("inverted", "dative_object")
    )


def _reflexive_lemma(clause: FStructure, lexicon: Lexicon) -> str:
    """The verb that this one is with a reflexive, if the lexicon has that as a word of its own."""
    for ending, replacement in lexicon.language.table("verbs")["lemmas"]["reflexive"]:
        lemma: str = replacement.format(verb=clause.pred.removesuffix(ending))
        lemma = lexicon.language.classes("words", "shared").get(lemma, lemma)
        if clause.pred.endswith(ending) and (lemma == BE or lexicon.classes(lemma)):
            return lemma
    return ""


def _unreflexive(clause: FStructure, lexicon: Lexicon) -> FStructure:
    """A reflexive is part of its verb, or makes it intransitive, or is its object."""
    own = clause.get("REFLEXIVE")
    if own is None:
        return clause
    plain = clause.without(own).having(
        UNACCUSATIVE="", PGEN="" if clause.get("OBJ") else clause["PGEN"]
    )
    if lemma := _reflexive_lemma(clause, lexicon):
        return plain.having(PRED=lemma)
    classes = verb_classes(lexicon.language)
    alternates = any(classes[name].alternations for name in lexicon.classes(clause.pred))
    if alternates or clause.get("OBJ") or own["CASE"] == "dat":
        return plain
    whole = plain.holding((("OBJ", own.having(PRONTYPE="reflexive")), *plain.functions))
    return whole if best_match(whole, lexicon) and lexicon.classes(clause.pred) else plain


def _variants(clause: FStructure, lexicon: Lexicon) -> Iterator[FStructure]:
    """The clause in the shapes that the shared frames know."""
    words = lexicon.language.words
    clause = _unreflexive(clause, lexicon)
    dative = next(filter(_is_dative, clause.all("ADJUNCT")), None)
    person = dative and dative.all("OBJ")[0].having(CASE="")
    if clause.pred in words("verbs", "lists", "called"):
        yield from _called(clause, lexicon)
    elif clause.pred in words("verbs", "lists", "inverted") and dative and person:
        if not clause.get("OBJ"):
            yield _inverted(clause.without(dative), person)
    elif clause.pred in words("verbs", "lists", "existential") and _is_dummy(clause.get("SUBJ")):
        things = (("SUBJ", thing) for thing in clause.all("OBJ"))
        rest = clause.minus("SUBJ", "OBJ").having(PRED=BE, EXPLETIVE="+")
        yield rest.holding((*things, *rest.functions))
    elif clause.pred == BE:
        yield _owning(clause, lexicon) or _dating(clause) or clause
    elif seen := _witnessed(clause, lexicon):
        yield seen
    else:
        for shaped in _with_complement(clause, lexicon):
            yield shaped
            yield from _with_source(shaped)
            if dative and person and not clause.get("OBJ") and _takes_dative(clause, lexicon):
                rest = shaped.without(dative)
                yield rest.holding((("OBJ", person), *rest.functions)).having(PROMOTED="+")


def _with_source(clause: FStructure) -> Iterator[FStructure]:
    """In "bekam einen Brief von Ida", the phrase after the object may fill a case of the verb."""
    for thing in (one for one in clause.all("OBJ") if one["DET"] == "indefinite"):
        for phrase in (one for one in thing.all("MOD") if one.pred == OF and one["PERSONAL"]):
            if phrase.all("OBJ")[0].cat == "name":
                yield clause.replacing(thing, thing.without(phrase)).plus("ADJUNCT", phrase)


def _is_dummy(subject: FStructure | None) -> bool:
    return subject is not None and bool(subject["DUMMY"])


def _with_complement(clause: FStructure, lexicon: Lexicon) -> Iterator[FStructure]:
    """An infinitive fills a case whether or not it has a marker, or else tells a purpose. It may
    also be that of the object, from which the verb has parted it."""
    inner, thing = clause.get("XCOMP"), clause.get("OBJ")
    if inner is None:
        yield clause
        return
    if thing and thing.pred in lexicon.language.words("nouns", "complements", "noun_infinitive"):
        yield clause.without(inner).replacing(thing, thing.plus("XCOMP", inner.having(VFORM="inf")))
    for form in ("inf", "base"):
        yield clause.replacing(inner, inner.having(VFORM=form))
    yield clause.without(inner).plus("ADJUNCT", inner.having(VFORM="inf", LOOSE="+"))


def _inverted(clause: FStructure, person: FStructure) -> FStructure:
    """With "piacere", the dative is the one who likes, and the subject what is liked."""
    liked = [("OBJ", subject) for subject in clause.all("SUBJ")]
    if not (liked or clause.all("XCOMP", "COMP")):
        number = "pl" if clause["AGR"].endswith("p") else "sg"
        liked = [
            ("OBJ", FStructure({"CAT": "pronoun", "NUM": number}, (), *clause.head, clause.head))
        ]
    rest = clause.minus("SUBJ").having(UNACCUSATIVE="", PGEN="")
    inner = rest.get("XCOMP")
    rest = rest.replacing(inner, inner.having(VFORM="inf")) if inner else rest
    return rest.holding((("SUBJ", person), *liked, *rest.functions))


def _called(clause: FStructure, lexicon: Lexicon) -> Iterator[FStructure]:
    """To be called something, where asking how is asking what."""
    for how in (adjunct for adjunct in clause.all("ADJUNCT") if adjunct["ASKS"] == "manner"):
        what = how.having(CAT="noun", PRED=THING, DET="wh", WH="+", LIGHT="+", ASKS="", FRONTED="+")
        clause = clause.without(how).plus("PREDLINK", what)
    if clause.get("PREDLINK"):
        yield clause.having(
            PRED=lexicon.language.word_for("designating"), PASSIVE="+", IMPERFECT=""
        )


def _owning(clause: FStructure, lexicon: Lexicon) -> FStructure | None:
    """ "The dog is of Marco": he has it."""
    thing = clause.get("SUBJ")
    for phrase in (a for a in clause.all("ADJUNCT") if a.pred == OF and not clause.get("PREDLINK")):
        owner = phrase.all("OBJ")[0]
        if thing and "animate" in lexicon.features(owner):
            rest = clause.without(phrase).minus("SUBJ").having(PRED=HAVE, UNACCUSATIVE="")
            return rest.holding((("SUBJ", owner), ("OBJ", thing), *rest.functions))
    return None


def _dating(clause: FStructure) -> FStructure | None:
    """ "Today is Monday": the adverb is the subject, whatever the order."""
    day = next((a for a in clause.all("ADJUNCT") if a["KIND"] == "time"), None)
    dates = clause.all("SUBJ", "PREDLINK")
    if day is None or len(dates) != 1:
        return None
    if not (dates[0]["WEEKDAY"] or dates[0]["MONTH"] or (dates[0]["WH"] and dates[0]["TIME"])):
        return None
    rest = clause.without(day).minus("SUBJ", "PREDLINK")
    subject = day.having(CAT="noun", TIME="+", NUM="sg", KIND="")
    return rest.holding((("SUBJ", subject), ("PREDLINK", dates[0]), *rest.functions))


def _witnessed(clause: FStructure, lexicon: Lexicon) -> FStructure | None:
    """To see or hear how something happens is to see or hear it happen."""
    inner = clause.get("COMP")
    how = next((a for a in inner.all("ADJUNCT") if a["ASKS"] == "manner"), None) if inner else None
    if inner is None or how is None or SENSING.isdisjoint(lexicon.classes(clause.pred)):
        return None
    return clause.replacing(inner, inner.without(how).having(MOOD=""))


def _priced(clause: FStructure, lexicon: Lexicon) -> Priced | None:
    clause = with_senses(clause, lexicon)
    cost = _copular(clause, lexicon) if clause.pred == BE else _framed(clause, lexicon)
    if cost is None:
        return None
    relations = [a.pred for a in clause.all("ADJUNCT") if a.pred in (WITH, TO)]
    cost += REPEATED * (len(relations) - len(set(relations)))
    match = best_match(clause, lexicon) if clause["IMPERFECT"] and clause.pred != BE else None
    ongoing = match is not None and match.use.verb_class.aspect != "state" and not clause["MODAL"]
    tidy = dict.fromkeys((*WORKING, "PROMOTED"), "") | {
        "PGEN": clause["PGEN"] * bool(clause["AGREEING"]),
        "AGREEING": "",
    }
    # The present with "since" is what another language says with the perfect.
    lasted = clause["TENSE"] == "pres" and any(a.pred == SINCE for a in clause.all("ADJUNCT"))
    tidy |= {"PERF": "+"} if lasted else {}
    return clause.having(**tidy, PROG="+" if ongoing else clause["PROG"]), cost


def _copular(clause: FStructure, lexicon: Lexicon) -> float | None:
    if clause.get("OBJ") or clause["PASSIVE"]:
        return None
    predicate, adjuncts = clause.get("PREDLINK"), clause.all("ADJUNCT")
    located = any(
        a["ASKS"] or a["KIND"] == "place" or a.first().cat == "preposition" for a in adjuncts
    )
    if predicate is None or clause["EXPLETIVE"]:
        if clause["EXPLETIVE"]:
            return None if predicate else 0 if clause.get("SUBJ") else NO_PREDICATE
        return 0.2 if located else 1.5 if clause.all("COMP", "XCOMP") else NO_PREDICATE
    if predicate.cat == "adjective":
        verbs = has_form(lexicon.language, predicate.pred, VFORM="en")
        changes = any(is_listed(lexicon.language, verb, "perfect_with_be") for verb in verbs)
        return 1.2 * bool(changes or (verbs and clause["PERFECT"]))
    definite = predicate.cat != "noun" or predicate["DET"] == "definite"
    asked = any(adjunct["ASKS"] for adjunct in adjuncts)
    return 1.2 * (located and (definite or asked) and not clause.get("SUBJ"))


def _framed(clause: FStructure, lexicon: Lexicon) -> float | None:
    language, subject, thing = lexicon.language, clause.get("SUBJ"), clause.get("OBJ")
    if clause["EXPLETIVE"] or (thing and clause["UNACCUSATIVE"] and not thing["UNIT"]):
        return None
    if idiom(language, clause):
        return -0.5
    match = best_match(clause, lexicon)
    if match is None:
        if thing and clause["PASSIVE"]:
            return None
        return NO_FRAME * (1 + len(clause.all("PREDLINK", "XCOMP", "COMP")))
    cases, verb_class = match.cases, match.use.verb_class
    governed = len(clause.all("OBJ", "PREDLINK", "XCOMP", "COMP"))
    cost = match.cost - FILLED_CASE * (sum(map(bool, cases)) - governed)
    cost += 1.2 * any(adjunct["LOOSE"] for adjunct in clause.all("ADJUNCT"))
    cost += 0.5 * any(a.pred == DATIVE for a in clause.all("ADJUNCT")) * ("" in cases)
    if thing and not clause["PROMOTED"]:
        cost += NO_FRAME / 2 * is_listed(language, clause.pred, "objectless")
        cost += NO_FRAME / 2 * (clause.pred in language.words("verbs", "lists", "dative_object"))
    elif clause["PROMOTED"]:
        cost -= FILLED_CASE * (
            verb_class.role("object") == "recipient"
            or clause.pred in language.words("verbs", "lists", "dative_object")
        )
    role = verb_class.role(match.use.frame.subject) if match.use.frame.subject else ""
    if subject and thing and role in DOERS and verb_class.name != "affecting":
        cost += (
            LIFELESS_DOER
            * terms.is_lifeless(subject, lexicon)
            * (1 - 0.6 * terms.is_lifeless(thing, lexicon))
        )
    return cost
