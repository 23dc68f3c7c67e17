"""Writes to the terminal. Everything is written as plain text, never as markup."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from rich.console import Console
from rich.padding import Padding
from rich.text import Text

from qa.escaping import printable

if TYPE_CHECKING:
    from qa.narrative import Progress
    from qa.results import Answer, Evidence

STATUS_STYLES = {
    "proved": "green",
    "presumed": "cyan",
    "guessed": "yellow",
    "unknown": "magenta",
    "failed": "red",
}
SHOWN_EVIDENCE = 6
LONGEST_QUOTE = 400
LONG_TEXT = 3000
NARROWEST_COLUMN = 11


def place(item: Evidence) -> str:
    """Where a person would look for a sentence. A PDF has pages, and no lines of its own."""
    line = f"line {item.line}" if item.line else f"sentence {item.sentence}"
    within = f"page {item.page}" if item.page else line
    return f"chapter {item.chapter}, {within}" if item.chapter else within


class Terminal:
    def __init__(self, console: Console | None = None) -> None:
        self.console = console or Console(markup=False, highlight=False, emoji=False)

    @property
    def width(self) -> int:
        return self.console.width

    def say(self, text: str, style: str = "") -> None:
        """Prose, wrapped under its own indent when a person is reading."""
        for line in printable(text).split("\n"):
            words = line.lstrip(" ")
            if self.console.is_terminal and words:
                self.console.print(
                    Padding(Text(words, style), (0, 0, 0, len(line) - len(words)), expand=False)
                )
            else:
                self.console.print(Text(line, style), soft_wrap=True)

    def draw(self, lines: Iterable[str]) -> None:
        """A picture, whose lines are not wrapped."""
        for line in lines:
            self.console.print(Text(printable(line.rstrip())), soft_wrap=True)

    def table(self, columns: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
        """Columns, or one record after another if the terminal is too narrow for them."""
        from rich.table import Table

        if self.width < NARROWEST_COLUMN * len(columns):
            for row in rows:
                first, *rest = (
                    f"{c}: {cell}" for c, cell in zip(columns, row, strict=True) if cell
                )
                self.say("\n  ".join([first, *rest]))
            return
        table = Table(box=None, pad_edge=False)
        for column in columns:
            table.add_column(column, overflow="fold")
        for row in rows:
            table.add_row(*(Text(printable(cell)) for cell in row))
        self.console.print(table)

    def answer(self, answer: Answer, sureness: str) -> None:
        """`sureness` is its confidence in a word or two, if it has one to show."""
        line = Text.assemble(
            (printable(answer.reply), "bold"),
            " ",
            (f"[{answer.status}]", STATUS_STYLES[answer.status]),
        )
        self.console.print(line, soft_wrap=not self.console.is_terminal)
        for item in answer.evidence[:SHOWN_EVIDENCE]:
            text = item.text if len(item.text) <= LONGEST_QUOTE else item.text[:LONGEST_QUOTE] + "…"
            self.say(f"  {place(item)}: {text}", "dim")
        if len(answer.evidence) > SHOWN_EVIDENCE:
            self.say(f"  and {len(answer.evidence) - SHOWN_EVIDENCE} more sentences", "dim")
        for assumption in answer.assumptions if answer.status == "presumed" else ():
            self.say(f"  assuming: {assumption}", "dim")
        if sureness:
            self.say(f"  {sureness}", "dim")

    @contextmanager
    def progress(self) -> Iterator[Progress]:
        """A bar that appears once a text proves to be long."""
        from rich.progress import Progress as Bar

        bar = Bar(console=self.console, transient=True)
        task = bar.add_task("Reading")

        def advance(done: int, total: int) -> None:
            if total > LONG_TEXT and self.console.is_terminal:
                bar.update(task, completed=done, total=total)
                bar.start()

        try:
            yield advance
        finally:
            if bar.live.is_started:
                bar.stop()
