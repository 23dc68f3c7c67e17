"""`storyproof check` and `/check`."""

from __future__ import annotations

import json
from dataclasses import asdict

from qa.cli.terminal import Terminal, place
from qa.dialogue import continuity
from qa.workspace import Workspace


def check(workspace: Workspace, terminal: Terminal, strict: bool, as_json: bool = False) -> bool:
    """List a story's contradictions, and say what was covered. True if it has any."""
    narrative = workspace.narrative
    done = continuity.check(narrative, workspace.proposer, strict)
    if as_json:
        found = [finding.as_json() for finding in done.findings]
        print(json.dumps({"contradictions": found, "coverage": asdict(done.coverage)}))
        return bool(found)
    for number, finding in enumerate(done.findings, 1):
        doubt = f", a query, confidence {finding.confidence:.2f}" * finding.query
        terminal.say(f"{number}. {finding.reason} [{finding.kind}{doubt}]", "bold")
        for passage in finding.passages:
            terminal.say(f"  {place(passage)}: {passage.text}")
        for rule in finding.rules:
            terminal.say(f"  given: {rule}", "dim")
    terminal.say(continuity.outcome(narrative, done))
    for line in continuity.covered(narrative, done.coverage):
        terminal.say(line, "dim")
    return bool(done.findings)
