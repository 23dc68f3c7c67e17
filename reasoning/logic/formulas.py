"""The function-free logic into which DRSs are translated for the prover.

An event is one literal with a set of role arguments. A literal entails any that has fewer roles or
a more general word, so "Ann sold Bo a mule" proves "someone sold an animal" with no event variable.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

Term = str
Binding = Mapping[Term, Term]
ANY_WORD = "?"
# An event in progress that has an end to reach, one that may have, and one that a wh-question
# takes for granted.
TELIC, ONGOING, PRESUPPOSED = "telic", "ongoing", "presupposed"
# What a group does is done by each of its members only as a rule, or only by all together.
USUALLY, JOINTLY = "usually", "jointly"
# The class of what a noun phrase takes for granted: "the *red* kite", "*Ann's* kite".
ATTRIBUTIVE = "attributive"
# The class of what the story says only in other words, and so is no answer to "what did she do?".
REWORDED = "reworded"


def is_variable(term: Term) -> bool:
    return term.startswith("?")


def source_ref(term: Term) -> str:
    """The discourse referent behind a variable, a constant or a Skolem constant."""
    return term.lstrip("?").partition("#")[0]


@dataclass(frozen=True, slots=True)
class Lit:
    """`frame` is the content, and `mode` the modality, under which the literal holds.

    As a pattern, a `loose` literal is met in any frame and mode, though not by a `confined` fact:
    what a real thing is only denied, wished or thought to be. `unfinished` marks an event that was
    only under way, and `sharing` one that does not simply hold of each member of a group. A
    `passive` one with no agent may tell of a state rather than of the change that led to it.
    """

    kind: str
    word: str
    args: tuple[tuple[str, Term], ...]
    frame: Term = ""
    mode: str = ""
    loose: bool = False
    unfinished: str = ""
    verb_class: str = ""
    confined: bool = False
    sharing: str = ""
    passive: bool = False

    def arg(self, role: str) -> Term:
        for name, term in self.args:
            if name == role:
                return term
        return ""

    def terms(self) -> list[Term]:
        found = [term for _, term in self.args]
        return [*found, self.frame] if self.frame else found

    def bound(self, binding: Binding) -> Lit:
        if not binding:
            return self
        args = tuple((role, binding.get(term, term)) for role, term in self.args)
        frame = binding.get(self.frame, self.frame)
        return Lit(
            self.kind,
            self.word,
            args,
            frame,
            self.mode,
            self.loose,
            self.unfinished,
            self.verb_class,
            self.confined,
            self.sharing,
            self.passive,
        )


def lit(kind: str, word: str, roles: Mapping[str, Term]) -> Lit:
    return Lit(kind, word, tuple(sorted(roles.items())))


@dataclass(frozen=True, slots=True)
class Neg:
    body: Formula


@dataclass(frozen=True, slots=True)
class All:
    """A conjunction."""

    parts: tuple[Formula, ...]


@dataclass(frozen=True, slots=True)
class Some:
    """A disjunction."""

    parts: tuple[Formula, ...]


@dataclass(frozen=True, slots=True)
class ForAll:
    """Each instance of a `generic` one is a default of its own."""

    variables: tuple[Term, ...]
    body: Formula
    generic: bool = False


@dataclass(frozen=True, slots=True)
class Exists:
    variables: tuple[Term, ...]
    body: Formula


@dataclass(frozen=True, slots=True)
class Count:
    """How many things satisfy the body."""

    variable: Term
    body: Formula


@dataclass(frozen=True, slots=True)
class Measure:
    """A number that belongs to a term: the start of an event, someone's height. It is a real one,
    unless it is `whole`."""

    scale: str
    term: Term = ""
    whole: bool = False


@dataclass(frozen=True, slots=True)
class Arith:
    """SMT-LIB arithmetic, with `{}` for each operand."""

    template: str
    operands: tuple[Count | Measure, ...]


Formula = Lit | Neg | All | Some | ForAll | Exists | Arith


def implies(condition: Formula, *consequences: Formula) -> Formula:
    return Some((Neg(condition), All(consequences)))


def iff(one: Formula, other: Formula) -> Formula:
    return All((implies(one, other), implies(other, one)))


def exists(variables: tuple[Term, ...], parts: tuple[Formula, ...]) -> Formula:
    body = parts[0] if len(parts) == 1 else All(parts)
    return Exists(variables, body) if variables else body


def normal(formula: Formula, positive: bool = True) -> Formula:
    """Negation normal form, with nested connectives and quantifiers of one kind flattened."""
    match formula:
        case Neg(body):
            return normal(body, not positive)
        case All(parts) | Some(parts):
            kind = All if isinstance(formula, All) == positive else Some
            inner = [normal(part, positive) for part in parts]
            flat = tuple(
                p for part in inner for p in (part.parts if isinstance(part, kind) else (part,))
            )
            return flat[0] if len(flat) == 1 else kind(flat)
        case ForAll(variables, body) | Exists(variables, body):
            inside = normal(body, positive)
            if isinstance(formula, ForAll) != positive:
                return Exists(variables, inside)
            generic = isinstance(formula, ForAll) and formula.generic
            if isinstance(inside, ForAll) and not inside.generic:
                return ForAll(variables + inside.variables, inside.body, generic)
            return ForAll(variables, inside, generic)
    return formula if positive else Neg(formula)


def rewritten(formula: Formula, change: Callable[[Lit], Lit]) -> Formula:
    """The formula with a change made to each literal that is not counted."""
    match formula:
        case Lit():
            return change(formula)
        case All(parts) | Some(parts):
            return replace(formula, parts=tuple(rewritten(part, change) for part in parts))
        case Neg(body) | ForAll(_, body) | Exists(_, body):
            return replace(formula, body=rewritten(body, change))
    return formula


def literals(formula: Formula, positive: bool = True) -> Iterator[tuple[Lit, bool]]:
    """Each literal with its polarity. One that is counted has both."""
    match formula:
        case Lit():
            yield formula, positive
        case Neg(body):
            yield from literals(body, not positive)
        case All(parts) | Some(parts):
            for part in parts:
                yield from literals(part, positive)
        case ForAll(_, body) | Exists(_, body):
            yield from literals(body, positive)
        case Arith(_, operands):
            for counted in (operand for operand in operands if isinstance(operand, Count)):
                yield from literals(counted.body, True)
                yield from literals(counted.body, False)


def eventless(literal: Lit) -> Lit:
    return Lit(literal.kind, literal.word, tuple(arg for arg in literal.args if arg[0] != "event"))
