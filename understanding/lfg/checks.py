"""The checks that grammar rules name with `@`. Each gives a cost, or None to reject."""

from __future__ import annotations

from collections.abc import Callable

from understanding.concepts import AT, BE, TO
from understanding.fstructure import FStructure
from understanding.lexicon.lexicon import Lexicon
from understanding.lexicon.morphology import frequency, has_form
from understanding.rewriting.exceptions import is_sweeping
from understanding.valency.matching import best_match, idiom, phrasal_verb

Cost = float | None
DISAGREEMENT = 4.0
NO_FRAME = 4.5
PER_CHARACTER = 0.004


def agreement(clause: FStructure, lexicon: Lexicon) -> Cost:
    subject = clause.get("SUBJ")
    wanted = clause["AGR"] or clause.first()["AGR"]
    if subject is None:
        return 0
    times = sum(bool(part["TIME"]) for part in subject.all("CONJUNCT") or [subject])
    times += 2 * bool(clause["PROG"] and lexicon.language.means(subject.pred, "designation"))
    odd = 2.5 * times if clause.first().pred != BE else 0
    if not wanted or (subject["WH"] and subject["LIGHT"]) or subject["CONJ"] in ("or", "nor"):
        return odd
    number = "pl" if subject.cat == "coord" or subject["PERS"] == "2" else subject["NUM"]
    if not number:
        return odd
    if subject["PERS"] == "1" and number == "sg":
        return 0 if wanted in ("1sg", "sg") or clause.pred != BE else DISAGREEMENT
    if (wanted == "other") == (number == "pl"):
        return odd
    return 1.5 if "group" in lexicon.features(subject) else DISAGREEMENT


def frame(clause: FStructure, lexicon: Lexicon) -> Cost:
    """Completeness and coherence, and argument precedence."""
    cost = 0.0
    for name, value in clause.functions:
        if value["WH"] and name != "SUBJ":
            cost += 4
        elif name in ("OBJ", "OBJ2") and value["TIME"] and not value["CARD"]:
            cost += 0.9
        elif name == "OBJ2" and _is_compounded(clause.all("OBJ")[0], value, lexicon):
            cost += 2.5
        elif name == "OBJ2" and value.cat == "name":  # "bring her friend Bo"
            apposed = value["GEND"] or any(first.get("POSS") for first in clause.all("OBJ"))
            cost += 1.5 * bool(apposed and "naming" not in lexicon.classes(clause.pred))
        elif name == "OBJ" and value.cat == "gap" and clause.all("OBJ2"):
            cost += 1.5
        elif name == "XCOMP" and value["PASSIVE"] and clause.get("OBJ"):
            cost += 2 * ("naming" in lexicon.classes(value.pred))  # "had a dog named Rex"
        elif name == "PREDLINK" and value.pred in lexicon.language.words(
            "nouns", "adjectives", "pointing"
        ):
            cost += 2  # "went last" says when
    if idiom(lexicon.language, clause):
        return cost - 0.5
    if clause["PRT"] and phrasal_verb(clause, lexicon) == clause.pred:
        cost += 0.3 if not clause.get("OBJ") else 1.5
    elif (
        clause["PRT"] in lexicon.language.words("verbs", "lists", "switching")
        and clause.get("OBJ")
        and lexicon.classes(phrasal_verb(clause, lexicon))
    ):
        cost -= 1  # "turned on the lamp"
    match = best_match(clause, lexicon)
    if match is None:
        plain = not any(clause.get(name) for name in ("OBJ2", "PREDLINK", "XCOMP", "COMP"))
        return cost + NO_FRAME if plain and not (clause["PASSIVE"] and clause.get("OBJ")) else None
    phrases = sum(1 for case in match.cases if case) - len(clause.all("OBJ", "OBJ2", "PREDLINK"))
    return cost + match.cost - 0.55 * (phrases - len(clause.all("XCOMP", "COMP")))


def _is_compounded(first: FStructure, second: FStructure, lexicon: Lexicon) -> bool:
    """Whether two objects are likelier one: "found some chocolate cookies"."""
    bare = second.cat == "noun" and not (second["DET"] or second["CARD"])
    single = first.cat == "noun" and first["NUM"] != "pl" and first.end == first.head[1]
    return bare and single and "animate" not in lexicon.features(first)


def gapped(whole: FStructure, lexicon: Lexicon) -> Cost:
    """The subject of a clause with no verb is of the same sort as the first one."""
    subjects = [part.first().get("SUBJ") or part.get("SUBJ") for part in whole.all("CONJUNCT")]
    kinds = [lexicon.features(subject) for subject in subjects if subject]
    return 3 * (len({bool(kind & {"animate", "unknown", "group"}) for kind in kinds}) > 1)


def coordination(whole: FStructure, lexicon: Lexicon) -> Cost:
    """Like prefers like."""
    parts = whole.all("CONJUNCT")
    unpaired = 2.5 * (whole["CONJ"] == "nor" and not whole["PAIRED"])
    answered = 1.2 * (whole["CONJ"] == "or" and bool(parts[0].first()["EITHER"]))
    return unpaired - answered + _unlikeness(whole, parts[-2].first(), parts[-1].first(), lexicon)


def _unlikeness(whole: FStructure, left: FStructure, right: FStructure, lexicon: Lexicon) -> float:
    nominal = ("noun", "name", "pronoun")
    if left.cat == "verb" and right.cat == "verb":
        same = left["TENSE"] == right["TENSE"] or bool(left.get("SUBJ"))
        # After "is", a form such as "owned" is a participle and not a second verb.
        odd = 4.5 if left.pred == BE and right["TENSE"] == "past" else 2.5
        return (0 if same else odd) + PER_CHARACTER * (right.start - left.start)
    if left.cat not in nominal or right.cat not in nominal:
        return 0 if left.cat == right.cat else 4 if right["DET"] == "definite" else 1
    if whole["CONTRAST"]:
        denied = "no" in (left["DET"], right["DET"], whole.all("CONJUNCT")[-1]["DET"])
        return 0.5 if is_sweeping(left) or denied else 3
    kinds = [lexicon.features(part) for part in (left, right)]
    unlike = any((kind in kinds[0]) != (kind in kinds[1]) for kind in ("animate", "time"))
    known = not any("unknown" in kind and len(kind) == 1 for kind in kinds)
    if right["CARD"] and not (left["CARD"] or left["DET"]):
        return 2  # "six cups of sugar and nine cups of flour" joins the cups
    bare_plural = right["NUM"] == "pl" and not (right["DET"] or right["CARD"] or right.functions)
    if (
        left["NUM"] == "sg"
        and bare_plural
        and frequency(lexicon.language, right.pred, "v")
        > frequency(lexicon.language, right.pred, "n") / 2
    ):
        return 1.5  # "has a car or works in town"
    paused = 1.2 * (bool(whole["COMMA"]) and len(whole.all("CONJUNCT")) == 2)
    return paused + (1.3 if unlike and known else 0) + (0.3 if left["DET"] != right["DET"] else 0)


def preposition(phrase: FStructure, lexicon: Lexicon) -> Cost:
    inner = phrase.get("OBJ")
    if inner is not None and phrase.pred == TO and inner.cat == "noun" and _is_bare(inner):
        return 0 if "place" in lexicon.features(inner) else 1
    return 0


def _is_bare(phrase: FStructure) -> bool:
    return phrase["NUM"] == "sg" and not (phrase["DET"] or phrase["CARD"])


def bare(phrase: FStructure, lexicon: Lexicon) -> Cost:
    """A singular noun with no determiner is a mass noun, and a living thing is seldom one."""
    if not phrase["CARD"] and any(mod["DEGREE"] == "most" for mod in phrase.all("MOD")):
        return 2.5
    if phrase.cat == "coord":
        creatures = [
            part
            for part in phrase.all("CONJUNCT")
            if _is_bare(part) and "animate" in lexicon.features(part)
        ]
        return 0.6 * bool(phrase.get("MOD")) + 1.5 * len(creatures)
    if not _is_bare(phrase):
        return 0
    if phrase["ANAPHOR"]:
        return 0.5
    kinds = lexicon.features(phrase)
    if "animate" in kinds:
        return 3
    if has_form(lexicon.language, phrase.pred, VFORM="ing") and not phrase.get("MOD"):
        return 2
    return 0.3 if kinds & {"food", "time"} else 0.9


def unarticled(phrase: FStructure, lexicon: Lexicon) -> Cost:
    """A singular with no article is a substance, a calling or a set phrase, and seldom a guess."""
    if not _is_bare(phrase):
        return 0
    kinds = lexicon.features(phrase)
    return (
        0.2 if kinds & {"food", "time", "place", "feeling"} else 1.2 if "unknown" in kinds else 0.7
    )


def spoken(sentence: FStructure, lexicon: Lexicon) -> Cost:
    """Only a later conjunct can do without the subject that its language asks for."""
    return None if sentence.first()["SHARING"] else 0


def owning(phrase: FStructure, lexicon: Lexicon) -> Cost:
    """Only a living thing is an owner with no mark of it: "the sales counter" is a compound."""
    return 0 if "animate" in lexicon.features(phrase) else None


def counted(phrase: FStructure, lexicon: Lexicon) -> Cost:
    return 2 if phrase["NUM"] == "sg" and phrase["CARD"] != "1" else 0


def when(phrase: FStructure, lexicon: Lexicon) -> Cost:
    """A noun phrase that says when, with no preposition: "one day", "last night", "all week"."""
    means = lexicon.language.means
    pointing = any(mod.cat == "adjective" for mod in phrase.all("MOD"))
    if phrase["WH"] or any(
        means(mod.pred, way) for mod in phrase.all("MOD")[1:] for way in ("preceding", "following")
    ):
        return 3
    if phrase["DEIXIS"] or phrase["DET"] in ("every", "each", "all") or phrase["CARD"] == "1":
        return 0.2
    return 0.6 if pointing or (phrase["DET"] == "indefinite" and phrase["UNIT"]) else 1.8


def does_what(clause: FStructure, lexicon: Lexicon) -> Cost:
    """ "What did the farmer plant?" does not ask what thing did something."""
    subject = clause.get("SUBJ")
    thing = subject is not None and subject["WH"] and "animate" not in lexicon.features(subject)
    return 4 if thing and lexicon.language.means(clause.pred, "deed") and clause.get("OBJ") else 0


def supposing(front: FStructure, lexicon: Lexicon) -> Cost:
    """Only "had", "should" and "were" invert to make a condition."""
    clause = front.all("ADJUNCT")[0]
    bound = clause["PERF"] or clause.pred == BE or clause["PROG"] or clause["PASSIVE"]
    return 0 if clause["MODAL"] == "should" or (bound and clause["TENSE"] == "past") else None


def negator(clause: FStructure, lexicon: Lexicon) -> Cost:
    return 0 if clause["VFORM"] != "fin" or clause["NEVER"] or clause["CEASED"] else None


def located(clause: FStructure, lexicon: Lexicon) -> Cost:
    return 0.5 * len(clause.all("ADJUNCT"))


def title(phrase: FStructure, lexicon: Lexicon) -> Cost:
    kinds, named = lexicon.features(phrase), phrase.all("APPOSITION")[0].first()
    if named["GEND"] and not kinds & {"animate", "unknown"}:
        # "the trees Ann and Bo planted"; a subject that follows its object
        return None if lexicon.language.has("free-order") and "vehicle" not in kinds else 3
    return 0 if kinds & {"animate", "place", "vehicle"} else 1.5


def embedded(clause: FStructure, lexicon: Lexicon) -> Cost:
    """ "..., but she was tired" more likely goes on with the main clause."""
    joins_clauses = clause.cat == "coord" and clause.get("SUBJ") is None
    return 0.8 * (bool(clause["COMMA"]) + bool(clause["CONTRAST"])) if joins_clauses else 0


def stranded(clause: FStructure, lexicon: Lexicon) -> Cost:
    """ "Where did it come from": the gap is the object of a preposition."""
    phrases = (part for part in clause.walk() if part.cat == "preposition")
    return 0 if any(part.first().cat == "gap" for p in phrases for part in p.all("OBJ")) else None


def dangling(clause: FStructure, lexicon: Lexicon) -> Cost:
    """In "what was the chair that she sat on", the preposition is the relative clause's."""
    relative = any(mod.cat == "verb" for mod in clause.all("SUBJ")[0].all("MOD"))
    gapped = any(o.cat == "gap" for p in clause.all("PREDLINK") for o in p.all("OBJ"))
    return 2.5 if relative and gapped else 0


def placed(phrase: FStructure, lexicon: Lexicon) -> Cost:
    """ "Went to where he lay": a relative clause with no noun must begin with "where"."""
    return 0 if phrase.all("MOD")[0].all("TOPIC")[0].pred == AT else None


def possessed(phrase: FStructure, lexicon: Lexicon) -> Cost:
    """ "Gave her two eggs": "her" before a number is more often an object."""
    ambiguous = phrase["CARD"] and phrase.all("POSS")[0]["OBJECTIVE"]
    return (2.5 if phrase["TIME"] else 0.8) if ambiguous else 0


def predicative(phrase: FStructure, lexicon: Lexicon) -> Cost:
    """After "be", a word that can be an adjective or a participle is not a bare noun."""
    if conjuncts := phrase.all("CONJUNCT"):
        return sum(predicative(one, lexicon) or 0 for one in conjuncts)
    if phrase.cat != "noun" or not _is_bare(phrase):
        return 0
    progressive = has_form(lexicon.language, phrase.pred, VFORM="ing")
    return 3 if progressive or lexicon.language.wordnet.senses(phrase.pred, "a") else 0


def parallel(whole: FStructure, lexicon: Lexicon) -> Cost:
    """What stands without its verb repeats the shape of what followed the verb."""
    first, *rest = whole.all("CONJUNCT")
    while (inner := first.get("XCOMP")) is not None:
        first = inner

    def shape(clause: FStructure) -> set[str]:
        after = (a for a in clause.all("ADJUNCT") if a.start >= clause.head[0])
        return {
            "time"
            if a["TIME"] or a["KIND"] == "time"
            else a.pred
            if a.cat == "preposition"
            else a.cat
            for a in after
        }

    counted = any(part["CARD"] or part["DET"] == "some" for part in first.walk())
    if any(cluster.get("OBJ2") for cluster in rest):
        return 0 if all(clause.get("OBJ2") for clause in (first, *rest)) else None
    alike = all(shape(cluster) & shape(first) for cluster in rest)
    if not alike or not (first.get("OBJ") or counted):
        return None
    repeated = all(shape(cluster) == shape(first) for cluster in rest) and first.get("OBJ")
    return -1 if counted and rest[0].all("OBJ")[0].first()["CARD"] else 0.2 if repeated else 1


def epithet(phrase: FStructure, lexicon: Lexicon) -> Cost:
    """ "Otto the cat"; but in "gave Otto the hat" they are two things."""
    return 0 if "animate" in lexicon.features(phrase.all("APPOSITION")[0]) else 2.2


def shared_gap(whole: FStructure, lexicon: Lexicon) -> Cost:
    return 0 if whole.all("CONJUNCT")[0].all("OBJ")[0].cat == "gap" else None


def name_head(phrase: FStructure, lexicon: Lexicon) -> Cost:
    return 1.5 * sum(modifier.cat == "noun" for modifier in phrase.all("MOD"))


RULE_CHECKS: dict[str, Callable[[FStructure, Lexicon], Cost]] = {
    check.__name__: check
    for check in (
        agreement,
        frame,
        gapped,
        coordination,
        preposition,
        bare,
        unarticled,
        spoken,
        counted,
        owning,
        when,
        does_what,
        supposing,
        negator,
        located,
        title,
        embedded,
        name_head,
        stranded,
        dangling,
        placed,
        possessed,
        predicative,
        parallel,
        epithet,
        shared_gap,
    )
}
