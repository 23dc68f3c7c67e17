"""The sentences that a language model is shown: all of a short story, or the best of a long one."""

from __future__ import annotations

from collections.abc import Sequence

from reasoning.retrieval.ranking import Need, best_passages, coverage
from reasoning.retrieval.texts import Texts

# In words: the longest story that is shown whole, and how much of a longer one is shown.
WHOLE, EXCERPT = 450, 340
# How likely the answer is to be so many sentences before or after one that has the question.
AROUND = {0: 1.0, 1: 0.8, -1: 0.7, 2: 0.6, -2: 0.5, 3: 0.4, -3: 0.3, 4: 0.25, -4: 0.2, 5: 0.15}
# The higher this is, the more of the window goes to the best passage.
FOCUS = 2


def window(
    texts: Texts, needs: Sequence[Need], lately: Sequence[int] = (), cited: Sequence[int] = ()
) -> list[int]:
    """In the order of the story. `lately` has the sentences that the conversation was about, and
    `cited` those of a proof that the model is to judge."""
    every, size = range(1, len(texts) + 1), texts.size
    if len(texts) <= WHOLE and sum(map(size, every)) <= WHOLE:
        return list(every)
    worth = {sentence: 1.0 for sentence in cited if sentence in every}
    for centre in [*best_passages(needs), *lately] or [1]:
        share = 1 if centre in lately else coverage(needs, centre) ** FOCUS
        for step, chance in AROUND.items():
            if centre + step in every and texts[centre + step].chapter == texts[centre].chapter:
                worth[centre + step] = max(worth.get(centre + step, 0), share * chance)
    chosen: list[int] = []
    room = EXCERPT
    for sentence in sorted(worth, key=lambda n: (-worth[n], n)):
        if room > 0 and (size(sentence) < room + EXCERPT // 4 or not chosen):
            chosen.append(sentence)
            room -= size(sentence)
    return sorted(chosen)
