"""Family ties: who is what to whom, told or derived.

"Bo is Cy's father" gives a noun and a possession, which alone would not tell Bo's ties apart. Here
each tie is one literal, and the rules by which others follow are noted as it is told.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product

from discourse.drs import Condition, Content, Ref, Sort
from discourse.drs.entities import Cast, Entity
from reasoning.kb.hearsay import Hearsay
from reasoning.kb.knowledge import Record
from reasoning.logic.formulas import All, Formula, Lit, Term, implies, is_variable, lit
from reasoning.logic.premises import Premise
from reasoning.logic.supports import Support, axiom, default
from reasoning.theories.concepts import gender_word
from understanding.concepts import HAVE, OF
from understanding.languages.language import Language

GENDERS = ("male", "female")
# How many ties of one person are combined with a new one.
MOST_TIES = 24
# How far back the mentions of the sentence in hand are looked for.
MOST_MENTIONS = 100


@cache
def _nouns(language: Language) -> dict[str, tuple[str, str]]:
    """Each noun of kinship, with its tie and the gender that it gives."""
    return {
        noun: (tie, gender)
        for tie, entry in language.table("kinship")["ties"].items()
        for gender in (*GENDERS, "either")
        for noun in entry.get(gender, "").split()
    }


def is_kin(language: Language, noun: str) -> bool:
    return noun in _nouns(language)


def tie_of(language: Language, noun: str) -> tuple[str, str]:
    """The tie that a noun of kinship names, and the gender that it gives."""
    return _nouns(language)[noun]


def noun_for(language: Language, tie: str, gender: str) -> str:
    """
    >>> noun_for(english, "sibling", "female"), noun_for(english, "aunt or uncle", "")
    ('sister', 'aunt or uncle')
    """
    entry = language.table("kinship")["ties"][tie]
    nouns: str = entry.get(gender) or entry.get("either", "")
    return nouns.partition(" ")[0] or entry.get("shown", tie)


def converse_of(language: Language, noun: str, gender: str) -> str:
    """
    >>> converse_of(english, "aunt", "male")
    'nephew'
    """
    tie, _ = tie_of(language, noun)
    return noun_for(language, language.table("kinship")["ties"][tie]["converse"], gender)


def _kin(tie: str, relative: Term, person: Term) -> Lit:
    return lit("kin", tie, {"is": relative, OF: person})


def _named(language: Language, *ties: str) -> list[str]:
    return [noun_for(language, tie, "") for tie in ties]


def _gendered(language: Language, gender: str, relative: Term) -> list[Lit]:
    word = gender_word(language, gender)
    return [lit("adjective", word, {"theme": relative})] if gender in GENDERS else []


@dataclass(frozen=True, slots=True)
class _Tie:
    """`relative` is the `name` of `person`. One that is not told follows from its `grounds`."""

    name: str
    relative: Ref
    person: Ref
    grounds: tuple[_Tie, ...] = ()
    reason: Support | None = None

    @property
    def literal(self) -> Lit:
        return _kin(self.name, self.relative, self.person)

    def rules(self) -> Iterator[Premise]:
        """The instances of the rules of kinship by which it follows."""
        if self.reason:
            conditions = All(tuple(ground.literal for ground in self.grounds))
            yield Premise(implies(conditions, self.literal), (self.reason,))
            for ground in self.grounds:
                yield from ground.rules()


class Kinship:
    def __init__(self, language: Language) -> None:
        self._language = language
        self._ties: dict[Ref, list[_Tie]] = {}
        self._known: set[tuple[str, Ref, Ref]] = set()
        # The sentences that tell each tie, one way round or the other.
        self._told: dict[tuple[str, Ref, Ref], list[int]] = {}

    def learn(
        self, conditions: Sequence[Condition], records: Sequence[Record], cast: Cast
    ) -> Iterator[tuple[Lit, tuple[Support, ...]]]:
        """The literals of the ties that a sentence tells. Those that follow are noted."""
        claims = {c.ref: c for c in conditions if isinstance(c, Content) and c.speaker}
        claimed = (c for claim in claims.values() for c in claim.box.conditions)
        sorts = (c for c in (*conditions, *claimed) if isinstance(c, Sort))
        told = {
            sort.ref: _nouns(self._language)[sort.noun]
            for sort in sorts
            if sort.noun in _nouns(self._language)
        }
        for record in (r for r in records if not r.mode and r.event.word in (HAVE, OF)):
            event, supports = record.event, record.supports
            if claim := claims.get(record.frame):
                supports = (
                    *supports,
                    Hearsay(self._language).trust(claim.speaker, record.sentence),
                )
            elif record.frame:
                continue
            relative, person = event.filler("theme"), event.filler("owner")
            if relative not in told or not cast.get(person):
                continue
            name, gender = told[relative]
            for one, other in product(_each(cast[relative]), _owners(cast, person, record)):
                yield from (
                    (literal, supports) for literal in _gendered(self._language, gender, one)
                )
                yield _kin(name, one, other), supports
                self._close(_Tie(name, one, other))
                converse = self._language.table("kinship")["ties"][name]["converse"]
                for key in ((name, one, other), (converse, other, one)):
                    self._told.setdefault(key, []).append(record.sentence)

    def __call__(self, literal: Lit) -> Iterator[Premise]:
        """The rules that could make a tie true. z3 is left to apply them."""
        relative, person = literal.arg("is"), literal.arg(OF)
        known = [term for term in (relative, person) if not is_variable(term)]
        for tie in self._ties.get(known[0], ()) if literal.kind == "kin" and known else ():
            ends = ((relative, tie.relative), (person, tie.person))
            if tie.name == literal.word and all(is_variable(a) or a == b for a, b in ends):
                yield from tie.rules()

    def ties(self, cast: Cast, relative: Ref, person: Ref = "") -> list[Lit]:
        """What someone may be to another, or to anyone, for z3 to try. Told ties come first."""
        found = [
            tie
            for ref, ties in self._ties.items()
            if cast.current(ref) == relative
            for tie in ties
            if tie.relative == ref and person in ("", cast.current(tie.person))
        ]
        return [tie.literal for tie in sorted(found, key=lambda tie: len(tie.grounds))]

    def relatives(self, cast: Cast, name: str, person: Ref) -> dict[Ref, list[int]]:
        """Those who may have a tie to someone, each with the sentences that tell it outright."""
        found: dict[Ref, list[int]] = {}
        for ref in (ref for ref in self._ties if cast.current(ref) == person):
            for tie in (t for t in self._ties[ref] if (t.name, t.person) == (name, ref)):
                told = self._told.get((name, tie.relative, ref), ())
                found.setdefault(cast.current(tie.relative), []).extend(told)
        return {ref: sorted(set(sentences)) for ref, sentences in found.items()}

    def _close(self, first: _Tie) -> None:
        waiting = [first]
        for tie in waiting:
            if (key := (tie.name, tie.relative, tie.person)) in self._known or key[1] == key[2]:
                continue
            self._known.add(key)
            converse = self._language.table("kinship")["ties"][tie.name]["converse"]
            reason = axiom("converse-tie", *_named(self._language, converse, tie.name))
            waiting.append(_Tie(converse, tie.person, tie.relative, (tie,), reason))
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
            for owning in (p for p in literals if p.kind == "verb" and p.word == OF):
                person, relative = owning.arg("agent"), owning.arg("theme")
                known = person in self._ties or relative in self._ties
                if relative == noun.arg("is") and known and noun in found and owning in found:
                    tie, gender = _nouns(self._language)[noun.word]
                    found[found.index(owning)] = _kin(tie, relative, person)
                    found.remove(noun)
                    found += _gendered(self._language, gender, relative)
        return tuple(found)


def _each(entity: Entity) -> tuple[Ref, ...]:
    return entity.members or (entity.ref,)


def _owners(cast: Cast, person: Ref, record: Record) -> tuple[Ref, ...]:
    """ "Our sister" is the speaker's, but need not be the sister of whoever is spoken to."""
    owners, turns = _each(cast[person]), cast.floor.turns[-1:]
    speakers = (turn.speaker for turn in turns if turn.origin.sentence == record.sentence)
    spoken = (m for m in cast.mentions[-MOST_MENTIONS:] if m.spoken and m.form == "pronoun")
    pronoun = any(m.ref == person and m.origin.sentence == record.sentence for m in spoken)
    return tuple(ref for ref in speakers if pronoun and ref in owners) or owners


def _joined(language: Language, first: _Tie, second: _Tie) -> _Tie | None:
    """The tie of one who is `first` to someone who is `second` to another."""
    for chain in language.table("kinship")["chains"]:
        if (chain["first"], chain["second"]) == (first.name, second.name):
            said = ("chained-tie", *_named(language, first.name, second.name, chain["makes"]))
            reason = default(*said, doubt=2) if chain.get("usually") else axiom(*said)
            return _Tie(chain["makes"], first.relative, second.person, (first, second), reason)
    return None
