"""A language's words belong in its folder. The code tests features and shared concepts."""

import ast
import re
from pathlib import Path

import pytest

from understanding.languages.language import language_codes, load_language
from understanding.lexicon.entries import function_words

ROOT = Path(__file__).parent.parent
# All that reads a story or words a reply. The command line's own messages are in English.
FOLDERS = ["understanding", "discourse", "reasoning", "qa/dialogue", "qa/generation"]
SOURCES = [file for folder in FOLDERS for file in sorted((ROOT / folder).rglob("*.py"))]
SOURCES += [ROOT / "qa" / name for name in ("narrative.py", "workspace.py", "views/explanation.py")]
# The names of the shared concepts, and those of the scorers' features.
NAMING = {ROOT / "understanding" / "concepts.py"}
NAMING |= {
    ROOT / "discourse" / "anaphora" / f"{name}.py"
    for name in ("beliefs", "entity_types", "features", "nominals")
}

# What holds a word of the story.
WORDY = re.compile(r"(^|\.)(pred|keys?|words?|nouns?|lemma|verb|adjective|text)(\[[^\"']*\])?$")
# Function words of English that are also the names of feature values, roles and operators.
LABELS = """and or nor not if then unless whenever no some any all every each both most few many
    more less least so too can may must will would should because although when while where whether
    after before until since as at by for in on to with from than about among past now first last
    later earlier same still back time day year once again own other only next yes together per is
    exactly around near far outside through without even during either today usually right none
    aside has kind part someone never beside following male under links others und several over
    apart always long"""
# Arguments that are a path in a data file, or the name of a concept there.
LOOKUPS = {"table", "words", "classes", "means", "word_for", "has", "gathered", "said", "partial"}
LOOKUPS |= {"say", "_say"}


def literals(node):
    if isinstance(node, ast.Constant):
        return [node.value] if isinstance(node.value, str) else []
    parts = node.elts if isinstance(node, ast.Tuple | ast.Set | ast.List) else []
    return [text for part in parts for text in literals(part)]


def plain_strings(node):
    """The strings that are no docstring, no message of an exception, and no path in the data."""
    if isinstance(node, ast.Raise) or (
        isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    ):
        return
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node
    called = ast.unparse(node.func).rpartition(".")[2] if isinstance(node, ast.Call) else ""
    for child in ast.iter_child_nodes(node):
        if not (called in LOOKUPS and isinstance(child, ast.Constant)):
            yield from plain_strings(child)


def words_in(source):
    """Each line and string by which some source knows a language."""
    closed = {word for code in language_codes() for word in function_words(load_language(code))}
    tree = ast.parse(source)
    for node in ast.walk(tree):
        sides = [node.left, *node.comparators] if isinstance(node, ast.Compare) else []
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute):
            affix = node.func.attr in ("startswith", "endswith", "removeprefix", "removesuffix")
            sides = [node.func.value, *node.args] if affix else []
        if any(WORDY.search(ast.unparse(side)) for side in sides if not literals(side)):
            texts = (text for side in sides for text in literals(side))
            yield from ((node.lineno, text) for text in texts if re.search(r"[^\W\d_]", text))
    for node in plain_strings(tree):
        parts = node.value.lower().split()
        listed = [part for part in parts if part in closed and part.isalpha()]
        if len(parts) == 1 and listed and node.value.islower() and len(listed[0]) > 2:
            yield from [(node.lineno, node.value)] * (node.value not in LABELS.split())
        elif set(parts) & {"the", "of", "be", "have", "he", "she", "it", "they"} and not (
            node.value.isupper()
        ):
            yield node.lineno, node.value


@pytest.mark.parametrize("file", SOURCES, ids=lambda file: str(file.relative_to(ROOT)))
def test_the_code_has_no_word_of_a_language(file):
    found = set(words_in(file.read_text(encoding="utf-8")))
    assert not found or file in NAMING, sorted(found)


@pytest.mark.parametrize(
    "source",
    [
        'moves = clause.pred in ("go", "run")',
        'plural = token.key.endswith("s")',
        'article = "the"',
        'reply = f"It is in the {place}."',
        'PRONOUNS = {"himself", "herself"}',
    ],
)
def test_a_word_that_comes_back_is_found(source):
    assert list(words_in(source))


def test_no_code_asks_which_language_it_has():
    named = re.compile(r"""\b(code|language) (==|!=|in|not in) [("'\[{]""")
    assert not [file for file in SOURCES if named.search(file.read_text(encoding="utf-8"))]


def test_every_list_that_the_code_names_is_in_the_data():
    """A language may leave a list out, so a slip in its name would otherwise pass unseen."""
    languages = [load_language(code) for code in language_codes()]
    missing = []
    for file in SOURCES:
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and ast.unparse(node.func).endswith("language.words"):
                path = [text for argument in node.args for text in literals(argument)]
                if len(path) == len(node.args) and not any(one.words(*path) for one in languages):
                    missing.append(path)
    assert not missing
