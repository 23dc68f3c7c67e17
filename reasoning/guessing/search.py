"""A question that has no sure proof, with the passages that were retrieved for it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from discourse.drs import Event
from discourse.questions import Query
from reasoning.models.protocol import History
from reasoning.questions.focus import sought
from reasoning.retrieval.ranking import Need, best_passages
from reasoning.retrieval.texts import Word, content_words
from reasoning.retrieval.window import window
from reasoning.world import World
from understanding.reader import Quality

# A word of the story that is this near to one of the question may be that word.
NEAR = 0.4
MOST_CITED = 3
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
    include `cited`, the evidence of a doubtful proof.
    """

    def __init__(
        self,
        world: World,
        query: Query,
        text: str,
        is_polar: bool,
        thread: Thread,
        cited: Sequence[int] = (),
    ) -> None:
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
    def closest(self) -> list[int]:
        return best_passages(self.needs) or list(self.thread.sentences)

    @cached_property
    def window(self) -> list[int]:
        return window(self.world.texts, self.needs, self.thread.sentences, self._cited)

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
