"""The numbers that Word writes before a paragraph by itself, such as "Chapter 3"."""

from __future__ import annotations

import re
from collections.abc import Iterable
from xml.etree.ElementTree import Element

LEVELS = 9


def value(element: Element, path: str) -> str | None:
    found = element.find(path)
    return None if found is None else found.get("val", "1")


def _whole(text: str | None, usual: int) -> int:
    return int(text) if text and text.isdecimal() and len(text) < 7 else usual


class Numbering:
    def __init__(self, part: Element) -> None:
        self._lists = {one.get("abstractNumId"): one for one in part.iter("abstractNum")}
        self._uses = {one.get("numId"): one for one in part.iter("num")}
        self._counts: dict[str | None, dict[int, int]] = {}

    def next(self, sources: Iterable[Element]) -> str:
        """The label of a paragraph, given it and its styles. Every number is written in digits."""
        sources = list(sources)
        key, depth = (
            next(filter(None, (value(s, f"pPr/numPr/{name}") for s in sources)), None)
            for name in ("numId", "ilvl")
        )
        use = self._uses.get(key)
        shared = value(use, "abstractNumId") if use is not None else None
        if use is None or shared not in self._lists:
            return ""
        levels = {_whole(one.get("ilvl"), 0): one for one in self._lists[shared].iter("lvl")}
        styles = {source.get("styleId") for source in sources} - {None}
        styled = next((at for at, one in levels.items() if value(one, "pStyle") in styles), 0)
        at, counts = _whole(depth, styled), self._counts.setdefault(shared, {})
        if at not in levels or value(levels[at], "numFmt") == "bullet":
            return ""
        for override in use.findall("lvlOverride"):
            if (start := value(override, "startOverride")) and _whole(
                override.get("ilvl"), 0
            ) == at:
                counts[at] = _whole(start, 1) - 1
                use.remove(override)
        counts[at] = counts.get(at, _whole(value(levels[at], "start"), 1) - 1) + 1
        for deeper in range(at + 1, LEVELS):
            counts.pop(deeper, None)
        form = value(levels[at], "lvlText") or ""
        return re.sub(r"%([1-9])", lambda n: str(counts.get(int(n[1]) - 1, 1)), form)
