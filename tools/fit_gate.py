"""Fit the gate, and write `languages/shared/gate.toml`.

    python tools/fit_gate.py fairytale.jsonl.gz coqa.jsonl EXAMPLES [--only PART]

The files are FairytaleQA's training split and CoQA's development set, as dialogues in the format of
`benchmarks/accuracy.py`. Of CoQA only the literature is used. Both models must be installed.

Each question is asked with the gate open, and each candidate is kept with its signals and whether
it was right. That takes over an hour of one core, so the examples are kept in the folder EXAMPLES,
and are collected only if their file is missing. All that is drawn is seeded. `--only none` fits
the table for no model, which needs no model and takes minutes, and keeps the others as they are.
`--only retrieved` fits the parts for long stories, on books that are made of tales, and
`--only translated` those for Italian and German, on our own stories.
"""

from __future__ import annotations

import argparse
import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

import numpy
from fit_retrieval import SIZES as RETRIEVAL_BOOKS
from gate.dialogues import Dialogue, Question, Size, books, dialogues, in_language

from qa import Proposal, Session
from qa.session import workspace_of
from reasoning.guessing import signals
from reasoning.guessing.candidates import Candidate
from reasoning.guessing.gate import (
    CHOICE,
    NO_MODEL,
    OPEN,
    OTHER_MODEL,
    POLAR,
    PROOF,
    RETRIEVED,
    TRANSLATED,
    Appraisal,
)
from reasoning.guessing.guesser import Guesser
from reasoning.retrieval.texts import content_words
from understanding.languages.language import SHARED, Language, load_language
from understanding.tokenization.tokens import tokenize

HEADER = """\
# The gate's weights, written by tools/fit_gate.py. Each signal has its weight and its mean.
# Fitted on FairytaleQA's training split (Xu et al., Apache 2.0), the literature of CoQA's
# development set (Reddy et al., CC BY-SA 4.0) and this project's own model-labelled stories.
"""
LARGE, BASE = "flan-t5-large", "flan-t5-base"
# Each is set on the development suites, where it trades right answers for wrong ones.
THRESHOLDS = {LARGE: 0.4, BASE: 0.4, OTHER_MODEL: 0.4, NO_MODEL: 0.35}
SIZES = {
    LARGE: Size(tales=20, questions=6, excerpts=4, conversations=18, turns=10, polar=True),
    BASE: Size(tales=12, questions=6, excerpts=4, conversations=12, turns=10, polar=True),
    OTHER_MODEL: Size(tales=4, questions=6, excerpts=4, conversations=0, turns=0),
    NO_MODEL: Size(tales=30, questions=40, excerpts=8, conversations=40, turns=30, everyday=True),
}
# The signals of each table. One with a sign is left out if its weight would have the other sign.
FIRST_PASS = {
    OPEN: "+score +agreed -disputed +parsed +aligned +shown -unknown-name -unknown-word -excerpt"
    " follow-up +beside +told -echo length -wrong-type",
    POLAR: "+score denial +shown -unknown-name -unknown-word follow-up read",
    # The choices of this data are in the story's own words, so nothing is learnt from their words.
    CHOICE: "+score",
}
SIGNALS = {
    LARGE: FIRST_PASS | {OPEN: f"+verified {FIRST_PASS[OPEN]}"},
    BASE: FIRST_PASS | {OPEN: f"+verified {FIRST_PASS[OPEN]}"},
    OTHER_MODEL: FIRST_PASS,
    NO_MODEL: {
        OPEN: "+role +own-clause +of-sort +named-sort -off-sort -asked -unknown-name +shown"
        " -excerpt +beside +lead +adjacent -echo -wrong-type clause",
        CHOICE: "+told +beside +adjacent",
        PROOF: "-doubts -defaults -partial",
    },
}
# For a question of which the model sees only some passages: the signals, the threshold, and how
# many tales each book has, with how many questions are asked of it.
IN_BOOKS = (
    "+score +agreed -disputed +aligned +shown -unknown-name -unknown-word +retrieved +ranked"
    " +beside +told length -wrong-type clause"
)
BOOK_SIGNALS = {LARGE: f"+verified {IN_BOOKS}", OTHER_MODEL: IN_BOOKS}
BOOK_THRESHOLD = 0.3
BOOKS = {(1, 1, 1, 1, 1, 1): 16, (6, 18): 88}
# For Italian and German: the scripts, the signals and the thresholds.
ABROAD, SCRIPTS = "translated", {"it": "italian", "de": "german"}
SIGNALS_ABROAD = {
    TRANSLATED[OPEN]: "+verified +score +agreed -disputed +aligned +shown"
    " -unknown-word +ranked +beside +lead +adjacent -echo length -wrong-type clause",
    TRANSLATED[POLAR]: "+score denial +shown -unknown-word +beside",
}
THRESHOLDS_ABROAD = {TRANSLATED[OPEN]: 0.35, TRANSLATED[POLAR]: 0.7}
SIGNS = {"+": 1, "-": -1}
DECOY_SCORE = 0.95
# The cost of a weight, in units of its signal's standard deviation.
PENALTY, STEPS = 2.0, 60
# What stands for the standard deviation of a signal that is only 0 or 1, since it may be rare.
FLAG_SPREAD = 0.25


class Example(NamedTuple):
    """A candidate. One that is a `rival` competes with the candidate before it."""

    form: str
    signals: Mapping[str, float]
    right: bool
    rival: bool = False


class Decoy:
    """A model that is sure of itself and wrong: it gives the answer to the question before."""

    name, answer = OTHER_MODEL, ""

    def propose(self, *_: object) -> list[Proposal]:
        return [Proposal(self.answer, DECOY_SCORE)]


def is_right(language: Language, answer: str, question: Question) -> bool:
    """Whether an answer and one that is expected share half their words with content (F1)."""

    def words(text: str) -> Counter[str]:
        tokens = tokenize(language, text)
        found = Counter(min(word.lemmas) for word in content_words(language, tokens))
        return found or Counter(token.key for token in tokens if token.is_word)

    if question.choices:
        return answer in question.answers
    given = words(answer)
    pairs = ((given & wanted, given + wanted) for wanted in map(words, question.answers))
    return any(4 * shared.total() >= both.total() > 0 for shared, both in pairs)


def collect(language: Language, model: str, asked: Iterable[Dialogue]) -> Iterator[Example]:
    """The candidates that reach the gate, and with no model, the proofs that have defaults."""
    met: list[tuple[str, str, Mapping[str, float]]] = []

    def appraised(self: Guesser, _: object, candidates: Sequence[Candidate]) -> list[Appraisal]:
        pairs = zip(candidates, signals.of_each(self._search, candidates), strict=True)
        met.extend((self._part, candidate.text, found) for candidate, found in pairs)
        return [Appraisal(1, ())] * len(candidates)

    opened = {name: _parts(forms, []) | {"threshold": 0} for name, forms in SIGNALS.items()}
    language.table("gate").update(opened)
    language.table("gate")[LARGE].update(_parts(SIGNALS_ABROAD, []))
    decoy = Decoy()
    proposers: dict[str, Any] = {NO_MODEL: NO_MODEL, OTHER_MODEL: decoy}
    for dialogue in asked:
        session = Session(proposer=proposers.get(model, f"google/{model}"), language=language.code)
        for turn in dialogue:
            if isinstance(turn, str):
                session.tell(turn)
                continue
            met.clear()
            with patch.object(Guesser, "_appraised", appraised):
                answer = session.ask(turn.text, turn.choices)
            last = workspace_of(session).last
            if turn.answers and last and last.asked.query.focus:
                decoy.answer = turn.answers[0]
            if last and not (met or turn.tested) and answer.status in ("presumed", "guessed"):
                met.append((PROOF, answer.answer, signals.of_proof(last.verdict)))
            rival = False
            for form, text, found in met:
                right = is_right(language, text, turn)
                if (right or not turn.forbidden) and (model == NO_MODEL or _is_models(found)):
                    yield Example(form, found, right and not turn.forbidden, rival)
                    rival = model == NO_MODEL and form == OPEN


def _is_models(found: Mapping[str, float]) -> bool:
    return "score" in found or "disputed" in found


def fit(examples: Sequence[Example], names: Sequence[str]) -> dict[str, Any]:
    """A conditional logit with a ridge penalty, by Newton's method. For candidates that have no
    rivals, it is a logistic regression."""
    if not examples:
        return {"bias": 0.0, "flags": [], "weights": dict.fromkeys(names, (0.0, 0.0))}
    values = numpy.array([[one.signals.get(name, 0) for name in names] for one in examples], float)
    right = numpy.array([one.right for one in examples], float)
    flags = numpy.isin(values, (0, 1)).all(axis=0)
    means, spread = values.mean(axis=0), numpy.where(flags, FLAG_SPREAD, values.std(axis=0))
    rows = numpy.column_stack([numpy.ones(len(right)), (values - means) / spread])
    weights, penalty = numpy.zeros(len(names) + 1), numpy.diag([0.01, *[PENALTY] * len(names)])
    question = numpy.cumsum([not one.rival for one in examples]) - 1
    weights[0] = numpy.log((right.sum() + 1) / (len(right) + 1))
    for _ in range(STEPS):
        odds = numpy.exp(rows @ weights)
        chances = odds / (1 + numpy.bincount(question, odds))[question]
        # Candidates that are right alike share the one answer, by their odds.
        due = odds * right / numpy.bincount(question, odds * right).clip(1e-12)[question]
        expected = numpy.array([numpy.bincount(question, chances * column) for column in rows.T])
        curvature = rows.T @ (rows * chances[:, None]) - expected @ expected.T + penalty
        weights += numpy.linalg.solve(curvature, rows.T @ (due - chances) - penalty @ weights) / 2
    fitted = zip(names, (weights[1:] / spread).round(3), means.round(3), strict=True)
    return {
        "bias": round(float(weights[0]), 3),
        "flags": [name for name, flag in zip(names, numpy.ravel(flags), strict=True) if flag],
        "weights": {name: (float(weight), float(mean)) for name, weight, mean in fitted},
    }


def signed_fit(examples: Sequence[Example], signed: Sequence[str]) -> dict[str, Any]:
    signs = {name.lstrip("+-"): SIGNS.get(name[0], 0) for name in signed}
    while True:
        part = fit(examples, list(signs))
        contrary = [name for name, sign in signs.items() if sign * part["weights"][name][0] < 0]
        if not contrary:
            return part
        del signs[contrary[0]]


def _parts(forms: Mapping[str, str], examples: Sequence[Example]) -> dict[str, Any]:
    return {
        form: signed_fit([one for one in examples if one.form == form], signed.split())
        for form, signed in forms.items()
    }


def _lines(name: str, form: str, examples: Sequence[Example], signed: str) -> list[str]:
    part, right = signed_fit(examples, signed.split()), sum(one.right for one in examples)
    lines = [f"# {len(examples)} candidates, of which {right} were right", f"[{name}.{form}]"]
    lines += [f"threshold = {BOOK_THRESHOLD}"] * (form == RETRIEVED)
    lines += [f"threshold = {own}" for part, own in THRESHOLDS_ABROAD.items() if part == form]
    lines += [f"{key} = {json.dumps(part[key])}" for key in ("bias", "flags")]
    return [*lines, *(f"weights.{k} = {json.dumps(w)}" for k, w in part["weights"].items()), ""]


def written(examples: Mapping[str, Sequence[Example]]) -> Iterator[str]:
    """A model that was not measured is fitted on both first passes together, and the decoy."""
    if OTHER_MODEL in examples:
        decoyed = [one for one in examples[OTHER_MODEL] if one.form == OPEN]
        examples = {**examples, OTHER_MODEL: [*examples[LARGE], *examples[BASE], *decoyed]}
    for name, own in examples.items():
        if name == RETRIEVED:
            for model, signed in BOOK_SIGNALS.items():
                yield "\n".join(_lines(model, name, [e for e in own if e.form == OPEN], signed))
            continue
        if name == ABROAD:
            for form, signed in SIGNALS_ABROAD.items():
                yield "\n".join(_lines(LARGE, form, [e for e in own if e.form == form], signed))
            continue
        yield f"[{name}]\nthreshold = {THRESHOLDS[name]}\n"
        for form, signed in SIGNALS[name].items():
            yield "\n".join(_lines(name, form, [one for one in own if one.form == form], signed))


def _by_table(sections: Iterable[str]) -> dict[str, str]:
    found = ((re.search(r"^\[.*\]$", text, re.MULTILINE), text) for text in sections)
    return {heading[0]: text.rstrip() for heading, text in found if heading}


def _in_books(tales: Path) -> Iterator[Dialogue]:
    """Of other tales than those on which retrieval was fitted."""
    skip = sum(RETRIEVAL_BOOKS)
    for sizes, most in BOOKS.items():
        yield from books(tales, sizes, most, skip)
        skip += sum(sizes)


def _abroad() -> Iterator[Example]:
    for code, script in SCRIPTS.items():
        yield from collect(load_language(code), LARGE, in_language(script))


def main() -> None:
    parser = argparse.ArgumentParser(description="Fit the gate, and write its weights.")
    for name in ("tales", "conversations", "examples"):
        parser.add_argument(name, type=Path)
    parser.add_argument("--only", choices=(NO_MODEL, RETRIEVED, ABROAD), help="keep the rest")
    given, language, examples = parser.parse_args(), load_language("en"), {}
    given.examples.mkdir(parents=True, exist_ok=True)
    for name in [given.only] if given.only else [*SIZES, RETRIEVED, ABROAD]:
        if not (path := given.examples / f"{name}.json").exists():
            if name == RETRIEVED:
                found = collect(language, LARGE, _in_books(given.tales))
            elif name == ABROAD:
                found = _abroad()
            else:
                asked = dialogues(given.tales, given.conversations, SIZES[name])
                found = collect(language, name, asked)
            path.write_text(json.dumps(list(found)), encoding="utf-8")
        examples[name] = [Example(*row) for row in json.loads(path.read_bytes())]
    gate = SHARED / "gate.toml"
    tables = _by_table([*gate.read_text(encoding="utf-8").split("\n\n"), *written(examples)])
    gate.write_text("\n".join((HEADER, "\n\n".join(tables.values()), "")), encoding="utf-8")


if __name__ == "__main__":
    main()
