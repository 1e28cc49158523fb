"""Columns whose names say that they hold the uncertainty of another."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

_SURE = (
    r"±|\+/?-|unc(?:ert(?:ainty|ainties)?)?|err|std(?:[ _.]?(?:dev|err))?|st[ _.]?dev|sd|sem|tol(?:erance)?"
)
_LIKELY = r"errors?|standard (?:deviation|error|uncertainty)|fehler|unsicherheit"
_SYMBOL = r"sigma|sig|σ|delta|δ|u|s|e"
"""These also name quantities of their own, as a stress or a speed."""
_WORD = f"{_SURE}|{_LIKELY}|{_SYMBOL}"
_BARE_SURE = re.compile(rf"(?:{_SURE})\.?")
_BARE = re.compile(rf"(?:{_SURE}|{_LIKELY}|(?:[123][ -]?)?(?:sigma|σ))\.?")
_MARKED = re.compile(rf"(?:{_SURE}|{_LIKELY})[ _.-].*|±.*|.*[ _.-](?:{_SURE}|{_LIKELY})\.?")
_UNIT = re.compile(r"\s+[(\[].*|\[.*|\s+/\s+.*")


def _plain(name: str) -> str:
    return _UNIT.sub("", unicodedata.normalize("NFKC", name).casefold()).strip()


def _refers_to(name: str, other: str) -> bool:
    """``u_y``, ``u(y)``, ``Δy``, ``yerr`` or ``error of y``, for ``y``."""
    stem = re.escape(other)
    before = rf"(?:{_WORD})(?:[ _.-]| of | in )\(?{stem}\)?|(?:{_WORD})\({stem}\)|(?:{_SURE}|sigma|σ|δ){stem}"
    return bool(re.fullmatch(rf"{before}|{stem}[ _.-]?(?:{_SURE}|{_LIKELY}|sigma|σ)", name))


def uncertainty_columns(names: Sequence[str], quantities: Sequence[int]) -> dict[int, int]:
    """Each column that is named like an uncertainty, with the one among ``quantities`` that it belongs to.

    Where the name does not say, that is the nearest on its left. A plain ``sigma`` or ``error`` right after
    the first quantity is as likely to be what the table is about, so it counts only if the name recurs.
    """
    plain = [_plain(name[:100]) for name in names]
    known = set(quantities)
    found: dict[int, int] = {}
    left: list[int] = []
    for column, name in enumerate(plain):
        inside = (k for k in quantities if k != column and plain[k] and plain[k] in name and k not in found)
        owner = (
            next((k for k in inside if _refers_to(name, plain[k])), None) if re.search(_WORD, name) else None
        )
        placed = len(left) > 1 or _BARE_SURE.fullmatch(name) or plain.count(name) > 1
        if owner is None and left and placed and (_BARE.fullmatch(name) or _MARKED.fullmatch(name)):
            owner = left[-1]
        if owner is not None:
            found[column] = owner
        elif column in known:
            left.append(column)
    return found
