"""The colour of someone's eyes or hair, in whichever form the story has told it."""

from __future__ import annotations

from discourse.context import Focus
from reasoning.attributes.view import Attributes
from reasoning.goals.inquiry import Inquiry
from reasoning.logic.supports import default
from reasoning.logic.verdicts import UNKNOWN, Value, Verdict, established


def trait(inquiry: Inquiry, focus: Focus) -> Verdict:
    """The last that is told of the main line: "green-eyed", "looked at him with grey eyes"."""
    language, query = inquiry.language, inquiry.query
    part, rows = query.cast[focus.ref], language.table("attributes")["traits"]
    who = inquiry.knowledge.cast.get(part.owner)
    names = [n for n in rows if language.words("attributes", "traits", n, "parts") & {*part.nouns}]
    coloured = focus.word in language.words("attributes", "things", "colour")
    if not (who and names and coloured) or any(
        k.role != "theme" for e in query.events if not e.mark("ATTRIBUTIVE") for k in e.links
    ):
        return UNKNOWN
    view = Attributes.of(inquiry.world)
    told = [one for one in view.looks if (one.holder, one.name) == (who, names[0])]
    told = [one for one in told if not one.time.remote]
    shown = view.derived(told[-1]) if told and told[-1].values else None
    if shown is None:
        return UNKNOWN
    others = [default("last-told")] * any(one.values != told[-1].values for one in told)
    value = Value(text=told[-1].shown, role="quality")
    return established(shown.assuming(*others), values=(value,))
