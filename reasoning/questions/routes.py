"""How to get from one place to another."""

from __future__ import annotations

from discourse.drs import Ref
from reasoning.goals.inquiry import Inquiry
from reasoning.logic.formulas import All, lit
from reasoning.logic.supports import default
from reasoning.logic.verdicts import UNKNOWN, Value, Verdict, established
from reasoning.theories.space import Space, direction
from understanding.concepts import BE


def route(inquiry: Inquiry) -> Verdict:
    """The shortest way between two places, each step of which is proved."""
    event = inquiry.event
    start, goal = (event.filler("source"), event.filler("place.goal")) if event else ("", "")
    if not start or not goal:
        return UNKNOWN
    steps: dict[Ref, list[tuple[str, Ref]]] = {}
    directions = inquiry.language.table("axioms")["directions"]
    for known, _ in Space(inquiry.knowledge, inquiry.query.cast).layout([start]):
        role, thing, landmark = direction(inquiry.language, known) or ("", "", "")
        back = [-step for step in directions[role]]
        same = [name for name, step in directions.items() if step == back]
        steps.setdefault(landmark, []).append((role, thing))
        steps.setdefault(thing, []).append((same[0], landmark))
    paths: dict[Ref, list[tuple[Ref, str, Ref]]] = {start: []}
    reached = [start]
    for place in reached:
        for role, other in steps.get(place, ()):
            if other not in paths:
                paths[other] = [*paths[place], (place, role, other)]
                reached.append(other)
    path = paths.get(goal)
    if not path:
        return UNKNOWN
    shown = inquiry.derive(
        All(tuple(lit("verb", BE, {"theme": b, role: a}) for a, role, b in path))
    )
    wording = inquiry.language.table("answers")["routes"]
    names = (role.partition(".")[2] for _, role, _ in path)
    way = wording.get("joint", ", ").join(wording["ways"].get(name, name) for name in names)
    passable = default("passable")
    return established(shown.assuming(passable), values=(Value(text=way),)) if shown else UNKNOWN
