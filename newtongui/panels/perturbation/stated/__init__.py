"""The page on which the user states how well x and y are known, and its views of what follows."""

from .band_view import BandView
from .budget_view import BudgetView
from .inquiry import STATED_DEFAULTS
from .results_view import ResultsView
from .simulation_view import SimulationView
from .statement import Statement

__all__ = ["STATED_DEFAULTS", "BandView", "BudgetView", "ResultsView", "SimulationView", "Statement"]
