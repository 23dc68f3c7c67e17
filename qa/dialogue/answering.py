"""The road that every question takes: parse, resolve, slice, prove, grade, word.

Where there is no proof, or only a doubtful one, candidates pass the vetoes and the gate first.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from discourse import questions
from discourse.doubts import reading_doubts
from discourse.drs import Origin, Ref
from discourse.questions import Query
from qa.dialogue.follow_ups import is_inverted, question_word
from qa.dialogue.quoting import read_quoting
from qa.generation import wording
from qa.generation.restatement import Asked
from qa.narrative import Narrative
from qa.results import Answer
from reasoning import answering
from reasoning.grading import grade
from reasoning.guessing.gate import rests_on_toss_up, with_confidence
from reasoning.guessing.guesser import Guesser
from reasoning.guessing.phrases import is_vacuous
from reasoning.guessing.search import Search, Thread
from reasoning.logic.supports import Support, default
from reasoning.logic.verdicts import UNKNOWN, Status, Verdict
from reasoning.models.protocol import Proposer, Summariser
from reasoning.prover.solver import BudgetSpent
from reasoning.questions.choices import Choice, proved_choice
from reasoning.retrieval.window import excerpt_size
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
    `proposed` is the best candidate, even if it was not given.
    """

    asked: Asked
    verdict: Verdict
    answer: Answer
    lacked_model: bool = False
    typed: str = ""
    proposed: str = ""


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
    if question.choices:
        choices = [_choice(narrative, query, text) for text in question.choices]
        verdict = proved_choice(narrative.world, verdict, choices) or UNKNOWN
    return _settled(narrative, question, asked, verdict)


def _unparsed(narrative: Narrative, question: Question) -> Exchange | None:
    """A model may still answer what has the look of a question, or leans on another."""
    language, number = narrative.language, len(narrative.sentences) + 1
    tokens = tokenize(language, question.text, narrative.length)
    wh, leaning = question_word(language, tokens), bool(question.thread.history)
    if question.strict or not (wh or leaning or question.choices or is_inverted(language, tokens)):
        return None
    scene = narrative.discourse.scene_for_question(number, question.discussed)
    query = questions.unread(scene, Origin(number, wh.start, wh.end) if wh else None)
    query = replace(query, tokens=tuple(tokens))
    asked = Asked(question.text, narrative.length, silent(narrative.length), query, Quality.UNREAD)
    granted = (default("question-unread"), *question.granted)
    exchange = _settled(narrative, replace(question, granted=granted), asked, UNKNOWN)
    return exchange if exchange.verdict.is_answer or question.choices else None


def _settled(narrative: Narrative, question: Question, asked: Asked, proof: Verdict) -> Exchange:
    """A sure proof needs no guess, and nor does a question that the story denies or confounds."""
    search = _search(narrative, question, asked, proof)
    say = wording.short_answers(narrative, asked)
    guesser = Guesser(search, question.proposer, say, question.choices)
    if any(value.ref or value.origin for value in proof.values) and is_vacuous(search, say(proof)):
        proof = UNKNOWN
    if proof.note or proof.contradiction or question.besides is not None:
        verdict = proof
    elif question.strict:
        verdict = proof if proof.status in (Status.PROVED, Status.PRESUMED) else guesser.unknown()
    else:
        try:
            verdict = guesser.answer(proof)
        except BudgetSpent:
            verdict = proof if proof.is_answer else Verdict(Status.FAILED, note="budget")
    if rests_on_toss_up(verdict):
        guess = replace(verdict, status=Status.GUESSED)
        verdict = guesser.unknown() if question.strict else guess
    verdict = verdict.assuming(*question.granted) if verdict.is_answer else verdict
    verdict = with_confidence(narrative.language, verdict)
    lacked_model = guesser.wanted_model and question.proposer is None
    worded = _word(narrative, question, asked, verdict)
    return Exchange(asked, verdict, worded, lacked_model, question.typed, guesser.proposed)


def _search(narrative: Narrative, question: Question, asked: Asked, proof: Verdict) -> Search:
    """With the conversation to go by, a model is given the question as it was typed."""
    language, query = narrative.language, asked.query
    text = (question.thread.history and question.typed) or question.text
    plain = query.is_read and query.focus is None and not question_word(language, query.tokens[:2])
    is_polar = plain or (query.focus is None and is_inverted(language, query.tokens))
    cited = [support.sentence for support in proof.supports if support.kind == "sentence"]
    usual = excerpt_size(language)
    room = question.proposer.capacity if isinstance(question.proposer, Summariser) else usual
    return Search(narrative.world, query, text, is_polar, question.thread, cited, room)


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
