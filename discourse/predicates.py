"""What a verb says of its arguments, once they have their referents."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from discourse import reference
from discourse.contents import built, told_events
from discourse.context import ClauseBuilder, Context, Focus, Scene, Slot
from discourse.copulas import Copulas, add_event
from discourse.drs import (
    Box,
    Link,
    Not,
    Ref,
    Sort,
)
from discourse.entities import Entity
from discourse.noun_phrases import NounPhrases
from understanding.data import classes, words
from understanding.fstructure import FStructure
from understanding.morphology import inflect
from understanding.nouns import is_place_name
from understanding.pairing import split_adjuncts

MARKS = (
    "PERF",
    "PROG",
    "PASSIVE",
    "ASPECT",
    "CLASS",
    "CEASED",
    "REMAINING",
    "FLOAT",
    "EXPLETIVE",
    "PRT",
)
CLAIMING = frozenset({"saying", "telling"})
ASKING = frozenset({"ask", "inquire", "enquire", "wonder", "demand"})
CONDITIONALS = frozenset({"if", "unless", "only-if", "iff", "whenever"})
SUPPOSING = CONDITIONALS | {"as-if"}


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
        self._contents = phrases.modifiers.contents

    def normalise(self, clause: FStructure, context: Context) -> FStructure:
        """Undo what is only wording: "it is true that", "her name was", a fronted predicate."""
        clause = _without_idle_phrases(split_adjuncts(clause))
        age = clause.get("OBJ") if clause.pred == "turn" and not clause["PRT"] else None
        if age is not None and age["ANAPHOR"] and age["CARD"] and not age.get("MOD"):
            clause = clause.minus("OBJ").plus("PREDLINK", age)  # "turned ten"
            clause = clause.having(PRED="be", CLASS="", **{"ROLE.SUBJ": "theme"})
        subject, predicate = clause.get("SUBJ"), clause.get("PREDLINK")
        result = classes("verbs", "results").get(clause.pred)
        stative = clause["PASSIVE"] and not (
            clause["PERF"] or clause["PROG"] or clause["MODAL"] or clause.get("OBL")
        )
        if (
            result == inflect(clause.pred or "be", "participle")
            and stative
            and (context.tense == "pres" or not context.asserted)
        ):
            state = FStructure({"CAT": "adjective", "PRED": result}, (), *clause.head, clause.head)
            if context.tense == "pres" or any(adjunct["SUB"] for adjunct in clause.all("ADJUNCT")):
                return clause.plus("PREDLINK", state).having(
                    PRED="be", PASSIVE="", CLASS="", ASPECT="state", **{"ROLE.SUBJ": "theme"}
                )
        if clause.pred != "be" or subject is None or predicate is None:
            return clause
        inner = predicate.get("COMP") or clause.get("COMP")
        true = predicate.pred in (*words("nouns", "adjectives", "true"), "case")
        if (
            inner is not None
            and subject.pred == "it"
            and (true or predicate.pred in words("nouns", "adjectives", "false"))
        ):
            if true == bool(clause["NEG"]):
                features = {"CAT": "coord", "CONJ": "nor", "TENSE": inner["TENSE"]}
                return FStructure(
                    features, (("CONJUNCT", inner),), inner.start, inner.end, inner.head
                )
            return inner.having(UNWRAPPED="+" if inner.cat == "verb" else "")
        if (
            predicate.first().cat == "preposition"
            and not predicate["NEG"]
            and predicate.cat != "coord"
        ):
            return clause.without(predicate).plus("OBL", predicate)
        if predicate.cat == "adverb":
            return clause.without(predicate).plus("ADJUNCT", predicate)
        for one, other in ((subject, predicate), (predicate, subject)):
            bearer = one.get("POSS") or next(
                (m.get("OBJ") for m in one.all("MOD") if m.pred == "of"), None
            )
            if one.cat == "noun" and one.pred == "name" and bearer is not None:
                renamed = (
                    clause.minus("SUBJ", "PREDLINK").plus("SUBJ", bearer).plus("PREDLINK", other)
                )
                return renamed.having(PRED="name", CLASS="naming", ASPECT="state")
        settings = [
            a
            for a in clause.all("ADJUNCT")
            if a["ROLE"].startswith("place") and a.start >= subject.end
        ]
        # "What colour were the spots on the cows?"
        if predicate["WH"] and subject.cat == "noun" and settings:
            described = subject.holding((*subject.functions, *(("MOD", a) for a in settings)))
            kept = (pair for pair in clause.minus("SUBJ").functions if pair[1] not in settings)
            return clause.holding((("SUBJ", described), *kept))
        wh = subject["DET"] == "wh" and predicate.first().cat in ("noun", "name", "pronoun")
        if wh and (predicate["DET"] not in ("a", "") or predicate.cat != "noun"):
            return (
                clause.minus("SUBJ", "PREDLINK").plus("SUBJ", predicate).plus("PREDLINK", subject)
            )
        return clause

    def close(self, predication: Predication, inner: Context, outer: Context, denied: bool) -> None:
        """After a negation or a modal: "did not manage to" and "was able to" say more."""
        origin = self._scene.origin(predication.clause)
        if not outer.asserted:
            return
        if denied:
            for sign, box in predication.denied:
                outer.box.conditions += [Not(box, origin)] if sign == "-" else box.conditions
        elif outer.tense == "past" and _is_averted(predication.clause):
            outer.box.conditions.append(Not(inner.box, origin))
        elif predication.clause["ABLE"] and outer.tense == "past":
            self._contents.export(inner, outer)

    def build(self, predication: Predication, links: tuple[Link, ...], context: Context) -> None:
        clause = predication.clause
        links += self._adverbs(clause, context)
        marks = {name: clause[name] for name in MARKS if clause[name]} | {"TENSE": context.tense}
        for adverb in clause.all("ADJUNCT"):
            marks |= {name: adverb[name] for name in ("ORDER", "AGAIN") if adverb[name]}
            marks |= {"TOTAL": "+"} if adverb["KIND"] == "total" else {}
            marks |= {"ORDER": "still"} if adverb.pred == "still" else {}
        bounded = clause["ASPECT"] == "accomplishment" and clause["CLASS"] in (
            "creating",
            "consuming",
            "handling",
        )
        if bounded and any(link.role == "duration" for link in links):
            marks["UNFINISHED"] = "+"  # "wrote a report for two hours" is an activity
        marks |= {"NONFINITE": "+"} if clause["VFORM"] != "fin" else {}
        predicate = clause.get("PREDLINK")
        if clause.pred == "be" and predicate is not None and context.subject:
            predication.events += self._copulas.predicate(
                predicate, context.subject, links, marks, clause, context
            )
            return
        self._implied(clause, links, context)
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
            clause.pred == "be"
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

    def _implied(self, clause: FStructure, links: tuple[Link, ...], context: Context) -> None:
        """What is liked best is a favourite, and whoever works as a cook is one."""
        fillers = {link.role: link.filler for link in links if self._scene.cast.get(link.filler)}
        utmost = (a for a in clause.all("ADJUNCT") if a["UTMOST"])
        if clause.pred in words("verbs", "lists", "favouring") and "stimulus" in fillers:
            for adverb in utmost:
                self._modifiers.favour(fillers["stimulus"], adverb, context, context.subject)
        post = self._scene.cast.get(fillers.get("as", ""))
        employed = clause.pred in words("verbs", "lists", "employment") and context.asserted
        if employed and post is not None and "human" in post.features and context.subject:
            holder, origin = fillers.get("theme", context.subject), self._scene.origin(clause)
            context.box.conditions += [Sort(holder, noun, origin) for noun in post.nouns]

    def _adverbs(self, clause: FStructure, context: Context) -> tuple[Link, ...]:
        scene = self._scene
        links = []
        phrases = [p for p in clause.all("ADJUNCT", "OBL") if p.cat == "preposition"]
        objects = [(p["ROLE"], a) for p in phrases for a in p.all("OBJ") if a.cat == "adverb"]
        for role, adverb in [
            *(("", a) for a in clause.all("ADJUNCT") if a.cat == "adverb"),
            *objects,
        ]:
            kind, origin = adverb["KIND"], scene.origin(adverb)
            moving = clause["CLASS"] in (
                "going",
                "jumping",
                "carrying",
                "moving",
                "arriving",
                "sending",
            )
            place = role or ("place.goal" if moving else "place.at")
            if adverb["ASKS"] and role and scene.asking:
                scene.foci.insert(
                    0, Focus("entity", scene.cast.introduce(scene.top).ref, origin, "place")
                )
                links.append(Link(role, scene.foci[0].ref, origin))
            elif kind == "time":
                date = reference.dated(adverb, reference.date_fields(adverb), scene)
                links.append(Link(role or "time.at", date, origin))
            elif kind == "place":
                links += [Link(place, ref, origin) for ref in self._place(adverb, clause, context)]
            elif kind in ("manner", "frequency", "times"):
                links.append(Link(kind, "", origin, adverb.pred))
            elif (measure := adverb.get("MEASURE")) is not None:
                spans = self._phrases.referents(measure, context)
                links += [Link(f"time.{adverb['ORDER']}", ref, origin) for ref in spans]
        return tuple(links)

    def _place(self, adverb: FStructure, clause: FStructure, context: Context) -> list[Ref]:
        """ "There" is the place last mentioned; "home" and "outside" are places of their own."""
        scene = self._scene
        if adverb["DEICTIC"]:
            goes = clause["CLASS"] in ("going", "jumping", "arriving", "carrying", "dwelling")
            near = (e for e in scene.cast.recent() if scene.sentence - e.last_sentence <= 2)
            places = [e.ref for e in near if "place" in e.features and e.ref not in context.mates]
            return places[:1] if (goes or clause.pred == "be") and clause.get("OBJ") is None else []
        known = scene.cast.filed_under(adverb.pred)
        entity = known[-1] if known else scene.cast.introduce(scene.top, "sg")
        if not known:
            noun = adverb.having(CAT="noun")
            self._modifiers.classify(noun, entity, replace(context, box=scene.top))
            entity.features = frozenset({"place", "time"})
        return [entity.ref]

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
        sincere = clause.pred not in words("words", "speech", "insincere")
        if complement.cat == "quote":
            hearer = next((k.filler for k in links if k.role in ("recipient", "theme")), "")
            said = self.quotation(complement, context.subject, hearer, context, sincere)
            return Link("content", said, origin)
        attitude = clause["ATTITUDE"] or "??"
        claims = (
            clause["CLASS"] in CLAIMING
            and clause.pred not in ASKING
            and complement["VFORM"] == "fin"
        )
        speaker = context.subject if claims and sincere and context.asserted else ""
        factive = attitude == "factive" and complement["VFORM"] == "fin"
        ref = self._contents.content(complement, context, speaker, factive)
        content = built(ref, context)
        if attitude != "factive" and not complement["MOOD"]:
            inner = replace(context, box=content.box)
            if attitude[1] != "?":
                predication.denied.append((attitude[1], content.box))
            if context.asserted and attitude[0] == "+":
                self._contents.export(inner, context)
                entailed += told_events(content.box)
            elif attitude[0] == "-":
                self._contents.deny(ref, context)
        return Link("content", ref, origin)

    def quotation(
        self, quote: FStructure, speaker: Ref, hearer: Ref, context: Context, sincere: bool = True
    ) -> Ref:
        """Direct speech: a proposition in which "I" is the speaker and "you" the one spoken to."""
        scene = self._scene
        scene.quotations.append((quote.start, quote.end))
        called = [v for part in quote.all("CONJUNCT") for v in part.all("VOCATIVE")]
        if called and called[0].cat == "name":
            hearer = reference.named(called[0], scene).ref
            reference.mention(called[0], hearer, Slot("VOCATIVE"), scene)
        others = (
            e.ref
            for e in scene.cast.recent()
            if "animate" in e.features and e.ref != speaker and speaker not in e.members
        )
        hearer = (
            hearer
            if scene.cast.get(hearer) and "animate" in scene.cast[hearer].features
            else next(others, "")
        )
        inner = replace(context.inside("content"), speaker=speaker, addressee=hearer, subject="")
        for part in quote.all("CONJUNCT"):
            self.utterance(part, inner)
        ref = scene.cast.new_ref("p")
        context.embed(ref, inner, scene.origin(quote), speaker if sincere else "")
        return ref

    def utterance(self, part: FStructure, context: Context) -> list[Ref]:
        """A statement is told; a question or a command is only uttered."""
        if part.cat == "sequence":
            return [
                event for piece in part.all("CONJUNCT") for event in self.utterance(piece, context)
            ]
        supposed = part["SUB"] in SUPPOSING  # "If only he had stayed!"
        if (part["MOOD"] in ("wh", "yes-no", "command") or supposed) and not part["STRAY"]:
            self._contents.unasserted(part, context)
            return []
        return self._clause(part, context)

    def _bearer(self, holder: Entity, name: FStructure) -> Entity:
        """In "a dog in a basket named Rex", the name is the dog's."""
        scene = self._scene
        placed = holder.latest is not None and holder.latest.function == "OBL"
        creature = "animate" in holder.features and "group" not in holder.features
        if not placed or creature or is_place_name(name.pred):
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
                reference.identify(bearer, predicate, context, scene)
                self._modifiers.modify(predicate, bearer, context)
            return not context.asserted or clause["PASSIVE"] == "+" or clause["ASPECT"] == "state"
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


def _is_averted(clause: FStructure) -> bool:
    """ "Nearly fell" did not fall; but "was nearly dark" and "almost always won" only shade."""
    adverbs = [a for a in clause.all("ADJUNCT") if a.cat == "adverb"]
    near = len(adverbs) == 1 and adverbs[0].pred in words("words", "relations", "averted")
    return near and clause["ASPECT"] != "state" and adverbs[0].end <= clause.head[0]


def _without_idle_phrases(clause: FStructure) -> FStructure:
    """In "took the dog with him", "with him" adds nothing."""
    if clause.pred not in words("verbs", "lists", "accompanying") or not clause.get("OBJ"):
        return clause
    for phrase in (p for p in clause.all("ADJUNCT", "OBL") if p.pred == "with"):
        if any(o.cat == "pronoun" and o["GEND"] != "neuter" for o in phrase.all("OBJ")):
            return clause.without(phrase)
    return clause
