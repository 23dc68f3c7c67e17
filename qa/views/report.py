"""One self-contained HTML page about a story, with no scripts and all of its text escaped."""

from __future__ import annotations

import html
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import groupby
from pathlib import Path
from string import Template

from discourse.drs import Ref
from qa.dialogue import continuity
from qa.escaping import printable
from qa.generation.paraphrase import Paraphraser
from qa.generation.phrasing import Phrasing
from qa.generation.templates import sentence_case
from qa.narrative import Narrative, ToldSentence
from qa.views import bible, boxes, cast, timeline
from reasoning.logic.verdicts import established
from reasoning.overviews import portraits, ties
from reasoning.overviews.appearances import Appearances
from reasoning.overviews.summaries import key_sentences

MARK = "Storyproof report"
COLOURS = 10
MOST_CHARACTERS = 40
MOST_KINDS = 2
MOST_IN_CHAPTER = 4
# From this many sentences on, the chapters start folded.
MOST_UNFOLDED = 200
DRS_WIDTH = 84


def _escaped(text: str) -> str:
    return html.escape(printable(text))


def _coloured(narrative: Narrative, sentence: ToldSentence, colours: Mapping[Ref, int]) -> str:
    """A sentence with its characters marked. Of two mentions that overlap, the shorter is."""
    phrasing, current = Phrasing(narrative), narrative.discourse.cast.current
    mentions = [
        m
        for m in (sentence.update.mentions if sentence.update else ())
        if current(m.ref) in colours
    ]
    parts, at = [], 0
    for mention in sorted(mentions, key=lambda m: (m.core.end, -m.core.start)):
        start, end = max(mention.core.start - sentence.start, at), mention.core.end - sentence.start
        start = end - len(sentence.text[start:end].lstrip())
        if start < end:
            ref = current(mention.ref)
            opening = f'<mark class="c{colours[ref]}" title="{_escaped(phrasing.entity(ref))}">'
            parts += [
                _escaped(sentence.text[at:start]),
                opening,
                _escaped(sentence.text[start:end]),
                "</mark>",
            ]
            at = end
    return "".join([*parts, _escaped(sentence.text[at:])])


def _sentence(narrative: Narrative, sentence: ToldSentence, colours: Mapping[Ref, int]) -> str:
    update = sentence.update
    if update is None:
        inside = f"<p>Skipped: {_escaped(sentence.reading.problem)}.</p>"
    else:
        paraphrase = (
            Paraphraser(narrative).sentence(update.conditions) or "No statement was taken from it."
        )
        box = "\n".join(boxes.draw(update.refs, update.conditions, DRS_WIDTH))
        partly = "<p>Only part of this sentence was read.</p>" * (sentence.quality == "partial")
        inside = f"{partly}<p>{_escaped(paraphrase)}</p><pre>{_escaped(box)}</pre>"
    return (
        f'<details id="s{sentence.number}" class="{sentence.quality.value}">'
        f'<summary><span class="n">{sentence.number}</span>'
        f"<span>{_coloured(narrative, sentence, colours)}</span></summary>{inside}</details>"
    )


def _timeline(narrative: Narrative, who: Ref = "") -> str:
    bars = timeline.bars(narrative, who)
    steps = max((bar.end for bar in bars), default=1)
    rows = "\n".join(
        f'<li><a href="#s{bar.sentence}">{_escaped(bar.label)}'
        f"{' <small>flashback</small>' * bar.is_flashback}</a>"
        f'<span><i class="{"state" if bar.is_state else "event"}" '
        f'style="margin-left:{100 * bar.start / steps:.2f}%;'
        f'width:{100 * (bar.end - bar.start) / steps:.2f}%"></i></span></li>'
        for bar in bars
    )
    return f"<ol>\n{rows}\n</ol>" if bars else ""


def _link(number: int) -> str:
    return f'<a href="#s{number}">{number}</a>'


def _table(headings: Sequence[str], rows: Sequence[Sequence[str]], otherwise: str) -> str:
    """Its cells are HTML already."""
    if not rows:
        return f'<p class="hint">{otherwise}</p>'
    head = "".join(f"<th>{heading}</th>" for heading in headings)
    body = "\n".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in rows)
    return f'<div class="wide"><table>\n<tr>{head}</tr>\n{body}\n</table></div>'


class _Page:
    """The sections that speak of characters, each of whom has one colour throughout."""

    def __init__(self, narrative: Narrative) -> None:
        self._narrative, self._phrasing = narrative, Phrasing(narrative)
        self._appearances = Appearances.of(narrative.world)
        people = cast.characters(narrative)
        named = [entity for entity in people if entity.name]
        self._people = (people if len(people) <= MOST_CHARACTERS else named or people)[
            :MOST_CHARACTERS
        ]
        self._colours = {entity.ref: at % COLOURS for at, entity in enumerate(self._people)}
        self._titles = {chapter.number: chapter.title for chapter in narrative.chapters}
        self._parts = [
            (number, list(part))
            for number, part in groupby(narrative.sentences, lambda sentence: sentence.chapter)
        ]

    def _name(self, ref: Ref) -> str:
        return f'<mark class="c{self._colours[ref]}">{_escaped(self._phrasing.entity(ref))}</mark>'

    def _heading(self, number: int | None) -> str:
        if number is None:
            return "Outside the chapters"
        title = self._titles.get(number, "")
        return _escaped(f"{number}. {title}" if title else f"Chapter {number}")

    def cast(self) -> str:
        rows = []
        for entity in self._people:
            kinds = portraits.kinds(self._narrative.world, entity, MOST_KINDS)
            words = _escaped(", ".join(kind.word for kind in kinds))
            first = "".join(map(_link, self._appearances.sentences(entity.ref)[:1]))
            rows.append((self._name(entity.ref), words, str(entity.mentions), first))
        headings = ("Character", "Is", "Mentions", "First in sentence")
        return _table(headings, rows, "The story has no characters.")

    def bible(self) -> str:
        rows = []
        for entity in self._people:
            for at, entry in enumerate(bible.entries(self._narrative, entity)):
                notes = ["in a flashback"] * entry.is_flashback + ["doubtful"] * entry.in_doubt
                value = _escaped(entry.value) + "".join(f" <small>{n}</small>" for n in notes)
                places = ", ".join(map(self._place, entry.sentences))
                name = self._name(entity.ref) * (not at)
                rows.append((name, _escaped(sentence_case(entry.label)), value, places))
        return _table(("Character", "Attribute", "Value", "Told in"), rows, "None was found.")

    def _place(self, number: int) -> str:
        line = self._narrative.sentence(number).line
        return f'<a href="#s{number}">{f"line {line}" if line else f"sentence {number}"}</a>'

    def timelines(self) -> str:
        """Each character's story. The first is unfolded, if it is short."""
        opened = " open" * (len(self._narrative.sentences) < MOST_UNFOLDED)
        blocks: list[str] = []
        for entity in self._people:
            if rows := _timeline(self._narrative, entity.ref):
                heading = f"<summary>{self._name(entity.ref)}</summary>"
                blocks.append(
                    f'<details class="chapter"{opened * (not blocks)}>{heading}\n{rows}\n</details>'
                )
        return "\n".join(blocks) or _timeline(self._narrative)

    def ties(self) -> str:
        rows = [
            (
                f"{self._name(tie.relative)} is {self._name(tie.person)}'s {_escaped(tie.noun)}",
                established(tie.derivation).status.value,
                ", ".join(map(_link, sorted(set(tie.derivation.sentences)))),
            )
            for tie in ties.among(self._narrative.world, list(self._colours))
        ]
        return _table(("Tie", "Status", "Sentences"), rows, "The story tells of no ties.")

    def chapters(self) -> str:
        rows, world = [], self._narrative.world
        for number, part in self._parts if self._titles else ():
            mentions = (m for s in part if s.update for m in s.update.mentions)
            counts = Counter(world.knowledge.cast.current(m.ref) for m in mentions)
            chief = [ref for ref, _ in counts.most_common() if ref in self._colours]
            (key,) = key_sentences(world, [sentence.number for sentence in part], 1)
            rows.append(
                (
                    f'<a href="#s{part[0].number}">{self._heading(number)}</a>',
                    " ".join(map(self._name, chief[:MOST_IN_CHAPTER])),
                    f"{_escaped(self._narrative.sentence(key).shown)} {_link(key)}",
                )
            )
        headings = ("Chapter", "Mentioned most", "A key sentence")
        return _table(headings, rows, "The story has no chapters.")

    def text(self) -> str:
        """A book's chapters start folded, and a link to a sentence unfolds its chapter."""
        blocks, opened = [], " open" * (len(self._narrative.sentences) < MOST_UNFOLDED)
        for number, part in self._parts:
            inside = "\n".join(_sentence(self._narrative, one, self._colours) for one in part)
            heading = f"<summary>{self._heading(number)}</summary>"
            folded = f'<details class="chapter"{opened}>{heading}\n{inside}\n</details>'
            blocks.append(folded if self._titles else inside)
        return "\n".join(blocks)


def _contradictions(narrative: Narrative) -> str:
    blocks = []
    done = continuity.check(narrative)
    for finding in done.findings:
        quotes = "".join(
            f"<blockquote>{_escaped(passage.text)} <small>"
            + (f"chapter {passage.chapter}, " if passage.chapter is not None else "")
            + f"sentence {_link(passage.sentence)}</small></blockquote>"
            for passage in finding.passages
        )
        doubt = f" <small>a query, confidence {finding.confidence:.2f}</small>" * finding.query
        blocks.append(f'<div class="clash"><p>{_escaped(finding.reason)}{doubt}</p>{quotes}</div>')
    said = (continuity.outcome(narrative, done), *continuity.covered(narrative, done.coverage))
    return "\n".join((*blocks, f'<p class="hint">{_escaped(" ".join(said))}</p>'))


def report(narrative: Narrative, title: str) -> str:
    page = _Page(narrative)
    template = Template((Path(__file__).parent / "report.html").read_text(encoding="utf-8"))
    return template.substitute(
        mark=MARK,
        title=_escaped(title),
        cast=page.cast(),
        ties=page.ties(),
        contradictions=_contradictions(narrative),
        chapters=page.chapters(),
        text=page.text(),
        bible=page.bible(),
        timeline=page.timelines(),
    )
