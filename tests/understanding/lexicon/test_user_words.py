import pytest

from qa import Session, StoryproofError


def test_a_user_can_add_words(tmp_path):
    words = tmp_path / "words.toml"
    words.write_text(
        '[nouns]\nwug = { kind_of = "bird", plural = "wuggen" }\n'
        '[verbs]\nglim = { classes = ["going"], past = "glam" }\n'
    )
    session = Session(lexicon=words)
    session.tell("A wug glam to the pond. Two wuggen sang.")
    assert session.ask("Where is the wug?").answer == "the pond"
    assert session.ask("Did a bird sing?").answer == "yes"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (
            '[verbs]\nglim = { classes = ["gong"] }',
            "entry verbs.glim.classes: there is no verb class 'gong'",
        ),
        ("[nouns", "not valid TOML"),
    ],
)
def test_a_mistake_in_a_lexicon_names_its_entry(tmp_path, content, cause):
    (tmp_path / "words.toml").write_text(content)
    with pytest.raises(StoryproofError, match=cause):
        Session(lexicon=tmp_path / "words.toml")
