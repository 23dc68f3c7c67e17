"""The language models in the user's data folder. Only `install` uses the network."""

from __future__ import annotations

import contextlib
import errno
import logging
import multiprocessing
import os
import re
import shutil
import sys
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

from platformdirs import user_data_path

from qa.escaping import printable
from qa.storage.files import write_atomically
from reasoning.models.chat import ChatProposer
from reasoning.models.conversion import CHECKPOINT, MANIFEST, WEIGHTS, convert, is_intact
from reasoning.models.protocol import Proposer
from reasoning.models.server import Server, is_address
from reasoning.models.t5 import T5Proposer, try_out
from understanding.errors import StoryproofError
from understanding.languages.language import Language, load_language

DEFAULT_MODEL, NO_MODEL = "google/flan-t5-large", "none"
# The revisions that the gate was fitted on. Any other model is taken as it now stands.
REVISIONS = {
    DEFAULT_MODEL: "0613663d0d48ea86ba8cb3d7a44f0f65dc596a2a",
    "google/flan-t5-base": "7bcac572ce56db69c1ea7c8af255c5d7c9672fc2",
    "google/flan-t5-small": "0fc9ddf78a1e988dac52e2dac162b0ede4fd74ab",
}
MODELS_LANGUAGE = "en"
VARIABLE, MODEL_VARIABLE = "STORYPROOF_PROPOSER", "STORYPROOF_PROPOSER_MODEL"


def models_folder() -> Path:
    return user_data_path("storyproof") / "models"


def _home(name: str) -> Path:
    """Where a hub name, or a folder with a checkpoint, is installed."""
    source = Path(name).expanduser()
    whole = str(source.resolve()) if os.path.isfile(source / WEIGHTS) else name
    return models_folder() / ("model-" + re.sub(r"[^\w.-]+", "--", whole)[-120:])


def chosen(name: str | Path | None) -> str:
    """The proposer as given, or as the environment names it, or the one last installed. Empty
    if the user has made no choice at all."""
    if named := str(name or os.environ.get(VARIABLE, "")):
        return named
    with contextlib.suppress(OSError, ValueError):
        installed = (models_folder() / "default").read_text(encoding="utf-8").strip()
        return installed if _home(installed).is_dir() else ""
    return ""


def find_proposer(name: str, language: Language, model: str | None = None) -> Proposer | None:
    """Only looks for the model, which is loaded when it is first needed. `model` is one of those
    that a server has."""
    if is_address(name):
        server = Server(name, model or os.environ.get(MODEL_VARIABLE, ""))
        if not server.is_local:
            _warn(server.host)
        return ChatProposer(server, language)
    if not name or name.lower() == NO_MODEL:
        return None
    if os.path.isfile(Path(name).expanduser() / MANIFEST):
        return T5Proposer(name, Path(name).expanduser().resolve(), language)
    if os.path.isdir(_home(name)):
        return T5Proposer(name, _home(name), language)
    raise StoryproofError(
        f"the language model {name} is not installed; run `storyproof setup --proposer {name}`"
    )


@cache
def _warn(host: str) -> None:
    """Once in a run, and not again in each of its workers."""
    if not multiprocessing.parent_process():
        said = f"passages of the story and your questions will leave this machine, for {host}"
        print(f"storyproof: {printable(said)}", file=sys.stderr)


def install(name: str, tell: Callable[[str], None]) -> Path:
    """Download a model unless it is on this machine, convert it, and make it the default.

    The work is done beside the model's folder, which appears only once it is whole.
    """
    if is_address(name):
        raise StoryproofError("a server needs no setup; give its address to --proposer as you ask")
    home = _home(name)
    try:
        with _alone():
            if not is_intact(home):
                _build(name, home, tell)
    except OSError as error:
        cause = (
            "the disk is full" if error.errno in (errno.ENOSPC, errno.EDQUOT) else error.strerror
        )
        raise StoryproofError(f"cannot install {name} in {home.parent}: {cause}") from error
    except StoryproofError as error:
        raise StoryproofError(f"cannot install {name}: {error}") from error
    source = Path(name).expanduser()
    write_atomically(home.parent / "default", str(source.resolve()) if source.is_dir() else name)
    return home


@contextlib.contextmanager
def _alone() -> Iterator[None]:
    """A second `setup` waits for the first."""
    from filelock import FileLock

    models_folder().mkdir(parents=True, exist_ok=True)
    with FileLock(models_folder() / "lock"):
        yield


def _build(name: str, home: Path, tell: Callable[[str], None]) -> None:
    draft, downloads = (home.with_name(f"{home.name}.{part}") for part in ("draft", "download"))
    source = Path(name).expanduser()
    if not source.is_dir():
        _without_telemetry()
        source = _on_this_machine(name) or _download(name, downloads, tell)
    if missing := [file for file in CHECKPOINT if not (source / file).is_file()]:
        raise StoryproofError(f"it has no {missing[0]}")
    tell(f"Converting {name} to int8.")
    shutil.rmtree(draft, ignore_errors=True)
    draft.mkdir()
    try:
        convert(source, draft)
        try_out(draft, load_language(MODELS_LANGUAGE))
        shutil.rmtree(home, ignore_errors=True)
        draft.rename(home)
    except StoryproofError:
        shutil.rmtree(downloads, ignore_errors=True)  # so that the next try starts afresh
        raise
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    shutil.rmtree(downloads, ignore_errors=True)


def _without_telemetry() -> None:
    """The hub's client reads the variable once, as it is imported."""
    os.environ["HF_HUB_DISABLE_TELEMETRY"] = "1"
    from huggingface_hub import constants

    constants.HF_HUB_DISABLE_TELEMETRY = True


def _on_this_machine(name: str) -> Path | None:
    """The checkpoint, if another program has left it in Hugging Face's cache."""
    from huggingface_hub import try_to_load_from_cache

    with contextlib.suppress(ValueError):
        revision = REVISIONS.get(name)
        found = [try_to_load_from_cache(name, file, revision=revision) for file in CHECKPOINT]
        if all(isinstance(path, str) for path in found):
            return Path(str(found[0])).parent
    return None


def _download(name: str, folder: Path, tell: Callable[[str], None]) -> Path:
    """The hub's client draws the progress bar, and keeps the files that a broken run finished."""
    from huggingface_hub import errors, hf_hub_download

    logging.getLogger("huggingface_hub").setLevel(logging.CRITICAL)
    tell(f"Downloading {name} from huggingface.co.")
    try:
        for file in CHECKPOINT:
            hf_hub_download(name, file, revision=REVISIONS.get(name), local_dir=folder)
    except errors.GatedRepoError as error:
        raise StoryproofError(
            "it is gated; accept its terms on huggingface.co, and set HF_TOKEN"
        ) from error
    except (errors.HFValidationError, errors.RepositoryNotFoundError) as error:
        raise StoryproofError("it is neither a folder nor a model on huggingface.co") from error
    except errors.RemoteEntryNotFoundError as error:
        raise StoryproofError(f"it has no {file}") from error
    except Exception as error:
        if getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT, errno.EACCES):
            raise
        raise StoryproofError(_cause(error)) from error
    return folder


def _cause(error: BaseException) -> str:
    """The client reports most failures as a file that is not in its cache."""
    from huggingface_hub import constants

    if constants.HF_HUB_OFFLINE:
        return "it is not on this machine, and HF_HUB_OFFLINE forbids a download"
    replies = (getattr(one, "response", None) for one in (error, error.__cause__))
    status = next((reply.status_code for reply in replies if reply is not None), 0)
    if status in (401, 403):
        return f"huggingface.co refused the download ({status}); check HF_TOKEN, or any proxy"
    if status >= 400:
        return f"huggingface.co answered with the error {status}; run setup again later"
    return "huggingface.co cannot be reached; check the network, and run setup again"
