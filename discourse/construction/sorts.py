"""What a noun says that a thing is, once "former", "alleged" or "toy" has had its effect."""

from __future__ import annotations

from discourse.context import Context
from discourse.drs import LIKENESS, Modal, Not, Origin, Ref, Sort
from understanding.fstructure import FStructure
from understanding.languages.language import Language
from understanding.lexicon.nouns import noun_features


def add_sorts(
    language: Language,
    phrase: FStructure,
    nouns: list[str],
    ref: Ref,
    origin: Origin,
    context: Context,
    sense: int = 0,
) -> None:
    adjectives = {mod.pred for mod in phrase.all("MOD") if mod.cat == "adjective"}
    sorts = [Sort(ref, noun, origin, sense * (noun == phrase.pred)) for noun in nouns]
    if (
        phrase["SUPPLIED"]
        and not phrase["WH"]
        and any(b.kind == "question" for b in context.box.chain())
    ):
        return
    if former := adjectives & language.words("nouns", "adjectives", "privative"):
        kind, denied = f"{min(former)} {nouns[0]}", context.inside("not")
        denied.box.conditions += sorts[:1]
        context.box.conditions.append(Sort(ref, kind, origin))
        context.box.conditions += [Not(denied.box, origin)] if context.asserted else []
    elif doubtful := adjectives & language.words("nouns", "adjectives", "doubtful") or _likeness(
        language, phrase
    ):
        supposed = context.inside("modal")
        supposed.box.conditions += sorts
        context.box.conditions.append(Modal(min(doubtful), supposed.box, origin))
    else:
        context.box.conditions += sorts


def _likeness(language: Language, phrase: FStructure) -> set[str]:
    """The mode of a noun that names only what something is made to look like; else nothing."""
    said = {mod.pred for mod in phrase.all("MOD") if mod.end <= phrase.head[0]}
    moulded = said & language.words("nouns", "adjectives", "material")
    creature = moulded and "animal" in noun_features(language, phrase.pred)
    return (
        {LIKENESS}
        if creature or said & language.words("nouns", "adjectives", "likeness")
        else set()
    )


def non_intersective(language: Language) -> frozenset[str]:
    lists = ("pointing", "privative", "doubtful")
    return frozenset().union(*(language.words("nouns", "adjectives", name) for name in lists))


def nouns_of(language: Language, phrase: FStructure) -> list[str]:
    """The head noun, and the compound that it makes with the word before if WordNet has one."""
    before = [mod for mod in phrase.all("MOD") if mod.end <= phrase.head[0] and mod.cat == "noun"]
    compound = f"{before[-1].pred} {phrase.pred}" if before else ""
    return (
        [phrase.pred, compound]
        if compound and language.wordnet.senses(compound, "n")
        else [phrase.pred]
    )
