"""Building a plot's items takes several frames' time, so the event loop gets its turns in between."""

import time
from collections.abc import Iterator

from pyqtgraph.Qt import QtCore

_ALLOWANCE = 0.010
"""Seconds of one turn that all the plots have between them."""
_PATIENCE = 0.25
"""A plot whose data keep changing is then drawn in one go."""


class Pace(QtCore.QTimer):
    """It times out when the plot may go on. Only an application whose property ``paced`` is set has waits."""

    _turn_ends: float | None = None

    def __init__(self, parent: QtCore.QObject):
        super().__init__(parent, singleShot=True)
        self.waiting_since: float | None = None

    def finish(self, steps: Iterator[bool | None], at_once: bool) -> bool:
        """Take steps while there is time, or until one yields true. Returns whether none is left."""
        now = time.monotonic()
        is_paced = not at_once and QtCore.QCoreApplication.instance().property("paced")
        if is_paced and Pace._turn_ends is None:
            Pace._turn_ends = now + _ALLOWANCE
            QtCore.QTimer.singleShot(0, _end_turn)
        since = self.waiting_since or now
        for was_long in steps:
            now = time.monotonic()
            if is_paced and (was_long or now > (Pace._turn_ends or 0)) and now < since + _PATIENCE:
                self.waiting_since = since
                self.start()
                return False
        self.waiting_since = None
        return True


def _end_turn() -> None:
    Pace._turn_ends = None
