"""Drawing result sheets into a new .xlsx file."""

from collections.abc import Iterable
from dataclasses import astuple
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import Any

import xlsxwriter

from mortaff.files import replacing
from mortaff.palette import GREY, NAVY
from mortaff.results.exports.xlsx_text import write_text
from mortaff.sheets.layout import CHART_HEIGHT, FONT, RIGHT_TO_LEFT, RULE, Chart, Sheet, Style
from mortaff.wording.direction import LEFT_MARK, RIGHT_MARK

A4_PAPER = 9
# Excel takes 255 letters, and XlsxWriter does not check.
_LONGEST_CAPTION = 250
# Python counts these as unprintable.
_KEPT = (LEFT_MARK, RIGHT_MARK)
_CHART_TYPES = {
    "column": {"type": "column"},
    "stacked_column": {"type": "column", "subtype": "stacked"},
    "line": {"type": "line"},
    "scatter": {"type": "scatter", "subtype": "straight_with_markers"},
}


def save_sheets(sheets: Iterable[Sheet], path: Path) -> None:
    content = BytesIO()
    book = xlsxwriter.Workbook(content, {"in_memory": True})

    @cache
    def cell_format(style: Style, number_format: str, align: str) -> Any:
        look = style.value
        return book.add_format(
            {"font_name": FONT, "font_size": look.size, "bold": look.bold, "italic": look.italic}
            | {"font_color": look.colour, "num_format": number_format}
            | ({"align": "right", "reading_order": 2} if align == RIGHT_TO_LEFT else {"align": align})
            | {"valign": "vcenter", "text_wrap": True}
            | ({"bg_color": look.fill} if look.fill else {})
            | ({"bottom": 1, "bottom_color": RULE} if look.ruled else {})
        )

    for sheet in sheets:
        page = book.add_worksheet(sheet.name)
        _set_up(page, sheet)
        for position, row in enumerate(sheet.rows):
            page.set_row(position, sheet.height(row))
            for place, cell in enumerate(row.cells):
                look = cell_format(cell.style, cell.number_format, sheet.align(row, place))
                if row.spans and sheet.reach(row) > 1:
                    page.merge_range(position, 0, position, sheet.reach(row) - 1, "", look)
                content_of_cell = cell.content
                if content_of_cell is None or content_of_cell == "":
                    page.write_blank(position, place, None, look)
                elif cell.link:
                    page.write_url(position, place, f"internal:'{cell.link}'!A1", look, content_of_cell)
                elif isinstance(content_of_cell, str):
                    write_text(page, position, place, content_of_cell, look)
                else:
                    page.write_number(position, place, content_of_cell, look)
            for place, chart in enumerate(row.charts):
                width = int(min(sheet.width * 7 / len(row.charts), 960))
                drawn = _chart(book, sheet.name, chart)
                drawn.set_size({"width": width - 6, "height": CHART_HEIGHT * 4 / 3})
                page.insert_chart(
                    position,
                    0,
                    drawn,
                    {"x_offset": place * width + 2, "y_offset": 10, "description": chart.title},
                )
    book.close()
    with replacing(path) as draft:
        draft.write_bytes(content.getvalue())


def _set_up(page: Any, sheet: Sheet) -> None:
    for place, column in enumerate(sheet.columns):
        page.set_column(place, place, column.width)
    page.hide_gridlines(2)
    page.set_tab_color(NAVY)
    page.set_paper(A4_PAPER)
    page.set_margins(0.5, 0.5, 0.6, 0.7)
    page.fit_to_pages(1, 0)
    page.set_footer("&L&A&R&P / &N")
    if sheet.right_to_left:
        page.right_to_left()
    if sheet.landscape:
        page.set_landscape()
    if sheet.frozen_rows:
        page.freeze_panes(sheet.frozen_rows, 0)
        page.repeat_rows(sheet.frozen_rows - 1)


def _chart(book: Any, sheet_name: str, chart: Chart) -> Any:
    drawn = book.add_chart(_CHART_TYPES[chart.kind])
    for place, series in enumerate(chart.series):
        colour = series.colour(place)
        if chart.kind.endswith("column"):
            look: dict[str, Any] = {"fill": {"color": colour}, "gap": 70}
        elif series.joined:
            look = {"line": {"color": colour, "width": 2}, "marker": {"type": "none"}}
        else:
            marker = {"type": "circle", "size": 3, "fill": {"color": colour}, "border": {"none": True}}
            look = {"line": {"none": True}, "marker": marker}
        drawn.add_series(
            {
                "name": _literal(series.name),
                "categories": [sheet_name, *astuple(series.x)],
                "values": [sheet_name, *astuple(series.y)],
                **look,
            }
        )
    font = {"name": FONT, "size": 9, "color": GREY, "bold": False}
    axis = {"num_font": font, "name_font": font, "line": {"color": RULE}}
    grid = {"major_gridlines": {"visible": True, "line": {"color": RULE}}, **chart.y_limits}
    drawn.set_title({"name": _literal(chart.title), "name_font": {"name": FONT, "size": 11, "color": NAVY}})
    drawn.set_x_axis(
        axis
        | {"name": _literal(chart.x_title), "num_format": chart.x_format, "label_position": "low"}
        | {"reverse": chart.right_to_left}
    )
    drawn.set_y_axis(
        axis | grid | {"name": _literal(chart.y_title), "num_format": chart.y_format, "label_position": "low"}
    )
    drawn.set_legend({"position": "bottom", "font": font} if len(chart.series) > 1 else {"none": True})
    drawn.set_chartarea({"border": {"color": RULE}})
    return drawn


def _literal(text: str) -> str:
    """XlsxWriter reads a name like Sheet!A1 as a reference, and leaves control characters in."""
    printable = "".join(letter if letter.isprintable() or letter in _KEPT else " " for letter in text)
    return printable.replace("!", "!\u200b")[:_LONGEST_CAPTION]
