"""Nothing acts after its end. The calendar says which of the two came first."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import replace

from reasoning.attributes.attribute import ENDED, Attribute
from reasoning.attributes.endings import ABILITY, THING
from reasoning.attributes.view import Attributes
from reasoning.continuity.clashes import (
    Contradiction,
    atom,
    contradiction,
    never_both,
    quoted,
    refutation,
)
from reasoning.logic.formulas import All, implies
from reasoning.logic.premises import Premise
from reasoning.logic.supports import axiom, default
from reasoning.temporal.calendar import apart, day, in_order
from reasoning.temporal.lines import PRESENT
from reasoning.temporal.times import may_be_years_apart

# How many later acts are tried against one end.
MOST_TRIED = 4
# What acts in more sentences than this was not what a doubtful pronoun put an end to.
MOST_ACTS = 6


def clashes(view: Attributes) -> Iterator[Contradiction]:
    """For each end, the surest of the first few acts that it rules out."""
    ends: dict[Hashable, list[Attribute]] = {}
    stretches: list[tuple[list[Attribute], list[Attribute]]] = []
    acts: dict[Hashable, list[Attribute]] = {}
    for one in view.ending:
        if one.is_change:
            ends.pop(one.matter, None)
        elif one.values == ENDED:
            if one.matter not in ends:
                ends[one.matter], acts[one.matter] = [], []
                stretches.append((ends[one.matter], acts[one.matter]))
            ends[one.matter].append(one)
        elif one.matter in ends and ends[one.matter][0].sentence < one.sentence:
            acts[one.matter].append(one)
    for told, later in stretches:
        if len({act.sentence for act in later}) > MOST_ACTS:
            told = [end for end in told if all(grant.doubt for grant in end.grants)]
        possible = (act for act in later if not act.time.aside or act.time.remote)
        tried = sorted(possible, key=lambda act: len(act.grants))[:MOST_TRIED]
        found = (
            _refuted(view, [end for end in told if end.sentence < act.sentence], act)
            for act in tried
        )
        if clash := next(filter(None, found), None):  # with the first act, where a reader meets it
            first = min(act.sentence for act in tried)
            yield replace(clash, sentences=tuple(sorted({*clash.sentences, first})))


def _refuted(view: Attributes, ends: list[Attribute], act: Attribute) -> Contradiction | None:
    facts = view.facts
    row = facts.language.table("attributes")["rows"][act.name]
    near = (
        e
        for e in ends
        if not ("years" in row and may_be_years_apart(e.time, act.time, row["years"]))
    )
    end = min(near, key=lambda one: len(one.grants), default=None)
    if end is None:
        return None
    # A narrator who "cannot swim" could not then either.
    start = (
        act.time if act.name == ABILITY and end.fact.event.mark("TENSE") == PRESENT else end.time
    )
    ended, over, active = (atom(name) for name in ("ended", "over", "active"))
    name = facts.shown(act.holder)
    later = apart(day(start), day(act.time), (0, None))
    premises = [
        Premise(ended, end.supports),
        *in_order(start, act.time),
        Premise(implies(All((ended, later)), over), (default(row["rule"], name),)),
        Premise(never_both(over, active), (default(row["law"]),)),
    ]
    key = f"{act.name}-{end.shown}" if act.name == THING else act.name
    reason = axiom(key, name, end.shown)
    decision = refutation(facts.world, premises, active)
    return contradiction(row["kind"], reason, decision, act.supports, quoted(ends))
