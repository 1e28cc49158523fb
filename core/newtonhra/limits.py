"""The sizes past which the engine refuses at once."""

from .errors import LimitError

MAX_NODES = 10_000
MAX_MATRIX_NODES = 2_000
MAX_PRECISE_SVD_NODES = 200
MAX_PIECES = 10_000
MAX_ROWS = 1_000_000
MAX_GRID_CELLS = 4_000_000
MAX_POINTS = 10_000_000
MAX_SAMPLES = 10_000_000
MAX_FILE_BYTES = 200_000_000
MAX_DIGITS = 1_000
MAX_EXPONENT = 10_000


def check_polynomial_size(count: int) -> None:
    if count > MAX_NODES:
        raise LimitError(
            f"One polynomial takes at most {MAX_NODES:,} nodes, and this one has {count:,}. "
            "Evaluate through a window (--window K), or use fewer rows."
        )


def check_matrix_size(count: int) -> None:
    if count > MAX_MATRIX_NODES:
        raise LimitError(
            f"This task takes at most {MAX_MATRIX_NODES:,} nodes, and there are {count:,}. Use fewer rows."
        )


def check_row_count(count: int) -> None:
    if count > MAX_ROWS:
        raise LimitError(f"A table takes at most {MAX_ROWS:,} rows, and this one has {count:,}. Split it.")


def check_point_count(count: int) -> None:
    if count > MAX_POINTS:
        raise LimitError(
            f"One call evaluates at most {MAX_POINTS:,} points, and {count:,} were asked for. "
            "Ask for them in parts."
        )


def check_grid_size(rows: int, columns: int) -> None:
    if rows * columns > MAX_GRID_CELLS or max(rows, columns) > MAX_ROWS:
        raise LimitError(
            f"A two-way table takes at most {MAX_GRID_CELLS:,} cells, such as 2,000 × 2,000, in at most "
            f"{MAX_ROWS:,} rows or columns. This one has {rows:,} × {columns:,}. Split it, or thin it out."
        )
