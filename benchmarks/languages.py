"""Whether the language model helps in a language, which decides its `proposer` parameter.

    python benchmarks/languages.py [SCRIPT]

Each dialogue of the script has a language's code for its title. `storyproof setup` must have been
run.
"""

from __future__ import annotations

import argparse
from collections import Counter
from pathlib import Path

from qa.scripting import scripts
from understanding.languages.language import load_language

USUAL = Path(__file__).parent / "problems" / "guesses.dialogue"


def main() -> None:
    parser = argparse.ArgumentParser(description="Score a script with the model and without.")
    parser.add_argument("script", type=Path, nargs="?", default=USUAL)
    path = parser.parse_args().script
    for dialogue in scripts.read_script(path):
        for used in (False, True):
            load_language(dialogue.title).table("parameters")["proposer"] = used
            counts = Counter(
                "right" if one.passed else "silent" if one.answer.answer == "unknown" else "wrong"
                for one in scripts.run_script(path, [dialogue])
            )
            tally = ", ".join(f"{counts[kind]} {kind}" for kind in ("right", "wrong", "silent"))
            print(f"{dialogue.title} {'with' if used else 'without'} the model: {tally}")


if __name__ == "__main__":
    main()
