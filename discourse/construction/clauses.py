"""Clauses: connectives, scope, negation and modality, and the relations between events."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from discourse import presupposition
from discourse.construction import plurals, triggers
from discourse.construction.ages import with_ages
from discourse.construction.attitudes import as_report, is_imagined
from discourse.construction.identifying import identifying
from discourse.construction.modality import mood, with_modal
from discourse.construction.modifiers import is_lacked
from discourse.construction.normalising import marked, normalise
from discourse.construction.noun_phrases import NounPhrases
from discourse.construction.predicates import Predicates, Predication
from discourse.construction.quotations import CONDITIONALS
from discourse.construction.rivals import each_reading
from discourse.construction.telescoping import telescoped
from discourse.context import Context, Focus, Scene, Slot, TooDeep
from discourse.drs import (
    RECIPROCAL,
    UNREAD,
    Box,
    Implies,
    Link,
    Modal,
    Not,
    Or,
    Origin,
    Ref,
    Relation,
)
from discourse.scope.operators import operators
from discourse.scope.readings import DISTRIBUTIVE, is_marked, other_reading, readings
from understanding.concepts import FOR, WITHOUT
from understanding.fstructure import FStructure
from understanding.languages.language import Language

MOST_DEPTH = 40

Step = Callable[[Context], None]


def _is_clausal(adjunct: FStructure) -> bool:
    inner = adjunct.get("OBJ") if adjunct.cat == "preposition" else None
    return (inner or adjunct).first().cat == "verb" and adjunct["ROLE"] != "than"


class Clauses:
    """Builds the conditions of the clauses of one sentence or question."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._depth = 0
        self._built = 0
        self.phrases = NounPhrases(scene, self.build)
        self.predicates = Predicates(scene, self.phrases, self.build)

    def build(self, clause: FStructure, context: Context) -> list[Ref]:
        """Add a clause to the context's box. Returns its main events."""
        self._depth += 1
        self._built += 1
        if self._depth > MOST_DEPTH or self._built > 50 * MOST_DEPTH:
            raise TooDeep
        events: list[Ref] = []
        tense = clause["TENSE"] or clause.first()["TENSE"] or context.tense
        context = replace(context, tense=tense, mates=())
        if clause.cat == "sequence":
            for part in clause.all("CONJUNCT"):
                events += self.build(part, context)
        elif clause["STRAY"]:
            self._stray(clause, context)
        elif clause.first().cat == "verb":
            clause = as_report(self._scene.language, clause)
            clause = with_ages(self._scene.language, clause, self._is_personal(clause))
            clause, context = identifying(clause, context, self._scene)
            with telescoped(self._scene, clause, context) as inner:
                self._conditional(clause, inner, events)
        elif clause.first().cat in ("noun", "name", "pronoun") and clause["DET"] not in (
            "no",
            "not-all",
            "few",
        ):
            self.phrases.interpret(clause, Slot("SUBJ"), context, lambda ref, inner: None)
        self._depth -= 1
        return events

    def _is_personal(self, clause: FStructure) -> bool:
        subject = clause.get("SUBJ")
        if subject is None or subject.cat == "pronoun":
            return subject is not None and subject["GEND"] != "neuter"
        return subject.cat == "name" or "animate" in self._scene.lexicon.features(subject)

    def _stray(self, phrase: FStructure, context: Context) -> None:
        """What the parser could not place is mentioned, but nothing says that it is so."""
        unread = context.inside("modal", operator=UNREAD)
        if phrase.first().cat == "verb":
            self.build(phrase.having(STRAY="", SUB="", MOOD=""), unread)
        else:
            self.phrases.interpret(phrase, Slot(phrase["STRAY"]), unread, lambda ref, inner: None)
        if unread.box.conditions:
            context.box.conditions.append(Modal(UNREAD, unread.box, self._scene.origin(phrase)))

    def _conditional(self, clause: FStructure, context: Context, events: list[Ref]) -> None:
        """A leading "if" scopes over the whole clause; a trailing one leaves out the subject."""
        condition = next((a for a in clause.all("ADJUNCT") if self._is_condition(a, context)), None)
        if condition is None:
            return self._with_leading(clause, context, events)
        rest, subject = clause.without(condition), clause.get("SUBJ")
        if self._scene.supposed is not None and context.box is self._scene.top:
            self.build(
                condition.having(SUB=""), replace(context, box=self._scene.supposed, asserted=True)
            )
            return self._conditional(rest, context, events)

        def implication(_: Ref, outer: Context) -> None:
            origin, relation = self._scene.origin(clause), condition["SUB"]
            plain = condition.having(
                SUB="", NEG="" if relation == "unless" and condition["NEG"] else condition["NEG"]
            )
            if relation == "unless" and not condition["NEG"]:
                plain = FStructure(
                    {"CAT": "coord", "CONJ": "nor"},
                    (("CONJUNCT", plain),),
                    plain.start,
                    plain.end,
                    plain.head,
                )
            directions = {"only-if": [(rest, plain)], "iff": [(plain, rest), (rest, plain)]}
            for before, after in directions.get(relation, [(plain, rest)]):
                antecedent = outer.inside("if", False)
                occasions = self.build(before, antecedent)[-1:] * (relation == "whenever")
                consequent = antecedent.inside("then", outer.asserted)
                events.extend(results := self.build(after, consequent))
                consequent.box.conditions += [
                    Relation("time.when", result, occasion, self._scene.origin(condition))
                    for result in results
                    for occasion in occasions
                    if outer.asserted and context.tense == "past"
                ]
                outer.box.conditions.append(Implies(antecedent.box, consequent.box, origin))

        if subject is not None and condition.start > subject.start:
            return self.phrases.interpret(subject, Slot("SUBJ", "", clause), context, implication)
        return implication("", context)

    def _is_condition(self, adjunct: FStructure, context: Context) -> bool:
        habitual = (
            adjunct["SUB"] == "when" and context.tense in ("pres", "fut") and not self._scene.asking
        )
        general = any(
            p["DET"] in ("indefinite", "some") or p["PERS"] == "2" for p in adjunct.all("SUBJ")
        )
        return adjunct["SUB"] in CONDITIONALS or (habitual and general)

    def _with_leading(self, clause: FStructure, context: Context, events: list[Ref]) -> None:
        """Subordinate clauses are built in the order told, but after a subject that they need."""
        adjuncts = [a for a in clause.all("ADJUNCT") if _is_clausal(a)]
        main = clause.holding(pair for pair in clause.functions if pair[1] not in adjuncts)
        if any(_relation(self._scene.language, a).startswith("time") for a in adjuncts):
            main = main.having(TIMED="+")
        subject = clause.get("SUBJ")
        leading = [a for a in adjuncts if a.start < clause.first().head[0]]
        told: list[tuple[FStructure, list[Ref]]] = []
        waiting = [a for a in leading if subject is not None and _waits_for(a, subject)]
        for adjunct in (a for a in leading if a not in waiting):
            told.append((adjunct, self._subordinate(adjunct, context)))

        def around(inner: Context, core: Step) -> None:
            earlier = [(adjunct, self._subordinate(adjunct, inner)) for adjunct in waiting]
            known = len(events)
            core(inner)
            later = [(a, self._subordinate(a, inner)) for a in adjuncts if a not in leading]
            for adjunct, others in (*told, *earlier, *later):
                self._relate(events[known:], adjunct, others, main, inner)
            if (
                (clause["CONSEQUENCE"] or _is_caused_by_that(clause))
                and self._scene.previous_origin
                and not context.speaker
            ):
                for event in events[known:]:
                    for cause in self._scene.previous_events[-1:]:
                        relation = Relation(
                            "reason.because", event, cause, self._scene.previous_origin
                        )
                        inner.box.conditions.append(relation)

        if clause.cat == "coord":
            return self._coordination(main, context, events, around)
        return self._simple(main, context, events, around)

    def _subordinate(self, adjunct: FStructure, context: Context) -> list[Ref]:
        clause = (adjunct.get("OBJ") if adjunct.cat == "preposition" else None) or adjunct
        name = _relation(self._scene.language, adjunct)
        plain = clause.having(SUB="")
        if name == "time.before":  # "left before she fell asleep" does not say that she did
            plain = marked(plain, HEDGE="came-after")
        if adjunct["SO"]:  # its subject is the object of the main verb
            context = _carrying_subject(clause, context, self._scene, "OBJ")
        denied = name in self._scene.language.words("words", "relations", "denied")
        if denied and not context.asserted:  # what is tested is that it did not happen
            inner = context.inside("not")
            self.build(plain, inner)
            context.box.conditions.append(Not(inner.box, self._scene.origin(adjunct)))
            return []
        if name not in self._scene.language.words("words", "relations", "unasserted"):
            events = self.build(plain, context)
            # "Because she was no fool" tells of no event, but is a reason all the same.
            if events or name != "reason.because" or self._scene.asking:
                return events
        contents = self.phrases.modifiers.contents
        content = contents.content(plain, context, factive=adjunct["SO"] == "+")
        if denied or adjunct["SO"] == "-":
            contents.deny(content, context)
        return [content]

    def _relate(
        self,
        events: list[Ref],
        adjunct: FStructure,
        others: list[Ref],
        main: FStructure,
        context: Context,
    ) -> None:
        name, origin = _relation(self._scene.language, adjunct), self._scene.origin(adjunct)
        if name == "result":
            name, events, others = "reason.because", others, events
            end = max((value.end for _, value in main.functions), default=main.head[1])
            origin = Origin(origin.sentence, main.start, max(end, main.head[1]))
        if name != "aside":
            context.box.conditions += [
                Relation(name, e, other, origin) for e in events for other in others[:3]
            ]

    def _coordination(
        self,
        whole: FStructure,
        context: Context,
        events: list[Ref],
        around: Callable[[Context, Step], None],
    ) -> None:
        parts, origin = whole.all("CONJUNCT"), self._scene.origin(whole)
        shared = tuple(pair for pair in whole.functions if pair[0] == "ADJUNCT")
        imagined = is_imagined(self._scene.language, whole)
        parts = [
            part.holding((*shared, *part.functions))
            if at == 0 or part["REPEATED"] or _is_time(shared) or imagined
            else part
            for at, part in enumerate(parts)
        ]
        if whole["MODAL"] and (whole["NEG"] or whole["CONJ"] != "and"):
            parts = [part.having(MODAL=whole["MODAL"]) for part in parts]

        def joined(inner: Context) -> None:
            outer, inner = inner, inner.inside("not", False) if whole["NEG"] else inner
            if whole["CONJ"] == "and":
                for at, part in enumerate(parts):
                    before = events[-1:] if at else []
                    found = self.build(part, inner)
                    if _follows_from(self._scene.language, part):
                        cause = self._scene.origin(parts[at - 1])
                        inner.box.conditions += [
                            Relation("reason.because", e, b, cause) for e in found for b in before
                        ]
                    events.extend(found)
                    inner = _carrying_subject(part, inner, self._scene)
            else:
                denied = whole["CONJ"] == "nor"
                boxes: tuple[Box, ...] = ()
                for part in parts:
                    earlier = boxes[-1] if boxes and not denied else None
                    with presupposition.alternative(self._scene, inner, earlier) as branch:
                        branch = inner.inside("not", False) if denied else branch
                        events.extend(self.build(part, branch))
                    boxes += (branch.box,)
                inner.box.conditions += (
                    [Not(box, origin) for box in boxes]
                    if denied
                    else [Or(boxes, origin, bool(whole["EITHER"] or parts[0]["EITHER"]))]
                )
            if whole["NEG"]:
                outer.box.conditions.append(Not(inner.box, origin))

        subject = whole.get("SUBJ") or _sorted_subject(whole)
        if subject is None:
            return around(context, joined)
        slot = Slot("SUBJ", parts[0]["ROLE.SUBJ"], whole)
        return self.phrases.interpret(
            subject, slot, context, lambda ref, inner: around(inner, joined)
        )

    def _simple(
        self,
        clause: FStructure,
        context: Context,
        events: list[Ref],
        around: Callable[[Context, Step], None],
    ) -> None:
        clause = normalise(self._scene.language, clause, context)
        if clause["CLEFT"]:
            triggers.of_cleft(self._scene, clause, context, self.build)
        if sharing := plurals.sharing_phrase(clause):
            clause = clause.without(sharing).having(TOTAL="+")
        elif other_reading(clause) == DISTRIBUTIVE and is_marked(self._scene.scoping, clause):
            clause = clause.having(FLOAT="each")
        if clause.cat != "verb" or not clause.pred:
            return around(
                context,
                lambda inner: events.extend(
                    self.build(clause, inner) if clause.cat != "verb" else ()
                ),
            )
        if clause["UNWRAPPED"]:
            return around(
                context, lambda inner: events.extend(self.build(clause.having(UNWRAPPED=""), inner))
            )
        every = operators(self._scene.language, clause)
        order = self._scene.scoping.get(clause.head[0], ())
        order = (
            order
            if order and sorted(order) == list(range(len(every)))
            else next(readings(self._scene.language, clause))
        )
        ordered = [every[at] for at in order]
        if clause["EXPLETIVE"] or (ordered and ordered[0].argument["DET"] == "any"):
            ordered.sort(key=lambda operator: operator.function != "NEG")
        ordered = with_modal(self._scene.language, clause, ordered, context)
        predication = Predication(clause, events)

        def step(at: int, links: tuple[Link, ...], inner: Context) -> None:
            if at == len(ordered):
                return self.predicates.build(predication, links, inner)
            operator, origin = ordered[at], self._scene.origin(ordered[at].phrase)
            if operator.function == "MODAL" and not mood(self._scene.language, clause, inner):
                return step(at + 1, links, inner)  # the subject has made it a rule
            if operator.function in ("NEG", "MODAL"):
                denied = operator.function == "NEG"
                deeper = (
                    inner.inside("not", False)
                    if denied
                    else inner.inside("modal", operator=operator.role)
                )
                step(at + 1, links, deeper)
                made = (
                    Not(deeper.box, origin) if denied else Modal(operator.role, deeper.box, origin)
                )
                inner.box.conditions.append(made)
                return self.predicates.close(predication, deeper, inner, denied)

            if operator.role == WITHOUT and is_lacked(operator.argument):
                self.predicates.lack(operator.argument, inner)
                return step(at + 1, links, inner)

            def linked(ref: Ref, deeper: Context) -> tuple[Link, ...]:
                link = Link(operator.role, ref, origin)
                if operator.argument["PRONTYPE"] == "reciprocal" and ref == deeper.subject:
                    link = Link(operator.role, "", origin, RECIPROCAL)  # its members are not known
                return (*links, link) if operator.role != "none" else links

            def of_each(deeper: Context) -> None:
                for predication.clause, own in plurals.pairings(self._scene, clause, deeper):
                    step(at + 1, linked(own.subject, own), own)

            def filled(ref: Ref, deeper: Context) -> None:
                deeper = replace(deeper, mates=(*deeper.mates, ref))
                if operator.function != "SUBJ":
                    return step(at + 1, linked(ref, deeper), deeper)
                onward: Step = of_each
                if clause["ELIDED"]:
                    onward = partial(each_reading, self._scene, clause, events, onward)
                return around(replace(deeper, subject=ref), onward)

            if operator.role == "than":
                return self.phrases.modifiers.compare_with(operator.argument, inner, filled)
            slot = Slot(operator.function, operator.role, clause)
            return self.phrases.interpret(operator.argument, slot, inner, filled)

        if clause.get("SUBJ") is None:
            around(context, lambda inner: step(0, (), inner))
        else:
            step(0, (), context)
        return self._ask_adverbs(clause, events, context)

    def _ask_adverbs(self, clause: FStructure, events: list[Ref], context: Context) -> None:
        """Where, when, why and how ask for something that is related to the event."""
        scene = self._scene
        for adverb in (a for a in clause.all("ADJUNCT") if a["ASKS"] and a.cat == "adverb"):
            embedded = any(box.kind == "content" for box in context.box.chain())
            if (
                scene.asking
                and events
                and not embedded
                and all(f.kind == "pair" or f.origin.start > adverb.start for f in scene.foci)
            ):
                scene.foci.insert(
                    0, Focus(adverb["ASKS"], events[-1], scene.origin(adverb), "event")
                )


def _relation(language: Language, adjunct: FStructure) -> str:
    """The relation that a subordinate clause or a participle has to its main clause."""
    relations = language.table("words")["relations"]
    if adjunct.cat == "preposition":
        return "reason.for" if adjunct.pred == FOR else adjunct["ROLE"]
    first = adjunct.first()
    enabled = (adjunct["MODAL"] or first["MODAL"]) in ("can", "would")
    if adjunct["SUB"] == "so" and enabled and not (first["NEG"] and first["MODAL"] == "can"):
        return "reason.purpose"  # "hid so he could watch"
    if adjunct["SUB"]:
        return str(relations["subordinators"].get(adjunct["SUB"], "aside"))
    return str(relations["forms"].get(adjunct["VFORM"] or adjunct.first()["VFORM"], "aside"))


def _is_caused_by_that(clause: FStructure) -> bool:
    """ "That upset him", "this made her laugh": the cause is what has just been told."""
    pointing = any(subject["PRONTYPE"] == "demonstrative" for subject in clause.all("SUBJ"))
    return pointing and clause["CLASS"] in ("causing", "rendering", "affecting", "forcing")


def _waits_for(adjunct: FStructure, subject: FStructure) -> bool:
    """A leading clause is built after the main subject if that controls it or names its pronoun."""
    if any(part is subject for part in adjunct.walk()):
        return True
    own = adjunct.get("SUBJ")
    return own is not None and own.cat == "pronoun" and not own["PERS"] and subject.cat == "name"


def _sorted_subject(whole: FStructure) -> FStructure | None:
    """In "either a bird sings or it sleeps", the first subject has scope over both clauses."""
    first, *rest = (part.get("SUBJ") for part in whole.all("CONJUNCT"))
    resumed = all(subject is not None and subject.cat == "pronoun" for subject in rest)
    return first if whole["EITHER"] and first is not None and first["DET"] and resumed else None


def _is_time(shared: tuple[tuple[str, FStructure], ...]) -> bool:
    return bool(shared) and all(
        value["ASKS"] or value["ROLE"].startswith("time") or value["TIME"] for _, value in shared
    )


def _follows_from(language: Language, clause: FStructure) -> bool:
    consequences = language.words("words", "relations", "consequences")
    return any(adjunct.pred in consequences for adjunct in clause.all("ADJUNCT"))


def _carrying_subject(
    clause: FStructure, context: Context, scene: Scene, function: str = "SUBJ"
) -> Context:
    """The context with a clause's subject bound to what it meant where it had this function."""
    subject = clause.get("SUBJ")
    if subject is None or id(subject) in context.bound:
        return context
    mentions = (
        m
        for m in reversed(scene.cast.mentions[-40:])
        if m.origin.start == subject.start and m.function == function
    )
    mention = next(mentions, None)
    if mention is None or not scene.accessible(scene.cast[mention.ref], context.box):
        return context
    return context.binding(subject, scene.cast.current(mention.ref))
