"""A conversation written out as a dialogue script."""

from __future__ import annotations

import os
import re
from pathlib import Path

from qa.limits import Limit
from qa.results import Answer
from qa.scripting.scripts import DIRECTIVE
from qa.state import State
from qa.storage.files import refuse_to_replace, write_atomically
from reasoning.models.server import is_address
from stories.loader import EXAMPLES, locate
from stories.story import Story
from understanding.errors import StoryproofError

HEADER = "# Recorded by Storyproof."
# The end of a paragraph, or of a line that is followed by a new turn of a dialogue or a play.
BREAK = re.compile(r"\n\s*\n|\u2029|(?<=[^\w\s,])[ \r]*[\n\u2028](?=[-–—―]|[\w. ]{2,30}: )")


class Recording:
    """The questions asked, each with the state of the story at the time."""

    def __init__(self) -> None:
        self._asked: list[tuple[State, str, Answer, Limit | None]] = []

    def asked(self, state: State, question: str, answer: Answer, until: Limit | None) -> None:
        self._asked.append((state, question, answer, until))

    def write(self, path: str, proposer: str) -> str:
        """Write the script. Returns a remark on anything that a script cannot hold."""
        plain = [
            entry
            for entry in self._asked
            if not (entry[0].choices.references or entry[0].choices.scoping)
        ]
        if not plain:
            raise StoryproofError(
                "there is no question to record; a script cannot hold corrections"
                if self._asked
                else "there is no question to record"
            )
        lines, told, dialogues = [HEADER], list[Story](), 0
        lines += [f"Proposer: {proposer}"] * (not is_address(proposer))
        limit = None
        for state, question, answer, until in plain:
            stories = [telling.story for telling in state.tellings]
            if not dialogues or stories[: len(told)] != told:
                dialogues, told, limit = dialogues + 1, [], None
                lines += ["", f"== conversation {dialogues}"]
            lines += [line for story in stories[len(told) :] for line in _told(story, Path(path))]
            lines += [f"Until: {until or 'off'}"] * (until != limit)
            told, limit = stories, until
            plain_answer = answer.answer.replace("|", " ").lstrip("!~ ")
            expected = [f"A: {plain_answer}"] * (answer.status != "failed" and bool(plain_answer))
            lines += [f"Q: {question}", *expected, f"Status: {answer.status}"]
        refuse_to_replace(path, HEADER, "a recorded script")
        write_atomically(path, "\n".join(lines) + "\n")
        left = len(self._asked) - len(plain)
        return (
            f" A script cannot hold corrections, so {left} later questions are left out."
            if left
            else ""
        )


def _told(story: Story, script: Path) -> list[str]:
    source = locate(story.source) if story.source else None
    if source is not None and source.is_file():
        relative = os.path.relpath(source, script.expanduser().parent)
        return [f"Load: {source.stem if source.parent == EXAMPLES else relative}"]
    paragraphs = [" ".join(part.split()) for part in BREAK.split(story.text) if part.strip()]
    return [
        f"Tell: {text}" if text.startswith(("#", "==")) or DIRECTIVE.fullmatch(text) else text
        for text in paragraphs
    ]
