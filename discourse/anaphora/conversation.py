"""What the course of a conversation says about who speaks next."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from discourse.anaphora.descriptions import bearers
from discourse.context import Scene
from discourse.cues import LULL, NARRATION
from discourse.drs import Ref
from discourse.drs.entities import GENDERS
from discourse.drs.turns import Turn
from understanding.concepts import BE
from understanding.fstructure import FStructure

REMEMBERED_TURNS = 8
# In characters. A longer speech may well quote what its speaker was called.
LONGEST_ADDRESS = 400
ADDRESSED, SPOKEN_OF, INTRODUCED = "addressed", "spoken-of", "introduced"

# For each character, its parts in the conversation, with how likely each is.
Parts = dict[Ref, dict[str, float]]


def vocatives(quote: FStructure) -> list[FStructure]:
    """The phrases by which a quotation calls on its hearer. A name that stands alone is one, unless
    it is all that is said."""
    said = quote.all("CONJUNCT")
    alone = [one for one in said if one.cat == "name" and (one.head[0] > quote.start or said[1:])]
    return [*(called for part in quote.walk() for called in part.all("VOCATIVE")), *alone]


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


def _other_turn(speaker: Ref, scene: Scene) -> Turn | None:
    current = scene.cast.current
    others = (t for t in live_turns(scene) if t.speaker and current(t.speaker) != current(speaker))
    return next(others, None)


def partner(speaker: Ref, scene: Scene) -> Ref:
    """The last other character who spoke in this conversation."""
    turn = _other_turn(speaker, scene)
    return scene.cast.current(turn.speaker) if turn else ""


def _known(phrases: list[FStructure], scene: Scene) -> Iterator[Ref]:
    for phrase in phrases:
        if phrase.cat == "name":
            yield from (entity.ref for entity in bearers(phrase, scene)[:1])


def _own_names(quote: FStructure) -> Iterator[FStructure]:
    """The name in "I am Petra"."""
    for part in quote.all("CONJUNCT"):
        clause, subject = part.first(), part.first().get("SUBJ")
        if clause.pred == BE and subject and subject["PERS"] == "1" and not clause["NEG"]:
            yield from clause.all("PREDLINK") if not clause["MOOD"] else ()


def parts(quote: FStructure, scene: Scene) -> Parts:
    """The part that each character has in the conversation, as a quotation begins."""
    found: Parts = {}

    def weigh(part: str, chances: Mapping[Ref, float]) -> None:
        for ref, chance in chances.items():
            found.setdefault(scene.cast.current(ref), {})[part] = chance

    def note(part: str, *refs: Ref) -> None:
        weigh(part, dict.fromkeys(filter(None, refs), 1.0))

    nouns = {phrase.pred for phrase in vocatives(quote) if phrase.cat == "noun"}
    nouns -= scene.language.words("nouns", "marked", "epithet")
    titled = [e.ref for e in scene.cast.recent() if nouns.intersection(e.nouns)] if nouns else []
    called = [*_known(vocatives(quote), scene), *titled[:1]]  # "Come in, doctor"
    note(ADDRESSED if quote.end - quote.start <= LONGEST_ADDRESS else "named in a tale", *called)
    for phrase in vocatives(quote):  # a man is not answered "madam"
        kinds = {phrase["GEND"], *scene.lexicon.features(phrase)}.intersection(GENDERS)
        people = (e for e in scene.cast.recent() if e.gender and kinds and e.ref not in called)
        for entity in people:
            note(f"calls own gender {entity.gender in kinds}", entity.ref)
    note(SPOKEN_OF, *(ref for ref in _known(list(quote.walk()), scene) if ref not in called))
    note(INTRODUCED, *_known(list(_own_names(quote)), scene))
    words = {phrase.pred.lower() for phrase in vocatives(quote)}
    note("has called so", *(e.ref for e in scene.cast.recent() if not words.isdisjoint(e.calls)))
    turns = live_turns(scene)
    if turns:
        last, before = turns[0], _other_turn(turns[0].speaker, scene)
        weigh("spoke last", last.chances)
        since = turns[: turns.index(before)] if before else []
        apart = any(turn.link == NARRATION for turn in since)
        weigh("spoke earlier" if apart else "spoke before", before.chances if before else {})
        weigh("asked last", last.chances if last.asks else {})
        note("was called", last.called)
        note("was spoken to", last.hearer)
        note("has spoken", *(turn.speaker for turn in turns))
        note("has been called", *(turn.called for turn in turns[1:]))
    return found
