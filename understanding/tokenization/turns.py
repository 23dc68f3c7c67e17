"""Speech with no quotation marks: dialogue set with dashes, and the lines of a play."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice

from understanding.languages.language import Language
from understanding.tokenization.quotation_marks import Quotation
from understanding.tokenization.tokens import STOPS, Token, tokenize

LINE_START = r"(?:\A|(?<=[\n\r\u2028\u2029]))[ \t_*]*+"
NAME = r"[^\W\d_][\w'’-]*+(?: [^\W_][\w'’-]*+){0,2}"
AFTER_NAME = (
    r"[_*]*+(?: ?[(\[][^()\[\]\n]{1,80}[)\]])?"
    r"(?P<mark>[:.](?=[\s_*])|(?=[ \t]*[\r\n\u2028]))(?=[\s_*]*\S)"
)
DASH = re.compile(rf"{LINE_START}(?P<mark>[—―]|--|[–-])[ \t]*+(?=[.…¿¡'’]*+(?P<first>\w))")
REST_OF_LINE = re.compile(r"\s*[^\n\r\u2028\u2029]{0,300}")
LONGEST_SUBJECT = 3
SAMPLE = 200


@dataclass(frozen=True, slots=True)
class Turn:
    """A line that opens a turn. `name` is the span of the speaker's name; a dash has none."""

    start: int
    words: int
    name: tuple[int, int] | None = None


def has_person(language: Language, text: str) -> bool:
    """Whether the words have an "I" or a "you"."""
    persons = language.words("speech", "plays", "persons")
    return not persons.isdisjoint(re.findall(r"\w+", text.lower()))


def _line(text: str, start: int) -> str:
    found = REST_OF_LINE.match(text, start)
    return found[0] if found else ""


def _follows_a_pause(text: str, start: int) -> bool:
    """Not a line that goes on with a sentence wrapped from the line above."""
    before = text[max(start - 80, 0) : start]
    above = before.rstrip()
    apart = "\u2029" in before[len(above) :] or before.count("\n", len(above)) > 1
    return apart or not above or not (above[-1].isalnum() or above[-1] == ",") or above.isupper()


@cache
def _cue(language: Language) -> re.Pattern[str]:
    titles = "|".join(map(re.escape, sorted(language.words("morphology", "text", "abbreviations"))))
    return re.compile(rf"{LINE_START}(?P<name>(?:(?i:{titles})\. )?{NAME}){AFTER_NAME}")


def _cues(language: Language, text: str) -> Iterator[Turn]:
    """A name in capitals with a colon is a cue. Any other form must be the habit of the text."""
    labels = language.words("speech", "plays", "labels")
    ordinals = language.words("speech", "plays", "ordinals")
    verbs = language.words("words", "speech", "verbs")
    styles: dict[tuple[bool, str], list[re.Match[str]]] = {}
    for cue in _cue(language).finditer(text):
        name = cue["name"]
        capitals = name.isupper() and len(name) > 1
        named = capitals or (cue["mark"] == ":" and not any(w[0].islower() for w in name.split()))
        first, last = name.lower().split()[0], name.split()[-1]
        # "FIRST WITCH" speaks, and "ACT ONE" does not.
        label = first in labels and not (first in ordinals and last.lower() != first)
        named = named and verbs.isdisjoint(name.lower().split())
        if named and not label and (capitals or _follows_a_pause(text, cue.start())):
            styles.setdefault((capitals, cue["mark"]), []).append(cue)
    for (capitals, mark), cues in styles.items():
        names = Counter(cue["name"] for cue in cues)
        personal = any(has_person(language, _line(text, cue.end())) for cue in cues[:SAMPLE])
        habit = len(names) > 1 and len(cues) >= 1.5 * len(names)
        if mark == ":":
            spoken = capitals or personal or habit
        else:
            spoken = habit or (mark == "." and len(names) > 1 and personal)
            spoken = spoken or (capitals and not mark and _is_screenplay(language, text))
        if spoken:
            yield from (Turn(cue.start(), cue.end(), cue.span("name")) for cue in cues)


def _is_screenplay(language: Language, text: str) -> bool:
    scenes = "|".join(sorted(language.words("speech", "plays", "scenes"))).upper() or "(?!)"
    return bool(re.search(rf"(?m)^\s*(?:{scenes})\. [^a-z\n]+$", text))


def _dashes(language: Language, text: str) -> Iterator[Turn]:
    """A short dash also marks the items of a list, so some such line must sound like speech."""
    found = [
        dash
        for dash in DASH.finditer(text)
        if not dash["first"].islower() and _follows_a_pause(text, dash.start())
    ]
    short = (_line(text, dash.end()) for dash in found if dash["mark"] in "–-")
    spoken = any(
        re.search("[?!]", line) or _has_tag(language, tokenize(language, line))
        for line in islice(short, SAMPLE)
    )
    return (Turn(d.start(), d.end()) for d in found if spoken or d["mark"] not in "–-")


def turns(language: Language, text: str) -> list[Turn]:
    return sorted([*_cues(language, text), *_dashes(language, text)], key=lambda turn: turn.start)


def _tag_length(language: Language, tokens: Sequence[Token], start: int) -> int:
    """How many tokens from here say who speaks, as "said Ann" and "he asked softly" do; or 0."""
    end = next((at for at in range(start, len(tokens)) if not tokens[at].is_word), len(tokens))
    keys = [token.key for token in tokens[start:end]]
    verbs = language.words("words", "speech", "verbs")
    verb = next((at for at, key in enumerate(keys[: LONGEST_SUBJECT + 1]) if key in verbs), None)
    if verb is None or len(keys) < 2:
        return 0
    if verb == 0:
        return 0 if tokens[start].is_capitalised else len(keys)
    following = "".join(keys[verb + 1 : verb + 2])
    return len(keys) if not following or _goes_with_tag(language, following) else 0


def _goes_with_tag(language: Language, key: str) -> bool:
    endings = tuple(language.words("speech", "tags", "endings"))
    return key in language.words("speech", "tags", "following") or key.endswith(endings)


def _tag_at(language: Language, tokens: Sequence[Token], at: int) -> int:
    """The length of the tag that follows the punctuation at this place."""
    return _tag_length(language, tokens, at + 1) if tokens[at].key in ",?!—…" else 0


def _has_tag(language: Language, tokens: Sequence[Token]) -> bool:
    return any(_tag_at(language, tokens, at) for at in range(len(tokens)))


def _narration_end(language: Language, tokens: Sequence[Token], end: int, dashed: bool) -> int:
    """Narration that a dash opens runs to the next dash; a bare tag, to its own punctuation."""
    for at in range(end, len(tokens)):
        key = tokens[at].key
        following = tokens[at + 1].key if at + 1 < len(tokens) else ""
        if dashed and key == "—":
            return at + 1 + (following in STOPS | {","})
        if not dashed and (
            key in STOPS or (key in ",:;" and not _goes_with_tag(language, following))
        ):
            return at + 1
    return len(tokens)


def dashed(language: Language, tokens: Sequence[Token]) -> list[Quotation]:
    """The speech of a turn that a dash opens: all of it but the words that say who speaks."""
    found, first, start, at = [], 0, 1, 1
    while at < len(tokens):
        dash = tokens[at].key == "—"
        if length := _tag_at(language, tokens, at):
            found.append(Quotation(first, start, at + (not dash), at + 1, spoken=True))
            first = start = at = _narration_end(language, tokens, at + 1 + length, dash)
            if tokens[at - 1].key == "—" and tokens[at - 2].key in STOPS:
                first -= 1
        else:
            at += 1
    return [*found, Quotation(first, start, len(tokens), len(tokens), spoken=True)]


def cued(
    language: Language, tokens: Sequence[Token], turn: Turn, offset: int
) -> tuple[list[Token], Quotation]:
    """ "ANN: Go." as the tokens of "Ann said Go.", and where the speech is among them."""
    assert turn.name is not None
    name = [
        replace(token, text=token.text.title()) if token.text.isupper() else token
        for token in tokens
        if token.start < offset + turn.name[1]
    ]
    verb, end = language.table("speech")["plays"]["verb"], offset + turn.words
    words = [token for token in tokens if token.start >= end]
    said = [*name, Token(verb, verb, end - 1, end)]
    whole = len(said) + len(words)
    marked = len(words) > 2 and words[0].key == words[-1].key == '"'
    return said + words, Quotation(
        len(said), len(said) + marked, whole - marked, whole, spoken=True
    )
