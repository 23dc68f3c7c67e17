"""What carries over from one question to the next."""

from __future__ import annotations

import time
from collections.abc import Sequence

from discourse.construction.clauses import TooDeep
from discourse.drs import Ref
from qa.dialogue import answering
from qa.dialogue.answering import Exchange, Question
from qa.dialogue.follow_ups import complete_question
from qa.generation import wording
from qa.narrative import Narrative, internal_fault
from qa.results import Answer
from reasoning.proposals.protocol import Proposer
from understanding.errors import StoryproofError

LONGEST_QUESTION = 5000


class Conversation:
    """The questions since the story last changed."""

    def __init__(self) -> None:
        self.last: Exchange | None = None
        self._given: tuple[Ref, ...] = ()

    def ask(
        self,
        narrative: Narrative,
        question: str,
        choices: Sequence[str],
        strict: bool,
        proposer: Proposer | None,
    ) -> Answer:
        began = time.perf_counter()
        try:
            answer = self._answer(narrative, question, choices, strict, proposer)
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
        self,
        narrative: Narrative,
        text: str,
        choices: Sequence[str],
        strict: bool,
        proposer: Proposer | None,
    ) -> Answer:
        if len(text) > LONGEST_QUESTION:
            return wording.failure(f"it is longer than {LONGEST_QUESTION} characters")
        last = (self.last.asked, self.last.answer) if self.last else (None, None)
        completed = complete_question(narrative, text, *last)
        besides = self._given if completed.others else None
        question = Question(completed.text, choices, strict, self._discussed(), besides, proposer)
        outcome = answering.answer(narrative, question)
        if isinstance(outcome, Answer):
            return outcome
        self._given = (*(besides or ()), *(value.ref for value in outcome.verdict.values))
        self.last = outcome
        return outcome.answer
