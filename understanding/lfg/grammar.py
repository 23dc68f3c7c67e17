"""Reads a grammar file into rules. The notation is explained at the head of `core.lfg`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from understanding.errors import StoryproofError
from understanding.languages.language import Language

COST = r"\+-?[0-9]{1,3}(?:\.[0-9]+)?"
PIECE = re.compile(
    rf"""\s*(?: (?P<cost>{COST}) | @(?P<check>\w+)
    | (?P<passes>>)? (?P<symbol>"[^"\s]+"|[A-Za-z]\w*) (?:/(?P<gap>\w+))? (?P<repeat>[?*])?
      (?:\{{(?P<schemata>[^}}]*)\}})? )""",
    re.VERBOSE,
)
SCHEMATA = {
    "head": r"↑=↓()((?:\\\w+)*)",
    "function": r"↑(\w+)=↓()",
    "member": r"↓∈↑(\w+)()",
    "copy": r"↑(\w+)=↓(\w+)",
    "mother is": r"↑(\w+)=c:(\S+)",
    "define": r"↑(\w+)=([^↓\s]+)",
    "give": r"↓(\w+):=(\S+)",
    "is": r"↓(\w+)=(\S+)",
    "is not": r"↓(\w+)≠(\S+)",
    "has": r"↓(\w+)()",
    "lacks": r"¬↓(\w+)()",
    "mother has": r"↑(\w+)()",
    "mother lacks": r"¬↑(\w+)()",
}
CONSTRAINTS = ("is", "is not", "has", "lacks", "mother is", "mother has", "mother lacks")


class GrammarError(StoryproofError):
    """A mistake in a grammar file, with its line."""


@dataclass(frozen=True, slots=True)
class Schema:
    kind: str
    name: str
    value: str
    values: frozenset[str]


@dataclass(frozen=True, slots=True)
class Daughter:
    """One item of a rule. `words` is not empty if the item is a choice of literal words."""

    category: str
    words: frozenset[str]
    repeat: str
    passes_gap: bool
    gap: str
    constraints: tuple[Schema, ...]
    definitions: tuple[Schema, ...]
    checks: tuple[str, ...]
    cost: float


@dataclass(frozen=True, slots=True, eq=False)
class Rule:
    """`renames` is the category of the only daughter, if the rule adds nothing to it."""

    mother: str
    daughters: tuple[Daughter, ...]
    checks: tuple[str, ...]
    cost: float
    renames: str = ""


@dataclass
class Grammar:
    rules: dict[str, list[Rule]] = field(default_factory=dict)
    gaps: set[tuple[str, str]] = field(default_factory=set)
    parameters: dict[str, bool] = field(default_factory=dict)


def _schema(text: str) -> Schema:
    for kind, pattern in SCHEMATA.items():
        if match := re.fullmatch(pattern, text):
            values = frozenset(v.replace("_", " ") for v in re.split(r"[|\\]", match[2]) if v)
            return Schema(kind, match[1], match[2].replace("_", " "), values)
    raise ValueError(f"cannot read the schema {text}")


def _daughter(match: re.Match[str]) -> Daughter:
    parts = (match["schemata"] or "").split()
    schemata = [_schema(p) for p in parts if p[0] != "@" and not re.fullmatch(COST, p)]
    literal = match["symbol"].startswith('"')
    return Daughter(
        category="" if literal else match["symbol"],
        words=frozenset(match["symbol"].strip('"').split("|") if literal else ()),
        repeat=match["repeat"] or "",
        passes_gap=bool(match["passes"]),
        gap=match["gap"] or "",
        constraints=tuple(schema for schema in schemata if schema.kind in CONSTRAINTS),
        definitions=tuple(
            sorted(
                (schema for schema in schemata if schema.kind not in CONSTRAINTS),
                key=lambda schema: schema.kind != "give",
            )
        ),
        checks=tuple(part[1:] for part in parts if part[0] == "@"),
        cost=sum(float(part[1:]) for part in parts if re.fullmatch(COST, part)),
    )


def _rule(text: str) -> Rule:
    mother, arrow, body = (part.strip() for part in text.partition("->"))
    if not arrow or not re.fullmatch(r"\w+", mother):
        raise ValueError("expected MOTHER -> DAUGHTERS")
    matches, at = [], 0
    while at < len(body):
        match = PIECE.match(body, at)
        if match is None:
            raise ValueError(f"cannot read {body[at:].strip()[:30]!r}")
        matches.append(match)
        at = match.end()
    daughters = tuple(_daughter(match) for match in matches if match["symbol"])
    if not daughters:
        raise ValueError("a rule needs a daughter")
    checks = tuple(match["check"] for match in matches if match["check"])
    cost = sum(float(match["cost"][1:]) for match in matches if match["cost"])
    bare = re.fullmatch(r">?(\w+)\{↑=↓\}", body)
    return Rule(mother, daughters, checks, cost, bare[1] if bare else "")


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """Numbered statements: comments dropped, continuation lines joined."""
    number, pending = 0, ""
    for at, line in enumerate(text.splitlines(), 1):
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        if pending and line[0].isspace() and "->" not in line:
            pending += " " + line.strip()
            continue
        if pending:
            yield number, pending
        number, pending = at, line.strip()
    if pending:
        yield number, pending


def _holds(condition: str, grammar: Grammar) -> bool:
    if condition.lstrip("-") not in grammar.parameters:
        raise ValueError(f"the parameter {condition.lstrip('-')} is not set")
    return grammar.parameters[condition.lstrip("-")] != condition.startswith("-")


def read_grammar(text: str, parameters: Mapping[str, bool] | None = None) -> Grammar:
    """Read rules, templates and gaps, for a language with these parameters.

    >>> read_grammar("S -> NP{↑SUBJ=↓} VP{↑=↓}").rules["S"][0].daughters[0].category
    'NP'
    """
    grammar = Grammar(parameters=dict(parameters or {}))
    templates: dict[str, tuple[list[str], list[str]]] = {}
    body: list[str] | None = None
    off = False
    for number, line in _lines(text):
        keyword, *rest = line.split()
        try:
            if keyword == "template" and rest:
                body = templates.setdefault(rest[0], (rest[1:], []))[1]
            elif line == "end":
                body, off = None, False
            elif body is not None:
                body.append(line)
            elif section := re.fullmatch(r"section \[(\S+)\]", line):
                off = not _holds(section[1], grammar)
            elif off:
                continue
            elif keyword == "use":
                for expanded in _expand(templates, rest):
                    _add(expanded, grammar)
            else:
                _add(line, grammar)
        except ValueError as error:
            raise GrammarError(f"grammar line {number}: {error}") from error
    return grammar


def _expand(templates: dict[str, tuple[list[str], list[str]]], call: list[str]) -> Iterator[str]:
    if not call or call[0] not in templates or len(call) - 1 != len(templates[call[0]][0]):
        raise ValueError("no template of that name takes these arguments")
    variables, lines = templates[call[0]]
    for line in lines:
        for variable, value in zip(variables, call[1:], strict=True):
            line = line.replace(variable, value)
        yield line


def _add(line: str, grammar: Grammar) -> None:
    if conditional := re.match(r"\[(\S+)\] ", line):
        if not _holds(conditional[1], grammar):
            return
        line = line[conditional.end() :]
    if gap := re.fullmatch(r"gap (\w+) (\w+)", line):
        grammar.gaps.add((gap[1], gap[2]))
    else:
        rule = _rule(line)
        grammar.rules.setdefault(rule.mother, []).append(rule)


@cache
def grammar_of(language: Language) -> Grammar:
    """The core rules, with the language's own."""
    files = (Path(__file__).parent / "core.lfg", language.folder / "grammar.lfg")
    return read_grammar(
        "\n".join(file.read_text(encoding="utf-8") for file in files), language.table("parameters")
    )
