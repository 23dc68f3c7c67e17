"""A second attempt at a wh-question, allowing for what a story leaves its reader to supply.

A wh-question takes its event for granted, so it may be met by an event that the story tells as
a habit, in a near word, or without the place or time that the passage has already set. Every
condition of the question is still proved. Each allowance is a default, listed with the answer.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from discourse.drs import Ref, subject_of
from reasoning.goals.inquiry import SOUGHT, Goal, Inquiry
from reasoning.goals.rewording import Rewording, Wording
from reasoning.kb.knowledge import Record
from reasoning.logic.formulas import (
    ANY_WORD,
    Binding,
    Formula,
    Lit,
    Term,
    is_variable,
    lit,
    literals,
    source_ref,
)
from reasoning.logic.roles import macro_role, role_entails
from reasoning.logic.supports import Support, default
from reasoning.prover.proof import Witness
from reasoning.retrieval.passages import nearness
from reasoning.temporal.change import PLACE
from understanding.concepts import BE, OF

PARTICIPANTS = (
    "agent",
    "theme",
    "recipient",
    "event",
    "content",
    "attribute",
    "than",
    "as",
    "when",
)
# Roles that a question may give where the story leaves them unsaid.
SHADES = ("direction", "repeat", "degree")
# How many sentences before and after an event may give its setting, or anything else about it.
SETTING, BESIDE = (8, 0), (1, 1)
NEAR_WORD = 0.68
Grants = tuple[Support, ...] | None


@dataclass(slots=True)
class _Loosened:
    """A goal with some of its demands set aside, to be checked against each witness."""

    parts: list[Lit]
    # Each event of the question as it was asked, by the variable that now stands for it.
    events: dict[Term, Lit] = field(default_factory=dict)
    # The roles taken off each event.
    detached: list[tuple[Term, str, Term]] = field(default_factory=list)
    vague: list[Term] = field(default_factory=list)
    # The variables put for referents that the question may not have meant.
    freed: dict[Term, Ref] = field(default_factory=dict)


class LenientInquiry(Inquiry):
    """With `reworded`, verbs may be near ones; otherwise, descriptions may fit another thing."""

    reworded = False

    def witnesses(
        self, goal: Goal, keys: Sequence[Term], accept: Callable[[Binding], bool] | None = None
    ) -> list[Witness]:
        keys = [key for key in keys if key and is_variable(key)]
        loosened = self._loosen(goal, keys)
        if loosened is None:
            return []
        fillers = (filler for *_, filler in loosened.detached if is_variable(filler))
        own = [*loosened.events, *loosened.freed, *fillers]
        variables = tuple(dict.fromkeys((*goal.variables, *own)))
        wider = replace(goal, parts=tuple(loosened.parts), variables=variables)

        def allowed(binding: Binding) -> bool:
            return (accept is None or accept(binding)) and self._grants(
                loosened, binding
            ) is not None

        found = [
            w.assuming(*(s for s in self._grants(loosened, w.binding) or () if s.kind == "default"))
            for w in super().witnesses(wider, [*keys, *own], allowed)
        ]
        least = min(map(_defaults, found), default=0)
        best = {tuple(w.binding[k] for k in keys): w for w in found if _defaults(w) == least}
        told = {
            self.knowledge.records[w.binding[e]].sentence
            for w in best.values()
            for e in list(loosened.events)[-1:]
        }
        answers = {key[0] for key in best if key}
        return list(best.values()) if len(told) <= 1 or len(answers) == 1 else []

    # ---- Setting demands aside

    def _loosen(self, goal: Goal, keys: Sequence[Term]) -> _Loosened | None:
        if not all(isinstance(part, Lit) and not part.arg("when") for part in goal.parts):
            return None
        loosened = _Loosened([])
        for at, part in enumerate(p for p in goal.parts if isinstance(p, Lit)):
            if part.kind == "verb" and part.word == BE and at != goal.main and len(part.args) == 2:
                role, filler = next(arg for arg in part.args if arg[0] != "theme")
                if filler not in keys and goal.event:
                    loosened.detached.append(
                        (goal.event.arg("event") or f"?event{goal.main}", role, filler)
                    )
                    continue
            if at == goal.main or (part.kind == "verb" and part.word != OF):
                part = self._loose_event(part, f"?event{at}", keys, loosened)
            loosened.parts.append(replace(part, loose="not" not in part.mode))
        loosened.parts = [p for p in loosened.parts if not set(p.terms()) & set(loosened.vague)]
        if not self.reworded:
            self._free(loosened)
        described = {t for part in loosened.parts for t in part.terms()}
        lost = any(is_variable(t) and t not in described for *_, t in loosened.detached)
        ordered = self.event is not None and self.event.mark("ORDER") in ("first", "last")
        return None if lost or ordered else loosened

    def _loose_event(self, event: Lit, spare: Term, keys: Sequence[Term], into: _Loosened) -> Lit:
        variable = event.arg("event") or spare
        into.events[variable] = event
        args = [("event", variable)]
        for role, term in (arg for arg in event.args if arg[0] != "event"):
            if term in keys[:1] or term == SOUGHT:
                args.append(("place" if role.startswith("place") else role, term))
            elif role == "time.at" and self._is_vague_time(term):
                into.vague.append(term)
            elif role in PARTICIPANTS or (term.startswith("'") and role not in SHADES):
                args.append((role, term))
            else:
                into.detached.append((variable, role, term))
        word = ANY_WORD if self.reworded and event.kind == "verb" else event.word
        return replace(event, word=word, args=tuple(args))

    def _is_vague_time(self, term: Term) -> bool:
        """ "That day", where the story has named no day."""
        entity = self.query.cast.get(source_ref(term))
        plain = entity is not None and "unit" in entity.features and not entity.modifiers
        return plain and is_variable(term) and self.is_definite(term)

    def _free(self, loosened: _Loosened) -> None:
        """Put a variable for each referent that the question only describes or points to."""
        cast = self.query.cast
        named = {mention.ref for mention in cast.mentions if mention.form == "name"}
        used = {t for part in loosened.parts for t in part.terms()}
        for mention in cast.mentions:
            entity, variable = self.knowledge.cast.get(mention.ref), f"?{mention.ref}"
            nouns = [noun for noun in entity.nouns if noun in self.query.words] if entity else []
            pointed = mention.form == "pronoun" and mention.function == "SUBJ"
            if (
                entity is None
                or entity.ref in named
                or entity.ref not in used
                or variable in loosened.freed
            ):
                continue
            if (nouns and not entity.owner) or (pointed and "participant" not in entity.features):
                loosened.freed[variable] = entity.ref
                loosened.parts = [part.bound({entity.ref: variable}) for part in loosened.parts]
                loosened.parts += [
                    replace(lit("noun", noun, {"is": variable}), loose=True) for noun in nouns
                ]

    # ---- Checking them

    def _grants(self, loosened: _Loosened, binding: Binding) -> Grants:
        """The defaults that a witness needs; None if no default will do."""
        records = {v: self.knowledge.records.get(binding[v]) for v in loosened.events}
        found: list[Support] = []
        for grants in self._checks(loosened, binding, {v: r for v, r in records.items() if r}):
            if grants is None:
                return None
            found += grants
        return tuple(found) if all(records.values()) else None

    def _checks(
        self, loosened: _Loosened, binding: Binding, records: dict[Term, Record]
    ) -> Iterator[Grants]:
        for variable, record in records.items():
            asked = loosened.events[variable]
            yield self._same_verb(asked, record)
            yield self._came_about(asked, record)
            if content := self.knowledge.contents.get(binding.get(asked.frame, "")):
                yield () if content.origin.sentence == record.sentence else None
        for variable, role, term in loosened.detached:
            if variable in records:
                yield self._belongs(records[variable], role, source_ref(binding.get(term, term)))
        yield (default("story-time"),) * bool(loosened.vague)
        for variable, ref in loosened.freed.items():
            yield self._meant(ref, source_ref(binding[variable]))

    def _same_verb(self, asked: Lit, record: Record) -> Grants:
        told = record.event
        if not self.reworded or asked.kind != "verb":
            return ()
        reasons = self.world.concepts.entails("verb", told.word, asked.word, told.mark("CLASS"))
        if reasons is not None:
            return (default("implies", told.word, asked.word),) if reasons else ()
        if asked.word == BE:
            situates = told.mark("CLASS") in self.language.words("axioms", "lists", "situating")
            phrase = default("phrase-describes", record.sentence)
            return (phrase,) if situates else None
        if nearness(self.language, "verb", asked.word, "verb", told.word) < NEAR_WORD:
            return None
        return (default("near-verb", told.word, record.sentence, asked.word),)

    def _came_about(self, asked: Lit, record: Record) -> Grants:
        """What someone had to do, or would do, will do for the event itself. A wish, a purpose,
        a belief or a denial will not."""
        if (record.mode, bool(record.frame)) == (asked.mode, bool(asked.frame)):
            return ()
        if "not" in asked.mode or record.frame or record.event.mark("TENSE") != "past":
            return None
        if not record.mode or record.event.mark("INTENDED"):
            return None if record.mode else (default("as-asked", record.sentence, doubt=3),)
        done = default("modal-fulfilled", record.sentence, doubt=3)
        return (
            (done,) if record.mode in self.language.words("axioms", "lists", "habitual") else None
        )

    def _belongs(self, record: Record, role: str, ref: Ref) -> Grants:
        """Whether a place, a time, a thing or another event goes with an event that is told."""
        if role in SHADES:
            told = {f"'{k.word}" for k in record.event.links if k.role == role}
            unsaid = (default("unsaid", record.sentence, ref[1:], doubt=3),)
            return () if ref in told else None if told else unsaid
        links = [k for k in record.event.links if k.filler]
        groups = (ref, *self.knowledge.groups.get(ref, ()))
        if any(
            k.filler in groups
            and role_entails(self.language, macro_role(self.language, k.role), role)
            for k in links
        ):
            return ()
        if any(k.filler in groups and {k.role, role} == {"source", "place.goal"} for k in links):
            return None  # to get off a bus is not to get on it
        number = record.sentence
        if (other := self.knowledge.records.get(ref)) is not None:
            later = other.event.phrase.start > record.event.phrase.start
            ordered = later != (role == "time.after") or role not in ("time.before", "time.after")
            near = abs(other.sentence - number) <= 1 and other is not record and ordered
            together = default("told-beside", number, doubt=3)
            return (together,) if near else None
        if (content := self.knowledge.contents.get(ref)) is not None:
            near = abs(content.origin.sentence - number) <= 1
            return (default("told-beside", number, doubt=3),) if near else None
        if role in ("time.before", "time.after"):
            return None
        sets = role.startswith(("place", "time")) and role != "place.goal"
        before, after = SETTING if sets else BESIDE
        for at in range(number + after, number - before - 1, -1):
            if any(item.ref in groups for item in self.world.passages.items.get(at, ())):
                rival = at != number and any(k.role == role for k in links)
                rival = rival or (role.startswith("place") and self._has_left(record, at, ref))
                setting = default("scene-continues", number, ref, doubt=3)
                return None if rival else (replace(setting, sentence=at),)
        return None

    def _has_left(self, record: Record, since: int, place: Ref) -> bool:
        """Whether the doer of an event was last told to go somewhere else, since that sentence."""
        moves = [
            change
            for change in self.world.history.changes(subject_of(record.event), PLACE)
            if since <= change.record.sentence <= record.sentence
            and change.record.event.phrase.start < record.event.phrase.start
            and change.moves
        ]
        return (
            bool(moves)
            and (moves[-1].values[0][1] == place) != moves[-1].holds
            and bool(moves[-1].values[0][1])
        )

    def _meant(self, assumed: Ref, ref: Ref) -> Grants:
        one, other = self.knowledge.cast[assumed], self.knowledge.cast.get(ref)
        if other is one:
            return ()
        if (
            other is None
            or other.number != one.number
            or other.gender not in ("", one.gender or other.gender)
        ):
            return None
        alike = ("animate" in one.features) == ("animate" in other.features)
        return (default("question-means", ref, doubt=3),) if alike else None


class UnsortedInquiry(LenientInquiry):
    """For "what pet did she want?": the story need not say that the puppy is a pet."""

    def witnesses(
        self, goal: Goal, keys: Sequence[Term], accept: Callable[[Binding], bool] | None = None
    ) -> list[Witness]:
        focus = self.query.focus
        asked = self.query.cast.get(focus.ref) if focus and focus.kind != "count" else None
        term = goal.term(asked.ref) if asked else ""
        sorts = [
            p for p in goal.parts if isinstance(p, Lit) and p.kind == "noun" and p.arg("is") == term
        ]
        parts = tuple(part for part in goal.parts if part not in sorts)
        if asked is None or len(sorts) != 1 or goal.event is None or term not in keys:
            return []
        noun = sorts[0].word
        if self.knowledge.cast.filed_under(noun):  # the story says which things are such
            return []

        def could_be(binding: Binding) -> bool:
            thing = self.knowledge.cast.get(source_ref(binding[term]))
            if thing is None or (accept is not None and not accept(binding)):
                return False
            kinds = ("animate", "place", "time")
            alike = all((kind in thing.features) == (kind in asked.features) for kind in kinds)
            return alike and not any(self.world.concepts.disjoint(n, noun) for n in thing.nouns)

        wider = replace(goal, parts=parts, main=parts.index(goal.event))
        return [
            w.assuming(default("counts-as", w.binding[term], noun, doubt=3))
            for w in super().witnesses(wider, keys, could_be)
        ]


class RewordedInquiry(LenientInquiry):
    """The question may be in other words than the story: by a rule of paraphrase, or failing
    that, with a verb that the lexicon puts near the story's."""

    def witnesses(
        self, goal: Goal, keys: Sequence[Term], accept: Callable[[Binding], bool] | None = None
    ) -> list[Witness]:
        rewording, self.reworded = Rewording(self, granted=True), False
        found: list[Witness] = []
        for wording in rewording(goal):

            def allowed(binding: Binding, wording: Wording = wording) -> bool:
                return (accept is None or accept(binding)) and rewording.allows(wording, binding)

            kept = {term for part in wording.goal.parts for term in _terms(part)}
            if all(key in kept for key in keys if is_variable(key)):
                proved = super().witnesses(wording.goal, keys, allowed)
                found += [witness.assuming(*wording.reasons) for witness in proved]
        if found:
            return _agreed(found, [key for key in keys if is_variable(key)])
        self.reworded = True
        return super().witnesses(goal, keys, accept)


def _terms(part: Formula) -> Iterator[Term]:
    return (term for literal, _ in literals(part) for term in literal.terms())


def _agreed(found: Sequence[Witness], keys: Sequence[Term]) -> list[Witness]:
    """Those that assume least, unless they give different answers from different sentences."""
    least = min(map(_defaults, found))
    best = {tuple(w.binding[k] for k in keys): w for w in found[::-1] if _defaults(w) == least}
    alike = len({key[:1] for key in best}) == 1 or len({w.sentence for w in best.values()}) == 1
    return list(best.values())[::-1] if alike else []


def _defaults(witness: Witness) -> int:
    return sum(support.doubt for support in witness.supports)
