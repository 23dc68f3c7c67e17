"""Reads a long sentence one main clause at a time, where commas alone join them.

Italian and German prose strings main clauses together, and both parsers do better on each than on
the whole. A cut is never made where the clause before could govern what follows: after a condition,
a report or a verb of saying.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache

from understanding.dependency.robust.frames import takes_statement
from understanding.dependency.robust.parser import SUPPOSING
from understanding.fstructure import FStructure
from understanding.lexicon.entries import lone_entries, open_entries
from understanding.lexicon.lexicon import Lexicon
from understanding.readings import Quality, Reading
from understanding.tokenization.tokens import Token

MOST_COMMAS = 12

Read = Callable[[Sequence[Token]], Reading]


def by_clauses(tokens: Sequence[Token], read: Read, lexicon: Lexicon) -> Reading | None:
    """The main clauses as one coordination, if each can be read whole."""
    commas = [at for at, token in enumerate(tokens) if token.key == ","]
    if not 0 < len(commas) <= MOST_COMMAS:
        return None
    finite = [_may_be_finite(token, lexicon) for token in tokens]

    @cache
    def after(start: int) -> list[Reading] | None:
        for end in (*(at for at in commas if at > start), *[len(tokens)] * bool(start)):
            if not any(finite[start:end]):
                continue
            reading = read(tokens[start:end])
            if not _is_main(reading, tokens[start], bool(start), lexicon):
                continue
            if end == len(tokens):
                return [reading]
            assert reading.fstructure
            if not _may_govern(reading.fstructure, lexicon) and (rest := after(end + 1)):
                return [reading, *rest]
        return None

    found = after(0)
    if not found:
        return None
    clauses = [clause for one in found if one.fstructure for clause in _conjuncts(one.fstructure)]
    features = {"CAT": "coord", "CONJ": "and", "VFORM": "fin"}
    conjuncts = tuple(("CONJUNCT", clause) for clause in clauses)
    whole = FStructure(features, conjuncts, clauses[0].start, clauses[-1].end, clauses[0].head)
    return Reading(whole, Quality.ROBUST, doubts=tuple(d for one in found for d in one.doubts))


def _may_be_finite(token: Token, lexicon: Lexicon) -> bool:
    entries = (*open_entries(token.key, lexicon), *lone_entries(lexicon.language, token.key))
    return token.is_word and any(entry.features.get("VFORM") == "fin" for entry in entries)


def _conjuncts(part: FStructure) -> list[FStructure]:
    plain = part["CONJ"] == "and" and all(name == "CONJUNCT" for name, _ in part.functions)
    return list(part.all("CONJUNCT")) if plain else [part]


def _is_main(reading: Reading, opening: Token, is_later: bool, lexicon: Lexicon) -> bool:
    """A later clause may share its subject, but may not be a relative clause or an alternative."""
    part = reading.fstructure
    if part is None or reading.quality == Quality.PARTIAL:
        return False
    first = part.first()
    if first.cat != "verb" or first["VFORM"] != "fin" or part["SUB"] or first["SUB"]:
        return False
    if not is_later:
        return part.has_subject or first.has_subject or bool(first["UNSPOKEN"] or first["MOOD"])
    entries = lone_entries(lexicon.language, opening.key)
    alone = any(one.cat == "pronoun" and one.start == opening.start for one in part.walk())
    relative = alone and first.head[0] > opening.end + 1
    return not any(
        entry.category == "THAT"
        or (entry.category == "REL" and relative)
        or entry.features.get("CONJ") in ("or", "nor")
        for entry in entries
    )


def _may_govern(part: FStructure, lexicon: Lexicon) -> bool:
    last = (part.all("CONJUNCT") or [part])[-1]
    waiting = takes_statement(last.pred, lexicon) and not last.all("OBJ", "XCOMP", "PREDLINK")
    return waiting or any(one["SUB"] in SUPPOSING or one.get("COMP") for one in part.walk())
