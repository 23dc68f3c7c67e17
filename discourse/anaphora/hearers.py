"""To whom a quotation is said, and what the name that it calls them by shows."""

from __future__ import annotations

from discourse.anaphora import conversation, exchanges, names, reference
from discourse.anaphora.descriptions import bearers
from discourse.context import Context, Scene, Slot
from discourse.cues import HELD, NARRATION, OPENING
from discourse.drs import Ref
from discourse.drs.doubts import Doubt
from discourse.drs.entities import Entity
from understanding.fstructure import FStructure
from understanding.lexicon.entries import is_closed, is_known

# A narrator who said "I" within so many sentences is the likeliest to be spoken to.
AT_HAND = 3


def of(quote: FStructure, speaker: Ref, told: Ref, scene: Scene) -> tuple[Ref, Ref]:
    """The hearer, and the same again if the quotation calls them by name. `told` is whom the tag
    says that it is said to."""
    hearer = scene.cast.get(told)
    hearer = hearer if hearer and hearer.features & {"animate", "participant"} else None
    listener = hearer.ref if hearer else _listener(quote, speaker, scene)
    called_by = [*conversation.vocatives(quote), *_accosted(quote, scene)]
    name = next((one for one in called_by if one.cat == "name"), None)
    if name is None or is_closed(scene.language, name.pred.lower()):
        return listener, ""
    narrator = scene.cast.get(scene.cast.narrator)
    if not scene.asking and names.is_proper(name, scene):
        if narrator and listener == narrator.ref:
            _hail_narrator(narrator, name, scene)
        elif hearer and not (hearer.name or bearers(name, scene)) and _agrees(hearer, name):
            names.christen(hearer, name, scene.top, scene, given=True)
            scene.doubts.append(Doubt("description", scene.origin(name), hearer.ref))
    context = Context(scene.top, speaker=speaker, addressee=listener)
    called = reference.named(name, scene, None, context).ref
    reference.mention(name, called, Slot("VOCATIVE"), scene)
    return called, called if names.is_proper(name, scene) or called != listener else ""


def _accosted(quote: FStructure, scene: Scene) -> list[FStructure]:
    """ "Mr Lund?", to open a conversation, is said to Mr Lund."""
    opening = scene.link == OPENING and conversation.asks(quote)
    return [one for one in quote.all("CONJUNCT") if opening and one["TITLE"]]


def _agrees(hearer: Entity, name: FStructure) -> bool:
    return hearer.number == "sg" and (not name["GEND"] or hearer.known_gender in ("", name["GEND"]))


def _hail_narrator(narrator: Entity, name: FStructure, scene: Scene) -> None:
    """The narrator goes by the name that others use most, of those that the narration never does.
    A cry in a foreign tongue looks much like one, so an unfamiliar name has to come twice."""
    known, origin = bearers(name, scene), scene.origin(name)
    if (narrator.name and not narrator.named_by_others) or not exchanges.is_never_narrated(
        name, scene
    ):
        return
    own = narrator in known
    key = narrator.name if own else name.pred
    count = narrator.hailed[key] = narrator.hailed.get(key, 0) + 1
    familiar = name["GEND"] or not (" " in name.pred or is_known(scene.language, key.lower()))
    spoken_of = any(mention.function != "VOCATIVE" for one in known for mention in one.trail)
    if not (own or known) and familiar and _is_other_half(narrator, name):
        names.christen(narrator, name, scene.top, scene, given=True)
        narrator.forms[names.title_of(scene.language, name["TITLE"]), name.pred] = 1
        scene.cast.file_under(name.pred, narrator)
        scene.doubts.append(Doubt("description", origin, narrator.ref))
        return
    if own or count <= narrator.hailed.get(narrator.name, 0 if familiar and not spoken_of else 1):
        return
    if narrator.name:
        narrator.forget_name()
    if not _agrees(narrator, name):
        return
    if known:
        scene.join(narrator, known[0], origin)
        narrator.hailed[narrator.name] = count
    else:
        names.christen(narrator, name, scene.top, scene, given=True)
    narrator.named_by_others = True
    scene.doubts.append(Doubt("description", origin, narrator.ref))


def _is_other_half(narrator: Entity, name: FStructure) -> bool:
    """One who is "Inspector Lund" to strangers may be "Petra" to friends."""
    single = len(narrator.forms) == 1 and " " not in narrator.name + name.pred
    return single and bool(narrator.title) != bool(name["TITLE"]) and _agrees(narrator, name)


def introduce(quote: FStructure, speaker: Ref, scene: Scene) -> None:
    """A stranger whose whole speech is a new name in full is giving their own."""
    voice, said = scene.cast.get(speaker), quote.all("CONJUNCT")[:1]
    name = next((one for one in said if one.cat == "name" and " " in one.pred), None)
    if voice is None or name is None or voice.name or scene.asking or bearers(name, scene):
        return
    turns = conversation.live_turns(scene)
    prompted = (turns and turns[0].asks) or conversation.asks(quote) or name["MOOD"]
    if (
        not (prompted or voice.narrates)
        and name.head[0] <= quote.start + 1
        and _agrees(voice, name)
    ):
        names.christen(voice, name, scene.top, scene, given=True)
        scene.doubts.append(Doubt("description", scene.origin(name), voice.ref))


def _last_narrated(entity: Entity) -> int:
    return max((m.origin.start for m in entity.trail if not m.spoken), default=-1)


def _listener(quote: FStructure, speaker: Ref, scene: Scene) -> Ref:
    """The other party to the conversation, or else whoever is at hand and is not spoken of."""
    parts = conversation.parts(quote, scene)
    absent = {ref for ref, own in parts.items() if conversation.SPOKEN_OF in own}
    partner = conversation.partner(speaker, scene)
    if partner and partner not in absent and scene.link != NARRATION:
        return partner
    answers = [turn for turn in exchanges.coming(scene) if turn.link != HELD][:1]
    answering = (turn.speaker for turn in answers if turn.speaker)
    replying = (scene.cast.get(exchanges.party_of(one, scene) or "") for one in answering)
    near = sorted(scene.cast.recent(), key=_last_narrated, reverse=True)
    near.sort(key=lambda e: not (e.narrates and scene.sentence - e.last_sentence <= AT_HAND))
    others = (
        entity
        for entity in (*filter(None, replying), *near)
        if (entity.is_character or entity.members or entity.number == "pl")
        and entity.features & {"animate", "participant"}
        and entity.ref not in (speaker, *absent)
        and speaker not in entity.members
    )
    return next((entity.ref for entity in others), "")
