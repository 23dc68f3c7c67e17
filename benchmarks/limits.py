"""Tries the limits of docs/limits.md just under and just over.

    python -m benchmarks.limits [WORDS OF A CASE'S NAME]

Each try is a process of its own, capped at 2 GB and 120 s of processor time. It fails if the process
dies, or gives an answer other than the right one and silence. It takes about five minutes.
"""

from __future__ import annotations

import json
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable
from itertools import product
from pathlib import Path

from stories import limits
from tests.stories import building

MEMORY, SECONDS = 2 << 30, 120
ASK = """
import json, sys
from qa import Session
story, question = json.load(sys.stdin)
session = Session(strict=True)
unread = session.tell(story).unread
answer = session.ask(question)
print(json.dumps([answer.answer, answer.status, f"{unread} skipped; {answer.reply[-70:]}"]))
"""
OPEN = """
import json, sys
from stories.errors import UnreadableFile
from stories.loader import load_story
try:
    print(json.dumps(["", "opened", f"{len(load_story(json.load(sys.stdin)).text)} characters"]))
except UnreadableFile as error:
    print(json.dumps(["", "refused", str(error).partition(": ")[2]]))
"""
NAMES = [
    "".join(parts).title()
    for parts in product(*[["bar", "kel", "dor", "fen", "mal", "tir", "vos", "gan", "lup"]] * 3)
]
KINDS = [name.lower() for name in NAMES]

Asked = tuple[str, str, str]


def _each(count: int, form: str, words: list[str] = NAMES) -> str:
    return " ".join(form.format(*words[at : at + 2]) for at in range(count))


def _long(tokens: int, verb: str) -> Asked:
    return f"Ann {verb} the {'old ' * (tokens - 4)}mule", f"Who {verb} the mule?", "Ann"


def _nested(depth: int, verb: str) -> Asked:
    return f"{f'Tom {verb} that ' * depth}Bo ran.", "Did Bo run?", "yes"


def _quantified(count: int) -> Asked:
    phrases = ["a book", "to every girl", "in a shop", "on every day", "for a coin", "with a smile"]
    return f"Every boy gave {' '.join(phrases[: count - 1])}.", "Did no boy give a book?", "no"


# For each limit, its value and how to make a story of a size, with a question and its answer.
STORIES: dict[str, tuple[int, Callable[[int], Asked]]] = {
    "tokens in a sentence": (400, lambda n: _long(n, "sold")),
    "tokens, with no tree": (10, lambda n: _long(n, "sold")),
    "tokens, rechecked": (18, lambda n: _long(n, "sold")),
    "tokens, narrated": (22, lambda n: _long(n, "sold")),
    "tokens, deep": (60, lambda n: _long(n, "owns")),
    "commas between clauses": (12, lambda n: ("Der Wirt schloss die Tür" + ", ach, die Magd lachte" * (n // 2) + ", Ida sang" * (n % 2), "Wer schloss die Tür?", "der Wirt")),
    "steps of a parse": (17, lambda n: ("Ann sees a man" + " in a park" * n, "Who sees a man?", "Ann")),
    "characters in a question": (5000, lambda n: ("Ann ran.", f"Who{' ' * (n - 7)}ran?", "Ann")),
    "depth of clauses": (40, lambda n: _nested(n, "says")),
    "depth of what is presupposed": (8, lambda n: _nested(n, "knows")),
    "operators and readings": (5, _quantified),
    "sentences, for other readings": (
        40,
        lambda n: (f"{_each(n - 1, '{0} ran.')} Every boy saw a cat.", "Did every boy see a cat?", "yes"),
    ),
    "rules in a slice": (
        160,
        lambda n: (f"Bo is a {KINDS[0]}. {_each(n, 'Every {0} is a {1}.', KINDS)}", f"Is Bo a {KINDS[n]}?", "yes"),
    ),
    "narrated rules": (
        24,
        lambda n: (f"{_each(n, 'Nobody saw {0}.')} Ann ran.", f"Did Ann see {NAMES[n - 1]}?", "no"),
    ),
    "rules in reading": (
        8,
        lambda n: (f"Bo is a {KINDS[0]}. {_each(n, 'Every {0} is a {1}.', KINDS)} The {KINDS[n]} ran.", "Did Bo run?", "yes"),
    ),
    "things in a count": (500, lambda n: (_each(n, "{0} went to the mill."), "How many people went to the mill?", str(n))),
    "events for a place": (
        40,
        lambda n: (f"{_each(n - 1, 'Ann sang to {0}.')} Ann sang in the barn.", "Where did Ann sing?", "the barn"),
    ),
    "amounts in a sum": (200, lambda n: ("Ann bought 2 apples. " * n, "How many apples did Ann buy?", str(2 * n))),
    "other amounts": (
        12,
        lambda n: (f"{_each(n - 2, '{0} has 3 hats.')} Each box holds 4 jars. There are 5 boxes.", "How many jars are there in all?", "20"),
    ),
    "unknowns in a sum": (
        14,
        lambda n: (f"{_each(n - 1, '{0} has 2 more apples than {1}.')} {NAMES[n - 1]} has 1 apple.", f"How many apples does {NAMES[0]} have?", str(2 * n - 1)),
    ),
    "nested individuals": (
        3,
        lambda n: (f"Bo is a {KINDS[0]}. {_each(n, 'Every {0} owns a {1}.', KINDS)}", f"Is there a {KINDS[n]}?", "yes"),
    ),
    "work of the prover": (
        100,
        lambda n: (_each(n, "{0} is taller than {1}."), f"Is {NAMES[0]} taller than {NAMES[n]}?", "yes"),
    ),
}  # fmt: skip


def _padded(size: int) -> str:
    return f"<p>Ann ran.</p><!--{' ' * (size - 22)}-->"


FILES: dict[str, tuple[int, str, Callable[[int], str | bytes]]] = {
    "bytes in a file": (limits.LARGEST_FILE, "html", _padded),
    "characters of text": (limits.LONGEST_TEXT, "txt", lambda n: ("Ann ran to a mill.\n\n" * n)[:n]),
    "tags": (limits.MOST_TAGS, "html", lambda n: "<p>Ann ran." + "<wbr>" * (n - 1)),
    "bytes unpacked": (limits.LARGEST_UNPACKED, "epub", lambda n: building.epub({"a.xhtml": _padded(n)})),
    "pages": (limits.MOST_PAGES, "pdf", lambda n: building.pdf(*(building.page(f"Ann met {NAMES[at % 700]}.") for at in range(n)))),
}  # fmt: skip


def _cap() -> None:
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))


def _tried(name: str, size: int, program: str, given: object, right: str = "") -> bool:
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    command = [sys.executable, "-c", program]
    done = subprocess.run(
        command, input=json.dumps(given), text=True, capture_output=True, preexec_fn=_cap
    )
    seconds = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before
    answer, status, said = json.loads(done.stdout or '["", "died", ""]')
    sound = status != "died" and "internal fault" not in said
    sound = sound and (answer.removeprefix("in ") in (right, "unknown") or status == "failed")
    print(f"{'ok  ' if sound else 'FAIL'} {name} {size}: {status}, {seconds:.0f} s; {said}")
    return sound


def main() -> None:
    wanted, outcomes = " ".join(sys.argv[1:]), []
    for name, (limit, make) in STORIES.items():
        for size in (limit - 1, limit + 1) if wanted in name else ():
            story, question, right = make(size)
            outcomes.append(_tried(name, size, ASK, [story, question], right))
    with tempfile.TemporaryDirectory() as folder:
        for name, (limit, suffix, build) in FILES.items():
            margin = limit // 10_000 + 1
            for size in (limit - margin, limit + margin) if wanted in name else ():
                content, path = build(size), Path(folder, f"story.{suffix}")
                path.write_bytes(content.encode() if isinstance(content, str) else content)
                outcomes.append(_tried(name, size, OPEN, str(path)))
    sys.exit(not all(outcomes))


if __name__ == "__main__":
    main()
