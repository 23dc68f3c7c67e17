"""Unproved answers that are qualities: adjectives, measures and the signs of a feeling."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from discourse.drs import Ref
from reasoning.guessing.candidates import Offer, Offers
from reasoning.kb.knowledge import Record
from reasoning.kb.taxonomy import adjectives_for
from reasoning.logic.supports import default
from reasoning.logic.verdicts import Value
from reasoning.retrieval.passages import items_of, nearness
from understanding.languages.language import Language


class QualityOffers(Offers):
    """Offers for what something is like, and how someone feels."""

    def qualities(self, anchor: Record, subject: Ref, aspect: str) -> Iterator[Offer]:
        listed, allowed = adjectives_for(self._language, aspect)
        for record, step in self._near(anchor, 1, 3 if listed == "feeling" else 1):
            event = record.event
            whose = self._aligner.same(subject, event.links[0].filler) if event.links else 0
            fit = 0.4 + 0.8 * whose - 0.12 * abs(step) - 0.1 * (step < 0) - 0.6 * record.is_denied
            if event.word in self._query.words and not event.link("measure"):
                continue
            if event.kind != "verb" and (
                allowed is None
                or event.word in allowed
                or (listed == "feeling" and _is_feeling(self._language, event.word))
            ):
                measure = event.link("measure")
                measured = (
                    self._focus.kind == "degree"
                    and measure is not None
                    and event.word == self._focus.word
                )
                if measured and measure:
                    yield Offer(
                        Value(origin=measure.origin, role="quality"), fit + 0.6, record, "measure"
                    )
                elif event.word not in self._query.words:
                    yield Offer(
                        Value(text=event.word, origin=event.phrase, role="quality"),
                        fit,
                        record,
                        "adjective",
                    )
            elif listed == "feeling" and (
                shown := self._language.classes("axioms", "feelings").get(event.word)
            ):
                yield Offer(
                    Value(text=shown, role="quality"),
                    fit - 0.35,
                    record,
                    "shown",
                    default("sign-of-feeling", event.word),
                )
        if listed == "feeling":
            yield from self._signs(anchor)

    def _signs(self, anchor: Record) -> Iterator[Offer]:
        """Each feeling, with how much the question and the sentences round an event point to it."""
        told = self._world.passages.items
        places = {
            "question": items_of(self._query.box.conditions),
            "sentence": told[anchor.sentence],
            "next sentence": told.get(anchor.sentence + 1, ()),
            "scene": [i for step in (-1, 2, 3) for i in told.get(anchor.sentence + step, ())],
        }
        for feeling in self._language.table("axioms")["feelings"]:
            signs = {
                f"sign in {name}": max(
                    (
                        (_sign(self._language, feeling, item.kind, item.word), item.word)
                        for item in items
                        if item.word
                    ),
                    default=(0, ""),
                )
                for name, items in places.items()
            }
            strength, word = max(signs.values())
            if strength > 0:
                merits = {name: sign[0] for name, sign in signs.items()}
                note = default("sign-of-feeling", word)
                value = Value(text=feeling, role="quality")
                yield Offer(value, 0, anchor, f"sign of {feeling}", note, merits)


@lru_cache(50_000)
def _sign(language: Language, feeling: str, kind: str, word: str) -> float:
    signs = language.words("axioms", "feelings", feeling) | {feeling}
    near = (
        1.0
        if word in signs
        else max(nearness(language, kind, word, kind, s) for s in sorted(signs)) - 0.2
    )
    return near if near > 0.4 else 0


@lru_cache(50_000)
def _is_feeling(language: Language, word: str) -> bool:
    return any(
        nearness(language, "adjective", word, "adjective", feeling) > 0.6
        for feeling in language.table("axioms")["feelings"]
    )
