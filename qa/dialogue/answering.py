"""The road that every question takes: parse, resolve, slice, prove, grade, word."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from discourse.drs import Ref
from discourse.model import Query
from qa.generation import wording
from qa.generation.restatement import Asked
from qa.narrative import Narrative
from qa.results import Answer
from reasoning import answering
from reasoning.choices import Chooser
from reasoning.logic.supports import default
from reasoning.logic.verdicts import Status, Verdict
from understanding.fstructure import FStructure
from understanding.reader import Quality, Reading
from understanding.tokenization.sentences import split_sentences
from understanding.tokenization.tokens import tokenize


@dataclass(frozen=True, slots=True)
class Question:
    """A question in full, with what the conversation adds to it.

    `discussed` is what a pronoun may pick up. `besides` has the answers already given, if the
    question asks for others.
    """

    text: str
    choices: Sequence[str] = ()
    strict: bool = False
    discussed: tuple[Ref, ...] = ()
    besides: tuple[Ref, ...] | None = None


@dataclass(frozen=True, slots=True)
class Exchange:
    """A question that was understood, with its verdict and its answer."""

    asked: Asked
    verdict: Verdict
    answer: Answer


def answer(narrative: Narrative, question: Question) -> Exchange | Answer:
    """A bare answer is a failure to parse, or a question back."""
    given, reading = _parse(narrative, question)
    if reading.fstructure is None:
        return wording.failure(reading.problem or "no part of it could be read")
    query = _resolve(narrative, question, given, reading.fstructure)
    asked = Asked(question.text, narrative.length, reading.fstructure, query, reading.quality)
    if query.ambiguous and not question.choices:
        return wording.question_back(narrative, asked, query.ambiguous)
    chosen, verdict = _prove(narrative, question, query)
    verdict = _grade(asked, verdict)
    return Exchange(asked, verdict, _word(narrative, question, asked, verdict, chosen))


def _parse(narrative: Narrative, question: Question) -> tuple[list[FStructure], Reading]:
    """The statements that lead up to the question, and the question. With choices, it may be
    only the start of a sentence."""
    text, offset, reader = question.text, narrative.length, narrative.reader
    before = list(split_sentences(narrative.language, text, offset))[:-1]
    given: list[FStructure] = []
    start = 0
    for sentence in before:
        if text[sentence.end - offset - 1] == "?":
            break
        start = sentence.end - offset
        given += filter(None, [reader.read_supposition(sentence).fstructure])
    text = text[start:].partition("?")[0] if before else text
    reading = reader.read_question(text, offset + start)
    if reading.fstructure is None and question.choices:
        reading = reader.read_phrase(text, offset + start)
    return given, reading


def _resolve(
    narrative: Narrative, question: Question, given: list[FStructure], root: FStructure
) -> Query:
    """Its names, pronouns and descriptions are resolved against the story, which is unchanged."""
    number, exhaustive = len(narrative.sentences) + 1, question.besides is not None
    return narrative.discourse.query(number, root, question.discussed, tuple(given), exhaustive)


def _prove(narrative: Narrative, question: Question, query: Query) -> tuple[str, Verdict]:
    """The question's kind turns it into goals. For each, the indexes cut a slice from the story,
    and z3 decides it. Returns the choice that is taken, if there are choices."""
    if question.choices:
        chosen, verdict = chooser(narrative, query, question.choices).choose()
        return question.choices[chosen], verdict
    if question.besides is None:
        return "", answering.answer(narrative.world, query, not question.strict)
    return "", answering.besides(answering.answer(narrative.world, query, False), question.besides)


def _grade(asked: Asked, verdict: Verdict) -> Verdict:
    """An answer is no surer than the reading of its question."""
    if not verdict.is_answer:
        return verdict
    status, supports = verdict.status, verdict.supports
    if asked.quality == Quality.PARTIAL:
        status, supports = Status.GUESSED, (*supports, default("question-partly-read"))
    if assumed := [doubt for doubt in asked.query.doubts if doubt.kind == "description"]:
        status = Status.PRESUMED if status == Status.PROVED else status
        supports += tuple(default("question-means", doubt.chosen) for doubt in assumed)
    return replace(verdict, status=status, supports=supports)


def _word(
    narrative: Narrative, question: Question, asked: Asked, verdict: Verdict, chosen: str
) -> Answer:
    if question.choices:
        return wording.choice(narrative, asked, verdict, chosen, question.strict)
    return wording.word(narrative, asked, verdict, brief=question.besides is not None)


def chooser(narrative: Narrative, query: Query, choices: Sequence[str]) -> Chooser:
    options: list[Query | None] = []
    truths: list[bool | None] = []
    discussed = tuple(
        mention.ref for mention in query.cast.mentions if not mention.ref.startswith("q")
    )
    for choice in choices:
        tokens = tokenize(narrative.language, choice)
        polarity = (
            narrative.language.classes("words", "answers").get(tokens[0].key)
            if tokens and (len(tokens) == 1 or not tokens[1].is_word)
            else None
        )
        truths.append(None if polarity is None else polarity == "yes")
        text = choice[tokens[0].end :] if polarity else choice
        root = narrative.reader.read_phrase(text, narrative.length).fstructure
        options.append(
            narrative.discourse.option(len(narrative.sentences) + 1, root, discussed)
            if root
            else None
        )
    return Chooser(narrative.world, query, options, truths)
