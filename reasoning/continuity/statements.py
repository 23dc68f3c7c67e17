"""A story as statements in a plain form that the patterns of `continuity.toml` are matched against.

In that form words are in lower case with a space on each side, a number is `#12`, an ordinal is
`%12`, and a phrase of sure reference is `@` and its place in `Statement.named`. An understood
subject is written out: "Ann fell and died" is `@0 fell and @0 died`.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from reasoning.continuity.names import Names, Who
from reasoning.continuity.reference import References, Referring
from reasoning.continuity.subjects import understood_subjects
from reasoning.world import World
from understanding.languages.language import Language, split
from understanding.lexicon.numerals import number
from understanding.parsing import LONGEST_SENTENCE
from understanding.tokenization.sentences import split_sentences, statements
from understanding.tokenization.tokens import Token

LONGEST_NUMBER = 8


@dataclass(frozen=True, slots=True)
class Statement:
    """A stretch of narration, or one statement of a quotation."""

    sentence: int
    spoken: bool
    form: str
    named: tuple[Who, ...]


def read_statements(world: World) -> list[Statement]:
    pieces = list(_pieces(world))
    references = References(world, Names(world.language, [tokens for _, _, tokens in pieces]))
    found = []
    for sentence, spoken, tokens in pieces:
        phrases = list(references.find(sentence, tokens, spoken))
        named = tuple({phrase.who.key: phrase.who for phrase in reversed(phrases)}.values())
        subjects = dict(understood_subjects(world, sentence, tokens, phrases))
        form = " ".join(_words(world.language, tokens, phrases, subjects, named))
        found.append(Statement(sentence, spoken, f" {form} ", named))
    return found


def _pieces(world: World) -> Iterator[tuple[int, bool, Sequence[Token]]]:
    for at in range(1, len(world.texts) + 1):
        told = world.texts[at]
        for sentence in split_sentences(world.language, told.text, told.start):
            for run in sentence.runs:
                for tokens in statements(run.tokens) if run.quoted else [run.tokens]:
                    if len(tokens) <= LONGEST_SENTENCE:
                        yield at, run.quoted, tokens


def _words(
    language: Language,
    tokens: Sequence[Token],
    phrases: Sequence[Referring],
    subjects: Mapping[int, Who],
    named: Sequence[Who],
) -> Iterator[str]:
    starting = {phrase.begin: phrase for phrase in phrases}
    marks = {who.key: f"@{index}" for index, who in enumerate(named)}
    genitive = language.table("continuity")["reference"]["genitive"]
    keys, at = [token.key for token in tokens], 0
    while at < len(keys):
        if phrase := starting.get(at):
            yield marks[phrase.who.key]
            yield from [genitive] * phrase.owning
            at = phrase.end
        else:
            if at in subjects:
                yield marks[subjects[at].key]
            word, length = _numeral(language, keys[at : at + LONGEST_NUMBER])
            yield word
            at += length


def _numeral(language: Language, keys: Sequence[str]) -> tuple[str, int]:
    """The plain form of the first word, or of the number that it begins, and how many it takes.

    >>> _numeral(english, ["a", "hundred", "rooms"]), _numeral(english, ["ten-year-old"])
    (('#100', 2), ('#10 -year-old', 1))
    """
    key = keys[0]
    if key in ("@", "#", "%"):
        return "*", 1
    if (found := number(language, keys)) and found[0].denominator == 1:
        return f"#{found[0]}", found[1]
    ordinals = split(language.table("continuity")["numbers"]["ordinals"])
    if key in ordinals:
        return f"%{ordinals.index(key) + 1}", 1
    pieces = key.split("-")
    for cut in range(len(pieces) - 1, 0, -1):
        if (found := number(language, ["-".join(pieces[:cut])])) and found[0].denominator == 1:
            rest = "-".join(pieces[cut:])
            if rest in ordinals:
                return f"%{found[0] + ordinals.index(rest) + 1}", 1
            return f"#{found[0]} -{rest}", 1
    return key, 1
