"""Takes a question from its text to its answer, in the light of the questions before it."""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import dataclass

from discourse.clauses import TooDeep
from discourse.drs import Ref
from discourse.model import Query
from qa import wording
from qa.follow_ups import Completed, complete_question
from qa.narrative import Narrative, internal_fault
from qa.replies import Asked
from qa.results import Answer
from reasoning import answering
from reasoning.choices import Chooser
from reasoning.verdict import Verdict
from understanding.data import classes
from understanding.errors import StoryproofError
from understanding.fstructure import FStructure
from understanding.segment import split_sentences
from understanding.tokens import tokenize

LONGEST_QUESTION = 5000


@dataclass(frozen=True, slots=True)
class Exchange:
    """A question that was understood, with its verdict and its answer."""

    asked: Asked
    verdict: Verdict
    answer: Answer


class Conversation:
    """The questions since the story last changed."""

    def __init__(self) -> None:
        self.last: Exchange | None = None
        self._given: tuple[Ref, ...] = ()

    def ask(
        self, narrative: Narrative, question: str, choices: Sequence[str], strict: bool
    ) -> Answer:
        began = time.perf_counter()
        try:
            answer = self._answer(narrative, question, choices, strict)
        except (TooDeep, RecursionError):
            answer = wording.failure("its clauses nest too deeply")
        except StoryproofError:
            raise
        except Exception as error:
            answer = wording.failure(internal_fault(error))
        if answer.status == "failed" and not (self.last and self.last.answer is answer):
            self.last = None
        if choices and answer.answer not in choices:
            answer = answer.model_copy(update={"answer": choices[0]})
        return answer.model_copy(update={"seconds": round(time.perf_counter() - began, 4)})

    def _discussed(self) -> tuple[Ref, ...]:
        """What a pronoun may pick up from the last question and its answer."""
        if self.last is None:
            return ()
        cast = self.last.asked.query.cast
        asked = [
            mention.ref for mention in cast.mentions if cast.story and cast.story.get(mention.ref)
        ]
        answered = [value.ref for value in self.last.verdict.values if value.ref]
        return (*asked[:1], *answered, *asked[1:])

    def _answer(
        self, narrative: Narrative, question: str, choices: Sequence[str], strict: bool
    ) -> Answer:
        if len(question) > LONGEST_QUESTION:
            return wording.failure(f"it is longer than {LONGEST_QUESTION} characters")
        completed = complete_question(
            narrative,
            question,
            self.last.asked if self.last else None,
            self.last.answer if self.last else None,
        )
        asked = self._interpret(narrative, completed)
        if isinstance(asked, str) and choices:
            asked = self._interpret(narrative, completed, fragment=True)
        if isinstance(asked, str):
            return wording.failure(asked)
        if asked.query.ambiguous and not choices:
            return wording.question_back(narrative, asked)
        if choices:
            chosen, verdict = chooser(narrative, asked.query, choices).choose()
            answer = wording.choice(narrative, asked, verdict, choices[chosen], strict)
        else:
            verdict = answering.answer(
                narrative.world, asked.query, not strict and not completed.others
            )
            verdict = answering.besides(verdict, self._given) if completed.others else verdict
            answer = wording.word(narrative, asked, verdict, completed.others)
        self._given = (
            *(self._given if completed.others else ()),
            *(value.ref for value in verdict.values),
        )
        self.last = Exchange(asked, verdict, answer)
        return answer

    def _interpret(
        self, narrative: Narrative, completed: Completed, fragment: bool = False
    ) -> Asked | str:
        """The question, with any statements before it as suppositions; or what is wrong with it."""
        text, offset, reader = completed.text, narrative.length, narrative.reader
        before = list(split_sentences(text, offset))[:-1]
        given: list[FStructure] = []
        start = 0
        for sentence in before:
            if text[sentence.end - offset - 1] == "?":
                break
            start = sentence.end - offset
            given += filter(None, [reader.read_supposition(sentence).fstructure])
        read = reader.read_phrase if fragment else reader.read_question
        reading = read(text[start:].partition("?")[0] if before else text[start:], offset + start)
        if reading.fstructure is None:
            return reading.problem or "no part of it could be read"
        number = len(narrative.sentences) + 1
        query = narrative.discourse.query(
            number, reading.fstructure, self._discussed(), tuple(given), completed.others
        )
        return Asked(text, offset, reading.fstructure, query, reading.quality)


def chooser(narrative: Narrative, query: Query, choices: Sequence[str]) -> Chooser:
    options: list[Query | None] = []
    truths: list[bool | None] = []
    discussed = tuple(
        mention.ref for mention in query.cast.mentions if not mention.ref.startswith("q")
    )
    for choice in choices:
        tokens = tokenize(choice)
        polarity = (
            classes("words", "answers").get(tokens[0].key)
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
