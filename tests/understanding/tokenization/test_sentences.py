import pytest

from tests.english import ENGLISH
from understanding.tokenization.sentences import split_sentences


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("Mrs. Ray met J. R. Hale at 5 p.m. Then she left.", 2),
        ("‘I can’t stay,’ said Ann. ‘Goodbye!’ Bo wept.", 3),
        ('"Who is it?" Ann asked. Nobody answered.', 2),
        ('He read "The Tempest" twice.\nIt cost $2.50.', 2),
    ],
)
def test_sentences_are_found(text, count):
    assert len(list(split_sentences(ENGLISH, text))) == count
