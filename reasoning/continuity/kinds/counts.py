"""How many there are of what does not come and go: children, rooms, the miles between places."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from reasoning.continuity.amounts import Years, allowed, said
from reasoning.continuity.clashes import Claim, Clash, pairs, within
from reasoning.continuity.kinds.kinship import Tie, kin_counted, tie_of, unnamed_ties
from reasoning.continuity.names import Who
from reasoning.continuity.passages import NEARBY, Passage, Passages
from reasoning.continuity.patterns import occurs
from reasoning.logic.formulas import Arith, Measure
from reasoning.logic.supports import Premise, axiom, default

KIND = "count"


@dataclass(frozen=True, slots=True)
class _Count:
    passage: Passage
    owner: Who
    noun: str
    least: int
    most: int | None
    shown: str

    @property
    def measure(self) -> Measure:
        return Measure(self.noun, f"{self.owner.key} {self.passage.sentence} {self.shown}")

    @property
    def claim(self) -> Claim:
        return Claim(self.passage, within(self.measure, self.least, self.most))


def clashes(passages: Passages, years: Years, ties: list[Tie]) -> Iterator[Clash]:
    counts = sorted(_counts(passages), key=lambda count: count.passage.sentence)
    told = (((count.owner.key, count.noun), count) for count in counts)
    for old, new in pairs(told, lambda count: (count.least, count.most)):
        if not _changed(passages, years, old.passage, new.passage, new.noun):
            same = Premise(
                Arith("(= {} {})", (old.measure, new.measure)), (default("count-lasts"),)
            )
            reason = axiom("count", new.owner.shown, old.shown, new.shown)
            matter = (new.owner.key, new.noun, frozenset((old.least, new.least)))
            yield Clash(KIND, matter, old.claim, new.claim, (same,), reason)
    if lacks := [count for count in counts if count.most == 0]:
        ties = [*ties, *unnamed_ties(passages)]
        for count in lacks:
            yield from _against_ties(passages, years, count, ties)
    yield from _distances(passages)


def _counts(passages: Passages) -> Iterator[_Count]:
    data = passages.language.table("continuity")["counts"]
    for passage in passages.told("counts"):
        least, most = allowed(passages, passage)
        shown = f"{said(passage)} {passage['noun']}"
        yield _Count(
            passage, passages.who(passage), passages.singular(passage["noun"]), least, most, shown
        )
    for passage in passages.told("counts", "none"):
        shown = data["none"]["shown"].format(passage["noun"])
        yield _Count(
            passage, passages.who(passage), passages.singular(passage["noun"]), 0, 0, shown
        )
    for lack in ("single", "childless"):
        for passage in passages.told("counts", lack):
            yield _Count(
                passage, passages.who(passage), data[lack]["noun"], 0, 0, data[lack]["shown"]
            )
    family = data["family"]
    for passage in passages.told("counts", "siblings"):
        shown = f"{said(passage)} {passage['noun']}"
        yield _Count(
            passage, passages.who(passage), family["whole"], *allowed(passages, passage), shown
        )
    for passage in passages.told("counts", "family"):
        size = passage.number() - 1 if passage["n"] else 0
        shown = family["shown"].format(size)
        yield _Count(passage, passages.who(passage), family["whole"], size, size, shown)
        for noun in family["parts"]:
            yield _Count(passage, passages.who(passage), noun, 0, size, shown)


def _changed(passages: Passages, years: Years, one: Passage, other: Passage, noun: str) -> bool:
    """Whether years pass between two passages, or the owner gains or loses some such thing."""
    start, end = sorted((one.sentence, other.sentence))
    if years.told(start, end) != 0 or passages.in_flashback(end, start):
        return True
    if any(occurs(passages.language, p.statement.form, "counts", "passing") for p in (one, other)):
        return True
    owner, is_kin = passages.who(other), bool(tie_of(passages.language, noun)[0])
    for cue in passages.cues(start + 1, end, "counts", "changes"):
        form = " ".join(statement.form for statement in passages.between(cue, cue))
        beside = min(cue - start, end - cue) <= NEARBY
        if noun in map(passages.singular, form.split()):
            if beside or passages.is_near(owner, cue, 0):
                return True
        elif beside and occurs(passages.language, form, "counts", "some_of_them"):
            return True
    births = passages.cues(start + 1, end, "counts", "births") if is_kin else []
    return any(passages.is_near(owner, cue, 1) for cue in births)


def _against_ties(
    passages: Passages, years: Years, count: _Count, ties: list[Tie]
) -> Iterator[Clash]:
    """One who has no brothers is given one."""
    name, gender = tie_of(passages.language, count.noun)
    for told in ties:
        for tie in (told, told.turned(passages.language)):
            fits = (tie.name, tie.person.key) == (name, count.owner.key) and gender in (
                "",
                tie.gender,
            )
            if fits and not _changed(passages, years, tie.passage, count.passage, count.noun):
                then = Measure(count.noun, count.owner.key)
                same = Premise(Arith("(= {} {})", (count.measure, then)), (default("count-lasts"),))
                reason = axiom(
                    "no-such-kin" if told.passage["who"] else "no-such-relative",
                    count.owner.shown,
                    count.shown,
                    *told.terms,
                )
                matter = (count.owner.key, name)
                yield Clash("kinship", matter, count.claim, kin_counted(tie, then), (same,), reason)


def _distances(passages: Passages) -> Iterator[Clash]:
    def ends(passage: Passage) -> frozenset[str]:
        return frozenset(passages.who(passage, group).key for group in ("who", "other"))

    told = (((ends(p), passages.singular(p["noun"])), p) for p in passages.told("distances"))
    for old, new in pairs(told, said):
        measures = Measure("distance", "first"), Measure("distance", "second")
        first, second = (
            Claim(p, within(measure, *allowed(passages, p)), f"{said(p)} {p['noun']}")
            for p, measure in zip((old, new), measures, strict=True)
        )
        same = Premise(Arith("(= {} {})", measures), (default("one-distance"),))
        reason = axiom("distance", new.shown("who"), new.shown("other"), first.value, second.value)
        matter = (ends(new), frozenset((first.value, second.value)))
        yield Clash(KIND, matter, first, second, (same,), reason)
