"""When the lack of a proof shows that the story leaves a point open, and not that we missed it."""

from __future__ import annotations

from discourse import drs
from reasoning.guessing.search import Search

RULES = (drs.Implies, drs.Or, drs.Quantified)
EXACT = (*RULES, drs.Amount, drs.Date, drs.Relation)
# A text in which one sentence in so many states a rule is no narrative.
RULE_BOUND = 3


def is_read_in_full(search: Search) -> bool:
    """Whether z3 had all of the question, and all of the passages that bear on it."""
    return search.query.is_read and not search.query.dropped and search.deeply_read == 1


def is_left_to_logic(search: Search) -> bool:
    """Whether a yes/no question that z3 leaves open is not to be guessed at.

    So it is among rules. It is also where all was read, unless the question is a plain one in
    other words than the story's.
    """
    world, query = search.world, search.query
    told = (world.updates[n] for n in search.window if n in world.updates)
    stated = (u for u in told if world.knowledge.tenses.get(u.sentence) != "past")
    rules = sum(any(isinstance(c, RULES) for c in update.conditions) for update in stated)
    if rules * RULE_BOUND >= len(search.window):
        return True
    if not is_read_in_full(search):
        return False
    if any(isinstance(c, EXACT) for c in drs.walk(query.box.conditions)):
        return True
    near = (n for closest in search.closest[:1] for n in (closest - 1, closest) if n)
    words = [word for number in near for word in world.texts.words(number)]
    named = [m.core for m in query.cast.mentions if not query.cast.owns(query.cast[m.ref])]
    return all(
        word.is_among(words) or any(o.start <= word.token.start < o.end for o in named)
        for word in search.words
    )
