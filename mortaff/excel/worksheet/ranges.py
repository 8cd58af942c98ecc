"""The worksheet functions' whole ranges, as arrays and as a study."""

from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path

import numpy as np

from mortaff.arrays import Floats
from mortaff.cells import CellError, Grid
from mortaff.excel.worksheet.signatures import ExcelError
from mortaff.reading.from_workbook import read_settings, read_study
from mortaff.results.results import Results
from mortaff.results.run import run_model
from mortaff.spelling import as_text, name_key
from mortaff.study.declarations import by_name_or_label
from mortaff.study.product import Product
from mortaff.study.settings import Settings


def weighted(values: Grid, weights: Grid | None, *others: Grid) -> list[Floats]:
    """The numbers of ranges that run side by side. A place is left out where any of them is blank."""
    columns = [[cell for row in grid for cell in row] for grid in (values, weights or values, *others)]
    if any(len(column) != len(columns[0]) for column in columns):
        raise ExcelError("#VALUE!")
    rows = list(zip(*columns, strict=True))
    if all(isinstance(cell, str) for cell in rows[0]):
        del rows[0]
    for cell in (cell for row in rows for cell in row if cell is not None and not isinstance(cell, float)):
        raise ExcelError(cell.code or "#N/A" if isinstance(cell, CellError) else "#VALUE!")
    numbers = np.array([row for row in rows if None not in row], dtype=float).reshape(-1, len(columns)).T
    if weights is None:
        numbers[1] = 1.0
    if (numbers[1] < 0).any() or not numbers[1].any():
        raise ExcelError("#NUM!")
    return list(numbers)


@lru_cache(maxsize=4)
def results_of(
    households: Grid,
    products: Grid,
    settings: Grid | None,
    prices: Grid | None,
    members: Grid | None,
    columns: Grid | None,
    schedules: Grid | None,
) -> Results:
    """Kept, since a sheet asks for many indicators of the same ranges."""
    book = _Ranges(
        {
            "Households": households,
            "Products": _headed(products, Product, "Criterion"),
            "Settings": settings and _headed(settings, Settings, "Setting"),
            "Prices": prices,
            "Members": members,
            "Columns": columns,
            "Schedules": schedules,
        }
    )
    # A formula runs as soon as its workbook opens, so it reads no file.
    if read_settings(book).data_files:
        raise ExcelError("#VALUE!")
    return run_model(read_study(book))


class _Ranges:
    """Ranges in the place of a study's sheets, so that they are read by the same rules."""

    name = "ranges"
    folder: Path | None = None

    def __init__(self, grids: Mapping[str, Grid | None]) -> None:
        self._grids = {name: grid for name, grid in grids.items() if grid}
        self.sheet_names = list(self._grids)

    def cells(self, sheet: str) -> Grid:
        return self._grids[sheet]

    def merged(self, sheet: str) -> tuple[()]:
        """A function is handed values alone."""
        return ()


def _headed(grid: Grid, declared: type[Product | Settings], heading: str) -> Grid:
    """A range of names and values needs no header row."""
    if name_key(as_text(grid[0][0])) not in by_name_or_label(declared.inputs().values()):
        return grid
    return [[heading, *(f"Value {place}" for place in range(1, len(grid[0])))], *grid]
