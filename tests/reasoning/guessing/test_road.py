"""What is proved, what is put to a proposer, and what the aligner offers."""

import pytest

from qa import Proposal, Session, StoryproofError
from qa.session import workspace_of
from tests.reasoning.guessing.scripted import FAIR, Scripted, ask


@pytest.mark.parametrize(
    ("story", "question"),
    [
        ("Ann wanted a kite. She washed the dishes.", "Why did Ann wash the dishes?"),
        ("Tom fell. Ann smiled bitterly.", "How did Ann feel when Tom fell?"),
        ("Ann fed the pony a carrot.", "What did Ann feed the old pony?"),
        ("Ann had to sell her drum.", "What did Ann sell?"),
        ("Ann wanted a puppy.", "What pet did Ann want?"),
    ],
)
def test_what_a_reader_only_supplies_has_no_proof(story, question):
    assert ask(story, question, strict=True)[0].status == "unknown"


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ("Where did Ann eat a pear?", "the kitchen"),
        ("What did Ann eat in the kitchen?", "a pear"),
        ("Did Ann eat a pear in the kitchen?", "yes"),
        ("Did Ann eat a plum in the kitchen?", "unknown"),
        ("Where did Bo sing?", "unknown"),
    ],
)
def test_one_rule_keeps_the_place_of_a_scene_for_every_kind_of_question(question, answer):
    story = "Ann went to the kitchen. Ann ate a pear. Bo sang. Ann ran to the yard. Ann ate a plum."
    given, _ = ask(story, question, strict=True)
    assert (given.answer, given.status) == (
        answer,
        "unknown" if answer == "unknown" else "presumed",
    )


@pytest.mark.parametrize(
    ("story", "question", "offer"),
    [
        ("The fair came. Ines won a drum.", "What did Ines win at the village fair?", "a drum"),
        (
            "Ines wanted a rope. She walked to the quay.",
            "Why did Ines walk there?",
            "wanted a rope",
        ),
        ("Otto saw a wolf. He was frightened.", "Why was Otto frightened?", "saw a wolf"),
        ("Otto heard a bell. He hid.", "What did Otto do when he heard the bell?", "hid"),
        ("On Monday Ines left. She met a pedlar.", "When did Ines meet a pedlar?", "Monday"),
        ("A goat named Pip slept.", "What was the name of the farm goat?", "Pip"),
    ],
)
def test_the_aligners_best_candidate(story, question, offer):
    session = Session()
    session.tell(story)
    assert session.ask(question).status in ("guessed", "unknown")
    assert offer in workspace_of(session).last.proposed


@pytest.mark.parametrize(
    ("question", "status", "strict"),
    [
        ("Who chased Tom?", "proved", False),
        ("Where is Ida?", "presumed", False),
        ("Did Tom chase the goat?", "unknown", False),
        ("Why did Ida walk home?", "unknown", True),
    ],
)
def test_the_model_is_not_run(question, status, strict):
    proposer = Scripted("yes")
    assert ask(FAIR, question, proposer, strict=strict)[0].status == status
    assert proposer.shown == []


def test_a_worked_sum_is_not_put_to_the_model():
    proposer = Scripted("4")
    story = "Ann picked 4 plums (the ripe ones). Then she picked 3 plums."
    answer, _ = ask(story, "How many plums did Ann pick?", proposer)
    assert (answer.answer, answer.status, proposer.shown) == ("7", "presumed", [])


def test_a_state_that_was_followed_through_a_text_read_in_full_is_not_put_to_the_model():
    proposer = Scripted("1")
    answer, _ = ask("Ann took a pear. Ann dropped it.", "How many things is Ann holding?", proposer)
    assert (answer.answer, answer.status, proposer.shown) == ("0", "presumed", [])


def test_a_yes_or_no_in_other_words_is_put_to_the_model_with_a_third_answer():
    story = "Oh, the (wide) meadow! Ida drove the geese across the meadow."
    proposer = Scripted("yes")
    answer, _ = ask(story, "Did Ida take the geese across the meadow?", proposer)
    assert proposer.choices == ["yes", "no", "not enough information"]
    assert (answer.answer, answer.status) == ("yes", "guessed")


@pytest.mark.parametrize(
    "question", ["Did Ida carry the basket across the meadow gladly?", "Did Ida sing?"]
)
def test_silence_is_not_no(question):
    story = "Ida carried the heavy basket across the meadow."
    assert ask(story, question, Scripted("no"))[0].status == "unknown"


def test_a_proof_that_rests_on_a_doubt_gets_a_second_opinion():
    story, question = "Edith met Flora. She bought a ticket.", "Who bought a ticket?"
    alone, echoed, agreed, disputed = (
        ask(story, question, proposer)[0]
        for proposer in (None, Scripted("a ticket"), Scripted("Edith"), Scripted("Flora"))
    )
    assert {(one.answer, one.status) for one in (alone, echoed, agreed)} == {("Edith", "presumed")}
    assert agreed.confidence > alone.confidence == echoed.confidence
    assert (disputed.answer, disputed.status) in {("Edith", "presumed"), ("Flora", "guessed")}
    assert disputed.confidence < agreed.confidence


def test_a_long_story_is_cut_to_the_passages_that_the_question_is_about():
    filler = "The rain fell on the quiet roofs of the little town all through the night. " * 30
    story = f"{filler}Ida came in. She hummed because the kettle pleased her. {filler}"
    proposer = Scripted("a song")
    ask(story, "What did Ida hum?", proposer)
    assert "She hummed because the kettle pleased her." in proposer.shown[0]
    assert len(" ".join(proposer.shown[0]).split()) < 400


@pytest.mark.parametrize("nothing", [[], None, iter(()), [Proposal(" ", 1)]])
@pytest.mark.parametrize(
    ("question", "choices"),
    [
        ("Why did Ida walk home?", None),
        ("Who did the old goat chase?", None),
        ("Did Ida stroll home gladly?", None),
        ("Why did Ida walk home?", ["Her purse was empty", "It rained"]),
    ],
)
def test_a_proposer_that_offers_nothing_is_as_good_as_none(nothing, question, choices):
    proposer = Scripted()
    proposer.proposals = nothing
    given, alone = (ask(FAIR, question, one, choices)[0] for one in (proposer, None))
    assert (given.reply, given.status) == (alone.reply, alone.status)
    assert given.status != "failed"


@pytest.mark.parametrize(
    ("offered", "cause"),
    [(["home"], "not a Proposal"), ([Proposal("home", float("nan"))], "not a number"), (7, "int")],
)
def test_a_faulty_proposer_gets_one_line(offered, cause):
    proposer = Scripted()
    proposer.proposals = offered
    with pytest.raises(StoryproofError, match=f"the proposer scripted failed: .*{cause}"):
        ask(FAIR, "Why did Ida walk home?", proposer)


def test_what_is_no_proposer_is_refused():
    with pytest.raises(StoryproofError, match="`name` and a `propose`"):
        Session(proposer=object())


def test_one_amount_is_not_offered_for_a_difference_and_the_story_is_not_called_silent():
    session = Session(proposer="none")
    session.tell("Ines sold 9 melons. The rest of her melons rotted. She had grown a great many.")
    answer = session.ask("How many more melons did Ines grow than she sold?")
    assert answer.status == "unknown"
    assert answer.reply.startswith("I found no answer")
