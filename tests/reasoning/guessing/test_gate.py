"""The gate, the confidence that it gives, and the reply when it lets nothing through."""

import pytest

from qa import Session
from reasoning.guessing.gate import Gate
from tests.english import ENGLISH
from tests.reasoning.guessing.scripted import FAIR, Scripted, ask
from understanding.languages.language import language_codes, load_language

SILENT, NOT_FOUND = "The story does not say.", "I found no answer."
EXCERPTED = "Oh, the (wide) sea! Ann sang. " + "The rain fell on the roof. " * 90


def test_a_guess_has_a_confidence_and_why_gives_its_source_and_its_grounds():
    answer, why = ask(FAIR, "Why did Ida walk home?", Scripted("to walk home", "empty purse"))
    assert (answer.answer, answer.status) == ("empty purse", "guessed")
    assert 2 in [item.sentence for item in answer.evidence]
    assert "only the word of the language model scripted" in why
    assert 'rejected "to walk home"' in why
    assert "for: the model's score for its answer" in why
    assert f"Confidence: {answer.confidence:.2f}" in why


def test_each_doubt_lowers_the_confidence_of_a_proof():
    story = "Edith met Flora. She bought a ticket. Tom ran to the mill."
    questions = ("Who met Flora?", "Where is Tom?", "Who bought a ticket?", "Who sang?", "Of the?")
    session = Session()
    session.tell(story)
    proved, lasting, doubted, unknown, failed = (session.ask(q).confidence for q in questions)
    assert 1 == proved > lasting > doubted > 0
    assert unknown is failed is None


def test_the_repl_gives_a_confidence_in_two_words(talk):
    lines = talk("Tom ran to the mill.", "Who ran?", "Where is Tom?").splitlines()
    assert [line.strip() for line in lines if "confidence" in line] == ["high confidence"]


@pytest.mark.parametrize(
    ("story", "question", "right", "wrong"),
    [
        ("Ann took a few plums, three in all.", "How many plums did Ann pick?", "three", "a tree"),
        ("Ann has a small hat. She likes red.", "What colour is the hat?", "red", "small"),
        ("Ann has a small hat. She likes red.", "What colour is the hat?", "red", "green"),
        ("A branch fell, and Bo broke it.", "Who cracked the pane at dusk?", "Bo", "a branch"),
    ],
)
def test_a_wrong_type_or_an_invented_word_lowers_the_confidence(story, question, right, wrong):
    better, worse = (ask(story, question, Scripted(text))[0] for text in (right, wrong))
    assert (better.confidence or 0) > (worse.confidence or 0) or worse.status == "unknown"


def test_an_unlikely_proposal_is_never_shown_as_an_answer():
    story = "Ann married. " + "It rained. " * 5 + "Bo danced."
    answer, why = ask(story, "Who did Ann marry?", Scripted("Bo", score=0.2))
    assert (answer.answer, answer.status, answer.confidence) == ("unknown", "unknown", None)
    assert "Bo" not in answer.reply + "".join(answer.assumptions)
    assert answer.evidence[0].text == "Ann married."
    assert 'rejected "Bo": it is too unlikely' in why


@pytest.mark.parametrize(
    ("story", "question", "proposed", "reply"),
    [
        ("The mill is tall.", "Is the mill old?", None, SILENT),
        ("Ann has a hat.", "What colour is the hat?", None, SILENT),
        ("Ann believed that Bo sang. Oh, the (wide) sea!", "Did Bo sing?", "yes", SILENT),
        ("Oh, the (wide) sea! Ann sang.", "Did Ann dance?", "not enough information", SILENT),
        ("Oh, the (wide) sea! Ann sang.", "Why did Ann sing?", "unanswerable", SILENT),
        ("Oh, the (wide) sea! Ann sang.", "Did Ann dance?", None, NOT_FOUND),
        ("Ann wanted a kite. She dried the cups.", "Why did Ann dry the cups?", None, NOT_FOUND),
        (EXCERPTED, "Why did Ann sing?", "unanswerable", NOT_FOUND),
    ],
)
def test_the_story_is_said_to_be_silent_only_if_that_was_found(story, question, proposed, reply):
    answer, _ = ask(story, question, Scripted(proposed) if proposed else None)
    assert answer.status == "unknown"
    assert answer.reply.startswith(reply)


@pytest.mark.parametrize(
    ("model", "table"),
    [
        ("google/flan-t5-large", "flan-t5-large"),
        ("models/flan-t5-base", "flan-t5-base"),
        ("google/flan-t5-small", "other"),
        ("none of the usual", "other"),
        (None, "none"),
    ],
)
def test_each_model_has_its_table(model, table):
    assert Gate(ENGLISH, model).name == table


@pytest.mark.parametrize("code", language_codes())
def test_every_signal_is_worded(code):
    parts = (p for table in ENGLISH.table("gate").values() for p in table.values())
    weighed = {name for part in parts if isinstance(part, dict) for name in part["weights"]}
    assert len(weighed) > 12
    assert weighed <= load_language(code).table("replies")["signals"].keys()


def test_a_close_rival_lowers_the_confidence_of_the_aligner_and_not_that_of_a_model():
    signals = {"role": 1, "beside": 1, "score": 3, "verified": 4}

    def confidences(model):
        return [Gate(ENGLISH, model).appraise("open", [signals] * n)[0].confidence for n in (1, 2)]

    alone, rivalled = confidences(None)
    assert rivalled < 0.5 < alone
    assert len(set(confidences("google/flan-t5-large"))) == 1


def test_the_aligner_blames_no_one_for_a_deed_that_is_not_told():
    answer, _ = ask("Nils dusted the clock with a rag.", "Who stole the clock?", None)
    assert answer.status == "unknown"


def test_an_amount_that_only_has_the_words_of_the_question_is_not_presumed():
    session = Session(strict=True)
    session.tell("Nils hoped to catch 7 trout.")
    assert session.ask("How many trout did Nils catch?").status == "unknown"
