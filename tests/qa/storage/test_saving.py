import json
from pathlib import Path

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from discourse.model import Choices
from qa import Session
from qa.narrative import Narrative
from qa.state import State, Telling
from qa.storage import cache, saving
from stories.assembly import told_story
from stories.loader import bundled
from stories.story import Chapter, Dropped, Kind, Story
from tests.qa.cli.test_repl import (
    TWO_WOMEN,
)

FIXTURES = Path(__file__).parents[2] / "fixtures"


def test_saved_work_opens_with_its_corrections(talk, tmp_path):
    saved = tmp_path / "work.json"
    talk(TWO_WOMEN, "/refer 2 she = Flora", f"/save {saved}")
    assert "Flora wore a cloak." in talk(f"/open {saved}", "Who wore a cloak?")


def test_a_version_1_file_still_opens(talk):
    out = talk(
        f"/open {FIXTURES / 'session-v1.json'}",
        "Who wore a cloak?",
        "Is there a dragon that every knight fought?",
    )
    assert "Flora wore a cloak." in out
    assert "Yes. [proved]" in out


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"format": "storyproof-session", "version": 1, "texts": [{"te', "damaged"),
        (json.dumps({"format": "storyproof-session", "version": 5}), "newer"),
        (
            json.dumps({"format": "storyproof-session", "version": 1, "texts": [3]}),
            "damaged: texts.0",
        ),
    ],
)
def test_a_bad_saved_file_is_refused_and_the_story_is_untouched(talk, tmp_path, content, cause):
    (tmp_path / "bad.json").write_text(content)
    out = talk(TWO_WOMEN, f"/open {tmp_path / 'bad.json'}", "Who met Flora?")
    assert cause in out
    assert "Edith met Flora. [proved]" in out


def test_saving_does_not_overwrite_a_story(talk, tmp_path):
    (tmp_path / "tale.txt").write_text("Mine.")
    assert "is not a saved session" in talk(TWO_WOMEN, f"/save {tmp_path / 'tale.txt'}")
    assert (tmp_path / "tale.txt").read_text() == "Mine."


def test_an_empty_story_does_not_replace_saved_work(talk, tmp_path):
    saved = tmp_path / "work.json"
    talk(TWO_WOMEN, f"/save {saved}")
    assert "no story yet" in talk(f"/save {saved}")
    assert "Edith" in saved.read_text()


def test_a_correction_that_an_edit_has_displaced_is_reported(talk, tmp_path):
    saved = tmp_path / "work.json"
    talk(TWO_WOMEN, "/refer 2 she = Flora", f"/save {saved}")
    assert "no longer fits" not in talk(f"/open {saved}")
    saved.write_text(saved.read_text().replace("met", "visited"))
    assert "no longer fits 1 of its corrections" in talk(f"/open {saved}")


def test_a_version_1_file_with_line_separators_keeps_its_correction_on_the_same_words(talk):
    """Version 1 wrote these characters raw, and split this text into six sentences."""
    out = talk(f"/open {FIXTURES / 'session-v1-separators.json'}", "Who wore a cloak?")
    assert "Opened 5 sentences" in out and "no longer fits" not in out
    assert "Flora wore a cloak. [proved]" in out


def test_a_version_2_file_keeps_its_chapters_and_pages(talk):
    out = talk(f"/open {FIXTURES / 'session-v2.json'}", "Who wore a cloak?")
    assert "Flora wore a cloak. [proved]" in out
    assert "chapter 4, page 2: She wore a cloak." in out


def test_a_version_3_file_keeps_its_language(talk):
    out = talk(f"/open {FIXTURES / 'session-v3.json'}", "Chi portava un mantello?")
    assert "Nina. [proved]" in out


def test_the_language_is_saved_though_the_text_does_not_show_it(run, talk, tmp_path):
    saved = tmp_path / "work.json"
    run("--language", "it", stdin=f"Nina ride.\n/save {saved}")
    assert json.loads(saved.read_text())["language"] == "it"
    assert "Sì. [proved]" in talk(f"/open {saved}", "Nina ride?")


@pytest.mark.parametrize("name", ["session-v1.json", "session-v2.json"])
def test_an_earlier_version_opens_as_english(name):
    assert saving.restore(FIXTURES / name).language == "en"


AWKWARD = st.sampled_from('\u2028\u2029\x85\ufeff\r\n\0\x1a\u0301e"\\')


@given(st.lists(st.text(AWKWARD | st.characters()), max_size=3), st.booleans())
@example(["Ann ran.\u2028Tom hid.\udc80"], False)
def test_any_text_survives_saving(tmp_path_factory, texts, from_file):
    def story(text):
        if not from_file:
            return told_story(text)
        dropped = (Dropped(Kind.NOTE, text, 1, 2),)
        return Story(text, text or "a", (Chapter(0, text, 1),), (2,), (0, 3), dropped)

    state = State(tuple(Telling(story(text)) for text in texts), Choices({5: 1}, {3: (1, 0)}), "it")
    path = tmp_path_factory.getbasetemp() / "any.json"
    saving.save(state, path)
    assert saving.restore(path) == state


def test_a_cache_entry_of_another_release_is_ignored(tmp_path, monkeypatch):
    monkeypatch.setenv("STORYPROOF_CACHE", str(tmp_path / "cache"))
    (story := tmp_path / "story.txt").write_text("Ann ran.")
    with monkeypatch.context() as patch:
        patch.setattr(cache, "_program", lambda: b"another release")
        Session().load(story)
    assert Session().load(story).sentences == 1
    assert len(list((tmp_path / "cache").iterdir())) == 2


@pytest.mark.parametrize("name", sorted(bundled()))
def test_a_story_is_read_once_and_then_comes_from_the_cache(name, tmp_path, monkeypatch):
    monkeypatch.setenv("STORYPROOF_CACHE", str(tmp_path))
    sentences = Session().load(name).sentences
    monkeypatch.setattr(Narrative, "_add", None)
    assert Session().load(name).sentences == sentences


def test_a_long_chain_of_days_is_cached_and_still_counted(tmp_path, monkeypatch):
    monkeypatch.setenv("STORYPROOF_CACHE", str(tmp_path / "cache"))
    story = tmp_path / "days.txt"
    story.write_text("The next day Tom ran. " * 300 + "On Monday Ann came. The next day Ann left.")
    Session().load(story)
    monkeypatch.setattr(Narrative, "_add", None)
    session = Session()
    session.load(story)
    assert session.ask("What day did Ann leave?").answer == "Tuesday"
