"""Which mark separates the columns: the one under which most lines become rows of whole numbers."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...progress import Progress
from ..spelling import DAMAGED, EMPTY, NUMBER, QUANTITIES, TEXT, Kinds, count_quantities, filled_width, shape
from .settings import GridSettings
from .splitting import COMMENT, RULE, splitter

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}
ONE_COLUMN = "\n"
"""The delimiter of a file that has none."""

_CANDIDATES = ("\t", ";", "|", ",", " ", ONE_COLUMN)  # in order of preference
_SAMPLE_LINES = 300
_SAMPLE_LENGTH = 2_000
_PIECE = r"[-+−–]?[\d.]++(?:[eEdD][-+−–]?\d+)?"
_TORN = re.compile(rf"^{_PIECE}[,;|\t ]|[,;|\t ]{_PIECE}$")
"""A cell that starts or ends with a number and another delimiter: the line was cut in the wrong places."""
_LONG_RUN = re.compile(r"(?<=\.)9{8,}")  # more decimals change no kind, and fewer shapes are judged sooner
_LABEL = re.compile(r"=|[^\W\d]:(?: |$)")
_COMMA_OR_DECIMAL = re.compile(r"\s*[-+−]?\d+,\d+\s*")
_SURELY_DECIMAL = re.compile(r"\s*(?:[-−]0,\d+|[-+−]?\d+,0\d+)\s*")


def guess_delimiter(lines: Sequence[str], settings: GridSettings, progress: Progress) -> str:
    sample = _sample(lines)
    kinds = Kinds(settings.missing)
    shapes = [_LONG_RUN.sub("9999999", shape(line)) for line in sample]
    scores: dict[str, float] = {}
    for delimiter in _CANDIDATES:
        progress(len(scores) / len(_CANDIDATES), "Finding the delimiter")
        if delimiter == ONE_COLUMN or any(delimiter in line for line in sample) or delimiter == " ":
            scores[delimiter] = _score(shapes, delimiter, kinds)
    if settings.needs_pairs:
        scores[ONE_COLUMN] *= 0.01
    elif comma_may_be_decimal(sample) and any(map(_SURELY_DECIMAL.fullmatch, sample)):
        return ONE_COLUMN
    if settings.comma_in_numbers and not any('"' in line for line in sample):
        scores.pop(",", None)
    best = max(scores, key=scores.__getitem__)
    if scores[best] == 0:
        return next((mark for mark in _CANDIDATES[:4] if mark in scores), ONE_COLUMN)
    return " " if best == "\t" and _tabs_only_align(shapes, kinds) else best


def comma_may_be_decimal(lines: Sequence[str]) -> bool:
    """Whether lines like ``1,5`` are all there is: two whole numbers each, or one with a decimal comma."""
    with_comma = [line for line in _sample(lines) if "," in line]
    return bool(with_comma) and all(map(_COMMA_OR_DECIMAL.fullmatch, with_comma))


def sample_indices(count: int) -> list[int]:
    """The first lines, where the header is, and lines from all over, which outvote a long preamble."""
    rest = range(_SAMPLE_LINES, count)
    return [*range(min(count, _SAMPLE_LINES)), *rest[:: len(rest) // (3 * _SAMPLE_LINES) + 1]]


def _sample(lines: Sequence[str]) -> list[str]:
    filled = list(filter(None, lines))
    picked = map(filled.__getitem__, sample_indices(len(filled)))
    cut = (line[:_SAMPLE_LENGTH] for line in picked)
    return [line for line in cut if line.strip() and not COMMENT.match(line) and not RULE.fullmatch(line)]


def _score(lines: Sequence[str], delimiter: str, kinds: Kinds) -> float:
    split = splitter(delimiter)
    total, headed, above = 0.0, False, ""
    judged: dict[str, tuple[str, float]] = {}
    for line in lines:
        if line not in judged:
            signature = kinds.signature(cells := split(line))
            judged[line] = signature, _row_score(line, cells, signature, delimiter)
        signature, score = judged[line]
        if score >= 0.3 and _names_for(above, signature) and not (delimiter == ONE_COLUMN and total):
            headed = True
        total += score
        above = signature
    return total * (2.5 if headed else 1)


def _names_for(above: str, signature: str) -> bool:
    same_width = len(above) == len(signature) or filled_width(above) == filled_width(signature)
    return same_width and TEXT in above and not count_quantities(above)


def _row_score(line: str, cells: list[str], signature: str, delimiter: str) -> float:
    quantities = count_quantities(signature)
    if delimiter == ONE_COLUMN:
        return float(
            signature in QUANTITIES and "\t" not in line and not (signature == NUMBER and " " in cells[0])
        )
    if quantities < 2:
        return (0.015 if delimiter == " " else 0.03) if quantities and len(cells) > 1 else 0.0
    torn = any(
        kind in TEXT + DAMAGED and _TORN.search(cell) for kind, cell in zip(signature, cells, strict=True)
    )
    if delimiter == " ":
        # Any prose splits at blanks, so blanks must earn it.
        share = quantities / len(cells)
        return 0.02 if torn or share < 0.4 or _LABEL.search(line) else 0.6 * share
    if delimiter != ",":
        return 0.8 if torn else 1.0
    if torn and any(
        kind == DAMAGED and _TORN.search(cell) for kind, cell in zip(signature, cells, strict=True)
    ):
        return 0.05
    spaced = any(kind == NUMBER and " " in cell for kind, cell in zip(signature, cells, strict=True))
    return 0.3 if spaced and '"' not in line else 0.7 if torn else 1.0


def _tabs_only_align(lines: Sequence[str], kinds: Kinds) -> bool:
    """Whether runs of tabs line the columns up, instead of enclosing empty cells."""
    rows = [splitter("\t")(line) for line in lines if "\t" in line]
    signatures = [kinds.signature(cells) for cells in rows]
    return (
        len({len(signature) - signature.count(EMPTY) for signature in signatures}) == 1
        and len({len(signature) for signature in signatures}) > 1
        and any(EMPTY in signature.rstrip(EMPTY) for signature in signatures)
        and not any(" " in cell for cells in rows for cell in cells)
    )
