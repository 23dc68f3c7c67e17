"""Tab completion of commands, paths and the story's names."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document

from qa.cli.help import COMMANDS


class Completions(Completer):
    def __init__(self, names: Callable[[], list[str]], file_commands: tuple[str, ...]) -> None:
        self._names, self._file_commands = names, file_commands

    def get_completions(
        self, document: Document, complete_event: CompleteEvent
    ) -> Iterable[Completion]:
        text = document.current_line_before_cursor
        if text.startswith(self._file_commands):
            path = text.partition(" ")[2].lstrip()
            yield from PathCompleter(expanduser=True).get_completions(
                Document(path), complete_event
            )
            if text.startswith("/load"):
                from stories.loader import bundled

                yield from _starting(path, bundled())
        elif text.startswith("/") and " " not in text:
            yield from _starting(text, (f"/{name}" for name in COMMANDS))
        elif word := document.get_word_before_cursor():
            yield from _starting(word, sorted(self._names()))


def _starting(typed: str, options: Iterable[str]) -> Iterable[Completion]:
    return (
        Completion(option, -len(typed))
        for option in options
        if option.lower().startswith(typed.lower())
    )
