"""How long story files take to open, and to be refused.

    python -m benchmarks.files

Each file is opened by a fresh process whose memory is capped at 1 GB. Times are processor seconds.
"""

from __future__ import annotations

import resource
import subprocess
import sys
import tempfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path

from stories import limits
from stories.loader import bundled
from tests.stories import building

MEMORY = 1 << 30
ORDINARY = 400_000
OPEN = """
import sys, time
from stories.loader import load_story
began = time.process_time()
load_story(sys.argv[1])
print(time.process_time() - began)
"""


def paragraphs(characters: int) -> list[str]:
    lines = bundled()["lighthouse"].read_text(encoding="utf-8").splitlines()
    story = [" ".join(lines[at : at + 3]).replace("&", "") for at in range(0, len(lines), 3)]
    return story * (characters // sum(map(len, story)) + 1)


def _pdf(texts: list[str]) -> bytes:
    whole = " ".join(texts).replace("(", "").replace(")", "")
    lines = [whole[at : at + 80].strip() for at in range(0, len(whole), 80)]
    pages = (building.page(*lines[at : at + 45], top=750) for at in range(0, len(lines), 45))
    return building.pdf(*pages)


def _html(texts: list[str]) -> str:
    return "".join(f'<p class="body"><span>{text}</span></p>\n' for text in texts)


FORMATS: dict[str, Callable[[list[str]], str | bytes]] = {
    "txt": "\n\n".join,
    "md": lambda texts: "\n\n".join(f"*So* {text}" for text in texts),
    "html": _html,
    "rtf": lambda texts: "{\\rtf1 " + "".join(f"\\pard{{{text}}}\\par\n" for text in texts) + "}",
    "docx": lambda texts: building.docx(*map(building.p, texts)),
    "odt": lambda texts: building.odt("".join(f"<text:p>{text}</text:p>" for text in texts)),
    "epub": lambda texts: building.epub(
        {f"{at}.xhtml": _html(texts[at : at + 200]) for at in range(0, len(texts), 200)}
    ),
    "pdf": _pdf,
}


def too_large() -> Iterator[tuple[str, str | bytes]]:
    for suffix, build in FORMATS.items():
        yield f"just-over.{suffix}", build(paragraphs(limits.LONGEST_TEXT * 21 // 20))
        if suffix != "pdf":
            yield f"four-times.{suffix}", build(paragraphs(limits.LONGEST_TEXT * 4))
    yield "utf-16.html", _html(paragraphs(limits.LONGEST_TEXT * 2)).encode("utf-16")
    yield "short-paragraphs.html", "<p>Ann.</p>" * 3_500_000
    yield "short-paragraphs.md", "*Ann.*\n\n" * 3_500_000
    yield "file.txt", b"a" * (limits.LARGEST_FILE + 1)
    yield "markup.html", "<b>" * (limits.MOST_TAGS + 1)
    yield "unpacked.docx", building.docx(" " * (limits.LARGEST_UNPACKED + 1))
    yield "unpacked.pdf", b"%PDF-1.4\nstream\n" + zlib.compress(bytes(limits.LARGEST_UNPACKED * 2))
    yield "pages.pdf", building.pdf(*[""] * (limits.MOST_PAGES + 1))


def _capped() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))


def _run(path: Path, content: str | bytes, *arguments: str) -> tuple[str, float]:
    """The last line that a process prints about a file, and the time that it takes."""
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    command = [sys.executable, *arguments, str(path)]
    done = subprocess.run(command, capture_output=True, text=True, preexec_fn=_capped)
    path.unlink()
    seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    return (done.stdout + done.stderr).strip().rpartition("\n")[2], seconds


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for suffix, build in FORMATS.items():
            once, tenfold = (
                float(_run(folder / f"a.{suffix}", build(paragraphs(size)), "-c", OPEN)[0])
                for size in (ORDINARY, 10 * ORDINARY)
            )
            print(f"{suffix:5} {once:5.2f} s; ten times the text {tenfold / once:4.1f} times that")
        for file, content in too_large():
            said, seconds = _run(folder / file, content, "-m", "qa", "read")
            print(f"{file:22} {seconds:5.2f} s  {said.rpartition(f'{file}: ')[2]}", flush=True)


if __name__ == "__main__":
    main()
