"""A conversation about one story."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from qa.interrupts import deferred_when_delicate
from qa.languages import AUTO, Languages
from qa.results import Answer, Told
from qa.workspace import Workspace
from reasoning.models.protocol import Proposer
from stories.assembly import told_story
from stories.decoding import composed


class Session:
    """Reads a story and answers questions about it.

    `lexicon` is a file of further words, `model` a spaCy pipeline to parse with, and `strict` turns
    guesses off. `proposer` is the language model that guesses: a hub name, a folder, "none", a
    `Proposer` of your own, or the address of a chat server that has `proposer_model`. With `until`,
    nothing is used after that chapter, or after a limit such as "page 12", "sentence 40" or "25%".
    `language` is the story's: "en", "it", "de", or "auto" to have it detected.
    """

    def __init__(
        self,
        *,
        lexicon: str | Path | None = None,
        model: str | None = None,
        strict: bool = False,
        proposer: str | Path | Proposer | None = None,
        until: int | str | None = None,
        language: str = AUTO,
        proposer_model: str | None = None,
    ) -> None:
        self.strict, self._until = strict, until
        self._workspace = Workspace(Languages(language, lexicon, model))
        self._workspace.use_proposer(proposer, proposer_model)
        self._workspace.limit(until)

    @deferred_when_delicate()
    def tell(self, text: str) -> Told:
        """Add narrative to the story. A question inside it is part of the story."""
        self._workspace.limit(self._until)
        return self._workspace.read(told_story(composed(text)))

    @deferred_when_delicate()
    def load(self, path: str | Path) -> Told:
        """Add a file or a folder to the story, or open a saved session.
        Raises `StoryproofError` if it cannot be read."""
        self._workspace.limit(self._until)
        return self._workspace.load(path)

    @deferred_when_delicate()
    def ask(
        self, question: str, choices: Sequence[str] | None = None, *, until: int | str | None = None
    ) -> Answer:
        """Answer a question. With `choices`, the answer is one of them. With `until`, it is from
        the story up to that limit only."""
        self._workspace.limit(self._until if until is None else until)
        return self._workspace.ask(composed(question), choices or (), self.strict)


def workspace_of(session: Session) -> Workspace:
    """For the rest of `qa`; not part of the public interface."""
    return session._workspace
