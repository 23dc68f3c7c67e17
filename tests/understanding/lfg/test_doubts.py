import pytest

from tests.english import ENGLISH
from understanding.lexicon.lexicon import Lexicon
from understanding.reader import Reader
from understanding.tokenization.sentences import split_sentences


@pytest.mark.parametrize(
    ("text", "phrases"),
    [
        ("Ann saw a man with a telescope.", ["with a telescope"]),
        ("Bo bought a shirt with pockets.", ["with pockets"]),
        ('"I saw a man with a telescope," said Ann.', ["with a telescope"]),
        ("Ann met the son of the miller who sang.", ["who sang"]),
        ("Ann saw him with a telescope.", []),
        ("The man with a telescope left.", []),
        ("Ann put the key on the table.", []),
        ("Ann carried a sack of flour to the mill.", []),
        ("Ann took the key from the drawer.", []),
        ("Ann baked a cake for Bo on Monday.", []),
        ("Ann found a key in the garden.", []),
    ],
)
def test_only_a_phrase_with_a_close_rival_head_is_in_doubt(text, phrases):
    reading = Reader(Lexicon(ENGLISH)).read(next(split_sentences(ENGLISH, text)))
    assert [text[start:end] for start, end in reading.doubts] == phrases
