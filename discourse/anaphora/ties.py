"""What ties of kinship say about whom a description is of."""

from __future__ import annotations

from functools import cache

from discourse.context import Scene
from discourse.drs import Ref
from discourse.drs.entities import GENDERS, Entity
from understanding.fstructure import FStructure
from understanding.languages.language import Language

CONVERSES = {"spouse": "spouse", "sibling": "sibling", "parent": "child", "child": "parent"}


def may_be_owned(entity: Entity, owner: Ref, phrase: FStructure, scene: Scene) -> bool:
    """Whether someone could be this owner's: no one is both their wife and their sister."""
    held = scene.cast[owner]
    tie = tie_of(scene.language, phrase.pred)[0]
    if entity is held or entity.ref in held.members:
        return False
    married = entity.title.lower().rstrip(".") in scene.language.words(
        "names", "address", "married"
    )
    surnames = {one.name.split()[-1] for one in (entity, held) if one.title and one.name}
    if tie == "spouse" and married and len(surnames) > 1:
        return False  # Mrs Lund is not the wife of Mr Roth
    return not tie or not any(
        tie_of(scene.language, noun)[0] not in ("", tie)
        if scene.cast.get(other) is held
        else tie_of(scene.language, noun)[0] == tie
        for noun, other in entity.ties.items()
    )


@cache
def _ties(language: Language) -> dict[str, tuple[str, str]]:
    return {
        noun: (tie, gender if gender in GENDERS else "")
        for tie in language.table("kinship")["ties"]
        for gender in (*GENDERS, "either")
        for noun in language.words("kinship", "ties", tie, gender)
    }


def tie_of(language: Language, noun: str) -> tuple[str, str]:
    """The tie of kinship that a noun names, and the gender that it gives. Either may be empty."""
    return _ties(language).get(noun, ("", ""))


def are_siblings(one: Entity, other: Entity, scene: Scene) -> bool:
    return any(
        tie_of(scene.language, noun)[0] == "sibling" and scene.cast.get(owner) is b
        for a, b in ((one, other), (other, one))
        for noun, owner in a.ties.items()
    )


def by_converse(phrase: FStructure, owner: Ref, scene: Scene) -> Entity | None:
    """If he is "her husband", she is "his wife"; and the husband of Mrs Lund is Mr Lund."""
    (tie, gender), held = tie_of(scene.language, phrase.pred), scene.cast.get(owner)
    if held is None or not gender or phrase["NUM"] == "pl" or phrase.get("MOD") or phrase["OTHER"]:
        return None
    converse = CONVERSES.get(tie)
    others = [ref for noun, ref in held.ties.items() if tie_of(scene.language, noun)[0] == converse]
    found = [one for one in map(scene.cast.get, others) if one and one.gender == gender]
    if not found and tie == "spouse" and held.name:
        namesakes = dict.fromkeys(scene.cast.filed_under(held.name.split()[-1]))
        found = [one for one in namesakes if one.gender == gender and _wedded(one, held, scene)]
    return found[0] if len(found) == 1 and found[0].number != "pl" else None


def _wedded(one: Entity, other: Entity, scene: Scene) -> bool:
    titles = {title for entity in (one, other) for title, _ in entity.forms}
    married = not titles.isdisjoint(scene.language.words("names", "address", "married"))
    junior = not titles.isdisjoint(scene.language.words("names", "address", "junior"))
    return married and not junior and bool(one.title and other.title)


def unnamed_spouse(name: FStructure, scene: Scene) -> list[Entity]:
    """ "Her husband", if she is Mrs Lund and a new name is "Captain Lund"."""
    language, title = scene.language, name["TITLE"].lower()
    married = language.words("names", "address", "married")
    if not title or title in language.words("names", "address", "junior") or scene.asking:
        return []
    return [
        entity
        for entity in scene.cast.recent()
        for noun, ref in entity.ties.items()
        if not entity.name
        and tie_of(language, noun)[0] == "spouse"
        and name["GEND"] in ("", entity.gender)
        and scene.cast[ref].name.split()[-1:] == name.pred.split()[-1:]
        and not married.isdisjoint({title, scene.cast[ref].title.lower().rstrip(".")})
    ][:1]
