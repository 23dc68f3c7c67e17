"""The lexicon as the parsers see it: the built-in words, and those that a user adds."""

from __future__ import annotations

import tomllib
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError, ValidationInfo, field_validator

from understanding.concepts import SOMEBODY, THING
from understanding.errors import StoryproofError
from understanding.fstructure import FStructure, is_plural
from understanding.languages.language import Language
from understanding.lexicon.morphology import inflect
from understanding.lexicon.nouns import is_place_name, name_gender, noun_features
from understanding.lexicon.verbs import classes_of, verb_classes

PERSON = frozenset({"animate", "human", "concrete"})
PLACE = frozenset({"place", "concrete"})
ANYTHING = frozenset({"unknown"})


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class NounEntry(_Strict):
    kind_of: str
    gender: Literal["male", "female"] | None = None
    plural: str | None = None

    @field_validator("kind_of")
    @classmethod
    def _known(cls, noun: str, info: ValidationInfo) -> str:
        if info.context and not info.context.wordnet.senses(noun, "n"):
            raise ValueError(f"{noun!r} is not a noun that I know")
        return noun


class VerbEntry(_Strict):
    classes: list[str] = Field(min_length=1)
    past: str | None = None
    participle: str | None = None

    @field_validator("classes")
    @classmethod
    def _known(cls, names: list[str], info: ValidationInfo) -> list[str]:
        for name in names if info.context else ():
            if name not in verb_classes(info.context):
                raise ValueError(f"there is no verb class {name!r}")
        return names


class NameEntry(_Strict):
    gender: Literal["male", "female"]


class UserWords(_Strict):
    """The contents of a `--lexicon` file."""

    nouns: dict[str, NounEntry] = {}
    verbs: dict[str, VerbEntry] = {}
    names: dict[str, NameEntry] = {}
    adjectives: list[str] = []


class Lexicon:
    """Answers what a word means to the grammar. A user's entry comes before the built-in one."""

    def __init__(self, language: Language, added: UserWords | None = None) -> None:
        self.language = language
        self.added = added or UserWords()
        self._nouns = {word.lower(): entry for word, entry in self.added.nouns.items()}
        self._verbs = {word.lower(): entry for word, entry in self.added.verbs.items()}
        self._names = {word.lower(): entry for word, entry in self.added.names.items()}

    @classmethod
    def from_text(cls, language: Language, text: str, source: Path | str) -> Lexicon:
        """Read a lexicon file's TOML. A mistake is reported with its entry."""
        try:
            return cls(language, UserWords.model_validate(tomllib.loads(text), context=language))
        except tomllib.TOMLDecodeError as error:
            raise StoryproofError(f"{source}: not valid TOML: {error}") from error
        except ValidationError as error:
            first = error.errors()[0]
            entry = ".".join(map(str, first["loc"]))
            cause = first["msg"].removeprefix("Value error, ")
            raise StoryproofError(f"{source}: entry {entry}: {cause}") from error

    def classes(self, verb: str) -> tuple[str, ...]:
        entry = self._verbs.get(verb)
        return tuple(entry.classes) if entry else classes_of(self.language, verb)

    def kind_of(self, noun: str) -> str:
        """The known noun under which a user's noun falls; empty for any other."""
        entry = self._nouns.get(noun)
        return entry.kind_of if entry else ""

    def noun_features(self, noun: str) -> frozenset[str]:
        entry = self._nouns.get(noun)
        if entry is None:
            return noun_features(self.language, noun)
        return noun_features(self.language, entry.kind_of) | (
            {entry.gender} if entry.gender else set()
        )

    def gender(self, name: str, title: str = "") -> str:
        entry = self._names.get(name.lower().partition(" ")[0])
        return entry.gender if entry else name_gender(self.language, name, title)

    def added_forms(self, form: str) -> list[tuple[str, str, str]]:
        """Each (part of speech, lemma, inflection) that the user's entries give a form."""
        if not (self._nouns or self._verbs or self.added.adjectives):
            return []
        found = [("a", form, "")] if form in self.added.adjectives else []
        for lemma, noun in self._nouns.items():
            spellings = {"sg": lemma, "pl": noun.plural or inflect(self.language, lemma, "pl")}
            found += [("n", lemma, number) for number, word in spellings.items() if word == form]
        for lemma, verb in self._verbs.items():
            past = verb.past or inflect(self.language, lemma, "past")
            spellings = {"base": lemma, "past": past, "participle": verb.participle or past}
            spellings |= {kind: inflect(self.language, lemma, kind) for kind in ("third", "ing")}
            found += [("v", lemma, kind) for kind, word in spellings.items() if word == form]
        return found

    def features(self, phrase: FStructure) -> frozenset[str]:
        """The selectional features of a noun phrase."""
        own = phrase.features
        category, word = own.get("CAT"), own.get("PRED", "")
        if category == "coord":
            return self.features(phrase.all("CONJUNCT")[0])
        if "TIME" in own:
            return frozenset({"time", "unit"} if "UNIT" in own else {"time"})
        if category == "name":
            return (
                PLACE
                if is_place_name(self.language, word)
                else PERSON
                if "GEND" in own
                else PERSON | ANYTHING
            )
        if category == "pronoun":
            if "KINDS" in own:
                return frozenset(own["KINDS"].split())
            grammatical = self.language.has("concord") and not {"GEND", "PERS"} & own.keys()
            if own.get("PRONTYPE") == "relative" or is_plural(phrase) or grammatical:
                return ANYTHING
            return frozenset({"concrete"}) if own.get("GEND") == "neuter" else PERSON
        if category == "gap" or "ANAPHOR" in own or ("LIGHT" in own and word == THING):
            return ANYTHING
        if "LIGHT" in own and word == SOMEBODY and not self.language.wordnet.senses(word, "n"):
            return PERSON
        return self.noun_features(word) if category == "noun" else frozenset()
