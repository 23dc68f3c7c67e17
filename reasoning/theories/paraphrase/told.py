"""Paraphrase of what a story tells: a fact is filed in its other words too, and a rule of the
story is joined to them by rules of its own."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from discourse import drs
from discourse.drs import Condition, Event, Ref
from discourse.drs.entities import Cast
from reasoning.kb.paraphrases import ALWAYS, RULED, rules_for
from reasoning.kb.taxonomy import Concepts
from reasoning.logic.formulas import REWORDED, ForAll, Lit, implies, lit
from reasoning.logic.roles import macro_role
from reasoning.logic.supports import Support, default
from reasoning.theories.paraphrase.conversion import Bridge, Conversions
from reasoning.theories.paraphrase.rewriting import Rewriter


class Paraphrase:
    def __init__(self, concepts: Concepts) -> None:
        self._language, self._concepts = concepts.language, concepts
        self._conversions = Conversions(self._language)
        # Each verb that the story uses, with its class.
        self.attested: dict[tuple[str, str], None] = {}
        self._occurring: set[Ref] = set()
        self._bridged: set[tuple[Lit, Lit]] = set()
        self._ruled = False

    def survey(self, conditions: Sequence[Condition]) -> None:
        """Note which nouns of the next sentence name what came about. An arrival that surprises
        someone did; one that is awaited or prevented did not."""
        roles = self._language.words("paraphrase", "occurring", "roles")
        classes = self._language.table("paraphrase")["occurring"]["classes"]
        self._occurring = {
            link.filler
            for event in conditions
            if isinstance(event, Event) and event.mark("TENSE") == "past"
            for link in event.links
            if link.role in roles or event.mark("CLASS") in classes.get(link.role, "").split()
        }

    def __call__(self, fact: Lit, cast: Cast) -> Iterator[tuple[Lit, Support]]:
        """The other literals that a fact is filed under, each with its reason."""
        if fact.kind == "verb":
            self.attested[fact.word, fact.verb_class] = None
        rewriter = Rewriter(self._concepts, cast, self._occurring)
        denied = "not" in fact.mode.split()
        for rule in rules_for(self._language, fact.kind, fact.word, fact.verb_class):
            # A denial carries over only to what says the same, or the same from the other side.
            reversible = rule.asked or rule.reason in self._reversible
            if rule.told and rule.when == ALWAYS and (reversible or not denied):
                for other in rewriter.apply(rule, fact):
                    reason = rule.support(fact.word, other.word)
                    reason = default(reason.name, *reason.terms) if denied else reason
                    # A feeling answers "how was she?" however it is told.
                    marked = REWORDED * (other.kind == "verb")
                    if (other.kind, other.word, other.args) != (fact.kind, fact.word, fact.args):
                        yield replace(other, verb_class=marked), reason

    @property
    def _reversible(self) -> frozenset[str]:
        return self._language.words("paraphrase", "lists", "reversible")

    def bridges(self, conditions: Sequence[Condition], cast: Cast) -> Iterator[Bridge]:
        """A story's rule has no facts to file, so each paraphrase of its words becomes a rule."""
        has_rule = any(isinstance(c, drs.Implies | drs.Or) for c in conditions)
        self._ruled = self._ruled or has_rule
        for event in drs.walk(list(conditions)) if self._ruled else ():
            if not isinstance(event, Event) or event.mark("ATTRIBUTIVE"):
                continue
            if event.mark("TENSE") == "pres":
                yield from self._bridges(event, cast, (RULED, ALWAYS) if has_rule else (RULED,))
        yield from self._conversions.learn(conditions, has_rule)

    def _bridges(self, event: Event, cast: Cast, when: Sequence[str]) -> Iterator[Bridge]:
        roles = sorted({macro_role(self._language, k.role) for k in event.links if k.filler})
        general = lit(event.kind, event.word, {role: f"?{at}" for at, role in enumerate(roles)})
        for rule in rules_for(self._language, event.kind, event.word, event.mark("CLASS")):
            if rule.told and rule.when in when and (rule.strict or rule.when == RULED):
                for other in Rewriter(self._concepts, cast).apply(rule, general):
                    if other != general and (general, other) not in self._bridged:
                        self._bridged.add((general, other))
                        reason = rule.support(event.word, other.word)
                        yield ForAll(tuple(general.terms()), implies(general, other)), reason
