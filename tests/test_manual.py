"""The examples of the README, of docs/ and of the docstrings do what they show.

A page is run from top to bottom in an empty folder. Its fenced blocks mean:

    console            `$` commands with their output; `>` lines are typed into the REPL
    pycon              a doctest
    ... file=NAME      a file that later examples use
    ... append=PATH    an addition to a data file of the program

A table whose last columns are Story, Question, Answer and Status has one dialogue a row.
"""

import contextlib
import doctest
import importlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import pytest

import qa
from qa.cli.help import COMMANDS
from qa.cli.program import HANDLERS, main
from tests.english import ENGLISH
from understanding.languages.language import load_language

ROOT = Path(__file__).parent.parent
DOCS = ROOT / "docs"
PACKAGES = ("discourse", "qa", "reasoning", "stories", "understanding")
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
SOURCES = [path for package in PACKAGES for path in sorted((ROOT / package).rglob("*.py"))]
FENCE = re.compile(r"^```(\w*)(?: (file|append)=(\S+))?\n(.*?)^```$", re.M | re.S)
DIALOGUES = re.compile(r"\| Story \| Question \| Answer \| Status \|\n\|[-|]+\n((?:\|.*\n)+)")


class Block(NamedTuple):
    language: str
    use: str
    path: str
    text: str


class Keyboard(io.RawIOBase):
    """Gives one line a read, and echoes it after a prompt as a terminal does."""

    def __init__(self, lines):
        self._lines = iter(lines)

    def readable(self):
        return True

    def readinto(self, buffer):
        line = next(self._lines, None)
        if line is None:
            return 0
        sys.stdout.write(f"> {line}\n")
        data = f"{line}\n".encode()
        buffer[: len(data)] = data
        return len(data)


def read(path):
    return path.read_text(encoding="utf-8")


def blocks(page):
    return [Block(*found) for found in FENCE.findall(read(page))]


def dialogues(page):
    rows = [row for table in DIALOGUES.findall(read(page)) for row in table.splitlines()]
    return [[cell.strip() for cell in row.strip("|").split("|")][-4:] for row in rows]


def execute(command, typed):
    program, *arguments = shlex.split(command)
    if program == "cat":
        sys.stdout.write(read(Path(*arguments)))
        return
    assert program == "storyproof"
    source = Keyboard(typed)
    if "<" in arguments:
        *arguments, _, name = arguments
        source = io.BytesIO(Path(name).read_bytes())
    with mock.patch("sys.stdin", io.TextIOWrapper(io.BufferedReader(source))):
        main(arguments)


def replay(transcript):
    """What the screen shows when the transcript's commands and lines are typed again."""
    screen = io.StringIO()
    with contextlib.redirect_stdout(screen), contextlib.redirect_stderr(screen):
        for part in re.split(r"^\$ ", transcript, flags=re.M)[1:]:
            command, *lines = part.splitlines()
            screen.write(f"$ {command}\n")
            execute(command, [line[2:] for line in lines if line.startswith("> ")])
    return re.sub(r" +$", "", screen.getvalue(), flags=re.M)


def untimed(text):
    return re.sub(r'"seconds": [\d.e-]+', '"seconds": 0', text)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "100")
    for forcing in ("FORCE_COLOR", "TTY_COMPATIBLE"):
        monkeypatch.delenv(forcing, raising=False)
    return tmp_path


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_give_the_output_shown(page, folder):
    for block in blocks(page):
        if block.use == "file":
            (folder / block.path).write_text(block.text, encoding="utf-8")
        elif block.language == "console":
            assert untimed(replay(block.text)) == untimed(block.text)
        elif block.language == "pycon":
            example = doctest.DocTestParser().get_doctest(block.text, {}, page.name, str(page), 0)
            assert not doctest.DocTestRunner(verbose=False).run(example).failed


@pytest.mark.parametrize(
    ("story", "question", "answer", "status"), [row for page in PAGES for row in dialogues(page)]
)
def test_tabled_dialogues(story, question, answer, status):
    session = qa.Session()
    session.tell(story)
    given = session.ask(question)
    assert (given.answer, given.status) == (answer, status)


def test_the_worked_extensions_make_their_script_pass(folder):
    for package in PACKAGES:
        shutil.copytree(ROOT / package, folder / package)
    for block in blocks(DOCS / "extending.md"):
        if block.use:
            with (folder / block.path).open("a", encoding="utf-8") as file:
                file.write(f"\n{block.text}")
    done = subprocess.run(
        [sys.executable, "-m", "qa", "test", "additions.dialogue"],
        env={**os.environ, "PYTHONPATH": str(folder)},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert (done.stdout, done.stderr) == ("3 passed, 0 failed\n", "")


@pytest.mark.parametrize(
    "module",
    [
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        for path in SOURCES
        if ">>> " in read(path)
    ],
)
def test_docstring_examples(module):
    assert not doctest.testmod(
        importlib.import_module(module),
        verbose=False,
        extraglobs={
            "english": ENGLISH,
            "italian": load_language("it"),
            "german": load_language("de"),
        },
    ).failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_source_paths_exist(page):
    text = FENCE.sub("", read(page))
    links = [page.parent / link for link in re.findall(r"\]\(([\w./-]+)[#)]", text)]
    tops = "|".join((*PACKAGES, "tests", "tools", "benchmarks"))
    paths = [ROOT / path for path in re.findall(rf"`((?:{tops})/[\w./-]*)`", text)]
    assert [path for path in links + paths if not path.exists()] == []


def test_every_command_and_option_is_documented(capsys):
    for command in ([], *([name] for name in HANDLERS)):
        with pytest.raises(SystemExit):
            main([*command, "--help"])
    options = set(re.findall(r"--[a-z]+", capsys.readouterr().out))
    subcommands = {f"storyproof {name}" for name in HANDLERS}
    commands, api = read(DOCS / "commands.md"), read(DOCS / "api.md")
    for name in options | subcommands:
        assert name in commands and name in api
    for name in COMMANDS:
        assert f"`/{name}" in commands
    for name in qa.__all__:
        assert f"`{name}`" in api
