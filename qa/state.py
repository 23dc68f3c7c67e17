"""What a user has put into a session: the told texts and the corrections."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from discourse.model import Choices
from qa.limits import CHAPTER, PAGE, PERCENT, SENTENCE, Limit
from stories.story import Chapter, Story
from understanding.languages.language import Language
from understanding.reader import Reading
from understanding.tokenization.sentences import split_sentences


@dataclass(frozen=True, slots=True)
class Telling:
    """One text as it was told, with its sentences' readings, so that it is parsed only once.

    A text in another language than the story's is kept but not read. `foreign` is then its code.
    """

    story: Story
    parsed: tuple[Reading, ...] = ()
    foreign: str = ""


def _cut(story: Story, unit: str, left: float, language: Language) -> tuple[int | None, int]:
    """Where a text passes what is `left` of a limit, if it does; and else how much it uses up."""
    if unit == CHAPTER:
        return next((c.offset for c in story.chapters if c.number > left), None), 0
    if unit == PAGE and left >= len(story.pages):
        return None, len(story.pages)
    last = story.pages[int(left)] if unit == PAGE else left
    end = count = 0
    for sentence in split_sentences(language, story.text):
        if count >= left if unit == SENTENCE else sentence.end > last:
            return end, 0
        end, count = sentence.end, count + 1
    return None, {SENTENCE: count, PAGE: len(story.pages)}.get(unit, len(story.text))


@dataclass(frozen=True, slots=True)
class State:
    """All that a user has put into a session. The rest follows from it."""

    tellings: tuple[Telling, ...] = ()
    choices: Choices = field(default_factory=Choices)
    # Empty until there is something to read.
    language: str = ""

    @property
    def chapters(self) -> list[Chapter]:
        """Those of all the texts, as the narrative numbers them."""
        return [chapter for _, story in self.numbered() for chapter in story.chapters]

    def numbered(self) -> Iterator[tuple[Telling, Story]]:
        last = None
        for telling in self.tellings:
            story = telling.story.following(last)
            last = story.chapters[-1] if story.chapters else last
            yield telling, story

    def until(self, limit: Limit, language: Language) -> State:
        """All that comes before the limit. A sentence that runs across it is left out."""
        left = limit.number
        if limit.unit == PERCENT:
            left *= sum(len(telling.story.text) for telling in self.tellings) / 100
        for at, (telling, story) in enumerate(self.numbered()):
            offset, used = _cut(story, limit.unit, left, language)
            if offset is not None:
                cut = replace(telling, story=telling.story.before(offset))
                return replace(self, tellings=(*self.tellings[:at], *[cut] * bool(cut.story.text)))
            left -= used
        return self

    def scoped(self, scoping: Mapping[int, tuple[int, ...]]) -> State:
        scoping = {**self.choices.scoping, **scoping}
        return replace(self, choices=replace(self.choices, scoping=scoping))
