"""The story as told so far: its sentences, and the three layers that have read them."""

from __future__ import annotations

import contextlib
import traceback
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, islice
from typing import NamedTuple, Protocol

from discourse.context import TooDeep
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
from understanding.languages.language import Language
from understanding.lexicon.lexicon import Lexicon
from understanding.lfg import diagnosis
from understanding.memory import seldom_collecting
from understanding.reader import Quality, Reader, Reading
from understanding.readings import Parse
from understanding.tokenization.sentences import Sentence, split_sentences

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


def by_chapter(language: Language, story: Story, offset: int = 0) -> list[list[Sentence]]:
    sentences = split_sentences(language, story.text, offset)
    return [list(part) for _, part in groupby(sentences, lambda s: story.chapter(s.start - offset))]


class Archive(Protocol):
    """What earlier readings of a text have left. Of its `parts`, which are its chapters, the
    narrative has the first so many `done`. It keeps the narrative after so many as `stops` has."""

    parts: list[list[Sentence]]
    done: int
    stops: set[int]

    def parses(self, at: int) -> Sequence[Parse | None] | None:
        """Those of one part's sentences, if it has been parsed."""

    def keep(self, at: int, parses: Sequence[Parse | None], narrative: Narrative) -> None:
        """Hear that the narrative has now read this part."""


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
        archive: Archive | None = None,
    ) -> list[ToldSentence]:
        """Read a text, chapter by chapter. `parsed` has its readings, if they are known. With a
        `problem`, its sentences are kept unread. `beyond` has the cues of any text that follows."""
        story = story.following(self.chapters[-1] if self.chapters else None)
        earlier = None if story.source else self._told_chapter
        parts = archive.parts if archive else by_chapter(self.language, story, self.length)
        done, count = archive.done if archive else 0, sum(map(len, parts))
        if problem:
            parsed = [Reading(None, Quality.UNREAD, problem=problem)] * count
        kept = {at: archive.parses(at) if archive else None for at in range(done, len(parts))}
        unparsed = [s for at in kept if not (parsed or kept[at]) for s in parts[at]]
        known = iter(parsed[sum(map(len, parts[:done])) :])
        with contextlib.closing(parse_ahead(self.reader, unparsed)) as parsing:
            ahead: Iterator[Parse | None] = parsing
            for at in list(kept):
                made: list[Parse | None] = []
                read = self._read(parts[at], known, iter(kept.pop(at) or ahead), made)
                for one, cues in _foreseen(read, beyond if at == len(parts) - 1 else ()):
                    self._add(story, earlier, one, cues)
                    if progress:
                        progress(one.sentence.end - self.length, len(story.text))
                if archive and at + 1 in archive.stops and at + 2 == len(parts):
                    ahead = iter(list(ahead))  # the helpers end, since keeping takes their memory
                if archive:
                    archive.keep(at, made, self)
        self.chapters += [replace(c, offset=c.offset + self.length) for c in story.chapters]
        last = story.chapters[-1].number if story.chapters else earlier
        self._told_chapter = None if story.source else last
        self.length += len(story.text) + 1
        return self.sentences[len(self.sentences) - count :]

    def _read(
        self,
        sentences: Sequence[Sentence],
        known: Iterator[Reading],
        early: Iterator[Parse | None],
        made: list[Parse | None],
    ) -> Iterator[_Read]:
        """A sentence that cannot be read costs that sentence alone. Its parse goes in `made`."""
        for sentence in sentences:
            reading, parse = next(known, None), next(early, None)
            try:
                if reading is None:
                    parse = self.reader.kept(sentence, parse)
                    reading = self.reader.read(sentence, parse.reading)
                self.reader.remember(reading)
                cue, fault = cue_of(sentence, reading.fstructure), False
            except Exception as error:
                (reading, fault), cue = self._unread(error), cue_of(sentence, None)
            made.append(parse)
            yield _Read(sentence, reading, fault, cue)

    def _add(self, story: Story, earlier: int | None, one: _Read, cues: Sequence[Cue]) -> None:
        """`earlier` is the chapter that the text is in, until it has a heading."""
        (sentence, reading, fault, _), number = one, len(self.sentences) + 1
        start = sentence.start - self.length
        line, page = story.line(start), story.page(start)
        chapter = found.number if (found := story.chapter(start)) else earlier
        turned = self.sentences and self.sentences[-1].chapter != chapter
        opens = CHAPTER if turned else PARAGRAPH * sentence.opens_paragraph
        update = None
        if reading.fstructure is not None:
            reading, update, fault = self._interpret(reading, number, cues, opens)
        text = story.text[start : sentence.end - self.length]
        self.sentences.append(
            ToldSentence(number, text, sentence.start, line, reading, update, fault, chapter, page)
        )
        self.world.texts.add(Text(text, sentence.start, reading.quality, chapter))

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
