"""An answer's proof, in the language of the story."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from qa.dialogue.answering import Exchange
from qa.generation.paraphrase import Paraphraser
from qa.generation.phrasing import Phrasing
from qa.generation.reasons import Reasons
from qa.generation.templates import say
from qa.narrative import Narrative
from qa.results import Answer
from reasoning.guessing.gate import GROUNDS
from reasoning.logic.supports import default
from understanding.languages.language import Language


def explain(narrative: Narrative, exchange: Exchange) -> list[str]:
    """The sentences used and how they were read, then links, rules, sums and assumptions."""
    answer, verdict, asked = exchange.answer, exchange.verdict, exchange.asked
    phrasing = Phrasing(narrative, asked.query.cast, (asked.text, asked.offset))
    said = partial(say, narrative.language, "explanation")
    reasons, told, links = Reasons(phrasing), [], []
    for item in answer.evidence:
        update = narrative.sentence(item.sentence).update
        told.append(f"{item.sentence}. {item.text}")
        if update is not None and verdict.is_answer:
            reading = Paraphraser(narrative).sentence(update.conditions)
            told += [f"   {said('read-as', reading)}"] if reading and reading != item.text else []
            for mention in update.mentions:
                meant, words = phrasing.entity(mention.ref), phrasing.words(mention.core)
                if mention.form != "name" and meant.split()[-1:] != words.split()[-1:]:
                    link = default("antecedent", mention.core, item.sentence, mention.ref)
                    links.append(reasons.word(link))
    grounds = [line for line in verdict.working if line.name in GROUNDS]
    sections = {
        "told" if verdict.is_answer or verdict.contradiction else "closest": told,
        "links": links,
        "rules": [reasons.word(support) for support in verdict.supports if support.kind == "axiom"],
        "working" if answer.status in ("proved", "presumed") else "checks": [
            reasons.word(line) for line in verdict.working if line not in grounds
        ],
        "assumed": answer.assumptions,
        "signals": [reasons.word(line) for line in grounds],
    }
    lines = [said("asked", exchange.typed or asked.text)]
    if exchange.typed not in ("", asked.text):
        lines.append(said("in-full", asked.text))
    lines += _headed(narrative.language, sections)
    if answer.confidence is not None and answer.status != "proved":
        lines.append(said("confidence", f"{answer.confidence:.2f}"))
    unfound = answer.status == "unknown" and not (verdict.is_open or verdict.note)
    return [*lines, said("failed" if unfound else answer.status, answer.reply)]


def sources(language: Language, answer: Answer) -> list[str]:
    """What an overview was drawn from."""
    sections = {
        "told": [f"{item.sentence}. {item.text}" for item in answer.evidence],
        "assumed": answer.assumptions,
    }
    return list(_headed(language, sections)) or [answer.reply]


def _headed(language: Language, sections: dict[str, list[str]]) -> Iterator[str]:
    """Each section that has items: its title, and each item once."""
    for title, items in sections.items():
        if items:
            yield say(language, "explanation", title)
            yield from (f"  {item}" for item in dict.fromkeys(items))
