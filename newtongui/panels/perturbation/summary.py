"""A study's figures, and what they mean in plain words. No Qt."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from newtonhra.arithmetic import ExactVector, Real, log10, to_real
from newtonhra.output import bound_text, display_text
from newtonhra.perturbation import PerturbationStudy
from newtonhra.progress import Progress
from newtonhra.uncertainty import LEVELS, level_of

from .deltas import OWN, Choice, exact_delta
from .scenario import Scenario

LONGEST_VERDICT = 215
"""In characters."""


def figure_text(value: Any, digits: int = 3) -> str:
    return display_text(value, digits).replace("inf", "∞").replace("e-0", "e-").replace("e+0", "e+")


def _upper_text(value: Real) -> str:
    return figure_text(bound_text(value, 3))


def decades_of(numbers: ExactVector) -> int:
    """The power of ten just above the spread of a column, which absolute moves are measured against."""
    spread = numbers[numbers.wide.argmax()] - numbers[(-numbers.wide).argmax()]
    return min(max(math.ceil(log10(to_real(spread or numbers[0] or Fraction(1)))), -280), 300)


@dataclass(frozen=True)
class Moved:
    """The nodes or the values, as the list of sliders shows them."""

    choice: Choice
    texts: Sequence[str]
    """The editor's whole column."""
    numbers: ExactVector
    deltas: ExactVector | None
    single: int | None
    """The index of the one that the pattern ``single`` moves."""
    closest: tuple[int, ...] = ()

    def pattern_text(self, index: int) -> str:
        """A pattern's δ, which is a double, as the shortest text for it."""
        return "0" if self.deltas is None else figure_text(float(self.deltas.rounded[index]) or 0, 17)


@dataclass(frozen=True)
class Summary:
    study: PerturbationStudy
    other_bound: Real
    rows: Sequence[int]
    """The editor's row for each node."""
    moved: dict[str, Moved]
    """Under ``node`` and ``value``."""
    meaning: str
    verdict: str
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def summarise(scenario: Scenario, progress: Progress) -> Summary:
    study, checked = scenario.study(progress), scenario.snapshot.checked(progress)
    problem, moves = scenario.snapshot.problem(progress), scenario.value_moves(progress)
    notes = [note for note in study.notes if note != study.model.pieces_note]  # the readouts name the piece
    if problem.is_hermite:
        notes.append("BD(L) and the singular values are those of the nodes, without the derivatives.")

    def moved(choice: Choice, numbers: ExactVector, deltas: Any, closest: tuple[int, ...] = ()) -> Moved:
        single = scenario.single_index(progress, choice) if choice.pattern == "single" else None
        return Moved(choice, scenario.snapshot.study.columns[choice.column], numbers, deltas, single, closest)

    nodes = moved(scenario.choice, problem.nodes, study.deltas, study.model.pair)
    values = moved(scenario.of_values, problem.values, moves and moves.deltas)
    return Summary(
        study,
        study.other_bound,
        checked.rows,
        {"node": nodes, "value": values},
        *_verdict(scenario, nodes, values, progress),
        tuple(notes),
        (checked.warning,) if checked.faults else (),
    )


def _moves_in_words(moved: Moved, theta: Real, study: PerturbationStudy) -> str:
    if moved.single is not None:
        place = study.model.nodes.place(moved.single)
        return f"the {moved.choice.what} in {place} gets δ = {figure_text(theta)}"
    return f"the {moved.choice.what}s move by up to {_upper_text(theta)}" + " of their size" * (
        not moved.choice.absolute
    )


def _verdict(scenario: Scenario, nodes: Moved, values: Moved, progress: Progress) -> tuple[str, str]:
    study, moves = scenario.study(progress), scenario.value_moves(progress)
    model, of_values = study.model, 0.0 if moves is None else moves.deltas.largest
    for moved in nodes, values:
        if moved.choice.pattern == "single" and moved.single is None:
            what = moved.choice.what
            return "caution", f"Row {moved.choice.row} is not in use, so no {what} moves. Choose another row."
    if len(model.nodes) == 1 and not of_values:
        return "muted", "With one node, BD(L) is the number 1 wherever the node lies. Add rows to see more."
    if study.theta == 0 and not of_values:
        return "muted", "Every δ is 0, so nothing moves. Drag a slider in the list, or choose a pattern."
    advice = f"The bound exists for θ below {figure_text(model.theta_limit)}."
    if study.crossing or study.observed == math.inf:
        return "poor", " ".join([*study.warnings[:-1], advice])
    curve = scenario.survey(progress).of_moves(study.moves, moves)
    level = max(curve.level, level_of(study.observed), key=LEVELS.index)
    if study.warnings:
        return max(level, "caution", key=LEVELS.index), f"{study.warnings[0]} {advice} Here {curve.sentence}."
    causes = [
        _moves_in_words(m, theta, study) for m, theta in ((nodes, study.theta), (values, of_values)) if theta
    ]
    text = f"{' and '.join(causes)}: {curve.sentence}"
    if study.theta and study.observed == 0:
        text += ", and no entry of BD(L) changes"
    elif study.theta:
        text += f", and an entry of BD(L) changes by up to {_upper_text(study.observed)} of itself"
    text = f"{text[0].upper()}{text[1:]}."
    if nodes.choice.pattern == OWN and 0 < study.theta < to_real(exact_delta(nodes.choice.theta)):
        text += " No slider is at an end, so θ is less than the size set above."
    return level, text
