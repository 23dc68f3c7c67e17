"""A DRS back into plain English, with every pronoun replaced by what it was taken to mean."""

from __future__ import annotations

from collections.abc import Sequence

from discourse import drs
from discourse.drs import LIKENESS, WANTED, Box, Condition, Event, Link, Ref
from qa.generation.phrasing import Phrasing, listed, sentence_case
from qa.narrative import Narrative
from understanding.languages.language import split
from understanding.lexicon.morphology import inflect

SUBJECTS = ("agent", "experiencer", "owner", "theme", "patient")
OBJECTS = ("theme", "patient", "stimulus", "extent")
CONNECTIVES = {
    "reason.because": "because",
    "reason.purpose": "so that",
    "reason.for": "for",
    "manner": "while",
    "means": "by which",
}
MODALS = {
    "whether": "it is asked whether",
    "let": "it is urged that",
    "can": "it is possible that",
    "may": "it may be that",
    "must": "it must be that",
    "will": "it will be that",
    "would": "it would be that",
    "should": "it should be that",
    "imagined": "it is imagined that",
}
# Modes that hold no clause of the sentence, or only a noun that is worded where it is used.
UNWORDED = ("unread", drs.RIVAL, WANTED, LIKENESS)
QUANTIFIERS = {"most": "for most", "few": "for few", "at-most": "for at most"}


class Paraphraser:
    def __init__(self, narrative: Narrative) -> None:
        self._language = narrative.language
        self._phrasing = Phrasing(narrative)
        self._cast, self._knowledge = narrative.discourse.cast, narrative.world.knowledge
        self._introduced: set[Ref] = set()
        self._worded: set[Ref] = set()

    def sentence(self, conditions: Sequence[Condition]) -> str:
        new = (
            [
                c.ref
                for c in conditions
                if isinstance(c, drs.Sort)
                and any(not d.definite for d in self._cast[c.ref].descriptions[:1])
            ]
            if any(isinstance(c, drs.Implies) for c in conditions)
            else []
        )
        wide = [
            f"there is {self._phrasing.entity(ref, definite=False)}, and "
            for ref in dict.fromkeys(new)
        ]
        self._introduced.update(new)
        text = "".join(wide) + (self._conditions(conditions) or self._namings(conditions))
        return f"{sentence_case(text)}." if text else ""

    def _namings(self, conditions: Sequence[Condition]) -> str:
        """A sentence that does nothing but give a name."""
        return "; ".join(
            f"the {next(iter(self._cast[c.ref].nouns), 'one spoken of')} is called {c.name}"
            for c in conditions
            if isinstance(c, drs.Name)
        )

    def _conditions(self, conditions: Sequence[Condition]) -> str:
        """Events are worded in turn. One that another refers to is worded as part of that one."""
        related = {c.other for c in conditions if isinstance(c, drs.Relation)}
        copied = {
            id(inner)
            for c in conditions
            if isinstance(c, drs.Content)
            for inner in c.box.conditions
        }
        order = sorted(
            conditions, key=lambda c: (isinstance(c, Event) and c.ref in related) or id(c) in copied
        )
        clauses = [
            text
            for condition in order
            if (text := self._condition(condition, id(condition) in copied))
        ]
        sorts = [c for c in conditions if isinstance(c, drs.Sort)]
        if not clauses and sorts:
            return listed([self._classified(sort) for sort in sorts])
        return "; ".join(dict.fromkeys(clauses))

    def _classified(self, sort: drs.Sort) -> str:
        known = sort.ref in self._introduced or self._cast[sort.ref].box.kind == "top"
        return (
            f"{self._thing(sort.ref)} is {inflect(self._language, sort.noun, 'indefinite')}"
            if known
            else f"there is {self._thing(sort.ref)}"
        )

    def _box(self, box: Box) -> str:
        return self._conditions(box.conditions).replace("; ", " and ")

    def _condition(self, condition: Condition, repeated: bool) -> str:
        match condition:
            case Event(ref) if ref not in self._worded or repeated:
                described = condition.mark("ATTRIBUTIVE") or condition.mark("RESULT")
                return "" if described else self.event(condition)
            case drs.Not(box):
                # What is spoken of and also denied, as in "without paying", is worded for both.
                self._worded -= {c.ref for c in box.conditions if isinstance(c, Event)}
                return f"it is not so that {self._box(box)}"
            case drs.Modal(operator, box) if operator not in UNWORDED:
                return f"{MODALS.get(operator, f'it is {operator} so that')} {self._box(box)}"
            case drs.Or(boxes, _, exclusive):
                only = ", but not both" * (exclusive and len(boxes) == 2)
                return f"either {', or '.join(map(self._box, boxes))}{only}"
            case drs.Implies(restrictor, scope, _, "witnessed") if all(
                isinstance(c, drs.Sort) for c in restrictor.conditions
            ):
                return self._box(scope)  # its subject is worded as "every knight"
            case drs.Implies(restrictor, scope, _, force):
                hedge = "as a rule " * (force == "generic")
                return f"if {self._box(restrictor)}, then {hedge}{self._box(scope)}"
            case drs.Quantified(quantifier, _, restrictor, scope, _, count):
                amount = QUANTIFIERS[quantifier] + f" {count}" * (quantifier == "at-most")
                return f"{amount} cases where {self._box(restrictor)}, {self._box(scope)}"
            case drs.Equal(ref, other) if self._cast.current(other) != ref:
                return f"{self._thing(ref)} is {self._thing(other)}"
        return ""

    def _thing(self, ref: Ref) -> str:
        entity = self._cast.get(ref)
        if entity is None or entity.box.kind == "top" or not entity.descriptions:
            return self._phrasing.entity(
                ref, definite=ref in self._introduced or entity is None or entity.mentions > 1
            )
        noun = " ".join(
            [
                *sorted(m for m in entity.modifiers if " " not in m),
                entity.descriptions[0].noun or "thing",
            ]
        )
        first = ref not in self._introduced
        self._introduced.add(ref)
        return inflect(self._language, noun, "indefinite") if first else f"that {noun}"

    def _verb(self, word: str, event: Event, subject: Ref) -> str:
        entity = self._cast.get(subject)
        plural = entity is not None and entity.number == "pl" and entity.box.kind == "top"
        past = event.mark("TENSE") == "past"
        be = ("were" if plural else "was") if past else "are" if plural else "is"
        if word == "be":
            return be
        if event.mark("PROG"):
            return f"{be} {inflect(self._language, word, 'ing')}"
        if event.mark("PERF"):
            have = "had" if past else "have" if plural else "has"
            return f"{have} {inflect(self._language, word, 'participle')}"
        return (
            inflect(self._language, word, "past")
            if past
            else word
            if plural
            else inflect(self._language, word, "third")
        )

    def event(self, event: Event, brief: bool = False) -> str:
        """A clause in the active voice. If `brief`, without the clauses that it governs."""
        self._worded.add(event.ref)
        record = self._knowledge.records.get(event.ref)
        links = list(record.event.links if record else event.links)
        links = [link for link in links if link.role != "direction" or event.mark("PRT")]
        subject = next((link for role in SUBJECTS for link in links if link.role == role), None)
        if event.mark("PASSIVE") and subject is not None and subject.role in OBJECTS:
            subject = None
        doer = subject.filler if subject else ""
        words = [
            self._thing(doer) if doer else "someone or something" if event.mark("PASSIVE") else "it"
        ]
        words.append(self._verb(event.word if event.kind == "verb" else "be", event, doer))
        if event.kind != "verb":
            words += [link.word for link in links if link.role == "degree"]
            links = [link for link in links if link.role != "degree"]
            words.append(
                event.word
                if event.kind == "adjective"
                else f"{'as' if event.kind == 'equal' else event.kind} {event.word}"
            )
        rest = sorted(
            (link for link in links if link is not subject),
            key=lambda link: link.role not in OBJECTS,
        )
        return " ".join([*words, *filter(None, (self._link(link, brief) for link in rest))])

    def _link(self, link: Link, brief: bool) -> str:
        if link.role in ("direction", "degree"):
            return link.word
        if not link.filler or link.role in ("attribute", "measure"):
            return self._phrasing.words(link.origin)
        content, record = (
            self._knowledge.contents.get(link.filler),
            self._knowledge.records.get(link.filler),
        )
        if content is None and record is None:
            return f"{self._preposition(link)} {self._thing(link.filler)}".strip()
        if brief:
            return "…" * (link.role == "content")
        joiner = (
            "that"
            if link.role == "content"
            else CONNECTIVES.get(link.role, link.role.rpartition(".")[2])
        )
        if content is not None:
            return f"{joiner} ({self._box(content.box) or self._phrasing.words(content.origin)})"
        told = record is not None and record.event.ref not in self._worded and not record.mode
        return f"{joiner} {self.event(record.event) if record and told else 'that happened'}"

    def _preposition(self, link: Link) -> str:
        said = self._phrasing.words(link.origin).lower()
        if link.role in OBJECTS or said == "home":
            return ""
        known = [
            *self._language.classes("words", "roles"),
            *self._language.classes("words", "time_roles"),
            *split(" ".join(self._language.table("words")["categories"]["P"])),
        ]
        spoken = max((word for word in known if said.startswith(f"{word} ")), key=len, default="")
        return spoken or {"recipient": "to", "place.goal": "to", "for": "for"}.get(
            link.role, "at" * link.role.startswith("place")
        )
