"""Whether Ctrl-C during a question always raises `KeyboardInterrupt`, and changes no later answer.

python benchmarks/interrupts.py [COUNT]
"""

from __future__ import annotations

import os
import random
import signal
import sys
import threading
import time

from qa import Session

QUESTIONS = (
    "Where is the key?",
    "Did the harbour lie to the north?",
    "Why did Mara go to the shed?",
)
PATIENCE_SECONDS = 2


def main() -> None:
    session, chance = Session(proposer="none"), random.Random(0)
    session.load("lighthouse")

    def answers() -> list[tuple[str, str]]:
        return [(answer.reply, answer.status) for answer in map(session.ask, QUESTIONS)]

    expected, raised, changed = answers(), 0, 0
    count = int(sys.argv[1]) if sys.argv[1:] else 200
    for _ in range(count):
        timer = threading.Timer(chance.uniform(0.002, 0.05), os.kill, (os.getpid(), signal.SIGINT))
        deadline = time.monotonic() + PATIENCE_SECONDS
        try:
            timer.start()
            while time.monotonic() < deadline:
                changed += answers() != expected
        except KeyboardInterrupt:
            raised += 1
        changed += answers() != expected
    print(f"{raised} of {count} interrupts were raised; answers changed {changed} times")


if __name__ == "__main__":
    main()
