"""Being in two places at once. People move, so the story must tie the two passages to one time."""

from __future__ import annotations

from collections.abc import Iterator

from reasoning.continuity.clashes import Claim, Clash, atom, never_both, pairs
from reasoning.continuity.geography import Geography
from reasoning.continuity.names import Who
from reasoning.continuity.passages import PLACEHOLDER, Passage, Passages
from reasoning.continuity.patterns import compiled, occurs
from reasoning.logic.supports import Premise, Support, axiom, default

KIND = "place"
# In sentences: how far back "meanwhile" points, and how far apart "that night" is one night.
AT_ONCE, ONE_OCCASION = 3, 12


def clashes(passages: Passages, geography: Geography) -> Iterator[Clash]:
    told = ((passages.who(p).key, p) for p in passages.told("places"))
    for old, new in pairs(told, lambda passage: (passage.sentence, passage["place"])):
        near = new.sentence - old.sentence <= ONE_OCCASION
        if old.sentence == new.sentence or not (near or _times(passages, new, "date")):
            continue
        places = _apart(passages, geography, old, new)
        far = places is not None and geography.far_apart(*places)
        if places and (together := _same_time(passages, old, new, far)):
            who, (here, there) = passages.who(new), places
            first = Claim(old, atom("at", who.key, here.key, "first"))
            second = Claim(new, atom("at", who.key, there.key, "second"))
            supports = (
                axiom("one-place"),
                together,
                default("places-apart", here.shown, there.shown),
            )
            rule = Premise(never_both(first.formula, second.formula), supports)
            reason = axiom("two-places", who.shown, here.shown, there.shown)
            yield Clash(KIND, (who.key, new.sentence), first, second, (rule,), reason)


def _times(passages: Passages, passage: Passage, sort: str) -> set[str]:
    """The phrases of time of one sort in a passage's statement."""
    patterns = compiled(passages.language, "places", "times", sort)
    return {m["time"] for pattern in patterns for m in pattern.finditer(passage.statement.form)}


def _same_time(passages: Passages, old: Passage, new: Passage, far: bool) -> Support | None:
    """The default under which two passages are of one time, if their words give one. For places
    that are `far` apart, one day with no journey told is enough."""
    start, end = old.sentence, new.sentence
    if passages.in_flashback(end, start):
        return None
    both = {
        sort: (_times(passages, old, sort), _times(passages, new, sort))
        for sort in ("clock", "date", "day", "part", "throughout")
    }

    def agree(sort: str) -> bool:
        return bool(both[sort][0] & both[sort][1])

    if any(all(both[sort]) and not agree(sort) for sort in ("date", "day")):
        return None
    if all(both["part"]) and not agree("part"):
        return None
    near = end - start <= ONE_OCCASION and not passages.cues(start + 1, end, "places", "later")
    still = near and not _moves(passages, old, new)
    whole = both["throughout"][0] | both["throughout"][1]
    hours = passages.language.words("continuity", "places", "spans")
    covered = any(whole) and (
        agree("day")
        or agree("date")
        or agree("part")
        or (not whole.isdisjoint(hours) and any((*both["clock"], *both["part"])))
    )
    at_once = occurs(passages.language, new.statement.form, "places", "at_once")
    if (
        (at_once and still and end - start <= AT_ONCE)
        or (agree("clock") and (near or agree("date")))
        or (far and still and any(map(agree, ("date", "day", "part"))))
        or (covered and (still or agree("date")))
    ):
        return default("same-time", start, end)
    return None


def _moves(passages: Passages, old: Passage, new: Passage) -> bool:
    key = passages.who(new).key
    cues = passages.cues(old.sentence + 1, new.sentence - 1, "places", "moves")
    return any(w.key == key for cue in cues for s in passages.between(cue, cue) for w in s.named)


def _apart(
    passages: Passages, geography: Geography, old: Passage, new: Passage
) -> tuple[Who, Who] | None:
    """Two named places that are apart, or else two different rooms or grounds."""
    named = [
        [
            place
            for at in PLACEHOLDER.findall(f"{p['place']} {p['around']}")
            if geography.is_place(place := p.statement.named[int(at)])
            and f"@{at} '" not in p.match[0]
        ]
        for p in (old, new)
    ]
    if all(named) and geography.apart(named[0][-1], named[1][-1]):
        return named[0][-1], named[1][-1]
    spots = passages.language.classes("continuity", "spots")
    ours, theirs = (spots.get(p["place"].split()[-1], "") for p in (old, new))
    around = passages.language.table("continuity")["places"]["around"]
    nested = ours in around.get(theirs, "").split() or theirs in around.get(ours, "").split()
    if ours and theirs and ours != theirs and not nested:
        return Who(ours, old.shown("place")), Who(theirs, new.shown("place"))
    return None
