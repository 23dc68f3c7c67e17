import ast
import re
from pathlib import Path

import pytest

import reasoning
from qa import Session
from tests.english import ENGLISH
from understanding.languages.language import language_codes, load_language

OTHERS = [load_language(code) for code in language_codes() if code != "en"]


def named_reasons():
    for path in Path(reasoning.__file__).parent.rglob("*.py"):
        if "continuity" in path.parts:  # its findings are worded from a file of their own
            continue
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            made = isinstance(node, ast.Call) and getattr(node.func, "id", "")
            named = made in ("axiom", "default") and isinstance(node.args[0], ast.Constant)
            if named and not any(isinstance(argument, ast.Starred) for argument in node.args):
                yield node.args[0].value, len(node.args) - 1


def test_every_axiom_and_default_has_a_wording_that_uses_its_terms():
    wordings = ENGLISH.gathered("reasons")
    found = set(named_reasons())
    assert len(found) > 40
    for name, terms in found:
        assert f"{{{terms}" not in wordings[name]
        assert not terms or f"{{{terms - 1}" in wordings[name]


def terms(template):
    return set(re.findall(r"{(\d)", template))


@pytest.mark.parametrize("language", OTHERS, ids=lambda language: language.code)
@pytest.mark.parametrize(
    "section",
    [
        "reasons",
        "steps",
        "notes",
        "answer",
        "telling",
        "explanation",
        "mismatch",
        "languages",
        "modes",
        "findings",
        "coverage",
    ],
)
def test_every_language_words_all_that_english_does(language, section):
    wanted = ENGLISH.gathered(section)
    own = language.gathered(section)
    assert own.keys() == wanted.keys()
    assert [key for key in own if not terms(own[key]) <= terms(wanted[key])] == []


def test_an_assumption_is_worded_from_its_terms():
    session = Session()
    session.tell("Ann put the key in the container. The container is in the shed.")
    answer = session.ask("Where is the key?")
    assert (answer.answer, answer.status) == ("the container", "presumed")
    assert answer.assumptions == ["the key has not moved since sentence 1"]
