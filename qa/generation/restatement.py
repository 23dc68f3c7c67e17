"""Turns a question round into the statement that answers it."""

from __future__ import annotations

from dataclasses import dataclass

from discourse.drs import Origin
from discourse.questions import Query
from qa.generation.phrasing import Phrasing
from qa.generation.places import is_preposition, unfused
from qa.generation.templates import fused, sentence_case
from understanding.concepts import BE
from understanding.fstructure import FStructure
from understanding.lexicon.entries import lone_entries
from understanding.lexicon.morphology import inflect
from understanding.reader import Quality
from understanding.tokenization.tokens import Token, is_always_capital, tokenize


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


class Restatement:
    """The words of a question in the order of a statement."""

    def __init__(self, asked: Asked, phrasing: Phrasing, names: dict[str, str]) -> None:
        self._language = phrasing.language
        self._asked, self._phrasing, self._names = asked, phrasing, names
        self._data = self._language.table("replies")["restating"]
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
        opening = token is self._tokens[0] and not is_always_capital(self._language, token)
        return token.key if opening else token.text

    def _join(self, words: list[str]) -> str:
        text, clitics = "", self._language.words("morphology", "text", "clitics")
        elided = self._language.words("morphology", "text", "elided")
        for word in filter(None, words):
            plain, last = word.lower().replace("’", "'"), text.rpartition(" ")[2].lower()
            tied = word[0] in "',’" or plain in clitics or last.replace("’", "'") in elided
            text += word if not text or tied else f" {word}"
        return sentence_case(text)

    def _is_expletive(self, token: Token) -> bool:
        return any(entry.category == "THERE" for entry in lone_entries(self._language, token.key))

    def _questions_subject(self, span: tuple[int, int]) -> bool:
        """Whether the questioned phrase is the subject, where it would stand in a statement."""
        subject = self._asked.root.get("SUBJ")
        if subject is None or not span[0] <= subject.start < span[1]:
            return False
        return not subject["FRONTED"] or self._language.has("free-order")

    def case(self) -> str:
        """The case that the answer takes."""
        root, focus = self._asked.root, self._asked.query.focus
        span = self.wh_span(focus.origin) if focus else (0, 0)
        asked = (p for p in root.walk() if p["WH"] and p["CASE"] and span[0] <= p.start < span[1])
        cases = next((part["CASE"].split("|") for part in asked), ["nom"])
        plain = root.pred == BE or self._questions_subject(span)
        return cases[0] if plain else next((one for one in cases if one != "nom"), "nom")

    def statement(self, answer: str = "", negate: bool = False) -> str:
        """The statement, with the answer where the question had its gap; empty if there is none."""
        root, focus = self._asked.root, self._asked.query.focus
        wh = self.wh_span(focus.origin) if focus else (root.start, root.start)
        subject = root.get("SUBJ")
        verb = root.first()
        if subject is None or verb.cat != "verb":
            return ""
        tokens, answer = self._tokens, self.with_preposition(answer)
        lead = [self._word(t) for t in tokens if t.end <= wh[0]]
        rest = [t for t in tokens if t.start >= wh[1]]
        if focus and self._questions_subject(wh):
            # Where verbs agree in gender or number, this one might not suit the answer.
            agreeing = self._language.has("concord")
            return "" if agreeing else self._join([*lead, answer, *map(self._word, rest)])
        if focus and self._language.has("verb-second") and not self._is_bare_clause(subject, rest):
            # A name shows no case, and would be taken for the subject.
            named = focus.kind == "entity" and answer.partition(" ")[0].lower() in self._names
            return "" if named else self._join([*lead, answer, *map(self._word, rest)])
        start = (
            next((t.start for t in rest if self._is_expletive(t)), subject.start)
            if root["EXPLETIVE"]
            else subject.start
        )
        end = start + 1 if root["EXPLETIVE"] else subject.end
        supports, negation = self._data["support"], self._data["negation"] or ""
        helpers = [self._data["unclipped"][t.key] or self._word(t) for t in rest if t.start < start]
        if not 0 < len(helpers) < 3 or start == end or (negate and (root["NEG"] or not negation)):
            return ""
        words = [self._word(t) for t in rest if start <= t.start < end]
        after = [t for t in rest if t.start >= end]
        plain = helpers[0] in supports and len(helpers) == 1 and not negate and not root["NEG"]
        words += [] if plain else [*helpers, negation * negate]
        gap = next((int(p["GAP_AT"]) for p in root.walk() if p["GAP_AT"] and p["FRONTED"]), None)
        verbs = {part.head[0] for part in (root.all("CONJUNCT") or [root])}
        supported = self._language.words("replies", "restating", "supported")
        first = min(verbs | {t.start for t in after if t.key in supported and t.start < min(verbs)})
        for token in after:
            if gap is not None and token.start >= gap:
                words.append(answer)
                answer = ""
            form = (
                supports[helpers[0]]
                if plain and token.start in {first} | (verbs if first in verbs else set())
                else ""
            )
            words.append(inflect(self._language, token.key, form) if form else self._word(token))
        return self._join([*lead, *words, answer])

    def _is_bare_clause(self, subject: FStructure, rest: list[Token]) -> bool:
        """Whether nothing follows the question word but one verb and its subject."""
        return len(rest) > 1 and (rest[1].start, rest[-1].end) == (subject.start, subject.end)

    def with_preposition(self, answer: str) -> str:
        """The answer to "with what" takes that preposition, unless it has one."""
        language, focus = self._language, self._asked.query.focus
        start = self.wh_span(focus.origin)[0] if focus else self._asked.root.start
        first = next((token.key for token in self._tokens if token.start == start), "")
        bare = answer and not is_preposition(language, answer.partition(" ")[0])
        asking = any(
            entry.category == "WHADV" or "WH" in entry.features
            for entry in lone_entries(language, first)
        )
        if asking or not (bare and is_preposition(language, first)):
            return answer
        return fused(language, f"{unfused(language, first)} ", answer)

    def inverted(self, answer: str, negate: bool) -> str:
        """What was asked and answered, as a yes/no question for "why" or "where" to go before."""
        elided = self._language.words("morphology", "text", "elided")
        words = self._inverted(answer, negate).split(" ")
        spaced = (word + " " * (word.lower().replace("’", "'") not in elided) for word in words)
        return "".join(spaced).removesuffix(" ")

    def _inverted(self, answer: str, negate: bool) -> str:
        root, focus = self._asked.root, self._asked.query.focus
        words = [self._word(token) for token in self._tokens]
        language, negation = self._language, self._data["negation"]
        if focus is None:
            subject = root.get("SUBJ")
            at = sum(token.start < subject.end for token in self._tokens) if subject else 0
            turned = (root["MOOD"] and at > 1) or language.has("null-subject")
            fits = turned and (negation or not negate)
            return " ".join([*words[:at], *[negation] * negate, *words[at:]]) if fits else ""
        start, end = self.wh_span(focus.origin)
        rest = [
            (token, word)
            for token, word in zip(self._tokens, words, strict=True)
            if token.start >= end
        ]
        subject = root.get("SUBJ")
        if subject is None or not rest:
            return ""
        if self._questions_subject((start, end)):
            tense = "past" if root["TENSE"] == "past" else "third"
            helper = next((w for w, form in self._data["support"].items() if form == tense), "")
            if language.has("null-subject"):
                return " ".join([answer, *(word for _, word in rest)])
            if rest[0][0].start != root.head[0] or root.pred == BE or not helper:
                return " ".join([rest[0][1], answer, *(word for _, word in rest[1:])])
            return " ".join(
                [helper, answer, root.pred.partition(" ")[0], *(word for _, word in rest[1:])]
            )
        gap = next((int(p["GAP_AT"]) for p in root.walk() if p["GAP_AT"] and p["FRONTED"]), None)
        at = len(rest) if gap is None else sum(token.start < gap for token, _ in rest)
        goal = self._data["goal"] if root["CLASS"] == "going" and focus.kind == "place" else ""
        filler = [answer] if gap is not None else [f"{goal} {answer}"] if goal else []
        if language.has("free-order") and focus.kind == "entity":
            before = sum(token.start < subject.end for token, _ in rest)
            at = max(before, 1) if language.has("verb-second") else len(rest)
            filler = [self.with_preposition(answer)]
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
