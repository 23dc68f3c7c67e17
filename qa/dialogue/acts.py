"""What a typed line does: it tells, asks, requests or greets. An unclear line is not stored."""

from __future__ import annotations

from typing import Literal

from qa.dialogue.conversation import Conversation
from qa.dialogue.follow_ups import question_word
from qa.dialogue.requests import recognise
from qa.narrative import Narrative
from understanding.languages.language import language_codes, load_language
from understanding.tokenization.sentences import split_sentences
from understanding.tokenization.tokens import tokenize
from understanding.tokenization.turns import turns

Act = Literal["statement", "question", "request", "grounds", "pleasantry", "unclear", "cannot"]
# A line with more words than this is taken for prose, however it is built.
LONGEST_UNCLEAR = 12


def classify_foreign(narrative: Narrative, conversation: Conversation, text: str, code: str) -> Act:
    """For a line that seems to be in another language than the story's."""
    if text.endswith(("?", "\N{FULLWIDTH QUESTION MARK}")) or (
        code in language_codes() and recognise(load_language(code), text)
    ):
        return "request"
    act = classify(narrative, conversation, text)
    return "statement" if act in ("unclear", "cannot") else act


def classify(narrative: Narrative, conversation: Conversation, text: str) -> Act:
    language = narrative.language
    if request := recognise(language, text):
        kind: Act = "grounds" if request.kind == "grounds" else "pleasantry"
        return kind if request.is_pleasantry else "request"
    spoken = turns(language, text)
    if len(spoken) > 1 or any(turn.name for turn in spoken):
        return "statement"
    if narrative.reader.is_question(text):
        return "question"
    tokens, sentences = tokenize(language, text), list(split_sentences(language, text))
    words = [token for token in tokens if token.is_word]
    if len(sentences) != 1 or len(words) > LONGEST_UNCLEAR or "\n" in text:
        return "statement"
    if any(run.quoted for run in sentences[0].runs):
        return "statement"
    stopped = not tokens[-1].is_word
    if not stopped and conversation.completed(narrative, text).fragment:
        lead = words[0].key in language.words("dialogue", "follow_ups", "connectives")
        if lead or question_word(language, words):
            return "request"
    root = narrative.reader.read(sentences[0]).fstructure
    clauses = [part for part in root.walk() if part.cat == "verb"] if root else []
    if root and root.first()["MOOD"] == "command":
        return "cannot"
    if any(clause["TENSE"] for clause in clauses):
        return "statement"
    return "statement" if stopped and len(words) > LONGEST_UNCLEAR // 4 else "unclear"
