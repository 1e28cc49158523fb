"""The singular values of L, accurate beside another method's, and the condition number."""

from __future__ import annotations

from dataclasses import dataclass

from newtonhra import tables
from newtonhra.arithmetic import Result, U, log10
from newtonhra.errors import LimitError, MethodError
from newtonhra.matrix import NewtonMatrix
from newtonhra.methods import methods_for
from newtonhra.output import Table, display_text
from newtonhra.progress import Progress

from ...plots import LinePlot, Marker, Series
from ...widgets import EVERY_DIGIT, TableView
from ..base import Export, Panel, TableExport
from ..controls import Choice, control_row
from ..figures import Figure, method_style
from ..row_choice import DEFAULTS, PARTS, ChosenRows, RowChoice
from ..views import Report, Reporter, View, caption, error_colors, order_columns, split

_TASK = "singular-values"


@dataclass(frozen=True)
class _Request:
    rows: ChosenRows
    beside: str

    def _spectra(self, progress: Progress) -> tuple[dict[str, Result], tuple[str, ...]]:
        """The accurate values first. The other method may fail, and then says why."""
        matrix = NewtonMatrix(self.rows.problem(progress).nodes)
        spectra = {"auto": matrix.singular_values("auto", progress)}
        try:
            spectra[self.beside] = matrix.singular_values(self.beside, progress)
        except (MethodError, LimitError) as error:
            return spectra, (str(error),)
        return spectra, ()

    def conditions(self, progress: Progress) -> Table:
        return tables.condition_table(self._spectra(progress)[0])

    def report(self, progress: Progress) -> Report:
        spectra, failures = self._spectra(progress)
        headline = _headline(tables.condition_table(spectra))
        accurate = spectra.pop("auto")
        ranks = range(1, len(accurate) + 1)
        series = [
            Series(name, ranks, one, line="dash", **method_style(name)) for name, one in spectra.items()
        ]
        series.append(Series("accurate", ranks, accurate, line="solid", **method_style("auto")))
        floor = Marker("largest × 1.1e-16", y=accurate[0] * U, color="grey", line="dot", fit=False)
        figure = Figure(
            "Singular values of L",
            "k, largest first",
            "singular value σₖ",
            tuple(series),
            log_y=True,
            whole_x=True,
            markers=(floor,) * bool(accurate[-1] < floor.y),
        )
        table = tables.spectrum_table(accurate, spectra, progress)
        return Report(
            table,
            self.rows.note(progress) + " ".join(table.notes),
            (*table.warnings, *failures),
            figures={"spectrum": figure},
            result=headline,
        )


def _headline(conditions: Table) -> str:
    accurate, *others = conditions.column("condition_number")
    lost = round(log10(accurate))
    text = f"Condition number of L: {display_text(accurate, 6)}."
    if lost:
        text += f" A general solver may lose {'all' if lost >= 16 else f'about {lost} of its'} 16 digits."
    for name, other in zip(conditions.column("method")[1:], others, strict=True):
        text += f" The method {name} gives {display_text(other, 6)}."
    return text


class SpectrumView(View):
    title = "Singular Values"
    summary = "How much L stretches in each direction, and its condition number."
    name, export_title = _TASK, "Singular Values"
    parts, settings = PARTS, ("beside", *DEFAULTS)

    def __init__(self, panel: Panel, rows: RowChoice):
        super().__init__(panel)
        self._rows = rows
        self.beside = Choice(panel, "beside", {}, "The method to show beside the accurate singular values.")
        self.beside.list_methods(_TASK, without="auto")
        self.headline = caption()
        font = self.headline.font()
        font.setBold(True)
        self.headline.setFont(font)
        self.plot = self.add_plot("spectrum", "Spectrum", LinePlot(whole_x=True))
        others = [method.name for method in methods_for(_TASK)]
        self._differences = [f"{name}_rel_difference" for name in others]
        self.table = TableView(
            panel.runner,
            _TASK,
            titles={
                "singular_value": "accurate σₖ",
                "rel_error_bound": "relative bound\non arithmetic",
                **dict.fromkeys(self._differences, "off by"),
            },
            tooltips={
                "k": "The rank, from the largest singular value to the smallest.",
                "singular_value": "By the method auto.",
                "rel_error_bound": "The accurate value is off by at most this share of it.",
                **dict.fromkeys(others, "What the method chosen above gives."),
                **dict.fromkeys(self._differences, "Its relative difference from the accurate value."),
            },
            digits={
                "singular_value": EVERY_DIGIT,
                "rel_error_bound": 2,
                **dict.fromkeys(self._differences, 2),
            },
        )
        self.column.addWidget(control_row(("Compare with", self.beside)))
        self.column.addWidget(
            caption(
                "The singular values say how much L stretches in each direction, and the condition number is "
                "the largest over the smallest. The usual method, dense, promises nothing for those below "
                "1.1e-16 times the largest."
            )
        )
        self.column.addWidget(self.headline)
        self.column.addWidget(split((self.plot, 40), (self.table, 60)), 1)
        self.column.addWidget(self.note)

    def _request(self) -> _Request:
        return _Request(self._rows.chosen, self.beside.currentData())

    def work(self) -> Reporter:
        return self._request().report

    def show_report(self, report: Report) -> None:
        super().show_report(report)
        self.table.set_table(report.table, error_colors(report.table, self._differences))
        order_columns(self.table, (name for name in report.table.names if name != "rel_error_bound"))
        self.headline.setText(report.result)

    def clear(self) -> None:
        super().clear()
        self.table.clear()
        self.headline.clear()

    def exports(self) -> list[Export]:
        return [
            *super().exports(),
            TableExport("condition-number", "Condition Number", self._request().conditions),
        ]

    def script_lines(self) -> list[str]:
        beside = self.beside.currentData()
        return [
            *self._rows.chosen.script_lines(),
            "L = newtonhra.NewtonMatrix(problem.nodes)",
            "accurate, others = L.singular_values(), {}",
            "try:",
            f"    others[{beside!r}] = L.singular_values({beside!r})",
            "except newtonhra.NewtonError as error:",
            "    print(error, file=sys.stderr)",
            "show(tables.spectrum_table(accurate, others))",
            "show(tables.condition_table({'auto': accurate, **others}))",
        ]
