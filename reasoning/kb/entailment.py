"""What it takes for one ground literal to entail another: their words, roles, aspect and groups.

Each step that has a counterexample is a named default.
"""

from __future__ import annotations

from collections.abc import Iterator

from reasoning.kb.index import word_reasons
from reasoning.kb.knowledge import Knowledge
from reasoning.kb.taxonomy import Reasons
from reasoning.logic.formulas import ANY_WORD, ATTRIBUTIVE, PRESUPPOSED, Lit
from reasoning.logic.roles import role_entails, role_implies
from reasoning.logic.supports import default
from understanding.concepts import HAVE, OF


def entailment(knowledge: Knowledge, fact: Lit, asked: Lit) -> Reasons:
    """The reasons, for two literals that the index has matched; None if it does not follow."""
    steps = [
        word_reasons(knowledge.concepts, fact, asked),
        *_roles(knowledge, fact, asked),
        _possession(knowledge, fact, asked),
        _standard(knowledge, fact, asked),
        _sense(knowledge, fact, asked),
    ]
    if fact.unfinished and asked.unfinished in ("", PRESUPPOSED):
        steps.append((default("completed", fact.word, doubt=3),))
    return None if None in steps else tuple(s for step in steps for s in step or ())


def _sense(knowledge: Knowledge, fact: Lit, asked: Lit) -> Reasons:
    """To look for a thing is not to look at it, though the verb and the roles are the same.
    Whoever flies a kite does not fly."""
    thing = knowledge.cast.get(fact.arg("theme"))
    causative = fact.word in knowledge.language.words("verbs", "lists", "causative")
    caused = causative and thing and not thing.features & {"unit", "event", "time"}
    if caused and fact.kind == "verb" and not asked.arg("theme") and asked.word != ANY_WORD:
        return None
    classes = {fact.verb_class, asked.verb_class}
    apart = knowledge.language.table("axioms")["senses"]["apart"]
    return None if asked.arg("theme") and any(classes == set(pair) for pair in apart) else ()


def _roles(knowledge: Knowledge, fact: Lit, asked: Lit) -> Iterator[Reasons]:
    language = knowledge.language
    for role, term in asked.args:
        told = [(own, filler) for own, filler in fact.args if role_entails(language, own, role)]
        exact = [own for own, filler in told if filler == term]
        if not exact and fact.sharing:
            yield (default("each-member", term, fact.word, doubt=3),)
        elif exact and not any(role_implies(language, own, role) for own in exact):
            yield _near_role(knowledge, exact[0], role, term, bool(asked.arg("when")))


def _near_role(knowledge: Knowledge, told: str, asked: str, term: str, timed: bool) -> Reasons:
    """To be at the school is as a rule to be in it. To be at the door is not, and nor is to
    be on the piano to be at it."""
    entity = knowledge.cast.get(term)
    roomy = entity is None or bool(entity.features & {"place", "container", "vehicle", "unknown"})
    if (told, asked) in (("place.at", "place.in"), ("place.on", "place.at")) and not roomy:
        return None
    return () if timed and roomy else (default("near-role", term, doubt=2),)


def _possession(knowledge: Knowledge, fact: Lit, asked: Lit) -> Reasons:
    """To have a thing that is someone else's is not to own it, nor is to own it to have it."""
    owning = knowledge.language.words("axioms", "lists", "owning")
    if fact.kind != "verb" or asked.word not in (OF, HAVE, *owning):
        return ()
    holder, thing = fact.arg("agent"), fact.arg("theme")
    told = fact.verb_class != ATTRIBUTIVE
    if told == (asked.word == HAVE) or (told and fact.word in (OF, *owning)):
        return ()
    others = [
        other
        for other, _ in knowledge.facts.about("verb", thing)
        if other.arg("theme") == thing and other.arg("agent") not in ("", holder)
        if not (other.mode or other.frame)
    ]
    if told:
        owned = any(
            o.word in owning or (o.word, o.verb_class) == (HAVE, ATTRIBUTIVE) for o in others
        )
        mine = (f for f, _ in knowledge.facts.about("verb", thing) if f.arg("agent") == holder)
        return None if owned and not any(f.verb_class == ATTRIBUTIVE for f in mine) else ()
    holding = knowledge.language.words("axioms", "lists", "holding_classes")
    held = any(other.verb_class in holding for other in others)
    return (default("owner-has", holder, thing, doubt=3),) if held and asked.word == HAVE else ()


def _standard(knowledge: Knowledge, fact: Lit, asked: Lit) -> Reasons:
    """A good thief need not be good, nor a small elephant small; though "the elephant" is."""
    kind, entity = fact.arg("as"), knowledge.cast.get(fact.arg("theme"))
    if fact.kind != "adjective" or not kind or asked.arg("as") or asked.verb_class == ATTRIBUTIVE:
        return ()
    by_kind = entity is not None and not entity.name and "human" not in entity.features
    words = knowledge.language.words
    judged = fact.word in words("axioms", "adjectives", "evaluative")
    if judged and kind[1:] not in words("nouns", "marked", "epithet"):
        return None
    return () if by_kind else (default("beyond-its-kind", fact.word, kind[1:], doubt=3),)
