"""A result sheet, described apart from the program that draws it.

A row's key and a column's key together name a figure. The open workbook moves rows and columns by
those keys, so that a user's formula keeps pointing at the same figure from run to run.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from itertools import accumulate
from typing import Any, Literal

from mortaff.palette import GREY, INK, NAVY, SERIES_COLOURS
from mortaff.wording.direction import right_to_left

FONT = "Calibri"
RULE = "#D9DEE4"
LINE_HEIGHT = 15.0
CHART_HEIGHT = 240.0
POINTS_PER_CHARACTER = 5.25
TALLEST_ROW = 409.0
_WIDEST_PORTRAIT = 150
# A line of text still fits a laptop's screen.
_WIDEST_TEXT = 140
# The row under the title and subtitle, where the open workbook says that results are out of date.
STATUS_ROW = "status"
# An alignment, beside "left" and "right".
RIGHT_TO_LEFT = "right to left"


@dataclass(frozen=True)
class Look:
    size: float = 11
    bold: bool = False
    italic: bool = False
    colour: str = INK
    fill: str | None = None
    ruled: bool = False


class Style(Enum):
    TITLE = Look(size=16, bold=True, colour=NAVY)
    NOTE = Look(size=10, colour=GREY)
    TEXT = Look()
    WARNING = Look(colour="#7A4A00", fill="#FFF4DC")
    HEADER = Look(bold=True, colour="#FFFFFF", fill=NAVY)
    SECTION = Look(bold=True, colour=NAVY, fill="#E6ECF4")
    BODY = Look(ruled=True)
    LINK = Look(colour="#1A5FB4")
    SMALL = Look(size=9, colour=GREY, ruled=True)
    STRONG = Look(bold=True, ruled=True)
    MARKED = Look(bold=True, colour="#14532D", fill="#DDF1E3", ruled=True)
    # A figure that rests on few sampled households.
    THIN = Look(italic=True, colour="#9A6A1B", ruled=True)


@dataclass(frozen=True)
class Cell:
    """Text is always written as text, and wraps. NaN and infinity are written as blanks."""

    value: str | float | None = None
    style: Style = Style.BODY
    number_format: str = "General"
    # The result sheet that a click on it opens.
    link: str = ""

    @property
    def content(self) -> str | float | None:
        return None if isinstance(self.value, float) and not math.isfinite(self.value) else self.value


@dataclass(frozen=True)
class Column:
    key: str
    # In characters, as Excel measures it.
    width: float = 16
    align: Literal["left", "right"] = "right"


@dataclass(frozen=True)
class Area:
    """Cells of the chart's own sheet, counted from 0, both ends included."""

    first_row: int
    first_column: int
    last_row: int
    last_column: int


@dataclass(frozen=True)
class Series:
    name: str
    x: Area
    y: Area
    # In a scatter chart: a line through the points, in place of markers.
    joined: bool = True
    # Its place in the palette, where that is not its place in the chart.
    shade: int | None = None
    # In place of the palette's colour, for what is not a product.
    grey: str | None = None

    def colour(self, place: int) -> str:
        return (
            self.grey or SERIES_COLOURS[(place if self.shade is None else self.shade) % len(SERIES_COLOURS)]
        )


ChartKind = Literal["column", "stacked_column", "line", "scatter"]


@dataclass(frozen=True)
class Chart:
    title: str
    kind: ChartKind
    series: Sequence[Series]
    y_format: str = "General"
    x_format: str = "General"
    x_title: str = ""
    y_title: str = ""
    y_range: tuple[float, float] | None = None
    right_to_left: bool = False

    @property
    def y_limits(self) -> dict[str, float]:
        """The axis's "min" and "max", where set. Unasked, both hosts cut the feet off similar columns."""
        if self.y_range:
            return dict(zip(("min", "max"), self.y_range, strict=True))
        return {"min": 0.0} if self.kind.endswith("column") else {}


@dataclass(frozen=True)
class Row:
    key: str
    cells: Sequence[Cell] = ()
    # The one cell is merged across the columns, as far as `Sheet.reach` says.
    spans: bool = False
    # They share the row's width, side by side.
    charts: Sequence[Chart] = ()


@dataclass
class Sheet:
    name: str
    columns: Sequence[Column]
    rows: list[Row] = field(default_factory=list)
    frozen_rows: int = 0
    right_to_left: bool = False

    @property
    def width(self) -> float:
        return sum(column.width for column in self.columns)

    @property
    def landscape(self) -> bool:
        return self.width > _WIDEST_PORTRAIT

    def add(self, key: str, cells: Iterable[Cell] = ()) -> int:
        """Append a row, and return its position."""
        self.rows.append(Row(key, list(cells)))
        return len(self.rows) - 1

    def heading(self, title: str, subtitle: str) -> None:
        self.text("title", title, Style.TITLE)
        self.text("subtitle", subtitle, Style.NOTE)
        self.text(STATUS_ROW, "", Style.TEXT)

    def text(self, key: str, text: str, style: Style = Style.TEXT) -> None:
        self.rows.append(Row(key, [Cell(text, style)], spans=True))

    def section(self, key: str, title: str) -> None:
        """A blank row, then a band with a title."""
        self.add(f"{key}/gap")
        self.text(key, title, Style.SECTION)

    def header(self, key: str, labels: Iterable[str], *, freeze: bool = False) -> int:
        position = self.add(key, (Cell(label, Style.HEADER) for label in labels))
        if freeze:
            self.frozen_rows = position + 1
        return position

    def chart_space(self, key: str) -> int:
        """Keep a row for charts whose figures come further down, and return its position."""
        return self.add(key)

    def draw(self, position: int, *charts: Chart) -> None:
        self.rows[position] = Row(self.rows[position].key, charts=charts)

    def reach(self, row: Row) -> int:
        """How many columns a spanning row takes: all for a band of colour, and a screenful for text."""
        if row.cells[0].style is Style.SECTION:
            return len(self.columns)
        edges = accumulate(column.width for column in self.columns)
        return max(sum(edge <= _WIDEST_TEXT for edge in edges), 1)

    def align(self, row: Row, place: int) -> str:
        """All is at the right of a sheet that runs right to left. A cell with Arabic also reads from there,
        but not one with only a Latin name or a figure, whose signs would change sides."""
        if not self.right_to_left:
            return "left" if row.spans else self.columns[place].align
        cell = row.cells[0 if row.spans else place]
        return RIGHT_TO_LEFT if right_to_left(f"{cell.value}{cell.number_format}") else "right"

    def height(self, row: Row) -> float:
        """In points. Neither host fits merged cells by itself, so wrapped lines are estimated."""
        if row.charts:
            return CHART_HEIGHT + LINE_HEIGHT
        widths = [column.width for column in self.columns]
        if row.spans:
            widths = [sum(widths[: self.reach(row)])]
        heights = [
            len(_lines(cell, width)) * cell.style.value.size * LINE_HEIGHT / 11
            for cell, width in zip(row.cells, widths, strict=False)
            if isinstance(cell.value, str)
        ]
        return min(max([LINE_HEIGHT, *heights]) + 3, TALLEST_ROW)


def with_gutter(cell: Cell, column: Column) -> Cell:
    """Its text in lines that stop short of the column's edge, so that they do not run into a neighbour's."""
    lines = _lines(cell, column.width, break_long_words=False, break_on_hyphens=False)
    return replace(cell, value="\n".join(lines))


def _lines(cell: Cell, width: float, **options: Any) -> list[str]:
    text, width = str(cell.value), width * 11 / cell.style.value.size
    if not text.isascii():
        # Cyrillic and Arabic run wider than Latin.
        width *= 1 - 0.2 * sum("\u0370" <= letter < "\u2000" for letter in text) / len(text)
    if len(text) < width and "\n" not in text:
        return [text]
    from textwrap import wrap

    return [
        each for line in text.split("\n") for each in wrap(line, max(int(width) - 1, 1), **options) or [""]
    ]
