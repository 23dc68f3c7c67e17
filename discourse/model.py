"""The discourse: one DRS that each sentence extends."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from discourse.anaphora import concord, descriptions, reference
from discourse.construction.attitudes import go_on_imagining
from discourse.construction.clauses import Clauses
from discourse.context import Context, Prover, Scene, Slot
from discourse.cues import WINDOW, Cue, shows_turns
from discourse.drs import Box, Condition, Event, Implies, Origin, Ref, mentioned
from discourse.drs.doubts import Doubt
from discourse.drs.entities import Cast, Entity, Mention
from discourse.topics import Topics
from understanding.fstructure import FStructure, Span
from understanding.lexicon.lexicon import Lexicon
from understanding.readings import Reading


@dataclass(frozen=True, slots=True)
class Update:
    """What one sentence added."""

    sentence: int
    conditions: tuple[Condition, ...]
    refs: tuple[Ref, ...]
    mentions: tuple[Mention, ...]
    doubts: tuple[Doubt, ...]
    topics: Topics


@dataclass(frozen=True, slots=True)
class Choices:
    """A reader's decisions, which override the preferred reading. All go by offsets.

    `references` maps where a phrase starts to where an earlier mention of its referent starts.
    `scoping` maps where a clause's verb starts to an order of its operators. `same` has pairs
    of mentions, the earlier first, whose referents are one.
    """

    references: Mapping[int, int] = field(default_factory=dict)
    scoping: Mapping[int, tuple[int, ...]] = field(default_factory=dict)
    same: tuple[tuple[Span, Span], ...] = ()


class Discourse:
    """A story so far. Nothing that was read is read again."""

    def __init__(self, lexicon: Lexicon, prover: Prover, choices: Choices | None = None) -> None:
        self._choices = choices or Choices()
        self.drs = Box("top")
        self.cast = Cast()
        self.topics = Topics()
        self._lexicon, self._prover = lexicon, prover
        self._previous: tuple[tuple[Ref, ...], Origin | None] = ((), None)
        self._rule: Implies | None = None
        self._cues: list[Cue] = []

    def extend(self, number: int, reading: Reading, cues: Sequence[Cue]) -> Update:
        """Add a sentence, and resolve any pronoun that its f-structure has no place for. `cues`
        are its own, and those of the sentences to come.

        If building it raises, the DRS is left as it was.
        """
        root, pronouns = reading.fstructure, reading.pronouns
        assert root is not None
        scene = Scene(self.cast, self.drs, self._lexicon, self._prover, self.topics, number)
        scene.corrections, scene.scoping = self._choices.references, self._choices.scoping
        scene.previous_events, scene.previous_origin = self._previous
        scene.previous_rule = self._rule
        scene.names = list(dict.fromkeys(part for part in root.walk() if part.cat == "name"))
        marks = len(self.drs.conditions), len(self.drs.refs), len(self.cast.mentions)
        scene.root, scene.vectors = root, reading.vectors
        scene.cues, scene.at = [*self._cues, *cues], len(self._cues)
        self._cues = [*self._cues[1 - WINDOW :], cues[0]]
        if cues[0].quote and not self.cast.floor.paragraphed:
            self.cast.floor.paragraphed = shows_turns(scene.cues)
        try:
            events = self._tell(root, Clauses(scene), scene)
            if scene.imagined:
                go_on_imagining(scene, marks[0], scene.origin(root))
            doubts = tuple(scene.doubts)
            for name, bearer in descriptions.unbuilt_names(scene):
                reference.mention(name, bearer.ref, Slot("MOD"), scene)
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
            self._join(self.cast.mentions[marks[2] :], scene)
        except BaseException:
            del self.drs.conditions[marks[0] :], self.drs.refs[marks[1] :]
            del self.cast.mentions[marks[2] :]
            raise
        widened = [c for entity in scene.promoted for c in self._widen(entity, marks[0])]
        mentions = tuple(self.cast.mentions[marks[2] :])
        for mention in mentions:
            self.cast[mention.ref].review()
        agreeing = scene.language.has("concord")
        self.topics = self.topics.after(
            mentions, lambda m: concord.prominence(m, scene) if agreeing else 0
        )
        self._previous, self._rule = (tuple(events), scene.origin(root)), scene.rule
        conditions = (*widened, *self.drs.conditions[marks[0] :])
        refs = tuple(self.drs.refs[marks[1] :])
        return Update(number, conditions, refs, mentions, doubts, self.topics)

    def _join(self, mentions: Sequence[Mention], scene: Scene) -> None:
        """Make one of the characters that a reader has said are the same."""
        for earlier, later in self._choices.same:
            for mention in [m for m in mentions if m.span == later][:1]:
                first = next((m for m in self.cast.mentions if m.span == earlier), mention)
                kept, gone = self.cast[first.ref], self.cast[mention.ref]
                if kept is not gone:
                    scene.join(kept, gone, mention.origin)

    def _tell(self, root: FStructure, clauses: Clauses, scene: Scene) -> list[Ref]:
        context = Context(self.drs)
        if root.cat == "sequence":
            events: list[Ref] = []
            for part in root.all("CONJUNCT"):
                events += self._tell(part, clauses, scene)
            return events
        quotations = clauses.predicates.quotations
        if root.cat == "quote":
            return [quotations.untagged(root, context)]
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

    def scene_for_question(self, number: int, discussed: tuple[Ref, ...]) -> Scene:
        """A question has its own cast and its own box, inside the box of what it supposes."""
        box = Box("question", Box("question", self.drs))
        cast = Cast(self.cast)
        return Scene(
            cast,
            box,
            self._lexicon,
            self._prover,
            self.topics,
            number,
            asking=True,
            discussed=discussed,
        )
