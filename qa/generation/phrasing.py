"""Referents and stretches of the story, in words that stand on their own."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

from discourse.drs import Origin, Ref, subject_of
from discourse.drs.entities import Cast, Description, Entity, Mention
from discourse.questions import Query
from qa.generation.agreement import pronoun, reinflected, verb_form
from qa.generation.declension import declined, has_determiner, made_definite, with_article
from qa.generation.templates import listed, rewritten, say
from qa.narrative import Narrative
from reasoning.logic.formulas import source_ref
from reasoning.logic.verdicts import Value
from understanding.concepts import ONE, THING
from understanding.languages.language import Language
from understanding.lexicon.entries import is_closed, is_proform, lone_entries
from understanding.lexicon.morphology import inflect, noun_forms
from understanding.lexicon.numerals import calendar
from understanding.tokenization.tokens import PLAIN, tokenize

UNSPOKEN_PREPOSITIONS = ("place.in", "place.at", "place.goal", "place.any")


def _tidy(language: Language, phrase: str) -> str:
    """Without the punctuation or the conjunction at which a phrase was cut."""
    phrase = rewritten(language, "cut", phrase.lstrip(" ,;:")).rstrip(" ,;:")
    if phrase.count('"') % 2 == 0:
        return phrase
    return f'"{phrase}' if re.match(r'[^"]*\S"', phrase) else f'{phrase}"'


def _vague(language: Language) -> frozenset[str]:
    """Nouns that do not say what a thing is."""
    nouns = language.words("nouns", "marked", "light") | language.words("replies", "lists", "vague")
    return nouns | language.words("nouns", "adjectives", "favoured")


def _name_for(language: Language, entity: Entity, mention: Mention, word: str, before: str) -> str:
    """The name that takes the place of a pronoun, unless it has been said or cannot stand there."""
    key = "owner" if mention.function == "POSS" else "name"
    kept = not word or word in language.words("replies", "lists", "unnamed")
    entries = lone_entries(language, word)
    bound = any(e.category == "CL" or e.features.get("PRONTYPE") == "reflexive" for e in entries)
    if kept or bound or entity.name in before or key not in language.table("replies")["phrases"]:
        return ""
    return say(language, "phrases", key, entity.full_name)


class Phrasing:
    """`cast` may be a question's, and `question` its text with the offset at which it starts."""

    def __init__(
        self,
        narrative: Narrative,
        cast: Cast | None = None,
        question: tuple[str, int] = ("", 0),
        query: Query | None = None,
    ) -> None:
        self._asked = query.words if query else frozenset()
        focus = query.focus if query else None
        self._asks_what = focus is not None and (focus.word == THING or focus.kind == "kind")
        self._form = verb_form(narrative.language, query) if query else ""
        self._narrative, self.language = narrative, narrative.language
        self._cast = cast or narrative.discourse.cast
        self._question = question

    def words(self, origin: Origin) -> str:
        """The words of a phrase, without a capital that only its place in the sentence gave it."""
        text, offset = self._question
        if origin.sentence > len(self._narrative.sentences):
            said = text[max(0, origin.start - offset) : origin.end - offset].strip()
        else:
            said = self._narrative.quote(origin)
        return self.lowered(said)

    def lowered(self, said: str) -> str:
        """Without its first capital, unless the word has one wherever it stands."""
        language, first = self.language, re.split(r"\W", said, maxsplit=1)[0]
        key = first.lower()
        owner = key.removesuffix(language.table("names")["genitive"].get("ending", ""))
        if not first.istitle() or not self._narrative.reader.names.keys().isdisjoint((key, owner)):
            return said
        nouns = {lemma for lemma, _ in noun_forms(language, key)}
        dated = {key, *nouns}.intersection(
            calendar(language, "weekdays") + calendar(language, "months")
        )
        if language.has("capitalised-nouns"):
            proper = bool(nouns) and not lone_entries(language, key)
        else:
            proper = said[len(first) :].strip()[:1].isupper() and not is_closed(language, key)
        listed_so = key in language.words("morphology", "text", "capitals") or (
            key in language.classes("names", "titles")
        )
        return said if proper or dated or listed_so else said[0].lower() + said[1:]

    def entity(self, ref: Ref, definite: bool = True, depth: int = 0, case: str = "nom") -> str:
        """A name if it has one; else how the story first described it."""
        language, entity = self.language, self._cast.get(source_ref(ref))
        if entity is None:
            content = self._narrative.world.knowledge.contents.get(source_ref(ref))
            return self.passage(content.origin) if content else say(language, "phrases", "unnamed")
        if entity.name:
            return entity.full_name
        if len(entity.members) > 1:
            return listed(language, [self.entity(m, definite, depth, case) for m in entity.members])
        if "participant" in entity.features and entity.members:
            return say(language, "phrases", "narrator-and-others")
        if "participant" in entity.features:
            return declined(language, with_article(language, entity.nouns[0], "definite"), case)
        if not entity.descriptions or depth > 2:
            return pronoun(language, entity)
        described = self._telling(entity) or entity.descriptions[0]
        if described.noun == ONE and entity.nouns:
            if entity.number != "sg" and entity.counted:
                return inflect(language, entity.nouns[-1], "pl")
            return declined(language, with_article(language, entity.nouns[-1], "definite"), case)
        phrase = self.noun_phrase(described.origin, (entity.ref,), depth + 1)
        phrase = made_definite(language, phrase) if definite else phrase
        return declined(language, phrase, case, definite)

    def noun_phrase(self, origin: Origin, known: Collection[Ref] = (), depth: int = 0) -> str:
        """A noun phrase of the story, with its article if that is fused with the word before."""
        language, phrase = self.language, self.passage(origin, known, depth)
        contractions = language.table("morphology")["contractions"]
        if not contractions or has_determiner(language, phrase):
            return phrase
        article = str(contractions[self.word_before(origin)] or "").partition(" ")[2]
        if not has_determiner(language, article):
            return phrase
        return article + " " * article[-1].isalpha() + phrase

    def word_before(self, origin: Origin) -> str:
        """The key of the word before a phrase, in its sentence."""
        if origin.sentence > len(self._narrative.sentences):
            text, offset = self._question
        else:
            sentence = self._narrative.sentence(origin.sentence)
            text, offset = sentence.text, sentence.start
        tokens = tokenize(self.language, text[: max(0, origin.start - offset)].replace("’", "'"))
        if len(tokens) > 1 and tokens[-1].key == "'":
            return tokens[-2].key + "'"
        return tokens[-1].key if tokens else ""

    def is_plural(self, ref: Ref) -> bool:
        entity = self._cast.get(source_ref(ref))
        return entity is not None and entity.number == "pl"

    def placings(self, ref: Ref) -> list[Mention]:
        """The last mentions of something as a place, the latest first."""
        entity = self._narrative.discourse.cast.get(source_ref(ref))
        return [m for m in reversed(entity.trail if entity else []) if m.role.startswith("place")]

    def _mentions(self, origin: Origin) -> list[Mention]:
        if origin.sentence > len(self._narrative.sentences):
            mentions: Sequence[Mention] = self._cast.mentions
        else:
            update = self._narrative.sentences[origin.sentence - 1].update
            mentions = update.mentions if update else ()
        inside = {
            m.origin.start: m
            for m in reversed(mentions)
            if origin.start <= m.origin.start and m.origin.end <= origin.end and m.form == "pronoun"
        }
        return [inside[start] for start in sorted(inside)]

    def passage(self, origin: Origin, known: Collection[Ref] = (), depth: int = 0) -> str:
        """A stretch of the story, with a name for the first pronoun of each named character who is
        not `known` to the reader already."""
        parts, at, seen = [], origin.start, set(known)
        for mention in self._mentions(origin):
            entity = self._cast.get(mention.ref)
            word = self.words(mention.origin).lower()
            before = self.words(Origin(origin.sentence, origin.start, mention.origin.start))
            if entity is None or entity.ref in seen:
                continue
            if name := _name_for(self.language, entity, mention, word, before):
                seen.add(entity.ref)
                parts += [self._between(origin, at, mention.origin.start), name]
                at = mention.origin.end
        if not parts:
            return _tidy(self.language, self.words(origin))
        return _tidy(self.language, "".join([*parts, self._between(origin, at, origin.end)]))

    def _between(self, whole: Origin, start: int, end: int) -> str:
        if start >= end:
            return ""
        part = Origin(whole.sentence, start, end)
        said = (
            self.words(part)
            if start == whole.start
            else self._narrative.quote(part)
            if part.sentence <= len(self._narrative.sentences)
            else self.words(part).strip()
        )
        lead = " " if start > whole.start and said[:1].isalnum() else ""
        return f"{lead}{said.strip()}{' ' if end < whole.end else ''}" if said else " "

    def value(self, value: Value, known: Collection[Ref] = (), case: str = "nom") -> str:
        """The short answer for one value."""
        said = self._with_names(value, known) or self._phrase(value, known)
        said = (
            declined(self.language, self._with_noun(said, value.ref), case) if value.ref else said
        )
        if value.origin and not (value.text or value.ref):
            said = self._as_clause(said, value.origin, value.role, known)
        if value.role.startswith("reason") and '"' not in said.translate(PLAIN):
            said = said.partition(": ")[0]  # what follows only spells it out
        return f"{self.entity(value.partner)}: {said}" if value.partner else said

    def _with_noun(self, said: str, ref: Ref) -> str:
        """ "A new bike" for "a new one"."""
        entity, (before, _, last) = self._cast.get(ref), said.rpartition(" ")
        if not (entity and entity.nouns and before and is_proform(self.language, last)):
            return said
        noun = entity.nouns[-1]
        return f"{before} {inflect(self.language, noun, 'pl') if entity.number == 'pl' else noun}"

    def _with_names(self, value: Value, known: Collection[Ref]) -> str:
        """Its text, with a name for the first pronoun of each character who is not `known`."""
        parts, at, seen = [], 0, set(known)
        for start, end, mention in value.pronouns:
            entity, word = self._cast[mention.ref], value.text[start:end].lower()
            name = _name_for(self.language, entity, mention, word, value.text[:start])
            if name and entity.ref not in seen:
                parts += [value.text[at:start], name]
                at = end
            seen.add(entity.ref)
        return "".join([*parts, value.text[at:]])

    def _as_clause(self, said: str, origin: Origin, role: str, known: Collection[Ref]) -> str:
        """A deed takes the question's form of the verb; a reason or a happening, a subject."""
        records = self._narrative.world.knowledge.by_sentence.get(origin.sentence, ())
        told = [r for r in records if r.event.kind == "verb" and not r.event.mark("ATTRIBUTIVE")]
        first = next((r for r in told if r.event.phrase.start == origin.start), None)
        opening = lone_entries(self.language, said.partition(" ")[0])
        if any(e.category == "BE" for e in opening):  # an adjective's clause begins at its verb
            first = first or next(
                (r for r in records if r.event.origin.start == origin.start), None
            )
        if first is None or first.event.mark("INFERRED"):
            return said
        doer = self._cast.get(subject_of(first.event))
        if role == "deed" and self._form and not first.event.mark("PASSIVE"):
            beside = (
                r.event
                for r in told
                if r.frame == first.frame and origin.start < r.event.phrase.start < origin.end
            )
            return reinflected(
                self.language, said, [first.event.word, *(e.word for e in beside)], self._form
            )
        if role in ("reason", "happening") and doer and not first.event.mark("NONFINITE"):
            subject = pronoun(self.language, doer) if doer.ref in known else self.entity(doer.ref)
            return f"{subject} {said}"
        return said

    def _phrase(self, value: Value, known: Collection[Ref]) -> str:
        entity = self._cast.get(value.ref) if value.ref else None
        if value.origin is None:
            return self.entity(value.ref)
        circumstantial = (
            value.role.startswith(("place", "time", "reason", "manner", "means", "duration"))
            and value.whole
        )
        if entity is None or (circumstantial and value.role not in UNSPOKEN_PREPOSITIONS):
            said = self.passage(value.origin, known)
            return (
                f"{said} {self.entity(value.ref)}"
                if entity and is_closed(self.language, said)
                else said
            )
        # "What did she get?" is answered by "a puppy", whatever it is called later.
        if entity.members or (
            entity.name and not (self._asks_what and "animal" in entity.features)
        ):
            return self.entity(value.ref)
        telling = self._telling(entity)
        if telling is not None and (
            entity.nouns[0] in self._asked
            or any(d.noun in _vague(self.language) for d in entity.descriptions)
        ):
            return self.noun_phrase(telling.origin, (*known, entity.ref))
        update = self._narrative.sentences[value.origin.sentence - 1].update
        for mention in update.mentions if update else ():
            inside = (
                value.origin.start <= mention.origin.start
                and mention.origin.end <= value.origin.end
            )
            if (
                inside
                and mention.form == "noun"
                and not (entity.nouns and any(d.noun == ONE for d in entity.descriptions[:1]))
                and self._cast.current(mention.ref) == entity.ref
            ):
                # "The button" is no answer to "which button?"; "the button that glowed" is.
                span = mention.origin if entity.is_only(self._asked) else mention.core
                if entity.nouns[:1] and entity.nouns[0] in self._asked and span == mention.core:
                    spans = (span, *(one.origin for one in entity.descriptions[:1]))
                    span = max(spans, key=lambda one: len(self.words(one).split()))
                return self.noun_phrase(span, (*known, entity.ref))
        return self.entity(value.ref)

    def _telling(self, entity: Entity) -> Description | None:
        """A description of something that says more than the question does."""
        idle = self._asked | _vague(self.language)
        telling = (d for d in entity.descriptions if d.noun in entity.nouns and d.noun not in idle)
        return next(telling, None)
