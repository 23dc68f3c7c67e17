"""Elliptical questions: "And Dot?", "With what?", "Which one?", "Who else?". Each is spelt out from
the last exchange, and the whole question is then parsed like any other."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from qa.dialogue.antecedent import Antecedent
from qa.generation.templates import sentence_case
from qa.narrative import Narrative
from understanding.languages.language import Language
from understanding.lexicon.entries import lone_entries
from understanding.lexicon.morphology import frequency, has_form, noun_forms, verb_forms
from understanding.tokenization.tokens import Token, tokenize

# In words, not counting a preposition that leads it.
LONGEST_FRAGMENT = 4
FINITE, MODIFYING = frozenset({"AUX", "BE"}), frozenset({"DET", "POSSPRON"})


@dataclass(frozen=True, slots=True)
class Completed:
    """`others` asks for the answers that have not been given yet. A `fragment` was one, whether
    or not it could be completed."""

    text: str
    others: bool = False
    fragment: bool = False


def complete_question(narrative: Narrative, question: str, last: Antecedent | None) -> Completed:
    language = narrative.language
    words = [token for token in tokenize(language, question) if token.is_word]
    if last is None or not words:
        return Completed(question)
    tied = len(words) > 1 and words[0].key in _listed(language, "connectives")
    own = words[tied:]
    said, whole = _said(own), question[own[0].start :]
    if said in _listed(language, "others"):
        text = last.for_others()
        return Completed(text or question, others=bool(text), fragment=True)
    if said in _listed(language, "sequels"):
        return _completed(last.sequel(), question)
    lead = next((n for n in (3, 2, 1) if _said(words[:n]) in _listed(language, "leads")), 0)
    if lead > 1 and lead < len(words):
        return _completed(_contrasted(narrative, last, _text(question, words[lead:])), question)
    if not _is_fragment(language, own):
        return Completed(whole)
    if any(token.key in _listed(language, "wh") for token in own):
        plainer = language.classes("dialogue", "same").get(said)
        return _completed(_sluice(language, last, plainer or _fronted(language, own)), question)
    phrase = _text(question, own)
    offered = "" if lead else last.offering(phrase)
    return _completed(offered or _contrasted(narrative, last, phrase), question)


def _listed(language: Language, name: str) -> frozenset[str]:
    return language.words("dialogue", "follow_ups", name)


def _said(tokens: Sequence[Token]) -> str:
    return " ".join(token.key for token in tokens)


def _text(question: str, tokens: Sequence[Token]) -> str:
    return question[tokens[0].start : tokens[-1].end]


def _completed(text: str, question: str) -> Completed:
    return Completed(sentence_case(text) if text else question, fragment=True)


def _categories(language: Language, key: str) -> set[str]:
    return {entry.category for entry in lone_entries(language, key)}


def _is_fragment(language: Language, words: Sequence[Token]) -> bool:
    """Whether it is a short phrase with no finite verb. A parser would make one of any word."""
    if _said(words) in language.classes("dialogue", "same"):
        return True
    categories = [_categories(language, word.key) for word in words]
    if len(words) > LONGEST_FRAGMENT + ("P" in categories[0]):
        return False
    for word, own, before in zip(words, categories, [set(), *categories], strict=False):
        free = not own and (question_word(language, words[:1]) or not before & MODIFYING)
        if own & FINITE or (free and _is_verb(language, word.key)):
            return False
    return True


def _is_verb(language: Language, key: str) -> bool:
    """Whether it is a finite verb more often than it is a noun."""
    verbs = [lemma for lemma, form in verb_forms(language, key) if form != "ing"]
    nouns = [frequency(language, lemma, "n") for lemma, _ in noun_forms(language, key)]
    return any(frequency(language, verb, "v") > max(nouns, default=-1) for verb in verbs)


def _fronted(language: Language, words: Sequence[Token]) -> str:
    """A preposition goes before its question word: "who with" is "with who"."""
    stranded = len(words) == 2 and "P" in _categories(language, words[1].key)
    return _said(words[::-1] if stranded else words)


def _sluice(language: Language, last: Antecedent, phrase: str) -> str:
    """A question word asks about an indefinite of the last exchange, or else adds a role to it."""
    keys = phrase.split()
    counted = keys[:-1] if keys[-1] in _listed(language, "pro_nouns") else keys
    determiner = " ".join(counted)
    kinds = determiner.rpartition(" ")[0] in _listed(
        language, "determiners"
    ) and "P" in _categories(language, keys[-1])
    if (determiner in _listed(language, "determiners") or kinds) and (
        text := last.determining(determiner)
    ):
        return text
    if keys[0] in _listed(language, "circumstances") or keys[0] not in _listed(language, "wh"):
        return last.adding(phrase)
    return last.describing(phrase) or last.specifying(phrase) or last.adding(phrase)


def _contrasted(narrative: Narrative, last: Antecedent, text: str) -> str:
    phrase = narrative.reader.read_phrase(text).fstructure
    if phrase is None or phrase.first().cat == "verb" or phrase["WH"] or phrase["ASKS"]:
        return ""
    return last.contrasting(phrase, text)


def question_word(language: Language, tokens: Sequence[Token]) -> Token | None:
    return next((token for token in tokens if token.key in _listed(language, "wh")), None)


def is_inverted(language: Language, tokens: Sequence[Token]) -> bool:
    """Whether it has the form of a yes/no question: an auxiliary first, or any finite verb. Where
    subjects may be left out, only its mark shows it."""
    if len(tokens) < 2:
        return False
    if language.has("null-subject"):
        finite = any(has_form(language, token.key, VFORM="fin") for token in tokens)
        return tokens[-1].key == "?" and finite and not question_word(language, tokens[:2])
    if language.has("verb-second"):
        return bool(has_form(language, tokens[0].key, VFORM="fin"))
    return any(entry.category in ("AUX", "BE") for entry in lone_entries(language, tokens[0].key))


def points_back(narrative: Narrative, question: str) -> bool:
    """Whether a pronoun or a word like "there" has no name or description before it in the
    question itself to stand for."""
    language = narrative.language
    words = [token for token in tokenize(language, question) if token.is_word]
    articles = language.words("answers", "lists", "articles")
    for token in words:
        if token.key in narrative.reader.names or token.key in articles:
            break
        if token.key in _listed(language, "anaphors"):
            return True
    return bool(words) and words[-1].key in _listed(language, "pointers")
