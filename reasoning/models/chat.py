"""A proposer behind any server that speaks OpenAI's chat completions, such as llama.cpp or Ollama.

It is shown numbered passages, and must cite them or decline.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence

from reasoning.models.protocol import History, Proposal
from reasoning.models.server import Server
from understanding.languages.language import Language

# In words: how much of a story it is shown.
CAPACITY = 1500
# A server gives no chance of its own, so every answer that cites a passage has this one.
SCORE = 0.9
THOUGHT = re.compile(r"<think>.*?(?:</think>|$)", re.DOTALL)
NUMBER = re.compile(r"[0-9]{1,6}")


class ChatProposer:
    capacity = CAPACITY

    def __init__(self, server: Server, language: Language) -> None:
        self.server, self.name = server, server.name
        self._prompts = language.table("prompts")["chat"]

    def propose(
        self,
        passages: Sequence[str],
        question: str,
        choices: Sequence[str] = (),
        history: History = (),
    ) -> Iterator[Proposal]:
        prompts = self._prompts
        asked = [prompts["earlier"].format(*pair) for pair in history]
        asked += [prompts["question"].format(question)]
        asked += [prompts["choices"].format(" | ".join(choices))] * bool(choices)
        text, cited = self._reply(prompts["answering"], passages, [*asked, prompts["reminder"]])
        text = re.sub(prompts["label"], "", text, flags=re.IGNORECASE).strip(' .*"')
        if re.match(prompts["declined"], text, re.IGNORECASE):
            return
        if choices:
            plain = (one for one in choices if one.strip(" .").casefold() == text.casefold())
            begun = (c for c in choices if re.match(rf"{re.escape(c)}\W", text, re.IGNORECASE))
            text = next(plain, "") or next(begun, "")
        yield Proposal(text, SCORE, cited)

    def summarise(self, passages: Sequence[str]) -> Proposal:
        text, cited = self._reply(self._prompts["summarising"], passages, ())
        return Proposal(text, SCORE, cited)

    def _reply(
        self, task: str, passages: Sequence[str], after: Sequence[str]
    ) -> tuple[str, tuple[int, ...]]:
        """Its words, and the places among the passages of those that it cites."""
        shown = (f"[{at}] {' '.join(text.split())}" for at, text in enumerate(passages, 1))
        said = self.server.complete(task, "\n".join((*shown, "", *after)))
        said = _from_json(THOUGHT.sub("", said).strip())
        citation = re.compile(self._prompts["citation"], re.IGNORECASE)
        numbers = (int(n) for match in citation.finditer(said) for n in NUMBER.findall(match[0]))
        cited = tuple(dict.fromkeys(n - 1 for n in numbers if 1 <= n <= len(passages)))
        return " ".join(citation.sub("", said).split()), cited


def _from_json(said: str) -> str:
    """Some models answer with an object, whatever they are told.

    >>> _from_json('{"answer": "a mule", "passages": [2]}')
    'a mule [2]'
    """
    try:
        found = json.loads(said.strip("`").removeprefix("json"))
    except (ValueError, RecursionError):
        return said
    if not isinstance(found, dict):
        return said
    text = found.pop("answer", None)
    return "" if text is None else f"{text} [{', '.join(NUMBER.findall(str([*found.values()])))}]"
