"""A session's story and its conversation, with what can be done to them."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Sequence
from functools import partial
from itertools import islice
from pathlib import Path

from qa import readings
from qa.dialogue.answering import Exchange
from qa.dialogue.conversation import Conversation
from qa.narrative import Narrative, Progress, ToldSentence
from qa.results import Answer, Told
from qa.state import State, Telling
from qa.storage import cache, models
from reasoning.proposals.protocol import Proposer
from stories.errors import UnreadableFile
from stories.loader import load_story
from stories.story import Story
from understanding.errors import StoryproofError
from understanding.lexicon.entries import is_known
from understanding.lexicon.lexicon import Lexicon
from understanding.reader import Quality


class Workspace:
    """A session's story, with the operations that the REPL has and the public API does not.

    The narrative is rebuilt from the state whenever the two may differ: after an undo, a
    correction, or a reading that was interrupted. Under a limit, `narrative` is read from the
    chapters before it alone, so that nothing which is shown or asked can know of the rest.
    """

    def __init__(self, lexicon: Lexicon, model: str | None = None) -> None:
        self.lexicon = lexicon
        self._model = model
        self.proposer: Proposer | None = None
        # Empty until the user has chosen a proposer, be it none.
        self.proposer_name = ""
        self._states = [State()]
        self._narrative: Narrative | None = None
        # The last chapter that may be used, and the narrative up to its end.
        self._until: int | None = None
        self._excerpt: Narrative | None = None
        self.conversation = Conversation()

    @property
    def state(self) -> State:
        return self._states[-1]

    @property
    def until(self) -> int | None:
        return self._until

    @property
    def visible(self) -> State:
        """The state, or as much of it as the limit lets through."""
        return self.state if self._until is None else self.state.until(self._until)

    @property
    def is_cut(self) -> bool:
        return self.visible is not self.state

    @property
    def narrative(self) -> Narrative:
        return self.prepared()

    def prepared(self, progress: Progress | None = None) -> Narrative:
        if self._excerpt is None and (visible := self.visible) is not self.state:
            self._excerpt = self._recalled(visible, progress)[0]
        if self._excerpt is not None:
            return self._excerpt
        if self._narrative is None:
            self._narrative, self._states[-1] = self._recalled(self.state, progress)
        return self._narrative

    def limit(self, until: int | None) -> None:
        """Use chapters 1 to `until` only, or all of them."""
        if until is not None and until < 1:
            raise StoryproofError(f"there is no chapter {until}; the first is 1")
        if until != self._until:
            self._until, self._excerpt, self.conversation = until, None, Conversation()

    def need_chapters(self) -> None:
        """To answer from all of a story whose headings were not found would spoil it."""
        if self._until is not None and self.state.tellings and not self.state.chapters:
            raise StoryproofError(f"cannot stop after chapter {self._until}: the story has none")

    @property
    def last(self) -> Exchange | None:
        return self.conversation.last

    def use_proposer(self, name: str | Path | None) -> None:
        named = models.chosen(name)
        self.proposer = models.find_proposer(named, self.lexicon.language)
        self.proposer_name = named

    def _build(self, state: State, progress: Progress | None = None) -> tuple[Narrative, State]:
        narrative = Narrative(self.lexicon, self._model, state.choices)
        tellings = [
            _telling(t.story, narrative.read(t.story, t.parsed, progress)) for t in state.tellings
        ]
        return narrative, State(tuple(tellings), state.choices)

    def _recalled(self, state: State, progress: Progress | None) -> tuple[Narrative, State]:
        """One file with no corrections may be in the cache."""
        stories = [telling.story for telling in state.tellings]
        corrected = state.choices.references or state.choices.scoping
        if len(stories) != 1 or stories[0].source is None or corrected:
            return self._build(state, progress)
        entry = cache.Entry(stories[0], self.lexicon, self._model)
        if cached := entry.get():
            return cached, State((_telling(stories[0], cached.sentences),), state.choices)
        narrative, state = self._build(state, progress)
        entry.put(narrative)
        return narrative, state

    def read(self, story: Story, progress: Progress | None = None) -> Told:
        """What lies beyond the limit is kept, and is read when the limit is lifted."""
        began, choices = time.perf_counter(), self.state.choices
        state = State((*self.state.tellings, Telling(story)), choices)
        if self._until is not None and (visible := state.until(self._until)) is not state:
            before = len(self.prepared(progress).sentences)
            excerpt = self._recalled(visible, progress)[0]
            self._take(state, None)
            self._excerpt, sentences = excerpt, excerpt.sentences[before:]
        else:
            if self.state.tellings or story.source is None:
                narrative, self._narrative = self.prepared(progress), None
                sentences = narrative.read(story, (), progress)
                state = State((*self.state.tellings, _telling(story, sentences)), choices)
            else:
                narrative, state = self._recalled(state, progress)
                sentences = narrative.sentences
            narrative, state = self._consistent(narrative, state, sentences)
            self._take(state, narrative)
        counts = Counter(sentence.quality for sentence in sentences)
        seconds = round(time.perf_counter() - began, 4)
        return Told(
            sentences=len(sentences), seconds=seconds, **{q.value: counts[q] for q in Quality}
        )

    def _take(self, state: State, narrative: Narrative | None) -> None:
        self._states.append(state)
        self._narrative, self._excerpt, self.conversation = narrative, None, Conversation()

    def _consistent(
        self, narrative: Narrative, state: State, told: Sequence[ToldSentence]
    ) -> tuple[Narrative, State]:
        """A contradiction promotes another reading, if that one is free of it."""
        for number, reading in islice(
            readings.escapes(narrative, told, list(state.choices.scoping)), readings.MOST_TRIES
        ):
            other, rescoped = self._build(state.scoped(reading.scoping()))
            if not readings.contradicts(other, number):
                return other, rescoped
        return narrative, state

    def load(self, path: str | Path, progress: Progress | None = None) -> Told:
        try:
            story = load_story(path, partial(is_known, self.lexicon.language))
        except UnreadableFile as error:
            raise StoryproofError(str(error)) from error
        return self.read(story, progress)

    def ask(self, question: str, choices: Sequence[str], strict: bool) -> Answer:
        """Answer, and say so if a close reading of some sentence would answer otherwise."""
        self.need_chapters()
        answer = self.conversation.ask(self.narrative, question, choices, strict, self.proposer)
        last = self.last
        if choices or last is None or last.answer.reply != answer.reply or last.asked.query.focus:
            return answer
        for number, reading in readings.rivals(
            self.narrative, last.asked.query.words, list(self.state.choices.scoping)
        ):
            narrative, _ = self._build(self.visible.scoped(reading.scoping()))
            other = Conversation().ask(narrative, last.asked.text, (), True, None)
            if other.answer != answer.answer and other.status != "failed":
                remark = f' On another reading of sentence {number} the answer is "{other.answer}".'
                return answer.model_copy(update={"reply": answer.reply + remark})
        return answer

    def become(self, state: State, progress: Progress | None = None) -> None:
        """Take on another state, as a step that can be undone. If that fails, nothing changes."""
        if self._until is not None and (visible := state.until(self._until)) is not state:
            excerpt, _ = self._build(visible, progress)
            self._take(state, None)
            self._excerpt = excerpt
        else:
            narrative, state = self._build(state, progress)
            self._take(state, narrative)

    def undo(self) -> bool:
        if len(self._states) == 1:
            return False
        self._states.pop()
        self._narrative, self._excerpt, self.conversation = None, None, Conversation()
        return True


def _telling(story: Story, sentences: Sequence[ToldSentence]) -> Telling:
    return Telling(story, tuple(sentence.reading for sentence in sentences))
