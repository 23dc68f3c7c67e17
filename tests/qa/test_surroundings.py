"""Interrupts, forks, threads, locales and full disks."""

import json
import os
import signal
import subprocess
import sys

import pytest

from qa import Session, StoryproofError

PROGRAM = [sys.executable, "-m", "qa"]


def script(source):
    done = subprocess.run(
        [sys.executable, "-c", source], capture_output=True, text=True, timeout=200
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.split()


def test_z3_leaves_ctrl_c_to_python():
    """The problem puts twelve pigeons in eleven holes, so the signal falls inside the check."""
    source = """
import os, signal, threading
from reasoning.prover.solver import Solver
solver, names = Solver(), [f"p{n}" for n in range(12)]
solver.load([f"(declare-const {n} Int)(assert (< 0 {n} 12))" for n in names])
solver.run(f"(assert (distinct {' '.join(names)}))")
timer = threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT))
try:
    timer.start()
    solver.refute([])
    timer.join()
except KeyboardInterrupt:
    print("interrupted")
"""
    assert script(source) == ["interrupted"]


def test_a_forked_child_can_parse_after_its_parent():
    source = """
import multiprocessing
from qa import Session
def count(name):
    session = Session()
    session.tell(f"When the long winter had at last come to an end, {name} sold two of the goats.")
    return session.ask("Who sold goats?").answer
count("Ann")
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(*pool.map(count, ["Tom", "Mary"]))
"""
    assert script(source) == ["Tom", "Mary"]


def test_a_batch_in_several_processes_stops_when_interrupted():
    quick, slow = ({"turns": [{"tell": "Ann ran to the mill. " * n}]} for n in (1, 200_000))
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([*PROGRAM, "batch", "--jobs", "2"], text=True, **pipes) as batch:
        batch.stdin.write(f"{json.dumps(quick)}\n{json.dumps(slow)}\n")
        batch.stdin.close()
        batch.stdout.readline()
        batch.send_signal(signal.SIGINT)
        assert (batch.wait(60), batch.stderr.read()) == (130, "")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no full device")
@pytest.mark.parametrize("command", [["read", "market"], ["ask", "market", "Who came?"]])
def test_a_full_disk_gets_one_line(command):
    with open("/dev/full", "w") as full:
        done = subprocess.run([*PROGRAM, *command], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1) and "No space left" in done.stderr


def test_an_export_is_utf_8_in_any_locale():
    command, text = [*PROGRAM, "read", "-", "--format", "conllu"], "René ran.".encode()
    own = os.environ | {"PYTHONIOENCODING": "latin-1"}
    assert (
        "René".encode() in subprocess.run(command, input=text, env=own, capture_output=True).stdout
    )


def test_a_read_only_file_is_not_replaced(talk, tmp_path):
    saved = tmp_path / "s.json"
    talk("Ann ran.", f"/save {saved}")
    saved.chmod(0o444)
    assert "is read-only" in talk("Tom hid.", f"/save {saved}") and "Tom" not in saved.read_text()


def test_a_saved_session_given_as_a_file_is_opened(talk, run, tmp_path):
    saved = tmp_path / "s.json"
    talk("Edith met Flora. She wore a cloak.", "/refer 2 she = Flora", f"/save {saved}")
    assert run("ask", saved, "Who wore a cloak?")[1].startswith("Flora wore a cloak. [proved]")
    assert "Opened 2 sentences" in run(saved, stdin="")[1]
    session = Session()
    assert session.load(saved).sentences == 2
    with pytest.raises(StoryproofError, match="cannot be added"):
        session.load(saved)


def test_a_refused_limit_ends_only_its_dialogue(run, tmp_path):
    one = "Ann ran.\nQ: Who ran?\nA: Ann\n"
    (path := tmp_path / "a.dialogue").write_text(f"== cut\nUntil: 2\n{one}== whole\n{one}")
    code, out, _ = run("test", path)
    assert (code, out.splitlines()[-1]) == (1, "1 passed, 1 failed")


def test_a_misspelt_field_is_named_and_any_id_comes_back_as_json(run):
    turns = '[{"tell": "Ann ran."}, {"ask": "Who ran?", "untill": 1}]'
    _, out, _ = run("batch", stdin=f'{{"id": [1e999, 0.10], "note": 1, "turns": {turns}}}')
    reply = json.loads(out, parse_float=str, parse_constant=pytest.fail)
    assert (reply["id"], reply["results"][1]["answer"]) == (["1E+999", "0.10"], "Ann")
    assert reply["warning"] == "ignored unknown fields: note, turns.1.untill"


@pytest.mark.parametrize(
    "line", ["Where is the dog now, and who has it?", "The dog was in the yard."]
)
def test_one_english_line_leaves_a_short_story_german(line):
    session = Session()
    session.tell("Ida hat einen Hund.")
    (session.ask if line.endswith("?") else session.tell)(line)
    answer = session.ask("Wer hat einen Hund?")
    assert (answer.answer, answer.status) == ("Ida", "proved")
