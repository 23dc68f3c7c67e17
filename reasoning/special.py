"""Answers that are computed or conjectured from proved facts: routes, clock times, inductions."""

from __future__ import annotations

from fractions import Fraction

from discourse.context import Focus
from discourse.drs import Event, Ref
from reasoning.constituent import Finder
from reasoning.goals import Inquiry
from reasoning.logic import All, Arith, Formula, Measure, Premise, Support, default, lit
from reasoning.theories import Theories, direction
from reasoning.timeline import DAY, date_premises, real, span
from reasoning.verdict import UNKNOWN, Status, Value, Verdict, established
from understanding.data import table, words
from understanding.morphology import inflect


def route(inquiry: Inquiry) -> Verdict:
    """The shortest way between two places, each step of which is proved."""
    event = inquiry.event
    start, goal = (event.filler("source"), event.filler("place.goal")) if event else ("", "")
    if not start or not goal:
        return UNKNOWN
    steps: dict[Ref, list[tuple[str, Ref]]] = {}
    directions = table("axioms")["directions"]
    for known, _ in Theories(inquiry.knowledge, inquiry.query.cast).layout([start]):
        role, thing, landmark = direction(known) or ("", "", "")
        back = [-step for step in directions[role]]
        same = [name for name, step in directions.items() if step == back]
        steps.setdefault(landmark, []).append((role, thing))
        steps.setdefault(thing, []).append(
            (same[0] if list(directions).index(role) < 8 else same[-1], landmark)
        )
    paths: dict[Ref, list[tuple[Ref, str, Ref]]] = {start: []}
    reached = [start]
    for place in reached:
        for role, other in steps.get(place, ()):
            if other not in paths:
                paths[other] = [*paths[place], (place, role, other)]
                reached.append(other)
    path = paths.get(goal)
    if not path:
        return UNKNOWN
    truth, supports = inquiry.decide(
        All(tuple(lit("verb", "be", {"theme": b, role: a}) for a, role, b in path))
    )
    way = ", then ".join(role.partition(".")[2] for _, role, _ in path)
    passable = default("one can go straight between places that the story puts next to each other")
    return established((*supports, passable), values=(Value(text=way),)) if truth else UNKNOWN


def _clock(minutes: int) -> str:
    hour, minute = divmod(minutes % DAY, 60)
    return f"{(hour - 1) % 12 + 1}{f':{minute:02}' if minute else ''} {'am' if hour < 12 else 'pm'}"


def _length(minutes: Fraction) -> str:
    units = sorted(
        ((Fraction(size), name) for name, size in table("words")["time"]["minutes"].items()),
        reverse=True,
    )
    size, name = next(
        (size, name)
        for size, name in units
        if (minutes % size == 0 and name not in ("fortnight", "decade", "century")) or size < 1
    )
    return f"{minutes / size} {name if minutes == size else inflect(name, 'plural')}"


def clock(inquiry: Inquiry, kind: str) -> Verdict:
    """When something began or ended, or how long it lasted, from the other two."""
    event, timeline, knowledge = inquiry.event, inquiry.world.timeline, inquiry.knowledge
    if event is None or not event.links:
        return UNKNOWN
    phases = {
        word: phase for phase in ("start", "end") for word in words("axioms", "phases", phase)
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
            own = record.event.word in (event.word, "last")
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
                record.event.word in ("last", "take") or (own and link.role == "duration")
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
        text = _length(value) if axis != "calendar" else f"{round(value / (12 * 31 * DAY))} years"
    else:
        value = (
            known["start"] + known["length"] if wanted == "end" else known["end"] - known["length"]
        )
        claim = Arith(f"(= (- {{}} {{}}) {real(value)})", (ends[wanted], Measure("origin", axis)))
        weekday = table("names")["calendar"]["weekdays"].split()[int(value // DAY) % 7].title()
        text = {"day": _clock(int(value)), "week": weekday}.get(axis, "")
    truth, supports = (
        inquiry.decide(claim, premises)
        if text and (value > 0 or wanted != "length")
        else (None, ())
    )
    return established(supports, values=(Value(text=text, role="time"),)) if truth else UNKNOWN


def induction(inquiry: Inquiry, focus: Focus) -> Verdict:
    """A thing is guessed to be like the last told of its kind."""
    knowledge, listed = inquiry.knowledge, table("nouns")["attributes"].get(focus.word)
    if listed is None:
        return UNKNOWN
    found: list[tuple[int, str, tuple[Support, ...], Ref]] = []
    for kind, premise in knowledge.facts.about("noun", focus.ref):
        for peer, same in knowledge.facts.entailing(lit("noun", kind.word, {})):
            for quality, told in (
                knowledge.facts.about("adjective", peer.arg("is")) if peer.word == kind.word else ()
            ):
                if (
                    quality.word in words("nouns", "adjectives", listed)
                    and not quality.mode
                    and not quality.frame
                ):
                    found.append(
                        (
                            told.sentence,
                            quality.word,
                            premise.supports + same.supports + told.supports,
                            peer.arg("is"),
                        )
                    )
    entity = knowledge.cast.get(focus.ref)
    if not found or entity is None or not entity.name:
        return UNKNOWN
    _, word, supports, peer_ref = max(found)
    alike = default(f"{{{focus.ref}}} is like {{{peer_ref}}}, which is of the same kind")
    return Verdict(
        Status.GUESSED, values=(Value(text=word, role="quality"),), supports=(*supports, alike)
    )


def motive(inquiry: Inquiry, finder: Finder) -> Verdict:
    """A proved deed with no stated reason is put down to how its doer felt, if that is all that
    the story has said of them."""
    event, knowledge = inquiry.event, inquiry.knowledge
    doer = event.filler("agent") if event else ""
    if event is None or knowledge.cast.get(doer) is None:
        return UNKNOWN
    states = [
        knowledge.records.get(literal.arg("event"))
        for literal, _ in knowledge.facts.about("adjective", doer)
    ]
    felt = [
        r
        for r in states
        if r
        and r.is_fact
        and r.event.word in words("nouns", "adjectives", "feeling")
        and _is_standing(r.event)
    ]
    deeds = finder.search(inquiry.goal(kept=[event.ref]), []) if felt else []
    earlier = [record for record in felt if deeds and record.sentence < deeds[-1].sentence]
    if not earlier:
        return UNKNOWN
    because = default(f"{{{doer}}} acted because of feeling {earlier[-1].event.word}")
    supports = (*earlier[-1].supports, *deeds[-1].supports, because)
    return Verdict(
        Status.GUESSED,
        values=(Value(text=earlier[-1].event.word, role="quality"),),
        supports=supports,
    )


def _is_standing(state: Event) -> bool:
    return state.mark("TENSE") == "pres" and len(state.links) == 1
