"""The check in Italian and German. Each contradiction has a twin that is none."""

import pytest

from qa import Session
from tests.reasoning.continuity.test_kinds import found_in

TWINS = [
    ("trait", "Elsa aveva gli occhi verdi.", "Elsa chiuse gli occhi neri.", "Ugo chiuse gli occhi neri."),
    ("trait", "Elsa nacque a Pisa.", "Elsa nacque a Bari.", "Elsa nacque in Italia."),
    ("age", "Elsa aveva dieci anni.", "Elsa aveva sei anni.", "A sei anni Elsa cadde."),
    ("kinship", "Ugo era il fratello di Elsa.", "Elsa era la cugina di Ugo.", "Elsa era la sorella di Ugo."),
    ("death", "Ugo morì.", "Ugo comprò un mulo.", "Ugo aveva comprato un mulo."),
    ("ability", "Ugo non sapeva nuotare.", "Ugo nuotò nel lago.", "Elsa nuotò nel lago."),
    ("object", "Ugo aveva una barca rossa.", "Ugo lavò la sua barca verde.", "Elsa lavò la sua barca verde."),
    ("injury", "Ugo si ruppe il polso sinistro.", "Ugo si fasciò il polso destro.", "Ugo si fasciò il piede destro."),
    ("possession", "Ugo vendette il suo orologio.", "Ugo pulì il suo orologio.", "Ugo cercò il suo orologio."),
    ("date", "Ugo arrivò lunedì.", "Il giorno dopo era venerdì.", "Il giorno dopo era martedì."),
    ("trait", "Otto hatte grüne Augen.", "Ida sah Ottos schwarze Augen.", "Ida sah Ottos graugrüne Augen."),
    ("trait", "Die rothaarige Ida lachte.", "Idas Haar war schwarz.", "Idas Haar war kupferrot."),
    ("age", "Ida war zehn Jahre alt.", "Ida war sechs.", "Mit sechs Jahren stürzte Ida."),
    ("kinship", "Ida war ein Einzelkind.", "Idas Bruder kam.", "Idas Onkel kam."),
    ("count", "Ida hatte drei Söhne.", "Ida hatte fünf Söhne.", "Ida hatte fünf Hühner."),
    ("death", "Otto starb.", "Otto kaufte einen Esel.", "Otto hatte einen Esel gekauft."),
    ("ability", "Otto konnte nicht schwimmen.", "Otto schwamm im See.", "Ida schwamm im See."),
    ("object", "Otto hatte einen Opel.", "Otto wusch seinen Volvo.", "Ida wusch ihren Volvo."),
    ("injury", "Otto brach sich den linken Arm.", "Ottos rechter Arm war in Gips.", "Ottos rechter Fuß war in Gips."),
    ("possession", "Otto verlor sein Messer.", "Otto putzte sein Messer.", "Otto suchte sein Messer."),
    ("date", "Otto kam am Montag an.", "Der nächste Tag war ein Freitag.", "Der nächste Tag war ein Dienstag."),
]  # fmt: skip


def kinds(text):
    return [finding.kind for finding in found_in(text)]


@pytest.mark.parametrize(("kind", "first", "slip", "twin"), TWINS)
def test_a_slip_is_found_and_its_twin_is_not(kind, first, slip, twin):
    assert kinds(f"{first} {slip}") == [kind]
    assert kinds(f"{first} {twin}") == []


@pytest.mark.parametrize(
    ("story", "question", "words"),
    [
        ("Ugo morì. Ugo comprò un mulo.", "Ci sono contraddizioni?", "Ugo muore"),
        ("Otto starb. Otto kaufte einen Esel.", "Gibt es Widersprüche?", "Otto stirbt"),
    ],
)
def test_the_question_runs_the_check_and_is_answered_in_its_language(story, question, words):
    session = Session(proposer="none")
    session.tell(story)
    answer = session.ask(question)
    assert (answer.answer, answer.status) == ("yes", "presumed")
    assert words in answer.reply
