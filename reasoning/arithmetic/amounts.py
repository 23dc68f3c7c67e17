"""The amounts that a DRS speaks of, each with what is counted, whose it is, and where and when."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from discourse import drs
from discourse.drs import Amount, Condition, Event, Ref
from discourse.drs.entities import Cast, Entity
from reasoning.kb.taxonomy import Concepts
from understanding.concepts import AMONG, BE, HAVE, OF
from understanding.languages.language import Language
from understanding.lexicon.verbs import conceptual_structure

SUBJECT_ROLES = ("agent", "owner", "experiencer")


@dataclass(frozen=True, slots=True)
class Kind:
    """What is counted: its nouns, the measure first ("cups of flour"), and its modifiers."""

    nouns: tuple[str, ...]
    modifiers: frozenset[str] = frozenset()

    def shown(self, language: Language) -> str:
        wording = language.table("axioms")["counted"]
        nouns = f" {wording.get('joining', '/')} ".join(self.nouns) or wording.get("unnamed", "?")
        return " ".join([*sorted(self.modifiers), nouns])


def money(language: Language) -> Kind:
    """All currencies are counted as one kind."""
    return Kind((language.table("axioms")["counted"].get("money", "$"),))


def _stock_words(language: Language, name: str) -> frozenset[str]:
    return language.words("axioms", "stocks", name)


@dataclass(eq=False, slots=True)
class Tally:
    """One amount. With `compare`, `value` is a difference or a factor against `than`.

    `effect` is 1 if the event adds to its subject's stock, -1 if it takes from it, and None if
    nothing says. `setting` has the other things that the event is with, at or for.
    """

    language: Language
    ref: Ref
    value: Fraction | None
    kind: Kind
    event: Event
    subject: Ref = ""
    other: Ref = ""
    effect: int | None = None
    setting: frozenset[str] = frozenset()
    per: Kind | None = None
    compare: str = ""
    than: Ref = ""
    is_total: bool = False
    is_wanted: bool = False
    order: str = field(default="")

    @property
    def is_state(self) -> bool:
        return self.event.word in _stock_words(self.language, "state") or self.event.word == OF


class Kinds:
    def __init__(self, concepts: Concepts) -> None:
        self._concepts = concepts

    def covers(self, general: Kind, specific: Kind) -> bool:
        """Whether whatever is of one kind counts as of the other."""
        told = {*specific.nouns, *specific.modifiers}
        if not general.modifiers <= told:
            return False
        return all(
            noun in told or any(self._under(own, noun) for own in specific.nouns)
            for noun in general.nouns
        )

    def _under(self, noun: str, general: str) -> bool:
        portion = general in _stock_words(self._concepts.language, "portions")
        return not portion and self._concepts.entails("noun", noun, general) is not None

    def overlap(self, one: Kind, other: Kind) -> bool:
        return self.covers(one, other) or self.covers(other, one)


def kind_of(language: Language, entity: Entity) -> Kind:
    if "money" in entity.features and _stock_words(language, "tokens").isdisjoint(entity.nouns):
        return money(language)
    nouns = [
        noun
        for noun in entity.nouns
        if " " not in noun and noun not in _stock_words(language, "transparent")
    ]
    modifiers = {word for word in entity.modifiers if " " not in word} - _stock_words(
        language, "transparent"
    )
    return Kind(tuple(nouns), frozenset(modifiers))


def effect_of(language: Language, event: Event) -> int | None:
    name = f"{event.word} {event.mark('PRT')}".strip()
    boarding = {"place.on": 1, "place.in": 1, "place.goal": 1, "source": -1}
    boards = event.word in _stock_words(language, "boarding")
    leaves = event.word in _stock_words(language, "departing")
    if (boards or leaves) and event.mark("CLASS") in ("jumping", "going"):
        signs = [boarding[link.role] for link in event.links if link.role in boarding]
        return signs[0] if signs and boards else -1
    for effect, listed in ((-1, "loss"), (1, "gain")):
        if {name, event.word} & _stock_words(language, listed):
            return effect
    for part in conceptual_structure(language, event.mark("CLASS")):
        if part.function == "GO" and part.field in ("possession", "existence"):
            return 1 if part.goal in ("agent", "existence") else -1
    return None


class Tallier:
    """Finds the tallies of a list of conditions, in the order told."""

    def __init__(
        self,
        language: Language,
        cast: Cast,
        conditions: Sequence[Condition],
        asked: Collection[Ref] = (),
    ) -> None:
        self._language = language
        self._cast, self._conditions, self._asked = cast, conditions, asked
        every = list(drs.walk(list(conditions)))
        self._amounts = {c.ref: c for c in every if isinstance(c, Amount)}
        self._contents = {c.ref: c for c in every if isinstance(c, drs.Content)}
        self._relations = [c for c in every if isinstance(c, drs.Relation)]
        self._events = {c.ref: c for c in every if isinstance(c, Event)}

    def tallies(self) -> list[Tally]:
        found = list(self._walk(self._conditions, None, False))
        told = {tally.ref for tally in found if not tally.event.mark("ATTRIBUTIVE")}
        distinct: dict[tuple[Ref, str], Tally] = {}
        for tally in found:
            if tally.ref not in told or not tally.event.mark("ATTRIBUTIVE"):
                distinct.setdefault(
                    (
                        tally.ref,
                        ""
                        if tally.ref in self._amounts or tally.ref in self._asked
                        else tally.event.ref,
                    ),
                    tally,
                )
        return sorted(
            distinct.values(),
            key=lambda tally: (tally.event.origin.sentence, tally.event.phrase.start),
        )

    def _walk(
        self, conditions: Sequence[Condition], per: Kind | None, wanted: bool
    ) -> Iterator[Tally]:
        governors = {
            k.filler: c
            for c in conditions
            if isinstance(c, Event)
            for k in c.links
            if k.role == "content"
        }
        for condition in conditions:
            match condition:
                case Event():
                    yield from self._of_event(condition, per, wanted)
                case drs.Implies(restrictor, scope):
                    each = [self._cast[ref] for ref in restrictor.refs if self._cast.get(ref)]
                    yield from self._walk(restrictor.conditions, None, wanted)
                    yield from self._walk(
                        scope.conditions, kind_of(self._language, each[0]) if each else per, wanted
                    )
                case drs.Content(ref, box):
                    needs = ref in governors and governors[ref].word in _stock_words(
                        self._language, "wanted"
                    )
                    yield from self._walk(box.conditions, per, wanted or needs)
                case drs.Modal(operator, box):
                    yield from self._walk(box.conditions, per, wanted or operator == "must")
                case drs.Or(boxes):
                    for box in boxes:
                        yield from self._walk(box.conditions, per, wanted)
                case drs.Quantified(_, _, _, scope):
                    yield from self._walk(scope.conditions, per, wanted)

    def _is_counted(self, entity: Entity, event: Event) -> bool:
        amount = self._amounts.get(entity.ref)
        if amount is not None:
            return amount.bound != "every" and not (
                entity.features & {"time"} and not entity.features & {"unit"}
            )
        fresh = any(
            d.origin.sentence == event.origin.sentence and not d.definite
            for d in entity.descriptions[:1]
        )
        return entity.ref in self._asked or (
            fresh
            and entity.box.kind != "if"
            and not entity.name
            and (entity.number != "sg" or "money" in entity.features)
        )

    def _of_event(self, event: Event, per: Kind | None, wanted: bool) -> Iterator[Tally]:
        if event.word == AMONG or event.kind != "verb":
            return
        fillers = [
            (k.role, self._cast[ref])
            for k in event.links
            if self._cast.get(k.filler)
            for ref in self._parts(k.filler)
        ]
        counted = [
            (role, e)
            for role, e in fillers
            if role not in ("per", "than") and self._is_counted(e, event)
            # In "some of the dogs have collars", the dogs are no one's stock.
            if role != "owner" or e.ref in self._amounts or e.ref in self._asked
        ]
        for role, entity in counted:
            if (
                role in SUBJECT_ROLES
                and entity.ref not in self._amounts
                and entity.ref not in self._asked
                and len(counted) > 1
            ):
                continue
            amount = self._amounts.get(entity.ref)
            if amount is None and entity.ref not in self._asked and event.mark("ATTRIBUTIVE"):
                continue
            subject = next((k.filler for k in event.links if k.role in SUBJECT_ROLES), "")
            subject = "" if entity.ref in self._parts(subject) else self._cast.current(subject)
            tally = Tally(
                self._language,
                entity.ref,
                amount.value if amount else None,
                kind_of(self._language, entity),
                event,
                subject,
                effect=effect_of(self._language, event),
            )
            tally.other = next(
                (
                    e.ref
                    for r, e in fillers
                    if r in ("recipient", "source") and e.features & {"animate"} and e is not entity
                ),
                "",
            )
            tally.setting = self.setting(event, entity.ref)
            if (
                subject
                and not self._cast[subject].features & {"animate", "group", "participant"}
                and event.word == HAVE
            ):
                tally.setting |= self.labels(subject)
            tally.per = self._per(event, entity) or per
            if tally.per is not None and (
                tally.per.nouns[:1] == tally.kind.nouns[:1] or not tally.per.nouns
            ):
                tally.per = None
            tally.than = (amount.than if amount else "") or event.filler("than")
            tally.compare = (
                amount.compare if amount and (tally.than or entity.ref in self._asked) else ""
            )
            tally.is_total = bool(
                event.mark("TOTAL")
                or (amount and amount.bound == "total")
                or _stock_words(self._language, "totalling")
                & {*entity.modifiers, *entity.nouns, *(link.word for link in event.links)}
            )
            tally.is_wanted = (
                wanted and event.mark("TENSE") != "past"
            ) or event.word in _stock_words(self._language, "wanted")
            tally.order = "now" if event.mark("REMAINING") else event.mark("ORDER")
            if amount and amount.compare == "part" and amount.value is not None:
                tally.compare, tally.than = "part", entity.ref
            yield tally

    def _parts(self, ref: Ref) -> tuple[Ref, ...]:
        entity = self._cast.get(ref)
        return entity.members if entity and entity.members and not entity.nouns else (ref,)

    def _per(self, event: Event, counted: Entity) -> Kind | None:
        for link in event.links:
            entity, amount = self._cast.get(link.filler), self._amounts.get(link.filler)
            if (
                entity is not None
                and entity is not counted
                and (link.role == "per" or (amount and amount.bound == "every"))
            ):
                return kind_of(self._language, entity)
            if (
                entity is not None
                and event.mark("FLOAT") == "each"
                and entity is not counted
                and entity.number == "pl"
            ):
                return kind_of(self._language, entity)
        for other in self._events.values():  # "5 pages per day", "6 pieces in each box"
            rate = (
                other.filler("per")
                if other.mark("ATTRIBUTIVE") and other.filler("theme") == counted.ref
                else ""
            )
            if rate and self._cast.get(rate):
                return kind_of(self._language, self._cast[rate])
        return None

    def events(self, sentence: int) -> list[Event]:
        return [event for event in self._events.values() if event.origin.sentence == sentence]

    def labels(self, ref: Ref) -> set[str]:
        """What a thing or a proposition is known by."""
        entity, content = self._cast.get(ref), self._contents.get(ref)
        if content is not None:
            inside = [c for c in content.box.conditions if isinstance(c, Event)]
            return {label for event in inside for label in self.setting(event, "")} | {
                e.word for e in inside if e.kind != "verb"
            }
        if entity is None:
            return set()
        if entity.members:
            return {label for member in entity.members for label in self.labels(member)}
        held = [
            k.filler
            for e in self._events.values()
            if e.word == OF and e.filler("theme") == ref
            for k in e.links
            if k.role == "content"
        ]
        own = (
            {entity.name.lower()}
            if entity.name
            else {*entity.nouns[:1], *(m for m in entity.modifiers if " " not in m)}
        )
        return (own or {entity.ref} - set(held and [entity.ref])) | {
            label for p in held for label in self.labels(p)
        }

    def setting(self, event: Event, counted: Ref) -> frozenset[str]:
        links = [
            k for k in event.links if k.role not in (*SUBJECT_ROLES, "than", "per") and k.filler
        ]
        fillers = [
            ref
            for k in links
            if counted not in self._parts(k.filler)
            for ref in self._parts(k.filler)
        ]
        fillers += [
            r.other for r in self._relations if r.ref == event.ref and r.name == "reason.purpose"
        ]
        for other in self._events.values():
            if other.mark("ATTRIBUTIVE") and other.word == BE and other.filler("theme") == counted:
                fillers += [k.filler for k in other.links[1:] if k.role not in ("per", "than")]
        return frozenset(
            label for ref in fillers if ref not in self._amounts for label in self.labels(ref)
        )
