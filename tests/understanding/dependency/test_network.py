import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.understanding.dependency.test_decoding import is_tree
from understanding.dependency.network import BUNDLED, Network
from understanding.dependency.parsers import load_parser

SENTENCES = [
    ["The", "miller", "gave", "his", "daughter", "a", "spindle", "."],
    ["Il", "mugnaio", "ha", "dato", "un", "fuso", "a", "la", "figlia", "."],
    ["Der", "Müller", "hat", "seiner", "Tochter", "eine", "Spindel", "gegeben", "."],
    ["Run", "!"],
    [
        "She",
        "saw",
        "a",
        "heron",
        "with",
        "a",
        "fish",
        ",",
        "and",
        "then",
        "she",
        "went",
        "home",
        "to",
        "tell",
        "her",
        "brother",
        "about",
        "it",
        ".",
    ],
]


def parse(*sentences):
    return load_parser(None, "en").parse(sentences)


@pytest.mark.parametrize(
    ("words", "subject", "verb", "thing", "lemma"),
    [
        (SENTENCES[0], "miller", "gave", "spindle", "give"),
        (SENTENCES[1], "mugnaio", "dato", "fuso", "dare"),
        (SENTENCES[2], "Müller", "gegeben", "Spindel", "geben"),
    ],
)
def test_each_language_is_tagged_and_parsed(words, subject, verb, thing, lemma):
    (tree,) = parse(words)
    found = {word.form: word for word in tree}
    head = words.index(verb) + 1
    assert (found[verb].tag, found[verb].head, found[verb].lemma) == ("VERB", 0, lemma)
    assert (found[subject].relation, found[subject].head) == ("nsubj", head)
    assert (found[thing].relation, found[thing].head) == ("obj", head)
    assert found[subject].features["Number"] == found[thing].features["Number"] == "Sing"


def test_a_tree_depends_neither_on_its_batch_nor_on_the_threads():
    alone = [parse(words)[0] for words in SENTENCES]
    crowd = [[*words[:at], "old", *words[at:]] for words in SENTENCES for at in range(len(words))]
    assert parse(*SENTENCES, *crowd)[: len(alone)] == alone
    assert Network(threads=3).parse(SENTENCES[::-1]) == alone[::-1]


def test_a_clear_arc_is_likelier_than_an_ambiguous_one():
    (tree,) = parse(
        ["They", "watched", "the", "man", "on", "the", "hill", "with", "a", "telescope", "."]
    )
    assert tree[0].probability > 0.95 > tree[9].probability
    assert all(sum(word.heads.values()) == pytest.approx(1, abs=0.02) for word in tree)


@settings(max_examples=40)
@given(st.lists(st.text(st.characters(), max_size=30), min_size=1, max_size=12))
def test_any_words_get_a_well_formed_tree(words):
    (tree,) = parse(words)
    assert [word.form for word in tree] == words
    assert is_tree([word.head for word in tree])
    assert all((word.relation == "root") == (word.head == 0) for word in tree)


def test_a_sentence_may_be_empty_or_longer_than_the_encoder():
    empty, long = parse([], SENTENCES[4] * 30)
    assert empty == () and len(long) == 30 * len(SENTENCES[4])
    assert is_tree([word.head for word in long])


def test_the_model_is_small_and_reading_needs_neither_torch_nor_spacy():
    assert sum(path.stat().st_size for path in BUNDLED.iterdir()) < 45_000_000
    script = (
        "import sys; sys.modules.update(torch=None, spacy=None, transformers=None)\n"
        "from qa import Session\n"
        "text = 'When the rain had stopped, the old miller walked slowly down to the river.'\n"
        "sys.exit(Session().tell(text).unread or 'ctranslate2' not in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
