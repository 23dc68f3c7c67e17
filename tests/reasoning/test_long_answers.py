"""Lists, counts, sums and chains are answered in full, and past a limit the reply says so."""

from itertools import pairwise, product

from qa import Session
from reasoning.questions import counting, participants

NAMES = [
    "".join(parts).title()
    for parts in product(("kel", "fen", "lor"), "aeiou", ("nw", "dr"), ("ick", "ert"))
]
CROWD = " ".join(f"{name} went to the fair." for name in NAMES)


def told(story):
    session = Session(strict=True)
    session.tell(story)
    return session


def test_a_long_list_and_its_count_are_whole():
    session = told(CROWD)
    assert session.ask("How many people went to the fair?").answer == str(len(NAMES))
    listed = session.ask("Who went to the fair?")
    assert all(name in listed.answer for name in NAMES)
    assert "more than" not in listed.reply


def test_past_the_limit_a_list_says_so_and_a_count_fails(monkeypatch):
    monkeypatch.setattr(participants, "MOST_LISTED", 10)
    session = told(CROWD)
    assert session.ask("Who went to the fair?").reply.endswith("There are more than I can list.")
    counted = session.ask("How many people went to the fair?")
    assert (counted.status, counted.answer) == ("failed", "unknown")
    assert "more than I can count" in counted.reply


def test_a_sum_takes_every_amount_or_says_that_it_cannot(monkeypatch):
    session = told("Ola picked three plums. " * 20)
    assert session.ask("How many plums did Ola pick?").answer == "60"
    monkeypatch.setattr(counting, "MOST_AMOUNTS", 15)
    assert "more amounts than I can add up" in session.ask("How many plums did Ola pick?").reply


def test_a_long_chain_of_comparisons_is_followed_to_its_end():
    session = told(" ".join(f"{one} is older than {other}." for one, other in pairwise(NAMES)))
    answer = session.ask(f"Is {NAMES[-1]} older than {NAMES[0]}?")
    assert (answer.answer, answer.status) == ("no", "proved")
    assert session.ask("Who is the oldest?").answer == NAMES[0]


def test_an_identity_that_a_proof_needs_is_in_its_evidence():
    session = told("Zorro sings. It rained. Zorro is Diego.")
    assert [item.sentence for item in session.ask("Does Diego sing?").evidence] == [1, 3]
    assert [item.sentence for item in session.ask("Does Zorro sing?").evidence] == [1]
