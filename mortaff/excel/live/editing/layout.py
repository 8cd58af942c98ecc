"""Where the inputs stand on a sheet, and where the missing ones belong."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_cell_to_rowcol

from mortaff.cells import Grid, Workbook
from mortaff.errors import InputError
from mortaff.excel.study.forms import PROJECT_VALUES
from mortaff.planner.project import Project
from mortaff.reading.columns import sheet as columns_sheet
from mortaff.reading.workbooks import schedules
from mortaff.reading.workbooks.input_sheet import InputSheet, cell_at
from mortaff.spelling import as_text, name_key
from mortaff.study.declarations import Input, by_name_or_label
from mortaff.study.fields import FIELDS
from mortaff.study.product import Product
from mortaff.study.settings import Settings

_FORMS: dict[str, tuple[Any, str]] = {
    "Settings": (Settings, "Setting"),
    "Products": (Product, "Criterion"),
    "Project": (Project, "Setting"),
}
# The headings of each, in the order of a new study, and those by which its header row is known.
_LISTS = {
    "Columns": ((*columns_sheet.HEADINGS, "help"), set(columns_sheet.NEEDED_HEADINGS)),
    "Schedules": (schedules.HEADINGS, set(schedules.HEADINGS)),
}
SHEETS = (*_FORMS, *_LISTS)


class Key(NamedTuple):
    """A row. The section of a field is its table, and a section's own band has no name."""

    section: str
    name: str = ""


@dataclass
class Layout:
    header: int
    rows: dict[Key, int]
    # For each column of the sheet, the column of a new study that it answers to.
    columns: dict[int, int]
    name_column: int


def layout_of(book: Workbook, name: str, tab: str) -> Layout | None:
    """None for a sheet with no header row, which may be the user's own under one of our names."""
    if name in _LISTS:
        return _list_layout(book.cells(tab), name)
    try:
        return _form_layout(InputSheet(book, name, *_FORMS[name]), book.cells(tab), name)
    except InputError:
        return None


def with_missing(layout: Layout, wanted: Sequence[Key], bands: bool) -> dict[Key, int]:
    """The row of every key, once each missing one is inserted beside its neighbours in `wanted`."""
    at_row = {row: key for key, row in layout.rows.items()}
    lines = [at_row.get(row) for row in range(max([layout.header, *at_row]) + 1)]

    def places(keys: Iterable[Key], section: str) -> list[int]:
        return [lines.index(key) for key in keys if key.section == section and key in lines]

    for position, key in enumerate(wanted):
        earlier, later = wanted[:position], places(wanted[position:], key.section)
        # A section that stands without its band is left so.
        if key in lines or (not key.name and (later or not bands)):
            continue
        if before := places(earlier, key.section):
            lines.insert(before[-1] + 1, key)
        elif later:
            lines.insert(min(later), key)
        else:
            above = next((each.section for each in reversed(earlier) if each in lines), "")
            lines.insert(max(places(earlier, above), default=layout.header) + 1, key)
    return {key: row for row, key in enumerate(lines) if key}


def _form_layout(form: InputSheet[Any], grid: Grid, name: str) -> Layout:
    header, first = xl_cell_to_rowcol(form.heading_problem(None, "").cell)
    name_column, inputs = first - 1, _FORMS[name][0].inputs()
    form.typed("")
    first = next((xl_cell_to_rowcol(cell)[1] for cell in form.cells().values()), first)
    rows = _form_rows(grid, header, name_column, list(inputs.values()))
    headings = [_text(grid, header, column) for column in range(first + PROJECT_VALUES)]
    columns = {name_column: 0, first: 1}
    if name == "Products":
        columns |= dict.fromkeys(form.filled_columns(), 1)
    elif name == "Project":
        values = takewhile(
            lambda at: headings[at].rstrip("0123456789 ") in ("", "value"), range(first + 1, len(headings))
        )
        columns |= {column: column - first + 1 for column in values}
    elif "help" in headings:
        columns[headings.index("help")] = 2
    return Layout(header, rows, columns, name_column)


def _form_rows(grid: Grid, header: int, column: int, inputs: list[Input]) -> dict[Key, int]:
    known = {text: Key(each.section, each.name) for text, each in by_name_or_label(inputs).items()}
    bands = {name_key(each.section): Key(each.section) for each in inputs if each.section}
    texts = {row: _text(grid, row, column) for row in range(header + 1, len(grid))}
    has_bands = any(text in bands and text not in known for text in texts.values())
    rows: dict[Key, int] = {}
    for row, text in texts.items():
        # An input may be named as its section is. The band is then the first such row, and is empty.
        is_band = has_bands and text in bands and bands[text] not in rows
        if is_band and (text not in known or cell_at(grid, row, column + 1) is None):
            rows[bands[text]] = row
        elif text in known:
            rows.setdefault(known[text], row)
    return rows


def _list_layout(grid: Grid, name: str) -> Layout | None:
    headings, needed = _LISTS[name]
    texts = [[name_key(as_text(cell)) for cell in cells] for cells in grid]
    header = next((row for row, cells in enumerate(texts) if needed <= set(cells)), None)
    if header is None:
        return None
    at = {heading: texts[header].index(heading) for heading in headings if heading in texts[header]}
    rows: dict[Key, int] = {}
    for row in range(header + 1, len(grid)) if "field" in at else ():
        typed = _text(grid, row, at["table"]) if "table" in at else ""
        # A field that comes from an extra file is a household's too.
        table = next((each for each in FIELDS if typed in (each, each.removesuffix("s"))), "households")
        if field := by_name_or_label(FIELDS[table].values()).get(_text(grid, row, at["field"])):
            rows.setdefault(Key(table, field.name), row)
    columns = {column: headings.index(heading) for heading, column in at.items()}
    return Layout(header, rows, columns, at.get("field", 0))


def _text(grid: Grid, row: int, column: int) -> str:
    return name_key(as_text(cell_at(grid, row, column)))
