"""A proposer that offers what it is told to, and a way to ask with it."""

from qa import Proposal, Session
from qa.session import workspace_of
from qa.views.explanation import explain

FAIR = "Ida went to the fair. Her purse was empty. The goat chased Tom. Ida walked home."


class Scripted:
    name = "scripted"

    def __init__(self, *answers, score=0.99):
        self.proposals, self.shown = [Proposal(text, score) for text in answers], []
        self.choices = []

    def propose(self, passages, question, choices=(), history=()):
        self.shown.append(passages)
        self.choices = list(choices)
        return self.proposals


def ask(story, question, proposer=None, choices=None, strict=False):
    """The answer, and what /why says of it."""
    session = Session(strict=strict, proposer=proposer)
    session.tell(story)
    workspace = workspace_of(session)
    answer = session.ask(question, choices)
    return answer, "\n".join(explain(workspace.narrative, workspace.last))
