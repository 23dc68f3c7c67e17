"""A question, or an answer offered for one, interpreted against the story, which is unchanged."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from discourse.anaphora.descriptions import bearers
from discourse.construction.clauses import Clauses
from discourse.context import Context, Focus, Scene
from discourse.coverage import unrepresented
from discourse.drs import Box, Event, Not, Origin, Ref, copied, rename, walk
from discourse.drs.doubts import Doubt
from discourse.drs.entities import Cast
from understanding.fstructure import FStructure
from understanding.tokenization.tokens import Token


@dataclass(frozen=True)
class Query:
    """A question: a box to prove, what it supposes, and what it asks for.

    `cast` has the question's own referents, which stand for whatever fits their descriptions.
    `main` has the events of its main clause. With no focus, the question asks yes or no.
    An `exhaustive` one wants every answer.
    """

    box: Box
    supposed: Box
    foci: tuple[Focus, ...]
    main: tuple[Ref, ...]
    cast: Cast
    tense: str
    words: frozenset[str]
    exhaustive: bool = False
    doubts: tuple[Doubt, ...] = ()
    tokens: tuple[Token, ...] = ()
    # The phrases of the question that its box does not represent.
    dropped: tuple[Origin, ...] = ()
    # The words of each alternative in "was it Ann or Bo?".
    alternatives: tuple[Origin, ...] = ()
    # Those among whom it asks: "who is older, Ann or Bo?".
    options: tuple[Ref, ...] = ()
    # If not, it could not be parsed: its box is empty, and only its tokens are known.
    is_read: bool = True
    # Whether a second question was joined to it, which its box leaves out.
    is_half_asked: bool = False

    @property
    def focus(self) -> Focus | None:
        return self.foci[0] if self.foci and self.foci[0].kind != "pair" else None

    @property
    def ambiguous(self) -> Doubt | None:
        """A name in it that fits several characters."""
        return next((doubt for doubt in self.doubts if doubt.kind == "name"), None)

    def meaning(self, doubt: Doubt, rival: Ref) -> Query:
        """The question as it would be if some words of it meant another referent."""
        box = copied(self.box)
        rename(box, doubt.chosen, rival)
        foci = tuple(replace(f, ref=rival) if f.ref == doubt.chosen else f for f in self.foci)
        return replace(self, box=box, foci=foci)

    @cached_property
    def events(self) -> tuple[Event, ...]:
        """Every event that it asks about, however deeply embedded."""
        return tuple(c for c in walk(self.box.conditions) if isinstance(c, Event))

    @cached_property
    def denied(self) -> frozenset[Ref]:
        """Those of its events that are under a negation."""
        denials = (c for c in walk(self.box.conditions) if isinstance(c, Not))
        inside = (c for denial in denials for c in walk(denial.box.conditions))
        return frozenset(c.ref for c in inside if isinstance(c, Event))

    @property
    def event(self) -> Event | None:
        """The main event."""
        return next((event for event in self.events if event.ref in self.main[-1:]), None)


def question(
    scene: Scene, root: FStructure, given: Sequence[FStructure] = (), exhaustive: bool = False
) -> Query:
    """Interpret a question, after any statements that lead up to it."""
    box, cast = scene.top, scene.cast
    supposed = box.parent or box
    wh = root["MOOD"] == "wh" or any(
        part["WH"] or part["ASKS"] for part in root.walk() if not root.get("COMP")
    )
    scene.supposed = supposed if (wh and root["MOOD"] != "yes-no") or root["WH"] else None
    clauses = Clauses(scene)
    for statement in given:
        clauses.build(statement.having(SUB=""), Context(supposed))
    context = Context(box, asserted=False)
    events = clauses.build(root.having(MOOD=""), context)
    offered_names = (name for group in root.all("OPTIONS") for name in group.all("CONJUNCT"))
    among = [one.ref for name in offered_names for one in bearers(name, scene)[:1]]
    tense = root["TENSE"] or root.first()["TENSE"]
    query = Query(
        box,
        supposed,
        tuple(scene.foci),
        tuple(events),
        cast,
        tense,
        frozenset(part.pred for part in root.walk()),
        exhaustive,
    )
    main = query.event
    if main and main.mark("ORDER") == "last" and main.mark("ASPECT") == "state":
        query = replace(query, tense="pres")  # how things stand at the end is how they stand now
    disjunctions = [part for part in root.walk() if part["CONJ"] == "or"]
    offered = len(disjunctions) == 1 and not (
        root["POLAR"] or root["NEG"] or disjunctions[0]["EITHER"]
    )
    options = disjunctions[0].all("CONJUNCT") if offered and disjunctions[0].end == root.end else []
    return replace(
        query,
        doubts=tuple(scene.doubts),
        dropped=tuple(unrepresented(scene, root)),
        is_half_asked=bool(root["UNASKED"]),
        options=tuple(among),
        alternatives=tuple(map(scene.origin, options)),
    )


def unread(scene: Scene, wh: Origin | None) -> Query:
    """A question that could not be parsed. `wh` is its question word, if it has one."""
    box, foci = scene.top, (Focus("unread", "", wh),) if wh else ()
    return Query(box, box.parent or box, foci, (), scene.cast, "", frozenset(), is_read=False)


def option(scene: Scene, phrase: FStructure) -> Query:
    """Interpret a phrase that is offered as an answer. Its `main` is its events, or what it
    refers to."""
    box, cast = scene.top, scene.cast
    supposed = box.parent or box
    clauses, context = Clauses(scene), Context(box, asserted=False, tense="past")
    inner = (phrase.get("OBJ") if phrase.cat == "preposition" else None) or phrase
    if inner.first().cat == "verb" or inner.cat == "sequence":
        main = clauses.build(inner.having(SUB="", MOOD=""), context)
    else:
        main = clauses.phrases.referents(inner, context)
    words = frozenset(part.pred for part in phrase.walk())
    return Query(
        box,
        supposed,
        (),
        tuple(main),
        cast,
        "past",
        words,
        doubts=tuple(scene.doubts),
        dropped=tuple(unrepresented(scene, phrase)),
    )
