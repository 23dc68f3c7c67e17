"""What a sentence shows of a conversation before any phrase of it is resolved.

Cues are known some sentences ahead of the DRS, so that a later tag bears on an earlier turn.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from understanding.fstructure import FStructure
from understanding.tokenization.sentences import Sentence
from understanding.tokenization.tokens import STOPS

# How a quotation follows the one before: as more of the same turn; at once; after that one's tag;
# after a little narration, or much; or not at all.
HELD, REPLY, TAGGED, BEAT, NARRATION, OPENING = (
    "held",
    "reply",
    "after tag",
    "after beat",
    "after narration",
    "opening",
)
# How many sentences are seen on each side. A conversation is over after a `LULL` with no speech.
WINDOW, LULL = 24, 12
LONGEST_BEAT = 2


@dataclass(frozen=True, slots=True)
class Cue:
    """`tag` is the subject of the verb that reports the `quote`, and `actor` the first subject of
    the narration. `narrated` has the names outside the quotation. One that `resumes` goes on
    with the last. Narration `leads_on` to a quotation if it has no stop. `capitals` has where each
    word with a capital starts."""

    opens_paragraph: bool = False
    quote: FStructure | None = None
    tag: FStructure | None = None
    actor: FStructure | None = None
    narrated: frozenset[str] = frozenset()
    opens_quoted: bool = False
    ends_quoted: bool = False
    resumes: bool = False
    leads_on: bool = False
    capitals: frozenset[int] = frozenset()


def _narration(part: FStructure) -> Iterator[FStructure]:
    yield part
    for _, inner in part.functions if part.cat != "quote" else ():
        yield from _narration(inner)


def cue_of(sentence: Sentence, root: FStructure | None) -> Cue:
    parts = list(_narration(root)) if root else []
    subjects = [s for part in parts for s in part.all("SUBJ") if s.end > s.start]
    reporting = next((part for part in parts if part.get("QUOTE")), None)
    last = sentence.runs[-1]
    return Cue(
        sentence.opens_paragraph,
        next((part for part in parts if part.cat == "quote"), None),
        reporting.get("SUBJ") if reporting else None,
        subjects[0] if subjects else None,
        frozenset(part.pred for part in parts if part.cat == "name"),
        sentence.runs[0].quoted,
        last.quoted,
        sentence.resumes,
        not last.quoted and last.tokens[-1].key not in STOPS and bool(subjects),
        frozenset(t.start for run in sentence.runs for t in run.tokens if t.is_capitalised),
    )


def previous_quote(cues: Sequence[Cue], at: int) -> int | None:
    """Where the last quotation of the same conversation is."""
    return next((n for n in reversed(range(max(0, at - LULL), at)) if cues[n].quote), None)


def link(cues: Sequence[Cue], at: int, paragraphed: bool) -> str:
    """How the quotation at this place follows the last. In a `paragraphed` text, each turn opens
    a paragraph."""
    last = previous_quote(cues, at)
    if last is None:
        return OPENING
    before, *between, cue = cues[last : at + 1]
    opened = sum(one.opens_paragraph for one in (*between, cue))
    if between and between[-1].leads_on:
        return BEAT
    if cue.resumes:
        return HELD
    if not between and before.ends_quoted and cue.opens_quoted:
        return REPLY
    if paragraphed and not opened and not between:
        return HELD
    if paragraphed and opened == 1 and len(between) <= LONGEST_BEAT + 1:
        return REPLY
    if not between:
        return TAGGED
    return BEAT if len(between) <= (LONGEST_BEAT if paragraphed else 1) else NARRATION


def paragraph_of(cues: Sequence[Cue], at: int) -> range:
    """The places of the sentences in the same paragraph, as far as they are in view."""
    first = next((n for n in reversed(range(at + 1)) if cues[n].opens_paragraph), 0)
    after = (n for n in range(at + 1, len(cues)) if cues[n].opens_paragraph)
    return range(first, next(after, len(cues)))


def shows_turns(cues: Sequence[Cue]) -> bool:
    """Whether some quotation opens a paragraph in answer to another."""
    return any(
        cue.quote and cue.opens_paragraph and previous_quote(cues, at) is not None
        for at, cue in enumerate(cues)
    )
