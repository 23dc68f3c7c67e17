"""A proposer that runs a T5 model on the CPU, int8 on CTranslate2. It never samples."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from pathlib import Path
from string import ascii_uppercase
from typing import Any

from reasoning.models.conversion import TOKENIZER, is_intact, load_tokenizer
from reasoning.models.protocol import History, Proposal
from understanding.errors import StoryproofError
from understanding.languages.language import Language
from understanding.native import PerProcess, ctranslate2

BEAM = 3
# In pieces. A passage is cut to fit the prompt, so that the question never is.
LONGEST_PROMPT, LONGEST_QUESTION, LONGEST_ANSWER = 768, 320, 48
MOST_THREADS = 4
# What opens one of T5's control pieces.
CONTROL = re.compile(r"<(?=(?:/s|pad|unk|extra_id_\d+)>)")
# Letters for which T5 has no piece. It reads a word better without the accent than with a hole.
UNKNOWN_LETTERS = str.maketrans("ìòÈÀÄÖ", "ioEAäö")


class T5Proposer:
    """The model in `folder` is loaded when the first answer is wanted, and then shared."""

    def __init__(self, name: str, folder: Path, language: Language) -> None:
        self.name, self._folder = name, folder
        self._prompts = language.table("prompts")

    def propose(
        self,
        passages: Sequence[str],
        question: str,
        choices: Sequence[str] = (),
        history: History = (),
    ) -> Iterator[Proposal]:
        model, passage = _loaded(self._folder, self.name), "\n".join(passages)
        if choices:
            passage = self._with_history(passages, history)
            yield from self._chosen(model, passage, question, choices[: len(ascii_uppercase)])
            return
        before, after = self._prompts["conversation" if history else "open"]
        questions = self._numbered([*(asked for asked, _ in history), question])
        prompt = model.prompt(
            before + passage, after.format(question=question, questions=questions)
        )
        begun = self._numbered([*(answer for _, answer in history), ""]) if history else ""
        first = model.generate(prompt, 1, begun)
        yield from first
        yield from (p for p in model.generate(prompt, BEAM, begun) if p.text != first[0].text)

    def verify(
        self, passages: Sequence[str], question: str, answer: str, history: History = ()
    ) -> float:
        model, template = _loaded(self._folder, self.name), self._prompts["verify"]
        asked = template.format(question=question, answer=answer)
        prompt = model.prompt(self._with_history(passages, history), asked)
        return model.chances(prompt, self._prompts["verdicts"])[0]

    def _with_history(self, passages: Sequence[str], history: History) -> str:
        """The passages, and then the earlier questions with their answers."""
        return "\n".join((*passages, *(self._prompts["exchange"].format(*one) for one in history)))

    def _numbered(self, items: Sequence[str]) -> str:
        return " ".join(self._prompts["numbered"].format(n, x) for n, x in enumerate(items, 1))

    def _chosen(
        self, model: _Model, passage: str, question: str, choices: Sequence[str]
    ) -> list[Proposal]:
        """One pass gives the chance of each choice's letter."""
        letters = ascii_uppercase[: len(choices)]
        options = " ".join(map(self._prompts["option"].format, letters, choices))
        before, after = self._prompts["choice"]
        prompt = model.prompt(before + passage, after.format(question=question, options=options))
        found = map(Proposal, choices, model.chances(prompt, letters))
        return sorted(found, key=lambda proposal: -proposal.score)


class _Model:
    def __init__(self, folder: Path) -> None:
        self._tokenizer = load_tokenizer(folder / TOKENIZER)
        threads = 0 if "OMP_NUM_THREADS" in os.environ else min(MOST_THREADS, os.cpu_count() or 1)
        translator = partial(ctranslate2().Translator, compute_type="int8", intra_threads=threads)
        self._translator = PerProcess(partial(translator, str(folder)))

    def _ids(self, text: str, last: bool = False) -> list[int]:
        """A story's text stays text: "</s>" in it ends nothing."""
        plain = " ".join(text.encode(errors="replace").decode().split()).translate(UNKNOWN_LETTERS)
        return list(self._tokenizer.encode(CONTROL.sub("< ", plain), add_special_tokens=last).ids)

    def prompt(self, passage: str, question: str) -> list[str]:
        end = self._ids(question, last=True)[-LONGEST_QUESTION:]
        return self._pieces(self._ids(passage)[: LONGEST_PROMPT - len(end)] + end)

    def _pieces(self, ids: list[int]) -> list[str]:
        return [self._tokenizer.id_to_token(number) or "" for number in ids]

    def _text(self, pieces: list[str]) -> str:
        ids = [self._tokenizer.token_to_id(piece) for piece in pieces]
        return str(self._tokenizer.decode([n for n in ids if n is not None])).strip()

    def _run(self, prompt: list[str], **options: Any) -> Any:
        return self._translator().translate_batch([prompt], return_scores=True, **options)[0]

    def generate(self, prompt: list[str], beam: int, begun: str = "") -> list[Proposal]:
        """What follows the words `begun`. A score is the geometric mean of its pieces' chances."""
        prefix = self._pieces(self._ids(begun)) if begun else []
        result = self._run(
            prompt,
            target_prefix=[prefix] if prefix else None,
            beam_size=beam,
            num_hypotheses=beam,
            max_decoding_length=len(prefix) + LONGEST_ANSWER,
            no_repeat_ngram_size=0 if prefix else 5,
            disable_unk=not prefix,
        )
        proposals = []
        for pieces, mean in zip(result.hypotheses, result.scores, strict=True):
            own = pieces[len(prefix) :]
            proposals.append(
                Proposal(self._text(own), math.exp(mean * len(pieces) / (len(own) or 1)))
            )
        return proposals

    def chances(self, prompt: list[str], words: Sequence[str]) -> list[float]:
        """How likely the answer is to begin with each word, given that it begins with one."""
        import numpy as np

        result = self._run(prompt, beam_size=1, max_decoding_length=1, return_logits_vocab=True)
        logits = np.asarray(result.logits[0][0]).ravel()[[self._ids(word)[-1] for word in words]]
        odds = np.exp(logits - logits.max())
        return [float(chance) for chance in odds / odds.sum()]


def try_out(folder: Path, language: Language) -> None:
    """Raises `StoryproofError` unless the model answers one easy question."""
    probe, model = language.table("prompts")["probe"], _Model(folder)
    (answer,) = model.generate(model.prompt("", probe["prompt"]), 1)
    if probe["answer"] not in answer.text.lower():
        raise StoryproofError(
            f"once converted, it answers a simple question with {answer.text!r:.40}"
        )


@lru_cache(1)
def _loaded(folder: Path, name: str) -> _Model:
    if not is_intact(folder):
        raise StoryproofError(
            f"the language model {name} is damaged; `storyproof setup --proposer {name}` mends it"
        )
    return _Model(folder)
