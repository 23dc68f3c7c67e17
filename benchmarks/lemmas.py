"""How often our rules give a treebank's lemma, beside simplemma if that is installed.

    python benchmarks/lemmas.py CODE-dev.conllu.gz

Only nouns, verbs and adjectives count. Ours is the cheapest entry of the word's own class.
"""

from __future__ import annotations

import argparse
import gzip
import importlib
import importlib.util
from pathlib import Path

import conllu

from understanding.languages.language import load_language
from understanding.lexicon.dialect import respelt
from understanding.lexicon.entries import lone_entries, open_entries
from understanding.lexicon.lexicon import Lexicon
from understanding.tokenization.tokens import Token

CATEGORIES = {"NOUN": "N", "VERB": "V", "ADJ": "A"}


def lemma_of(form: str, category: str, lexicon: Lexicon) -> str:
    (token, *_) = respelt(lexicon.language, [Token(form, form, 0, len(form))])
    form = token.key
    entries = (*open_entries(form, lexicon), *lone_entries(lexicon.language, form))
    own = min((e for e in entries if e.category == category), key=lambda e: e.cost, default=None)
    return (own.features.get("LEMMA") or own.features["PRED"]) if own else form


def main() -> None:
    parser = argparse.ArgumentParser(description="Score lemmas against a treebank.")
    parser.add_argument("treebank", type=Path)
    path = parser.parse_args().treebank
    code = path.name.partition("-")[0]
    lexicon = Lexicon(load_language(code))
    with gzip.open(path, "rt", encoding="utf-8") as file:
        words = [w for tree in conllu.parse_incr(file) for w in tree if w["upos"] in CATEGORIES]
    found = {"ours": [lemma_of(w["form"].lower(), CATEGORIES[w["upos"]], lexicon) for w in words]}
    if importlib.util.find_spec("simplemma"):
        lemmatize = importlib.import_module("simplemma").lemmatize
        found["simplemma"] = [lemmatize(word["form"], lang=code).lower() for word in words]
    for name, lemmas in found.items():
        right = sum(a == b["lemma"].lower() for a, b in zip(lemmas, words, strict=True))
        print(f"{name}: {100 * right / len(words):.1f}% of {len(words)}")


if __name__ == "__main__":
    main()
