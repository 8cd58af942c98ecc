"""A table on a sheet: of the study, or of a workbook that holds a survey."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence

from mortaff.cells import CellValue, Grid, Merge, Workbook, cell_address
from mortaff.errors import Problem
from mortaff.reading.faults import refusal
from mortaff.reading.opening import DataFile
from mortaff.reading.tables.choice import several_tables
from mortaff.reading.tables.column import column_of_cells
from mortaff.reading.tables.table import SAMPLE_ROWS, Expected, Table, find_header, first_filled_row
from mortaff.reading.workbooks.input_sheet import sheet_named
from mortaff.reading.workbooks.saved import SavedWorkbook
from mortaff.spelling import as_text, listed, quoted


class SheetTable(Table):
    def __init__(self, book: Workbook, sheet: str, expected: Expected, file: str | None = None) -> None:
        grid = book.cells(sheet)
        self._header, self.names_matched = find_header(grid, expected.names) or (first_filled_row(grid), 0)
        names = [as_text(cell) for cell in grid[self._header]] if grid else []
        self._merged: dict[int, list[Merge]] = {}
        for merge in book.merged(sheet):
            if merge.first_row > self._header:
                self._merged.setdefault(merge.column, []).append(merge)
            elif merge.last_row >= self._header and (
                name := as_text(_cell(grid, merge.first_row, merge.column))
            ):
                # A header of two rows, in which this column has a name and no group.
                names += [""] * (merge.column + 1 - len(names))
                names[merge.column] = names[merge.column] or name
        super().__init__(f"{file}, sheet {sheet}" if file else f"{sheet} sheet", names, expected)
        self._grid = grid
        self._prefix = f"{file}, {sheet}" if file else sheet
        # Only a cell of the study itself can be selected.
        self.study_sheet = None if file else sheet
        # A stray cell beside the table makes no row of it.
        named = [at for at, name in enumerate(names) if name] or [0]
        end = named[-1] + 1
        self.sheet_rows = [
            row
            for row in range(self._header + 1, len(grid))
            if grid[row] and any(map(as_text, grid[row][:end]))
        ]
        self.rows = len(self.sheet_rows)

    def load(self, positions: Sequence[int]) -> None:
        rows = [self._grid[row] for row in self.sheet_rows]
        for at in positions:
            cells = [row[at] if at < len(row) else None for row in rows]
            for top, bottom, _ in self._merged.get(at, ()):
                for row in range(bisect_right(self.sheet_rows, top), bisect_right(self.sheet_rows, bottom)):
                    if cells[row] in (None, ""):
                        cells[row] = _cell(self._grid, top, at)
            self.columns[at] = column_of_cells(cells)

    def problem(self, row: int, position: int | None, about: str, message: str) -> Problem:
        return self._problem_at(cell_address(self.sheet_rows[row], position or 0), about, message)

    def header_problem(self, message: str) -> Problem:
        return self._problem_at(cell_address(self._header, 0), "", message)

    def row_name(self, row: int) -> str:
        return f"row {self.sheet_rows[row] + 1}"

    def _problem_at(self, cell: str, about: str, message: str) -> Problem:
        where = f"{self._prefix}!{cell}" + (f" ({about})" if about else "")
        return Problem(where, message, self.study_sheet, cell if self.study_sheet else None)

    def _sample_texts(self, first_row: int = SAMPLE_ROWS) -> Iterator[str]:
        yield from super()._sample_texts(first_row)
        for row in self.sheet_rows[:SAMPLE_ROWS]:
            yield from (cell for cell in self._grid[row] if isinstance(cell, str))


def _cell(grid: Grid, row: int, column: int) -> CellValue:
    return grid[row][column] if 0 <= row < len(grid) and column < len(grid[row]) else None


def workbook_table(file: DataFile, sheet: str, expected: Expected) -> SheetTable:
    """The sheet asked for; or the one named as the table; or the only one with rows, or with its columns."""
    book = SavedWorkbook(file)
    if named := sheet_named(book, sheet or expected.table):
        return SheetTable(book, named, expected, file.name)
    if sheet:
        raise refusal(file.name, f"There is no sheet {quoted(sheet)}. It has {listed(book.sheet_names)}.")
    tables = {name: SheetTable(book, name, expected, file.name) for name in book.visible_sheets}
    filled = [name for name, table in tables.items() if table.rows]
    fitting = [name for name in filled if tables[name].names_matched] or filled
    if not fitting:
        raise refusal(file.name, "No sheet of this workbook has a header with rows below it. Check the file.")
    if len(fitting) > 1:
        raise several_tables(
            file.name,
            fitting,
            f"Several sheets could hold the {expected.table}: {listed(fitting)}. Name one after the file, "
            f"as in {file.name}#{fitting[0]}, or rename it {expected.table.capitalize()}.",
        )
    return tables[fitting[0]]
