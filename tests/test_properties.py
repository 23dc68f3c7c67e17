import contextlib
from itertools import product

from hypothesis import given, settings
from hypothesis import strategies as st

from discourse import scope
from discourse.first_order import ACTUAL, conjunction, free_terms
from qa import Session, StoryproofError
from qa.scripts import parse_script
from qa.session import Workspace, workspace_of
from stories.cleaning import Story
from understanding.grammar import read_grammar

# ---- The sliced encoding against every model

NAMES, QUALITIES = ["Ann", "Bob"], ["wise", "brave", "polite"]
QUALITY, NAME, SIGN = st.sampled_from(QUALITIES), st.sampled_from(NAMES), st.booleans()
CLAIMS = st.one_of(
    st.tuples(st.just("fact"), NAME, QUALITY, SIGN),
    st.tuples(st.sampled_from(["every", "no", "some"]), QUALITY, QUALITY, SIGN),
    st.tuples(st.sampled_from(["or", "if"]), NAME, QUALITY, QUALITY),
)


def english(claim):
    kind, a, b, c = claim
    return {
        "fact": f"{a} is {'' if c else 'not '}{b}",
        "every": f"everything that is {a} is {'' if c else 'not '}{b}",
        "no": f"nothing that is {a} is {b}",
        "some": f"there is something that is {a} and {'' if c else 'not '}{b}",
        "or": f"{a} is {b} or {c}",
        "if": f"if {a} is {b} then {a} is {c}",
    }[kind]


def holds(claim, model):
    kind, a, b, c = claim
    if kind == "fact":
        return (b in model[a]) == c
    if kind in ("or", "if"):
        return ((b in model[a]) == (kind == "or")) or c in model[a]
    matching = [(b in qualities) for qualities in model.values() if a in qualities]
    return {
        "every": all(m == c for m in matching),
        "no": not any(matching),
        "some": any(m == c for m in matching),
    }[kind]


KINDS = [
    {q for q, on in zip(QUALITIES, bits, strict=True) if on}
    for bits in product([False, True], repeat=3)
]
MODELS = [
    dict(zip([*NAMES, "third", "fourth"], kinds, strict=True)) for kinds in product(KINDS, repeat=4)
]


@settings(max_examples=120)
@given(st.lists(CLAIMS, min_size=1, max_size=4), CLAIMS)
def test_a_proof_never_contradicts_model_enumeration(claims, question):
    models = [model for model in MODELS if all(holds(claim, model) for claim in claims)]
    session = Session()
    session.tell(" ".join(f"{english(claim)[0].upper()}{english(claim)[1:]}." for claim in claims))
    answer = session.ask(f"Is it true that {english(question)}?")
    truths = {holds(question, model) for model in models}
    assert answer.status != "failed"
    if truths and answer.status == "proved":
        assert truths == {answer.answer == "yes"}
    if len(truths) == 1 and question[0] == "fact":
        assert answer.answer == ("yes" if truths == {True} else "no")


# ---- Scope

DETERMINERS = st.sampled_from(["every", "a", "no", "some", "each", "the"])


@settings(max_examples=40)
@given(
    DETERMINERS,
    DETERMINERS,
    st.sampled_from(["every", "a", "his", "no"]),
    st.booleans(),
    st.booleans(),
)
def test_no_scoping_has_a_free_variable(first, second, third, negated, relative):
    verb, clause = "did not show" if negated else "showed", " that he drew" * relative
    workspace = Workspace()
    workspace.read(Story(f"{first.title()} boy {verb} {second} map{clause} to {third} friend."))
    readings = list(scope.sentence_readings(workspace.narrative.sentences[0].reading.fstructure))
    assert readings
    for reading in readings:
        workspace.become(workspace.state.scoped(reading.scoping()))
        drs = workspace.narrative.discourse.drs
        assert set(free_terms(conjunction(drs.conditions))) <= {ACTUAL, *drs.refs}


# ---- A world of moves and handovers

PEOPLE, PLACES, THINGS = (
    ["Alice", "Hugo", "Nora"],
    ["barn", "cellar", "library", "meadow"],
    ["lamp", "rope"],
)
ACTS = st.tuples(
    st.sampled_from(PEOPLE), st.sampled_from(["go", "go", "handle", "give"]), st.integers(0, 11)
)


@settings(max_examples=40)
@given(st.lists(ACTS, max_size=14))
def test_answers_agree_with_a_simulation(acts):
    place = dict(zip(PEOPLE, PLACES, strict=False))
    holder, lying = {}, {}
    story = [f"{person} walked to the {room}." for person, room in place.items()]
    for person, act, number in acts:
        thing, other = THINGS[number % 2], PEOPLE[number % 3]
        if act == "go":
            place[person] = PLACES[number % 4]
            story.append(
                f"{person} {['ran', 'hurried', 'strolled'][number % 3]} to the {place[person]}."
            )
        elif (
            act == "give" and holder.get(thing) == person != other and place[other] == place[person]
        ):
            holder[thing] = other
            story.append(f"{person} handed the {thing} to {other}.")
        elif holder.get(thing) == person:
            lying[thing] = place[holder.pop(thing)]
            story.append(f"{person} put down the {thing}.")
        elif thing not in holder and lying.get(thing, place[person]) == place[person]:
            holder[thing] = person
            story.append(f"{person} seized the {thing}.")
    session = Session(strict=True)
    session.tell(" ".join(story))
    for person, room in place.items():
        assert session.ask(f"Where is {person}?").answer == f"the {room}"
    for thing in {*holder, *lying}:
        assert (
            session.ask(f"Where is the {thing}?").answer
            == f"the {place[holder[thing]] if thing in holder else lying[thing]}"
        )
        assert session.ask(f"Who has the {thing}?").answer in (
            [holder[thing]] if thing in holder else ["unknown", "nobody"]
        )


# ---- No input breaks a reader

WORDS = [
    "Ann",
    "he",
    "it",
    "they",
    "who",
    "what",
    "how",
    "many",
    "the",
    "a",
    "every",
    "no",
    "not",
    "and",
    "or",
    "if",
    "than",
    "that",
    "of",
    "to",
    "in",
    "is",
    "was",
    "did",
    "had",
    "gave",
    "said",
    "saw",
    "tried",
    "left",
    "only",
    "more",
    "two",
    "3",
    "3/4",
    "Monday",
    "dog",
    "dogs",
    "tall",
    "taller",
    "'s",
    ",",
    ".",
    "?",
    '"',
    "(",
    ")",
    "--",
    ";",
    "one",
    "each",
    "why",
]
NOISE = st.one_of(st.lists(st.sampled_from(WORDS), max_size=12).map(" ".join), st.text(max_size=30))


@settings(max_examples=250)
@given(NOISE, NOISE)
def test_no_text_causes_a_fault(story, question):
    session = Session()
    session.tell(f"Ann had two dogs. {story}")
    assert [s.reading.problem for s in workspace_of(session).narrative.sentences if s.fault] == []
    assert "internal fault" not in session.ask(question).reply
    assert "internal fault" not in session.ask("Who had two dogs?", [question, story]).reply


GRAMMAR_PIECES = [
    "S",
    "NP",
    "->",
    ">",
    '"a|b"',
    "{",
    "}",
    "↑=↓",
    "↑F=v",
    "↓∈↑M",
    "*",
    "?",
    "/np",
    "+1",
    "@x",
    "[p]",
    "template",
    "use",
    "end",
    "gap",
    "parameter",
    "on",
    "$X",
    "\n",
]


@given(st.lists(st.sampled_from(GRAMMAR_PIECES), max_size=14).map(" ".join) | st.text(max_size=40))
def test_the_grammar_reader_gives_rules_or_a_clear_error(text):
    with contextlib.suppress(StoryproofError):
        assert all(rule.daughters for rules in read_grammar(text).rules.values() for rule in rules)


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
