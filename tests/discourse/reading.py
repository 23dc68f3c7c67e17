"""Reads a story, and says what its phrases were taken for."""

from discourse import questions
from discourse.model import Choices
from qa.generation.phrasing import Phrasing
from qa.narrative import Narrative
from qa.views.cast import characters
from stories.story import Story
from tests.english import ENGLISH
from understanding.lexicon.lexicon import Lexicon


def read(text):
    narrative = Narrative(Lexicon(ENGLISH), None, Choices())
    narrative.read(Story(text))
    assert not any(sentence.fault for sentence in narrative.sentences)
    return narrative


def called(narrative, ref):
    return Phrasing(narrative).entity(narrative.discourse.cast.current(ref))


def doubts(text, question=""):
    """The doubts of the question, or else of the last sentence, each as its kind, the choice and
    the rivals."""
    narrative = read(text)
    found = narrative.sentences[-1].update.doubts
    if question:
        root = narrative.reader.read_question(question, narrative.length).fstructure
        scene = narrative.discourse.scene_for_question(len(narrative.sentences) + 1, ())
        found = questions.question(scene, root, [], False).doubts
    return [
        (d.kind, d.chosen and called(narrative, d.chosen), [called(narrative, r) for r in d.rivals])
        for d in found
    ]


def meant(text, words):
    """Whom the last mention with these words is of."""
    narrative = read(text)
    mentions = narrative.discourse.cast.mentions
    found = [m for m in mentions if narrative.quote(m.core).lower() == words.lower()]
    return called(narrative, max(found, key=lambda mention: mention.origin.start).ref)


def cast(text):
    narrative = read(text)
    return sorted(called(narrative, entity.ref) for entity in characters(narrative))


def speakers(text):
    narrative = read(text)
    return [called(narrative, turn.speaker) for turn in narrative.discourse.cast.floor.turns]
