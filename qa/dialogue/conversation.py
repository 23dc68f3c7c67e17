"""What carries over from one question to the next."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Sequence
from dataclasses import replace

from discourse.context import TooDeep
from discourse.drs import Ref
from qa.dialogue import answering, continuity, requests
from qa.dialogue.answering import Exchange, Question
from qa.dialogue.antecedent import Antecedent
from qa.dialogue.follow_ups import Completed, complete_question, points_back
from qa.dialogue.responses import pleasantry, respond, without_guess
from qa.dialogue.spelling import respelt
from qa.generation import wording
from qa.narrative import Narrative, internal_fault
from qa.results import Answer
from reasoning.guessing.search import Thread
from reasoning.logic.supports import default
from reasoning.models.protocol import Proposer
from understanding.errors import StoryproofError
from understanding.lfg.diagnosis import problem

LONGEST_QUESTION = 5000
# How many earlier questions a language model is shown, and how many words of each.
REMEMBERED, MOST_WORDS = 3, 30


class Conversation:
    """The questions since the story last changed.

    Each is answered as if it were the first, unless it or one of the last few leans on another.
    """

    def __init__(self) -> None:
        self.last: Exchange | None = None
        self._given: tuple[Ref, ...] = ()
        self._discussed: tuple[Ref, ...] = ()
        self._history: deque[tuple[str, str]] = deque(maxlen=REMEMBERED)
        self._leaning: deque[bool] = deque(maxlen=REMEMBERED + 1)
        # The last answer that rested on the story, be it to a question or to a request.
        self.grounded: Answer | None = None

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
            answer = self._answer(narrative, Question(question, choices, strict, proposer=proposer))
        except (TooDeep, RecursionError):
            answer = wording.failure(narrative.language, problem(narrative.language, "nested"))
        except StoryproofError:
            raise
        except Exception as error:
            answer = wording.failure(narrative.language, internal_fault(error))
        if answer.status == "failed" and not (self.last and self.last.answer is answer):
            self.forget()
        if choices and answer.answer not in choices:
            answer = answer.model_copy(update={"answer": choices[0]})
        return answer.model_copy(update={"seconds": round(time.perf_counter() - began, 4)})

    def forget(self) -> None:
        """Leave nothing for a follow-up to lean on."""
        self.last = self.grounded = None

    def completed(self, narrative: Narrative, text: str) -> Completed:
        last = Antecedent(narrative, self.last.asked, self.last.answer) if self.last else None
        return complete_question(narrative, text, last)

    def _answer(self, narrative: Narrative, typed: Question) -> Answer:
        if len(typed.text) > LONGEST_QUESTION:
            cause = problem(narrative.language, "long-text", LONGEST_QUESTION)
            return wording.failure(narrative.language, cause)
        text, slips = respelt(narrative, typed.text)
        request = None if typed.choices else requests.recognise(narrative.language, text)
        if request and request.is_pleasantry:
            return pleasantry(narrative, request, self.grounded)
        if request and request.kind == "contradictions" and narrative.sentences:
            self.last, self.grounded = (
                None,
                continuity.answer(narrative, typed.proposer, typed.strict),
            )
            return self.grounded
        writer = None if typed.strict else typed.proposer
        if request and request.question:
            text = request.question
        elif request and (response := respond(narrative, request, self._discussed, writer)):
            answer, self._discussed = response
            answer = without_guess(narrative, answer) if typed.strict else answer
            self.last, self.grounded = None, answer
            return answer
        completed = self.completed(narrative, text)
        leaning = bool(self._history) and (completed.fragment or points_back(narrative, text))
        self._leaning.append(leaning)
        besides = self._given if completed.others else None
        question = replace(
            typed,
            text=completed.text,
            discussed=self._discussed,
            besides=besides,
            typed=text,
            granted=tuple(default("respelt", *slip) for slip in slips),
            thread=self._thread(leaning),
        )
        outcome = answering.answer(narrative, question)
        answer = outcome if isinstance(outcome, Answer) else outcome.answer
        if not typed.choices:
            unsaid = not isinstance(outcome, Answer) and not outcome.verdict.is_answer
            heard = outcome.proposed if isinstance(outcome, Exchange) and unsaid else ""
            self._history.append((_clipped(text), _clipped(heard or answer.answer)))
        if not isinstance(outcome, Answer):
            self._given = (*(besides or ()), *(value.ref for value in outcome.verdict.values))
            self.last, self.grounded = outcome, answer
            self._discussed = _discussed(outcome, self._discussed)
        return answer

    def _thread(self, leaning: bool) -> Thread:
        cited = self.grounded.evidence if self.grounded and leaning else []
        sentences = [item.sentence for item in cited[-REMEMBERED:]]
        if not any(self._leaning):
            return Thread()
        return Thread(tuple(self._history), sentences)


def _clipped(text: str) -> str:
    return " ".join(text.split()[:MOST_WORDS])


def _discussed(last: Exchange, before: tuple[Ref, ...]) -> tuple[Ref, ...]:
    """What a pronoun may pick up: the last question's subject, its answer, the rest of it, and
    then what was spoken of before."""
    cast = last.asked.query.cast
    asked = [m.ref for m in cast.mentions if cast.story and cast.story.get(m.ref)]
    answered = [value.ref for value in last.verdict.values if value.ref]
    return tuple(dict.fromkeys((*asked[:1], *answered, *asked[1:], *before[:REMEMBERED])))
