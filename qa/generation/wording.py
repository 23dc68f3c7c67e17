"""A verdict in words: the short answer, the reply, the evidence and the assumptions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from discourse.drs.doubts import Doubt
from qa.generation.evidence import evidence
from qa.generation.phrasing import Phrasing
from qa.generation.places import in_place
from qa.generation.reasons import Reasons
from qa.generation.restatement import Asked, Restatement
from qa.generation.templates import listed, say, sentence_case
from qa.narrative import Narrative
from qa.results import Answer
from reasoning.logic.verdicts import Status, Value, Verdict
from understanding.languages.language import Language
from understanding.lfg.diagnosis import misspellings
from understanding.tokenization.tokens import tokenize

RESTATED = (
    "entity",
    "place",
    "time",
    "reason",
    "manner",
    "duration",
    "property",
    "identity",
    "name",
)


# The confidence from which each word of `[sureness]` is used.
SURENESS = {"high": 0.8, "middling": 0.6, "low": 0.0}


def sureness(language: Language, answer: Answer) -> str:
    """An answer's confidence in a word or two. Empty if there is no answer, or no doubt of it."""
    if answer.confidence is None or answer.status == "proved":
        return ""
    band = next(name for name, least in SURENESS.items() if answer.confidence >= least)
    return say(language, "sureness", band)


def failure(language: Language, problem: str) -> Answer:
    reply = _say(language, "not-understood", problem.rstrip(".")) + "." * (problem[-1:] != "?")
    return Answer(answer="unknown", reply=reply, status="failed")


def short_answers(narrative: Narrative, asked: Asked) -> Callable[[Verdict], str]:
    """What gives the shortest answer of any verdict on a question."""
    phrasing = Phrasing(narrative, asked.query.cast, (asked.text, asked.offset), asked.query)
    restatement = Restatement(asked, phrasing, narrative.reader.names)
    return lambda verdict: _short(asked, verdict, phrasing, restatement)


def _short(asked: Asked, verdict: Verdict, phrasing: Phrasing, restatement: Restatement) -> str:
    if verdict.truth is not None:
        return "yes" if verdict.truth else "no"
    known, case = {mention.ref for mention in asked.query.cast.mentions}, restatement.case()
    values = dict.fromkeys(phrasing.value(value, known, case) for value in verdict.values)
    return listed(phrasing.language, list(values))


def word(narrative: Narrative, asked: Asked, verdict: Verdict, brief: bool = False) -> Answer:
    """If `brief`, the reply is the answer alone and does not restate the question."""
    phrasing = Phrasing(narrative, asked.query.cast, (asked.text, asked.offset), asked.query)
    language, reasons = narrative.language, Reasons(phrasing)
    assumptions = [reasons.word(s) for s in verdict.supports if s.kind == "default"]
    unproved = [
        say(
            language, "phrases", "quoted", asked.text[o.start - asked.offset : o.end - asked.offset]
        )
        for o in verdict.missing
    ]
    if verdict.is_answer:
        assumptions += [_say(language, "unproved", words) for words in unproved]
        short, reply = _answer(narrative, asked, verdict, phrasing)
        reply = f"{sentence_case(short)}." if brief and verdict.truth is None else reply
        if verdict.status == Status.GUESSED:
            reply = _guess(phrasing, asked, short, unproved)
    else:
        short, reply = "unknown", _no_answer(verdict, reasons, unproved)
        reply += "".join(f" {sentence_case(advice)}" for advice in _misspelt(narrative, asked)[:1])
    note = (
        f" {sentence_case(reasons.note(verdict.note))}."
        if verdict.note and verdict.status != Status.FAILED
        else ""
    )
    return Answer(
        answer=short,
        reply=reply + note,
        status=verdict.status.value,
        evidence=evidence(narrative, verdict),
        assumptions=list(dict.fromkeys(assumptions)),
        confidence=verdict.confidence,
    )


def choice(narrative: Narrative, asked: Asked, verdict: Verdict, choices: Sequence[str]) -> Answer:
    """One of the choices, verbatim, with the status that it earned."""
    chosen = verdict.values[0].text if verdict.values else choices[0]
    if verdict.status == Status.UNKNOWN:
        reply = _say(narrative.language, "no-choice")
        return Answer(answer=chosen, reply=reply, status="unknown")
    plain = replace(verdict, truth=None, values=(Value(text=chosen.rstrip(".")),))
    return word(narrative, asked, plain, brief=True).model_copy(update={"answer": chosen})


def question_back(narrative: Narrative, asked: Asked, name: Doubt) -> Answer:
    """A name in the question fits more than one character."""
    phrasing = Phrasing(narrative, asked.query.cast, (asked.text, asked.offset))
    names = [phrasing.entity(ref) for ref in (name.chosen, *name.rivals)]
    offered = f" {narrative.language.table('replies')['joints']['or']} ".join(dict.fromkeys(names))
    reply = _say(narrative.language, "which", phrasing.words(name.origin), offered)
    return Answer(answer="unknown", reply=reply, status="unknown")


def _misspelt(narrative: Narrative, asked: Asked) -> list[str]:
    """Advice on the words of a question that neither the dictionary nor the story has."""
    passages = narrative.world.passages
    strange = [
        t
        for t in tokenize(narrative.language, asked.text)
        if not any(passages.has_word(stem) for stem in (t.key, t.key[:-1]))
    ]
    return misspellings(narrative.language, strange, narrative.reader.names)


def _no_answer(verdict: Verdict, reasons: Reasons, lacking: Sequence[str]) -> str:
    language = reasons.language
    if verdict.status == Status.FAILED:
        return _say(language, "unfinished", reasons.note(verdict.note))
    if verdict.contradiction:
        numbers = listed(language, [str(number) for number in verdict.contradiction])
        return _say(language, "conflict" if verdict.contradiction[1:] else "absurd", numbers)
    said = [_say(language, "silent" if verdict.is_open or verdict.note else "not-found")]
    said += [_say(language, "lacking", listed(language, lacking))] if lacking else []
    if verdict.supports and not verdict.note:
        said.append(_say(language, "closest-several" if verdict.supports[1:] else "closest"))
    return " ".join(said)


def _say(language: Language, key: str, *terms: object) -> str:
    return say(language, "answer", key, *terms)


def _is_connected(language: Language, phrase: str) -> bool:
    """Whether a reason begins with its own conjunction or preposition."""
    leads = language.words("replies", "lists", "connectives")
    return any(f"{phrase} ".startswith(f"{lead} ") for lead in leads)


def _guess(phrasing: Phrasing, asked: Asked, short: str, unproved: Sequence[str]) -> str:
    language = phrasing.language
    if asked.query.focus is None and short in ("yes", "no"):
        short = language.table("replies")["verdicts"][short]
    reason = asked.query.focus is not None and asked.query.focus.kind == "reason"
    clause = reason and len(short.split()) > 2 and not _is_connected(language, short)
    guess = _say(language, "guess-clause" if clause else "guess", phrasing.lowered(short))
    if not any(unproved):
        return guess
    doubt = _say(language, "unestablished", listed(language, list(dict.fromkeys(unproved))))
    return f"{guess} {doubt}"


def _polar(restatement: Restatement, asked: Asked, truth: bool, phrasing: Phrasing) -> str:
    plain = not any(
        p["DET"] not in ("", "indefinite", "definite")
        or p["NEG"]
        or p["CONJ"]
        or p["SUB"]
        or p["CARD"]
        or p.get("COMP")
        for p in asked.root.walk()
    )
    statement = restatement.statement(negate=not truth) if plain else ""
    verdict = phrasing.language.table("replies")["verdicts"]["yes" if truth else "no"]
    return sentence_case(
        f"{verdict}, {phrasing.lowered(statement)}." if statement else f"{verdict}."
    )


def _needs_inflecting(language: Language, kind: str, value: Value, short: str) -> bool:
    """Whether an answer would need an ending, an article or a second negation in a sentence."""
    reckoned = kind == "time" and value.origin is None and not value.ref
    absent = short in language.table("answers")["absent"].values()
    return kind == "property" or reckoned or (absent and language.has("negative-concord"))


def _answer(
    narrative: Narrative, asked: Asked, verdict: Verdict, phrasing: Phrasing
) -> tuple[str, str]:
    language, restatement = narrative.language, Restatement(asked, phrasing, narrative.reader.names)
    short = _short(asked, verdict, phrasing, restatement)
    if verdict.truth is not None:
        return short, _polar(restatement, asked, verdict.truth, phrasing)
    root, focus = asked.root, asked.query.focus
    first, kind = verdict.values[0], focus and focus.kind
    simple = kind in RESTATED and first.role not in ("deed", "happening") and not first.partner
    owned = any(p.get("POSS") is not None and p["WH"] and p.cat == "noun" for p in root.walk())
    placed = short
    if kind == "reason" and not _is_connected(language, short):
        placed = _say(language, "because-being" if first.role == "quality" else "because", short)
    elif kind == "place" and first.role.startswith("place"):
        placed = in_place(phrasing, first, short)
    # A reason has an order of its own where the place of the verb marks a main clause.
    apart = kind == "reason" and language.has("verb-second")
    if language.has("concord") and _needs_inflecting(language, kind or "", first, short):
        simple = False
    text = restatement.statement(placed) if simple and not owned and not apart else ""
    if not text and simple and language.has("concord") and kind != "reason":
        text = sentence_case(restatement.with_preposition(placed))
    text = text or sentence_case(short)
    return short, text if text.endswith((".", "!", "?")) else f"{text}."
