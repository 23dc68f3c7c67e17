"""A question that quotes the story: `Who said "come in"?`.

The quoted words are not parsed. They stand for the quotation of the story that has them, and the
question is proved of that quotation like any other.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from discourse.drs import Event, walk
from discourse.drs.turns import Turn
from qa.narrative import Narrative
from understanding.fstructure import FStructure
from understanding.reader import Reading
from understanding.tokenization.sentences import split_sentences
from understanding.tokenization.tokens import tokenize

QUOTATION = re.compile(r"""["“«].*["”»]|(?<=\s)['‘].*['’](?!\w)""", re.DOTALL)
WORD = re.compile(r"[^\W_]+")


def _words(text: str) -> str:
    """Words as they are compared, without case or punctuation."""
    return f" {' '.join(WORD.findall(text.casefold()))} "


def _spoken(narrative: Narrative, turn: Turn) -> str:
    """The words of a quotation, without a tag that interrupts it."""
    text = narrative.sentence(turn.origin.sentence).text
    sentences = split_sentences(narrative.language, text)
    runs = [run.tokens for sentence in sentences for run in sentence.runs if run.quoted]
    spoken = " ".join(text[run[0].start : run[-1].end] for run in runs if run)
    return _words(spoken or narrative.quote(turn.origin))


def _sayings(narrative: Narrative, words: str) -> Iterator[tuple[bool, Turn, Event]]:
    """The quotations with these words: whether they have no others, and the event of saying."""
    longest = max(words.split(), key=len)
    for turn in narrative.discourse.cast.floor.turns:
        sentence = narrative.sentence(turn.origin.sentence)
        if sentence.update is None or longest not in sentence.text.casefold():
            continue
        if words in (spoken := _spoken(narrative, turn)):
            for event in walk(list(sentence.update.conditions)):
                if isinstance(event, Event) and event.filler("content") == turn.content:
                    yield spoken == words, turn, event


def read_quoting(narrative: Narrative, text: str) -> Reading | None:
    """The question, if it asks about the saying of words that a quotation of the story has."""
    quoted, data = QUOTATION.search(text), narrative.language.table("reference")["speech"]
    if quoted is None or not WORD.search(quoted.group()):
        return None
    sayings = list(_sayings(narrative, _words(quoted.group())))
    if not sayings:
        return None
    stand_in = data["stand_in"].ljust(len(quoted.group()))
    before = text[: quoted.start()]
    plain = before.rstrip(" ,:").ljust(len(before)) + stand_in + text[quoted.end() :]
    reading = narrative.reader.read_question(plain, narrative.length)
    start, end = (narrative.length + at for at in quoted.span())
    root = reading.fstructure
    said = next((o for o in root.all("OBJ", "OBJ2") if o.start == start), None) if root else None
    if root is None or said is None:
        return None
    # Of several, the one by someone whom the question names; else one with just these words.
    named, cast = {t.text for t in tokenize(narrative.language, plain)}, narrative.discourse.cast

    def fit(saying: tuple[bool, Turn, Event]) -> tuple[bool, bool]:
        speaker = cast.get(saying[1].speaker)
        return bool(speaker and named.intersection(speaker.name.split())), saying[0]

    _, turn, event = max(sayings, key=fit)
    quote = FStructure({"CAT": "quote", "SAID": turn.content}, (), start, end, (start, end))
    root = root.without(said).plus("QUOTE", quote)
    if root.pred == data["verb"]:  # to cry or to whisper some words is to say them
        root = root.having(PRED=event.word, CLASS=event.mark("CLASS"))
    return replace(reading, fstructure=root.spanning(root.start, max(root.end, end)))
