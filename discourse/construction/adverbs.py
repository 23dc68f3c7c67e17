"""The roles that adverbs and particles give an event."""

from __future__ import annotations

from dataclasses import replace

from discourse.anaphora import dates
from discourse.construction.noun_phrases import NounPhrases
from discourse.context import Context, Focus, Scene
from discourse.drs import Link, Origin, Ref
from understanding.concepts import BE
from understanding.fstructure import FStructure
from understanding.rewriting.time_phrases import as_length


class Adverbs:
    def __init__(self, scene: Scene, phrases: NounPhrases) -> None:
        self._scene, self._phrases, self._modifiers = scene, phrases, phrases.modifiers

    def links(self, clause: FStructure, context: Context) -> tuple[Link, ...]:
        scene = self._scene
        links = []
        phrases = [p for p in clause.all("ADJUNCT", "OBL") if p.cat == "preposition"]
        paths = (
            p
            for p in phrases
            if p["ROLE"] in self._scene.language.words("words", "prepositions", "path_roles")
        )
        ways = [clause["PRT"], *(path.pred for path in paths if context.asserted)]
        for way in filter(None, map(self._scene.language.classes("words", "ways").get, ways)):
            links.append(Link("direction", "", Origin(scene.sentence, *clause.head), way))
        objects = [(p["ROLE"], a) for p in phrases for a in p.all("OBJ") if a.cat == "adverb"]
        for role, adverb in [
            *(("", a) for a in clause.all("ADJUNCT") if a.cat == "adverb"),
            *objects,
        ]:
            kind, origin = adverb["KIND"], scene.origin(adverb)
            moving = clause["CLASS"] in (
                "going",
                "jumping",
                "carrying",
                "moving",
                "arriving",
                "sending",
            )
            place = role or ("place.goal" if moving else "place.at")
            if adverb["ASKS"] and role and scene.asking:
                scene.foci.insert(
                    0, Focus("entity", scene.cast.introduce(scene.top).ref, origin, "place")
                )
                links.append(Link(role, scene.foci[0].ref, origin))
            elif kind == "time":
                date = dates.dated(adverb, dates.date_fields(self._scene.language, adverb), scene)
                links.append(Link(role or "time.at", date, origin))
            elif kind == "place":
                found = [Link(place, ref, origin) for ref in self._place(adverb, clause, context)]
                links += found or _opaque(adverb, clause, context, scene)
            elif kind in ("manner", "frequency", "times"):
                links.append(Link(kind, "", origin, adverb.pred))
            elif kind == "degree" and _adds_something(adverb, scene):
                links.append(Link("degree", "", origin, adverb.pred))
            elif adverb["AGAIN"]:
                links.append(Link("repeat", "", origin, scene.language.word_for("repetition")))
            elif (measure := adverb.get("MEASURE")) is not None:
                spans = self._phrases.referents(as_length(scene.language, measure), context)
                links += [Link(f"time.{adverb['ORDER']}", ref, origin) for ref in spans]
            elif adverb["ORDER"] in ("first", "last"):
                links += _opaque(adverb, clause, context, scene)
        return tuple(links)

    def _place(self, adverb: FStructure, clause: FStructure, context: Context) -> list[Ref]:
        """ "There" is the place last mentioned; "home" and "outside" are places of their own."""
        scene = self._scene
        if adverb["DEICTIC"]:
            goes = clause["CLASS"] in ("going", "jumping", "arriving", "carrying", "dwelling")
            near = (e for e in scene.cast.recent() if scene.sentence - e.last_sentence <= 2)
            places = [e.ref for e in near if "place" in e.features and e.ref not in context.mates]
            return places[:1] if (goes or clause.pred == BE) and clause.get("OBJ") is None else []
        known = scene.cast.filed_under(adverb.pred)
        entity = known[-1] if known else scene.cast.introduce(scene.top, "sg")
        if not known:
            noun = adverb.having(CAT="noun")
            self._modifiers.classify(noun, entity, replace(context, box=scene.top))
            entity.features = frozenset({"place", "time"})
        return [entity.ref]


def _opaque(adverb: FStructure, clause: FStructure, context: Context, scene: Scene) -> list[Link]:
    """An adverb with no meaning here stays under a negation or in a condition, since to leave it
    out would say more: "did not sleep there" is not "did not sleep"."""
    narrowing = context.is_downward and adverb.start > clause.head[0]
    return [Link("qualifier", "", scene.origin(adverb), adverb.pred)] * narrowing


def _adds_something(adverb: FStructure, scene: Scene) -> bool:
    """ "Still" is a mark of time, and "best" makes a favourite."""
    idle = scene.language.words("axioms", "adverbs", "idle")
    return (
        adverb.pred not in idle
        and not scene.language.means(adverb.pred, "continuing")
        and not adverb["UTMOST"]
    )
