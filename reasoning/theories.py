"""What the prover knows without being told: persons, identity, exclusion, scales and directions.

Each theory is shown a literal of the problem, and gives the premises that bear on it.
"""

from __future__ import annotations

from collections.abc import Iterator

from discourse.entities import Cast
from discourse.modifiers import SOMEONE
from reasoning.concepts import opposites, scale_of
from reasoning.knowledge import Knowledge
from reasoning.logic import (
    ANY_WORD,
    All,
    Arith,
    Formula,
    Lit,
    Measure,
    Neg,
    Premise,
    Term,
    axiom,
    default,
    iff,
    implies,
    is_variable,
    lit,
)
from reasoning.translate import EXCLUSIVE
from understanding.data import table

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
        for known, _ in self._knowledge.facts.about("noun", term):
            if (
                not known.frame
                and not known.mode
                and self._knowledge.concepts.disjoint(known.word, literal.word)
            ):
                yield Premise(
                    Neg(All((known, literal))),
                    (default(f"no {known.word} is a {literal.word}", 3),),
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
        for variable in (term for term in graded[2:] if is_variable(term)):
            for thing in things:
                yield from self._definition(_bare(literal).bound({variable: thing}))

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
