"""The Columns sheet: where each field comes from, and which codes mean no answer."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import PureWindowsPath

from mortaff.cells import CellError, CellValue, Grid, Workbook, cell_address
from mortaff.errors import InputError, Problem, nearest_hint
from mortaff.reading.columns.missing import NO_CODES, MissingCodes, missing_codes
from mortaff.reading.faults import Faults
from mortaff.reading.workbooks.input_sheet import cell_at, cell_problem, filled_rows, sheet_named
from mortaff.spelling import as_text, name_key, quoted
from mortaff.study.declarations import by_name_or_label
from mortaff.study.fields import FIELDS, HOUSEHOLD_FIELDS
from mortaff.study.settings import Settings

EXTRA = "extra"
# In front of a guess under From, until the user deletes it.
UNCONFIRMED = "?"
HEADINGS = ("table", "field", "from", "missing")
# The header row is known by these.
NEEDED_HEADINGS = ("field", "from")


@dataclass(frozen=True)
class ColumnsRow:
    # A key of FIELDS, EXTRA, or an extra file as Settings has it.
    table: str
    field: str
    # Empty where the row only gives missing codes.
    source: str
    missing: MissingCodes = NO_CODES
    sheet: str = "Columns"
    row: int = 0
    source_column: int = 0

    def problem(self, message: str) -> Problem:
        return cell_problem(self.sheet, self.row, self.source_column, message, self.field)


def cell_for(book: Workbook, table: str, field: str, heading: str) -> str:
    """Where to type a field's From or Missing, in words. Its row may still be blank, or not be there."""
    sheet = sheet_named(book, "Columns")
    grid = book.cells(sheet) if sheet else []
    declared = FIELDS.get(table, {}).get(field)
    with suppress(InputError):
        header, columns = _find_header(sheet or "", grid)
        for row in filled_rows(grid, header + 1) if heading in columns else ():
            typed = {name: as_text(cell_at(grid, row, column)) for name, column in columns.items()}
            of_table = _table_named(typed.get("table") or "households", ())
            if (of_table if of_table in FIELDS else "households") == table and name_key(typed["field"]) in (
                name_key(field),
                name_key(declared.label if declared else field),
            ):
                return f"{sheet}!{cell_address(row, columns[heading])} ({heading.title()}, for {field})"
    return f"a new row of Columns (Table {table}, Field {field}), under {heading.title()}"


def read_columns(
    book: Workbook, settings: Settings, faults: Faults, in_formulas: Collection[str] = ()
) -> list[ColumnsRow]:
    """`in_formulas` are the names that products use, which may have rows too."""
    sheet = sheet_named(book, "Columns")
    grid = book.cells(sheet) if sheet else []
    if not sheet or not any(as_text(cell) for cells in grid for cell in cells):
        return []
    header, columns = _find_header(sheet, grid)
    rows: dict[tuple[str, str], ColumnsRow] = {}
    for row in filled_rows(grid, header + 1):
        cells = {heading: cell_at(grid, row, column) for heading, column in columns.items()}
        if cells["from"] is None and cells.get("missing") is None:
            continue
        with faults.gathering():
            read = _read_row(cells, settings, sheet, row, columns, in_formulas)
            # Whichever household file it is in, a field comes from one place. Each has its own id.
            shared = read.table not in FIELDS and read.field != "id"
            key = "households" if shared else read.table, name_key(read.field)
            if rows.setdefault(key, read) is not read:
                message = f"{quoted(read.field)} is also in row {rows[key].row + 1}. Delete one of them."
                faults.add(cell_problem(sheet, row, columns["field"], message))
    return list(rows.values())


def _find_header(sheet: str, grid: Grid) -> tuple[int, dict[str, int]]:
    for row, cells in enumerate(grid):
        headings = [name_key(as_text(cell)) for cell in cells]
        if not set(NEEDED_HEADINGS) <= set(headings):
            continue
        for column, heading in enumerate(headings):
            hint = "" if heading in HEADINGS else nearest_hint(heading, set(HEADINGS) - set(headings))
            if hint:
                raise InputError(
                    cell_problem(sheet, row, column, f"There is no heading {quoted(heading)}.{hint}")
                )
        return row, {heading: headings.index(heading) for heading in HEADINGS if heading in headings}
    message = "The sheet has no header row. Put one above the rows: Table, Field, From, Missing."
    raise InputError(cell_problem(sheet, 0, 0, message))


def _read_row(
    cells: dict[str, CellValue],
    settings: Settings,
    sheet: str,
    row: int,
    columns: dict[str, int],
    in_formulas: Collection[str],
) -> ColumnsRow:
    def refuse(heading: str, message: str) -> InputError:
        return InputError(cell_problem(sheet, row, columns[heading], message))

    for heading, cell in cells.items():
        if isinstance(cell, CellError) and (heading != "missing" or cell.code is None):
            raise refuse(
                heading, "The spreadsheet took this for its own formula. Type it with no = in front."
            )
    typed = as_text(cells.get("table")) or "households"
    table = _table_named(typed, settings.extra_files)
    if table is None:
        tables = [*FIELDS, EXTRA, *settings.extra_files]
        hint = nearest_hint(typed, tables) or f" Type one of: {', '.join(tables)}."
        raise refuse("table", f"There is no table {quoted(typed)}.{hint}")
    fields = FIELDS.get(table, HOUSEHOLD_FIELDS)
    named = [] if table == "members" else [*settings.hedonic_on, *filter(None, [settings.breakdown_by])]
    named += [] if table in ("members", "prices") else in_formulas
    typed = as_text(cells["field"])
    if not typed:
        raise refuse("field", "This row names no field. Name one, or clear the row.")
    declared = by_name_or_label(fields.values()).get(name_key(typed))
    field = declared.name if declared else next((n for n in named if name_key(n) == name_key(typed)), None)
    if field is None:
        raise refuse(
            "field", f"There is no field {quoted(typed)} in {table}." + _field_hint(typed, table, named)
        )
    try:
        missing = missing_codes(cells.get("missing"))
    except ValueError as error:
        raise refuse("missing", str(error)) from None
    return ColumnsRow(table, field, as_text(cells["from"]), missing, sheet, row, columns["from"])


def _table_named(typed: str, extra_files: Sequence[str]) -> str | None:
    names = {name_key(name): name for name in (*FIELDS, EXTRA)}
    names |= {name.removesuffix("s"): name for name in FIELDS} | {"extra files": EXTRA, "extra file": EXTRA}
    for file in extra_files:
        path = PureWindowsPath(file)
        names = {name_key(spelling): file for spelling in (file, path.name, path.stem)} | names
    return names.get(name_key(typed))


def _field_hint(typed: str, table: str, named: Collection[str]) -> str:
    for other, fields in FIELDS.items():
        if name_key(typed) in by_name_or_label(fields.values()):
            return f" It belongs to {other}: type that under Table."
    return nearest_hint(typed, [*FIELDS.get(table, HOUSEHOLD_FIELDS), *named]) or (
        " A name of your own needs something that uses it: breakdown_by, hedonic_on or a product's formula."
    )
