"""Text to tokens that know their place in it."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache, partial

from understanding.languages.language import Language

TOKEN = r"""
      \x1b\[[\d;]*[A-Za-z]
    | \d{1,2}:\d\d
    | \d+[-–]\d+\b(?![-–.,/]\d)
    | \d+(?:GROUP\d{3})*(?:POINT\d+)?(?:/\d+)?(?![\w-]*[^\W\d])
    | (?:[^\W\d_]\.){2,}
    | (?:SLASHED)\b
    | [^\W_]+(?:[-'’\xad][^\W_]+)*
    | \[\[(?:[^\[\]|\n]{1,200}\|)? | \]\]
    | (?<![^\s(:]),,(?=\S) | << | >>
    | `` | '' | --+ | \.\.\.+ | \S
    """
PLAIN = str.maketrans(dict.fromkeys("’‘‚‹›`", "'") | dict.fromkeys("“”«»„「」", '"'))
# Hyphens that forbid a line break, and the letter that some keyboards give for an apostrophe.
LOOKALIKES = str.maketrans("\u2010\u2011\u02bc", "--’")
DECIMAL_MARKS = str.maketrans(".,", ",.")
DASH = re.compile(r"--+|[—–―-]")
IGNORED = frozenset("_*\u200b\ufeff\xad")
TYPED_MARKS = frozenset({"''", ",,", "<<", ">>"})
# Round a wiki's link. The first takes with it any target that stands before a bar.
LINK_MARKS = frozenset({"[[", "]]"})
OPEN_SINGLE = re.compile(r"(?<!\w)['‘](?=\w)(?:[^'’]|['’](?=\w))*+\Z")
STOPS = frozenset(".!?")
PAUSES = frozenset({",", ":", ";", "—", "...", "…"})


@dataclass(frozen=True, slots=True)
class Token:
    """`key` is the form to look up: lower case, with plain quotes and one kind of dash."""

    text: str
    key: str
    start: int
    end: int

    @property
    def is_word(self) -> bool:
        return self.key[-1].isalnum() or self.key[0].isalnum()

    @property
    def is_capitalised(self) -> bool:
        return self.text[0].isupper()


def is_always_capital(language: Language, token: Token) -> bool:
    """Whether a word has a capital wherever it stands, so that the capital says nothing."""
    return token.is_capitalised and token.key in language.words("morphology", "text", "capitals")


def as_genitive(language: Language, before: Token, mark: Token) -> Token | None:
    """The apostrophe of "the girls' plums", as the mark of an owner."""
    text = language.table("morphology")["text"]
    fits = text["genitive"] and before.key.endswith(text["genitive_ending"])
    return Token(mark.text, text["genitive"], mark.start, mark.end) if fits else None


@cache
def _pattern(language: Language) -> re.Pattern[str]:
    slashed = "|".join(map(re.escape, sorted(language.words("morphology", "text", "slashed"))))
    group, point = (r"\.", ",") if language.has("decimal-comma") else (",", r"\.")
    pattern = TOKEN.replace("SLASHED", slashed or "(?!)")
    return re.compile(pattern.replace("GROUP", group).replace("POINT", point), re.VERBOSE)


@cache
def _clitics(language: Language) -> tuple[str, ...]:
    return tuple(sorted(language.words("morphology", "text", "clitics")))


def _pieces(language: Language, text: str, key: str, start: int, end: int) -> list[Token]:
    """One written word as its tokens: "didn't" is "did" and "n't"."""
    cut = key.find("'") + 1
    if cut and key[:cut] in language.words("morphology", "text", "elided") and key[cut:]:
        rest = _pieces(language, text[cut:], key[cut:], start + cut, end)
        return [Token(text[:cut], key[:cut], start, start + cut), *rest]
    fused = language.table("morphology")["text"]["fused"].get(key)
    if fused:
        cut, last = len(fused[0]), fused[1]
    else:
        last = (
            next((c for c in _clitics(language) if key.endswith(c) and key != c), "")
            if "'" in key
            else ""
        )
        cut = len(key) - len(last)
    if not last or len(key) != len(text):
        return [Token(text, key, start, end)]
    middle = end - len(text[cut:])
    return [Token(text[:cut], key[:cut], start, middle), Token(text[cut:], last, middle, end)]


def tokenize(language: Language, text: str, offset: int = 0) -> list[Token]:
    """Split a text, counting positions from `offset`.

    >>> [token.key for token in tokenize(english, "Mr. Lee didn’t pay $2.50.")]
    ['mr', 'lee', 'did', "n't", 'pay', '$', '2.50', '.']
    """
    abbreviations = language.words("morphology", "text", "abbreviations")
    final = language.words("morphology", "text", "final_abbreviations")
    numbering = language.table("morphology")["text"]["numbering"]
    signs = language.table("morphology")["text"]["signs"]
    accents = language.table("morphology")["text"]["accents"]
    tokens: list[Token] = []
    skip, text = 0, text if text.isascii() else text.translate(LOOKALIKES)
    for match in _pattern(language).finditer(text):
        word, (start, end) = match.group(), match.span()
        if start < skip or word in IGNORED or word[0] == "\x1b" or word[:2] in LINK_MARKS:
            continue
        if accents and (accented := _accented(language, text, word, end)):
            word, end = accented, end + 1
            skip = end
        word = word.replace("\xad", "")
        key = "—" if DASH.fullmatch(word) else word.translate(PLAIN).lower()
        key = '"' if key in TYPED_MARKS else signs.get(key, key)
        if key[0].isdigit() and language.has("decimal-comma"):
            key = key.translate(DECIMAL_MARKS)
        after = text[end + 1 : end + 6].lstrip()[:1]
        if text[end : end + 1] == ".":
            initial = (
                len(word) == 1
                and word.isupper()
                and _is_initial(language, word, tokens, text[end + 1 : end + 6].lstrip())
            )
            if word in numbering and after.isdigit():
                skip = end + 1
                tokens.append(Token(word + ".", numbering[word], offset + start, offset + skip))
                continue
            inner = key in abbreviations and not _ends_name(language, key, tokens, text, end + 1)
            ordinal = key.isdecimal() and _ordinal(language, key, tokens, text[end + 1 : end + 20])
            key, inner = ordinal or key, inner or bool(ordinal)
            if inner or initial or (key in final and after.islower()):
                skip = end + 1
                tokens.append(Token(word + ".", key, offset + start, offset + skip))
                continue
        if len(key) > 3 and key[-1] == "." and key[0].isalpha():
            tokens.append(Token(word, key[:-1], offset + start, offset + end))
            if (
                key[:-1] in language.words("morphology", "text", "day_marks")
                and text[end : end + 4].lstrip()[:1].isupper()
            ):
                tokens.append(Token(".", ".", offset + end - 1, offset + end))
            continue
        tokens += _pieces(language, word, key, offset + start, offset + end)
    return tokens


def _accented(language: Language, text: str, word: str, end: int) -> str:
    """A word whose last accent is typed as an apostrophe, unless that closes a quotation."""
    data, key = language.table("morphology")["text"], word.lower()
    if text[end : end + 1] not in ("'", "’", "`") or text[end + 1 : end + 2] == "'":
        return ""
    if key in language.words("morphology", "text", "clipped"):
        return ""
    ending = next((ending for ending in data["accents"] if re.search(f"{ending}$", key)), "")
    if not ending or OPEN_SINGLE.search(text, max(0, end - 2000), end):
        return ""
    letter: str = data["accents"][ending]
    return word[:-1] + (letter.upper() if word[-1].isupper() else letter)


def _ordinal(language: Language, digits: str, before: list[Token], rest: str) -> str:
    """The key of a number that its full stop makes an ordinal: itself before a month, and an
    adjective between an article and its noun. Empty if the stop ends a sentence."""
    if not language.has("ordinal-stop"):
        return ""
    words, data = partial(language.words, "morphology", "text"), language.table("morphology")
    following = "".join(re.findall(r"^\s*(\w+)", rest.lower()))
    if following in language.words("names", "calendar", "months"):
        return digits
    article = bool(before) and before[-1].key in words("before_ordinal")
    if not (article and following) or following in words("openers"):
        return ""
    stems = {str(at): stem for at, stem in enumerate(data["numbers"]["ordinals"].split(), 1)}
    spelt, other = data["text"]["ordinal_endings"]
    return str(stems[digits] + spelt if digits in stems else digits + other)


def _ends_name(language: Language, key: str, before: list[Token], text: str, at: int) -> bool:
    """Whether an abbreviation closes a name, and a new sentence begins at `at`."""
    words = partial(language.words, "morphology", "text")
    following = text[at : at + 60].split()[:2]
    if not (before and before[-1].is_capitalised and following and following[0][0].isupper()):
        return False
    if key not in words("streets"):
        return key in words("name_suffixes")
    lead = next((token.key for token in before[:-5:-1] if not token.is_capitalised), "")
    street = lead in words("before_street") or lead.isdigit()
    clause = following[0][-1].isalpha() and following[-1] not in words("continuers")
    return following[0].lower() in words("openers") or (street and clause and len(following) > 1)


def _is_initial(language: Language, letter: str, before: list[Token], after: str) -> bool:
    """A capital with a full stop is an initial inside a name: "John F. Moss", "Mr. J. Moss"."""
    in_name = not before or before[-1].is_capitalised or after[1:2] == "."
    opens = re.split(r"[\s,]", after)[0].lower() in language.words("morphology", "text", "openers")
    return (
        letter.lower() not in language.words("morphology", "text", "capitals")
        and after[:1].isupper()
        and in_name
        and not opens
    )
