import subprocess
import sys

import pytest

from qa import Session
from qa.session import workspace_of
from stories.loader import bundled
from understanding import ahead

# "Badger" and "Hope" are plain words until the story has used them as names.
TEXT = "\n\n".join(
    [
        *(path.read_text() for path in bundled().values()),
        "The vicar met Hope and Badger. " + "Hope waved. The badger slept. Badger sang. " * 20,
    ]
)


def read():
    session = Session()
    session.tell(TEXT)
    return [
        (s.quality, repr(s.reading.fstructure)) for s in workspace_of(session).narrative.sentences
    ]


@pytest.fixture(scope="module")
def alone():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ahead, "cores", lambda: 1)
        patch.setattr(ahead, "BATCH", 1)
        return read()


@pytest.fixture
def helped(monkeypatch):
    monkeypatch.setattr(ahead, "WORTH_A_HELPER", 1)
    monkeypatch.setattr(ahead, "cores", lambda: 3)


def test_a_helper_changes_no_reading(alone, helped, monkeypatch):
    send, replies = ahead._Helper.send, []

    def send_and_wait(helper, request):
        replies.append(send(helper, request))
        replies[0].result()
        return replies[-1]

    monkeypatch.setattr(ahead._Helper, "send", send_and_wait)
    assert read() == alone
    assert any(reply.result() for reply in replies)


def test_a_helper_that_dies_costs_nothing(alone, helped, monkeypatch):
    start = subprocess.Popen
    brief = "import pickle, sys; sys.stdout.buffer.write(pickle.dumps([]))"
    monkeypatch.setattr(
        subprocess, "Popen", lambda _, **options: start([sys.executable, "-c", brief], **options)
    )
    assert read() == alone


def test_a_helper_that_cannot_start_costs_nothing(alone, helped, monkeypatch):
    monkeypatch.setattr(sys, "executable", "/no/such/python")
    assert read() == alone
