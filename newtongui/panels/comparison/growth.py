"""How each method's error grows with the number of nodes."""

from __future__ import annotations

from newtonhra import tables
from newtonhra.comparison import Outcome, compare_sizes, generated_problems, leading_problems
from newtonhra.limits import MAX_MATRIX_NODES
from newtonhra.problem import FAMILIES, ORDERS
from newtonhra.progress import Progress

from ...plots import LinePlot, Series
from ..base import Panel
from ..controls import MAX_SEED, Choice, Count, Field, control_row
from ..figures import ROUNDING, Figure, method_style
from ..views import Report, Reporter, View, split
from .chooser import SETTINGS, TASK_TITLES, Chooser, require_methods
from .outcomes import MEASURES, WORST_ENTRY_TIP, OutcomeTable

_PLOT = "error-growth"
DEFAULTS = {
    "data": "rows",
    "largest": 100,
    "measure": "componentwise_error",
    "from": "0",
    "to": "1",
    "formula": "",
    "order": "increasing",
    "seed": 0,
}


def _report(outcomes: tuple[Outcome, ...], task: str, measure: str) -> Report:
    series, warnings = [], []
    for method in dict.fromkeys(outcome.method for outcome in outcomes):
        own = [outcome for outcome in outcomes if outcome.method == method]
        sizes, errors = [one.size for one in own], [getattr(one, measure) for one in own]
        series.append(Series(method, sizes, errors, line="solid", **method_style(method, len(own))))
        if gap := next((one for one in own if one.errors is None), None):
            warnings.append(f"{method} has no error to show at N = {gap.size:,}. {gap.note}")
    figure = Figure(
        f"{TASK_TITLES.get(task, task)}: error against N",
        "number of nodes N",
        f"relative error, {MEASURES[measure]}",
        tuple(series),
        log_y=True,
        whole_x=True,
        markers=(ROUNDING,),
    )
    return Report(tables.comparison_table(outcomes), warnings=tuple(warnings), figures={_PLOT: figure})


class GrowthView(View):
    title = "Error against N"
    summary = "How each method's error grows with the number of nodes N, on your rows or on generated data."
    name, export_title = "errors-against-n", "Errors against N"
    settings = (*SETTINGS, *DEFAULTS)

    def __init__(self, panel: Panel, chooser: Chooser):
        super().__init__(panel)
        self._chooser = chooser
        self.data = Choice(
            panel,
            "data",
            {
                "rows": "The table's first N rows",
                **{name: f"Generated: {text}" for name, text in FAMILIES.items()},
            },
            "Where the N nodes come from. Generated data leave your table as it is.",
        )
        self.largest = Count(panel, "largest", 2, MAX_MATRIX_NODES, "The largest number of nodes to try.")
        self.measure = Choice(
            panel,
            "measure",
            MEASURES,
            f"Worst entry: {WORST_ENTRY_TIP}\n2-norm: the whole error over the whole answer.",
        )
        self.low = Field(panel, "from", "", "The lower end of the interval of the nodes.")
        self.high = Field(panel, "to", "", "The upper end of the interval of the nodes.")
        self.formula = Field(
            panel,
            "formula",
            "random, of alternating sign",
            "A formula in x for the values, such as 1/(1+25*x^2). Leave it empty for the paper's random "
            "integers of alternating sign.",
        )
        self.order = Choice(
            panel,
            "order",
            {order: order.capitalize() for order in ORDERS if order != "given"},
            "The order of the nodes. The paper's theorems need increasing or decreasing nodes. In Leja order "
            "each node is as far as can be from those before it.",
        )
        self.seed = Count(panel, "seed", 0, MAX_SEED, "The same seed gives the same random data.")
        for field in self.low, self.high:
            field.setMaximumWidth(90)
        self.generator = control_row(
            ("From", self.low),
            ("To", self.high),
            ("Values", self.formula),
            ("Order", self.order),
            ("Seed", self.seed),
            stretch=False,
        )
        self.plot = self.add_plot(_PLOT, "Error against N", LinePlot(whole_x=True))
        self.table = OutcomeTable(panel.runner, self.name, hidden=("task",))
        self.results = split((self.plot, 7), (self.table, 3), vertical=True)
        self.column.addWidget(
            control_row(("Data", self.data), ("Up to N =", self.largest), ("Error", self.measure))
        )
        self.column.addWidget(self.generator)
        self.column.addWidget(self.results, 1)

    def load_settings(self) -> None:
        self.generator.setVisible(self.data.currentData() != "rows")

    def _recipe(self) -> tuple[str, int, str, str, str, str, int]:
        """The arguments of ``generated_problems``."""
        settings = self.panel.settings
        texts = settings["from"], settings["to"], settings["formula"]
        return (
            self.data.currentData(),
            self.largest.value(),
            *texts,
            self.order.currentData(),
            self.seed.value(),
        )

    def work(self) -> Reporter:
        snapshot, (task, methods) = self.panel.document.snapshot, self._chooser.choice
        recipe, measure = self._recipe(), self.measure.currentData()

        def report(progress: Progress) -> Report:
            require_methods(methods)
            if recipe[0] == "rows":
                problems = leading_problems(snapshot.problem(progress), recipe[1])
            else:
                problems = generated_problems(*recipe, progress)
            return _report(compare_sizes(problems, task, methods, progress), task, measure)

        return report

    def show_report(self, report: Report) -> None:
        super().show_report(report)
        self.table.show_outcomes(report.table)

    def clear(self) -> None:
        super().clear()
        self.table.clear()

    def script_lines(self) -> list[str]:
        recipe, (task, methods) = self._recipe(), self._chooser.choice
        call = (
            f"leading_problems(problem, {recipe[1]})"
            if recipe[0] == "rows"
            else f"generated_problems{recipe!r}"
        )
        return [
            f"problems = newtonhra.{call}",
            f"show(tables.comparison_table(newtonhra.compare_sizes(problems, {task!r}, {methods!r})))",
        ]
