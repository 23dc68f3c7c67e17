import pytest

from qa import Session
from reasoning.models.protocol import Proposal

STORY = "Greta is Hugo's mother. She mended a net in the shed. Hugo rowed to the island."


class Listening:
    name = "listening"

    def __init__(self, answer):
        self.answer, self.heard = answer, []

    def propose(self, passages, question, choices=(), history=()):
        self.heard.append((question, list(history)))
        return [Proposal(self.answer, 0.9)]


def session_with(proposer=None, story=STORY, **options):
    session = Session(proposer=proposer, **options)
    session.tell(story)
    return session


@pytest.mark.parametrize(
    ("line", "reply"),
    [
        ("hello", "Hello."),
        ("Good morning!", "Hello."),
        ("ok, thanks a lot", "You are welcome."),
        ("What can you do?", "/help lists"),
        ("How do you know?", "Ask a question first."),
        ("Tell me about Greta.", "Hugo's mother"),
        ("tell me about Zenobia", 'nothing of "Zenobia"'),
        ("Who are the characters?", "The characters are"),
        ("How are Greta and Hugo related?", "Greta is Hugo's mother. [proved]"),
        ("Please summarise the story", "rowed to the island"),
        ("Summarize chapter two", "no chapter 2"),
        ("Write me a sonnet.", "have not stored it"),
        ("the island", "have not stored it"),
    ],
)
def test_a_line_for_the_program_gets_a_reply_and_is_not_stored(talk, line, reply):
    out = talk(STORY, line, "/paraphrase")
    assert reply in out
    assert "\n3. Hugo rowed to the island.\n" in out


@pytest.mark.parametrize("line", ['"Hello," said Hugo.', "Hugo thanks Greta", "/tell Run!"])
def test_story_text_that_looks_like_talk_is_stored(talk, line):
    assert "\n4. " in talk(STORY, line, "/paraphrase")


def test_why_shows_the_completed_question(talk):
    out = talk(STORY, "What did Greta mend?", "where", "how do you know")
    assert "You asked: where\nIn full: Where did Greta mend a net?\n" in out


def test_grounds_are_given_to_a_program_too():
    session = session_with()
    session.ask("Who rowed?")
    session.ask("Thanks!")
    grounds = session.ask("How do you know?")
    assert (grounds.answer, grounds.status) == ("Hugo", "proved")
    assert "Hugo rowed to the island." in grounds.reply


def test_a_pronoun_follows_a_request():
    session = session_with(story="Hugo owns a raft. Rufus owns a cart.")
    session.ask("Tell me about Hugo")
    assert session.ask("What does he own?").answer == "a raft"


def test_strict_gives_an_overview_s_sentences_and_no_guess():
    answer = session_with(strict=True).ask("Summarise the story")
    assert answer.status == "unknown"
    assert answer.evidence


@pytest.mark.parametrize(
    ("question", "status"),
    [
        ("Did Hugo row first?", "unknown"),
        ("What did Greta mend in the cold dark old shed?", "guessed"),
    ],
)
def test_a_proof_of_part_of_a_question_is_at_most_a_guess_and_strict_withholds_it(question, status):
    assert session_with().ask(question).status == status
    answer = session_with(strict=True).ask(question)
    assert (answer.answer, answer.status) == ("unknown", "unknown")


def test_the_proposer_hears_the_conversation_only_once_a_question_leans_on_it():
    proposer = Listening("the island")
    session = session_with(proposer)
    session.ask("Who rowed?")
    session.ask("What was Hugo's goal in rowing?")
    assert proposer.heard[-1][1] == []
    session.ask("Towards what, exactly?")
    question, history = proposer.heard[-1]
    assert (question, history[0]) == ("Towards what, exactly?", ("Who rowed?", "Hugo"))


def test_a_question_that_is_not_parsed_is_at_most_guessed():
    answer = session_with(Listening("Hugo")).ask("Rowed island the to who the?")
    assert (answer.answer, answer.status) == ("Hugo", "guessed")
    assert session_with(Listening("Hugo")).ask("Who the flurb of the?").status == "failed"


def test_silence_is_not_no_in_a_conversation():
    session = session_with(Listening("no"), STORY)
    session.ask("Who rowed?")
    assert session.ask("Did he buy a trumpet?").status == "unknown"


def test_a_reply_keeps_the_preposition_of_the_fragment():
    session = session_with(story="Greta cut the twine with a razor.")
    session.ask("What did Greta cut?")
    assert session.ask("With what?").reply == "Greta cut the twine with a razor."
    session = session_with(story="Hugo came from Oslo.")
    assert session.ask("From where did Hugo come?").reply == "Hugo came from Oslo."
    session = session_with(story="Edna rowed to the bakery, where she worked for Hugo.")
    assert session.ask("Where did Edna work?").reply == "Edna worked at the bakery."
    assert session.ask("For whom did Edna work?").reply == "Edna worked for Hugo."
