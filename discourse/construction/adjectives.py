"""An adjective as a state of a referent, with the phrases and clauses that it governs."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import takewhile

from discourse.context import ClauseBuilder, Context, Continuation, Interpreter, Scene, Slot
from discourse.drs import Event, Link, Origin, Ref, Relation
from discourse.speech.contents import Contents
from understanding.concepts import AS, BY
from understanding.fstructure import FStructure
from understanding.lexicon.morphology import passive_of

Comparer = Callable[[FStructure, Context, Continuation], None]


class Adjectives:
    def __init__(
        self,
        scene: Scene,
        interpret: Interpreter,
        compare: Comparer,
        clause: ClauseBuilder,
        contents: Contents,
    ) -> None:
        self._scene, self._interpret, self._compare = scene, interpret, compare
        self._clause, self._contents = clause, contents

    def state(
        self,
        phrase: FStructure,
        subject: Ref,
        context: Context,
        marks: dict[str, str],
        more: tuple[Link, ...] = (),
    ) -> Ref:
        """Add the state, and return its referent."""
        scene, origin = self._scene, self._scene.origin(phrase)
        state = scene.cast.new_ref("s")
        phrases = [mod for mod in phrase.all("MOD") if mod.cat == "preposition" and mod.get("OBJ")]
        phrases += phrase.all("MEASURE")
        verb = passive_of(self._scene.language, phrase.pred) if not phrase["DEGREE"] else ""

        def step(at: int, links: tuple[Link, ...], inner: Context) -> None:
            if at == len(phrases):
                links += self._complements(phrase, subject, state, inner)
                kind = "verb" if verb else phrase["DEGREE"] or "adjective"
                inner.box.refs.append(state)
                inner.box.conditions.append(
                    Event(state, kind, verb or phrase.pred, links, origin, origin, marks)
                )
                return
            part, role = phrases[at], _role(phrases[at], phrase, bool(verb))

            def filled(ref: Ref, deeper: Context) -> None:
                step(at + 1, (*links, Link(role, ref, scene.origin(part))), deeper)

            inside = replace(inner, mates=(subject,))
            if role == "than":
                self._compare(part.all("OBJ")[0], inside, filled)
            else:
                self._interpret(part.get("OBJ") or part, Slot("OBL", role), inside, filled)

        degree = phrase["INTENSE"]
        if degree and not (scene.asking and degree == "so"):
            more += (
                Link(
                    "degree",
                    "",
                    origin,
                    scene.language.word_for("excess" if degree == "too" else "intensity"),
                ),
            )
        step(0, (Link("theme", subject, origin), *more), context)
        return state

    def _complements(
        self, phrase: FStructure, subject: Ref, state: Ref, context: Context
    ) -> tuple[Link, ...]:
        """ "Glad that he won" gives a reason; "so glad that he sang", a result."""
        links = []
        for complement in phrase.all("XCOMP", "COMP"):
            finite, told = complement["VFORM"] == "fin", self._scene.origin(complement)
            factive = phrase.pred in self._scene.language.words("nouns", "adjectives", "factive")
            if finite and phrase["INTENSE"] == "so" and not factive:
                cause = self._cause(phrase, subject)
                for event in self._clause(complement, context):
                    context.box.conditions.append(Relation("reason.because", event, state, cause))
                continue
            content = self._contents.content(complement, context, factive=factive and finite)
            links.append(Link("content", content, told))
            if phrase["INTENSE"] == "too" and not finite:  # "too tired to play"
                cause = self._cause(phrase, subject)
                for event in self._contents.deny(content, context):
                    context.box.conditions.append(Relation("reason.because", event, state, cause))
            elif context.asserted and phrase.pred in self._scene.language.words(
                "nouns", "adjectives", "feeling"
            ):
                links.append(Link("reason.that", content, told))
        return tuple(links)

    def _cause(self, phrase: FStructure, subject: Ref) -> Origin:
        """The words of a clause from its subject to its predicate adjective."""
        origin = self._scene.origin(phrase)
        latest = reversed(self._scene.cast.mentions)
        own = takewhile(lambda mention: mention.origin.sentence == origin.sentence, latest)
        starts = (m.origin.start for m in own if m.ref == subject and m.function == "SUBJ")
        first = next((start for start in starts if start < origin.start), origin.start)
        return replace(origin, start=first, end=phrase.head[1])


def _role(part: FStructure, adjective: FStructure, passive: bool) -> str:
    if part.cat != "preposition":
        return "measure"
    if part.pred == AS and adjective["DEGREE"]:
        return "than"
    if passive:
        return "agent" if part.pred == BY else part["ROLE"]
    selected = part["ROLE"] in ("place.goal", "place.at", "place.near", "source")
    return part.pred if selected else part["ROLE"]
