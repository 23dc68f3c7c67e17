"""Using a thing that was given away, sold, lost or destroyed, and never got back."""

from __future__ import annotations

from collections.abc import Iterator

from reasoning.continuity.clashes import Claim, Clash, atom
from reasoning.continuity.passages import Passage, Passages
from reasoning.continuity.patterns import occurs
from reasoning.logic.formulas import Neg, implies
from reasoning.logic.supports import Premise, axiom, default
from understanding.lexicon.nouns import noun_features

KIND = "possession"
NO_BELONGINGS = frozenset({"human", "body", "place", "time", "food", "money"})


def clashes(passages: Passages) -> Iterator[Clash]:
    uses: dict[tuple[str, str], list[Passage]] = {}
    for told in passages.told("uses"):
        if _owns(passages, told) and (noun := _noun(passages, told)):
            uses.setdefault((passages.who(told).key, noun), []).append(told)
    for loss in passages.told("losses"):
        who, noun = passages.who(loss), _noun(passages, loss)
        later = (use for use in uses.get((who.key, noun), ()) if use.sentence > loss.sentence)
        use = next((use for use in later if _alike(loss, use)), None)
        if not (use and _owns(passages, loss)) or _regained(passages, loss, use, noun):
            continue
        then, now = (atom("has", who.key, noun, str(p.sentence)) for p in (loss, use))
        using = atom("uses", who.key, noun)
        rules = (
            Premise(implies(Neg(then), Neg(now)), (default("not-regained", who.shown, noun),)),
            Premise(implies(using, now), (axiom("use-needs-having"),)),
        )
        reason = axiom("used-after-loss", who.shown, noun)
        yield Clash(KIND, (who.key, noun), Claim(loss, Neg(then)), Claim(use, using), rules, reason)


def _owns(passages: Passages, passage: Passage) -> bool:
    """Whether the thing is not said to be someone else's."""
    owner = passages.who(passage, "owner") if passage["owner"] else passages.who(passage)
    return owner.key == passages.who(passage).key


def _noun(passages: Passages, passage: Passage) -> str:
    """The head of the phrase, if it is a thing that one can have and part with."""
    language = passages.language
    noun = passage["thing"].split()[-1]
    known = noun if language.wordnet.senses(noun, "n") else noun.rpartition("-")[2]
    features = noun_features(language, passages.singular(known))
    figurative = noun in language.words("continuity", "losses", "figurative")
    fits = "concrete" in features and features.isdisjoint(NO_BELONGINGS) and not figurative
    return noun.rpartition("-")[2] if fits else ""


def _alike(loss: Passage, use: Passage) -> bool:
    """ "Her knife" may be the silver knife, and "her bone knife" is not."""
    lost, used = (set(p["thing"].replace("-", " ").split()) for p in (loss, use))
    return used <= lost or lost <= used


def _regained(passages: Passages, loss: Passage, use: Passage, noun: str) -> bool:
    language = passages.language
    if passages.in_flashback(use.sentence, loss.sentence):
        return True
    named_at = loss.sentence
    for statement in passages.between(loss.sentence, use.sentence):
        words = statement.form.replace("-", " ").split()
        named = noun in words or noun in map(passages.singular, words)
        named_at = statement.sentence if named else named_at
        form = statement.form
        if statement is loss.statement:
            form = form[loss.match.end() :]
        if named and occurs(language, form, "losses", "regains"):
            return True
        near = min(statement.sentence - named_at, use.sentence - statement.sentence) <= 2
        if near and occurs(language, form, "losses", "regains_it"):
            return True
    return False
