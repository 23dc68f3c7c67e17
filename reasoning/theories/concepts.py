"""What kinds and qualities imply: who is a person, who is who, and what excludes what."""

from __future__ import annotations

from collections.abc import Iterator

from discourse.drs import SOMEONE
from discourse.drs.entities import Cast
from reasoning.kb.knowledge import Knowledge
from reasoning.kb.taxonomy import contraries, names_a
from reasoning.logic.formulas import (
    ANY_WORD,
    All,
    Lit,
    Neg,
    is_variable,
    lit,
)
from reasoning.logic.premises import Premise
from reasoning.logic.supports import default
from reasoning.logic.translation import EXCLUSIVE
from understanding.languages.language import Language
from understanding.lexicon.adjectives import opposites


def is_predication(literal: Lit) -> bool:
    """Whether it says no more than that a known thing has a quality."""
    plain = {role for role, _ in literal.args} <= {"theme", "as", "event"}
    return plain and literal.word != ANY_WORD and not is_variable(literal.arg("theme"))


def gender_word(language: Language, gender: str) -> str:
    """The adjective for those of a gender."""
    return str(language.table("kinship")["genders"].get(gender, gender))


class Kinds:
    def __init__(self, knowledge: Knowledge, cast: Cast) -> None:
        self._language = knowledge.language
        self._knowledge, self._cast = knowledge, cast

    def __call__(self, literal: Lit) -> Iterator[Premise]:
        if literal == EXCLUSIVE:
            yield Premise(literal, (default("exclusive-or", doubt=3),))
        elif literal.kind == "noun":
            yield from self._person(literal) if literal.word == SOMEONE else self._kinds(literal)
        elif literal.kind == "same" and not (literal.frame or literal.mode):
            yield from self._distinct(literal)
        elif literal.kind == "adjective" and is_predication(literal):
            yield from self._opposed(literal)
        elif literal.kind == "verb":
            yield from self._contrary(literal)

    def _person(self, literal: Lit) -> Iterator[Premise]:
        term = literal.arg("is")
        entities = list(self._cast.recent()) if is_variable(term) else [self._cast.get(term)]
        for entity in entities:
            if (
                entity is not None
                and (entity.box.kind == "top" or entity.name)
                and entity.features & {"animate", "participant"}
            ):
                yield Premise(lit("noun", SOMEONE, {"is": entity.ref}))

    def _kinds(self, literal: Lit) -> Iterator[Premise]:
        term = literal.arg("is")
        for entity in self._cast.recent() if is_variable(term) else [self._cast.get(term)]:
            if (
                entity is not None
                and entity.name
                and names_a(self._language, entity.name, literal.word)
            ):
                reason = default("kind-by-name", entity.ref, literal.word)
                yield Premise(lit("noun", literal.word, {"is": entity.ref}), (reason,))
        for known, _ in self._knowledge.facts.about("noun", term):
            if (
                not known.frame
                and not known.mode
                and self._knowledge.concepts.disjoint(known.word, literal.word)
            ):
                yield Premise(
                    Neg(All((known, literal))),
                    (default("disjoint", known.word, literal.word, doubt=3),),
                )

    def _distinct(self, literal: Lit) -> Iterator[Premise]:
        """Two names are two people, unless the story raises the thought that they are one."""
        one, other = (self._cast.get(term) for term in literal.terms())
        if one is None or other is None or one is other or not (one.name and other.name):
            return
        indexes = (self._knowledge.facts, self._knowledge.producers)
        raised = (told for index in indexes for told, _ in index.told_of("same", "=", one.ref))
        if not any(other.ref in told.terms() for told in raised):
            yield Premise(Neg(literal), (default("unique-names", one.ref, other.ref, doubt=2),))

    def _opposed(self, literal: Lit) -> Iterator[Premise]:
        thing = literal.arg("theme")
        roles = {role: term for role, term in literal.args if role != "event"}
        own, entity = lit("adjective", literal.word, roles), self._cast.get(thing)
        if entity is not None and gender_word(self._language, entity.gender) == literal.word:
            yield Premise(own, (default("gender", thing, literal.word),))
        for word in opposites(self._language, literal.word):
            told = self._knowledge.facts.told_of("adjective", word, thing)
            if told or self._knowledge.producers.with_word("adjective", word):
                rival = lit("adjective", word, roles)
                yield Premise(
                    Neg(All((own, rival))), (default("excludes", literal.word, word, doubt=3),)
                )

    def _contrary(self, literal: Lit) -> Iterator[Premise]:
        """Whoever hates a thing does not like it, and whoever loses a race does not win it."""
        agent, theme = literal.arg("agent"), literal.arg("theme")
        rivals = contraries(self._language, literal.word)
        if not (rivals and agent and theme) or is_variable(agent) or literal.arg("event"):
            return
        told = (
            one for word in rivals for one in self._knowledge.facts.told_of("verb", word, agent)
        )
        for known, premise in told:
            alike = (known.arg("agent"), known.arg("theme")) == (agent, theme)
            if alike and not (known.mode or known.frame):
                reason = default("excludes", known.word, literal.word, doubt=3)
                yield Premise(Neg(literal), (*premise.supports, reason))
