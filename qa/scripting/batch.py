"""The batch protocol: one dialogue a line in, one line of results out."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, ValidationError, field_validator, model_validator

from qa.limits import Limit
from qa.session import Session, workspace_of
from qa.views.cast import mentions
from stories.decoding import original_offsets
from stories.errors import UnreadableFile
from understanding.errors import StoryproofError


class Turn(BaseModel):
    model_config = ConfigDict(strict=True, extra="allow")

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
    model_config = ConfigDict(extra="allow")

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


def _request(line: str) -> Any:
    """A number keeps its digits, since 1e999 has no float that JSON can write."""
    return json.loads(line, parse_constant=_refuse, parse_float=Decimal)


def _written(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{{', '.join(f'{json.dumps(key)}: {_written(value[key])}' for key in value)}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(_written, value))}]"
    return str(value) if isinstance(value, Decimal) else json.dumps(value)


def _line(identifier: str, fields: dict[str, Any]) -> str:
    return f'{{"id": {identifier}, {json.dumps(fields)[1:]}'


def _ignored(dialogue: Dialogue) -> dict[str, str]:
    """A released program may send fields of its own, so they are named and not refused."""
    names = [*(dialogue.model_extra or ())]
    names += [
        f"turns.{n}.{k}" for n, turn in enumerate(dialogue.turns) for k in turn.model_extra or ()
    ]
    return {"warning": f"ignored unknown fields: {', '.join(names)}"} if names else {}


def respond(line: str | UnreadableFile, new_session: Callable[[], Session]) -> str:
    """The line that answers one line of input. A bad line gets an `error`."""
    identifier = json.dumps(None)
    try:
        if isinstance(line, UnreadableFile):
            raise StoryproofError(f"the line {line}")
        request = _request(line)
        if not isinstance(request, dict):
            raise StoryproofError("a line must be a JSON object")
        identifier = _written(request.pop("id", None))
        dialogue = Dialogue.model_validate(request)
        results = list(_results(new_session(), dialogue.turns))
        return _line(identifier, {"results": results, **_ignored(dialogue)})
    except ValidationError as error:
        first = error.errors()[0]
        cause = f"{'.'.join(map(str, first['loc']))}: {first['msg'].removeprefix('Value error, ')}"
    except (ValueError, ArithmeticError, RecursionError) as error:
        cause = f"not valid JSON: {error}"
    except StoryproofError as error:
        cause = str(error)
    return _line(identifier, {"error": cause})


def lost(line: str | UnreadableFile) -> str:
    """The line that answers a dialogue whose process died."""
    try:
        identifier = _written(_request(str(line)).get("id"))
    except (ValueError, ArithmeticError, AttributeError, RecursionError):
        identifier = json.dumps(None)
    return _line(identifier, {"error": "the worker process died on this dialogue"})
