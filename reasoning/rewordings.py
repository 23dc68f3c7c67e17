"""What a fact also says in other words: from the other side, or with a more exact verb."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from discourse.entities import Cast
from reasoning.concepts import Concepts
from reasoning.logic import Lit, Support, Term, axiom, default
from understanding.data import table


def rewordings(fact: Lit, cast: Cast, concepts: Concepts) -> Iterator[tuple[Lit, Support]]:
    if fact.kind != "verb":
        return

    def is_a(term: Term, kind: str) -> bool:
        entity = cast.get(term)
        return entity is not None and any(concepts.is_kind_of(n, kind) for n in entity.nouns)

    yield from _converses(fact)
    if fact.word == "have" and is_a(fact.arg("for"), "meal"):
        verb = "drink" if is_a(fact.arg("theme"), "beverage") else "eat"
        yield replace(fact, word=verb), default(f'to "have" a thing for a meal is to {verb} it')


def _converses(fact: Lit) -> Iterator[tuple[Lit, Support]]:
    for entry in table("axioms")["converses"]:
        roles = entry["roles"]
        listed = fact.word in entry.get("verbs", "").split()
        if not (listed or fact.verb_class in entry.get("classes", "").split()):
            continue
        needs = entry.get("needs", "recipient" * ("recipient" in roles))
        if not needs or fact.arg(needs):
            word = entry.get("converse", fact.word)
            kept = ((role, term) for role, term in fact.args if role != "agent" or role in roles)
            args = tuple(sorted((roles.get(role, role), term) for role, term in kept))
            reason = f'"{fact.word}" implies "{word}", with the roles changed to suit'
            grant = default if entry.get("usually") else axiom
            yield replace(fact, word=word, args=args, verb_class=""), grant(reason)
