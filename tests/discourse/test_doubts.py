import pytest

from tests.discourse.reading import doubts, read


@pytest.mark.parametrize(
    ("story", "question"),
    [
        ("Ann ran. She fell.", ""),
        ("Ann met Tom. She smiled.", ""),
        ("Ann met Tom.", "Did she smile?"),
        ("Ann has a dog. Bob has a cat. The dog died.", ""),
        ("Ann has a red cup. Bob has a blue cup. The red cup broke.", ""),
        ("Ann and Bob sang. They danced.", ""),
        ("Tom met Ann. They smiled.", ""),
        ("If a farmer owns a donkey, he feeds it.", ""),
        ('Ann met Tom. "I am cold," said Ann.', ""),
    ],
)
def test_a_plain_reference_has_no_doubt(story, question):
    assert doubts(story, question) == []


def test_a_pronoun_that_fits_two_people_is_in_doubt():
    assert doubts("Tom met Bob. He smiled.") == [("antecedent", "Tom", ["Bob"])]
    assert doubts("Tom sang. Bob danced.", "Did he dance?") == [("antecedent", "Bob", ["Tom"])]


def test_a_gathered_they_is_in_doubt():
    story = "Bob sat down. The sun set. Tom met Ann. They smiled."
    assert doubts(story) == [("antecedent", "Tom and Ann", ["Bob"])]


def test_a_description_that_fits_two_things_is_in_doubt():
    story = "Ann has a terrier. Bob has a hound."
    assert doubts(f"{story} The dog died.") == [("description", "the hound", ["the terrier"])]
    assert doubts(story, "Is the dog old?") == [("description", "the hound", ["the terrier"])]
    assert doubts(story, "Did the dog die?") == [("open", "", ["the hound", "the terrier"])]


def test_an_inferred_speaker_is_in_doubt_where_the_quotation_is():
    story = '"Come in," said Ann.\n\n"It is late," said Tom.\n\n"The soup is hot."'
    assert doubts(story) == [("speaker", "Ann", ["Tom"])]
    update = read(story).sentences[-1].update
    assert update.conditions[-1].link("agent").origin == update.doubts[0].origin
