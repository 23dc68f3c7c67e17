"""How many of the slips in a folder of drafts the continuity check finds.

    python benchmarks/slips.py FOLDER [--proposer NAME]

Beside each `NAME.txt`, `NAME.json` has its `slips`, each with a `kind` and words of its `first`
and its `second` sentence. A finding that quotes no sentence of any slip is a false alarm.
"""

from __future__ import annotations

import argparse
import json
from pathlib import Path

from qa import Session
from qa.dialogue.continuity import Finding, check
from qa.session import workspace_of

ENDS = ("first", "second")


def quotes(finding: Finding, words: str) -> bool:
    return any(words in passage.text for passage in finding.passages)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--proposer", default="none")
    options = parser.parse_args()
    planted = found = alarms = 0
    for draft in sorted(options.folder.glob("*.txt")):
        slips = json.loads(draft.with_suffix(".json").read_text(encoding="utf-8"))["slips"]
        session = Session(proposer=options.proposer)
        session.load(draft)
        workspace = workspace_of(session)
        findings = check(workspace.narrative, workspace.proposer).findings
        planted += len(slips)
        found += sum(
            any(all(quotes(f, slip[end]) for end in ENDS) for f in findings) for slip in slips
        )
        alarms += sum(not any(quotes(f, s[end]) for s in slips for end in ENDS) for f in findings)
    print(f"found {found} of {planted}; false alarms: {alarms}")


if __name__ == "__main__":
    main()
