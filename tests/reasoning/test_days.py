import pytest

from qa import Session


@pytest.mark.parametrize(
    ("story", "question"),
    [
        ("Ida sowed the peas on 6 April.", "On what day of the week did Ida sow the peas?"),
        ("Ida wrote on Monday. Some days later Tom replied.", "On what date did Tom reply?"),
        ("Two days after the storm, Tom came.", "What day did Tom come?"),
        ("Ravi left the hall. Moses stayed until midnight.", "Who left the hall last?"),
    ],
)
def test_an_answer_to_a_nearby_question_is_no_proof(story, question):
    session = Session(strict=True)
    session.tell(story)
    assert session.ask(question).status == "unknown"


def test_a_reckoned_age_quotes_the_sentence_that_tells_the_age():
    session = Session(proposer="none")
    session.tell("Livia was thirty-four when she came home. Three days later Bruno arrived.")
    answer = session.ask("How old is Livia?")
    assert (answer.answer, answer.status) == ("34", "presumed")
    assert answer.evidence[0].sentence == 1
