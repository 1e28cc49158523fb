"""An axis that labels the ViewBox's coordinates with the true values."""

import math
import re
from datetime import datetime, timedelta
from fractions import Fraction
from typing import Any

import pyqtgraph as pg
from pyqtgraph.Qt import QtGui

from newtonhra.output import cell_text, display_text

from .column import Span
from .scale import TEN, Scale, antilog, decade
from .style import Theme, markup

Ticks = tuple[list[tuple[float, str]], str]
"""Shares of a span with their labels, and a note, as ``×10³⁰⁰ + 5``, that turns a label into a value."""
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_EPOCH = datetime(1970, 1, 1)


class Axis(pg.DateAxisItem):
    """pyqtgraph spaces the ticks. Labels are kept short, so the axis never changes its width."""

    def __init__(self, side: str, theme: Theme, font: QtGui.QFont):
        super().__init__(side, utcOffset=0, textPen=theme.pen("muted"), tickPen=theme.pen("frame"))
        self.face, self.fontMetrics, self.across = font, QtGui.QFontMetrics(font), side == "bottom"
        self.labels: list[tuple[float, str]] = []
        self.setPen(None)  # the ViewBox has a border
        self.setStyle(tickFont=font, tickLength=4, tickAlpha=255, tickTextOffset=3, maxTickLevel=0)
        self.setStyle(maxTextLevel=0, hideOverlappingLabels=13)  # the pixels that a label may overhang
        self.setTickDensity(1.3 if self.across else 1.7)
        self.label.setDefaultTextColor(theme.color("ink"))
        line = self.fontMetrics.height()
        if self.across:
            self.setHeight(2 * line + 9)
        else:
            self.setWidth(line + self.fontMetrics.horizontalAdvance("−0.0000") + 18)

    def show_scale(self, scale: Scale, name: str, remark: str = "") -> None:
        ticks, note = self.date_ticks(scale) if scale.dates else self.number_ticks(scale)
        placed = [(scale.low + share * (scale.high - scale.low), label) for share, label in ticks]
        self.labels, taken = [], list[tuple[float, float]]()
        for at, label in scale.gutter_labels() + [tick for tick in placed if tick[1]]:
            room = self.fontMetrics.horizontalAdvance(label) + 6 if self.across else self.face.pixelSize()
            reach = room / 2 * scale.pixel
            if all(at + reach <= start or end <= at - reach for start, end in taken):
                self.labels.append((at, label))
                taken.append((at - reach, at + reach))
        minor = [] if self.orientation == "right" else [tick for tick in placed if not tick[1]]
        self.setTicks([self.labels, minor])
        self._show_name(name, "; ".join(filter(None, (note, remark))))

    def _show_name(self, name: str, note: str) -> None:
        """The name gives way to the note, without which the ticks would be false."""
        whole, middle = self.parentItem().size(), self.geometry().center()
        length, centre = (whole.width(), middle.x()) if self.across else (whole.height(), middle.y())
        room = 2 * min(centre, length - centre) - 12
        note = f" ({note})" if note and name else note
        font, need = QtGui.QFont(self.face), self.fontMetrics.horizontalAdvance(note)
        font.setPixelSize(max(int(font.pixelSize() * min(1, room / (need + 1))), 5))
        text = (markup(name, font, room - need) + markup(note, font)).strip()
        if text != self.labelText or font != self.label.font():
            self.label.setFont(font)
            self.setLabel(text)
            self.resizeEvent()

    def labelString(self) -> str:
        return f"<span>{self.labelText}</span>"

    def _step(self, width: Fraction, length: float) -> Fraction:
        unit = TEN ** (decade(width) - 2)
        return round(self.tickSpacing(0, float(width / unit), length)[0][0]) * unit

    def number_ticks(self, scale: Scale) -> Ticks:
        if not scale.log:
            return self._linear_ticks(scale.span, scale.length, scale.whole)
        width = float(scale.span[1] - scale.span[0])
        if width >= 0.999:
            return self._decade_ticks(float(scale.span[0]), width, scale.length), ""
        even, note = self._linear_ticks((antilog(scale.span[0]), antilog(scale.span[1])), scale.length)
        return [(math.log10(1 + share * (10**width - 1)) / width, label) for share, label in even], note

    def _linear_ticks(self, span: Span, length: float, whole: bool = False) -> Ticks:
        step = max(self._step(span[1] - span[0], length), Fraction(whole))
        exponent = decade(step)
        unit = TEN**exponent  # ticks are whole numbers of it
        digit, start, end = int(step / unit), span[0] / unit, span[1] / unit
        first, last, offset = math.ceil(start / digit) * digit, math.floor(end / digit) * digit, 0
        if max(-first, last) >= (10**6 if exponent == 0 else 10**5):
            block = 10 ** len(str(last - first))
            offset = (last // block if first > 0 else -(-first // block)) * block
        top = exponent + len(str(max(offset - first, last - offset))) - 1
        power = 0 if exponent >= -4 and top <= 5 else top
        note = f"×10{str(power).translate(_RAISED)}" if power else ""
        if offset:
            shift = abs(offset) * unit
            text = cell_text(shift) if abs(offset) < 10**40 else "about " + display_text(shift, 17)
            note += f" {'+' if offset > 0 else '−'} {text}"
        lead, width, ticks = float(first - start), float(end - start), []
        for count in range(0, last - first + 1, digit):
            label = f"{(first + count - offset) * 10.0 ** (exponent - power):.{max(power - exponent, 0)}f}"
            ticks.append(((lead + count) / width, label.replace("-", "−")))
        return ticks, note.strip()

    def _decade_ticks(self, low: float, width: float, length: float) -> list[tuple[float, str]]:
        """A ``^`` raises the rest of a label, and minor ticks have none."""
        step, plain = max(int(self._step(Fraction(width), length)), 1), low > -3.5 and low + width < 5.5
        room = length / width / self.fontMetrics.height() / (4.2 if self.across else 1.9)  # labels a decade
        named = (1, 2, 5) if (room >= 3 or width <= 2) and abs(low) < 90 else (1,)
        ticks = []
        for power in range(math.floor(low / step) * step, math.floor(low + width) + 1, step):
            for lead in range(1, 10) if step == 1 and (room >= 1.5 or width <= 2) else (1,):
                label = f"{lead * 10.0**power:g}" if plain or not power else f"{lead}×10^{power}"
                label = label.removeprefix("1×").replace("-", "−") if lead in named else ""
                ticks.append(((power + math.log10(lead) - low) / width, label))
        return [tick for tick in ticks if 0 <= tick[0] <= 1]

    def date_ticks(self, scale: Scale) -> Ticks:
        """In the table's own time zone. Spans that a calendar cannot show are left to numbers."""
        day = "1970-01-01T" if "-" in scale.dates.origin[:5] else ""
        zone = "".join(re.findall(r":[\d.]+(Z|[+-][\d:]+)$", scale.dates.origin))
        zero, hour = scale.dates.point(f"{day}00:00{zone}"), scale.dates.point(f"{day}01:00{zone}")
        low, high = ((end - zero) / (hour - zero) * 3600 for end in scale.span)
        if not (-6e10 < low < high < 2.5e11 and 0.01 < high - low < (1e12 if day else 1e5)):
            ticks, note = self.number_ticks(scale)
            return ticks, f"{note} {scale.dates}".strip()
        low, high = float(low), float(high)
        for share in 0.65, 1, 1.5, 2.5:  # pyqtgraph may give a whole day one tick; then claim more room
            found = self._calendar(low, high, scale.length * share, bool(day))
            if len(found) >= 3:
                break
        first = (_EPOCH + timedelta(seconds=min(found, default=low))).isoformat(" ", "minutes")
        start = first[0 if day else 11 : 16 if high - low < 60 else 10]
        note = f"from {start} {zone}" if start and high - low < 6e7 else zone
        return [((at - low) / (high - low), label) for at, label in found.items()], note.strip()

    def _calendar(self, low: float, high: float, length: float, has_days: bool) -> dict[float, str]:
        levels, found = self.tickValues(low, high, length), {}
        for spacing, seconds in levels:
            for at, label in zip(seconds, self.tickStrings(seconds, 1, spacing), strict=True):
                if levels[-1][0] <= 86_400 <= spacing:  # pyqtgraph's "Fri 01" names no month
                    label = f"{_EPOCH + timedelta(seconds=at):%d %b}".lstrip("0") if has_days else "00:00"
                if low <= at <= high:
                    found[at] = label
        return found

    def paint(self, painter: QtGui.QPainter, *_: Any) -> None:
        """Not by way of a QPicture, which a file's resolution would enlarge a second time."""
        if parts := self.generateDrawSpecs(painter):
            self.drawPicture(painter, *parts)

    def drawPicture(self, painter: QtGui.QPainter, line: Any, ticks: Any, texts: Any) -> None:
        """Exponents are set in a smaller font, since a font's own raised digits are tiny."""
        small, parts = QtGui.QFont(self.face), []
        small.setPixelSize(round(self.face.pixelSize() * 0.82))
        super().drawPicture(painter, line, ticks, [text for text in texts if "^" not in text[2]])
        for box, _, text in (text for text in texts if "^" in text[2]):
            base, power = text.split("^")
            lead = self.fontMetrics.horizontalAdvance(base)
            spare = box.width() - lead - QtGui.QFontMetrics(small).horizontalAdvance(power)
            left = round(box.left() + spare * {"right": 0, "bottom": 0.5, "left": 1}[self.orientation])
            foot = round(box.center().y() + self.fontMetrics.capHeight() / 2)
            painter.drawText(left, foot, base)
            parts.append((left + lead, foot - self.fontMetrics.ascent() // 3, power))
        painter.setFont(small)
        for part in parts:
            painter.drawText(*part)
