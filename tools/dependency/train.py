"""Train the dependency parser: python -m tools.dependency.train TREEBANKS CHECKPOINT

TREEBANKS is a folder with `en-train.conllu.gz`, and the same for `it` and `de`.
"""

from __future__ import annotations

import argparse
import random
import time
from dataclasses import asdict
from pathlib import Path

import torch
from huggingface_hub import hf_hub_download
from torch import Tensor
from torch.nn.utils.rnn import pad_sequence

from understanding.dependency.encoding import PAD, UNKNOWN, Pieces

from . import treebank
from .encoder import BASE
from .model import IGNORED, Parser
from .treebank import Labels, Tree

# How often a round shows each treebank: the small ones come twice.
PASSES = {"en": 1, "it": 2, "de": 2}
BATCH_PIECES, ENCODER_RATE, HEAD_RATE, WARMUP, HIDDEN_PIECES = 900, 3e-4, 2e-3, 0.05, 0.03
PADDING = {"ids": PAD, "mask": 0, "first": -1, "last": -1}
Example = dict[str, Tensor]


def examples(trees: list[Tree], labels: Labels, pieces: Pieces) -> list[Example]:
    relations = {name: index for index, name in enumerate(labels.relations)}
    rules = {rule: index for index, rule in enumerate(labels.rules)}

    def classes(word: treebank.Gold) -> list[int]:
        features = [
            values.index(value) if (value := word.features.get(name, "")) in values else IGNORED
            for name, values in labels.features.items()
        ]
        rule = IGNORED if word.rule is None else rules.get(word.rule, IGNORED)
        return [labels.tags.index(word.tag), *features, rule]

    def relation(name: str) -> int:
        return relations[name if name in relations else name.split(":")[0]]

    def example(tree: Tree) -> Example:
        ids, first, last = pieces.sentence([word.form for word in tree])
        columns = {
            "ids": ids,
            "mask": [1] * len(ids),
            "first": first,
            "last": last,
            "heads": [IGNORED, *(word.head for word in tree)],
            "relations": [IGNORED, *(relation(word.relation) for word in tree)],
            "classes": [[IGNORED] * (len(labels.features) + 2), *map(classes, tree)],
        }
        return {name: torch.tensor(column) for name, column in columns.items()}

    return [example(tree) for tree in trees]


def batches(pool: list[Example], chance: random.Random) -> list[list[Example]]:
    """Sentences of like length go together, so that little is padding."""
    groups: list[list[Example]] = [[]]
    for example in sorted(pool, key=lambda one: (len(one["ids"]), chance.random())):
        if len(example["ids"]) * (len(groups[-1]) + 1) > BATCH_PIECES:
            groups.append([])
        groups[-1].append(example)
    chance.shuffle(groups)
    return groups


def padded(group: list[Example]) -> Example:
    """One batch, with a few pieces hidden so that the network learns to read round them."""
    batch = {
        name: pad_sequence([one[name] for one in group], True, PADDING.get(name, IGNORED))
        for name in group[0]
    }
    hidden = (torch.rand(batch["ids"].shape) < HIDDEN_PIECES) & (batch["ids"] > UNKNOWN)
    return batch | {"ids": batch["ids"].masked_fill(hidden, UNKNOWN)}


def fit(parser: Parser, plan: list[list[Example]]) -> None:
    encoder = [weight for weight in parser.encoder.parameters() if weight.requires_grad]
    heads = list(parser.heads.parameters())
    optimizer = torch.optim.AdamW(
        [{"params": encoder, "lr": ENCODER_RATE}, {"params": heads, "lr": HEAD_RATE}],
        betas=(0.9, 0.98),
        fused=True,
    )
    schedule = torch.optim.lr_scheduler.LambdaLR(
        optimizer,
        lambda step: min((step + 1) / (WARMUP * len(plan)), (1 - step / len(plan)) / (1 - WARMUP)),
    )
    parser.train()
    started, losses = time.monotonic(), []
    for step, group in enumerate(plan, 1):
        with torch.autocast("cpu", torch.bfloat16):
            loss = parser.loss(padded(group)) / BATCH_PIECES
        loss.backward()
        torch.nn.utils.clip_grad_norm_(encoder + heads, 1.0, foreach=True)
        optimizer.step()
        schedule.step()
        optimizer.zero_grad()
        losses.append(loss.item())
        if step % 50 == 0:
            seconds, mean = time.monotonic() - started, sum(losses[-50:]) / 50
            print(f"step {step} of {len(plan)}, {seconds:.0f} s, loss {mean:.3f}", flush=True)


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("treebanks", type=Path)
    options.add_argument("checkpoint", type=Path)
    options.add_argument("--rounds", type=int, default=5)
    options.add_argument("--seed", type=int, default=1)
    given = options.parse_args()
    chance = random.Random(given.seed)
    torch.manual_seed(given.seed)
    trees = {code: treebank.read(given.treebanks / f"{code}-train.conllu.gz") for code in PASSES}
    labels = treebank.labels_of([tree for some in trees.values() for tree in some])
    pieces = Pieces(Path(hf_hub_download(BASE, "tokenizer.json")))
    plan = []
    for _ in range(given.rounds):
        shown = [
            treebank.with_hyphens_joined(tree, chance)
            for code, passes in PASSES.items()
            for tree in trees[code] * passes
        ]
        plan += batches(examples(shown, labels, pieces), chance)
    parser = Parser(labels)
    fit(parser, plan)
    inventory = asdict(labels) | {"rules": [list(rule) for rule in labels.rules]}
    torch.save({"labels": inventory, "weights": parser.state_dict()}, given.checkpoint)


if __name__ == "__main__":
    main()
