"""What a sheet takes from the study's language besides its words."""

import re
from dataclasses import replace

from mortaff.sheets.layout import Cell, Chart, Column, Row, Sheet, Style, with_gutter
from mortaff.wording.direction import LEFT_MARK, RIGHT_MARK, from_the_left, right_to_left
from mortaff.wording.numbers import Numbers

# Each comma divides by a thousand, and the quoted word names the result.
_SCALED = re.compile(r'(,+)" (?:k|m|bn|tn)"')
# Excel refuses a format of over 255 letters.
_LONGEST_NAME = 40


def in_language(sheet: Sheet, numbers: Numbers) -> Sheet:
    """With the language's direction, and its words for m and bn in the formats of cells and axes."""
    if numbers.is_english:
        return sheet

    def chart(each: Chart) -> Chart:
        x, y = _format(each.x_format, numbers), _format(each.y_format, numbers)
        # A chart lays out its text left to right, which would put a closing quote at the start.
        title = each.title + RIGHT_MARK * (numbers.right_to_left and right_to_left(each.title))
        series = [
            replace(one, name=from_the_left(one.name)) if numbers.right_to_left else one
            for one in each.series
        ]
        return replace(
            each, title=title, series=series, x_format=x, y_format=y, right_to_left=numbers.right_to_left
        )

    def cell(each: Cell, column: Column) -> Cell:
        # Longer headers would run together. A product's name stays as it was typed.
        if (
            each.style is Style.HEADER
            and isinstance(each.value, str)
            and not column.key.startswith("product/")
        ):
            each = with_gutter(each, column) if column.align == "right" else each
        value = (
            _indent_kept(each.value) if numbers.right_to_left and isinstance(each.value, str) else each.value
        )
        return replace(each, value=value, number_format=_format(each.number_format, numbers))

    def row(each: Row) -> Row:
        return replace(
            each, cells=list(map(cell, each.cells, sheet.columns)), charts=list(map(chart, each.charts))
        )

    return replace(sheet, rows=list(map(row, sheet.rows)), right_to_left=numbers.right_to_left)


def _indent_kept(text: str) -> str:
    """Before Arabic, Calc drops plain spaces, or moves the last word to the front."""
    words = text.lstrip(" ")
    return text if words == text else RIGHT_MARK + "\u00a0" * (len(text) - len(words)) + words


def _format(code: str, numbers: Numbers) -> str:
    def named(scale: re.Match[str]) -> str:
        name = numbers.scale_name(1000.0 ** len(scale[1])).replace('"', "")[:_LONGEST_NAME]
        return f'{scale[1]}" {name}"'

    code, scales = _SCALED.subn(named, code)
    if not (scales and numbers.right_to_left):
        return code
    # The first mark has a figure read before its word, even on an axis. The second keeps a sign in front.
    parts = code.split(";") if ";" in code else [code, f"-{code}"]
    return ";".join(f'"{RIGHT_MARK}{LEFT_MARK * (part[0] in "+-")}"{part}' for part in parts)
