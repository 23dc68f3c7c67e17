"""The chat proposer, against a server of the test's own on loopback."""

import json
import re
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from qa import Session, StoryproofError
from qa.storage import models
from reasoning.models import server as client

STORY = "Ida adored the old mare. Tom wanted a kite. Every morning, oats filled her bucket."
QUESTION = "What went into the bucket every morning?"
KEY = "sk-not-to-be-shown"


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        self.server.heard.append((self.path, self.headers.get("Authorization"), body))
        if self.server.reply is None:
            self.server.released.wait()
            return
        self.send_response(self.server.code)
        self.send_header("Location", "/elsewhere")
        self.end_headers()
        self.wfile.write(self.server.reply.encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def server():
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        running.heard, running.code, running.released = [], 200, threading.Event()
        running.url = f"http://127.0.0.1:{running.server_port}"
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        yield running
        running.released.set()
        running.shutdown()


def saying(text, **more):
    return json.dumps({"choices": [{"message": {"content": text}, **more}]})


def asked(server, question=QUESTION, story=STORY, **options):
    session = Session(proposer=server.url, **options)
    session.tell(story)
    return session.ask(question)


@pytest.mark.parametrize(
    "text",
    ["oats [3]", "<think>hm [1]</think>Answer: oats (passage 3).", '{"answer": "oats", "p": [3]}'],
)
def test_an_answer_that_its_citation_bears_out_is_a_guess(server, text, monkeypatch):
    monkeypatch.setenv("STORYPROOF_API_KEY", KEY)
    server.reply = saying(text)
    answer = asked(server, proposer_model="tiny")
    assert (answer.answer, answer.status) == ("oats", "guessed")
    assert [item.sentence for item in answer.evidence] == [3]
    ((path, key, body),) = server.heard
    assert (path, key, body["model"]) == ("/v1/chat/completions", f"Bearer {KEY}", "tiny")
    assert "[3] Every morning" in body["messages"][-1]["content"]
    assert KEY not in answer.model_dump_json()


@pytest.mark.parametrize("text", ["oats", "oats [1]", "oats [9]", "apples [3]", "UNKNOWN"])
def test_any_other_is_dropped(server, text):
    server.reply = saying(text)
    assert "model at" not in " ".join(asked(server).assumptions)


def test_a_cited_answer_can_still_be_vetoed(server):
    server.reply = saying("a kite [2]")
    assert asked(server, "What did Tom buy?").status == "unknown"


def test_it_may_write_the_summary(server):
    server.reply = saying("Ida adores a mare that eats oats [1, 3].")
    answer = asked(server, "Summarise the story")
    assert (answer.answer, answer.status) == ("Ida adores a mare that eats oats.", "guessed")
    server.reply = saying("Pirates sink the fleet [1].")
    assert "Pirates" not in asked(server, "Summarise the story").answer


def test_nothing_is_sent_under_strict_or_past_a_limit(server):
    server.reply = saying("UNKNOWN")
    asked(server, strict=True)
    asked(server, "Summarise the story", strict=True)
    assert not server.heard
    asked(server, "What does Ida feed the mare?", until="sentence 2")
    assert server.heard and "oats" not in json.dumps(server.heard)


@pytest.mark.parametrize(
    ("code", "reply", "cause"),
    [
        (307, "", "redirect (307)"),
        (401, KEY, "check STORYPROOF_API_KEY"),
        (500, json.dumps({"error": {"message": f"bad\nkey {KEY}"}}), "(500): bad key ***"),
        (200, "<html>", "not a chat completion"),
        (200, saying(None), "no text"),
        (200, saying("oats", finish_reason="length"), "had not finished"),
        (200, "x" * (client.LARGEST_REPLY + 1), "more than 1 MB"),
        (200, None, "did not answer within"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_failure_is_one_line_without_the_key(server, run, monkeypatch, code, reply, cause):
    monkeypatch.setenv("STORYPROOF_API_KEY", KEY)
    monkeypatch.setattr(client, "TIMEOUT_SECONDS", 0.2 if reply is None else 30)
    server.code, server.reply = code, reply
    status, out, err = run("ask", "-", QUESTION, "--proposer", server.url, stdin=STORY)
    assert (status, out, len(server.heard)) == (2, "", 1)
    assert cause in err and err.count("\n") == 1 and KEY not in err


def test_another_host_is_announced_once_before_anything_is_sent(capsys):
    models._warn.cache_clear()
    for address in ("http://localhost:1", "http://[::1]:1", *["https://models.invalid/v1"] * 2):
        Session(proposer=address)
    assert re.fullmatch(r"storyproof: .*will leave.*models\.invalid\n", capsys.readouterr().err)
    with pytest.raises(StoryproofError, match="not in its address"):
        Session(proposer="http://me:secret@localhost:1")


def test_no_script_names_a_server(server, run, tmp_path):
    script = tmp_path / "a.dialogue"
    script.write_text(f"Proposer: {server.url}\n{STORY}\nQ: {QUESTION}\nA: oats\n")
    code, _, err = run("test", str(script))
    assert (code, server.heard) == (2, []) and "only --proposer may name a server" in err
    server.reply, recorded = saying("oats [3]"), tmp_path / "b.dialogue"
    run("--proposer", server.url, stdin=f"{STORY}\n{QUESTION}\n/record {recorded}\n")
    assert "A: oats" in recorded.read_text() and "127.0.0.1" not in recorded.read_text()
