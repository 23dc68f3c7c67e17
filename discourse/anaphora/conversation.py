"""What the course of a conversation says about who speaks next."""

from __future__ import annotations

from collections.abc import Iterator

from discourse.anaphora.descriptions import bearers
from discourse.context import Scene
from discourse.drs import Ref
from discourse.drs.turns import Turn
from understanding.fstructure import FStructure

# A conversation is over after this many sentences with no speech.
LULL = 12
REMEMBERED_TURNS = 8
SPOKEN_OF = "spoken-of"


def vocatives(quote: FStructure) -> list[FStructure]:
    """The phrases by which a quotation calls on its hearer."""
    return [called for part in quote.walk() for called in part.all("VOCATIVE")]


def asks(quote: FStructure) -> bool:
    """Whether a quotation ends with a question."""
    last = quote
    while last.cat in ("quote", "sequence") and last.get("CONJUNCT"):
        last = last.all("CONJUNCT")[-1]
    return last["MOOD"] in ("wh", "yes-no")


def live_turns(scene: Scene) -> list[Turn]:
    """The turns of the conversation in progress, the latest first."""
    found: list[Turn] = []
    now = scene.sentence
    for turn in reversed(scene.cast.floor.turns[-REMEMBERED_TURNS:]):
        if now - turn.origin.sentence > LULL:
            break
        found.append(turn)
        now = turn.origin.sentence
    return found


def partner(speaker: Ref, scene: Scene) -> Ref:
    """The last other character who spoke in this conversation."""
    current = scene.cast.current
    others = (current(turn.speaker) for turn in live_turns(scene))
    return next((ref for ref in others if ref and ref != current(speaker)), "")


def _known(phrases: list[FStructure], scene: Scene) -> Iterator[Ref]:
    for phrase in phrases:
        if phrase.cat == "name":
            yield from (entity.ref for entity in bearers(phrase, scene)[:1])


def parts(quote: FStructure, scene: Scene) -> dict[Ref, list[str]]:
    """The part that each character has in the conversation, as a quotation begins."""
    found: dict[Ref, list[str]] = {}

    def note(part: str, *refs: Ref) -> None:
        for ref in dict.fromkeys(map(scene.cast.current, refs)):
            found.setdefault(ref, []).append(part)

    nouns = {phrase.pred for phrase in vocatives(quote) if phrase.cat == "noun"}
    titled = [e.ref for e in scene.cast.recent() if nouns.intersection(e.nouns)] if nouns else []
    called = [*_known(vocatives(quote), scene), *titled[:1]]  # "Come in, doctor"
    note("addressed", *called)
    note(SPOKEN_OF, *(ref for ref in _known(list(quote.walk()), scene) if ref not in called))
    turns = live_turns(scene)
    if turns:
        last = turns[0]
        note("spoke last", last.speaker)
        note("spoke before", partner(last.speaker, scene))
        note("was called", last.called)
        note("was spoken to", last.hearer)
        note("has spoken", *(turn.speaker for turn in turns))
        if last.asks:
            note("asked last", last.speaker)
    return found


def setting(quote: FStructure, scene: Scene) -> str:
    """What comes just before a quotation: a reply's cue, a tag, narration, or a long silence."""
    floor, turns = scene.cast.floor, live_turns(scene)
    if not turns:
        return "opening"
    last = turns[0].origin
    gap = scene.sentence - last.sentence
    if floor.paragraph == scene.sentence and floor.earlier_paragraph <= last.sentence:
        return "reply"
    if gap > 1:
        return "after narration"
    return "reply" if floor.ended <= last.end else "after tag"
