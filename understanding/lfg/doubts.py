"""The phrases of a deep reading that a close second reading attaches to another head.

The rival heads of a phrase are those that end where it begins. A rival is close if the grammar's
own checks price it nearly as low. There is no doubt about a phrase that a frame selects, about a
time, or about a place, since an event and the things in it are mostly in the same one.
"""

from __future__ import annotations

from collections.abc import Iterator

from understanding.concepts import BE
from understanding.fstructure import FStructure, Span, silent
from understanding.lexicon.lexicon import Lexicon
from understanding.lfg.attachment import attach, modify
from understanding.valency.matching import best_match, dependents

CLOSE = 0.7
# The most characters, a comma and a space, between a phrase and the words that it follows.
GAP = 2


def doubts(root: FStructure, lexicon: Lexicon) -> tuple[Span, ...]:
    """ "Saw a man with a telescope" has the span of "with a telescope"."""
    parts = list(root.walk())
    found = {
        (phrase.start, phrase.end)
        for host in parts
        for phrase in host.all("ADJUNCT", "MOD")
        if phrase.start >= host.head[1] and is_open(host, phrase, lexicon)
        if any(_is_close(host, rival, phrase, lexicon) for rival in _rivals(parts, host, phrase))
    }
    found |= {(part.head[0], part.end) for part in parts if _may_be_inverted(part)}
    return tuple(sorted(found))


def _may_be_inverted(clause: FStructure) -> bool:
    """After a verb that the dictionary lacks, what is read as an object may be the subject."""
    things = (o for o in clause.all("OBJ") if o.cat in ("noun", "name") and not o["WH"])
    guessed = clause["UNSPOKEN"] and clause["LEMMAS"]
    return bool(guessed) and any(thing.start > clause.head[0] for thing in things)


def _is_selected(host: FStructure, phrase: FStructure, lexicon: Lexicon) -> bool:
    """Whether a phrase fills a case of its verb's frame."""
    match = (
        best_match(host, lexicon) if host.cat == "verb" and phrase.cat == "preposition" else None
    )
    cases = zip(dependents(host), match.cases, strict=True) if match else ()
    return any(case and value is phrase for (_, value), case in cases)


def is_open(host: FStructure, phrase: FStructure, lexicon: Lexicon) -> bool:
    """Whether its attachment is not settled, and matters."""
    if phrase.cat != "preposition":
        return host.cat == "noun" and phrase.first().cat == "verb"
    language, inner = lexicon.language, phrase.get("OBJ")
    if inner is None or inner.cat == "gap" or inner["TIME"] or inner["WH"]:
        return False
    if host.cat == "noun" and phrase.pred in language.words("words", "prepositions", "of_nouns"):
        return False
    role = language.classes("words", "roles").get(phrase.pred, "")
    timed = phrase.pred in language.words("words", "prepositions", "temporal")
    return not (timed or role.startswith("place") or _is_selected(host, phrase, lexicon))


def _rivals(parts: list[FStructure], host: FStructure, phrase: FStructure) -> Iterator[FStructure]:
    for part in parts:
        below = phrase.start - GAP <= part.end <= phrase.start
        above = part.head[1] <= host.start and part.end == phrase.end == host.end
        takes = part.cat == "noun" or (part.cat == "verb" and phrase.cat == "preposition")
        if (below or above) and takes and part.pred != BE and host.pred != BE:
            yield part


def _cost(head: FStructure, phrase: FStructure, lexicon: Lexicon) -> float | None:
    post = silent(phrase.start).plus("ADJUNCT" if head.cat == "verb" else "MOD", phrase)
    earlier = head.holding(pair for pair in head.functions if pair[1].start < phrase.start)
    return (attach if head.cat == "verb" else modify)(earlier, post, lexicon)


def _is_close(host: FStructure, rival: FStructure, phrase: FStructure, lexicon: Lexicon) -> bool:
    if host.cat not in ("noun", "verb") or host["UNIT"] or rival["UNIT"] or rival["ANAPHOR"]:
        return False
    own, other = _cost(host, phrase, lexicon), _cost(rival, phrase, lexicon)
    return own is not None and other is not None and other <= own + CLOSE
