import io
import sys

import pytest
from hypothesis import HealthCheck, settings

from qa.cli import main

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def private_folders(tmp_path_factory):
    """No test touches the history, the cache or the models of whoever runs it."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("STORYPROOF_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("XDG_STATE_HOME", str(tmp_path_factory.mktemp("state")))
        patch.setenv("XDG_DATA_HOME", str(tmp_path_factory.mktemp("data")))
        patch.setenv("STORYPROOF_PROPOSER", "none")
        yield


@pytest.fixture
def run(capsys, monkeypatch):
    """Runs the command line in this process, and gives its exit code, output and errors."""

    def command(*arguments, stdin=b""):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(data))))
        code = main([str(argument) for argument in arguments])
        captured = capsys.readouterr()
        return code, captured.out, captured.err

    return command


@pytest.fixture
def talk(run):
    """Types lines into the REPL, and gives what it printed."""

    def conversation(*lines):
        code, out, err = run(stdin="\n".join(map(str, lines)))
        assert (code, err) == (0, "")
        return out

    return conversation
