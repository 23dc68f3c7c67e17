"""What a user has put into a session: the told texts and the corrections."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from discourse.model import Choices
from stories.story import Chapter, Story
from understanding.reader import Reading


@dataclass(frozen=True, slots=True)
class Telling:
    """One text as it was told, with its sentences' readings, so that it is parsed only once.

    A text in another language than the story's is kept but not read. `foreign` is then its code.
    """

    story: Story
    parsed: tuple[Reading, ...] = ()
    foreign: str = ""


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
        return [chapter for _, story in self._numbered() for chapter in story.chapters]

    def _numbered(self) -> Iterator[tuple[Telling, Story]]:
        last = None
        for telling in self.tellings:
            story = telling.story.following(last)
            last = story.chapters[-1] if story.chapters else last
            yield telling, story

    def until(self, number: int) -> State:
        """All that comes before the first chapter after this one."""
        for at, (telling, story) in enumerate(self._numbered()):
            if later := [chapter for chapter in story.chapters if chapter.number > number]:
                cut = replace(telling, story=telling.story.before(later[0].offset))
                kept = (*self.tellings[:at], *([cut] if cut.story.text else []))
                return replace(self, tellings=kept)
        return self

    def scoped(self, scoping: Mapping[int, tuple[int, ...]]) -> State:
        scoping = {**self.choices.scoping, **scoping}
        return replace(self, choices=replace(self.choices, scoping=scoping))
