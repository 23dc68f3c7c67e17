import conllu as reader

from tests.english import ENGLISH
from tests.understanding.dependency.test_decoding import is_tree
from understanding.dependency.conllu import conllu
from understanding.dependency.parsers import load_parser
from understanding.tokenization.tokens import tokenize


def written(text):
    return conllu(ENGLISH, 7, tokenize(ENGLISH, text), load_parser(None, "en"))


def test_an_independent_reader_finds_the_words_their_features_and_the_tree():
    (sentence,) = reader.parse(written("Mr. Lee didn't sell\nthe geese."))
    assert sentence.metadata["sent_id"] == "7"
    assert sentence.metadata["text"] == "Mr. Lee didn't sell the geese."
    assert sentence.to_tree().token["form"] == "sell"
    (geese,) = sentence.filter(deprel="obj")
    assert (geese["form"], geese["upos"], geese["feats"]["Number"]) == ("geese", "NOUN", "Plur")
    assert 0.5 < float(geese["misc"]["Probability"]) <= 1


def test_several_statements_and_odd_characters_make_one_valid_tree():
    text = written('"Stop! Come back. # 1\x00 costs $2," cried Zoë | 猫 at 5 p.m. Then')
    (sentence,) = reader.parse(text)
    rows = [line.split("\t") for line in text.splitlines() if line[:1].isdigit()]
    assert all(len(row) == 10 and all(row) for row in rows) and text.endswith("\n\n")
    assert is_tree([token["head"] for token in sentence])
    spaced = (t["form"] + " " * ("SpaceAfter" not in t["misc"]) for t in sentence)
    assert "".join(spaced).strip() == sentence.metadata["text"]


def test_the_read_command_writes_a_tree_for_each_sentence(run):
    code, output, _ = run("read", "-", "--format", "conllu", stdin='Ann sang. "Hush," said Bo.')
    sentences = reader.parse(output)
    assert code == 0
    assert [s.metadata["text"] for s in sentences] == ["Ann sang.", '"Hush," said Bo.']
    assert [s.to_tree().token["lemma"] for s in sentences] == ["sing", "say"]
