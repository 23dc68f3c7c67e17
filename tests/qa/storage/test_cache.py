"""A writer's edit costs only the chapters that it touches, and changes no reading."""

import pytest

from qa import Session
from qa.narrative import Narrative
from qa.session import workspace_of
from qa.storage import cache
from stories.loader import bundled
from understanding.reader import Reader

CHAPTERS = [bundled()[name].read_text() for name in ("market", "orchard", "lighthouse")]
CHAPTERS += ["Mara had cats and dogs that barked. She slept."]


def loaded(path, chapters):
    path.write_text("".join(f"Chapter {n}\n\n{text}\n\n" for n, text in enumerate(chapters, 1)))
    session = Session()
    session.load(path)
    sentences = workspace_of(session).narrative.sentences
    read = [(s.line, s.quality, repr(s.reading), s.update and s.update.mentions) for s in sentences]
    return repr(read), session.ask("Who slept?").model_dump(exclude={"seconds"})


def counted(monkeypatch, owner, name):
    calls, original = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *given: calls.append(1) or original(*given))
    return calls


@pytest.mark.parametrize(("edited", "most_parsed", "most_read"), [(3, 6, 3), (0, 60, 200)])
def test_an_edit_reads_as_a_cold_load_does(tmp_path, monkeypatch, edited, most_parsed, most_read):
    changed = [f"Tom slept. {text}" if at == edited else text for at, text in enumerate(CHAPTERS)]
    monkeypatch.setenv("STORYPROOF_CACHE", "")
    cold = loaded(tmp_path / "book.txt", changed)
    monkeypatch.setenv("STORYPROOF_CACHE", str(tmp_path / "cache"))
    loaded(tmp_path / "book.txt", CHAPTERS)
    parsed, read = counted(monkeypatch, Reader, "parse"), counted(monkeypatch, Narrative, "_add")
    assert loaded(tmp_path / "book.txt", changed) == cold
    assert 0 < len(parsed) <= most_parsed and len(read) <= most_read


def test_the_key_covers_the_bundled_weights(monkeypatch):
    opened = []
    monkeypatch.setattr(cache.Path, "read_bytes", lambda path: opened.append(path.name) or b"")
    cache._program.__wrapped__()
    assert {"model.bin", "heads.npz", "tokenizer.json", "reference.npz"} <= set(opened)
