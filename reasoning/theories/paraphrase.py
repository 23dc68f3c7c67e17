"""What a fact also says in other words: from the other side, or with a more exact verb."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import permutations
from typing import Any

from discourse.drs import falls_under
from discourse.drs.entities import Cast
from reasoning.kb.taxonomy import Concepts
from reasoning.logic.formulas import Lit, Term
from reasoning.logic.supports import Support, axiom, default
from understanding.concepts import HAVE, OF
from understanding.languages.language import Language, split
from understanding.lexicon.morphology import inflect

MOST_COMPANIONS = 4


class Paraphrase:
    """Gives the other literals that a fact is filed under, each with its reason."""

    def __init__(self, concepts: Concepts) -> None:
        self._language = concepts.language
        self._concepts = concepts

    def __call__(self, fact: Lit, cast: Cast) -> Iterator[tuple[Lit, Support]]:
        if fact.kind != "verb":
            return

        def is_a(term: Term, kind: str) -> bool:
            entity = cast.get(term)
            return entity is not None and any(
                self._concepts.is_kind_of(n, kind) for n in entity.nouns
            )

        yield from _converses(self._language, fact)
        yield from _felt(self._language, fact)
        if {fact.word, fact.verb_class} & self._language.words("axioms", "lists", "shared"):
            yield from _in_company(fact, cast)
        if fact.word == HAVE and any(
            is_a(fact.arg("for"), meal) for meal in self._language.words("axioms", "lists", "meals")
        ):
            verb = "drink" if is_a(fact.arg("theme"), "beverage") else "eat"
            yield replace(fact, word=verb), default("meal", verb)


def _in_company(fact: Lit, cast: Cast) -> Iterator[tuple[Lit, Support]]:
    """If Ann goes with Bo, Bo goes too; and if the two go, each goes with the other."""
    doer, companion = cast.get(fact.arg("agent")), cast.get(fact.arg("with"))
    reason = default("company", fact.word)
    if doer and companion and companion.features & {"animate", "participant"}:
        pairs = [(companion.ref, doer.ref)]
    else:
        pairs = list(permutations(doer.members[:MOST_COMPANIONS], 2)) if doer else []
    rest = [arg for arg in fact.args if arg[0] not in ("agent", "with")]
    for one, other in pairs:
        yield replace(fact, args=tuple(sorted([*rest, ("agent", one), ("with", other)]))), reason


def _felt(language: Language, fact: Lit) -> Iterator[tuple[Lit, Support]]:
    """Whoever is scared by a thing is scared, and scared of it."""
    state = inflect(language, fact.word, "participle") if fact.verb_class == "affecting" else ""
    if state in language.words("nouns", "adjectives", "feeling"):
        args = tuple(sorted((OF if role == "agent" else role, term) for role, term in fact.args))
        reason = axiom("made-to-feel", fact.word, state)
        yield replace(fact, kind="adjective", word=state, args=args, verb_class=""), reason


@cache
def _converse_entries(language: Language, word: str, verb_class: str) -> tuple[dict[str, Any], ...]:
    return tuple(
        entry
        for entry in language.table("axioms")["converses"]
        if word in split(entry.get("verbs", "")) or verb_class in entry.get("classes", "").split()
    )


def _converses(language: Language, fact: Lit) -> Iterator[tuple[Lit, Support]]:
    for entry in _converse_entries(language, fact.word, fact.verb_class):
        roles = entry["roles"]
        needs = entry.get("needs", "recipient" * ("recipient" in roles))
        if not needs or any(falls_under(role, needs) for role, _ in fact.args):
            word = entry.get("converse", fact.word)
            kept = ((role, term) for role, term in fact.args if role != "agent" or role in roles)
            args = tuple(sorted((roles.get(role, role), term) for role, term in kept))
            grant = default if entry.get("usually") or "not" in fact.mode.split() else axiom
            yield (
                replace(fact, word=word, args=args, verb_class=""),
                grant("converse", fact.word, word),
            )
