"""The registry of methods. The command line, the window and the workflow tasks all list what is here."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .. import coefficients
from ..arithmetic import Result
from ..errors import InputError
from ..matrices import bidiagonal, singular
from ..problem import Nodes, diagnose
from ..progress import Progress
from . import dense, reference

TASKS = ("coefficients", "bd", "inverse", "singular-values")


@dataclass(frozen=True)
class Method:
    name: str
    task: str
    function: Callable[[Any, Progress], Result]
    """Takes a ``Problem`` for the coefficients, and ``Nodes`` for every other task."""
    guarantee: Callable[[Any], bool]
    """Whether high relative accuracy is guaranteed, for the same argument."""
    description: str


_registry: dict[tuple[str, str], Method] = {}


def register_method(method: Method) -> None:
    _registry[checked_task(method.task), method.name] = method


def checked_task(task: str) -> str:
    if task not in TASKS:
        raise InputError(f"There is no task {task!r}. Choose from {', '.join(TASKS)}.")
    return task


def methods_for(task: str) -> tuple[Method, ...]:
    checked_task(task)
    return tuple(method for method in _registry.values() if method.task == task)


def find_method(task: str, name: str) -> Method:
    if (task, name) not in _registry:
        names = ", ".join(method.name for method in methods_for(task))
        raise InputError(f"There is no method {name!r} for the task {task}. Choose from {names}.")
    return _registry[task, name]


def _always(_: Any) -> bool:
    return True


def _never(_: Any) -> bool:
    return False


def _alternating(problem: Any) -> bool:
    return diagnose(problem).holds


def _ordered(nodes: Nodes) -> bool:
    return nodes.order != "unordered"


_AUTO = "The paper's route where its theorems apply, more precision where they do not"
_BIDIAGONAL = "From the bidiagonal decomposition of L, in 53-bit arithmetic (Corollary 2)"
_DENSE = "LAPACK on the formed matrix L: the usual way, and the paper's baseline"
_REFERENCE = "mpmath at 100 digits, or as many more as the problem needs"

for _method in (
    Method("auto", "coefficients", coefficients.proven, _always, _AUTO),
    Method(
        "recurrence",
        "coefficients",
        coefficients.by_recurrence,
        _alternating,
        "Divided differences in 53-bit arithmetic (Theorem 1)",
    ),
    Method("bidiagonal", "coefficients", bidiagonal.solve, _alternating, _BIDIAGONAL),
    Method("dense", "coefficients", dense.solve, _never, _DENSE),
    Method("reference", "coefficients", reference.solve, _always, _REFERENCE),
    Method("auto", "bd", bidiagonal.accurate_bd, _always, "Each entry rounded once"),
    Method("bidiagonal", "bd", bidiagonal.accurate_bd, _always, "The BD that the method bidiagonal works on"),
    Method(
        "plain", "bd", bidiagonal.plain_bd, _always, "Algorithms 1 and 2 in 53-bit arithmetic (Theorem 3)"
    ),
    Method("reference", "bd", reference.bd, _always, _REFERENCE),
    Method(
        "auto",
        "inverse",
        bidiagonal.closed_form_inverse,
        _always,
        "The closed form, for any order of the nodes",
    ),
    Method("bidiagonal", "inverse", bidiagonal.inverse, _ordered, _BIDIAGONAL),
    Method("dense", "inverse", dense.inverse, _never, _DENSE),
    Method("reference", "inverse", reference.inverse, _always, _REFERENCE),
    Method("auto", "singular-values", singular.automatic, _always, _AUTO),
    Method("bidiagonal", "singular-values", singular.from_bd, _ordered, _BIDIAGONAL),
    Method("dense", "singular-values", dense.singular_values, _never, _DENSE),
    Method("reference", "singular-values", reference.singular_values, _always, _REFERENCE),
):
    register_method(_method)
