"""Finds what a story puts forward as true, in the wordings that the language's data lists.

What is asked, denied, supposed, wished, dreamt or given the lie is not put forward.
"""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from string import digits

from reasoning.continuity.names import Who
from reasoning.continuity.patterns import compiled, occurs
from reasoning.continuity.statements import Statement, read_statements
from reasoning.logic.supports import Support, default
from reasoning.world import World
from understanding.lexicon.morphology import noun_forms

# In sentences: how far a dream runs to its waking, and how far one with no waking or a lie reaches.
LONGEST_DREAM, NEARBY = 12, 2
# How far a flashback runs, unless it opens its chapter.
LONGEST_FLASHBACK = 40
# For so many sentences after "a house", "the house" is that one and not the story's first.
FRESH = 15
PLACEHOLDER = re.compile(r"@(\d+)")


@dataclass(frozen=True, slots=True)
class Passage:
    """A match of a pattern in a statement."""

    statement: Statement
    match: re.Match[str]

    @property
    def sentence(self) -> int:
        return self.statement.sentence

    @property
    def supports(self) -> tuple[Support, ...]:
        told = Support("sentence", self.sentence)
        trust = default("speech-true", self.sentence, doubt=4)
        return (told, trust) if self.statement.spoken else (told,)

    def __getitem__(self, group: str) -> str:
        return self.match.groupdict().get(group) or ""

    def number(self, group: str = "n") -> int:
        return int(self[group].lstrip("#%"))

    def shown(self, group: str) -> str:
        """A group's words, with names as the story writes them."""
        named = self.statement.named
        words = PLACEHOLDER.sub(lambda at: named[int(at[1])].shown, self[group])
        return re.sub(r" (?=['-])|[#%]", "", words)


class Passages:
    """`openings` has the first sentence of each chapter."""

    def __init__(self, world: World, openings: Sequence[int] = ()) -> None:
        self.language, self._openings = world.language, openings
        self.statements = read_statements(world)
        self._numbers = [statement.sentence for statement in self.statements]
        self._cued: dict[tuple[str, ...], list[int]] = {}
        self._unreal = {*self._dreamt(), *self._belied(world)}
        self._introduced: dict[str, list[int]] = {}
        for passage in self.matches("reference", "introduces"):
            for word in passage["noun"].split():
                self._introduced.setdefault(word, []).append(passage.sentence)

    def matches(self, *path: str) -> Iterator[Passage]:
        """Every match of the patterns at a path, true or not."""
        patterns = compiled(self.language, *path)
        for statement in self.statements:
            for pattern in patterns:
                yield from (Passage(statement, m) for m in pattern.finditer(statement.form))

    def told(self, *path: str) -> list[Passage]:
        """The matches, in order, of a section's patterns that the story stands by.

        One that is `granted`, as "her blue eyes" is, holds under a denial or in a question too.
        """
        found = [
            *(p for p in self.matches(*path, "granted") if self._is_real(p)),
            *(p for p in self.matches(*path, "stated") if self._is_real(p) and self._is_stated(p)),
        ]
        kept = (p for p in found if not occurs(self.language, p.statement.form, *path, "unless"))
        return sorted(filter(self._is_clear, kept), key=lambda passage: passage.sentence)

    def is_narrated(self, sentence: int) -> bool:
        """Whether all of it is the narrator's own word, and no dream."""
        spoken = any(statement.spoken for statement in self.between(sentence, sentence))
        return not spoken and sentence not in self._unreal

    def _is_clear(self, passage: Passage) -> bool:
        """In "she looked at the dog with brown eyes", the eyes may be those of the `object`."""
        return not (passage["object"] and passage.shown("object").islower())

    def _is_real(self, passage: Passage) -> bool:
        before = passage.statement.form[: passage.match.end() + 1]
        supposed = occurs(self.language, before, "unreal", "supposing")
        return not (supposed or passage.sentence in self._unreal)

    def _is_stated(self, passage: Passage) -> bool:
        form = passage.statement.form
        return not (
            occurs(self.language, form, "unreal", "asking")
            or occurs(self.language, form[: passage.match.start()], "unreal", "hedging")
        )

    def who(self, passage: Passage, group: str = "who") -> Who:
        """What a group stands for: a name, "Ann's mother", or "the house".

        A pattern with no `who` gives an `owner` and a `part`: "Ann had a dog".
        """
        if group == "who" and not passage[group] and passage["owner"]:
            return self.part_of(self.who(passage, "owner"), passage["part"])
        named, words = passage.statement.named, passage[group].split()
        if len(words) == 1 and (alone := PLACEHOLDER.fullmatch(words[0])):
            return named[int(alone[1])]
        key = PLACEHOLDER.sub(lambda at: named[int(at[1])].key, passage[group])
        if key == passage[group]:
            met = self._introduced.get(words[-1], [])
            latest = bisect_right(met, passage.sentence) - 1
            fresh = latest > 0 and passage.sentence - met[latest] <= FRESH
            key = f"{key} {latest}" if fresh else key
        return Who(key, passage.shown(group))

    def part_of(self, owner: Who, noun: str) -> Who:
        genitive = self.language.table("continuity")["reference"]["genitive"]
        return Who(f"{owner.key} {genitive} {noun}", f"{owner.shown}{genitive} {noun}")

    def singular(self, noun: str) -> str:
        forms = noun_forms(self.language, noun)
        return next((lemma for lemma, number in forms if number == "pl"), noun)

    def between(self, first: int, last: int) -> list[Statement]:
        """The statements of these two sentences and of all that lie between."""
        return self.statements[
            bisect_left(self._numbers, first) : bisect_right(self._numbers, last)
        ]

    def cues(self, first: int, last: int, *path: str) -> list[int]:
        """The sentences from one to another that match a pattern at the path."""
        if path not in self._cued:
            self._cued[path] = sorted({passage.sentence for passage in self.matches(*path)})
        cued = self._cued[path]
        return cued[bisect_left(cued, first) : bisect_right(cued, last)]

    def is_near(self, who: Who, sentence: int, reach: int = NEARBY) -> bool:
        """Whether someone, or the owner of something, is mentioned in or near a sentence."""
        return any(
            any(f"{who.key} ".startswith(f"{other.key} ") for other in statement.named)
            or f" {who.key.rstrip(digits).strip()} " in statement.form
            for statement in self.between(sentence - reach, sentence + reach)
        )

    def opening(self, sentence: int) -> int:
        """The first sentence of a sentence's chapter."""
        at = bisect_right(self._openings, sentence)
        return self._openings[at - 1] if at else 1

    def in_flashback(self, sentence: int, since: int) -> bool:
        """Whether its chapter has turned to an earlier time, after the sentence `since`."""
        opening = self.opening(sentence)
        cues = self.cues(max(since + 1, opening), sentence, "time", "back")
        return any(cue - opening <= NEARBY or sentence - cue <= LONGEST_FLASHBACK for cue in cues)

    def _dreamt(self) -> Iterator[int]:
        last = max(self._numbers, default=0)
        for start in self.cues(1, last, "unreal", "dreaming"):
            waking = self.cues(start + 1, start + LONGEST_DREAM, "unreal", "waking")
            yield from range(start, waking[0] if waking else start + NEARBY + 1)
        for end in self.cues(1, last, "unreal", "only_a_dream"):
            yield from range(end - LONGEST_DREAM // 2, end + 1)

    def _belied(self, world: World) -> Iterator[int]:
        for trust in world.knowledge.hearsay.withdrawn:
            yield from (term for term in trust.terms if isinstance(term, int))
        for lie in self.cues(1, max(self._numbers, default=0), "unreal", "lying"):
            yield lie
            near = self.between(lie - NEARBY, lie + 1)
            reported = self.cues(lie - NEARBY, lie, "unreal", "reporting")
            yield from (*reported, *(statement.sentence for statement in near if statement.spoken))
