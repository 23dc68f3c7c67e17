"""The story as told so far: its sentences, and the three layers that have read them."""

from __future__ import annotations

import contextlib
import os
import traceback
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from discourse.construction.clauses import TooDeep
from discourse.cues import WINDOW, Cue, cue_of
from discourse.doubts import reading_doubts
from discourse.drs import Origin
from discourse.model import Choices, Discourse, Update
from reasoning.retrieval.texts import Text
from reasoning.temporal.lines import CHAPTER, PARAGRAPH
from reasoning.world import World
from stories.story import Chapter, Story
from understanding.ahead import parse_ahead
from understanding.errors import StoryproofError
from understanding.lexicon.lexicon import Lexicon
from understanding.lfg import diagnosis
from understanding.memory import seldom_collecting
from understanding.reader import Quality, Reader, Reading
from understanding.tokenization.sentences import Sentence, split_sentences

# From this many characters on, a helper process saves more time than it takes to start.
LONG_TEXT = 40_000

Progress = Callable[[int, int], None]


def internal_fault(error: Exception) -> str:
    """A defect of ours in one line, with the place to look."""
    place = traceback.extract_tb(error.__traceback__)[-1]
    return f"internal fault: {error!r} in {place.name}, line {place.lineno}"


@dataclass(frozen=True, slots=True)
class ToldSentence:
    """`start` is its offset in the told texts joined by spaces. `fault` marks a defect of ours."""

    number: int
    text: str
    start: int
    line: int | None
    reading: Reading
    update: Update | None
    fault: bool = False
    chapter: int | None = None
    page: int | None = None

    @property
    def quality(self) -> Quality:
        return self.reading.quality

    @property
    def shown(self) -> str:
        return " ".join(self.text.split())


class _Read(NamedTuple):
    sentence: Sentence
    reading: Reading
    fault: bool
    cue: Cue


def _foreseen(read: Iterator[_Read], beyond: Sequence[Cue]) -> Iterator[tuple[_Read, list[Cue]]]:
    """Each sentence with its cue and those of the next, which go on `beyond` the text."""
    waiting = deque(islice(read, WINDOW))
    while waiting:
        yield waiting[0], [*(one.cue for one in waiting), *beyond][:WINDOW]
        waiting.popleft()
        waiting.extend(islice(read, 1))


class Narrative:
    def __init__(self, lexicon: Lexicon, model: str | None, choices: Choices) -> None:
        self.language = lexicon.language
        self.reader = Reader(lexicon, model)
        self._scoping = choices.scoping
        self.world = World(lexicon)
        self.discourse = Discourse(lexicon, self.world, choices)
        self.world.follow(self.discourse.cast)
        self.sentences: list[ToldSentence] = []
        # Those of all the texts, with their numbers and offsets in the whole.
        self.chapters: list[Chapter] = []
        # Told text with no heading goes on with the chapter that was told before it.
        self._told_chapter: int | None = None
        # Where the next text will begin.
        self.length = 0

    @seldom_collecting()
    def read(
        self,
        story: Story,
        parsed: Sequence[Reading] = (),
        progress: Progress | None = None,
        problem: str = "",
        beyond: Sequence[Cue] = (),
    ) -> list[ToldSentence]:
        """Read a text, sentence by sentence. `parsed` has its readings, if they are known. With a
        `problem`, its sentences are kept unread. `beyond` has the cues of any text that follows."""
        offset, first = self.length, len(self.sentences)
        story = story.following(self.chapters[-1] if self.chapters else None)
        earlier = None if story.source else self._told_chapter
        sentences = split_sentences(self.language, story.text, offset)
        if problem:
            skipped = Reading(None, Quality.UNREAD, problem=problem)
            parsed = [skipped for _ in split_sentences(self.language, story.text)]
        helped = not parsed and len(story.text) >= LONG_TEXT and (os.cpu_count() or 1) > 1
        parses = parse_ahead(self.reader, sentences) if helped else ((s, None) for s in sentences)
        with contextlib.closing(parses):
            for (sentence, reading, fault, _), cues in _foreseen(
                self._read(parses, parsed), beyond
            ):
                number = len(self.sentences) + 1
                start = sentence.start - offset
                line, page = story.line(start), story.page(start)
                chapter = found.number if (found := story.chapter(start)) else earlier
                turned = self.sentences and self.sentences[-1].chapter != chapter
                opens = CHAPTER if turned else PARAGRAPH * sentence.opens_paragraph
                update = None
                if reading.fstructure is not None:
                    reading, update, fault = self._interpret(reading, number, cues, opens)
                text = story.text[start : sentence.end - offset]
                self.sentences.append(
                    ToldSentence(
                        number, text, sentence.start, line, reading, update, fault, chapter, page
                    )
                )
                tokens = (token for run in sentence.runs for token in run.tokens)
                self.world.texts.add(Text(text, sentence.start, reading.quality, chapter), tokens)
                if progress:
                    progress(sentence.end - offset, len(story.text))
        self.chapters += [replace(c, offset=c.offset + offset) for c in story.chapters]
        last = story.chapters[-1].number if story.chapters else earlier
        self._told_chapter = None if story.source else last
        self.length += len(story.text) + 1
        return self.sentences[first:]

    def _read(
        self, parses: Iterable[tuple[Sentence, Reading | None]], known: Sequence[Reading]
    ) -> Iterator[_Read]:
        """A sentence that cannot be read costs that sentence alone."""
        for at, (sentence, parse) in enumerate(parses):
            try:
                reading = known[at] if at < len(known) else self.reader.read(sentence, parse)
                self.reader.remember(reading)
                cue, fault = cue_of(sentence, reading.fstructure), False
            except Exception as error:
                (reading, fault), cue = self._unread(error), cue_of(sentence, None)
            yield _Read(sentence, replace(reading, edge=None), fault, cue)

    def _interpret(
        self, reading: Reading, number: int, cues: Sequence[Cue], opens: str
    ) -> tuple[Reading, Update | None, bool]:
        try:
            update = self.discourse.extend(number, reading, cues)
            doubts = reading_doubts(self.language, reading, number, self._scoping)
            self.world.learn(update, reading.quality, doubts, opens)
        except Exception as error:
            reading, fault = self._unread(error)
            return reading, None, fault
        return reading, update, False

    def _unread(self, error: Exception) -> tuple[Reading, bool]:
        """What is kept of a sentence that raised, and whether the fault is ours."""
        if isinstance(error, TooDeep | RecursionError):
            cause = diagnosis.problem(self.language, "nested")
            return Reading(None, Quality.UNREAD, problem=cause), False
        if isinstance(error, StoryproofError):
            raise error
        return Reading(None, Quality.UNREAD, problem=internal_fault(error)), True

    def sentence(self, number: int) -> ToldSentence:
        if not 1 <= number <= len(self.sentences):
            raise StoryproofError(
                f"there is no sentence {number}: the story has {len(self.sentences)}"
            )
        return self.sentences[number - 1]

    def quote(self, origin: Origin) -> str:
        """The story's own words."""
        sentence = self.sentences[origin.sentence - 1]
        start = origin.start - sentence.start
        if start < 0 and origin.sentence > 1:  # an ellipsis repeats words of an earlier sentence
            return self.quote(Origin(origin.sentence - 1, origin.start, origin.end))
        return " ".join(sentence.text[start : origin.end - sentence.start].split())
