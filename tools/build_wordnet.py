"""Compile WordNet 3.0 into the read-only SQLite file that ships with the package.

    apt-get install wordnet-base
    python tools/build_wordnet.py

Glosses, Latin taxa, famous people and phrases of more than three words are left out, which keeps
the file under 10 MB. The same input gives the same rows.
"""

from __future__ import annotations

import argparse
import re
import sqlite3
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

TARGET = Path(__file__).resolve().parent.parent / "understanding" / "languages" / "en"
FILES = {"n": "noun", "v": "verb", "a": "adj", "r": "adv"}
KEY_TYPES = {"1": "n", "2": "v", "3": "a", "4": "r", "5": "a"}
# Hypernym, instance, antonym, part, similar, attribute, entailment, derivation, pertainym.
KEPT_LINKS = {"@": "@", "@i": "@", "!": "!", "%p": "%", "&": "&", "=": "=", "*": "*"}
WORD_LINKS = {"+": "+", "\\": "\\"}
PLACE_FILES = {15, 17}

SCHEMA = """
CREATE TABLE word (lemma TEXT, pos TEXT, senses TEXT, PRIMARY KEY (lemma, pos)) WITHOUT ROWID;
CREATE TABLE synset (id INTEGER PRIMARY KEY, file INTEGER, head TEXT, links TEXT);
CREATE TABLE irregular (form TEXT, pos TEXT, lemmas TEXT, PRIMARY KEY (form, pos)) WITHOUT ROWID;
"""

Key = tuple[str, str]


@dataclass
class Synset:
    file: int
    words: list[str]
    links: list[tuple[str, Key, int]]
    frames: list[tuple[int, int]]


def records(path: Path) -> Iterator[list[str]]:
    for line in path.read_text(encoding="utf-8").splitlines():
        if not line.startswith(" "):
            yield line.split("|")[0].split()


def read_synset(fields: list[str]) -> Synset:
    after_words = 4 + 2 * int(fields[3], 16)
    after_links = after_words + 1 + 4 * int(fields[after_words])
    words = [re.sub(r"\(\w+\)$", "", word) for word in fields[4:after_words:2]]
    links = [
        (fields[i], (fields[i + 2].replace("s", "a"), fields[i + 1]), int(fields[i + 3][:2], 16))
        for i in range(after_words + 1, after_links, 4)
    ]
    frames = [
        (int(fields[i + 1]), int(fields[i + 2], 16)) for i in range(after_links + 1, len(fields), 3)
    ]
    return Synset(int(fields[1]), words, links, frames)


def wanted(synset: Synset) -> bool:
    instance = any(symbol == "@i" for symbol, _, _ in synset.links)
    taxon = any(re.match(r"(genus|family|order|class)_[A-Z]", word) for word in synset.words)
    return not taxon and (not instance or synset.file in PLACE_FILES)


def tag_counts(source: Path) -> dict[tuple[str, str, int], int]:
    counts: dict[tuple[str, str, int], int] = defaultdict(int)
    for key, number, count in records(source / "cntlist.rev"):
        lemma, rest = key.split("%")
        counts[lemma, KEY_TYPES[rest[0]], int(number)] += int(count)
    return counts


def sense_text(lemma: str, synset: Synset, number: int, count: int, ids: dict[Key, int]) -> str:
    """One sense as `id:count:flags:frames:derivations`; flag P marks a capitalised word."""
    place = [word.lower() for word in synset.words].index(lemma) + 1
    frames = ",".join(str(frame) for frame, word in synset.frames if word in (0, place))
    derived = ",".join(
        dict.fromkeys(
            str(ids[key])
            for symbol, key, word in synset.links
            if symbol in WORD_LINKS and word == place and key in ids
        )
    )
    flags = "" if lemma in synset.words else "P"
    return f"{number}:{count or ''}:{flags}:{frames}:{derived}".rstrip(":")


def build(source: Path, target: Path) -> None:
    everything = {
        (pos, fields[0]): read_synset(fields)
        for pos, name in FILES.items()
        for fields in records(source / f"data.{name}")
    }
    synsets = {key: synset for key, synset in everything.items() if wanted(synset)}
    ids = {key: number for number, key in enumerate(synsets, 1)}
    counts = tag_counts(source)
    target.unlink(missing_ok=True)
    database = sqlite3.connect(target)
    database.executescript(SCHEMA)
    for key, synset in synsets.items():
        links = " ".join(
            dict.fromkeys(
                f"{KEPT_LINKS[symbol]}{ids[other]}"
                for symbol, other, _ in synset.links
                if symbol in KEPT_LINKS and other in ids
            )
        )
        head = synset.words[0].lower().replace("_", " ")
        database.execute(
            "INSERT INTO synset VALUES (?,?,?,?)", (ids[key], synset.file, head, links)
        )
    for pos, name in FILES.items():
        for lemma, _, total, *rest in records(source / f"index.{name}"):
            keys = [(pos, offset) for offset in rest[-int(total) :]]
            senses = [
                sense_text(lemma, synsets[key], ids[key], counts[lemma, pos, rank], ids)
                for rank, key in enumerate(keys, 1)
                if key in ids
            ]
            latin = "_" in lemma and all(
                ":P" in sense and everything[key].file in (5, 20)
                for sense, key in zip(senses, keys, strict=False)
            )
            if senses and not latin and lemma.count("_") < 3:
                row = (lemma.replace("_", " "), pos, " ".join(senses))
                database.execute("INSERT INTO word VALUES (?,?,?)", row)
        for form, *lemmas in records(source / f"{name}.exc"):
            if "_" not in form:
                row = (form, pos, " ".join(lemmas))
                database.execute("INSERT OR IGNORE INTO irregular VALUES (?,?,?)", row)
    database.commit()
    database.execute("VACUUM")
    database.close()


def write_notice(source: Path, target: Path) -> None:
    lines = (source / "data.noun").read_text(encoding="utf-8").splitlines()
    notice = [re.sub(r"^ +\d+ ?", "", line).rstrip() for line in lines if line.startswith(" ")]
    target.write_text("\n".join(notice) + "\n", encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description="Compile WordNet into the shipped lexicon.")
    parser.add_argument("--source", type=Path, default=Path("/usr/share/wordnet"))
    source = parser.parse_args().source
    if not (source / "data.noun").exists():
        parser.error(f"no WordNet files in {source}; install Debian's wordnet-base")
    build(source, TARGET / "wordnet.sqlite")
    write_notice(source, TARGET / "WORDNET-LICENSE")
    print(f"{(TARGET / 'wordnet.sqlite').stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
