"""Which headings open chapters, and the number of each.

The chapters are the headings that say so; failing those, the highest level of heading that the
file uses more than once; then bare numerals, parts, and plain titles. They keep their printed
numbers if those rise all the way, and are counted from 1 if not.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace
from itertools import pairwise

from stories.blocks import Block
from stories.story import Chapter, Kind
from stories.structure.labels import Label, Rank, label, named_heading


@dataclass(frozen=True, slots=True)
class Division:
    """The headings and ornaments that stand together before the prose at `offset`."""

    blocks: tuple[Block, ...]
    offset: int


@dataclass(frozen=True, slots=True)
class _Heading:
    division: int
    level: int
    label: Label | None
    title: str

    @property
    def rank(self) -> Rank | None:
        return self.label.rank if self.label else None


def _label(text: str) -> Label | None:
    found = label(text)
    plain = found and (found.marked or not found.rest[:1].islower())
    return found if plain or named_heading(text) else None


def _headings(divisions: list[Division]) -> list[_Heading]:
    """A bare number takes the heading under it as its title."""
    found: list[_Heading] = []
    for at, division in enumerate(divisions):
        start = len(found)
        for block in (block for block in division.blocks if block.kind == Kind.HEADING):
            mark, last = _label(block.plain), found[-1] if found else None
            if last and last.division == at and last.label and not (last.title or mark):
                found[-1] = replace(last, title=block.plain)
            else:
                named = mark is not None and mark.number is not None
                title = mark.rest if mark and named else block.plain
                found.append(_Heading(at, block.level, mark, title))
        # Chapters that count upwards with no text between are a table of contents.
        here = [h.label for h in found[start:] if h.label and h.rank == Rank.CHAPTER]
        if len(here) > 2 and all((a.number or 0) < (b.number or 0) for a, b in pairwise(here)):
            del found[start:]
    return found


def _chosen(headings: list[_Heading]) -> list[_Heading]:
    def ranked(rank: Rank) -> list[_Heading]:
        return [heading for heading in headings if heading.rank == rank]

    if named := ranked(Rank.CHAPTER):
        # Such as an afterword, set as the chapters are.
        peers = {heading.level for heading in named} - {0}
        return named + [
            heading
            for heading in headings
            if heading.level in peers
            and not heading.label
            and heading.division > named[-1].division
        ]
    levels = Counter(h.level for h in headings if h.level and h.rank != Rank.PART)
    if top := min((level for level, count in levels.items() if count > 1), default=0):
        return [h for h in headings if h.level == top and h.rank != Rank.PART]
    titles = list({h.division: h for h in headings if not h.label}.values())
    return ranked(Rank.NUMERAL) or ranked(Rank.PART) or (titles if len(titles) > 1 else [])


def _numbers(headings: list[_Heading]) -> list[int]:
    printed = [heading.label.number if heading.label else None for heading in headings]
    given = [number for number in printed if number is not None]
    rising = bool(given) and all(a < b for a, b in pairwise(given))
    numbers, last = [], max(given[0] - 1, 0) if rising else 0
    final = max((at for at, number in enumerate(printed) if number is not None), default=-1)
    for at, (heading, number) in enumerate(zip(headings, printed, strict=True)):
        if rising:
            last = number if number is not None else last + (at > final)
        else:
            last += bool(at) or heading.rank != Rank.UNNUMBERED
        numbers.append(last)
    return numbers


def outline(divisions: list[Division]) -> tuple[tuple[Chapter, ...], tuple[int, ...]]:
    """The chapters, and the offsets of the other divisions, which are scene breaks."""
    headings = _headings(divisions)
    unnumbered = [heading for heading in headings if heading.rank == Rank.UNNUMBERED]
    opening = {heading.division: heading for heading in (*unnumbered, *_chosen(headings))}
    chosen = [opening[at] for at in sorted(opening)]
    chapters = tuple(
        Chapter(number, heading.title, divisions[heading.division].offset)
        for number, heading in zip(_numbers(chosen), chosen, strict=True)
    )
    return chapters, tuple(d.offset for at, d in enumerate(divisions) if at not in opening)
