"""The grammar of a formula. It reads text into postfix steps, and hands nothing to Python to run."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping
from fractions import Fraction
from typing import NamedTuple

from ..arithmetic import parse_number, quoted
from ..errors import InputError, LimitError

__all__ = ["MAX_DEPTH", "MAX_LENGTH", "Step", "parse"]

MAX_LENGTH = 2_000
MAX_DEPTH = 64

_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|[A-Za-z_][A-Za-z_0-9]*|\*\*|\S")
_TYPOGRAPHY = str.maketrans("−×·÷", "-**/")
_SPELLINGS = {"**": "^", "π": "pi", "ln": "log"} | {
    f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")
}


class Step(NamedTuple):
    """Pop ``operands`` values and push the result of ``name``; or push ``number``."""

    name: str
    operands: int
    position: int
    number: Fraction | None = None


class _Token(NamedTuple):
    name: str
    written: str
    position: int

    @property
    def is_number(self) -> bool:
        return re.match(r"\.?[0-9]", self.name) is not None

    @property
    def is_word(self) -> bool:
        return self.name.isascii() and self.name.isidentifier()


def parse(text: str, functions: Mapping[str, int], symbols: Collection[str]) -> list[Step]:
    """The steps of a formula. ``functions`` gives the number of arguments that each takes."""
    if len(text) > MAX_LENGTH:
        raise LimitError(
            f"A formula takes at most {MAX_LENGTH:,} characters, and this one has {len(text):,}. Shorten it."
        )
    if not text.strip():
        raise InputError("The formula is empty. Write one in x, such as 1/(1+25*x^2).")
    return _Parser(text, functions, symbols).read()


class _Parser:
    def __init__(self, text: str, functions: Mapping[str, int], symbols: Collection[str]):
        self.functions, self.symbols = functions, symbols
        self.tokens = [
            _Token(_SPELLINGS.get(match[0].lower(), match[0].lower()), match[0], match.start() + 1)
            for match in _TOKEN.finditer(text.translate(_TYPOGRAPHY))
        ]
        self.tokens.append(_Token("", "", len(text.rstrip()) + 1))
        self.tokens.reverse()
        self.steps: list[Step] = []
        self.depth = 0

    @property
    def ahead(self) -> _Token:
        return self.tokens[-1]

    def read(self) -> list[Step]:
        self.sum()
        if self.ahead.name:
            raise self.misplaced()
        return self.steps

    def sum(self) -> None:
        self.chain(("+", "-"), self.product)

    def product(self) -> None:
        self.chain(("*", "/"), self.signed_power)

    def chain(self, operators: tuple[str, ...], operand: Callable[[], None]) -> None:
        operand()
        while self.ahead.name in operators:
            operator = self.tokens.pop()
            operand()
            self.steps.append(Step(operator.name, 2, operator.position))

    def signed_power(self) -> None:
        """As in print: -x^2 is -(x^2), and 2^3^2 is 2^(3^2)."""
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise _fault(self.ahead, f"it is nested more than {MAX_DEPTH} deep", LimitError)
        if self.ahead.name in ("+", "-"):
            sign = self.tokens.pop()
            self.signed_power()
            if sign.name == "-":
                self.steps.append(Step("negate", 1, sign.position))
        else:
            self.atom()
            if self.ahead.name == "^":
                caret = self.tokens.pop()
                self.signed_power()
                self.steps.append(Step("^", 2, caret.position))
        self.depth -= 1

    def atom(self) -> None:
        token = self.tokens.pop()
        if token.is_number:
            try:
                self.steps.append(Step("number", 0, token.position, parse_number(token.name)))
            except InputError as error:
                raise _fault(token, str(error), type(error)) from None
        elif token.name in self.symbols:
            self.steps.append(Step(token.name, 0, token.position))
        elif token.name in self.functions:
            self.call(token)
        elif token.name == "(":
            self.sum()
            self.close(token)
        elif token.is_word:
            known = ", ".join([*self.symbols, *sorted(self.functions)])
            raise _fault(token, f"{quoted(token.written)} is not known. The names are {known}")
        else:
            found = f"not {quoted(token.written)}" if token.name else "but the text ends"
            raise _fault(token, f"a number, x or a function should come here, {found}")

    def call(self, function: _Token) -> None:
        if self.ahead.name != "(":
            raise _fault(function, f"{function.name} needs brackets, as in {function.name}(x)")
        opening, given, needed = self.tokens.pop(), 1, self.functions[function.name]
        self.sum()
        while self.ahead.name == ",":
            self.tokens.pop()
            self.sum()
            given += 1
        self.close(opening)
        if given != needed:
            raise _fault(
                function, f"{function.name} takes {needed} argument{'s' * (needed > 1)}, not {given}"
            )
        self.steps.append(Step(function.name, needed, function.position))

    def close(self, opening: _Token) -> None:
        if self.ahead.name != ")":
            raise self.misplaced() if self.ahead.name else _fault(opening, "this bracket is never closed")
        self.tokens.pop()

    def misplaced(self) -> InputError:
        token = self.ahead
        if token.is_number or token.is_word or token.name == "(":
            return _fault(token, f"an operator is missing before {quoted(token.written)}; a product needs *")
        causes = {")": "this bracket was never opened", ",": "a comma cannot stand here; write 0.5, not 0,5"}
        return _fault(token, causes.get(token.name, f"{quoted(token.written)} has no meaning here"))


def _fault(token: _Token, cause: str, kind: type[InputError] = InputError) -> InputError:
    return kind(f"The formula cannot be read at position {token.position}: {cause}.")
