"""The road that every question takes: parse, resolve, slice, prove, grade, word.

Where there is no proof, or only a doubtful one, answers are proposed and checked before wording.
"""

from __future__ import annotations

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from discourse import questions
from discourse.doubts import reading_doubts
from discourse.drs import Origin, Ref
from discourse.questions import Query
from qa.dialogue.follow_ups import question_word
from qa.dialogue.quoting import read_quoting
from qa.generation import wording
from qa.generation.restatement import Asked
from qa.narrative import Narrative
from qa.results import Answer
from reasoning import answering
from reasoning.grading import grade
from reasoning.logic.supports import Support, default
from reasoning.logic.verdicts import UNKNOWN, Status, Verdict
from reasoning.proposals.candidates import Thread
from reasoning.proposals.guessing import Guesser, is_doubtful
from reasoning.proposals.protocol import Proposer
from reasoning.prover.solver import BudgetSpent
from reasoning.questions.choices import Choice, proved_choice
from understanding.fstructure import FStructure, silent
from understanding.lfg.diagnosis import problem
from understanding.reader import Quality, Reading
from understanding.tokenization.sentences import split_sentences
from understanding.tokenization.tokens import tokenize


@dataclass(frozen=True, slots=True)
class Question:
    """A question in full, with what the conversation adds to it.

    `discussed` is what a pronoun may pick up. `besides` has the answers already given, if the
    question asks for others. `typed` is the question before it was completed, and `granted` what
    was assumed in doing so.
    """

    text: str
    choices: Sequence[str] = ()
    strict: bool = False
    discussed: tuple[Ref, ...] = ()
    besides: tuple[Ref, ...] | None = None
    proposer: Proposer | None = None
    typed: str = ""
    granted: tuple[Support, ...] = ()
    thread: Thread = field(default_factory=Thread)


@dataclass(frozen=True, slots=True)
class Exchange:
    """A question that was understood, with its verdict and its answer.

    `lacked_model` says that a language model would have been asked, had there been one.
    """

    asked: Asked
    verdict: Verdict
    answer: Answer
    lacked_model: bool = False
    typed: str = ""


def answer(narrative: Narrative, question: Question) -> Exchange | Answer:
    """A bare answer is a failure to parse, or a question back."""
    given, reading = _parse(narrative, question)
    if reading.fstructure is None:
        cause = reading.problem or problem(narrative.language, "unread")
        return _unparsed(narrative, question) or wording.failure(narrative.language, cause)
    query = _resolve(narrative, question, given, reading.fstructure)
    doubts = reading_doubts(narrative.language, reading, len(narrative.sentences) + 1)
    query = replace(query, doubts=(*query.doubts, *(d for d in doubts if d.kind == "attachment")))
    asked = Asked(question.text, narrative.length, reading.fstructure, query, reading.quality)
    if query.ambiguous and not question.choices:
        return wording.question_back(narrative, asked, query.ambiguous)
    verdict = _prove(narrative, question, query)
    verdict = grade(narrative.world, query, verdict, reading.quality != Quality.PARTIAL)
    guesser = _guesser(narrative, question, query)
    verdict = UNKNOWN if guesser.is_far_fetched(verdict) else verdict
    if question.choices:
        verdict = _choose(narrative, question, query, verdict, guesser)
    else:
        verdict = _propose(question, query, verdict, guesser)
    return _exchange(narrative, question, asked, verdict, guesser)


def _unparsed(narrative: Narrative, question: Question) -> Exchange | None:
    """A model may still answer a question that has a question word, or that leans on another."""
    tokens = tokenize(narrative.language, question.text, narrative.length)
    wh, number = question_word(narrative.language, tokens), len(narrative.sentences) + 1
    if question.strict or question.choices or not (wh or question.thread.history):
        return None
    scene = narrative.discourse.scene_for_question(number, question.discussed)
    query = questions.unread(scene, Origin(number, wh.start, wh.end) if wh else None)
    query = replace(query, tokens=tuple(tokens))
    guesser = _guesser(narrative, question, query)
    with contextlib.suppress(BudgetSpent):
        if (verdict := guesser.guess()).is_answer:
            root = silent(narrative.length)
            asked = Asked(question.text, narrative.length, root, query, Quality.UNREAD)
            verdict = verdict.assuming(default("question-unread"))
            return _exchange(narrative, question, asked, verdict, guesser)
    return None


def _guesser(narrative: Narrative, question: Question, query: Query) -> Guesser:
    """With the conversation to go by, a model is given the question as it was typed."""
    text = (question.thread.history and question.typed) or question.text
    return Guesser(narrative.world, query, text, question.proposer, question.thread)


def _exchange(
    narrative: Narrative, question: Question, asked: Asked, verdict: Verdict, guesser: Guesser
) -> Exchange:
    verdict = verdict.assuming(*question.granted) if verdict.is_answer else verdict
    lacked_model = guesser.wanted_model and question.proposer is None
    worded = _word(narrative, question, asked, verdict)
    return Exchange(asked, verdict, worded, lacked_model, question.typed)


def _parse(narrative: Narrative, question: Question) -> tuple[list[FStructure], Reading]:
    """The statements that lead up to the question, and the question. With choices, it may be
    only the start of a sentence."""
    text, offset, reader = question.text, narrative.length, narrative.reader
    if quoting := read_quoting(narrative, text):
        return [], quoting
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
    scene = narrative.discourse.scene_for_question(number, question.discussed)
    query = questions.question(scene, root, given, exhaustive)
    return replace(
        query, tokens=tuple(tokenize(narrative.language, question.text, narrative.length))
    )


def _prove(narrative: Narrative, question: Question, query: Query) -> Verdict:
    """The question's kind turns it into goals. For each, the indexes cut a slice from the story,
    and z3 decides it."""
    verdict = answering.prove(narrative.world, query)
    return verdict if question.besides is None else answering.besides(verdict, question.besides)


def _propose(question: Question, query: Query, verdict: Verdict, guesser: Guesser) -> Verdict:
    """A sure proof needs no model, and nor does a question that the story denies or confounds."""
    if verdict.note or verdict.contradiction or question.besides is not None:
        return verdict
    if question.strict:
        guessed = verdict.status == Status.GUESSED
        stands = not guessed and (verdict.is_answer or query.focus is None)
        return verdict if stands else guesser.unknown()
    with contextlib.suppress(BudgetSpent):
        if not verdict.is_answer:
            return guesser.guess()
        if is_doubtful(verdict):
            return guesser.review(verdict)
    return verdict


def _choose(
    narrative: Narrative, question: Question, query: Query, verdict: Verdict, guesser: Guesser
) -> Verdict:
    """The choice that the proof gives, or else the one that is proposed."""
    choices = [_choice(narrative, query, text) for text in question.choices]
    proved = proved_choice(narrative.world, verdict, choices)
    if proved and not is_doubtful(proved):
        return proved
    if question.strict:
        sure = proved and proved.status != Status.GUESSED
        return proved if proved and sure else Verdict(Status.UNKNOWN)
    with contextlib.suppress(BudgetSpent):
        return guesser.choose(choices, proved)
    return proved or Verdict(Status.FAILED, note="budget")


def _choice(narrative: Narrative, query: Query, text: str) -> Choice:
    tokens, answers = (
        tokenize(narrative.language, text),
        narrative.language.classes("words", "answers"),
    )
    alone = tokens and (len(tokens) == 1 or not tokens[1].is_word)
    polarity = answers.get(tokens[0].key) if alone else None
    reading = narrative.reader.read_phrase(
        text[tokens[0].end :] if polarity else text, narrative.length
    )
    root = reading.fstructure if reading.quality == Quality.DEEP else None
    discussed = tuple(m.ref for m in query.cast.mentions if narrative.discourse.cast.get(m.ref))
    scene = narrative.discourse.scene_for_question(len(narrative.sentences) + 1, discussed)
    option = questions.option(scene, root) if root else None
    return Choice(text, option, None if polarity is None else polarity == "yes")


def _word(narrative: Narrative, question: Question, asked: Asked, verdict: Verdict) -> Answer:
    if question.choices:
        return wording.choice(narrative, asked, verdict, question.choices)
    quoting = any(quote["SAID"] for quote in asked.root.all("QUOTE"))
    return wording.word(narrative, asked, verdict, brief=quoting or question.besides is not None)
