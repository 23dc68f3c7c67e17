"""What a session gives back."""

from __future__ import annotations

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

StatusName = Literal["proved", "presumed", "guessed", "unknown", "failed"]


class _Result(BaseModel):
    model_config = ConfigDict(frozen=True)


class Evidence(_Result):
    """A sentence that an answer rests on, with its line in the file, chapter and PDF page."""

    sentence: int
    text: str
    line: int | None = Field(default=None, exclude=True)
    chapter: int | None = Field(default=None, exclude=True)
    page: int | None = Field(default=None, exclude=True)


class Answer(_Result):
    """`answer` is the shortest natural answer, and `reply` the sentence that a person reads.

    `confidence`, from 0 to 1, is how likely the answer is to be right. With no answer it is None.
    """

    answer: str
    reply: str
    status: StatusName
    evidence: list[Evidence] = []
    assumptions: list[str] = []
    seconds: float = 0.0
    confidence: float | None = None


class Told(_Result):
    """How many sentences were told, and how each was read.

    `notice` says so if the text seems to be in another language than the one that is read.
    """

    sentences: int
    deep: int
    robust: int
    partial: int
    unread: int
    seconds: float
    notice: str = Field(default="", exclude=True)
