"""A DRS back into plain words, with every pronoun replaced by what it was taken to mean."""

from __future__ import annotations

from collections.abc import Sequence

from discourse import drs
from discourse.drs import LIKENESS, WANTED, Box, Condition, Event, Link, Ref
from qa.generation.declension import with_article
from qa.generation.phrasing import Phrasing
from qa.generation.places import located
from qa.generation.reasons import own_word
from qa.generation.templates import fused, listed, say, sentence_case
from qa.narrative import Narrative
from understanding.concepts import BE, HAVE, THING
from understanding.languages.language import split
from understanding.lexicon.morphology import inflect

SUBJECTS = ("agent", "experiencer", "owner", "theme", "patient")
OBJECTS = ("theme", "patient", "stimulus", "extent")
# Modes that hold no clause of the sentence, or only a noun that is worded where it is used.
UNWORDED = ("unread", drs.RIVAL, WANTED, LIKENESS)


class Paraphraser:
    def __init__(self, narrative: Narrative) -> None:
        self._language = narrative.language
        self._phrasing = Phrasing(narrative)
        self._cast, self._knowledge = narrative.discourse.cast, narrative.world.knowledge
        self._introduced: set[Ref] = set()
        self._worded: set[Ref] = set()

    def _say(self, key: str, *terms: object) -> str:
        return say(self._language, "paraphrase", key, *terms)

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
            self._say("wide", self._phrasing.entity(ref, definite=False))
            for ref in dict.fromkeys(new)
        ]
        self._introduced.update(new)
        text = "".join(wide) + (self._conditions(conditions) or self._namings(conditions))
        return f"{sentence_case(text)}." if text else ""

    def _namings(self, conditions: Sequence[Condition]) -> str:
        """A sentence that does nothing but give a name."""
        names = [(self._cast[c.ref].nouns, c.name) for c in conditions if isinstance(c, drs.Name)]
        return "; ".join(
            self._say("called", with_article(self._language, nouns[0], "definite"), name)
            if nouns
            else self._say("just-called", name)
            for nouns, name in names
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
            return listed(self._language, [self._classified(sort) for sort in sorts])
        return "; ".join(dict.fromkeys(clauses))

    def _classified(self, sort: drs.Sort) -> str:
        known = sort.ref in self._introduced or self._cast[sort.ref].box.kind == "top"
        kind = with_article(self._language, sort.noun)
        return self._say("same" if known else "existing", self._thing(sort.ref), kind)

    def _box(self, box: Box) -> str:
        return self._conditions(box.conditions).replace("; ", self._say("joint"))

    def _condition(self, condition: Condition, repeated: bool) -> str:
        match condition:
            case Event(ref) if ref not in self._worded or repeated:
                described = condition.mark("ATTRIBUTIVE") or condition.mark("RESULT")
                return "" if described else self.event(condition)
            case drs.Not(box):
                # What is spoken of and also denied, as in "without paying", is worded for both.
                self._worded -= {c.ref for c in box.conditions if isinstance(c, Event)}
                return self._say("denied", self._box(box))
            case drs.Modal(operator, box) if operator not in UNWORDED:
                modes = self._language.table("replies")["modes"]
                return f"{modes[operator] or self._say('mode', operator)} {self._box(box)}"
            case drs.Or(boxes, _, exclusive):
                key = "exclusive" if exclusive and len(boxes) == 2 else "either"
                return self._say(key, self._say("alternative").join(map(self._box, boxes)))
            case drs.Implies(restrictor, scope, _, "witnessed") if all(
                isinstance(c, drs.Sort) for c in restrictor.conditions
            ):
                return self._box(scope)  # its subject is worded as "every knight"
            case drs.Implies(restrictor, scope, _, force):
                key = "generic" if force == "generic" else "conditional"
                return self._say(key, self._box(restrictor), self._box(scope))
            case drs.Quantified(quantifier, _, restrictor, scope, _, count):
                return self._say(quantifier, self._box(restrictor), self._box(scope), count)
            case drs.Equal(ref, other) if self._cast.current(other) != ref:
                return self._say("same", self._thing(ref), self._thing(other))
        return ""

    def _thing(self, ref: Ref) -> str:
        entity = self._cast.get(ref)
        if entity is None or entity.box.kind == "top" or not entity.descriptions:
            return self._phrasing.entity(
                ref, definite=ref in self._introduced or entity is None or entity.mentions > 1
            )
        language, first = self._language, ref not in self._introduced
        self._introduced.add(ref)
        modifiers = sorted(m for m in entity.modifiers if " " not in m)
        noun = entity.descriptions[0].noun or THING
        noun = language.table("replies")["light_nouns"].get(noun, noun)
        if language.has("concord"):  # the lemma of an adjective would not agree
            phrase = with_article(language, noun, "indefinite" if first else "definite")
            return f"{phrase} [{', '.join(modifiers)}]" if modifiers and first else phrase
        phrase = " ".join([*modifiers, noun])
        return with_article(language, phrase) if first else self._say("aforesaid", phrase)

    def _verb(self, word: str, event: Event, subject: Ref) -> str:
        language, entity = self._language, self._cast.get(subject)
        plural = entity is not None and entity.number == "pl" and entity.box.kind == "top"
        past = event.mark("TENSE") == "past"
        forms = language.table("replies")["clauses"]
        copula, perfect = (forms[verb][2 * past + plural] for verb in (BE, HAVE))
        if word == BE:
            return str(copula)
        if event.mark("PROG"):
            return f"{copula} {inflect(language, word, 'ing')}"
        if event.mark("PERF"):
            return f"{perfect} {inflect(language, word, 'participle')}"
        return word if plural and not past else inflect(language, word, "past" if past else "third")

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
        who = self._thing(doer) if doer else ""
        predicate = [own_word(self._language, event.word)]
        if event.kind != "verb":
            graded = event.kind != "adjective"
            predicate = [link.word for link in links if link.role == "degree"]
            predicate.append(
                self._say(f"degree-{event.kind}", event.word) if graded else event.word
            )
            links = [link for link in links if link.role != "degree"]
        rest = sorted(
            (link for link in links if link is not subject),
            key=lambda link: link.role not in OBJECTS,
        )
        if not self._language.table("replies")["clauses"]:
            return self._frame(" ".join(predicate), who, rest, brief)
        who = who or self._say("agentless" if event.mark("PASSIVE") else "impersonal")
        words = [who, self._verb(event.word if event.kind == "verb" else BE, event, doer)]
        words += predicate if event.kind != "verb" else []
        return " ".join([*words, *filter(None, (self._link(link, brief) for link in rest))])

    def _frame(self, predicate: str, subject: str, links: Sequence[Link], brief: bool) -> str:
        """Where the data cannot conjugate a verb: its lemma, and what fills each role."""
        labels, places = (self._language.table("replies")[name] for name in ("roles", "places"))
        parts = [subject] if subject else []
        for link in links:
            label = labels[link.role] or labels[link.role.partition(".")[0]]
            if not (label and self._cast.get(link.filler)):
                parts.append(self._link(link, brief))
            elif link.role in places["roles"] and link.role not in places["vague"].split():
                parts.append(located(self._phrasing, link.role, "", self._thing(link.filler)))
            else:
                parts.append(f"{label}: {self._thing(link.filler)}")
        return f"{predicate} ({', '.join(filter(None, parts))})".removesuffix(" ()")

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
            return fused(
                self._language, f"{self._preposition(link)} ", self._thing(link.filler)
            ).strip()
        if brief:
            return "…" * (link.role == "content")
        joiners = self._language.table("replies")["connectives"]
        joiner = joiners.get(link.role, link.role.rpartition(".")[2])
        if content is not None:
            return f"{joiner} ({self._box(content.box) or self._phrasing.words(content.origin)})"
        told = record is not None and record.event.ref not in self._worded and not record.mode
        return f"{joiner} {self.event(record.event) if record and told else self._say('happened')}"

    def _preposition(self, link: Link) -> str:
        language, said = self._language, self._phrasing.words(link.origin).lower()
        if link.role in OBJECTS or said in language.words("replies", "lists", "bare_places"):
            return ""
        known = [
            *language.classes("words", "roles"),
            *language.classes("words", "time_roles"),
            *split(" ".join(language.table("words")["categories"]["P"])),
        ]
        spoken = max((word for word in known if said.startswith(f"{word} ")), key=len, default="")
        usual = language.table("replies")["prepositions"]
        return spoken or usual[link.role] or usual[link.role.partition(".")[0]] or ""
