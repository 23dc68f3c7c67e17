"""Chooses how to answer a question, by what it asks for."""

from __future__ import annotations

from dataclasses import replace

from discourse.context import Focus
from discourse.drs import Event, walk
from discourse.model import Query
from reasoning import polar
from reasoning.constituent import Constituents
from reasoning.goals import Inquiry
from reasoning.solver import BudgetSpent
from reasoning.verdict import UNKNOWN, Status, Verdict
from reasoning.world import World

CIRCUMSTANCES = ("place", "time", "reason", "manner", "duration", "times")


def answer(world: World, query: Query, guess: bool = True) -> Verdict:
    """Prove an answer. If there is no proof and `guess` is on, give the best partial one."""
    inquiry = Inquiry(world, query)
    try:
        verdict = _prove(inquiry, query.focus) if query.focus else polar.decide(inquiry)
    except BudgetSpent:
        return Verdict(Status.FAILED, note="the solver's budget ran out")
    return verdict if verdict.is_answer else replace(verdict, contradiction=inquiry.contradiction)


def sought(query: Query, focus: Focus) -> str:
    """What a question is after, once "what did he do" and "how did she feel" are seen through."""
    events = [c for c in walk(query.box.conditions) if isinstance(c, Event)]
    main = query.event()
    if focus.kind == "entity" and query.cast[focus.ref].light and focus.word == "thing":
        for event in (e for e in events if any(link.filler == focus.ref for link in e.links)):
            if event.word == "happen" or (event.word == "do" and event.filler("theme") == focus.ref):
                return "action"
            if event.filler("for") == focus.ref and event.mark("CLASS") == "going":
                return "entity"
    if focus.kind == "manner" and any(event.word in ("feel", "be") for event in events[-2:]) and main:
        return "feeling"
    return focus.kind


def _prove(inquiry: Inquiry, focus: Focus) -> Verdict:
    finder, kind = Constituents(inquiry, focus), sought(inquiry.query, focus)
    if kind in CIRCUMSTANCES and focus.word == "event":
        return finder.circumstance(kind)
    if kind == "action":
        return finder.action()
    if kind in ("entity", "time"):
        verdict = finder.entities()
        return verdict if verdict.is_answer or focus.word != "thing" else finder.content()
    if kind == "name":
        return finder.name()
    if kind == "identity":
        return finder.identity()
    if kind in ("property", "degree", "feeling", "kind"):
        return finder.quality("feeling" if kind == "feeling" else focus.word if kind == "property" else "")
    return UNKNOWN
