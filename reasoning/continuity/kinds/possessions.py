"""Using a thing that was given away, sold, lost or destroyed, and never got back."""

from __future__ import annotations

from collections.abc import Iterator

from reasoning.continuity.clashes import Claim, Clash, atom
from reasoning.continuity.passages import NEARBY, Passage, Passages
from reasoning.continuity.patterns import occurs
from reasoning.logic.formulas import Neg, implies
from reasoning.logic.supports import Premise, axiom, default
from understanding.languages.language import Language
from understanding.lexicon.nouns import noun_features

KIND = "possession"
# How many words from its noun a thing's return is told.
AROUND = 6
NO_BELONGINGS = frozenset({"human", "body", "time", "food", "money"})
ARTIFACT_FILE, COMMON_SENSES = 6, 4


def clashes(passages: Passages) -> Iterator[Clash]:
    uses: dict[tuple[str, str], list[Passage]] = {}
    for told in passages.told("uses"):
        if _owns(passages, told) and not told.statement.spoken:
            for word in _words(told):
                uses.setdefault((passages.who(told).key, word), []).append(told)
    for loss in passages.told("losses"):
        who, noun = passages.who(loss), _noun(passages, loss)
        later = (use for use in uses.get((who.key, noun), ()) if use.sentence > loss.sentence)
        use = next((use for use in later if _alike(loss, use, noun)), None)
        if not (use and _owns(passages, loss) and _for_good(passages, loss)) or _regained(
            passages, loss, use, noun
        ):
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


def _for_good(passages: Passages, loss: Passage) -> bool:
    """A coat that is given to the footman is still one's own."""
    keepers = passages.language.words("continuity", "losses", "keepers")
    others = (who for who in loss.statement.named if who.key != passages.who(loss).key)
    return keepers.isdisjoint(who.shown.split()[-1] for who in others)


def _words(passage: Passage) -> list[str]:
    return passage["thing"].replace("-", " ").split()


def _noun(passages: Passages, passage: Passage) -> str:
    """The head of the phrase, if it is a thing that one can have and part with."""
    language = passages.language
    noun = next(
        (w for w in reversed(_words(passage)) if _is_thing(language, passages.singular(w))), ""
    )
    features = noun_features(language, passages.singular(noun)) if noun else frozenset()
    figurative = noun in language.words("continuity", "losses", "figurative")
    return noun if features.isdisjoint(NO_BELONGINGS) and not figurative else ""


def _is_thing(language: Language, noun: str) -> bool:
    """In its likeliest sense, or as something made: a whistle is first a sound."""
    senses = language.wordnet.senses(noun, "n")[:COMMON_SENSES]
    made = any(language.wordnet.synset(sense.synset).file == ARTIFACT_FILE for sense in senses)
    return made or "concrete" in noun_features(language, noun)


def _alike(loss: Passage, use: Passage, noun: str) -> bool:
    """ "Her knife" may be the silver knife, and "her bone knife" is not."""
    lost, used = (set(words[: words.index(noun)]) for words in map(_words, (loss, use)))
    return used <= lost or lost <= used


def _regained(passages: Passages, loss: Passage, use: Passage, noun: str) -> bool:
    """Whether the thing, or another like it, is told to come back to its owner in between."""
    language, who = passages.language, passages.who(loss)
    if passages.in_flashback(use.sentence, loss.sentence):
        return True
    named_at = loss.sentence
    for statement in passages.between(loss.sentence, use.sentence):
        at, form = statement.sentence, statement.form
        form = form[loss.match.end() :] if statement is loss.statement else form
        words = form.replace("-", " ").split()
        for place in (i for i, word in enumerate(words) if noun in (word, passages.singular(word))):
            named_at, around = at, " ".join(words[max(0, place - AROUND) : place + AROUND])
            if occurs(language, f" {around} ", "losses", "regains") and passages.is_near(who, at):
                return True
        near = min(at - named_at, use.sentence - at) <= NEARBY
        if near and occurs(language, form, "losses", "regains_it") and passages.is_near(who, at):
            return True
    return False
