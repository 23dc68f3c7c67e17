from hypothesis import given, settings
from hypothesis import strategies as st

from discourse.drs.tense import SPEECH_TIME
from discourse.first_order import ACTUAL, conjunction, free_terms
from discourse.scope.readings import sentence_readings
from qa.session import Session, workspace_of
from stories.story import Story
from tests.english import ENGLISH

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
    workspace = workspace_of(Session())
    workspace.read(Story(f"{first.title()} boy {verb} {second} map{clause} to {third} friend."))
    readings = list(sentence_readings(ENGLISH, workspace.narrative.sentences[0].reading.fstructure))
    assert readings
    for reading in readings:
        workspace.become(workspace.state.scoped(reading.scoping()))
        drs = workspace.narrative.discourse.drs
        assert set(free_terms(conjunction(drs.conditions))) <= {ACTUAL, SPEECH_TIME, *drs.refs}
