"""Turns a question round into the statement that answers it."""

from __future__ import annotations

from dataclasses import dataclass

from discourse.drs import Origin
from discourse.questions import Query
from qa.generation.phrasing import Phrasing, sentence_case
from understanding.fstructure import FStructure
from understanding.languages.language import Language
from understanding.lexicon.entries import function_words
from understanding.lexicon.morphology import inflect
from understanding.reader import Quality
from understanding.tokenization.tokens import Token, tokenize

DO_FORMS = {"did": "past", "does": "third", "do": ""}
FULL_FORMS = {"n't": "not", "ca": "can", "wo": "will", "'s": "is", "'re": "are"}
PREPOSITIONS = {"place.any": "at", "place.goal": "at", "place.front": "in front of"}


@dataclass(frozen=True, slots=True)
class Asked:
    """A question as typed, as parsed and as interpreted. Its text starts at `offset`."""

    text: str
    offset: int
    root: FStructure
    query: Query
    quality: Quality

    @property
    def is_read(self) -> bool:
        """If not, only its words are known."""
        return self.quality != Quality.UNREAD


def preposition(role: str) -> str:
    return PREPOSITIONS.get(role) or role.partition(".")[2]


def is_preposition(language: Language, word: str) -> bool:
    entries = function_words(language).get(word.lower(), ())
    return any(entry.category == "P" for _, entry in entries)


class Restatement:
    """The words of a question in the order of a statement."""

    def __init__(self, asked: Asked, phrasing: Phrasing, names: dict[str, str]) -> None:
        self._language = phrasing.language
        self._asked, self._phrasing, self._names = asked, phrasing, names
        root = asked.root
        self._tokens = [
            t
            for t in tokenize(phrasing.language, asked.text, asked.offset)
            if root.start <= t.start < root.end
        ]

    def _word(self, token: Token) -> str:
        for mention in self._asked.query.cast.mentions:
            entity = self._asked.query.cast[mention.ref]
            if (
                mention.form == "pronoun"
                and mention.origin.start == token.start
                and mention.function == "SUBJ"
                and entity.name
            ):
                first = not any(
                    m.ref == mention.ref and m.origin.start < token.start
                    for m in self._asked.query.cast.mentions
                )
                return entity.full_name if first else token.key
        named = any(
            m.form == "name" and m.origin.start <= token.start < m.origin.end
            for m in self._asked.query.cast.mentions
        )
        if named:
            return self._names.get(token.key, token.text)
        return token.key if token is self._tokens[0] and token.key != "i" else token.text

    def _join(self, words: list[str]) -> str:
        text = ""
        for word in filter(None, words):
            text += (
                word
                if not text or word[0] in "',’" or word.lower() in ("n't", "n’t")
                else f" {word}"
            )
        return sentence_case(text)

    def statement(self, answer: str = "", negate: bool = False) -> str:
        """The statement, with the answer where the question had its gap; empty if there is none."""
        root, focus = self._asked.root, self._asked.query.focus
        wh = self.wh_span(focus.origin) if focus else (root.start, root.start)
        subject = root.get("SUBJ")
        verb = root.first()
        if subject is None or verb.cat != "verb":
            return ""
        tokens, answer = self._tokens, self._with_preposition(answer, wh[0])
        lead = [self._word(t) for t in tokens if t.end <= wh[0]]
        rest = [t for t in tokens if t.start >= wh[1]]
        if focus and wh[0] <= subject.start < wh[1] and not subject["FRONTED"]:
            return self._join([*lead, answer, *map(self._word, rest)])
        start = (
            next((t.start for t in rest if t.key == "there"), subject.start)
            if root["EXPLETIVE"]
            else subject.start
        )
        end = start + 1 if root["EXPLETIVE"] else subject.end
        helpers = [FULL_FORMS.get(t.key, t.key) for t in rest if t.start < start]
        if not 0 < len(helpers) < 3 or (negate and root["NEG"]):
            return ""
        words = [self._word(t) for t in rest if start <= t.start < end]
        after = [t for t in rest if t.start >= end]
        plain = helpers[0] in DO_FORMS and len(helpers) == 1 and not negate and not root["NEG"]
        words += [] if plain else [*helpers, "not" * negate]
        gap = next((int(p["GAP_AT"]) for p in root.walk() if p["GAP_AT"] and p["FRONTED"]), None)
        verbs = {part.head[0] for part in (root.all("CONJUNCT") or [root])}
        first = min(
            verbs | {t.start for t in after if t.key in ("have", "get") and t.start < min(verbs)}
        )
        for token in after:
            if gap is not None and token.start >= gap:
                words.append(answer)
                answer = ""
            form = (
                DO_FORMS[helpers[0]]
                if plain and token.start in {first} | (verbs if first in verbs else set())
                else ""
            )
            words.append(inflect(self._language, token.key, form) if form else self._word(token))
        return self._join([*lead, *words, answer])

    def _with_preposition(self, answer: str, start: int) -> str:
        """The answer to "with what" takes that preposition, unless it has one."""
        first = next((token.key for token in self._tokens if token.start == start), "")
        bare = answer and not is_preposition(self._language, answer.partition(" ")[0])
        return f"{first} {answer}" if bare and is_preposition(self._language, first) else answer

    def inverted(self, answer: str, negate: bool) -> str:
        """What was asked and answered, as a yes/no question for "why" or "where" to go before."""
        root, focus = self._asked.root, self._asked.query.focus
        words = [self._word(token) for token in self._tokens]
        if focus is None:
            subject = root.get("SUBJ")
            at = sum(token.start < subject.end for token in self._tokens) if subject else 0
            return (
                " ".join([*words[:at], *["not"] * negate, *words[at:]])
                if root["MOOD"] and at > 1
                else ""
            )
        start, end = self.wh_span(focus.origin)
        rest = [
            (token, word)
            for token, word in zip(self._tokens, words, strict=True)
            if token.start >= end
        ]
        subject = root.get("SUBJ")
        if subject is None or not rest:
            return ""
        if start <= subject.start < end and not subject["FRONTED"]:
            if rest[0][0].start != root.head[0] or root.pred == "be":
                return " ".join([rest[0][1], answer, *(word for _, word in rest[1:])])
            helper = "did" if root["TENSE"] == "past" else "does"
            return " ".join(
                [helper, answer, root.pred.partition(" ")[0], *(word for _, word in rest[1:])]
            )
        gap = next((int(p["GAP_AT"]) for p in root.walk() if p["GAP_AT"] and p["FRONTED"]), None)
        at = len(rest) if gap is None else sum(token.start < gap for token, _ in rest)
        moved = root["CLASS"] == "going" and focus.kind == "place"
        filler = (
            []
            if gap is None and not moved
            else [f"to {answer}" if moved and gap is None else answer]
        )
        return " ".join(
            [*(word for _, word in rest[:at]), *filler, *(word for _, word in rest[at:])]
        )

    def wh_span(self, origin: Origin) -> tuple[int, int]:
        """Where the whole phrase of a question word starts and ends."""
        holders = (
            p
            for p in self._asked.root.walk()
            if p["WH"] and p.cat != "verb" and p.start <= origin.start < p.end
        )
        widest = min(holders, key=lambda part: part.start - part.end, default=None)
        start, end = (widest.start, widest.end) if widest else (origin.start, origin.end)
        before = [token for token in self._tokens if token.start < start]
        piped = len(before) == 1 and is_preposition(self._language, before[0].key)
        return (before[0].start if piped else start), end
