"""One value at a time, and it lasts until the story changes it."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from itertools import product

from reasoning.attributes.attribute import Attribute
from reasoning.attributes.counts import NUMBER
from reasoning.attributes.kin import PARENT, TIE
from reasoning.attributes.traits import BIRTHPLACE
from reasoning.attributes.view import Attributes
from reasoning.continuity.clashes import (
    Contradiction,
    atom,
    contradiction,
    never_both,
    quoted,
    refutation,
)
from reasoning.logic.formulas import All, Arith, Formula, Measure, Some, iff
from reasoning.logic.premises import Premise
from reasoning.logic.supports import Support, axiom, default
from reasoning.temporal.calendar import bounded
from reasoning.temporal.times import may_be_years_apart

# How many different earlier values a new one is compared with.
MOST_RIVALS = 4
# So many times as many things are other things, and no slip.
MOST_MISCOUNT = 3


def clashes(view: Attributes, told: Sequence[Attribute]) -> Iterator[Contradiction]:
    """Of a value that is told again and again, only the first clash."""
    earlier: dict[Hashable, dict[Hashable, list[Attribute]]] = {}
    settled: set[Hashable] = set()
    for new in told:
        known = earlier.setdefault(new.matter, {})
        if new.is_change:
            known.clear()
            continue
        own = new.values or new.range
        for value, olds in list(known.items())[-MOST_RIVALS:]:
            matter = new.matter, frozenset((value, own))
            old = min(reversed(olds), key=lambda one: len(one.grants))
            rival = value != own and matter not in settled and _is_comparable(view, old, new)
            if rival and (found := _refuted(view, old, new, quoted(olds))):
                settled.add(matter)
                yield found
        known.setdefault(own, []).append(new)


def _is_comparable(view: Attributes, old: Attribute, new: Attribute) -> bool:
    """What may change over the years is compared only within as many."""
    years = view.facts.language.table("attributes")["rows"][new.name].get("years")
    sizes = sorted(one.range[0] for one in (old, new) if one.range)
    unlike = new.name == NUMBER and new.grants and sizes[1] > MOST_MISCOUNT * sizes[0]
    if old.sentence == new.sentence or unlike:
        return False
    return years is None or not may_be_years_apart(old.time, new.time, years)


def _claim(one: Attribute, when: str) -> Formula:
    if one.range:
        return bounded("{0}", (Measure("number", when, whole=True),), one.range)
    return Some(tuple(atom("value", value, when) for value in one.values))


def _exclusion(view: Attributes, old: Attribute, new: Attribute) -> tuple[Support, ...] | None:
    """What it takes for two different values to exclude each other. None if they need not."""
    if old.other and new.other and new.name == BIRTHPLACE:
        is_apart = view.geography.apart(old.other, new.other)
        return (default("places-apart", old.shown, new.shown),) if is_apart else None
    if old.other and new.other and new.name == PARENT:
        # "Mrs. Lee" may be "Ann Lee", or "Mum": two names that share no word are two people.
        ours, theirs = (set(one.name.split()) for one in (old.other, new.other))
        terms = view.facts.language.words("nouns", "marked", "relation")
        alike = ours & theirs or any(word.lower() in terms for word in ours | theirs)
        return None if alike else (default("two-people", old.shown, new.shown),)
    compatible = map(set, view.facts.language.table("attributes")["kin"]["compatible"])
    return None if new.name == TIE and {*old.values, *new.values} in compatible else ()


def _refuted(
    view: Attributes, old: Attribute, new: Attribute, also: list[int]
) -> Contradiction | None:
    facts, granted = view.facts, _exclusion(view, old, new)
    row = facts.language.table("attributes")["rows"][new.name]
    if granted is None:
        return None
    lasts: Formula = Arith(
        "(= {} {})", tuple(Measure("number", when, True) for when in ("old", "new"))
    )
    premises = [Premise(_claim(old, "old"), old.supports)]
    if not new.range:
        lasts = All(
            tuple(iff(atom("value", v, "old"), atom("value", v, "new")) for v in old.values)
        )
        pairs = ((a, b) for a, b in product(old.values, new.values) if a != b)
        single = All(tuple(never_both(*(atom("value", v, "new") for v in two)) for two in pairs))
        premises.append(Premise(single, granted))
    premises.append(Premise(lasts, (default(row["rule"]),)))
    reason = axiom(new.name, facts.shown(new.holder), old.shown, new.shown)
    decision = refutation(facts.world, premises, _claim(new, "new"))
    kind = (
        row["kind"]
        if not (row.get("ranged") and None in (old.range or ()) + (new.range or ()))
        else row["ranged"]
    )
    return contradiction(kind, reason, decision, new.supports, also)
