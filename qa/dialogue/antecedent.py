"""The last question and its answer, as the antecedent of an ellipsis.

Each method gives the whole question that a fragment stands for, or nothing if it does not fit.
"""

from __future__ import annotations

from functools import cached_property

from qa.generation.phrasing import Phrasing
from qa.generation.restatement import Asked, Restatement
from qa.narrative import Narrative
from qa.results import Answer
from reasoning.kb.taxonomy import adjectives_for
from reasoning.questions.focus import sought
from understanding.fstructure import FStructure
from understanding.lexicon.morphology import inflect

COMPARED = ("animate", "place", "time", "food")
NOMINAL = ("noun", "name", "pronoun")
INDEFINITE = ("indefinite", "any", "some", "")
ANSWERED = ("proved", "presumed", "guessed")


class Antecedent:
    def __init__(self, narrative: Narrative, asked: Asked, answer: Answer) -> None:
        self._narrative, self._asked, self._answer = narrative, asked, answer
        self._focus, self._known = asked.query.focus, answer.status in ANSWERED
        self._kind = sought(asked.query, self._focus) if self._focus else ""
        self._templates = narrative.language.table("dialogue")["completions"]
        phrasing = Phrasing(narrative, asked.query.cast, (asked.text, asked.offset))
        self._lowered = phrasing.lowered
        self._restatement = Restatement(asked, phrasing, narrative.reader.names)

    def for_others(self) -> str:
        """For "Who else?"."""
        return self._asked.text if self._focus and self._asked.is_read else ""

    def adding(self, phrase: str) -> str:
        """For "Where?" and "With what?": the same event, in another of its roles."""
        if not (self._known and self._asked.is_read) or self._kind == "action":
            return ""
        answer = self._answer.answer
        rest = self._restatement.inverted(answer if self._focus else "", answer == "no")
        return f"{phrase} {rest}?" if rest else ""

    def specifying(self, phrase: str) -> str:
        """For "What?" after "Did she bring anything?"."""
        if self._focus is not None or self._indefinite is None or self._answer.answer != "yes":
            return ""
        return f"{phrase} {self._without(self._indefinite.start, self._indefinite.end)}?"

    def determining(self, determiner: str) -> str:
        """For "Which one?" and "How many?": the noun is the answer's, or the indefinite's."""
        if self._focus is not None:
            noun, span = self._named, self._restatement.wh_span(self._focus.origin)
        elif (noun := self._indefinite) is not None and self._answer.answer == "yes":
            span = noun.start, noun.end
        else:
            return ""
        if noun is None or noun["LIGHT"]:
            return ""
        entry = self._narrative.reader.read_phrase(f"{determiner} {noun.pred}").fstructure
        counts = entry is not None and entry["ASKS"] == "count" and entry["NUM"] != "sg"
        many = noun["NUM"] == "pl" or counts
        word = inflect(self._narrative.language, noun.pred, "pl") if many else noun.pred
        return f"{determiner} {word} {self._without(*span)}?"

    def describing(self, phrase: str) -> str:
        """For "What colour?": a property of what the answer named."""
        noun = self._named or self._indefinite
        _, adjectives = adjectives_for(self._narrative.language, phrase.rpartition(" ")[2])
        if noun is None or noun["LIGHT"] or not adjectives:
            return ""
        if noun["NUM"] != "pl":
            return str(self._templates["property"].format(phrase, noun.pred))
        things = inflect(self._narrative.language, noun.pred, "pl")
        return str(self._templates["property-of-many"].format(phrase, things))

    def sequel(self) -> str:
        """For "What next?"."""
        if not (self._known and self._asked.is_read) or self._answer.answer == "no":
            return ""
        short = self._answer.answer
        if self._kind == "action":
            clause = self._narrative.reader.read_phrase(short).fstructure
            told = short if clause and (clause.get("SUBJ") or clause.first().get("SUBJ")) else ""
        elif self._kind in ("", "entity"):
            told = self._restatement.statement(short if self._focus else "")
        else:
            told = self._answer.reply.rstrip(".") if self._answer.status != "guessed" else ""
        return str(self._templates["sequel"].format(self._lowered(told))) if told else ""

    def offering(self, text: str) -> str:
        """For "In the barn?" or "late?" after a question word: an answer to be confirmed."""
        if self._focus is None or not self._asked.is_read or self._kind == "action":
            return ""
        phrase = self._narrative.reader.read_phrase(text).fstructure
        nominal = phrase is not None and phrase.first().cat in NOMINAL
        if phrase is None or phrase.first().cat == "verb" or (nominal and self._kind != "entity"):
            return ""
        if nominal or self._kind == "property":
            rest = self._restatement.inverted(text, False)
            return f"{rest}{'' if text in rest else f' {text}'}?" if rest else ""
        rest = self._restatement.inverted(self._answer.answer * (self._kind == "entity"), False)
        goal = self._narrative.language.table("replies")["restating"]["goal"]
        return f"{rest.removesuffix(f' {goal} ')} {text}?" if rest else ""

    def contrasting(self, phrase: FStructure, text: str) -> str:
        """For "And Dot?": the new phrase takes the place of the part that is most like it."""
        lexicon, last = self._narrative.reader.lexicon, self._asked
        nominal = phrase.first().cat in NOMINAL
        kinds = NOMINAL if nominal else (phrase.cat,)
        parts = [
            p
            for p in last.root.walk()
            if p.first().cat in kinds and not p["WH"] and p.end > p.start and p is not last.root
        ]

        def likeness(part: FStructure) -> int:
            ours, theirs = lexicon.features(phrase), lexicon.features(part)
            shared = sum((kind in ours) == (kind in theirs) for kind in COMPARED)
            return shared + (part.pred == phrase.pred)

        if not parts:
            return "" if nominal or not last.is_read else f"{last.text.rstrip('?. ')} {text}?"
        old = max(sorted(parts, key=lambda part: (part.start, -part.end)), key=likeness)
        return last.text[: old.start - last.offset] + text + last.text[old.end - last.offset :]

    @cached_property
    def _indefinite(self) -> FStructure | None:
        """The last indefinite of a yes/no question, unless it only says what something is."""
        root = self._asked.root
        predicates = root.all("PREDLINK") if not root["EXPLETIVE"] else []
        found = [
            part
            for part in root.walk()
            if part.cat == "noun" and part["DET"] in INDEFINITE and part.end > part.start
            if not (part.get("POSS") or part["FRONTED"] or any(part is p for p in predicates))
        ]
        return max(found, key=lambda part: (part.end, -part.start), default=None)

    @cached_property
    def _named(self) -> FStructure | None:
        """The noun that the answer is."""
        if not self._known or self._kind != "entity":
            return None
        phrase = self._narrative.reader.read_phrase(self._answer.answer).fstructure
        return phrase if phrase is not None and phrase.cat == "noun" else None

    def _without(self, start: int, end: int) -> str:
        text, offset = self._asked.text, self._asked.offset
        before, after = text[: start - offset].strip(), text[end - offset :].strip(" ?.")
        return f"{before[:1].lower()}{before[1:]} {after}".strip()
