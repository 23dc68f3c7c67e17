"""The batch protocol: one dialogue a line in, one line of results out."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, ValidationError, field_validator, model_validator

from qa.limits import Limit
from qa.session import Session, workspace_of
from qa.views.cast import mentions
from stories.decoding import original_offsets
from stories.errors import UnreadableFile
from understanding.errors import StoryproofError


class Turn(BaseModel):
    model_config = ConfigDict(strict=True)

    tell: str | None = None
    ask: str | None = None
    choices: list[str] | None = None
    until: int | str | None = None
    show: Literal["mentions"] | None = None

    @field_validator("until")
    @classmethod
    def _is_limit(cls, until: int | str | None) -> int | str | None:
        try:
            return until if until is None else str(Limit.of(until))
        except StoryproofError as error:
            raise ValueError(str(error)) from error

    @model_validator(mode="after")
    def _one_act(self) -> Turn:
        if sum(act is not None for act in (self.tell, self.ask, self.show)) != 1:
            raise ValueError('a turn needs exactly one of "tell", "ask" and "show"')
        return self


class Dialogue(BaseModel):
    turns: list[Turn]


def _results(session: Session, turns: list[Turn]) -> Iterator[dict[str, Any]]:
    told, limit = [], workspace_of(session).until
    for turn in turns:
        if turn.tell is not None:
            told.append(turn.tell)
            read = session.tell(turn.tell)
            yield read.model_dump() | ({"notice": read.notice} if read.notice else {})
        elif turn.ask is not None:
            yield session.ask(turn.ask, turn.choices, until=turn.until).model_dump()
        else:
            workspace = workspace_of(session)
            workspace.limit(turn.until or limit)
            offsets = original_offsets(" ".join(told))
            yield {
                "mentions": [
                    mention | {edge: offsets[mention[edge]] for edge in ("start", "end")}
                    for mention in mentions(workspace.narrative)
                ]
            }


def _refuse(constant: str) -> None:
    raise ValueError(f"{constant} is not a number")


def respond(line: str | UnreadableFile, new_session: Callable[[], Session]) -> str:
    """The line that answers one line of input. A bad line gets an `error`."""
    identifier = None
    try:
        if isinstance(line, UnreadableFile):
            raise StoryproofError(f"the line {line}")
        request = json.loads(line, parse_constant=_refuse)
        if not isinstance(request, dict):
            raise StoryproofError("a line must be a JSON object")
        identifier = request.get("id")
        turns, session = Dialogue.model_validate(request).turns, new_session()
        return json.dumps({"id": identifier, "results": list(_results(session, turns))})
    except ValidationError as error:
        first = error.errors()[0]
        cause = f"{'.'.join(map(str, first['loc']))}: {first['msg'].removeprefix('Value error, ')}"
    except (ValueError, RecursionError) as error:
        cause = f"not valid JSON: {error}"
    except StoryproofError as error:
        cause = str(error)
    return json.dumps({"id": identifier, "error": cause})


def lost(line: str | UnreadableFile) -> str:
    """The line that answers a dialogue whose process died."""
    try:
        identifier = json.loads(str(line)).get("id")
    except (ValueError, AttributeError, RecursionError):
        identifier = None
    return json.dumps({"id": identifier, "error": "the worker process died on this dialogue"})
