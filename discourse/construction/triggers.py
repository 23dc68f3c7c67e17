"""What a clause takes for granted by "again", "still", "too", a verb of change or a cleft.

Definites, factives and phasal verbs trigger where they are built. All are resolved in
`discourse.presupposition`.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from discourse import presupposition
from discourse.context import ClauseBuilder, Context, Scene
from discourse.drs import SOMEONE, Equal, Event, Link, Not, Sort, opaque, subject_of
from understanding.concepts import BE, SOMEBODY, THING
from understanding.fstructure import FStructure, silent
from understanding.lexicon.adjectives import opposites

# The roles that an earlier event of the same kind shares.
PARTICIPANTS = ("agent", "experiencer", "owner", "theme", "patient", "stimulus", "recipient")
EARLIER = {"TENSE": "past", "PERF": "+", "INFERRED": "+"}


def of_event(scene: Scene, clause: FStructure, event: Event, context: Context) -> None:
    """Resolve what an event that has just been built takes for granted."""
    if scene.asking:
        return
    # An embedded question must come out as it does when it is asked about.
    embedded = presupposition.is_embedded(scene, context) and context.box.operator != "whether"
    for earlier in _before(scene, clause, event) if embedded else ():
        inner, ref = presupposition.sketch(context), scene.cast.new_ref(earlier.ref[0])
        inner.box.refs.append(ref)
        inner.box.conditions.append(replace(earlier, ref=ref))
        presupposition.resolve(scene, context, inner.box, locally=False)
    if _adds_a_doer(scene, clause, event):
        _another_doer(scene, event, context)


def _before(scene: Scene, clause: FStructure, event: Event) -> Iterator[Event]:
    """What was so before it. Where the event is told outright, the theory of change has this."""
    subject = clause.get("SUBJ") or clause
    kept = {name: event.mark(name) for name in ("CLASS", "ASPECT") if event.mark(name)}
    # "Still did not come" and "again he did not come" are not under their negation.
    repeating = (
        a for a in clause.all("ADJUNCT") if a["AGAIN"] or scene.language.means(a.pred, "continuing")
    )
    if any(
        not clause["NEG"] or (a["AGAIN"] and a.start > min(clause.head[0], subject.end))
        for a in repeating
    ):
        links = tuple(k for k in event.links if k.role.startswith((*PARTICIPANTS, "place")))
        yield replace(event, links=links, marks=kept | EARLIER)
    if event.mark("TENSE") == "fut" or clause["MODAL"] == "would" or event.kind != "verb":
        return
    language, state = scene.language, {"ASPECT": "state", "TENSE": event.mark("TENSE")}
    changed, source = event.link("patient"), event.link("source")
    result = language.classes("verbs", "results").get(event.word, "")
    ends = (result, *opposites(language, result)[:1]) if result else ()
    if changed and ends[1:] and language.words("change", "lists", "binary").intersection(ends):
        links = (replace(changed, role="theme"),)
        yield replace(event, kind="adjective", word=ends[1], links=links, marks=state)
    place = scene.cast.get(source.filler) if source else None
    if source and place and "place" in place.features and event.mark("CLASS") == "leaving":
        links = (Link("theme", subject_of(event), event.origin), replace(source, role="place.in"))
        yield replace(event, word=BE, links=links, marks=state)


def _adds_a_doer(scene: Scene, clause: FStructure, event: Event) -> bool:
    """ "Ann sang too" adds Ann, if nothing else has been told of her. Else it may add the song."""
    adverbs = (a for a in clause.all("ADJUNCT") if a.start > clause.head[0])
    doer = scene.cast.get(subject_of(event))
    additive = any(scene.language.means(adverb.pred, "additive") for adverb in adverbs)
    new = doer is not None and doer.mentions == 1 and bool(doer.name)
    return additive and new and not (clause["ELIDED"] or clause["NEG"] or scene.previous_events)


def _another_doer(scene: Scene, event: Event, context: Context) -> None:
    inner, doer = presupposition.sketch(context), subject_of(event)
    other, ref = scene.cast.introduce(inner.box).ref, scene.cast.new_ref(event.ref[0])
    distinct = inner.inside("not").box
    distinct.conditions.append(Equal(other, doer, event.origin))
    links = tuple(replace(k, filler=other) if k.filler == doer else k for k in event.links)
    marks = {**event.marks, "HEDGE": presupposition.PRESUPPOSED, "INFERRED": "+"}
    inner.box.refs.append(ref)
    inner.box.conditions += [
        Sort(other, SOMEONE, event.origin),
        Sort(other, opaque(scene.language.word_for("alternative")), event.origin),
        Not(distinct, event.origin),
        replace(event, ref=ref, links=links, marks=marks),
    ]
    presupposition.resolve(scene, context, inner.box, locally=False)


def of_cleft(scene: Scene, clause: FStructure, context: Context, build: ClauseBuilder) -> None:
    """ "It was not Ann who rang" takes for granted that someone did."""
    if scene.asking or not clause.get(clause["CLEFT"]):
        return
    if not (clause["NEG"] or clause["MODAL"] or context.box is not scene.top):
        return
    focus = clause.all(clause["CLEFT"])[0]
    sort = SOMEBODY if "animate" in scene.lexicon.features(focus) or focus["GEND"] else THING
    anyone = silent(focus.start, CAT="noun", PRED=sort, LIGHT="+", DET="some", NUM="sg")
    inner, mentions = presupposition.sketch(context), len(scene.cast.mentions)
    build(clause.replacing(focus, anyone).having(CLEFT="", NEG="", MODAL=""), inner)
    del scene.cast.mentions[mentions:]
    presupposition.resolve(scene, context, inner.box, hedged=False, locally=False)
