"""A sentence's dependency tree as CoNLL-U (https://universaldependencies.org/format.html)."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from itertools import pairwise

from understanding.dependency.trees import TreeParser, Word, joined
from understanding.languages.language import Language
from understanding.lexicon.contractions import syntactic_words
from understanding.lexicon.entries import dictionary_forms
from understanding.lexicon.morphology import inflection_features
from understanding.tokenization.tokens import STOPS, Token

EMPTY = "_"
DICTIONARY_CLASSES = {"NOUN": "n", "VERB": "v"}
NUMBERS = {"sg": "Sing", "pl": "Plur"}


def _statements(tokens: Sequence[Token]) -> list[Sequence[Token]]:
    """A quotation may hold several statements, and the parser learned on one at a time."""
    cuts = [
        at + 1
        for at, (token, following) in enumerate(pairwise(tokens))
        if token.key in STOPS and following.is_capitalised
    ]
    return [tokens[start:end] for start, end in pairwise([0, *cuts, len(tokens)])]


def _printable(text: str) -> str:
    shown = "".join("\ufffd" if unicodedata.category(c) in ("Cc", "Cs") else c for c in text)
    return unicodedata.normalize("NFC", shown)


def _lemma(language: Language, word: Word) -> str:
    """The parser's, unless the dictionary has the word under others: it guesses rare forms."""
    forms = dictionary_forms(language, word.form.lower())
    known = [lemma for kind, lemma, _ in forms if kind == DICTIONARY_CLASSES.get(word.tag)]
    return known[0] if known and word.lemma not in known else word.lemma


def _features(language: Language, word: Word) -> dict[str, str]:
    """The parser's, but a noun has the one number that the dictionary allows it."""
    forms = dictionary_forms(language, word.form.lower()) if word.tag == "NOUN" else []
    readings = (inflection_features(language, kind, form) for kind, _, form in forms if kind == "n")
    numbers = {NUMBERS.get(one.get("NUM", "")) for some in readings for one in some}
    known = numbers.pop() if len(numbers) == 1 else None
    return {**word.features, "Number": known} if known else dict(word.features)


def _line(*columns: object) -> str:
    return "\t".join(str(column) or EMPTY for column in columns)


def _word_line(language: Language, at: int, word: Word, notes: Sequence[str]) -> str:
    named = sorted(_features(language, word).items(), key=lambda pair: pair[0].lower())
    features = "|".join(f"{name}={value}" for name, value in named)
    notes = [*[f"Probability={word.probability:.3f}"] * bool(word.heads), *notes]
    own = (word.form, _lemma(language, word), word.tag, "", features, word.head, word.relation)
    return _line(at, *own, "", "|".join(notes))


def conllu(language: Language, number: int, tokens: Sequence[Token], parser: TreeParser) -> str:
    """One sentence, with the blank line that ends it. A token that is several words, as "della"
    is, has a line for its range before theirs."""
    statements = [syntactic_words(language, part, ()) for part in _statements(tokens)]
    shown = [[_printable(word.text) for words in one for word in words] for one in statements]
    tree, written = joined(parser.parse(shown)), [_printable(token.text) for token in tokens]
    glued = [token.end >= following.start for token, following in pairwise(tokens)] + [False]
    text = "".join(form + " " * (not tight) for form, tight in zip(written, glued, strict=True))
    lines, at = [f"# sent_id = {number}", f"# text = {text.rstrip()}"], 1
    sizes = (len(words) for one in statements for words in one)
    for form, tight, size in zip(written, glued, sizes, strict=True):
        notes = ["SpaceAfter=No"] * tight
        if size > 1:
            lines.append(_line(f"{at}-{at + size - 1}", form, *[""] * 7, "".join(notes)))
        own = enumerate(tree[at - 1 : at - 1 + size], at)
        lines += [_word_line(language, n, word, notes * (size == 1)) for n, word in own]
        at += size
    return "\n".join(lines) + "\n\n"
