from qa import Session
from qa.session import workspace_of
from qa.views.report import report

STORY = (
    "Irma opened the shop. Her grey eyes shone. Irma was forty. When she was six, she broke a vase."
)


def test_the_timeline_puts_a_flashback_in_its_place(talk):
    shown = talk(STORY, "/timeline Irma")
    assert shown.index("broke") < shown.index("opened")


def test_no_row_of_a_long_timeline_is_cut_off(talk):
    shown = talk(" ".join(f"Irma sold {n} hats." for n in range(2, 62)), "/timeline")
    assert all(f"sold {n} hats" in shown for n in range(2, 62))


def test_the_report_lists_a_character_s_attributes():
    session = Session(proposer="none")
    session.tell(STORY)
    page = report(workspace_of(session).narrative, "shop")
    assert "Eyes" in page and ">grey<" in page and ">40<" in page


def test_a_portrait_has_them_too():
    session = Session(proposer="none")
    session.tell(STORY)
    reply = session.ask("Tell me about Irma.").reply
    assert "grey eyes" in reply and "40 years old" in reply
