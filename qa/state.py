"""What a user has put into a session: the told texts and the corrections."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from discourse.model import Choices
from stories.story import Story
from understanding.reader import Reading


@dataclass(frozen=True, slots=True)
class Telling:
    """One text as it was told, with its sentences' readings, so that it is parsed only once."""

    story: Story
    parsed: tuple[Reading, ...] = ()


@dataclass(frozen=True, slots=True)
class State:
    """All that a user has put into a session. The rest follows from it."""

    tellings: tuple[Telling, ...] = ()
    choices: Choices = field(default_factory=Choices)

    def scoped(self, scoping: Mapping[int, tuple[int, ...]]) -> State:
        return State(
            self.tellings, replace(self.choices, scoping={**self.choices.scoping, **scoping})
        )
