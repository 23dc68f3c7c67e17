"""A DRS as nested boxes."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence

from discourse import drs
from discourse.drs import Box, Condition, Ref
from discourse.drs.tense import time_referents, timings

NARROWEST = 16


def simple(condition: Condition) -> list[str]:
    """A condition with no boxes in it, as predicates."""
    match condition:
        case drs.Sort(ref, noun):
            return [f"{noun}({ref})"]
        case drs.Name(ref, name):
            return [f'named({ref}, "{name}")']
        case drs.Date(ref, fields):
            return [f"{name}({ref}) = {value}" for name, value in fields.items()]
        case drs.Amount(ref, value, _, bound, compare, than):
            size = " ".join(str(part) for part in (bound, value, compare) if part not in ("", None))
            return [f"|{ref}| = {size}" + (f" than {than}" if than else "")]
        case drs.Group(ref, members):
            return [f"{ref} = {' ⊕ '.join(members)}"]
        case drs.Equal(ref, other):
            return [f"{ref} = {other}"]
        case drs.Relation(name, ref, other):
            return [f"{name}({ref}, {other})"]
        case drs.Event(ref, kind, word, links):
            times = (f"{t.one} {t.relation} {t.other}" for t in timings(condition))
            head = word if kind in ("verb", "adjective") else f"{kind} {word}"
            roles = (f"{k.role}({ref}, {k.filler or k.word})" for k in links)
            return [f"{head}({ref})", *roles, *times]
    return []


def _labelled(condition: Condition) -> list[tuple[str, Box]]:
    match condition:
        case drs.Not(box):
            return [("¬", box)]
        case drs.Content(ref, box):
            return [(f"{ref}:", box)]
        case drs.Modal(operator, box):
            return [(operator, box)]
        case drs.Or(boxes):
            return [("∨" if at else " ", box) for at, box in enumerate(boxes)]
        case drs.Implies(restrictor, scope, _, force):
            return [(" ", restrictor), ("⇝" if force == "generic" else "⇒", scope)]
        case drs.Quantified(quantifier, ref, restrictor, scope, _, count):
            return [(" ", restrictor), (f"{quantifier}{f' {count}' * bool(count)} {ref}", scope)]
    return []


def draw(refs: Sequence[Ref], conditions: Sequence[Condition], width: int) -> list[str]:
    """The lines of one box, no wider than `width` unless it nests too deeply for that."""
    inner = max(width - 4, NARROWEST)

    def wrapped(text: str) -> list[str]:
        return textwrap.wrap(text, inner, subsequent_indent="  ", break_on_hyphens=False)

    body: list[str] = []
    for condition in conditions:
        body += wrapped("  ".join(simple(condition)))
        parts = _labelled(condition)
        margin = max((len(label) for label, _ in parts), default=0)
        for label, box in parts:
            lines = draw(box.refs, box.conditions, inner - margin - 1)
            body += [
                f"{label if at == 1 else '':>{margin}} {line}" for at, line in enumerate(lines)
            ]
    head = wrapped(" ".join([*refs, *time_referents(conditions)])) or [""]
    size = max(map(len, [*head, *body]))
    rule = "─" * (size + 2)
    rows = [[f"│ {line:<{size}} │" for line in lines] for lines in (head, body)]
    return [f"┌{rule}┐", *rows[0], f"├{rule}┤", *rows[1], f"└{rule}┘"]
