"""Tokens to all the lexical entries that they could be, each with a cost."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from understanding.languages.language import Language
from understanding.lexicon.entries import (
    Entry,
    dearer,
    function_words,
    is_article,
    is_closed,
    is_known,
    lone_entries,
    open_entries,
)
from understanding.lexicon.lexicon import Lexicon
from understanding.lexicon.morphology import ends_as
from understanding.lexicon.names import genitive_names, name_entries
from understanding.lexicon.numerals import YEAR, number, numerals, weekday
from understanding.tokenization.tokens import Token

LONGEST_PHRASE = 10
MISCAPITALISED, DETERMINED_NAME = 2.5, 2.5

Lattice = Sequence[Sequence[Entry]]


def lattice(
    tokens: Sequence[Token], lexicon: Lexicon, names: Mapping[str, str]
) -> list[list[Entry]]:
    """The entries that begin at each token. `names` maps the story's names from lower case."""
    language, keys = lexicon.language, [token.key for token in tokens]
    rows = []
    for at, token in enumerate(tokens):
        ahead = keys[at : at + LONGEST_PHRASE]
        initial = at == 0 or (
            keys[at - 1] in language.words("trees", "markers", "statement")
            and is_known(language, token.key)
        )
        row = [
            entry
            for phrase, entry in function_words(language).get(token.key, ())
            if tuple(ahead[: len(phrase)]) == phrase
        ]
        article = is_article(language, token.key)
        if (
            token.text.isupper()
            and at
            and tokens[at - 1].text.islower()
            and is_article(language, keys[at - 1])
        ):
            row = [entry for entry in row if entry.category != "PRON"]  # "the US"
        if article and token.text.istitle() and not initial and tokens[at - 1].is_word:
            row = [dearer(entry, 1) for entry in row]  # "a band called The Owls"
        if (
            token.key == language.table("morphology")["text"]["genitive"]
            and at
            and not is_closed(language, keys[at - 1])
        ):
            row = [dearer(entry, 2.5) for entry in row]  # after a noun it is a possessive
        counted = [
            Entry(*found)
            for found in numerals(language, ahead, token.is_capitalised, keys[at - 1] * bool(at))
        ]
        row += counted
        dated = any(entry.category == "DATE" for entry in counted) and not article
        numeric = any(entry.category == "NUMBER" and entry.length == 1 for entry in counted)
        if token.is_word and not numeric:
            named = list(name_entries(tokens, at, initial, names, lexicon))
            ordinary = (
                open_entries(token.key, lexicon)
                if not dated or token.key in language.words("names", "calendar", "ordinary")
                else ()
            )
            common = is_known(language, token.key) and token.key not in language.classes(
                "names", "first"
            )
            first = token.key in language.classes("names", "first")
            listed = token.key in names or (first and language.has("capitalised-nouns"))
            if listed and not is_known(language, token.key):
                ordinary = ()
            elif language.has("capitalised-nouns"):
                before = keys[max(0, at - 4) : at] if token.key not in names else []
                named = [dearer(e, _noun_signs(language, before, token, e)) for e in named]
                owners = genitive_names(tokens, at, names, lexicon)
                if any(entry.cost < 0 for entry in owners):  # a known name with its ending
                    named = [dearer(e, DETERMINED_NAME * (e.length == 1)) for e in named]
                named += owners
                ordinary = tuple(_by_capital(ordinary, token, initial, named))
            elif named and token.is_capitalised and not (initial and common):
                ordinary = tuple(_capitalised(language, ordinary, token.key, initial))
            named = [
                entry for entry in named if entry.length > 1 or weekday(language, token.key) is None
            ]
            row += [*ordinary, *(dearer(entry, 1.5 * dated) for entry in named)]
        if at + 1 < len(tokens) and tokens[at + 1].start == tokens[at + 1].end:
            # The first part of a fused word is never an adverb or a particle.
            row = [e for e in row if e.length > 1 or e.category not in ("ADV", "PRT")]
        rows.append(row)
    return rows


def _noun_signs(language: Language, keys: Sequence[str], token: Token, name: Entry) -> float:
    """What tells against a name, where a capital does not: a noun's ending, or the words before
    it, of which `keys` has the last few."""
    if token.key in language.classes("names", "first"):
        return 0
    if is_known(language, token.key):
        measure = keys[-1:] and keys[-1] in language.words("nouns", "marked", "measure")
        return DETERMINED_NAME * bool(measure)  # "ein Stück Kreide"
    if name.length == 1 and not token.text.istitle():
        return 0
    while keys and ends_as(language, keys[-1], "attributive") and not is_closed(language, keys[-1]):
        keys = keys[:-1]
    before = lone_entries(language, keys[-1]) if keys else []
    counted = bool(keys) and number(language, keys[-1:]) is not None and not YEAR.match(keys[-1])
    if counted or any(entry.category in ("DET", "POSSPRON") for entry in before):
        # After a comma, an article may be a relative pronoun.
        return 0.5 if keys[-2:-1] == [","] else DETERMINED_NAME
    return 1.5 * ends_as(language, token.key, "noun")


def _by_capital(
    entries: Sequence[Entry], token: Token, initial: bool, named: Sequence[Entry]
) -> Iterator[Entry]:
    """The readings of a word in a language whose nouns all have a capital."""
    rival = 0.8 * any(entry.cost < 0 for entry in named) + 0.2 * bool(named)
    fits = [initial or token.is_capitalised == (entry.category == "N") for entry in entries]
    least = min((entry.cost for entry, fit in zip(entries, fits, strict=True) if fit), default=0)
    for entry, fit in zip(entries, fits, strict=True):
        yield dearer(entry, rival - least / 2 if fit else MISCAPITALISED)


def _capitalised(
    language: Language, entries: Sequence[Entry], key: str, initial: bool
) -> Iterator[Entry]:
    """The ordinary readings that a word keeps when its capital suggests a name."""
    for entry in entries:
        if not is_known(language, key):
            if entry.category == "V" and initial and language.has("free-order"):
                yield dearer(entry, 0.5)
            elif entry.category == "N":
                yield dearer(entry, 0.5 if initial and entry.features.get("NUM") == "pl" else 1.5)
        elif entry.category in ("N", "A"):
            yield dearer(entry, 0.5 if key not in language.classes("names", "first") else 3)
        elif entry.category == "V":
            yield dearer(entry, 2 if initial else 4)
