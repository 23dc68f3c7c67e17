"""Trees, f-structures and verb entries."""

from __future__ import annotations

from understanding.fstructure import FStructure, Tree
from understanding.languages.language import Language
from understanding.lexicon.lexicon import Lexicon
from understanding.lexicon.verbs import VerbClass
from understanding.valency.frames import Frame, functions
from understanding.valency.uses import verb_uses

HIDDEN = frozenset(
    {"CAT", "PRED", "AGR", "SELECTS", "GAP_AT", "COMMA", "ATTITUDE", "VFORM", "CASE"}
)


def tree(node: Tree) -> list[str]:
    if not node.children:
        return [f"{node.label} {node.words}".strip()]
    children = [child for child in node.children if child.label or child.words]
    lines = [node.label]
    for at, child in enumerate(children):
        last = at == len(children) - 1
        first, *rest = tree(child)
        lines += [
            f"{'└' if last else '├'}─ {first}",
            *(f"{' ' if last else '│'}  {line}" for line in rest),
        ]
    return lines


def fstructure(part: FStructure, seen: set[int] | None = None) -> list[str]:
    """An attribute-value matrix. A shared value is written out once."""
    seen = set() if seen is None else seen
    if id(part) in seen:
        return [f"= '{part.pred or part.cat}' above"]
    seen.add(id(part))
    features = [
        name if value == "+" else f"{name} {value}"
        for name, value in part.features.items()
        if name not in HIDDEN and not name.startswith("ROLE.")
    ]
    lines = [", ".join([f"PRED '{part.pred}'" if part.pred else part.cat, *features])]
    for name, value in part.functions:
        role = part[f"ROLE.{name}"]
        first, *rest = fstructure(value, seen)
        lines += [f"{name}{f' ({role})' * bool(role)}: {first}", *(f"    {line}" for line in rest)]
    return lines


def _levels(language: Language, verb_class: VerbClass, frame: Frame) -> list[str]:
    phrases = ["NP", *("|".join(sorted(case.forms)) for case in frame.cases)]
    assigned = functions(language, frame)
    roles = [
        verb_class.role(case)
        + (f" [{verb_class.selects[case]}]" if case in verb_class.selects else "")
        for case in assigned
    ]
    return [
        f"    1 subcategorisation  {'  '.join(phrases)}",
        f"    2 functions          {'  '.join(assigned.values())}",
        f"    3 roles              {', '.join(roles)}; {verb_class.aspect}",
        f"    4 concept            {verb_class.structure()}",
    ]


def frames(verb: str, lexicon: Lexicon) -> list[str]:
    """Each base frame of a verb on its four levels, with the transformations that apply to it."""
    uses = verb_uses(lexicon.language, verb, lexicon.classes(verb))
    lines, shown = [], set()
    for use in uses:
        name, verb_class = use.frame.name, use.verb_class
        if use.frame.applied or (not verb_class.name and name in shown):
            continue
        shown.add(name)
        derived = [
            u.frame.applied[-1]
            for u in uses
            if u.verb_class is verb_class and u.frame.name == name and u.frame.applied
        ]
        source = f"class {verb_class.name}" if verb_class.name else "by default or from WordNet"
        lines += [f"{verb}: {name} ({source})", *_levels(lexicon.language, verb_class, use.frame)]
        lines.append(f"      transformations    {', '.join(dict.fromkeys(derived))}")
    return lines
