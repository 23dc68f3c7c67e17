"""Compile the Italian and German lemmas of the Open Multilingual Wordnet, as `lemmas.sqlite`.

    apt-get install wordnet-base
    python tools/build_dictionaries.py TRAINING

TRAINING has `CODE-wordnet.tab.gz`, with lemmas by WordNet 3.0 offset, and `CODE-train.conllu.gz`.
The source ranks no senses, so they go by how often English uses each concept. It has no genders
either: a noun has the one that the treebank gives it, or nearly all nouns with its ending.
The treebank's other words are added with no concept, so that their forms are known.
A noun that `lexicon.toml` lists keeps its meaning there; its row only serves to translate.
"""

from __future__ import annotations

import argparse
import gzip
import re
import sqlite3
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path

import conllu
from build_wordnet import FILES, read_synset, records, wanted

from understanding.languages.language import HIERARCHY_LANGUAGE, Language, load_language
from understanding.languages.thesaurus import Thesaurus
from understanding.languages.wordnet import Dictionary
from understanding.lexicon.entries import function_words, is_closed
from understanding.lexicon.verbs import classified

SCHEMA = """
CREATE TABLE word (lemma TEXT, pos TEXT, gender TEXT, senses TEXT, classes TEXT,
    PRIMARY KEY (lemma, pos)) WITHOUT ROWID;
CREATE TABLE listed (synset INTEGER PRIMARY KEY, lemma TEXT, pos TEXT);
"""
MOST_SENSES, SHORTEST = 3, 3
TAGS = {"NOUN": "n", "VERB": "v", "ADJ": "a"}
PEOPLE = 18  # the number of WordNet's file
IMPERSONAL = ("fem", "neut")
# An ending gives a gender if so many nouns have it, and this share of them agree.
FEWEST_NOUNS, AGREEING = 10, 0.95

Word = tuple[str, str]


def concepts(source: Path) -> dict[str, int]:
    """The bundled number of each offset."""
    kept = (
        f"{fields[0]}-{pos}"
        for pos, name in FILES.items()
        for fields in records(source / f"data.{name}")
        if wanted(read_synset(fields))
    )
    return {offset: number for number, offset in enumerate(kept, 1)}


def uses(english: Dictionary, synset: int, pos: str) -> float:
    """How often English has a concept, by the word that heads it."""
    senses = enumerate(english.senses(english.synset(synset).head, pos), 1)
    return next((s.count + 1 / rank for rank, s in senses if s.synset == synset), 0)


def unreflexive(language: Language, verb: str) -> str:
    """The verb from which a reflexive one is made: "pentire" for "pentirsi"."""
    for ending, pattern in language.table("verbs")["lemmas"]["reflexive"]:
        if match := re.fullmatch(pattern.format(verb="(.+)"), verb):
            return f"{match[1]}{ending}"
    return verb


def content_words(treebank: Path) -> list[conllu.Token]:
    with gzip.open(treebank, "rt", encoding="utf-8") as file:
        return [w for tree in conllu.parse_incr(file) for w in tree if w["upos"] in TAGS]


def attested(words: Sequence[conllu.Token]) -> set[Word]:
    """The lemmas of a treebank. A noun or an adjective that it has once may be a slip."""
    seen = Counter((w["lemma"].lower(), TAGS[w["upos"]]) for w in words)
    return {word for word, count in seen.items() if count > 1 or word[1] == "v"}


def inflected(words: Sequence[conllu.Token]) -> set[Word]:
    """What a treebank has only as a form of another word. Wiktionary lists some such plurals."""
    forms, bases = ({(w[key].lower(), TAGS[w["upos"]]) for w in words} for key in ("form", "lemma"))
    return forms - bases


def lemmas(path: Path, numbers: Mapping[str, int], english: Dictionary) -> dict[Word, list[int]]:
    """Each with its concepts, the commonest first. Places are left out."""
    found: dict[Word, dict[int, None]] = defaultdict(dict)
    with gzip.open(path, "rt", encoding="utf-8") as file:
        for offset, kind, lemma, *_ in (row.rstrip().split("\t") for row in file if row[0] != "#"):
            offset = offset.replace("-s", "-a")
            if kind.endswith(":lemma") and offset in numbers:
                own = english.senses(english.synset(numbers[offset]).head, offset[-1])
                if not any(sense.proper for sense in own if sense.synset == numbers[offset]):
                    found[lemma.lower(), offset[-1]][numbers[offset]] = None
    return {
        word: sorted(synsets, key=lambda synset: -uses(english, synset, word[1]))
        for word, synsets in found.items()
    }


def genders(words: Sequence[conllu.Token], listed: Thesaurus) -> dict[str, str]:
    """Those of nouns, and with a hyphen before them, of endings."""
    seen: dict[str, Counter[str]] = defaultdict(Counter)
    for word in words:
        if word["upos"] == "NOUN" and (gender := (word["feats"] or {}).get("Gender")):
            seen[word["lemma"].lower()][gender.lower().replace(",", "|")] += 1
    found = {noun: counts.most_common(1)[0][0] for noun, counts in seen.items()}
    found |= {w: listed.senses(w, "n")[0].gender for w, pos in listed.words() if pos == "n"}
    endings: dict[str, Counter[str]] = defaultdict(Counter)
    for noun, gender in found.items():
        for at in range(1, len(noun)):
            endings[f"-{noun[at:]}"][gender] += 1
    for ending, counts in endings.items():
        gender, count = counts.most_common(1)[0]
        if counts.total() >= FEWEST_NOUNS:
            found[ending] = gender if count >= AGREEING * counts.total() else ""
    return found


def gender_of(noun: str, known: Mapping[str, str], synsets: list[int], english: Dictionary) -> str:
    """One for a person gets none from its ending, which may be of either sex."""
    is_person = any(english.synset(synset).file == PEOPLE for synset in synsets[:1])
    keys = (noun, *(f"-{noun[at:]}" for at in range(1, len(noun)) if not is_person))
    return next((known[key] for key in keys if key in known), "")


@cache
def _classed(english: Language) -> dict[int, set[str]]:
    """The classes that all the English verbs have whose first sense is each concept."""
    found: dict[int, set[str]] = {}
    for verb, names in classified(english).items():
        for sense in english.wordnet.senses(verb, "v")[:1]:
            found[sense.synset] = found.get(sense.synset, {*names}) & {*names}
    return found


def classes(synsets: list[int], english: Language) -> list[str]:
    """Those that a verb has in every sense, by that concept or the one just above it."""
    classed, found = _classed(english), {*english.words("verbs", "lists", "inherited")}
    for synset in synsets:
        near = (up for up, steps in english.wordnet.ancestors(synset).items() if steps <= 1)
        found &= next((classed[up] for up in near if up in classed), set())
    return sorted(found) if synsets else []


def anchors(
    listed: Thesaurus, senses: Mapping[Word, list[int]], english: Dictionary
) -> Iterator[tuple[int, str, str]]:
    """The concept that each listed word is. For a kind, it is the one that has most of the kind's
    listed members under it."""
    votes: Counter[tuple[int, int]] = Counter()
    for word in (word for word in listed.words() if senses.get(word)):
        above = {up for synset in senses[word] for up in english.ancestors(synset)}
        for kind in listed.ancestors(listed.senses(*word)[0].synset):
            votes.update((kind, synset) for synset in above)
    for word in (word for word in listed.words() if senses.get(word)):
        own = listed.senses(*word)[0].synset
        yield max(senses[word], key=lambda synset: votes[own, synset]), *word


def build(language: Language, training: Path, numbers: Mapping[str, int]) -> None:
    english, target = load_language(HIERARCHY_LANGUAGE), language.folder / "lemmas.sqlite"
    target.unlink(missing_ok=True)
    listed = language.wordnet
    assert isinstance(listed, Thesaurus)
    senses = lemmas(training / f"{language.code}-wordnet.tab.gz", numbers, english.wordnet)
    treebank = content_words(training / f"{language.code}-train.conllu.gz")
    plain = {(unreflexive(language, lemma), pos) for lemma, pos in senses if pos == "v"}
    endings = tuple(language.words("morphology", "endings", "infinitive"))
    bare = (w for w in plain | attested(treebank) if w[1] != "v" or w[0].endswith(endings))
    senses = {word: [] for word in bare} | senses
    known, own = genders(treebank, listed), {word for word in listed.words() if word[1] != "n"}
    own |= inflected(treebank) - {*listed.words()}
    closed = {word for word in function_words(language) if is_closed(language, word)}
    closed |= {*language.classes("names", "first")}
    for (lemma, pos), synsets in senses.items():
        things = [s for s in synsets if english.wordnet.synset(s).file != PEOPLE]
        if things and pos == "n" and gender_of(lemma, known, [], english.wordnet) in IMPERSONAL:
            senses[lemma, pos] = things  # a "medaglia" is a winner only by metonymy
    rows = [
        (
            lemma,
            pos,
            gender_of(lemma, known, synsets, english.wordnet) if pos == "n" else "",
            " ".join(map(str, synsets[:MOST_SENSES])),
            " ".join(classes(synsets[:MOST_SENSES], english) if pos == "v" else ()),
        )
        for (lemma, pos), synsets in sorted(senses.items())
        if (lemma, pos) not in own and lemma not in closed
        if lemma.isalpha() and len(lemma) >= SHORTEST
    ]
    database = sqlite3.connect(target)
    database.executescript(SCHEMA)
    database.executemany("INSERT INTO word VALUES (?,?,?,?,?)", rows)
    linked = anchors(listed, senses, english.wordnet)
    database.executemany("INSERT OR IGNORE INTO listed VALUES (?,?,?)", linked)
    database.commit()
    database.execute("VACUUM")
    database.close()
    print(f"{language.code}: {len(rows)} lemmas, {target.stat().st_size / 1e6:.1f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description="Compile the Italian and German dictionaries.")
    parser.add_argument("training", type=Path)
    parser.add_argument("--source", type=Path, default=Path("/usr/share/wordnet"))
    given = parser.parse_args()
    numbers = concepts(given.source)
    for path in sorted(given.training.glob("*-wordnet.tab.gz")):
        build(load_language(path.name.partition("-")[0]), given.training, numbers)


if __name__ == "__main__":
    main()
