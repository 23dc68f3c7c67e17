"""Finds the phrases of a question that did not reach its DRS, so that none is silently dropped."""

from __future__ import annotations

from collections.abc import Iterator

from discourse.construction.plurals import sharing_phrase
from discourse.context import Scene
from discourse.drs import Event, Origin, walk
from understanding.concepts import ACCORDING, OF, WITH, WITHOUT
from understanding.fstructure import FStructure

MODIFIERS = ("adverb", "adjective", "preposition", "participle")


def unrepresented(scene: Scene, root: FStructure) -> Iterator[Origin]:
    """The modifiers of which no condition, role, mention or focus was made."""
    box = scene.top
    conditions = list(walk([*box.conditions, *(box.parent.conditions if box.parent else ())]))
    origins = [condition.origin for condition in conditions]
    origins += [k.origin for c in conditions if isinstance(c, Event) for k in c.links]
    origins += [focus.origin for focus in scene.foci]
    starts = {origin.start for origin in origins}
    # A description that was resolved is true of its referent, and a date is read whole.
    whole = [m.origin for m in scene.cast.mentions if not scene.cast.owns(scene.cast[m.ref])]
    whole += [focus.origin for focus in scene.foci]
    for host in root.walk():
        for part in host.all("ADJUNCT", "OBL", "MOD"):
            if part.cat not in MODIFIERS or part.start in starts or _is_idle(scene, host, part):
                continue
            if not any(one.start <= part.start and part.end <= one.end for one in whole):
                yield scene.origin(part)


def _is_idle(scene: Scene, host: FStructure, part: FStructure) -> bool:
    """Whether it adds nothing, or has had its effect on its host."""
    words = scene.language.words
    if part.cat == "adverb":
        marks = (
            part["KIND"] in ("order", "doubt", "total")
            or part["UTMOST"]
            or scene.language.means(part.pred, "continuing")
        )
        return bool(marks) or part.pred in words("axioms", "adverbs", "idle")
    if part.cat == "preposition":
        inner = part.get("OBJ")
        mutual = host.pred in words("nouns", "marked", "mutual")
        carried = (
            host.pred in words("verbs", "lists", "accompanying")
            and inner
            and inner.cat == "pronoun"
        )
        if part.pred in (ACCORDING, WITHOUT) or part is sharing_phrase(host):
            return True
        if (part.pred == WITH and (mutual or carried)) or (inner and inner["ASKS"]):
            return True
        return inner is None or inner.cat == "gap" or part.pred == OF or part["ROLE"] == "than"
    lists = ("pointing", "privative", "doubtful")
    return bool(host["TIME"]) or any(
        part.pred in words("nouns", "adjectives", one) for one in lists
    )
