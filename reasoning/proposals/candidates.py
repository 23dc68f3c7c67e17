"""A proposed answer, tied to the place in the story that it came from."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from discourse.drs import Origin, Ref
from discourse.drs.entities import Mention
from discourse.questions import Query
from reasoning.logic.verdicts import Value
from reasoning.proposals.protocol import History, Proposal
from reasoning.questions.focus import sought
from reasoning.retrieval.ranking import best_passages, coverage
from reasoning.retrieval.texts import Word, content_words
from reasoning.retrieval.window import window
from reasoning.world import World
from understanding.tokenization.sentences import split_sentences
from understanding.tokenization.tokens import tokenize

# The share of an answer's words that a sentence must have, to be where it came from.
LEAST_FOUND = 0.5


@dataclass(frozen=True, slots=True)
class Candidate:
    """`words` are those that it adds to the question. `spans` are where the story has them, the
    likeliest first, and `referent` is what they refer to there. `score` is None if no model
    proposed it."""

    value: Value
    text: str
    words: Sequence[Word]
    spans: Sequence[Origin]
    referent: Ref = ""
    score: float | None = None


@dataclass(frozen=True, slots=True)
class Thread:
    """The conversation that a question leans on, and the sentences that its last answer cited.

    It is `on_topic` if the story has answered one of its last questions.
    """

    history: History = ()
    sentences: Sequence[int] = ()
    on_topic: bool = False


class Search:
    """One question's search for an answer that has no proof."""

    def __init__(self, world: World, query: Query, thread: Thread) -> None:
        self.world, self.query, self.thread = world, query, thread
        self.kind = sought(query, query.focus, world.language) if query.focus else ""
        self.words = content_words(world.language, query.tokens)
        self.needs = world.needs(query)
        self.closest = best_passages(self.needs) or list(thread.sentences)
        self.window = window(world.texts, self.needs, thread.sentences)

    @property
    def passages(self) -> list[str]:
        return [self.world.texts[sentence].text for sentence in self.window]

    @property
    def offers(self) -> bool:
        """Whether the question names alternatives."""
        words = self.world.language.words("answers", "lists", "offering")
        return any(token.key in words for token in self.query.tokens)

    def added(self, text: str) -> list[Word]:
        """The words of an answer that are not the question's own."""
        return [word for word in self.world.texts.words_of(text) if not word.is_among(self.words)]

    def locate(self, proposal: Proposal) -> Candidate:
        text = self._first_sentence(proposal.text.strip())
        words = self.added(text)
        spans = self._spans(words or self.world.texts.words_of(text))
        pronouns = tuple(self._pronouns(text, [span.sentence for span in spans] or self.closest))
        if not words and len(pronouns) == 1 and pronouns[0][:2] == (0, len(text.rstrip("."))):
            mention = pronouns[0][2]
            return Candidate(
                Value(mention.ref), text, (), [mention.core], mention.ref, proposal.score
            )
        referent = self._referent(spans[0]) if spans else ""
        value = Value(referent, text=text.rstrip(" .,;:"), pronouns=pronouns)
        return Candidate(value, text, words, spans, referent, proposal.score)

    def _first_sentence(self, text: str) -> str:
        """A model that has begun to copy the story tends to go on copying it."""
        first = next(split_sentences(self.world.language, text), None)
        return text[: first.end] if first else text

    def _spans(self, words: Sequence[Word]) -> list[Origin]:
        """The stretches of the window that have the most of these words."""
        texts, found = self.world.texts, []
        having = [set(texts.sentences_with(word)) for word in words]
        counts = {n: sum(n in sentences for sentences in having) for n in self.window}
        most = max(counts.values(), default=0)
        for number in (n for n in self.window if counts[n] == most >= LEAST_FOUND * len(words) > 0):
            told = texts.words(number)
            places = [[own.token for own in told if own.is_among([word])] for word in words]
            first = min(filter(None, places), key=len)[0]
            tokens = [min(p, key=lambda t: abs(t.start - first.start)) for p in places if p]
            found.append(Origin(number, min(t.start for t in tokens), max(t.end for t in tokens)))
        return sorted(found, key=lambda span: -coverage(self.needs, span.sentence))

    def _referent(self, span: Origin) -> Ref:
        holding = [
            mention
            for mention in self.world.passages.mentions.get(span.sentence, ())
            if mention.core.start <= span.start and span.end == mention.core.end
        ]
        whole = min(
            holding, key=lambda mention: mention.core.end - mention.core.start, default=None
        )
        return self.world.knowledge.cast.current(whole.ref) if whole else ""

    def _pronouns(self, text: str, sentences: Sequence[int]) -> Iterator[tuple[int, int, Mention]]:
        """Each pronoun of an answer means what it does in the sentence that the answer is from."""
        mentions = self.world.passages.mentions.get(sentences[0], ()) if sentences else ()
        quote = self.world.texts.quote
        for token in tokenize(self.world.language, text):
            same = [
                m for m in mentions if m.form == "pronoun" and quote(m.core).lower() == token.key
            ]
            if len({mention.ref for mention in same}) == 1:
                yield token.start, token.end, same[0]
