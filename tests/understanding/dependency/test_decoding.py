from itertools import product

import numpy as np
import pytest

from understanding.dependency.decoding import best_tree
from understanding.dependency.lemmas import rule_between


def is_tree(heads):
    def reaches_root(word):
        for _ in heads:
            word = word and heads[word - 1]
        return word == 0

    return list(heads).count(0) == 1 and all(map(reaches_root, range(1, len(heads) + 1)))


@pytest.mark.parametrize("size", [1, 2, 3, 4, 5])
def test_the_tree_is_the_best_of_all_trees(size):
    chance, words = np.random.default_rng(size), range(1, size + 1)
    trees = [heads for heads in product(range(size + 1), repeat=size) if is_tree(heads)]
    for _ in range(30):
        scores = chance.normal(size=(size + 1, size + 1))
        best = max(trees, key=lambda heads, scores=scores: scores[words, heads].sum())
        assert best_tree(scores) == list(best)


def test_ties_and_hundreds_of_words_still_give_a_tree():
    assert is_tree(best_tree(np.zeros((9, 9))))
    assert is_tree(best_tree(np.random.default_rng(0).normal(size=(200, 200))))


@pytest.mark.parametrize(
    ("word", "lemma"),
    [("geese", "goose"), ("was", "be"), ("gemacht", "machen"), ("poniamo", "porre"), ("a", "a")],
)
def test_a_lemma_rule_gives_back_its_lemma(word, lemma):
    rule = rule_between(word, lemma)
    assert rule.fits(word) and rule.applied(word) == lemma
