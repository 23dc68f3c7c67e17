import pytest

from tests.discourse.reading import cast, doubts, meant, read


@pytest.mark.parametrize(
    ("story", "characters"),
    [
        ("Dr. Alice Thorne sang. Doctor Thorne bowed. Alice left.", ["Dr. Alice Thorne"]),
        ("Mr. Lund sang. Mrs. Lund danced. Dr. Lund left.", ["Dr. Lund", "Mr. Lund", "Mrs. Lund"]),
        ("Mr. Lund sang. Oscar Lund bowed. Mister Lund left.", ["Mr. Oscar Lund"]),
        ("Hugo Lund was a boy. Mr. Lund called him.", ["Hugo Lund", "Mr. Lund"]),
        ('Oscar sang. "Master Oscar sings," said Ada. "Massa Oscar left."', ["Ada", "Oscar"]),
        ("HARRIET OPENED the door. Harriet sat down.", ["Harriet"]),
        ("Harriet sang. Ivo saw HARRIET. Ivo was VERY GLAD.", ["Harriet", "Ivo"]),
        ("Ivo was thin, so everyone called him Twig. Twig ran.", ["Ivo"]),
        ("Ada met her sister Celia.", ["Ada", "Celia"]),
        ("Christmas came. Ada loved Christmas.", ["Ada"]),
        ("Ada sailed to Quorley. Ada slept in Quorley.", ["Ada"]),
        ('"Aye, I am cold," said Ada. "Eh! Nothin warms me. Sh-sh-shut it."', ["Ada"]),
    ],
)
def test_the_forms_of_a_name_are_one_character(story, characters):
    assert cast(story) == characters


def test_in_a_family_a_title_is_not_for_one_who_goes_by_a_first_name():
    story = "Mr. Lund sang. Hugo hid. Hugo ran. Hugo fell. Hugo Lund wept. Dr. Lund came."
    assert cast(story) == ["Dr. Lund", "Hugo Lund", "Mr. Lund"]


def test_a_doubtful_pronoun_does_not_make_two_named_people_one():
    story = "Ada met Vera. She was Mrs. Lund. Mrs. Lund left."
    assert cast(story) == ["Ada", "Mrs. Lund", "Vera"]


def test_a_shared_surname_is_in_doubt():
    story = "Ada Lund sang. Vera Lund danced. Lund bowed."
    assert doubts(story) == [("name", "Vera Lund", ["Ada Lund"])]


def test_a_speaker_may_use_a_nickname_but_two_narrated_names_are_two_people():
    story = 'Margaret met Ivo. "I like you, Meg," said Ivo.'
    assert (meant(story, "Meg"), doubts(story)[0][:2]) == ("Margaret", ("description", "Margaret"))
    assert cast("Margaret sang. Meg danced.") == ["Margaret", "Meg"]


def test_a_title_says_what_its_bearer_is():
    assert meant("Dr. Lund met Ada. The doctor smiled.", "the doctor") == "Dr. Lund"


def test_the_narrator_is_named_by_whoever_answers():
    story = '"It is late," I said.\n\n"You are right, Hugo," said Ada.\n\nI yawned.'
    assert meant(story, "I") == "Hugo"


@pytest.mark.parametrize(
    "later",
    ["Zorvik is a woman.", "Mrs. Zorvik sang.", "Zorvik lost her hat. Zorvik found her glove."],
)
def test_one_wrong_pronoun_does_not_fix_a_gender(later):
    narrative = read(f"Zorvik came in. He had gone. {later}")
    assert [e.gender for e in narrative.discourse.cast.entities.values() if e.name] == ["female"]


def test_an_established_person_does_not_become_what_she_is_called():
    story = "Ada sang. " * 8 + "Ada was a goose. Ivo bought a goose. Snow fell. It was fat."
    assert meant(story, "it") != "Ada"
    assert meant(story + " Ada ran. The goose hissed.", "the goose") == "the goose"


def test_the_cast_has_people_and_what_acts_as_they_do():
    story = """Ada Lund lived in Thornwick and read The Pickwick Papers.
    She liked Beethoven's music. She had joined the Northern Reform League.
    "Good God!" she cried. "Be calm," said the kettle.
    Her cat Tabitha slept. A worm crawled by."""
    assert cast(story) == ["Ada Lund", "Tabitha", "the kettle"]


def test_a_bare_surname_is_the_man_s():
    assert meant("Mr Lund came. Mrs Lund sang. Lund left.", "Lund") == "Mr. Lund"


def test_a_title_in_another_tongue_is_the_same_title():
    assert cast("Monsieur Lund came. Mr Lund sang.") == ["Monsieur Lund"]


def test_a_full_name_with_its_title_joins_the_two_halves():
    story = "Hugo Lund came. " + "Hugo sang. " * 3 + "Ada Lund left. Mr Lund ran. Mr Hugo Lund sat."
    assert len(cast(story)) == 2


def test_a_girl_who_goes_by_her_first_name_is_not_her_mother():
    assert len(cast("Martha Lund came. " + "Martha sang. " * 8 + "Mrs Lund baked.")) == 2


def test_the_colonel_gets_his_name():
    assert len(cast("A colonel rode up. The colonel bowed. Colonel Lund was tired.")) == 1


def test_the_narrator_goes_by_the_name_that_is_used_most():
    lines = ['"Go on," I said.', '"Alors, it is late," said Ada.', '"Is it?" I said.']
    lines += ['"It is, Hugo," said Ada.', '"No," I said.', '"Yes, Hugo," said Ada.', "I yawned."]
    assert meant("\n\n".join(lines), "I") == "Hugo"
