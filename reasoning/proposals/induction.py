"""Induction: a guess at what a thing is like, from others of its kind."""

from __future__ import annotations

from discourse.context import Focus
from discourse.drs import Ref
from reasoning.goals.inquiry import Inquiry
from reasoning.logic.formulas import lit
from reasoning.logic.supports import Support, default
from reasoning.logic.verdicts import UNKNOWN, Status, Value, Verdict


def induction(inquiry: Inquiry, focus: Focus) -> Verdict:
    """A thing is guessed to be like the last told of its kind."""
    knowledge, listed = (
        inquiry.knowledge,
        inquiry.language.table("nouns")["attributes"].get(focus.word),
    )
    if listed is None:
        return UNKNOWN
    found: list[tuple[int, str, tuple[Support, ...], Ref]] = []
    for kind, premise in knowledge.facts.about("noun", focus.ref):
        for peer, same in knowledge.facts.entailing(lit("noun", kind.word, {})):
            for quality, told in (
                knowledge.facts.about("adjective", peer.arg("is")) if peer.word == kind.word else ()
            ):
                if (
                    quality.word in inquiry.language.words("nouns", "adjectives", listed)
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
    named = any(m.form == "name" and m.ref == focus.ref for m in inquiry.query.cast.mentions)
    if not found or not named:
        return UNKNOWN
    _, word, supports, peer_ref = max(found)
    alike = default("like-its-kind", focus.ref, peer_ref)
    return Verdict(
        Status.GUESSED, values=(Value(text=word, role="quality"),), supports=(*supports, alike)
    )
