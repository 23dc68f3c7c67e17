"""Whether some words are an answer at all, as against an echo, a pro-form or a speech tag."""

from __future__ import annotations

import re
from functools import partial

from reasoning.guessing.candidates import Candidate
from reasoning.guessing.search import CLAUSAL, Search
from reasoning.retrieval.texts import content_words
from understanding.concepts import HAVE, SOMEBODY, THING
from understanding.languages.language import Language
from understanding.lexicon.entries import dictionary_forms, is_proform
from understanding.lexicon.verbs import classes_of
from understanding.tokenization.sentences import split_sentences
from understanding.tokenization.tokens import tokenize

QUOTATION_MARKS = '"“”„«»'
# A speech tag has at most this many words with content.
LONGEST_TAG = 3


def trimmed(language: Language, text: str) -> str:
    """The first sentence of a proposal, without a speech tag or the marks around speech.

    >>> trimmed(english, '"To the mill," said Ivan. He ran.')
    'To the mill'
    """
    first = next(split_sentences(language, text := " ".join(text.split())), None)
    text = text[: first.end] if first else text
    parts = [part for part in re.split(f"[{QUOTATION_MARKS}]", text) if re.search(r"\w", part)]
    spoken = [part for part in parts if not _is_tag(language, part)]
    if len(parts) == 1 or 0 < len(spoken) < len(parts):
        text = " ".join(part.strip() for part in spoken or parts)
    return text.strip(" .,;:")


def _is_tag(language: Language, text: str) -> bool:
    """Whether it is a verb of saying with little but its speaker: "said Ann", "he cried"."""
    words = content_words(language, tokenize(language, text))
    forms = (form for word in words for form in dictionary_forms(language, word.token.key))
    verbs = (lemma for pos, lemma, form in forms if pos == "v" and lemma not in text.split())
    return len(words) <= LONGEST_TAG and any("saying" in classes_of(language, v) for v in verbs)


def is_evasive(language: Language, text: str) -> bool:
    """Whether a proposal says that the passages have no answer."""
    return text.lower() in language.words("answers", "lists", "evasive")


def is_vacuous(search: Search, text: str) -> bool:
    """Whether a phrase only points at an answer: "someone", "the day", "a new one"."""
    language, focus = search.language, search.query.focus
    listed = partial(language.words, "answers", "lists")
    keys = [token.key for token in tokenize(language, text) if token.is_word]
    if not keys or search.kind in ("count", "duration", "times"):
        return not keys
    if len(keys) <= 2 and keys[0] in listed("indefinite"):
        return True
    pointing = keys[0] in listed("pointing") and keys[0] not in listed("articles")
    if pointing and len(keys) <= 2 and search.kind != "time":
        return True
    words = search.world.texts.words_of(text)
    if len(words) == 1 < len(keys) and words[0].token.key == keys[-1]:
        vague = not words[0].lemmas.isdisjoint(listed("vague"))
        return vague and (len(keys) == 2 or search.kind in ("entity", "reason"))
    asks_what = focus is not None and focus.word == THING and search.kind == "entity"
    proform = is_proform(language, keys[-1])
    return asks_what and proform and keys[0] in listed("articles") and len(keys) <= 3


def fault(search: Search, candidate: Candidate, worded: str) -> str:
    """Why a candidate is no answer, as it would be worded; empty if it is one."""
    if candidate.verdict.truth is not None:
        return ""
    if is_vacuous(search, worded):
        return "empty"
    if "=" in candidate.text and not any(candidate.text in told for told in search.passages):
        return "sum"
    if not candidate.words and not search.has_alternatives and _is_echo(search, candidate):
        return "repeats"
    if _adds_only_a_title(search, candidate):
        return "repeats"
    common = [word for word in candidate.words if not word.token.is_capitalised]
    alone = len(common) == 1 < len(candidate.text.split()) and search.kind not in CLAUSAL
    return "empty" if alone and _is_tag(search.language, common[0].token.text) else ""


def _adds_only_a_title(search: Search, candidate: Candidate) -> bool:
    """As in "Who is Ann Lee?" "Miss Ann Lee"."""
    said = search.world.texts.words_of(candidate.text)
    titles = search.language.classes("names", "titles")
    whole = bool(search.words) and all(word.is_among(said) for word in search.words)
    added = [word.token.key.rstrip(".") for word in candidate.words]
    return whole and bool(added) and all(key in titles for key in added)


def _is_echo(search: Search, candidate: Candidate) -> bool:
    """A phrase of the question is an echo, except as in "Who fetched the coat that Ann lost?"."""
    query, ref = search.query, candidate.referent
    roles = [e for e in query.events if ref and any(link.filler == ref for link in e.links)]
    apart = (
        e is not search.event and e.mark("TENSE") and e.filler("agent") == ref and e.word != HAVE
        for e in roles
    )
    if query.focus and query.focus.word == SOMEBODY and roles and all(apart):
        return False
    named = {mention.ref for mention in query.cast.mentions}
    return ref in named or bool(search.world.texts.words_of(candidate.text))
