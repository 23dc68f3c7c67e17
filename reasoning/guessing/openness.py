"""When the lack of a proof shows that the story leaves a point open, and not that we missed it."""

from __future__ import annotations

from discourse import drs
from reasoning.guessing.search import Search
from understanding.reader import Quality

RULES = (drs.Implies, drs.Or, drs.Quantified)
EXACT = (*RULES, drs.Amount, drs.Date, drs.Relation)
# A text in which one sentence in so many states a rule is no narrative.
RULE_BOUND = 3


def is_open(search: Search) -> bool:
    """Whether z3 had all that bears on a question: every passage, or the very clause asked of."""
    return _is_read_in_full(search) or (search.is_polar and _is_told_as_asked(search))


def is_left_to_logic(search: Search) -> bool:
    """Whether a yes/no question that z3 leaves open is not to be guessed at.

    So it is among rules, for an exact question on a text that was read in full, and where the story
    has the question's own words, as in "Ann believed that the well was dry".
    """
    world = search.world
    told = (world.updates[n] for n in search.window if n in world.updates)
    stated = (u for u in told if world.knowledge.tenses.get(u.sentence) != "past")
    rules = sum(any(isinstance(c, RULES) for c in update.conditions) for update in stated)
    exact = any(isinstance(c, EXACT) for c in drs.walk(search.query.box.conditions))
    return (
        rules * RULE_BOUND >= len(search.window)
        or (exact and _is_read_in_full(search))
        or _is_told_as_asked(search)
    )


def is_silent(search: Search) -> bool:
    """Whether a text that was read in full has nothing like some word of the question. A model's
    "no" then means only that it is not told."""
    return bool(search.lacking) and _is_read_in_full(search)


def _is_read_in_full(search: Search) -> bool:
    return search.query.is_read and not search.query.dropped and search.deeply_read == 1


def _is_only_reported(search: Search, sentence: int) -> bool:
    """Whether a sentence has the question's verb only in what someone believes or the like."""
    told = search.world.knowledge.by_sentence.get(sentence, ())
    same = [record for record in told if search.event and record.event.word == search.event.word]
    whole = search.world.texts[sentence].quality == Quality.ROBUST
    return whole and bool(same) and all(record.frame for record in same)


def _is_told_as_asked(search: Search) -> bool:
    """A follow-up says too little for this, unless nothing can have been misread."""
    texts, query = search.world.texts, search.query
    if not (search.closest and query.is_read) or query.dropped:
        return False
    number = search.closest[0]
    sure = texts[number].quality == Quality.DEEP or _is_only_reported(search, number)
    if not sure or (search.thread.history and search.deeply_read < 1):
        return False
    words = [word for near in (number - 1, number) if near for word in texts.words(near)]
    named = [m.core for m in query.cast.mentions if not query.cast.owns(query.cast[m.ref])]
    return all(
        word.is_among(words) or any(o.start <= word.token.start < o.end for o in named)
        for word in search.words
    )
