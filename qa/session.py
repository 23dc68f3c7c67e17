"""A conversation about one story."""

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
from qa.storage.files import read_file
from reasoning.proposals.protocol import Proposer
from stories.assembly import told_story
from stories.decoding import composed
from stories.errors import UnreadableFile
from stories.loader import load_story
from stories.story import Story
from understanding.dependency.parsers import load_parser
from understanding.errors import StoryproofError
from understanding.languages.language import load_language
from understanding.lexicon.entries import is_known
from understanding.lexicon.lexicon import Lexicon
from understanding.reader import Quality

DEFAULT_LANGUAGE = "en"


class Workspace:
    """A session's story, with the operations that the REPL has and the public API does not.

    The narrative is rebuilt from the state whenever the two may differ: after an undo, a
    correction, or a reading that was interrupted.
    """

    def __init__(self, lexicon: Lexicon, model: str | None = None) -> None:
        self.lexicon = lexicon
        self._model = model
        self.proposer: Proposer | None = None
        # Empty until the user has chosen a proposer, be it none.
        self.proposer_name = ""
        self._states = [State()]
        self._narrative: Narrative | None = None
        self.conversation = Conversation()

    @property
    def state(self) -> State:
        return self._states[-1]

    @property
    def narrative(self) -> Narrative:
        if self._narrative is None:
            self._narrative, self._states[-1] = self._build(self.state)
        return self._narrative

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

    def read(self, story: Story, progress: Progress | None = None) -> Told:
        began = time.perf_counter()
        narrative, self._narrative = self.narrative, None
        fresh = story.source is not None and not self.state.tellings
        entry = cache.Entry(story, self.lexicon, self._model) if fresh else None
        if entry and (cached := entry.get()):
            narrative, sentences = cached, cached.sentences
        else:
            sentences = narrative.read(story, (), progress)
            if entry:
                entry.put(narrative)
        state = State((*self.state.tellings, _telling(story, sentences)), self.state.choices)
        narrative, state = self._consistent(narrative, state, sentences)
        self._states.append(state)
        self._narrative, self.conversation = narrative, Conversation()
        counts = Counter(sentence.quality for sentence in sentences)
        seconds = round(time.perf_counter() - began, 4)
        return Told(
            sentences=len(sentences), seconds=seconds, **{q.value: counts[q] for q in Quality}
        )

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
        answer = self.conversation.ask(self.narrative, question, choices, strict, self.proposer)
        last = self.last
        if choices or last is None or last.answer.reply != answer.reply or last.asked.query.focus:
            return answer
        for number, reading in readings.rivals(
            self.narrative, last.asked.query.words, list(self.state.choices.scoping)
        ):
            narrative, _ = self._build(self.state.scoped(reading.scoping()))
            other = Conversation().ask(narrative, last.asked.text, (), True, None)
            if other.answer != answer.answer and other.status != "failed":
                remark = f' On another reading of sentence {number} the answer is "{other.answer}".'
                return answer.model_copy(update={"reply": answer.reply + remark})
        return answer

    def become(self, state: State, progress: Progress | None = None) -> None:
        """Take on another state, as a step that can be undone. If that fails, nothing changes."""
        narrative, state = self._build(state, progress)
        self._states.append(state)
        self._narrative, self.conversation = narrative, Conversation()

    def undo(self) -> bool:
        if len(self._states) == 1:
            return False
        self._states.pop()
        self._narrative, self.conversation = None, Conversation()
        return True


def _telling(story: Story, sentences: Sequence[ToldSentence]) -> Telling:
    return Telling(story, tuple(sentence.reading for sentence in sentences))


class Session:
    """Reads a story and answers questions about it.

    `lexicon` is a file of further words, `model` a spaCy pipeline to parse with, and `strict` turns
    guesses off. `proposer` is the language model that guesses: a hub name, a folder or "none".
    """

    def __init__(
        self,
        *,
        lexicon: str | Path | None = None,
        model: str | None = None,
        strict: bool = False,
        proposer: str | Path | None = None,
    ) -> None:
        self.strict = strict
        language = load_language(DEFAULT_LANGUAGE)
        words = (
            Lexicon.from_text(language, read_file(lexicon), lexicon)
            if lexicon
            else Lexicon(language)
        )
        if model is not None:
            load_parser(model, language.code)
        self._workspace = Workspace(words, model)
        self._workspace.use_proposer(proposer)

    def tell(self, text: str) -> Told:
        """Add narrative to the story. A question inside it is part of the story."""
        return self._workspace.read(told_story(composed(text)))

    def load(self, path: str | Path) -> Told:
        """Add a file to the story. Raises `StoryproofError` if it cannot be read."""
        return self._workspace.load(path)

    def ask(self, question: str, choices: Sequence[str] | None = None) -> Answer:
        """Answer a question. With `choices`, the answer is one of them."""
        return self._workspace.ask(composed(question), choices or (), self.strict)


def workspace_of(session: Session) -> Workspace:
    """For the rest of `qa`; not part of the public interface."""
    return session._workspace
