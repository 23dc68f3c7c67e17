"""What is said of a plural subject is said of the whole, of each member, or of pairs of them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations

from discourse.context import Context, Scene
from discourse.scope.readings import has_new_objects
from understanding.fstructure import FStructure, is_plural


def anaphor_of(clause: FStructure) -> FStructure | None:
    """The reciprocal or reflexive among a clause's own arguments, or their possessors."""
    phrases = clause.all("OBJ", "OBJ2")
    phrases += [
        o for p in clause.all("OBL", "ADJUNCT") if p.cat == "preposition" for o in p.all("OBJ")
    ]
    owners = [owner for phrase in phrases for owner in phrase.all("POSS")]
    return next((p for p in phrases if p["PRONTYPE"] == "reflexive"), None) or next(
        (p for p in (*phrases, *owners) if p["PRONTYPE"] == "reciprocal"), None
    )


def is_reciprocal(scene: Scene, clause: FStructure, anaphor: FStructure) -> bool:
    mutual = any(scene.language.means(a.pred, "mutually") for a in clause.all("ADJUNCT"))
    return mutual or anaphor["PRONTYPE"] == "reciprocal"


def is_distributed(clause: FStructure) -> bool:
    """Whether each of the subjects has objects of their own."""
    return clause["FLOAT"] == "each" and has_new_objects(clause)


def pairings(
    scene: Scene, clause: FStructure, context: Context
) -> Iterator[tuple[FStructure, Context]]:
    """The clause to build for each subject, with its context. "Ann and Bo saw each other" is two
    seeings, and so is "Ann and Bo saw themselves". "They each ate two pears" is two meals. Any
    other clause is built once.

    Of more than two, each need not have done it to every other. A reflexive that is not marked as
    plural may be a reciprocal.
    """
    entity, anaphor = scene.cast.get(context.subject), anaphor_of(clause)
    members = entity.members if entity and len(entity.members) > 1 else ()
    if anaphor is None and members and is_distributed(clause) and not scene.asking:
        for one in members:
            yield clause, replace(context, subject=one, mates=(one,))
        return
    if anaphor is None or not members:
        yield clause, context
        return
    reciprocal = is_reciprocal(scene, clause, anaphor)
    if not (reciprocal or is_plural(anaphor) or anaphor["PERS"]):
        yield clause.having(HEDGE="self-or-other"), context
        return
    hedged = clause.having(HEDGE="every-pair") if reciprocal and members[2:] else clause
    for one, other in (
        permutations(members, 2) if reciprocal else zip(members, members, strict=True)
    ):
        yield hedged, replace(context.binding(anaphor, other), subject=one, mates=(one,))


def sharing_phrase(clause: FStructure) -> FStructure | None:
    """The "between them" that makes an amount a total: "ate six buns between them"."""
    counted = any(thing["CARD"] for thing in clause.all("OBJ"))
    subject = clause.get("SUBJ")
    several = subject is not None and (subject["NUM"] == "pl" or subject["CONJ"] == "and")
    among = (p for p in clause.all("ADJUNCT") if p["ROLE"] == "place.among" and counted and several)
    placing = clause["CLASS"] in ("putting", "releasing")
    return next(
        (p for p in among for o in p.all("OBJ") if o.cat == "pronoun" and not placing), None
    )
