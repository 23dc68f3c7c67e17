"""The patterns of `continuity.toml`, compiled."""

from __future__ import annotations

import re
from functools import cache
from typing import Any

from understanding.languages.language import Language, split

SLOT = re.compile(r"\{([a-z_]+)(?::([a-z_]+))?\}")


def expanded(language: Language, pattern: str) -> str:
    """A regular expression with each `{part}` filled in. `{group:part}` also captures it."""
    data = language.table("continuity")

    def fill(slot: re.Match[str]) -> str:
        name = slot[2] or slot[1]
        if name in data["parts"]:
            body = expanded(language, data["parts"][name])
        else:
            listed = data["lists"].get(name) or " ".join(data[name].values())
            body = "|".join(map(re.escape, sorted(set(split(listed)), key=lambda w: (-len(w), w))))
        return f"(?P<{slot[1]}>{body})" if slot[2] else f"(?:{body})"

    return SLOT.sub(fill, pattern)


@cache
def compiled(language: Language, *path: str) -> tuple[re.Pattern[str], ...]:
    """The patterns listed at a path. Each matches whole words only."""
    entry: Any = language.table("continuity")
    for key in path:
        entry = entry.get(key, {})
    return tuple(re.compile(f"(?<= )(?:{expanded(language, one)})(?= |$)") for one in entry)


def occurs(language: Language, form: str, *path: str) -> bool:
    return any(pattern.search(form) for pattern in compiled(language, *path))
