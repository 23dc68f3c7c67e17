"""Findings that rest on a doubt or on a model's word, and what the check says that it covered."""

import json

from qa import Proposal, Session
from qa.dialogue.continuity import check
from qa.session import workspace_of

DOUBTFUL = "Ann broke her left wrist.\n\nAnn's right wrist was in plaster.\n"
# The DRS has no colour of eyes for the second sentence.
OBLIQUE = "Ann had brown eyes. The blue of a winter sky was in the eyes that Ann turned on us."


class Reader:
    name = "a reader"

    def __init__(self, word):
        self.word, self.asked = word, []

    def propose(self, passages, question, choices=(), history=()):
        self.asked.append(question)
        return [Proposal(self.word if self.word in choices else choices[-1], 0.9)]


def narrative_of(text):
    session = Session(proposer="none")
    session.tell(text)
    return workspace_of(session).narrative


def test_a_doubtful_finding_is_a_query_which_strict_leaves_out(run):
    code, out, _ = run("check", "-", "--json", stdin=DOUBTFUL)
    (finding,) = json.loads(out)["contradictions"]
    assert (code, finding["query"]) == (1, True) and 0 < finding["confidence"] < 1
    code, out, _ = run("check", "-", "--json", "--strict", stdin=DOUBTFUL)
    assert (code, json.loads(out)["contradictions"]) == (0, [])
    assert json.loads(out)["coverage"]["withheld"] == 1


def test_z3_finds_the_clash_in_what_a_model_proposes():
    narrative, reader = narrative_of(OBLIQUE), Reader("blue")
    assert not check(narrative).findings
    (finding,) = check(narrative, reader).findings
    assert reader.asked == ["What colour are Ann's eyes?"]
    assert finding.query and any("a reader" in rule for rule in finding.rules)


def test_a_model_that_declines_or_is_not_wanted_adds_nothing():
    narrative, reader = narrative_of(OBLIQUE), Reader("blue")
    assert not check(narrative, Reader("")).findings
    assert not check(narrative, reader, strict=True).findings and not reader.asked


def test_a_clean_result_says_what_was_compared_and_how_much_is_missed(run):
    _, out, _ = run("check", "-", stdin="Ann had blue eyes. Ann was ten.")
    assert "1 trait" in out and "1 age" in out and "a quarter of the slips" in out


def test_the_question_runs_the_check_and_none_found_is_no_proof():
    session = Session(proposer="none")
    session.tell("Ann had blue eyes.")
    assert session.ask("Are there any contradictions?").status == "unknown"
    session.tell("Ann had brown eyes.")
    answer = session.ask("Are there any contradictions?")
    assert (answer.answer, answer.status, len(answer.evidence)) == ("yes", "presumed", 2)


def test_a_likeness_of_something_else_excuses_no_one():
    assert check(narrative_of("Tom died. Ann dusted a photograph. Tom came in.")).findings
    assert not check(narrative_of("Tom died. In the film Tom came in.")).findings
