import pytest
from hypothesis import given
from hypothesis import strategies as st

from qa import Session
from tests.english import ENGLISH
from understanding.tokenization.sentences import split_sentences
from understanding.tokenization.tokens import tokenize


def marked(text):
    """The words of each sentence, with its speech in angle brackets."""

    def shown(run):
        words = " ".join(token.text for token in run.tokens if token.is_word)
        return f"<{words}>" if run.quoted else words

    sentences = split_sentences(ENGLISH, text)
    return " | ".join(" ".join(filter(None, map(shown, s.runs))) for s in sentences)


@pytest.mark.parametrize(
    "marks",
    ['" "', "“ ”", "' '", "‘ ’", "« »", "» «", "„ “", "„ ”", "‚ ‘", "‹ ›", "” ”", "`` ''", "` '"],
)
def test_every_style_of_mark(marks):
    left, right = marks.split()
    text = f"{left}Go home,{right} said Ann. Bo wept. Cy said, {left}No. Stay.{right} Di ran."
    assert marked(text) == "<Go home> said Ann | Bo wept | Cy said <No Stay> | Di ran"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("‘He was singin’ and he hid,’ said Ann.", "<He was singin and he hid> said Ann"),
        ("'I saw 'em by th' mill. They hid,' he said.", "<I saw em by th mill They hid> he said"),
        ("'The boys' dog ran,' said Ann.", "<The boys dog ran> said Ann"),
        ("'Tis late,' said Ann.", "<Tis late> said Ann"),
        ("'Go home' said Ann. The boys' dog ran.", "<Go home> said Ann | The boys ' dog ran"),
        ("‘He said “go,” and hid,’ said Ann.", "<He said go and hid> said Ann"),
        ("“He said “go” and hid,” said Ann.", "<He said go and hid> said Ann"),
        ("« He said “go” and hid », said Ann.", "<He said go and hid> said Ann"),
        ('Ann said "I hid."', "Ann said <I hid>"),
        ('Go home," said Ann.', "<Go home> said Ann"),
        ("—Go home, said Ann.", "<Go home> said Ann"),
        ("—Go, he said softly, and hide. Now.", "<Go> he said softly <and hide Now>"),
        ("—Who hid? asked Ann, smiling. Not Bo.", "<Who hid> asked Ann smiling | <Not Bo>"),
        ("—Go —said Ann—. Bo hid.", "<Go> said Ann | <Bo hid>"),
        ("— Go, — said Ann. She left. — Bo hid.", "<Go> said Ann | She left | <Bo hid>"),
        ("—Well, Bo said he hid.", "<Well Bo said he hid>"),
        ("Ann sat.\n- Who hid?\n- Bo hid.", "Ann sat | <Who hid> | <Bo hid>"),
        ("ANN: Go. Hide.\nMR. LEE (sadly): No.", "Ann said <Go Hide> | Mr. Lee said <No>"),
        ("Ann: I hid.\nBo: Good.", "Ann said <I hid> | Bo said <Good>"),
        ("ANN. I hid.\n\nFIRST COOK.\nGood.", "Ann said <I hid> | First Cook said <Good>"),
        ("ANN\nGo.\n\nBO\nNo.\n\nANN\nYes.", "Ann said <Go> | Bo said <No> | Ann said <Yes>"),
        (
            "ANN: Go.\n\nI hid.\n\nBo exits.\n\nCY: No.",
            "Ann said <Go> | <I hid> | Bo exits | Cy said <No>",
        ),
        ("‘I saw. Bo hid.\n\n‘He ran,’ said Ann.", "<I saw Bo hid He ran> said Ann"),
        (
            'Ann said, "Go.\n\nBo hid.\n\nCy ran." Di sat.',
            "Ann said <Go> | <Bo hid> | <Cy ran> | Di sat",
        ),
        ('Ann said, "Go.\n\nBo hid.\n\n"No," said Cy.', "Ann said <Go> | Bo hid | <No> said Cy"),
    ],
)
def test_speech_is_marked_off(text, expected):
    assert marked(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "'Twas late. The boys' dog was singin' in the '90s.",
        "He read 'Emma' and the girls' book.",
        "The 'big' dog met the 'small' one.",
        'He cut a 6" nail. Bo hid.',
        "Ann met a man\n—Tom, her uncle—at noon.",
        "- Ann has a dog.\n- Tom has a cat.",
        "NOTE: Ann hid.\nACT ONE: Tom ran.",
        "Monday: I hid.\nTuesday: I ran.",
        "Ann had a plan: I would hide.",
        "THE MILL\nAnn ran.\n\nTHE BARN\nTom hid.",
    ],
)
def test_narration_stays_narration(text):
    assert "<" not in marked(text)


@pytest.mark.parametrize(
    "text",
    [
        "‘Tom was singin’ and he stole the key,’ said Ann.",
        "‘I saw it all. Tom stole the key.\n\n‘Then he ran,’ said Ann.",
        "—Tom stole the key, said Ann.",
        "»Tom stole the key«, said Ann.",
        "„Tom stole the key“, said Ann.",
        "ANN: Tom stole the key.",
    ],
)
def test_what_is_only_said_is_not_proved(text):
    session = Session()
    session.tell(text)
    answer = session.ask("Did Tom steal the key?")
    assert (answer.answer, answer.status) == ("yes", "presumed")
    assert "Ann" in " ".join(answer.assumptions)


@pytest.mark.parametrize(
    "text",
    [
        'Nora sat.\n\nIvan said, "I sailed.\n\n"I buried a chest."',
        "Nora sat.\n\n‘I buried a chest.\n\n‘Then I sailed,’ said Ivan.",
        "NORA: I sat.\nIVAN: I buried a chest.",
    ],
)
def test_the_speaker_is_the_one_named(text):
    session = Session()
    session.tell(text)
    answer = session.ask("Who buried a chest?")
    assert (answer.answer, answer.status) == ("Ivan", "presumed")


def test_typographic_hyphens_are_read_through():
    tokens = tokenize(ENGLISH, "twenty\u2011five har\xadbour’s")
    assert [(token.key, token.end) for token in tokens] == [
        ("twenty-five", 11),
        ("harbour", 20),
        ("'s", 22),
    ]


PIECES = [*"\"'‘’“”«»„—-,.:?( ", " ", "\n", "\n\n", "ANN", "Bo", "said", " said Bo", "I", "in"]


@given(st.lists(st.sampled_from(PIECES), max_size=30))
def test_the_sentences_of_any_text_are_in_order_and_lose_no_word(pieces):
    text = "".join(pieces)
    sentences = list(split_sentences(ENGLISH, text))
    edges = [edge for sentence in sentences for edge in (sentence.start, sentence.end)]
    assert edges == sorted(edges)
    kept = {token.start for s in sentences for run in s.runs for token in run.tokens}
    assert kept >= {token.start for token in tokenize(ENGLISH, text) if token.is_word}
