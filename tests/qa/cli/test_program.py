import json

import pytest

from tests.qa.conftest import STORY


def test_ask_prints_the_reply_with_its_status_and_line(run, story):
    code, out, _ = run("ask", story, "Where is Odile?")
    assert code == 0
    assert out.startswith(
        "Odile is at the island. [presumed]\n  line 1: Odile rowed to the island."
    )


def test_a_question_keeps_its_accents_in_an_ascii_locale(run):
    undecoded = "What did Zoë open?".encode().decode("ascii", "surrogateescape")
    assert "[proved]" in run("ask", "-", undecoded, stdin="Zoë opened the gate.")[1]


def test_ask_reads_standard_input_and_prints_json(run):
    answer = json.loads(run("ask", "-", "who rowed", "--json", stdin=STORY)[1])
    assert list(answer) == [
        "answer",
        "reply",
        "status",
        "evidence",
        "assumptions",
        "seconds",
        "confidence",
    ]
    assert answer["confidence"] == 1
    assert answer["evidence"] == [{"sentence": 1, "text": "Odile rowed to the island."}]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "no such file"),
        (b"", "is empty"),
        (b" \n\n", "is empty"),
        (b"\x7fELF\x02\x01\x00\x00\x00\x03", "binary"),
    ],
)
def test_an_unreadable_file_gets_one_line_and_exit_2(run, tmp_path, content, cause):
    path = tmp_path / "bad.txt"
    if content is not None:
        path.write_bytes(content)
    for arguments in (["ask", path, "Who?"], [path], ["test", path], ["read", path]):
        code, out, err = run(*arguments)
        assert (code, out, err.count("\n")) == (2, "", 1)
        assert cause in err


@pytest.mark.parametrize(
    "arguments", [["ask"], ["--colour"], ["batch", "--jobs", "0"], ["--model", "no_such_model"]]
)
def test_bad_usage_gets_one_line_and_exit_2(run, arguments):
    code, _, err = run(*arguments)
    assert (code, err.count("\n")) == (2, 1)
