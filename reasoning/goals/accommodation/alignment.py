"""Lays a question against the told events that could be the one it is about.

The event that holds what is asked must be told, with the same participants. The rest of the
question is background. The indexes only choose what z3 is then asked to prove.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from discourse.drs import Origin
from reasoning.goals.accommodation import standing
from reasoning.goals.accommodation.background import AFTER, BEFORE, Background, around, remoteness
from reasoning.goals.accommodation.fits import Fit, easiest, facts_of
from reasoning.goals.accommodation.referents import Referents
from reasoning.goals.inquiry import Goal, Inquiry
from reasoning.kb.index import word_reasons
from reasoning.kb.knowledge import Record
from reasoning.logic.formulas import ANY_WORD, ATTRIBUTIVE, Lit, Term, is_variable, source_ref
from reasoning.logic.roles import role_entails, role_family
from reasoning.retrieval.chapters import chapter_named
from reasoning.retrieval.passages import Item, nearness
from understanding.concepts import BE, HAVE, OF

CORE = ("agent", "theme")
ORDERS = {"time.after": True, "time.before": False}
NEAR_VERB = 0.68
# A fit may strain this much, and is a rival of the best if it is within this margin.
MOST_STRAIN, MARGIN = 3.2, 0.14
MOST_CANDIDATES = 120
# What a binding has for an event of the question that is only accommodated.
UNTOLD = "untold"

Match = tuple[Record, Fit]


def is_event(part: Lit) -> bool:
    return part.kind in ("verb", "adjective") and part.verb_class != ATTRIBUTIVE


class Aligner:
    """`sought` is the term that the question asks for, if its event has one."""

    def __init__(
        self, inquiry: Inquiry, goal: Goal, sought: Term = "", freely: bool = False
    ) -> None:
        self._inquiry, self._language = inquiry, inquiry.language
        self._world, self._knowledge = inquiry.world, inquiry.knowledge
        self._parts = [part for part in goal.parts if isinstance(part, Lit)]
        self._is_plain = len(self._parts) == len(goal.parts)
        self._sought = sought
        self._is_sought_core = any(
            p.arg(role) == sought != "" for p in self._parts for role in CORE
        )
        self.referents = Referents(inquiry, goal, freely)
        self._background = Background(inquiry, self.referents)

    def matches(self, pivot: Lit, most: float = MOST_STRAIN) -> list[Match]:
        """The told events that the whole question fits, the easiest first."""
        if not self._is_plain or any(part.arg("when") for part in self._parts):
            return []
        found, texts = [], self._world.texts
        chapter, _ = chapter_named(self._language, texts, self._inquiry.query.tokens)
        for fact, record in self._candidates(pivot):
            if chapter is not None and texts[record.sentence].chapter != chapter:
                continue
            for fit in self._fits(pivot, fact, record, Fit()):
                whole = self._rest(pivot, record, fit, most)
                found += [(record, whole)] if whole else []
        return sorted(found, key=lambda match: (match[1].strain, match[0].event.phrase.start))

    def description(self, term: Term, thing: Term, record: Record) -> Fit | None:
        """How the question fits, if a term of it is a thing as some event's sentence has it."""
        fit = self.referents.meant(term, thing, record, Fit()) if self._is_plain else None
        return self._rest(Lit("", "", ()), record, fit, MOST_STRAIN)

    def _candidates(self, pivot: Lit) -> list[tuple[Lit, Record]]:
        knowledge = self._knowledge
        known = [t for role, t in pivot.args if role in CORE and not is_variable(t)]
        known += [group for term in known for group in knowledge.groups.get(term, ())]
        if pivot.word == ANY_WORD:
            facts = [fact for term in known for fact, _ in knowledge.facts.about(pivot.kind, term)]
        else:
            facts = [*(fact for fact, _ in knowledge.facts.entailing(pivot)), *self._near(pivot)]
        if pivot.word == HAVE and pivot.verb_class != ATTRIBUTIVE:
            # "Her way" and "his nose" do not tell what someone had.
            facts = [fact for fact in facts if fact.verb_class != ATTRIBUTIVE]
        if len(facts) > MOST_CANDIDATES:
            facts = [fact for fact in facts if not set(known).isdisjoint(fact.terms())]
        told = ((fact, knowledge.records.get(fact.arg("event"))) for fact in dict.fromkeys(facts))
        return (
            [(f, record) for f, record in told if record] if len(facts) <= MOST_CANDIDATES else []
        )

    def _near(self, pivot: Lit) -> Iterator[Lit]:
        item = Item(pivot.word, pivot.kind, Origin(0, 0, 0))
        found = self._world.passages.occurrences(item) if pivot.word not in (BE, HAVE) else {}
        for number in (number for number, near in found.items() if near >= NEAR_VERB):
            for record in self._knowledge.by_sentence.get(number, ()):
                if self._is_near(pivot, record.event.kind, record.event.word):
                    yield from facts_of(self._knowledge, record)

    def _is_near(self, asked: Lit, kind: str, word: str) -> bool:
        if kind != asked.kind or not {asked.word, word}.isdisjoint((BE, HAVE, OF)):
            return False
        if self._language.means(asked.word, "deed"):
            return False
        return nearness(self._language, kind, asked.word, kind, word) >= NEAR_VERB

    # ---- One event

    def _fits(
        self, asked: Lit, fact: Lit, record: Record, fit: Fit, framed: bool = True
    ) -> list[Fit]:
        """The ways in which a fact is an event of the question, one for each answer."""
        first = self._in_word(asked, fact, record, fit)
        first = first and standing.in_mode(self._inquiry, asked, fact, record, first)
        fits = [first.binds(self._key(asked), record.event.ref)] if first else []
        for role, term in sorted(asked.args, key=lambda arg: arg[0] not in CORE):
            if role != "event":
                fits = [
                    f for fit in fits for f in self._in_role(role, term, fact, record, fit) if f
                ]
        if framed:
            return [f for fit in fits if (f := self._in_frame(asked, fact, record, fit))]
        return fits

    def _key(self, part: Lit) -> Term:
        """What a binding has for an event of the question once it is matched."""
        return part.arg("event") or f"?event{self._parts.index(part)}"

    def _in_word(self, asked: Lit, fact: Lit, record: Record, fit: Fit) -> Fit | None:
        if asked.word == ANY_WORD:
            return fit.using(fact) if fact.kind == asked.kind else None
        reasons = word_reasons(self._world.concepts, replace(fact, unfinished=""), asked)
        if reasons is not None:
            direct = fact.word == record.event.word == asked.word
            return fit.using(replace(fact, word=asked.word)).granting(0 if direct else 0.3)
        if "not" not in fact.mode and self._is_near(asked, fact.kind, fact.word):
            return fit.using(fact).granting(
                0.8, "word-as-asked", fact.word, record.sentence, asked.word
            )
        return None

    def _in_role(
        self, role: str, term: Term, fact: Lit, record: Record, fit: Fit
    ) -> Iterator[Fit | None]:
        language = self._language
        fillers = [t for own, t in fact.args if role_entails(language, own, role)]
        if term == self._sought and term not in fit.binding:
            wider = role.startswith("place") and not fillers and role != "place.goal"
            fillers = (
                [t for own, t in fact.args if own in language.words("narrative", "roles", "within")]
                if wider
                else fillers
            )
            yield from (self.referents.sought(term, filler, fit) for filler in fillers)
            if not fillers and role in language.words("narrative", "roles", "object_like"):
                yield from self._in_other_role(term, fact, record, fit)
        elif role == "content":
            yield easiest(self._in_content(term, filler, record, fit) for filler in fillers)
        elif role in CORE and (fillers or not self._may_be_unsaid(role, record)):
            yield easiest(self.referents.meant(term, filler, record, fit) for filler in fillers)
        else:
            yield self._in_circumstance(role, term, fact, record, fit)

    def _in_other_role(
        self, term: Term, fact: Lit, record: Record, fit: Fit
    ) -> Iterator[Fit | None]:
        """What one waits for is what one awaits, and to need to get a thing is to need it."""
        told, roles = [fact], self._language.words("narrative", "roles", "object_like")
        if fact.arg("content") and standing.is_of(self._language, record.event, "after"):
            inner = (r for r in self._knowledge.by_sentence[record.sentence] if r.frame)
            facts = (f for r in inner for f in facts_of(self._knowledge, r) if is_event(f))
            told = [f for f in facts if f.frame == fact.arg("content")]
        named = {t for part in self._parts for t in part.bound(fit.binding).terms()}
        free = [
            (one, t) for one in told for role, t in one.args if role in roles and t not in named
        ]
        for one, filler in free if len(free) == 1 else ():
            granted = fit.using(one).granting(0.8, "role-as-asked", filler, record.sentence)
            yield self.referents.sought(term, filler, granted)

    def _may_be_unsaid(self, role: str, record: Record) -> bool:
        """The doer in "it was taken", and the object in "she refused"."""
        event = record.event
        bare = (
            event.kind == "verb"
            and role == "theme"
            and not event.link("content")
            and not self._is_sought_core
        )
        return bool(event.mark("PASSIVE")) or bare

    def _in_circumstance(
        self, role: str, term: Term, fact: Lit, record: Record, fit: Fit
    ) -> Fit | None:
        if term.startswith("'"):
            return (
                fit
                if (role, term) in fact.args
                else self._background.worded("adverb", term[1:], record, fit)
            )
        if self._inquiry.query.cast.get(source_ref(term)) is None:
            return fit  # a clause, which is matched with the rest
        family = role_family(self._language, role)
        for own, filler in fact.args:
            same = self.referents.meant(term, filler, record, fit) if own != "event" else None
            if same and (own in CORE or {own, role} == {"source", "place.goal"}):
                return (
                    None
                    if own != "theme"
                    else same.granting(0.7, "role-as-asked", filler, record.sentence)
                )
            if same and role_entails(self._language, own, role):
                return same
            if same:
                alike = role_family(self._language, own) == family
                return same.granting(
                    0.2 if alike else 0.5, "role-as-asked", filler, record.sentence
                )
        if any(own == role for own, _ in fact.args):
            return None
        essential = role in self._language.words("narrative", "roles", "essential")
        return self._background.present(
            fit.binding.get(term, term), record, fit.granting(0.6 * essential)
        )

    def _in_content(self, term: Term, frame: Term, record: Record, fit: Fit) -> Fit | None:
        """What the question says is said or wanted must be in what the story says is."""
        inner = [part for part in self._parts if part.frame == term and is_event(part)]
        fit = fit.binds(term, frame)
        if not inner or self._key(inner[-1]) in fit.binding:
            return fit
        told = self._knowledge.by_sentence[record.sentence]
        within = ((f, r) for r in told for f in facts_of(self._knowledge, r) if f.frame == frame)
        return easiest(one for f, r in within for one in self._fits(inner[-1], f, r, fit, False))

    def _in_frame(self, asked: Lit, fact: Lit, record: Record, fit: Fit) -> Fit | None:
        """An event must be wanted or said as the question has it, or else be done."""
        if not asked.frame:
            return standing.carried_out(self._inquiry, fact, record, fit) if fact.frame else fit
        outer = next((p for p in self._parts if p.arg("content") == asked.frame), None)
        if outer is None or self._key(outer) in fit.binding:
            return fit
        aim = next((e for e in self._inquiry.query.events if e.word == outer.word), None)
        aiming = (
            aim is not None
            and standing.is_of(self._language, aim, "aiming")
            and "not" not in outer.mode
        )
        own = (
            aiming
            and outer.arg("agent") in asked.terms()
            and self._sought not in set(outer.terms()) - set(asked.terms())
        )
        settled = fit.binds(self._key(outer), record.event.ref)
        if not fact.frame:
            return settled.granting(0.6, "done-as-asked", record.sentence) if own else None
        above, role = standing.governor(self._knowledge, record, fact.frame) or (None, "")
        if above is None:
            return None
        facts = facts_of(self._knowledge, above)
        found = easiest(one for f in facts for one in self._fits(outer, f, above, fit))
        alike = role == standing.PURPOSE or standing.is_of(self._language, above.event, "aiming")
        if found is None and own and alike and not above.is_denied:
            return settled.granting(0.5, "aim-as-asked", record.sentence, outer.word)
        return found

    # ---- The rest of the question

    def _rest(self, pivot: Lit, record: Record, fit: Fit | None, most: float) -> Fit | None:
        for part in sorted(self._parts, key=lambda part: not is_event(part)):
            if fit is None or fit.strain > most:
                return None
            if not is_event(part):
                fit = fit if part is pivot else self._background.description(part, record, fit)
            elif part.arg("event") and part.arg("event") == pivot.arg("event") and part != pivot:
                fit = self._companions(part, pivot, record, fit)
            elif self._key(part) not in fit.binding:
                fit = self._beside(part, pivot, record, fit)
                fit = fit and fit.binds(self._key(part), fit.binding.get(self._key(part), UNTOLD))
        return fit if fit and fit.strain <= most else None

    def _companions(self, part: Lit, pivot: Lit, record: Record, fit: Fit) -> Fit:
        """What is asked of a group is asked of each, and the story may name only one."""
        told = {link.filler for link in record.event.links}
        told |= {member for ref in told for member in self._knowledge.members.get(ref, ())}
        for term in sorted(set(part.terms()) - set(pivot.terms()) - told):
            fit = self._background.present(term, record, fit.granting(0.3))
        return fit

    def _beside(self, part: Lit, pivot: Lit, record: Record, fit: Fit) -> Fit | None:
        """Another event of the question is told in the same scene, or is accommodated."""
        relation = next(
            (role for role, t in pivot.args if t in (part.arg("event"), part.frame)), ""
        )
        found, misplaced = [], False
        for number in around(record.sentence, BEFORE, AFTER if not relation else BEFORE):
            for other in self._knowledge.by_sentence.get(number, ()):
                fits = [] if other is record and pivot.kind else self._as_told(part, other, fit)
                in_order = _is_in_order(relation, record, other)
                misplaced |= bool(fits) and not in_order
                strain = remoteness(number - record.sentence) if relation else 0.1
                together = ("told-together", record.sentence) if relation else ()
                found += [one.granting(strain, *together) for one in fits if in_order]
        if found or misplaced:
            return easiest(found)
        if (
            relation in ORDERS
            or "not" in part.mode
            or (self._sought in part.terms() and self._sought not in fit.binding)
        ):
            return None
        known = {*pivot.bound(fit.binding).terms(), *(t for told in fit.told for t in told.terms())}
        known |= {member for term in known for member in self._knowledge.members.get(term, ())}
        for term in part.bound(fit.binding).terms():
            if term not in known:
                fit = self._background.present(term, record, fit)
        return self._background.worded(part.kind, part.word, record, fit.granting(0.4))

    def _as_told(self, part: Lit, other: Record, fit: Fit) -> list[Fit]:
        if other.event.kind != part.kind:
            return []
        facts = facts_of(self._knowledge, other)
        return [one for fact in facts for one in self._fits(part, fact, other, fit, not part.frame)]


def _is_in_order(relation: str, record: Record, other: Record) -> bool:
    """Whether one event is after or before another, by what links them or else as told."""
    if relation not in ORDERS:
        return True
    for one, two, same in ((record, other, True), (other, record, False)):
        for link in one.event.links:
            if link.filler == two.event.ref and link.role in ORDERS:
                return (link.role == relation) == same
    return (record.event.phrase.start > other.event.phrase.start) == ORDERS[relation]


def rivals(matches: Sequence[Match]) -> list[Match]:
    """The easiest of some matches, and those that are hardly less so."""
    return [match for match in matches if match[1].strain <= matches[0][1].strain + MARGIN]
