"""DRS conditions to formulas."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from discourse import drs
from discourse.drs import Box, Condition, Event, Link, Ref, date_word
from discourse.drs.entities import Cast
from reasoning.logic.aktionsart import is_stative_passive, progress, sharing
from reasoning.logic.formulas import (
    ATTRIBUTIVE,
    JOINTLY,
    All,
    Arith,
    Count,
    Exists,
    ForAll,
    Formula,
    Lit,
    Measure,
    Neg,
    Some,
    Term,
    exists,
    implies,
)
from reasoning.logic.roles import macro_role
from understanding.languages.language import Language

# A switch for the exclusive reading of "either ... or", which is only a default.
EXCLUSIVE = Lit("reading", "exclusive", ())


@dataclass(frozen=True, slots=True)
class Setting:
    """Where a condition stands: the terms of its referents, its frame and its mode."""

    terms: Mapping[Ref, Term] = field(default_factory=dict)
    frame: Term = ""
    mode: str = ""
    loose: frozenset[Ref] = frozenset()

    def term(self, ref: Ref) -> Term:
        return self.terms.get(ref, ref)

    def under(self, operator: str) -> Setting:
        return replace(self, mode=f"{self.mode} {operator}".strip())


def relation_links(conditions: Sequence[Condition]) -> dict[Ref, tuple[Link, ...]]:
    """The relations between events, as further roles of the first event of each."""
    found: dict[Ref, tuple[Link, ...]] = {}
    for condition in conditions:
        if isinstance(condition, drs.Relation):
            link = Link(condition.name, condition.other, condition.origin)
            found[condition.ref] = (*found.get(condition.ref, ()), link)
    return found


class Translator:
    """Translates the conditions of one sentence or question.

    An event keeps its own variable only if something else refers to it, or it is in `kept`. With
    `shadow` on, a negation becomes a mode, which finds what the story itself denies. What is said
    of a group is said of each member, unless `undivided` says that the story has it of the whole.
    """

    def __init__(
        self,
        language: Language,
        cast: Cast,
        conditions: Sequence[Condition],
        kept: Iterable[Ref] = (),
        shadow: bool = False,
        undivided: Callable[[Lit, Term], bool] | None = None,
    ) -> None:
        self._language = language
        self._cast, self._shadow, self._undivided = cast, shadow, undivided
        every = list(drs.walk(list(conditions)))
        self._relations = relation_links(every)
        uses = Counter(ref for c in every for ref in drs.mentioned(c)[1:])
        ruled = (
            c for rule in every if isinstance(rule, drs.Implies) for c in rule.scope.conditions
        )
        timed = {c.ref for c in ruled if isinstance(c, drs.Relation) and c.name == "time.when"}
        self._kept = set(kept) | set(uses) | timed

    def atom(self, condition: Condition, setting: Setting, related: bool = True) -> Lit | None:
        """The literal of a simple condition."""
        frame, mode = setting.frame, setting.mode
        match condition:
            case drs.Sort(ref, noun, _, sense):
                args, loose = (("is", setting.term(ref)),), ref in setting.loose
                return Lit("noun", noun, args, frame, mode, loose, verb_class=str(sense or ""))
            case drs.Name(ref, name):
                return Lit("name", name, (("is", setting.term(ref)),), loose=True)
            case drs.Date(ref, fields):
                return Lit("date", date_word(fields), (("is", setting.term(ref)),), loose=True)
            case drs.Amount(ref, value, _, bound, compare, than):
                roles = (
                    ("is", setting.term(ref)),
                    *((("than", setting.term(than)),) if than else ()),
                )
                word = f"{compare}|{bound}|{'' if value is None else value}"
                return Lit("amount", word, roles, loose=True)
            case drs.Equal(ref, other):
                pair = (("is", setting.term(ref)), ("than", setting.term(other)))
                return Lit("same", "=", pair, setting.frame, setting.mode)
            case Event():
                return self._event(condition, setting, related)
        return None

    def links(self, event: Event) -> tuple[Link, ...]:
        return event.links + self._relations.get(event.ref, ())

    def _event(self, event: Event, setting: Setting, related: bool) -> Lit:
        args = {
            (
                macro_role(self._language, link.role),
                setting.term(link.filler) if link.filler else f"'{link.word}",
            )
            for link in (self.links(event) if related else event.links)
        }
        if setting.terms.get(event.ref) != "":
            args.add(("event", setting.term(event.ref)))
        loose = bool(event.mark("ATTRIBUTIVE")) and any(
            k.filler in setting.loose for k in event.links
        )
        verb_class = (
            ATTRIBUTIVE
            if event.mark("ATTRIBUTIVE")
            else event.mark("CLASS") * (event.kind == "verb")
        )
        ordered = tuple(sorted(args))
        return Lit(
            event.kind,
            event.word,
            ordered,
            setting.frame,
            setting.mode,
            loose,
            progress(self._language, event, self._cast),
            verb_class,
            sharing=sharing(self._language, event, self._cast),
            passive=is_stative_passive(event),
        )

    def open(self, box: Box, setting: Setting) -> tuple[tuple[Term, ...], Setting]:
        """Give variables to the referents of a box, and of the content and modal boxes in it."""
        refs, loose = self._referents(box, bool(setting.frame or setting.mode))
        terms = dict(setting.terms)
        for ref in refs:
            entity = self._cast.get(ref)
            if ref[-1:].isdigit() and ref.lstrip("q")[0] in "es" and ref not in self._kept:
                terms[ref] = ""
            elif entity is None or (entity.ref == ref and not self._is_plain_group(ref, box)):
                terms[ref] = f"?{ref}"
        variables = tuple(dict.fromkeys(terms[ref] for ref in refs if terms.get(ref)))
        return variables, replace(setting, terms=terms, loose=setting.loose | loose)

    def _is_plain_group(self, ref: Ref, box: Box) -> bool:
        entity = self._cast.get(ref)
        return entity is not None and bool(entity.members) and not entity.nouns

    def _referents(self, box: Box, embedded: bool) -> tuple[list[Ref], frozenset[Ref]]:
        refs = list(box.refs)
        loose = frozenset(refs if embedded else ())
        for condition in box.conditions:
            if isinstance(condition, drs.Content | drs.Modal) or (
                self._shadow and isinstance(condition, drs.Not)
            ):
                inner, also = self._referents(condition.box, True)
                refs, loose = refs + inner, loose | also
        return refs, loose

    def parts(self, box: Box, setting: Setting) -> tuple[Formula, ...]:
        """The conjuncts of a box whose referents already have their terms."""
        return tuple(part for c in box.conditions for part in self.formulas(c, setting, box))

    def box(self, box: Box, setting: Setting) -> Formula:
        variables, inner = self.open(box, setting)
        parts = self.parts(box, inner)
        used = _variables_in(All(parts))
        return exists(tuple(v for v in variables if v in used), parts)

    def formulas(
        self, condition: Condition, setting: Setting, home: Box | None = None
    ) -> tuple[Formula, ...]:
        match condition:
            case drs.Not(box) if self._shadow:
                return self.parts(box, setting.under("not"))
            case drs.Not(box):
                return tuple(Neg(self.box(box, each)) for each in self._each_subject(box, setting))
            case drs.Content(ref, box):
                return self.parts(box, replace(setting, frame=setting.term(ref), mode=""))
            case drs.Modal(operator, box):
                return self.parts(box, setting.under(operator))
            case drs.Implies(restrictor, scope, _, force):
                variables, inner = self.open(restrictor, setting)
                rule = implies(All(self.parts(restrictor, inner)), self.box(scope, inner))
                used = _variables_in(rule)
                variables = tuple(v for v in variables if v in used)
                return (ForAll(variables, rule, force == "generic") if variables else rule,)
            case drs.Or(boxes, _, exclusive):
                options = tuple(self.box(box, setting) for box in boxes)
                both = (Neg(All((EXCLUSIVE, *options))),) if exclusive and len(options) == 2 else ()
                return (Some(options), *both)
            case drs.Quantified():
                return (self._counted(condition, setting),)
        related = (
            self._shadow
            or home is None
            or not isinstance(condition, Event)
            or _relates(home, condition)
        )
        literal = self.atom(condition, setting, related)
        return self._distributed(literal, setting) if literal else ()

    def _each_subject(self, box: Box, setting: Setting) -> list[Setting]:
        """What is denied of a group is denied of each member."""
        events = (c for c in box.conditions if isinstance(c, Event | drs.Sort))
        for condition in events:
            ref = drs.mentioned(condition)[isinstance(condition, Event) :][:1]
            entity = self._cast.get(ref[0]) if ref and ref[0] not in setting.terms else None
            if entity is not None and len(entity.members) > 1 and entity.ref not in box.refs:
                return [
                    replace(setting, terms={**setting.terms, entity.ref: setting.term(m)})
                    for m in entity.members
                ]
        return [setting]

    def _distributed(self, literal: Lit, setting: Setting) -> tuple[Formula, ...]:
        """What is said of a group that is known only by its members is said of each."""
        for _, term in literal.args:
            entity = self._cast.get(term) if literal.kind != "same" else None
            if entity is not None and len(entity.members) > 1 and not entity.nouns:
                if literal.sharing == JOINTLY or (
                    self._undivided and self._undivided(literal, term)
                ):
                    continue
                each = (literal.bound({term: setting.term(member)}) for member in entity.members)
                return tuple(part for one in each for part in self._distributed(one, setting))
        return (literal,)

    def _counted(self, condition: drs.Quantified, setting: Setting) -> Formula:
        variables, inner = self.open(condition.restrictor, setting)
        counted = inner.term(condition.ref)
        parts = self.parts(condition.restrictor, inner)
        used = _variables_in(All(parts))
        kind = exists(tuple(v for v in variables if v != counted and v in used), parts)
        scope = self.box(condition.scope, inner)
        both = Count(counted, All((kind, scope)))
        if condition.quantifier == "most":
            return Arith("(> {} {})", (both, Count(counted, All((kind, Neg(scope))))))
        if condition.quantifier == "few":
            return Arith("(<= {} {})", (both, Measure("few")))
        return Arith(f"(<= {{}} {int(condition.count)})", (both,))


def _relates(box: Box, event: Event) -> bool:
    """Whether an event's relations are stated in its own box, and not outside a negation."""
    return (
        any(isinstance(c, drs.Relation) and c.ref == event.ref for c in box.conditions)
        or box.kind == "modal"
    )


def _variables_in(formula: Formula) -> set[Term]:
    match formula:
        case Lit():
            return set(formula.terms())
        case Neg(body) | ForAll(_, body) | Exists(_, body):
            return _variables_in(body)
        case All(parts) | Some(parts):
            return set().union(*map(_variables_in, parts))
    return set().union(*(_variables_in(o.body) for o in formula.operands if isinstance(o, Count)))
