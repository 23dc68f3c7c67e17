"""The cast of a story: what is known of each referent, and how much it is in mind."""

from __future__ import annotations

from collections.abc import Iterator, Set
from dataclasses import dataclass, field
from itertools import islice

from discourse.drs.conditions import Box, Origin, Ref

IN_MIND = 40
DECAY = 0.5
WEIGHTS = {"SUBJ": 1.8, "OBJ": 1.3, "OBJ2": 1.2, "POSS": 1.1}
OTHER_WEIGHT = 1.0
SPOKEN_SHARE = 0.3
PRONOUN_WEIGHT = 0.3
REPEAT_SHARE = 0.6
PEOPLE_IN_MIND = 25


@dataclass(frozen=True, slots=True)
class Mention:
    """`form` is name, noun or pronoun. `core` is the phrase without the clauses that follow it."""

    origin: Origin
    ref: Ref
    form: str
    function: str
    core: Origin


@dataclass(frozen=True, slots=True)
class Description:
    """A noun phrase that says what something is."""

    origin: Origin
    noun: str
    definite: bool = False


@dataclass(eq=False, slots=True)
class Entity:
    ref: Ref
    box: Box
    number: str = ""
    gender: str = ""
    # Whether only a pronoun has given the gender, and whether it has only ever been a place.
    gender_guessed: bool = False
    placed: bool = False
    features: frozenset[str] = frozenset()
    name: str = ""
    title: str = ""
    nouns: list[str] = field(default_factory=list)
    modifiers: set[str] = field(default_factory=set)
    owner: Ref = ""
    # Whose brother, whose friend: the owner under each noun that names a tie.
    ties: dict[str, Ref] = field(default_factory=dict)
    members: tuple[Ref, ...] = ()
    descriptions: list[Description] = field(default_factory=list)
    light: bool = False
    counted: bool = False
    salience: float = 0.0
    last_sentence: int = 0
    mentions: int = 0
    latest: Mention | None = None

    @property
    def full_name(self) -> str:
        stop = "." if self.title.lower() in ("mr", "mrs", "ms", "dr") else ""
        return f"{self.title}{stop} {self.name}".strip()

    def is_only(self, said: Set[str]) -> bool:
        """Whether it has a noun, and these words say all that it has been called."""
        return bool(self.nouns) and {*self.nouns, *self.modifiers} <= said

    def salience_at(self, sentence: int) -> float:
        return float(self.salience * DECAY ** min(sentence - self.last_sentence, 40))


class Cast:
    """The entities of a story. A question works in a cast of its own, on top of the story's."""

    def __init__(self, story: Cast | None = None) -> None:
        self.story = story
        self.entities: dict[Ref, Entity] = {}
        self.mentions: list[Mention] = []
        self._recent: dict[Ref, None] = {}
        self._people: dict[Ref, None] = {}
        self._by_word: dict[str, list[Entity]] = {}
        self._groups: dict[frozenset[Ref], Ref] = {}
        self._merged: dict[Ref, Ref] = {}
        self._counters: dict[str, int] = {}

    def __getitem__(self, ref: Ref) -> Entity:
        found = self.get(ref)
        if found is None:
            raise KeyError(ref)
        return found

    def get(self, ref: Ref) -> Entity | None:
        return self.entities.get(self.current(ref)) or (self.story.get(ref) if self.story else None)

    def current(self, ref: Ref) -> Ref:
        """The referent that this one was last found to be the same as."""
        while ref in self._merged:
            ref = self._merged[ref]
        return ref

    def owns(self, entity: Entity) -> bool:
        """Whether this cast may change the entity."""
        return self.entities.get(entity.ref) is entity

    def new_ref(self, letter: str) -> Ref:
        self._counters[letter] = self._counters.get(letter, 0) + 1
        return f"{'q' if self.story else ''}{letter}{self._counters[letter]}"

    def introduce(self, box: Box, number: str = "") -> Entity:
        entity = Entity(self.new_ref("x"), box, number)
        self.entities[entity.ref] = entity
        box.refs.append(entity.ref)
        return entity

    def file_under(self, word: str, entity: Entity) -> None:
        filed = self._by_word.setdefault(word, [])
        if self.owns(entity) and entity not in filed[-IN_MIND:]:
            filed.append(entity)

    def filed_under(self, word: str) -> list[Entity]:
        """The entities with this noun, or this word in their name; the latest last."""
        earlier = self.story.filed_under(word) if self.story else []
        own = self._by_word.get(word, [])[-IN_MIND:]
        return earlier + [entity for entity in own if entity.ref not in self._merged]

    def group(self, members: tuple[Ref, ...]) -> Ref:
        """The referent of the group with just these members, if there is one."""
        return self._groups.get(frozenset(members)) or (
            self.story.group(members) if self.story else ""
        )

    def add_group(self, entity: Entity, members: tuple[Ref, ...]) -> None:
        entity.members, entity.number = members, "pl"
        kinds = [self[member].features for member in members]
        entity.features = frozenset.intersection(*kinds) | (kinds[0] & {"animate"})
        self._groups[frozenset(members)] = entity.ref

    def merge(self, kept: Entity, gone: Entity) -> None:
        self._merged[gone.ref] = kept.ref
        self._recent.pop(gone.ref, None)
        self._people.pop(gone.ref, None)
        kept.name, kept.title = (kept.name, kept.title) if kept.name else (gone.name, gone.title)
        kept.gender, kept.owner = kept.gender or gone.gender, kept.owner or gone.owner
        kept.nouns += [noun for noun in gone.nouns if noun not in kept.nouns]
        kept.modifiers |= gone.modifiers
        kept.features |= gone.features & {"participant"}
        kept.descriptions += gone.descriptions
        for word in (*gone.nouns, *gone.name.split()):
            self.file_under(word, kept)

    def mention(self, mention: Mention, spoken: bool = False) -> None:
        """Note a mention. One that is `spoken` by a character counts for less."""
        self.mentions.append(mention)
        entity = self[mention.ref]
        self._recent.pop(entity.ref, None)
        self._recent[entity.ref] = None
        if self.owns(entity):
            now = mention.origin.sentence
            weight = WEIGHTS.get(mention.function, OTHER_WEIGHT) * (SPOKEN_SHARE if spoken else 1)
            weight += PRONOUN_WEIGHT * (mention.form == "pronoun")
            entity.salience = entity.salience_at(now) * REPEAT_SHARE + weight
            entity.latest = mention
            if entity.features & {"animate", "unknown"} or entity.name:
                self._people.pop(entity.ref, None)
                self._people[entity.ref] = None
            entity.last_sentence = now
            entity.mentions += 1

    def recent(self) -> Iterator[Entity]:
        """The entities in mind, the last mentioned first. People stay in mind for longer."""
        own = dict.fromkeys(
            [
                *islice(reversed(self._recent), IN_MIND),
                *islice(reversed(self._people), PEOPLE_IN_MIND),
            ]
        )
        yield from (self[ref] for ref in own)
        if self.story:
            yield from (entity for entity in self.story.recent() if entity.ref not in own)
