"""The phrases whose reference is sure enough to rest a contradiction on.

A pronoun counts only if the discourse's choice is also among the nearest of its gender, and "I"
only if the speaker is in no doubt. Any other is left as a word, and nothing is claimed of it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from discourse.drs import Ref
from discourse.drs.entities import GENDERS, Mention
from reasoning.continuity.names import Names, Who
from reasoning.world import World
from understanding.tokenization.tokens import Token

# How many sentences back an antecedent may be, and how many words a description may have.
REACH, LONGEST_DESCRIPTION = 4, 4


@dataclass(frozen=True, slots=True)
class Referring:
    """The tokens from `begin` to `end` stand for `who`; if `owning`, as a possessive."""

    begin: int
    end: int
    who: Who
    owning: bool = False


@dataclass(frozen=True, slots=True)
class _Antecedent:
    sentence: int
    spoken: bool
    gender: str
    ref: Ref
    who: Who | None


class References:
    """Is shown a story's statements in their order."""

    def __init__(self, world: World, names: Names) -> None:
        self._world, self._cast, self._names = world, world.knowledge.cast, names
        self._pronouns = world.language.classes("continuity", "pronouns")
        self._words = world.language.words
        self._met: list[_Antecedent] = []
        # The written names that the discourse has given to each referent.
        self._called: dict[Ref, dict[str, Who]] = {}

    def find(self, sentence: int, tokens: Sequence[Token], spoken: bool) -> Iterator[Referring]:
        update = self._world.updates.get(sentence)
        mentions = update.mentions if update else ()
        self._met = [met for met in self._met if sentence - met.sentence <= REACH]
        names = {begin: (end, who) for begin, end, who in self._names.find(tokens)}
        at = 0
        while at < len(tokens):
            token, found = tokens[at], None
            if at in names:
                found = Referring(at, *names[at])
                self._name(sentence, spoken, found.who, tokens[found.end - 1], mentions)
            else:
                here = [m for m in mentions if m.core.start == token.start]
                pronoun = next((m for m in here if m.form == "pronoun"), None)
                noun = next((m for m in here if m.form == "noun"), None)
                if pronoun and token.key in self._pronouns:
                    found = self._pronoun(pronoun, tokens, at, spoken)
                if noun:
                    found = self._description(noun, tokens, at, spoken) or found
            if found and found.who.key:
                yield found
            at = found.end if found else at + 1

    def _name(
        self, sentence: int, spoken: bool, who: Who, last: Token, mentions: Sequence[Mention]
    ) -> None:
        own = (m for m in mentions if m.form == "name" and m.core.start <= last.start < m.core.end)
        entity = next((self._cast[mention.ref] for mention in own), None)
        if entity:
            self._called.setdefault(entity.ref, {})[who.key] = who
        gender = who.gender or (entity.gender if entity and "place" not in entity.features else "")
        if gender in GENDERS or (entity and "animate" in entity.features):
            self._met.append(
                _Antecedent(sentence, spoken, gender, entity.ref if entity else "", who)
            )

    def _pronoun(
        self, mention: Mention, tokens: Sequence[Token], at: int, spoken: bool
    ) -> Referring | None:
        key, ref = tokens[at].key, self._cast.current(mention.ref)
        gender = self._pronouns[key]
        if gender in GENDERS:
            who = self._antecedent(mention, gender, spoken) or self._resumed(tokens, at, gender)
            self._met.append(_Antecedent(mention.origin.sentence, spoken, gender, ref, who))
        else:
            who = None if spoken and self._doubted(mention, "speaker") else self._known_as(ref)
        owning = key in self._words("continuity", "reference", "possessives") or (
            mention.function == "POSS"
            and at + 1 < len(tokens)
            and tokens[at + 1].is_word
            and tokens[at + 1].key not in self._words("continuity", "reference", "after_objects")
        )
        return Referring(at, at + 1, who, owning) if who else None

    def _antecedent(self, mention: Mention, gender: str, spoken: bool) -> Who | None:
        fitting = [m for m in self._met if m.gender in (gender, "") and (spoken or not m.spoken)]
        nearest = [met for met in fitting if met.sentence == fitting[-1].sentence]
        ref = self._cast.current(mention.ref)
        if not nearest:
            return None
        first = nearest[0].who
        # "Ann shut her eyes" needs no second opinion.
        own = mention.function == "POSS" and nearest[0].sentence == mention.origin.sentence
        if own and first and nearest[0].gender == gender and all(m.who == first for m in nearest):
            return first
        called = self._called.get(ref, {})
        agreeing = [met for met in nearest if met.ref == ref or (met.who and met.who.key in called)]
        contested = len(agreeing) < len(nearest)
        if not agreeing or (contested and self._doubted(mention, "antecedent")):
            return None
        return next((met.who for met in agreeing if met.who), None)

    def _resumed(self, tokens: Sequence[Token], at: int, gender: str) -> Who | None:
        """The name that a pronoun takes up at once: "Our Tom, he's twelve"."""
        if not 1 < at <= LONGEST_DESCRIPTION or tokens[at - 1].key != ",":
            return None
        named = [who for _, end, who in self._names.find(tokens[:at]) if end == at - 1]
        dislocated = tokens[0].key in self._words("continuity", "reference", "familiarly")
        return named[0] if named and dislocated and named[0].gender in ("", gender) else None

    def _doubted(self, mention: Mention, kind: str) -> bool:
        return any(
            doubt.kind == kind and doubt.origin.start <= mention.origin.start < doubt.origin.end
            for doubt in self._world.updates[mention.origin.sentence].doubts
        )

    def _known_as(self, ref: Ref) -> Who | None:
        """The one name that a referent goes by; or the narrator."""
        called = list(self._called.get(ref, {}).values())
        if not called and "participant" in self._cast[ref].features:
            return Who(ref, self._world.language.table("continuity")["reference"]["narrator"])
        return called[0] if len(called) == 1 else None

    def _description(
        self, mention: Mention, tokens: Sequence[Token], at: int, spoken: bool
    ) -> Referring | None:
        """Any person who is described may be what a pronoun means. "The miller" is followed too,
        unless the story has a name for him."""
        entity = self._cast[mention.ref]
        if entity.number == "pl" or entity.features.isdisjoint(("human", "animal")):
            return None
        own = [token for token in tokens[at:] if token.end <= mention.core.end]
        plain = 1 < len(own) <= LONGEST_DESCRIPTION and all(t.text.islower() for t in own[1:])
        who = None
        if plain and not entity.name and own[-1].key in entity.nouns:
            articles = self._world.language.classes("continuity", "articles")
            if own[0].key in articles:
                definite = self._world.language.table("continuity")["reference"]["definite"]
                shown = " ".join([definite, *(token.text for token in own[1:])])
                who = Who(f"{entity.ref} {own[-1].key}", shown)
        if entity.gender in GENDERS or "human" in entity.features:
            sentence = mention.origin.sentence
            self._met.append(_Antecedent(sentence, spoken, entity.gender, entity.ref, who))
        is_definite = who and articles[own[0].key] == "definite"
        return Referring(at, at + len(own), who) if who and is_definite else None
