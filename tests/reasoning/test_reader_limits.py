"""What a reader would not supply is left open."""

import pytest

from qa import Session

OPEN = [
    ("Ines painted the green gate. Otto painted the fence.", "Who painted the red gate?"),
    ("Otto decided to bake a pie. But the oven was broken.", "What did Otto bake?"),
    ("Otto wanted to buy a mule.", "What did Otto buy?"),
    ("The baker opened his shop. Ines walked to the harbour.", "Why did Ines walk to the harbour?"),
]


@pytest.mark.parametrize(("story", "question"), OPEN)
def test_it_is_left_open(story, question):
    session = Session(strict=True)
    session.tell(story)
    assert session.ask(question).status == "unknown"
