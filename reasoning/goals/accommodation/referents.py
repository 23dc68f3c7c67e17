"""Whether a participant of a told event can be the one that a question speaks of."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import replace

from discourse.drs import SOMEONE, Ref
from discourse.drs.entities import Entity, Mention
from reasoning.goals.accommodation.fits import Fit, easiest
from reasoning.goals.inquiry import Goal, Inquiry
from reasoning.kb.knowledge import Record
from reasoning.logic.formulas import Lit, Term, is_variable, source_ref
from reasoning.retrieval.passages import nearness

NEAR_NOUN = 0.6
# A pronoun may be of one who had this chance, and "they" of any who were mentioned this lately.
LEAST_CHANCE, LATELY = 0.08, 3
KINDS = ("animate", "time", "food", "body")


class Referents:
    """If `freely`, the event is wanted only to find its place in the story, and any pronoun that
    agrees will do."""

    def __init__(self, inquiry: Inquiry, goal: Goal, freely: bool = False) -> None:
        self._freely = freely
        self._world, self._knowledge = inquiry.world, inquiry.knowledge
        self._query, self._cast = inquiry.query, inquiry.query.cast
        self._named = {m.ref for m in self._cast.mentions if m.form == "name"}
        self._sorts: dict[Term, list[str]] = {}
        for part in goal.parts:
            if isinstance(part, Lit) and part.kind == "noun" and part.word != SOMEONE:
                self._sorts.setdefault(part.arg("is"), []).append(part.word)

    def meant(self, term: Term, filler: Term, record: Record, fit: Fit) -> Fit | None:
        """The fit, with what it takes for the question's term to be the story's filler."""
        term = fit.binding.get(term, term)
        told = self._cast.get(filler)
        if term == filler:
            return fit
        if is_variable(term):
            return self._described(term, filler, fit.binds(term, filler))
        asked = self._cast.get(term)
        if asked is None or told is None:
            return None
        if asked is told or asked.ref in self._each(told):
            return fit
        if told.ref in self._each(asked):
            return fit.granting(0.4, "with-the-rest", told.ref, record.sentence)
        if pronoun := self._pronoun_for(asked, told, record):
            return fit.granting(0.9, "pronoun-as-asked", pronoun.core, record.sentence, asked.ref)
        if self._freely and self._agree(asked, told, record):
            return fit.granting(1.2, "one-and-the-same", asked.ref, record.sentence)
        return self._namesake(asked, told, fit)

    def sought(self, term: Term, filler: Term, fit: Fit) -> Fit | None:
        """For "what pet ...?", the story need not say that the answer is a pet."""
        fit = fit.binds(term, filler)
        if (known := self._described(term, filler, fit, near=False)) is not None:
            return known
        asked, told = self._cast.get(source_ref(term)), self._cast.get(filler)
        noun, focus = self._sorts[term][0], self._query.focus
        if asked is None or told is None or (focus and focus.kind == "count"):
            return None
        alike = all((kind in told.features) == (kind in asked.features) for kind in KINDS)
        apart = any(self._world.concepts.disjoint(own, noun) for own in told.nouns)
        if told.name and "unknown" in told.features and "place" in asked.features:
            alike = told.placed
        elif "human" in told.features - asked.features:
            return None
        others = bool(self._knowledge.cast.filed_under(noun))
        # "What kind of bread?" is not answered by jam, in a story that has bread.
        apart = apart or (others and focus is not None and focus.kind == "kind")
        return (
            None
            if apart or not alike
            else fit.granting(1 + others / 2, "of-the-sort", told.ref, noun)
        )

    def _each(self, entity: Entity) -> list[Ref]:
        members = entity.members or self._knowledge.members.get(entity.ref, ())
        return [self._knowledge.cast.current(member) for member in members]

    def _described(self, term: Term, filler: Term, fit: Fit, near: bool = True) -> Fit | None:
        nouns, told = self._sorts.get(term), self._cast.get(filler)
        if not nouns or told is None:
            return None if nouns else fit
        things = [told, *(self._cast[member] for member in told.members)]
        return easiest(self._sorted(one, noun, fit, near) for one in things for noun in nouns)

    def _sorted(self, thing: Entity, noun: str, fit: Fit, near: bool) -> Fit | None:
        for fact, _ in self._knowledge.facts.about("noun", thing.ref):
            if (
                "not" not in fact.mode
                and self._world.concepts.entails("noun", fact.word, noun) is not None
            ):
                return fit.using(replace(fact, word=noun))
        language = self._world.language
        for own in thing.nouns if near else ():
            close = nearness(language, "noun", noun, "noun", own) >= NEAR_NOUN
            if noun in thing.modifiers or (close and not self._world.concepts.disjoint(own, noun)):
                return fit.granting(0.7 * (own != noun), "of-the-sort", thing.ref, noun)
        return None

    def _namesake(self, asked: Entity, told: Entity, fit: Fit) -> Fit | None:
        """ "The door" of a question may be another door than the one last mentioned."""
        owners = {self._knowledge.cast.current(one.owner) for one in (asked, told) if one.owner}
        wanted = asked.modifiers & self._query.words
        if (
            asked.ref in self._named
            or len(owners) > 1
            or (told.modifiers and not wanted <= told.modifiers)
        ):
            return None
        nouns = (noun for noun in asked.nouns if noun in self._query.words)
        found = easiest(self._sorted(told, noun, fit, False) for noun in nouns)
        return found and found.granting(0.5, "thing-as-asked", told.ref)

    def _pronoun_for(self, asked: Entity, told: Entity, record: Record) -> Mention | None:
        """A question takes its event for granted, and so may settle a pronoun that was open."""
        mentions = self._world.passages.mentions.get(record.sentence, ())
        current = self._knowledge.cast.current
        own = [
            m
            for m in mentions
            if current(m.ref) == told.ref and m.core.start < record.event.origin.end
        ]
        if not own or any(mention.form != "pronoun" for mention in own):
            return None
        if any(current(link.filler) == asked.ref for link in record.event.links):
            return None
        beliefs, pronoun = self._knowledge.cast.beliefs, own[-1]
        at = bisect_left(beliefs, pronoun.origin.start, key=lambda belief: belief.origin.start)
        for belief in beliefs[at : at + 1]:
            chances = {current(ref): chance for ref, chance in belief.chances.items()}
            if belief.origin == pronoun.origin and chances.get(asked.ref, 0) >= LEAST_CHANCE:
                return pronoun
        gendered = pronoun.gender in ("", asked.gender or pronoun.gender)
        alike = (told.number or asked.number) == asked.number and (
            told.number == "pl" or ("animate" in told.features) == ("animate" in asked.features)
        )
        several = told.number == "pl" and not told.members and "animate" in asked.features
        fits = several or (alike and (gendered or pronoun.gender == "neuter"))
        return pronoun if fits and self._is_about(asked, record.sentence) else None

    def _agree(self, asked: Entity, told: Entity, record: Record) -> bool:
        """Whether two of one gender and number may be one, since either is only pointed to."""
        mentions = (*self._world.passages.mentions.get(record.sentence, ()), *self._cast.mentions)
        forms = [{m.form for m in mentions if self._cast[m.ref] is one} for one in (asked, told)]
        pointed = any("pronoun" in own and "name" not in own for own in forms)
        gendered = not (asked.gender and told.gender) or asked.gender == told.gender
        alive = all("animate" in one.features for one in (asked, told))
        twice = any(self._cast.get(link.filler) is asked for link in record.event.links)
        return pointed and gendered and alive and asked.number == told.number and not twice

    def _is_about(self, entity: Entity, sentence: int) -> bool:
        items = self._world.passages.items
        lately = (
            item.ref for n in range(sentence - LATELY, sentence + 1) for item in items.get(n, ())
        )
        return not {entity.ref, *entity.members}.isdisjoint(lately)
