"""Methods side by side: on the user's data, as N grows, and in the paper's experiments."""

from .growth import generated_problems, leading_problems
from .hidden_rows import HiddenRowComparison, HiddenRowScore, compare_on_hidden_rows
from .outcomes import COMPARED_TASKS, Outcome, compare, compare_sizes, yardstick
from .paper import TITLES, PaperCell, reproduce_paper

__all__ = [
    "COMPARED_TASKS",
    "TITLES",
    "HiddenRowComparison",
    "HiddenRowScore",
    "Outcome",
    "PaperCell",
    "compare",
    "compare_on_hidden_rows",
    "compare_sizes",
    "generated_problems",
    "leading_problems",
    "reproduce_paper",
    "yardstick",
]
