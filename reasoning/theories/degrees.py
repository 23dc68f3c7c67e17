"""Degrees: comparisons, superlatives and gradable adjectives as points on a scale."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from discourse.drs.entities import Cast
from reasoning.kb.knowledge import Knowledge
from reasoning.kb.taxonomy import scale_of
from reasoning.logic.formulas import (
    All,
    Arith,
    Lit,
    Measure,
    Term,
    eventless,
    iff,
    implies,
    is_variable,
    lit,
)
from reasoning.logic.premises import Premise
from reasoning.logic.supports import axiom, default
from reasoning.theories.concepts import is_predication
from understanding.lexicon.adjectives import opposites

DEGREES = {"more": ">", "less": "<", "equal": ">="}


class Degrees:
    def __init__(self, knowledge: Knowledge, cast: Cast) -> None:
        self._language = knowledge.language
        self._knowledge, self._cast = knowledge, cast
        self._fitting = self._language.words("verbs", "classes", "fitting", "verbs")
        # For each scale and thing whose comparisons have been given, all that it is connected with.
        self._connected: dict[tuple[str, Term], list[Term]] = {}

    def __call__(self, literal: Lit) -> Iterator[Premise]:
        if literal.kind == "adjective" and is_predication(literal):
            yield from self._chain(
                scale_of(self._language, literal.word)[0], [literal.arg("theme")]
            )
        elif literal.kind in ("most", "least"):
            yield from self._superlative(literal)
        elif literal.kind in DEGREES or (literal.kind == "verb" and literal.word in self._fitting):
            yield from self._compared(literal)

    def _graded(self, literal: Lit) -> tuple[str, str, Term, Term] | None:
        """A comparison as its scale, a sign, and the two things compared."""
        if literal.word in self._fitting and literal.arg("place.in"):
            return "size", "<", literal.arg("agent"), literal.arg("place.in")
        if literal.kind not in DEGREES or not literal.arg("than"):
            return None
        scale, direction = scale_of(self._language, literal.word)
        ends = (literal.arg("theme"), literal.arg("than"))[::direction]
        return scale, DEGREES[literal.kind], ends[0], ends[1]

    def _comparisons(self, scale: str, things: list[Term]) -> list[tuple[Lit, Premise]]:
        """The told comparisons on a scale that are connected with these things, which grow."""
        found: dict[Lit, Premise] = {}
        facts = self._knowledge.facts
        for thing in things:
            told = [entry for kind in DEGREES for entry in facts.about(kind, thing)]
            for word in sorted(self._fitting) if scale == "size" else ():
                told += facts.told_of("verb", word, thing)
            for known, premise in told:
                graded = self._graded(known)
                if graded and graded[0] == scale and not known.frame and not known.mode:
                    found[known] = premise
                    things += [t for t in graded[2:] if t not in things]
        return list(found.items())

    def _chain(self, scale: str, things: list[Term]) -> Iterator[Premise]:
        """Those comparisons with their definitions, each once for a problem."""
        for thing in list(things):
            if (scale, thing) not in self._connected:
                found = self._comparisons(scale, connected := [thing])
                self._connected |= {(scale, one): connected for one in connected}
                for known, premise in found:
                    yield premise
                    yield from self._definition(known)
            things += self._connected[scale, thing]
        things[:] = dict.fromkeys(things)

    def _definition(self, literal: Lit) -> Iterator[Premise]:
        """A comparison is an inequality of degrees, and an adjective a degree past a norm."""
        graded = self._graded(literal)
        if graded is None or is_variable(graded[2]) or is_variable(graded[3]):
            return
        scale, sign, one, other = graded
        inequality = Arith(f"({sign} {{}} {{}})", (Measure(scale, one), Measure(scale, other)))
        bare = len(literal.args) == 2
        reason = (axiom("ordered-by", scale),) if literal.kind == "verb" else ()
        yield Premise(iff(literal, inequality) if bare else implies(literal, inequality), reason)
        ends = self._language.table("nouns")["scales"][scale] if literal.kind == "verb" else ()
        word = ends[0].split()[0] if ends else literal.word
        for thing in (one, other):
            told = (known for known, _ in self._knowledge.facts.about("adjective", thing))
            if any(
                known.arg("as") and scale_of(self._language, known.word)[0] == scale
                for known in told
            ):
                continue  # a large cat need not be large
            for adjective in (word, *opposites(self._language, word)):
                past = ">" if scale_of(self._language, adjective)[1] > 0 else "<"
                norm = Measure(f"{scale} {past}")
                degree = Arith(f"({past} {{}} {{}})", (Measure(scale, thing), norm))
                ordered = Arith("(< {} {})", (Measure(f"{scale} <"), Measure(f"{scale} >")))
                holds = All((iff(lit("adjective", adjective, {"theme": thing}), degree), ordered))
                yield Premise(holds, (default("one-standard", adjective, doubt=2),))

    def _compared(self, literal: Lit) -> Iterator[Premise]:
        graded = self._graded(literal)
        if graded is None:
            return
        yield from self._definition(literal)
        things = [term for term in graded[2:] if not is_variable(term)]
        yield from self._chain(graded[0], things)
        yield from self._equal_measures(graded[0], things)
        if not any(map(is_variable, graded[2:])):
            yield from self._within_classes(graded[0], graded[2:])
        for variable in (term for term in graded[2:] if is_variable(term)):
            for thing in things:
                yield from self._definition(eventless(literal).bound({variable: thing}))

    def _equal_measures(self, scale: str, things: list[Term]) -> Iterator[Premise]:
        """Two mentions of "six feet" are one point on a scale."""
        first: dict[tuple[Fraction, str], Term] = {}
        for thing in things:
            amount, entity = self._knowledge.amounts.get(thing), self._cast.get(thing)
            if (
                amount
                and amount.value
                and not (amount.bound or amount.compare)
                and entity
                and entity.nouns
            ):
                other = first.setdefault((amount.value, entity.nouns[0]), thing)
                if other != thing and "animate" not in entity.features:
                    equal = Arith("(= {} {})", (Measure(scale, thing), Measure(scale, other)))
                    yield Premise(equal, (default("same-measure", thing, doubt=2),))

    def _within_classes(self, scale: str, things: Sequence[Term]) -> Iterator[Premise]:
        """ "A tall horse" is past the norm for horses."""
        facts = self._knowledge.facts
        kinds = {known.word for thing in things for known, _ in facts.about("noun", thing)}
        ruled = self._knowledge.ranges
        for word, kind in (s for s in self._knowledge.standards if s[1] in kinds or s[1] in ruled):
            own, direction = scale_of(self._language, word)
            for thing in things if own == scale else ():
                past = Arith(
                    "(> {} {})",
                    (Measure(scale, thing), Measure(f"{scale} norm", kind))[::direction],
                )
                holds = lit("adjective", word, {"theme": thing, "as": f"'{kind}"})
                yield Premise(
                    implies(holds, past),
                    (default("one-norm", kind, scale, doubt=2),),
                )

    def _superlative(self, literal: Lit) -> Iterator[Premise]:
        scale, direction = scale_of(self._language, literal.word)
        sign = ">" if (direction > 0) == (literal.kind == "most") else "<"
        thing = literal.arg("theme")
        things = (
            [thing] if not is_variable(thing) else [entity.ref for entity in self._cast.recent()]
        )
        comparisons = self._comparisons(scale, things)
        compared = list(
            dict.fromkeys(t for known, _ in comparisons for t in (self._graded(known) or ())[2:])
        )
        for known, premise in comparisons:
            yield premise
            yield from self._definition(known)
        graded = filter(None, (self._graded(known) for known, _ in comparisons))
        beaten = {other if way == sign else one for _, way, one, other in graded if way != ">="}
        unbeaten = [one for one in compared if one not in beaten]
        for one in unbeaten if is_variable(thing) else [thing] * (thing in compared):
            rivals = tuple(
                Arith(f"({sign} {{}} {{}})", (Measure(scale, one), Measure(scale, o)))
                for o in compared
                if o != one
            )
            closed = default("all-compared-told")
            yield Premise(
                iff(lit(literal.kind, literal.word, {"theme": one}), All(rivals)), (closed,)
            )
