from hypothesis import given, settings
from hypothesis import strategies as st

from qa import Session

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


# ---- A world of groups, unfinished deeds, denials, loans and counts. No `proved` may be wrong.

WORKS = [
    ("build", "built", "building", "a raft"),
    ("knit", "knitted", "knitting", "a scarf"),
    ("cross", "crossed", "crossing", "the river"),
]
DEEDS = st.tuples(
    st.sampled_from(["did", "was", "began", "did not", "together", "will", "lent", "plums"]),
    st.permutations(PEOPLE),
    st.sampled_from(WORKS),
    st.integers(2, 6),
)


def simulate(deeds):
    """A story, and the true answer to each of some questions. Whatever the story leaves open is
    false in this world, so a proof that it is true is a wrong one."""
    story, done, settled, truths = [], set(), set(), {}
    for how, (one, other, _), (base, past, ing, thing), number in deeds:
        if how == "lent" and "coat" not in settled:
            settled.add("coat")
            story.append(f"{one} had {other}'s coat.")
            truths |= {"Whose coat did " + one + " have?": other, f"Did {one} own the coat?": "no"}
        elif how == "plums" and "plums" not in settled:
            settled.add("plums")
            story.append(f"{one} and {other} picked {number} plums together.")
            truths |= {f"Did {one} pick {number} plums?": "no"}
            truths |= {f"How many plums did {one} and {other} pick?": str(number)}
        elif how not in ("lent", "plums") and not {(one, base), (other, base)} & settled:
            settled |= {(one, base), (other, base)}
            done |= {(one, base)} if how == "did" else set()
            verb = {"did": past, "was": f"was {ing}", "began": f"began to {base}"}
            verb |= {"together": f"and {other} {past}"}
            story.append(f"{one} {verb.get(how, f'{how} {base}')} {thing}.")
            truths[f"Did {one} {base} {thing}?"] = "yes" if (one, base) in done else "no"
    crossed = [f"Did {one} cross the river?" for how, (one, *_), *_ in deeds if how == "together"]
    return " ".join(story), {q: truth for q, truth in truths.items() if q not in crossed}


@settings(max_examples=25)
@given(st.lists(DEEDS, min_size=1, max_size=5))
def test_no_proved_answer_is_false_in_the_simulated_world(deeds):
    story, truths = simulate(deeds)
    session = Session(strict=True)
    session.tell(story)
    for question, truth in truths.items():
        answer = session.ask(question)
        assert answer.status != "failed"
        if answer.status == "proved" or truth != "no":
            assert answer.answer == truth


# ---- Presupposition, polarity, reports and plurals, nested. No proof may be wrong.

# What a construction says of its clause: that it is so, that it is not, or neither (None). The
# first value is for the construction as told, and the second for it under any of `SUSPENDING`.
EMBEDDINGS = {
    "{who} knows that {clause}": (True, True),
    "{who} does not know that {clause}": (True, True),
    "{who} believes that {clause}": (None, None),
    "{who} dreamt that {clause}": (None, None),
    "it is true that {clause}": (True, None),
    "it is false that {clause}": (False, None),
}
SUSPENDING = (
    "According to the miller, {clause}.",
    "In the play, {clause}.",
    "If {clause}, the bell will ring.",
)
# A clause, what it tells, what it takes for granted, and what it leaves open.
CLAUSES = [
    ("{a} sold a red kite", ["Did {a} sell a kite?"], [], ["Did {b} sell a kite?"]),
    ("{a} did not sell a red kite", [], [], ["Did {a} sell a kite?"]),
    ("{a} stopped singing", ["Did {a} stop singing?"], ["Did {a} sing?"], ["Did {b} sing?"]),
    ("{a} did not win again", [], ["Had {a} won before?"], ["Did {b} win?"]),
    ("{a} and {b} blamed each other", ["Did {b} blame {a}?"], [], ["Did {a} blame {a}?"]),
    ("{a} left without a red hat", ["Did {a} leave?"], [], ["Did {a} leave without a hat?"]),
    ("a wolf might bite {a}", [], [], ["Is there a wolf?", "Did a wolf bite {a}?"]),
    ("{a} flew a kite", ["Did {a} fly a kite?"], [], ["Did {a} fly?"]),
    ("{a} and {b} each ate two figs", ["Did {b} eat two figs?"], [], ["Did {b} eat four figs?"]),
    ("{a} and {b} ate six figs between them", [], [], ["Did {a} eat six figs?"]),
]


@settings(max_examples=60)
@given(
    st.sampled_from(CLAUSES),
    st.permutations(PEOPLE),
    st.sampled_from([None, *EMBEDDINGS]),
    st.sampled_from([None, *SUSPENDING]),
)
def test_nested_constructions_give_no_wrong_proof(case, people, embedding, suspending):
    names = {"a": people[0], "b": people[1]}
    clause, told, granted, untold = case
    clause, holds, projects = clause.format(**names), True, True
    if embedding:
        clause = embedding.format(who=people[2], clause=clause)
        holds = EMBEDDINGS[embedding][bool(suspending)]
        projects = "believes" not in embedding and "dreamt" not in embedding
    elif suspending:
        holds = None
    if suspending and not suspending.startswith("If"):
        holds, projects = None, False
    session = Session(strict=True)
    session.tell(
        suspending.format(clause=clause) if suspending else f"{clause[0].upper()}{clause[1:]}."
    )

    def answer(question):
        given = session.ask(question.format(**names))
        assert given.status != "failed"
        return given.answer

    # To deny a clause is not to deny each thing that follows from it.
    allowed = {True: {"yes", "unknown"}, None: {"unknown"}, False: {"no", "unknown"}}[holds]
    assert all(answer(question) in allowed for question in told)
    assert all(answer(q) in ({"yes", "unknown"} if projects else {"unknown"}) for q in granted)
    assert holds is False or all(answer(question) == "unknown" for question in untold)
    if not (embedding or suspending):
        assert all(answer(question) == "yes" for question in (*told, *granted))
