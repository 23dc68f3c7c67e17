"""The conditions that a noun and its modifiers put on a referent."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from discourse.anaphora import dates, identity
from discourse.anaphora.descriptions import headed, modifier_words, part_sense
from discourse.construction import ages
from discourse.construction.adjectives import Adjectives
from discourse.construction.rivals import inherit
from discourse.construction.sorts import add_sorts, non_intersective, nouns_of
from discourse.context import ClauseBuilder, Context, Continuation, Interpreter, Scene, Slot
from discourse.drs import SOMEONE, Amount, Equal, Event, Group, Link, Not, Or, Ref, Sort, opaque
from discourse.drs.entities import GENDERS, LASTING, Description, Entity
from discourse.speech.contents import Contents
from understanding.concepts import (
    AMONG,
    AS,
    BE,
    COMPARED,
    EXCEPT,
    HAVE,
    OF,
    THAN,
    THING,
    WITH,
    WITHOUT,
)
from understanding.fstructure import FStructure
from understanding.lexicon.nouns import sense_features

ATTRIBUTIVE = {"ATTRIBUTIVE": "+", "ASPECT": "state"}


def is_lacked(phrase: FStructure) -> bool:
    """ "Without a hat" tells of no hat, though "without her hat" does."""
    return phrase.cat == "noun" and phrase["DET"] in ("", "indefinite", "any")


def _is_passing(entity: Entity, kinds: frozenset[str]) -> bool:
    """A person who is called a rock or a mess is not known as one from then on. Nor is a main
    character by what is said of a doubtful pronoun."""
    if entity.is_settled and entity.name and entity.surety < LASTING:
        return True
    person = "participant" in entity.features or ("human" in entity.features and entity.is_settled)
    return bool(person and entity.mentions) and ("animate" not in kinds or "group" in kinds)


class Modifiers:
    def __init__(self, scene: Scene, interpret: Interpreter, clause: ClauseBuilder) -> None:
        self._scene, self._interpret, self._clause = scene, interpret, clause
        self.contents = Contents(scene, clause)
        self.adjectives = Adjectives(scene, interpret, self.compare_with, clause, self.contents)

    def describe(self, phrase: FStructure, entity: Entity, context: Context) -> None:
        """Say of a referent all that a noun phrase says."""
        possessor = phrase.get("POSS")

        def owned(owner: Ref, inner: Context) -> None:
            self.classify(phrase, entity, inner, owner)
            self.modify(phrase, entity, inner)

        if possessor is None:
            owned("", context)
        else:
            self._interpret(possessor, Slot("POSS"), context, owned)

    def _records(self, entity: Entity, context: Context) -> bool:
        """Whether what is said here is true of the entity wherever it is mentioned."""
        local = context.box is entity.box or (context.asserted and context.box.kind == "top")
        return local and self._scene.cast.owns(entity)

    def classify(
        self, phrase: FStructure, entity: Entity, context: Context, owner: Ref = ""
    ) -> None:
        """The head noun, its number and its possessor."""
        scene, origin = self._scene, self._scene.origin(phrase)
        phrase = headed(phrase, scene)
        nouns = nouns_of(self._scene.language, phrase)
        vague = (
            phrase["LIGHT"]
            or phrase["ANAPHOR"]
            or phrase.pred in self._scene.language.words("nouns", "marked", "light")
        )
        kinds = scene.lexicon.features(phrase.having(PRED=nouns[-1]))
        sense = 0 if scene.asking or vague else part_sense(phrase, scene)
        kinds = frozenset(sense_features(scene.language, sense)) if sense else kinds
        kinds -= set(GENDERS) if entity.in_doubt and entity.name else set()
        if self._records(entity, context) and not _is_passing(entity, kinds):
            if kinds != {"unknown"} or not entity.features:
                entity.features = kinds | (entity.features & {"animate", "participant", "vessel"})
            entity.gender = entity.gender or next((g for g in ("male", "female") if g in kinds), "")
            entity.agreement |= set(filter(None, [phrase["GEN"]]))
            entity.light = bool(vague) and not entity.nouns and not entity.name
            entity.counted = entity.counted or bool(phrase["CARD"])
            entity.modifiers |= modifier_words(self._scene.language, phrase) | (
                {scene.language.word_for("alternative")} if phrase["OTHER"] else set()
            )
            entity.descriptions.append(
                Description(scene.core(phrase), phrase.pred, phrase["DET"] == "definite")
            )
            for noun in (noun for noun in nouns if noun not in entity.nouns and not vague):
                entity.nouns.append(noun)
                scene.cast.file_under(noun, entity)
                for member in (
                    scene.cast[ref] for ref in entity.members if scene.cast.owns(scene.cast[ref])
                ):
                    member.nouns += [noun] * (noun not in member.nouns and bool(member.name))
        anyone = phrase.pred in self._scene.language.words("nouns", "marked", "anyone")
        counted = phrase["ASKS"] == "count"
        anyone = anyone and (counted or not phrase["WH"])
        if anyone and (counted or phrase["LIGHT"] or entity.box.kind == "if" or phrase.get("MOD")):
            context.box.conditions.append(Sort(entity.ref, SOMEONE, origin))
        elif not vague:
            add_sorts(scene.language, phrase, nouns, entity.ref, origin, context, sense)
        inherit(scene, phrase, entity, context)
        self._opaque(phrase, entity, context)
        self._amount(phrase, entity, context)
        if owner:
            self.possess(owner, entity, phrase, context)

    def _opaque(self, phrase: FStructure, entity: Entity, context: Context) -> None:
        """A word with no meaning of its own, such as "another" or "such", may be left out only
        where that weakens the claim. An indefinite keeps it, so that a denial and a question do."""
        language = self._scene.language
        if phrase["DET"] in ("definite", "wh") or phrase["CARD"] or phrase["TIME"]:
            return
        words = {mod.pred for mod in phrase.all("MOD") if mod.cat == "adjective"} & language.words(
            "nouns", "adjectives", "pointing"
        )
        words |= {language.word_for("alternative")} if phrase["OTHER"] else set()
        words |= set(filter(None, [phrase["OPAQUE"]]))
        origin = self._scene.origin(phrase)
        context.box.conditions += [Sort(entity.ref, opaque(word), origin) for word in sorted(words)]

    def _amount(self, phrase: FStructure, entity: Entity, context: Context) -> None:
        origin = self._scene.origin(phrase)
        number = phrase["CARD"] or phrase["FACTOR"] or phrase["PART"]
        compare = "times" if phrase["FACTOR"] else "part" if phrase["PART"] else phrase["COMPARE"]
        bound = "total" if phrase["TOTAL"] else "every" if phrase["EVERY"] else phrase["BOUND"]
        if phrase["DET"] == "indefinite" and phrase["UNIT"] and not phrase.get("MOD"):
            number = "1"
        if phrase["SUPPLIED"] and number == "1" and not (context.asserted or bound):
            number = ""  # "does not have one" is about any
        if phrase["DET"] == "many":
            bound = "many"
        amount = Amount(entity.ref, Fraction(number) if number else None, origin, bound, compare)
        than = next((mod for mod in phrase.all("MOD") if mod.pred in (THAN, AS, COMPARED)), None)
        standard = than.get("OBJ") if than is not None and compare else None
        if standard is not None:

            def compared(ref: Ref, inner: Context) -> None:
                inner.box.conditions.append(replace(amount, than=ref))

            self.compare_with(standard, context, compared)
        elif number or compare or bound in ("many", "every"):
            context.box.conditions.append(amount)

    def compare_with(self, standard: FStructure, context: Context, rest: Continuation) -> None:
        """What follows "than": a thing, or a clause or phrase that is only described."""
        if standard.cat == "verb" and (
            self._scene.language.means(standard.pred, "deed")
            or standard["ELIDED"]
            or standard["ELLIPSIS"]
            or standard.pred == BE
        ):
            subject = standard.get("SUBJ")
            standard = (
                subject
                if subject is not None
                and (subject.cat != "pronoun" or not standard.all("OBL", "ADJUNCT", "XCOMP"))
                else standard
            )
        self._interpret(standard, Slot("OBL", "than"), context, rest)

    def possess(self, owner: Ref, entity: Entity, phrase: FStructure, context: Context) -> None:
        """To tell "Ann's dog" is to tell that she has it; to ask of it, any "of" will do."""
        if self._records(entity, context):
            entity.owner = entity.owner or owner
            if phrase.pred in self._scene.language.words("nouns", "marked", "relation"):
                entity.ties.setdefault(phrase.pred, owner)
        self._attribute(
            HAVE if context.asserted else OF, phrase, context, owner=owner, theme=entity.ref
        )
        favoured = self._scene.language.words("nouns", "adjectives", "favoured")
        if context.asserted and any(p.pred in favoured for p in (phrase, *phrase.all("MOD"))):
            self._attribute(
                self._scene.language.word_for("liking"),
                phrase,
                context,
                agent=owner,
                theme=entity.ref,
            )
            if phrase.pred in favoured:
                self.favour(entity.ref, phrase, context)

    def favour(self, thing: Ref, phrase: FStructure, context: Context, liker: Ref = "") -> None:
        """Say that a thing is a favourite, as it is if someone likes it best."""
        links = (Link("theme", thing, self._scene.origin(phrase)),)
        self.state(
            "adjective",
            min(self._scene.language.words("nouns", "adjectives", "favoured")),
            links,
            phrase,
            context,
        )
        if liker and context.asserted:
            self._attribute(OF, phrase, context, owner=liker, theme=thing)

    def tie(self, one: Ref, other: Ref, phrase: FStructure, context: Context) -> None:
        """ "Friends", "cousins": each is so to the other."""
        for owner, theme in ((other, one), (one, other))[: 1 + context.asserted]:
            context.box.conditions.append(Sort(theme, phrase.pred, self._scene.origin(phrase)))
            word = HAVE if context.asserted else OF
            self._attribute(word, phrase, context, owner=owner, theme=theme)

    def _attribute(self, word: str, phrase: FStructure, context: Context, **roles: Ref) -> None:
        origin = self._scene.origin(phrase)
        links = tuple(Link(role, ref, origin) for role, ref in roles.items())
        self.state("verb", word, links, phrase, context)

    def state(
        self, kind: str, word: str, links: tuple[Link, ...], phrase: FStructure, context: Context
    ) -> None:
        origin, ref = self._scene.origin(phrase), self._scene.cast.new_ref("s")
        context.box.refs.append(ref)
        context.box.conditions.append(Event(ref, kind, word, links, origin, origin, ATTRIBUTIVE))

    def modify(self, phrase: FStructure, entity: Entity, context: Context) -> None:
        """Adjectives, prepositional phrases, relative clauses, complements and appositions."""
        inner = replace(context, mates=(entity.ref,))
        privative = self._scene.language.words("nouns", "adjectives", "privative")
        denied = min(
            (mod.start for mod in phrase.all("MOD") if mod.pred in privative), default=phrase.end
        )
        for modifier in phrase.all("MOD"):
            if modifier.cat == "adjective" and denied < modifier.start < phrase.head[0]:
                continue  # "a former rich man" need not be rich
            self._modifier(modifier, phrase, entity, inner)
        for complement in phrase.all("XCOMP", "COMP"):
            origin = self._scene.origin(complement)
            links = (
                Link("theme", entity.ref, origin),
                Link("content", self.contents.content(complement, inner), origin),
            )
            self.state("verb", OF, links, complement, context)
        self.appose(phrase, entity, context)

    def appose(self, phrase: FStructure, entity: Entity, context: Context) -> None:
        scene = self._scene
        for other in phrase.all("APPOSITION"):
            if other.cat == "name" and "place" in entity.features and entity.name:
                self._phrase("place.in", other, other, entity, context)
            elif other.cat == "name":
                identity.identify(entity, other, context, scene)
                self.modify(other, entity, context)
            elif ages.has_age(entity) and (age := ages.as_age(scene.language, other)):
                self.adjectives.state(age, entity.ref, context, ATTRIBUTIVE)
            elif other.cat == "noun":
                self.describe(other, entity, context)
            elif other.cat == "coord":
                self.enumerate(other, entity, context)

    def enumerate(self, members: FStructure, entity: Entity, context: Context) -> None:
        """ "Her friends, Ann and Bo": a plural and who is in it."""

        def listed(ref: Ref, inner: Context) -> None:
            group = self._scene.cast[ref]
            alike = ("animate" in group.features) <= bool(
                entity.features & {"animate", "unknown", "group"}
            )
            if (
                self._records(entity, inner)
                and group.members
                and entity.ref not in group.members
                and alike
            ):
                self._scene.cast.add_group(entity, group.members)
                entity.descriptions.append(Description(self._scene.origin(members), ""))
                inner.box.conditions.append(
                    Group(entity.ref, group.members, self._scene.origin(members))
                )
                for member in map(self._scene.cast.__getitem__, group.members):
                    for noun in (
                        noun for noun in entity.nouns if noun not in member.nouns and member.name
                    ):
                        member.nouns.append(noun)
                        member.owner = member.owner or entity.owner

        self._interpret(members, Slot("APPOSITION"), context, listed)

    def _modifier(
        self, modifier: FStructure, head: FStructure, entity: Entity, context: Context
    ) -> None:
        kind, origin = modifier.first().cat, self._scene.origin(modifier)
        human = ages.has_age(entity) and "animate" in entity.features and not head["ANAPHOR"]
        if age := ages.modifier_as_age(self._scene.language, modifier, human):
            self.adjectives.state(age, entity.ref, context, ATTRIBUTIVE)
        elif kind == "verb":
            self._clause(modifier, replace(context, relative=entity.ref))
        elif modifier.cat == "coord":
            branches = [
                context.inside("or") if modifier["CONJ"] == "or" else context
                for _ in modifier.all("CONJUNCT")
            ]
            for part, branch in zip(modifier.all("CONJUNCT"), branches, strict=True):
                self._modifier(part, head, entity, branch)
            if modifier["CONJ"] == "or":
                context.box.conditions.append(Or(tuple(branch.box for branch in branches), origin))
        elif kind == "preposition":
            self._preposition(modifier, head, entity, context)
        elif kind == "adjective":
            if modifier.pred not in non_intersective(self._scene.language):
                than = [m for m in head.all("MOD") if m.pred == THAN and modifier["DEGREE"]]
                whole = modifier.holding((*modifier.functions, *(("MOD", m) for m in than)))
                words = self._scene.language.words
                judged = "human" in self._scene.lexicon.features(head) and modifier.pred in words(
                    "axioms", "adjectives", "evaluative"
                )
                relative = (
                    judged or modifier.pred in words("nouns", "adjectives", "relative")
                ) and not modifier["DEGREE"]
                predicated = context.asserted or entity.box is not context.box
                standard = (
                    (Link("as", "", origin, head.pred),)
                    if relative and predicated and not head["LIGHT"] and head.pred != THING
                    else ()
                )
                self.adjectives.state(whole, entity.ref, context, ATTRIBUTIVE, standard)
        elif kind == "participle":
            role = "theme" if modifier["PASSIVE"] else "agent"
            self._attribute(modifier.pred, modifier, context, **{role: entity.ref})
        elif modifier.pred:
            word = (
                modifier.pred.lower()
                if not modifier["TIME"]
                else " ".join(
                    str(value)
                    for value in dates.date_fields(self._scene.language, modifier).values()
                )
                or modifier.pred
            )
            self.state("adjective", word, (Link("theme", entity.ref, origin),), modifier, context)

    def _preposition(
        self, phrase: FStructure, head: FStructure, entity: Entity, context: Context
    ) -> None:
        inner = phrase.get("OBJ")
        if (
            inner is None
            or inner.cat == "gap"
            or phrase["ROLE"] == "than"
            or (phrase.pred == AS and head["COMPARE"])
        ):
            return
        measured = (
            head.pred in self._scene.language.words("nouns", "marked", "measure") or head["UNIT"]
        )
        if (
            phrase.pred == OF
            and measured
            and inner.cat == "noun"
            and inner["DET"] in ("", "indefinite")
        ):
            self.describe(inner, entity, context)
            if inner["NUM"] == "pl" != entity.number and self._records(entity, context):
                entity.number = ""  # a herd of goats is "it" and "they"
        elif phrase.pred == WITHOUT and is_lacked(inner):
            denied = context.inside("not", False)
            self._phrase(WITH, phrase, inner, entity, denied)
            context.box.conditions.append(Not(denied.box, self._scene.origin(phrase)))
        elif phrase.pred == EXCEPT:
            self._other_than(inner, entity, context)
        elif (
            phrase.pred == WITH
            and head["NUM"] == "pl"
            and not head["DET"]
            and head.pred in self._scene.language.words("nouns", "marked", "mutual")
        ):
            self._interpret(
                inner, Slot("OBL"), context, lambda ref, c: self.tie(entity.ref, ref, head, c)
            )
        elif phrase.pred == OF and head["ANAPHOR"]:
            self._interpret(
                inner, Slot("OBL"), context, lambda ref, c: self._part(ref, entity, head, c)
            )
        else:
            self._phrase(phrase["ROLE"], phrase, inner, entity, context, head)

    def _other_than(self, excepted: FStructure, entity: Entity, context: Context) -> None:
        """The referent is not of the kind, or is not the one, that is excepted."""
        origin = self._scene.origin(excepted)
        for part in excepted.all("CONJUNCT") or [excepted]:
            denied = context.inside("not", False)
            if part.cat == "noun" and part["DET"] != "definite":
                self.describe(part.having(CARD=""), entity, denied)
            else:
                self._interpret(
                    part,
                    Slot("OBL"),
                    denied,
                    lambda ref, c: c.box.conditions.append(Equal(entity.ref, ref, origin)),
                )
            context.box.conditions.append(Not(denied.box, origin))

    def _part(self, whole: Ref, entity: Entity, head: FStructure, context: Context) -> None:
        """ "Five of the eggs" are eggs, and are among them."""
        source, origin = self._scene.cast[whole], self._scene.origin(head)
        if self._records(entity, context):
            entity.features, entity.light = source.features, False
            entity.modifiers |= source.modifiers
            entity.number = "sg" if head["CARD"] == "1" else entity.number
            entity.nouns += [noun for noun in source.nouns if noun not in entity.nouns]
        context.box.conditions += [Sort(entity.ref, noun, origin) for noun in source.nouns[:1]]
        if context.asserted:
            self._attribute(AMONG, head, context, theme=entity.ref, whole=whole)

    def _phrase(
        self,
        role: str,
        phrase: FStructure,
        inner: FStructure,
        entity: Entity,
        context: Context,
        head: FStructure | None = None,
    ) -> None:
        origin = self._scene.origin(phrase)

        def related(ref: Ref, where: Context) -> None:
            if role == OF and head is not None:
                belongs = entity.features & {"relation", "body"} or self._is_part(entity, ref)
                if (self._records(entity, where) and inner["DET"]) or inner.cat in (
                    "name",
                    "pronoun",
                ):
                    entity.owner = (
                        entity.owner or ref if self._scene.cast.owns(entity) else entity.owner
                    )
                word = HAVE if belongs and where.asserted else OF
                links = (
                    Link("owner", ref, self._scene.origin(inner)),
                    Link("theme", entity.ref, origin),
                )
                self.state("verb", word, links, phrase, where)
            elif role == "with":
                self.state(
                    "verb",
                    HAVE,
                    (
                        Link("owner", entity.ref, origin),
                        Link("theme", ref, self._scene.origin(inner)),
                    ),
                    phrase,
                    where,
                )
            else:
                self.state(
                    "verb",
                    BE,
                    (Link("theme", entity.ref, origin), Link(role, ref, origin)),
                    phrase,
                    where,
                )

        self._interpret(inner, Slot("OBL", role), context, related)

    def _is_part(self, entity: Entity, whole: Ref) -> bool:
        nouns = self._scene.cast[whole].nouns
        return any(self._scene.prover.is_part_of(p, w) for p in entity.nouns for w in nouns)

    def abstract(self, phrase: FStructure, context: Context) -> Ref:
        """A referent for a clause, or any other phrase, that stands where a noun phrase would."""
        entity = self._scene.cast.introduce(context.box, "sg")
        entity.features = frozenset({"time"})
        origin = self._scene.origin(phrase)
        entity.descriptions.append(Description(origin, ""))
        links: tuple[Link, ...] = (Link("theme", entity.ref, origin),)
        if phrase["KIND"] == "time":
            return dates.dated(phrase, dates.date_fields(self._scene.language, phrase), self._scene)
        if phrase.first().cat == "verb":
            links += (Link("content", self.contents.content(phrase, context), origin),)
        elif (inner := phrase.get("OBJ")) is not None and inner.cat != "gap":
            self._phrase(phrase["ROLE"], phrase, inner, entity, context)
            return entity.ref
        self.state(
            "verb" if len(links) > 1 else "adjective",
            OF if len(links) > 1 else phrase.pred,
            links,
            phrase,
            context,
        )
        return entity.ref
