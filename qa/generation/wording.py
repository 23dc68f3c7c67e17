"""A verdict in words: the short answer, the reply, the evidence and the assumptions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from discourse.drs.doubts import Doubt
from qa.generation.evidence import evidence
from qa.generation.phrasing import Phrasing, listed, sentence_case
from qa.generation.reasons import Reasons
from qa.generation.restatement import Asked, Restatement, is_preposition, preposition
from qa.narrative import Narrative
from qa.results import Answer
from reasoning.logic.verdicts import Status, Value, Verdict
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
CONNECTED = ("because", "so", "to ", "in order", "since", "for ", "as ")


def failure(problem: str) -> Answer:
    return Answer(
        answer="unknown",
        reply=f"I did not understand the question: {problem.rstrip('.')}"
        + "." * (not problem.endswith("?")),
        status="failed",
    )


def word(narrative: Narrative, asked: Asked, verdict: Verdict, brief: bool = False) -> Answer:
    """If `brief`, the reply is the answer alone and does not restate the question."""
    phrasing = Phrasing(narrative, asked.query.cast, (asked.text, asked.offset), asked.query)
    reasons = Reasons(phrasing)
    assumptions = [reasons.word(s) for s in verdict.supports if s.kind == "default"]
    unproved = [
        f'"{asked.text[o.start - asked.offset : o.end - asked.offset]}"' for o in verdict.missing
    ]
    if verdict.is_answer:
        assumptions += [reasons.word(s) for s in verdict.working if s.name == "event-proved"]
        assumptions += [f"not established: {words}" for words in unproved]
    if verdict.is_answer:
        short, reply = _answer(narrative, asked, verdict, phrasing)
        reply = f"{sentence_case(short)}." if brief else reply
        if verdict.status == Status.GUESSED:
            doubt = (
                f" The story does not establish {listed(list(dict.fromkeys(unproved)))}."
                if unproved
                else ""
            )
            reason = asked.query.focus is not None and asked.query.focus.kind == "reason"
            clause = reason and len(short.split()) > 2 and not short.startswith(CONNECTED)
            reply = f"My best guess is {'that ' * clause}{short}.{doubt}"
    else:
        short, reply = "unknown", _no_answer(verdict, reasons)
        reply += "".join(f" {sentence_case(advice)}" for advice in _misspelt(narrative, asked)[:1])
    note = (
        f" {sentence_case(reasons.note(verdict.note, listed(unproved)))}."
        if verdict.note and verdict.status != Status.FAILED
        else ""
    )
    return Answer(
        answer=short,
        reply=reply + note,
        status=verdict.status.value,
        evidence=evidence(narrative, verdict),
        assumptions=list(dict.fromkeys(assumptions)),
    )


def choice(narrative: Narrative, asked: Asked, verdict: Verdict, choices: Sequence[str]) -> Answer:
    """One of the choices, verbatim, with the status that it earned."""
    chosen = verdict.values[0].text if verdict.values else choices[0]
    if verdict.status == Status.UNKNOWN:
        reply = "The story does not establish any of the choices."
        return Answer(answer=chosen, reply=reply, status="unknown")
    plain = replace(verdict, truth=None, values=(Value(text=chosen.rstrip(".")),))
    return word(narrative, asked, plain, brief=True).model_copy(update={"answer": chosen})


def question_back(narrative: Narrative, asked: Asked, name: Doubt) -> Answer:
    """A name in the question fits more than one character."""
    phrasing = Phrasing(narrative, asked.query.cast, (asked.text, asked.offset))
    names = [phrasing.entity(ref) for ref in (name.chosen, *name.rivals)]
    reply = f"Which {phrasing.words(name.origin)} do you mean: {' or '.join(dict.fromkeys(names))}?"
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


def _no_answer(verdict: Verdict, reasons: Reasons) -> str:
    if verdict.status == Status.FAILED:
        return f"I could not finish: {reasons.note(verdict.note)}."
    if verdict.contradiction:
        numbers = listed([str(number) for number in verdict.contradiction])
        if len(verdict.contradiction) == 1:
            return f"I cannot tell: sentence {numbers} contradicts itself."
        return f"I cannot tell: sentences {numbers} contradict each other."
    return "The story does not say." + " This is the closest passage." * bool(
        verdict.supports and not verdict.note
    )


def _answer(
    narrative: Narrative, asked: Asked, verdict: Verdict, phrasing: Phrasing
) -> tuple[str, str]:
    restatement = Restatement(asked, phrasing, narrative.reader.names)
    root, focus = asked.root, asked.query.focus
    if verdict.truth is not None:
        short = "yes" if verdict.truth else "no"
        plain = not any(
            p["DET"] not in ("", "indefinite", "definite")
            or p["NEG"]
            or p["CONJ"]
            or p["SUB"]
            or p["CARD"]
            or p.get("COMP")
            for p in root.walk()
        )
        statement = restatement.statement(negate=not verdict.truth) if plain else ""
        named = statement.partition(" ")[0].lower().removesuffix(
            "'s"
        ) in narrative.reader.names or statement.startswith(("I ", "Mr", "Miss"))
        statement = statement if named else statement[:1].lower() + statement[1:]
        return short, f"{short.title()}, {statement}." if statement else f"{short.title()}."
    known = {mention.ref for mention in asked.query.cast.mentions}
    short = listed(list(dict.fromkeys(phrasing.value(value, known) for value in verdict.values)))
    first = verdict.values[0]
    simple = (
        focus is not None
        and focus.kind in RESTATED
        and first.role not in ("deed", "happening")
        and not first.partner
    )
    owned = any(p.get("POSS") is not None and p["WH"] and p.cat == "noun" for p in root.walk())
    kind = focus.kind if focus else ""
    statement = (
        restatement.statement(_in_place(first, short, kind, phrasing))
        if simple and not owned
        else ""
    )
    text = statement or sentence_case(short)
    return short, text if text.endswith((".", "!", "?")) else f"{text}."


def _in_place(value: Value, short: str, kind: str, phrasing: Phrasing) -> str:
    """The answer as it stands in a sentence, with the preposition or conjunction that it needs."""
    if kind == "reason":
        return short if short.startswith(CONNECTED) else f"because {short}"
    if kind != "place" or not value.role.startswith("place"):
        return short
    if value.origin is None:
        return f"{preposition(value.role)} {short}"
    first = phrasing.words(value.origin).partition(" ")
    described = short.partition(" ")[0] in phrasing.language.words("answers", "lists", "articles")
    if described and not (first[2] or is_preposition(phrasing.language, first[0])):
        return f"{preposition(value.role)} {short}"
    return short if short.startswith(first[0]) or not first[2] else f"{first[0]} {short}"
