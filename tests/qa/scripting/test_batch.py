import json
import os
import subprocess
import sys

import pytest

from qa.scripting.pool import ordered_map
from tests.qa.conftest import STORY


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


def test_decomposed_accents_are_read_and_offsets_count_them(run):
    turns = [{"tell": "Zoe\u0301 met Ivo."}, {"ask": "Who met Ivo?"}, {"show": "mentions"}]
    _, answer, shown = json.loads(run("batch", stdin=json.dumps({"turns": turns}))[1])["results"]
    assert (answer["answer"], answer["status"]) == ("Zoé", "proved")
    assert [(m["start"], m["end"]) for m in shown["mentions"]] == [(0, 4), (9, 12)]
