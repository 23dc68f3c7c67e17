"""The one engine of paraphrase: a rule and a literal give another literal."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

from discourse.drs import Ref, falls_under
from discourse.drs.entities import Cast
from reasoning.kb.paraphrases import Rule, Side, plainest
from reasoning.kb.taxonomy import Concepts
from reasoning.logic.formulas import Lit, Term, source_ref
from reasoning.theories.paraphrase import derivation
from understanding.lexicon.verbs import classified

MOST_MEMBERS = 4
Args = tuple[tuple[str, Term], ...]


@dataclass(frozen=True, slots=True)
class Rewriter:
    """`occurring` has the referents that name an event which came about; None lets any do so.
    With `attested`, a class on the right of a rule stands for each of these words that is in it."""

    concepts: Concepts
    cast: Cast
    occurring: Collection[Ref] | None = None
    attested: Mapping[tuple[str, str], object] | None = None

    def apply(self, rule: Rule, literal: Lit) -> Iterator[Lit]:
        """What a rule makes of a literal whose word it has. The tests on its right are left to
        the caller, since their roles may be filled only by a proof."""
        if not self.fits(rule.left, literal):
            return
        for head in rule.right.heads:
            for word, args in product(self._words(head, literal), self._moved(rule.right, literal)):
                spent = head[1:] if head[0] == "^" else ""
                kept = tuple(sorted({arg for arg in args if arg != (spent, literal.arg(spent))}))
                yield replace(literal, kind=rule.right.kind, word=word, args=kept, passive=False)

    def fits(self, side: Side, literal: Lit) -> bool:
        def fillers(role: str) -> list[Term]:
            return [term for own, term in literal.args if falls_under(own, role)]

        return not any(map(fillers, side.without)) and all(
            any(self.passes(term, tests) for term in fillers(role)) for role, tests in side.tests
        )

    def passes(self, term: Term, tests: Sequence[str]) -> bool:
        return not tests or any(all(self._is(term, t) for t in test.split("&")) for test in tests)

    def _is(self, term: Term, test: str) -> bool:
        entity, language = self.cast.get(source_ref(term)), self.concepts.language
        if entity is None:
            return term == test
        match test[0]:
            case "+":
                return test[1:] in entity.features
            case "!":
                return not self._is(term, test[1:])
            case "@":
                return test[1:] in classified(language).get(self._verb(term), ())
            case "%" if test == "%doer":
                return any(derivation.deed_of(language, noun) for noun in entity.nouns)
            case "%":
                return self.occurring is None or entity.ref in self.occurring
        return any(self.concepts.is_kind_of(noun, test) for noun in entity.nouns)

    def _verb(self, term: Term) -> str:
        """The verb whose event a referent is."""
        entity = self.cast.get(source_ref(term))
        nouns = entity.nouns[:1] if entity and not entity.name else ()
        return next((derivation.deverbal(self.concepts.language, noun) for noun in nouns), "")

    def _words(self, head: str, literal: Lit) -> list[str]:
        language, word = self.concepts.language, literal.word
        if head == "=" or head[0] == "~":
            found = [word]
        elif head[0] == "^":
            found = [self._verb(literal.arg(head[1:]))]
        elif head == "%deed":
            entity = self.cast.get(source_ref(literal.arg("theme")))
            found = [derivation.deed_of(language, n) for n in (entity.nouns if entity else ())]
        elif head == "%feeling":
            found = [derivation.feeling_after(language, word)]
        elif head == "%inchoative":
            found = [derivation.inchoative(language, word)]
        elif head == "%result":
            found = [language.classes("verbs", "results").get(word, "")]
        elif head[0] == "@" and self.attested is not None:
            found = [verb for verb, verb_class in self.attested if verb_class == head[1:]]
        else:
            found = plainest(language, head)
        return list(filter(None, found))

    def _moved(self, side: Side, literal: Lit) -> Iterator[Args]:
        """The arguments under their new roles, once for each choice among a group's members."""
        moves = [(new, found) for new, old in side.moves if (found := self._fillers(literal, old))]
        if any(old.endswith("*") and not self._fillers(literal, old) for _, old in side.moves):
            return
        gone = {*(old.rstrip("*") for _, old in side.moves), *(new for new, _ in moves)}
        kept = [
            (role, term)
            for role, term in literal.args
            if role not in gone and not any(falls_under(role, one) for one in side.without)
        ]
        for terms in product(*(found for _, found in moves)):
            if len(set(terms)) == len(terms):
                yield (*kept, *zip((new for new, _ in moves), terms, strict=True))

    def _fillers(self, literal: Lit, old: str) -> Sequence[Term]:
        term = old if old[0] == "'" else literal.arg(old.rstrip("*"))
        if old.endswith("*"):
            group = self.cast.get(term)
            return group.members[:MOST_MEMBERS] if group else ()
        return [term] if term else []
