"""A column of dates or times, turned into nodes."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from ...arithmetic import exact_text, quoted
from ...errors import InputError
from ...progress import Progress
from ..report import Places, Report, batches, joined
from ..spelling import DAY, NO_RESULT, Moment, dates
from .durations import TIME_UNITS
from .iso_columns import IsoMoments
from .settings import NumberSettings
from .time_axis import TimeAxis, check_comparable

_ORDER_WORDS = {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"}


def settle_date_order(
    cells: Sequence[str], places: Places, progress: Progress, preferred: str | None = None
) -> str | None:
    """The one order in which every date exists. Where several fit and disagree, the user is asked."""
    first_rows: dict[str, int] = {}
    for batch in batches(len(cells), progress, "Reading dates"):
        for row, cell in enumerate(cells[batch], batch.start):
            if date := dates.unsettled_date(cell):
                first_rows.setdefault(date, row)
    if not first_rows:
        return None
    orders = dates.possible_orders(next(iter(first_rows)))
    witness = ""
    for date, row in first_rows.items():
        possible = [
            order for order in dates.possible_orders(date) if dates.day_in_order(date, order) is not None
        ]
        remaining = tuple(order for order in orders if order in possible)
        if not possible:
            raise InputError(f"The date {quoted(date)} in {places[row]} does not exist.")
        if not remaining:
            raise InputError(
                f"The date {quoted(date)} in {places[row]} puts day and month in another order than "
                f"{witness or 'the dates above it'}. Write all dates one way."
            )
        if remaining != orders:
            orders, witness = remaining, f"{quoted(date)} in {places[row]}"
    if preferred in orders:
        return preferred
    for date, row in first_rows.items():
        days = {day: order for order in orders if (day := dates.day_in_order(date, order)) is not None}
        if len(days) > 1:
            raise InputError(
                f"Does {quoted(date)} in {places[row]} mean {dates.choice_of_days(days)}? "
                "No date in the column settles the order of day and month."
            )
    return orders[0] if len(orders) == 1 else None


def time_nodes(
    cells: Sequence[str], places: Places, settings: NumberSettings, report: Report, progress: Progress
) -> tuple[Sequence[str], TimeAxis]:
    if (moments := IsoMoments.of(cells)) and (found := _iso_nodes(cells, moments, settings)):
        report.notes.append(f"The nodes are {found[1]}.")
        return found
    cells = list(cells)
    order = settings.date_order or settle_date_order(cells, places, progress)
    seconds, earliest = _seconds(cells, places, order, progress)
    origin = _origin(settings.time_origin, earliest, order)
    whole_days = earliest.dated and all((count - origin.seconds) % DAY == 0 for count in seconds)
    unit = settings.time_unit or ("days" if whole_days else "seconds")
    axis = TimeAxis(dates.moment_text(*origin), unit, order)
    above, below = TIME_UNITS[unit].as_integer_ratio()
    texts: list[str] = []
    for batch in batches(len(cells), progress, "Reading dates"):
        for count in seconds[batch]:
            scaled = (count - origin.seconds) * below
            whole, rest = divmod(scaled, above)
            texts.append(exact_text(Fraction(scaled, above)) if rest else str(whole))
    report.notes.append(f"The nodes are {axis}{_conventions(cells[0], order, earliest)}.")
    if not earliest.dated:
        _warn_of_midnight(seconds, places, report)
    return texts, axis


def _iso_nodes(
    cells: Sequence[str], moments: IsoMoments, settings: NumberSettings
) -> tuple[Sequence[str], TimeAxis] | None:
    origin = _origin(settings.time_origin, dates.parse_moment(cells[moments.earliest()]), settings.date_order)
    whole, part = divmod(origin.seconds, 1)
    whole_days = (moments.nanoseconds == float(part * 10**9)).all() and not (
        (moments.seconds - whole) % DAY
    ).any()
    unit = settings.time_unit or ("days" if whole_days else "seconds")
    texts = moments.counted(origin.seconds, TIME_UNITS[unit])
    return None if texts is None else (texts, TimeAxis(dates.moment_text(*origin), unit, settings.date_order))


def _seconds(
    cells: Sequence[str], places: Places, order: str | None, progress: Progress
) -> tuple[list[int | Fraction], Moment]:
    seconds: list[int | Fraction] = []
    earliest: Moment | None = None
    try:
        for batch in batches(len(cells), progress, "Reading dates"):
            for cell in cells[batch]:
                if cell == NO_RESULT:
                    raise InputError("it is a formula with no stored result")
                moment = dates.parse_moment(cell, order)
                earliest = earliest or moment
                if moment.dated != earliest.dated or (moment.offset is None) != (earliest.offset is None):
                    what = "date" if moment.dated != earliest.dated else "time zone"
                    raise InputError(f"only one of {quoted(cell)} and {quoted(cells[0])} has a {what}")
                if moment.seconds < earliest.seconds:
                    earliest = moment
                seconds.append(moment.seconds)
    except InputError as error:
        raise InputError(f"The node in {places[len(seconds)]} cannot be used: {error}.") from None
    assert earliest is not None
    return seconds, earliest


def _origin(given: str | None, earliest: Moment, order: str | None) -> Moment:
    if given is None:
        return earliest if earliest.dated else Moment(0, False, earliest.offset and 0)
    try:
        origin = dates.parse_moment(given.strip(), order)
        check_comparable(origin, earliest, given)
    except InputError as error:
        raise InputError(f"The time origin (--time-origin) cannot be used: {error}.") from None
    return origin._replace(offset=earliest.offset) if origin.offset is None else origin


def _conventions(sample: str, order: str | None, earliest: Moment) -> str:
    used = []
    if order and dates.possible_orders(sample):
        used.append(f"dates in the order {_ORDER_WORDS[order]}")
    if dates.has_short_year(sample):
        used.append("two-digit years between 1969 and 2068")
    if not earliest.dated and sample.count(":") == 1:
        stopwatch = "." in sample.rstrip("aApPmM. ") or "," in sample
        used.append(f"{quoted(sample)} as {'minutes and seconds' if stopwatch else 'hours and minutes'}")
    return f", with {joined(used)}" if used else ""


def _warn_of_midnight(seconds: Sequence[int | Fraction], places: Places, report: Report) -> None:
    for row in range(1, len(seconds)):
        if seconds[row - 1] - seconds[row] > DAY // 2:
            report.warnings.append(
                f"The time jumps back in {places[row]}, and was taken to be on the same day. "
                "If midnight passed there, add dates."
            )
            return
