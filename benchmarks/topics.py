"""Sets our pronouns and topics beside the trace in Delmonte's "Semantic parsing with LFG and
conceptual representations" (1990), section 6.

    python benchmarks/topics.py PAPER.txt

The paper's text is not part of this project. It gives each Italian sentence as a list of words in
lower case, with `_` for an accent, and then its referring expressions, their antecedents and the
topics. The words that it lists as names get their capitals back, and words that the scan broke
are joined; nothing else is mended.
"""

from __future__ import annotations

import re
import sys
from dataclasses import dataclass
from pathlib import Path

from discourse.drs import Ref
from qa import Session
from qa.narrative import Narrative
from qa.session import workspace_of

ACCENTS = {"o_": "ò", "e_": "è", "a_": "à", "i_": "ì"}
KINDS = ("main", "secondary", "expected")
MOVES = {"retaining": "retain", "shifting": "shift"}
NULL = "pro"


@dataclass(frozen=True)
class Step:
    """`pronouns` pairs each pronoun with the name of its antecedent."""

    text: str
    pronouns: list[tuple[str, str]]
    topics: dict[str, str]
    move: str


def read_trace(paper: str) -> list[Step]:
    blocks = re.split(r"SENTENCE N\. : \d+", paper.partition("Bibliography")[0] or paper)[1:]
    names = set(re.findall(r"pred\(([a-z_]+), ?\[?\+ref,-pro,-ana\]?,3", "".join(blocks)))
    return [_step(block.strip(), names) for block in blocks]


def _step(block: str, names: set[str]) -> Step:
    words = re.split(r"\s*,\s*", block.partition("/")[0].replace("','", "COMMA").strip())
    words = [re.sub(r"^(\w) (?=\1)| (?!COMMA)", "", word) for word in words]
    named = (
        word.replace("_", " ").title() if word in names or "_" in word[:-1] else word
        for word in words
    )
    text = " ".join(named)
    text = re.sub(r"[aeio]_\b", lambda end: ACCENTS[end[0]], text).replace(" COMMA", ",")
    forms = dict(re.findall(r"^ref_express(\d+),pred\((\w+),\[\+ref,\+pro", block, re.MULTILINE))
    links = re.findall(r"^ref_express(\d+): ?(\w+)", block, re.MULTILINE)
    topics = re.findall(r"^(\w+) TOPIC : \w+,pred\((\w+)", block, re.MULTILINE)
    move = re.findall(r"state\(\d+,(\w+)", block)[0]
    return Step(
        text[0].upper() + text[1:] + ".",
        [(forms[number], name) for number, name in links],
        {kind.lower(): name for kind, name in topics},
        MOVES.get(move, move),
    )


def _label(narrative: Narrative, ref: Ref) -> str:
    entity = narrative.discourse.cast.get(ref)
    return (entity.name.lower() or next(iter(entity.nouns), NULL)) if entity else ""


def main() -> None:
    steps = read_trace(Path(sys.argv[1]).read_text(encoding="utf-8"))
    session = Session(language="it", proposer="none")
    session.tell(" ".join(step.text for step in steps))
    narrative = workspace_of(session).narrative
    resolved = alike = moved = 0
    for step, told in zip(steps, narrative.sentences, strict=True):
        assert told.update is not None
        pronouns = [mention for mention in told.update.mentions if mention.form == "pronoun"]
        ours = [(narrative.quote(m.origin).lower(), _label(narrative, m.ref)) for m in pronouns]
        topics = {kind: _label(narrative, getattr(told.update.topics, kind)) for kind in KINDS}
        topics = {kind: name for kind, name in topics.items() if name}
        missed = [
            (form, name)
            for form, name in step.pronouns
            if not any(
                meant == name and (form == NULL or word[:2] == form[:2]) for word, meant in ours
            )
        ]
        resolved += len(step.pronouns) - len(missed)
        alike += topics.get("main") == step.topics.get("main")
        moved += told.update.topics.move == step.move
        print(
            f"{told.number:2} [{told.reading.quality}] pronouns {ours}",
            *(f"missed {m}" for m in missed),
        )
        print(
            f"   ours  {told.update.topics.move:8} {topics}\n   paper {step.move:8} {step.topics}"
        )
    print(f"pronouns {resolved} of {sum(len(step.pronouns) for step in steps)};", end=" ")
    print(f"main topic {alike} of {len(steps)}; move {moved} of {len(steps)}")


if __name__ == "__main__":
    main()
