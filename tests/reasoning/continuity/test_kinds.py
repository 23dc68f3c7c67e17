"""Each contradiction has a twin that differs a little and is none."""

import pytest

from qa import Session
from qa.dialogue.continuity import check
from qa.session import workspace_of

# The kind, what is told first, what contradicts it, and what does not.
TWINS = [
    ("trait", "Ann's eyes were blue.", "She shut her brown eyes.", "She shut her pale eyes."),
    ("trait", "Tom had grey eyes.", "Tom was a green-eyed boy.", "Tom had gray eyes."),
    ("trait", "Ann had blue eyes.", "Ann's eyes were brown.", "Ann's eyes were not brown."),
    ("trait", "Ann had blue eyes.", "Ann had green eyes.", "Ann wished that she had green eyes."),
    ("trait", "Ann had blue eyes.", "Ann's dark eyes shone.", "Ann's mother's dark eyes shone."),
    ("trait", "Ann had red hair.", "Ann's hair was black.", "Ann dyed it. Ann's hair was black."),
    ("trait", "Tom was left-handed.", "Tom was right-handed.", "Sam was right-handed."),
    ("trait", "Ann was born in Paris.", "Ann was born in Spain.", "Ann was born in France."),
    ("trait", "Ann was born in Leeds.", "Ann was born in London.", "Ann was born in Yorkshire."),
    ("kinship", "Tom was Ann's brother.", "Ann was Tom's cousin.", "Ann was Tom's sister."),
    ("kinship", "Tom was Ann's uncle.", "Tom was Ann's father.", "Tom was Sam's father."),
    ("kinship", "Jane was Tom's mother.", "Tom was the son of Ruth.", "Tom was the son of Sam."),
    ("kinship", "Ann was an only child.", "Ann's brother Tom came.", "Ann's cousin Tom came."),
    ("age", "Ann was ten years old.", "Ann was fourteen.", "Four years later Ann was fourteen."),
    ("age", "Ann was a ten-year-old.", "Ann was eleven.", "Her birthday came. Ann was eleven."),
    ("age", "Ann was ten.", "Ann was six years old.", "When Ann was six years old, she fell."),
    ("age", "Ann was ten.", "Two years later Ann was twenty.", "Ten years later Ann was twenty."),
    ("age", "Ann was ten.", '"I am twelve," said Ann.', '"I am twelve," said Ann. It was a lie.'),
    ("age", "Tom was older than Ann.", "Ann was older than Tom.", "Ann was younger than Tom."),
    ("age", "Tom was a man of sixty.", "Tom was forty.", "Tom was sixty years old."),
    ("count", "Ann was the mother of six children.", "Ann had two children.", "Ann had two dogs."),
    ("death", "Tom was found dead.", "Tom waved.", "Tom lay there."),
    ("date", "Ann was born in May 1901.", "Ann was born in 1903.", "Ann was born in 1901."),
    ("date", "Ann was born in 1901.", "In 1911 Ann was twenty.", "In 1911 Ann was nine."),
    ("count", "Tom had three sisters.", "Tom's two sisters came.", "Tom's two brothers came."),
    ("count", "The inn had about fifty rooms.", "The inn had ten rooms.", "The inn had 48 rooms."),
    ("count", "Tom had two dogs.", "Tom had three dogs.", "Tom bought a dog. Tom had three dogs."),
    (
        "place",
        "Ann was in London.",
        "At that very moment Ann was in Paris.",
        "The next day Ann was in Paris.",
    ),
    (
        "place",
        "At noon on Monday Ann sat in the kitchen.",
        "At noon on Monday Ann was in the garden.",
        "At noon on Tuesday Ann was in the garden.",
    ),
    (
        "possession",
        "Tom gave his knife to Ann.",
        "Tom cut the rope with his knife.",
        "Ann gave it back. Tom cut the rope with his knife.",
    ),
    ("possession", "Ann sold her ring.", "Ann wore the ring.", "Ann wore her new ring."),
    ("death", "Tom died in May.", "Tom opened the door.", "Tom had opened the door."),
    ("death", "Tom was killed.", '"Hello," said Tom.', 'His ghost came. "Hello," said Tom.'),
    ("death", "Tom was dead.", "Tom walked in.", "Ann had a dream. Tom walked in. Ann woke."),
    ("death", "Tom died.", "Tom came home.", "Ten years earlier, Tom came home."),
    ("death", "Tom fell ill and died.", "Tom smiled.", "Ann remembered it all. Tom smiled."),
    (
        "injury",
        "Ann broke her left wrist.",
        "Her right wrist was in plaster.",
        "Her right ankle ached.",
    ),
    (
        "injury",
        "Tom took a bullet in the left arm.",
        "Tom's wounded right arm throbbed.",
        "Tom raised his right arm.",
    ),
    (
        "object",
        "Tom drove a blue van.",
        "Tom parked his green van.",
        "Tom painted it. Tom parked his green van.",
    ),
    ("object", "Ann drove her Volvo home.", "Ann locked her Saab.", "Ann locked her Volvo."),
    (
        "ability",
        "Ann could not swim.",
        "Ann swam to the buoy.",
        "Ann learned to swim. Ann swam to the buoy.",
    ),
    (
        "ability",
        "Tom could not read a single line.",
        "Tom read the notice.",
        "Sam read the notice.",
    ),
    (
        "name",
        "Ann had a dog called Biscuit.",
        "Crumpet wagged his tail.",
        "Biscuit wagged his tail.",
    ),
    (
        "kinship",
        "Ann grew up without brothers or sisters.",
        "Ann's brother rang.",
        "Ann's cousin rang.",
    ),
    ("count", "Ann had five keys.", "All four keys were rusty.", "All five keys were rusty."),
    (
        "date",
        "Tom came on Monday.",
        "The next day, a Friday, Tom left.",
        "The next day, a Tuesday, Tom left.",
    ),
    ("age", "Ann was in her sixties.", "Ann was forty-two.", "Ann was sixty-two."),
    ("logic", "No cat is a dog. Rex is a dog.", "Rex is a cat.", "Rex is a pet."),
]


def found_in(text):
    session = Session(proposer="none")
    session.tell(text)
    return check(workspace_of(session).narrative).findings


@pytest.mark.parametrize(("kind", "first", "clashing", "harmless"), TWINS)
def test_a_contradiction_is_found_and_its_twin_is_not(kind, first, clashing, harmless):
    [finding] = found_in(f"{first} {clashing}")
    assert finding.kind == kind
    assert " ".join(passage.text for passage in finding.passages) == f"{first} {clashing}"
    assert found_in(f"{first} {harmless}") == []
