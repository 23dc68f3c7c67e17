"""The subjects that a sentence leaves understood, as the DRS has them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from discourse.drs.conditions import subject_of
from reasoning.continuity.names import Who
from reasoning.continuity.reference import Referring
from reasoning.world import World
from understanding.tokenization.tokens import Token


def understood_subjects(
    world: World, sentence: int, tokens: Sequence[Token], phrases: Sequence[Referring]
) -> Iterator[tuple[int, Who]]:
    """Where a predicate begins that follows "and", "who" or a comma, and whom it is said of."""
    if not phrases or sentence not in world.updates:
        return
    words = world.language.words
    joins, leads = (words("continuity", "reference", name) for name in ("joins", "leads"))
    starts = {token.start: at for at, token in enumerate(tokens)}
    cast, mentions = world.knowledge.cast, world.updates[sentence].mentions
    for record in world.knowledge.by_sentence.get(sentence, ()):
        event, at = record.event, starts.get(record.event.phrase.start, 0)
        if record.mode or event.mark("ATTRIBUTIVE") or event.mark("NONFINITE"):
            continue
        while at and tokens[at - 1].key in leads:
            at -= 1
        if not at or tokens[at - 1].key not in joins:
            continue
        subject = cast.current(subject_of(event))
        ends = {
            m.core.end for m in mentions if cast.current(m.ref) == subject and m.function != "POSS"
        }
        bearers = {
            p.who.key: p.who for p in phrases if p.end <= at and tokens[p.end - 1].end in ends
        }
        if len(bearers) == 1:
            yield at, next(iter(bearers.values()))
