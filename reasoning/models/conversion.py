"""Converts a T5 checkpoint to int8 for CTranslate2, with no torch, and tells if it is intact.

Each matrix is quantised as it is read, so the checkpoint is never in memory as a whole.
"""

from __future__ import annotations

import json
import shutil
import zlib
from pathlib import Path
from typing import Any

from understanding.errors import StoryproofError
from understanding.native import ctranslate2

CHECKPOINT = CONFIG, TOKENIZER, WEIGHTS = "config.json", "tokenizer.json", "model.safetensors"
MANIFEST = "checksums.json"


def load_tokenizer(path: Path) -> Any:
    """From tokenizers 1.0 on, only a compiled tokenizer encodes."""
    from tokenizers import Tokenizer

    try:
        loaded: Any = Tokenizer.from_file(str(path))
    except Exception as error:  # the 0.x line raises nothing more exact
        raise ValueError(error) from error
    return loaded.compile() if hasattr(loaded, "compile") else loaded


def convert(source: Path, target: Path) -> None:
    """Write the model in `source` into the empty folder `target`, its checksums last."""
    from safetensors import SafetensorError

    try:
        config = json.loads((source / CONFIG).read_bytes())
        if config["model_type"] != "t5":
            raise StoryproofError(f"it is a {config['model_type']} model, and not a T5 model")
        tokenizer = load_tokenizer(source / TOKENIZER)
        spec = _specification(config, source / WEIGHTS)
        pieces = [tokenizer.id_to_token(n) or f"<unused{n}>" for n in range(config["vocab_size"])]
        spec.register_source_vocabulary(pieces)
        spec.register_target_vocabulary(pieces)
        spec.config.bos_token = spec.config.decoder_start_token = pieces[config["pad_token_id"]]
        spec.config.eos_token = pieces[config["eos_token_id"]]
        spec.validate()
    except (SafetensorError, ValueError, KeyError, TypeError) as error:
        raise StoryproofError(f"its files are damaged: {error}") from error
    spec.optimize()
    spec.save(str(target))
    shutil.copyfile(source / TOKENIZER, target / TOKENIZER)
    sums = {path.name: _checksum(path) for path in sorted(target.iterdir())}
    (target / MANIFEST).write_text(json.dumps(sums), encoding="utf-8")


def is_intact(folder: Path) -> bool:
    try:
        sums = json.loads((folder / MANIFEST).read_bytes())
        return bool(sums) and all(_checksum(folder / name) == sums[name] for name in sums)
    except (OSError, ValueError, TypeError):
        return False


def _checksum(path: Path) -> int:
    total = 0
    with path.open("rb") as file:
        while block := file.read(2**20):
            total = zlib.crc32(block, total)
    return total


def _tensor(path: Path, name: str) -> Any:
    """numpy has no bfloat16, which is the upper half of a float32."""
    import numpy as np
    from safetensors import safe_open

    # The file is mapped, and what has been read of it counts as memory until it is closed.
    with safe_open(path, "np") as file:
        if file.get_slice(name).get_dtype() != "BF16":
            return file.get_tensor(name)
    with path.open("rb") as raw:
        entry = json.loads(raw.read(int.from_bytes(raw.read(8), "little")))[name]
        start, end = entry["data_offsets"]
        halves = np.fromfile(raw, "<u2", (end - start) // 2, offset=start)
    return (halves.astype(np.uint32) << 16).view(np.float32).reshape(entry["shape"])


def _specification(config: dict[str, Any], weights: Path) -> Any:
    import numpy as np
    from safetensors import safe_open

    specs = ctranslate2().specs
    with safe_open(weights, "np") as file:
        stored = set(file.keys())
    gated = config.get("feed_forward_proj", "relu").startswith("gated")
    spec = specs.TransformerSpec.from_config(
        (config["num_layers"], config.get("num_decoder_layers", config["num_layers"])),
        config["num_heads"],
        pre_norm=True,
        activation=specs.Activation.GELUTanh if gated else specs.Activation.RELU,
        ffn_glu=gated,
        relative_attention_bias=True,
        rms_norm=True,
    )

    def weight(*names: str) -> Any:
        return np.concatenate([_tensor(weights, f"{n}.weight") for n in names], dtype=np.float32)

    def fill(matrix: Any, *names: str) -> None:
        matrix.weight = weight(*names)
        matrix.validate()
        matrix.optimize(quantization="int8")

    def attend(attention: Any, block: str, name: str, *groups: str) -> None:
        """CTranslate2 wants the projections that share an input as one matrix."""
        attention.queries_scale = 1.0
        attention.layer_norm.gamma = weight(f"{block}.layer_norm")
        for linear, group in zip(attention.linear, groups, strict=True):
            fill(linear, *(f"{block}.{name}.{letter}" for letter in group))

    shared = "shared" if "shared.weight" in stored else "encoder.embed_tokens"
    fill(spec.encoder.embeddings[0], shared)
    fill(spec.decoder.embeddings, shared)
    for side, stack in (("encoder", spec.encoder), ("decoder", spec.decoder)):
        stack.scale_embeddings = False
        stack.layer_norm.gamma = weight(f"{side}.final_layer_norm")
        bias = weight(f"{side}.block.0.layer.0.SelfAttention.relative_attention_bias")
        reach = np.int32(config.get("relative_attention_max_distance", 128))
        for at, layer in enumerate(stack.layer):
            block = f"{side}.block.{at}.layer"
            attend(layer.self_attention, f"{block}.0", "SelfAttention", "qkv", "o")
            layer.self_attention.relative_attention_bias = bias
            layer.self_attention.relative_attention_max_distance = reach
            if stack is spec.decoder:
                attend(layer.attention, f"{block}.1", "EncDecAttention", "q", "kv", "o")
            last = f"{block}.{2 if stack is spec.decoder else 1}"
            layer.ffn.layer_norm.gamma = weight(f"{last}.layer_norm")
            fill(layer.ffn.linear_0, f"{last}.DenseReluDense.{'wi_0' if gated else 'wi'}")
            fill(layer.ffn.linear_1, f"{last}.DenseReluDense.wo")
            if gated:
                fill(layer.ffn.linear_0_noact, f"{last}.DenseReluDense.wi_1")
    # Transformers 5 always calls the embeddings tied, and says apart whether outputs are scaled.
    tied = config.get("tie_word_embeddings", True)
    fill(spec.decoder.projection, shared if tied and "lm_head.weight" not in stored else "lm_head")
    if config.get("scale_decoder_outputs", tied):
        spec.decoder.scale_outputs = config["d_model"] ** -0.5
    return spec
