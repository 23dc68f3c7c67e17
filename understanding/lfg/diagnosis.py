"""Why a question could not be read, and what might mend it."""

from __future__ import annotations

import difflib
from collections.abc import Mapping, Sequence

from understanding.languages.language import Language
from understanding.lexicon.entries import function_words, is_known
from understanding.lexicon.lattice import lattice
from understanding.lexicon.lexicon import Lexicon
from understanding.lexicon.morphology import frequency
from understanding.lfg.parser import LONGEST_DEEP, BudgetSpent, DeepParser
from understanding.tokenization.tokens import Token


def problem(language: Language, name: str, *terms: object) -> str:
    return str(language.table("problems")[name].format(*terms))


def diagnose(tokens: Sequence[Token], lexicon: Lexicon, names: Mapping[str, str]) -> str:
    """Where a question stopped making sense, and a spelling that might help."""
    language = lexicon.language
    if not any(token.is_word for token in tokens):
        return problem(language, "empty")
    if len(tokens) > LONGEST_DEEP:
        return problem(language, "long-question", len(tokens))
    parser = DeepParser(tokens, lattice(tokens, lexicon, names), lexicon)
    try:
        parser.parse("QUESTION")
    except BudgetSpent:
        return problem(language, "budget")
    stuck = tokens[parser.furthest].text if parser.furthest < len(tokens) else ""
    where = problem(language, "stuck" if stuck else "short", stuck)
    return where + "".join(f"; {advice}" for advice in misspellings(language, tokens, names)[:1])


def _near_words(language: Language, key: str) -> list[str]:
    """The commonest first."""
    common = [w for w in language.wordnet.words_starting(key[0]) if abs(len(w) - len(key)) < 3]
    alike = difflib.get_close_matches(key, common, 5, 0.75)
    return sorted(alike, key=lambda w: -max(frequency(language, w, pos) for pos in "nva"))


def misspellings(
    language: Language, tokens: Sequence[Token], names: Mapping[str, str]
) -> list[str]:
    """Advice for each word that is neither in the dictionary nor a name of the story."""
    advice = []
    for token in tokens:
        key = token.key
        known = key in names or key in language.classes("names", "first") or is_known(language, key)
        if known or not key.isalpha():
            continue
        if language.has("full-dictionary"):
            near = difflib.get_close_matches(key, [*names, *function_words(language)], 1, 0.66)
            near += _near_words(language, key)
        else:
            near = difflib.get_close_matches(key, list(names), 1, 0.8)
        if near:
            advice.append(problem(language, "spelling", names.get(near[0], near[0]), token.text))
    return advice
