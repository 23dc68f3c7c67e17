"""Verb frames: the inheritance hierarchy, and the transformations that give surface frames."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

from understanding.languages.language import Language

CASE_ORDER = ("subject", "object", "second", "predicate")


@dataclass(frozen=True, slots=True)
class Case:
    """A deep case and the kinds of phrase that may realise it."""

    label: str
    forms: frozenset[str]

    @property
    def optional(self) -> bool:
        return all(form.startswith("PP") for form in self.forms)


@dataclass(frozen=True, slots=True)
class Frame:
    """A surface frame: the case of its subject, and the cases that follow the verb."""

    name: str
    subject: str
    cases: tuple[Case, ...]
    applied: tuple[str, ...] = ()
    cost: float = 0.0
    passive: bool = False
    controlled: bool = False
    identified: str = ""


@cache
def _inherited(language: Language, name: str) -> Mapping[str, frozenset[str]]:
    entry = language.table("frames")["frames"][name]
    own = {
        label: frozenset(form.replace("_", " ") for form in forms.split())
        for label, forms in entry.get("cases", {}).items()
    }
    merged: dict[str, frozenset[str]] = {}
    for cases in (*map(partial(_inherited, language), entry.get("parents", "").split()), own):
        for label, forms in cases.items():
            merged[label] = merged.get(label, frozenset()) | forms
    return merged


def base_frame(language: Language, name: str) -> Frame:
    """A frame with its parents' cases merged in."""
    cases = _inherited(language, name)
    order = [label for label in CASE_ORDER if label in cases]
    order += [label for label in cases if label not in order]
    return Frame(name, "subject", tuple(Case(c, cases[c]) for c in order if c != "subject"))


def _applies(rule: Mapping[str, Any], frame: Frame, lexical: tuple[str, ...]) -> bool:
    labels = {case.label for case in frame.cases if case.label != "object" or "NP" in case.forms}
    return (
        all(labels & set(need.split("|")) for need in rule.get("needs", "").split())
        and rule.get("lacks") not in labels
        and (not rule.get("lexical") or rule["name"] in lexical)
        and all(name in frame.applied for name in rule.get("after", "").split())
        and not any(name in frame.applied for name in rule.get("excludes", "").split())
    )


def _transform(rule: Mapping[str, Any], frame: Frame) -> Frame:
    subject, cases = frame.subject, list(frame.cases)
    if "advance" in rule:
        moved = next(case for case in cases if case.label in rule["advance"].split("|"))
        cases.remove(moved)
        cases.insert(0, Case(moved.label, frozenset({"NP"})))
    if "demote" in rule:
        cases.append(Case(subject, frozenset({rule["demote"]})))
    if rule.get("promote"):
        promoted = next(case for case in cases if "NP" in case.forms)
        cases.remove(promoted)
        subject = promoted.label
    gone = (rule.get("cancel"), rule.get("identify"))
    return replace(
        frame,
        subject="" if "empty" in rule else subject,
        cases=tuple(case for case in cases if case.label not in gone),
        applied=(*frame.applied, rule["name"]),
        cost=frame.cost + rule.get("cost", 0),
        passive=frame.passive or rule.get("voice") == "passive",
        controlled=frame.controlled or rule.get("control", False),
        identified=rule.get("identify", frame.identified),
    )


@cache
def surface_frames(
    language: Language, name: str, lexical: tuple[str, ...] = ()
) -> tuple[Frame, ...]:
    """A base frame and all that the transformations derive from it, in their order.

    >>> [frame.applied for frame in surface_frames(english, "transitive")][:4]
    [(), ('null-object',), ('passive',), ('passive', 'agentless')]
    """
    frames = [base_frame(language, name)]
    for rule in language.table("frames")["transformations"]:
        frames += [_transform(rule, frame) for frame in frames if _applies(rule, frame, lexical)]
    return tuple(frames)


def functions(language: Language, frame: Frame) -> dict[str, str]:
    """The grammatical function of each case of a frame."""
    rules = language.table("frames")["functions"]
    subject, *nominal = rules["NP"].split()
    found = {frame.subject: subject} if frame.subject else {}
    for case in frame.cases:
        form = min(case.forms)
        found[case.label] = (
            nominal.pop(0) if form == "NP" else rules.get(form) or rules[form.partition(":")[0]]
        )
    return found
