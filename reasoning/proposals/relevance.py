"""Whether the story has enough of a question for an answer to it to be worth giving."""

from __future__ import annotations

from reasoning.proposals.candidates import Candidate, Search
from reasoning.retrieval.ranking import Need, coverage, share_met

# A word of the story that is this near to one of the question may be that word.
NEAR = 0.4
# A guess needs this much, from its proposer's confidence, the share of the question that is in
# the passages shown, and the share that is told beside the answer. Each missing noun costs.
LEAST_SUPPORT = 1.35
# A conversation that is on the story vouches for its next question, which then needs fewer words.
LEAST_IN_CONVERSATION = 0.6
HEARD, BESIDE, MISSING_NOUN = 0.6, 0.3, 0.1
# The confidence that a partial proof is given.
PARTIAL_SCORE = 0.93


class Relevance:
    def __init__(self, search: Search) -> None:
        self._search = search
        best = {
            id(n): max((n.found.get(s, 0) for s in search.window), default=0) for n in search.needs
        }
        self._absent = [n for n in search.needs if best[id(n)] < NEAR and not n.light]
        nouns = sum(need.kind == "noun" for need in self._absent)
        self._heard = HEARD * share_met(search.needs, lambda n: best[id(n)]) - MISSING_NOUN * nouns

    def unknown_name(self) -> Need | None:
        return next((n for n in self._absent if n.kind == "name" and n.best < NEAR), None)

    def lacking(self) -> Need | None:
        """Someone or something that the question takes for granted, and the story lacks."""
        lacked = [need for need in self._absent if need.best < NEAR]
        hopeless = not self.is_enough(1, self._search.closest[:1])
        things = [*filter(self._is_presupposed, lacked), *(lacked if hopeless else ())]
        return self.unknown_name() or next(iter(things), None)

    def supports(self, candidate: Candidate) -> bool:
        score = PARTIAL_SCORE if candidate.score is None else candidate.score
        sentences = [span.sentence for span in candidate.spans] or self._search.closest[:1]
        return self.is_enough(score, sentences)

    def is_enough(self, score: float, sentences: list[int]) -> bool:
        needs = self._search.needs
        beside = max((coverage(needs, number) for number in sentences), default=0)
        least = LEAST_IN_CONVERSATION if self._search.thread.on_topic else LEAST_SUPPORT
        return not needs or score + self._heard + BESIDE * beside >= least

    def _is_presupposed(self, need: Need) -> bool:
        """Whether it heads a definite description of a thing, such as "the piano". People and
        places go by too many words, and the thing asked about need not be called so."""
        query = self._search.query
        for mention in (m for m in query.cast.mentions if m.core.end == need.origin.end):
            entity = query.cast[mention.ref]
            asked = query.focus is not None and query.focus.ref == entity.ref
            if not asked and any(described.definite for described in entity.descriptions[:1]):
                kinds = entity.features
                return "concrete" in kinds and not kinds & {"human", "place", "animal", "body"}
        return False
