"""Turn a checkpoint into the bundled model: python -m tools.dependency.export TREEBANKS CHECKPOINT

The encoder is quantised to int8, and its vocabulary is cut to what the three languages need.
"""

from __future__ import annotations

import argparse
import json
import re
from pathlib import Path
from typing import Any

import numpy as np
import torch
from ctranslate2.specs import common_spec, transformer_spec
from huggingface_hub import hf_hub_download

from understanding.dependency.encoding import UNKNOWN, Pieces
from understanding.dependency.network import BUNDLED

from . import treebank
from .encoder import BASE, LAYERS, base_config
from .train import PASSES

VOCABULARY = 56_000
# The letters of the three languages, and the characters that any text may have.
SPELLING = re.compile(r"▁?[A-Za-zÄÖÜäöüßÀÈÉÌÒÙàèéìòù]+")
CHARACTER = re.compile(r"▁?[!-\u024f\u0370-\u045f\u2010-\u20bf]|▁")


def kept_pieces(vocabulary: list[tuple[str, float]], pieces: Pieces, words: set[str]) -> list[int]:
    """The pieces of these words, single characters to spell any other, then the most frequent."""
    kept = {*range(UNKNOWN + 1), *(piece for word in words for piece in pieces.of(word))}
    kept |= {at for at, (text, _) in enumerate(vocabulary) if CHARACTER.fullmatch(text)}
    spare = [
        at for at, (text, _) in enumerate(vocabulary) if at not in kept and SPELLING.fullmatch(text)
    ]
    spare.sort(key=lambda at: -vocabulary[at][1])
    return sorted([*kept, *spare[: max(0, VOCABULARY - len(kept))]])


def encoder_spec(weights: dict[str, Any], kept: list[int]) -> Any:
    config = base_config()
    encoder = transformer_spec.TransformerEncoderSpec(
        LAYERS,
        config["num_attention_heads"],
        pre_norm=False,
        activation=common_spec.Activation.GELU,
        layernorm_embedding=True,
    )

    def joined(kind: str, names: tuple[str, ...]) -> Any:
        return np.concatenate([weights[f"encoder.{name}.{kind}"] for name in names])

    def linear(spec: Any, *names: str) -> None:
        spec.weight, spec.bias = joined("weight", names), joined("bias", names)

    def norm(spec: Any, *names: str) -> None:
        spec.gamma, spec.beta = joined("weight", names), joined("bias", names)

    words, positions, types = (
        weights[f"encoder.embeddings.{kind}_embeddings.weight"]
        for kind in ("word", "position", "token_type")
    )
    encoder.scale_embeddings = False
    encoder.embeddings[0].weight = words[kept]
    encoder.position_encodings.encodings = positions + types[0]
    norm(encoder.layernorm_embedding, "embeddings.LayerNorm")
    for index, layer in enumerate(encoder.layer):
        at, attention = f"encoder.layer.{index}", layer.self_attention
        linear(
            attention.linear[0], *(f"{at}.attention.self.{p}" for p in ("query", "key", "value"))
        )
        linear(attention.linear[1], f"{at}.attention.output.dense")
        norm(attention.layer_norm, f"{at}.attention.output.LayerNorm")
        linear(layer.ffn.linear_0, f"{at}.intermediate.dense")
        linear(layer.ffn.linear_1, f"{at}.output.dense")
        norm(layer.ffn.layer_norm, f"{at}.output.LayerNorm")
    spec = transformer_spec.TransformerEncoderModelSpec(encoder)
    spec.config.layer_norm_epsilon = config["layer_norm_eps"]
    # The encoder is given numbers, so its own list of pieces only has to be the right length.
    spec.register_vocabulary([str(index) for index in range(len(kept))])
    spec.config.unk_token = str(UNKNOWN)
    return spec


def _write(path: Path, value: object) -> None:
    path.write_text(json.dumps(value, ensure_ascii=False, separators=(",", ":")), encoding="utf-8")


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("treebanks", type=Path)
    options.add_argument("checkpoint", type=Path)
    options.add_argument("--output", type=Path, default=BUNDLED)
    given = options.parse_args()
    checkpoint = torch.load(given.checkpoint)
    weights = {name: tensor.numpy() for name, tensor in checkpoint["weights"].items()}
    source = Path(hf_hub_download(BASE, "tokenizer.json"))
    tokenizer = json.loads(source.read_text(encoding="utf-8"))
    trees = (treebank.read(given.treebanks / f"{code}-train.conllu.gz") for code in PASSES)
    words = {word.form for some in trees for tree in some for word in tree}
    vocabulary = tokenizer["model"]["vocab"]
    kept = kept_pieces(vocabulary, Pieces(source), words)
    tokenizer["model"]["vocab"] = [vocabulary[at] for at in kept]
    tokenizer |= {"added_tokens": [], "padding": None, "truncation": None, "post_processor": None}
    given.output.mkdir(parents=True, exist_ok=True)
    spec = encoder_spec(weights, kept)
    spec.validate()
    spec.optimize(quantization="int8")
    spec.save(str(given.output))
    _write(given.output / "vocabulary.json", [str(index) for index in range(len(kept))])
    _write(given.output / "tokenizer.json", tokenizer)
    _write(given.output / "labels.json", checkpoint["labels"])
    heads = {
        name.removeprefix("heads."): values.astype(np.float16)
        for name, values in weights.items()
        if name.startswith("heads.")
    }
    np.savez(given.output / "heads.npz", **heads)


if __name__ == "__main__":
    main()
