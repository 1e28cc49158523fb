"""A study's figures, and what they mean in plain words. No Qt."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from newtonhra.arithmetic import WideArray, to_real
from newtonhra.output import display_text
from newtonhra.perturbation import PerturbationStudy
from newtonhra.progress import Progress

from .deltas import OWN, Choice, exact_delta
from .scenario import Scenario

LONGEST_VERDICT = 270
"""In characters."""


def figure_text(value: Any, digits: int = 3) -> str:
    return display_text(value, digits).replace("inf", "∞").replace("e-0", "e-").replace("e+0", "e+")


@dataclass(frozen=True)
class Summary:
    study: PerturbationStudy
    choice: Choice
    rows: Sequence[int]
    """The editor's row for each node."""
    node_texts: Sequence[str]
    """The editor's whole column of nodes."""
    single: int | None
    """The index of the node that the pattern ``single`` moves."""
    meaning: str
    verdict: str
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    def pattern_text(self, index: int) -> str:
        """A pattern's δ, which is a double, as the shortest text for it."""
        return figure_text(float(self.study.deltas.rounded[index]) or 0, 17)


def summarise(scenario: Scenario, progress: Progress) -> Summary:
    study, checked = scenario.study(progress), scenario.snapshot.checked(progress)
    notes = list(study.notes)
    if scenario.snapshot.problem(progress).is_hermite:
        notes.append("BD(L) and the singular values are those of the nodes, without the derivatives.")
    single = scenario.single_index(progress) if scenario.choice.pattern == "single" else None
    return Summary(
        study,
        scenario.choice,
        checked.rows,
        scenario.snapshot.study.columns[0],
        single,
        *_verdict(scenario.choice, study, single),
        tuple(notes),
        (checked.warning,) if checked.faults else (),
    )


def _verdict(choice: Choice, study: PerturbationStudy, single: int | None) -> tuple[str, str]:
    model = study.model
    if len(model.nodes) == 1:
        return "muted", "With one node, BD(L) is the number 1 wherever the node lies. Add rows to see more."
    if choice.pattern == "single" and single is None:
        return "caution", f"Row {choice.row} is not in use, so no node moves. Choose another row."
    if study.theta == 0:
        return "muted", "Every δ is 0, so no node moves. Drag the slider of a node, or choose a pattern."
    if study.warnings:
        advice = f"The bound exists for θ below {figure_text(model.theta_limit)}."
        if study.observed != math.inf:
            advice += " The observed change is right all the same."
        return "poor" if study.crossing else "caution", " ".join([*study.warnings, advice])
    text = f"The nodes move by up to {figure_text(study.theta)} of their size, and "
    if single is not None:
        text = f"The node in {model.nodes.place(single)} gets δ = {figure_text(study.theta)}, and "
    if study.observed == 0:
        text += "no entry of BD(L) changes."
    else:
        gain = (WideArray.of(study.observed) / study.theta)[()]
        times = f"{gain:,.0f}" if 100 <= gain < 1e6 else figure_text(gain)
        text += f"an entry of BD(L) changes by up to {figure_text(study.observed)}: {times} times as much."
    text += f" For any δ of this size, the bound is {figure_text(study.bound)}."
    if choice.pattern == OWN and study.theta < to_real(exact_delta(choice.theta)):
        text += " No slider is at an end, so θ is less than the size set above."
    return "good", text
