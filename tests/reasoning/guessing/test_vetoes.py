"""What logic throws out, and what is no answer at all, however sure the proposer is."""

import pytest

from tests.reasoning.guessing.scripted import Scripted, ask


@pytest.mark.parametrize(
    ("story", "question", "wrong", "cause"),
    [
        ("Ann ran to the mill. She left the mill.", "Where is Ann?", "the mill", "refutes"),
        ("Ann and Bo sat. Bo did not wave.", "Who waved?", "Bo", "refutes"),
        ("The goat chased Tom.", "Who did Tom chase?", "the goat", "other roles"),
        ("Ann gave Bo a pear. Sue sat.", "What did Sue give Bo?", "a pear", "other roles"),
        ("Ann stole a pear.", "Who stole the piano?", "Ann", "other roles"),
        ("Ann stole a pear.", "What did Rufus steal?", "a pear", "other roles"),
        ("Nan did not buy a goose.", "What did Nan buy?", "a goose", "denies"),
        ("Ann wanted to buy a kite.", "What did Ann buy?", "a kite", "wished"),
        ("Ann dreamt that she rode a whale.", "What did Ann ride?", "a whale", "dreamt"),
        ("Ann fed the hens.", "Why did Ann feed the hens?", "to feed the hens", "repeats"),
        ("Miss Ann Lee sang.", "Who is Ann Lee's niece?", "Ann Lee", "repeats"),
        ("Ann had figs. Bo had 9.", "How many grew there?", "7 + 9 = 21 figs", "a sum"),
        ("Ann fed the hens that day.", "When did Ann fetch eggs?", "the day", "only points"),
        ("Ann got a new one.", "What did Ann order?", "a new one", "only points"),
        ("Someone rang the bell.", "Who tolled it at dusk?", "someone", "only points"),
        ('"No," said Ann. Bo left.', "What upset Bo?", "said Ann", "only points"),
    ],
)
def test_a_wrong_proposal_is_thrown_out_and_why_says_so(story, question, wrong, cause):
    answer, why = ask(story, question, Scripted(wrong))
    assert (answer.answer, answer.status) == ("unknown", "unknown")
    assert wrong not in answer.reply
    assert cause in next(line for line in why.splitlines() if f'rejected "{wrong}"' in line)


@pytest.mark.parametrize(
    ("story", "question", "right"),
    [
        ("Ann wanted to buy a kite. Soon the kite was hers.", "What did Ann buy?", "a kite"),
        ("Ann lost a coat. She ran home for it.", "Who fetched the coat that Ann lost?", "Ann"),
        ("Duffy had rooms in Lucan. He walked to town.", "Where does Duffy live?", "Lucan"),
    ],
)
def test_what_logic_has_nothing_against_is_not_vetoed(story, question, right):
    _, why = ask(story, question, Scripted(right))
    assert all("too unlikely" in line for line in why.splitlines() if "rejected" in line)


def test_a_choice_that_the_story_denies_gives_way_to_the_next():
    story = "Nan did not buy a goose. She came home with a duck."
    choices = ["a goose", "a duck"]
    answer, _ = ask(story, "What did Nan buy?", Scripted(*choices), choices)
    assert (answer.answer, answer.status) == ("a duck", "guessed")


def test_a_speech_tag_is_cut_off():
    story = '"The ferry is late," said Ann. Bo sighed.'
    answer, _ = ask(story, "Why did Bo sigh?", Scripted('"The ferry is late," said Ann.'))
    assert (answer.answer, answer.status) == ("The ferry is late", "guessed")


def test_a_pro_form_gets_its_noun():
    answer, _ = ask("Ann's bike broke. She bought a new one.", "What did Ann buy?")
    assert (answer.answer, answer.status) == ("a new bike", "proved")


def test_a_pronoun_in_a_proposal_becomes_a_name():
    story = "Ida ran to the barn. She was screaming. The goat bolted."
    answer, _ = ask(story, "Why did the goat bolt?", Scripted("She was screaming."))
    assert (answer.answer, answer.status) == ("Ida was screaming", "guessed")
