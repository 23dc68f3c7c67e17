"""Paragraphs that are only pieces: a drop cap, a line of verse, the name of who speaks next."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise
from statistics import median

from stories.blocks import WIDEST_WRAP, Block, ends_sentence
from stories.story import LINE_BREAK, Kind
from stories.words import WORD, Vocabulary, words

INITIAL = re.compile(r"[\"'“‘«„—]?\s?[^\W\d_]['’]?")
CUE = re.compile(r"[^\W\d_]{2,}\.?(?: [^\W\d_]+){0,2}[.:]?")
FEWEST_CUES = 3
FEWEST_WRAPPED = 3
LONGEST_TURN = 3
# A sentence set as separate lines has at most this many.
MOST_LINES = 40


def is_initial(text: str) -> bool:
    """One capital, perhaps after an opening quotation mark."""
    return text.isupper() and bool(INITIAL.fullmatch(text))


def _joined(pieces: list[Block], between: str) -> Block:
    gaps = ("\n" * (b.line - a.last_line) or between for a, b in pairwise(pieces))
    rest = "".join(gap + piece.text for gap, piece in zip(gaps, pieces[1:], strict=True))
    return replace(pieces[0], text=pieces[0].text + rest, kind=Kind.PROSE)


def _with_initial(initial: str, text: str, vocabulary: Vocabulary) -> str:
    """ "A" and "nn ran" are "Ann ran", but "A" and "man ran" are "A man ran"."""
    letter = initial[-1]
    first, second, *_ = (*WORD.findall(text[:80]), "", "")
    if first[:1] == letter and first[1:] and not vocabulary.knows(letter + first):
        return initial[:-1] + text  # the picture of a letter that the text has too
    apart = letter.lower() in words("drop_caps", "words") and text[0].isalpha()
    if apart and vocabulary.knows(letter + first):
        # "A long time", but "Along the road".
        apart = letter == "A" and len(first) > 3 and vocabulary.knows(first)
        apart = apart and second.islower() and second not in words("languages", "en")
        apart = apart and not vocabulary.uses(letter + first)
    elif apart:
        apart = vocabulary.knows(first)
    return initial + " " * apart + text


def with_drop_caps(blocks: list[Block], vocabulary: Vocabulary) -> list[Block]:
    """A capital that stands alone joins the word that it begins."""
    mended: list[Block] = []
    for block in blocks:
        last = mended[-1] if mended else None
        if last and block.kind == Kind.PROSE and last.kind in (Kind.DROP_CAP, Kind.PROSE):
            text = block.text.lstrip()
            if last.kind == Kind.DROP_CAP or (text[0].islower() and is_initial(last.text.strip())):
                mended[-1] = replace(block, text=_with_initial(last.plain, text, vocabulary))
                continue
        mended.append(block)
    return [b.marked(Kind.PROSE) if b.kind == Kind.DROP_CAP else b for b in mended]


def with_cues(blocks: list[Block]) -> list[Block]:
    """In a play, a speaker's name on a line of its own joins the speech, as "ANN: ..."."""
    cues = {
        at: block.plain.rstrip(".:")
        for at, (block, speech) in enumerate(pairwise(blocks))
        if block.kind == speech.kind == Kind.PROSE
        and block.text.isupper()
        and CUE.fullmatch(block.text.strip())
        and not speech.text.isupper()
    }
    names = Counter(cues.values())
    if len(cues) < FEWEST_CUES or len(names) == len(cues):
        return blocks
    if median(b - a for a, b in pairwise(cues)) > LONGEST_TURN:
        return blocks
    spoken = {
        at: _joined([replace(blocks[at], text=f"{name}:"), blocks[at + 1]], " ")
        for at, name in cues.items()
    }
    return [spoken.get(at, block) for at, block in enumerate(blocks) if at - 1 not in spoken]


def unwrapped(blocks: list[Block]) -> list[Block]:
    """Wrapped text that was opened in a word processor has a paragraph for each of its lines.

    Its real paragraphs are those that an empty one sets apart.
    """
    prose = [block for block in blocks if block.kind == Kind.PROSE]
    broken = sum(b.text[0].islower() and not ends_sentence(a.text) for a, b in pairwise(prose))
    wide = sum(len(block.text) > WIDEST_WRAP for block in prose)
    if broken < max(FEWEST_WRAPPED, len(prose) / 5, 20 * wide) or not any(b.spaced for b in prose):
        return blocks
    runs: list[list[Block]] = []
    for block in blocks:
        if runs and not block.spaced and block.kind == runs[-1][-1].kind == Kind.PROSE:
            runs[-1].append(block)
        else:
            runs.append([block])
    return [_joined(run, " ") if len(run) > 1 else run[0] for run in runs]


def _runs_on(block: Block, following: Block) -> bool:
    last, first = block.text[-1], following.text.lstrip()[0]
    if last in ",;":
        return first.isalpha() and (first.islower() or len(block.text.split()) > 3)
    opening = WORD.match(following.text.lstrip())
    continuing = opening is not None and opening[0].lower() in words("headings", "continuing")
    return (last.isalnum() or last in "-\xad") and (first.islower() or continuing)


def with_whole_sentences(blocks: list[Block]) -> list[Block]:
    """A sentence that runs over several paragraphs, as in verse or double spacing, is one."""
    mended: list[Block] = []
    at = 0
    while at < len(blocks):
        end = at
        while (
            end + 1 < len(blocks)
            and end - at < MOST_LINES
            and blocks[end].kind == blocks[end + 1].kind == Kind.PROSE
            and _runs_on(blocks[end], blocks[end + 1])
        ):
            end += 1
        run = blocks[at : end + 1]
        if len(run) > 1 and ends_sentence(run[-1].text) and not run[0].text.islower():
            run = [_joined(run, LINE_BREAK)]
        mended += run
        at = end + 1
    return mended
