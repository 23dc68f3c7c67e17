"""What the story has said, as premises indexed by predicate and referent."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from discourse import drs
from discourse.drs import LIKENESS, SOMEONE, Condition, Event, Ref
from discourse.drs.entities import Cast
from discourse.model import Update
from reasoning.kb.doubts import Doubts
from reasoning.kb.exceptions import Exceptions
from reasoning.kb.hearsay import Hearsay
from reasoning.kb.index import Index
from reasoning.kb.taxonomy import Concepts
from reasoning.logic.formulas import Binding, ForAll, Formula, Lit, Neg, Some, lit, literals, normal
from reasoning.logic.premises import Premise
from reasoning.logic.supports import Support, axiom, default
from reasoning.logic.translation import Setting, Translator
from understanding.concepts import AMONG, HAVE, OF

# With more sentences in the past than this, a text is a narrative and no list of rules.
NARRATIVE = 24

# A fact, or with no premise a literal of a problem, and the values that make a pattern of it.
Candidate = tuple[Binding, Lit, Premise | None]
Paraphraser = Callable[[Lit, Cast], Iterable[tuple[Lit, Support]]]
# Goes with a fact that the story puts in the past for good, and that is no proof of the present.
BYGONE = axiom("bygone")


@dataclass(frozen=True, slots=True)
class Record:
    """An event anywhere in the DRS, with its relations to other events among its links.

    `frame` is the content that it is part of, and `mode` lists the negations, modals, conditions
    (`if`, `then`) and alternatives (`or`) that it is under.
    """

    event: Event
    frame: Ref
    mode: str
    supports: tuple[Support, ...]

    @property
    def is_fact(self) -> bool:
        return not self.frame and not self.mode

    @property
    def is_denied(self) -> bool:
        return "not" in self.mode.split()

    @property
    def sentence(self) -> int:
        return self.event.origin.sentence


class Knowledge:
    """Ground facts, and the rules and denials that are not ground facts."""

    def __init__(self, concepts: Concepts, paraphrase: Paraphraser) -> None:
        self.concepts, self.language = concepts, concepts.language
        self.cast = Cast()
        self.facts: Index[Premise] = Index(concepts)
        # Rules, filed under each literal that they can make true, and each that they test.
        self.producers: Index[Premise] = Index(concepts)
        self.consumers: Index[Premise] = Index(concepts)
        self.narrated_rules = 0
        # The facts that the prover has matched with each pattern since the last one was added.
        self.matched: dict[tuple[Lit, int | None], tuple[list[Candidate], int]] = {}
        self.members: dict[Ref, tuple[Ref, ...]] = {}
        self.groups: dict[Ref, tuple[Ref, ...]] = {}
        self.records: dict[Ref, Record] = {}
        self.by_sentence: dict[int, list[Record]] = {}
        self.amounts: dict[Ref, drs.Amount] = {}
        self.dates: dict[Ref, drs.Date] = {}
        self.contents: dict[Ref, drs.Content] = {}
        self.tenses: dict[int, str] = {}
        # The sentences that are in the past, or are remarks amid a long run of such.
        self.narrated: set[int] = set()
        self._pasts = 0
        # The rules about some of each kind of thing, and the kinds with a rule about all.
        self.ranges: dict[str, list[Premise]] = {}
        self.unrestricted: set[str] = set()
        # Each adjective that is used for a kind of thing, as in "a tall horse", with that kind.
        self.standards: dict[tuple[str, str], None] = {}
        # The events of the readings that were not taken. They are in no other index of records.
        self.rivals: list[Record] = []
        self.hearsay = Hearsay(concepts.language)
        self.exceptions = Exceptions(concepts)
        # The doubts about the sentence in hand.
        self._doubts = Doubts((), (), self.cast)
        self._paraphrase = paraphrase
        self._kinds = (
            "noun",
            "name",
            "verb",
            "adjective",
            "amount",
            "more",
            "less",
            "equal",
            "most",
            "kin",
        )

    def learn(self, update: Update, caveats: Sequence[Support] = ()) -> list[Record]:
        """Index a sentence. `caveats` are defaults that any use of it must be granted."""
        supports = (Support("sentence", update.sentence), *caveats)
        translator = Translator(self.language, self.cast, update.conditions)
        self.by_sentence[update.sentence] = []
        self.matched.clear()
        self._doubts = Doubts(update.doubts, update.mentions, self.cast)
        for term, is_someone in self._doubts.strangers():
            if is_someone:
                self.add_fact(lit("noun", SOMEONE, {"is": term}), supports)
        self.exceptions.learn(update.conditions, self.cast)
        self._record(update.conditions, "", "", supports, translator)
        records = self.by_sentence[update.sentence]
        narrated = [r for r in records if not (r.event.mark("ATTRIBUTIVE") or r.frame)]
        told = [record.event for record in narrated]
        changes = any(
            event.mark("CEASED") or event.mark("ORDER") or event.mark("AGAIN") for event in told
        )
        self.tenses[update.sentence] = (
            "past" if changes else next((e.mark("TENSE") for e in told), "")
        )
        self._pasts += self.tenses[update.sentence] == "past"
        if self.tenses[update.sentence] == "past" or self._pasts > max(
            NARRATIVE, update.sentence // 3
        ):
            self.narrated.add(update.sentence)
        self._assert(update.conditions, Setting(), supports, translator)
        self.hearsay.review(update.sentence, ((r.event, r.mode) for r in narrated))
        return records

    def _assert(
        self,
        conditions: Sequence[Condition],
        setting: Setting,
        supports: tuple[Support, ...],
        translator: Translator,
    ) -> None:
        is_fact = not (setting.frame or setting.mode)
        for condition in conditions:
            match condition:
                case drs.Group(ref, members):
                    self._enrol(ref, members)
                case drs.Equal(ref, other) if self.cast.current(other) == ref and is_fact:
                    self._copy(other, ref, supports + self.caveats(condition))
                case drs.Content(ref, box, _, speaker):
                    self._assert(box.conditions, Setting(frame=ref), supports, translator)
                    if speaker and not setting.frame and not setting.mode:
                        trust = self.hearsay.trust(speaker, supports[0].sentence)
                        self._assert(box.conditions, setting, (*supports, trust), translator)
                case drs.Modal(operator, box):
                    self._assert(box.conditions, setting.under(operator), supports, translator)
                case drs.Not() | drs.Implies() | drs.Or() | drs.Quantified():
                    if "not" not in setting.mode:
                        for formula in translator.formulas(condition, setting):
                            self.add_rule(formula, supports + self.caveats(condition))
                    self._assert_inside(condition, setting, supports, translator)
                case _:
                    if literal := translator.atom(condition, setting):
                        caveats = self.caveats(condition)
                        self._assert_simple(condition, literal, supports + caveats)
                        sure = (
                            self._doubts.on_either_reading(condition)
                            if caveats and isinstance(condition, Event)
                            else None
                        )
                        if sure and (weaker := translator.atom(sure, setting)):
                            self._assert_simple(sure, weaker, supports + self.caveats(sure))

    def caveats(self, condition: Condition) -> tuple[Support, ...]:
        """The defaults that a condition of the sentence in hand needs, beyond that sentence."""
        hedge = condition.mark("HEDGE") if isinstance(condition, Event) else ""
        hedged = (default(hedge, condition.origin.sentence, doubt=3),) if hedge else ()
        if isinstance(condition, drs.Amount) and condition.bound == "many":
            hedged = (default("one-standard-of-many"),)
        return (*self._doubts.on(condition), *hedged, *_presence(condition))

    def _assert_simple(self, told: Condition, literal: Lit, supports: tuple[Support, ...]) -> None:
        plain = not (literal.mode or literal.frame)
        owned = isinstance(told, Event) and told.word == HAVE and told.mark("ATTRIBUTIVE")
        thing = self.cast.get(literal.arg("theme" if owned else "is"))
        if thing and (owned or literal.kind == "noun") and not plain and literal.mode != LIKENESS:
            literal = replace(literal, confined=thing.box.kind == "top")
        if isinstance(told, Event) and told.mark("CEASED") and not literal.mode:
            supports = (*supports, BYGONE)
        self.add_fact(literal, supports)
        if literal.word == AMONG and plain:
            self._share(literal.arg("whole"), literal.arg("theme"), supports)

    def _enrol(self, group: Ref, members: tuple[Ref, ...]) -> None:
        self.members[group] = members
        for member in members:
            self.groups[member] = (*self.groups.get(member, ()), group)

    def _share(self, whole: Ref, part: Ref, supports: tuple[Support, ...]) -> None:
        """ "One of the old ships in the bay" is old, and is in the bay."""
        for kind in ("adjective", "verb"):
            for literal, premise in list(self.facts.about(kind, whole)):
                if premise.sentence == supports[0].sentence and literal.word != AMONG:
                    self.add_fact(literal.bound({whole: part}), premise.supports)

    def _assert_inside(
        self,
        condition: Condition,
        setting: Setting,
        supports: tuple[Support, ...],
        translator: Translator,
    ) -> None:
        """What is denied is filed in the mode `not`; "all the guests sang" says that some did."""
        if isinstance(condition, drs.Not):
            self._assert(condition.box.conditions, setting.under("not"), supports, translator)
        elif isinstance(condition, drs.Implies) and condition.force == "witnessed":
            inside = (*condition.restrictor.conditions, *condition.scope.conditions)
            self._assert(inside, setting, supports, translator)

    def add_fact(self, literal: Lit, supports: tuple[Support, ...]) -> None:
        self.facts.add(literal, Premise(literal, supports))
        for other, reason in self._paraphrase(literal, self.cast):
            self.facts.add(other, Premise(other, (*supports, reason)))

    def add_rule(self, formula: Formula, supports: tuple[Support, ...]) -> None:
        premise = Premise(normal(formula), supports)
        found = list(literals(premise.formula))
        if premise.sentence:
            self._note_range(premise)
        telling = [
            (literal, sign) for literal, sign in found if sign or literal.word not in (SOMEONE, OF)
        ]
        self.narrated_rules += premise.sentence in self.narrated
        for literal, positive in telling if any(not sign for _, sign in telling) else found:
            (self.producers if positive else self.consumers).add(literal, premise)

    def _note_range(self, premise: Premise) -> None:
        rule = premise.formula
        if isinstance(rule, ForAll) and isinstance(rule.body, Some):
            tests = [p.body for p in rule.body.parts if isinstance(p, Neg)]
            first = tests[0] if tests else None
            if isinstance(first, Lit) and first.kind == "noun":
                self.ranges.setdefault(first.word, []).append(premise)
                if len(tests) == 1 and len(rule.body.parts) == 2:
                    self.unrestricted.add(first.word)

    def _copy(self, old: Ref, new: Ref, supports: tuple[Support, ...]) -> None:
        """Two referents have turned out to be one: what was known of either is known of it."""
        for kind in self._kinds:
            for literal, premise in list(self.facts.about(kind, old)):
                renamed = literal.bound({old: new})
                self.facts.add(
                    renamed, Premise(renamed, tuple(dict.fromkeys((*premise.supports, *supports))))
                )

    def _record(
        self,
        conditions: Sequence[Condition],
        frame: Ref,
        mode: str,
        supports: tuple[Support, ...],
        translator: Translator,
    ) -> None:
        def inside(box: drs.Box, operator: str) -> None:
            self._record(box.conditions, frame, f"{mode} {operator}".strip(), supports, translator)

        # Simple conditions first: an event that a factive has also made a fact is recorded as one.
        for condition in sorted(conditions, key=lambda c: bool(drs.sub_boxes(c))):
            match condition:
                case Event(ref) if ref not in self.records:
                    record = Record(
                        replace(condition, links=translator.links(condition)),
                        frame,
                        mode,
                        supports + self.caveats(condition),
                    )
                    self.records[ref] = record
                    if (kind := condition.link("as")) and kind.word:
                        self.standards[condition.word, kind.word] = None
                    self.by_sentence[supports[0].sentence].append(record)
                case drs.Amount(ref):
                    self.amounts[ref] = condition
                case drs.Date(ref):
                    self.dates[ref] = condition
                case drs.Content(ref, box):
                    self.contents[ref] = condition
                    self._record(box.conditions, ref, "", supports, translator)
                case drs.Not(box):
                    inside(box, "not")
                case drs.Modal(drs.RIVAL, box):
                    events = (c for c in drs.walk(box.conditions) if isinstance(c, Event))
                    self.rivals += [Record(event, frame, drs.RIVAL, supports) for event in events]
                case drs.Modal(operator, box):
                    inside(box, operator)
                case drs.Or(boxes):
                    for box in boxes:
                        inside(box, "or")
                case drs.Implies(restrictor, scope, _, force):
                    inside(restrictor, "" if force == "witnessed" else "if")
                    inside(scope, "" if force == "witnessed" else "then")
                case drs.Quantified(_, _, restrictor, scope):
                    inside(restrictor, "if")
                    inside(scope, "then")


def _presence(condition: Condition) -> tuple[Support, ...]:
    """ "Everyone clapped" is about those who were there."""
    if isinstance(condition, drs.Implies) and condition.force == "witnessed":
        nouns = [c.noun for c in condition.restrictor.conditions if isinstance(c, drs.Sort)]
        if set(nouns) <= {SOMEONE} and len(nouns) == len(condition.restrictor.conditions):
            return (default("all-present", condition.origin.sentence, doubt=3),)
    return ()
