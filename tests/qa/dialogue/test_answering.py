import pytest

from qa import Session
from qa.session import workspace_of
from reasoning.prover.solver import Solver

PICNIC = (
    "Petra packed a melon and a cake. She left the cheese at home because it smelled. "
    "Her brother Ivo flew a kite."
)


def told(text, **options):
    session = Session(**options)
    session.tell(text)
    return session


def test_evidence_is_only_what_the_proof_needs():
    answer = told("Every owl hoots. Rain is wet. Sage is an owl. Sage is grey.").ask(
        "Does Sage hoot?"
    )
    assert (answer.status, [item.sentence for item in answer.evidence]) == ("proved", [1, 3])


@pytest.mark.parametrize(
    ("question", "reply"),
    [
        ("Who flew a kite?", "Ivo flew a kite."),
        ("What did Ivo fly?", "Ivo flew a kite."),
        ("Did Ivo fly a kite?", "Yes, Ivo flew a kite."),
        (
            "Why did Petra leave the cheese at home?",
            "Petra left the cheese at home because it smelled.",
        ),
    ],
)
def test_a_reply_is_a_sentence(question, reply):
    assert told(PICNIC).ask(question).reply == reply


def test_a_guess_says_what_was_not_established():
    answer = told(PICNIC).ask("What did Ivo fly on Sunday?")
    assert (answer.answer, answer.status) == ("a kite", "guessed")
    assert "Sunday" in answer.reply


def test_a_guess_never_swaps_roles_or_drops_a_negation():
    session = told("The wolf bit the hunter. Nan did not buy a goose.")
    assert session.ask("Who did the hunter bite?").status == "unknown"
    assert session.ask("What did Nan buy?").status == "unknown"


def test_a_false_presupposition_is_pointed_out():
    answer = told("Nan did not go to the fair.").ask("Why did Nan go to the fair?")
    assert answer.status == "unknown"
    assert "denies" in answer.reply


@pytest.mark.parametrize(
    ("question", "choices", "chosen", "status"),
    [
        ("What did Ivo fly?", ["a plane", "A kite.", "a melon"], "A kite.", "proved"),
        (
            "Why did Petra leave the cheese?",
            ["It was heavy", "It smelled", "She forgot"],
            "It smelled",
            "proved",
        ),
        ("What did Petra not pack?", ["a melon", "a cake", "a ham"], "a ham", "guessed"),
        ("Did Ivo fly a kite?", ["No", "Yes"], "Yes", "proved"),
        ("What did Ivo fly?", ["a red kite", "a ham"], "a red kite", "guessed"),
    ],
)
def test_choices(question, choices, chosen, status):
    answer = told(PICNIC).ask(question, choices)
    assert (answer.answer, answer.status) == (chosen, status)


def test_a_choice_is_proved_only_if_all_of_it_is():
    session = told("Tom hit Bob.")
    choices = ["He was hit by Bob", "did not hit Bob", "hit Bob hard", "hit Bob"]
    answer = session.ask("What did Tom do?", choices)
    assert (answer.answer, answer.status) == ("hit Bob", "proved")
    for choice in choices[:-1]:
        assert session.ask("What did Tom do?", [choice, "sang"]).status in ("guessed", "unknown")


def test_an_ambiguous_name_gets_a_question_back():
    answer = told("Anna Lind sang. Anna Berg danced.").ask("Did Anna sing?")
    assert (answer.status, answer.reply) == (
        "unknown",
        "Which Anna do you mean: Anna Berg or Anna Lind?",
    )


def test_who_else():
    session = told("Abel gave the bell to Beth. Beth gave the bell to Cora.")
    assert session.ask("Who received the bell last?").answer == "Cora"
    assert session.ask("Who else?").answer == "Beth"
    assert session.ask("Who else?").status == "unknown"


def test_asking_never_changes_the_story():
    session = told(PICNIC)
    discourse = workspace_of(session).narrative.discourse

    def snapshot():
        entities = [
            (e.ref, e.gender, e.salience, e.name, e.owner, list(e.nouns), set(e.modifiers), e.box)
            for e in discourse.cast.entities.values()
        ]
        return (
            entities,
            list(discourse.drs.conditions),
            list(discourse.drs.refs),
            len(discourse.cast.mentions),
        )

    before = snapshot()
    for question in (
        "Did he see a dragon?",
        "If Petra had 3 figs, how many figs did Zed have?",
        "Is her big brother Ivo Lind a pilot?",
    ):
        assert session.ask(question).status != "failed"
    assert snapshot() == before


def test_told_at_once_or_by_paragraph():
    paragraphs = [
        "Petra went to the lake.",
        '"It is cold," she said.',
        "Ivo followed her. He lost a shoe.",
    ]
    whole, parts = told("\n\n".join(paragraphs)), Session()
    for paragraph in paragraphs:
        parts.tell(paragraph)
    for question in ("Where is Petra?", "Who lost a shoe?", "What did Petra say?"):
        assert whole.ask(question).model_dump(exclude={"seconds"}) == parts.ask(
            question
        ).model_dump(exclude={"seconds"})


def test_a_spent_solver_budget_is_failed_and_never_no():
    session = told("Every owl hoots. Sage is an owl.")
    workspace_of(session).narrative.world.solver = Solver(limit=1)
    answer = session.ask("Does Sage hoot?")
    assert (answer.status, answer.answer) == ("failed", "unknown")
    assert "budget" in answer.reply


def test_a_fault_in_one_sentence_costs_that_sentence_alone(monkeypatch):
    session = Session()
    narrative = workspace_of(session).narrative
    extend = narrative.discourse.extend
    monkeypatch.setattr(
        narrative.discourse,
        "extend",
        lambda number, *rest: 1 / 0 if number == 2 else extend(number, *rest),
    )
    assert session.tell("Ann sang. Bo wept. Cy danced.").unread == 1
    assert "internal fault" in narrative.sentence(2).reading.problem
    assert session.ask("Who danced?").answer == "Cy"


def test_a_contradiction_promotes_another_reading():
    session = told("Tim is a pupil. Tim can swim. Every pupil cannot swim.")
    assert session.ask("Can Tim swim?").answer == "yes"
    assert session.ask("Is there a pupil who cannot swim?").answer == "yes"
