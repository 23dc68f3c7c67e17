"""Who speaks a quotation that has no tag.

The one whom it addresses does not. In a text whose paragraphs follow the turns, a paragraph has one
speaker. Otherwise a learned scorer weighs turn-taking against who has just acted.
"""

from __future__ import annotations

import math

from discourse.anaphora import conversation
from discourse.anaphora.ranking import NO_ONE, Candidate, Merits, band, rank
from discourse.context import Scene
from discourse.drs import Ref
from discourse.drs.entities import Entity
from discourse.drs.turns import Turn
from understanding.fstructure import FStructure

MOST_RIVALS = 2
LEAST_RIVAL = 0.05


def _can_speak(entity: Entity, scene: Scene) -> bool:
    reader = "participant" in entity.features and entity.nouns[:1] == [
        scene.language.word_for("reader")
    ]
    living = entity.features & {"animate", "participant"} and not entity.members
    return bool(living) and not reader and entity.box.kind not in ("if", "then", "not")


def _actors(scene: Scene) -> list[tuple[Ref, str, int]]:
    """Whom the narration has mentioned since the last turn, with function and sentence."""
    turns = scene.cast.floor.turns
    since = max(turns[-1].origin.sentence + 1 if turns else 0, scene.sentence - 3)
    told = [
        mention
        for mention in scene.cast.mentions[-60:]
        if not mention.spoken and mention.origin.sentence >= since
    ]
    return [
        (entity.ref, mention.function, mention.origin.sentence)
        for mention in sorted(told, key=lambda mention: mention.origin.start)
        if _can_speak(entity := scene.cast[mention.ref], scene)
    ]


def _cues(quote: FStructure, scene: Scene) -> dict[Ref, list[str]]:
    """What marks out each character: a part in the conversation, or in the narration."""
    cues = conversation.parts(quote, scene)
    actors = _actors(scene)
    subjects = [actor for actor in actors if actor[1] == "SUBJ"]
    latest = actors[-1][2] if actors else 0
    marked = {
        "last subject": subjects[-1:],
        "main subject": [actor for actor in subjects if actor[2] == latest][:1],
        "last mentioned": actors[-1:],
        "in last sentence": [actor for actor in actors if actor[2] == latest],
        "acts beside": [actor for actor in subjects if actor[2] == scene.sentence][:1],
        "stands beside": [actor for actor in actors if actor[2] == scene.sentence],
    }
    for cue, found in marked.items():
        for ref in dict.fromkeys(ref for ref, _, _ in found):
            cues.setdefault(ref, []).append(cue)
    return cues


def _merits(entity: Entity, cues: list[str], setting: str, answers: bool, scene: Scene) -> Merits:
    narrated = [m.origin.sentence for m in entity.trail if not m.spoken]
    distance = band(scene.sentence - narrated[-1], 0, 1, 3, 8) if narrated else "never"
    latest = entity.latest
    said = [
        *cues,
        *(f"{cue}, {setting}" for cue in cues),
        *(f"{cue}, answering" for cue in cues if answers),
        f"narrated {distance}",
        f"last as {latest.function if latest and latest.function == 'SUBJ' else 'other'}",
        "narrator" if "participant" in entity.features else "named" if entity.name else "unnamed",
        f"number {entity.number}",
        f"gendered {bool(entity.gender)}",
    ]
    return dict.fromkeys(said, 1.0) | {"mentions": math.log1p(entity.mentions)}


def _answers(quote: FStructure, scene: Scene) -> bool:
    """Whether a quotation opens as an answer does."""
    first = min(quote.walk(), key=lambda part: (part.cat == "quote", part.head[0]))
    openers = scene.language.words("reference", "speech", "openers")
    return first.cat == "interjection" or first.pred in openers or first.start > quote.start


def untagged(quote: FStructure, scene: Scene) -> list[Ref]:
    """The likeliest speaker, and then any rivals. Empty if no one could be speaking."""
    cast, turns = scene.cast, conversation.live_turns(scene)
    cues = _cues(quote, scene)
    beside = any("stands beside" in own for own in cues.values())
    setting = "beside" if beside else conversation.setting(quote, scene)
    present = [*cast.recent(), *filter(None, (cast.get(turn.speaker) for turn in turns))]
    answers = _answers(quote, scene)
    candidates: dict[Candidate, Merits] = {
        (entity.ref,): _merits(entity, cues.get(entity.ref, []), setting, answers, scene)
        for entity in dict.fromkeys(present)
        if _can_speak(entity, scene) and "addressed" not in cues.get(entity.ref, ())
    }
    if not candidates:
        return []
    ranked = rank("speaker", scene.origin(quote), candidates | {(): {NO_ONE: 1.0}}, scene)
    refs = [refs[0] for at, (chance, refs) in enumerate(ranked) if not at or chance > LEAST_RIVAL]
    # "Ann went on" is a tag in all but its verb.
    doers = [ref for ref, own in cues.items() if "acts beside" in own]
    holder = _holder(turns, cues, scene) if not (turns and turns[0].asks and answers) else ""
    first = [ref for ref in (*doers, holder) if (ref,) in candidates][:1]
    return list(dict.fromkeys([*first, *refs]))[: 1 + MOST_RIVALS]


def _holder(turns: list[Turn], cues: dict[Ref, list[str]], scene: Scene) -> Ref:
    """The one who has spoken in this paragraph, if paragraphs follow turns and no other acts."""
    floor = scene.cast.floor
    here = (turn.speaker for turn in turns if turn.origin.sentence >= floor.paragraph)
    voices = set(map(scene.cast.current, here))
    actors = {ref for ref, own in cues.items() if "last subject" in own}
    return voices.pop() if floor.paragraphed and len(voices) == 1 and actors <= voices else ""
