"""A session's story and its conversation, with what can be done to them."""

from __future__ import annotations

import os
import time
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path

from discourse.cues import Cue
from discourse.model import Choices
from qa import lookahead, readings
from qa.dialogue.answering import Exchange
from qa.dialogue.conversation import Conversation
from qa.finding import Concordance
from qa.generation.templates import say
from qa.languages import Languages, mismatch
from qa.limits import CHAPTER, PAGE, Limit
from qa.narrative import Narrative, Progress, ToldSentence
from qa.results import Answer, Told
from qa.state import State, Telling
from qa.storage import cache, models, saving
from reasoning.models.protocol import Proposer
from reasoning.models.t5 import T5Proposer
from stories.decoding import characters
from stories.errors import UnreadableFile
from stories.loader import load_story, locate, read_bytes, story_of
from stories.story import Story
from understanding.errors import StoryproofError
from understanding.languages.language import language_codes, load_language
from understanding.lexicon.entries import is_known
from understanding.lexicon.lexicon import Lexicon
from understanding.memory import seldom_collecting, set_aside
from understanding.reader import Quality

# In characters: from this length on, a pass of the garbage collector over a story can be felt.
LONG_TEXT = 10_000


class Workspace:
    """A session's story, with the operations that the REPL has and the public API does not.

    The narrative is rebuilt from the state whenever the two may differ: after an undo, a
    correction, or a reading that was interrupted. Under a limit, `narrative` is read from the
    text before it alone, so that nothing which is shown or asked can know of the rest.
    """

    def __init__(self, languages: Languages) -> None:
        self._languages = languages
        # The language that was last spoken, for as long as the story has none.
        self._spoken = languages.first
        self.proposer: Proposer | None = None
        # Empty until the user has chosen a proposer, be it none.
        self.proposer_name = ""
        self._states = [State()]
        self._narrative: Narrative | None = None
        # How much may be used, and the narrative of that much.
        self._until: Limit | None = None
        self._shown: tuple[State, Limit, State] | None = None
        self._excerpt: Narrative | None = None
        self._searched: tuple[State, Concordance] | None = None
        self.conversation = Conversation()

    @property
    def state(self) -> State:
        return self._states[-1]

    @property
    def lexicon(self) -> Lexicon:
        return self._lexicon(self.state)

    def _lexicon(self, state: State) -> Lexicon:
        return self._languages.lexicon(state.language or self._spoken)

    @property
    def until(self) -> Limit | None:
        return self._until

    @property
    def visible(self) -> State:
        """The state, or as much of it as the limit lets through."""
        return self.within_limit(self.state)

    def within_limit(self, state: State) -> State:
        if self._until is None:
            return state
        shown = self._shown
        if not (shown and shown[0] is state and shown[1] == self._until):
            visible = state.until(self._until, self._lexicon(state).language)
            shown = self._shown = state, self._until, visible
        return shown[2]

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

    def limit(self, given: Limit | int | str | None) -> None:
        """Use the story up to this point only, or all of it."""
        until = given if given is None or isinstance(given, Limit) else Limit.of(given)
        if until != self._until:
            self._until, self._excerpt, self.conversation = until, None, Conversation()

    def need_marks(self, state: State, until: Limit | None) -> None:
        """To use all of a story whose chapters or pages are not known would spoil it."""
        marks = {CHAPTER: state.chapters, PAGE: any(t.story.pages for t in state.tellings)}
        if until and state.tellings and not marks.get(until.unit, True):
            raise StoryproofError(f"cannot stop after {until.in_words}: the story has none")

    @property
    def last(self) -> Exchange | None:
        return self.conversation.last

    def use_proposer(self, chosen: str | Path | Proposer | None, model: str | None = None) -> None:
        """An installed model by its name, a server by its address, or an object of the user's."""
        if chosen is None or isinstance(chosen, str | Path):
            named = models.chosen(chosen)
            self.proposer = models.find_proposer(named, self.lexicon.language, model)
            self.proposer_name = named
        elif isinstance(chosen, Proposer) and callable(chosen.propose):
            self.proposer, self.proposer_name = chosen, str(chosen.name)
        else:
            raise StoryproofError("a proposer is a model's name, or has a `name` and a `propose`")

    def _build(self, state: State, progress: Progress | None = None) -> tuple[Narrative, State]:
        """A text may mend the speakers of the one before, but only once it has been parsed."""
        narrative = Narrative(self._lexicon(state), self._languages.model, state.choices)
        seen = lookahead.beyond(narrative.language, state.tellings)
        pairs = zip(state.tellings, seen, strict=True)
        tellings = tuple(self._told(narrative, state, t, progress, cues) for t, cues in pairs)
        unparsed, state = (
            not all(t.parsed for t in state.tellings),
            replace(state, tellings=tellings),
        )
        if unparsed and lookahead.beyond(narrative.language, tellings) != seen:
            return self._build(state, progress)
        return narrative, state

    def _told(
        self,
        narrative: Narrative,
        state: State,
        telling: Telling,
        progress: Progress | None,
        beyond: Sequence[Cue] = (),
    ) -> Telling:
        problem = telling.foreign and self._languages.remark(state, telling.foreign)
        told = narrative.read(telling.story, telling.parsed, progress, problem, beyond)
        return _telling(telling, told)

    def _recalled(self, state: State, progress: Progress | None) -> tuple[Narrative, State]:
        """One file with no corrections may be in the cache."""
        stories = [telling.story for telling in state.tellings]
        corrected = state.choices != Choices()
        if len(stories) != 1 or stories[0].source is None or corrected:
            return self._build(state, progress)
        with seldom_collecting():
            lexicon, (telling,) = self._lexicon(state), state.tellings
            # Another parser may change under the same name, so only the bundled one is cached.
            if self._languages.model or telling.foreign or not (folder := cache.folder()):
                narrative, state = self._build(state, progress)
            else:
                entry = cache.Entry(folder, telling.story, lexicon)
                narrative = entry.resumed() or Narrative(lexicon, None, state.choices)
                told = narrative.read(telling.story, telling.parsed, progress, archive=entry)
                state = replace(state, tellings=(_telling(telling, told),))
            if narrative.length >= LONG_TEXT:
                set_aside(self)
        return narrative, state

    @seldom_collecting()
    def read(self, story: Story, progress: Progress | None = None) -> Told:
        """What lies beyond the limit is kept, and is read when the limit is lifted."""
        began = time.perf_counter()
        earlier, telling, notice = self._admitted(story)
        state = replace(earlier, tellings=(*earlier.tellings, telling))
        if (visible := self.within_limit(state)) is not state:
            before = len(self.prepared(progress).sentences)
            excerpt = self._recalled(visible, progress)[0]
            self._take(state, None)
            self._excerpt, sentences = excerpt, excerpt.sentences[before:]
        else:
            if self.state.tellings or story.source is None:
                if self._lexicon(state) is self.lexicon:
                    narrative, self._narrative = self.prepared(progress), None
                    earlier = replace(self.state, language=state.language)
                else:
                    narrative, earlier = self._build(earlier, progress)
                before, telling = (
                    len(narrative.sentences),
                    self._told(narrative, state, telling, progress),
                )
                state = replace(earlier, tellings=(*earlier.tellings, telling))
                if _mends(narrative, state, before):
                    narrative, state = self._build(state)
                sentences = narrative.sentences[before:]
                if len(story.text) >= LONG_TEXT:
                    set_aside(self)
            else:
                narrative, state = self._recalled(state, progress)
                sentences = narrative.sentences
            narrative, state = self._consistent(narrative, state, sentences)
            self._take(state, narrative)
        return _counted(sentences, began, notice)

    def _admitted(self, story: Story) -> tuple[State, Telling, str]:
        """The state in the language that it has with this text, and what to say if they differ."""
        languages = self._languages
        code = languages.detect(self.state, story.text, self.names)
        state = languages.turned(self.state, languages.forced or code, story.text)
        if code == state.language:
            return state, Telling(story), ""
        notice = languages.remark(state, code)
        if story.source is not None and not languages.forced:
            raise StoryproofError(f"{story.source}: {notice}")
        return state, Telling(story, foreign="" if languages.forced else code), notice

    @property
    def names(self) -> Mapping[str, str]:
        """Those of what has been read. To ask reads nothing more."""
        narrative = self._excerpt or (None if self.is_cut else self._narrative)
        return narrative.reader.names if narrative else {}

    def listen(self, line: str) -> str:
        """The language of a line that is addressed to the program. A story that has not shown
        its own takes that one."""
        self.prepared()
        code = self._languages.detect(self.state, line, self.names)
        state = self._languages.turned(self.state, code, line)
        if state.language == code != self.lexicon.language.code:
            self._spoken = code
            self._states[-1] = state if self.state.language else self.state
            self._narrative, self._excerpt, self.conversation = None, None, Conversation()
        return code

    def _misaddressed(self, code: str) -> str:
        """The reply to a question in this language, if it cannot be put to the story."""
        own, tellings = self.lexicon.language, self.state.tellings
        if tellings and not self.state.language and tellings[0].foreign not in language_codes():
            return mismatch(own, "story-unread", tellings[0].foreign, own.code)
        if code not in language_codes():
            return mismatch(own, "question-unread", code, own.code)
        other = code != own.code
        return mismatch(load_language(code), "question-other", code, own.code) if other else ""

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
        return self.take_in(self.opened(path), progress)

    def take_in(self, opened: Story | State, progress: Progress | None = None) -> Told:
        if isinstance(opened, Story):
            return self.read(opened, progress)
        began = time.perf_counter()
        self.become(opened, progress)
        return _counted(self.narrative.sentences, began)

    def opened(self, path: str | Path) -> Story | State:
        """A story, or a saved session."""
        dictionary = partial(is_known, self.lexicon.language)
        try:
            if os.path.isdir(locate(path)):
                return load_story(path, dictionary)
            if not saving.is_saved(data := read_bytes(path)):
                return story_of(data, path, dictionary)
            if self.state.tellings:
                raise StoryproofError(f"{path}: is a saved session; it cannot be added to a story")
            return saving.restore(path, characters(data)[0])
        except UnreadableFile as error:
            raise StoryproofError(str(error)) from error

    def preview(self, story: Story | State) -> State:
        """The state that reading a story will give, without parsing any of it."""
        if isinstance(story, State):
            return story
        earlier, telling, _ = self._admitted(story)
        return replace(earlier, tellings=(*earlier.tellings, telling))

    def concordance(self, state: State) -> Concordance:
        """That of as much as the limit lets through. The last one is kept."""
        self.need_marks(state, self._until)
        visible = self.within_limit(state)
        if not (self._searched and self._searched[0] is visible):
            self._searched = visible, Concordance(self._lexicon(state).language, visible)
        return self._searched[1]

    def ask(self, question: str, choices: Sequence[str], strict: bool) -> Answer:
        """Answer, and say so if a close reading of some sentence would answer otherwise."""
        self.need_marks(self.state, self._until)
        refusal = self._misaddressed(self.listen(question))
        unfit = isinstance(self.proposer, T5Proposer) and not self.lexicon.language.has("proposer")
        proposer = None if unfit else self.proposer
        answer = self.conversation.ask(self.narrative, question, choices, strict, proposer)
        # A proof shows that the question was understood, and so does any answer in a language
        # that the user has named.
        kept = ("proved", "presumed", "guessed") if self._languages.forced else ("proved",)
        if refusal and answer.status not in kept:
            self.conversation.forget()
            short = choices[0] if choices else "unknown"
            return Answer(answer=short, reply=refusal, status="failed", seconds=answer.seconds)
        last = self.last
        if choices or last is None or last.answer.reply != answer.reply or last.asked.query.focus:
            return answer
        for number, reading in readings.rivals(
            self.narrative, last.asked.query.words, list(self.state.choices.scoping)
        ):
            narrative, _ = self._build(self.visible.scoped(reading.scoping()))
            other = Conversation().ask(narrative, last.asked.text, (), True, None)
            if other.answer != answer.answer and other.status != "failed":
                language = narrative.language
                verdict = language.table("replies")["verdicts"].get(other.answer, other.answer)
                remark = say(language, "answer", "other-reading", number, verdict)
                return answer.model_copy(update={"reply": f"{answer.reply} {remark}"})
        return answer

    def become(self, state: State, progress: Progress | None = None) -> None:
        """Take on another state, as a step that can be undone. If that fails, nothing changes."""
        if (visible := self.within_limit(state)) is not state:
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


def _counted(sentences: Sequence[ToldSentence], began: float, notice: str = "") -> Told:
    counts = Counter(sentence.quality for sentence in sentences)
    seconds = round(time.perf_counter() - began, 4)
    qualities = {quality.value: counts[quality] for quality in Quality}
    return Told(sentences=len(sentences), seconds=seconds, notice=notice, **qualities)


def _mends(narrative: Narrative, state: State, before: int) -> bool:
    """Whether the last text, read after so many sentences, bears on an earlier one's speakers."""
    turns = narrative.discourse.cast.floor.turns
    if not (turns and turns[0].origin.sentence <= before < turns[-1].origin.sentence):
        return False
    was, now = (lookahead.beyond(narrative.language, state.tellings[:n]) for n in (-1, None))
    return was != now[:-1]


def _telling(telling: Telling, sentences: Sequence[ToldSentence]) -> Telling:
    return replace(telling, parsed=tuple(sentence.reading for sentence in sentences))
