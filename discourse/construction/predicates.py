"""What a verb says of its arguments, once they have their referents."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import partial

from discourse import presupposition
from discourse.anaphora import identity
from discourse.construction.adverbs import Adverbs
from discourse.construction.attitudes import attitude_of, is_fiction
from discourse.construction.copulas import Copulas, add_event
from discourse.construction.normalising import marked
from discourse.construction.noun_phrases import NounPhrases
from discourse.construction.quotations import Quotations
from discourse.context import ClauseBuilder, Context, Focus, Scene, Slot
from discourse.drs import (
    Box,
    Event,
    Link,
    Not,
    Ref,
    Sort,
)
from discourse.drs.entities import Entity
from discourse.speech.contents import built, told_events
from understanding.concepts import BE, WITH
from understanding.fstructure import FStructure
from understanding.languages.language import Language
from understanding.lexicon.nouns import is_place_name

MARKS = (
    "PERF",
    "PROG",
    "PASSIVE",
    "ASPECT",
    "CLASS",
    "CEASED",
    "TURNED",
    "INTENDED",
    "REMAINING",
    "FLOAT",
    "EXPLETIVE",
    "PRT",
    "UNFINISHED",
    "HEDGE",
    "TOTAL",
)
LAST_CONDITIONS = 40
CLAIMING = frozenset({"saying", "telling"})


@dataclass(slots=True)
class Predication:
    """A clause being built. `denied` holds what follows for its complement if it is negated."""

    clause: FStructure
    events: list[Ref]
    denied: list[tuple[str, Box]] = field(default_factory=list)


class Predicates:
    def __init__(self, scene: Scene, phrases: NounPhrases, clause: ClauseBuilder) -> None:
        self._scene, self._phrases, self._clause = scene, phrases, clause
        self._modifiers = phrases.modifiers
        self._copulas = Copulas(scene, phrases, clause)
        self._adverbs = Adverbs(scene, phrases)
        self._contents = phrases.modifiers.contents
        self.quotations = Quotations(scene, self._contents, clause)

    def close(self, predication: Predication, inner: Context, outer: Context, denied: bool) -> None:
        """After a negation or a modal: "did not manage to" and "was able to" say more."""
        origin = self._scene.origin(predication.clause)
        if not outer.asserted:
            return
        if denied:
            for sign, box in predication.denied:
                outer.box.conditions += [Not(box, origin)] if sign == "-" else box.conditions
            if predication.clause["CEASED"] and not predication.clause.get("PREDLINK"):
                self._contents.restate(inner.box, outer, TENSE="past")  # "no longer" once did
        elif outer.tense == "past" and _is_averted(self._scene.language, predication.clause):
            outer.box.conditions.append(Not(inner.box, origin))
        elif predication.clause["ABLE"] and outer.tense == "past":
            self._contents.export(inner, outer)

    def build(self, predication: Predication, links: tuple[Link, ...], context: Context) -> None:
        clause = predication.clause
        if clause["HABIT"] and context.asserted and context.box.kind in ("top", "content"):
            # What used to be so is so no longer.
            plain, denied = clause.having(HABIT="", CEASED="+"), context.inside("not", False)
            self.build(replace(predication, clause=plain), links, context)
            self.build(Predication(plain, []), links, denied)
            context.box.conditions.append(Not(denied.box, self._scene.origin(clause)))
            return
        links += self._adverbs.links(clause, context)
        marks = {name: clause[name] for name in MARKS if clause[name]} | {"TENSE": context.tense}
        if context.repeating and context.repeating[2]:
            marks["HEDGE"] = "usual-reading"
        for adverb in clause.all("ADJUNCT"):
            marks |= {name: adverb[name] for name in ("ORDER", "AGAIN") if adverb[name]}
            marks |= {"TOTAL": "+"} if adverb["KIND"] == "total" else {}
            marks |= (
                {"ORDER": "still"} if self._scene.language.means(adverb.pred, "continuing") else {}
            )
        bounded = clause["ASPECT"] == "accomplishment" and clause["CLASS"] in (
            "creating",
            "consuming",
            "handling",
        )
        if bounded and any(link.role == "duration" for link in links):
            marks["UNFINISHED"] = "+"  # "wrote a report for two hours" is an activity
        marks |= {"NONFINITE": clause["VFORM"] or "+"} if clause["VFORM"] != "fin" else {}
        predicate = clause.get("PREDLINK")
        if clause.pred == BE and predicate is not None and context.subject:
            predication.events += self._copulas.predicate(
                predicate, context.subject, links, marks, clause, context
            )
            return
        self._implied(clause, links, context)
        self._place_last_event(clause, links, context)
        if clause["ROLE.SELF"] and context.subject:
            links += (Link(clause["ROLE.SELF"], context.subject, self._scene.origin(clause)),)
        if predicate is not None:
            holder = next(
                (k.filler for k in links if k.role in ("theme", "patient")), context.subject
            )
            if self._secondary(predication, predicate, holder, marks, context):
                return
            links += self._copulas.attribute(predicate, holder, marks, clause, context)
        becomes = (
            clause["CLASS"] in ("remaining", "growing", "becoming", "rendering")
            and predicate is not None
        )
        entailed = [
            k.filler for k in links if becomes and k.role == "attribute" and k.filler[0] == "s"
        ]
        for complement in clause.all("XCOMP", "COMP", "QUOTE"):
            links += (self._complement(predication, complement, links, context, entailed),)
        if (
            clause.pred == BE
            and len(links) == 1
            and not context.asserted
            and clause["EXPLETIVE"]
            and not self._scene.foci
            and not any(adjunct["ASKS"] for adjunct in clause.all("ADJUNCT"))
        ):
            return
        predication.events += [
            *entailed,
            add_event(self._scene, "verb", clause.pred, links, marks, clause, context),
        ]

    def lack(self, thing: FStructure, context: Context) -> None:
        """Deny that the subject is with any such thing."""
        origin, denied = self._scene.origin(thing), context.inside("not", False)

        def accompanied(ref: Ref, inner: Context) -> None:
            links = (Link("theme", context.subject, origin),) * bool(context.subject)
            self._modifiers.state("verb", BE, (*links, Link(WITH, ref, origin)), thing, inner)

        self._phrases.interpret(thing, Slot("OBL", WITH), denied, accompanied)
        context.box.conditions.append(Not(denied.box, origin))

    def _implied(self, clause: FStructure, links: tuple[Link, ...], context: Context) -> None:
        """What is liked best is a favourite, and whoever works as a cook is one."""
        fillers = {link.role: link.filler for link in links if self._scene.cast.get(link.filler)}
        utmost = (a for a in clause.all("ADJUNCT") if a["UTMOST"])
        if (
            clause.pred in self._scene.language.words("verbs", "lists", "favouring")
            and "stimulus" in fillers
        ):
            for adverb in utmost:
                self._modifiers.favour(fillers["stimulus"], adverb, context, context.subject)
        post = self._scene.cast.get(fillers.get("as", ""))
        if post is not None:
            bearer = next((ref for role, ref in fillers.items() if role != "as"), "")
            identity.known_as(clause, bearer, post, context, self._scene)
        employed = (
            clause.pred in self._scene.language.words("verbs", "lists", "employment")
            and context.asserted
        )
        if employed and post is not None and "human" in post.features and context.subject:
            holder, origin = fillers.get("theme", context.subject), self._scene.origin(clause)
            context.box.conditions += [Sort(holder, noun, origin) for noun in post.nouns]

    def _place_last_event(
        self, clause: FStructure, links: tuple[Link, ...], context: Context
    ) -> None:
        """ "It happened on Monday" says when the event that was just told did."""
        scene, subject = self._scene, clause.get("SUBJ")
        occurs = clause.pred in scene.language.words("axioms", "phases", "occurring")
        if not (occurs and subject and subject.cat == "pronoun" and context.box is scene.top):
            return
        latest = (c for c in scene.top.conditions[-LAST_CONDITIONS:] if isinstance(c, Event))
        setting = tuple(link for link in links if link.role.startswith(("time", "place")))
        for told in [e for e in latest if setting and e.ref in scene.previous_events[-1:]]:
            marks = {**told.marks, "HEDGE": "same-deed"}
            add_event(scene, told.kind, told.word, told.links + setting, marks, clause, context)

    def _complement(
        self,
        predication: Predication,
        complement: FStructure,
        links: tuple[Link, ...],
        context: Context,
        entailed: list[Ref],
    ) -> Link:
        scene, clause = self._scene, predication.clause
        origin = scene.origin(complement)
        sincere = clause.pred not in self._scene.language.words("words", "speech", "insincere")
        if complement.cat == "quote":
            hearer = next((k.filler for k in links if k.role in ("recipient", "theme")), "")
            said = self.quotations.quotation(complement, context.subject, hearer, context, sincere)
            return Link("content", said, origin)
        attitude = clause["ATTITUDE"] or "??"
        claims = (
            clause["CLASS"] in CLAIMING
            and clause.pred not in scene.language.words("verbs", "lists", "asking")
            and complement["VFORM"] == "fin"
            and not (clause["HEARSAY"] or is_fiction(scene.language, clause.get("SUBJ")))
        )
        speaker = context.subject if claims and sincere and context.asserted else ""
        factive = attitude == "factive" and complement["VFORM"] in ("fin", "ing")
        aspects = partial(scene.language.words, "axioms", "aspect")
        if attitude[0] == "+" and clause.pred in aspects("phasal"):
            complement = marked(complement, UNFINISHED="+")
        elif attitude[0] == "+" and clause["CLASS"] in aspects("intending_classes"):
            complement = marked(complement, HEDGE="carried-out")
        opaque = attitude_of(scene, clause)
        ref = self._contents.content(complement, context, speaker, factive, opaque)
        content = built(ref, context)
        ceasing = clause.pred in scene.language.words("verbs", "lists", "ceasing")
        lasting = ceasing or clause.pred in scene.language.words("verbs", "lists", "continuative")
        if lasting and (clause["NEG"] or presupposition.is_embedded(scene, context)):
            if not scene.asking:
                self._contents.presuppose(content.box, context)
        elif attitude != "factive" and not complement["MOOD"]:
            inner = replace(context, box=content.box)
            if attitude[1] != "?":
                predication.denied.append((attitude[1], content.box))
            if context.asserted and attitude[0] == "+":
                self._contents.export(inner, context)
                entailed += told_events(content.box)
                if ceasing:
                    denied = context.inside("not", False)
                    self._contents.restate(content.box, denied, CEASED="+")
                    context.box.conditions.append(Not(denied.box, origin))
            elif attitude[0] == "-":
                self._contents.deny(ref, context)
        if attitude[0] == "-" or clause.pred in scene.language.words("verbs", "lists", "averse"):
            self._contents.reverse(content, context)
        return Link("content", ref, origin)

    def _bearer(self, holder: Entity, name: FStructure) -> Entity:
        """In "a dog in a basket named Rex", the name is the dog's."""
        scene = self._scene
        placed = holder.latest.function == "OBL" if holder.latest else "place" in holder.features
        creature = "animate" in holder.features and "group" not in holder.features
        if not placed or creature or is_place_name(self._scene.language, name.pred):
            return holder
        near = (e for e in scene.cast.recent() if e.last_sentence == scene.sentence)
        creatures = (e for e in near if "animate" in e.features and e is not holder)
        return next((e for e in creatures if e.mentions == 1 and e.nouns and not e.name), holder)

    def _secondary(
        self,
        predication: Predication,
        predicate: FStructure,
        holder: Ref,
        marks: dict[str, str],
        context: Context,
    ) -> bool:
        """Naming, and asking with "feel" or "become", where only the predicate matters."""
        clause, scene = predication.clause, self._scene
        if not holder:
            return False
        if clause["CLASS"] == "naming" and predicate["DET"] == "wh" and scene.asking:
            scene.foci.insert(0, Focus("name", holder, scene.origin(predicate)))
            return True
        if (
            clause["CLASS"] == "naming"
            and predicate.first().cat == "name"
            and scene.cast.get(holder)
        ):
            if predicate.cat == "coord":
                self._modifiers.enumerate(predicate, scene.cast[holder], context)
            else:
                bearer = self._bearer(scene.cast[holder], predicate)
                identity.identify(bearer, predicate, context, scene)
                self._modifiers.modify(predicate, bearer, context)
            asked = any(part["ASKS"] or part["WH"] for part in clause.all("ADJUNCT", "SUBJ"))
            stative = clause["PASSIVE"] == "+" or clause["ASPECT"] == "state"
            return stative or not (context.asserted or asked)
        if (
            not context.asserted
            and clause["CLASS"] in ("remaining", "growing")
            and predicate["DET"] != "wh"
        ):
            predication.events += self._copulas.predicate(
                predicate, holder, (), marks, clause, context
            )
            return True
        return False


def _is_averted(language: Language, clause: FStructure) -> bool:
    """ "Nearly fell" did not fall; but "was nearly dark" and "almost always won" only shade."""
    adverbs = [a for a in clause.all("ADJUNCT") if a.cat == "adverb"]
    near = len(adverbs) == 1 and adverbs[0].pred in language.words("words", "relations", "averted")
    return near and clause["ASPECT"] != "state" and adverbs[0].end <= clause.head[0]
