"""Discourse representation structures: boxes of referents and conditions.

Events are neo-Davidsonian. `Event("e1", "verb", "give", links)` stands for give(e1) together with
one role condition for each link, such as agent(e1, x1).
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

Ref = str


@dataclass(frozen=True, slots=True)
class Origin:
    """The sentence, and the characters of the told text, that a condition came from."""

    sentence: int
    start: int
    end: int

    def is_within(self, outer: Origin) -> bool:
        return outer.start <= self.start and self.end <= outer.end


@dataclass(frozen=True, slots=True)
class Sort:
    """dog(x). `sense` is the noun's concept, where its context has settled that."""

    ref: Ref
    noun: str
    origin: Origin
    sense: int = 0


@dataclass(frozen=True, slots=True)
class Name:
    ref: Ref
    name: str
    origin: Origin


@dataclass(frozen=True, slots=True)
class Date:
    """A time, by whichever of year, month, day, weekday, clock (in minutes), until (the clock
    time at which a part of the day ends), offset (in days from today), weeks, months, years (from
    the present one) and step (in days from the day that the story has reached) the text gives."""

    ref: Ref
    fields: Mapping[str, int]
    origin: Origin


@dataclass(frozen=True, slots=True)
class Amount:
    """How many a plural referent is. With `compare`, the value is a difference or a factor."""

    ref: Ref
    value: Fraction | None
    origin: Origin
    bound: str = ""
    compare: str = ""
    than: Ref = ""


@dataclass(frozen=True, slots=True)
class Group:
    ref: Ref
    members: tuple[Ref, ...]
    origin: Origin


@dataclass(frozen=True, slots=True)
class Equal:
    ref: Ref
    other: Ref
    origin: Origin


@dataclass(frozen=True, slots=True)
class Link:
    """A thematic role of an event. An adverb has a `word` and no filler."""

    role: str
    filler: Ref
    origin: Origin
    word: str = ""


@dataclass(frozen=True, slots=True)
class Event:
    """An event or a state. `kind` is verb, adjective, or a degree: more, less, equal, most, least.

    `origin` is the whole clause and `phrase` its predicate. `marks` has the tense, aspect and verb
    class; ATTRIBUTIVE marks what a noun phrase takes for granted rather than tells.
    """

    ref: Ref
    kind: str
    word: str
    links: tuple[Link, ...]
    origin: Origin
    phrase: Origin
    marks: Mapping[str, str] = field(default_factory=dict)

    def link(self, role: str) -> Link | None:
        """The first link with this role, or with one that is a kind of it."""
        return next((link for link in self.links if falls_under(link.role, role)), None)

    def filler(self, role: str) -> Ref:
        link = self.link(role)
        return link.filler if link else ""

    def mark(self, name: str) -> str:
        return self.marks.get(name, "")


@dataclass(frozen=True, slots=True)
class Relation:
    """Between two events: a reason, a purpose, an order. `origin` is the second's clause."""

    name: str
    ref: Ref
    other: Ref
    origin: Origin


@dataclass(frozen=True, slots=True)
class Not:
    box: Box
    origin: Origin


@dataclass(frozen=True, slots=True)
class Implies:
    """`force` is `strict`, `generic` (open to exceptions) or `witnessed` (it has instances)."""

    restrictor: Box
    scope: Box
    origin: Origin
    force: str = "strict"


@dataclass(frozen=True, slots=True)
class Or:
    boxes: tuple[Box, ...]
    origin: Origin
    exclusive: bool = False


@dataclass(frozen=True, slots=True)
class Quantified:
    """A quantifier that counts: `most`, `few`, or `at-most` with a number."""

    quantifier: str
    ref: Ref
    restrictor: Box
    scope: Box
    origin: Origin
    count: Fraction = Fraction(0)


@dataclass(frozen=True, slots=True)
class Content:
    """What is said, thought or wished. It is a claim if a `speaker` puts it forward as true."""

    ref: Ref
    box: Box
    origin: Origin
    speaker: Ref = ""


@dataclass(frozen=True, slots=True)
class Modal:
    operator: str
    box: Box
    origin: Origin


Condition = (
    Sort | Name | Date | Amount | Group | Equal | Event | Relation
    | Not | Implies | Or | Quantified | Content | Modal
)  # fmt: skip


@dataclass(eq=False, slots=True)
class Box:
    """`parent` is the box whose referents are accessible from this one. `operator` names the
    modal, or the attitude, that it is under."""

    kind: str
    parent: Box | None = None
    refs: list[Ref] = field(default_factory=list)
    conditions: list[Condition] = field(default_factory=list)
    operator: str = ""

    def chain(self) -> Iterator[Box]:
        box: Box | None = self
        while box is not None:
            yield box
            box = box.parent


def falls_under(role: str, general: str) -> bool:
    """`place.in` falls under `place`, and under itself."""
    return role == general or role.startswith(general + ".")


def sub_boxes(condition: Condition) -> tuple[Box, ...]:
    match condition:
        case Not() | Content() | Modal():
            return (condition.box,)
        case Implies() | Quantified():
            return (condition.restrictor, condition.scope)
        case Or():
            return condition.boxes
    return ()


def walk(conditions: list[Condition]) -> Iterator[Condition]:
    """These conditions and all those in the boxes inside them."""
    for condition in conditions:
        yield condition
        for box in sub_boxes(condition):
            yield from walk(box.conditions)


def mentioned(condition: Condition) -> list[Ref]:
    """The referents that a condition itself names, leaving aside its boxes."""
    match condition:
        case Event():
            return [condition.ref, *(link.filler for link in condition.links if link.filler)]
        case Equal() | Relation():
            return [condition.ref, condition.other]
        case Group():
            return [condition.ref, *condition.members]
        case Amount():
            return [condition.ref, *filter(None, [condition.than])]
        case Sort() | Name() | Date() | Content():
            return [condition.ref]
    return []


def copied(box: Box) -> Box:
    """A box that can be changed without changing this one."""

    def copy(condition: Condition) -> Condition:
        match condition:
            case Not() | Content() | Modal():
                return replace(condition, box=copied(condition.box))
            case Implies() | Quantified():
                return replace(
                    condition,
                    restrictor=copied(condition.restrictor),
                    scope=copied(condition.scope),
                )
            case Or():
                return replace(condition, boxes=tuple(map(copied, condition.boxes)))
        return condition

    return replace(box, refs=list(box.refs), conditions=[copy(c) for c in box.conditions])


def rename(box: Box, old: Ref, new: Ref) -> None:
    """Put one referent for another throughout a box."""
    for at, condition in enumerate(box.conditions):
        for inner in sub_boxes(condition):
            rename(inner, old, new)
        if isinstance(condition, Event):
            links = (replace(x, filler=new) if x.filler == old else x for x in condition.links)
            box.conditions[at] = replace(condition, links=tuple(links))
        elif isinstance(condition, Sort | Name | Date | Amount | Equal) and condition.ref == old:
            box.conditions[at] = replace(condition, ref=new)


def opaque(word: str) -> str:
    """The sort that stands for a word itself, and is in no hierarchy: a guise, or "such"."""
    return f"[{word}]"


def is_opaque(noun: str) -> bool:
    return noun.startswith("[")


def date_word(fields: Mapping[str, int]) -> str:
    return " ".join(f"{name}={value}" for name, value in sorted(fields.items()))


# The sort of anyone at all: a person, an animal, a character with a name.
SOMEONE = "someone"


# The modes in which a toy boat, and a boat that is only wanted, are boats.
LIKENESS, WANTED = "likeness", "wanted"
# The mode of what a sentence would say on another reading.
RIVAL = "rival"
# The modes of a dream or a fiction, and of words that the parser could not place.
IMAGINED, UNREAD = "imagined", "unread"
# "Might not" is "not certainly", and "seldom" is "not much".
CERTAIN, MUCH = "certainty", "high degree"
# What fills a role for "each other", said of a plural whose members are not known.
RECIPROCAL = "reciprocal"
# The operator of an attitude that is about things under any description.
DE_RE = "de re"


def subject_of(event: Event) -> Ref:
    return next(
        (link.filler for link in event.links if link.role in ("agent", "experiencer", "owner")), ""
    ) or (event.links[0].filler if event.links else "")
