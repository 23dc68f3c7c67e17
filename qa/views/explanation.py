"""An answer's proof, in English."""

from __future__ import annotations

from qa.dialogue.answering import Exchange
from qa.generation.paraphrase import Paraphraser
from qa.generation.phrasing import Phrasing
from qa.generation.reasons import Reasons
from qa.narrative import Narrative
from qa.results import Answer

CONCLUSIONS = {
    "proved": "So it follows:",
    "presumed": "If that is granted, it follows:",
    "guessed": "So this is only a guess:",
    "unknown": "Neither an answer nor its opposite follows:",
    "failed": "No conclusion was reached:",
}


def explain(narrative: Narrative, exchange: Exchange) -> list[str]:
    """The sentences used and how they were read, then links, rules, sums and assumptions."""
    answer, verdict = exchange.answer, exchange.verdict
    phrasing = Phrasing(
        narrative, exchange.asked.query.cast, (exchange.asked.text, exchange.asked.offset)
    )
    reasons, told, links = Reasons(phrasing), [], []
    for item in answer.evidence:
        update = narrative.sentence(item.sentence).update
        told.append(f"{item.sentence}. {item.text}")
        if update is not None and verdict.is_answer:
            reading = Paraphraser(narrative).sentence(update.conditions)
            told += [f"   read as: {reading}"] if reading and reading != item.text else []
            for mention in update.mentions:
                meant, words = phrasing.entity(mention.ref), phrasing.words(mention.core)
                if mention.form != "name" and meant.split()[-1:] != words.split()[-1:]:
                    links.append(f'"{words}" in sentence {item.sentence} is {meant}')
    sections = {
        "The story says"
        if verdict.is_answer or verdict.contradiction
        else "The closest passage is": told,
        "Who is who": links,
        "Rules used": [
            reasons.word(support) for support in verdict.supports if support.kind == "axiom"
        ],
        "Working" if answer.status in ("proved", "presumed") else "Checks": [
            reasons.word(line) for line in verdict.working
        ],
        "Assumed": answer.assumptions,
    }
    lines = [f"You asked: {exchange.typed or exchange.asked.text}"]
    if exchange.typed not in ("", exchange.asked.text):
        lines.append(f"In full: {exchange.asked.text}")
    for title, items in sections.items():
        lines += [f"{title}:", *(f"  {item}" for item in dict.fromkeys(items))] if items else []
    return [*lines, f"{CONCLUSIONS[answer.status]} {answer.reply}"]


def sources(answer: Answer) -> list[str]:
    """What an overview was drawn from."""
    told = [f"  {item.sentence}. {item.text}" for item in answer.evidence]
    assumed = [f"  {assumption}" for assumption in answer.assumptions]
    return [*["The story says:"] * bool(told), *told, *["Assumed:"] * bool(assumed), *assumed] or [
        answer.reply
    ]
