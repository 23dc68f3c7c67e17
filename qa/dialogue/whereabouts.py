"""Where in a book someone appears, and what its chapters are called. None of it is a proof."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from discourse.drs import Ref
from qa.dialogue.overviews import about, answered, citing, say, unanswered
from qa.generation.evidence import evidence
from qa.generation.phrasing import Phrasing
from qa.generation.templates import listed
from qa.narrative import Narrative
from qa.results import Answer
from reasoning.logic.verdicts import Status, Verdict
from reasoning.overviews.appearances import Appearances


def who(narrative: Narrative, ref: Ref) -> Answer:
    """A portrait, with the first and the last appearance, which lead its evidence."""
    portrait, seen = about(narrative, ref, extent=False), _seen(narrative, ref)
    if not seen:
        return portrait
    name = Phrasing(narrative).entity(ref)
    ends = {"entrance": seen[0], "exit": seen[-1]}
    said = [say(narrative, key, name, _place(narrative, n)) for key, n in ends.items()]
    cited = evidence(narrative, Verdict(Status.GUESSED, supports=citing(ends.values())))
    cited += [item for item in portrait.evidence if item not in cited]
    return portrait.model_copy(
        update={"reply": " ".join((portrait.reply, *said)), "evidence": cited}
    )


def chapters(narrative: Narrative, ref: Ref, kind: str) -> Answer:
    """The chapters of someone's `appearances`, or the place of their `entrance` or `exit`."""
    name, seen = Phrasing(narrative).entity(ref), _seen(narrative, ref)
    if not seen:
        return unanswered(narrative, say(narrative, "nothing-about"))
    if kind != "appearances":
        at = seen[0 if kind == "entrance" else -1]
        verdict, place = Verdict(Status.GUESSED, supports=citing([at])), _place(narrative, at)
        return answered(narrative, verdict, place, say(narrative, kind, name, place))
    firsts = {narrative.sentence(n).chapter: n for n in reversed(seen)}
    numbers = sorted(number for number in firsts if number is not None)
    if not numbers:
        return unanswered(narrative, say(narrative, "no-chapters"), seen[:1])
    short = listed(narrative.language, list(_runs(narrative, numbers)))
    reply = say(narrative, "in-chapters", name, short, form=len(numbers) > 1)
    verdict = Verdict(Status.GUESSED, supports=citing(firsts.values()))
    return answered(narrative, verdict, short, reply)


def title(narrative: Narrative, number: int) -> Answer:
    chapter = next((one for one in narrative.chapters if one.number == number), None)
    if chapter is None or not chapter.title:
        return unanswered(
            narrative, say(narrative, "untitled" if chapter else "no-chapter", number)
        )
    opening = [one.number for one in narrative.sentences if one.chapter == number][:1]
    verdict = Verdict(Status.GUESSED, supports=citing(opening), confidence=1.0)
    return answered(
        narrative, verdict, chapter.title, say(narrative, "title", number, chapter.title)
    )


def _seen(narrative: Narrative, ref: Ref) -> list[int]:
    """By name if it has one, since a stray pronoun or description would put someone where they
    are not. The narrator is wherever there is an "I"."""
    appearances, entity = Appearances.of(narrative.world), narrative.discourse.cast[ref]
    every, named = appearances.sentences(ref), appearances.sentences(ref, "name")
    if entity.narrates or not named:
        return sorted(every)
    places = {narrative.sentence(number).chapter for number in named}
    return sorted(number for number in every if narrative.sentence(number).chapter in places)


def _runs(narrative: Narrative, numbers: Sequence[int]) -> Iterator[str]:
    """Four or more in a row are given by their ends."""
    span = narrative.language.table("overviews")["replies"]["span"]
    for _, pairs in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        run = [str(number) for _, number in pairs]
        yield from [span.format(run[0], run[-1])] if run[3:] else run


def _place(narrative: Narrative, number: int) -> str:
    told, forms = narrative.sentence(number), narrative.language.table("overviews")["replies"]
    within = ("page", told.page) if told.page else ("line", told.line)
    parts = (("chapter", told.chapter), within if within[1] else ("sentence", number))
    return ", ".join(forms[key].format(value) for key, value in parts if value)
