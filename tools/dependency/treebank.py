"""Treebanks as training examples, and the inventory of labels that they use."""

from __future__ import annotations

import gzip
import random
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

import conllu

from understanding.dependency.lemmas import Rule, rule_between

FEATURES = (
    *("Case", "Definite", "Degree", "Gender", "Mood", "NumType", "Number", "Person"),
    *("Polarity", "Poss", "PronType", "Reflex", "Tense", "VerbForm", "Voice"),
)
MIN_RELATION, MIN_VALUE, MIN_RULE = 30, 20, 3


@dataclass(frozen=True, slots=True)
class Gold:
    form: str
    rule: Rule | None
    tag: str
    features: dict[str, str]
    head: int
    relation: str
    joined: bool


Tree = list[Gold]


def read(path: Path) -> list[Tree]:
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        return [
            [_gold(token) for token in tree if isinstance(token["id"], int)]
            for tree in conllu.parse_incr(lines)
        ]


def _gold(token: conllu.Token) -> Gold:
    form, lemma = token["form"], token["form" if token["upos"] == "PUNCT" else "lemma"]
    return Gold(
        form,
        None if lemma == "_" else rule_between(form.lower(), lemma.lower()),
        token["upos"],
        token["feats"] or {},
        token["head"],
        token["deprel"],
        (token["misc"] or {}).get("SpaceAfter") == "No",
    )


def with_hyphens_joined(tree: Tree, chance: random.Random) -> Tree:
    """Some treebanks cut "well-known" in three and our tokenizer does not, so show both."""
    for at in range(len(tree) - 2, 0, -1):
        span = tree[at - 1 : at + 2]
        if len(span) < 3 or not (span[1].form == "-" and span[0].joined and span[1].joined):
            continue
        tops = [word for word in span if not at <= word.head <= at + 2]
        if len(tops) == 1 and chance.random() < 0.6:
            form = "".join(word.form for word in span)
            whole = replace(tops[0], form=form, rule=None, joined=span[2].joined)
            tree = [
                replace(word, head=word.head if word.head < at else max(at, word.head - 2))
                for word in [*tree[: at - 1], whole, *tree[at + 2 :]]
            ]
    return tree


@dataclass(frozen=True, slots=True)
class Labels:
    """What the heads choose from. The empty value of a feature means that it is absent."""

    tags: list[str]
    relations: list[str]
    features: dict[str, list[str]]
    rules: list[Rule]


def labels_of(trees: list[Tree]) -> Labels:
    words = [word for tree in trees for word in tree]
    relations = Counter(word.relation for word in words)
    values = Counter(pair for word in words for pair in word.features.items())
    rules = Counter(word.rule for word in words if word.rule is not None)
    return Labels(
        sorted({word.tag for word in words}),
        sorted({r if n >= MIN_RELATION else r.split(":")[0] for r, n in relations.items()}),
        {
            name: ["", *sorted(v for (f, v), n in values.items() if f == name and n >= MIN_VALUE)]
            for name in FEATURES
        },
        sorted(rule for rule, n in rules.items() if n >= MIN_RULE),
    )
