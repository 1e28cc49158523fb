"""The studies of the Examples menu. Each file's notes give its origin."""

from ..resource_files import resource_path
from .contents import Study
from .file_format import SUFFIX, load_study

FIRST_EXAMPLE = "steam-table"

EXAMPLES = {
    "First steps": {
        "steam-table": "Look-Up in a Steam Table",
        "engine-map": "A Two-Way Table with Holes",
        "damped-wave": "A Damped Wave",
        "runge-equispaced": "Runge's Phenomenon",
        "runge-chebyshev": "Runge's Function at Chebyshev Nodes",
        "exponential": "Smooth Data That Lose Digits",
        "hermite": "Values and Slopes",
    },
    "The paper's experiments": {
        "paper-increasing-25": "25 Increasing Nodes, Alternating Values",
        "paper-decreasing-25": "25 Decreasing Nodes, Alternating Values",
        "paper-increasing-100": "100 Increasing Nodes, Alternating Values",
        "paper-runge-50": "Runge's Function at 50 Nodes in [−2, 2]",
    },
    "Public facts": {
        "vapour-pressure": "Vapour Pressure of Water",
        "standard-atmosphere": "Pressure in the Standard Atmosphere",
        "census": "Population of the United States",
        "sums-of-cubes": "Sums of Cubes",
    },
}
"""For each section of the menu: the name of each file, and its entry."""


def load_example(name: str) -> Study:
    return load_study(resource_path("examples", name + SUFFIX))
