import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qa import Session
from tests.english import ENGLISH
from tests.understanding.test_reader import LEXICON, robust
from understanding.dependency.attachments import Attachments
from understanding.dependency.nodes import Showing, chunks
from understanding.dependency.parsers import load_parser
from understanding.dependency.robust.parser import RobustParser
from understanding.dependency.trees import Word
from understanding.lexicon.lattice import lattice
from understanding.lfg.parser import DeepParser
from understanding.tokenization.tokens import tokenize

SHOWN = ("NEG", "SUB", "MOOD", "PASSIVE", "PERF", "INTENSE")


def sketch(part):
    marks = [name if part[name] == "+" else part[name] for name in SHOWN if part[name]]
    inside = " ".join(f"{name.lower()}:{sketch(value)}" for name, value in part.functions)
    return ".".join([part.pred or part.cat, *marks]) + (f"({inside})" if inside else "")


def showing(text):
    tokens = tokenize(ENGLISH, text)
    return Showing.of(ENGLISH, chunks(ENGLISH, tokens, lattice(tokens, LEXICON, {})), ".")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("The cook was not very tall", "be.NEG(subj:cook predlink:tall.INTENSE)"),
        ("The geese were in the yard", "be(subj:goose predlink:in(obj:yard))"),
        ("She left without paying", "leave(subj:she adjunct:without(obj:pay))"),
        ("If it rains, he will stay", "stay(adjunct:rain.if(subj:it) subj:he)"),
        ("He has lost the map", "lose.PERF(subj:he obj:map)"),
        ("Open the gate", "open.command(obj:gate)"),
        ("He found the map she drew", "find(subj:he obj:map(mod:draw(subj:she obj:gap)))"),
        ("She asked whether he knew", "ask(subj:she comp:know.wh(subj:he))"),
        ("He is ill, I think", "think(subj:I comp:be(subj:he predlink:ill))"),
        (
            "She looked under the bed and behind the door",
            "look(subj:she adjunct:coord(conjunct:under(obj:bed) conjunct:behind(obj:door)))",
        ),
    ],
)
def test_a_tree_becomes_an_f_structure(text, expected):
    found, partial = robust(text)
    assert (sketch(found), partial) == (expected, False)


def test_a_relative_clause_gets_an_object_only_if_a_frame_has_room_for_one():
    found, _ = robust("He remembered the day she arrived")
    relative = found.get("OBJ").get("MOD")
    assert relative.get("OBJ") is None and relative.get("TOPIC").pred == "during"


def test_a_clause_that_only_continues_a_supposition_is_not_told_as_a_fact():
    session = Session()
    session.tell(
        "It seemed to the tired old miller on that long grey evening as if the river had risen "
        "over the meadow and that the bridge had fallen."
    )
    assert session.ask("Did the bridge fall?").status == "unknown"


def test_arc_probabilities_decide_between_the_deep_parsers_readings():
    text = "Ann saw a man with a telescope"
    tokens, shown = tokenize(ENGLISH, text), showing(text)

    def host(verb, noun):
        heads = [{2: 1}, {0: 1}, {4: 1}, {2: 1}, {7: 1}, {7: 1}, {2: verb, 4: noun}, {2: 1}]
        pairs = zip(shown.words, heads, strict=True)
        tree = tuple(Word(w, w, "X", {}, max(h, key=h.get), "dep", h) for w, h in pairs)
        cost = Attachments(shown.planted(tree)[0]).cost
        parser = DeepParser(tokens, lattice(tokens, LEXICON, {}), LEXICON, attaching=cost)
        parts = parser.parse("STATEMENT")[0].fstructure.walk()
        return next(p.pred for p in parts if any(v.pred == "with" for _, v in p.functions))

    assert (host(0.9, 0.1), host(0.1, 0.9)) == ("see", "man")


WORDS = "the dog she was not to in of and but if that who ran eating old very 's two , Ann how"


@settings(max_examples=60)
@given(st.lists(st.sampled_from(WORDS.split()), min_size=1, max_size=14))
def test_any_tree_is_read_or_said_to_be_partial(words):
    shown, parser = showing(" ".join(words)), RobustParser(LEXICON)
    _, roots = shown.planted(load_parser(None, "en").parse([shown.words])[0])
    found = parser.parse(roots)
    assert found is not None or parser.partial or not roots
