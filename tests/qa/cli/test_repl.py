import importlib
import os
import sys
import time

import pexpect
import pytest

from qa.cli.commands import Commands
from qa.cli.help import COMMANDS
from qa.cli.terminal import Terminal
from qa.interrupts import deferred_when_delicate
from qa.session import Session, workspace_of
from stories.story import Story

TWO_WOMEN = "Edith met Flora. She wore a cloak."


def test_every_listed_command_exists():
    assert {name[3:] for name in dir(Commands) if name.startswith("do_")} == set(COMMANDS)


def test_statements_extend_the_story_and_questions_need_no_mark(talk):
    out = talk(
        "Bram sailed to Leith.", "where is bram", "Bram sailed to Leith?", "/quit", "Where is Bram?"
    )
    assert out.count("Bram is at Leith. [presumed]") == 1
    assert "Yes. [proved]" in out


def test_why_gives_sentences_links_rules_and_assumptions(talk):
    out = talk(
        "Bram bought a spaniel. He ran to the quay.",
        "Did Bram buy a dog?",
        "/why",
        "Where is Bram?",
        "/why",
    )
    for expected in (
        "a spaniel is a dog",
        '"he" in sentence 2 is Bram',
        "Bram has not moved since sentence 2",
    ):
        assert expected in out


def test_a_statement_is_accepted_redundant_or_contradictory(talk):
    out = talk(
        "Every monk is poor. Anselm is a monk.", "Anselm is poor.", "Anselm is not a monk."
    ).splitlines()
    assert out[0] == "Noted."
    assert "Sentence 3 already follows from sentence 1" in out[1]
    assert 'Sentence 4 contradicts sentence 2 ("Anselm is a monk.")' in out[2]


def test_a_change_over_time_is_no_contradiction(talk):
    assert "contradicts" not in talk(
        "Bram is in the loft.",
        "Bram is not in the loft.",
        "The door was open.",
        "The door was not open.",
    )


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("/drs 1", "│ meet(e1)  agent(e1, x1)  theme(e1, x2)"),
        ("/lf 1", "meet(e1) ∧ agent(e1, x1)"),
        ("/paraphrase 2", "Edith wore a cloak."),
        ("/entities", "Flora"),
        ("/topics", "continue"),
        ("/timeline Edith", "Edith met Flora"),
        ("/parse The pear was eaten.", "SUBJ (patient): PRED 'pear'"),
        ("/frames gave", "CAUSE(agent, GO.possession(theme, from agent, to recipient))"),
        ("/unread", "Every sentence was fully read."),
        ("/help", "/refer 4 she = Mara"),
        ("/laod x", "did you mean /load?"),
        ("/drs 9", "there is no sentence 9"),
        ("/load nowhere.txt", "nowhere.txt: no such file"),
    ],
)
def test_views(talk, command, expected):
    assert expected in talk(TWO_WOMEN, command)


def test_a_correction_changes_the_answers_until_it_is_undone(talk):
    out = talk(
        TWO_WOMEN,
        "/refer 2 she = Flora",
        "Who wore a cloak?",
        "/undo",
        "Who wore a cloak?",
        "/reset",
        "Who wore a cloak?",
    )
    replies = [line for line in out.splitlines() if line.endswith("]")]
    assert [reply.split()[0] for reply in replies] == ["Flora", "Edith", "I"]


def test_another_reading_can_be_chosen(talk):
    question = "Is there a dragon that every knight fought?"
    out = talk("Every knight fought a dragon.", question, "/readings", "/choose 2", question)
    assert "* 1. Every knight > a dragon" in out
    assert "another reading of sentence 1" in out.partition("[unknown]")[0]
    assert out.count("[proved]") == 1


def test_strict_turns_guesses_off(talk):
    out = talk(
        "Hob hurled a turnip at the crow.",
        "What did Hob hurl at the old crow?",
        "/strict",
        "What did Hob hurl at the old crow?",
    )
    assert [line.split()[-1] for line in out.splitlines() if line.endswith("]")] == [
        "[guessed]",
        "[unknown]",
    ]


def test_a_recorded_conversation_passes_as_a_script(talk, run, tmp_path):
    script = tmp_path / "talk.dialogue"
    talk(
        TWO_WOMEN,
        "Who met Flora?",
        "/undo",
        "Flora sang.",
        "Who sang?",
        "Did Edith sing?",
        f"/record {script}",
    )
    assert run("test", script)[:2] == (0, "3 passed, 0 failed\n")
    assert script.read_text().split("\n")[1] == "Proposer: none"


def test_markup_and_escape_codes_stay_text(talk):
    out = talk(
        "Edith wrote [bold]hello[/bold] \x1b[31m <script> on a slate.", "/paraphrase", "/unread"
    )
    assert "[bold]hello[/bold] \\x1b[31m <script>" in out
    assert "\x1b" not in out


def test_an_interrupted_reading_leaves_the_story_whole():
    workspace = workspace_of(Session())
    workspace.read(Story("Bram went to the loft."))

    def interrupt(done, total):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        workspace.read(Story("Bram went to the cellar. He sang."), interrupt)
    assert len(workspace.narrative.sentences) == 1
    assert workspace.ask("Where is Bram?", (), False).answer == "the loft"


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_through_a_real_terminal():
    environment = os.environ | {"TERM": "xterm", "NO_COLOR": "1", "PROMPT_TOOLKIT_NO_CPR": "1"}

    def start():
        child = pexpect.spawn(
            sys.executable,
            ["-m", "qa"],
            env=environment,
            encoding="utf-8",
            timeout=60,
            dimensions=(24, 60),
        )
        child.expect(">")
        return child

    child = start()
    child.send("\x1b[200~Marguerite climbed to the attic.\nShe sneezed.\x1b[201~\r")
    child.expect("Noted")
    child.expect(">")
    child.send("half a line\x03")
    child.expect(">")
    child.send("where is Margu\t")
    child.expect("erite")
    child.send("\r")
    child.expect("Marguerite is at the attic")
    child.expect(">")
    child.sendeof()
    child.expect(pexpect.EOF)
    assert child.wait() == 0
    child = start()
    child.send("\x1b[A")
    child.expect("where is Marguerite")
    child.close(force=True)


def test_a_pasted_conversation_is_taken_in_turn(capsys):
    commands = Commands(workspace_of(Session()), Terminal())
    commands.handle(
        "Olaf went to the barn.\nWhere is Olaf?\nOlaf went to\nthe yard.\n/lf\nWhere is Olaf?\n"
        'He said, "I am cold.\nWhere is my hat?\nI need it."'
    )
    replies = [line for line in capsys.readouterr().out.splitlines() if line.endswith("]")]
    assert replies == ["Olaf is at the barn. [presumed]", "Olaf is at the yard. [presumed]"]


def test_help_and_quit_need_no_slash(talk):
    out = talk("help", "quit", "Bram sang.")
    assert "/refer 4 she = Mara" in out
    assert "Noted" not in out


def test_a_piped_line_that_is_not_text_is_reported(run):
    assert "save it as UTF-8" in run(stdin="Ann met Даша.\n".encode("cp1251"))[1]


def test_ctrl_c_waits_for_an_import_to_finish(tmp_path, monkeypatch):
    (tmp_path / "interrupted.py").write_text(
        "import signal\nsignal.raise_signal(signal.SIGINT)\nWHOLE = True\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(KeyboardInterrupt), deferred_when_delicate():
        importlib.import_module("interrupted")
        for _ in range(6000):
            time.sleep(0.01)
    assert sys.modules.pop("interrupted").WHOLE


def test_a_narrow_terminal_gets_records_in_place_of_columns(talk, monkeypatch):
    monkeypatch.setenv("COLUMNS", "40")
    assert "sentence: 2\n  move: continue\n  main: Edith" in talk(TWO_WOMEN, "/topics")


def test_paraphrases_of_a_naming_and_of_going_home(talk):
    out = talk(
        "Edith had a dog.", "Its name was Rex.", "/paraphrase", "Edith went home.", "/paraphrase"
    )
    assert "The dog is called Rex." in out
    assert out.endswith("\nEdith went home.\n")
