"""Builds the ground problem for one question: the slice of the story that bears on it.

The slice grows from the goal. A literal that the problem tests pulls in the facts that entail it
and the rules that could make it true; a literal that may be true pulls in the rules that test it.
A universal is instantiated only where its conditions could all hold, and an existential gets a
Skolem constant, to a bounded depth. Every assertion is an instance of a premise, so whatever z3
proves from the slice follows from the story.
"""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import islice, product

from reasoning.kb.entailment import entailment
from reasoning.kb.index import amount_range, compatible, merge, word_reasons
from reasoning.kb.knowledge import Knowledge
from reasoning.kb.taxonomy import distance
from reasoning.logic.formulas import (
    ANY_WORD,
    All,
    Binding,
    Count,
    Exists,
    ForAll,
    Formula,
    Lit,
    Measure,
    Neg,
    Some,
    Term,
    is_variable,
    literals,
    normal,
)
from reasoning.logic.premises import Premise
from reasoning.logic.supports import Support, default
from reasoning.prover.budgets import (
    CROWD,
    MOST_ASSERTIONS,
    MOST_IN_A_CROWD,
    MOST_INDIVIDUALS,
    MOST_ROUNDS,
    MOST_RULES,
    MOST_WORK,
    NARRATED_RULE_COST,
    SKOLEM_DEPTH,
)
from reasoning.prover.matching import Matcher
from understanding.concepts import HAVE, OF

Theory = Callable[[Lit], Iterable[Premise]]


@dataclass(frozen=True, slots=True)
class Assumption:
    """A premise as z3 tracks it. `remoteness` counts the steps from its conditions to facts."""

    supports: tuple[Support, ...]
    remoteness: int = 0
    is_fact: bool = False


@dataclass(slots=True)
class _Universal:
    guard: str
    formula: ForAll
    binding: Binding
    sentence: int
    label: Callable[[Binding], str] | None = None
    remote: bool = False
    # How many literals the problem had that may hold, when it was last instantiated.
    seen: tuple[int, int] | None = None
    done: set[tuple[Term, ...]] = field(default_factory=set)


class Slice:
    """A growing SMT-LIB problem. Its symbols are numbered, so no text of the story reaches z3."""

    def __init__(
        self,
        knowledge: Knowledge,
        theories: Theory,
        horizon: int | None = None,
        rules: int = MOST_RULES,
    ) -> None:
        self._language = knowledge.language
        self.lines: list[str] = []
        self.room = MOST_ASSERTIONS
        self.assumptions: dict[str, Assumption] = {}
        self._knowledge, self._theories, self._horizon = knowledge, theories, horizon
        self._symbols: dict[object, str] = {}
        self._matcher = Matcher(knowledge, self, horizon)
        self._may_hold: dict[Lit, int] = {}
        self._tested: dict[Lit, set[Lit]] = {}
        self._universals: list[_Universal] = []
        self._added: set[Premise] = set()
        self._seen: set[tuple[Lit, bool]] = set()
        self._consulted: set[Lit] = set()
        self._waiting: deque[Lit] = deque()
        self.individuals: dict[Term, None] = {}
        self._depths: dict[Term, int] = {}
        self._counts: list[tuple[Count, Binding, str]] = []
        self._rules, self._is_crowded = rules, knowledge.narrated_rules > CROWD
        self._instances: Counter[int] = Counter()
        self._remoteness = self._sentence = 0
        # Whether the formula in hand is a premise, and no part of the question.
        self._remote = False

    def fresh(self, sort: str = "Bool") -> str:
        name = f"v{len(self._symbols)}"
        self._symbols[name] = name
        self.lines.append(f"(declare-const {name} {sort})")
        return name

    def _symbol(self, key: object, sort: str = "Bool") -> str:
        if key not in self._symbols:
            self._symbols[key] = self.fresh(sort)
        return self._symbols[key]

    def _assume(self, supports: tuple[Support, ...], text: str, is_fact: bool = False) -> None:
        if supports:
            name = self.fresh()
            self.assumptions[name] = Assumption(supports, self._remoteness, is_fact)
            text = f"(=> {name} {text})"
        self.lines.append(f"(assert {text})")

    def add(self, premise: Premise) -> None:
        if premise in self._added or (
            self._horizon is not None and premise.sentence >= self._horizon
        ):
            return
        self._added.add(premise)
        outer = self._sentence, self._remote
        self._sentence, self._remote = premise.sentence, bool(premise.supports)
        formula = normal(premise.formula)
        self._assume(premise.supports, self._expand(formula, {}), isinstance(formula, Lit))
        self._sentence, self._remote = outer

    def suppose(self, formula: Formula) -> str:
        """Assert a formula under a switch, and return the switch."""
        switch = self.fresh()
        self.lines.append(f"(assert (=> {switch} {self._expand(normal(formula), {})}))")
        return switch

    def symbol(self, measure: Measure) -> str:
        return self._number(measure, {})

    def deny_each(
        self,
        variables: tuple[Term, ...],
        body: Formula,
        label: Callable[[Binding], str],
        binding: Binding,
    ) -> None:
        """Deny each instance of a body under the switch that `label` gives it, if it gives one."""
        denial = ForAll(variables, normal(body, False))
        self._activate_all(denial.body, binding)
        self._universals.append(_Universal("true", denial, binding, 0, label))

    def saturate(self) -> None:
        """Instantiate and link until nothing is new, or a bound is reached."""
        for _ in range(MOST_ROUNDS):
            size = len(self.lines)
            at = 0
            while at < len(self._universals) and not self.exhausted:
                self._instantiate(self._universals[at])
                at += 1
            for literal in list(self._tested):
                self._link(literal)
            self._count_plurals()
            if len(self.lines) == size or self.exhausted:
                break

    # ---- Formulas to SMT-LIB

    def _expand(self, formula: Formula, binding: Binding) -> str:
        match formula:
            case Lit():
                return self._literal(formula.bound(binding), True)
            case Neg(Lit() as literal):
                return f"(not {self._literal(literal.bound(binding), False)})"
            case Neg(body):
                return f"(not {self._expand(body, binding)})"
            case All(parts):
                return f"(and true {' '.join(self._expand(part, binding) for part in parts)})"
            case Some(parts):
                return f"(or false {' '.join(self._expand(part, binding) for part in parts)})"
            case Exists(variables, body):
                depth = 1 + max((self._depths.get(term, 0) for term in binding.values()), default=0)
                if depth > SKOLEM_DEPTH:
                    return "true"
                made = {v: f"{v[1:]}#{len(self._depths) + at}" for at, v in enumerate(variables)}
                self._depths |= dict.fromkeys(made.values(), depth)
                return self._expand(body, merge(binding, made))
            case ForAll():
                guard = self.fresh()
                self._activate_all(formula.body, binding)
                universal = _Universal(guard, formula, binding, self._sentence, remote=self._remote)
                self._universals.append(universal)
                return guard
        return formula.template.format(
            *(self._number(operand, binding) for operand in formula.operands)
        )

    def _literal(self, literal: Lit, positive: bool) -> str:
        if literal.kind == "same" and not literal.mode and len(set(literal.terms())) == 1:
            return "true"
        symbol = self._symbol(literal)
        for role, term in literal.args:
            if (
                role in ("is", "agent", "theme")
                and self._depths.get(term, 0) < 2
                and term[0] != "'"
            ):
                self.individuals[term] = None
        if not positive:
            self._tested.setdefault(literal, {literal})
        elif literal not in self._may_hold:
            self._may_hold[literal] = self._remoteness
            self._matcher.possible.add(literal, None)
        self._activate(literal, positive)
        self.consult(literal)
        return symbol

    def _number(self, operand: Count | Measure, binding: Binding) -> str:
        if isinstance(operand, Measure):
            bound = Measure(operand.scale, binding.get(operand.term, operand.term))
            return self._symbol(bound, "Int" if operand.whole else "Real")
        key = (operand, tuple(sorted(binding.items())))
        if key not in self._symbols:
            self._define_count(operand, binding, self._symbol(key, "Real"))
        return self._symbols[key]

    def _define_count(self, count: Count, binding: Binding, number: str) -> None:
        """A count is positive just if something is counted, and a subset counts no more."""
        some = Exists((count.variable,), count.body)
        holds, fails = (
            self._expand(normal(some), binding),
            self._expand(normal(some, False), binding),
        )
        self.lines.append(
            f"(assert (or (and (>= {number} 1) {holds}) (and (= {number} 0) {fails})))"
        )
        for other, known, theirs in self._counts[-6:]:
            for (small, ours, less), (large, their, more) in (
                ((count, binding, number), (other, known, theirs)),
                ((other, known, theirs), (count, binding, number)),
            ):
                witness = f"{small.variable[1:]}#{len(self._depths)}"
                self._depths[witness] = 1
                inside = self._expand(normal(small.body), {**ours, small.variable: witness})
                outside = self._expand(
                    normal(large.body, False), {**their, large.variable: witness}
                )
                self.lines.append(f"(assert (or (<= {less} {more}) (and {inside} {outside})))")
        self._counts.append((count, binding, number))

    def _count_plurals(self) -> None:
        """A plural of known size that satisfies a count's body is at least that many."""
        for count, binding, number in list(self._counts):
            sized = Lit("amount", ANY_WORD, (("is", count.variable),), loose=True)
            for found, amount, premise in self._matcher.candidates(sized)[: 2 * CROWD]:
                key = (number, amount)
                if key not in self._symbols and amount.word.startswith("|"):
                    self._symbols[key] = ""
                    if premise is not None:
                        self.add(premise)
                    fails = self._expand(normal(count.body, False), merge(binding, found))
                    least = int(amount_range(amount.word)[0])
                    self.lines.append(
                        f"(assert (or (not {self._symbol(amount)}) {fails} (>= {number} {least})))"
                    )

    # ---- Growing the slice

    def _activate_all(self, formula: Formula, binding: Binding) -> None:
        for literal, positive in literals(formula):
            self._activate(literal.bound(binding), positive)

    def _activate(self, literal: Lit, positive: bool) -> None:
        """Bring in the rules that could test this literal, or that could make it true."""
        if (literal, positive) in self._seen or literal.arg("when") or self._rules <= 0:
            return
        self._seen.add((literal, positive))
        knowledge = self._knowledge
        own = {term for term in literal.terms() if not is_variable(term)}
        vague = literal.word in (OF, HAVE) or (literal.kind == "noun" and not own)
        if self._is_crowded and (self._remote or vague):
            return
        rules = knowledge.consumers.entailed_by if positive else knowledge.producers.entailing
        filed = list(rules(literal))
        if len({rule.sentence for _, rule in filed if self._is_narrated(rule)}) > CROWD:
            filed = [(o, rule) for o, rule in filed if not own.isdisjoint(o.terms())]
        for other, rule in reversed(filed):
            specific, general = (literal, other) if positive else (other, literal)
            if rule in self._added or self._rules <= 0:
                continue
            related = word_reasons(knowledge.concepts, specific, general) is not None
            if related and compatible(self._language, specific, general, knowledge.members):
                self._rules -= NARRATED_RULE_COST if self._is_narrated(rule) else 1
                self.add(rule)

    def _is_narrated(self, rule: Premise) -> bool:
        return rule.sentence in self._knowledge.narrated

    def consult(self, literal: Lit) -> None:
        """Add what the theories have to say of a literal, and then of the literals of that."""
        if literal in self._consulted:
            return
        self._consulted.add(literal)
        self._waiting.append(literal)
        if len(self._waiting) > 1:
            return  # a call further up will come to it, so a long chain needs no deep stack
        while self._waiting:
            for premise in self._theories(self._waiting[0]) if not self.exhausted else ():
                self.add(premise)
            self._waiting.popleft()

    @property
    def exhausted(self) -> bool:
        """Whether a bound cut the slice short, so that "unknown" cannot be trusted."""
        return len(self.lines) >= self.room or self._matcher.work >= MOST_WORK

    def _link(self, tested: Lit) -> None:
        linked = self._tested[tested]
        for _, literal, premise in list(islice(self._matcher.candidates(tested), MOST_INDIVIDUALS)):
            if premise is not None and premise not in self._added:
                self._added.add(premise)
                self._assume(premise.supports, self._symbol(literal), is_fact=True)
                self._add_denials(literal)
            if literal not in linked:
                linked.add(literal)
                if (reasons := entailment(self._knowledge, literal, tested)) is not None:
                    self._assume(reasons, f"(=> {self._symbol(literal)} {self._symbol(tested)})")

    def _add_denials(self, fact: Lit) -> None:
        """No fact is used without what the story says against it."""
        knowledge = self._knowledge
        for term in fact.terms():
            for denied, rule in knowledge.consumers.told_of(fact.kind, fact.word, term):
                if isinstance(rule.formula, Neg) and compatible(
                    self._language, fact, denied, knowledge.members
                ):
                    self.add(rule)

    def _is_spent(self, narrated: _Universal) -> bool:
        full = self._is_crowded and len(self.lines) >= MOST_IN_A_CROWD
        return full or self._instances[narrated.sentence] >= CROWD

    def _instantiate(self, universal: _Universal) -> None:
        formula = universal.formula
        state = len(self._may_hold), len(self.individuals)
        narrated = universal.sentence in self._knowledge.narrated
        narrated = narrated or (self._is_crowded and universal.remote)
        if state == universal.seen or (narrated and self._is_spent(universal)):
            return
        universal.seen = state
        instances = self._matcher.falsifiers(formula.body, universal.binding)
        if len(instances) > CROWD and narrated:
            own = (
                b
                for b in instances
                if all(b[v] in self.individuals for v in formula.variables if v in b)
            )
            instances = list(islice(own, CROWD))
        for found in instances:
            free = [variable for variable in formula.variables if variable not in found]
            individuals = list(islice(self.individuals, MOST_INDIVIDUALS)) if free else []
            for values in islice(product(individuals, repeat=len(free)), MOST_INDIVIDUALS * 3):
                binding = merge(found, dict(zip(free, values, strict=True)))
                key = tuple(binding[variable] for variable in formula.variables)
                if key in universal.done or self.exhausted:
                    continue
                if narrated and self._is_spent(universal):
                    return
                universal.done.add(key)
                self._instances[universal.sentence] += 1
                guard = universal.label(binding) if universal.label else universal.guard
                if not guard:
                    continue
                self._sentence, self._remote = universal.sentence, universal.remote
                self._remoteness = self._steps(formula.body, binding) if universal.sentence else 0
                instance = f"(=> {guard} {self._expand(formula.body, binding)})"
                usual = default("no-exception", universal.sentence, doubt=2)
                self._assume((usual,) if formula.generic and universal.sentence else (), instance)

    def _steps(self, body: Formula, binding: Binding) -> int:
        """How far a rule's conditions are from what is told. The nearer is more specific."""
        steps = [0]
        for part in body.parts if isinstance(body, Some) else ():
            if isinstance(part, Neg) and isinstance(part.body, Lit) and part.body.kind == "noun":
                wanted = part.body.bound(binding)
                steps.append(
                    min(
                        (
                            (0 if premise else self._may_hold[found])
                            + distance(self._language, found.word, wanted.word)
                            for _, found, premise in self._matcher.candidates(wanted)
                        ),
                        default=0,
                    )
                )
        return 1 + max(steps)
