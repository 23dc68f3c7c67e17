"""The lower layers of a pretrained BERT encoder, under the names that its weights have.

It is written out here because transformers does not install beside tokenizers 1.0.
"""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import torch
from huggingface_hub import hf_hub_download
from safetensors.torch import load_file
from torch import Tensor, nn

BASE = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
LAYERS = 6


def base_config() -> Any:
    return json.loads(Path(hf_hub_download(BASE, "config.json")).read_text(encoding="utf-8"))


class PooledDropout(nn.Module):
    """Dropout that cuts its masks from one long one, since drawing them is slow on a CPU."""

    def __init__(self, rate: float) -> None:
        super().__init__()
        self.pool = ((torch.rand(1 << 22) >= rate) / (1 - rate)).bfloat16()

    def forward(self, values: Tensor) -> Tensor:
        if not self.training:
            return values
        start = int(torch.randint(len(self.pool) - values.numel(), ()))
        return values * self.pool[start : start + values.numel()].view(values.shape)


def _group(**modules: nn.Module) -> nn.ModuleDict:
    return nn.ModuleDict(modules)


class Encoder(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        config = base_config()
        self.width, self.heads = config["hidden_size"], config["num_attention_heads"]
        width, inner = self.width, config["intermediate_size"]

        def norm() -> nn.Module:
            return nn.LayerNorm(width, config["layer_norm_eps"])

        def layer() -> nn.Module:
            projections = {name: nn.Linear(width, width) for name in ("query", "key", "value")}
            mixing = _group(dense=nn.Linear(width, width), LayerNorm=norm())
            return _group(
                attention=nn.ModuleDict({"self": _group(**projections), "output": mixing}),
                intermediate=_group(dense=nn.Linear(width, inner)),
                output=_group(dense=nn.Linear(inner, width), LayerNorm=norm()),
            )

        self.embeddings = _group(
            word_embeddings=nn.Embedding(config["vocab_size"], width),
            position_embeddings=nn.Embedding(config["max_position_embeddings"], width),
            token_type_embeddings=nn.Embedding(config["type_vocab_size"], width),
            LayerNorm=norm(),
        )
        self.encoder = _group(layer=nn.ModuleList(layer() for _ in range(LAYERS)))
        pretrained = load_file(hf_hub_download(BASE, "model.safetensors"))
        self.load_state_dict({name: pretrained[name] for name in self.state_dict()})
        self.dropout = PooledDropout(0.1)

    def forward(self, ids: Tensor, mask: Tensor) -> Tensor:
        tables = self.embeddings
        places = tables.position_embeddings.weight[: ids.shape[1]]
        states = tables.word_embeddings(ids) + places + tables.token_type_embeddings.weight[0]
        states = self.dropout(tables.LayerNorm(states))
        for layer in self.encoder.layer:
            attended = self._attend(layer.attention["self"], states, mask)
            states = self._add(layer.attention.output, attended, states)
            expanded = nn.functional.gelu(layer.intermediate.dense(states))
            states = self._add(layer.output, expanded, states)
        return states

    def _add(self, output: nn.ModuleDict, values: Tensor, states: Tensor) -> Tensor:
        return output.LayerNorm(self.dropout(output.dense(values)) + states)

    def _attend(self, projections: nn.ModuleDict, states: Tensor, mask: Tensor) -> Tensor:
        """Not torch's fused attention, whose backward pass is slow on a CPU."""
        query, key, value = (
            project(states).unflatten(-1, (self.heads, -1)).transpose(1, 2)
            for project in projections.values()
        )
        scores = query @ key.transpose(2, 3) / query.shape[-1] ** 0.5
        weights = scores.masked_fill(mask[:, None, None, :] == 0, -torch.inf).softmax(-1)
        return (weights @ value).transpose(1, 2).flatten(2)
