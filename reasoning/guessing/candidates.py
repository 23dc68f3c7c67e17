"""A possible answer, tied to the place in the story that it came from."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from discourse.drs import Origin, Ref
from discourse.drs.entities import Mention
from reasoning.guessing.search import Search
from reasoning.logic.supports import Support
from reasoning.logic.verdicts import Status, Value, Verdict
from reasoning.retrieval.needs import coverage
from reasoning.retrieval.texts import Word
from understanding.tokenization.tokens import tokenize

# The share of an answer's words that a sentence must have, to be where it came from.
LEAST_FOUND = 0.5


@dataclass(frozen=True, slots=True)
class Candidate:
    """`verdict` is what it would be given as, and `text` its short answer.

    `words` are those that it adds to the question. `spans` are where the story has them, the
    likeliest first, and `referent` is what they refer to there. `signals` are those that only its
    source can give, such as a model's score.
    """

    verdict: Verdict
    text: str
    words: Sequence[Word] = ()
    spans: Sequence[Origin] = ()
    referent: Ref = ""
    signals: Mapping[str, float] = field(default_factory=dict)

    def agrees(self, other: Candidate) -> bool:
        """Whether the two name one thing, or half the words of either are in the other."""
        if self.verdict.truth is not None or other.verdict.truth is not None:
            return self.verdict.truth == other.verdict.truth
        if self.text == other.text or self.referent == other.referent != "":
            return True
        shared = sum(word.is_among(other.words) for word in self.words)
        return shared > 0 and 2 * shared >= min(len(self.words), len(other.words))


def from_verdict(search: Search, verdict: Verdict, text: str) -> Candidate:
    """The candidate for an answer that was worked out from the DRS."""
    words, story = search.added(text), len(search.world.texts)
    spans = [v.origin for v in verdict.values if v.origin and v.origin.sentence <= story]
    cited = [Origin(s.sentence, 0, 0) for s in verdict.supports if s.sentence]
    entity = search.world.knowledge.cast.get(verdict.values[0].ref) if verdict.values else None
    return Candidate(verdict, text, words, spans or cited, entity.ref if entity else "")


def from_text(search: Search, text: str, credit: Support) -> Candidate:
    """The candidate for an answer that came as words. `credit` names who proposed it."""
    words = search.added(text)
    spans = spans_of(search, words or search.world.texts.words_of(text))
    pronouns = tuple(_pronouns(search, text, [span.sentence for span in spans] or search.closest))
    if not words and len(pronouns) == 1 and pronouns[0][:2] == (0, len(text)):
        mention = pronouns[0][2]
        spans, value = [mention.core], Value(mention.ref)
    else:
        value = Value(_referent(search, spans[0]) if spans else "", text=text, pronouns=pronouns)
    verdict = Verdict(Status.GUESSED, values=(value,), supports=(credit,))
    return Candidate(verdict, text, words, spans, value.ref)


def spans_of(search: Search, words: Sequence[Word]) -> list[Origin]:
    """The stretches of the window that have the most of these words."""
    texts, found = search.world.texts, []
    having = [set(texts.sentences_with(word)) for word in words]
    counts = {n: sum(n in sentences for sentences in having) for n in search.window}
    most = max(counts.values(), default=0)
    for number in (n for n in search.window if counts[n] == most >= LEAST_FOUND * len(words) > 0):
        told = texts.words(number)
        places = [[own.token for own in told if own.is_among([word])] for word in words]
        first = min(filter(None, places), key=len)[0]
        tokens = [min(p, key=lambda t: abs(t.start - first.start)) for p in places if p]
        found.append(Origin(number, min(t.start for t in tokens), max(t.end for t in tokens)))
    return sorted(found, key=lambda span: -coverage(search.needs, span.sentence))


def _referent(search: Search, span: Origin) -> Ref:
    holding = [
        mention
        for mention in search.world.passages.mentions.get(span.sentence, ())
        if mention.core.start <= span.start and span.end == mention.core.end
    ]
    whole = min(holding, key=lambda mention: mention.core.end - mention.core.start, default=None)
    return search.world.knowledge.cast.current(whole.ref) if whole else ""


def _pronouns(
    search: Search, text: str, sentences: Sequence[int]
) -> Iterator[tuple[int, int, Mention]]:
    """Each pronoun of an answer means what it does in the sentence that the answer is from."""
    mentions = search.world.passages.mentions.get(sentences[0], ()) if sentences else ()
    quote = search.world.texts.quote
    for token in tokenize(search.language, text):
        same = [m for m in mentions if m.form == "pronoun" and quote(m.core).lower() == token.key]
        if len({mention.ref for mention in same}) == 1:
            yield token.start, token.end, same[0]
