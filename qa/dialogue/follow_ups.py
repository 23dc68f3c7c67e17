"""Elliptical questions: "And Dot?", "Why?", "Who else?". Each is spelt out from the last exchange,
and the whole question is then parsed like any other."""

from __future__ import annotations

from dataclasses import dataclass

from qa.generation.phrasing import Phrasing
from qa.generation.restatement import Asked, Restatement
from qa.narrative import Narrative
from qa.results import Answer
from understanding.fstructure import FStructure
from understanding.tokenization.tokens import tokenize

COMPARED = ("animate", "place", "time", "food")


@dataclass(frozen=True, slots=True)
class Completed:
    """`others` asks for the answers that have not been given yet."""

    text: str
    others: bool = False


def complete_question(
    narrative: Narrative, question: str, last: Asked | None, answer: Answer | None
) -> Completed:
    tokens = [token for token in tokenize(narrative.language, question) if token.is_word]
    if last is None or answer is None or not tokens:
        return Completed(question)
    keys = [token.key for token in tokens]
    keys = keys[1:] if keys[0] in ("and", "but") and len(keys) > 1 else keys
    if (
        " ".join(keys) in narrative.language.words("words", "follow_ups", "others")
        and last.query.focus
    ):
        return Completed(last.text, others=True)
    if " ".join(keys) in narrative.language.words("words", "follow_ups", "circumstances"):
        phrasing = Phrasing(narrative, last.query.cast, (last.text, last.offset))
        known = answer.status in ("proved", "presumed", "guessed")
        statement = Restatement(last, phrasing, narrative.reader.names).inverted(
            answer.answer if last.query.focus else "", answer.answer == "no"
        )
        return Completed(
            f"{' '.join(keys).removesuffix(' not')} {statement}?"
            if statement and known
            else question
        )
    lead = next(
        (
            n
            for n in (3, 2, 1)
            if " ".join(t.key for t in tokens[:n])
            in narrative.language.words("words", "follow_ups", "leads")
        ),
        0,
    )
    if not lead or lead == len(tokens):
        return Completed(question)
    fragment = question[tokens[lead].start : tokens[-1].end]
    phrase = narrative.reader.read_phrase(fragment).fstructure
    if phrase is None or phrase.first().cat == "verb" or phrase["WH"] or phrase["ASKS"]:
        return Completed(question[tokens[lead].start :] if lead == 1 else question)
    return Completed(_substituted(narrative, last, phrase, fragment) or question)


def _substituted(narrative: Narrative, last: Asked, phrase: FStructure, fragment: str) -> str:
    """The last question, with the new phrase in place of the part that is most like it."""
    lexicon = narrative.reader.lexicon
    nominal = phrase.first().cat in ("noun", "name", "pronoun")
    kinds = ("noun", "name", "pronoun") if nominal else (phrase.cat,)
    parts = [
        p
        for p in last.root.walk()
        if p.first().cat in kinds and not p["WH"] and p.end > p.start and p is not last.root
    ]

    def likeness(part: FStructure) -> int:
        ours, theirs = lexicon.features(phrase), lexicon.features(part)
        return sum((kind in ours) == (kind in theirs) for kind in COMPARED) + (
            part.pred == phrase.pred
        )

    if not parts:
        return "" if nominal else f"{last.text.rstrip('?. ')} {fragment}?"
    old = max(sorted(parts, key=lambda part: (part.start, -part.end)), key=likeness)
    return last.text[: old.start - last.offset] + fragment + last.text[old.end - last.offset :]
