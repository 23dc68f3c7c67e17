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
