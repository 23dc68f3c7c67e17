"""What the whole of an exchange says about who speaks now, by a hidden Markov model.

A state is a turn's speaker, with the last other one. The next turn is the same speaker's, that
other's, or a third party's, with fitted probabilities that depend on how it follows. Tags and
vocatives are the evidence. So "said Ann", four turns on, tells who opened the exchange.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from discourse import cues
from discourse.anaphora import conversation, names, ranking
from discourse.anaphora.descriptions import bearers
from discourse.context import Scene
from discourse.drs import Ref
from discourse.drs.entities import GENDERS
from understanding.fstructure import FStructure

MOVES = SAME, BACK, THIRD = "same", "back", "third"
MOST_TURNS = 12
# A tag or a vocative may have been misread.
MISREAD = 0.01
BYSTANDER, UNWONTED = 0.1, 0.3
# One use in so many may seem to be narration, where a quotation mark is missing.
SELDOM = 5
# The party that stands for anyone who is not among the candidates.
STRANGER = ""


@dataclass(frozen=True, slots=True)
class Coming:
    """A turn ahead. `speaker` is the phrase that shows who speaks it, and `called` the words by
    which it addresses someone."""

    link: str
    speaker: FStructure | None
    called: tuple[FStructure, ...]


def shown_speaker(scene: Scene, at: int) -> FStructure | None:
    """The subject of a quotation's tag, or else of the narration in its sentence or paragraph."""
    cue = scene.cues[at]
    if cue.tag or cue.actor or not scene.cast.floor.paragraphed:
        return cue.tag or cue.actor
    around = [scene.cues[n] for n in cues.paragraph_of(scene.cues, at)]
    shown = [one.tag for one in around if one.tag] or [one.actor for one in around if one.actor]
    people = [phrase for phrase in shown if _is_someone(phrase, scene)]
    return people[0] if people and all(_may_be_one(people[0], other) for other in people) else None


def _is_someone(phrase: FStructure, scene: Scene) -> bool:
    return phrase["NUM"] != "pl" and "human" in scene.lexicon.features(phrase)


def _may_be_one(first: FStructure, other: FStructure) -> bool:
    if other.cat != "pronoun":
        return other.pred == first.pred
    return other["PERS"] == first["PERS"] and first["GEND"] in ("", other["GEND"])


def coming(scene: Scene) -> list[Coming]:
    """The turns that follow this one with no long narration between, until two are named."""
    found: list[Coming] = []
    named: set[str] = set()
    for at in range(scene.at + 1, len(scene.cues)):
        if quote := scene.cues[at].quote:
            link = cues.link(scene.cues, at, scene.cast.floor.paragraphed)
            if link in (cues.NARRATION, cues.OPENING) or len(found) == MOST_TURNS or len(named) > 1:
                break
            speaker = shown_speaker(scene, at)
            found.append(Coming(link, speaker, tuple(conversation.vocatives(quote))))
            named |= {speaker.pred} if speaker and speaker.cat == "name" else set()
    return found


def newcomers(turns: Sequence[Coming], scene: Scene) -> dict[Ref, FStructure]:
    """Those whom the story has not met yet, but who take part. Each is known by its name."""
    phrases = (one for turn in turns for one in (turn.speaker, *turn.called) if one)
    return {
        one.pred: one
        for one in phrases
        if one.cat == "name" and _is_someone(one, scene) and party_of(one, scene) == one.pred
        if names.is_proper(one, scene)
    }


def name_of(newcomer: Ref, scene: Scene) -> FStructure:
    """The phrase that names a newcomer who speaks now."""
    shown = shown_speaker(scene, scene.at)
    return shown if shown and shown.pred == newcomer else newcomers(coming(scene), scene)[newcomer]


def is_never_narrated(name: FStructure, scene: Scene) -> bool:
    """Only others use the narrator's name."""
    words = set(name.pred.split())
    ahead = (told.split() for cue in scene.cues for told in cue.narrated)
    known = bearers(name, scene)
    return all(map(words.isdisjoint, ahead)) and all(
        e.narrated * SELDOM <= e.times_spelt_out for e in known
    )


def party_of(phrase: FStructure, scene: Scene, narrated: bool = True) -> Ref | None:
    """Whom a name or the narrator's "I" means. A newcomer is its name."""
    if phrase.cat == "name" and _is_someone(phrase, scene):
        narrator = scene.cast.get(scene.cast.narrator)
        unheard = narrator and not narrator.name and is_never_narrated(phrase, scene)
        stranger = (
            scene.cast.narrator if unheard and names.is_proper(phrase, scene) else phrase.pred
        )
        return next((entity.ref for entity in bearers(phrase, scene)), stranger)
    if narrated and phrase["PERS"] == "1" and phrase["NUM"] == "sg":
        return scene.cast.narrator or STRANGER
    return None


def fits(phrase: FStructure | None, parties: Sequence[Ref], scene: Scene) -> Iterator[float]:
    """How well each party suits the phrase that shows a speaker."""
    meant = party_of(phrase, scene) if phrase else None
    known = phrase is not None and meant is None and _is_someone(phrase, scene)
    kinds = {phrase["GEND"], *scene.lexicon.features(phrase)} if phrase and known else set()
    for party in parties:
        entity = scene.cast.get(party)
        if meant is not None:
            yield 1 if party == (meant if meant in parties else STRANGER) else MISREAD
        elif known and entity:
            other = entity.gender and entity.gender not in kinds and not kinds.isdisjoint(GENDERS)
            yield MISREAD if other or party == scene.cast.narrator else 1
        else:
            yield 1


def _may_be_called(words: Sequence[FStructure], party: Ref, scene: Scene) -> float:
    """A woman is not called "sir", though someone else in the room may be."""
    kinds = {kind for one in words for kind in (one["GEND"], *scene.lexicon.features(one))}
    entity = scene.cast.get(party)
    other = (
        entity and entity.gender and entity.gender not in kinds and not kinds.isdisjoint(GENDERS)
    )
    return BYSTANDER if other else 1


def _habits(words: Sequence[FStructure], parties: Sequence[Ref], scene: Scene) -> list[float]:
    """Whoever has said "sir" or "my friend" before is likelier to say it again."""
    said = {phrase.pred.lower() for phrase in words}
    used = [bool((one := scene.cast.get(party)) and said & one.calls) for party in parties]
    return [1 if own or not any(used) else UNWONTED for own in used]


def moves(link: str, scene: Scene) -> list[float]:
    """The probability of each move. One paragraph is one turn."""
    if link == cues.HELD:
        return [1 - 2 * MISREAD, MISREAD, MISREAD]
    return ranking.classify("turn", None, ranking.Row({link: 1.0}), scene)


def foresight(parts: conversation.Parts, candidates: Sequence[Ref], scene: Scene) -> list[float]:
    """For each candidate, how likely it is to speak now, by the turns so far."""
    if scene.link == cues.OPENING:
        return [1 / len(candidates)] * len(candidates)
    same, back, third = moves(scene.link, scene)
    own = [parts.get(ref, {}) for ref in candidates]
    last = [one.get("spoke last", 0) for one in own]
    # If only one has spoken, the turn goes back to whoever was spoken to.
    marks = ("was called", "spoke before", "was spoken to")
    mark = next((mark for mark in marks if any(mark in one for one in own)), "")
    other = [one.get(mark, 0) * (1 - was) for one, was in zip(own, last, strict=True)]
    unknown = third + back * (1 - sum(other)) + same * (1 - sum(last))
    rest = [(1 - a) * (1 - b) for a, b in zip(last, other, strict=True)]
    shares = zip(last, other, rest, strict=True)
    return [same * a + back * b + unknown * c / (sum(rest) + 1) for a, b, c in shares]


def hindsight(candidates: Sequence[Ref], turns: Sequence[Coming], scene: Scene) -> list[float]:
    """For each candidate, how likely the coming turns are if it speaks now. The best has 1."""
    parties = [*candidates, STRANGER]
    size = len(parties)
    everyone = range(size)
    ahead = [[1.0] * size for _ in everyone]  # by speaker, then by the last other one
    for turn in reversed(turns):
        same, back, third = moves(turn.link, scene)
        habits = _habits(turn.called, parties, scene)
        fit = [a * b for a, b in zip(fits(turn.speaker, parties, scene), habits, strict=True)]
        proper = [one for one in turn.called if one.cat == "name" and names.is_proper(one, scene)]
        called = [party in {party_of(one, scene) for one in proper} for party in parties]
        heard = [_may_be_called(turn.called, party, scene) for party in parties]
        # Whoever is called does not speak, and is likelier than any one other to have just spoken.
        seen = [
            [
                ahead[a][b] * fit[a] * (MISREAD if called[a] else size if called[b] else heard[b])
                for b in everyone
            ]
            for a in everyone
        ]
        others = [sum(seen[c][a] for c in everyone if c != a) / size for a in everyone]
        ahead = [
            [same * seen[a][b] + back * seen[b][a] + third * others[a] for b in everyone]
            for a in everyone
        ]
    live = conversation.live_turns(scene)
    last = scene.cast.current(live[0].speaker) if live else STRANGER
    before = (conversation.partner(last, scene) if party == last else last for party in candidates)
    found = [
        ahead[at][parties.index(other)] if other and other in parties else sum(ahead[at]) / size
        for at, other in enumerate(before)
    ]
    return [chance / max(found) for chance in found]
