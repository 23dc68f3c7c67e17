"""Reads a sentence or a question: its narration and its speech, stretch by stretch."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import replace
from itertools import islice, pairwise

from understanding.fstructure import FStructure, is_personal
from understanding.languages.language import Language
from understanding.lexicon.contractions import expanded
from understanding.lexicon.dialect import respelt, standardised
from understanding.lexicon.entries import lone_entries
from understanding.lexicon.guesses import Guesses
from understanding.lexicon.lattice import lattice
from understanding.lexicon.lexicon import Lexicon
from understanding.lexicon.names import name_keys
from understanding.lfg.diagnosis import diagnose, problem
from understanding.lfg.parser import LONGEST_DEEP
from understanding.parsing import (
    LONGEST_NARRATED,
    LONGEST_SENTENCE,
    LONGEST_UNTAGGED,
    Parsers,
    Stretch,
    is_fragment,
)
from understanding.readings import Parse, Quality, Reading, in_sequence, vectors_of, worst
from understanding.rewriting import ellipsis
from understanding.rewriting.brackets import unbracketed
from understanding.rewriting.negation import in_concord
from understanding.rewriting.subjects import with_subjects
from understanding.tokenization.punctuation import trimmed, unquoted
from understanding.tokenization.sentences import Run, Sentence, statements
from understanding.tokenization.tokens import STOPS, Token, tokenize
from understanding.valency.completion import complete
from understanding.valency.linking import without_rivals

__all__ = ["Quality", "Reader", "Reading"]

SPEECH_CLASSES = frozenset({"saying", "telling", "believing", "talking"})
FULL_BREAKS = frozenset({";"})
BREAKS = FULL_BREAKS | {":", "—", "...", "…"}


class Reader:
    """Reads one story. It remembers its names and words, and the clause an ellipsis repeats."""

    def __init__(self, lexicon: Lexicon, model: str | None = None) -> None:
        self.lexicon, self.language = lexicon, lexicon.language
        self.model = model
        self._parsers = Parsers(lexicon, model)
        self.names = self._parsers.names
        self._by_first_word: dict[str, list[str]] = {}
        self._indexed = 0
        self._guesses = Guesses()
        self._antecedent: FStructure | None = None
        self._dealings: set[tuple[str, str, str]] = set()

    def parse(self, sentence: Sentence) -> Reading:
        """The surface f-structure of a sentence, which depends on no more than the known names."""
        spoken, narrated = ([*map(self._parts, side)] for side in self._passages(sentence))
        speech = [run for run in sentence.runs if run.quoted]
        return self._report(speech, spoken, narrated) if speech else narrated[0]

    def kept(self, sentence: Sentence, earlier: Parse | None = None) -> Parse:
        """Its parse, in a form that can be kept. An `earlier` one will do if it still holds."""
        keys = {token.key for run in sentence.runs for token in run.tokens}
        for name in islice(self.names, self._indexed, None):
            self._by_first_word.setdefault(name.partition(" ")[0], []).append(name)
        self._indexed = len(self.names)
        begun = (name for key in keys for name in self._by_first_word.get(key, ()))
        names = frozenset((n, self.names[n]) for n in begun if keys.issuperset(n.split()))
        if earlier and earlier.names == names:
            return earlier
        return Parse(replace(self.parse(sentence), edge=None), names)

    def foreseeing(self, sentences: Sequence[Sentence]) -> contextlib.AbstractContextManager[None]:
        """Inside, these sentences are quicker to `parse`. None may be remembered there."""
        passages = (one for s in sentences for side in self._passages(s) for one in side)
        return self._parsers.foreseeing(part for one in passages for part in self._cut(one)[0])

    def read(self, sentence: Sentence, parse: Reading | None = None) -> Reading:
        """A sentence of the story. The reader is unchanged until it is told to `remember`."""
        reading = parse or self.parse(sentence)
        if reading.fstructure is None:
            return reading
        plain = self._plain(reading.fstructure)
        surface, antecedent = ellipsis.resolve(self.lexicon, plain, self._antecedent)
        pronouns = tuple(
            _pronouns(self.language, [token for run in sentence.runs for token in run.tokens])
        )
        return replace(
            reading,
            fstructure=complete(surface, self.lexicon),
            antecedent=antecedent,
            pronouns=pronouns,
        )

    def read_question(self, text: str, offset: int = 0) -> Reading:
        tokens = self._words(tokenize(self.language, text, offset))
        reading = self._parsers.read(Stretch(tuple(trimmed(tokens)), "QUESTION", "?"))
        root = reading.fstructure
        if root is not None and (rival := root.get("RIVAL")) and self._is_as_told(rival, root):
            root, doubt = rival, rival.all("SUBJ")[0]
            reading = replace(reading, doubts=(*reading.doubts, (doubt.start, doubt.end)))
        root = root and self._plain(root)
        if (
            root is None
            or root.first().cat != "verb"
            or not (
                root.first().get("SUBJ")
                or root.get("SUBJ")
                or root["MOOD"] == "wh"
                or root["EXPLETIVE"]
            )
            or (
                reading.quality == Quality.PARTIAL
                and root["MOOD"] != "wh"
                and len(tokens) < LONGEST_UNTAGGED
            )
        ):
            return Reading(
                None, Quality.UNREAD, problem=diagnose(trimmed(tokens), self.lexicon, self.names)
            )
        surface, _ = ellipsis.resolve(self.lexicon, root, None)
        return replace(reading, fstructure=complete(surface, self.lexicon))

    def read_supposition(self, sentence: Sentence) -> Reading:
        """A statement that leads up to a question. It may be a lone "if" clause."""
        first = sentence.runs[0]
        opening = lone_entries(self.language, first.tokens[0].key)
        if any(entry.features.get("SUB") == "if" for entry in opening) and "," not in [
            token.key for token in first.tokens
        ]:
            sentence = replace(sentence, runs=(Run(first.tokens[1:], False), *sentence.runs[1:]))
        return self.read(sentence)

    def read_phrase(self, text: str, offset: int = 0) -> Reading:
        """An answer offered for a question: any phrase, or a whole sentence."""
        tokens = trimmed(self._words(tokenize(self.language, text, offset)))
        reading = self._parsers.read(Stretch(tuple(tokens), "PHRASE"))
        if reading.fstructure is None:
            return reading
        return replace(reading, fstructure=complete(self._plain(reading.fstructure), self.lexicon))

    def is_question(self, text: str) -> bool:
        """Whether a line that a person typed is a question, with or without its mark."""
        tokens = tokenize(self.language, text)
        if not tokens or tokens[0].key in "\"'" or any(t.key in ".!" for t in tokens[1:-1]):
            return text.rstrip().endswith("?") and not any(t.key == '"' for t in tokens)
        if tokens[-1].key == "?":
            return True
        plain = trimmed(self._words(tokens))
        if not plain or len(plain) > LONGEST_DEEP:
            return False
        entries = lattice(plain, self.lexicon, self.names)
        asked, told = (
            self._parsers.deep(Stretch(tuple(plain), kind)) for kind in ("QUESTION", "STATEMENT")
        )
        if told and not told.fstructure["WH"]:
            return asked is not None and asked.cost < told.cost
        opening = {entry.category for entry in entries[0]}
        wh = any("WH" in entry.features for entry in entries[0]) or "WHADV" in opening
        unmarked = tokens[-1].key not in ".!" and (wh or bool(opening & {"AUX", "BE"}))
        return asked is not None or unmarked

    def remember(self, reading: Reading) -> None:
        self._antecedent = reading.antecedent or self._antecedent
        for part in reading.fstructure.walk() if reading.fstructure else ():
            self._parsers.usage.add((part.pred.partition(" ")[0], part.cat))
            self._guesses.remember(part)
            if part.cat == "verb" and self.language.has("free-order"):
                self._dealings.update(_dealings(part))
        for key, written in self.taught_by(reading):
            self.names.setdefault(key, written)

    def taught_by(self, reading: Reading) -> Iterator[tuple[str, str]]:
        """The names in a reading, each as it is looked up and as it is written."""
        for part in reading.fstructure.walk() if reading.fstructure else ():
            yield from name_keys(self.language, part.pred) if part.cat == "name" else ()

    def suppose(self, names: Mapping[str, str]) -> None:
        """Take these to be the story's names, in place of any that were."""
        self.names.clear()
        self.names.update(names)
        self._by_first_word, self._indexed = {}, 0

    def _words(self, tokens: Sequence[Token]) -> list[Token]:
        """What the parsers are shown of a question or an answer."""
        plain = respelt(self.language, unquoted(self.language, tokens))
        return expanded(self.language, plain, self.names)

    def _plain(self, root: FStructure) -> FStructure:
        """With what the language's parameters leave unspoken, or say twice, said once."""
        if self.language.has("free-order"):
            root = with_subjects(self._guesses.aligned(without_rivals(root)), self.lexicon)
        return in_concord(root) if self.language.has("negative-concord") else root

    def _is_as_told(self, rival: FStructure, usual: FStructure) -> bool:
        """Whether the story has this verb only with the functions that the rival reading gives."""
        return self._dealings.isdisjoint(_dealings(usual)) and not self._dealings.isdisjoint(
            _dealings(rival)
        )

    def _passages(self, sentence: Sentence) -> tuple[list[Stretch], list[Stretch]]:
        """The statements of a sentence's speech, and the runs of its narration."""
        said = tuple(token for run in sentence.runs if run.quoted for token in run.tokens)
        if not said:
            told = tuple(token for run in sentence.runs for token in run.tokens)
            return [], [Stretch(told, "STATEMENT")]
        return [
            Stretch(tuple(unquoted(self.language, tokens)), "SPEECH")
            for tokens in statements(self.language, said)
        ], [
            Stretch(run.tokens, "REPORT", quote="before" if after else "after")
            for run in sentence.runs
            if not run.quoted and any(token.is_word for token in run.tokens)
            for after in [run.tokens[0].start > said[0].start]
        ]

    def _report(self, speech: list[Run], parts: list[Reading], frames: list[Reading]) -> Reading:
        """Direct speech: the narration, with the quotation as the QUOTE of its verb of saying."""
        spoken = tuple(("CONJUNCT", part.fstructure) for part in parts if part.fstructure)
        span = (speech[0].tokens[0].start, speech[-1].tokens[-1].end)
        whole = FStructure({"CAT": "quote"}, spoken, *span, span)
        quality = worst(Quality.DEEP, *(part.quality for part in (*parts, *frames)))
        quality = Quality.PARTIAL if quality == Quality.UNREAD else quality
        if read := [frame.fstructure for frame in frames if frame.fstructure]:
            joined = in_sequence(read)
            whole = self._attach(joined, whole) or in_sequence([joined, whole])
        doubts = tuple(doubt for part in (*parts, *frames) for doubt in part.doubts)
        return Reading(whole, quality, doubts=doubts, vectors=vectors_of(*parts, *frames))

    def _attach(self, clause: FStructure, quote: FStructure) -> FStructure | None:
        speaks = SPEECH_CLASSES & set(self.lexicon.classes(clause.pred)) or (
            clause.pred in self.language.words("words", "speech", "insincere")
            and not clause.all("OBL", "ADJUNCT")
        )
        if speaks and clause.cat == "verb" and not clause.get("COMP") and not clause.get("XCOMP"):
            return clause.plus("QUOTE", quote)
        inner = [
            (abs(value.head[0] - quote.start), at)
            for at, (name, value) in enumerate(clause.functions)
            if name in ("CONJUNCT", "XCOMP", "ADJUNCT")
            and value.first().cat in ("verb", "sequence")
        ]
        for _, at in sorted(inner):
            name, value = clause.functions[at]
            if attached := self._attach(value, quote):
                functions = clause.functions
                return clause.holding((*functions[:at], (name, attached), *functions[at + 1 :]))
        return None

    def _cut(self, passage: Stretch, breaks: Set[str] = BREAKS) -> tuple[list[Stretch], bool]:
        """The stretches between semicolons and dashes, and whether brackets were left out."""
        tokens = passage.tokens
        mark = tokens[-1].key if tokens and tokens[-1].key in STOPS else "."
        kept, bracketed = unbracketed(self.language, tokens)
        kept = standardised(self.language, kept, self.names)
        kept = expanded(self.language, respelt(self.language, kept), self.names)
        asks = mark == "?" and passage.category == "STATEMENT"
        cuts = [at for at, token in enumerate(kept) if token.key in breaks]
        pieces = (trimmed(kept[a + 1 : b]) for a, b in pairwise([-1, *cuts, len(kept)]))
        return [
            Stretch(tuple(piece), "SPEECH" if asks else passage.category, mark, passage.quote)
            for piece in pieces
            if piece and len(kept) <= LONGEST_SENTENCE
        ], bracketed

    def _parts(self, passage: Stretch) -> Reading:
        """Read stretch by stretch. If that leaves a fragment, a dash was no break after all."""
        if len(passage.tokens) > LONGEST_SENTENCE:
            return Reading(
                None,
                Quality.UNREAD,
                problem=problem(self.language, "long-sentence", LONGEST_SENTENCE),
            )
        stretches, bracketed = self._cut(passage)
        readings = self._one_by_one(stretches)
        loose = len(readings) > 1 and any(is_fragment(one.fstructure) for one in readings)
        if loose and len(longer := self._cut(passage, FULL_BREAKS)[0]) < len(stretches):
            again = self._one_by_one(longer)
            if not any(
                one.quality == Quality.PARTIAL or is_fragment(one.fstructure) for one in again
            ):
                readings, loose = again, False
        found = [reading.fstructure for reading in readings if reading.fstructure]
        if not found:
            return Reading(None, Quality.UNREAD, problem=problem(self.language, "unread"))
        quality = worst(*(reading.quality for reading in readings))
        # Speech may be a lone phrase. In narration, only a title or a list of things is.
        unspoken = passage.category != "SPEECH" and any(map(_is_broken, found))
        if bracketed or loose or unspoken or quality == Quality.UNREAD:
            quality = Quality.PARTIAL
        if stretches[-1].mark == "?" and not found[-1]["MOOD"]:
            found[-1] = found[-1].having(MOOD="yes-no")
        edge = readings[0].edge if len(readings) == 1 else None
        doubts = tuple(doubt for reading in readings for doubt in reading.doubts)
        vectors = vectors_of(*readings)
        return Reading(in_sequence(found), quality, edge, doubts=doubts, vectors=vectors)

    def _one_by_one(self, stretches: list[Stretch]) -> list[Reading]:
        readings: list[Reading] = []
        for stretch in stretches:
            if readings and (extended := self._extend(readings[-1], stretch)):
                readings[-1] = extended
            else:
                readings.append(self._parsers.read(stretch))
        return readings

    def _extend(self, before: Reading, stretch: Stretch) -> Reading | None:
        """A noun phrase after a colon or a dash spells out the last one before it."""
        if before.fstructure is None or len(stretch.tokens) > LONGEST_NARRATED:
            return None
        phrase = self._parsers.deep(replace(stretch, category="PHRASE"), stretch.trusted)
        if phrase is None or phrase.fstructure.first().cat not in ("noun", "name"):
            return None
        extended = _appose(before.fstructure, phrase.fstructure)
        return replace(before, fstructure=extended, edge=None) if extended else None


def _dealings(clause: FStructure) -> list[tuple[str, str, str]]:
    """The verb with each of its subject and its object, as they are in the active."""
    parts = [(name, value) for name, value in clause.functions if name in ("SUBJ", "OBJ")]
    if clause["PASSIVE"]:
        parts = [("OBJ", value) for name, value in parts if name == "SUBJ"]
    return [(clause.pred, name, value.pred) for name, value in parts if not value["WH"]]


def _is_broken(part: FStructure) -> bool:
    """Whether narration is neither a clause nor a plain noun phrase."""
    first = part.first()
    if first.cat in ("noun", "name"):
        return any(inner.cat == "verb" for inner in part.walk())
    return is_fragment(part)


def _pronouns(language: Language, tokens: Sequence[Token]) -> Iterator[FStructure]:
    for token in tokens:
        entries = lone_entries(language, token.key)
        span = token.start, token.end
        words = (FStructure(entry.features, (), *span, span) for entry in entries)
        if all(entry.features.get("CAT") == "pronoun" for entry in entries):
            yield from [word for word in words if is_personal(word)][:1]


def _appose(part: FStructure, phrase: FStructure) -> FStructure | None:
    if part.cat == "noun":
        return None if part.get("APPOSITION") else part.plus("APPOSITION", phrase)
    if not part.functions:
        return None
    at = max(range(len(part.functions)), key=lambda i: part.functions[i][1].end)
    name, last = part.functions[at]
    extended = _appose(last, phrase) if last.start > part.head[0] else None
    if extended is None:
        return None
    return part.holding((*part.functions[:at], (name, extended), *part.functions[at + 1 :]))
