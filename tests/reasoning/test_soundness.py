from itertools import product

from hypothesis import given, settings
from hypothesis import strategies as st

from qa import Session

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
