"""Tells a text's language, from as little as one short sentence.

Each word speaks for the languages that have it: loudest if it is a function word or a finite verb.
Names say nothing, and nor does a quotation if there are words around it. The language that was
presumed gives way only to one that is clearly ahead.
"""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from understanding.languages.language import Language, language_codes, load_language, split
from understanding.languages.wordnet import CACHED_WORDS
from understanding.lexicon.entries import dictionary_forms, lone_entries
from understanding.lexicon.morphology import frequency, inflection_features
from understanding.lexicon.numerals import number

# The ISO 639 code for a language that cannot be named.
UNNAMED = "und"
# What a word weighs: a function word or finite verb, a typical spelling, other words, rare ones.
GRAMMATICAL, TYPICAL, ORDINARY, RARE = 3.0, 2.0, 1.5, 0.5
# A rival needs this much in its favour, and this many times what speaks against it.
LEAST_LEAD, LEAST_RATIO = 1.5, 2
TELLTALE_SHARE = 0.15
# With this many different words, a language must know this share of them.
FEWEST_WORDS, LEAST_KNOWN = 10, 0.3
# A long text is sampled at several places, since a preface or a motto may be in another language.
SAMPLES, SAMPLE = 8, 600
LAST_LATIN = 0x24F

WORD = re.compile(r"([.!?:;\n\"“„«»]|\A)?[^\w.!?:;\n\"“„«»]*([^\W\d_]+)")
QUOTATION = re.compile(
    r'"[^"]*"|“[^“”]*”|„[^„“]*“|«[^«»]*»|»[^«»]*«|'
    r"‘[^‘]*’(?!\w)|(?<!\w)\'[^\n]*?\'(?!\w)|([*_])\w[^\n*_]*\1"
)


@dataclass(frozen=True, slots=True)
class _Words:
    """In lower case. Of the `plain` ones, the `unsure` open a sentence and may be names."""

    plain: list[str]
    unsure: set[str]
    capitalised: set[str]


def language_of(text: str, presumed: Language, names: Collection[str] = ()) -> str:
    """An ISO 639 code, perhaps of a language that has no folder. `names` are in lower case.

    >>> [language_of(text, english) for text in ("Maria dorme.", "Wer schläft?", "Tom ran.")]
    ['it', 'de', 'en']
    >>> language_of("Le chat dort.", english), language_of('"Le chat dort," said Tom.', english)
    ('fr', 'en')
    """
    sample = _sampled(text)
    words = _words(QUOTATION.sub(". ", sample), presumed, names)
    words = words if words.plain else _words(sample, presumed, names)
    telltale, plain = presumed.words("detection", "telltale"), words.plain
    if plain and sum(word in telltale for word in plain) >= TELLTALE_SHARE * len(plain):
        return presumed.code
    others = presumed.table("detection")["others"]
    return _by_script(plain or list(words.capitalised), others) or _by_words(words, presumed)


def _sampled(text: str) -> str:
    if len(text) <= SAMPLES * SAMPLE:
        return text
    return "\n".join(text[at : at + SAMPLE] for at in range(0, len(text), len(text) // SAMPLES))


def _words(text: str, presumed: Language, names: Collection[str]) -> _Words:
    small: list[str] = []
    opening: list[str] = []
    capitalised: set[str] = set()
    first_names = presumed.classes("names", "first")
    for found in WORD.finditer(text.lower() if text.isupper() else text):
        word = found[2].lower()
        if word == found[2]:
            small.append(word)
        elif found[1] is None or word in first_names or word in names:
            capitalised.add(word)
        else:
            opening.append(word)
    opening = [word for word in opening if word not in capitalised]
    unsure = set(opening).difference(small) if small else set()
    return _Words([word for word in (*small, *opening) if word not in names], unsure, capitalised)


def _by_script(words: Sequence[str], others: Mapping[str, Any]) -> str:
    """The language, if most words are not in the Latin alphabet."""
    strange = [word for word in words if ord(word[0]) > LAST_LATIN]
    scripts = Counter(unicodedata.name(word[0], "?").split()[0] for word in strange)
    del scripts["LATIN"]
    if scripts.total() * 2 <= len(words):
        return ""
    script, text = scripts.most_common(1)[0][0], " ".join(strange)
    using = [code for code, data in others.items() if script in split(data["script"] or "")]
    marked = (c for c in using if others[c]["marks"] and re.search(others[c]["marks"], text))
    return next(marked, using[0] if using else UNNAMED)


def _by_words(words: _Words, presumed: Language) -> str:
    distinct = set(words.plain)
    if all(_weight(presumed, word) == GRAMMATICAL for word in distinct):
        return presumed.code
    read = [presumed, *(load_language(c) for c in language_codes() if c != presumed.code)]
    weights = _weights(words, read)
    scores = {code: sum(found.values()) for code, found in weights.items()}
    # Where every noun has a capital, such words add to what the others have begun.
    nouns = {
        one.code: RARE * sum(_is_noun(one, word) for word in words.capitalised)
        for one in read
        if one.has("capitalised-nouns") and scores[one.code]
    }
    best = max(scores, key=lambda code: scores[code] + nouns.get(code, 0))
    own, rival = weights[presumed.code], weights[best]
    lead = sum(max(0, rival[word] - own[word]) for word in distinct)
    lag = sum(max(0, own[word] - rival[word]) for word in distinct)
    telling = nouns.get(best) or any(own[w] < ORDINARY <= rival[w] for w in distinct)
    winner = best if telling and lead >= max(LEAST_LEAD, LEAST_RATIO * lag) else presumed.code
    had = [weight for weight in weights[winner].values() if weight]
    lost = len(distinct) >= FEWEST_WORDS and len(had) < LEAST_KNOWN * len(distinct)
    return UNNAMED if lost and had.count(GRAMMATICAL) < LEAST_KNOWN * FEWEST_WORDS else winner


def _weights(words: _Words, read: Sequence[Language]) -> dict[str, dict[str, float]]:
    """For each language, what each word weighs. Spelling counts only where no dictionary does."""
    distinct = set(words.plain)
    weights = {one.code: {word: _weight(one, word) for word in distinct} for one in read}
    strange = [word for word in distinct if all(own[word] <= RARE for own in weights.values())]
    tables = {one.code: one.table("detection") for one in read}
    for code, data in (tables | read[0].table("detection")["others"]).items():
        common = distinct.intersection(split(data["common"] or ""))
        found = weights.setdefault(code, dict.fromkeys(distinct, 0.0))
        found |= {word: TYPICAL for word in strange if _is_typical(data, word)}
        found |= dict.fromkeys(common, GRAMMATICAL)
        found |= {
            word: RARE for word in words.unsure & distinct if RARE < found[word] < GRAMMATICAL
        }
    return weights


def _is_typical(data: Mapping[str, Any], word: str) -> bool:
    return bool(data["marks"] and not data["script"] and re.search(data["marks"], word))


def _is_noun(language: Language, word: str) -> bool:
    return any(pos == "n" for pos, _, _ in dictionary_forms(language, word))


@lru_cache(CACHED_WORDS)
def _weight(language: Language, word: str) -> float:
    if lone_entries(language, word) or word in language.words("detection", "common"):
        return GRAMMATICAL
    weight = TYPICAL if number(language, [word]) else 0.0
    for pos, lemma, form in dictionary_forms(language, word):
        finite = any(f.get("VFORM") == "fin" for f in inflection_features(language, pos, form))
        usual = GRAMMATICAL if finite and lemma != word else ORDINARY
        weight = max(weight, usual if frequency(language, lemma, pos) else RARE)
    return weight
