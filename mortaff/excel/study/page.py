"""A sheet of the study workbook, with the looks that all of them share."""

from collections.abc import Sequence
from typing import Any

from mortaff.cells import Grid
from mortaff.excel.study.prompts import Rule, as_typed
from mortaff.palette import GREY, SERIES_COLOURS
from mortaff.results.exports.xlsx_text import write_text
from mortaff.sheets.layout import FONT, LINE_HEIGHT, RULE, Area, Cell, Column, Row, Sheet, Style
from mortaff.sheets.xlsx import A4_PAPER

INPUT_TAB = SERIES_COLOURS[2]
# Blue on pale yellow: how financial models mark the cells to type in.
INPUT: dict[str, Any] = {
    "font_color": "#1A3FAA",
    "bg_color": "#FFFCEB",
    "border": 1,
    "border_color": RULE,
    "locked": False,
}
NEEDS_ATTENTION = {"bg_color": "#FFD08A"}
HELP: dict[str, Any] = {"font_color": GREY, "font_size": Style.NOTE.value.size}
BUTTON_ROW = 2
HEADER_ROW = 3
LAST_ROW = 1_048_575


class Page:
    """It keeps what is drawn through it, so that Update study can draw the same into an open workbook."""

    def __init__(self, book: Any, name: str, widths: Sequence[float], *, landscape: bool = False) -> None:
        self.book = book
        self.widths = widths
        self.sheet = sheet = book.add_worksheet(name)
        self.landscape = landscape
        self._looks: dict[Any, Any] = {}
        self.properties: dict[Any, dict[str, Any]] = {}
        # The value and the look of each cell.
        self.cells: dict[tuple[int, int], tuple[Any, Any]] = {}
        self.column_looks: dict[int, Any] = {}
        self.heights: dict[int, float] = {}
        self.rules: list[tuple[Area, Rule]] = []
        self.highlights: list[tuple[Area, str]] = []
        self.frozen = 0, 0
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        sheet.set_tab_color(INPUT_TAB)
        sheet.set_paper(A4_PAPER)
        sheet.set_margins(0.5, 0.5, 0.6, 0.7)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&R&P / &N")
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        if landscape:
            sheet.set_landscape()

    @property
    def grid(self) -> Grid:
        rows, columns = range(max(self.cells)[0] + 1), range(len(self.widths))
        return [[self.cells.get((row, column), (None,))[0] for column in columns] for row in rows]

    def look(self, style: Style = Style.BODY, **changes: Any) -> Any:
        key = (style, *changes.items())
        if key not in self._looks:
            look = style.value
            properties = (
                {"font_name": FONT, "font_size": look.size, "bold": look.bold, "font_color": look.colour}
                | {"valign": "vcenter", "text_wrap": True}
                | ({"bg_color": look.fill} if look.fill else {})
                | ({"bottom": 1, "bottom_color": RULE} if look.ruled else {})
                | changes
            )
            self._looks[key] = self.book.add_format(properties)
            self.properties[self._looks[key]] = properties
        return self._looks[key]

    def put(self, row: int, column: int, value: Any, look: Any) -> None:
        value = as_typed(value)
        self.cells[row, column] = value, look
        if value is None or value == "":
            self.sheet.write_blank(row, column, None, look)
        elif isinstance(value, str):
            write_text(self.sheet, row, column, value, look)
        else:
            self.sheet.write_number(row, column, value, look)

    def column_look(self, column: int, look: Any) -> None:
        self.column_looks[column] = look
        self.sheet.set_column(column, column, self.widths[column], look)

    def height(self, row: int, points: float) -> None:
        self.heights[row] = points
        self.sheet.set_row(row, points)

    def heading(self, title: str, note: str) -> None:
        """The rows above the header. Nothing is merged, so that whole columns can be copied."""
        self.sheet.hide_gridlines(2)
        self.height(0, 28)
        self.height(BUTTON_ROW, 8)
        self.put(0, 0, title, self.look(Style.TITLE, text_wrap=False))
        self.put(1, 0, note, self.look(Style.NOTE, text_wrap=False))

    def header(self, row: int, labels: Sequence[str], *, frozen_columns: int = 0) -> None:
        self.height(row, LINE_HEIGHT + 7)
        for column, label in enumerate(labels):
            self.put(row, column, label, self.look(Style.HEADER))
        self.frozen = row + 1, frozen_columns
        self.sheet.freeze_panes(*self.frozen)
        self.sheet.repeat_rows(row)

    def band(self, row: int, title: str) -> None:
        self.height(row, LINE_HEIGHT + 5)
        for column in range(len(self.widths)):
            self.put(row, column, None if column else title, self.look(Style.SECTION, text_wrap=False))

    def group(self, rows: Sequence[int], *, folded: bool) -> None:
        """Under the band above them, which has the button that opens them."""
        self.sheet.outline_settings(True, False)
        self.sheet.set_row(rows[0] - 1, self.heights[rows[0] - 1], None, {"collapsed": folded})
        for row in rows:
            self.sheet.set_row(row, self.heights[row], None, {"level": 1, "hidden": folded})

    def fit(self, row: int, *cells: Cell, padding: float = 1, spans: bool = False) -> None:
        """Make a row tall enough for these cells, from column A on."""
        ruler = Sheet("", [Column("", width) for width in self.widths])
        self.height(row, ruler.height(Row("", cells, spans)) + padding)

    def rule(self, row: int, column: int, rule: Rule, *, to: tuple[int, int] | None = None) -> None:
        corners = (row, column, *(to or (row, column)))
        self.rules.append((Area(*corners), rule))
        # XlsxWriter leaves out a rule that passes one of Excel's limits, and only warns.
        if self.sheet.data_validation(*corners, rule):
            raise ValueError(f"Excel would not take the rule {rule}")

    def highlight(self, row: int, column: int, formula: str, *, to: tuple[int, int]) -> None:
        """Mark the cells for which a formula, written for the first of them, is true."""
        self.highlights.append((Area(row, column, *to), formula))
        look = self.book.add_format(NEEDS_ATTENTION)
        self.sheet.conditional_format(
            row, column, *to, {"type": "formula", "criteria": formula, "format": look}
        )
