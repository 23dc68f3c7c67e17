"""Each check, against a proposer that is scripted to offer the wrong answer."""

import pytest

from qa import Session
from qa.session import workspace_of
from qa.views.explanation import explain
from reasoning.models.protocol import Proposal


class Scripted:
    name = "scripted"

    def __init__(self, *answers, score=0.99):
        self.proposals, self.shown = [Proposal(text, score) for text in answers], []

    def propose(self, passages, question, choices=(), history=()):
        self.shown.append(passages)
        return self.proposals


def ask(story, question, proposer, choices=None, strict=False):
    """The answer, and what /why says of it."""
    session = Session(strict=strict)
    session.tell(story)
    workspace = workspace_of(session)
    workspace.proposer = proposer
    answer = session.ask(question, choices)
    return answer, "\n".join(explain(workspace.narrative, workspace.last))


@pytest.mark.parametrize(
    ("story", "question", "wrong", "cause"),
    [
        ("Ann ran to the mill. She left the mill.", "Where is Ann?", "the mill", "refutes"),
        ("Ann and Bo sat. Bo did not wave.", "Who waved?", "Bo", "refutes"),
        ("The goat chased Tom.", "Who did Tom chase?", "the goat", "other roles"),
        ("Ann gave Bo a pear. Sue sat.", "What did Sue give Bo?", "a pear", "other roles"),
        ("Nan did not buy a goose.", "What did Nan buy?", "a goose", "denies"),
        ("Ann wanted to buy a kite.", "What did Ann buy?", "a kite", "wished"),
        ("Ann dreamt that she rode a whale.", "What did Ann ride?", "a whale", "dreamt"),
        ("A branch broke the pane.", "Who broke the pane at dusk?", "a branch", "kind of thing"),
        ("Ann picked ripe plums.", "How many plums did Ann pick?", "ripe", "kind of thing"),
        ("Ann has a small hat.", "What colour is the hat?", "small", "kind of thing"),
        ("Ann fed the hens.", "Why did Ann feed the hens?", "to feed the hens", "repeats"),
        ("Ann has a hat.", "What colour is the hat?", "green", "no such thing"),
    ],
)
def test_a_wrong_proposal_is_thrown_out_and_why_says_so(story, question, wrong, cause):
    answer, why = ask(story, question, Scripted(wrong))
    assert (answer.answer, answer.status) == ("unknown", "unknown")
    assert cause in next(line for line in why.splitlines() if f'rejected "{wrong}"' in line)


@pytest.mark.parametrize(
    ("question", "lacking"), [("Who stole the piano?", "piano"), ("What did Rufus steal?", "Rufus")]
)
def test_what_the_story_lacks_is_not_guessed_at(question, lacking):
    proposer = Scripted("Ann")
    answer, _ = ask("Ann stole a pear.", question, proposer)
    assert (answer.status, proposer.shown) == ("unknown", [])
    assert lacking in answer.reply


def test_a_proposal_that_little_ties_to_the_question_is_thrown_out():
    answer, why = ask(
        "Ann married. " + "It rained. " * 5 + "Bo danced.",
        "Who did Ann marry?",
        Scripted("Bo", score=0.5),
    )
    assert answer.status == "unknown"
    assert "too little" in why


FAIR = "Ida went to the fair. Her purse was empty. The goat chased Tom. Ida walked home."


def test_the_first_proposal_to_pass_is_a_guess_with_its_source():
    answer, why = ask(FAIR, "Why did Ida walk home?", Scripted("to walk home", "empty purse"))
    assert (answer.answer, answer.status) == ("empty purse", "guessed")
    assert 2 in [item.sentence for item in answer.evidence]
    assert "only the word of the language model scripted" in why
    assert 'rejected "to walk home"' in why


def test_a_pronoun_in_a_proposal_becomes_a_name():
    story = "Ida ran to the barn. She was screaming. The goat bolted."
    answer, _ = ask(story, "Why did the goat bolt?", Scripted("She was screaming."))
    assert (answer.answer, answer.status) == ("Ida was screaming", "guessed")


@pytest.mark.parametrize(
    ("question", "status", "strict"),
    [
        ("Who chased Tom?", "proved", False),
        ("Did Tom chase the goat?", "unknown", False),
        ("Did Ida sing?", "unknown", False),
        ("Why did Ida walk home?", "unknown", True),
    ],
)
def test_the_model_is_not_run(question, status, strict):
    proposer = Scripted("yes")
    assert ask(FAIR, question, proposer, strict=strict)[0].status == status
    assert proposer.shown == []


def test_yes_is_guessed_where_only_the_wording_differs():
    story = "Ida drove the geese across the meadow."
    answer, _ = ask(story, "Did Ida herd the geese across the meadow?", Scripted("yes"))
    assert (answer.answer, answer.status) == ("yes", "guessed")


def test_silence_is_not_no():
    story = "Ida carried the heavy basket across the meadow."
    answer, _ = ask(story, "Did Ida carry the basket across the meadow gladly?", Scripted("no"))
    assert answer.status == "unknown"


@pytest.mark.parametrize(
    ("opinion", "expected"),
    [
        ("Edith", ("Edith", "presumed")),
        ("Flora", ("Flora", "guessed")),
        ("a ticket", ("Edith", "guessed")),
    ],
)
def test_a_proof_that_rests_on_a_doubt_gets_a_second_opinion(opinion, expected):
    story = "Edith met Flora. She bought a ticket."
    answer, _ = ask(story, "Who bought a ticket?", Scripted(opinion))
    assert (answer.answer, answer.status) == expected


def test_a_choice_that_the_story_denies_gives_way_to_the_next():
    story = "Nan did not buy a goose. She came home with a duck."
    choices = ["a goose", "a duck"]
    answer, _ = ask(story, "What did Nan buy?", Scripted(*choices), choices)
    assert (answer.answer, answer.status) == ("a duck", "guessed")


def test_a_long_story_is_cut_to_the_passages_that_the_question_is_about():
    filler = "The rain fell on the quiet roofs of the little town all through the night. " * 30
    story = f"{filler}Ida came in. She hummed because the kettle pleased her. {filler}"
    proposer = Scripted("a song")
    ask(story, "What did Ida hum?", proposer)
    assert "She hummed because the kettle pleased her." in proposer.shown[0]
    assert len(" ".join(proposer.shown[0]).split()) < 400


def test_a_worked_sum_is_not_put_to_the_model():
    proposer = Scripted("4")
    story = "Ann picked 4 plums (the ripe ones). Then she picked 3 plums."
    answer, _ = ask(story, "How many plums did Ann pick?", proposer)
    assert (answer.answer, answer.status, proposer.shown) == ("7", "presumed", [])
