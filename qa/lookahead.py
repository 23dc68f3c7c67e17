"""Lets an exchange that is told line by line be decided as a whole, as one in a file is."""

from __future__ import annotations

from collections.abc import Sequence

from discourse.cues import WINDOW, Cue, cue_of
from qa.state import Telling
from understanding.languages.language import Language
from understanding.tokenization.sentences import split_sentences

# A text that starts after this many characters mends none before it: the story is read again.
LONGEST_MENDED = 20_000


def beyond(language: Language, tellings: Sequence[Telling]) -> list[list[Cue]]:
    """For each text that ends in an exchange with an unnamed speaker, the cues of what follows, up
    to its last quotation. Texts that have not been parsed show nothing."""
    own: list[list[Cue]] = []
    offset = 0
    for telling in tellings:
        readings = telling.parsed if len(tellings) > 1 and offset < LONGEST_MENDED else ()
        sentences = split_sentences(language, telling.story.text, offset)
        own.append([cue_of(s, r.fstructure) for r, s in zip(readings, sentences, strict=False)])
        offset += len(telling.story.text) + 1
    found = []
    for at, cues in enumerate(own):
        is_open = any(c.quote and not (c.tag and c.tag.cat == "name") for c in cues[-WINDOW:])
        later = [cue for text in own[at + 1 : at + WINDOW] for cue in text][: WINDOW * is_open]
        last = max((n for n, cue in enumerate(later, 1) if cue.quote), default=0)
        found.append(later[:last])
    return found
