"""Curves on which moves and uncertainties are tested, and their pieces by textbook arithmetic."""

from fractions import Fraction

import mpmath

import newtonhra
import oracle
from oracle import exact

NODES = ["0.5", "1", "1.7", "2.1", "3", "3.4", "4.5", "5", "6.2", "7"]
VALUES = ["3.1", "2.2", "2.9", "4.4", "5.0", "4.1", "6.3", "7.7", "7.9", "9.4"]
SLOPES = ["-1.5", None, "2.5", None, "-0.7", "0.2", None, "1.1", None, None]
DATES = [f"{1_700_000_000_000_000_000 + int(Fraction(t) * 10)}" for t in NODES]
ANGLES = ["300", "330", "350", "15", "40", "70", "120", "200", "310", "5"]

CURVES = {
    "one polynomial": (NODES, VALUES, [], {}),
    "unordered": (NODES[::2] + NODES[1::2], VALUES[::2] + VALUES[1::2], [], {}),
    "window": (NODES, VALUES, [], {"window": 4}),
    "auto": (NODES[::-1], VALUES[::-1], [], {"window": "auto"}),
    "monotone": (NODES, VALUES, [], {"window": 6, "monotone": True}),
    "slopes": (NODES, VALUES, [SLOPES], {"window": 3}),
    "nanoseconds": (DATES, VALUES, [], {"window": 3}),
    "break": (NODES, VALUES, [], {"breaks": ["3.2"]}),
    "two sides": ([*NODES[:5], *NODES[4:9]], VALUES, [], {"window": 3, "breaks": ["3"]}),
    "period": (NODES, ANGLES, [], {"window": 3, "period": 360}),
    "log x": (NODES[:6], VALUES[:6], [], {"log": "x"}),
    "log y": (NODES, VALUES, [], {"window": 4, "log": "y"}),
    "log-log with slopes": (NODES, VALUES, [SLOPES], {"window": 3, "log": "xy"}),
}

mp = mpmath.mp.clone()
mp.dps = 130


def real(number):
    return mp.mpf(exact(number).numerator) / exact(number).denominator


def fraction(number):
    return Fraction(*mpmath.libmp.to_rational(number._mpf_))


def ln(number):
    return fraction(mp.log(real(number)))


class Case:
    """``self.data`` are the nodes and the values as fractions; values that wrap are unwrapped."""

    def __init__(self, name, **uncertainties):
        nodes, values, self.derivatives, options = CURVES[name]
        problem = newtonhra.Problem(nodes, values, self.derivatives, breaks=options.get("breaks", ()))
        self.curve, self.log = (
            newtonhra.interpolate(problem, **options, **uncertainties),
            options.get("log", ""),
        )
        self.data = [exact(t) for t in nodes], [exact(f) for f in values]
        self.turns = [0, 0, 0, 360, 360, 360, 360, 360, 360, 720] if "period" in options else [0] * len(nodes)
        low, high = problem.nodes.span
        self.points = [low + (high - low) * Fraction(k, 23) for k in (1, 5, 8, 12, 17, 22)]

    def newton(self, rows, data):
        """The centres and the coefficients of the polynomial through these rows, on the curve's scales."""
        t, f = [data[0][row] for row in rows], [data[1][row] + self.turns[row] for row in rows]
        slopes = [
            [
                column[row]
                and exact(column[row]) * (x if "x" in self.log else 1) / (y if "y" in self.log else 1)
                for row, x, y in zip(rows, t, f, strict=True)
            ]
            for column in self.derivatives
        ]
        t, f = (list(map(ln, part)) if axis in self.log else part for axis, part in (("x", t), ("y", f)))
        return oracle.newton(t, f, slopes)

    def value(self, x, data, order=0):
        """With the rows that the unmoved curve uses at x."""
        form = self.newton(self.curve.rows_used(x), data)
        if not self.log:
            return oracle.evaluate(*form, x, order)
        inner = ln(x) if "x" in self.log else x
        height = oracle.evaluate(*form, inner)
        height = fraction(mp.exp(real(height))) if "y" in self.log else height
        if not order:
            return height
        return (
            oracle.evaluate(*form, inner, 1)
            * (height if "y" in self.log else 1)
            / (x if "x" in self.log else 1)
        )

    def gradient(self, result):
        """[∂/∂t, ∂/∂f] of a list of results, by row. In rationals, a step of 1e-45 is off by about 1e-45."""
        step, before = Fraction(1, 10**45), result(self.data)

        def slopes(axis, row):
            data = [list(column) for column in self.data]
            data[axis][row] += step
            return [float((new - old) / step) for new, old in zip(result(data), before, strict=True)]

        return [[slopes(axis, row) for row in range(len(self.data[0]))] for axis in range(2)]
