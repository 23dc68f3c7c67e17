"""The report page, as a browser lays it out."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

from qa import Session
from qa.session import workspace_of
from qa.views.report import report
from reasoning.retrieval import texts

BOOK = """Chapter 1: The <img src=x> Mill

Orla is a baker. Her brother Finn is a sailor. Orla's eyes are green.

Chapter 2: The Harbour

Finn sailed to the island. Orla's eyes are brown.
"""
# The page may run no script, so a page around it does the reader's clicking and reports back.
READER = """<!doctype html><pre id="seen"></pre><iframe src="page.html" width="400" height="600"
onload="look(this)"></iframe><script>
function look(frame) {
  const page = frame.contentDocument;
  const text = id => page.getElementById(id).nextElementSibling.innerText;
  const shown = () => ["s1", "s5"].map(id => page.getElementById(id).checkVisibility());
  const seen = {before: shown(), ties: text("ties"), chapters: text("chapters")};
  seen.contradictions = text("contradictions");
  seen.images = page.images.length;
  seen.dangling = [...page.links].filter(a => !page.getElementById(a.hash.slice(1))).length;
  [...page.querySelectorAll(".clash a")].pop().click();
  setTimeout(() => {
    seen.after = shown();
    seen.overflow = page.documentElement.scrollWidth - page.documentElement.clientWidth;
    document.getElementById("seen").textContent = JSON.stringify(seen);
  }, 100);
}</script>"""
FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --allow-file-access-from-files --virtual-time-budget=2000
--dump-dom"""


@pytest.fixture(scope="module")
def narrative(tmp_path_factory):
    path = tmp_path_factory.mktemp("book") / "book.txt"
    path.write_text(BOOK)
    session = Session()
    session.load(path)
    return workspace_of(session).narrative


def test_a_short_story_starts_unfolded_and_gives_each_tie_once(narrative):
    page = report(narrative, "book")
    assert page.count('<details class="chapter" open>') == 3  # and one character's story
    assert len(re.findall(r"'s (?:brother|sister)</td><td>proved", page)) == 1


def test_an_empty_story_has_a_page():
    page = report(workspace_of(Session()).narrative, "nothing")
    assert "The story has no chapters." in page and "None was found." in page


@pytest.mark.skipif(not shutil.which("chromium"), reason="there is no chromium on PATH")
def test_a_reader_follows_a_contradiction_into_a_folded_chapter(narrative, tmp_path, monkeypatch):
    monkeypatch.setattr(texts, "BOOK", 5)
    (tmp_path / "page.html").write_text(report(narrative, "book"), encoding="utf-8")
    (tmp_path / "reader.html").write_text(READER)
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    profile, address = (
        f"--user-data-dir={tmp_path / 'profile'}",
        (tmp_path / "reader.html").as_uri(),
    )
    command = ["chromium", *FLAGS.split(), *as_root, profile, address]
    dom = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout
    seen = json.loads(html.unescape(re.search(r'<pre id="seen">(.*?)</pre>', dom, re.S)[1]))
    assert (seen["before"], seen["after"]) == ([False, False], [False, True])
    assert "Finn is Orla's brother" in seen["ties"]
    assert "The <img src=x> Mill" in seen["chapters"]
    assert "are green" in seen["contradictions"] and "are brown" in seen["contradictions"]
    assert (seen["images"], seen["dangling"], seen["overflow"]) == (0, 0, 0)
