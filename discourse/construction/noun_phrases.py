"""Noun phrases: each gives a referent to the rest of its clause, in the box its determiner makes.

The rest of the clause is a continuation, so a quantifier can put it inside a sub-box and a
disjunction can build it once for each alternative.
"""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from discourse import presupposition
from discourse.anaphora import dates, descriptions, kin_terms, nominals, reference
from discourse.construction.accommodation import settle
from discourse.construction.attitudes import note_guise
from discourse.construction.generics import as_noun, is_generic, is_sought, offers_either
from discourse.construction.modifiers import Modifiers
from discourse.construction.plurals import is_distributed
from discourse.context import ClauseBuilder, Context, Continuation, Focus, Scene, Slot
from discourse.drs import (
    DE_RE,
    WANTED,
    Amount,
    Box,
    Equal,
    Implies,
    Modal,
    Not,
    Or,
    Quantified,
    Ref,
)
from discourse.drs.entities import Entity
from understanding.concepts import BE, OF, THING
from understanding.fstructure import FStructure, is_personal

EARLIER_MENTIONS = 60
UNIVERSAL = frozenset({"every", "each", "all", "both"})
UPPER_BOUNDS = {"at-most": 0, "less-than": 1, "exactly": 0}


class NounPhrases:
    def __init__(self, scene: Scene, clause: ClauseBuilder) -> None:
        self._scene = scene
        self.modifiers = Modifiers(scene, self.interpret, clause)

    def interpret(
        self, phrase: FStructure, slot: Slot, context: Context, rest: Continuation
    ) -> None:
        scene = self._scene
        if id(phrase) in context.bound:
            return rest(context.bound[id(phrase)], context)

        def mentioned_first(ref: Ref, inner: Context) -> None:
            reference.mention(phrase, ref, slot, scene)
            if phrase.cat == "pronoun":
                note_guise(scene, phrase, ref, inner)
            rest(ref, inner.binding(phrase, ref))

        if phrase["ONLY"] or any(
            scene.language.means(m.pred, "exclusive") and not phrase["DET"]
            for m in phrase.all("MOD")
        ):
            return self._only(phrase, slot, context, mentioned_first)
        if phrase.cat == "coord":
            return self._coordinated(phrase, slot, context, mentioned_first, rest)
        if phrase.cat == "pronoun":
            self.anticipate(phrase, context)
            ref = reference.pronoun(phrase, slot, context, scene)
            if phrase["STRONG"]:
                self.modifiers.appose(
                    phrase, scene.cast[ref], self._outermost(context, scene.cast[ref])
                )
            return mentioned_first(scene.cast.current(ref), context)
        phrase = kin_terms.as_name(phrase, scene)
        if phrase.cat == "name" and phrase["ALL"] and context.tense == "pres":
            phrase = as_noun(scene.language, phrase).having(DET="all", ALL="")
        if phrase.cat == "name":
            entity = reference.named(phrase, scene, slot, context)
            reference.mention(
                phrase.spanning(phrase.start, phrase.head[1]), entity.ref, slot, scene
            )
            note_guise(scene, phrase, entity.ref, context)
            # "Old Tom" is Tom, but "native Japanese" is a kind of Japanese.
            narrowed = not (context.asserted or entity.gender or entity.title)
            self.modifiers.modify(
                phrase, entity, context if narrowed else self._outermost(context, entity)
            )
            return rest(entity.ref, context.binding(phrase, entity.ref))
        if phrase.cat != "noun":
            return mentioned_first(self.modifiers.abstract(phrase, context), context)
        if (fields := dates.date_fields(self._scene.language, phrase)) and phrase[
            "DET"
        ] not in UNIVERSAL | {"wh"}:
            return mentioned_first(dates.dated(phrase, fields, scene), context)
        return self._determined(
            phrase, slot, context, lambda ref, inner: rest(ref, inner.binding(phrase, ref))
        )

    def anticipate(self, pronoun: FStructure, context: Context) -> None:
        """Meet the people who are named or described before a pronoun, but are not yet built. A
        main clause is built before the clause that leads up to it."""
        scene = self._scene
        if scene.root is None or not is_personal(pronoun) or context.box.kind in ("if", "then"):
            return
        told = {m.core.start for m in scene.cast.mentions[-EARLIER_MENTIONS:]}
        for clause in scene.root.walk():
            for function, phrase in clause.functions:
                waiting = function in ("SUBJ", "OBJ") and phrase.end <= pronoun.start
                if waiting and phrase.start not in told and self._stands_alone(phrase, pronoun):
                    told.add(phrase.start)
                    plain = phrase.holding(
                        p for p in phrase.functions if p[1].end <= phrase.head[0]
                    )
                    top = replace(context, box=scene.top, asserted=True, mates=(), bound={})
                    self.referents(plain, top, function)

    def _stands_alone(self, phrase: FStructure, pronoun: FStructure) -> bool:
        """Whether it is of one person, whatever its clause says, and in the pronoun's own voice."""
        scene, quote = self._scene, self._scene.cue.quote
        spoken = quote is not None and any(part is phrase for part in quote.walk())
        described = phrase["DET"] == "definite" and not (phrase.get("POSS") or phrase["LIGHT"])
        late = any(part.start >= phrase.head[1] for _, part in phrase.functions)
        return (
            (phrase.cat == "name" or (phrase.cat == "noun" and described and not late))
            and "human" in scene.lexicon.features(phrase)
            and not (phrase["ALL"] or phrase["ONLY"] or phrase.get("APPOSITION"))
            and spoken == scene.is_spoken(pronoun)
        )

    def referents(self, phrase: FStructure, context: Context, function: str = "OBL") -> list[Ref]:
        """What a phrase refers to, where nothing else has to be built in its scope."""
        found: list[Ref] = []
        self.interpret(phrase, Slot(function), context, lambda ref, _: found.append(ref))
        return found

    def _outermost(self, context: Context, entity: Entity) -> Context:
        if self._scene.asking or entity.box.kind != "top" or context.speaker:
            return context
        return replace(context, box=self._scene.top, asserted=True)

    def _coordinated(
        self,
        phrase: FStructure,
        slot: Slot,
        context: Context,
        whole: Continuation,
        rest: Continuation,
    ) -> None:
        parts, origin = phrase.all("CONJUNCT"), self._scene.origin(phrase)

        def each(ref: Ref, inner: Context) -> None:
            rest(ref, inner.binding(phrase, ref))

        if phrase["CONJ"] == "or":
            branches = [context.inside("or") for _ in parts]
            for part, branch in zip(parts, branches, strict=True):
                self.interpret(part, slot, branch, each)
            boxes = tuple(branch.box for branch in branches)
            context.box.conditions.append(Or(boxes, origin, bool(phrase["EITHER"])))
        elif phrase["CONJ"] == "nor":
            for part in parts:
                denied = context.inside("not", False)
                self.interpret(part, slot, denied, each)
                context.box.conditions.append(Not(denied.box, origin))
        elif any(self._quantifies(part, slot) or part["NEG"] for part in parts):
            for part in parts:
                self.interpret(part, slot, context, each)
        else:
            members: list[Ref] = []
            counted = any(part["CARD"] for part in parts)  # in "two pigs and a horse", "a" is one
            for part in parts:
                one = part.having(CARD="1") if counted and part["DET"] == "indefinite" else part
                self.interpret(one, slot, context, lambda ref, _: members.append(ref))
            members = [ref for ref in members if self._scene.cast.get(ref)]
            group = reference.group(tuple(members), origin, context, self._scene) if members else ""
            if group and self._said_of_each(slot):
                reference.mention(phrase, group, slot, self._scene)
                shared = self._scene.asking and slot.clause is not None and not slot.clause["FLOAT"]
                apart, together = (context.inside("or") if shared else context for _ in range(2))
                for member in members:
                    each(member, apart)
                if shared:
                    each(group, together)
                    context.box.conditions.append(Or((together.box, apart.box), origin))
            elif group:
                whole(group, context)

    def _said_of_each(self, slot: Slot) -> bool:
        """ "Ann and Bo each ate two pears" is four pears. Asked without "each", it is true if each
        ate two, or if they shared them."""
        if slot.clause is None or slot.function != "SUBJ":
            return False
        things, polar = slot.clause.all("OBJ"), self._scene.asking and self._scene.supposed is None
        if slot.clause["FLOAT"] == "each" and (polar or not self._scene.asking):
            return is_distributed(slot.clause)
        return polar and not slot.clause["TOTAL"] and any(thing["CARD"] for thing in things)

    def _quantifies(self, phrase: FStructure, slot: Slot) -> bool:
        counting = (
            phrase["DET"] in ("no", "not-all", "most", "few") or phrase["BOUND"] in UPPER_BOUNDS
        )
        return (
            counting
            or phrase["DET"] in UNIVERSAL
            or is_generic(phrase, slot)
            or phrase["CONJ"] == "or"
        )

    def _only(self, phrase: FStructure, slot: Slot, context: Context, rest: Continuation) -> None:
        """ "Only Ann sang": she did, and whoever did is she. "Only birds fly": fliers are birds."""
        scene, origin = self._scene, self._scene.origin(phrase)
        plain = phrase.having(ONLY="").holding(
            p for p in phrase.functions if not scene.language.means(p[1].pred, "exclusive")
        )
        kind = plain.cat == "noun" and not plain["DET"] and not plain["CARD"]
        found: list[Ref] = []

        def remembered(ref: Ref, inner: Context) -> None:
            found.append(ref)
            rest(ref, inner)

        if not (kind and is_generic(plain, slot)):
            if context.box.kind == "if" and plain.cat != "noun" and not scene.asking:
                granted = presupposition.sketch(context)
                self.interpret(plain, slot, granted, remembered)
                presupposition.resolve(scene, context, granted.box)
            else:
                self.interpret(plain, slot, context, remembered)
        if (
            context.tense == "past"
            and plain.cat == "noun"
            and not (kind and slot.function == "SUBJ")
        ):
            return
        whoever = context.inside("if", False)
        variable = scene.cast.introduce(whoever.box)
        rest(variable.ref, whoever)
        then = whoever.inside("then", context.asserted)
        if kind:
            self.modifiers.describe(plain, variable, then)
        elif found:
            options = [Box("or", then.box) for _ in scene.cast[found[0]].members or found]
            for box, member in zip(options, scene.cast[found[0]].members or found, strict=True):
                box.conditions.append(Equal(variable.ref, member, origin))
            then.box.conditions.append(Or(tuple(options), origin))
        context.box.conditions.append(Implies(whoever.box, then.box, origin))

    def _determined(
        self, phrase: FStructure, slot: Slot, context: Context, rest: Continuation
    ) -> None:
        scene, determiner = self._scene, phrase["DET"]
        if phrase["DEIXIS"] == "far" and phrase["ANAPHOR"] and _is_restricted(phrase):
            return self._universal(
                phrase.having(DET="all", LIGHT="+", ANAPHOR=""), slot, context, rest
            )
        if self._is_whole_kind(phrase, slot, context):
            return self._universal(phrase.having(DET=""), slot, context, rest)
        whole = _whole(phrase)
        if whole is not None and determiner in UNIVERSAL | {"no", "most", "any"}:
            return self._partitive(phrase, whole, slot, context, rest)
        if determiner == "wh":
            return self._questioned(phrase, slot, context, rest)
        floated = (
            slot.function == "SUBJ"
            and slot.clause is not None
            and slot.clause["FLOAT"] in ("all", "each")
        )
        exhaustive = (
            phrase["ALL"] or floated or (determiner in ("all", "both") and phrase["DEFINITE"])
        )
        if determiner == "definite" and self._is_any_such(phrase, slot, context):
            return self._indefinite(phrase.having(DET="indefinite"), slot, context, rest)
        if determiner == "definite" or (exhaustive and determiner):
            known = phrase.get("POSS") or (
                not scene.asking and descriptions.candidates(phrase, "", context, scene)
            )
            if not exhaustive or known or phrase["NUM"] != "pl" or phrase["TIME"]:
                return self._definite(phrase, slot, context, rest)
            determiner = "all"
        if phrase["TIME"] and determiner in UNIVERSAL and slot.function != "SUBJ":
            phrase = phrase.having(EVERY="+")
        elif (
            determiner in UNIVERSAL
            or (is_generic(phrase, slot) and context.box.kind != "if")
            or self._free_choice(phrase, slot, context)
        ):
            return self._universal(phrase, slot, context, rest)
        if determiner in ("no", "not-all"):
            denied = context.inside("not", False)
            build = self._indefinite if determiner == "no" else self._universal
            build(phrase, slot, denied, rest)
            return context.box.conditions.append(Not(denied.box, scene.origin(phrase)))
        if determiner in ("most", "few") or phrase["BOUND"] in UPPER_BOUNDS:
            return self._counting(phrase, slot, context, rest)
        mass = (
            not determiner and phrase["NUM"] == "sg" and not phrase["CARD"] and not phrase["TIME"]
        )
        if mass and (slot.function in ("SUBJ", "POSS") or _is_institution(phrase, slot, scene)):
            return self._definite(phrase, slot, context, rest)
        return self._indefinite(phrase, slot, context, rest)

    def _is_whole_kind(self, phrase: FStructure, slot: Slot, context: Context) -> bool:
        """ "I cani abbaiano", where the story has no particular dogs."""
        scene = self._scene
        if not scene.language.has("generic-articles") or phrase["DET"] != "definite":
            return False
        plain = not (phrase["DEIXIS"] or phrase["ANAPHOR"] or phrase.get("POSS"))
        if not plain or context.box.kind == "if" or not is_generic(phrase.having(DET=""), slot):
            return False
        placed = (
            slot.clause is not None and slot.clause.pred == BE and not slot.clause.get("PREDLINK")
        )
        return not placed and not descriptions.candidates(phrase, "", context, scene)

    def _is_any_such(self, phrase: FStructure, slot: Slot, context: Context) -> bool:
        """ "If the lamp is lit", where the story has spoken of lamps but of no one lamp."""
        scene = self._scene
        supposed = context.box.kind == "if" and context.tense == "pres" and slot.function == "SUBJ"
        if not supposed or scene.asking or phrase.get("POSS") or phrase["NUM"] != "sg":
            return False
        kind = any(entity.number == "pl" for entity in scene.cast.filed_under(phrase.pred))
        return kind and not descriptions.candidates(phrase, "", context, scene)

    def _free_choice(self, phrase: FStructure, slot: Slot, context: Context) -> bool:
        """ "Any" means "every" where it is asserted; so, among rules, does "someone is either"."""
        if phrase["DET"] == "some" and phrase["LIGHT"] and slot.function == "SUBJ" and slot.clause:
            sorts = context.tense == "pres" and offers_either(slot.clause)
            return sorts and context.box is self._scene.top and self._scene.among_rules
        return phrase["DET"] == "any" and (context.asserted or slot.role == "than")

    def _new(self, phrase: FStructure, slot: Slot, context: Context) -> tuple[Entity, Context]:
        entity = self._scene.cast.introduce(context.box, phrase["NUM"])
        owners = [ref for own in phrase.all("POSS") for ref in self.referents(own, context, "POSS")]
        self.modifiers.classify(phrase, entity, context, *owners[:1])
        reference.mention(phrase, entity.ref, slot, self._scene)
        self.modifiers.modify(phrase, entity, context)
        return entity, context.binding(phrase, entity.ref)

    def _indefinite(
        self, phrase: FStructure, slot: Slot, context: Context, rest: Continuation
    ) -> None:
        name = next((part for part in phrase.all("APPOSITION") if part.cat == "name"), None)
        if name is not None and descriptions.bearers(name, self._scene):
            return self._definite(phrase, slot, context, rest)
        if phrase["DET"] == "indefinite" and any(b.operator == DE_RE for b in context.box.chain()):
            return self._specific(phrase, slot, context, rest)
        unspecific = phrase["DET"] == "indefinite" or not (context.asserted or phrase["CARD"])
        if unspecific and name is None and is_sought(self._scene.language, slot):
            entity, wished = self._new(phrase, slot, context.inside("modal", operator=WANTED))
            wished.box.refs.remove(entity.ref)  # only what it is, is in doubt
            context.box.refs.append(entity.ref)
            context.box.conditions.append(Modal(WANTED, wished.box, self._scene.origin(phrase)))
            return rest(entity.ref, context.binding(phrase, entity.ref))
        entity, context = self._new(phrase, slot, context)
        return rest(entity.ref, context)

    def _specific(
        self, phrase: FStructure, slot: Slot, context: Context, rest: Continuation
    ) -> None:
        """An indefinite that is read de re: there is a sailor whom she wants to marry."""
        attitude = next(box for box in context.box.chain() if box.operator == DE_RE)
        entity, _ = self._new(phrase, slot, replace(context, box=attitude.parent or attitude))
        rest(entity.ref, context.binding(phrase, entity.ref))

    def _universal(
        self, phrase: FStructure, slot: Slot, context: Context, rest: Continuation
    ) -> None:
        scene = self._scene
        generic = phrase["DET"] in ("", "indefinite", "some")
        if scene.supposed is not None and context.box is scene.top:
            # In a wh-question, a generic is asked of any one member and a universal of each.
            home = replace(context, box=scene.supposed, asserted=True) if generic else context
            entity, inner = self._new(phrase, slot, home)
            if phrase["DET"] == "each":
                scene.foci.append(Focus("pair", entity.ref, scene.origin(phrase)))
            return rest(entity.ref, replace(inner, box=context.box, asserted=False))
        witnessed = not generic and (
            context.tense == "past" or phrase["DEFINITE"] or phrase["DET"] == "definite"
        )
        size = "2" if phrase["DET"] == "both" else phrase["CARD"]
        if size and not (scene.asking or (witnessed and context.box is scene.top)):
            # "Both cats" and "all three cats" take just so many cats for granted.
            self.referents(phrase.having(DET="definite", CARD=size, ALL=""), context, slot.function)
            phrase = phrase.having(CARD="")
        elif size and not scene.asking:
            phrase = phrase.having(CARD=size)
        entity, inner = self._new(phrase, slot, context.inside("if", False))
        then = inner.inside("then", context.asserted)
        rest(entity.ref, then)
        if witnessed and context.box.kind == "top" and phrase.pred != THING:
            entity.box, entity.number = context.box, "pl"  # "they" can now pick them up
        force = "generic" if generic else "witnessed" if witnessed else "strict"
        rule = Implies(inner.box, then.box, scene.origin(phrase), force)
        spoken_of = not phrase["LIGHT"] and not (witnessed and phrase["DET"] in ("all", "both"))
        if slot.function == "SUBJ" and context.box is scene.top and spoken_of:
            scene.rule = rule
        return context.box.conditions.append(rule)

    def _counting(
        self, phrase: FStructure, slot: Slot, context: Context, rest: Continuation
    ) -> None:
        scene, bound = self._scene, phrase["BOUND"]
        if (phrase["DET"] == "most" and not scene.asking) or bound == "exactly":
            self._indefinite(phrase, slot, context, rest)
            if context.tense == "past" and slot.function != "SUBJ":
                return
        mentions = len(scene.cast.mentions)
        plain = phrase.having(CARD="", BOUND="")
        entity, inner = self._new(plain, Slot(""), context.inside("if", False))
        then = inner.binding(phrase, entity.ref).inside("then", False)
        rest(entity.ref, then)
        if phrase["DET"] == "most" or bound == "exactly":
            del scene.cast.mentions[mentions:]
        count = Fraction(phrase["CARD"] or 0) - UPPER_BOUNDS.get(bound, 0)
        quantifier = "at-most" if bound else phrase["DET"]
        origin = scene.origin(phrase)
        context.box.conditions.append(
            Quantified(quantifier, entity.ref, inner.box, then.box, origin, count)
        )

    def _partitive(
        self,
        phrase: FStructure,
        whole: FStructure,
        slot: Slot,
        context: Context,
        rest: Continuation,
    ) -> None:
        """ "Each of the boys" is "each boy"; "all of them" is "they"."""

        def bound(ref: Ref, inner: Context) -> None:
            rest(ref, inner.binding(phrase, ref))

        determiner = phrase["DET"]
        if (
            whole.cat == "noun"
            and not (determiner in ("all", "both") and context.tense == "past")
            and whole["NUM"] == "pl"
        ):
            size = whole["CARD"] * (determiner == "each" and not self._scene.asking)
            same = whole.having(DET=determiner, DEFINITE="+", CARD=size).spanning(
                phrase.start, phrase.end
            )
            return self._determined(same, slot, context, bound)

        def counted(ref: Ref, inner: Context) -> None:
            if phrase["CARD"] and inner.asserted:  # "all five of them" says how many they are
                size = Amount(ref, Fraction(phrase["CARD"]), self._scene.origin(phrase), "total")
                inner.box.conditions.append(size)
            bound(ref, inner)

        if determiner != "no":
            return self.interpret(whole, slot, context, counted)
        denied = context.inside("not", False)
        self.interpret(whole, slot, denied, bound)
        return context.box.conditions.append(Not(denied.box, self._scene.origin(phrase)))

    def _questioned(
        self, phrase: FStructure, slot: Slot, context: Context, rest: Continuation
    ) -> None:
        scene = self._scene
        embedded = any(
            box.kind == "modal" and box.parent and box.parent.kind == "content"
            for box in context.box.chain()
        )
        again = next((f for f in scene.foci if f.origin == scene.origin(phrase)), None)
        if again is not None:
            return rest(again.ref, context.binding(phrase, again.ref))
        if not scene.asking or (embedded and (scene.foci or scene.supposed is None)):
            return self._indefinite(phrase, slot, context, rest)
        kind = phrase["ASKS"] or "entity"
        word = phrase.pred if not phrase["ANAPHOR"] else ""
        if phrase["TIME"] and kind == "entity" and slot.role.startswith("time"):
            kind = "time"
        plain = phrase
        for aspect in (
            m
            for m in phrase.all("MOD")
            if m.pred in self._scene.language.table("nouns")["attributes"]
        ):
            kind, word, plain = "property", aspect.pred, phrase.without(aspect)  # "what colour hat"
        entity, _ = self._new(plain, slot, replace(context, box=scene.top))
        scene.foci.insert(0, Focus(kind, entity.ref, scene.origin(phrase), word))
        return rest(entity.ref, context.binding(phrase, entity.ref))

    def _definite(
        self, phrase: FStructure, slot: Slot, context: Context, rest: Continuation
    ) -> None:
        possessor = phrase.get("POSS")
        if possessor is None:
            return self._described(phrase, "", slot, context, rest)

        def owned(owner: Ref, inner: Context) -> None:
            self._described(phrase, owner, slot, inner, rest)

        return self.interpret(possessor, Slot("POSS"), context, owned)

    def _described(
        self, phrase: FStructure, owner: Ref, slot: Slot, context: Context, rest: Continuation
    ) -> None:
        scene, cast = self._scene, self._scene.cast
        name = next((part for part in phrase.all("APPOSITION") if part.cat == "name"), None)
        known = descriptions.bearers(name, scene)[:1] if name is not None else []
        if corrected := scene.corrected(phrase):
            known = [corrected]
        headed = descriptions.headed(phrase, scene)
        pool = known or descriptions.candidates(headed, owner, context, scene)
        pool = [entity for entity in pool if known or name is None or not entity.name]
        if scene.asking and (
            meant := descriptions.asked_of(headed, owner, pool, context, scene, bool(known))
        ):
            reference.mention(phrase, meant.ref, slot, scene)
            note_guise(scene, phrase, meant.ref, context)
            return rest(meant.ref, context.binding(phrase, meant.ref))
        sketch = replace(context, box=Box(context.box.kind, context.box), asserted=not scene.asking)
        fresh = cast.introduce(sketch.box, phrase["NUM"])
        self.modifiers.classify(phrase, fresh, sketch, owner)
        unnamed = phrase.minus("APPOSITION")
        self.modifiers.modify(unnamed, fresh, sketch)
        found = known[0] if known and not scene.asking else None
        if not (known or scene.asking):
            found = descriptions.choose(headed, pool, (fresh.ref, sketch.box), scene)
            if name is None:
                apart = replace(context, mates=(*context.mates, fresh.ref))
                found = nominals.described(phrase, owner, found, pool, slot, apart, scene)
        entity = settle(scene, self.modifiers, phrase, fresh, found, sketch.box, context)
        reference.mention(phrase, entity.ref, slot, scene)
        note_guise(scene, phrase, entity.ref, context)
        self.modifiers.appose(phrase, entity, self._outermost(context, entity))
        return rest(entity.ref, context.binding(phrase, entity.ref))


def _is_restricted(phrase: FStructure) -> bool:
    return any(mod.first().cat == "verb" and not mod["ASIDE"] for mod in phrase.all("MOD"))


def _whole(phrase: FStructure) -> FStructure | None:
    """The plural of which a partitive takes some."""
    if not phrase["ANAPHOR"]:
        return None
    return next((mod.get("OBJ") for mod in phrase.all("MOD") if mod.pred == OF), None)


def _is_institution(phrase: FStructure, slot: Slot, scene: Scene) -> bool:
    """ "To school", "at home": a bare noun of place means the usual one."""
    placed = slot.role.startswith(("place", "source"))
    return (
        placed
        and phrase.pred in scene.language.words("nouns", "marked", "place")
        and not phrase.get("MOD")
    )
