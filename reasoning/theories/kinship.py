"""Family ties: who is what to whom, told or derived.

"Bo is Cy's father" gives a noun and a possession, which alone would not tell Bo's ties apart. Here
each tie is one literal, and the ties that follow from two others are added as they are told.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product

from discourse.drs import Condition, Event, Ref, Sort
from discourse.drs.entities import Cast, Entity
from reasoning.logic.formulas import Formula, Lit, Term, lit
from reasoning.logic.supports import Support, axiom, default
from understanding.languages.language import Language

GENDERS = ("male", "female")
# How many ties of one person are combined with a new one.
MOST_TIES = 24


@cache
def _nouns(language: Language) -> dict[str, tuple[str, str]]:
    """Each noun of kinship, with its tie and the gender that it gives."""
    return {
        noun: (tie, gender)
        for tie, entry in language.table("kinship")["ties"].items()
        for gender in (*GENDERS, "either")
        for noun in entry.get(gender, "").split()
    }


def _kin(tie: str, relative: Term, person: Term) -> Lit:
    return lit("kin", tie, {"is": relative, "of": person})


def _gendered(gender: str, relative: Term) -> list[Lit]:
    return [lit("adjective", gender, {"theme": relative})] if gender in GENDERS else []


@dataclass(frozen=True, slots=True)
class _Tie:
    """`relative` is the `name` of `person`."""

    name: str
    relative: Ref
    person: Ref
    supports: tuple[Support, ...]


class Kinship:
    def __init__(self, language: Language) -> None:
        self._language = language
        self._ties: dict[Ref, list[_Tie]] = {}
        self._known: set[tuple[str, Ref, Ref]] = set()

    def learn(
        self, conditions: Sequence[Condition], cast: Cast, supports: tuple[Support, ...]
    ) -> Iterator[tuple[Lit, tuple[Support, ...]]]:
        """The literals of the ties that a sentence tells, and of those that follow."""
        sorts = (c for c in conditions if isinstance(c, Sort))
        told = {
            sort.ref: _nouns(self._language)[sort.noun]
            for sort in sorts
            if sort.noun in _nouns(self._language)
        }
        for event in (c for c in conditions if isinstance(c, Event) and c.word in ("have", "of")):
            relative, person = event.filler("theme"), event.filler("owner")
            if relative not in told or not cast.get(person):
                continue
            name, gender = told[relative]
            for one, other in product(*(_each(cast[ref]) for ref in (relative, person))):
                yield from ((literal, supports) for literal in _gendered(gender, one))
                for tie in self._close(_Tie(name, one, other, supports)):
                    yield _kin(tie.name, tie.relative, tie.person), tie.supports

    def _close(self, first: _Tie) -> Iterator[_Tie]:
        waiting = [first]
        for tie in waiting:
            if (key := (tie.name, tie.relative, tie.person)) in self._known or key[1] == key[2]:
                continue
            self._known.add(key)
            yield tie
            converse = self._language.table("kinship")["ties"][tie.name]["converse"]
            reason = axiom("converse-tie", converse, tie.name)
            waiting.append(_Tie(converse, tie.person, tie.relative, (*tie.supports, reason)))
            pairs = [(tie, other) for other in self._of(tie.person) if other.relative == tie.person]
            pairs += [(o, tie) for o in self._of(tie.relative) if o.person == tie.relative]
            waiting += filter(None, (_joined(self._language, *pair) for pair in pairs))
            for ref in (tie.relative, tie.person):
                self._ties.setdefault(ref, []).append(tie)

    def _of(self, ref: Ref) -> list[_Tie]:
        return self._ties.get(ref, [])[:MOST_TIES]

    def restated(self, parts: Sequence[Formula]) -> tuple[Formula, ...]:
        """A question's parts, with "the aunt of x" as one literal if x has family in the story."""
        found = list(parts)
        literals = [part for part in parts if isinstance(part, Lit) and not part.frame]
        for noun in (p for p in literals if p.kind == "noun" and p.word in _nouns(self._language)):
            for owning in (p for p in literals if p.kind == "verb" and p.word == "of"):
                person, relative = owning.arg("agent"), owning.arg("theme")
                known = person in self._ties or relative in self._ties
                if relative == noun.arg("is") and known and noun in found and owning in found:
                    tie, gender = _nouns(self._language)[noun.word]
                    found[found.index(owning)] = _kin(tie, relative, person)
                    found.remove(noun)
                    found += _gendered(gender, relative)
        return tuple(found)


def _each(entity: Entity) -> tuple[Ref, ...]:
    return entity.members or (entity.ref,)


def _joined(language: Language, first: _Tie, second: _Tie) -> _Tie | None:
    """The tie of one who is `first` to someone who is `second` to another."""
    for chain in language.table("kinship")["chains"]:
        if (chain["is"], chain["of"]) == (first.name, second.name):
            said = ("chained-tie", first.name, second.name, chain["makes"])
            reason = default(*said, doubt=2) if chain.get("usually") else axiom(*said)
            supports = tuple(dict.fromkeys((*first.supports, *second.supports, reason)))
            return _Tie(chain["makes"], first.relative, second.person, supports)
    return None
