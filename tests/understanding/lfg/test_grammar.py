import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qa import StoryproofError
from understanding.lfg.grammar import GrammarError, read_grammar

GRAMMAR_PIECES = [
    "S",
    "NP",
    "->",
    ">",
    '"a|b"',
    "{",
    "}",
    "↑=↓",
    "↑F=v",
    "↓∈↑M",
    "*",
    "?",
    "/np",
    "+1",
    "@x",
    "[p]",
    "template",
    "use",
    "end",
    "gap",
    "$X",
    "\n",
]


@given(st.lists(st.sampled_from(GRAMMAR_PIECES), max_size=14).map(" ".join) | st.text(max_size=40))
def test_the_grammar_reader_gives_rules_or_a_clear_error(text):
    with contextlib.suppress(StoryproofError):
        assert all(rule.daughters for rules in read_grammar(text).rules.values() for rule in rules)


def test_a_parameter_switches_a_rule_and_a_mistake_names_its_line():
    assert "S" not in read_grammar("[drop] S -> VP{↑=↓}", {"drop": False}).rules
    with pytest.raises(GrammarError, match="line 2"):
        read_grammar("S -> NP VP\nNP -> N{↑↑}")
