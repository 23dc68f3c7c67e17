"""The cast of a story: what is known of each referent, and how much it is in mind."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Set
from dataclasses import dataclass, field
from itertools import islice

from discourse.drs.conditions import Box, Origin, Ref
from discourse.drs.turns import Floor

IN_MIND = 40
DECAY = 0.5
WEIGHTS = {"SUBJ": 1.8, "OBJ": 1.3, "OBJ2": 1.2, "POSS": 1.1}
OTHER_WEIGHT = 1.0
SPOKEN_SHARE = 0.3
PRONOUN_WEIGHT = 0.3
REPEAT_SHARE = 0.6
PEOPLE_IN_MIND = 25
TRAIL = 8
# After this many mentions a character is established, and no one phrase changes what it is.
SETTLED = 8
NATURE = frozenset({"animate", "human", "animal", "concrete"})
GENDERS = ("male", "female")
ACTING = ("agent", "experiencer", "owner")
# A link of `LASTING` probability or more changes what an entity is known by.
EVEN, LASTING = 0.5, 0.8
TYPES = ("person", "place", "group", "vehicle", "none")


@dataclass(frozen=True, slots=True)
class Mention:
    """`form` is name, noun or pronoun. `core` is the phrase without the clauses that follow it.

    A `spoken` one is inside a quotation. `gender` is that of a pronoun, and `role` the thematic
    role that the phrase fills. `vector` is the encoder's, for its head.
    """

    origin: Origin
    ref: Ref
    form: str
    function: str
    core: Origin
    spoken: bool = False
    gender: str = ""
    role: str = ""
    vector: bytes = field(default=b"", repr=False)

    @property
    def span(self) -> tuple[int, int]:
        return self.core.start, self.core.end


@dataclass(frozen=True, slots=True)
class Belief:
    """How likely a pronoun was to be of each candidate. The next pronouns weigh all of this, and
    not only the winner, so that one close call does not lead a whole passage astray."""

    origin: Origin
    gender: str
    spoken: bool
    subject: bool
    chances: Mapping[Ref, float]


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
    # Whether only pronouns have given the gender.
    gender_guessed: bool = False
    # The probability of each type, for each mention that the learned head has seen.
    observed: dict[str, list[float]] = field(default_factory=dict)
    features: frozenset[str] = frozenset()
    # The grammatical genders of the nouns that it has been called by.
    agreement: set[str] = field(default_factory=set)
    name: str = ""
    title: str = ""
    # Whether its name is only what it was taken to be called by, in someone's speech.
    named_by_others: bool = False
    nouns: list[str] = field(default_factory=list)
    modifiers: set[str] = field(default_factory=set)
    owner: Ref = ""
    # Whose brother, whose friend: the owner under each noun that names a tie.
    ties: dict[str, Ref] = field(default_factory=dict)
    members: tuple[Ref, ...] = ()
    descriptions: list[Description] = field(default_factory=list)
    # The sentences which say that two names or descriptions are both of it, and the last name or
    # noun that it was called by.
    identified: set[int] = field(default_factory=set)
    guise: str = ""
    # Its guise in an attitude that is denied or supposed, and whether one was read de re of it.
    tested_as: str = ""
    de_re: bool = False
    light: bool = False
    counted: bool = False
    salience: float = 0.0
    last_sentence: int = 0
    mentions: int = 0
    # Its last few mentions, and the last that was no pronoun.
    trail: list[Mention] = field(default_factory=list)
    spelt_out: Mention | None = None
    times_spelt_out: int = 0
    # How often the narration has used its name, how often it has acted, and how often as an owner.
    narrated: int = 0
    acts: int = 0
    owns: int = 0
    # Whether a tag has given it a quotation, and whether it is the story's "I".
    spoke: bool = False
    narrates: bool = False
    # The words by which it has called others, and how often others have called it by each name.
    calls: set[str] = field(default_factory=set)
    hailed: dict[str, int] = field(default_factory=dict)
    # How often it has been called by each title and name, and by runs of pronouns of each gender.
    forms: dict[tuple[str, str], int] = field(default_factory=dict)
    pronouns: dict[str, int] = field(default_factory=dict)
    nature: frozenset[str] = frozenset()
    # How likely its last mention is to be of it, and the last that was no pronoun. And whether the
    # last was a doubt.
    surety: float = 1.0
    anchoring: float = 1.0
    in_doubt: bool = False

    @property
    def latest(self) -> Mention | None:
        return self.trail[-1] if self.trail else None

    @property
    def full_name(self) -> str:
        return f"{self.title} {self.name}".strip()

    @property
    def known_gender(self) -> str:
        """The gender that a title, a first name or a noun has given."""
        return "" if self.gender_guessed else self.gender

    @property
    def is_settled(self) -> bool:
        return self.mentions >= SETTLED

    @property
    def is_character(self) -> bool:
        """Whether it is a person, or an animal or a thing that acts as one."""
        if "participant" in self.features:
            return self.narrates
        if self.members or self.light or "time" in self.features or "vessel" in self.features:
            return False
        if self.spoke:
            return self.number != "pl" or self.is_settled
        if "invoked" in self.features or not (self.name or self.box.kind == "top"):
            return False
        if self.number == "pl" or "group" in self.features:
            return False
        if self.chance_of("animal", "animal" in self.features) > EVEN:
            return bool(self.name or self.gender or self.acts > 1)
        likely = self.chance_of("person", "animate" in self.features) > EVEN
        if self.name and "unknown" in self.features and not self.gender:
            idle = self.acts == self.owns  # "Mozart's music", or the title of a book
            passing = idle and (self.owns == self.mentions == 1 or " " in self.name)
            return likely and not passing and bool(self.acts or not self.is_settled)
        return "animate" in self.features and bool(self.nouns or self.name) and likely

    def observe(self, chances: Mapping[str, float]) -> None:
        for label, chance in chances.items():
            self.observed.setdefault(label, []).append(round(chance, 3))

    def chance_of(self, label: str, unseen: float = 0.0) -> float:
        """How likely it is to be of one of the `TYPES`, or an animal."""
        chances = self.observed.get(label)
        return sum(chances) / len(chances) if chances else unseen

    def forget_name(self) -> None:
        self.name, self.title, self.forms, self.gender = "", "", {}, ""

    def learn_gender(self, gender: str) -> None:
        """A title, a first name or a noun overrules any number of pronouns."""
        if gender and not self.known_gender:
            self.gender, self.gender_guessed = gender, False

    def review(self) -> None:
        """Take in what a sentence has called it."""
        self.learn_gender(next((gender for gender in GENDERS if gender in self.features), ""))
        if self.is_settled and self.name and not self.nature:
            self.nature = self.features & NATURE
        if "animate" in self.nature and not self.nature <= self.features:
            self.features = self.nature | (self.features & {"participant", *GENDERS})

    def weigh(self, mention: Mention) -> None:
        """Count a pronoun as evidence of its gender."""
        if mention.gender in GENDERS and self.number != "pl":
            # A run of pronouns follows from its first, and is one piece of evidence.
            if self.latest is None or self.latest.gender != mention.gender:
                self.pronouns[mention.gender] = self.pronouns.get(mention.gender, 0) + 1
            if "vessel" not in self.features:
                self.features |= {"animate"}
            leads = self.pronouns[mention.gender] >= self.pronouns.get(self.gender, 0)
            if leads and not self.known_gender:
                self.gender, self.gender_guessed = mention.gender, True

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
        self.beliefs: list[Belief] = []
        self.floor: Floor = story.floor if story else Floor()
        self._narrator: Ref = story.narrator if story else ""
        self._recent: dict[Ref, None] = {}
        self._people: dict[Ref, None] = {}
        self._by_word: dict[str, list[Entity]] = {}
        self._groups: dict[frozenset[Ref], Ref] = {}
        self._merged: dict[Ref, Ref] = {}
        self._absorbed: dict[Ref, list[Ref]] = {}
        self._counters: dict[str, int] = {}

    def __getitem__(self, ref: Ref) -> Entity:
        found = (ref not in self._merged and self.entities.get(ref)) or self.get(ref)
        if found is None:
            raise KeyError(ref)
        return found

    @property
    def narrator(self) -> Ref:
        """Who says "I" outside any quotation. Empty if no one does."""
        return self.current(self._narrator)

    @narrator.setter
    def narrator(self, ref: Ref) -> None:
        self._narrator, self[ref].narrates = ref, True

    def get(self, ref: Ref) -> Entity | None:
        return self.entities.get(self.current(ref)) or (self.story.get(ref) if self.story else None)

    def current(self, ref: Ref) -> Ref:
        """The referent that this one was last found to be the same as."""
        while ref in self._merged:
            ref = self._merged[ref]
        return ref

    def aliases(self, ref: Ref) -> list[Ref]:
        """A referent, and those that have turned out to be the same as it."""
        return [ref, *(one for gone in self._absorbed.get(ref, ()) for one in self.aliases(gone))]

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
        assert kept is not gone
        self._merged[gone.ref] = kept.ref
        self._absorbed.setdefault(kept.ref, []).append(gone.ref)
        for in_mind in (self._recent, self._people):
            if gone.ref in in_mind:
                del in_mind[gone.ref]
                in_mind.pop(kept.ref, None)
                in_mind[kept.ref] = None
        kept.name, kept.title = (kept.name, kept.title) if kept.name else (gone.name, gone.title)
        kept.learn_gender(gone.known_gender)
        if not kept.gender:
            kept.gender, kept.gender_guessed = gone.gender, gone.gender_guessed
        kept.owner, kept.forms = kept.owner or gone.owner, gone.forms | kept.forms
        kept.nouns += [noun for noun in gone.nouns if noun not in kept.nouns]
        kept.modifiers |= gone.modifiers
        kept.identified |= gone.identified
        kept.agreement |= gone.agreement
        kept.features |= gone.features & {"participant"}
        kept.descriptions += gone.descriptions
        kept.observed, kept.ties = gone.observed | kept.observed, gone.ties | kept.ties
        kept.mentions += gone.mentions
        kept.calls |= gone.calls
        kept.spoke, kept.narrates = kept.spoke or gone.spoke, kept.narrates or gone.narrates
        kept.narrated, kept.acts = kept.narrated + gone.narrated, kept.acts + gone.acts
        for word in (*gone.nouns, *(word for _, name in gone.forms for word in name.split())):
            self.file_under(word, kept)

    def mention(self, mention: Mention) -> None:
        """Note a mention. One that is spoken by a character counts for less."""
        self.mentions.append(mention)
        entity = self[mention.ref]
        self._recent.pop(entity.ref, None)
        self._recent[entity.ref] = None
        if self.owns(entity):
            now = mention.origin.sentence
            weight = WEIGHTS.get(mention.function, OTHER_WEIGHT)
            weight *= SPOKEN_SHARE if mention.spoken else 1
            weight += PRONOUN_WEIGHT * (mention.form == "pronoun")
            entity.salience = entity.salience_at(now) * REPEAT_SHARE + weight
            entity.weigh(mention)
            entity.narrated += mention.form == "name" and not mention.spoken
            entity.owns += mention.function == "POSS"
            entity.acts += mention.role in ACTING or mention.function in ("POSS", "VOCATIVE")
            entity.trail = [*entity.trail[1 - TRAIL :], mention]
            if mention.form != "pronoun":
                entity.times_spelt_out += 1
                entity.spelt_out, entity.in_doubt = mention, False
                entity.surety = entity.anchoring = 1.0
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
        yield from map(self.__getitem__, own)
        if self.story:
            yield from (entity for entity in self.story.recent() if entity.ref not in own)
