"""Takes a question from its text to its answer, in the light of the questions before it."""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import dataclass

from discourse.clauses import TooDeep
from discourse.drs import Ref
from qa import wording
from qa.narrative import Narrative, internal_fault
from qa.replies import Asked
from qa.results import Answer
from reasoning import answering
from reasoning.verdict import Verdict
from understanding.errors import StoryproofError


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

    def ask(self, narrative: Narrative, question: str, choices: Sequence[str], strict: bool) -> Answer:
        began = time.perf_counter()
        try:
            answer = self._answer(narrative, question, choices, strict)
        except (TooDeep, RecursionError):
            answer = wording.failure("its clauses nest too deeply")
        except StoryproofError:
            raise
        except Exception as error:
            answer = wording.failure(internal_fault(error))
        return answer.model_copy(update={"seconds": round(time.perf_counter() - began, 4)})

    def _discussed(self) -> tuple[Ref, ...]:
        return ()

    def _answer(self, narrative: Narrative, question: str, choices: Sequence[str], strict: bool) -> Answer:
        reading = narrative.reader.read_question(question, narrative.length)
        if reading.fstructure is None:
            return wording.failure(reading.problem)
        query = narrative.discourse.query(len(narrative.sentences) + 1, reading.fstructure, self._discussed())
        asked = Asked(question, narrative.length, reading.fstructure, query)
        verdict = answering.answer(narrative.world, query, not strict)
        self.last = Exchange(asked, verdict, wording.word(narrative, asked, verdict))
        return self.last.answer
