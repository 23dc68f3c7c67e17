"""One self-contained HTML page about a story, with no scripts and all of its text escaped."""

from __future__ import annotations

import html
from collections.abc import Mapping
from pathlib import Path
from string import Template

from discourse.drs import Ref
from qa.escaping import printable
from qa.generation.paraphrase import Paraphraser
from qa.generation.phrasing import Phrasing
from qa.narrative import Narrative, ToldSentence
from qa.views import boxes, cast, timeline

MARK = "Storyproof report"
COLOURS = 10
MOST_CHARACTERS = 40
MOST_EVENTS = 200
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


def _timeline(narrative: Narrative) -> str:
    bars = timeline.bars(narrative, most=MOST_EVENTS)
    steps = max((bar.end for bar in bars), default=1)
    return "\n".join(
        f'<li><a href="#s{bar.sentence}">{_escaped(bar.label)}</a>'
        f'<span><i class="{"state" if bar.is_state else "event"}" '
        f'style="margin-left:{100 * bar.start / steps:.2f}%;'
        f'width:{100 * (bar.end - bar.start) / steps:.2f}%"></i></span></li>'
        for bar in bars
    )


def report(narrative: Narrative, title: str) -> str:
    phrasing, people = Phrasing(narrative), cast.characters(narrative)[:MOST_CHARACTERS]
    colours = {entity.ref: at % COLOURS for at, entity in enumerate(people)}
    rows = "\n".join(
        f'<tr><td><mark class="c{colours[e.ref]}">{_escaped(phrasing.entity(e.ref))}</mark></td>'
        f"<td>{_escaped(', '.join(e.nouns[:3]))}</td><td>{e.mentions}</td></tr>"
        for e in people
    )
    page = Template((Path(__file__).parent / "report.html").read_text(encoding="utf-8"))
    return page.substitute(
        mark=MARK,
        title=_escaped(title),
        cast=rows,
        text="\n".join(_sentence(narrative, sentence, colours) for sentence in narrative.sentences),
        timeline=_timeline(narrative),
        events=MOST_EVENTS,
    )
