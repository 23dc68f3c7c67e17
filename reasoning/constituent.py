"""Wh-questions: candidates come from the index, and each is proved."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from discourse.context import Focus
from discourse.drs import Event, Link, Origin, Ref, walk
from reasoning.concepts import macro_role, role_entails
from reasoning.goals import SOUGHT, Goal, Inquiry
from reasoning.history import HOLDER
from reasoning.logic import ANY_WORD, Binding, Lit, Support, Term, default, is_variable, source_ref
from reasoning.polar import lasting
from reasoning.proof import Witness
from reasoning.temporal import Temporal, fluent, time_links
from reasoning.theories import direction
from reasoning.verdict import UNKNOWN, Value, Verdict, established
from understanding.data import table, words

MOST_LISTED = 8
TRANSFERS = ("giving", "sending", "receiving", "acquiring", "releasing", "going")


def verdict_of(inquiry: Inquiry, found: list[tuple[Witness, Value]]) -> Verdict:
    if not found:
        return UNKNOWN
    supports = tuple(support for witness, _ in found for support in witness.supports)
    values = tuple(dict.fromkeys(value for _, value in found))
    return established(
        supports
        + lasting(inquiry, supports) * (not any("since sentence" in s.text for s in supports)),
        values=values,
    )


class Constituents:
    """Finds the things, places, times and reasons that a question asks for."""

    def __init__(self, inquiry: Inquiry, focus: Focus) -> None:
        self._inquiry, self._focus = inquiry, focus
        self._knowledge, self._temporal = inquiry.knowledge, Temporal(inquiry)
        self._main = inquiry.event.ref if inquiry.event else ""

    def search(
        self, goal: Goal, keys: list[Term], accept: Callable[[Binding], bool] | None = None
    ) -> list[Witness]:
        """Witnesses of the goal as it stands; failing that, by reasoning about its time."""
        event = goal.event.arg("event") if goal.event else ""
        found = self._inquiry.witnesses(goal, [*keys, event], accept)
        if not found and time_links(goal):
            found = [
                w for w in self._temporal.in_time(goal, keys) if accept is None or accept(w.binding)
            ]
        return found

    def event_of(self, witness: Witness, goal: Goal, ref: Ref = "") -> Event | None:
        record = self._knowledge.records.get(witness.binding.get(goal.term(ref or self._main), ""))
        return record.event if record else None

    # ---- Who, what, which

    def entities(self, every: bool = False) -> Verdict:
        inquiry, focus = self._inquiry, self._focus
        holder = next(
            (
                e
                for e in _events(inquiry)
                if any(k.filler == focus.ref for k in e.links) and not e.mark("ATTRIBUTIVE")
            ),
            None,
        )
        state = fluent(plain := inquiry.goal())
        term = plain.term(focus.ref)
        pair = next((plain.term(f.ref) for f in inquiry.query.foci if f.kind == "pair"), "")
        if state and not pair and self._is_timed(plain, *state):
            verdict = self._at_moment(plain, state, term)
            if verdict.is_answer or self._temporal.is_changeable(*state):
                return verdict
        goal = plain
        found: list[Witness] = []
        if self._main and not (
            plain.event
            and (direction(plain.event) or plain.event.kind not in ("verb", "adjective"))
        ):
            goal = inquiry.goal(kept=[self._main, holder.ref if holder else ""])
            found = self.search(goal, [term, pair], self._fits(term)) if goal.event else []
        if not found:
            goal, found = plain, inquiry.witnesses(plain, [term, pair], self._fits(term))
        if not found and inquiry.is_negative():
            goal = inquiry.goal(kept=[self._main], shadow=True)
            denial = default("what is denied is not qualified by the rest of its sentence")
            found = [
                Witness(w.binding, (*w.supports, denial))
                for w in self.search(goal, [term], self._fits(term))
            ]
        chosen = self._choose(found, goal, term, every) if not pair else found
        if not every and not pair and any(self._says_nothing(w.binding[term]) for w in chosen):
            return UNKNOWN
        values = [
            (w, self._value(w, goal, term, holder, source_ref(w.binding.get(pair, ""))))
            for w in chosen
        ]
        return verdict_of(inquiry, values)

    def _says_nothing(self, term: Term) -> bool:
        """ "Which button did he push?" is not answered by "the button", nor "what?" by "something"."""
        entity, asked = self._knowledge.cast.get(source_ref(term)), self._inquiry.query.words
        if entity is None or entity.name or entity.members or "participant" in entity.features:
            return False
        vague = entity.light and "human" not in entity.features and not entity.modifiers
        return vague or (bool(entity.nouns) and {*entity.nouns, *entity.modifiers} <= asked)

    def _is_timed(self, goal: Goal, state: Lit, aspect: str) -> bool:
        holding = (
            aspect == HOLDER
            and self._inquiry.event
            and self._inquiry.event.word in ("carry", "hold")
        )
        if time_links(goal):
            return True
        return self._inquiry.query.tense != "past" and bool(
            holding or self._temporal.is_changeable(state, aspect)
        )

    def _fits(self, term: Term) -> Callable[[Binding], bool]:
        """ "Who" wants someone, and no question wants back a word of its own."""
        cast = self._inquiry.query.cast
        asked = cast[self._focus.ref]
        event = self._inquiry.event
        reflexive = event is not None and event.kind == "verb" and event.word != "be"
        named = {
            mention.ref for mention in cast.mentions if mention.form == "name" and not reflexive
        }

        def fits(binding: Binding) -> bool:
            entity = cast.get(source_ref(binding[term]))
            if entity is None:
                return source_ref(binding[term]) in self._knowledge.contents
            if entity.ref in named or not cast.story or not cast.story.get(entity.ref):
                return False
            if not (
                entity.name
                or entity.descriptions
                or entity.members
                or "participant" in entity.features
            ):
                return False
            if asked.light and "human" in asked.features:
                return bool(
                    entity.features & {"animate", "unknown", "participant", "group"}
                ) or bool(entity.name)
            return True

        return fits

    def _choose(self, found: list[Witness], goal: Goal, term: Term, every: bool) -> list[Witness]:
        """The witnesses worth telling: the surest, told outright, and not overtaken."""
        events = {id(w): self.event_of(w, goal) for w in found}

        def rank(witness: Witness) -> tuple[bool, bool, bool, int]:
            event = events[id(witness)]
            entity = self._inquiry.query.cast.get(source_ref(witness.binding[term]))
            vague = entity is not None and entity.light and entity.box.kind != "if"
            reworded = (
                event is not None
                and goal.event is not None
                and event.word != goal.event.word
                and event.mark("CLASS") not in TRANSFERS
            )
            grid = (
                sum(s.kind == "sentence" for s in witness.supports)
                if goal.event and direction(goal.event)
                else 0
            )
            return vague, bool(event and event.mark("ATTRIBUTIVE")), reworded, grid

        best = min(map(rank, found), default=None)
        found = [w for w in found if rank(w) == best]
        ordered = self._inquiry.event.mark("ORDER") if self._inquiry.event else ""
        latest = events[id(found[-1])] if found else None
        if ordered == "first":
            found = [w for w in found if w.sentence == found[0].sentence]
        elif (
            latest
            and not every
            and (
                ordered == "last"
                or (latest.mark("CLASS") in TRANSFERS and self._is_particular(goal, term))
            )
        ):
            found = [w for w in found if w.sentence == found[-1].sentence]
        refs = {source_ref(w.binding[term]) for w in found}
        members = {member for ref in refs for member in self._knowledge.members.get(ref, ())}
        distinct = {
            source_ref(w.binding[term]): w
            for w in reversed(found)
            if source_ref(w.binding[term]) not in members
        }
        return list(reversed(distinct.values()))[: None if every else MOST_LISTED]

    def _is_particular(self, goal: Goal, term: Term) -> bool:
        """A question about one handover, which a later one overtakes, and not about a list."""
        event = goal.event
        if event is None or self._inquiry.query.cast[self._focus.ref].number == "pl":
            return False
        return (event.arg("theme") not in ("", term)) or bool(
            event.arg("recipient") and event.arg("agent")
        )

    def _value(
        self, witness: Witness, goal: Goal, term: Term, holder: Event | None, partner: Ref = ""
    ) -> Value:
        ref = source_ref(witness.binding[term])
        event = self.event_of(witness, goal, holder.ref) if holder else None
        link = next((k for k in event.links if k.filler == ref), None) if event else None
        usable = link is not None and event is not None and not event.mark("ATTRIBUTIVE")
        return Value(
            ref,
            link.origin if link and usable else None,
            role=link.role if link else "",
            partner=partner,
        )

    def _at_moment(self, goal: Goal, state: tuple[Lit, str], term: Term) -> Verdict:
        for timed, reasons in self._temporal.moments(goal, *state):
            found = self._inquiry.witnesses(
                timed, [term], self._fits(term) if term != SOUGHT else None
            )
            if term == SOUGHT:
                found = sorted(found, key=lambda w: any("container" in s.text for s in w.supports))[
                    :1
                ]
            if found:
                role = "place" if term == SOUGHT else ""
                return verdict_of(
                    self._inquiry,
                    [
                        (Witness(w.binding, reasons + w.supports), self._located(w, term, role))
                        for w in found
                    ],
                )
        if state[1] == HOLDER and state[0].arg("theme") == term and not time_links(goal):
            return self._empty_handed(state[0].arg("agent"))
        return UNKNOWN

    def _located(self, witness: Witness, term: Term, role: str) -> Value:
        ref = source_ref(witness.binding[term])
        sentences = [s.sentence for s in witness.supports if s.kind == "sentence"]
        records = (r for n in sentences for r in self._knowledge.by_sentence[n])
        link = next(
            (
                k
                for r in records
                for k in r.event.links
                if k.filler == ref and k.role.startswith("place")
            ),
            None,
        )
        return Value(ref, role=link.role if link and role else role and "place.at")

    def _empty_handed(self, holder: Term) -> Verdict:
        """Nothing, if all that they were said to have has provably left them."""
        history, supports = self._inquiry.world.history, list[Support]()
        things = history.things(holder, HOLDER)
        for thing in things:
            having = Lit(
                "verb",
                "have",
                (("agent", holder), ("theme", thing), ("when", "now")),
                verb_class="asked",
            )
            truth, reasons = self._inquiry.decide(having)
            if truth is not False:
                return UNKNOWN
            supports += reasons
        closed = default(f"the story names all that {{{holder}}} has")
        return (
            established((*supports, closed), values=(Value(text="nothing"),)) if things else UNKNOWN
        )

    # ---- Where, when, why, how

    def circumstance(self, role: str) -> Verdict:
        """A role of the main event that the question leaves open."""
        inquiry = self._inquiry
        plain = inquiry.goal().seeking(role)
        state = fluent(plain) if role == "place" else None
        if state and self._is_timed(plain, *state):
            verdict = self._at_moment(plain, state, SOUGHT)
            if verdict.is_answer or self._temporal.is_changeable(*state):
                return verdict
        for ref in self._bearers(role):
            goal = inquiry.goal(kept=[ref], shadow=inquiry.is_negative())
            at = next(
                (
                    i
                    for i, p in enumerate(goal.parts)
                    if isinstance(p, Lit) and p.arg("event") == goal.term(ref)
                ),
                None,
            )
            goal = replace(goal, main=at).seeking(role)
            found = self.search(goal, [SOUGHT]) if goal.event else []
            links = [(w, link) for w in found if (link := self._link(w, goal, ref, role))]
            if links:
                return verdict_of(
                    inquiry,
                    [
                        (w, Value(k.filler, k.origin, role=k.role, whole=True))
                        for w, k in self._best(links, goal)
                    ],
                )
        return self._at_moment(plain, state, SOUGHT) if state else UNKNOWN

    def instrument(self) -> Verdict:
        """ "How" may ask what something was done with."""
        verdict = self.circumstance("with")
        tools = [self._knowledge.cast.get(value.ref) for value in verdict.values]
        return (
            verdict
            if all(tool and not tool.features & {"animate", "participant"} for tool in tools)
            else UNKNOWN
        )

    def _bearers(self, role: str) -> list[Ref]:
        """The events that the adverb may be about: "where did he want to go" is about the going."""
        event = self._inquiry.event
        inner = [
            e.ref
            for e in _events(self._inquiry)
            if e.mark("NONFINITE") and event and e.origin.start > event.phrase.start
        ]
        opens = event is not None and event.link("content") is not None and inner
        if not opens:
            return [self._main] if self._main else []
        return [self._main, inner[0]] if role in ("reason", "time") else [inner[-1], self._main]

    def _link(self, witness: Witness, goal: Goal, ref: Ref, role: str) -> Link | None:
        event, value = self.event_of(witness, goal, ref), witness.binding[SOUGHT]
        given = (
            {witness.binding.get(term, term) for name, term in goal.event.args if term != SOUGHT}
            if goal.event
            else set()
        )
        for link in event.links if event and value not in given else ():
            if value in (link.filler, f"'{link.word}") and role_entails(
                macro_role(link.role), role
            ):
                return link
        return None

    def _best(self, links: list[tuple[Witness, Link]], goal: Goal) -> list[tuple[Witness, Link]]:
        """One event's answer: in the question's own verb if possible, and the first told."""
        word = goal.event.word if goal.event else ""
        ordered = self._inquiry.event.mark("ORDER") if self._inquiry.event else ""

        def rank(pair: tuple[Witness, Link]) -> tuple[bool, bool, int, bool]:
            event = self.event_of(pair[0], goal)
            reworded = event is not None and event.word != word and not ordered
            return (
                bool(event and event.mark("ATTRIBUTIVE")),
                reworded,
                pair[0].sentence * (-1 if ordered == "last" else 1),
                pair[1].role != "place.goal" or not self._knowledge.cast[pair[1].filler].nouns
                if self._knowledge.cast.get(pair[1].filler)
                else True,
            )

        first, link = min(links, key=rank)
        if (
            len(
                {other.filler for w, other in links if w.sentence != first.sentence} - {link.filler}
            )
            and not ordered
        ):
            first = Witness(
                first.binding,
                (*first.supports, default("the question is about the first such time")),
            )
        return [(first, link)]

    # ---- What someone did, and what happened

    def action(self) -> Verdict:
        goal = self._inquiry.goal(kept=[self._main], shadow=self._inquiry.is_negative())
        term = goal.term(self._focus.ref)
        at = next(
            (
                i
                for i, p in enumerate(goal.parts)
                if isinstance(p, Lit) and p.word in ("do", "happen") and term in p.terms()
            ),
            None,
        )
        event = goal.parts[at] if at is not None else None
        if not isinstance(event, Lit):
            return UNKNOWN
        roles = {"theme": "theme", "recipient": "theme", "place.goal": "theme"}
        args = [
            (roles.get(role, role), t) for role, t in event.args if t != term and role != "event"
        ]
        sought = event.arg("event") or SOUGHT
        pattern = replace(event, word=ANY_WORD, args=(*args, ("event", sought)), verb_class="")
        goal = replace(
            goal,
            parts=tuple(pattern if i == at else p for i, p in enumerate(goal.parts)),
            variables=(*goal.variables, sought),
        )
        if (
            len(args) < 2
            and at == goal.main
            and not time_links(goal)
            and not event.mode
            and event.word == "happen"
        ):
            return self._by_order(goal, sought)

        def acts(binding: Binding) -> bool:
            record = self._knowledge.records.get(binding[sought])
            idle = (
                record is None
                or record.event.mark("ASPECT") == "state"
                or record.event.mark("ATTRIBUTIVE")
            )
            return not idle and list(binding.values()).count(binding[sought]) == 1

        found = self.search(goal, [sought], acts)
        if any("order told" in support.text for witness in found for support in witness.supports):
            found = [w for w in found if self._is_adjacent(w)]
        if len({w.sentence for w in found}) > 1:
            return self._by_order(goal, sought, found)
        return verdict_of(
            self._inquiry, [(w, self._deed(w.binding[sought], event.word)) for w in found][:2]
        )

    def _is_adjacent(self, witness: Witness) -> bool:
        """Whether the events of a witness are told within a sentence of each other."""
        told = [
            self._knowledge.records[t].sentence
            for t in witness.binding.values()
            if t in self._knowledge.records
        ]
        return max(told) - min(told) <= 1

    def _by_order(self, goal: Goal, sought: Term, found: list[Witness] | None = None) -> Verdict:
        """The first or the last of several deeds, if that is what is asked."""
        ordered = self._inquiry.event.mark("ORDER") if self._inquiry.event else ""
        timeline = self._inquiry.world.timeline
        if ordered not in ("first", "last"):
            return UNKNOWN
        if found is None:
            told = [
                m.record
                for m in timeline.moments.values()
                if m.record.is_fact and m.record.event.mark("ASPECT") != "state"
            ]
            found = [Witness({sought: record.event.ref}, record.supports) for record in told]
        if not found:
            return UNKNOWN
        witness = (min if ordered == "first" else max)(
            found, key=lambda w: timeline.key(w.binding[sought])
        )
        told_order = Witness(
            witness.binding, (*witness.supports, default("events happen in the order told"))
        )
        word = self._inquiry.event.word if self._inquiry.event else ""
        return verdict_of(self._inquiry, [(told_order, self._deed(witness.binding[sought], word))])

    def _deed(self, ref: Ref, asked: str) -> Value:
        event = self._knowledge.records[ref].event
        return Value(origin=event.origin if asked == "happen" else event.phrase, role="deed")

    def content(self) -> Verdict:
        """ "What did she say?": the object is a proposition."""
        goal = self._inquiry.goal(kept=[self._main], shadow=self._inquiry.is_negative())
        term, event = goal.term(self._focus.ref), goal.event
        if event is None or event.arg("theme") != term:
            return UNKNOWN
        args = tuple(("content", t) if t == term else (role, t) for role, t in event.args)
        goal = goal.replacing(replace(event, args=args))
        found = [
            w for w in self.search(goal, [term]) if w.binding[term] in self._knowledge.contents
        ]
        exact = [w for w in found if (e := self.event_of(w, goal)) and e.word == event.word]
        chosen = (exact or found)[:1]
        if len(exact or found) > 1:
            chosen = [
                Witness(
                    w.binding, (*w.supports, default("the question is about the first such time"))
                )
                for w in chosen
            ]
        contents = self._knowledge.contents
        return verdict_of(
            self._inquiry,
            [(w, Value(origin=contents[w.binding[term]].origin, role="content")) for w in chosen],
        )

    # ---- What something is, is called, or is like

    def referents(self, goal: Goal, ref: Ref) -> list[tuple[Witness, Ref]]:
        """The things that the subject of the question can be."""
        term = goal.term(ref)
        if not is_variable(term) and not goal.parts:
            return [(Witness({}, ()), term)]
        return [
            (w, source_ref(w.binding.get(term, term)))
            for w in self._inquiry.witnesses(goal, [term])
        ]

    def _described(self) -> Goal:
        goal = self._inquiry.goal()
        parts = tuple(
            p
            for at, p in enumerate(goal.parts)
            if at != goal.main or (goal.event and goal.event.word not in ("be", "name", "call"))
        )
        return replace(goal, parts=parts, main=None)

    def name(self) -> Verdict:
        cast, found = self._knowledge.cast, []
        for witness, ref in self.referents(self._described(), self._focus.ref):
            entity = cast.get(ref)
            for bearer in (
                (entity.members if entity and not entity.name else (ref,)) if entity else ()
            ):
                for _, premise in list(self._knowledge.facts.about("name", cast.current(bearer)))[
                    :1
                ]:
                    found.append((Witness({}, witness.supports + premise.supports), Value(bearer)))
        return verdict_of(self._inquiry, found[:MOST_LISTED])

    def identity(self) -> Verdict:
        """ "Who is the cook?", "What is Pip?": whatever else the story calls it."""
        cast, asked = self._knowledge.cast, self._inquiry.query.cast
        said = {noun for entity in asked.entities.values() for noun in entity.nouns}
        by_name = any(m.form != "noun" and m.ref == self._focus.ref for m in asked.mentions)
        said |= {
            d.noun
            for m in asked.mentions
            if m.ref == self._focus.ref and m.form == "noun"
            for d in asked[m.ref].descriptions[:1]
            if asked.owns(asked[m.ref])
        }
        found = []
        for witness, ref in self.referents(self._described(), self._focus.ref):
            entity = cast.get(ref)
            if entity is None:
                continue
            ref = entity.ref
            first = [premise.supports for _, premise in self._knowledge.facts.about("noun", ref)][
                :1
            ]
            if entity.light or "time" in entity.features:
                continue
            if (entity.name or entity.members) and not by_name:
                names = [
                    premise.supports for _, premise in self._knowledge.facts.about("name", ref)
                ][:1]
                supports = witness.supports or sum(first, ())
                found.append((Witness({}, supports + sum(names, ())), Value(ref)))
                continue
            own = {m.origin for m in asked.mentions}
            others = [
                d
                for d in entity.descriptions
                if d.noun not in said
                and d.origin not in own
                and (by_name or not self._asked_by(d.noun))
            ]
            for description in others[:1]:
                told = (Support("sentence", description.origin.sentence),)
                facts = [
                    p.supports
                    for f, p in self._knowledge.facts.about("noun", ref)
                    if f.word == description.noun
                ]
                found.append(
                    (
                        Witness({}, witness.supports + (facts[0] if facts else told)),
                        Value(origin=description.origin),
                    )
                )
        return verdict_of(self._inquiry, found[:MOST_LISTED])

    def kind(self) -> Verdict:
        """ "What kind of animal is Pip?", "What kind of seeds did he buy?": a narrower description."""
        cast, word = self._knowledge.cast, self._focus.word
        asked = self._inquiry.query.cast[self._focus.ref]
        if (
            asked.descriptions
            and asked.descriptions[0].noun == word
            and asked.ref not in cast.entities
        ):
            verdict = self.entities()
            things = [cast[value.ref] for value in verdict.values if cast.get(value.ref)]
            narrower = all(
                thing.modifiers or thing.members or word not in thing.nouns for thing in things
            )
            return verdict if narrower else UNKNOWN
        found = []
        for witness, ref in self.referents(self._described(), self._focus.ref):
            for literal, premise in self._knowledge.facts.about("noun", ref):
                reasons = self._knowledge.concepts.entails("noun", literal.word, word)
                described = next(
                    (d for d in cast[ref].descriptions if d.noun == literal.word), None
                )
                if (
                    reasons is not None
                    and described
                    and not literal.mode
                    and (literal.word != word or cast[ref].modifiers)
                ):
                    found.append(
                        (
                            Witness({}, witness.supports + premise.supports + reasons),
                            Value(origin=described.origin),
                        )
                    )
        return verdict_of(self._inquiry, found[:1])

    def _asked_by(self, noun: str) -> bool:
        return noun in self._inquiry.query.words

    def quality(self, aspect: str) -> Verdict:
        """A colour, a size, a feeling or a kind: an adjective that holds of the subject."""
        inquiry, subject = self._inquiry, self._focus.ref
        if self._focus.word == "event" and inquiry.event:
            subject = inquiry.event.links[0].filler if inquiry.event.links else ""
        goal = inquiry.goal(kept=[self._main])
        times = tuple(time_links(goal))
        pattern = Lit(
            "adjective",
            ANY_WORD,
            (("theme", goal.term(subject) or subject), ("event", SOUGHT), *times),
        )
        parts = (*(p for at, p in enumerate(goal.parts) if at != goal.main), pattern)
        goal = replace(goal, parts=parts, main=len(parts) - 1, variables=(*goal.variables, SOUGHT))
        listed = table("nouns")["attributes"].get(aspect, aspect)
        allowed = (
            words("nouns", "adjectives", listed) if listed in table("nouns")["adjectives"] else None
        )

        def fits(binding: Binding) -> bool:
            record = self._knowledge.records.get(binding[SOUGHT])
            if record is None or (
                record.event.word in inquiry.query.words and self._focus.kind != "degree"
            ):
                return False
            return record.event.word in allowed if allowed else self._measures(record.event)

        found = self.search(goal, [SOUGHT], fits)
        if (
            len({w.sentence for w in found}) > 1
            and listed == "feeling"
            and inquiry.query.tense == "past"
        ):
            return UNKNOWN
        found = [w for w in found if w.sentence == found[-1].sentence]
        events = [self._knowledge.records[w.binding[SOUGHT]].event for w in found]
        values = [
            Value(origin=_quality_phrase(event), role="quality")
            if event.link("measure") or not allowed
            else Value(text=event.word, role="quality")
            for event in events
        ]
        return verdict_of(inquiry, list(zip(found, values, strict=True))[:4])

    def _measures(self, event: Event) -> bool:
        if self._focus.kind == "degree":
            return event.word == self._focus.word and event.link("measure") is not None
        return True


def _quality_phrase(event: Event) -> Origin:
    measure = event.link("measure")
    return measure.origin if measure else event.phrase


def _events(inquiry: Inquiry) -> list[Event]:
    return [c for c in walk(inquiry.query.box.conditions) if isinstance(c, Event)]
