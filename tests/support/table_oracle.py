"""What a curve with options should give, in mpmath, from the rows that it says it uses."""

from fractions import Fraction

import mpmath

mp = mpmath.mp.clone()
mp.dps = 70


def real(number):
    exact = Fraction(*number.as_integer_ratio()) if not isinstance(number, str) else Fraction(number)
    return mp.mpf(exact.numerator) / exact.denominator


def lagrange(nodes, values, log=""):
    t = [mp.log(node) if "x" in log else node for node in nodes]
    f = [mp.log(value) if "y" in log else value for value in values]

    def at(x):
        x = mp.log(x) if "x" in log else x
        y = mp.fsum(
            f[j] * mp.fprod((x - t[k]) / (t[j] - t[k]) for k in range(len(t)) if k != j)
            for j in range(len(t))
        )
        return mp.exp(y) if "y" in log else y

    return at


def through(curve, rows):
    """The curve's polynomial through these rows, on its scales, before any wrapping."""
    nodes, values = curve.problem.nodes, curve.unwrapped_values
    rows = [int(row) for row in rows]
    return lagrange(
        [real(nodes[row]) for row in rows], [real(values[row]) for row in rows], curve.options.log
    )


def derivative(curve, x, order=0):
    return mp.diff(through(curve, curve.rows_used(x)), real(x), order)


def integral(curve, low=None, high=None):
    pieces = curve.pieces((low, high))
    return mp.fsum(
        mp.quad(
            through(curve, piece.rows),
            mp.linspace(real(piece.low), real(piece.high), 3),
            maxdegree=4,
            method="gauss-legendre",
        )
        for piece in pieces
    )


def holds(value, bound, truth, relative=1e-14):
    """The bound is true, and it is small."""
    return abs(real(value) - truth) <= real(bound) + abs(truth) * 1e-40 and bound <= relative * abs(truth)
