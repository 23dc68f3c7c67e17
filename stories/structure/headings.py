"""Finds the headings, tables of contents and scene breaks that a file does not mark as such.

Dropping a sentence loses a fact, and keeping a title costs little, so a doubtful line is kept.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from stories.blocks import LINE_END, Block, ends_sentence
from stories.story import Kind
from stories.structure.labels import (
    LONGEST_HEADING,
    LONGEST_TITLE,
    Rank,
    is_title,
    is_titled,
    label,
    named_heading,
    run_in,
)
from stories.words import WORD, table, words

ORNAMENT = re.compile(r"[*#~=_+•·§⁂❦❧◆◇◊♦✦✧❖★☆∗─━ ]+|(?:[-–—―] ?){3,}|(?:[.xo] ){2,}[.xo]")
CUE = re.compile(r"\w+(?:\.? \w+)?: ")
LEADER = re.compile(r"(?:\. ?\. ?\.|…|\s\s)[.\s…]*\d+$")
LONGEST_VERSE = 55
MOST_STACKED = 400


def is_ornament(text: str) -> bool:
    return len(text) <= LONGEST_HEADING and bool(ORNAMENT.fullmatch(text.strip()))


def _continues(line: str) -> bool:
    """Whether a line goes on from the one above, though verse gives it a capital."""
    first = WORD.match(line)
    if first is None or line[0].islower():
        return first is not None
    endings = tuple(table()["headings"]["continuing_endings"])
    continuing = first[0].lower() in words("headings", "continuing") or (
        first[0].endswith(endings) and len(first[0]) > 4
    )
    return continuing and len(LINE_END.split(line, 1)[0]) <= LONGEST_VERSE


def _peeled(block: Block, opening: bool) -> Iterator[Block]:
    """A heading with no blank line under it is the first line of a paragraph."""
    for _ in range(MOST_STACKED):
        end = LINE_END.search(block.text, 0, LONGEST_HEADING)
        if end is None or block.kind != Kind.PROSE:
            break
        first, rest = block.cut(end.start())
        named = named_heading(first.plain)
        titled = opening and is_title(first.plain) and not is_titled(rest.text[:LONGEST_HEADING])
        if named:
            peels = not (_continues(rest.text) if named.rest else rest.text[:1].islower())
        else:
            peels = is_ornament(first.plain) or (titled and not _continues(rest.text))
        if not peels or not rest.text:
            break
        yield first
        block, opening = rest, named is not None and not named.rest
    if (
        block.kind == Kind.PROSE
        and (start := run_in(block.text))
        and not named_heading(block.plain)
    ):
        first, block = block.cut(start)
        yield first
    yield block


def _is_entry(line: str, headings: set[str]) -> bool:
    found = label(line)
    columns = words("headings", "chapter") | words("headings", "page")
    return (
        bool(LEADER.search(line))
        or " ".join(line.lower().split()) in headings
        or set(line.lower().split()) <= columns
        or (found is not None and (not ends_sentence(found.rest) or is_titled(found.rest)))
    )


def _with_contents(blocks: list[Block]) -> list[Block]:
    """A table of contents runs from its heading until an entry comes round again, or prose."""
    titles = words("headings", "contents")
    marked, seen, inside = list(blocks), set[object](), False
    headings: set[str] = set()
    for at, block in enumerate(blocks):
        if not inside and len(block.text) > LONGEST_HEADING and "\n" not in block.text:
            continue
        lines = [line.strip() for line in LINE_END.split(block.text) if line.strip()]
        if lines and lines[0].lower().rstrip(".:") in titles:
            headings = headings or {b.plain.lower() for b in blocks if is_titled(b.text[:99])}
            inside, seen, lines = True, set(), lines[1:]
        elif block.kind != Kind.PROSE:
            inside = False
        if not inside:
            continue
        entries = [line for line in lines if _is_entry(line, headings)]
        keys = {
            found.number if (found := label(line)) and found.rank != Rank.PART else line.lower()
            for line in entries
        }
        following = blocks[at + 1].text if at + 1 < len(blocks) else ""
        first = bool(seen) and keys == {1}
        opens = len(lines) == 1 and (first or (not seen and ends_sentence(following)))
        inside = 2 * len(entries) > len(lines) - (not lines) and not keys & seen and not opens
        seen |= keys
        if inside:
            marked[at] = block.marked(Kind.CONTENTS)
    return marked


def _numerals(blocks: list[Block]) -> set[int]:
    """The places of the bare numbers that count chapters. Any other number is the story's."""
    found = {
        at: (mark.number, block.plain)
        for at, block in enumerate(blocks)
        if block.kind == Kind.PROSE
        and len(block.text) <= LONGEST_HEADING
        and (mark := label(block.plain))
        and mark.rank == Rank.NUMERAL
        and (not mark.rest or is_title(mark.rest) or mark.rest.isupper())
        and not block.plain[0].islower()
    }
    numbers = {number or 0 for number, _ in found.values()}
    return {
        at
        for at, (number, text) in found.items()
        if number is not None
        and at + 1 < len(blocks)
        and (number - 1 in numbers or number + 1 in numbers or not at)
        and not (text[0].isalpha() and not text.isupper() and ends_sentence(text))
    }


def _is_subtitle(text: str, before: Block) -> bool:
    """Under a bare "Chapter 4", a title may be quoted, or end as a sentence does."""
    found = label(before.plain) if before.kind == Kind.HEADING else None
    short = len(text.split()) <= 2 * LONGEST_TITLE
    return found is not None and not found.rest and short and text.isupper() and ":" not in text


def _kind(block: Block, before: Block | None, after: Block | None, front: bool) -> Kind:
    text = block.plain
    if is_ornament(text):
        return Kind.SCENE_BREAK
    if named_heading(text) or (before and _is_subtitle(text, before)):
        return Kind.HEADING
    byline, _, name = text.partition(" ")
    if front and before and byline.lower() in words("headings", "byline"):
        return Kind.TITLE if not name or is_title(name) else Kind.PROSE
    introduced = before is not None and before.kind == Kind.PROSE and before.text[-1] in ",:;"
    continued = after is not None and after.kind == Kind.PROSE and _continues(after.text.lstrip())
    beside = (other.text for other in (before, after) if other and other.kind == Kind.PROSE)
    spoken = CUE.match(text) and any(map(CUE.match, beside))
    if introduced or spoken or (continued and not text.isupper()) or not is_title(text):
        return Kind.PROSE
    verse = LINE_END.search(block.text) and not (front or text.isupper())
    return Kind.PROSE if verse else Kind.HEADING


def with_headings(blocks: list[Block]) -> list[Block]:
    blocks = _with_contents(blocks)
    # A first line that comes again is no title: it may be a speaker's name, or a refrain.
    firsts = [LINE_END.split(block.text[:LONGEST_HEADING], 1)[0] for block in blocks]
    titled = bool(firsts) and firsts.count(firsts[0]) == 1
    blocks = [
        piece for at, block in enumerate(blocks) for piece in _peeled(block, not at and titled)
    ]
    numerals, marked, front = _numerals(blocks), list[Block](), True
    for at, block in enumerate(blocks):
        if at in numerals:
            block = block.marked(Kind.HEADING)
        elif block.kind == Kind.PROSE and len(block.text) <= LONGEST_HEADING:
            after = blocks[at + 1] if at + 1 < len(blocks) else None
            block = block.marked(_kind(block, marked[-1] if marked else None, after, front))
        elif block.kind == Kind.HEADING and is_ornament(block.text):
            block = block.marked(Kind.SCENE_BREAK)
        front = front and block.kind != Kind.PROSE
        marked.append(block)
    return marked
