"""Whether the conditions of high relative accuracy hold, and which row breaks them."""

from __future__ import annotations

from dataclasses import dataclass

from .problem import Problem


@dataclass(frozen=True)
class Diagnosis:
    order: str
    """``increasing``, ``decreasing`` or ``unordered``."""
    alternating: bool
    holds: bool
    """Whether Theorem 1 applies."""
    row: int | None
    """The first row that breaks the conditions, counted from 1."""
    message: str

    def __str__(self) -> str:
        return self.message


def diagnose(problem: Problem) -> Diagnosis:
    """Check for ordered nodes and alternating values. A zero may stand for either sign."""
    nodes = problem.nodes
    nodes.check_distinct()
    phase = problem.values.signs.copy()
    phase[1::2] *= -1
    lead = phase[0] or phase[(phase != 0).argmax()] or 1.0
    (clashes,) = (phase == -lead).nonzero()
    faults: dict[int, list[str]] = {}
    if nodes.first_unordered is not None:
        row = nodes.first_unordered
        faults.setdefault(row, []).append(f"the node in {nodes.place(row)} breaks the order of the nodes")
    if len(clashes):
        row = int(clashes[0])
        faults.setdefault(row, []).append(f"the value in {nodes.place(row)} does not alternate in sign")
    if problem.is_hermite:
        row = next(row for row, known in enumerate(problem.taylor) if len(known) > 1)
        faults.setdefault(row, []).append(f"{nodes.place(row)} has a derivative")
    if faults:
        causes = " and ".join(cause for row in sorted(faults) for cause in faults[row])
        message = f"The conditions for high relative accuracy in 53 bits do not hold: {causes}."
    else:
        message = (
            f"The conditions for high relative accuracy hold: the nodes are {nodes.order} "
            "and the values alternate in sign."
        )
    return Diagnosis(nodes.order, not len(clashes), not faults, min(faults) + 1 if faults else None, message)
