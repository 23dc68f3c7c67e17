"""Dialogue scripts: stories, questions and expected answers, run as tests."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import get_args

from qa.generation.places import is_preposition
from qa.results import Answer, StatusName
from qa.session import Session, workspace_of
from qa.storage.files import read_file
from reasoning.models.server import is_address
from understanding.errors import StoryproofError
from understanding.languages.language import Language
from understanding.lexicon.numerals import number

SUFFIX = ".dialogue"
LIMIT = r"(?:(?:chapter|sentence|page|[sp]) ?)?[1-9][0-9]{0,8}|[0-9.]{1,9} ?%|off"
DIRECTIVE = re.compile(
    rf"(Q|A|Status|Load|Tell|Proposer|Until(?=\s*:\s*(?:{LIMIT})$))\s*:\s*(.*)",
    re.IGNORECASE,
)


@dataclass(slots=True)
class Step:
    """`kind` is tell, load, until or ask. A question may have an expected answer and statuses."""

    kind: str
    text: str
    line: int
    expected: str | None = None
    statuses: tuple[str, ...] = ()


@dataclass(slots=True)
class Dialogue:
    """`proposer` is the language model that the script names for it, if it names one."""

    title: str
    proposer: str | None = None
    steps: list[Step] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Outcome:
    path: Path
    title: str
    step: Step
    answer: Answer
    passed: bool

    @property
    def expectation(self) -> str:
        statuses = f"({' or '.join(self.step.statuses)})" if self.step.statuses else ""
        return f"{self.step.expected or ''} {statuses}".strip()


def parse_script(text: str, source: str | Path) -> list[Dialogue]:
    """
    >>> script = "== boats\\nNora owns a boat.\\nQ: Who owns a boat?\\nA: Nora"
    >>> parse_script(script, "x")[0].steps[1].expected
    'Nora'
    """
    dialogues: list[Dialogue] = []
    proposer = None
    for at, line in enumerate((line.strip() for line in text.split("\n")), 1):
        if not line or line.startswith("#"):
            continue
        directive = DIRECTIVE.fullmatch(line)
        if directive and directive[1].title() == "Proposer" and directive[2]:
            if is_address(directive[2]):
                raise StoryproofError(f"{source}:{at}: only --proposer may name a server")
            if dialogues:
                dialogues[-1].proposer = directive[2]
            else:
                proposer = directive[2]
            continue
        if line.startswith("==") or not dialogues:
            title = line.strip("= ") if line.startswith("==") else Path(source).stem
            dialogues.append(Dialogue(title, proposer))
            if line.startswith("=="):
                continue
        try:
            _add(dialogues[-1].steps, line, at)
        except ValueError as error:
            raise StoryproofError(f"{source}:{at}: {error}") from error
    if not any(step.kind == "ask" for dialogue in dialogues for step in dialogue.steps):
        raise StoryproofError(f"{source}: {'has no Q: line' if text.strip() else 'is empty'}")
    return dialogues


def _add(steps: list[Step], line: str, at: int) -> None:
    directive = DIRECTIVE.fullmatch(line)
    if directive is None:
        steps.append(Step("tell", line, at))
        return
    name, text = directive[1].title(), directive[2]
    if not (text.lstrip("! ") if name == "A" else text):
        raise ValueError(f"nothing follows {name}:")
    if name in ("Q", "Load", "Tell", "Until"):
        steps.append(Step("ask" if name == "Q" else name.lower(), text, at))
    elif not steps or steps[-1].kind != "ask" or (name == "A" and steps[-1].expected is not None):
        raise ValueError(f"{name}: must follow a Q: line")
    elif name == "A":
        steps[-1].expected = text
    else:
        steps[-1].statuses = tuple(status.strip().lower() for status in text.split("|"))
        for status in steps[-1].statuses:
            if status not in get_args(StatusName):
                raise ValueError(f"{status!r} is not one of {', '.join(get_args(StatusName))}")


def _content(language: Language, text: str) -> list[str]:
    """The words that matter: no case, articles, possessive marks or leading preposition."""
    words = re.findall(r"-?\d+(?:\.\d+)?|[^\W\d_]+", re.sub(r"['’]s\b", "", text.lower()))
    articles = {word.rstrip("'") for word in language.words("answers", "lists", "articles")}
    words = [word for word in words if word not in articles] or words
    leading = len(words) > 1 and (
        words[0] in language.classes("words", "roles")
        or (language.has("concord") and is_preposition(language, words[0]))
    )
    return [
        str(value[0]) if (value := number(language, [word])) else word for word in words[leading:]
    ]


def matches(language: Language, answer: Answer, expected: str) -> bool:
    """
    >>> matches(english, Answer(answer="at the Mill", reply="", status="proved"), "barn | mill")
    True
    >>> matches(english, Answer(answer="the mill", reply="", status="guessed"), "!barn | mill")
    False
    """
    if answer.status == "failed":
        return False
    if expected.startswith("!"):
        return not matches(language, answer, expected[1:].strip())
    given = _content(language, answer.answer)
    joint = language.table("replies")["joints"]["and"]
    for option in expected.split("|"):
        wanted = _content(language, option)
        partly = option.strip().startswith("~") or expected.startswith("~")
        same_list = joint in given and sorted(given) == sorted(wanted)
        if given == wanted or same_list or (partly and set(wanted) <= set(given)):
            return True
    return False


def find_scripts(names: Sequence[str]) -> list[Path]:
    found = []
    for path in map(Path, names):
        inside = sorted(path.rglob(f"*{SUFFIX}")) if path.is_dir() else [path]
        if not inside:
            raise StoryproofError(f"{path}: has no {SUFFIX} files")
        found += inside
    return found


def read_script(path: Path) -> list[Dialogue]:
    return parse_script(read_file(path), path)


def run_script(
    path: Path,
    dialogues: Sequence[Dialogue],
    new_session: Callable[..., Session] = Session,
) -> Iterator[Outcome]:
    """Each dialogue runs in a fresh session. A question with no expectation is only asked.

    A story that cannot be loaded, or a limit that it lacks, is one failure, and ends its dialogue.
    """
    for dialogue in dialogues:
        session = new_session(proposer=dialogue.proposer)
        language = workspace_of(session).lexicon.language
        told: list[str] = []
        until = None
        for step in dialogue.steps:
            if step.kind == "tell":
                told.append(step.text)
                continue
            if told:
                session.tell(_joined(told))
                told = []
            if step.kind == "load":
                if failure := _load(session, path, step):
                    yield Outcome(path, dialogue.title, step, failure, passed=False)
                    break
                continue
            if step.kind == "until":
                until = None if step.text.lower() == "off" else step.text
                continue
            try:
                answer = session.ask(step.text, until=until)
            except StoryproofError as error:
                yield Outcome(path, dialogue.title, step, _failure(error), passed=False)
                break
            if step.expected is not None or step.statuses:
                right = step.expected is None or matches(language, answer, step.expected)
                passed = right and (not step.statuses or answer.status in step.statuses)
                yield Outcome(path, dialogue.title, step, answer, passed)


def _joined(lines: list[str]) -> str:
    """Each line is a paragraph, unless it only goes on with a sentence that was wrapped."""
    text = lines[0]
    for line in lines[1:]:
        wrapped = text[-1] not in ".!?\"”'’" and (line[0].islower() or text[-1] == ",")
        text += ("\n" if wrapped else "\n\n") + line
    return text


def _load(session: Session, script: Path, step: Step) -> Answer | None:
    """None if the story was loaded; else the cause, as a failed answer."""
    beside = script.parent / step.text
    try:
        session.load(beside if os.path.exists(beside) else step.text)
    except StoryproofError as error:
        return _failure(error)
    return None


def _failure(error: StoryproofError) -> Answer:
    return Answer(answer="", reply=str(error), status="failed")
