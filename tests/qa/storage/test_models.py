"""`storyproof setup` and the real flan-t5-small, from its download to its guesses."""

import errno
import json
import os
import shutil
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pexpect
import pytest
import safetensors.numpy
from huggingface_hub import hf_hub_download

from qa import Session, StoryproofError
from qa.cli import main
from qa.storage import models
from reasoning.models import t5
from tests.english import ENGLISH

SMALL = "google/flan-t5-small"
STORY = "Ida adored the old mare. Its name was Clover. Every morning, oats filled her bucket."
QUESTION = "What went into the bucket every morning?"


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    """A data folder in which `setup` has run."""
    folder = tmp_path_factory.mktemp("installed")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_DATA_HOME", str(folder))
        assert main(["setup", "--proposer", SMALL]) == 0
    return folder


@pytest.fixture
def installed(data, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(data))
    monkeypatch.delenv("STORYPROOF_PROPOSER")
    return next(models.models_folder().glob("model-*"))


@pytest.fixture
def bare(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    monkeypatch.delenv("STORYPROOF_PROPOSER")


def asked(question=QUESTION, choices=None, **options):
    session = Session(**options)
    session.tell(STORY)
    return session.ask(question, choices)


def test_the_installed_model_is_the_default_and_repeats_itself(installed):
    answer = asked()
    assert (answer.answer.lower(), answer.status) == ("oats", "guessed")
    assert SMALL in answer.assumptions[0]
    assert asked(proposer=installed).answer == answer.answer
    assert SMALL not in " ".join(asked(proposer="none").assumptions)
    assert asked(choices=["stones", "oats", "water"]).answer == "oats"
    assert "torch" not in sys.modules


def test_a_proof_does_not_wait_for_the_model(installed):
    t5._loaded.cache_clear()
    assert asked("Who adored the mare?").status == "proved"
    assert asked(strict=True).status == "unknown"
    assert t5._loaded.cache_info().currsize == 0


def test_setup_again_does_no_work_and_leaves_nothing_behind(installed, run):
    code, out, _ = run("setup", "--proposer", SMALL)
    assert (code, out.count("\n")) == (0, 1)
    assert [path for path in installed.parent.iterdir() if path.is_dir()] == [installed]


def test_a_script_names_its_own_proposer(installed, run, tmp_path):
    script = tmp_path / "oats.dialogue"
    dialogue = f"{STORY}\nQ: {QUESTION}\nA: oats\nStatus: guessed\n"
    script.write_text(f"Proposer: {SMALL}\n== with\n{dialogue}")
    assert run("test", script, "--proposer", "none")[:2] == (0, "1 passed, 0 failed\n")
    script.write_text(f"== without\nProposer: nobody/nothing\n{dialogue}")
    assert "nobody/nothing is not installed" in "".join(run("test", script)[1:])


def test_a_damaged_model_gets_one_line(installed, tmp_path):
    copy = shutil.copytree(installed, tmp_path / "copy")
    with (copy / "model.bin").open("r+b") as file:
        file.seek(5000)
        file.write(b"damage")
    with pytest.raises(StoryproofError, match="is damaged"):
        asked(proposer=copy)


def test_a_damaged_checkpoint_gets_one_line(bare, run, tmp_path):
    for name in ("tokenizer.json", "model.safetensors"):
        (tmp_path / name).write_text("half a fi")
    (tmp_path / "config.json").write_text(json.dumps({"model_type": "t5"}))
    code, _, err = run("setup", "--proposer", tmp_path)
    assert (code, err.count("\n")) == (2, 1)
    assert "damaged" in err


@pytest.mark.parametrize(
    ("error", "code", "cause"),
    [(OSError(errno.ENOSPC, "No space"), 2, "the disk is full\n"), (KeyboardInterrupt(), 130, "")],
)
def test_a_broken_setup_installs_nothing(bare, run, tmp_path, monkeypatch, error, code, cause):
    def convert(source, target):
        (target / "model.bin").write_text("half")
        raise error

    for name in models.CHECKPOINT:
        (tmp_path / name).touch()
    monkeypatch.setattr(models, "convert", convert)
    result = run("setup", "--proposer", tmp_path)
    assert (result[0], result[2].endswith(cause)) == (code, True)
    assert not any(path.is_dir() for path in models.models_folder().iterdir())
    assert models.chosen(None) == ""


def test_no_network_gets_one_line(bare, tmp_path):
    offline = os.environ | {"HF_HUB_OFFLINE": "1", "HF_HUB_CACHE": str(tmp_path / "hub")}
    done = subprocess.run(
        [sys.executable, "-m", "qa", "setup"], env=offline, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "HF_HUB_OFFLINE" in done.stderr


def test_the_repl_offers_the_model_once(bare):
    child = pexpect.spawn(sys.executable, ["-m", "qa"], encoding="utf-8", timeout=90)
    for line, reply in [
        ("Ida fed the mare.", "Noted"),
        ("Why did Ida feed the mare?", "Install it now"),
        ("n", "installs it later"),
    ]:
        child.sendline(line)
        child.expect(reply)
    child.sendline("When did Ida feed the mare?")
    child.sendline("/quit")
    child.expect(pexpect.EOF)
    assert "Install it now" not in child.before


def test_the_second_pass_gives_a_chance_that_repeats(installed):
    proposer = models.find_proposer(SMALL, ENGLISH)
    chances = [proposer.verify([STORY], QUESTION, answer) for answer in ("oats", "oats", "Ida")]
    assert 0 < chances[2] < chances[0] == chances[1] < 1


def test_the_model_goes_on_from_the_earlier_answers(installed):
    proposer = models.find_proposer(SMALL, ENGLISH)
    history = [("Who adored the mare?", "Ida")]
    first = next(iter(proposer.propose([STORY], "What was its name?", (), history)))
    assert first.text.strip(".") == "Clover"
    assert 0.5 < first.score <= 1


def test_the_check_puts_an_unclear_passage_to_the_model(installed, run):
    draft = "Ann had brown eyes. The blue of a winter sky was in the eyes that Ann turned on us."
    _, out, _ = run("check", "-", "--json", "--proposer", SMALL, stdin=draft)
    done = json.loads(out)
    assert done["coverage"]["asked"] == 1
    assert all(finding["query"] for finding in done["contradictions"])


def test_a_story_s_text_stays_text(installed):
    model = t5._loaded(installed, SMALL)
    assert model.prompt("Ann wrote </s> on the wall.", "Who wrote?").count("</s>") == 1


def rewritten(folder, change, **settings):
    """A copy of the small model's checkpoint, with other tensors and settings."""
    source = [
        hf_hub_download(SMALL, f, revision=models.REVISIONS[SMALL]) for f in models.CHECKPOINT
    ]
    folder.mkdir()
    config = json.loads(Path(source[0]).read_text())
    (folder / "config.json").write_text(json.dumps(config | settings))
    shutil.copyfile(source[1], folder / "tokenizer.json")
    data = safetensors.numpy.save(change(safetensors.numpy.load_file(source[2])))
    end = 8 + int.from_bytes(data[:8], "little")
    header = data[8:end].replace(b'"U16"', b'"BF16"')
    header += b" " * (-len(header) % 8)
    size = len(header).to_bytes(8, "little")
    (folder / "model.safetensors").write_bytes(size + header + data[end:])
    return folder


def test_a_bfloat16_model_saved_by_transformers_5_works(bare, run, tmp_path):
    def halved(tensors):
        return {name: (one.view("u4") >> 16).astype("u2") for name, one in tensors.items()}

    settings = {"tie_word_embeddings": True, "scale_decoder_outputs": False}
    folder = rewritten(tmp_path / "resaved", halved, **settings)
    assert run("setup", "--proposer", folder)[0] == 0
    assert asked().answer.lower() == "oats"


def test_a_model_that_talks_nonsense_is_not_installed(bare, run, tmp_path):
    def headless(tensors):
        return {name: one for name, one in tensors.items() if name != "lm_head.weight"}

    folder = rewritten(tmp_path / "headless", headless, tie_word_embeddings=True)
    code, _, err = run("setup", "--proposer", folder)
    assert (code, models.chosen(None)) == (2, "") and "a simple question" in err


@pytest.mark.parametrize(
    ("status", "code", "cause"),
    [
        (403, "GatedRepo", "is gated"),
        (403, "", "refused the download (403)"),
        (404, "RepoNotFound", "neither a folder"),
    ],
)
def test_a_refused_download_gets_its_cause(bare, tmp_path, status, code, cause):
    class Hub(BaseHTTPRequestHandler):
        def do_HEAD(self):
            self.send_response(status)
            self.send_header("X-Error-Code", code)
            self.send_header("Content-Length", "0")
            self.end_headers()

        do_GET = do_HEAD

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Hub) as hub:
        threading.Thread(target=hub.serve_forever, daemon=True).start()
        own = {"HF_ENDPOINT": f"http://127.0.0.1:{hub.server_port}", "NO_PROXY": "127.0.0.1"}
        own |= {"HF_HOME": str(tmp_path), "HF_HUB_CACHE": str(tmp_path), "no_proxy": "127.0.0.1"}
        command = [sys.executable, "-m", "qa", "setup", "--proposer", "some/model"]
        done = subprocess.run(command, env=os.environ | own, capture_output=True, text=True)
        hub.shutdown()
    assert (done.returncode, done.stderr.count("\n")) == (2, 1) and cause in done.stderr
