"""A result table as a plain workbook: the data on one sheet, and its labels on another."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from io import BytesIO
from itertools import chain
from numbers import Real
from pathlib import Path
from traceback import clear_frames
from typing import Any

import numpy as np
import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from mortaff.results.exports.xlsx_text import write_text
from mortaff.results.tables import Table
from mortaff.scratch import temporary_folder

# Under the header.
SHEET_ROWS = 1_048_575


class _Exact(float):
    """XlsxWriter formats numbers to 16 digits, and some need 17."""

    def __format__(self, _: str) -> str:
        return repr(float(self)).upper().removesuffix(".0")


def write_xlsx(table: Table, path: Path) -> None:
    # The rows wait in the temporary folder and are zipped in memory, so that a full disk is known for which.
    content = BytesIO()
    with temporary_folder() as folder:
        book = xlsxwriter.Workbook(content, {"constant_memory": True, "tmpdir": folder, "use_zip64": True})
        try:
            _fill(book, table)
            book.close()
        except FileCreateError as error:
            # Lets go of the files that XlsxWriter has open, which Windows would not delete.
            clear_frames(error.args[0].__traceback__)
            raise error.args[0] from None
        finally:
            for sheet in book.worksheets():
                for file in filter(None, (sheet.fh, sheet.row_data_fh)):
                    with suppress(OSError):
                        file.close()
    path.write_bytes(content.getvalue())


def _fill(book: Any, table: Table) -> None:
    frame = table.frame
    if len(frame) > SHEET_ROWS:
        line = f"This table has {len(frame):,} rows, more than a sheet holds. It is in {table.name}.csv."
        book.add_worksheet(table.name[:31]).write_string(0, 0, line)
    else:
        _sheet(book, table.name[:31], list(frame.columns), frame.itertuples(index=False, name=None), 18)
    labels: list[tuple[str, str | None, str]] = []
    for column in frame.columns:
        labels.append((column, None, table.labels.get(column, column)))
        labels.extend((column, *labelled) for labelled in table.value_labels.get(column, {}).items())
    _sheet(book, "Labels", ["column", "value", "label"], labels, 32)


def _sheet(book: Any, name: str, header: Sequence[str], rows: Iterable[Sequence[Any]], width: int) -> None:
    sheet = book.add_worksheet(name)
    sheet.set_column(0, len(header) - 1, width)
    sheet.set_row(0, None, book.add_format({"bold": True}))
    sheet.freeze_panes(1, 0)
    for row, values in enumerate(chain([header], rows)):
        for column, value in enumerate(values):
            if isinstance(value, str):
                write_text(sheet, row, column, value)
            elif isinstance(value, bool | np.bool_):
                sheet.write_boolean(row, column, value)
            elif isinstance(value, Real) and math.isfinite(value):
                sheet.write_number(row, column, _Exact(value))
