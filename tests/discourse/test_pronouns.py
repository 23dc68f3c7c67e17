import pytest

from tests.discourse.reading import doubts, meant


@pytest.mark.parametrize(
    ("story", "words", "referent"),
    [
        ("Ivo met Hugo at the mill. The latter sneezed.", "the latter", "Hugo"),
        ("Ivo met Hugo at the mill. The former sneezed.", "the former", "Ivo"),
        ("Ada bought a lamp and a rug. The latter was red.", "the latter", "the rug"),
        ("Ada took a parcel to the library. She dropped it.", "it", "the parcel"),
        ("Ada drew a map in April. She sold it.", "it", "the map"),
        ("Ada bought a tart. She ate it.", "it", "the tart"),
        ("Ada left a note in the barn. Ivo entered it.", "it", "the barn"),
        ("Ivo sang. A man who had lost his hat came in.", "his", "the man"),
        ("Ada met a baronet. She bowed, and he smiled.", "he", "the baronet"),
        ("Tom met Hugo. He spoke to Tom.", "he", "Hugo"),
        ("A laundress met Ivo. She smiled.", "she", "the laundress"),
        ('Ivo met Hugo. "He is late," said Ivo.', "he", "Hugo"),
    ],
)
def test_a_pronoun_finds_its_referent(story, words, referent):
    assert meant(story, words) == referent


def test_a_pronoun_inherits_the_doubt_of_the_one_before():
    assert doubts("Tom met Hugo. He smiled. He left.") == [("antecedent", "Tom", ["Hugo"])]


def test_a_place_is_not_taken_for_he():
    assert meant("Oslo was cold. He shivered.", "he") == "he"
