"""Who speaks a quotation whose tag, if it has one, names no one.

The one whom it addresses does not. In a text whose paragraphs follow the turns, a paragraph has one
speaker. Otherwise a learned scorer weighs the turns so far, who has just acted, and what the rest
of the exchange shows (see `exchanges.py`).
"""

from __future__ import annotations

import math
from collections.abc import Collection

from discourse import cues
from discourse.anaphora import conversation, exchanges, ranking
from discourse.anaphora.conversation import ADDRESSED, INTRODUCED, Parts
from discourse.anaphora.ranking import NO_ONE, Candidate, Features, Row, band
from discourse.context import Scene
from discourse.drs import Ref
from discourse.drs.entities import Entity
from understanding.fstructure import FStructure

MOST_CANDIDATES = 8
LEAST_SHARE = 0.01
# How far back the narration is searched for those who have acted.
LAST_SENTENCES, LAST_MENTIONS = 3, 60

Chances = dict[Ref, float]


def _can_speak(entity: Entity, scene: Scene) -> bool:
    if "participant" in entity.features:
        return entity.ref == scene.cast.narrator
    if entity.name and not (entity.narrated or entity.gender or entity.spoke or entity.nouns):
        return False  # it may be no more than a cry
    living = (entity.spoke or entity.features & {"animate", "vocal"}) and not entity.members
    return bool(living) and entity.box.kind not in ("if", "then", "not")


def _actors(scene: Scene) -> list[tuple[Ref, str, int]]:
    """Whom the narration has mentioned since the last turn, with function and sentence."""
    turns = scene.cast.floor.turns
    since = max(turns[-1].origin.sentence + 1 if turns else 0, scene.sentence - LAST_SENTENCES)
    told = [
        mention
        for mention in scene.cast.mentions[-LAST_MENTIONS:]
        if not mention.spoken and mention.origin.sentence >= since
    ]
    return [
        (entity.ref, mention.function, mention.origin.sentence)
        for mention in sorted(told, key=lambda mention: mention.origin.start)
        if _can_speak(entity := scene.cast[mention.ref], scene)
    ]


def _parts(quote: FStructure, scene: Scene) -> Parts:
    """What marks out each character: a part in the conversation, or in the narration."""
    parts = conversation.parts(quote, scene)
    actors = _actors(scene)
    subjects = [actor for actor in actors if actor[1] == "SUBJ"]
    latest = actors[-1][2] if actors else 0
    beside = [actor for actor in subjects if actor[2] == scene.sentence]
    marked = {
        "last subject": subjects[-1:],
        "main subject": [actor for actor in subjects if actor[2] == latest][:1],
        "last mentioned": actors[-1:],
        "in last sentence": [actor for actor in actors if actor[2] == latest],
        "acts beside": beside[:1] if scene.cue.opens_quoted else beside[-1:],
        "stands beside": [actor for actor in actors if actor[2] == scene.sentence],
    }
    for part, found in marked.items():
        for ref, _, _ in found:
            parts.setdefault(ref, {})[part] = scene.cast[ref].surety
    after = scene.cues[scene.at + 1 : scene.at + 2]
    for actor in (cue.actor for cue in after if cue.actor and not cue.quote):
        parts.setdefault(exchanges.party_of(actor, scene) or "", {})["acts next"] = 1.0
    return parts


def _standing(entity: Entity | None, scene: Scene) -> Features:
    if entity is None:
        return {"newcomer": 1.0}
    narrated = [m.origin.sentence for m in entity.trail if not m.spoken]
    distance = band(scene.sentence - narrated[-1], 0, 1, 3, 8) if narrated else "never"
    said = [
        f"narrated {distance}",
        f"last as subject {bool(entity.latest and entity.latest.function == 'SUBJ')}",
        "narrator" if "participant" in entity.features else "named" if entity.name else "unnamed",
        f"number {entity.number}",
        f"gendered {bool(entity.gender)}",
    ]
    return dict.fromkeys(said, 1.0) | {
        "mentions": math.log1p(min(entity.mentions, 50)),
        "person": entity.chance_of("person", 1.0),
    }


def _candidates(parts: Parts, scene: Scene) -> list[Ref]:
    """Those who can speak: first the ones with a part, then whoever the narration last had."""
    cast = scene.cast
    present = [*filter(None, map(cast.get, (*parts, cast.narrator))), *cast.recent()]
    able = [e for e in dict.fromkeys(present) if _can_speak(e, scene)]
    able.sort(
        key=lambda e: (
            all(
                part.startswith((conversation.SPOKEN_OF, "calls")) for part in parts.get(e.ref, ())
            ),
            all(mention.spoken for mention in e.trail),
            e.number == "pl",
        )
    )
    return [e.ref for e in able if ADDRESSED not in parts.get(e.ref, ())]


def _suited(refs: Collection[Ref], scene: Scene) -> list[Ref]:
    """Those who may be meant by whatever shows the speaker."""
    shown = exchanges.shown_speaker(scene, scene.at)
    fits = exchanges.fits(shown, [*refs, exchanges.STRANGER], scene)
    return [ref for ref, fit in zip(refs, fits, strict=False) if fit == 1]


def chances(quote: FStructure, scene: Scene) -> Chances:
    """How likely each is to speak the quotation, the likeliest first. Someone whom only a later
    tag names is given by that name: see `exchanges.newcomers`."""
    parts, ahead = _parts(quote, scene), exchanges.coming(scene)
    called = {one.pred for one in conversation.vocatives(quote)}
    named = (exchanges.party_of(turn.speaker, scene) for turn in ahead if turn.speaker)
    for ref in filter(None, named):
        parts.setdefault(ref, {})["speaks later"] = 1.0
    refs = _candidates(parts, scene)
    refs = [*(n for n in exchanges.newcomers(ahead, scene) if n not in called), *refs]
    shown = exchanges.shown_speaker(scene, scene.at)
    refs = (_suited(refs, scene) or refs)[:MOST_CANDIDATES]
    if (settled := _by_convention(parts, shown, scene)) or not refs:
        return settled
    if not scene.language.has("learned-reference"):
        return _by_turns(refs, parts, scene)
    link = scene.link
    rows: dict[Candidate, Row] = {(): Row({NO_ONE: 1.0, f"{NO_ONE}, {link}": 1.0})}
    passes = exchanges.foresight(parts, refs, scene), exchanges.hindsight(refs, ahead, scene)
    total = sum(earlier * later for earlier, later in zip(*passes, strict=True))
    for ref, earlier, later in zip(refs, *passes, strict=True):
        own = parts.get(ref, {})
        placed = {f"{part}, {link}": value for part, value in own.items()}
        share = earlier * later / total
        markov = {"markov": share * 2, "markov, log": math.log(share + LEAST_SHARE) + 2}
        markov |= {f"{name}, {link}": value for name, value in markov.items()}
        markov |= {"hindsight": math.log(later + LEAST_SHARE) / 2}
        features = own | placed | markov | _standing(scene.cast.get(ref), scene)
        rows[ref,] = Row(features | {link: 1.0})
    ranked = ranking.rank("speaker", scene.origin(quote), rows, scene)
    return {refs[0]: chance for chance, refs in ranked if refs}


def _by_convention(parts: Parts, shown: FStructure | None, scene: Scene) -> Chances:
    """The one who acts in the quotation's sentence, goes on with a turn, or has its paragraph."""
    cast, turns = scene.cast, conversation.live_turns(scene)
    if introduced := {r: 1.0 for r, own in parts.items() if INTRODUCED in own and shown is None}:
        return introduced
    able = {ref: own for ref, own in parts.items() if ADDRESSED not in own}
    beside = {ref: own["acts beside"] for ref, own in able.items() if "acts beside" in own}
    if beside and scene.cue.tag is None:
        return beside
    leading = scene.at and scene.cues[scene.at - 1].leads_on and not scene.cue.actor
    if leading and (
        led := {r: own["last subject"] for r, own in able.items() if "last subject" in own}
    ):
        return led
    held = {ref: own["spoke last"] for ref, own in able.items() if "spoke last" in own}
    meant = exchanges.party_of(shown, scene) if shown else None
    if scene.link == cues.HELD and turns and cast.current(turns[0].speaker) in _suited(held, scene):
        return dict(sorted(held.items(), key=lambda pair: -pair[1]))
    if shown is None or scene.cue.tag is not None:
        return {}
    earlier = (m for m in reversed(cast.mentions[-LAST_MENTIONS:]) if m.origin.start == shown.start)
    entity = next((cast[m.ref] for m in earlier if m.origin.end >= shown.head[1]), None)
    if entity is not None and _can_speak(entity, scene):
        meant = entity.ref
    if not meant or ADDRESSED in parts.get(meant, ()):
        return {}
    return {meant: entity.surety if entity else 1.0}


def _by_turns(refs: list[Ref], parts: Parts, scene: Scene) -> Chances:
    """With no scorer: two take turns, unless someone has just acted."""
    order = ["spoke before", "was called", "was spoken to"] if scene.link == cues.REPLY else []
    order += ["spoke last"] if scene.link == cues.TAGGED else ["main subject", "last mentioned"]
    likely = (ref for part in order for ref in refs if part in parts.get(ref, ()))
    return {next(likely, refs[0]): 1.0}
