"""Makes a phrase of the story agree with the question that it answers."""

from __future__ import annotations

import re
from collections.abc import Sequence

from discourse.drs import Modal, walk
from discourse.drs.entities import Entity
from discourse.questions import Query
from qa.generation.declension import with_article
from understanding.languages.language import Language
from understanding.lexicon.morphology import inflect, verb_forms


def pronoun(language: Language, entity: Entity) -> str:
    if "participant" in entity.features and not (entity.members or entity.gender):
        return with_article(language, entity.nouns[0], "definite")
    words = language.table("replies")["pronouns"]
    return str(words["plural"] if entity.number == "pl" else words[entity.gender] or words["thing"])


def verb_form(language: Language, query: Query) -> str:
    """The form that "do" has in "what was she doing?" or "what will he do?"; empty if none."""
    conditions = walk(query.box.conditions)
    verbs = language.words("answers", "verbs", "doing")
    doing = next((event for event in query.events if event.word in verbs), None)
    if doing is None or language.has("free-order"):
        return ""
    modal = any(isinstance(c, Modal) and doing in c.box.conditions for c in conditions)
    if doing.mark("PROG") or doing.mark("NONFINITE") == "ing":
        return "ing"
    return "base" if modal or doing.mark("NONFINITE") else "past" if query.tense == "past" else ""


def reinflected(language: Language, phrase: str, verbs: Sequence[str], form: str) -> str:
    """The phrase with its first word, and each of these verbs that follows "and", in another form.

    >>> reinflected(english, "ran home and hid", ["run", "hide"], "ing")
    'running home and hiding'
    """
    lemmas = {verb.partition(" ")[0] for verb in verbs}

    def changed(match: re.Match[str]) -> str:
        lemma = next((own for own, _ in verb_forms(language, match[0]) if own in lemmas), None)
        return (
            match[0]
            if lemma is None
            else lemma
            if form == "base"
            else inflect(language, lemma, form)
        )

    joint = language.table("replies")["joints"]["and"]
    return re.sub(rf"(?:^|(?<=\b{joint} )|(?<=, ))[a-z]+", changed, phrase)
