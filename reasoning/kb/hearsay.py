"""What a character says is trusted, by default, unless the narration at once takes it back."""

from __future__ import annotations

from collections.abc import Iterable

from discourse.drs import Event, Ref
from reasoning.logic.supports import Support, default
from understanding.languages.language import Language


class Hearsay:
    def __init__(self, language: Language) -> None:
        self._language = language
        self.withdrawn: set[Support] = set()
        self._last: tuple[int, Support] | None = None

    def trust(self, speaker: Ref, sentence: int) -> Support:
        """The default under which what is said in a sentence counts as a fact."""
        self._last = sentence, default("speaker-truthful", speaker, sentence, doubt=4)
        return self._last[1]

    def review(self, sentence: int, narrated: Iterable[tuple[Event, str]]) -> None:
        """Look for "he was lying" or "that was not true" among a sentence's events and modes."""
        just_said = self._last is not None and sentence - self._last[0] <= 1
        if self._last and just_said and any(_retracts(self._language, *pair) for pair in narrated):
            self.withdrawn.add(self._last[1])


def _retracts(language: Language, event: Event, mode: str) -> bool:
    if event.word in language.words("axioms", "lists", "truthful"):
        return mode == "not"
    untrue = language.words("words", "speech", "untruths") | language.words(
        "nouns", "adjectives", "false"
    )
    said = [event.word] if len(event.links) == 1 else [link.word for link in event.links]
    return not (mode or untrue.isdisjoint(said))
