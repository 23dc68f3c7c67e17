"""Completes a surface f-structure, from either parser.

Gaps are bound to their fillers, what a coordination shares is given to each conjunct, each verb is
matched to a frame, and functional control supplies the subjects that are not spoken. Afterwards a
clause has `CLASS`, `ASPECT` and a `ROLE.<function>` for each argument, and every prepositional
phrase has a `ROLE`.
"""

from __future__ import annotations

import math

from understanding.concepts import ABOUT, BE, BY, IN, PRO, THING, TO
from understanding.fstructure import FStructure, Function, silent
from understanding.languages.language import Language
from understanding.lexicon.lexicon import Lexicon
from understanding.valency.matching import Match, best_match, dependents, idiom, phrasal_verb

VERBAL_FEATURES = ("TENSE", "MODAL", "PERF", "PROG", "PASSIVE", "FLOAT", "EXPLETIVE")
NOMINAL_FEATURES = ("DET", "DEIXIS", "WH", "ASKS", "COMPARE")
NEEDS_OBJECT = 0.6
DEFAULT_ROLES = {"SUBJ": "agent", "OBJ": "theme", "OBJ2": "extent", "PREDLINK": "attribute"}


def relative_pronoun(at: int) -> FStructure:
    return silent(at, CAT="pronoun", PRED=PRO, PRONTYPE="relative")


def complete(part: FStructure, lexicon: Lexicon, subject: FStructure | None = None) -> FStructure:
    """`subject` is the controller, for a verb or coordination of verbs that has none."""
    kind = part.first().cat
    if kind == "verb":
        return _clause(_bind_gap(part), lexicon, subject)
    if part.cat == "coord" and kind in ("noun", "name"):
        part = _distribute_nominal(part)
    functions: list[Function] = []
    for name, value in part.functions:
        controller = subject
        if kind in ("noun", "name", "pronoun") and value.first().cat == "verb" and name == "MOD":
            value, controller = _relative(value, subject, lexicon.features(part))
        functions.append((name, complete(value, lexicon, controller)))
    part = part.holding(functions) if functions else part
    return part.having(ROLE=_phrase_role(part, lexicon)) if part.cat == "preposition" else part


def _relative(
    clause: FStructure, outer: FStructure | None, kinds: frozenset[str]
) -> tuple[FStructure, FStructure | None]:
    """A relative clause with its gap filled, and the controller of its subject. A verb may take a
    place in a sense of its own, so the pronoun for one is marked."""
    placed = "place unknown" if "place" in kinds else ""
    pronoun = relative_pronoun(clause.start).having(KINDS=placed)
    for topic in (t for t in clause.all("TOPIC") if placed and t.cat == "pronoun"):
        clause = clause.replacing(topic, topic.having(KINDS=placed))
    if clause["BARE"] or (clause["VFORM"] == "inf" and not clause.get("TOPIC")):
        return _fill(clause, pronoun), outer
    return clause, pronoun


def _fill(part: FStructure, filler: FStructure) -> FStructure:
    """Put the filler in the gap. A clause with a filler of its own is not searched."""
    for at, (name, value) in enumerate(part.functions):
        closed = (
            value["BARE"] or value.get("FOCUS") or value.get("TOPIC") or _is_relative(name, value)
        )
        filled = value if closed else _fill(value, filler)
        if value.cat == "gap":
            filled = filler.having(GAP_AT=str(value.start))
        if filled is not value:
            return part.holding((*part.functions[:at], (name, filled), *part.functions[at + 1 :]))
    return part


def _is_relative(function: str, value: FStructure) -> bool:
    return function == "MOD" and value.first().cat == "verb"


def _bind_gap(clause: FStructure) -> FStructure:
    filler = clause.get("FOCUS") or clause.get("TOPIC")
    if filler is None:
        return clause
    for relative in clause.all("EXTRAPOSED"):  # "what did he eat that made him ill?"
        clause, filler = clause.without(relative), filler.plus("MOD", relative)
    if filler["RELATIVE"]:
        filler = filler.plus("OBJ", relative_pronoun(filler.start))
    clause, filler = clause.minus("FOCUS", "TOPIC"), filler.having(FRONTED="+")
    if clause.cat == "coord":  # each conjunct may have a gap
        filler = filler.having(GAP_AT=str(clause.end))
        return clause.holding(
            (name, _fill(value, filler) if name == "CONJUNCT" else value)
            for name, value in clause.functions
        )
    return _fill(clause, filler)


def _distribute_nominal(whole: FStructure) -> FStructure:
    """ "Her old hat and coat": the determiner and the possessor belong to both."""
    shared = {name: whole[name] for name in NOMINAL_FEATURES if whole[name]}
    outer = whole.minus("CONJUNCT").functions
    if not shared and not outer:
        return whole
    if whole["DET"] == "no" and whole["CONJ"] in ("or", "nor"):  # "no food or water" is neither
        whole = whole.having(CONJ="and")
    parts = [part.having(**shared) for part in whole.all("CONJUNCT")]
    conjuncts = (("CONJUNCT", part.holding((*part.functions, *outer))) for part in parts)
    return whole.holding(conjuncts).having(**dict.fromkeys(shared, ""))


def _phrase_role(phrase: FStructure, lexicon: Lexicon) -> str:
    if phrase["ROLE"]:
        return phrase["ROLE"]
    inner, word = phrase.get("OBJ"), phrase.pred
    timed = inner is not None and ("time" in lexicon.features(inner) or inner["KIND"] == "time")
    if timed or word in lexicon.language.words("words", "prepositions", "temporal"):
        role = lexicon.language.classes("words", "time_roles").get(word)
        occasion = (
            inner is not None
            and not inner["UNIT"]
            and (
                inner.get("POSS")
                or inner.pred in lexicon.language.words("nouns", "marked", "festival")
            )
        )
        if (role == "duration" and occasion) or (word == ABOUT and inner and not inner["CLOCK"]):
            return word  # "for her birthday", "about the day"
        if word == IN and inner is not None and inner["UNIT"] and inner["CARD"]:
            return "duration.within" if inner["DET"] != "definite" else "time.at"
        if role:
            return role
    if inner is not None and word in lexicon.language.words("words", "prepositions", "means"):
        bare = inner.cat == "noun" and not inner["DET"] and inner["NUM"] != "pl"
        if inner.first().cat == "verb" or (bare and word == BY):
            return "means"
    return lexicon.language.classes("words", "roles").get(word, word)


def _clause(clause: FStructure, lexicon: Lexicon, controller: FStructure | None) -> FStructure:
    if clause.cat == "coord":
        return _coordination(clause, lexicon, controller)
    clause = _semi_modal(lexicon.language, clause)
    if clause.cat == "coord":
        return _coordination(clause, lexicon, controller)
    if clause["EXPLETIVE"] and (pivot := clause.get("PREDLINK")) and not clause.get("SUBJ"):
        clause = clause.without(pivot).plus("SUBJ", pivot)
    clause = _lend_object(clause, lexicon)
    spoken = clause.get("SUBJ")
    if spoken is not None:
        subject: FStructure | None = complete(spoken, lexicon)
    else:
        commanded = clause["MOOD"] == "command"
        subject = (
            silent(clause.start, CAT="pronoun", PRED=PRO, PERS="2") if commanded else controller
        )
    clause = _two_objects(clause, subject, lexicon)
    if clause.pred == BE:
        clause = clause.having(ASPECT="state", **{"ROLE.SUBJ": "theme"})
        match = None
    else:
        clause, match = _match_frame(clause, lexicon, spoken is None)
    functions: list[Function] = [("SUBJ", subject)] if subject else []
    thing = clause.get("OBJ")
    thing = complete(thing, lexicon, subject) if thing else None
    control = match.use.verb_class.control if match else ""
    raised = thing is not None and control == "raising" and clause.get("XCOMP") is not None
    for name, value in clause.functions:
        if name == "OBJ" and thing is not None:
            functions += [] if raised else [(name, thing)]
        elif name == "XCOMP":
            doer = thing if thing is not None and control != "subject" else subject
            functions.append((name, complete(value, lexicon, doer)))
        elif sign := _object_control(lexicon.language, clause, value):
            functions.append((name, complete(value, lexicon, thing or subject).having(SO=sign)))
        elif name != "SUBJ":
            functions.append((name, complete(value, lexicon, subject)))
    return clause.holding(functions)


def _two_objects(clause: FStructure, subject: FStructure | None, lexicon: Lexicon) -> FStructure:
    """In "he lent her books", the pronoun is the recipient that the verb needs. It is a possessor
    if there is another recipient, or if the subject may be the one that it means."""
    thing = clause.get("OBJ")
    owner = thing.get("POSS") if thing else None
    if thing is None or owner is None or not owner["OBJECTIVE"] or subject is None:
        return clause
    language = lexicon.language
    several = thing["NUM"] == "pl" or thing.pred in language.words("nouns", "marked", "mass")
    given = clause.pred in language.words("verbs", "lists", "ditransitive") and several
    other = clause.get("OBJ2") or clause["PRT"] or any(a.pred == TO for a in clause.all("ADJUNCT"))
    genders = {subject["GEND"], *lexicon.features(subject)} & {"male", "female"}
    apart = bool(subject["PERS"] or genders - {owner["GEND"]})
    if other or clause["PASSIVE"] or not (given and apart):
        return clause
    bare = thing.minus("POSS").having(DET="").spanning(owner.end + 1, thing.end)
    return clause.replacing(thing, owner).plus("OBJ2", bare).having(HEDGE="two-objects")


def _object_control(language: Language, clause: FStructure, phrase: FStructure) -> str:
    """For "kept Bo from falling" and the like, whether the falling happened: +, - or ?."""
    if phrase.cat != "preposition" or not any(o.first().cat == "verb" for o in phrase.all("OBJ")):
        return ""
    for key in language.table("verbs")["object_control"]:
        word, sign = key.split()
        if word == phrase.pred and clause.pred in language.words("verbs", "object_control", key):
            return (
                "?" if clause["NEG"] or clause["MODAL"] or clause["VFORM"] != "fin" else str(sign)
            )
    return ""


def _coordination(whole: FStructure, lexicon: Lexicon, controller: FStructure | None) -> FStructure:
    whole = _share_object(whole, lexicon)
    spoken = whole.get("SUBJ")
    subject = complete(spoken, lexicon) if spoken else controller
    shared = {name: whole[name] for name in VERBAL_FEATURES if whole[name]}
    shared |= {"MOOD": "command"} if whole["MOOD"] == "command" else {}
    functions: list[Function] = [("SUBJ", subject)] if spoken and subject else []
    for name, value in whole.functions:
        if name == "CONJUNCT":
            value = complete(value.having(**shared), lexicon, subject)
            subject = subject or value.get("SUBJ")
            functions.append((name, value))
    first = functions[0][1] if spoken else functions[0][1].first().get("SUBJ")
    rest = whole.minus("SUBJ", "CONJUNCT").functions
    return whole.holding((*functions, *((n, complete(v, lexicon, first)) for n, v in rest)))


def _share_object(whole: FStructure, lexicon: Lexicon) -> FStructure:
    """ "Washed and dried the cups", "built and run by Ann": a lone verb shares what follows."""
    *_, lone, last = whole, *whole.all("CONJUNCT")
    if lone.cat != "verb" or lone.end != lone.head[1] or lone.get("SUBJ") or last.get("SUBJ"):
        return whole
    if lone["PASSIVE"] and last["PASSIVE"]:
        shared = [("ADJUNCT", a) for a in last.all("ADJUNCT") if a.pred == BY]
    else:
        shared = [("OBJ", thing) for thing in last.all("OBJ") if thing.cat != "gap"]
        matches = [best_match(v, lexicon) for v in (lone, lone.holding(shared))]
        alone, together = (
            match.cost if match and not match.use.frame.identified else math.inf
            for match in matches
        )
        shared = shared if alone > together + NEEDS_OBJECT else []
    fuller = lone.holding((*lone.functions, *shared))
    return whole.holding((name, fuller if v is lone else v) for name, v in whole.functions)


def _lend_object(clause: FStructure, lexicon: Lexicon) -> FStructure:
    """ "Picked a plum to eat", "gave Bo some tea to drink": it is the thing that is to be eaten."""
    *takers, thing = clause, *clause.all("OBJ", "OBJ2")
    for purpose in (a for a in clause.all("ADJUNCT", "XCOMP") if a["VFORM"] == "inf"):
        eats = "consuming" in lexicon.classes(purpose.pred) and not purpose.get("OBJ")
        if eats and thing.cat == "noun" and "food" in lexicon.features(thing):
            eater = (("SUBJ", taker) for taker in takers[1:])
            fuller = purpose.holding((*eater, *purpose.functions, ("OBJ", thing)))
            return clause.holding((n, fuller if v is purpose else v) for n, v in clause.functions)
    return clause


def _semi_modal(language: Language, clause: FStructure) -> FStructure:
    """ "Have to", "used to", "be going to" and "be able to" only mark the verb that follows."""
    inner, predicate = clause.get("XCOMP"), clause.get("PREDLINK")
    marks = language.table("verbs")["semi_modals"].get(clause.pred, "")
    if (
        clause.pred in language.words("verbs", "lists", "prospective")
        and clause["PROG"]
        and not clause["PRT"]
    ):
        marks = "MODAL=would INTENDED=+" if clause["TENSE"] == "past" else "TENSE=fut"
        following = [a for a in clause.all("ADJUNCT") if a.start > clause.head[0]]
        inner = inner or next(iter(following), None)
    adjectives = language.table("verbs")["modal_adjectives"]
    if predicate is not None and predicate.pred in adjectives:
        inner, marks = predicate.get("XCOMP"), adjectives[predicate.pred]
    if (
        not marks
        or inner is None
        or inner["VFORM"] != "inf"
        or clause.get("OBJ")
        or clause["PASSIVE"]
    ):
        return clause
    outer = {k: v for k, v in clause.features.items() if k not in ("PRED", "CAT", "PROG")}
    outer |= dict(mark.split("=") for mark in marks.split())
    rest = clause.without(inner).minus("PREDLINK").functions
    merged = inner.having(**outer).holding((*rest, *inner.functions))
    return _semi_modal(language, merged.spanning(clause.start, clause.end))


def _asks_means(language: Language, clause: FStructure) -> bool:
    """In "what did he need to bake it?", it is he who bakes."""
    thing = any(part["WH"] and part.pred == THING for part in clause.all("OBJ"))
    return thing and clause.pred in language.words("verbs", "lists", "instrumental")


def _match_frame(
    clause: FStructure, lexicon: Lexicon, controlled: bool
) -> tuple[FStructure, Match | None]:
    if meaning := idiom(lexicon.language, clause):
        for thing in clause.all("OBJ"):  # to "make a wise decision" is to decide wisely
            for quality in thing.all("MOD"):
                clause = clause.plus("ADJUNCT", quality.having(CAT="adverb", KIND="manner"))
        clause = clause.minus("OBJ").having(PRED=meaning, PRT="")
    match = best_match(clause, lexicon, controlled)
    inner = clause.get("XCOMP")
    if (
        inner
        and inner["VFORM"] in ("inf", "ing")
        and (match is None or _asks_means(lexicon.language, clause))
    ):
        # The tree's open complement is not one that this verb takes: it is a purpose or a manner.
        clause = clause.without(inner).plus("ADJUNCT", inner)
        match = best_match(clause, lexicon, controlled)
    lemma = phrasal_verb(clause, lexicon)
    features = {"PRED": lemma, "PRT": clause["PRT"] if lemma == clause.pred else ""}
    if match is None:
        roles = DEFAULT_ROLES | ({"SUBJ": "theme", "OBJ": "extent"} if clause["PASSIVE"] else {})
        features |= {f"ROLE.{function}": role for function, role in roles.items()}
        return clause.having(**features, ASPECT="achievement", ATTITUDE="??"), None
    verb_class, frame = match.use.verb_class, match.use.frame
    features |= {"CLASS": verb_class.name, "ASPECT": verb_class.aspect}
    features |= {"ROLE.SUBJ": verb_class.role(frame.subject) if frame.subject else "none"}
    features |= {"ROLE.SELF": verb_class.role(frame.identified) if frame.identified else ""}
    features |= {"ATTITUDE": verb_class.attitude, "FRAME": "+".join((frame.name, *frame.applied))}
    filled = {
        id(value): case for (_, value), case in zip(dependents(clause), match.cases, strict=True)
    }
    functions: list[Function] = []
    for name, value in clause.functions:
        case = filled.get(id(value), "")
        role = verb_class.role(case) if case else ""
        if case and name == "ADJUNCT":
            name, value = "OBL", value.having(ROLE="" if role == "place" else role)
        elif case == "predicate":
            name = "PREDLINK"
        if case and name != "OBL":
            features[f"ROLE.{name}"] = role
        functions.append((name, value))
    return clause.holding(functions).having(**features), match
