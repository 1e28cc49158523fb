"""One number as people spell it, turned into plain text with the same digits."""

from __future__ import annotations

import re
import unicodedata
from decimal import Decimal
from fractions import Fraction
from functools import cache

from ...limits import MAX_DIGITS

STORED_DECIMAL = "\x1e"
"""Starts a cell that a workbook or an array holds as a number, to which no spelling convention applies."""
STORED_DOUBLE = "\x1d"
"""Starts a cell that means exactly the double that it names."""
NO_RESULT = STORED_DECIMAL + "="
"""A workbook's formula with no stored result. It counts as a number, so that it is never passed over."""
STORED = (STORED_DECIMAL, STORED_DOUBLE)

PLAIN = re.compile(r"[+-]?(?:\d{1,400}(?:\.\d{0,400})?|\.\d{1,400})(?:[eE][+-]?[0-8]?\d{1,3})?", re.ASCII)
"""Text that needs no change and is surely within the limits."""
NOT_FINITE = re.compile(r"[+-]?(?:inf(?:inity)?|∞|nan|1\.#(?:inf|ind|qnan)\d*)", re.IGNORECASE)

_LOOKALIKES = {
    **{code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)},
    **dict.fromkeys(map(ord, "−–‐‑‒﹣"), "-"),
    **dict.fromkeys(map(ord, "\u00a0\u2007\u2009\u202f\u3000"), " "),
    **dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060"), ""),
    **{ord(c): " " + unicodedata.normalize("NFKC", c).replace("⁄", "/") for c in "¼½¾⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"},
    ord("’"): "'",
    ord("⁄"): "/",
}
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_EXPONENT = (
    r"(?:[eEdDQ](?P<letter>[+-]?\d+)"
    r"| ?[×x*·] ?10(?:\^(?P<caret>[+-]?\d+)|(?P<raised>[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+))"
    r"|(?<=\d{4})(?P<bare>[+-]\d{3}))?"  # Fortran drops the letter from an exponent of three digits
)
_FRACTION = re.compile(
    r"(?:([+-]?) ?(\d{1,400}) )?([+-]?) ?(\d+(?:e[+-]?\d+)?) ?/ ?(\d+(?:e[+-]?\d+)?)", re.ASCII
)


def tidy(cell: str) -> str:
    """The cell with look-alikes of digits, signs and spaces replaced by the plain ones."""
    if not cell.isascii():
        cell = cell.translate(_LOOKALIKES).strip()
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell


@cache
def _pattern(decimal: str, thousands: str | None) -> re.Pattern[str]:
    marks = ".,' ".replace(decimal, "") if thousands is None else thousands.replace(decimal, "")
    wholes = [r"\d*", *(rf"[1-9]\d{{0,2}}(?:{re.escape(mark)}\d{{3}})+" for mark in marks)]
    if "," in marks:
        wholes.append(r"[1-9]\d?(?:,\d\d)+,\d{3}")  # lakhs and crores
    fraction = r"\.(?P<fraction>\d*)" if decimal == "." else r",(?P<fraction>\d+)"
    return re.compile(
        rf"(?P<sign>[+-]?)(?=[.,]?\d)(?P<whole>{'|'.join(wholes)})(?:{fraction})?{_EXPONENT}", re.ASCII
    )


def canonical(cell: str, decimal: str, thousands: str | None = None) -> str | None:
    """Plain text for the cell under this convention, or None if it is then no number.

    ``thousands=None`` admits any usual separator, in groups of three.
    """
    if cell.startswith(STORED):
        if NOT_FINITE.fullmatch(cell, 1) or cell == NO_RESULT:
            return None
        return cell[1:] if cell[0] == STORED_DECIMAL else str(Decimal(float(cell[1:])))
    cell = tidy(cell)
    match = _pattern(decimal, thousands).fullmatch(cell)
    if match is None:
        return _fraction(cell) if "/" in cell else None
    sign, whole, fraction, letter, caret, raised, bare = match.groups()
    if bare and fraction is None:
        return None
    exponent = letter or caret or bare or (raised and raised.translate(_RAISED))
    if whole and not whole.isdigit():
        if exponent:  # nobody groups the digits of a mantissa, so 1,234E5 has a decimal comma
            return None
        whole = "".join(filter(str.isdigit, whole))
    return sign + whole + ("" if fraction is None else "." + fraction) + ("e" + exponent if exponent else "")


def _fraction(cell: str) -> str | None:
    match = _FRACTION.fullmatch(cell)
    if match is None:
        return None
    whole_sign, whole, sign, above, below = match.groups()
    if any(part[0] == "0" and part[1:2].isdigit() for part in (above, below)):
        return None  # 03/2024 is a month
    if whole is None:
        return f"{sign}{above}/{below}"
    if sign or not (above + below).isdigit() or len(above + below) > MAX_DIGITS or int(above) >= int(below):
        return None
    return f"{whole_sign}{int(whole) * int(below) + int(above)}/{below}"


def as_written(cell: str) -> str:
    """The cell as its author saw it."""
    return cell[1:] if cell.startswith(STORED) else cell


def comparable(text: str) -> Decimal | Fraction:
    """Checked plain text as an exact key. A ``Decimal`` stays small whatever its exponent."""
    above, _, below = text.partition("/")
    return Fraction(Decimal(above)) / Fraction(Decimal(below)) if below else Decimal(text)


def rough_value(cell: str) -> float | None:
    """About what the cell is worth, before the file's convention is known. Only for judging layout."""
    text = canonical(cell, ".") or canonical(cell, ",")
    if text is None:
        return None
    above, _, below = text.partition("/")
    return float(above) / (float(below or 1) or 1)
