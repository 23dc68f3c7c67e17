"""Tokens to all the lexical entries that they could be, each with a cost."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise

from understanding import morphology, wordnet
from understanding.data import classes, split, table, words
from understanding.lexicon import Lexicon
from understanding.nouns import noun_features
from understanding.numerals import calendar, numerals
from understanding.tokens import Token

LONGEST_PHRASE = 10
LONGEST_NAME = 6
MOST_COST = 4.0
# The share of a lemma's uses that one of its forms has.
FORM_SHARE = {"sg": 0.7, "pl": 0.3, "third": 0.1, "ing": 0.15, "past": 0.4, "participle": 0.4}
VERB_FEATURES = {
    "base": ({"VFORM": "base"}, {"VFORM": "fin", "TENSE": "pres", "AGR": "other"}),
    "third": ({"VFORM": "fin", "TENSE": "pres", "AGR": "3sg"},),
    "past": ({"VFORM": "fin", "TENSE": "past"},),
    "participle": ({"VFORM": "en"}, {"VFORM": "passive", "PASSIVE": "+"}),
    "ing": ({"VFORM": "ing"},),
}


@dataclass(frozen=True, slots=True)
class Entry:
    """A reading of `length` tokens as a word of one category."""

    category: str
    length: int
    features: Mapping[str, str]
    cost: float


Lattice = Sequence[Sequence[Entry]]


def _read_features(text: str, word: str) -> tuple[dict[str, str], float]:
    pairs = [part.split("=") for part in text.split() if "=" in part]
    cost = sum(float(part) for part in text.split() if "=" not in part)
    return {name: word if value == "$" else value.replace("_", " ") for name, value in pairs}, cost


@cache
def function_words() -> dict[str, list[tuple[tuple[str, ...], Entry]]]:
    """The closed-class entries, by their first word."""
    found: dict[str, list[tuple[tuple[str, ...], Entry]]] = {}
    for category, lines in table("words")["categories"].items():
        shared = table("words")["defaults"].get(category, "")
        for phrases, text in lines.items():
            for phrase in split(phrases):
                features, cost = _read_features(f"{shared} {text}", phrase)
                keys = tuple(phrase.split())
                entry = Entry(category, len(keys), features, cost)
                found.setdefault(keys[0], []).append((keys, entry))
    return found


@cache
def is_closed(key: str) -> bool:
    """Whether a word is only ever a function word."""
    alone = [entry for keys, entry in function_words().get(key, ()) if len(keys) == 1]
    main_verb = any(lemma in ("do", "have") for lemma, _ in morphology.verb_forms(key))
    ordinary = all(entry.category in ("ADV", "INTJ") for entry in alone)
    return not (ordinary or main_verb or key in words("words", "also_open"))


@lru_cache(wordnet.CACHED_WORDS)
def is_known(key: str) -> bool:
    return bool(_dictionary_forms(key)) or key in function_words()


@lru_cache(wordnet.CACHED_WORDS)
def _dictionary_forms(key: str) -> list[tuple[str, str, str]]:
    return [
        *(("n", *form) for form in morphology.noun_forms(key)),
        *(("v", *form) for form in morphology.verb_forms(key)),
        *(("a", *form) for form in morphology.adjective_forms(key)),
        *((("r", key, ""),) if wordnet.senses(key, "r") else ()),
    ]


def _guessed_forms(key: str) -> list[tuple[str, str, str]]:
    """An unknown word, by its ending. A hyphenated one follows its last part."""
    first, hyphen, last = key.rpartition("-")
    if hyphen and _dictionary_forms(last) and morphology.noun_forms(last) and not is_closed(last):
        nouns = [("n", f"{first}-{lemma}", n) for lemma, n in morphology.noun_forms(last)]
        return [*nouns, ("a", key, "")]
    if hyphen and not key.endswith("s"):
        return [("a", key, ""), ("n", key, "sg")]
    if key.endswith(tuple(words("morphology", "guesses", "adverb"))):
        return [("r", key, ""), ("a", key, ""), ("n", key, "sg")]
    if re.search(r"[^sui]s$", key):
        stem = morphology.guessed_stem(key, "plural")
        return [("n", stem, "pl"), ("v", stem, "third")]
    if re.search(r"\w\w(ed|ing)$", key):
        stem = morphology.guessed_stem(key, "past")
        kinds = ("past", "participle") if key.endswith("ed") else ("ing",)
        return [*(("v", stem, kind) for kind in kinds), ("a", key, ""), ("n", key, "sg")]
    return [("n", key, "sg"), ("v", key, "base"), ("a", key, "")]


def _entries(pos: str, lemma: str, form: str, cost: float, lexicon: Lexicon) -> Iterator[Entry]:
    if pos == "n":
        kinds = lexicon.noun_features(lemma)
        features = {"CAT": "noun", "PRED": lemma} | ({"NUM": form} if form else {})
        features |= {name.upper(): "+" for name in ("time", "unit") if name in kinds}
        yield Entry("N", 1, features, cost)
    elif pos == "v":
        for features in VERB_FEATURES[form]:
            yield Entry("V", 1, {"CAT": "verb", "PRED": lemma, **features}, cost)
    elif pos == "a":
        degree = {"DEGREE": form} if form else {}
        yield Entry("A", 1, {"CAT": "adjective", "PRED": lemma, **degree}, cost)
    else:
        yield Entry("ADV", 1, {"CAT": "adverb", "PRED": lemma, "KIND": "manner"}, cost + 0.3)


@lru_cache(wordnet.CACHED_WORDS)
def open_entries(key: str, lexicon: Lexicon) -> tuple[Entry, ...]:
    """A content word's entries. The rarer a reading is in WordNet's corpus, the more it costs."""
    if added := lexicon.added_forms(key):
        return tuple(entry for form in added for entry in _entries(*form, 0, lexicon))
    if is_closed(key):
        return ()
    forms = _dictionary_forms(key)
    if not forms and key not in function_words():
        return tuple(e for form in _guessed_forms(key) for e in _entries(*form, 1, lexicon))
    listed = [entry.category for keys, entry in function_words().get(key, ()) if len(keys) == 1]
    weights = [
        (morphology.frequency(lemma, pos) + (1.5 if pos in "na" else 0.7))
        * FORM_SHARE.get(form, 0.4 if pos == "v" else 1)
        for pos, lemma, form in forms
    ]
    found: list[Entry] = []
    for (pos, lemma, form), weight in zip(forms, weights, strict=True):
        cost = min(MOST_COST, 0.6 * math.log(max(weights) / weight))
        if pos == "a" and key.endswith(("ed", "en")) and morphology.verb_forms(key):
            cost = min(cost, 0.3) if not morphology.passive_of(key) else cost + 0.8
        if pos == "v" and form == "participle" and key in words("nouns", "adjectives", "feeling"):
            cost += 1
        if listed and lemma not in ("do", "have"):
            cost += 1
        if not (pos == "r" and listed) and not (pos == "a" and "A" in listed):
            found += _entries(pos, lemma, form, cost, lexicon)
    return tuple(found)


@lru_cache(wordnet.CACHED_WORDS)
def _names_a_class(key: str) -> bool:
    """ "Italian", "Greeks": capitalised, but said of many."""
    proper = (
        wordnet.senses(w, pos)[0]
        for pos, w, _ in _dictionary_forms(key)
        if pos == "a" or (pos == "n" and key != w)
    )
    return key not in classes("names", "first") and any(
        s.proper and wordnet.synset(s.synset).file in (0, 1, 18) for s in proper
    )


@lru_cache(wordnet.CACHED_WORDS)
def _is_rare(key: str) -> bool:
    return not any(morphology.frequency(word, pos) for pos, word, _ in _dictionary_forms(key))


def _is_creature(key: str) -> bool:
    """ "Piper", "Turtle": a singular noun for a living thing, which would need a determiner."""
    forms = _dictionary_forms(key)
    return forms == [("n", key, "sg")] and "animate" in noun_features(key) and not _is_rare(key)


def _name_cost(token: Token, initial: bool, names: Mapping[str, str]) -> float | None:
    """What it costs to begin a name with this token; None if it cannot."""
    key = token.key
    if _names_a_class(key):
        return 3
    if key in names:
        doubtful = is_closed(key) or (not token.is_capitalised and not _is_rare(key))
        return (1.5 if initial or not token.is_capitalised else 0) if doubtful else -0.3
    if key in classes("names", "titles"):
        return 0 if token.is_capitalised else 1
    if not token.is_capitalised:
        unknown = token.is_word and not is_known(key) and not key[0].isdigit()
        return (
            (0 if key in classes("names", "first") else 2.5) if unknown and "-" not in key else None
        )
    if is_closed(key):
        return None if (initial and not token.text.isupper()) or key in ("i", "a") else 3
    if not initial or not is_known(key) or key in classes("names", "first"):
        return -0.3 * (initial and is_known(key))
    if _is_creature(key):
        return 1
    nouns = wordnet.senses(key, "n")
    rare = _is_rare(key) and all(form in ("sg", "base") for *_, form in _dictionary_forms(key))
    return (
        0.3 if nouns and nouns[0].proper else 0.2 if rare and key not in function_words() else 2.8
    )


def _is_ordinary(key: str, names: Mapping[str, str]) -> bool:
    """Whether a word is no name, and is one that can stand before a name."""
    named = key in names or key in classes("names", "first") or key in classes("names", "titles")
    return not named and (is_closed(key) or any(pos in "ar" for pos, *_ in _dictionary_forms(key)))


def name_keys(name: str) -> Iterator[tuple[str, str]]:
    """What to remember of a name: each pair of its words, and each that could stand for it."""
    parts = [word for word in name.split() if not word.isdigit()]
    for pair in pairwise(parts):
        yield " ".join(pair).lower(), " ".join(pair)
    for word in parts:
        key = word.lower()
        distinct = len(parts) == 1 or not is_known(key) or key in classes("names", "first")
        shouted = is_closed(key) and word.isupper()
        if (
            (distinct or word == parts[-1])
            and not shouted
            and key not in classes("names", "titles")
        ):
            yield key, word


def _ends_name(tokens: Sequence[Token], at: int, initial: bool) -> bool:
    """Whether a number before this place can only belong to a name: "Apollo 11 has landed"."""
    if at == len(tokens):
        return not initial
    return any(e.category in ("BE", "AUX") for _, e in function_words().get(tokens[at].key, ()))


def _names(
    tokens: Sequence[Token], at: int, initial: bool, names: Mapping[str, str], lexicon: Lexicon
) -> Iterator[Entry]:
    first, after = tokens[at], tokens[at + 1 : at + LONGEST_NAME]
    paired = bool(after) and f"{first.key} {after[0].key}" in names
    cost = 0.5 if paired and not first.is_capitalised else _name_cost(first, initial, names)
    if cost is None:
        return
    if after and after[0].key in names and not paired and _is_ordinary(first.key, names):
        after = ()  # "Poor Kate", "Even Tom"
    run = [first]
    for token in after:
        numbered = token.key.isdigit() and len(run) == 1 and _ends_name(tokens, at + 2, initial)
        common = is_closed(token.key) and len(token.key) > 1
        proper = token.is_capitalised and token.key != "i" and not common
        known = f"{run[-1].key} {token.key}" in names and not first.is_capitalised
        if not (proper or numbered or known):
            break
        run.append(token)
    for length in range(1, len(run) + 1):
        parts = [
            t.text if t.is_capitalised else names.get(t.key, t.text.title()) for t in run[:length]
        ]
        titled = length > 1 and run[0].key in classes("names", "titles")
        title = parts.pop(0).rstrip(".") if titled else ""
        if length == 1 and run[0].key in classes("names", "titles") and not run[0].is_capitalised:
            continue
        features = {"CAT": "name", "PRED": " ".join(parts), "NUM": "sg", "TITLE": title}
        features["GEND"] = lexicon.gender(features["PRED"], title or parts[0])
        whole = min(cost, 1) if length > 1 and not _names_a_class(run[length - 1].key) else cost
        price = whole if length == len(run) else cost + 1.5
        yield Entry("NAME", length, {k: v for k, v in features.items() if v}, price)


def lattice(
    tokens: Sequence[Token], lexicon: Lexicon, names: Mapping[str, str]
) -> list[list[Entry]]:
    """The entries that begin at each token. `names` maps the story's names from lower case."""
    keys = [token.key for token in tokens]
    rows = []
    for at, token in enumerate(tokens):
        ahead = keys[at : at + LONGEST_PHRASE]
        initial = at == 0 or (keys[at - 1] == "that" and is_known(token.key))
        row = [
            entry
            for phrase, entry in function_words().get(token.key, ())
            if tuple(ahead[: len(phrase)]) == phrase
        ]
        if token.text.isupper() and at and tokens[at - 1].text == "the":
            row = [entry for entry in row if entry.category != "PRON"]  # "the US"
        if token.key == "'s" and at and not is_closed(keys[at - 1]):
            row = [dearer(entry, 2.5) for entry in row]  # after a noun it is a possessive
        counted = [Entry(*found) for found in numerals(ahead, token.is_capitalised)]
        row += counted
        dated = any(entry.category == "DATE" for entry in counted) and token.key != "the"
        numeric = any(entry.category == "NUMBER" and entry.length == 1 for entry in counted)
        if token.is_word and not numeric:
            named = list(_names(tokens, at, initial, names, lexicon))
            ordinary = open_entries(token.key, lexicon) if not dated or token.key == "march" else ()
            common = is_known(token.key) and token.key not in classes("names", "first")
            if named and token.is_capitalised and not (initial and common):
                ordinary = tuple(_capitalised(ordinary, token.key, initial))
            named = [
                entry
                for entry in named
                if entry.length > 1 or token.key not in calendar("weekdays")
            ]
            row += [*ordinary, *(dearer(entry, 1.5 * dated) for entry in named)]
        rows.append(row)
    return rows


def dearer(entry: Entry, extra: float) -> Entry:
    return Entry(entry.category, entry.length, entry.features, entry.cost + extra)


def _capitalised(entries: Sequence[Entry], key: str, initial: bool) -> Iterator[Entry]:
    """The ordinary readings that a word keeps when its capital suggests a name."""
    for entry in entries:
        if not is_known(key):
            if entry.category == "N":
                yield dearer(entry, 0.5 if initial and entry.features.get("NUM") == "pl" else 1.5)
        elif entry.category in ("N", "A"):
            yield dearer(entry, 0.5 if key not in classes("names", "first") else 3)
        elif entry.category == "V":
            yield dearer(entry, 2 if initial else 4)
