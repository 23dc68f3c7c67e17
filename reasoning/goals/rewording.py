"""A question in other words: the rules of paraphrase, applied to its goal."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from discourse.drs import falls_under
from reasoning.goals.inquiry import Goal, Inquiry
from reasoning.kb.paraphrases import ALWAYS, Rule, rules_for
from reasoning.logic.formulas import (
    ATTRIBUTIVE,
    Binding,
    Formula,
    Lit,
    Term,
    is_variable,
    literals,
    rewritten,
)
from reasoning.logic.roles import role_entails
from reasoning.logic.supports import Support, default
from reasoning.prover.proof import Witness
from reasoning.theories.paraphrase.rewriting import Rewriter

MOST_STEPS, MOST_WORDINGS = 2, 12
OTHER_CLASS = {"noun": ("adjective", "theme"), "adjective": ("noun", "is")}
CORE = ("agent", "theme", "recipient")


@dataclass(frozen=True, slots=True)
class Wording:
    """A goal that answers the question, if each of the `guards`' terms passes its tests. Where it
    is `equivalent`, its refutation answers the question too."""

    goal: Goal
    reasons: tuple[Support, ...] = ()
    guards: tuple[tuple[Term, tuple[str, ...]], ...] = ()
    equivalent: bool = True


class Rewording:
    """Gives the wordings of a goal."""

    def __init__(self, inquiry: Inquiry) -> None:
        self._inquiry = inquiry
        world = inquiry.world
        self._rewriter = Rewriter(
            world.concepts, inquiry.query.cast, None, world.paraphrase.attested
        )

    def __call__(self, goal: Goal) -> Iterator[Wording]:
        """The wordings whose new words the story has, those with the fewest changes first."""
        return islice(self._wordings(goal), MOST_WORDINGS)

    def allows(self, wording: Wording, binding: Binding) -> bool:
        passes = self._rewriter.passes
        return all(passes(binding.get(term, term), tests) for term, tests in wording.guards)

    def _wordings(self, goal: Goal) -> Iterator[Wording]:
        level, seen = [Wording(goal)], {goal.parts}
        for _ in range(MOST_STEPS):
            # Two loose steps may lead anywhere, so a second is taken only after an exact one.
            earlier, level = [one for one in level if one.equivalent], []
            for wording in (new for old in earlier for new in self._steps(old)):
                if wording.goal.parts not in seen:
                    seen.add(wording.goal.parts)
                    level.append(wording)
                    yield wording

    def _steps(self, old: Wording) -> Iterator[Wording]:
        language = self._inquiry.language
        for at, part in enumerate(old.goal.parts):
            if not isinstance(part, Lit):
                continue
            for rule in rules_for(language, part.kind, part.word, part.verb_class):
                usable = rule.asked and rule.when == ALWAYS
                if usable and (rule.told or "not" not in part.mode.split()):
                    yield from self._by_rule(old, at, part, rule)

    def _by_rule(self, old: Wording, at: int, part: Lit, rule: Rule) -> Iterator[Wording]:
        head = rule.right.heads[0] if rule.right.heads else ""
        for other in dict.fromkeys(self._rewriter.apply(rule, part)):
            other = replace(other, verb_class="")
            if head.startswith("~"):
                goal = _merged(old.goal, at, other, head[1:])
            elif self._is_told(other):
                goal = _with(old.goal, at, other, part.arg(head[1:]) * head.startswith("^"))
            else:
                continue
            if goal is not None:
                told = goal.event.word if goal.event and head[0] == "~" else other.word
                guards = tuple((other.arg(role), tests) for role, tests in rule.right.tests)
                reasons = (*old.reasons, default(rule.reason, told, part.word))
                exact = rule.told or head[0] == "^"
                yield Wording(goal, reasons, old.guards + guards, exact)

    def _is_told(self, literal: Lit) -> bool:
        """Whether some fact or denial has this word, with the main roles that the literal has."""
        knowledge, language = self._inquiry.knowledge, self._inquiry.language
        core = tuple(arg for arg in literal.args if any(falls_under(arg[0], r) for r in CORE))
        entails = knowledge.concepts.entails
        return any(
            entails(fact.kind, fact.word, literal.word, fact.verb_class) is not None
            and all(any(role_entails(language, own, r) for own, _ in fact.args) for r, _ in core)
            for fact, _ in knowledge.facts.entailing(replace(literal, args=core), knowledge.groups)
        )


class RewordedInquiry(Inquiry):
    """Proves a wh-question in the first of its other wordings that has a witness."""

    def witnesses(
        self, goal: Goal, keys: Sequence[Term], accept: Callable[[Binding], bool] | None = None
    ) -> list[Witness]:
        rewording = Rewording(self)
        for wording in rewording(goal):
            if set(filter(is_variable, filter(None, keys))) <= set(wording.goal.used()):
                found = super().witnesses(wording.goal, keys, accept)
                if found := [one for one in found if rewording.allows(wording, one.binding)]:
                    return [witness.assuming(*wording.reasons) for witness in found]
        return []


def _mentions(part: Formula, term: Term) -> bool:
    return any(term in literal.terms() for literal, _ in literals(part))


def _keeping(goal: Goal, parts: list[Formula], gone: set[int], main: int | None) -> Goal:
    kept = [at for at in range(len(parts)) if at not in gone]
    place = kept.index(main) if main in kept else None
    return replace(goal, parts=tuple(parts[at] for at in kept), main=place)


def _with(goal: Goal, at: int, literal: Lit, spent: Term) -> Goal | None:
    """The goal with a literal in one part's place. The noun of a `spent` term has become its verb;
    if more is said of that term, nothing may be left out, so there is no such goal."""
    parts = [literal if place == at else part for place, part in enumerate(goal.parts)]
    about = [(place, part) for place, part in enumerate(parts) if spent and _mentions(part, spent)]
    nouns = {place for place, part in about if isinstance(part, Lit) and part.kind == "noun"}
    rest = [part for place, part in about if place not in nouns]
    if spent and literal.arg("event") == spent:
        described = any(isinstance(p, Lit) and p.verb_class == ATTRIBUTIVE for p in rest)
        parts[at] = replace(literal, loose=False)
        return None if described else _keeping(goal, parts, nouns, goal.main)
    return None if rest else _keeping(goal, parts, nouns, goal.main)


def _merged(goal: Goal, at: int, outer: Lit, role: str) -> Goal | None:
    """The goal in which the event that fills a role takes the place of the outer one."""
    term, parts = outer.arg(role), list(goal.parts)
    for place, inner in enumerate(parts):
        if isinstance(inner, Lit) and inner.arg("event") == term and place != at:
            more = [arg for arg in outer.args if arg[0] not in (role, *CORE)]
            own = [arg for arg in inner.args if arg[0] != "event" or not outer.arg("event")]
            parts[place] = replace(inner, args=tuple(sorted({*own, *more})))
            return _keeping(goal, parts, {at}, place if at == goal.main else goal.main)
    return None


def in_the_story_classes(inquiry: Inquiry, goal: Goal) -> Wording:
    """The goal with a noun for an adjective that the story has only as a noun, or the reverse."""
    reasons = []

    def converted(literal: Lit) -> Lit:
        other, role = OTHER_CLASS.get(literal.kind, ("", ""))
        used = inquiry.world.passages.classes_of(literal.word)
        if other not in used or literal.kind in used or len(literal.args) != 1:
            return literal
        reasons.append(default("noun-or-adjective", literal.word))
        return replace(literal, kind=other, args=((role, literal.args[0][1]),))

    parts = tuple(rewritten(part, converted) for part in goal.parts)
    return Wording(replace(goal, parts=parts), tuple(reasons))
