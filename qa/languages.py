"""Which language a session reads in, and what it says of a text in another.

A story has one language. Unless the user names it, it is that of the first text which shows one.
"""

from __future__ import annotations

import contextlib
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from qa.generation.templates import listed, say
from qa.state import State, Telling
from qa.storage.files import read_file
from understanding.dependency.parsers import load_parser
from understanding.detection import language_of
from understanding.errors import StoryproofError
from understanding.languages.language import Language, language_codes, load_language
from understanding.lexicon.lexicon import Lexicon

AUTO = "auto"
# What a text is taken to be in, if it does not show.
USUAL = "en"
# Until a story has this many words, what follows may show that it is in another language.
SETTLING_WORDS = 12
# It has then to be that long itself, and so many times as long as the story.
OUTWEIGHS = 4


class Languages:
    """The languages open to a session: those that its lexicon file and its parser suit."""

    def __init__(self, chosen: str, lexicon: str | Path | None, model: str | None) -> None:
        if chosen not in (AUTO, *language_codes()):
            known = ", ".join((AUTO, *language_codes()))
            raise StoryproofError(f"there is no language {chosen!r}; choose from {known}")
        self.forced = "" if chosen == AUTO else chosen
        self.model = model
        self._file = (read_file(lexicon), lexicon) if lexicon else None
        self._lexicons: dict[str, Lexicon | StoryproofError] = {}
        codes = [self.forced] if self.forced else [USUAL, *language_codes()]
        self.first = self.lexicon(next(filter(self.suits, codes), codes[0])).language.code

    def lexicon(self, code: str) -> Lexicon:
        if code not in self._lexicons:
            try:
                self._lexicons[code] = self._made(load_language(code))
            except StoryproofError as error:
                self._lexicons[code] = error
        if isinstance(found := self._lexicons[code], StoryproofError):
            raise found
        return found

    def _made(self, language: Language) -> Lexicon:
        words = Lexicon.from_text(language, *self._file) if self._file else Lexicon(language)
        if self.model is not None:
            load_parser(self.model, language.code)
        return words

    def suits(self, code: str) -> bool:
        with contextlib.suppress(StoryproofError):
            return code in language_codes() and bool(self.lexicon(code))
        return False

    def detect(self, state: State, text: str, names: Collection[str] = ()) -> str:
        return language_of(text, load_language(state.language or self.first), names)

    def turned(self, state: State, code: str, text: str) -> State:
        """The state in the language of what is now said, if its own words allow that, or if they
        are few and the new `text` outweighs them. Otherwise it is unchanged."""
        if code == state.language or not self.suits(code) or self.forced not in ("", code):
            return state
        if not state.language:
            return replace(state, language=code)
        told = [telling.story.text for telling in state.tellings if not telling.foreign]
        if self.forced or sum(len(one.split()) for one in told) >= SETTLING_WORDS:
            return state
        language, whole = load_language(code), "\n".join(told)
        outweighs = len(text.split()) >= max(SETTLING_WORDS, OUTWEIGHS * len(whole.split()))
        if language_of(whole, language) != code and not (outweighs and not text.endswith("?")):
            return state
        found = ((t.story, language_of(t.story.text, language)) for t in state.tellings)
        tellings = tuple(Telling(story, foreign=own * (own != code)) for story, own in found)
        return State(tellings, language=code)

    def remark(self, state: State, code: str) -> str:
        """Why a text in this language is not read as such."""
        own = state.language or self.first
        key = "other" if self.suits(code) else "unfit" if code in language_codes() else "unread"
        return mismatch(load_language(own), "forced" if self.forced else key, code, own)


def mismatch(language: Language, key: str, found: str, story: str) -> str:
    names = language.table("replies")["languages"]
    read = listed(language, sorted(names[code] for code in language_codes()))
    return say(language, "mismatch", key, names.get(found, found), names[story], read)
