"""What construction knows at each point of a sentence, and what it asks of other layers."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol

from discourse.cues import Cue, link
from discourse.drs import Box, Content, Equal, Implies, Not, Origin, Ref
from discourse.drs.doubts import Doubt
from discourse.drs.entities import TRAIL, Cast, Entity
from discourse.topics import Topics
from understanding.concepts import OF
from understanding.dependency.vectors import Vectors
from understanding.fstructure import FStructure
from understanding.languages.language import Language
from understanding.lexicon.lexicon import Lexicon

# Boxes whose referents later sentences can pick up, though nothing says that they exist.
PERMEABLE = frozenset({"content", "modal"})
RULES_REACH = 6


class TooDeep(Exception):
    """The clauses of a sentence nest too deeply, or multiply past what is worth building."""


class Prover(Protocol):
    """The reasoning that reference needs while the DRS is being built."""

    def satisfying(self, ref: Ref, description: Box, candidates: Sequence[Ref]) -> list[Ref]:
        """The candidates of which the story so far proves the description of `ref`."""

    def decides(self, box: Box) -> bool | None:
        """Whether the story so far makes a box true or false. None if it does neither."""

    def denies(self, box: Box) -> bool:
        """Whether it makes the box false. This is quick where it has denied nothing like it."""

    def is_kind_of(self, noun: str, general: str) -> bool:
        """Whether the concept hierarchy puts one noun under another."""

    def sense_as_part(self, part: str, whole: str) -> int:
        """The concept of a noun in which it is such a part, unless that is its usual sense."""

    def is_part_of(self, part: str, whole: str) -> bool:
        """Whether things of one kind have a part or a role of the other."""


@dataclass(frozen=True, slots=True)
class Context:
    """`bound` maps f-structures that are already interpreted, by identity, to their referents.

    `asserted` is false where conditions are tested rather than told: in a question, an
    antecedent or a negation. `mates` are the other arguments of the verb in hand. In an elided
    clause, `repeating` has its subject, its reading (see `anaphora.copies`) and whether that is in
    doubt.
    """

    box: Box
    bound: Mapping[int, Ref] = field(default_factory=dict)
    asserted: bool = True
    tense: str = ""
    relative: Ref = ""
    subject: Ref = ""
    mates: tuple[Ref, ...] = ()
    speaker: Ref = ""
    addressee: Ref = ""
    repeating: tuple[Ref, int, bool] | None = None

    @property
    def is_downward(self) -> bool:
        """Whether it is under a negation or in a condition, where to say less is to claim more."""
        return any(box.kind in ("not", "if") for box in self.box.chain())

    def embed(self, ref: Ref, inner: Context, origin: Origin, speaker: Ref = "") -> None:
        """Add what was built in `inner` as a content: something said, thought or wished."""
        self.box.refs.append(ref)
        self.box.conditions.append(Content(ref, inner.box, origin, speaker))

    def inside(self, kind: str, asserted: bool | None = None, operator: str = "") -> Context:
        holds = self.asserted if asserted is None else asserted
        return replace(self, box=Box(kind, self.box, operator=operator), asserted=holds)

    def binding(self, phrase: FStructure, ref: Ref) -> Context:
        return replace(self, bound={**self.bound, id(phrase): ref})


@dataclass(frozen=True, slots=True)
class Slot:
    """The place of a noun phrase in its clause."""

    function: str
    role: str = ""
    clause: FStructure | None = None


Continuation = Callable[[Ref, Context], None]
Interpreter = Callable[[FStructure, Slot, Context, Continuation], None]
ClauseBuilder = Callable[[FStructure, Context], list[Ref]]


@dataclass(frozen=True, slots=True)
class Focus:
    """What a question asks for: `ref` is its variable, and `word` narrows the `kind`."""

    kind: str
    ref: Ref
    origin: Origin
    word: str = ""


@dataclass(slots=True)
class Scene:
    """The state that the builders of one sentence or question share.

    `top` is where presuppositions land: the story's main box, or the question's.
    """

    cast: Cast
    top: Box
    lexicon: Lexicon
    prover: Prover
    topics: Topics
    sentence: int
    asking: bool = False
    # Pronouns and descriptions that a reader has corrected, by where they start.
    corrections: Mapping[int, int] = field(default_factory=dict)
    # The scope order of a clause, by where its verb starts, when it is not the preferred one.
    scoping: Mapping[int, tuple[int, ...]] = field(default_factory=dict)
    # What the conversation last spoke of.
    discussed: tuple[Ref, ...] = ()
    previous_events: tuple[Ref, ...] = ()
    previous_origin: Origin | None = None
    # The universal that the subject of the last sentence made, and that of this one.
    previous_rule: Implies | None = None
    rule: Implies | None = None
    quotations: list[tuple[int, int]] = field(default_factory=list)
    # The sentence itself, and the encoder's vectors for its words.
    root: FStructure | None = None
    vectors: Vectors = field(default_factory=dict)
    # The names in this sentence, whether or not they have been built yet.
    names: Sequence[FStructure] = ()
    # The cues of the sentences around, among which this one's is `at`.
    cues: Sequence[Cue] = (Cue(),)
    at: int = 0
    foci: list[Focus] = field(default_factory=list)
    supposed: Box | None = None
    # Entities under a universal that a pronoun has shown to have wide scope.
    promoted: list[Entity] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    # The things of a dream or a fiction that this sentence goes on to tell of.
    imagined: list[Ref] = field(default_factory=list)

    @property
    def language(self) -> Language:
        return self.lexicon.language

    @property
    def cue(self) -> Cue:
        return self.cues[self.at]

    @property
    def link(self) -> str:
        """How this sentence's quotation follows the last."""
        return link(self.cues, self.at, self.cast.floor.paragraphed)

    @property
    def among_rules(self) -> bool:
        """Whether a general rule has just been told."""
        latest = self.top.conditions[-RULES_REACH:]
        return not self.asking and any(isinstance(c, Implies | Not) for c in latest)

    def origin(self, phrase: FStructure) -> Origin:
        return Origin(self.sentence, phrase.start, phrase.end)

    def is_spoken(self, phrase: FStructure) -> bool:
        """Whether a phrase is inside a quotation, and not in the tag that interrupts one."""
        return any(start <= phrase.start < end for start, end in self.quotations)

    def is_capitalised(self, phrase: FStructure) -> bool:
        """Whether a noun has a capital that its language does not give to every noun."""
        return phrase.head[0] in self.cue.capitals and not self.language.has("capitalised-nouns")

    def corrected(self, phrase: FStructure) -> Entity | None:
        """What a reader has said that this phrase refers to."""
        target = self.corrections.get(phrase.start)
        if target is None or (phrase.get("POSS") is not None and phrase.cat == "noun"):
            return None
        earlier = (m for m in reversed(self.cast.mentions) if m.origin.start == target)
        return next((self.cast[mention.ref] for mention in earlier), None)

    def join(self, kept: Entity, gone: Entity, origin: Origin) -> None:
        """Make two characters one, whatever is known of them."""
        self.top.conditions.append(Equal(kept.ref, gone.ref, origin))
        self.cast.merge(kept, gone)
        trail = sorted([*kept.trail, *gone.trail], key=lambda mention: mention.origin.start)
        kept.box, kept.trail, kept.last_sentence = self.top, trail[-TRAIL:], self.sentence

    def core(self, phrase: FStructure) -> Origin:
        """A noun phrase up to its head, and what completes that: "the king of Fife", "room 12"."""
        if phrase.cat != "noun" or phrase["LIGHT"] or phrase.head[1] <= phrase.start:
            return self.origin(phrase)
        objects = [o for mod in phrase.all("MOD") if mod.pred == OF for o in mod.all("OBJ")]
        ends = [self.core(inner).end for inner in objects]
        late = ("name", "adjective") if self.language.has("late-adjectives") else ("name",)
        ends += [mod.end for mod in phrase.all("MOD") if mod["DEGREE"] or mod.cat in late]
        return Origin(self.sentence, phrase.start, max([phrase.head[1], *ends]))

    def accessible(self, entity: Entity, box: Box) -> bool:
        """DRT accessibility, with the referents of speech, thought and modals let through."""
        visible = list(box.chain())
        for home in entity.box.chain():
            if home in visible:
                return True
            if home.kind not in PERMEABLE:
                return False
        return False
