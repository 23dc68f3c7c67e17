"""The complement of "be", and of the verbs that give their subject or object a property."""

from __future__ import annotations

from dataclasses import replace

from discourse.anaphora import dates, descriptions, identity, reference
from discourse.construction import ages, triggers
from discourse.construction.generics import as_noun
from discourse.construction.noun_phrases import NounPhrases
from discourse.context import ClauseBuilder, Context, Focus, Scene, Slot
from discourse.drs import (
    Box,
    Equal,
    Event,
    Implies,
    Link,
    Not,
    Or,
    Origin,
    Ref,
    Sort,
)
from discourse.drs.entities import Entity
from understanding.concepts import BE
from understanding.fstructure import FStructure
from understanding.languages.language import Language

LAST_CONDITIONS = 8


def add_event(
    scene: Scene,
    kind: str,
    word: str,
    links: tuple[Link, ...],
    marks: dict[str, str],
    clause: FStructure,
    context: Context,
) -> Ref:
    ref = scene.cast.new_ref("s" if marks.get("ASPECT") == "state" else "e")
    after = [
        v.end
        for n, v in clause.functions
        if (n != "SUBJ" or clause["EXPLETIVE"]) and v.start >= clause.head[1]
    ]
    end = (
        max([clause.head[1], *after]) if after or not (clause["PRT"] or " " in word) else clause.end
    )
    phrase = Origin(scene.sentence, clause.head[0], max(end, clause.head[1]))
    event = Event(ref, kind, word, links, scene.origin(clause), phrase, marks)
    context.box.refs.append(ref)
    context.box.conditions.append(event)
    triggers.of_event(scene, clause, event, context)
    return ref


def _as_age(language: Language, predicate: FStructure, subject: Entity | None) -> FStructure:
    """ "She is nine" says that she is nine years old."""
    return (subject and ages.has_age(subject) and ages.as_age(language, predicate)) or predicate


class Copulas:
    def __init__(self, scene: Scene, phrases: NounPhrases, clause: ClauseBuilder) -> None:
        self._scene, self._phrases, self._clause = scene, phrases, clause
        self._modifiers = phrases.modifiers

    def attribute(
        self,
        predicate: FStructure,
        holder: Ref,
        marks: dict[str, str],
        clause: FStructure,
        context: Context,
    ) -> tuple[Link, ...]:
        """The result or the appearance that a verb gives its subject or object."""
        scene, origin = self._scene, self._scene.origin(predicate)
        if predicate["DET"] == "wh" or predicate.first().cat in ("name", "pronoun") or not holder:
            found = self._phrases.referents(predicate, context)
            return tuple(Link("attribute", ref, origin) for ref in found[:1])
        if predicate["ASKS"] == "property":  # "what colour did she paint it?"
            scene.foci.insert(0, Focus("property", holder, origin, predicate.pred))
            return ()
        state = marks | {"ASPECT": "state", "CLASS": "", "RESULT": "+"}
        if clause["CLASS"] in (
            "looking",
            "judging",
            "naming",
            "counting",
        ) and clause.pred not in scene.language.words("verbs", "lists", "persisting"):
            inner, ref = context.inside("content"), scene.cast.new_ref("p")
            self.predicate(predicate, holder, (), state, clause, inner)
            context.embed(ref, inner, origin)
            return (Link("attribute", ref, origin),)
        states = self.predicate(predicate, holder, (), state, clause, context)
        return tuple(Link("attribute", ref, origin) for ref in states[:1] if context.asserted)

    def predicate(
        self,
        predicate: FStructure,
        subject: Ref,
        links: tuple[Link, ...],
        marks: dict[str, str],
        clause: FStructure,
        context: Context,
    ) -> list[Ref]:
        """The complement of "be", which may be any coordination of any predicates."""
        scene, origin = self._scene, self._scene.origin(predicate)
        if predicate["NEG"] or (predicate["DET"] == "no"):
            denied = context.inside("not", False)
            plain = predicate.having(
                NEG="", DET="indefinite" if predicate["DET"] == "no" else predicate["DET"]
            )
            events = self.predicate(plain, subject, links, marks, clause, denied)
            context.box.conditions.append(Not(denied.box, origin))
            return events
        if (
            predicate.cat == "coord"
            and predicate.first().cat == "name"
            and predicate["CONJ"] == "and"
        ):
            self._modifiers.enumerate(predicate, scene.cast[subject], context)
            return []
        self._mutual(predicate, subject, context)
        if predicate.cat == "coord":
            return self._coordinated(predicate, subject, links, marks, clause, context)
        extra = tuple(link for link in links if link.filler != subject or link.role != "theme")
        if predicate.cat == "verb":
            own = predicate.get("SUBJ")
            return self._clause(predicate, context.binding(own, subject) if own else context)
        predicate = _as_age(scene.language, predicate, scene.cast.get(subject))
        if predicate.cat == "adjective":
            if predicate["ASKS"]:
                scene.foci.insert(0, Focus(predicate["ASKS"], subject, origin, predicate.pred))
                predicate = (
                    predicate
                    if predicate["ASKS"] == "difference"
                    else predicate.having(PRED="?", DEGREE="")
                )
            state = self._modifiers.adjectives.state(predicate, subject, context, marks)
            self._widen(state, extra, clause, context)
            return [state]
        if predicate.cat in ("preposition", "adverb"):
            located = clause.minus("PREDLINK", "ADJUNCT", "OBL").having(
                PRED=BE, NEG="", MODAL="", TENSE="", CLASS="", **{"ROLE.SUBJ": "theme"}
            )
            own = located.get("SUBJ")
            return self._clause(
                located.plus("ADJUNCT", predicate),
                context.binding(own, subject) if own else context,
            )
        self._nominal(predicate, subject, context)
        if predicate["ANAPHOR"] and predicate["CARD"] and not predicate.get("MOD"):
            return []
        # "Was it Monday?" asks for a time that was one, and not whether there are Mondays.
        dated = not scene.cast[subject].nouns and dates.date_fields(scene.language, predicate)
        asks = any(adjunct["ASKS"] for adjunct in clause.all("ADJUNCT"))
        if not (context.asserted or extra or dated or asks or clause["TIMED"]):
            return []
        named = context.asserted or dated
        said = (Link("attribute", "", origin, predicate.pred),) if named else ()
        return [
            add_event(
                self._scene,
                "verb",
                BE,
                (Link("theme", subject, scene.origin(clause.get("SUBJ") or clause)), *said, *extra),
                marks,
                clause,
                context,
            )
        ]

    def _mutual(self, predicate: FStructure, subject: Ref, context: Context) -> None:
        """ "Ann and Bo are cousins" makes each the other's cousin."""
        pair, ties = (
            self._scene.cast[subject].members,
            self._scene.language.words("nouns", "marked", "mutual"),
        )
        plain = not (predicate["DET"] or any(m.cat == "preposition" for m in predicate.all("MOD")))
        if len(pair) == 2 and context.asserted and plain and predicate.pred in ties:
            self._modifiers.tie(pair[0], pair[1], predicate, context)

    def _widen(
        self, state: Ref, links: tuple[Link, ...], clause: FStructure, context: Context
    ) -> None:
        """Give the state of a predicate adjective the clause's own adjuncts and span."""
        conditions, whole = context.box.conditions, self._scene.origin(clause)
        for at in reversed(range(max(0, len(conditions) - LAST_CONDITIONS), len(conditions))):
            if isinstance(event := conditions[at], Event) and event.ref == state:
                conditions[at] = event = replace(event, links=event.links + links, origin=whole)
                triggers.of_event(self._scene, clause, event, context)

    def _coordinated(
        self,
        predicate: FStructure,
        subject: Ref,
        links: tuple[Link, ...],
        marks: dict[str, str],
        clause: FStructure,
        context: Context,
    ) -> list[Ref]:
        parts, origin = predicate.all("CONJUNCT"), self._scene.origin(predicate)
        if parts[0].cat == "preposition":  # "in the school or the park"
            parts = [
                parts[0].holding((("OBJ", p),)).spanning(p.start, p.end)
                if p.cat == "noun" and p["DET"] == "definite"
                else p
                for p in parts
            ]
        kind = {"or": "or", "nor": "not"}.get(predicate["CONJ"], "")
        branches = [
            context.inside(kind, False if kind == "not" else None) if kind else context
            for _ in parts
        ]
        events = [
            event
            for part, branch in zip(parts, branches, strict=True)
            for event in self.predicate(part, subject, links, marks, clause, branch)
        ]
        boxes = tuple(branch.box for branch in branches)
        if kind == "or":
            context.box.conditions.append(Or(boxes, origin, bool(predicate["EITHER"])))
        elif kind:
            context.box.conditions += [Not(box, origin) for box in boxes]
        return events

    def _nominal(self, predicate: FStructure, subject: Ref, context: Context) -> None:
        """ "Is a sailor" describes the subject; "is Tam" and "is the cook" may identify it."""
        scene, origin = self._scene, self._scene.origin(predicate)
        entity = scene.cast[subject]
        if predicate["DET"] == "wh" and scene.asking:
            kind = predicate["ASKS"] if predicate["ASKS"] in ("count", "kind") else "identity"
            # "What kind of person is she?" asks what she is like.
            character = kind == "kind" and predicate.pred in self._scene.language.words(
                "nouns", "marked", "epithet"
            )
            if kind != "count" and (
                character or predicate.pred in self._scene.language.table("nouns")["attributes"]
            ):
                kind = "property"
            aspects = [
                noun
                for noun in entity.nouns
                if noun in self._scene.language.table("nouns")["attributes"]
            ]
            if aspects and predicate["LIGHT"]:  # "What is her favourite colour?"
                scene.foci.insert(0, Focus("property", subject, origin, aspects[0]))
                return
            scene.foci.insert(0, Focus(kind, subject, origin, predicate.pred))
            if kind == "identity" and not predicate["LIGHT"]:
                self._modifiers.describe(predicate, entity, context)
        elif predicate.cat == "name" and predicate.pred.lower() in self._scene.language.classes(
            "names", "titles"
        ):
            self._modifiers.describe(
                predicate.having(CAT="noun", PRED=predicate.pred.lower()), entity, context
            )
        elif predicate.cat == "name" and self._is_kind(predicate, entity):
            self._modifiers.describe(noun := as_noun(scene.language, predicate), entity, context)
            scene.cast.file_under(noun.pred, entity)
        elif predicate.cat == "name":
            known = bool(entity.name or entity.nouns) and context.asserted
            identity.identify(entity, predicate, context, scene)
            empty = entity.features == {"time"}  # "it had to be Ann, who was ten"
            bearer = next(iter(descriptions.bearers(predicate, scene) if empty else ()), entity)
            self._modifiers.modify(predicate, bearer, context)
            if known and context.box is scene.top and not scene.asking:
                scene.cast[subject].identified.add(scene.sentence)
        elif predicate.cat == "pronoun":
            other = reference.pronoun(predicate, Slot("OBJ"), replace(context, mates=()), scene)
            reference.mention(predicate, other, Slot("OBJ"), scene)
            if predicate["PRONTYPE"] == "owned":
                self._modifiers.possess(other, entity, predicate, context)
            elif "time" not in scene.cast[other].features:
                identity.equate(entity, scene.cast[other], origin, context, scene)
        elif predicate.cat == "noun":
            self._identified(predicate, subject, context)

    def _is_kind(self, name: FStructure, subject: Entity) -> bool:
        """Whether a name is said as a noun is: of any member of a kind, or after use as one."""
        scene = self._scene
        if name["GEND"] or any(
            "human" in one.nature or one.gender for one in descriptions.bearers(name, scene)
        ):
            return False
        kinds = scene.cast.filed_under(as_noun(scene.language, name).pred)
        return any(one.box.kind == "if" and one.nouns for one in (subject, *kinds))

    def _identified(self, predicate: FStructure, subject: Ref, context: Context) -> None:
        scene, origin = self._scene, self._scene.origin(predicate)
        entity = scene.cast[subject]
        told = context.asserted and context.box is scene.top and not scene.asking
        if told and predicate["DET"] == "definite":
            entity.identified.add(scene.sentence)
        if (
            told
            and predicate["DET"] == "definite"
            and not predicate.get("POSS")
            and not predicate.get("MOD")
        ):
            known = [
                e for e in descriptions.candidates(predicate, "", context, scene) if not e.name
            ]
            alike = [e for e in known if "animate" not in e.features - entity.features]
            if len(known) == 1 and predicate.pred in known[0].nouns and (alike or entity.name):
                identity.equate(entity, known[0], origin, context, scene)
        if fields := dates.date_fields(self._scene.language, predicate):
            context.box.conditions.append(
                Equal(dates.dated(predicate, fields, scene), subject, origin)
            )
            return
        self._modifiers.describe(predicate, scene.cast[subject], context)
        if (
            context.asserted
            and any(scene.language.means(mod.pred, "exclusive") for mod in predicate.all("MOD"))
            and not predicate.get("POSS")
        ):
            whoever = context.inside("if", False)
            other = scene.cast.introduce(whoever.box)
            whoever.box.conditions.append(Sort(other.ref, predicate.pred, origin))
            then = whoever.inside("then").box
            options = tuple(
                Box("or", then, [], [Equal(other.ref, m, origin)])
                for m in entity.members or (subject,)
            )
            then.conditions.append(Or(options, origin))
            if len(predicate.all("MOD")) == 1:
                context.box.conditions.append(Implies(whoever.box, then, origin))
