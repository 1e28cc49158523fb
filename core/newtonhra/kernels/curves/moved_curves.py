"""The change of a polynomial when its nodes and values move, computed so that none of it cancels."""

import numpy as np

from ...doubles import Floats, Integers, U
from ..jit import allocating, inline, kernel

MOST_BOUNDED_NODES = 128
_LANES = 128


@inline
def _weigh(gaps: Floats, count: int, values: Floats, moves: Floats, steps: Floats, terms: Floats) -> bool:
    """The rows of ``terms`` become w·f, its change, and their majorants. False if the range is too wide."""
    for j in range(count):
        product, excess, most = 1.0, 0.0, 0.0
        for m in range(count):
            if m != j:
                change = (moves[j] - moves[m]) / gaps[j, m]
                size = (abs(moves[j]) + abs(moves[m])) / abs(gaps[j, m])
                product *= gaps[j, m]
                excess += change + excess * change
                most += size + most * size
                if not abs(product) > 1e-80:
                    return False
        factor, size = 1.0 + excess, values[1, j]
        if not (1.0 + most < 1e9 * abs(factor) and abs(moves[j]) < 1):
            return False
        terms[0, j], terms[1, j] = (
            values[0, j] / product,
            (steps[j] - values[0, j] * excess) / product / factor,
        )
        terms[2, j] = size / abs(product)
        terms[3, j] = (abs(steps[j]) + size * most) / abs(product) * (1.0 + most) / (factor * factor)
    return True


@kernel
def bounded_changes(
    counts: Integers,
    gaps: Floats,
    values: Floats,
    moves: Floats,
    steps: Floats,
    pieces: Integers,
    distances: Floats,
) -> tuple[Floats, Floats]:
    """The change at each point, and a bound on its error. O(K²) for a piece and O(K) for a point.

    The first barycentric form, s = s·h + w·f·l and then l = l·h with h = x − t, is carried with its change as
    the nodes move by ``moves`` and the values by ``steps``, and with a majorant of each. ``values`` holds
    each piece's values and their majorants. Pieces are 4 wide and have at most 128 nodes. The bound holds if
    every input is within 10u of its majorant. It is NaN where doubles may overflow or nodes nearly meet.
    """
    changes, errors = np.zeros(len(pieces)), np.zeros(len(pieces))
    terms, weighed, is_sound, is_still, floor = np.empty((4, gaps.shape[1])), -1, False, True, 0.0
    for point in range(len(pieces)):
        piece = pieces[point]
        count = counts[piece]
        if piece != weighed:
            reach = np.abs(steps[piece]).max()
            is_still = reach == 0 and np.abs(moves[piece]).max() == 0
            floor = 1e-100 * (1.0 + reach + values[piece, 1].max())  # for what underflows
            is_sound = is_still or _weigh(
                gaps[piece], count, values[piece], moves[piece], steps[piece], terms
            )
            weighed = piece
        if is_still:
            continue
        s, ds, line, dline, far = 0.0, 0.0, 1.0, 0.0, 0.0
        s_size, ds_size, line_size, dline_size = 0.0, 0.0, 1.0, 0.0
        for j in range(count):
            h, a = distances[point, j], moves[piece, j]
            moved, moved_size = h - a, abs(h) + abs(a)
            ds = ds * moved - s * a + (terms[0, j] + terms[1, j]) * dline + terms[1, j] * line
            ds_size = ds_size * moved_size + s_size * abs(a)
            ds_size += (terms[2, j] + terms[3, j]) * dline_size + terms[3, j] * line_size
            s, s_size = s * h + terms[0, j] * line, s_size * abs(h) + terms[2, j] * line_size
            dline, dline_size = dline * moved - line * a, dline_size * moved_size + line_size * abs(a)
            line, line_size, far = line * h, line_size * abs(h), max(far, abs(h))
        changes[point] = ds
        errors[point] = (60 * count + 30) * U * ds_size + floor if is_sound and far < 7 else np.nan
    return changes, errors


@allocating
def _leja_conditions(gaps: Floats, known: Integers) -> Integers:
    """The node of each condition. Each next one is farthest from those before, by the product of gaps."""
    conditions, reach, done, node = np.empty(known.sum(), np.int64), np.ones(len(known)), 0, 0
    for _ in range(len(known)):
        conditions[done : done + known[node]] = node
        done += known[node]
        for other in range(len(known)):
            reach[other] = reach[other] * abs(gaps[node, other]) if reach[other] >= 0 else -1.0
        reach[node] = -1.0
        node = int(reach.argmax())
    return conditions


@kernel
def sampled_changes(
    gaps: Floats, known: Integers, taylor: Floats, distances: Floats, moves: Floats, steps: Floats
) -> Floats:
    """The change of one polynomial at each point (a row) in each sample (a column). O(K²) for a sample.

    Node j has the Taylor coefficients ``taylor[j, :known[j]]``, moves by ``moves[j]``, and its coefficient r
    changes by ``steps[r, j]``. A divided difference D over a gap g changes by (ΔD₊ − ΔD₋ − D·Δg) / (g + Δg),
    and Horner's rule carries its change likewise. Leja's order keeps that stable. There is no bound.
    """
    z, samples = _leja_conditions(gaps, known), moves.shape[1]
    size, found = len(z), np.empty((len(distances), samples))
    plain, table, total = np.empty(size), np.empty((size, _LANES)), np.empty(_LANES)
    for start in range(0, samples, _LANES):
        lanes = min(_LANES, samples - start)
        for i in range(size):
            plain[i], given = taylor[z[i], 0], steps[0, z[i], start:]
            for p in range(lanes):
                table[i, p] = given[p]
        for k in range(1, size):
            for i in range(size - 1, k - 1, -1):
                last, first, row, lower = z[i], z[i - k], table[i], table[i - 1]
                if last == first:
                    plain[i] = taylor[last, k]
                    for p in range(lanes):
                        row[p] = steps[k, last, start + p] if k < len(steps) else 0.0
                    continue
                gap, right, left = gaps[last, first], moves[last, start:], moves[first, start:]
                plain[i] = difference = (plain[i] - plain[i - 1]) / gap
                for p in range(lanes):
                    stretch = right[p] - left[p]
                    row[p] = (row[p] - lower[p] - difference * stretch) / (gap + stretch)
        for point in range(len(distances)):
            value = 0.0
            total[:] = 0.0
            for k in range(size - 1, -1, -1):
                h, move, row = distances[point, z[k]], moves[z[k], start:], table[k]
                for p in range(lanes):
                    total[p] = row[p] + (h - move[p]) * total[p] - move[p] * value
                value = plain[k] + h * value
            for p in range(lanes):
                found[point, start + p] = total[p]
    return found
