import contextlib
from xml.etree import ElementTree

from hypothesis import given
from hypothesis import strategies as st

from qa import StoryproofError
from qa.scripting.scripts import parse_script


@given(
    st.lists(
        st.sampled_from(
            ["== t", "Q: q", "Q:", "A: a", "Status: proved", "Status: x", "Load: f", "#", ""]
        )
        | st.text(max_size=9),
        max_size=8,
    )
)
def test_the_script_reader_gives_dialogues_or_a_clear_error(lines):
    with contextlib.suppress(StoryproofError):
        assert any(
            step.kind == "ask"
            for dialogue in parse_script("\n".join(lines), "s")
            for step in dialogue.steps
        )


def test_a_failing_script_shows_where_and_why_and_writes_junit(run, tmp_path, story):
    script = tmp_path / "tale.dialogue"
    script.write_text(
        "== rowing\nLoad: story.txt\nQ: Who rowed?\nA: Odile\nQ: Where is Odile?\nA: <the moon>\n"
    )
    code, out, _ = run("test", tmp_path, "--junit", tmp_path / "out.xml")
    assert code == 1
    for expected in (
        f"{script}:5",
        "expected: <the moon>",
        "the island (presumed)",
        "[1] Odile rowed",
        "1 passed, 1 failed",
    ):
        assert expected in out
    suite = ElementTree.parse(tmp_path / "out.xml").getroot()
    assert (suite.get("tests"), suite.get("failures")) == ("2", "1")


def test_a_mistake_in_a_script_is_reported_with_its_line(run, tmp_path):
    script = tmp_path / "bad.dialogue"
    script.write_text("Odile sang.\nA: yes\n")
    assert run("test", script)[::2] == (2, f"storyproof: {script}:2: A: must follow a Q: line\n")


def test_an_expectation_in_lower_case_is_checked_and_not_told(run, tmp_path):
    script = tmp_path / "tale.dialogue"
    script.write_text("Odile sang.\nQ: Who sang?\na: Ivo\nq : Did Odile sing?\nA: yes\n")
    assert run("test", script)[1].endswith("1 passed, 1 failed\n")


def test_junit_replaces_only_a_junit_report(run, tmp_path, story):
    (script := tmp_path / "tale.dialogue").write_text("Ann ran.\nQ: Who ran?\nStatus: proved")
    before = story.read_text()
    code, out, err = run("test", script, "--junit", story)
    assert (code, out, story.read_text()) == (2, "", before)
    assert "is not a JUnit report" in err
    assert [run("test", script, "--junit", tmp_path / "out.xml")[0] for _ in range(2)] == [0, 0]


def test_a_story_that_cannot_be_loaded_costs_its_dialogue_alone(run, tmp_path):
    asked = "Q: Who ran?\nA: Ann\nStatus: proved\n"
    (script := tmp_path / "tale.dialogue").write_text(
        f"== lost\nLoad: lost.txt\n{asked}== found\nAnn ran.\n{asked}"
    )
    code, out, err = run("test", script, "--junit", tmp_path / "out.xml")
    assert (code, err) == (1, "")
    assert f"FAIL {script}:2: lost.txt: no such file" in out and "1 passed, 1 failed" in out
    assert 'message="lost.txt: no such file"' in (tmp_path / "out.xml").read_text()


def test_a_script_may_forbid_an_answer(run, tmp_path):
    script = tmp_path / "forbidden.dialogue"
    asked = "Ida fed the mare.\nQ: Who fed the mare?\nA: "
    for forbidden, code in [("!Bo", 0), ("!Ida", 1), ("! Bo | Ida", 1), ("!~ida", 1), ("!", 2)]:
        script.write_text(f"{asked}{forbidden}\n")
        assert run("test", script)[0] == code, forbidden
    script.write_text(
        "Ida fed the mare.\nQ: Did Ida sing?\nA: !yes\nQ: Mare the the of?\nA: !yes\n"
    )
    assert run("test", script)[1].endswith("1 passed, 1 failed\n")
