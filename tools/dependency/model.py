"""The network in torch. `understanding.dependency.network` runs the same sums without it."""

from __future__ import annotations

import torch
from torch import Tensor, nn

from understanding.dependency.encoding import BUCKETS, distance_buckets

from .encoder import Encoder, PooledDropout
from .treebank import Labels

ARC_WIDTH, RELATION_WIDTH = 256, 192
IGNORED = -100


class Parser(nn.Module):
    """The lower layers of a multilingual encoder, under tagging and biaffine heads."""

    def __init__(self, labels: Labels) -> None:
        super().__init__()
        self.encoder = Encoder()
        # Frozen, so that the pieces which no treebank has stay in step with those it has.
        self.encoder.embeddings.word_embeddings.requires_grad_(False)
        width = self.encoder.width
        self.classes = [len(labels.tags), *map(len, labels.features.values()), len(labels.rules)]
        self.dropout = PooledDropout(0.15)
        self.heads = nn.ModuleDict(
            {
                "classes": nn.Linear(width, sum(self.classes)),
                "arc_dependent": nn.Linear(width, ARC_WIDTH),
                "arc_head": nn.Linear(width, ARC_WIDTH),
                "arc": nn.Linear(ARC_WIDTH, ARC_WIDTH),
                "distance": nn.Linear(ARC_WIDTH, BUCKETS),
                "relation_dependent": nn.Linear(width, RELATION_WIDTH),
                "relation_head": nn.Linear(width, RELATION_WIDTH),
                "relation": nn.Linear(3 * RELATION_WIDTH, len(labels.relations)),
            }
        )

    def forward(self, batch: dict[str, Tensor]) -> tuple[Tensor, Tensor, Tensor]:
        """Scores of the classes, of every arc, and of the relations on the gold arcs."""
        heads, relu = self.heads, torch.relu
        pieces = self.encoder(batch["ids"], batch["mask"])
        rows = torch.arange(len(pieces))[:, None]
        words = self.dropout((pieces[rows, batch["first"]] + pieces[rows, batch["last"]]) / 2)
        dependent, head = relu(heads["arc_dependent"](words)), relu(heads["arc_head"](words))
        size = words.shape[1]
        buckets = torch.from_numpy(distance_buckets(size)).expand(len(words), -1, -1)
        arcs = (heads["arc"](dependent) @ head.transpose(1, 2)).float() / ARC_WIDTH**0.5
        arcs = arcs + heads["distance"](dependent).float().gather(2, buckets)
        absent = (batch["first"] < 0)[:, None, :] | torch.eye(size, dtype=torch.bool)
        below = relu(heads["relation_dependent"](words))
        above = relu(heads["relation_head"](words))[rows, batch["heads"].clamp(min=0)]
        relations = heads["relation"](torch.cat([below, above, below * above], -1))
        return heads["classes"](words).float(), arcs.masked_fill(absent, -1e4), relations.float()

    def loss(self, batch: dict[str, Tensor]) -> Tensor:
        """Summed over words. Features and lemmas count for less than the tree."""
        classes, arcs, relations = self(batch)

        def entropy(scores: Tensor, gold: Tensor) -> Tensor:
            return nn.functional.cross_entropy(
                scores.flatten(0, 1), gold.flatten(), ignore_index=IGNORED, reduction="sum"
            )

        tag, *rest = (
            entropy(scores, batch["classes"][..., index])
            for index, scores in enumerate(classes.split(self.classes, -1))
        )
        tree = entropy(arcs, batch["heads"]) + entropy(relations, batch["relations"])
        return tree + 0.6 * tag + 0.25 * sum(rest)
