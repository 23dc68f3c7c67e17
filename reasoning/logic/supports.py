"""What a premise or an answer rests on: a sentence, a strict axiom or a default."""

from __future__ import annotations

from dataclasses import dataclass

from discourse.drs import Origin

Detail = str | int | Origin
LOOSE = frozenset(
    {
        "question-means",
        "implies",
        "is-a",
        "converse",
        "first-such-time",
        "denial-unqualified",
        "completed",
        "denial-lasts",
        "amounts-meant",
        "unique-names",
        "last-told",
        "where-the-doer-was",
        "each-member",
        "first-told",
        "company",
        "called-by-name",
        "light-verb",
        "nominal",
        "in-context",
        "all-counted-told",
        "all-present",
        "most-mentioned",
        "most-mentioned-place",
        "first-date",
    }
)


@dataclass(frozen=True, slots=True)
class Support:
    """Why a premise may be used: a `sentence`, a strict `axiom`, or a `default`.

    An axiom or a default has a `name`, which says what kind it is, and the `terms` that it is
    about: referents, words, sentence numbers or phrases. Only `qa.generation` words it. Of two
    defaults that clash, the higher `doubt` gives way. A doubt about reference has the
    `chance` that its scorer gave it.
    """

    kind: str
    sentence: int = 0
    name: str = ""
    terms: tuple[Detail, ...] = ()
    doubt: int = 0
    chance: float | None = None

    @property
    def is_loose(self) -> bool:
        """Whether it is a doubt about the reading or a loose paraphrase."""
        return self.kind == "default" and (not self.doubt or self.name in LOOSE)


def axiom(name: str, *terms: Detail) -> Support:
    return Support("axiom", 0, name, terms)


def step(name: str, *terms: Detail) -> Support:
    """A line of the working that led to an answer. Nothing rests on it."""
    return Support("step", 0, name, terms)


def default(name: str, *terms: Detail, doubt: int = 1) -> Support:
    return Support("default", 0, name, terms, doubt)
