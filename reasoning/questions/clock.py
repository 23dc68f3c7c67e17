"""When something began or ended, or how long it lasted, worked out from the other two."""

from __future__ import annotations

from fractions import Fraction

from reasoning.goals.inquiry import Inquiry
from reasoning.logic.formulas import Arith, Formula, Measure
from reasoning.logic.supports import Premise
from reasoning.logic.verdicts import UNKNOWN, Value, Verdict, established
from reasoning.questions.focus import is_verb_of
from reasoning.temporal.timeline import DAY, YEAR, date_premises, real, span
from understanding.languages.language import Language
from understanding.lexicon.morphology import inflect
from understanding.lexicon.numerals import calendar


def _clock(language: Language, minutes: int) -> str:
    hour, minute = divmod(minutes % DAY, 60)
    forms = language.table("answers")["clock"]
    form: str = forms.get("minutes" if minute else "hours", "{hour}:{minute:02}")
    half = forms.get("halves", ["", ""])[hour >= 12]
    return form.format(hour=hour, dial=(hour - 1) % 12 + 1, minute=minute, half=half)


def _length(language: Language, minutes: Fraction) -> str:
    """In the largest unit of which it is a whole number."""
    rare = language.words("answers", "clock", "rare")
    sizes = language.table("words")["time"]["minutes"]
    units = sorted(((Fraction(size), name) for name, size in sizes.items()), reverse=True)
    size, name = next(
        (
            (size, name)
            for size, name in units
            if (minutes % size == 0 and name not in rare) or size < 1
        ),
        (Fraction(1), ""),
    )
    return f"{minutes / size} {name if minutes == size else inflect(language, name, 'pl')}"


def _years(language: Language, minutes: Fraction) -> str:
    form: str = language.table("answers")["clock"].get("years", "{0}")
    return form.format(round(minutes / YEAR))


def _weekday(language: Language, minutes: Fraction) -> str:
    days = calendar(language, "weekdays")
    return days[int(minutes // DAY) % len(days)].title() if days else ""


def clock(inquiry: Inquiry, kind: str) -> Verdict:
    """When something began or ended, or how long it lasted, from the other two."""
    event, timeline, knowledge = inquiry.event, inquiry.world.timeline, inquiry.knowledge
    if event is None or not event.links:
        return UNKNOWN
    phases = {
        word: phase
        for phase in ("start", "end")
        for word in inquiry.language.words("axioms", "phases", phase)
    }
    thing = event.links[0].filler
    ends = {phase: Measure(phase, thing) for phase in ("start", "end")}
    premises: list[Premise] = []
    known: dict[str, Fraction] = {}
    axes = set()
    told = (
        knowledge.records.get(literal.arg("event"))
        for literal, _ in knowledge.facts.about("verb", thing)
    )
    for record in (r for r in told if r and r.is_fact and r.event.links[0].filler == thing):
        for link in record.event.links[1:]:
            date, length = knowledge.dates.get(link.filler), timeline.minutes(link.filler)
            verb = record.event.word
            own = verb == event.word or is_verb_of(inquiry.language, verb, "lasting")
            phase = (
                phases.get(record.event.word)
                if link.role == "time.at"
                else {"time.from": "start", "time.until": "end"}.get(link.role)
                if own
                else None
            )
            if date is not None and phase and "until" not in date.fields:
                axis, known[phase] = span(date.fields)[0], Fraction(span(date.fields)[1])
                axes.add(axis)
                premises += [
                    *date_premises(link.filler, date.fields),
                    Premise(
                        Arith("(= {} {})", (ends[phase], Measure("start", link.filler))),
                        record.supports,
                    ),
                ]
            elif length is not None and (
                any(is_verb_of(inquiry.language, verb, use) for use in ("lasting", "taking"))
                or (own and link.role == "duration")
            ):
                known["length"] = length
                premises.append(
                    Premise(
                        Arith(f"(= (- {{}} {{}}) {real(length)})", (ends["end"], ends["start"])),
                        record.supports,
                    )
                )
    wanted = "length" if kind == "duration" else phases.get(event.word)
    if len(known) != 2 or wanted is None or wanted in known or len(axes) != 1:
        return UNKNOWN
    axis = axes.pop()
    if wanted == "length":
        value = known["end"] - known["start"]
        claim: Formula = Arith(f"(= (- {{}} {{}}) {real(value)})", (ends["end"], ends["start"]))
        text = (
            _length(inquiry.language, value)
            if axis != "calendar"
            else _years(inquiry.language, value)
        )
    else:
        value = (
            known["start"] + known["length"] if wanted == "end" else known["end"] - known["length"]
        )
        claim = Arith(f"(= (- {{}} {{}}) {real(value)})", (ends[wanted], Measure("origin", axis)))
        weekday = _weekday(inquiry.language, value)
        text = {"day": _clock(inquiry.language, int(value)), "week": weekday}.get(axis, "")
    shown = inquiry.derive(claim, premises) if text and (value > 0 or wanted != "length") else None
    return established(shown, values=(Value(text=text, role="time"),)) if shown else UNKNOWN
