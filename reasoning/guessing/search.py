"""A question that has no sure proof, with the passages that were retrieved for it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from discourse.drs import Event
from discourse.questions import Query
from reasoning.models.protocol import History
from reasoning.questions.focus import sought
from reasoning.retrieval.chapters import chapter_named
from reasoning.retrieval.needs import Need, coverage
from reasoning.retrieval.texts import Word, content_words
from reasoning.retrieval.window import EXCERPT, passage, window
from reasoning.world import World
from understanding.reader import Quality

# A word of the story that is this near to one of the question may be that word.
NEAR = 0.4
MOST_CITED = MOST_PASSAGES = 3
MOST_CLOSEST, MOST_WEIGHED = 8, 24
# The kinds of question that a clause answers.
CLAUSAL = ("action", "reason")


@dataclass(frozen=True, slots=True)
class Thread:
    """The conversation that a question leans on, and the sentences that its last answer cited."""

    history: History = ()
    sentences: Sequence[int] = ()


class Search:
    """`text` is the question as a model gets it, and `is_polar` says that it asks yes or no.

    `closest` has the sentences that match it best, and `window` those that a model is shown. These
    include `cited`, the evidence of a doubtful proof. It has `room` for so many words.
    """

    def __init__(
        self,
        world: World,
        query: Query,
        text: str,
        is_polar: bool,
        thread: Thread,
        cited: Sequence[int] = (),
        room: int = EXCERPT,
    ) -> None:
        self._room = room
        self.world, self.query, self.text, self.thread = world, query, text, thread
        self.language, self._cited = world.language, cited[:MOST_CITED]
        self.kind = sought(query, query.focus, world.language) if query.focus else ""
        self.words = content_words(world.language, query.tokens)
        offering = world.language.words("answers", "lists", "offering")
        self.has_alternatives = any(token.key in offering for token in query.tokens)
        self.is_polar = is_polar and not self.has_alternatives

    @cached_property
    def needs(self) -> list[Need]:
        return self.world.needs(self.query)

    @cached_property
    def _chances(self) -> dict[int, float]:
        """That each sentence has the answer, the likeliest for its length first."""
        from reasoning.retrieval.bm25 import chances  # numpy is slow to import

        texts = self.world.texts
        found = dict(enumerate(chances(self.language, texts, self.needs).tolist(), 1))
        chapter = chapter_named(self.language, texts, self.query.tokens)[0]
        among = (n for n in found if chapter in (None, texts[n].chapter))
        return {n: found[n] for n in sorted(among, key=lambda n: -found[n] / texts.size(n))}

    @cached_property
    def closest(self) -> list[int]:
        """Of the likeliest, those that have the most of the question."""
        met = {n for need in self.needs for n in need.found}
        likely = islice((n for n in self._chances if n in met), MOST_WEIGHED)
        best = sorted(likely, key=lambda n: (-coverage(self.needs, n), n))[:MOST_CLOSEST]
        return best or list(self.thread.sentences)

    @cached_property
    def best(self) -> list[int]:
        """The sentence at the heart of each passage that may have the answer, the best first."""
        texts, found = self.world.texts, list[int]()
        for number in self._chances if any(need.found for need in self.needs) else ():
            apart = self.is_whole or not any(number in passage(texts, n) for n in found)
            found += [number] * (apart and coverage(self.needs, number) > 0)
            if len(found) == MOST_PASSAGES:
                break
        return found or list(self.thread.sentences[:MOST_PASSAGES])

    @cached_property
    def window(self) -> list[int]:
        ranked = [*self._cited, *self.thread.sentences, *self._chances]
        return window(self.world.texts, ranked, self._room)

    @property
    def is_whole(self) -> bool:
        """Whether the window is all of the story."""
        return len(self.window) == len(self.world.texts)

    @property
    def retrieved(self) -> float:
        """The chance that the window has the answer, if the story has."""
        return sum(self._chances.get(number, 0) for number in self.window)

    def chance_near(self, sentences: Sequence[int]) -> float:
        """That the answer is in the passage of one of these, the likeliest."""
        passages = (passage(self.world.texts, number) for number in sentences)
        return max((sum(self._chances.get(n, 0) for n in one) for one in passages), default=0)

    @property
    def passages(self) -> list[str]:
        return [self.world.texts[sentence].text for sentence in self.window]

    @cached_property
    def deeply_read(self) -> float:
        """The share of the window that the grammar read in full."""
        qualities = [self.world.texts[sentence].quality for sentence in self.window]
        return qualities.count(Quality.DEEP) / (len(qualities) or 1)

    @cached_property
    def lacking(self) -> list[Need]:
        """What the question speaks of and the story does not, in any near word."""
        return [need for need in self.needs if need.best < NEAR and not need.light]

    @cached_property
    def event(self) -> Event | None:
        """The event of the question in which the answer has a role."""
        query = self.query
        ref = query.focus.ref if query.focus else None
        holders = (e for e in query.events if any(link.filler == ref for link in e.links))
        return next((e for e in holders if not e.mark("ATTRIBUTIVE")), query.event)

    def added(self, text: str) -> list[Word]:
        """The words of an answer that are not the question's own."""
        return [word for word in self.world.texts.words_of(text) if not word.is_among(self.words)]
