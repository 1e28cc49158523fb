"""The workspace of a two-way table: its grid editor, maps, slices and look-ups. It loads when needed."""

from ..panels import PanelEntry

KEY = "surface"


class _Entry(PanelEntry):
    @property
    def module(self) -> str:
        return f"{__name__}.{self.location.partition(':')[0]}"


ENTRY = _Entry(
    KEY, "Two-way table", "panel:SurfacePanel", "Values between the rows and columns, and their errors"
)

__all__ = ["ENTRY", "KEY"]
