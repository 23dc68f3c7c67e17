"""Acting after death."""

from __future__ import annotations

from collections.abc import Iterator

from reasoning.continuity.clashes import Claim, Clash, atom, never_both
from reasoning.continuity.passages import NEARBY, Passage, Passages
from reasoning.logic.formulas import implies
from reasoning.logic.supports import Premise, axiom, default
from understanding.lexicon.morphology import verb_forms

KIND = "death"


def clashes(passages: Passages) -> Iterator[Clash]:
    deaths: dict[str, Passage] = {}
    for death in passages.told("deaths"):
        for group in filter(death.__getitem__, ("who", "other")):
            deaths.setdefault(passages.who(death, group).key, death)
    for death in passages.told("deaths", "orphans"):
        for part in passages.language.table("continuity")["deaths"]["orphans"]["parts"]:
            deaths.setdefault(passages.part_of(passages.who(death), part).key, death)
    for act in passages.told("acts") if deaths else ():
        who = passages.who(act)
        death = deaths.get(who.key, act)
        if (
            death.sentence < act.sentence
            and _acts(passages, act)
            and not _excused(passages, death, act)
        ):
            died, dead, acts = (atom(name, who.key) for name in ("died", "dead", "acts"))
            rules = (
                Premise(implies(died, dead), (default("told-in-order"),)),
                Premise(never_both(dead, acts), (default("dead-do-not-act"),)),
            )
            reason = axiom("acts-after-death", who.shown)
            yield Clash(KIND, who.key, Claim(death, died), Claim(act, acts), rules, reason)


def _acts(passages: Passages, act: Passage) -> bool:
    """Whether the narration shows them doing what only the living do, there and then."""
    language = passages.language
    doings = language.words("continuity", "acts", "verbs")
    wanted = ("ing",) if act["ongoing"] else ("past", "third")
    forms = verb_forms(language, act["verb"])
    return not act.statement.spoken and any(v in doings and form in wanted for v, form in forms)


def _excused(passages: Passages, death: Passage, act: Passage) -> bool:
    """By a flashback or a memory; or because the story makes a ghost of them or revives them."""
    if passages.in_flashback(act.sentence, death.sentence):
        return True
    if passages.cues(act.sentence - NEARBY, act.sentence, "acts", "recalled"):
        return True
    return any(
        min(abs(act.sentence - cue), cue - death.sentence) <= NEARBY
        or passages.is_near(passages.who(act), cue, 0)
        for cue in passages.cues(death.sentence, act.sentence + NEARBY, "acts", "returns")
    )
