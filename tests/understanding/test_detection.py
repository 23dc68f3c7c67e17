import pytest

from understanding.detection import language_of
from understanding.languages.language import language_codes, load_language


@pytest.mark.parametrize("presumed", language_codes())
@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("The owl slept.", "en"),
        ("Who saw Luigi?", "en"),
        ("Il gufo dorme.", "it"),
        ("Chi ha visto Peter?", "it"),
        ("Die Eule schläft.", "de"),
        ("Wer sah Luigi?", "de"),
        ("El búho duerme en el árbol y los niños juegan.", "es"),
        ("Сова спит на дереве.", "ru"),
    ],
)
def test_one_short_sentence_shows_its_language(text, code, presumed):
    assert language_of(text, load_language(presumed)) == code


@pytest.mark.parametrize("presumed", language_codes())
def test_names_alone_leave_the_language_as_presumed(presumed):
    assert language_of("Anna?", load_language(presumed)) == presumed


def test_a_quotation_does_not_change_the_language_around_it():
    text = 'The waiter bowed and said, "Il conto è sul tavolo."'
    assert language_of(text, load_language("en")) == "en"
