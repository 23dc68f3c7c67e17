"""Ranks the choices of a question by the words that they share with the story."""

from __future__ import annotations

from collections.abc import Sequence

from reasoning.proposals.candidates import Search
from reasoning.proposals.protocol import Proposal
from reasoning.questions.choices import Choice
from reasoning.retrieval.ranking import coverage

EXCLUDING = ("entity", "action", "identity", "place", "kind", "property")
# A choice that the story has this much less of than any other is the odd one out.
ODD_ONE = 0.4


def ranked_by_words(search: Search, choices: Sequence[Choice]) -> tuple[list[Proposal], bool]:
    """The best first. A question with "not" wants the choice that the story has least of; the
    flag says that one choice stands out so."""
    texts = search.world.texts
    added = [search.added(choice.text) for choice in choices]
    near = {n: coverage(search.needs, n) for n in search.window}
    scores, heard = [], []
    for words in added:
        own = [w for w in words if not all(w.is_among(other) for other in added)] or words
        having = [set(texts.sentences_with(word)) for word in own]
        shares = {n: sum(n in s for s in having) / len(own) for n in search.window if own}
        heard.append(sum(map(bool, having)) / len(own) if own else 1)
        scores.append(max((share * (0.25 + near[n]) for n, share in shares.items()), default=0))
    if not (search.query.denied and search.kind in EXCLUDING):
        order = sorted(range(len(choices)), key=lambda at: -scores[at])
        return [Proposal(choices[at].text, min(1, scores[at])) for at in order], False
    order = sorted(range(len(choices)), key=lambda at: (heard[at], scores[at]))
    decisive = len(order) > 1 and heard[order[0]] + ODD_ONE <= heard[order[1]] > 0.5
    return [Proposal(choices[at].text, 1 - heard[at]) for at in order], decisive
