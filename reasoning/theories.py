"""What the prover knows without being told: persons, identity, exclusion, scales and directions.

Each theory is shown a literal of the problem, and gives the premises that bear on it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product

from discourse.drs import Amount
from discourse.entities import Cast, Entity
from discourse.modifiers import SOMEONE
from reasoning.concepts import contraries, names_a, opposites, scale_of
from reasoning.knowledge import Knowledge
from reasoning.logic import (
    ANY_WORD,
    All,
    Arith,
    ForAll,
    Formula,
    Lit,
    Measure,
    Neg,
    Premise,
    Support,
    Term,
    axiom,
    default,
    iff,
    implies,
    is_variable,
    lit,
)
from reasoning.translate import EXCLUSIVE
from understanding.data import table, words
from understanding.morphology import indefinite

DEGREES = {"more": ">", "less": "<", "equal": ">="}
MOST_COMPARED = 30


class Theories:
    def __init__(self, knowledge: Knowledge, cast: Cast) -> None:
        self._knowledge, self._cast = knowledge, cast

    def __call__(self, literal: Lit) -> Iterator[Premise]:
        if literal == EXCLUSIVE:
            yield Premise(literal, (default('"either ... or" means not both', 3),))
        if literal.arg("when") or (not literal.loose and (literal.frame or literal.mode)):
            return
        if literal.kind == "noun":
            yield from self._person(literal) if literal.word == SOMEONE else self._kinds(literal)
        elif literal.kind == "amount":
            yield from self._sized(literal)
        elif literal.kind == "same":
            yield from self._distinct(literal)
        elif literal.kind == "adjective":
            yield from self._opposed(literal)
        elif literal.kind in ("most", "least"):
            yield from self._superlative(literal)
        elif literal.kind in DEGREES or literal.word == "fit":
            yield from self._compared(literal)
        elif literal.word == "be":
            yield from self._positioned(literal)
        if literal.kind == "verb":
            yield from self._inside(literal)
            yield from self._contrary(literal)

    def _person(self, literal: Lit) -> Iterator[Premise]:
        term = literal.arg("is")
        entities = list(self._cast.recent()) if is_variable(term) else [self._cast.get(term)]
        for entity in entities:
            if (
                entity is not None
                and (entity.box.kind == "top" or entity.name)
                and entity.features & {"animate", "participant"}
            ):
                yield Premise(lit("noun", SOMEONE, {"is": entity.ref}))

    def _kinds(self, literal: Lit) -> Iterator[Premise]:
        term = literal.arg("is")
        for entity in self._cast.recent() if is_variable(term) else [self._cast.get(term)]:
            if entity is not None and entity.name and names_a(entity.name, literal.word):
                reason = default(
                    f"{{{entity.ref}}} is {indefinite(literal.word)}, going by its name"
                )
                yield Premise(lit("noun", literal.word, {"is": entity.ref}), (reason,))
        for known, _ in self._knowledge.facts.about("noun", term):
            if (
                not known.frame
                and not known.mode
                and self._knowledge.concepts.disjoint(known.word, literal.word)
            ):
                yield Premise(
                    Neg(All((known, literal))),
                    (default(f"no {known.word} is {indefinite(literal.word)}", 3),),
                )

    def _distinct(self, literal: Lit) -> Iterator[Premise]:
        one, other = (self._cast.get(term) for term in literal.terms())
        if one is not None and other is not None and one is not other and one.name and other.name:
            yield Premise(Neg(literal), (default(f"{{{one.ref}}} is not {{{other.ref}}}", 2),))

    def _opposed(self, literal: Lit) -> Iterator[Premise]:
        thing = literal.arg("theme")
        roles = {role: term for role, term in literal.args if role != "event"}
        if is_variable(thing) or literal.word == ANY_WORD or not set(roles) <= {"theme", "as"}:
            return
        own, entity = lit("adjective", literal.word, roles), self._cast.get(thing)
        if entity is not None and entity.gender == literal.word:
            yield Premise(
                own, (default(f"{{{thing}}} is {entity.gender}, going by name and pronouns"),)
            )
        for word in opposites(literal.word) if literal.arg("event") or literal == own else ():
            told = (known.word for known, _ in self._knowledge.facts.about("adjective", thing))
            ruled = self._knowledge.producers.entailing(lit("adjective", word, {}))
            if word in told or any(known.word == word for known, _ in ruled):
                rival = lit("adjective", word, roles)
                yield Premise(
                    Neg(All((own, rival))), (default(f'"{literal.word}" excludes "{word}"', 3),)
                )
        for known, premise in self._comparisons(scale_of(literal.word)[0], [thing]):
            yield premise
            yield from self._definition(known)

    def _contrary(self, literal: Lit) -> Iterator[Premise]:
        """Whoever hates a thing does not like it, and whoever loses a race does not win it."""
        agent, theme = literal.arg("agent"), literal.arg("theme")
        rivals = contraries(literal.word)
        if not (rivals and agent and theme) or is_variable(agent) or literal.arg("event"):
            return
        for known, premise in self._knowledge.facts.about("verb", agent):
            alike = (known.arg("agent"), known.arg("theme")) == (agent, theme)
            if alike and known.word in rivals and not (known.mode or known.frame):
                reason = default(f'"{known.word}" excludes "{literal.word}"', 3)
                yield Premise(Neg(literal), (*premise.supports, reason))

    def _inside(self, literal: Lit) -> Iterator[Premise]:
        """What is or happens in a named place does so in any place that that one is in."""
        region = literal.arg("place.in")
        if not region or is_variable(region):
            return
        variables = tuple(filter(is_variable, dict.fromkeys(literal.terms())))
        for known, premise in self._knowledge.facts.about("verb", region):
            inner = self._cast.get(known.arg("theme"))
            if known.word not in words("axioms", "lists", "situated") or known.frame or known.mode:
                continue
            if (
                known.arg("place.in") == region
                and inner
                and inner.name
                and not inner.gender
                and inner.ref not in literal.terms()
            ):
                reason = default(f"what is in {{{inner.ref}}} is in {{{region}}}")
                rule = implies(literal.bound({region: inner.ref}), literal)
                yield Premise(
                    ForAll(variables, rule) if variables else rule, (*premise.supports, reason)
                )

    # ---- Amounts

    def _sized(self, literal: Lit) -> Iterator[Premise]:
        """A single thing is one, and "more than Ann did" is fixed by how many Ann did."""
        entity = self._cast.get(literal.arg("is"))
        if entity is None:
            return
        amount = self._knowledge.amounts.get(entity.ref)
        if amount is None and entity.number == "sg" and literal.word in ("||1", "|at-least|1"):
            yield Premise(literal)
        if amount is None or not amount.than:
            return
        standards = dict(self._standards(entity, amount.than))
        for other, supports in standards.items() if len(standards) == 1 else ():
            if word := _relative_size(amount, other):
                whole = default(f"sentence {other.origin.sentence} gives the whole amount")
                yield Premise(
                    Lit("amount", word, (("is", entity.ref),), loose=True), (*supports, whole)
                )

    def _standards(
        self, entity: Entity, rival: Term
    ) -> Iterator[tuple[Amount, tuple[Support, ...]]]:
        """The amounts of the same kind of thing, in the same event but for its subject."""
        facts = self._knowledge.facts
        pairs = product(facts.about("verb", entity.ref), facts.about("verb", rival))
        for (ours, told), (theirs, also) in pairs:
            other = self._cast.get(theirs.arg("theme"))
            amount = self._knowledge.amounts.get(theirs.arg("theme"))
            if (
                other is None
                or amount is None
                or (other.nouns, other.modifiers) != (entity.nouns, entity.modifiers)
            ):
                continue
            swapped = ours.bound({ours.arg("agent"): rival, entity.ref: other.ref})
            if _bare(swapped) == _bare(theirs) and not any(
                one.frame or one.mode or one.unfinished for one in (ours, theirs)
            ):
                yield amount, told.supports + also.supports

    # ---- Scales

    def _graded(self, literal: Lit) -> tuple[str, str, Term, Term] | None:
        """A comparison as its scale, a sign, and the two things compared."""
        if literal.word == "fit" and literal.arg("place.in"):
            return "size", "<", literal.arg("agent"), literal.arg("place.in")
        if literal.kind not in DEGREES or not literal.arg("than"):
            return None
        scale, direction = scale_of(literal.word)
        ends = (literal.arg("theme"), literal.arg("than"))[::direction]
        return scale, DEGREES[literal.kind], ends[0], ends[1]

    def _comparisons(self, scale: str, things: list[Term]) -> list[tuple[Lit, Premise]]:
        """The told comparisons on a scale that are connected with these things, which grow."""
        found: dict[Lit, Premise] = {}
        for thing in things:
            for kind in (*DEGREES, "verb") if scale == "size" else DEGREES:
                for known, premise in self._knowledge.facts.about(kind, thing):
                    graded = self._graded(known)
                    if graded and graded[0] == scale and not known.frame and not known.mode:
                        found[known] = premise
                        things += [
                            t for t in graded[2:] if t not in things and len(things) < MOST_COMPARED
                        ]
        return list(found.items())

    def _definition(self, literal: Lit) -> Iterator[Premise]:
        """A comparison is an inequality of degrees, and an adjective a degree past a norm."""
        graded = self._graded(literal)
        if graded is None or is_variable(graded[2]) or is_variable(graded[3]):
            return
        scale, sign, one, other = graded
        inequality = Arith(f"({sign} {{}} {{}})", (Measure(scale, one), Measure(scale, other)))
        bare = len(literal.args) == 2
        reason = (axiom(f"things are ordered by {scale}"),) if literal.kind == "verb" else ()
        yield Premise(iff(literal, inequality) if bare else implies(literal, inequality), reason)
        word = literal.word if literal.kind != "verb" else "big"
        for thing in (one, other):
            told = (known for known, _ in self._knowledge.facts.about("adjective", thing))
            if any(known.arg("as") and scale_of(known.word)[0] == scale for known in told):
                continue  # a large cat need not be large
            for adjective in (word, *opposites(word)):
                past = ">" if scale_of(adjective)[1] > 0 else "<"
                norm = Measure(f"{scale} {past}")
                degree = Arith(f"({past} {{}} {{}})", (Measure(scale, thing), norm))
                ordered = Arith("(< {} {})", (Measure(f"{scale} <"), Measure(f"{scale} >")))
                holds = All((iff(lit("adjective", adjective, {"theme": thing}), degree), ordered))
                yield Premise(holds, (default(f'"{adjective}" has one standard for all', 2),))

    def _compared(self, literal: Lit) -> Iterator[Premise]:
        graded = self._graded(literal)
        if graded is None:
            return
        yield from self._definition(literal)
        things = [term for term in graded[2:] if not is_variable(term)]
        for known, premise in self._comparisons(graded[0], things):
            yield premise
            yield from self._definition(known)
        yield from self._equal_measures(graded[0], things)
        if not any(map(is_variable, graded[2:])):
            yield from self._within_classes(graded[0], graded[2:])
        for variable in (term for term in graded[2:] if is_variable(term)):
            for thing in things:
                yield from self._definition(_bare(literal).bound({variable: thing}))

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
                    yield Premise(
                        equal, (default(f"{{{thing}}} is the same measure each time", 2),)
                    )

    def _within_classes(self, scale: str, things: Sequence[Term]) -> Iterator[Premise]:
        """ "A tall horse" is past the norm for horses."""
        for word, kind in self._knowledge.standards:
            own, direction = scale_of(word)
            for thing in things if own == scale else ():
                past = Arith(
                    "(> {} {})",
                    (Measure(scale, thing), Measure(f"{scale} norm", kind))[::direction],
                )
                holds = lit("adjective", word, {"theme": thing, "as": f"'{kind}"})
                yield Premise(
                    implies(holds, past),
                    (default(f"each {kind} is judged by one norm of {scale}", 2),),
                )

    def _superlative(self, literal: Lit) -> Iterator[Premise]:
        scale, direction = scale_of(literal.word)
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
        for one in compared if is_variable(thing) else [thing] * (thing in compared):
            rivals = tuple(
                Arith(f"({sign} {{}} {{}})", (Measure(scale, one), Measure(scale, o)))
                for o in compared
                if o != one
            )
            closed = default("the story names all that are compared", 1)
            yield Premise(
                iff(lit(literal.kind, literal.word, {"theme": one}), All(rivals)), (closed,)
            )

    # ---- Directions

    def _positioned(self, literal: Lit) -> Iterator[Premise]:
        found = direction(literal)
        if found is None:
            return
        things = [term for term in found[1:] if not is_variable(term)]
        for known, premise in self.layout(things):
            yield premise
            yield from _placed(known, True)
        variables = [term for term in found[1:] if is_variable(term)]
        for thing in things if len(variables) == 1 else [""] * (not variables):
            yield from _placed(_bare(literal).bound(dict.fromkeys(variables, thing)), False)

    def layout(self, things: list[Term]) -> list[tuple[Lit, Premise]]:
        """The told relations of position that are connected with these things, which grow."""
        found: dict[Lit, Premise] = {}
        for thing in things:
            for known, premise in self._knowledge.facts.about("verb", thing):
                if (placed := direction(known)) and not known.frame and not known.mode:
                    found[known] = premise
                    things += [
                        t for t in placed[1:] if t not in things and len(things) < MOST_COMPARED
                    ]
        return list(found.items())


def _relative_size(amount: Amount, other: Amount) -> str:
    """The word of an amount literal, for one that is compared with a known amount."""
    if other.value is None or other.compare or other.bound not in ("", "exactly") or amount.bound:
        return ""
    if amount.value is None:
        return f"|more-than|{other.value}" if amount.compare == "more" else ""
    sizes = {
        "more": other.value + amount.value,
        "less": other.value - amount.value,
        "times": other.value * amount.value,
    }
    return f"||{sizes[amount.compare]}" if sizes.get(amount.compare, 0) > 0 else ""


def _bare(literal: Lit) -> Lit:
    return Lit(literal.kind, literal.word, tuple(arg for arg in literal.args if arg[0] != "event"))


def direction(literal: Lit) -> tuple[str, Term, Term] | None:
    """A relation of position as its role, the thing placed, and what it is placed by."""
    role = next((role for role, _ in literal.args if role in table("axioms")["directions"]), "")
    return (
        (role, literal.arg("theme"), literal.arg(role)) if role and literal.word == "be" else None
    )


def offset(role: str, thing: Term, landmark: Term, exact: bool) -> Formula:
    """That a thing lies in a direction from a landmark; if `exact`, one step away and in line."""
    parts = []
    for axis, step in zip("xy", table("axioms")["directions"][role], strict=True):
        number = str(step) if step >= 0 else "(- 1)"
        test = f"(= (- {{}} {{}}) {number})" if exact else f"({'>' if step > 0 else '<'} {{}} {{}})"
        if step or exact:
            parts.append(Arith(test, (Measure(axis, thing), Measure(axis, landmark))))
    return All(tuple(parts))


def _placed(literal: Lit, told: bool) -> Iterator[Premise]:
    role, thing, landmark = direction(literal) or ("", "", "")
    if told:
        yield Premise(implies(literal, offset(role, thing, landmark, False)))
        grid = default("things placed by each other lie in line, one step apart", 3)
        yield Premise(implies(literal, offset(role, thing, landmark, True)), (grid,))
    elif thing != landmark and len(literal.args) == 2:
        yield Premise(iff(literal, offset(role, thing, landmark, False)))
