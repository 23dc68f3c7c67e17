"""The questions that the language model answers and the prover does not, by the missing step.

    python benchmarks/teacher.py SUITE.jsonl --kept answers.json [--limit 60] [--examples 5]

The suite has open questions, in the format of `accuracy.py`. Every third dialogue is held out and
is never shown. The model is slow, so its answers are kept in a file and asked for only once;
`storyproof setup` must have been run for that.
"""

from __future__ import annotations

import argparse
import json
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from accuracy import MATCHES, Json

from discourse.drs import Event
from discourse.questions import Query
from qa import Session
from qa.session import workspace_of
from qa.workspace import Workspace
from reasoning.guessing.candidates import from_text
from reasoning.guessing.search import Search, Thread
from reasoning.kb.knowledge import Record
from reasoning.logic.supports import default
from reasoning.models.protocol import Proposer
from reasoning.world import World
from understanding.reader import Quality

RIGHT = 0.5


def is_right(turn: Json, answer: str) -> bool:
    match = MATCHES[turn.get("match", "words")]
    return any(match(answer, wanted) >= RIGHT for wanted in turn["expect"])


def missing_step(workspace: Workspace, lesson: str) -> tuple[str, str, int]:
    """Why the last question was not proved to have the model's answer, the kind of question that
    it is, and the sentence that has that answer."""
    last, world = workspace.last, workspace.narrative.world
    if last is None:
        return "the question is not parsed", "", 0
    query = last.asked.query
    search = Search(world, query, last.asked.text, False, Thread())
    spans = from_text(search, lesson, default("proposed", "")).spans
    number, kind = spans[0].sentence if spans else 0, search.kind or "yes or no"
    if last.verdict.is_answer:
        return "another answer is proved", kind, number
    if last.asked.quality == Quality.PARTIAL or query.dropped:
        return "the question is partly read", kind, number
    if not number:
        return "the answer is not in the story's words", kind, number
    if world.texts[number].quality in (Quality.PARTIAL, Quality.UNREAD):
        return "the answer's sentence is partly read", kind, number
    return _step_of_logic(world, query, number), kind, number


def _step_of_logic(world: World, query: Query, number: int) -> str:
    asked = [event for event in query.events if not event.mark("ATTRIBUTIVE")]
    told = [
        (event, record)
        for at in range(number - 2, number + 3)
        for record in world.knowledge.by_sentence.get(at, ())
        for event in asked
        if world.concepts.entails(event.kind, record.event.word, event.word) is not None
    ]
    if not told:
        return "the event is told in other words, or only implied"
    same = [(event, record) for event, record in told if _has_subject(query, event, record)]
    if not same:
        return "a participant is not resolved"
    if all(record.sentence != number for _, record in same):
        return "the answer is in another sentence than the event"
    if len(asked) == 1 and not any(record.is_fact for _, record in same):
        return "the event is only said, wanted or possible"
    return "a role, or the rest of the question, is not matched"


def _has_subject(query: Query, asked: Event, record: Record) -> bool:
    """Whether an event has the first participant of the question that the story knows."""
    known = [e for k in asked.links if (e := query.cast.get(k.filler)) and not query.cast.owns(e)]
    told = [e for k in record.event.links if (e := query.cast.get(k.filler))]
    return not known or any(known[0].ref in (one.ref, *one.members) for one in told)


def _proposed(workspace: Workspace, proposer: Proposer, question: str) -> str:
    world, last = workspace.narrative.world, workspace.last
    whole = [sentence.text for sentence in workspace.narrative.sentences]
    search = last and Search(world, last.asked.query, question, False, Thread())
    passages = search.passages if search else whole[:30]
    return next((proposal.text for proposal in proposer.propose(passages, question)), "")


def lessons(dialogues: list[Json], kept: Path) -> Iterator[tuple[str, str, str]]:
    """The missing step, the kind of question and a description, for each that the model wins."""
    answers: dict[str, str] = json.loads(kept.read_text()) if kept.exists() else {}
    proposer = None
    for dialogue in dialogues:
        session = Session(strict=True, proposer="none")
        workspace = workspace_of(session)
        for turn in dialogue["turns"]:
            if "tell" in turn:
                session.tell(turn["tell"])
                continue
            ours, key = session.ask(turn["ask"]).answer, f"{dialogue['id']}: {turn['ask']}"
            if is_right(turn, ours):
                continue
            if key not in answers:
                proposer = proposer or workspace_of(Session()).proposer
                if proposer is None:
                    raise SystemExit("no language model is installed: run `storyproof setup`")
                answers[key] = _proposed(workspace, proposer, turn["ask"])
                kept.write_text(json.dumps(answers, indent=0))
            if is_right(turn, answers[key]):
                step, kind, number = missing_step(workspace, answers[key])
                source = workspace.narrative.sentence(number).shown if number else ""
                yield step, kind, f"{key} -> {answers[key]} (ours: {ours})\n          {source}"


def main() -> None:
    parser = argparse.ArgumentParser(description="List what the model answers and proof does not.")
    parser.add_argument("suite", type=Path)
    parser.add_argument("--kept", type=Path, required=True, help="a file for the model's answers")
    parser.add_argument("--limit", type=int, help="an even sample of this many dialogues")
    parser.add_argument("--examples", type=int, default=3, help="how many to show of each step")
    options = parser.parse_args()
    lines = [line for at, line in enumerate(options.suite.read_bytes().splitlines()) if at % 3 != 2]
    size = min(options.limit or len(lines), len(lines))
    dialogues = [json.loads(lines[at * len(lines) // size]) for at in range(size)]
    steps: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for step, kind, lesson in lessons(dialogues, options.kept):
        steps[step][kind].append(lesson)
    for step, kinds in sorted(steps.items(), key=lambda pair: -sum(map(len, pair[1].values()))):
        ranked = sorted(kinds.items(), key=lambda pair: -len(pair[1]))
        tally = ", ".join(f"{kind} {len(found)}" for kind, found in ranked if kind)
        print(f"{sum(map(len, kinds.values())):4} {step}{f' ({tally})' if tally else ''}")
        for lesson in [one for _, found in ranked for one in found][: options.examples]:
            print(f"       {lesson}")


if __name__ == "__main__":
    main()
