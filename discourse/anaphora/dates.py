"""Dates: where a phrase falls in the calendar, and the referent that it has."""

from __future__ import annotations

from discourse.context import Scene
from discourse.drs import Date, Ref, Sort, date_word
from discourse.drs.entities import Description
from understanding.concepts import BE
from understanding.fstructure import FStructure
from understanding.languages.language import Language

CALENDAR = ("YEAR", "MONTH", "DAY", "WEEKDAY", "CLOCK")
# By its length in minutes, the field that counts a period from the present one.
PERIODS = {10080: "weeks", 43200: "months", 525600: "years"}
WAYS = {"following": 1, "preceding": -1, "foregoing": -1}


def date_fields(language: Language, phrase: FStructure) -> dict[str, int]:
    """Where a phrase falls in the calendar, as far as it says."""
    data = language.table("words")["time"]
    fields = {name.lower(): int(phrase[name]) for name in CALENDAR if phrase[name]}
    for gloss, weekday in _glosses(phrase):
        return date_fields(language, phrase.without(gloss)) | {"weekday": weekday}
    for part in (phrase, *phrase.all("MOD", "POSS")):
        fields |= {"offset": data["days"][part.pred]} if part.pred in data["days"] else {}
        fields |= {"weekday": int(part["WEEKDAY"])} if part["WEEKDAY"] else {}
    if phrase["NUM"] == "pl":
        return fields
    if phrase.pred in data["parts"]:
        dated = (day for mod in phrase.all("MOD") for day in mod.all("OBJ"))  # "a morning in May"
        fields |= {name.lower(): int(day[name]) for day in dated for name in CALENDAR if day[name]}
        fields |= dict(zip(("clock", "until"), data["parts"][phrase.pred], strict=True))
        return fields | _counted(language, phrase, "offset")
    if not fields and language.means(phrase.pred, "date-day"):
        return {name: n for name, n in _counted(language, phrase, "").items() if name}
    period = PERIODS.get(data["minutes"].get(phrase.pred)) if not fields else None
    return _counted(language, phrase, period) if period else fields


def _glosses(phrase: FStructure) -> list[tuple[FStructure, int]]:
    """What names its day of the week in passing: "a Friday", "which was Friday"."""
    clauses = (mod for mod in phrase.all("MOD") if mod.pred == BE and not mod["NEG"])
    said = [(clause, day) for clause in clauses for day in clause.all("PREDLINK")]
    said += [(day, day) for day in phrase.all("APPOSITION")]
    return [(gloss, int(day["WEEKDAY"])) for gloss, day in said if day["WEEKDAY"]]


def _counted(language: Language, phrase: FStructure, field: str) -> dict[str, int]:
    """ "Last year" counts from the present; "the next day" is a `step` from the day in hand."""
    ways = [way for mod in phrase.all("MOD") for way in WAYS if language.means(mod.pred, way)]
    if phrase["CARD"] or phrase.get("POSS") or any(m.cat != "adjective" for m in phrase.all("MOD")):
        return {}
    if not ways:
        return {field: 0} if phrase["DEIXIS"] == "near" else {}
    if field not in PERIODS.values():
        return {field: -1} if ways[0] == "preceding" else {"step": WAYS[ways[0]]}
    deictic = not phrase["DET"] or language.has("concord")
    return {field: WAYS[ways[0]]} if deictic else {}


def dated(phrase: FStructure, fields: dict[str, int], scene: Scene) -> Ref:
    """The referent of a date. Two mentions of one date have one referent."""
    key = date_word(fields)
    known = scene.cast.filed_under(key)
    if known:
        return known[0].ref
    origin = scene.origin(phrase)
    entity = scene.cast.introduce(scene.top, "sg")
    noun = phrase.pred if phrase.cat == "noun" else scene.language.word_for("date-day")
    entity.features, entity.descriptions = frozenset({"time"}), [Description(origin, noun)]
    entity.modifiers = {key.replace(" ", ",")}
    scene.cast.file_under(key, entity)
    scene.top.conditions += [Date(entity.ref, fields, origin), Sort(entity.ref, noun, origin)]
    return entity.ref
