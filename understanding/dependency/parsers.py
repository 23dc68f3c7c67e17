"""The dependency parser in use: the bundled network, or a spaCy pipeline."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING

from understanding.dependency.spacy_trees import SpacyParser
from understanding.dependency.trees import TreeParser
from understanding.errors import StoryproofError

if TYPE_CHECKING:
    from understanding.dependency.network import Network


@cache
def load_parser(model: str | None, language: str) -> TreeParser:
    """`model` names a spaCy pipeline. Without one, the bundled network is loaded."""
    return SpacyParser(model, language) if model else load_network()


@cache
def load_network() -> Network:
    from understanding.dependency.network import Network  # CTranslate2 is slow to import

    try:
        return Network()
    except (OSError, RuntimeError, ValueError) as error:
        raise StoryproofError("the bundled parser is damaged; reinstall storyproof") from error
