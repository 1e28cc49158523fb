"""The text of a formula in each language. Only numbers reach the code; names stand in a comment."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from ..errors import LimitError
from .form import Branch, NestedForm, Piecewise

EXCEL_DIGITS = 15
_EXCEL_LENGTH = 8_192
_EXCEL_DEPTH = 64
_EXCEL_CHOICES = 254
_TERMS_ON_A_LINE = 4
_BRANCHES_IN_A_ROW = 8


def _plain(number: float) -> str:
    return repr(number + 0.0).removesuffix(".0")


def _typeset(number: float) -> str:
    digits, _, power = _plain(number).partition("e")
    return rf"{digits} \times 10^{{{int(power)}}}" if power else digits


@dataclass(frozen=True)
class _Notation:
    x: str = "x"
    number: Callable[[float], str] = _plain
    times: str = " * "
    gap: str = " "

    def minus(self, left: str, number: float) -> str:
        if not number:
            return left
        return f"{left}{self.gap}{'-' if number > 0 else '+'}{self.gap}{self.number(abs(number))}"

    def step(self, form: NestedForm, k: int, rest: str) -> str:
        """d_k + h_k·rest."""
        factor = self.minus(self.minus(self.x, form.origin), form.centres[k])
        factor = factor if factor == self.x else f"({factor})"
        if form.unit != 1:
            factor += f"{self.gap}/{self.gap}{self.number(form.unit)}"
        first = f"{self.number(form.coefficients[k])}{self.gap}+{self.gap}" if form.coefficients[k] else ""
        return f"{first}{factor}{self.times}{rest}"

    def nested(self, form: NestedForm) -> str:
        text = self.number(form.coefficients[-1])
        for k in reversed(range(len(form.centres))):
            is_bare = k == len(form.centres) - 1 and form.coefficients[-1] > 0
            text = self.step(form, k, text if is_bare else f"({text})")
        return text

    def on_scales(self, formula: Piecewise, text: str, exp: str, mod: str) -> str:
        """``exp`` and ``mod`` are templates."""
        if formula.wrap:
            low, period = formula.wrap
            return self.minus(mod.format(self.minus(text, low), self.number(period)), -low)
        return exp.format(text) if "y" in formula.log else text


def _test(branch: Branch, notation: _Notation, at_most: str = "<=") -> str:
    return notation.gap.join((notation.x, at_most if branch.holds_end else "<", notation.number(branch.end)))


def _excel(formula: Piecewise, remarks: Sequence[str], cell: str) -> str:
    outer = _Notation(cell, lambda number: _plain(number).upper(), "*", "")
    inner = replace(outer, x=f"LN({cell})") if "x" in formula.log else outer
    choices = ["NA()" if b.form is None else inner.nested(b.form) for b in formula.branches]
    passed = [f"({cell}{'>' if b.holds_end else '>='}{outer.number(b.end)})" for b in formula.branches[:-1]]
    text = f"CHOOSE(1+{'+'.join(passed)},{','.join(choices)})" if passed else choices[0]
    text = "=" + outer.on_scales(formula, text, "EXP({})", "MOD({},{})")
    depth = max(accumulate((character == "(") - (character == ")") for character in text))
    for count, limit, what in (
        (len(text), _EXCEL_LENGTH, "characters"),
        (depth, _EXCEL_DEPTH, "levels of brackets"),
        (len(choices), _EXCEL_CHOICES, "pieces"),
    ):
        if count > limit:
            raise LimitError(
                f"An Excel formula holds {limit:,} {what}, and this one needs {count:,}. Take a few "
                "neighbouring rows (--window K) over a part of the table (--between A B), or resample the "
                "table (--step H), or take the formula as Python or C."
            )
    return text


@dataclass(frozen=True)
class _Code:
    """A programming language's way with a decision and a statement."""

    opening: str
    closing: tuple[str, ...]
    stop: str
    missing: str
    exp: str
    mod: str

    def lines(self, formula: Piecewise, branches: Sequence[Branch]) -> Iterator[str]:
        """Many branches are halved again and again, so that a call makes few comparisons."""
        while len(branches) > 1:
            count = len(branches) // 2 if len(branches) > _BRANCHES_IN_A_ROW else 1
            yield self.opening.format(_test(branches[count - 1], _Notation(number=repr)))
            yield from (f"    {line}" for line in self.lines(formula, branches[:count]))
            yield from self.closing
            branches = branches[count:]
        yield from (line + self.stop for line in self._statements(formula, branches[0].form))

    def _statements(self, formula: Piecewise, form: NestedForm | None) -> Iterator[str]:
        if form is None:
            yield f"return {self.missing}"
            return
        notation = _Notation("u" if "x" in formula.log else "x", repr)
        if "x" in formula.log:
            yield "u = log(x)"
        if len(form.coefficients) <= _TERMS_ON_A_LINE:
            yield f"y = {notation.nested(form)}"
        else:
            yield f"y = {form.coefficients[-1]!r}"
            yield from (f"y = {notation.step(form, k, 'y')}" for k in reversed(range(len(form.centres))))
        yield f"return {notation.on_scales(formula, 'y', self.exp, self.mod)}"


def _python(formula: Piecewise, remarks: Sequence[str], cell: str) -> str:
    code = _Code("if {}:", (), "", 'float("nan")', "exp({})", "({}) % {}")
    needed = [name for name, axis in (("exp", "y"), ("log", "x")) if axis in formula.log]
    imports = [f"from math import {', '.join(needed)}"] if needed else []
    body = [*(f"# {remark}" for remark in remarks), *imports, *code.lines(formula, formula.branches)]
    return "\n    ".join(["def f(x):", *body])


def _c(formula: Piecewise, remarks: Sequence[str], cell: str) -> str:
    code = _Code("if ({}) {{", ("}",), ";", "NAN", "exp({})", "({0}) - {1} * floor(({0}) / {1})")
    declared = "double u, y;" if "x" in formula.log else "double y;"
    head = ["#include <math.h>", "", *(f"/* {remark} */" for remark in remarks), "double f(double x)", "{"]
    body = (f"    {line}" for line in (declared, *code.lines(formula, formula.branches)))
    return "\n".join([*head, *body, "}"])


def _cases(
    formula: Piecewise, notation: _Notation, log: str, exp: str, mod: str, at_most: str
) -> list[tuple[str, str]]:
    """Each polynomial with the stretch on which it holds, which is empty for everywhere."""
    inner = replace(notation, x=log) if "x" in formula.log else notation
    cases, before = [], None
    for branch in formula.branches:
        if branch.form is not None:
            stretch = "x" if branch.end == math.inf else _test(branch, notation, at_most)
            if before is not None:
                stretch = f"{notation.number(before.end)} {'<' if before.holds_end else at_most} {stretch}"
            text = notation.on_scales(formula, inner.nested(branch.form), exp, mod)
            cases.append((text, "" if stretch == "x" else stretch))
        before = branch
    return cases


def _text(formula: Piecewise, remarks: Sequence[str], cell: str) -> str:
    cases = _cases(formula, _Notation(times="*"), "ln(x)", "exp({})", "mod({}, {})", "<=")
    return "\n".join(
        f"f(x) = {text}   for {stretch}" if stretch else f"f(x) = {text}" for text, stretch in cases
    )


def _latex(formula: Piecewise, remarks: Sequence[str], cell: str) -> str:
    notation = _Notation(number=_typeset, times=r" \cdot ")
    cases = _cases(formula, notation, r"\ln(x)", r"\exp({})", r"(({}) \bmod {})", r"\le")
    if not cases[0][1]:
        return f"f(x) = {cases[0][0]}"
    rows = " \\\\\n".join(f"  {text} & {stretch}" for text, stretch in cases)
    return f"f(x) = \\begin{{cases}}\n{rows}\n\\end{{cases}}"


def harmless(name: str) -> str:
    """A column's name with nothing left that could end a comment, or join it to the next line."""
    return re.sub(r"[^\w.,+\-()\[\]%°/^]+", " ", name).strip()[:60]


WRITERS = {"excel": _excel, "python": _python, "c": _c, "latex": _latex, "text": _text}
LANGUAGES = tuple(WRITERS)
