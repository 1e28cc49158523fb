"""Methods side by side: on the user's data, as N grows, and in the paper's experiments."""

from .growth import generated_problems, leading_problems
from .outcomes import COMPARED_TASKS, Outcome, compare, compare_sizes, yardstick
from .paper import TITLES, PaperCell, reproduce_paper

__all__ = [
    "COMPARED_TASKS",
    "TITLES",
    "Outcome",
    "PaperCell",
    "compare",
    "compare_sizes",
    "generated_problems",
    "leading_problems",
    "reproduce_paper",
    "yardstick",
]
