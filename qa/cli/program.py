"""The `storyproof` command. Each subcommand imports what it needs, so `--help` is quick."""

from __future__ import annotations

import argparse
import contextlib
import io
import os
import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, NoReturn

from qa.escaping import printable
from understanding.errors import StoryproofError
from understanding.languages.language import language_codes

if TYPE_CHECKING:
    from qa.session import Session
    from qa.workspace import Workspace

DESCRIPTION = """Reads a narrative and answers questions about it by proof.

  storyproof [FILE ...]              talk about these stories
  storyproof setup                   install the language model that proposes guesses
  storyproof ask FILE QUESTION       one answer; FILE may be -
  storyproof find FILE WORDS         the sentences that have these words
  storyproof test SCRIPT ...         run scripted dialogues
  storyproof batch                   JSON Lines, standard input to standard output
  storyproof read FILE               the discourse as DRS, JSON, SMT-LIB or TPTP
  storyproof report FILE -o OUT      the story and its analysis as a web page
  storyproof check FILE              where the story contradicts itself

FILE may also name a bundled story: lighthouse, market or orchard; fontana, in Italian;
or faehre, in German.
`storyproof COMMAND --help` says more."""
MOST_JOBS = 64
FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise StoryproofError(f"{message}; see {self.prog} --help")


def _session(options: argparse.Namespace, proposer: str | None = None) -> Session:
    from qa.session import Session

    return Session(
        lexicon=options.lexicon,
        model=options.model,
        strict=options.strict,
        proposer=proposer or options.proposer,
        until=options.until,
        language=options.language,
        proposer_model=options.proposer_model,
    )


def _workspace(options: argparse.Namespace) -> Workspace:
    from qa.session import workspace_of

    return workspace_of(_session(options))


def _talk(options: argparse.Namespace) -> int:
    from qa.cli.repl import Repl

    if options.lexicon or options.model or options.proposer:
        _session(options)
    return Repl(partial(_workspace, options), options.strict).run(options.files)


def _setup(options: argparse.Namespace) -> int:
    from qa.cli.setup import set_up

    set_up(options.proposer, lambda line: print(printable(line), flush=True))
    return 0


def _ask(options: argparse.Namespace) -> int:
    from qa.cli.terminal import Terminal
    from qa.generation.wording import sureness

    workspace = _loaded(options)
    answer = workspace.ask(options.question, (), options.strict)
    if options.json:
        import json

        print(json.dumps(answer.model_dump()))
    else:
        Terminal().answer(answer, sureness(workspace.lexicon.language, answer))
    return 0


def _test(options: argparse.Namespace) -> int:
    from qa.scripting import junit, scripts
    from qa.storage.files import refuse_to_replace, write_atomically

    if options.junit:
        refuse_to_replace(options.junit, junit.MARK, "a JUnit report")
    paths = scripts.find_scripts(options.scripts)
    read = [(path, scripts.read_script(path)) for path in paths]
    outcomes = []
    for path, dialogues in read:
        for outcome in scripts.run_script(path, dialogues, partial(_session, options)):
            outcomes.append(outcome)
            if not outcome.passed:
                print(f"FAIL {junit.describe(outcome)}")
    if options.junit:
        write_atomically(options.junit, junit.junit_xml(outcomes))
    failed = sum(not outcome.passed for outcome in outcomes)
    print(f"{len(outcomes) - failed} passed, {failed} failed")
    return FAILED if failed else 0


def _batch(options: argparse.Namespace) -> int:
    from qa.scripting import batch
    from qa.scripting.pool import ordered_map
    from stories.decoding import decoded_lines

    _session(options)
    assert isinstance(sys.stdin.buffer, io.BufferedReader)
    lines = (
        line
        for line in decoded_lines(sys.stdin.buffer)
        if not isinstance(line, str) or line.strip()
    )
    if options.jobs > 1:  # the workers' models share the cores out
        os.environ.setdefault("OMP_NUM_THREADS", str(max(1, (os.cpu_count() or 1) // options.jobs)))
    respond = partial(batch.respond, new_session=partial(_session, options))
    for reply in (
        ordered_map(respond, lines, options.jobs, batch.lost)
        if options.jobs > 1
        else map(respond, lines)
    ):
        print(reply, flush=True)
    return 0


def _loaded(options: argparse.Namespace) -> Workspace:
    from qa.views.omissions import warnings

    workspace = _workspace(options)
    told = workspace.load(options.file)
    workspace.need_marks(workspace.state, workspace.until)
    for warning in (one for telling in workspace.state.tellings for one in warnings(telling.story)):
        print(f"storyproof: {warning}", file=sys.stderr)
    if told.notice:
        print(f"storyproof: {printable(options.file)}: {told.notice}", file=sys.stderr)
    if told.unread:
        print(f"storyproof: skipped {told.unread} of {told.sentences} sentences", file=sys.stderr)
    return workspace


def _read(options: argparse.Namespace) -> int:
    from qa.views.export import FORMATS

    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    sys.stdout.write(FORMATS[options.format](_loaded(options).narrative))
    return 0


def _report(options: argparse.Namespace) -> int:
    from qa.storage import files
    from qa.views import report

    files.refuse_to_replace(options.output, report.MARK, "a report")
    page = report.report(_loaded(options).narrative, os.path.basename(options.file))
    files.write_atomically(options.output, page)
    return 0


def _check(options: argparse.Namespace) -> int:
    from qa.cli.check import check
    from qa.cli.terminal import Terminal

    return FAILED if check(_loaded(options), Terminal(), options.strict, options.json) else 0


def _find(options: argparse.Namespace) -> int:
    from qa.cli.search import listing
    from qa.cli.terminal import Terminal

    workspace = _workspace(options)
    state = workspace.preview(workspace.opened(options.file))
    found = workspace.concordance(state).find(" ".join(options.words))
    if options.json:
        import json

        print(json.dumps({"passages": [dict(item) for item in found]}))
    else:
        listing(Terminal(), found)
    return 0


def _jobs(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= MOST_JOBS):
        raise argparse.ArgumentTypeError(f"must be a number from 1 to {MOST_JOBS}")
    return int(text)


def _limit(text: str) -> str:
    from qa.limits import FORMS, Limit

    try:
        return str(Limit.of(text))
    except StoryproofError as error:
        raise argparse.ArgumentTypeError(f"must be {FORMS}, from 1") from error


Handler = Callable[[argparse.Namespace], int]
HANDLERS: dict[str, tuple[Handler, str]] = {
    "setup": (_setup, "Download and convert the language model. Safe to repeat or interrupt."),
    "ask": (_ask, "Answer one question about a story."),
    "test": (_test, "Run scripted dialogues. Exit 1 if one fails."),
    "batch": (_batch, "Answer one JSON dialogue a line, from standard input to standard output."),
    "read": (_read, "Print the discourse representation of a story."),
    "report": (_report, "Write one self-contained HTML page about a story."),
    "find": (_find, "List the sentences that have all these words, in any of their forms."),
    "check": (_check, "List the contradictions in a story. Exit 1 if it has any."),
}
VALUED_OPTIONS = ("--lexicon", "--model", "--proposer", "--proposer-model", "--until", "--language")


def _parser(command: str) -> _Parser:
    description = HANDLERS[command][1] if command else DESCRIPTION
    parser = _Parser(
        f"storyproof {command}".strip(),
        description=description,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    if command in ("ask", "read", "report", "check", "find"):
        parser.add_argument("file", metavar="FILE", help="a story, or - for standard input")
    if command == "read":
        parser.add_argument(
            "--format", choices=("drs", "json", "smtlib", "tptp", "conllu"), default="drs"
        )
    elif command == "report":
        parser.add_argument("-o", "--output", metavar="OUT.html", required=True)
    elif command == "check":
        parser.add_argument("--json", action="store_true", help="print the findings as JSON")
    elif command == "find":
        parser.add_argument("words", metavar="WORDS", nargs="+", type=_typed)
        parser.add_argument("--json", action="store_true", help="print the passages as JSON")
    elif command == "batch":
        parser.add_argument(
            "--jobs", type=_jobs, default=1, metavar="N", help="how many processes to use"
        )
    elif command == "ask":
        parser.add_argument("question", metavar="QUESTION", type=_typed)
        parser.add_argument("--json", action="store_true", help="print the answer as JSON")
    elif command == "test":
        parser.add_argument(
            "scripts", metavar="SCRIPT", nargs="+", help="a script, or a folder of .dialogue files"
        )
        parser.add_argument("--junit", metavar="FILE", help="also write the results as JUnit XML")
    elif not command:
        parser.add_argument("files", metavar="FILE", nargs="*", help="stories to load")
        parser.add_argument("--version", action="store_true", help="print the version")
    parser.add_argument(
        "--proposer",
        metavar="NAME",
        help="the language model: a hub name, a folder, a chat server's URL or none",
    )
    parser.add_argument("--proposer-model", metavar="NAME", help="which of a server's models")
    parser.add_argument(
        "--until",
        type=_limit,
        metavar="N",
        help="stop after chapter N, or after 'page 12', 'sentence 40' or 25%%",
    )
    parser.add_argument(
        "--language",
        choices=("auto", *language_codes()),
        default="auto",
        help="the story's language; by default it is detected",
    )
    parser.add_argument("--strict", action="store_true", help="never guess")
    parser.add_argument("--lexicon", metavar="FILE", help="a TOML file of further words")
    parser.add_argument(
        "--model", metavar="NAME", help="a spaCy pipeline to parse with, by name or folder"
    )
    return parser


def _run(arguments: list[str]) -> int:
    """The first word that is not an option, or an option's value, may name a subcommand."""
    words = (
        at
        for at, word in enumerate(arguments)
        if not word.startswith("-") and (at == 0 or arguments[at - 1] not in VALUED_OPTIONS)
    )
    first = next(words, None)
    command = arguments.pop(first) if first is not None and arguments[first] in HANDLERS else ""
    options = _parser(command).parse_intermixed_args(arguments)
    if getattr(options, "version", False):
        from importlib.metadata import version

        print(f"storyproof {version('storyproof')}")
        return 0
    return HANDLERS[command][0](options) if command else _talk(options)


def _typed(argument: str) -> str:
    """An ASCII locale leaves the bytes of accented letters undecoded. Terminals send UTF-8."""
    return argument.encode(errors="surrogateescape").decode(errors="replace")


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        try:
            return _run(list(sys.argv[1:] if arguments is None else arguments))
        finally:
            if sys.stdout:
                sys.stdout.flush()
    except StoryproofError as error:
        print(f"storyproof: {printable(' '.join(str(error).splitlines()))}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        with contextlib.suppress(OSError):  # or it would be flushed again at the end
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return FAILED
        what = printable(str(error.filename)) if error.filename else "cannot write the output"
        print(f"storyproof: {what}: {error.strerror or error}", file=sys.stderr)
        return BAD_INPUT
