"""Reads a sentence or a question with whichever parser is likelier to be right.

A short sentence with a cheap deep parse needs nothing more. Otherwise spaCy tags it and the deep
parser tries again, preferring those tags. Its reading is taken if it is still cheap for its
length; if not, the robust parser's is.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from understanding.dependency.hints import Usage, prefer_tags, prefer_usage
from understanding.dependency.pipeline import Analysis, chunks
from understanding.dependency.robust import RobustParser
from understanding.fstructure import FStructure, Span
from understanding.languages.language import Language
from understanding.lexicon.entries import function_words
from understanding.lexicon.lattice import Lattice, lattice
from understanding.lexicon.lexicon import Lexicon
from understanding.lexicon.names import name_keys
from understanding.lfg.diagnosis import diagnose
from understanding.lfg.doubts import doubts
from understanding.lfg.parser import LONGEST_DEEP, BudgetSpent, DeepParse, DeepParser, Edge
from understanding.rewriting import ellipsis
from understanding.rewriting.brackets import unbracketed
from understanding.tokenization.punctuation import trimmed, unquoted
from understanding.tokenization.sentences import STOPS, Run, Sentence, statements
from understanding.tokenization.tokens import Token, tokenize
from understanding.valency.completion import complete

LONGEST_SENTENCE = 400
LONGEST_NARRATED = 22
LONGEST_UNTAGGED = 10
SURE_COST = 2.0
TRUSTED_COST = 3.0
TRUSTED_PER_TOKEN = 0.3
SPEECH_CLASSES = frozenset({"saying", "telling", "believing", "talking"})
BREAKS = frozenset({";", ":", "—", "...", "…"})


class Quality(StrEnum):
    """How a sentence was read, best first."""

    DEEP = "deep"
    ROBUST = "robust"
    PARTIAL = "partial"
    UNREAD = "unread"


def _worst(*qualities: Quality) -> Quality:
    return max(qualities, key=list(Quality).index)


@dataclass(frozen=True, slots=True)
class Reading:
    """`problem` says why there is no f-structure. `edge` is the deep parser's c-structure."""

    fstructure: FStructure | None
    quality: Quality
    edge: Edge | None = None
    problem: str = ""
    antecedent: FStructure | None = None
    # Every third-person pronoun of the sentence, whether or not the parser could place it.
    pronouns: tuple[FStructure, ...] = ()
    # The phrases that a close second reading attaches elsewhere.
    doubts: tuple[Span, ...] = ()


class Reader:
    """Reads one story. It remembers its names and words, and the clause an ellipsis repeats."""

    def __init__(self, lexicon: Lexicon, model: str | None = None) -> None:
        self.lexicon, self.language = lexicon, lexicon.language
        self.names: dict[str, str] = {}
        self._usage: set[Usage] = set()
        self.model = model
        self._antecedent: FStructure | None = None

    def parse(self, sentence: Sentence) -> Reading:
        """The surface f-structure of a sentence, which depends on no more than the known names."""
        narration = [token for run in sentence.runs if not run.quoted for token in run.tokens]
        speech = [run for run in sentence.runs if run.quoted]
        return self._report(sentence, speech) if speech else self._parts(narration, "STATEMENT")

    def read(self, sentence: Sentence, parse: Reading | None = None) -> Reading:
        """A sentence of the story. The reader is unchanged until it is told to `remember`."""
        reading = parse or self.parse(sentence)
        if reading.fstructure is None:
            return reading
        surface, antecedent = ellipsis.resolve(self.language, reading.fstructure, self._antecedent)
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
        tokens = unquoted(tokenize(self.language, text, offset))
        reading = self._string(trimmed(tokens), "QUESTION", "?")
        root = reading.fstructure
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
        surface, _ = ellipsis.resolve(self.language, root, None)
        return replace(reading, fstructure=complete(surface, self.lexicon))

    def read_supposition(self, sentence: Sentence) -> Reading:
        """A statement that leads up to a question. It may be a lone "if" clause."""
        first = sentence.runs[0]
        if first.tokens[0].key == "if" and "," not in [token.key for token in first.tokens]:
            sentence = replace(sentence, runs=(Run(first.tokens[1:], False), *sentence.runs[1:]))
        return self.read(sentence)

    def read_phrase(self, text: str, offset: int = 0) -> Reading:
        """An answer offered for a question: any phrase, or a whole sentence."""
        reading = self._string(
            trimmed(unquoted(tokenize(self.language, text, offset))), "PHRASE", "."
        )
        if reading.fstructure is None:
            return reading
        return replace(reading, fstructure=complete(reading.fstructure, self.lexicon))

    def is_question(self, text: str) -> bool:
        """Whether a line that a person typed is a question, with or without its mark."""
        tokens = tokenize(self.language, text)
        if not tokens or tokens[0].key in "\"'" or any(t.key in ".!" for t in tokens[1:-1]):
            return text.rstrip().endswith("?") and not any(t.key == '"' for t in tokens)
        if tokens[-1].key == "?":
            return True
        plain = trimmed(unquoted(tokens))
        if not plain or len(plain) > LONGEST_DEEP:
            return False
        entries = lattice(plain, self.lexicon, self.names)
        asked, told = (self._deep(plain, entries, kind) for kind in ("QUESTION", "STATEMENT"))
        if told and not told.fstructure["WH"]:
            return asked is not None and asked.cost < told.cost
        opening = {entry.category for entry in entries[0]}
        wh = any("WH" in entry.features for entry in entries[0]) or "WHADV" in opening
        unmarked = tokens[-1].key not in ".!" and (wh or bool(opening & {"AUX", "BE"}))
        return asked is not None or unmarked

    def remember(self, reading: Reading) -> None:
        self._antecedent = reading.antecedent or self._antecedent
        for part in reading.fstructure.walk() if reading.fstructure else ():
            self._usage.add((part.pred.partition(" ")[0], part.cat))
            for key, written in name_keys(self.language, part.pred) if part.cat == "name" else ():
                self.names.setdefault(key, written)

    def _report(self, sentence: Sentence, speech: list[Run]) -> Reading:
        """Direct speech: the narration, with the quotation as the QUOTE of its verb of saying."""
        said: list[Token] = []
        for run in speech:
            said += run.tokens
        parts = [self._parts(unquoted(tokens), "SPEECH") for tokens in statements(tuple(said))]
        spoken = tuple(("CONJUNCT", part.fstructure) for part in parts if part.fstructure)
        span = (speech[0].tokens[0].start, speech[-1].tokens[-1].end)
        quote = FStructure({"CAT": "quote"}, spoken, *span, span)
        quality = _worst(Quality.DEEP, *(part.quality for part in parts))
        frames = [
            self._parts(
                run.tokens, "REPORT", "before" if run.tokens[0].start > span[0] else "after"
            )
            for run in sentence.runs
            if not run.quoted and any(token.is_word for token in run.tokens)
        ]
        read = [f.fstructure for f in frames if f.fstructure]
        quality = _worst(quality, *(frame.quality for frame in frames))
        quality = Quality.PARTIAL if quality == Quality.UNREAD else quality
        spans = tuple(span for part in (*parts, *frames) for span in part.doubts)
        if not read:
            return Reading(quote, quality, doubts=spans)
        joined = _join(read)
        return Reading(self._attach(joined, quote) or _join([joined, quote]), quality, doubts=spans)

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

    def _parts(self, tokens: Sequence[Token], category: str, quote: str = "") -> Reading:
        """Read the stretches between semicolons and dashes one by one. Brackets are left out."""
        mark = tokens[-1].key if tokens and tokens[-1].key in STOPS else "."
        kept, bracketed = unbracketed(self.language, tokens)
        if len(kept) > LONGEST_SENTENCE:
            return Reading(None, Quality.UNREAD, problem=f"over {LONGEST_SENTENCE} words long")
        cuts = [i for i, token in enumerate(kept) if token.key in BREAKS]
        stretches = [
            trimmed(kept[a + 1 : b]) for a, b in zip([-1, *cuts], [*cuts, len(kept)], strict=True)
        ]
        asked = "SPEECH" if mark == "?" and category == "STATEMENT" else category
        readings: list[Reading] = []
        for stretch in filter(None, stretches):
            extended = self._extend(readings[-1], stretch) if readings else None
            readings[-1:] = (
                [extended]
                if extended
                else [*readings[-1:], self._string(stretch, asked, mark, quote)]
            )
        found = [reading.fstructure for reading in readings if reading.fstructure]
        if not found:
            return Reading(None, Quality.UNREAD, problem="no clause or phrase could be read")
        quality = _worst(*(reading.quality for reading in readings))
        quality = Quality.PARTIAL if bracketed or quality == Quality.UNREAD else quality
        if mark == "?" and not found[-1]["MOOD"]:
            found[-1] = found[-1].having(MOOD="yes-no")
        edge = readings[0].edge if len(readings) == 1 else None
        spans = tuple(span for reading in readings for span in reading.doubts)
        return Reading(_join(found), quality, edge, doubts=spans)

    def _extend(self, before: Reading, tokens: Sequence[Token]) -> Reading | None:
        """A noun phrase after a colon or a dash spells out the last one before it."""
        if before.fstructure is None or len(tokens) > LONGEST_NARRATED:
            return None
        entries = lattice(tokens, self.lexicon, self.names)
        phrase = self._deep(tokens, entries, "PHRASE", _trusted(tokens))
        if phrase is None or phrase.fstructure.first().cat not in ("noun", "name"):
            return None
        extended = _appose(before.fstructure, phrase.fstructure)
        return Reading(extended, before.quality, doubts=before.doubts) if extended else None

    def _deep(
        self,
        tokens: Sequence[Token],
        entries: Lattice,
        category: str,
        ceiling: float = math.inf,
    ) -> DeepParse | None:
        try:
            parses = DeepParser(tokens, entries, self.lexicon, ceiling=ceiling).parse(category)
        except BudgetSpent:
            return None
        return parses[0] if parses else None

    def _reading(self, deep: DeepParse) -> Reading:
        found = doubts(deep.fstructure, self.lexicon)
        return Reading(deep.fstructure, Quality.DEEP, deep.edge, doubts=found)

    def _string(
        self, tokens: Sequence[Token], category: str, mark: str, quote: str = ""
    ) -> Reading:
        if not tokens or len(tokens) > LONGEST_SENTENCE:
            return Reading(None, Quality.UNREAD)
        entries: Lattice = lattice(tokens, self.lexicon, self.names)
        asked = category in ("QUESTION", "PHRASE")
        entries = prefer_usage(entries, self._usage) if asked else entries
        short = len(tokens) <= (LONGEST_DEEP if asked else LONGEST_UNTAGGED)
        trusted = _trusted(tokens)
        needed = asked or _has_correlative(self.language, tokens)
        ceiling = trusted * (3 if needed else 1.3)
        deep = (
            self._deep(tokens, entries, category, math.inf if asked else ceiling) if short else None
        )
        if deep and deep.cost <= SURE_COST + asked:
            return self._reading(deep)
        nodes = chunks(self.language, tokens, entries)
        analysis = Analysis(nodes, self.model, mark, quote)
        lawlike = category == "STATEMENT" and not any(node.tag == "VBD" for node in nodes)
        longest = LONGEST_DEEP if needed or lawlike else LONGEST_NARRATED
        if len(tokens) <= longest and (deep or not short):
            hinted = prefer_tags(entries, nodes, 0.5 if asked else 1)
            tagged = self._deep(tokens, hinted, category, ceiling)
            deep = (
                tagged
                if tagged and (not deep or tagged.cost <= trusted or deep.cost > trusted)
                else deep
            )
        if deep and deep.cost <= trusted * (3 if needed else 1):
            return self._reading(deep)
        robust = RobustParser(self.lexicon)
        found = robust.parse(analysis.roots())
        if deep and (found is None or robust.partial) and deep.cost <= 1.3 * trusted:
            return self._reading(deep)
        strays = [stray.having(STRAY="SUBJ" if own else "OBL") for stray, own in robust.strays]
        parts = [*filter(None, [found]), *(() if asked else strays)]
        if not parts:
            return Reading(None, Quality.UNREAD)
        found = _join(sorted(parts, key=lambda part: part.start))
        return Reading(found, Quality.PARTIAL if robust.partial else Quality.ROBUST)


def _trusted(tokens: Sequence[Token]) -> float:
    """The most that a deep parse of so many tokens may cost and still be believed."""
    return TRUSTED_COST + TRUSTED_PER_TOKEN * len(tokens)


def _has_correlative(language: Language, tokens: Sequence[Token]) -> bool:
    """spaCy cannot nest "either ... or" or "if ... then", so even a dear deep parse is better."""
    keys = {token.key for token in tokens}
    return any(keys >= set(pair) for pair in language.table("words")["correlatives"].items())


def _pronouns(language: Language, tokens: Sequence[Token]) -> Iterator[FStructure]:
    for token in tokens:
        entries = (
            entry for keys, entry in function_words(language).get(token.key, ()) if len(keys) == 1
        )
        features = next(
            (e.features for e in entries if e.features.get("PRED") in ("he", "she", "they")), None
        )
        if features is not None:
            yield FStructure(features, (), token.start, token.end, (token.start, token.end))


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


def _join(parts: list[FStructure]) -> FStructure:
    """Parts that are told one after another, with no grammar between them."""
    if len(parts) == 1:
        return parts[0]
    conjuncts = tuple(("CONJUNCT", part) for part in parts)
    span = min(part.start for part in parts), max(part.end for part in parts)
    return FStructure({"CAT": "sequence"}, conjuncts, *span, parts[0].head)
