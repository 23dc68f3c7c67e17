"""The discourse: one DRS that each sentence extends, and questions put against it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from discourse.anaphora import reference
from discourse.construction.clauses import Clauses
from discourse.context import Context, Focus, Prover, Scene, Slot
from discourse.drs import Box, Condition, Event, Implies, Not, Origin, Ref, mentioned, walk
from discourse.drs.doubts import Doubt
from discourse.drs.entities import Cast, Entity, Mention
from discourse.speech.speakers import Speakers
from discourse.topics import Topics
from understanding.fstructure import FStructure
from understanding.lexicon.lexicon import Lexicon


@dataclass(frozen=True, slots=True)
class Update:
    """What one sentence added."""

    sentence: int
    conditions: tuple[Condition, ...]
    refs: tuple[Ref, ...]
    mentions: tuple[Mention, ...]
    doubts: tuple[Doubt, ...]
    topics: Topics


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
    # The words of each alternative in "was it Ann or Bo?".
    alternatives: tuple[Origin, ...] = ()

    @property
    def focus(self) -> Focus | None:
        return self.foci[0] if self.foci and self.foci[0].kind != "pair" else None

    @property
    def ambiguous(self) -> Doubt | None:
        """A name in it that fits several characters."""
        return next((doubt for doubt in self.doubts if doubt.kind == "name"), None)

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


@dataclass(frozen=True, slots=True)
class Choices:
    """A reader's decisions, which override the preferred reading. Both are keyed by offsets.

    `references` maps where a phrase starts to where an earlier mention of its referent starts.
    `scoping` maps where a clause's verb starts to an order of its operators.
    """

    references: Mapping[int, int] = field(default_factory=dict)
    scoping: Mapping[int, tuple[int, ...]] = field(default_factory=dict)


class Discourse:
    """A story so far. Nothing that was read is read again."""

    def __init__(self, lexicon: Lexicon, prover: Prover, choices: Choices | None = None) -> None:
        self._choices = choices or Choices()
        self.drs = Box("top")
        self.cast = Cast()
        self.topics = Topics()
        self._lexicon, self._prover = lexicon, prover
        self._previous: tuple[tuple[Ref, ...], Origin | None] = ((), None)
        self._speakers = Speakers(self.cast)

    def extend(
        self,
        number: int,
        root: FStructure,
        opens_paragraph: bool,
        pronouns: Sequence[FStructure] = (),
    ) -> Update:
        """Add a sentence, and resolve any of its `pronouns` that it has no place for.

        If building it raises, the DRS is left as it was.
        """
        scene = Scene(self.cast, self.drs, self._lexicon, self._prover, self.topics, number)
        scene.corrections, scene.scoping = self._choices.references, self._choices.scoping
        scene.previous_events, scene.previous_origin = self._previous
        marks = len(self.drs.conditions), len(self.drs.refs), len(self.cast.mentions)
        if opens_paragraph:
            self._speakers.open_paragraph()
        try:
            events = self._tell(root, Clauses(scene), scene)
            doubts = tuple(scene.doubts)
            placed = {
                mention.origin.start
                for mention in self.cast.mentions[marks[2] :]
                if mention.form == "pronoun"
            }
            for pronoun in (pronoun for pronoun in pronouns if pronoun.start not in placed):
                reference.mention(
                    pronoun,
                    reference.pronoun(pronoun, Slot("POSS"), Context(self.drs), scene),
                    Slot("POSS"),
                    scene,
                )
        except BaseException:
            del self.drs.conditions[marks[0] :], self.drs.refs[marks[1] :]
            del self.cast.mentions[marks[2] :]
            raise
        widened = [c for entity in scene.promoted for c in self._widen(entity, marks[0])]
        mentions = tuple(self.cast.mentions[marks[2] :])
        self.topics = self.topics.after(mentions)
        self._previous = (tuple(events), scene.origin(root))
        conditions = (*widened, *self.drs.conditions[marks[0] :])
        self._speakers.note(conditions)
        refs = tuple(self.drs.refs[marks[1] :])
        return Update(number, conditions, refs, mentions, doubts, self.topics)

    def _tell(self, root: FStructure, clauses: Clauses, scene: Scene) -> list[Ref]:
        context = Context(self.drs)
        if root.cat == "sequence":
            events: list[Ref] = []
            for part in root.all("CONJUNCT"):
                events += self._tell(part, clauses, scene)
                self._speakers.note(self.drs.conditions[-12:])
            return events
        quotations = clauses.predicates.quotations
        if root.cat == "quote":
            return [quotations.untagged(root, self._speakers, context)]
        return quotations.utterance(root, context)

    def _widen(self, entity: Entity, before: int) -> list[Condition]:
        """Move an indefinite out of the universal that it was under, with its description."""
        home = entity.box
        own = [
            c
            for c in home.conditions
            if set(mentioned(c)) - {getattr(c, "ref", "")} <= {entity.ref}
            and entity.ref in mentioned(c)
        ]
        moved = [entity.ref, *(c.ref for c in own if isinstance(c, Event))]
        home.conditions = [c for c in home.conditions if c not in own]
        home.refs = [ref for ref in home.refs if ref not in moved]
        entity.box = self.drs
        self.drs.refs += moved
        self.drs.conditions += own
        earlier = self.drs.conditions[max(0, before - 50) : before]
        return [c for c in earlier if isinstance(c, Implies) and c.scope is home]

    def query(
        self,
        number: int,
        root: FStructure,
        discussed: tuple[Ref, ...] = (),
        given: tuple[FStructure, ...] = (),
        exhaustive: bool = False,
    ) -> Query:
        """Interpret a question, after any statements that lead up to it. The story is unchanged."""
        supposed = Box("question", self.drs)
        box = Box("question", supposed)
        cast = Cast(self.cast)
        scene = Scene(cast, box, self._lexicon, self._prover, self.topics, number, asking=True)
        scene.discussed = discussed
        wh = root["MOOD"] == "wh" or any(
            part["WH"] or part["ASKS"] for part in root.walk() if not root.get("COMP")
        )
        scene.supposed = supposed if (wh and root["MOOD"] != "yes-no") or root["WH"] else None
        clauses = Clauses(scene)
        for statement in given:
            clauses.build(statement.having(SUB=""), Context(supposed))
        context = Context(box, asserted=False)
        events = clauses.build(root.having(MOOD=""), context)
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
        disjunctions = [part for part in root.walk() if part["CONJ"] == "or"]
        offered = len(disjunctions) == 1 and not (
            root["POLAR"] or root["NEG"] or disjunctions[0]["EITHER"]
        )
        options = (
            disjunctions[0].all("CONJUNCT") if offered and disjunctions[0].end == root.end else []
        )
        return replace(
            query,
            doubts=tuple(scene.doubts),
            alternatives=tuple(map(scene.origin, options)),
        )

    def option(self, number: int, phrase: FStructure, discussed: tuple[Ref, ...]) -> Query:
        """Interpret a phrase that is offered as an answer."""
        box, cast = Box("question", self.drs), Cast(self.cast)
        scene = Scene(
            cast,
            box,
            self._lexicon,
            self._prover,
            self.topics,
            number,
            asking=True,
            discussed=discussed,
        )
        clauses, context = Clauses(scene), Context(box, tense="past")
        if phrase.first().cat in ("verb", "noun", "name", "pronoun") or phrase.cat == "sequence":
            clauses.build(phrase.having(SUB=""), context)
        else:
            for part in phrase.all("CONJUNCT") or [phrase]:
                clauses.phrases.modifiers.abstract(part, context)
        return Query(
            box, Box("question"), (), (), cast, "", frozenset(part.pred for part in phrase.walk())
        )
