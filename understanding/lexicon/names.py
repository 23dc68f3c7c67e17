"""Which runs of tokens can be names, and what the story's names say about later ones."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise

from understanding.languages import wordnet
from understanding.languages.language import Language
from understanding.lexicon import morphology
from understanding.lexicon.entries import (
    Entry,
    dictionary_forms,
    function_words,
    is_closed,
    is_known,
)
from understanding.lexicon.lexicon import Lexicon
from understanding.lexicon.nouns import noun_features
from understanding.lexicon.numerals import YEAR
from understanding.tokenization.tokens import Token, is_always_capital

LONGEST_NAME = 6
LONGEST_ACRONYM = 4
# A verb is common if WordNet's corpus has it this often.
COMMON_VERB = 15
STAMMER = re.compile(r"(\w{1,3})-\1|\w*(\w)-\2")
ELISION = re.compile(r"\w['’][a-z]")


@lru_cache(wordnet.CACHED_WORDS)
def _names_a_class(language: Language, key: str) -> bool:
    """ "Italian", "Greeks": capitalised, but said of many."""
    proper = (
        language.wordnet.senses(w, pos)[0]
        for pos, w, _ in dictionary_forms(language, key)
        if pos == "a" or (pos == "n" and key != w)
    )
    return key not in language.classes("names", "first") and any(
        s.proper and language.wordnet.synset(s.synset).file in (0, 1, 18) for s in proper
    )


@lru_cache(wordnet.CACHED_WORDS)
def _is_rare(language: Language, key: str) -> bool:
    return not any(
        morphology.frequency(language, word, pos)
        for pos, word, _ in dictionary_forms(language, key)
    )


def _is_creature(language: Language, key: str) -> bool:
    """ "Piper", "Turtle": a singular noun for a living thing, which would need a determiner."""
    others = (form for form in dictionary_forms(language, key) if form != ("n", key, "sg"))
    rivals = sum(morphology.frequency(language, word, pos) for pos, word, _ in others)
    return morphology.frequency(language, key, "n") > rivals and "animate" in noun_features(
        language, key
    )


@lru_cache(wordnet.CACHED_WORDS)
def _is_clipped(language: Language, key: str) -> bool:
    """ "Lookin", "nothin": a common word without its last letter."""
    if is_known(language, key) or key in language.classes("names", "first"):
        return False
    whole = key + language.table("names")["never"].get("dropped", "")
    return is_closed(language, whole) or any(
        morphology.frequency(language, lemma, "v") >= COMMON_VERB
        for lemma in morphology.has_form(language, whole, VFORM="ing")
    )


def _is_stressed(language: Language, token: Token, names: Mapping[str, str]) -> bool:
    """An everyday word, in capitals for emphasis or at the head of a chapter."""
    key = token.key
    if len(key) < 2 or not token.text.isupper() or key in names:
        return False
    listed = key in language.classes("names", "first") or key in language.classes("names", "titles")
    if listed or (is_closed(language, key) and len(key) <= LONGEST_ACRONYM):
        return False
    senses = language.wordnet.senses(key, "n")
    common = key in function_words(language) or not _is_rare(language, key)
    return common and not (senses and senses[0].proper)


def _is_no_name(language: Language, token: Token, initial: bool, names: Mapping[str, str]) -> bool:
    """Whether a word only looks like a name, because the dictionary lacks it or by its capitals."""
    key = token.key
    if key in language.words("names", "never", "words"):
        return initial or not token.is_capitalised or key not in names
    if _is_clipped(language, key):
        return True
    if token.is_capitalised and not initial:
        return _is_stressed(language, token, names)
    compound = "-" in key and all(is_known(language, part) for part in key.split("-"))
    plain = token.text[1:].islower() and key not in names
    return _is_stressed(language, token, names) or (
        plain and bool(compound or STAMMER.match(key) or ELISION.search(token.text))
    )


def _spelling(language: Language, token: Token, names: Mapping[str, str]) -> str:
    """A word of a name as it is usually written."""
    if _is_particle(language, token):
        return token.text
    key, titles = token.key, language.classes("names", "titles")
    if token.is_capitalised and not token.text.isupper():
        return token.text
    listed = key in language.classes("names", "first") or key in titles
    acronym = token.is_capitalised and not listed and len(key) <= LONGEST_ACRONYM
    return names.get(key, token.text if acronym or "." in key else token.text.title())


def _is_plain_noun(language: Language, key: str, names: Mapping[str, str]) -> bool:
    """Whether a word has its capital only because every noun has one."""
    if not language.has("capitalised-nouns") or key in names:
        return False
    senses = (
        language.wordnet.senses(lemma, "n") for lemma, _ in morphology.noun_forms(language, key)
    )
    return key not in language.classes("names", "first") and any(
        not s[0].proper for s in senses if s
    )


def _name_cost(
    language: Language, token: Token, initial: bool, names: Mapping[str, str]
) -> float | None:
    """What it costs to begin a name with this token; None if it cannot."""
    key = token.key
    if _is_no_name(language, token, initial, names):
        return None
    if _names_a_class(language, key) or key in language.words("nouns", "marked", "festival"):
        return 3
    if key in names:
        doubtful = is_closed(language, key) or (
            not token.is_capitalised and not _is_rare(language, key)
        )
        return (1.5 if initial or not token.is_capitalised else 0) if doubtful else -0.3
    if key in language.classes("names", "titles"):
        return 0 if token.is_capitalised else 1
    if not token.is_capitalised:
        unknown = token.is_word and not is_known(language, key) and not key[0].isdigit()
        return (
            (0 if key in language.classes("names", "first") else 2.5)
            if unknown and "-" not in key
            else None
        )
    if is_closed(language, key):
        return None if (initial and not token.text.isupper()) or len(key) == 1 else 3
    if _is_plain_noun(language, key, names):
        return 2.5
    if not initial or not is_known(language, key) or key in language.classes("names", "first"):
        return -0.3 * (initial and is_known(language, key))
    if _is_creature(language, key):
        return 1
    nouns = language.wordnet.senses(key, "n")
    rare = _is_rare(language, key) and all(
        form in ("sg", "base") for *_, form in dictionary_forms(language, key)
    )
    return (
        0.3
        if nouns and nouns[0].proper
        else 0.2
        if rare and key not in function_words(language)
        else 2.8
    )


def _is_ordinary(language: Language, key: str, names: Mapping[str, str]) -> bool:
    """Whether a word is no name, and is one that can stand before a name."""
    named = (
        key in names
        or key in language.classes("names", "first")
        or key in language.classes("names", "titles")
    )
    modifies = any(pos in "ar" for pos, *_ in dictionary_forms(language, key))
    return not named and (is_closed(language, key) or modifies or _is_inflected_verb(language, key))


def _is_opener(language: Language, key: str) -> bool:
    entries = function_words(language).get(key, ())
    return any(
        len(keys) == 1 and e.features.get("KIND") in ("order", "degree") for keys, e in entries
    )


def _is_inflected_verb(language: Language, key: str) -> bool:
    return any(lemma != key for lemma in morphology.has_form(language, key, TENSE="past"))


def name_keys(language: Language, name: str) -> Iterator[tuple[str, str]]:
    """What to remember of a name: each pair of its words, and each that could stand for it."""
    parts = [word for word in name.split() if not word.isdigit()]
    particles = language.words("names", "particles", "inner")
    for pair in pairwise(parts):
        yield " ".join(pair).lower(), " ".join(pair)
    for word in (word for word in parts if word not in particles):
        key = word.lower()
        distinct = (
            len(parts) == 1
            or not is_known(language, key)
            or key in language.classes("names", "first")
        )
        shouted = is_closed(language, key) and word.isupper()
        if (
            (distinct or word == parts[-1])
            and not shouted
            and key not in language.classes("names", "titles")
        ):
            yield key, word


def _ends_name(language: Language, tokens: Sequence[Token], at: int, initial: bool) -> bool:
    """Whether a number before this place can only belong to a name: "Apollo 11 has landed"."""
    if at == len(tokens):
        return not initial
    return any(
        e.category in ("BE", "AUX") for _, e in function_words(language).get(tokens[at].key, ())
    )


def _is_particle(language: Language, token: Token) -> bool:
    return token.text in language.words("names", "particles", "inner")


def _is_determined_title(language: Language, tokens: Sequence[Token], at: int) -> bool:
    """In "her sister Celia", the word before the name is a noun like any other."""
    title = tokens[at]
    if not at or title.is_capitalised or title.key not in language.classes("names", "titles"):
        return False
    before = function_words(language).get(tokens[at - 1].key, ())
    return is_known(language, title.key) and any(e.category == "POSSPRON" for _, e in before)


def name_entries(
    tokens: Sequence[Token], at: int, initial: bool, names: Mapping[str, str], lexicon: Lexicon
) -> Iterator[Entry]:
    first, after = tokens[at], tokens[at + 1 : at + LONGEST_NAME]
    paired = bool(after) and f"{first.key} {after[0].key}" in names
    cost = (
        0.5
        if paired and not first.is_capitalised
        else _name_cost(lexicon.language, first, initial, names)
    )
    if cost is None or _is_determined_title(lexicon.language, tokens, at):
        return
    named_next = any(" ".join(t.key for t in after[:n]) in names for n in (1, 2))
    opener = initial and (
        _is_opener(lexicon.language, first.key) or _is_inflected_verb(lexicon.language, first.key)
    )
    if not paired and (named_next or opener) and _is_ordinary(lexicon.language, first.key, names):
        after = ()  # "Poor Kate", "Even Tom"
    if after and is_closed(lexicon.language, first.key) and not paired:
        listed = after[0].key in lexicon.language.classes("names", "first")
        after = () if listed or after[0].text.isupper() else after  # "When Kate", "THE END"
    run, titles = [first], lexicon.language.classes("names", "titles")
    for token, following in zip(after, (*after[1:], None), strict=False):
        entitles = token.key in titles and following is not None and following.is_capitalised
        if run[-1].key not in titles and (entitles or _is_stressed(lexicon.language, token, names)):
            break  # "Dear Mr. Lund" begins anew at its title
        numbered = (
            token.key.isdigit()
            and len(run) == 1
            and not (lexicon.language.has("bare-years") and YEAR.fullmatch(token.key))
            and _ends_name(lexicon.language, tokens, at + 2, initial)
        )
        common = is_closed(lexicon.language, token.key) and len(token.key) > 1
        proper = (
            token.is_capitalised and not is_always_capital(lexicon.language, token) and not common
        )
        if lexicon.language.has("capitalised-nouns") and run[-1].key not in titles:
            proper = proper and not any(
                _is_plain_noun(lexicon.language, t.key, names)
                or any(entry.cost < 0 for entry in genitive_names([t], 0, names, lexicon))
                for t in (first, token)
            )
        known = f"{run[-1].key} {token.key}" in names and not first.is_capitalised
        if not (proper or numbered or known or _is_particle(lexicon.language, token)):
            break
        run.append(token)
    while len(run) > 1 and _is_particle(lexicon.language, run[-1]):
        run.pop()
    for length in (
        n
        for n in range(1, len(run) + 1)
        if n == 1 or not _is_particle(lexicon.language, run[n - 1])
    ):
        parts = [_spelling(lexicon.language, token, names) for token in run[:length]]
        titled = length > 1 and run[0].key in titles
        title = parts.pop(0).rstrip(".") if titled else ""
        if length == 1 and run[0].key in titles and not run[0].is_capitalised:
            continue
        features = {"CAT": "name", "PRED": " ".join(parts), "NUM": "sg", "TITLE": title}
        features["GEND"] = lexicon.gender(features["PRED"], title or parts[0])
        whole = (
            min(cost, 1)
            if length > 1 and not _names_a_class(lexicon.language, run[length - 1].key)
            else cost
        )
        price = whole if length == len(run) else cost + 1.5
        apart = lexicon.language.classes("names", "first") if lexicon.language.has("case") else ()
        if len(run) == 2 and not paired and all(t.key in names or t.key in apart for t in run):
            price = cost + 1.5 * (length - 1)  # "is Ann Bo's aunt?" has two known people
        elif apart and len(run) == 2 and not paired and all(t.text.isupper() for t in run):
            price = cost + 0.5
        yield Entry("NAME", length, {k: v for k, v in features.items() if v}, price)


def genitive_names(
    tokens: Sequence[Token], at: int, names: Mapping[str, str], lexicon: Lexicon
) -> list[Entry]:
    """A name with the ending of an owner, in a language that writes it with no apostrophe."""
    token, language = tokens[at], lexicon.language
    key = token.key.removesuffix(language.table("names")["genitive"].get("ending", ""))
    first = language.classes("names", "first")
    known = key in names or key in first or any(s.proper for s in language.wordnet.senses(key, "n"))
    if key == token.key or token.key in names or token.key in first or not token.is_capitalised:
        return []
    if not known and is_known(language, token.key):
        return []
    name = names.get(key, token.text[: len(key)])
    features = {
        "CAT": "name",
        "PRED": name,
        "NUM": "sg",
        "CASE": "gen",
        "GEND": lexicon.gender(name),
    }
    return [Entry("OWNER", 1, {k: v for k, v in features.items() if v}, -0.5 if known else 0.8)]
