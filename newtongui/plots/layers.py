"""What a plot is given to show. Nothing here uses Qt, so a worker can build it."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

from .column import Column, single

COLORS = {  # Okabe and Ito's, adjusted for contrast on a light and on a dark ground
    "blue": ("#0072b2", "#56b4e9"),
    "vermilion": ("#d55e00", "#ff8a4c"),
    "green": ("#009e73", "#2fcf9f"),
    "purple": ("#b8578f", "#e39bc4"),
    "amber": ("#b98300", "#f0e442"),
    "grey": ("#737b87", "#9aa2ad"),
    "ink": ("#1b1e23", "#e6e8eb"),
}
DASHES = {"solid": (), "dash": (8, 5), "dot": (2, 4), "dashdot": (9, 4, 2, 4), "longdash": (16, 6)}
SYMBOLS = ("circle", "square", "triangle", "diamond", "cross", "plus", "ring")


@dataclass(eq=False)
class Series:
    """Points, joined by a line, marked by symbols, or both. ``None`` and NaN leave a gap.

    What is left at ``"auto"`` follows its place in the plot. ``fit`` widens the view to show it. ``band`` is
    its low and high edge, an error is half a bar, and ``samples`` has a faint curve in each row.
    """

    name: str
    x: Any
    y: Any
    _: KW_ONLY
    color: str = "auto"
    line: str | None = "auto"
    symbol: str | None = None
    size: float | None = None
    fit: bool = True
    draggable: bool = False
    legend: bool = True
    band: tuple[Any, Any] | None = None
    x_error: Any = None
    y_error: Any = None
    samples: Any = None

    def __post_init__(self) -> None:
        for choice, known in (self.color, COLORS), (self.line, DASHES), (self.symbol, SYMBOLS):
            if choice not in (None, "auto", *known):
                raise ValueError(f"{choice!r} is not one of {', '.join(known)}.")
        x, y = self.columns = self.x if isinstance(self.x, Column) else Column(self.x), Column(self.y)
        self.edges = [Column(edge) for edge in self.band or ()]
        self.faint = [Column(row) for row in (() if self.samples is None else self.samples)]
        given = ((k, error) for k, error in enumerate((self.x_error, self.y_error)) if error is not None)
        self.errors = {k: Column(one if hasattr(one, "__len__") else [one] * len(x)) for k, one in given}
        for other in y, *self.edges, *self.faint, *self.errors.values():
            if len(other) != len(x):
                raise ValueError(f"The series {self.name!r} has {len(x)} x values and {len(other)} y values.")
        reaches = {k: (-abs(error.wide), abs(error.wide)) for k, error in self.errors.items()}
        self.bars = {k: [Column(self.columns[k].cells, end) for end in ends] for k, ends in reaches.items()}


@dataclass
class Marker:
    """A line across the plot at one ``x`` or one ``y``, which may be 0 or infinity."""

    name: str
    _: KW_ONLY
    x: Any = None
    y: Any = None
    color: str = "ink"
    line: str = "dash"
    fit: bool = True
    movable: bool = False
    legend: bool = True

    def __post_init__(self) -> None:
        if (self.x is None) == (self.y is None):
            raise ValueError("A marker needs either x or y.")
        self.direction, self.place = (1, single(self.y)) if self.x is None else (0, single(self.x))


@dataclass(frozen=True)
class Region:
    """A shaded stretch of x. An end that is ``None`` runs to the plot's edge."""

    name: str
    _: KW_ONLY
    x: tuple[Any, Any] = (None, None)
    color: str = "grey"
