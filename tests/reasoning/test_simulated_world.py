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
