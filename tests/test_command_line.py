import json
import os
import subprocess
import sys
from xml.etree import ElementTree

import pytest
import z3

from qa.pool import ordered_map

STORY = "Odile rowed to the island. Every heron is shy. She did not see a seal."


@pytest.fixture
def story(tmp_path):
    path = tmp_path / "story.txt"
    path.write_text(STORY)
    return path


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
    assert list(answer) == ["answer", "reply", "status", "evidence", "assumptions", "seconds"]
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


def test_batch_follows_the_protocol_and_outlives_bad_lines(run):
    turns = [
        {"tell": "Ivo ran to the weir."},
        {"tell": "He sang."},
        {"ask": "Where is he?"},
        {"show": "mentions"},
    ]
    lines = [
        "{oops",
        json.dumps({"id": "a", "turns": [{"shout": 1}]}),
        "[]",
        "",
        json.dumps({"id": 7, "turns": turns}),
    ]
    code, out, _ = run("batch", stdin="\n".join(lines))
    *bad, good = map(json.loads, out.splitlines())
    assert code == 0
    assert [(line["id"], "error" in line) for line in bad] == [
        (None, True),
        ("a", True),
        (None, True),
    ]
    told, _, answer, shown = good["results"]
    assert told | {"seconds": 0} == {
        "sentences": 1,
        "deep": 1,
        "robust": 0,
        "partial": 0,
        "unread": 0,
        "seconds": 0,
    }
    assert (answer["answer"], answer["status"]) == ("the weir", "presumed")
    assert [tuple(m.values()) for m in shown["mentions"]] == [
        (0, 3, "x1"),
        (11, 19, "x2"),
        (21, 23, "x1"),
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_batch_input_in_other_encodings(run, encoding):
    line = json.dumps(
        {"id": 1, "turns": [{"tell": "Zoé sang."}, {"ask": "Who sang?"}]}, ensure_ascii=False
    )
    out = run("batch", stdin=f"{line}\r\n".encode(encoding))[1]
    assert json.loads(out)["results"][1]["answer"] == "Zoé"


def test_jobs_keep_the_order_and_answers_do_not_depend_on_the_hash_seed():
    turns = [{"tell": STORY + " Odile had 9 figs. She ate 2 figs."}]
    turns += [
        {"ask": q}
        for q in ("Where is Odile?", "What did Odile spot?", "How many figs does she have?")
    ]
    lines = "".join(json.dumps({"id": number, "turns": turns}) + "\n" for number in range(4))

    def results(seed, *options):
        environment = os.environ | {"PYTHONHASHSEED": seed}
        done = subprocess.run(
            [sys.executable, "-m", "qa", "batch", *options],
            input=lines,
            env=environment,
            capture_output=True,
            text=True,
            check=True,
        )
        replies = [json.loads(line) for line in done.stdout.splitlines()]
        return [(reply["id"], [r | {"seconds": 0} for r in reply["results"]]) for reply in replies]

    alone = results("1")
    assert [number for number, _ in alone] == [0, 1, 2, 3]
    assert results("2", "--jobs", "2") == alone


def _shout_or_die(word):
    if word == "fatal":
        os._exit(1)
    return word.upper()


def test_a_worker_that_dies_costs_only_its_own_line():
    results = ordered_map(_shout_or_die, ["a", "fatal", "b", "c"], 2, lambda word: f"lost {word}")
    assert list(results) == ["A", "lost fatal", "B", "C"]


def test_a_failing_script_shows_where_and_why_and_writes_junit(run, tmp_path, story):
    script = tmp_path / "tale.dialogue"
    script.write_text(
        "== rowing\nLoad: story.txt\nQ: Who rowed?\nA: Odile\nQ: Where is Odile?\nA: <the moon>\n"
    )
    code, out, _ = run("test", tmp_path, "--junit", tmp_path / "out.xml")
    assert code == 1
    for expected in (
        f"{script}:5",
        "expected: <the moon>",
        "the island (presumed)",
        "[1] Odile rowed",
        "1 passed, 1 failed",
    ):
        assert expected in out
    suite = ElementTree.parse(tmp_path / "out.xml").getroot()
    assert (suite.get("tests"), suite.get("failures")) == ("2", "1")


def test_a_mistake_in_a_script_is_reported_with_its_line(run, tmp_path):
    script = tmp_path / "bad.dialogue"
    script.write_text("Odile sang.\nA: yes\n")
    assert run("test", script)[::2] == (2, f"storyproof: {script}:2: A: must follow a Q: line\n")


def test_z3_loads_the_smtlib_export_and_it_means_what_the_story_does(run, story):
    story.write_text('Every heron is shy. Zoé is a heron. "(assert false) |x|," said O\'Neil.')
    solver = z3.Solver()
    solver.from_string(exported := run("read", story, "--format", "smtlib")[1])
    assert solver.check() == z3.sat
    solver = z3.Solver()
    solver.from_string(exported + "(assert (forall ((s Entity)) (not (p2_shy actual s))))")
    assert solver.check() == z3.unsat


def test_the_other_exports(run, story):
    assert "│ row(e1)  agent(e1, x1)" in run("read", story)[1]
    assert (
        "fof(sentence_2, axiom, (! [X3] : (p2_heron(actual,X3) =>"
        in run("read", story, "--format", "tptp")[1]
    )
    exported = json.loads(run("read", story, "--format", "json")[1])
    assert exported["entities"][0]["name"] == "Odile"
    assert [c["type"] for c in exported["drs"]["conditions"]][-2:] == ["implies", "not"]


def test_the_report_keeps_a_story_as_text(run, story, tmp_path):
    story.write_text(
        'Odile wrote <script>alert("hi")</script> on the wall. She laughed. The \x1b[31mend.'
    )
    assert run("report", story, "-o", tmp_path / "page.html")[0] == 0
    page = (tmp_path / "page.html").read_text()
    assert "<script" not in page and "\x1b" not in page
    assert "&lt;script&gt;" in page and 'title="Odile">She</mark>' in page


def test_a_report_never_replaces_the_story(run, story):
    assert run("report", story, "-o", story)[0] == 2
    assert story.read_text() == STORY


def test_decomposed_accents_are_read_and_offsets_count_them(run):
    turns = [{"tell": "Zoe\u0301 met Ivo."}, {"ask": "Who met Ivo?"}, {"show": "mentions"}]
    _, answer, shown = json.loads(run("batch", stdin=json.dumps({"turns": turns}))[1])["results"]
    assert (answer["answer"], answer["status"]) == ("Zoé", "proved")
    assert [(m["start"], m["end"]) for m in shown["mentions"]] == [(0, 4), (9, 12)]


def test_an_expectation_in_lower_case_is_checked_and_not_told(run, tmp_path):
    script = tmp_path / "tale.dialogue"
    script.write_text("Odile sang.\nQ: Who sang?\na: Ivo\nq : Did Odile sing?\nA: yes\n")
    assert run("test", script)[1].endswith("1 passed, 1 failed\n")
