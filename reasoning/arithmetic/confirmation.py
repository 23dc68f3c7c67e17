"""sympy finds the value of a sum, and z3 confirms it from the story's amounts and equations."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import sympy

from reasoning.arithmetic.system import Expression, Ledger
from reasoning.logic.derivations import Derivation
from reasoning.logic.formulas import Arith, Measure
from reasoning.logic.premises import Premise
from reasoning.logic.supports import Support, default
from reasoning.temporal.intervals import real


def confirm(
    ledger: Ledger, expression: Expression, value: Fraction, conversions: Sequence[Support]
) -> Derivation | None:
    equations, asked = ledger.connected(expression), sympy.Symbol("asked")
    symbols = sorted(expression.free_symbols.union(*(e.free_symbols for e in equations)), key=str)
    premises = []
    for symbol in symbols:
        known, supports = ledger.told(symbol)
        premises += [Premise(_is_zero(symbol - known), supports)] if known is not None else []
    for equation in equations:
        unknown = [s for s in symbols if s in equation.free_symbols and ledger.told(s)[0] is None]
        supports = tuple(support for symbol in unknown for support in ledger.told(symbol)[1])
        premises.append(Premise(_is_zero(equation), supports))
    closed = default("all-amounts-told")
    premises.append(Premise(_is_zero(asked - expression), (*conversions, closed)))
    claim = _is_zero(asked - sympy.Rational(value.numerator, value.denominator))
    decision = ledger.world.proof(ledger.query.cast, premises).decide(claim)
    return decision.derivation if decision and decision.truth else None


def _is_zero(expression: Expression) -> Arith:
    symbols = sorted(expression.free_symbols, key=str)

    def text(part: Expression) -> str:
        if part.is_Symbol:
            return f"{{{symbols.index(part)}}}"
        if part.is_Rational:
            return real(Fraction(int(part.p), int(part.q)))
        if part.is_Pow:
            power = f"(* 1.0 {' '.join([text(part.base)] * abs(int(part.exp)))})"
            return power if part.exp > 0 else f"(/ 1.0 {power})"
        operator = "+" if part.is_Add else "*" if part.is_Mul else "abs"
        return f"({operator} {' '.join(map(text, part.args))})"

    return Arith(f"(= {text(expression)} 0.0)", tuple(Measure("amount", str(s)) for s in symbols))
