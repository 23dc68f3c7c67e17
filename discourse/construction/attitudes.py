"""What is believed, reported or imagined: boxes that say nothing of the story's world."""

from __future__ import annotations

from discourse.context import Context, Scene
from discourse.drs import (
    DE_RE,
    IMAGINED,
    Box,
    Condition,
    Date,
    Event,
    Group,
    Modal,
    Name,
    Origin,
    Ref,
    Sort,
    mentioned,
    opaque,
)
from discourse.scope.readings import ATTITUDES, is_marked
from understanding.concepts import ACCORDING, IN
from understanding.fstructure import FStructure
from understanding.languages.language import Language


def attitude_of(scene: Scene, clause: FStructure) -> str:
    """The operator of a verb's complement, if it is an attitude. A reader may make it `DE_RE`."""
    if clause.pred in scene.language.words("verbs", "lists", "imagining"):
        return IMAGINED
    if clause["CLASS"] not in ATTITUDES:
        return ""
    return DE_RE if is_marked(scene.scoping, clause) else clause["CLASS"]


def is_fiction(language: Language, phrase: FStructure | None) -> bool:
    """Whether a noun names a telling that need not be true: a legend, a play, a rumour."""
    return phrase is not None and phrase.pred in language.words("nouns", "marked", "fiction")


def is_imagined(language: Language, clause: FStructure) -> bool:
    """Whether a clause is set in a dream or a fiction. To act in a play is to do so in fact."""
    settings = [o for a in clause.all("ADJUNCT", "OBL") if a.pred == IN for o in a.all("OBJ")]
    taking_part = clause.pred in language.words("verbs", "lists", "performing")
    return any(
        setting.pred in language.words("nouns", "marked", "unreal")
        or (is_fiction(language, setting) and (setting.start < clause.head[0] or not taking_part))
        for setting in settings
    )


def as_report(language: Language, clause: FStructure) -> FStructure:
    """ "According to Ann, it rained" is "Ann says that it rained", with no trust put in her."""
    for phrase in (p for p in clause.all("ADJUNCT") if p.pred == ACCORDING):
        source = phrase.get("OBJ")
        if source is not None and source.pred not in language.words("nouns", "marked", "norm"):
            features = {name: clause[name] for name in ("TENSE", "MOOD", "SUB") if clause[name]}
            features |= {"CAT": "verb", "PRED": language.table("reference")["speech"]["verb"]}
            features |= {"VFORM": "fin", "CLASS": "saying", "HEARSAY": "+", "ROLE.SUBJ": "agent"}
            said = clause.without(phrase).having(MOOD="", SUB="")
            functions = (("SUBJ", source), ("COMP", said))
            return FStructure(features, functions, clause.start, clause.end, phrase.head)
    return clause


def note_guise(scene: Scene, phrase: FStructure, ref: Ref, context: Context) -> None:
    """Within an attitude, a thing is thought of under the name or noun that is used for it.

    Once the story has identified two such guises, a question must use the one that was told. Until
    then, any word for the thing will do.
    """
    entity, origin = scene.cast.get(ref), scene.origin(phrase)
    if entity is None or (phrase.cat == "noun" and phrase["DET"] != "definite"):
        return
    guise = phrase.pred.lower() if phrase.cat in ("name", "noun") else entity.guise
    if not scene.asking:
        entity.guise = guise
    box = next((box for box in context.box.chain() if box.kind == "content"), None)
    if box is None or not (box.operator and guise and entity.box.kind == "top"):
        return
    if scene.asking:
        own = entity.identified and phrase.cat != "pronoun"
        guise = "" if entity.de_re else guise if own else entity.tested_as
    elif box.operator == DE_RE:
        entity.de_re, guise = True, ""
    elif context.is_downward:
        entity.tested_as = guise
    box.conditions += [Sort(ref, opaque(guise), origin)] * bool(guise)


def go_on_imagining(scene: Scene, first: int, origin: Origin) -> None:
    """Put what a sentence tells, from its `first` condition on, in the dream that it goes on with.
    What it takes for granted of real things stays outside."""

    def is_told(condition: Condition) -> bool:
        granted = isinstance(condition, Name | Date | Sort | Group) or (
            isinstance(condition, Event) and condition.mark("ATTRIBUTIVE")
        )
        return not granted or not set(scene.imagined).isdisjoint(mentioned(condition))

    own = scene.top.conditions[first:]
    dream = Box("modal", scene.top, [], list(filter(is_told, own)), IMAGINED)
    scene.top.conditions[first:] = [c for c in own if not is_told(c)]
    scene.top.conditions.append(Modal(IMAGINED, dream, origin))
