"""`storyproof check` and `/check`."""

from __future__ import annotations

import json

from qa.cli.terminal import Terminal, place
from qa.narrative import Narrative
from qa.views.continuity import findings


def check(narrative: Narrative, terminal: Terminal, as_json: bool = False) -> bool:
    """List a story's contradictions. True if it has any."""
    found = findings(narrative)
    if as_json:
        print(json.dumps({"contradictions": [finding.as_json() for finding in found]}))
        return bool(found)
    for number, finding in enumerate(found, 1):
        terminal.say(f"{number}. {finding.reason} [{finding.kind}]", "bold")
        for passage in finding.passages:
            terminal.say(f"  {place(passage)}: {passage.text}")
        for rule in finding.rules:
            terminal.say(f"  given: {rule}", "dim")
    terminal.say(f"Found {len(found) or 'no'} contradiction{'s' * (len(found) != 1)}.")
    return bool(found)
