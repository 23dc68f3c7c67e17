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


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("Nell works on Mill St. Otto keeps bees.", 2),
        ("Nell moved to 12 Elm Rd. The house was damp.", 2),
        ("Nell met Sam Ward Jr. Otto waved.", 2),
        ("Nell lives in Bury St. Edmunds with Otto.", 1),
        ("Nell told Otto Dr. Ward had left.", 1),
        ("Nell prayed in St. Paul's.", 1),
        ("Sam Ward Jr. sang.", 1),
    ],
)
def test_an_abbreviation_that_ends_a_name_may_end_its_sentence(text, count):
    assert len(list(split_sentences(ENGLISH, text))) == count
