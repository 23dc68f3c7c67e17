"""The f-structure: what both parsers produce and all later layers read."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

SET_FUNCTIONS = frozenset({"ADJUNCT", "MOD", "CONJUNCT", "OBL", "TERM", "VERB"})

Function = tuple[str, "FStructure"]
# Where a phrase starts and ends, in characters of the told text.
Span = tuple[int, int]


# Never changed once made. It is not `frozen` because that makes it three times as slow to build.
@dataclass(slots=True, eq=False)
class FStructure:
    """Features with atomic values, and grammatical functions whose values are f-structures.

    `start` and `end` are the phrase's character offsets in the told text, and `head` those of its
    head word. Two functions that hold the same object share it, as under control.

    >>> cat = FStructure({"CAT": "noun", "PRED": "cat"}, (), 0, 7, (4, 7))
    >>> clause = FStructure({"CAT": "verb", "PRED": "sleep"}, (("SUBJ", cat),), 0, 13, (8, 13))
    >>> clause.get("SUBJ").pred, clause["TENSE"]
    ('cat', '')
    """

    features: Mapping[str, str]
    functions: tuple[Function, ...]
    start: int
    end: int
    head: tuple[int, int]

    def __getitem__(self, feature: str) -> str:
        return self.features.get(feature, "")

    @property
    def pred(self) -> str:
        return self.features.get("PRED", "")

    @property
    def cat(self) -> str:
        return self.features.get("CAT", "")

    def get(self, function: str) -> FStructure | None:
        for name, value in self.functions:
            if name == function:
                return value
        return None

    def all(self, *functions: str) -> list[FStructure]:
        return [value for name, value in self.functions if name in functions]

    def first(self) -> FStructure:
        """Itself, or the first conjunct of a coordination."""
        conjunct = self.get("CONJUNCT") if self.cat == "coord" else None
        return conjunct.first() if conjunct else self

    @property
    def has_subject(self) -> bool:
        """Its own, or that of its first conjunct. An expletive counts."""
        conjunct = self.get("CONJUNCT") if self.cat == "coord" else None
        return bool(self.get("SUBJ") or self["EXPLETIVE"] or (conjunct and conjunct.has_subject))

    def walk(self) -> Iterator[FStructure]:
        yield self
        for _, value in self.functions:
            yield from value.walk()

    def having(self, **features: str) -> FStructure:
        """A copy with these features; an empty value removes one."""
        merged = {name: value for name, value in {**self.features, **features}.items() if value}
        return FStructure(merged, self.functions, self.start, self.end, self.head)

    def holding(self, functions: Iterable[Function]) -> FStructure:
        """A copy with these functions in place of its own."""
        return FStructure(self.features, tuple(functions), self.start, self.end, self.head)

    def plus(self, function: str, value: FStructure) -> FStructure:
        return self.holding((*self.functions, (function, value)))

    def minus(self, *functions: str) -> FStructure:
        return self.holding(pair for pair in self.functions if pair[0] not in functions)

    def without(self, value: FStructure) -> FStructure:
        return self.holding(pair for pair in self.functions if pair[1] is not value)

    def replacing(self, old: FStructure, new: FStructure) -> FStructure:
        return self.holding(
            (name, new if value is old else value) for name, value in self.functions
        )

    def spanning(self, start: int, end: int) -> FStructure:
        return FStructure(self.features, self.functions, start, end, self.head)


def silent(at: int, **features: str) -> FStructure:
    """An f-structure with no words: a gap, or an unspoken pronoun."""
    return FStructure(features, (), at, at, (at, at))


def common(one: str, other: str) -> str:
    """The values that two features share, where `|` separates alternatives.

    >>> common("nom|acc", "acc|dat")
    'acc'
    """
    return "|".join(value for value in one.split("|") if value in other.split("|"))


def agree(one: FStructure, other: FStructure, *features: str) -> bool:
    """Whether two phrases can have the same values. A feature that one lacks fits any."""
    return all(common(one[f], other[f]) for f in features if one[f] and other[f])


def is_plural(pronoun: FStructure) -> bool:
    """Whether a pronoun is of the third person plural, or stands for either sex as that does."""
    return not pronoun["PERS"] and (pronoun["NUM"].endswith("pl") or bool(pronoun["EPICENE"]))


def is_personal(pronoun: FStructure) -> bool:
    """Whether a pronoun of the third person can be of people."""
    return not pronoun["PERS"] and (is_plural(pronoun) or pronoun["GEND"] in ("male", "female"))


@dataclass(frozen=True, slots=True)
class Tree:
    """A c-structure. A leaf has words and no children."""

    label: str
    children: tuple[Tree, ...] = ()
    words: str = ""
