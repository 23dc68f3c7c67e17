import pytest

from qa import Session
from tests.english import ENGLISH
from understanding.dependency.nodes import Showing, chunks
from understanding.dependency.parsers import load_parser
from understanding.dependency.robust.parser import RobustParser
from understanding.lexicon.lattice import lattice
from understanding.lexicon.lexicon import Lexicon
from understanding.lfg.parser import STEP_BUDGET, BudgetSpent, DeepParser
from understanding.reader import Quality, Reader
from understanding.tokenization.sentences import split_sentences
from understanding.tokenization.tokens import tokenize
from understanding.valency.completion import complete

LEXICON = Lexicon(ENGLISH)


def deep(text, category="STATEMENT"):
    tokens = tokenize(ENGLISH, text)
    return DeepParser(tokens, lattice(tokens, LEXICON, {}), LEXICON).parse(category)


def robust(text):
    tokens = tokenize(ENGLISH, text)
    parser = RobustParser(LEXICON)
    shown = Showing.of(ENGLISH, chunks(ENGLISH, tokens, lattice(tokens, LEXICON, {})), ".")
    _, roots = shown.planted(load_parser(None, "en").parse([shown.words])[0])
    found = parser.parse(roots)
    return found, parser.partial


def outline(part):
    """Predicates, functions and roles: what the later layers depend on."""
    inside = sorted(
        (name, part[f"ROLE.{name}"] or value["ROLE"], outline(value))
        for name, value in part.functions
    )
    return [part.pred.replace("that", "who"), part["NEG"], inside]


@pytest.mark.parametrize(
    "text",
    [
        "The miller handed his daughter a spindle",
        "The spindle was hidden by an old woman",
        "She did not want to leave the tower",
        "The king persuaded the girl to sing",
        "A man who sold pots walked into the village",
        "He knew that the queen had lost her ring",
        "The boy opened the gate and fed the geese",
        "There was a toad in the well",
    ],
)
def test_both_parsers_give_the_same_f_structure(text):
    found, partial = robust(text)
    assert not partial
    assert outline(complete(found, LEXICON)) == outline(complete(deep(text)[0].fstructure, LEXICON))


def test_control_shares_one_f_structure():
    persuaded = complete(deep("Ann persuaded Bo to stay")[0].fstructure, LEXICON)
    promised = complete(deep("Ann promised Bo to stay")[0].fstructure, LEXICON)
    assert persuaded.get("XCOMP").get("SUBJ") is persuaded.get("OBJ")
    assert promised.get("XCOMP").get("SUBJ") is promised.get("SUBJ")


def test_agreement_completeness_and_coherence():
    assert deep("The geese waddle")[0].cost + 3 < deep("The geese waddles")[0].cost
    assert deep("Him sang") == []
    assert deep("She slept him that he sang") == []


def test_a_relative_clause_is_an_island():
    assert deep("What did she say that he stole", "QUESTION")
    for parse in deep("What did she meet a thief who stole", "QUESTION"):
        relatives = [mod for part in parse.fstructure.walk() for mod in part.all("MOD")]
        assert not any(inner.cat == "gap" for mod in relatives for inner in mod.walk())


def test_twenty_prepositional_phrases_stay_within_the_budget():
    tokens = tokenize(ENGLISH, "Ann saw a bird" + " near the tower by the lake" * 10)
    parser = DeepParser(tokens, lattice(tokens, LEXICON, {}), LEXICON)
    assert parser.parse("STATEMENT")
    assert parser.steps < STEP_BUDGET


def test_a_sentence_of_two_hundred_words_is_read_and_the_budget_bounds_the_deep_parser():
    text = ", and ".join(["the old miller carried a heavy sack to the mill"] * 19)
    tokens = tokenize(ENGLISH, text)
    with pytest.raises(BudgetSpent):
        DeepParser(tokens, lattice(tokens, LEXICON, {}), LEXICON, budget=500).parse("STATEMENT")
    assert len(text.split()) > 200
    assert Reader(LEXICON).read(next(split_sentences(ENGLISH, text))).quality != Quality.UNREAD


def test_an_unreadable_sentence_is_skipped_and_the_story_goes_on():
    session = Session()
    assert session.tell("Ann sang. Blah" + " blah" * 500 + ". Bo danced.").unread == 1
    assert session.ask("Who danced?").answer == "Bo"


def test_a_partly_read_sentence_never_proves():
    session = Session()
    assert session.tell("Ann sang (or so they would have us believe).").partial == 1
    assert session.ask("Did Ann sing?").status != "proved"


def test_a_failed_question_says_where_it_stopped_and_suggests_a_spelling():
    session = Session()
    session.tell("Ann sang.")
    answer = session.ask("Whre of the is?")
    assert answer.status == "failed"
    assert "I stopped at" in answer.reply and 'did you mean "where"' in answer.reply
