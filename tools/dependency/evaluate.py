"""Score the bundled model on gold words: python -m tools.dependency.evaluate TREEBANK.conllu.gz ...

Punctuation counts, and relations are compared without their subtypes.
"""

from __future__ import annotations

import argparse
import time
from pathlib import Path
from statistics import mean

from understanding.dependency.network import BUNDLED, Network
from understanding.dependency.trees import Word

from . import treebank
from .treebank import FEATURES, Gold

SURE = 0.9


def _attached(word: Word, gold: Gold) -> bool:
    return word.head == gold.head and word.relation.split(":")[0] == gold.relation.split(":")[0]


def scores(pairs: list[tuple[Word, Gold]]) -> dict[str, float]:
    sure = [(word, gold) for word, gold in pairs if word.probability >= SURE]
    return {
        "tags": mean(word.tag == gold.tag for word, gold in pairs),
        "features": mean(
            all(word.features.get(name) == gold.features.get(name) for name in FEATURES)
            for word, gold in pairs
        ),
        "lemmas": mean(
            word.lemma.lower() == gold.rule.applied(gold.form.lower())
            for word, gold in pairs
            if gold.rule is not None
        ),
        "unlabelled": mean(word.head == gold.head for word, gold in pairs),
        "labelled": mean(_attached(*pair) for pair in pairs),
        "sure arcs": len(sure) / len(pairs),
        "right when sure": mean(_attached(*pair) for pair in sure),
    }


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("treebanks", type=Path, nargs="+")
    options.add_argument("--model", type=Path, default=BUNDLED)
    given = options.parse_args()
    network = Network(given.model)
    for path in given.treebanks:
        gold = treebank.read(path)
        started = time.process_time()
        trees = network.parse([[word.form for word in tree] for tree in gold])
        seconds = time.process_time() - started
        pairs = [pair for both in zip(trees, gold, strict=True) for pair in zip(*both, strict=True)]
        shown = ", ".join(f"{name} {100 * share:.1f}" for name, share in scores(pairs).items())
        print(f"{path.name}: {shown}; {len(pairs) / seconds:.0f} words a second")


if __name__ == "__main__":
    main()
