"""The prompt: history, completion and the status bar. Piped input is read without them."""

from __future__ import annotations

import io
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING

from qa.cli.help import COMMANDS
from qa.cli.terminal import Terminal
from qa.interrupts import deferred_when_delicate
from understanding.errors import StoryproofError

if TYPE_CHECKING:
    from prompt_toolkit.history import History

    from qa.cli.commands import Commands
    from qa.workspace import Workspace

REFRESH_SECONDS = 0.5
GREETING = "Storyproof. Tell me a story or /load one, then ask about it. /help lists the commands."
FILE_COMMANDS = tuple(f"/{name} " for name, (usage, _) in COMMANDS.items() if usage == "FILE")


class Repl:
    """The language layers are imported when the first line needs them, after the prompt is up."""

    def __init__(self, workspace: Callable[[], Workspace], strict: bool) -> None:
        self._terminal = Terminal()
        self._workspace, self._strict = workspace, strict

    @cached_property
    def commands(self) -> Commands:
        from qa.cli.commands import Commands

        commands = Commands(self._workspace(), self._terminal, self._strict)
        commands.confirm = _confirm if _is_interactive() else None
        commands.is_interactive = _is_interactive()
        return commands

    @property
    def _started(self) -> bool:
        return "commands" in self.__dict__

    def run(self, files: Sequence[str]) -> int:
        try:
            return self._run(files)
        finally:
            if self._started:
                self.commands.close()

    def _run(self, files: Sequence[str]) -> int:
        interactive = _is_interactive()
        if interactive:
            self._terminal.say(GREETING, "dim")
        for name in files:
            with self._interruptible():
                self.commands.load(name)
        for line in self._typed() if interactive else _piped():
            try:
                if not isinstance(line, str):
                    raise StoryproofError(f"that line {line}")
                with self._interruptible():
                    self.commands.handle(line)
            except StoryproofError as error:
                self._terminal.say(str(error), "red")
            if self._started and self.commands.finished:
                break
        return 0

    @contextmanager
    def _interruptible(self) -> Iterator[None]:
        try:
            with deferred_when_delicate():
                yield
        except KeyboardInterrupt:
            reading = self._started and self.commands.share_read is not None
            state = "I am still reading; /quit leaves." if reading else "The story is as it was."
            self._terminal.say(f"Stopped. {state}", "yellow")

    def _status(self) -> str:
        workspace = self.commands.workspace if self._started else None
        count = sum(len(telling.parsed) for telling in workspace.state.tellings) if workspace else 0
        extent = f"{count} sentence{'s' * (count != 1)}"
        if workspace and (share := self.commands.share_read) is not None:
            extent = f"reading, {share:.0%}"
        elif workspace and workspace.until and workspace.is_cut:
            extent = f"until {workspace.until.in_words}"
        strict = self.commands.strict if self._started else self._strict
        mode = "strict" if strict else "guessing allowed"
        return f" {extent} | {mode} | /help"

    def _names(self) -> list[str]:
        return list(self.commands.workspace.names.values()) if self._started else []

    def _typed(self) -> Iterator[str]:
        from prompt_toolkit import PromptSession

        from qa.cli.completion import Completions

        prompt: PromptSession[str] = PromptSession(
            "> ",
            history=_history(),
            completer=Completions(self._names, FILE_COMMANDS),
            complete_while_typing=False,
            bottom_toolbar=self._status,
            refresh_interval=REFRESH_SECONDS,
            reserve_space_for_menu=4,
        )
        while True:
            try:
                yield prompt.prompt()
            except KeyboardInterrupt:
                continue
            except EOFError:
                return


def _is_interactive() -> bool:
    return sys.stdin.isatty() and sys.stdout.isatty()


def _confirm(question: str) -> bool:
    try:
        return input(question).strip().lower() in ("y", "yes")
    except EOFError:
        return False


def _history() -> History:
    """Lasting history, or one for this run alone if its folder cannot be written."""
    from platformdirs import user_state_path
    from prompt_toolkit.history import FileHistory, InMemoryHistory

    try:
        path = user_state_path("storyproof", ensure_exists=True) / "history"
        path.touch(mode=0o600)
        path.open("ab").close()
    except OSError:
        return InMemoryHistory()
    return FileHistory(path)


def _piped() -> Iterator[str | Exception]:
    from stories.decoding import decoded_lines

    stream = sys.stdin.buffer
    assert isinstance(stream, io.BufferedReader)
    return decoded_lines(stream)
